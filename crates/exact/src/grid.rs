//! The bordered matrix `[A b; c 0]`.

use std::ops::{Index, IndexMut};

use crate::Int;

/// A matrix with a border: `rows` rows and a cost row, `cols` columns and a right-hand side.
///
/// For a problem, `grid[(i, cols)]` is `b_i`, `grid[(rows, j)]` is `c_j`, and the corner is zero.
#[derive(Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Grid<T> {
    rows: usize,
    cols: usize,
    cells: Vec<T>,
}

impl<T: Clone> Clone for Grid<T> {
    fn clone(&self) -> Self {
        Grid { rows: self.rows, cols: self.cols, cells: self.cells.clone() }
    }

    fn clone_from(&mut self, source: &Self) {
        (self.rows, self.cols) = (source.rows, source.cols);
        self.cells.clone_from(&source.cells);
    }
}

impl<T: Clone> Grid<T> {
    /// A copy of each row, the last too.
    pub fn to_rows(&self) -> Vec<Vec<T>> {
        self.cells.chunks_exact(self.cols + 1).map(<[T]>::to_vec).collect()
    }
}

impl<T: Default> Grid<T> {
    /// As [`Grid::from_fn`], in the memory that `self` already has.
    #[inline]
    pub fn refill(&mut self, rows: usize, cols: usize, mut cell: impl FnMut(usize, usize) -> T) {
        (self.rows, self.cols) = (rows, cols);
        self.cells.resize_with((rows + 1) * (cols + 1), T::default);
        for (i, row) in self.cells.chunks_exact_mut(cols + 1).enumerate() {
            for (j, entry) in row.iter_mut().enumerate() {
                *entry = cell(i, j);
            }
        }
    }
}

impl<T> Grid<T> {
    /// The grid with `cell(i, j)` for `i` in `0..=rows` and `j` in `0..=cols`.
    pub fn from_fn(rows: usize, cols: usize, mut cell: impl FnMut(usize, usize) -> T) -> Self {
        let mut cells = Vec::with_capacity((rows + 1) * (cols + 1));
        for i in 0..=rows {
            cells.extend((0..cols + 1).map(|j| cell(i, j)));
        }
        Grid { rows, cols, cells }
    }

    /// As [`Grid::map`], in the memory that `self` already has.
    #[inline]
    pub fn refill_from<U>(&mut self, source: &Grid<U>, convert: impl FnMut(&U) -> T) {
        (self.rows, self.cols) = (source.rows, source.cols);
        self.cells.clear();
        self.cells.extend(source.cells.iter().map(convert));
    }

    /// The grid of `convert(cell)`.
    pub fn map<U>(&self, convert: impl FnMut(&T) -> U) -> Grid<U> {
        Grid { rows: self.rows, cols: self.cols, cells: self.cells.iter().map(convert).collect() }
    }

    /// `(m, n)`, without the border.
    #[inline]
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.cols)
    }

    /// Every cell, row by row.
    #[inline]
    pub fn cells(&self) -> &[T] {
        &self.cells
    }

    /// Every cell, row by row.
    #[inline]
    pub fn cells_mut(&mut self) -> &mut [T] {
        &mut self.cells
    }

    /// Row `i`, with its right-hand side.
    #[inline]
    pub fn row(&self, i: usize) -> &[T] {
        &self.cells[i * (self.cols + 1)..][..self.cols + 1]
    }

    /// Row `i`, with its right-hand side.
    #[inline]
    pub fn row_mut(&mut self, i: usize) -> &mut [T] {
        &mut self.cells[i * (self.cols + 1)..][..self.cols + 1]
    }

    /// Two different rows.
    #[inline]
    pub fn rows_mut(&mut self, i: usize, r: usize) -> (&mut [T], &mut [T]) {
        let width = self.cols + 1;
        let (head, tail) = self.cells.split_at_mut(i.max(r) * width);
        let (first, second) = (&mut head[i.min(r) * width..][..width], &mut tail[..width]);
        if i < r { (first, second) } else { (second, first) }
    }
}

impl<T: Int> Grid<T> {
    /// The largest absolute entry.
    #[inline]
    pub fn height(&self) -> T {
        // The largest so far seldom changes, so a search for a larger is quicker than a maximum.
        let (mut height, mut rest) = (T::default(), self.cells.iter().map(T::magnitude));
        while let Some(larger) = rest.find(|magnitude| *magnitude > height) {
            height = larger;
        }
        height
    }
}

impl<T> Index<(usize, usize)> for Grid<T> {
    type Output = T;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &T {
        debug_assert!(j <= self.cols);
        &self.cells[i * (self.cols + 1) + j]
    }
}

impl<T> IndexMut<(usize, usize)> for Grid<T> {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut T {
        debug_assert!(j <= self.cols);
        &mut self.cells[i * (self.cols + 1) + j]
    }
}
