//! Canonical forms: one representative for each class of equivalent problems.
//!
//! The representative is the greatest in this order: first the costs, then row by row, each row
//! with its right-hand side before its entries. Choosing the rows one at a time sorts the columns
//! that are still alike, so only choices that tie have to be followed together.

use std::cmp::Reverse;
use std::ops::Neg;

use scolnik_exact::Grid;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

/// Up to this many rows every tie is followed, so equivalent problems always get one form.
const EXACT_ROWS: usize = 8;

/// The ties followed in a larger problem. Its form is equivalent to it, but may not be unique.
const TIES_FOLLOWED: usize = 16;

/// The changes to a problem under which an algorithm behaves the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Symmetries {
    /// Columns may be permuted, each with its cost.
    pub permute_columns: bool,
    /// Rows of `(A b)` may be permuted.
    pub permute_rows: bool,
    /// Rows of `(A b)` may be negated.
    pub negate_rows: bool,
}

impl Symmetries {
    /// Every problem is equivalent only to itself.
    pub const NONE: Self = Self { permute_columns: false, permute_rows: false, negate_rows: false };

    /// Both permutations and the negation.
    pub const ALL: Self = Self { permute_columns: true, permute_rows: true, negate_rows: true };
}

/// The first sixteen hexadecimal digits of the SHA-256 of `text`.
pub fn short_hash(text: &str) -> String {
    Sha256::digest(text)[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The rows not yet chosen, each as `(b_i, a_i1, …, a_in)` in the current column order.
type Remaining<T> = Vec<Vec<T>>;

/// The canonical form of `grid` under `symmetries`.
pub fn canonical_grid<T>(grid: &Grid<T>, symmetries: Symmetries) -> Grid<T>
where
    T: Clone + Ord + Neg<Output = T>,
{
    let (m, n) = grid.shape();
    let b_first =
        |i: usize| (0..=n).map(|j| grid[(i, (j + n) % (n + 1))].clone()).collect::<Vec<_>>();
    // Positions with the same label hold columns that no chosen row tells apart.
    let mut labels: Vec<usize> =
        (0..=n).map(|j| if symmetries.permute_columns { j.min(1) } else { j }).collect();

    let costs = b_first(m);
    let order = sorting_order(&costs, &labels);
    let costs = arrange(&costs, &order);
    refine(&mut labels, &costs);
    let mut ties = vec![tidy((0..m).map(|i| arrange(&b_first(i), &order)).collect(), symmetries)];

    let mut chosen: Vec<Vec<T>> = Vec::with_capacity(m + 1);
    for _ in 0..m {
        let (row, next) = choose_row(&ties, &labels, symmetries);
        ties = next;
        if m > EXACT_ROWS {
            ties.truncate(TIES_FOLLOWED);
        }
        refine(&mut labels, &row);
        chosen.push(row);
    }
    chosen.push(costs);
    Grid::from_fn(m, n, |i, j| chosen[i][(j + 1) % (n + 1)].clone())
}

/// The greatest next row, and what remains after each way of getting it.
fn choose_row<T>(
    ties: &[Remaining<T>],
    labels: &[usize],
    symmetries: Symmetries,
) -> (Vec<T>, Vec<Remaining<T>>)
where
    T: Clone + Ord + Neg<Output = T>,
{
    let (mut best, mut ways) = (Vec::new(), Vec::new());
    for rows in ties {
        for i in 0..if symmetries.permute_rows { rows.len() } else { 1 } {
            let negation = symmetries.negate_rows.then(|| negated(&rows[i]));
            for row in [Some(&rows[i]), negation.as_ref()].into_iter().flatten() {
                let order = sorting_order(row, labels);
                let sorted = arrange(row, &order);
                if sorted > best {
                    best = sorted;
                    ways.clear();
                } else if sorted < best {
                    continue;
                }
                if rows.len() <= EXACT_ROWS || ways.len() < TIES_FOLLOWED {
                    ways.push((rows, i, order));
                }
            }
        }
    }
    let remaining = |(rows, chosen, order): (&Remaining<T>, usize, Vec<usize>)| {
        let others = (0..rows.len()).filter(|&i| i != chosen);
        tidy(others.map(|i| arrange(&rows[i], &order)).collect(), symmetries)
    };
    let mut next: Vec<_> = ways.into_iter().map(remaining).collect();
    next.sort_unstable();
    next.dedup();
    (best, next)
}

/// Puts the remaining rows in a fixed order and sign, so that equal ties can be merged.
fn tidy<T: Clone + Ord + Neg<Output = T>>(
    mut rows: Remaining<T>,
    symmetries: Symmetries,
) -> Remaining<T> {
    if symmetries.negate_rows {
        for row in &mut rows {
            *row = negated(row).max(std::mem::take(row));
        }
    }
    if symmetries.permute_rows {
        rows.sort_unstable();
    }
    rows
}

fn negated<T: Clone + Neg<Output = T>>(row: &[T]) -> Vec<T> {
    row.iter().map(|entry| -entry.clone()).collect()
}

/// The order that makes `row` decrease within each run of equal labels.
fn sorting_order<T: Ord>(row: &[T], labels: &[usize]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..row.len()).collect();
    order.sort_by_key(|&j| (labels[j], Reverse(&row[j])));
    order
}

fn arrange<T: Clone>(row: &[T], order: &[usize]) -> Vec<T> {
    order.iter().map(|&j| row[j].clone()).collect()
}

/// Splits the runs of equal labels wherever the sorted `row` changes.
fn refine<T: Eq>(labels: &mut [usize], row: &[T]) {
    let mut before = labels[0];
    for j in 1..labels.len() {
        let alike = labels[j] == before && row[j] == row[j - 1];
        before = labels[j];
        labels[j] = if alike { labels[j - 1] } else { j };
    }
}
