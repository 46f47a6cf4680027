//! The verdict on the answer of any other algorithm.

use scolnik_exact::{Abs, dot, ratio};
use scolnik_ground_truth::Status;
use scolnik_ground_truth::internal::basic_solution;
use scolnik_lp::{Problem, Rational};
use scolnik_solver::Answer;

use crate::verdict::Verdict;

/// A rounded point may be off by one part in this many. The comparison itself is exact.
const TOLERANCE: u32 = 1_000_000;

/// Grades `answer` to a problem of full rank, whose exact status and optimum are known.
pub fn grade(
    problem: &Problem,
    status: Status,
    optimum: Option<&Rational>,
    answer: &Answer,
) -> Verdict {
    match (answer, optimum) {
        (Answer::Crashed(_), _) => Verdict::Crashed,
        (Answer::TimedOut(_), _) => Verdict::TimedOut,
        (Answer::GaveUp, _) => Verdict::GaveUp,
        (Answer::Infeasible, _) if status == Status::Infeasible => Verdict::Solved,
        (Answer::Unbounded, _) if status == Status::Unbounded => Verdict::Solved,
        (Answer::Infeasible | Answer::Unbounded, _) | (_, None) => Verdict::WrongStatus,
        (_, Some(optimum)) => match point_of(problem, answer) {
            Some((x, tolerance)) if violation(problem, &x, &tolerance).is_none() => {
                let scale =
                    largest((0..problem.cols()).map(|j| problem.c(j)).chain([optimum.clone()]));
                let excess = dot(|j| problem.c(j), &x) - optimum;
                if excess <= tolerance * scale { Verdict::Solved } else { Verdict::Suboptimal }
            }
            _ => Verdict::InfeasiblePoint,
        },
    }
}

/// The point that `answer` stands for, and the relative error that it is allowed.
pub fn point_of(problem: &Problem, answer: &Answer) -> Option<(Vec<Rational>, Rational)> {
    let point = match answer {
        Answer::Point(x) => (x.clone(), Rational::ZERO),
        Answer::Approximate(x) => (x.clone(), ratio(1.into(), TOLERANCE.into())),
        Answer::Basis(basis) => (basic_solution(problem, basis)?.0, Rational::ZERO),
        _ => return None,
    };
    (point.0.len() == problem.cols()).then_some(point)
}

/// A constraint that a point breaks.
pub enum Violation {
    /// This entry is negative.
    Column(usize),
    /// This row has this value.
    Row(usize, Rational),
}

/// The first constraint that `x` breaks by more than `tolerance`, relative to the row's entries.
pub fn violation(problem: &Problem, x: &[Rational], tolerance: &Rational) -> Option<Violation> {
    if let Some(j) = x.iter().position(|entry| -entry > *tolerance) {
        return Some(Violation::Column(j));
    }
    (0..problem.rows()).find_map(|i| {
        let value = dot(|j| problem.a(i, j), x);
        let scale = largest((0..x.len()).map(|j| problem.a(i, j)).chain([problem.b(i)]));
        ((&value - problem.b(i)).abs() > tolerance * scale).then_some(Violation::Row(i, value))
    })
}

/// The largest magnitude among `values` and 1.
fn largest(values: impl Iterator<Item = Rational>) -> Rational {
    values.map(Abs::abs).fold(Rational::ONE, Ord::max)
}
