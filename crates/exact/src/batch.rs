//! Grids side by side, one to a lane.

use crate::grid::Grid;
use crate::lanes::LANES;

/// [`LANES`] integer grids of one shape. Each cell is an array over the lanes.
#[derive(Clone, Debug)]
pub struct Batch {
    /// The entries. The corner stays zero.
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

    /// The norms of the grid in each lane.
    #[inline(always)]
    pub fn norms(&self) -> Norms {
        let mut norms = Norms { largest: [0; LANES], sum: [0; LANES] };
        for cell in self.grid.cells() {
            for lane in 0..LANES {
                norms.largest[lane] = cell[lane].unsigned_abs().max(norms.largest[lane]);
                norms.sum[lane] = cell[lane].unsigned_abs().saturating_add(norms.sum[lane]);
            }
        }
        norms
    }
}

/// Two norms of each grid of a batch.
#[derive(Clone, Debug)]
pub struct Norms {
    /// The largest absolute entry.
    pub largest: [u32; LANES],
    /// The sum of the absolute entries, or `u32::MAX` if that is less.
    pub sum: [u32; LANES],
}

impl Norms {
    /// The largest absolute entry of the whole batch.
    #[inline(always)]
    pub fn height(&self) -> u32 {
        self.largest.iter().fold(0, |height, &largest| height.max(largest))
    }
}
