//! The solvers behind good_lp.

pub mod start;

use good_lp::solvers::{SolutionStatus, WithTimeLimit};
use good_lp::{
    Expression, ProblemVariables, ResolutionError, Solution, SolverModel, Variable, variable,
};
use scolnik_exact::to_float;
use scolnik_lp::{Limits, Model, Problem, Sense};

use crate::{ExternalAnswer, ExternalSolver};

/// A guard against a solver that cycles. Running out is an error of the solver, never a verdict.
const LEAST_SECONDS: f64 = 2.0;
const MOST_SECONDS: f64 = 20.0;

/// The most nodes of microlp on an integer model. It branches without end on many with free
/// columns, and a count, unlike a time, gives the same audit on each machine.
#[cfg(not(feature = "highs"))]
const MOST_NODES: u64 = 1000;

/// The solver behind good_lp: microlp, or HiGHS if the feature `highs` is on.
#[derive(Clone, Copy, Debug, Default)]
pub struct GoodLp;

impl ExternalSolver for GoodLp {
    fn name(&self) -> &str {
        if cfg!(feature = "highs") { "highs" } else { "microlp" }
    }

    fn solve(&self, problem: &Problem) -> ExternalAnswer {
        let grid = problem.to_floats();
        let (m, n) = grid.shape();
        let row = |i: usize| {
            let terms =
                grid.row(i)[..n].iter().copied().enumerate().filter(|(_, entry)| *entry != 0.0);
            (terms.collect(), (Some(grid[(i, n)]), Some(grid[(i, n)])))
        };
        let minimisation = Minimisation {
            sign: 1.0,
            // Adding this changes no number, not even the sign of a zero.
            constant: -0.0,
            costs: grid.row(m)[..n].to_vec(),
            bounds: vec![(Some(0.0), None); n],
            integers: Vec::new(),
            rows: (0..m).map(row).collect(),
        };
        minimisation.solve()
    }

    fn solve_model(&self, model: &Model) -> ExternalAnswer {
        Minimisation::of(model).solve()
    }
}

type Interval = (Option<f64>, Option<f64>);

/// A minimisation in floating point.
#[derive(Clone)]
struct Minimisation {
    /// The objective is this times the cost.
    sign: f64,
    constant: f64,
    costs: Vec<f64>,
    bounds: Vec<Interval>,
    /// The integer columns, in increasing order.
    integers: Vec<usize>,
    rows: Vec<(Vec<(usize, f64)>, Interval)>,
}

impl Minimisation {
    fn of(model: &Model) -> Minimisation {
        let sign = if model.sense == Sense::Max { -1.0 } else { 1.0 };
        let interval = |limits: &Limits| {
            (limits.lower.as_ref().map(to_float), limits.upper.as_ref().map(to_float))
        };
        let row = |row: &scolnik_lp::Row| {
            let terms = row.terms().iter().map(|(j, entry)| (*j, to_float(entry)));
            (terms.collect(), interval(&row.limits))
        };
        Minimisation {
            sign,
            constant: sign * to_float(&model.constant),
            costs: model.columns.iter().map(|column| sign * to_float(&column.cost)).collect(),
            bounds: model.columns.iter().map(|column| interval(&column.bounds)).collect(),
            integers: (0..model.columns.len()).filter(|&j| model.columns[j].integer).collect(),
            rows: model.rows.iter().map(row).collect(),
        }
    }

    /// Each continuous column that `is_split` as the difference of two that are not negative. Its
    /// bounds must allow zero.
    fn split(mut self, is_split: impl Fn(Interval) -> bool) -> Minimisation {
        let mut negative_parts = vec![None; self.costs.len()];
        for (j, part) in negative_parts.iter_mut().enumerate() {
            if is_split(self.bounds[j]) && self.integers.binary_search(&j).is_err() {
                *part = Some(self.costs.len());
                self.costs.push(-self.costs[j]);
                let lower = self.bounds[j].0.replace(0.0);
                self.bounds.push((Some(0.0), lower.map(|lower| -lower)));
            }
        }
        for (terms, _) in &mut self.rows {
            let negated = |&(j, entry): &(usize, f64)| Some((negative_parts[j]?, -entry));
            let more: Vec<_> = terms.iter().filter_map(negated).collect();
            terms.extend(more);
        }
        self
    }

