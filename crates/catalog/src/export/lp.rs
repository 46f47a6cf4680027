//! CPLEX LP. Entries are integers, so they are written exactly.

use scolnik_exact::{Abs, is_negative};

use super::words;
use crate::Entry;

pub fn write(entry: &Entry) -> String {
    let problem = &entry.problem;
    let (m, n) = problem.shape();
    // Zeros are written too, so that every column keeps its place and no row is empty.
    let sum = |i: usize| -> String {
        let sign = |j| if is_negative(&problem.a(i, j)) { '-' } else { '+' };
        (0..n).map(|j| format!(" {} {} x{}", sign(j), problem.a(i, j).abs(), j + 1)).collect()
    };
    let rows: String =
        (0..m).map(|i| format!(" r{}:{} = {}\n", i + 1, sum(i), problem.b(i))).collect();
    format!(
        "\\ {} {}\nMinimize\n cost:{}\nSubject To\n{rows}End\n",
        entry.judgement.verdict,
        words::id(entry),
        sum(m)
    )
}
