//! Gauss–Jordan elimination: in fractions, and in integers for where speed counts.
//!
//! The algorithms under test, and the checks of them, use these. The ground truth has its own, so that
//! one bug cannot fool both.

use crate::grid::Grid;
use crate::int::Int;
use crate::number::Rational;

/// Divides row `r` by its nonzero entry in column `j`, and clears that column from the other rows.
pub fn pivot(rows: &mut [Vec<Rational>], r: usize, j: usize) {
    let unit: Vec<Rational> = rows[r].iter().map(|entry| entry / &rows[r][j]).collect();
    for row in rows.iter_mut().filter(|row| !row[j].is_zero()) {
        let factor = row[j].clone();
        for (entry, above) in row.iter_mut().zip(&unit).filter(|(_, above)| !above.is_zero()) {
            *entry -= &factor * above;
        }
    }
    rows[r] = unit;
}

/// Pivots on each of `columns` that is independent of those before it, and returns those. The `k`-th
/// of them ends with its 1 in row `k`. Only the first `m` rows are pivoted on.
pub fn eliminate_columns(
    rows: &mut [Vec<Rational>],
    m: usize,
    columns: impl IntoIterator<Item = usize>,
) -> Vec<usize> {
    let mut independent = Vec::new();
    for j in columns {
        let r = independent.len();
        if let Some(i) = (r..m).find(|&i| !rows[i][j].is_zero()) {
            rows.swap(r, i);
            pivot(rows, r, j);
            independent.push(j);
        }
    }
    independent
}

/// Each row that is a combination of earlier ones, and whether its right-hand side agrees with
/// theirs. The last row of the border is not looked at.
pub fn dependent_rows(grid: &Grid<Rational>) -> Vec<(usize, bool)> {
    let (m, n) = grid.shape();
    let mut rows = grid.to_rows();
    let mut dependent = Vec::new();
    for i in 0..m {
        // A row's last column is its slack, if it has one, and then no other row changes.
        match rows[i][..n].iter().rposition(|entry| !entry.is_zero()) {
            Some(j) => pivot(&mut rows[i..m], 0, j),
            None => dependent.push((i, rows[i][n].is_zero())),
        }
    }
    dependent
}

/// Bareiss's step on the nonzero entry `(r, j)` of `from`, which is `d` times a tableau, with `d > 0`.
///
/// It makes `to` the next tableau times the magnitude of that entry. So every entry stays a minor of
/// the first grid, up to its sign. Such minors leave `spare_bits`.
#[inline]
pub fn pivot_in_integers<T: Int>(
    from: &Grid<T>,
    d: &T,
    (r, j): (usize, usize),
    spare_bits: u32,
    to: &mut Grid<T>,
) {
    let (pivot_row, divisor) = (from.row(r), d.divisor());
    to.clone_from(from);
    for i in (0..from.shape().0 + 1).filter(|&i| i != r) {
        let (row, factor) = (to.row_mut(i), &from[(i, j)]);
        T::eliminate_row((&pivot_row[j], row), (factor, pivot_row), &divisor, spare_bits);
    }
    if pivot_row[j].sign().is_lt() {
        for entry in to.cells_mut() {
            *entry = -std::mem::take(entry);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_give_a_positive_multiple_of_the_tableau_in_fractions() {
        let entries = [[-2, 1, 4, 3], [6, 5, -1, 2], [1, -3, 2, 0]];
        let mut integers = Grid::from_fn(2, 3, |i, j| entries[i][j]);
        let mut fractions = integers.map(|&entry: &i64| Rational::from(entry)).to_rows();
        let mut d = 1;
        for (r, j) in [(0, 0), (1, 2), (0, 1)] {
            let before = integers.clone();
            pivot_in_integers(&before, &d, (r, j), 0, &mut integers);
            d = before[(r, j)].abs();
            pivot(&mut fractions, r, j);
            let divided = integers.map(|&entry| Rational::from(entry) / Rational::from(d));
            assert_eq!(divided.to_rows(), fractions);
        }
    }

    #[test]
    fn a_dependent_column_is_passed_over_and_the_costs_hold_no_pivot() {
        let entries = [[0, 0, 1, 5], [2, 4, 1, 7], [1, 3, 0, 0]];
        let mut rows = Grid::from_fn(2, 3, |i, j| Rational::from(entries[i][j])).to_rows();
        assert_eq!(eliminate_columns(&mut rows, 2, 0..3), [0, 2]);
        let expected = [[1, 2, 0, 1], [0, 0, 1, 5], [0, 1, 0, -1]];
        assert_eq!(rows, expected.map(|row| row.map(Rational::from)));
    }
}
