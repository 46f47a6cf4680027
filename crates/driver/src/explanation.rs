//! Why the algorithm failed, in a sentence or two that name the columns and the numbers.

use scolnik_exact::{dot, is_negative, to_float};
use scolnik_ground_truth::Status;
use scolnik_ground_truth::internal::basic_solution;
use scolnik_lp::{ColumnSet, Problem, Rational};
use scolnik_solver::internal::{Detail, OutOfBudget};
use scolnik_solver::{AlgorithmError, Answer, Candidate, Fate, Scolnik, Step};

use crate::grade::{Violation, point_of, violation};
use crate::{Judge, Judgement, Verdict};

/// A judgement with the algorithm's steps and the cause in words.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The judgement.
    pub judgement: Judgement,
    /// The steps of Scolnik's algorithm or of a repair, in the order taken.
    pub steps: Vec<Step>,
    /// The position in `steps` of the one that lost the optimum.
    pub fatal: Option<usize>,
    /// What happened, and why.
    pub cause: String,
}

impl Judge<'_> {
    /// Judges `problem`, and explains the verdict.
    pub fn explain(&mut self, problem: &Problem) -> Result<Explanation, AlgorithmError> {
        let judgement = self.judgement(problem)?;
        let mut explanation =
            Explanation { judgement, steps: Vec::new(), fatal: None, cause: String::new() };
        explanation.cause = match (self.algorithm.as_scolnik(), &explanation.judgement.optimum) {
            (Some(variant), Some(_)) => {
                // An undecided run ends early here too, and its steps so far are kept.
                let _ = self.solver.run(
                    variant,
                    problem,
                    self.allowed,
                    Detail::Trace(&mut explanation.steps),
                );
                self.solver.allow(self.allowed);
                let verdict = explanation.judgement.verdict;
                if verdict.is_counterexample() && variant != Scolnik::Backtracking {
                    explanation.fatal = self.first_step_astray(&explanation.steps);
                }
                let cause = self.cause(problem, &mut explanation);
                let cause = cause.unwrap_or_else(|OutOfBudget| {
                    format!("The verdict is {verdict}: {}.", verdict.meaning())
                });
                [cause, ending(&explanation)].join(" ").trim().to_owned()
            }
            _ => explain_answer(problem, self.status, &explanation.judgement),
        };
        Ok(explanation)
    }

    /// The first step whose frontier holds no part of an optimal basis.
    fn first_step_astray(&self, steps: &[Step]) -> Option<usize> {
        let optima = self.truth.optima();
        let is_on_course = |chain: &Vec<usize>| {
            let set = set_of(chain);
            optima.bases.iter().any(|basis| set.is_subset(basis))
        };
        steps
            .iter()
            .position(|step| !step.kept.iter().any(is_on_course))
            .filter(|_| optima.complete)
    }

    fn cause(
        &mut self,
        problem: &Problem,
        explanation: &mut Explanation,
    ) -> Result<String, OutOfBudget> {
        let optima = self.truth.optima();
        Ok(match explanation.judgement.verdict {
            Verdict::NoFacet => {
                let which = match &optima.bases[..] {
                    [basis] => format!("the optimal basis {basis}"),
                    bases => format!("any of the {} optimal bases", bases.len()),
                };
                format!(
                    "No {} of {which} {} a facet of the cone of the columns, so the problem is \
                     outside the special case that Scolnik claimed.",
                    if problem.rows() == 2 {
                        "column".to_owned()
                    } else {
                        format!("{} columns", problem.rows() - 1)
                    },
                    if problem.rows() == 2 { "spans" } else { "span" },
                )
            }
            Verdict::Degeneracy => self.blame_degeneracy(problem).ok_or(OutOfBudget)?,
            Verdict::CriterionC => self.blame_rule_c(explanation)?,
            Verdict::Theorem4 => self.blame_rule_b()?,
            Verdict::Ordering => self.blame_rule_a()?,
            Verdict::Unclassified => {
                "The algorithm fails, but the cause was not found within the budget.".to_owned()
            }
            Verdict::Undecided => format!(
                "The look-ahead outgrew the budget after {} steps, with {} tied sets in the \
                 frontier.",
                explanation.steps.len(),
                explanation.steps.last().map_or(1, |step| step.kept.len()),
            ),
            _ => String::new(),
        })
    }

    fn blame_degeneracy(&mut self, problem: &Problem) -> Option<String> {
        let basis = self.solver.bases().first()?;
        let (x, reduced_costs) = basic_solution(problem, basis)?;
        let (zero, j) =
            (basis.iter().find(|&j| x[j].is_zero())?, reduced_costs.iter().position(is_negative)?);
        Some(format!(
            "The basis {basis} is degenerate, with x{} = 0, and fails (2b): column {} has the \
             reduced cost {}.",
            zero + 1,
            j + 1,
            reduced_costs[j],
        ))
    }

    /// Finds the last frontier set that (a) and (b) would have let grow into an optimal basis.
    fn blame_rule_c(&mut self, explanation: &mut Explanation) -> Result<String, OutOfBudget> {
        let (steps, root) = (&explanation.steps, [Vec::new()]);
        for at in (0..steps.len()).rev() {
            for start in at.checked_sub(1).map_or(&root[..], |before| &steps[before].kept) {
                let Some(chain) = self.solver.complete(start, &self.truth.optima().bases, true)?
                else {
                    continue;
                };
                let (chain, taken) = (chain.to_vec(), steps[at].kept.first().ok_or(OutOfBudget)?);
                let z_right = self.describe(&chain[..=at])?.z.unwrap_or_default();
                let z_taken = self.describe(taken)?.z.unwrap_or_default();
                explanation.fatal = Some(at);
                return Ok(format!(
                    "At step {}, rule (c) takes {} with z = {z_taken} over {} with z = {z_right}, \
                     although the chain {} passes (a) and (b) and ends in an optimal basis.",
                    at + 1,
                    set_of(taken),
                    set_of(&chain[..=at]),
                    ordered(&chain),
                ));
            }
        }
        Err(OutOfBudget)
    }

    fn blame_rule_b(&mut self) -> Result<String, OutOfBudget> {
        for (facet, last) in self.truth.optima().facets.clone() {
            let Some(chain) = self.solver.complete(&[], &[facet], false)? else { continue };
            let chain = [chain, &[last]].concat();
            for length in 1..chain.len() {
                if let Fate::Blocked(slopes) = self.describe(&chain[..length])?.fate {
                    return Ok(format!(
                        "The facet chain {} passes (a), but rule (b) rejects S = {} because \
                         a{}·r(S) = {} is negative, against Theorem 4; no chain passes both rules.",
                        ordered(&chain),
                        set_of(&chain[..length]),
                        slopes[0].0 + 1,
                        slopes[0].1,
                    ));
                }
            }
        }
        Err(OutOfBudget)
    }

    fn blame_rule_a(&mut self) -> Result<String, OutOfBudget> {
        let facets = &self.truth.optima().facets;
        let (others, (facet, last)) =
            (facets.len() > 1, facets.first().cloned().ok_or(OutOfBudget)?);
        let Fate::Negative(j, value) = self.describe(&facet.iter().collect::<Vec<_>>())?.fate
        else {
            return Err(OutOfBudget);
        };
        Ok(format!(
            "The optimal basis {} meets a facet in S = {facet}, but rule (a) rejects S because \
             x(S) has x{} = {value}{}, so the ordering that the algorithm assumes does not exist.",
            facet.with(last),
            j + 1,
            if others { ", and every other such facet too" } else { "" },
        ))
    }

    fn describe(&mut self, chain: &[usize]) -> Result<Candidate, OutOfBudget> {
        let (last, rest) = chain.split_last().ok_or(OutOfBudget)?;
        self.solver.describe(rest, *last)
    }
}

