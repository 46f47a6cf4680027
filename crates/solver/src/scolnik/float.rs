//! The algorithm as anyone would first write it: floating point, and a pseudoinverse for each
//! candidate. It decides no verdict. It is the benchmark's baseline and a differential test.

use nalgebra::{DMatrix, DVector};

use scolnik_lp::{ColumnSet, Problem};

/// What counts as zero. With none, a residual that should vanish would fail rule (b) at random.
const TOLERANCE: f64 = 1e-9;

/// How the floating-point algorithm ended.
#[derive(Clone, Debug, PartialEq)]
pub struct FloatRun {
    /// The last frontier in increasing order. It is empty if the algorithm is stuck.
    pub bases: Vec<ColumnSet>,
    /// Its cost.
    pub found: Option<f64>,
}

/// Runs Scolnik's algorithm in `f64`, unless that takes more than `budget` steps.
pub fn run_in_floats(problem: &Problem, mut budget: u64) -> Option<FloatRun> {
    let (m, n) = problem.shape();
    let grid = problem.to_floats();
    let a = DMatrix::from_fn(m, n, |i, j| grid[(i, j)]);
    let b = DVector::from_fn(m, |i, _| grid[(i, n)]);

    let (mut frontier, mut found) = (vec![ColumnSet::default()], None);
    for step in 1..=m {
        budget = budget.checked_sub((frontier.len() * n * m * step) as u64)?;
        let extend = |set: &ColumnSet| {
            (0..n).filter(|&j| !set.contains(j)).map(|j| set.with(j)).collect::<Vec<_>>()
        };
        let mut sets: Vec<ColumnSet> = frontier.iter().flat_map(extend).collect();
        sets.sort_unstable();
        sets.dedup();
        let with_cost = |set: ColumnSet| {
            let columns = a.select_columns(&set.iter().collect::<Vec<_>>());
            let x = least_squares(&columns, &b)?;
            // Rule (a), by (4a), and rule (b), by (4b).
            let passes = x.iter().all(|&x| x >= -TOLERANCE)
                && (step == m
                    || a.tr_mul(&(&b - &columns * &x))
                        .iter()
                        .enumerate()
                        .all(|(i, &slope)| set.contains(i) || slope >= -TOLERANCE));
            passes.then(|| (set.iter().zip(&x).map(|(j, x)| grid[(m, j)] * x).sum::<f64>(), set))
        };
        let passed: Vec<(f64, ColumnSet)> = sets.into_iter().filter_map(with_cost).collect();
        // Rule (c), by (4c).
        found = passed.iter().map(|(z, _)| *z).reduce(f64::min);
        let is_least =
            |z: f64| found.is_some_and(|least| z <= least + TOLERANCE * least.abs().max(1.0));
        frontier = passed.into_iter().filter(|(z, _)| is_least(*z)).map(|(_, set)| set).collect();
    }
    Some(FloatRun { bases: frontier, found })
}

/// `A_S⁺ b`, if the columns are numerically independent.
fn least_squares(columns: &DMatrix<f64>, b: &DVector<f64>) -> Option<DVector<f64>> {
    // nalgebra panics on a NaN among the singular values unless it is told not to sort them.
    let svd =
        nalgebra::SVD::try_new_unordered(columns.clone(), true, true, f64::EPSILON * 5.0, 10_000)?;
    let negligible = TOLERANCE * svd.singular_values.max();
    let independent =
        svd.singular_values.iter().filter(|&&value| value > negligible).count() == columns.ncols();
    independent.then(|| svd.pseudo_inverse(negligible).ok()).flatten().map(|inverse| inverse * b)
}
