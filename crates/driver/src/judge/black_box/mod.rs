//! The judge of an algorithm that is known only by its answers.

mod grade;

use scolnik_exact::{dot, to_float};
use scolnik_ground_truth::Status;
use scolnik_ground_truth::internal::Simplex;
use scolnik_lp::{Problem, Rational};
use scolnik_solver::{AlgorithmError, Answer};

use super::interface::{Judging, Outcome, Question, Setup};
use super::judgement::{Explanation, Judgement};
use super::truth::{self, Truth};
use crate::verdict::{Kind, Verdict};
use grade::{Violation, grade, point_of, violation};

#[derive(Default)]
pub struct ProblemJudge {
    simplex: Simplex,
}

impl Judging<Problem> for ProblemJudge {
    fn verdicts(&self) -> &'static [Verdict] {
        use Verdict::*;
        &[
            RankDeficient,
            Solved,
            WrongStatus,
            InfeasiblePoint,
            Suboptimal,
            GaveUp,
            Crashed,
            TimedOut,
            Flaky,
        ]
    }

    fn is_black_box(&self) -> bool {
        true
    }

    fn outcome(
        &mut self,
        setup: &Setup,
        problem: &Problem,
        question: &Question,
    ) -> Result<Outcome, AlgorithmError> {
        let mut truth = Truth::find(&mut self.simplex, problem, setup.budget);
        if truth.status == Status::RankDeficient {
            return Ok(Outcome::of(Kind::plain(Verdict::RankDeficient)));
        }
        let optimum = (truth.status == Status::Optimal).then(|| truth.value());
        let graded = |answer: &Answer| grade(problem, truth.status, optimum.as_ref(), answer);
        let answer = setup.algorithm.solve(problem)?;
        let mut verdict = graded(&answer);
        if verdict != Verdict::Solved
            && question.repeats
            && graded(&setup.algorithm.solve(problem)?) != verdict
        {
            verdict = Verdict::Flaky;
        }
        let mut outcome = Outcome::of(Kind::plain(verdict));
        outcome.evidence.answer = Some(answer);
        if optimum.is_some() && (question.wants_generic)(verdict, None) {
            let generic = truth.is_generic(Some(false));
            outcome.kind.generic = generic == Some(true);
            outcome.evidence.optimum = question.wants_evidence.then(|| truth.report(generic));
        }
        Ok(outcome)
    }

    fn explain(&mut self, setup: &Setup, problem: &Problem) -> Result<Explanation, AlgorithmError> {
        let judgement = self.outcome(setup, problem, &Question::EVIDENCE)?.into_judgement();
        let cause = explain_answer(problem, self.simplex.solve(problem), &judgement);
        Ok(Explanation { judgement, steps: Vec::new(), fatal: None, cause })
    }
}

fn explain_answer(problem: &Problem, status: Status, judgement: &Judgement) -> String {
    let truth = truth::describe(status, judgement.optimum.as_ref());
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
