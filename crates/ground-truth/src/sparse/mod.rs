//! Large models: a basis is guessed in floating point, and exact arithmetic goes on from there.
//!
//! Variable `j < n` is column `j`, and variable `n + i` is the sum of row `i`. Memory follows the
//! nonzeros of the model and of its factors.

mod basis;
mod exact;
mod floats;
mod fractions;
mod guess;
mod lifting;
mod lu;
mod residue;
mod vectors;

use scolnik_lp::{ColumnSet, Model, Problem, Stop};

use crate::Certificate;
pub use basis::{Basis, Position};
use exact::Exact;
pub use floats::{FloatModel, float_limits};
pub use guess::{End, Simplex};
pub use vectors::Sparse;

/// Every variable that is not fixed. The factorisation makes a sparse basis of them.
fn cold_start(model: &Model) -> Basis {
    let bounds = model.columns.iter().map(|column| &column.bounds);
    let all = bounds.chain(model.rows.iter().map(|row| &row.limits));
    all.map(|ends| if ends.fixed_value().is_some() { Position::Lower } else { Position::Basic })
        .collect()
}

/// Where the simplex method ended in floating point.
pub struct Guess {
    basis: Basis,
    /// A variable that seemed to improve the objective without end.
    unbounded: Option<usize>,
    scales: Vec<f64>,
}

impl Guess {
    /// The guess for a model whose limits do not cross.
    pub fn of(model: &Model, start: Option<&Basis>, stop: &Stop) -> Guess {
        let mut basis = start.cloned().unwrap_or_else(|| cold_start(model));
        let floats = FloatModel::of(model);
        let scales = floats.scales.clone();
        let unbounded = guess::improve(floats, &mut basis, stop);
        Guess { basis, unbounded, scales }
    }

    /// Solves that model from here. Returns none if it is stopped, or if the prime is an unlucky one.
    pub fn finish_exactly(mut self, model: &Model, stop: &Stop) -> Option<(Certificate, Basis)> {
        let exact = Exact::of(model, stop);
        let certificate = exact.solve(&mut self.basis, self.unbounded, &self.scales)?;
        Some((certificate, self.basis))
    }
}

/// Both stages, in the terms of standard form: a basis is of columns alone, and dependent rows are
/// a status of their own.
pub fn solve_problem(problem: &Problem, start: Option<&Basis>) -> Option<(Certificate, ColumnSet)> {
    let (model, n) = (Model::from(problem), problem.cols());
    let never = Stop::default();
    let (floats, exact) = (FloatModel::of(&model), Exact::of(&model, &never));
    let scales = floats.scales.clone();
    let has_a_row = |basis: &Basis| basis[n..].contains(&Position::Basic);
    // The rows are equations, so none enters a basis that has none.
    let of_columns_alone = |mut basis: Basis| {
        basis::factorise(problem.rows(), &floats.columns, &mut basis);
        (!has_a_row(&basis)).then_some(basis)
    };
    let warm = start.cloned().and_then(of_columns_alone);
    let (mut basis, mut unbounded) = (vec![Position::Basic; n + problem.rows()], None);
    if let Some(start) = warm.or_else(|| of_columns_alone(cold_start(&model))) {
        basis = start;
        unbounded = guess::improve(floats, &mut basis, &never);
        exact.repair(&mut basis);
    }
    if has_a_row(&basis)
        && let Some(y) = exact.dependence(&mut basis)
    {
        let certificate = Certificate::RankDeficient { y };
        return certificate.check(problem).is_ok().then(|| (certificate, ColumnSet::default()));
    }
    let certificate = exact.solve(&mut basis, unbounded, &scales)?;
    Some((certificate, (0..n).filter(|&j| basis[j] == Position::Basic).collect()))
}

/// Rows of `model` that are combinations of the others, and without which the rest are independent.
/// It is decided modulo a prime, so it serves to propose and not to prove.
pub fn dependent_rows(model: &Model) -> Vec<usize> {
    Exact::of(model, &Stop::default()).dependent_rows()
}
