//! The one definition of "smaller".

use std::fmt;

use scolnik_exact::{Grid, Int, Integer};

/// The size of an integer problem, compared field by field from the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Size<T = Integer> {
    /// The number of rows, m.
    pub rows: usize,
    /// The number of columns, n.
    pub cols: usize,
    /// The largest absolute entry of `A`, `b` and `c`.
    pub height: T,
    /// The sum of the absolute entries.
    pub weight: T,
}

impl<T: Int> Size<T> {
    /// The size of a grid whose weight fits `T`.
    #[inline]
    pub fn of(grid: &Grid<T>) -> Self {
        let (rows, cols) = grid.shape();
        let weight = grid.cells().iter().fold(T::default(), |sum, entry| sum + entry.magnitude());
        Size { rows, cols, height: grid.height(), weight }
    }
}

impl<T: fmt::Display> fmt::Display for Size<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {}, {}, {})", self.rows, self.cols, self.height, self.weight)
    }
}