    /// The answer in the terms of the objective.
    fn solve(self) -> ExternalAnswer {
        let Minimisation { sign, constant, .. } = self;
        match self.least_cost() {
            ExternalAnswer::Optimal(cost) => ExternalAnswer::Optimal(sign * cost + sign * constant),
            other => other,
        }
    }

    fn least_cost(self) -> ExternalAnswer {
        let intervals = self.bounds.iter().chain(self.rows.iter().map(|(_, limits)| limits));
        let limits = intervals.flat_map(|(lower, upper)| lower.iter().chain(upper));
        let entries = self.rows.iter().flat_map(|(terms, _)| terms.iter().map(|(_, entry)| entry));
        if !limits.chain(entries).chain(&self.costs).all(|number| number.is_finite()) {
            return ExternalAnswer::Error("an entry is too large for floating point".to_owned());
        }
        if self.integers.iter().all(|&j| matches!(self.bounds[j], (Some(_), Some(_)))) {
            return self.minimise();
        }
        // good_lp gives microlp the bound 2^31 in place of none, so only the relaxation shows a
        // ray.
        match (Minimisation { integers: Vec::new(), ..self.clone() }).minimise() {
            ExternalAnswer::Optimal(_) => self.minimise(),
            ExternalAnswer::Unbounded => match self.without_costs().minimise() {
                ExternalAnswer::Optimal(_) => ExternalAnswer::Unbounded,
                other => other,
            },
            other => other,
        }
    }

    fn without_costs(&self) -> Minimisation {
        Minimisation { costs: vec![0.0; self.costs.len()], ..self.clone() }
    }

    fn minimise(self) -> ExternalAnswer {
        // microlp cycles or errs on about one in a hundred small models with free columns.
        let split = self.split(|bounds| bounds == (None, None));
        let answer = split.ask();
        if cfg!(feature = "highs") {
            return disambiguate(answer, || split.without_costs().ask());
        }
        answer
    }

    fn ask(&self) -> ExternalAnswer {
        let Minimisation { costs, integers, .. } = self;
        let mut variables = ProblemVariables::new();
        let add = |(j, &(lower, upper)): (usize, &Interval)| {
            let kind =
                if integers.binary_search(&j).is_ok() { variable().integer() } else { variable() };
            let bounded = kind.min(lower.unwrap_or(f64::NEG_INFINITY));
            variables.add(bounded.max(upper.unwrap_or(f64::INFINITY)))
        };
        let x: Vec<Variable> = self.bounds.iter().enumerate().map(add).collect();
        let sum = |terms: &mut dyn Iterator<Item = (usize, f64)>| {
            let mut sum = Expression::with_capacity(terms.size_hint().1.unwrap_or(0));
            terms
                .filter(|(_, entry)| *entry != 0.0)
                .for_each(|(j, entry)| sum.add_mul(entry, x[j]));
            sum
        };
        let unsolved = variables.minimise(sum(&mut costs.iter().copied().enumerate()));
        #[cfg(feature = "highs")]
        let model = unsolved.using(good_lp::highs).set_threads(1).set_option("mip_rel_gap", 0.0);
        #[cfg(not(feature = "highs"))]
        let model = unsolved.using(good_lp::microlp);
        let seconds = (self.rows.len() as f64 / 50.0).clamp(LEAST_SECONDS, MOST_SECONDS);
        let mut model = WithTimeLimit::with_time_limit(model, seconds);
        for (terms, (lower, upper)) in &self.rows {
            let row = || sum(&mut terms.iter().copied());
            model = match lower {
                Some(value) if lower == upper => model.with(row().eq(*value)),
                _ => model
                    .with_all(lower.map(|lower| row().geq(lower)))
                    .with_all(upper.map(|upper| row().leq(upper))),
            };
        }
        #[cfg(not(feature = "highs"))]
        if !integers.is_empty() {
            return branch(&model, integers.iter().map(|&j| self.bounds[j]), seconds);
        }
        let cost = |solution: &dyn Fn(Variable) -> f64| {
            costs.iter().zip(&x).map(|(cost, &x)| cost * solution(x)).sum()
        };
        interpret(model.solve().map(|solution| (solution.status(), cost(&|x| solution.value(x)))))
    }
}