fn set_of(chain: &[usize]) -> ColumnSet {
    chain.iter().copied().collect()
}

fn ordered(chain: &[usize]) -> String {
    format!("({})", chain.iter().map(|j| (j + 1).to_string()).collect::<Vec<_>>().join(", "))
}

/// Where the run ended, beside the optimum.
fn ending(Explanation { judgement, steps, .. }: &Explanation) -> String {
    let (Some(run), Some(optimum)) = (&judgement.run, &judgement.optimum) else {
        return String::new();
    };
    let (value, best) = (&optimum.value, &optimum.bases[0]);
    match (&run.found, judgement.verdict) {
        (Some(_), Verdict::Solved) => {
            let basis = run.bases.iter().find(|basis| optimum.bases.contains(basis));
            let basis = basis.map_or("an optimal basis".to_owned(), |basis| {
                format!("the optimal basis {basis}")
            });
            format!("The algorithm ends in {basis}, with z = {value}.")
        }
        (Some(found), _) if found == value => {
            format!(
                "The algorithm reaches the optimum {value} in {}, but not an optimal basis such \
                 as {best}.",
                run.bases[0]
            )
        }
        (Some(found), _) => format!(
            "The algorithm ends in {} with z = {found}; the optimum is {value}, at {best}.",
            run.bases[0]
        ),
        (None, _) => {
            let step = steps.iter().map(|step| step.number).max().unwrap_or(1);
            format!("The algorithm is stuck at step {step}; the optimum is {value}, at {best}.")
        }
    }
}

/// The cause for an algorithm that is known only by its answer, or that never ran.
fn explain_answer(problem: &Problem, status: Status, judgement: &Judgement) -> String {
    let truth = match &judgement.optimum {
        Some(optimum) => format!("The optimum is {}, at {}.", optimum.value, optimum.bases[0]),
        None if status == Status::RankDeficient => {
            "The rows of A are dependent, so no basis exists.".to_owned()
        }
        None => format!("The problem is {status}."),
    };
    let Some(answer) = &judgement.answer else {
        return format!("{truth} The algorithm is not run.");
    };
    let show = |value: &Rational| match answer {
        Answer::Approximate(_) => format!("{:?}", to_float(value)),
        _ => value.to_string(),
    };
    let flaw = match (judgement.verdict, point_of(problem, answer)) {
        (Verdict::InfeasiblePoint, None) => {
            ", which is neither a point nor a basis of this problem".to_owned()
        }
        (Verdict::InfeasiblePoint, Some((x, tolerance))) => {
            match violation(problem, &x, &tolerance) {
                Some(Violation::Column(j)) => {
                    format!(", where x{} = {} is negative", j + 1, show(&x[j]))
                }
                Some(Violation::Row(i, value)) => {
                    format!(", where row {} is {} and not {}", i + 1, show(&value), problem.b(i))
                }
                None => String::new(),
            }
        }
        (Verdict::Suboptimal, Some((x, _))) => {
            format!(", which costs {}", show(&dot(|j| problem.c(j), &x)))
        }
        (Verdict::Flaky, _) => ", but does otherwise when asked again".to_owned(),
        _ => String::new(),
    };
    format!("The algorithm {answer}{flaw}. {truth}")
}
