//! The judge of Scolnik's algorithm and its repairs, which sees their steps and names the cause.

mod classify;
mod explain;
mod kernels;

use scolnik_ground_truth::Status;
use scolnik_ground_truth::internal::Simplex;
use scolnik_lp::{Case, Norm, Problem};
use scolnik_solver::internal::{Detail, Solver};
use scolnik_solver::{AlgorithmError, Scolnik};

use super::batch::BatchPath;
use super::interface::{Judging, Outcome, Question, Setup};
use super::judgement::Explanation;
use super::truth::{self, Truth};
use crate::verdict::{Kind, Verdict};
use classify::{Trial, verdicts_of};

pub struct ScolnikJudge {
    variant: Scolnik,
    simplex: Simplex,
    solver: Solver,
}

impl ScolnikJudge {
    pub fn new(variant: Scolnik) -> ScolnikJudge {
        ScolnikJudge { variant, simplex: Simplex::default(), solver: Solver::default() }
    }

    fn trial<'a>(
        &'a mut self,
        setup: &Setup,
        problem: &'a Problem,
        question: &Question,
    ) -> Trial<'a> {
        let mut truth = Truth::solve(&mut self.simplex, problem, question, setup.budget);
        truth.start_walk(problem);
        Trial { variant: self.variant, problem, truth, solver: &mut self.solver }
    }
}

impl Judging for ScolnikJudge {
    fn verdicts(&self) -> &'static [Verdict] {
        verdicts_of(self.variant)
    }

    fn is_black_box(&self) -> bool {
        false
    }

    fn set_norm(&mut self, norm: Option<Norm>) {
        self.solver.norm = norm.map(|norm| norm.integers());
    }

    fn outcome(
        &mut self,
        setup: &Setup,
        case: &Case,
        question: &Question,
    ) -> Result<Outcome, AlgorithmError> {
        let problem = setup.problem_of(case)?;
        Ok(outcome(&mut self.trial(setup, problem, question), question))
    }

    fn explain(&mut self, setup: &Setup, case: &Case) -> Result<Explanation, AlgorithmError> {
        let problem = setup.problem_of(case)?;
        let mut trial = self.trial(setup, problem, &Question::EVIDENCE);
        let judgement = outcome(&mut trial, &Question::EVIDENCE).into_judgement();
        if trial.truth.status == Status::Optimal {
            return Ok(trial.explain(judgement));
        }
        let cause =
            format!("{} The algorithm is not run.", truth::describe(trial.truth.status, None));
        Ok(Explanation { judgement, steps: Vec::new(), fatal: None, cause })
    }

    fn batch_path(&self) -> Option<Box<dyn BatchPath>> {
        Some(Box::new(kernels::ScolnikKernels::new(self.variant)))
    }
}

fn outcome(trial: &mut Trial, question: &Question) -> Outcome {
    let not_run = match trial.truth.status {
        Status::RankDeficient => Some(Verdict::RankDeficient),
        Status::Infeasible => Some(Verdict::Infeasible),
        Status::Unbounded => Some(Verdict::Unbounded),
        Status::Optimal => question
            .expected
            .filter(|&expected| trial.rules_out(expected))
            .map(|_| Verdict::Undecided),
    };
    if let Some(verdict) = not_run {
        return Outcome::of(Kind::plain(verdict));
    }
    let detail = if question.wants_evidence { Detail::Frontier } else { Detail::Verdict };
    let verdict = trial.classify(detail);
    let has_ended = verdict != Verdict::Undecided;
    let ending = verdict.is_counterexample().then(|| trial.ending());
    let tie = has_ended.then(|| trial.solver.tie());
    let generic =
        if (question.wants_generic)(verdict, ending) { trial.truth.is_generic(tie) } else { None };

    let mut outcome = Outcome::of(Kind { verdict, generic: generic == Some(true), ending });
    if question.wants_evidence {
        outcome.evidence.optimum = Some(trial.truth.report(generic));
        outcome.evidence.run = has_ended.then(|| trial.run());
    }
    outcome
}
