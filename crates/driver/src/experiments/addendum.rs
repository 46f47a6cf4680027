//! The claim of Scolnik's addendum, from the footnote in §4.2 of the report: with two rows, the
//! algorithm succeeds if some column has `c_i < 0` and `a_i·b >= 0`.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use scolnik_generator::Orbits;
use scolnik_lp::{Problem, Size, Symmetries};
use scolnik_solver::Scolnik;

use crate::judge::interface::{Outcome, Question};
use crate::{Judge, Kind, Verdict};

/// The least counterexample to the claim for each verdict, and whether it has to be generic.
///
/// Two rows need three columns, so the least of all integer problems is the least of the first
/// 2 × 3 box that holds one. This goes through the box of `height`.
pub fn least_addendum_counterexample(height: u64) -> BTreeMap<(Verdict, bool), Problem> {
    let (orbits, mut judge) = (Orbits::new(2, 3, height), Judge::new(&Scolnik::Published));
    let mut least = BTreeMap::<_, (Size<i64>, Problem)>::new();
    let _ = orbits.visit::<()>(0..orbits.positions(), |orbit| {
        orbit.with_each_cost(|grid, _| {
            let meets_the_hypothesis = |j| {
                grid[(2, j)] < 0 && grid[(0, j)] * grid[(0, 3)] + grid[(1, j)] * grid[(1, 3)] >= 0
            };
            let (problem, size) = (Problem::from_small(grid.clone()), Size::of(grid));
            if (0..3).any(meets_the_hypothesis)
                && let Ok(Outcome { kind: Kind { verdict, generic, .. }, .. }) =
                    judge.outcome(&problem, &Question::KIND)
                && verdict.is_counterexample()
            {
                for generic in [false, generic] {
                    if least.get(&(verdict, generic)).is_none_or(|(best, _)| size < *best) {
                        least
                            .insert((verdict, generic), (size, problem.canonical(Symmetries::ALL)));
                    }
                }
            }
            ControlFlow::Continue(())
        })
    });
    least.into_iter().map(|(key, (_, problem))| (key, problem)).collect()
}
