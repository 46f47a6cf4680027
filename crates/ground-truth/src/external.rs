//! The external solver, and its audit against the exact answer.

use std::cell::Cell;
use std::fmt;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use good_lp::solvers::WithTimeLimit;
use good_lp::{Expression, ProblemVariables, ResolutionError, Solution, SolverModel, variable};
use scolnik_exact::to_float;
use scolnik_lp::Problem;
use serde::{Deserialize, Serialize};

use crate::{Certificate, Status};

/// The difference between two optima, relative to the exact one or to 1, that counts as agreement.
const TOLERANCE: f64 = 1e-6;

/// A guard against a solver that cycles. Running out is an error of the solver, never a verdict.
const SECONDS_ALLOWED: f64 = 20.0;

/// A floating-point solver that gives a second opinion.
pub trait ExternalSolver: Send + Sync {
    /// The name that is saved with each answer.
    fn name(&self) -> &str;

    /// Its answer. A panic is caught and counted as an error.
    fn solve(&self, problem: &Problem) -> ExternalAnswer;
}

/// What an external solver said.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ExternalAnswer {
    /// There is an optimum, of this value.
    Optimal(f64),
    /// There is no feasible point.
    Infeasible,
    /// The cost has no lower bound.
    Unbounded,
    /// It failed, with this message.
    Error(String),
}

/// An external solver's answer, beside whether the certificate bears it out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Audit {
    /// The solver's name.
    pub solver: String,
    /// `optimal`, `infeasible`, `unbounded` or `error`.
    pub status: String,
    /// The optimum that it found.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub objective: Option<f64>,
    /// Its error or panic.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// Whether it agrees with the exact answer.
    pub agrees: bool,
}

impl Audit {
    /// Asks `solver` about `problem`. A rank-deficient problem is outside the comparison: any
    /// answer but an error agrees.
    pub fn of(solver: &dyn ExternalSolver, problem: &Problem, certificate: &Certificate) -> Audit {
        let optimum = certificate.optimum(problem).as_ref().map(to_float);
        Audit::against(solver, problem, certificate.status(), optimum)
    }

    /// As [`Audit::of`], from the exact status and optimum.
    #[doc(hidden)]
    pub fn against(
        solver: &dyn ExternalSolver,
        problem: &Problem,
        exact: Status,
        optimum: Option<f64>,
    ) -> Audit {
        let (status, objective, message) = match solve_catching_panics(solver, problem) {
            ExternalAnswer::Optimal(value) if value.is_finite() => ("optimal", Some(value), None),
            ExternalAnswer::Optimal(value) => {
                ("error", None, Some(format!("the optimum is {value}")))
            }
            ExternalAnswer::Infeasible => ("infeasible", None, None),
            ExternalAnswer::Unbounded => ("unbounded", None, None),
            ExternalAnswer::Error(message) => ("error", None, Some(message)),
        };
        let agrees = agrees(status, objective, exact, optimum);
        Audit {
            solver: solver.name().to_owned(),
            status: status.to_owned(),
            objective,
            message,
            agrees,
        }
    }
}

/// Whether an external `status` and `objective` match the exact ones.
pub fn agrees(status: &str, objective: Option<f64>, exact: Status, optimum: Option<f64>) -> bool {
    match (exact, objective.zip(optimum)) {
        (Status::RankDeficient, _) => status != "error",
        (Status::Infeasible, _) => status == "infeasible",
        (Status::Unbounded, _) => status == "unbounded",
        (Status::Optimal, None) => false,
        (Status::Optimal, Some((theirs, ours))) => {
            status == "optimal"
                && ours.is_finite()
                && (theirs - ours).abs() <= TOLERANCE * ours.abs().max(1.0)
        }
    }
}

impl fmt::Display for Audit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = if self.agrees { "agrees" } else { "DISAGREES" };
        match (self.objective, &self.message) {
            (Some(value), _) => {
                write!(f, "{} {verb}: {} at {}", self.solver, self.status, value + 0.0)
            }
            (None, Some(message)) => write!(f, "{} FAILED: {message}", self.solver),
            (None, None) => write!(f, "{} {verb}: {}", self.solver, self.status),
        }
    }
}

fn solve_catching_panics(solver: &dyn ExternalSolver, problem: &Problem) -> ExternalAnswer {
    thread_local!(static SOLVING: Cell<bool> = const { Cell::new(false) });
    static QUIETEN: Once = Once::new();
    // The panic is reported with its problem, so the hook must not print it as well.
    QUIETEN.call_once(|| {
        let hook = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !SOLVING.get() {
                hook(info);
            }
        }));
    });
    SOLVING.set(true);
    let answer = panic::catch_unwind(AssertUnwindSafe(|| solver.solve(problem)));
    SOLVING.set(false);
    answer.unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
        ExternalAnswer::Error(format!("panicked: {text}"))
    })
}

/// The solver behind good_lp: microlp, or HiGHS if the feature `highs` is on.
#[derive(Clone, Copy, Debug, Default)]
pub struct GoodLp;

impl ExternalSolver for GoodLp {
    fn name(&self) -> &str {
        if cfg!(feature = "highs") { "highs" } else { "microlp" }
    }

    fn solve(&self, problem: &Problem) -> ExternalAnswer {
        let grid = problem.to_floats();
        if !grid.cells().iter().all(|entry| entry.is_finite()) {
            return ExternalAnswer::Error("an entry is too large for floating point".to_owned());
        }
        let (m, n) = grid.shape();
        let mut variables = ProblemVariables::new();
        let x = variables.add_vector(variable().min(0), n);
        let row = |i: usize| {
            let mut sum = Expression::with_capacity(n);
            (0..n).filter(|&j| grid[(i, j)] != 0.0).for_each(|j| sum.add_mul(grid[(i, j)], x[j]));
            sum
        };
        #[cfg(feature = "highs")]
        let model = variables.minimise(row(m)).using(good_lp::highs).set_threads(1);
        #[cfg(not(feature = "highs"))]
        let model = variables.minimise(row(m)).using(good_lp::microlp);
        let model = WithTimeLimit::with_time_limit(model, SECONDS_ALLOWED);
        match model.with_all((0..m).map(|i| row(i).eq(grid[(i, n)]))).solve() {
            Ok(solution) => {
                ExternalAnswer::Optimal((0..n).map(|j| grid[(m, j)] * solution.value(x[j])).sum())
            }
            Err(ResolutionError::Infeasible) => ExternalAnswer::Infeasible,
            Err(ResolutionError::Unbounded) => ExternalAnswer::Unbounded,
            Err(error) => ExternalAnswer::Error(error.to_string()),
        }
    }
}
