//! Which rows and columns of a shrink's input are those of its result.

use scolnik_exact::is_negative;
use scolnik_lp::Problem;

use crate::shrink::predicate::{Part, Shrunk};

impl Shrunk {
    /// The rows and the columns of `input` that those of the result stem from. The shrink must have
    /// kept their order.
    #[doc(hidden)]
    pub fn ancestors(&self, input: &Problem) -> (Vec<usize>, Vec<usize>) {
        let mut rows: Vec<usize> = (0..input.rows()).collect();
        let mut columns: Vec<usize> = (0..input.cols()).collect();
        let mut before = input;
        for step in &self.trace {
            let part = step.part.clone().unwrap_or_else(|| part_kept(before, &step.problem));
            rows = part.rows.iter().map(|&i| rows[i]).collect();
            columns = part.columns.iter().map(|&j| columns[j]).collect();
            before = &step.problem;
        }
        (rows, columns)
    }
}

/// A move on a grid removes at most one row and one column, and may change the rest. The part that
/// it kept is the one that is most like the result.
fn part_kept(before: &Problem, after: &Problem) -> Part {
    let (from, to) = (before.to_grid(), after.to_grid());
    let choices = |count: usize, kept: usize| -> Vec<Vec<usize>> {
        let without = |gone: usize| (0..=count).filter(|&at| at != gone).collect();
        if kept == count { vec![(0..=count).collect()] } else { (0..count).map(without).collect() }
    };
    let likeness = |rows: &[usize], columns: &[usize]| -> usize {
        let of_entry = |i: usize, j: usize| {
            let (old, new) = (&from[(rows[i], columns[j])], &to[(i, j)]);
            let has_sign = old.is_zero() == new.is_zero() && is_negative(old) == is_negative(new);
            usize::from(has_sign) + usize::from(old == new)
        };
        (0..rows.len()).flat_map(|i| (0..columns.len()).map(move |j| of_entry(i, j))).sum()
    };
    let mut of_rows = choices(before.rows(), after.rows());
    let mut of_columns = choices(before.cols(), after.cols());
    // A good row for one choice of column is good for most, so the two are improved in turn.
    for _ in 0..3 {
        of_rows.sort_by_cached_key(|rows| std::cmp::Reverse(likeness(rows, &of_columns[0])));
        of_columns.sort_by_cached_key(|columns| std::cmp::Reverse(likeness(&of_rows[0], columns)));
    }
    Part {
        rows: of_rows[0][..after.rows()].to_vec(),
        columns: of_columns[0][..after.cols()].to_vec(),
    }
}
