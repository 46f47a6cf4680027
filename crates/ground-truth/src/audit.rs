//! An external solver's answer beside the exact one.

use std::fmt;

use scolnik_exact::to_float;
use scolnik_lp::{InForm, Model, Problem, Rational, catch_panic};
use serde::{Deserialize, Serialize};

use crate::good_lp::start;
use crate::integer::Proof;
use crate::simplex::Simplex;
use crate::{Certificate, ExternalAnswer, ExternalSolver, GoodLp, Status};

/// The difference between two optima, relative to the exact one or to 1, that counts as agreement.
const TOLERANCE: f64 = 1e-6;

const UNDECIDED: &str = "undecided";

/// An external solver's answer, beside whether the certificate bears it out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Audit {
    /// The solver's name.
    pub solver: String,
    /// `optimal`, `infeasible`, `unbounded`, `undecided` or `error`.
    pub status: String,
    /// The optimum that it found.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub objective: Option<f64>,
    /// Its error or panic, or why it is undecided.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// Whether it agrees with the exact answer.
    pub agrees: bool,
}

impl Audit {
    /// Asks `solver` about a `model` that may have integer columns. Where they disagree, a `proof`
    /// that holds shows that the solver is wrong.
    pub fn of_proof(solver: &dyn ExternalSolver, model: &Model, proof: &Proof) -> Audit {
        let mut audit = ask(solver, InForm::General(model));
        audit.agrees = audit.matches(proof.status(), proof.objective(model));
        audit
    }

    /// Whether the solver reached a limit, and so neither agrees nor disagrees.
    pub fn is_undecided(&self) -> bool {
        self.status == UNDECIDED
    }

    pub(crate) fn matches(&self, status: Status, optimum: Option<Rational>) -> bool {
        let is_close = |ours: f64| {
            let allowed = TOLERANCE * ours.abs().max(1.0);
            ours.is_finite()
                && self.objective.is_some_and(|theirs| (theirs - ours).abs() <= allowed)
        };
        self.status == status.to_string() && optimum.as_ref().map(to_float).is_none_or(is_close)
    }

    fn unchecked(solver: &dyn ExternalSolver, answer: ExternalAnswer) -> Audit {
        let (status, objective, message) = match answer {
            ExternalAnswer::Optimal(value) if value.is_finite() => ("optimal", Some(value), None),
            ExternalAnswer::Optimal(value) => {
                ("error", None, Some(format!("the optimum is {value}")))
            }
            ExternalAnswer::Infeasible => ("infeasible", None, None),
            ExternalAnswer::Unbounded => ("unbounded", None, None),
            ExternalAnswer::Undecided(why) => (UNDECIDED, None, Some(why)),
            ExternalAnswer::Error(message) => ("error", None, Some(message)),
        };
        Audit {
            solver: solver.name().to_owned(),
            status: status.to_owned(),
            objective,
            message,
            agrees: false,
        }
    }
}

/// The audit by a solver that gave no answer, for the reason `why`.
pub fn no_answer(solver: &dyn ExternalSolver, why: &str) -> Audit {
    Audit::unchecked(solver, ExternalAnswer::Undecided(why.to_owned()))
}

/// The audit of a problem of full rank, without the cost of a certificate.
pub fn audit_quickly(
    solver: &dyn ExternalSolver,
    problem: &Problem,
    simplex: &mut Simplex,
) -> Option<Audit> {
    let status = Some(simplex.solve(problem)).filter(|&status| status != Status::RankDeficient)?;
    let optimum = (status == Status::Optimal).then(|| simplex.optimum());
    let mut audit = ask(solver, InForm::Standard(problem));
    audit.agrees = audit.matches(status, optimum);
    Some(audit)
}

/// The solver's answer, which is not yet said to agree.
pub fn ask(solver: &dyn ExternalSolver, lp: InForm<'_>) -> Audit {
    answer_of(solver, || match lp {
        InForm::Standard(problem) => solver.solve(problem),
        InForm::General(model) => solver.solve_model(model),
    })
}

/// The same of good_lp, which sets out from `start`. The model has no integer columns.
pub fn ask_from(model: &Model, start: &Certificate) -> Audit {
    answer_of(&GoodLp, || start::solve_from(model, start))
}

fn answer_of(solver: &dyn ExternalSolver, solve: impl FnOnce() -> ExternalAnswer) -> Audit {
    let panicked = |text| ExternalAnswer::Error(format!("panicked: {text}"));
    Audit::unchecked(solver, catch_panic(solve).unwrap_or_else(panicked))
}

impl fmt::Display for Audit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = if self.agrees { "agrees" } else { "DISAGREES" };
        match (self.objective, &self.message) {
            (Some(value), _) => {
                write!(f, "{} {verb}: {} at {:?}", self.solver, self.status, value + 0.0)
            }
            (None, Some(why)) if self.is_undecided() => {
                write!(f, "{} gave no answer: {why}", self.solver)
            }
            (None, Some(message)) => write!(f, "{} FAILED: {message}", self.solver),
            (None, None) => write!(f, "{} {verb}: {}", self.solver, self.status),
        }
    }
}
