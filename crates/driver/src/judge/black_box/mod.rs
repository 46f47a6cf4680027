//! The judge of an algorithm that is known only by its answers.

mod branching;
mod certificate;
mod doubles;
mod explain;
mod grade;
mod known;
mod violation;
mod witness;

use scolnik_ground_truth::internal::Simplex;
use scolnik_ground_truth::{CaseProof, Status};
use scolnik_lp::{Case, Form, Problem};
use scolnik_solver::{AlgorithmError, Reply};

use super::interface::{Judging, Outcome, Question, Setup};
use super::judgement::Explanation;
use super::truth::Truth;
use crate::verdict::{Kind, Verdict};
use explain::explain;
use grade::Grader;
use known::Known;
pub use witness::{NoWitness, witness};

/// The nodes that a candidate of a shrink may take. One that needs more is passed over.
const NODES_OF_A_CANDIDATE: u64 = 2000;

/// A problem gets all these verdicts but the last, and a model all but the first.
const VERDICTS: &[Verdict] = {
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
        WrongObjective,
        Borderline,
        Unsupported,
        WrongCertificate,
        Undecided,
    ]
};

pub struct BlackBoxJudge {
    form: Form,
    simplex: Simplex,
}

impl BlackBoxJudge {
    pub fn new(form: Form) -> BlackBoxJudge {
        BlackBoxJudge { form, simplex: Simplex::default() }
    }

    fn judge(&mut self, setup: &Setup, case: &Case, question: &Question) -> Judged {
        match case.problem() {
            Some(problem) => self.judge_problem(setup, case, problem, question),
            None => judge_model(setup, case, question),
        }
    }

    fn judge_problem(
        &mut self,
        setup: &Setup,
        case: &Case,
        problem: &Problem,
        question: &Question,
    ) -> Judged {
        let mut truth = Truth::solve(&mut self.simplex, problem, question, setup.budget);
        let optimum = (truth.status == Status::Optimal).then(|| truth.value());
        let known = Known::of_linear(truth.status, optimum);
        let mut outcome = ask(setup, case, &known, question)?;
        if known.optimum.is_some() && (question.wants_generic)(outcome.kind.verdict, None) {
            truth.start_walk(problem);
            let generic = truth.is_generic(Some(false));
            outcome.kind.generic = generic == Some(true);
            outcome.evidence.optimum = question.wants_evidence.then(|| truth.report(generic));
        }
        Ok((outcome, known))
    }
}

/// An outcome, and what was known to reach it.
type Judged = Result<(Outcome, Known), AlgorithmError>;

/// A model is solved only if no proof is at hand, and its witness does not settle the question.
fn judge_model(setup: &Setup, case: &Case, question: &Question) -> Judged {
    if let Some(proof) = setup.proof.filter(|_| case.integer_model().is_some()) {
        return judge_by(proof.clone(), setup, case, question);
    }
    if let Some(proof) = CaseProof::by_witness(case, question.start, &setup.solving.stop) {
        let (outcome, known) = judge_by(proof, setup, case, question)?;
        // A shrink has other candidates to turn to, and only a timeout needs a whole proof.
        let is_passed_over = question.expected.is_some_and(|wanted| wanted != Verdict::TimedOut);
        if outcome.kind.verdict != Verdict::Undecided || is_passed_over {
            return Ok((outcome, known));
        }
    }
    let mut budget = setup.solving.clone();
    if question.expected.is_some() {
        budget.nodes = budget.nodes.min(NODES_OF_A_CANDIDATE);
    }
    let proof = CaseProof::within(case, &budget, question.start);
    let (outcome, known) =
        judge_by(proof.ok_or(AlgorithmError::Interrupted)?, setup, case, question)?;
    // No failure is counted on the word of the search alone. A shrink's result is judged again.
    if let Some(proof) = &outcome.evidence.proof
        && outcome.kind.verdict.is_counterexample()
        && question.expected.is_none()
        && let Err(why) = proof.check(case)
    {
        let record = serde_json::json!(case);
        return Err(AlgorithmError::Unusable(format!(
            "our own proof does not hold ({why}). That is a bug in scolnik; please report it with \
             this model: {record}"
        )));
    }
    Ok((outcome, known))
}

