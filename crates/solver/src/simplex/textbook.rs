//! The tableau of one basis, in fractions, as a textbook prints it.

use scolnik_lp::{ColumnSet, Problem, Rational};

use super::pivot;

/// The rows of `[B⁻¹A B⁻¹b]` in the order of the columns of `basis`, and then the reduced costs with
/// `−z`. There are none if those columns are no basis.
pub fn tableau_of(problem: &Problem, basis: &ColumnSet) -> Option<Vec<Vec<Rational>>> {
    let (grid, (m, n)) = (problem.to_grid(), problem.shape());
    if basis.len() != m || basis.iter().any(|j| j >= n) {
        return None;
    }
    let mut rows: Vec<Vec<Rational>> = (0..=m).map(|i| grid.row(i).to_vec()).collect();
    for (r, j) in basis.iter().enumerate() {
        let usable = (r..m).find(|&i| !rows[i][j].is_zero())?;
        rows.swap(r, usable);
        pivot(&mut rows, r, j);
    }
    Some(rows)
}