/// microlp's answer to a `model` whose integer columns have these `bounds`.
#[cfg(not(feature = "highs"))]
fn branch(
    model: &good_lp::solvers::microlp::MicroLpProblem,
    bounds: impl Iterator<Item = Interval>,
    seconds: f64,
) -> ExternalAnswer {
    // good_lp holds such a column at zero, and says so only if it does the solving itself.
    for (lower, upper) in bounds {
        if lower.iter().chain(&upper).any(|bound| bound.abs() > f64::from(i32::MAX)) {
            return ExternalAnswer::Undecided("it takes no integer bound past 2^31".to_owned());
        }
        if lower.zip(upper).is_some_and(|(lower, upper)| lower.ceil() > upper.floor()) {
            return ExternalAnswer::Infeasible;
        }
    }
    let mut options = microlp::SolveOptions::default();
    options.node_limit = Some(MOST_NODES);
    options.time_limit = Some(std::time::Duration::from_secs_f64(seconds));
    let outcome = match model.as_inner().solve_with(options) {
        Ok(outcome) => outcome,
        Err(error) => return interpret(Err(error.into())),
    };
    match outcome.solution().filter(|_| outcome.is_optimal()) {
        Some(solution) => ExternalAnswer::Optimal(solution.objective()),
        None => ExternalAnswer::Undecided(format!(
            "it had not ended after {MOST_NODES} nodes or {seconds} s"
        )),
    }
}

/// good_lp also gives `Ok` for the best point that was reached by a limit.
fn interpret(result: Result<(SolutionStatus, f64), ResolutionError>) -> ExternalAnswer {
    match result {
        Ok((SolutionStatus::Optimal, cost)) => ExternalAnswer::Optimal(cost),
        Ok(_) => ExternalAnswer::Error("it stopped at a limit, short of an optimum".to_owned()),
        Err(ResolutionError::Infeasible) => ExternalAnswer::Infeasible,
        Err(ResolutionError::Unbounded) => ExternalAnswer::Unbounded,
        Err(error) => ExternalAnswer::Error(error.to_string()),
    }
}

/// good_lp reports HiGHS's "unbounded or infeasible" as infeasible. Without costs nothing is
/// unbounded, so that answer tells which it is.
fn disambiguate(
    answer: ExternalAnswer,
    without_costs: impl Fn() -> ExternalAnswer,
) -> ExternalAnswer {
    if answer != ExternalAnswer::Infeasible {
        return answer;
    }
    match without_costs() {
        ExternalAnswer::Optimal(_) => ExternalAnswer::Unbounded,
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_reached_at_a_time_limit_is_no_optimum() {
        assert_eq!(interpret(Ok((SolutionStatus::Optimal, 2.0))), ExternalAnswer::Optimal(2.0));
        assert!(matches!(
            interpret(Ok((SolutionStatus::TimeLimit, 2.0))),
            ExternalAnswer::Error(_)
        ));
    }

    #[test]
    fn infeasible_stands_for_unbounded_if_there_is_a_feasible_point() {
        use ExternalAnswer::{Infeasible, Optimal, Unbounded};
        assert_eq!(disambiguate(Infeasible, || Optimal(0.0)), Unbounded);
        assert_eq!(disambiguate(Infeasible, || Infeasible), Infeasible);
        assert_eq!(disambiguate(Optimal(1.0), || Infeasible), Optimal(1.0));
    }
}
