//! The judge of a pivot rule, which follows it from every feasible basis.

mod textbook;

use scolnik_exact::binomial;
use scolnik_ground_truth::Status;
use scolnik_ground_truth::internal::Simplex;
use scolnik_lp::{Case, ColumnSet, Problem};
use scolnik_solver::internal::{End, Path, Paths, budget_for};
use scolnik_solver::{AlgorithmError, PivotRule};

use super::interface::{CheckStop, Judging, Outcome, Question, Setup};
use super::judgement::Explanation;
use super::truth::{self, Truth};
use crate::verdict::{Kind, Verdict};

pub struct PivotJudge {
    rule: PivotRule,
    paths: Paths,
    simplex: Simplex,
}

impl PivotJudge {
    pub fn new(rule: PivotRule) -> PivotJudge {
        PivotJudge { rule, paths: Paths::default(), simplex: Simplex::default() }
    }

    /// The verdict and the longest path. A path that ends has found its own proof of the status.
    fn follow(&mut self, setup: &Setup, problem: &Problem) -> (Verdict, Option<Path>) {
        let (m, n) = problem.shape();
        let steps = binomial(n as u128, m as u128).saturating_mul(((m + 1) * (n + 1)) as u128);
        if steps > u128::from(budget_for(problem, setup.budget)) {
            return (Verdict::Undecided, None);
        }
        let path = self.paths.longest(self.rule, problem);
        let verdict = match &path {
            None if self.paths.has_basis() => Verdict::Infeasible,
            None => Verdict::RankDeficient,
            Some(Path { cycle: Some(_), .. }) => Verdict::Cycling,
            Some(Path { end: End::Unbounded, .. }) => Verdict::Unbounded,
            Some(_) => Verdict::Solved,
        };
        (verdict, path)
    }

    /// Adds the optimum to `outcome`, if there is one. Returns the true status.
    fn add_truth(&mut self, setup: &Setup, problem: &Problem, outcome: &mut Outcome) -> Status {
        let mut truth = Truth::solve(&mut self.simplex, problem, &Question::VERDICT, setup.budget);
        if truth.status == Status::Optimal {
            truth.start_walk(problem);
            let generic = truth.is_generic(Some(false));
            outcome.evidence.optimum = Some(truth.report(generic));
        }
        truth.status
    }
}

fn outcome_of(verdict: Verdict, longest: Option<Path>) -> Outcome {
    let mut outcome = Outcome::of(Kind::plain(verdict));
    if verdict != Verdict::Undecided {
        outcome.score = Some(longest.as_ref().map_or(0, |path| path.bases.len()).into());
    }
    outcome.evidence.cycle = longest.and_then(|path| path.cycle);
    outcome
}

fn listed(bases: &[ColumnSet]) -> String {
    bases.iter().map(ColumnSet::to_string).collect::<Vec<_>>().join(", ")
}

impl Judging for PivotJudge {
    fn verdicts(&self) -> &'static [Verdict] {
        use Verdict::*;
        &[RankDeficient, Infeasible, Unbounded, Solved, Cycling]
    }

    fn is_black_box(&self) -> bool {
        false
    }

    fn has_scores(&self) -> bool {
        true
    }

    fn outcome(
        &mut self,
        setup: &Setup,
        case: &Case,
        question: &Question,
    ) -> Result<Outcome, AlgorithmError> {
        let problem = setup.problem_of(case)?;
        let (verdict, longest) = self.follow(setup, problem);
        let mut outcome = outcome_of(verdict, longest);
        if question.wants_evidence {
            self.add_truth(setup, problem, &mut outcome);
        }
        Ok(outcome)
    }

    fn second_opinion(
        &self,
        problem: &Problem,
        check_stop: CheckStop,
    ) -> Result<Option<Outcome>, AlgorithmError> {
        let (verdict, score) = textbook::judge(self.rule, problem, check_stop)?;
        Ok(Some(Outcome { score: Some(score.into()), ..Outcome::of(Kind::plain(verdict)) }))
    }

    fn explain(&mut self, setup: &Setup, case: &Case) -> Result<Explanation, AlgorithmError> {
        let problem = setup.problem_of(case)?;
        let (verdict, longest) = self.follow(setup, problem);
        let finding = match &longest {
            Some(Path { cycle: Some(cycle), .. }) => format!(
                "The rule goes through the bases {} and back to the first, for ever.",
                listed(cycle)
            ),
            Some(path) => {
                format!("The rule never cycles. Its longest path is {}.", listed(&path.bases))
            }
            None if verdict == Verdict::Undecided => {
                "There are too many bases to start from each.".to_owned()
            }
            None => "The rule has no basis to start from.".to_owned(),
        };
        let mut outcome = outcome_of(verdict, longest);
        let status = self.add_truth(setup, problem, &mut outcome);
        let judgement = outcome.into_judgement();
        let cause = format!("{finding} {}", truth::describe(status, judgement.optimum.as_ref()));
        Ok(Explanation { judgement, steps: Vec::new(), fatal: None, cause })
    }
}
