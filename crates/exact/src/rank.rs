//! Which equations of a system follow from earlier ones.

use std::collections::BTreeMap;

use crate::{Grid, Rational};

/// The nonzero entries of a row, by column.
type SparseRow = BTreeMap<usize, Rational>;

/// Each row that is a combination of earlier ones, and whether its right-hand side agrees with
/// theirs. The last row of the border is not looked at.
pub fn dependent_rows(grid: &Grid<Rational>) -> Vec<(usize, bool)> {
    let (m, n) = grid.shape();
    // Each independent row so far, under its last column. That is a slack, if the row has one.
    let mut pivots: BTreeMap<usize, SparseRow> = BTreeMap::new();
    let mut dependent = Vec::new();
    for i in 0..m {
        let entries = grid.row(i).iter().cloned().enumerate();
        let mut row: SparseRow = entries.filter(|(_, entry)| !entry.is_zero()).collect();
        loop {
            let Some((&last, entry)) = row.range(..n).next_back() else {
                dependent.push((i, row.is_empty()));
                break;
            };
            let Some(pivot_row) = pivots.get(&last) else {
                pivots.insert(last, row);
                break;
            };
            let factor = entry / &pivot_row[&last];
            for (&j, above) in pivot_row {
                *row.entry(j).or_default() -= &factor * above;
            }
            row.retain(|_, entry| !entry.is_zero());
        }
    }
    dependent
}
