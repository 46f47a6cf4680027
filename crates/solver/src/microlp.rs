//! A released solver that needs nothing but cargo.

use std::time::Duration;

use microlp::{ComparisonOp, OptimizationDirection, SolveOutcome};
use scolnik_exact::to_float;
use scolnik_lp::{InForm, Model, Problem, Rational, Sense, catch_panic};

use crate::signature::without_numbers;
use crate::{Algorithm, AlgorithmError, Answer, Reply};

/// The time for one answer. microlp watches it between its pivots.
const TIMEOUT: Duration = Duration::from_secs(2);

/// The floating-point simplex method of the crate `microlp`, as an algorithm under test.
#[derive(Clone, Copy, Debug, Default)]
pub struct Microlp;

impl Algorithm for Microlp {
    fn name(&self) -> &str {
        "microlp"
    }

    fn description(&self) -> &str {
        "a released solver: the floating-point simplex method of the crate microlp"
    }

    fn solve(&self, problem: &Problem) -> Result<Answer, AlgorithmError> {
        self.reply(InForm::Standard(problem)).map(|reply| reply.answer)
    }

    fn reply(&self, instance: InForm<'_>) -> Result<Reply, AlgorithmError> {
        let solved = catch_panic(|| match instance {
            InForm::Standard(problem) => solve(&problem.into()),
            InForm::General(model) => solve(model),
        });
        Ok(solved.unwrap_or_else(|message| {
            Reply::crashed(
                format!("it panicked: {message}"),
                format!("panic: {}", without_numbers(&message)),
            )
        }))
    }
}

fn solve(model: &Model) -> Reply {
    if !model.numbers().all(|number| to_float(number).is_finite()) {
        return gave_up("a number is too large for floating point".to_owned());
    }
    let (problem, columns) = build(model);
    let solution = match problem.solve().map(SolveOutcome::into_solution) {
        Ok(Ok(solution)) if solution.status() == microlp::SolutionStatus::Optimal => solution,
        Ok(_) => return Answer::TimedOut(format!("it gave no answer in {TIMEOUT:?}")).into(),
        Err(microlp::Error::Infeasible) => return Answer::Infeasible.into(),
        Err(microlp::Error::Unbounded) => return Answer::Unbounded.into(),
        Err(error) => return gave_up(error.to_string()),
    };
    let x: Vec<f64> = columns.iter().map(|&column| solution.var_value_raw(column)).collect();
    let mut reply = Reply::from(Answer::from_floats(&x));
    if reply.answer.status() == "optimal" {
        reply.remarks.objective =
            Rational::try_from(solution.objective()).ok().map(|value| value + &model.constant);
    }
    reply
}

fn gave_up(detail: String) -> Reply {
    let mut reply = Reply::from(Answer::GaveUp);
    reply.remarks.detail = Some(detail);
    reply
}

/// microlp has no ranges, so a range becomes two rows.
fn build(model: &Model) -> (microlp::Problem, Vec<microlp::Variable>) {
    let mut problem = microlp::Problem::new(match model.sense {
        Sense::Min => OptimizationDirection::Minimize,
        Sense::Max => OptimizationDirection::Maximize,
    });
    problem.set_time_limit(TIMEOUT);
    let mut columns = Vec::new();
    for column in &model.columns {
        let lower = column.bounds.lower.as_ref().map_or(f64::NEG_INFINITY, to_float);
        let upper = column.bounds.upper.as_ref().map_or(f64::INFINITY, to_float);
        columns.push(problem.add_var(to_float(&column.cost), (lower, upper)));
    }
    for row in &model.rows {
        let mut add = |relation, limit: Option<&Rational>| {
            if let Some(limit) = limit {
                let terms = row.terms().iter().map(|(j, entry)| (columns[*j], to_float(entry)));
                problem.add_constraint(terms, relation, to_float(limit));
            }
        };
        if let Some(value) = row.limits.fixed_value() {
            add(ComparisonOp::Eq, Some(value));
        } else {
            add(ComparisonOp::Ge, row.limits.lower.as_ref());
            add(ComparisonOp::Le, row.limits.upper.as_ref());
        }
    }
    (problem, columns)
}
