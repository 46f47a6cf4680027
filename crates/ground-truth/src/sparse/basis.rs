//! Which variables are basic, and where the others rest.

use super::lu::{Field, Lu, Sparse};

/// Where a variable is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    /// In the basis.
    Basic,
    /// At its lower bound, or else at its upper one, or else at zero.
    Lower,
    /// At its upper bound, if it has one, and otherwise as [`Position::Lower`].
    Upper,
}

/// The position of each column of a model, and then of each row. As a start for the simplex method
/// it may have any number of basic variables.
pub type Basis = Vec<Position>;

/// Makes `basis` a true basis of `columns`, the last `m` of which are the rows' own: dependent
/// variables leave it, and rows fill the gaps. Returns the basic variables and their factors.
pub fn factorise<T: Field>(
    m: usize,
    columns: &[Sparse<T>],
    basis: &mut Basis,
) -> (Vec<usize>, Lu<T>) {
    let n = columns.len() - m;
    loop {
        let rows_first = (n..n + m).chain(0..n);
        let basic: Vec<usize> = rows_first.filter(|&j| basis[j] == Position::Basic).collect();
        let lu = Lu::new(m, basic.iter().map(|&j| &columns[j]));
        if basic.len() == m && lu.pivots().count() == m {
            return (basic, lu);
        }
        basic.iter().for_each(|&j| basis[j] = Position::Lower);
        let mut has_pivot = vec![false; m];
        for (row, column) in lu.pivots() {
            has_pivot[row] = true;
            basis[basic[column]] = Position::Basic;
        }
        (0..m).filter(|&i| !has_pivot[i]).for_each(|i| basis[n + i] = Position::Basic);
    }
}
