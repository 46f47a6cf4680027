//! The exact answer to a model, in its own rows and columns.

mod check;
mod dense;

use scolnik_exact::{common_denominator, common_divisor};
use scolnik_lp::{Integer, Limits, Model, Rational};

use crate::Certificate;
use crate::sparse::{self, Basis};
pub use check::check;

/// Up to this many entries, a dense tableau is the quicker way.
const MOST_DENSE: usize = 100;

/// Solves `model`.
pub fn solve(model: &Model) -> Certificate {
    solve_from(model, None).0
}

/// Solves `model`. A large one is solved from `start`, and also gives its last basis.
pub fn solve_from(model: &Model, start: Option<&Basis>) -> (Certificate, Option<Basis>) {
    let (m, n) = model.shape();
    if check::has_crossed_limits(model) {
        return (Certificate::Infeasible { y: vec![Rational::ZERO; m] }, None);
    }
    let solved = (m.max(1) * n > MOST_DENSE).then(|| sparse::solve(model, start)).flatten();
    let (certificate, basis) = solved.unzip();
    let certificate = match certificate.unwrap_or_else(|| dense::solve(model)) {
        Certificate::Infeasible { y } => Certificate::Infeasible { y: in_least_integers(&y) },
        Certificate::Unbounded { x, ray } => {
            Certificate::Unbounded { x, ray: in_least_integers(&ray) }
        }
        optimal => optimal,
    };
    (certificate, basis)
}

/// The positive multiple of `direction` whose entries are coprime integers.
fn in_least_integers(direction: &[Rational]) -> Vec<Rational> {
    let multiple = common_denominator(direction);
    let integers: Vec<Integer> =
        direction.iter().map(|entry| (entry * &multiple).into_parts().0).collect();
    let divisor = common_divisor(integers.iter());
    if divisor.is_zero() {
        return direction.to_vec();
    }
    integers.into_iter().map(|entry| (entry / &divisor).into()).collect()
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
