//! Judging one problem at a time, on the plain exact path.

use scolnik_exact::json;
use scolnik_ground_truth::Status;
use scolnik_ground_truth::internal::Simplex;
use scolnik_lp::{ColumnSet, Problem, Rational};
use scolnik_solver::internal::{DEFAULT_BUDGET, Detail, Solver, budget_for};
use scolnik_solver::{Algorithm, AlgorithmError, Answer};
use serde::{Deserialize, Serialize};

use crate::classify::classify;
use crate::grade::grade;
use crate::{Ending, Kind, Verdict};

/// A verdict, with everything that was found on the way to it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Judgement {
    /// The verdict.
    pub verdict: Verdict,
    /// The ground truth, if there is an optimum.
    #[serde(flatten)]
    pub optimum: Option<Optimum>,
    /// The run of Scolnik's algorithm or of a repair, if there is an optimum and the run ended.
    #[serde(flatten)]
    pub run: Option<Run>,
    /// How that run ended, if it failed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ending: Option<Ending>,
    /// The answer of any other algorithm. For a flaky one, the first answer.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub answer: Option<Answer>,
}

/// The ground truth of a problem with an optimum.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Optimum {
    /// The least cost.
    #[serde(rename = "optimum", with = "json")]
    pub value: Rational,
    /// The optimal bases, in increasing order.
    #[serde(rename = "optimal_bases")]
    pub bases: Vec<ColumnSet>,
    /// Whether there were too many to find within the budget. Then at most 100 are listed.
    #[serde(
        rename = "optimal_bases_truncated",
        default,
        skip_serializing_if = "std::ops::Not::not"
    )]
    pub truncated: bool,
    /// Whether the problem is generic, unless that could not be decided within the budget.
    pub generic: Option<bool>,
}

/// The result of Scolnik's algorithm.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Run {
    /// The cost at which it ended, unless it was stuck.
    #[serde(with = "json")]
    pub found: Option<Rational>,
    /// The last frontier, in increasing order.
    #[serde(rename = "found_bases")]
    pub bases: Vec<ColumnSet>,
    /// Whether any frontier held more than one set.
    pub tie: bool,
}

impl Judgement {
    /// The verdict, whether the problem is known to be generic, and the ending.
    pub fn kind(&self) -> Kind {
        let generic = self.optimum.as_ref().is_some_and(|optimum| optimum.generic == Some(true));
        Kind { verdict: self.verdict, generic, ending: self.ending }
    }
}

/// Judges an algorithm on one problem after another, reusing its memory.
pub struct Judge<'a> {
    pub(crate) algorithm: &'a dyn Algorithm,
    budget: u64,
    pub(crate) truth: Simplex,
    pub(crate) solver: Solver,
    /// What is known of the latest problem.
    pub(crate) status: Status,
    verdict: Verdict,
    pub(crate) allowed: u64,
    pub(crate) answer: Option<Answer>,
}

impl<'a> Judge<'a> {
    /// The default for [`Judge::with_budget`].
    pub const BUDGET: u64 = DEFAULT_BUDGET;

    /// A judge of `algorithm`.
    pub fn new(algorithm: &'a dyn Algorithm) -> Self {
        Judge {
            algorithm,
            budget: Self::BUDGET,
            truth: Simplex::default(),
            solver: Solver::default(),
            status: Status::RankDeficient,
            verdict: Verdict::RankDeficient,
            allowed: 0,
            answer: None,
        }
    }

    /// Allows this many steps each to the look-ahead and the search for a cause, and a quarter as
    /// many to listing the optimal bases, on problems larger than 8 × 16. A step is one word of one
    /// entry of a tableau.
    pub fn with_budget(self, budget: u64) -> Self {
        Judge { budget, ..self }
    }

    /// The verdict on `problem`.
    pub fn verdict(&mut self, problem: &Problem) -> Result<Verdict, AlgorithmError> {
        self.solve(problem);
        self.try_algorithm(problem, Detail::Verdict, true)
    }