fn judge_by(proof: CaseProof, setup: &Setup, case: &Case, question: &Question) -> Judged {
    let known = Known::of(&proof, case);
    let mut outcome = ask(setup, case, &known, question)?;
    outcome.evidence.status = known.status;
    outcome.evidence.objective.clone_from(&known.optimum);
    outcome.evidence.proof = case.integer_model().map(|_| proof);
    Ok((outcome, known))
}

impl Judging for BlackBoxJudge {
    fn verdicts(&self) -> &'static [Verdict] {
        if self.form.is_standard() { &VERDICTS[..VERDICTS.len() - 1] } else { &VERDICTS[1..] }
    }

    fn is_black_box(&self) -> bool {
        true
    }

    fn outcome(
        &mut self,
        setup: &Setup,
        case: &Case,
        question: &Question,
    ) -> Result<Outcome, AlgorithmError> {
        Ok(self.judge(setup, case, question)?.0)
    }

    fn explain(&mut self, setup: &Setup, case: &Case) -> Result<Explanation, AlgorithmError> {
        let (outcome, known) = self.judge(setup, case, &Question::EVIDENCE)?;
        let is_solver = case.form() == Form::General || setup.algorithm.release().is_some();
        let who = if is_solver { "The solver" } else { "The algorithm" };
        Ok(explain(who, &grader(setup, case, &known), outcome.into_judgement()))
    }
}

fn grader<'a>(setup: &Setup, case: &'a Case, known: &'a Known) -> Grader<'a> {
    Grader { duals: setup.duals, ..Grader::new(case.in_form(), known, setup.tolerance.clone()) }
}

/// Asks the algorithm, and asks again if it fails. A problem without full row rank is not sent.
fn ask(
    setup: &Setup,
    case: &Case,
    known: &Known,
    question: &Question,
) -> Result<Outcome, AlgorithmError> {
    if known.status == Some(Status::RankDeficient) {
        return Ok(Outcome::of(Kind::plain(Verdict::RankDeficient)));
    }
    // A solver is slow beside the truth, so it is not asked in vain.
    if question.status.is_some() && question.status != known.status {
        return Ok(Outcome::of(Kind::plain(Verdict::Undecided)));
    }
    let grader = grader(setup, case, known);
    let reply = setup.algorithm.ask(case)?;
    let grade = grader.grade(&reply);
    let mut verdict = grade.verdict;
    // A failure of another verdict than the expected one is of no interest, flaky or not.
    let matters =
        verdict.is_counterexample() && question.expected.is_none_or(|expected| expected == verdict);
    if matters && question.repeats && grader.grade(&setup.algorithm.ask(case)?).verdict != verdict {
        verdict = Verdict::Flaky;
    }
    let mut outcome = Outcome::of(Kind::plain(verdict));
    outcome.signature =
        verdict.is_counterexample().then(|| signature(verdict, known.status, &reply));
    outcome.needed_status = known.status.filter(|_| grade::is_against_truth(verdict));
    if matters && question.wants_laxer {
        outcome.laxer = grader.laxer_failures(&reply);
    }
    outcome.score = reply.remarks.score.clone();
    outcome.evidence.violation = grade.violation;
    outcome.evidence.reply = Some(reply);
    Ok(outcome)
}

/// `TRUE/ANSWERED` for a wrong status and otherwise the verdict, and then the reply's own signature.
fn signature(verdict: Verdict, status: Option<Status>, reply: &Reply) -> String {
    let stem = match (verdict, status) {
        (Verdict::WrongStatus, Some(status)) => format!("{status}/{}", reply.answer.status()),
        _ => verdict.to_string(),
    };
    match &reply.remarks.signature {
        Some(refinement) => format!("{stem}: {refinement}"),
        None => stem,
    }
}
