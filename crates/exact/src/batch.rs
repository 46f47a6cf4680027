//! Grids side by side, one to a lane.

use crate::grid::Grid;
use crate::mask::LANES;

/// [`LANES`] integer grids of one shape. Each cell is an array over the lanes.
#[derive(Clone, Debug)]
pub struct Batch {
    /// The entries, none of them `i32::MIN`. The corner stays zero.
    pub grid: Grid<[i32; LANES]>,
}

impl Batch {
    /// A batch of zero grids.
    pub fn new(rows: usize, cols: usize) -> Batch {
        Batch { grid: Grid::from_fn(rows, cols, |_, _| [0; LANES]) }
    }

    /// Overwrites `grid` with the one in `lane`.
    #[inline]
    pub fn read(&self, lane: usize, grid: &mut Grid<i64>) {
        grid.refill_from(&self.grid, |cell| cell[lane % LANES].into());
    }

    /// Puts a grid of this shape, with entries that fit `i32`, in `lane`.
    #[inline]
    pub fn write(&mut self, lane: usize, grid: &Grid<i64>) {
        for (cell, &entry) in self.grid.cells_mut().iter_mut().zip(grid.cells()) {
            debug_assert!(i32::try_from(entry).is_ok());
            cell[lane % LANES] = entry as i32;
        }
    }

    /// Copies lane `from` of `source` to lane `to`.
    #[inline]
    pub fn copy_lane(&mut self, to: usize, source: &Batch, from: usize) {
        for (cell, entry) in self.grid.cells_mut().iter_mut().zip(source.grid.cells()) {
            cell[to % LANES] = entry[from % LANES];
        }
    }

    /// The largest absolute entry of each lane.
    #[inline(always)]
    pub fn heights(&self) -> Heights {
        let mut heights = [0; LANES];
        for cell in self.grid.cells() {
            for lane in 0..LANES {
                heights[lane] = cell[lane].wrapping_abs().max(heights[lane]);
            }
        }
        Heights(heights)
    }

    /// Whether some row of `(A b)` has `m` zeros in `lane`. Those columns are then dependent.
    #[inline]
    pub fn has_sparse_row(&self, lane: usize) -> bool {
        let m = self.grid.shape().0;
        let zeros = |i| self.grid.row(i).iter().filter(|cell| cell[lane % LANES] == 0).count();
        (0..m).any(|i| zeros(i) >= m)
    }

    /// The sum of the absolute entries of `lane`.
    #[inline]
    pub fn weight(&self, lane: usize) -> i64 {
        self.grid.cells().iter().map(|cell| i64::from(cell[lane % LANES]).abs()).sum()
    }
}

/// A height for each lane.
#[derive(Clone, Debug)]
pub struct Heights([i32; LANES]);

impl Heights {
    /// That of `lane`.
    #[inline]
    pub fn of(&self, lane: usize) -> i64 {
        self.0[lane % LANES].into()
    }

    /// The largest of all.
    #[inline(always)]
    pub fn largest(&self) -> f64 {
        let mut halves = self.0;
        for half in [32, 16, 8, 4, 2, 1] {
            for lane in 0..half {
                halves[lane] = halves[lane].max(halves[lane + half]);
            }
        }
        halves[0].into()
    }
}