    /// The verdict on `problem`, with the ground truth and the algorithm's result.
    pub fn judgement(&mut self, problem: &Problem) -> Result<Judgement, AlgorithmError> {
        self.solve(problem);
        let verdict = self.try_algorithm(problem, Detail::Frontier, true)?;
        let optimum = (self.status == Status::Optimal).then(|| {
            let (generic, value) = (self.is_generic(), self.truth.optimum());
            let optima = self.truth.optima();
            let listed = if optima.complete { usize::MAX } else { 100 };
            let bases = optima.bases.iter().take(listed).cloned().collect();
            Optimum { value, bases, truncated: !optima.complete, generic }
        });
        let run = self.has_run().then(|| Run {
            found: self.solver.found(),
            bases: self.solver.bases().to_vec(),
            tie: self.solver.tie(),
        });
        Ok(Judgement { verdict, optimum, run, ending: self.ending(), answer: self.answer.clone() })
    }

    /// Whether `problem` gets `wanted`. It stops as soon as the ground truth rules that out, and a
    /// timeout, which is slow, is not repeated.
    pub(crate) fn gets(
        &mut self,
        wanted: Verdict,
        problem: &Problem,
    ) -> Result<bool, AlgorithmError> {
        self.solve(problem);
        let needs_facet = Verdict::CLASSES[..3].contains(&wanted);
        if needs_facet && self.status == Status::Optimal && self.truth.optima().facets.is_empty() {
            self.answer = None;
            return Ok(false);
        }
        Ok(self.try_algorithm(problem, Detail::Verdict, wanted != Verdict::TimedOut)? == wanted)
    }

    fn solve(&mut self, problem: &Problem) {
        self.allowed = budget_for(problem, self.budget);
        self.status = self.truth.solve(problem);
        if self.status == Status::Optimal {
            // Real models have more optimal bases than any budget lists, so waiting seldom pays.
            self.truth.find_optima(self.allowed / 4);
        }
    }

    fn try_algorithm(
        &mut self,
        problem: &Problem,
        detail: Detail,
        repeat: bool,
    ) -> Result<Verdict, AlgorithmError> {
        self.answer = None;
        self.verdict = match (self.status, self.algorithm.as_scolnik()) {
            (Status::RankDeficient, _) => Verdict::RankDeficient,
            (Status::Infeasible, Some(_)) => Verdict::Infeasible,
            (Status::Unbounded, Some(_)) => Verdict::Unbounded,
            (Status::Optimal, Some(variant)) => {
                classify(variant, problem, &mut self.truth, &mut self.solver, self.allowed, detail)
            }
            (status, None) => {
                let optimum = (status == Status::Optimal).then(|| self.truth.optimum());
                let graded = |answer: &Answer| grade(problem, status, optimum.as_ref(), answer);
                let verdict = graded(self.answer.insert(self.algorithm.solve(problem)?));
                match verdict != Verdict::Solved
                    && repeat
                    && graded(&self.algorithm.solve(problem)?) != verdict
                {
                    true => Verdict::Flaky,
                    false => verdict,
                }
            }
        };
        Ok(self.verdict)
    }

    /// Whether Scolnik's algorithm ran to its end on the latest problem.
    fn has_run(&self) -> bool {
        self.status == Status::Optimal
            && self.algorithm.as_scolnik().is_some()
            && self.verdict != Verdict::Undecided
    }

    /// How the latest run ended, if it failed.
    pub(crate) fn ending(&self) -> Option<Ending> {
        (self.has_run() && self.verdict != Verdict::Solved).then(|| {
            if self.solver.bases().is_empty() { Ending::Stuck } else { Ending::Suboptimal }
        })
    }

    /// Whether the latest problem is generic, unless that is past the budget.
    pub(crate) fn is_generic(&mut self) -> Option<bool> {
        if self.status != Status::Optimal
            || self.truth.optima().bases.len() > 1
            || self.has_run() && self.solver.tie()
        {
            return Some(false);
        }
        let known = self.truth.optima().complete && self.verdict != Verdict::Undecided;
        self.truth.in_general_position(self.allowed).filter(|&in_position| known || !in_position)
    }
}
