//! The one interface between the engine and what it tests.

use scolnik_exact::Columns;
use scolnik_ground_truth::integer::Budget;
use scolnik_ground_truth::{Basis, CaseProof, Status};
use scolnik_lp::{Case, ColumnSet, Norm, Problem, Rational};
use scolnik_solver::{Algorithm, AlgorithmError, Reply};

use super::batch::BatchPath;
use super::judgement::{Explanation, Judgement, Optimum, Run, Violation};
use super::tolerance::{LaxerFailures, Tolerance};
use crate::verdict::{Ending, Kind, Verdict};

/// How one kind of algorithm is judged. Each thread has its own, for the sake of its working memory.
/// No call depends on an earlier one.
pub trait Judging: Send + Sync {
    /// The verdicts that the algorithm can get on problems of up to 8 × 16.
    fn verdicts(&self) -> &'static [Verdict];

    /// Whether the algorithm is known only by its answers, which may change from call to call.
    fn is_black_box(&self) -> bool;

    /// Whether every outcome has a score, as against those for which a black box gives one.
    fn has_scores(&self) -> bool {
        false
    }

    /// Has least squares taken in `norm`, if the algorithm takes any.
    fn set_norm(&mut self, _norm: Option<Norm>) {}

    /// Judges `case`.
    fn outcome(
        &mut self,
        setup: &Setup,
        case: &Case,
        question: &Question,
    ) -> Result<Outcome, AlgorithmError>;

    /// The verdict and the score by other code than that of `outcome`, if there is any.
    fn second_opinion(&self, _: &Problem, _: CheckStop) -> Result<Option<Outcome>, AlgorithmError> {
        Ok(None)
    }

    /// Judges `case`, and says why.
    fn explain(&mut self, setup: &Setup, case: &Case) -> Result<Explanation, AlgorithmError>;

    /// A way to give the same verdicts to many problems at once, if there is one.
    fn batch_path(&self) -> Option<Box<dyn BatchPath>> {
        None
    }
}

/// Fails once the work should stop.
pub type CheckStop<'a> = &'a dyn Fn() -> Result<(), AlgorithmError>;

/// What is judged, and by which rules.
#[derive(Clone)]
pub struct Setup<'a> {
    pub algorithm: &'a dyn Algorithm,
    /// The steps allowed to each stage of judging a large problem.
    pub budget: u64,
    pub tolerance: Tolerance,
    /// Whether a black box's duals and rays are judged.
    pub duals: bool,
    /// What the exact answer to a model may cost.
    pub solving: Budget,
    /// What is proved of every case that is judged, so that none is solved.
    pub proof: Option<&'a CaseProof>,
}

impl Setup<'_> {
    /// The problem of `case`, for an algorithm that takes nothing else.
    pub fn problem_of<'c>(&self, case: &'c Case) -> Result<&'c Problem, AlgorithmError> {
        case.problem().filter(|_| case.options.is_empty()).ok_or_else(|| {
            let name = self.algorithm.name();
            AlgorithmError::Unusable(format!(
                "{name:?} takes only problems in standard form, and no options"
            ))
        })
    }
}

/// How much a caller wants to know. Whatever it leaves out, the judge need not find.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    /// The only verdict of interest. Once the ground truth rules that out, the judge may stop and
    /// say `undecided`.
    pub expected: Option<Verdict>,
    /// Likewise the only true status of interest.
    pub status: Option<Status>,
    /// Whether to decide genericity, given the verdict and the ending. That can cost more than the
    /// verdict itself.
    pub wants_generic: &'a dyn Fn(Verdict, Option<Ending>) -> bool,
    /// Whether to report the optimum and the run.
    pub wants_evidence: bool,
    /// Whether to judge a black box's failure at laxer tolerances too.
    pub wants_laxer: bool,
    /// Whether a black box must fail twice.
    pub repeats: bool,
    /// A basis from which a large case is likely to be solved quickly.
    pub start: Option<&'a Basis>,
    /// The same for a problem of up to 8 × 16, or no columns.
    pub likely_basis: Columns,
}

impl Question<'_> {
    /// The verdict and the ending.
    pub const VERDICT: Question<'static> = Question {
        expected: None,
        status: None,
        wants_generic: &|_, _| false,
        wants_evidence: false,
        wants_laxer: false,
        repeats: true,
        start: None,
        likely_basis: 0,
    };

    /// The whole kind.
    pub const KIND: Question<'static> =
        Question { wants_generic: &|_, _| true, ..Question::VERDICT };

    /// Everything.
    pub const EVIDENCE: Question<'static> = Question { wants_evidence: true, ..Question::KIND };
}

/// What happened when the algorithm met one case.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The verdict and the ending. It is generic only if that was asked.
    pub kind: Kind,
    /// What tells this failure from others of its verdict, if the judge can.
    pub signature: Option<String>,
    /// How near the algorithm came to failing, if the judge can say. More is nearer.
    pub score: Option<Rational>,
    /// The true status, if a black box's failure needs it. Its other failures need none.
    pub needed_status: Option<Status>,
    /// What remains of the failure at laxer tolerances, if that was asked.
    pub laxer: LaxerFailures,
    pub evidence: Evidence,
}

/// What a verdict rests on.
#[derive(Clone, Debug, Default)]
pub struct Evidence {
    /// The ground truth, if it was asked for and there is an optimum.
    pub optimum: Option<Optimum>,
    /// The algorithm's run, if it was asked for and can be seen.
    pub run: Option<Run>,
    /// The bases that a pivot rule goes round.
    pub cycle: Option<Vec<ColumnSet>>,
    /// The status of a model, and its optimum.
    pub status: Option<Status>,
    pub objective: Option<Rational>,
    /// A black box's reply, and the first limit that its point breaks.
    pub reply: Option<Reply>,
    pub violation: Option<Violation>,
    pub proof: Option<CaseProof>,
}

impl Outcome {
    /// `kind`, and nothing else.
    pub fn of(kind: Kind) -> Outcome {
        Outcome {
            kind,
            signature: None,
            score: None,
            needed_status: None,
            laxer: [None; 2],
            evidence: Evidence::default(),
        }
    }

    /// The outcome of [`Question::EVIDENCE`], as users see it.
    pub fn into_judgement(self) -> Judgement {
        let Outcome { kind, signature, score, evidence, .. } = self;
        let Evidence { optimum, run, cycle, status, objective, reply, violation, proof } = evidence;
        let (answer, remarks) = reply.map(|reply| (reply.answer, reply.remarks)).unzip();
        let remarks = remarks.unwrap_or_default();
        let Kind { verdict, ending, .. } = kind;
        Judgement {
            verdict,
            signature,
            score,
            status,
            objective,
            optimum,
            run,
            cycle,
            ending,
            answer,
            remarks,
            violation,
            proof,
        }
    }
}
