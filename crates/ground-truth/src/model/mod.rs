//! The exact answer to a model, in its own rows and columns.

mod check;
mod dense;

use scolnik_lp::{Limits, Model, Rational, Stop};

use crate::Certificate;
use crate::denominators::in_least_integers;
use crate::sparse::{Basis, Guess};
pub use check::{check, check_point, check_ray};

/// Up to this many entries, a dense tableau is the quicker way.
const MOST_DENSE: usize = 100;

/// Solves `model`.
pub fn solve(model: &Model) -> Certificate {
    solve_from(model, None).0
}

/// Solves `model`. A large one is solved from `start`, and also gives its last basis.
pub fn solve_from(model: &Model, start: Option<&Basis>) -> (Certificate, Option<Basis>) {
    solve_within(model, start, &Stop::default()).expect("no one else holds the stop")
}

/// As [`solve_from`], unless it is stopped.
pub fn solve_within(
    model: &Model,
    start: Option<&Basis>,
    stop: &Stop,
) -> Option<(Certificate, Option<Basis>)> {
    let (m, n) = model.shape();
    if check::has_crossed_limits(model) {
        return Some((Certificate::Infeasible { y: vec![Rational::ZERO; m] }, None));
    }
    let is_large = m.max(1) * n > MOST_DENSE;
    let guess = is_large.then(|| Guess::of(model, start, stop));
    let (certificate, basis) = match guess.and_then(|guess| guess.finish_exactly(model, stop)) {
        Some((certificate, basis)) => (certificate, Some(basis)),
        None if stop.is_requested() => return None,
        None => (dense::solve(model, stop)?, None),
    };
    let certificate = match certificate {
        Certificate::Infeasible { y } => Certificate::Infeasible { y: in_least_integers(&y) },
        Certificate::Unbounded { x, ray } => {
            Certificate::Unbounded { x, ray: in_least_integers(&ray) }
        }
        optimal => optimal,
    };
    Some((certificate, basis))
}

/// Of the rays of `model` with entries in `−1..=1`, one that improves the objective most, and by
/// how much.
pub fn steepest_ray(model: &Model) -> (Vec<Rational>, Rational) {
    let mut rays = model.clone();
    rays.constant = Rational::ZERO;
    for row in &mut rays.rows {
        row.limits = row.limits.map(|_| Rational::ZERO);
    }
    for column in &mut rays.columns {
        let Limits { lower, upper } = column.bounds.map(|_| Rational::ZERO);
        column.bounds =
            Limits::between(lower.unwrap_or(Rational::NEG_ONE), upper.unwrap_or(Rational::ONE));
    }
    let Certificate::Optimal { x: ray, .. } = solve(&rays) else {
        unreachable!("zero is a ray, and every entry is bounded")
    };
    let improvement = -model.sense.as_cost(rays.objective_at(&ray));
    (ray, improvement)
}
