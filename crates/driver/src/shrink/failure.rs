//! The predicate "it still fails in the same way".

use rustc_hash::FxHashMap;
use scolnik_ground_truth::Basis;
use scolnik_lp::{Case, Stop};
use scolnik_solver::{AlgorithmError, Answer, Reply};

use super::predicate::{Evaluation, Predicate, Shrunk};
use crate::judge::interface::{Judging, Outcome, Question, Setup};
use crate::verdict::Verdict;

/// What a shrink may spend on children that crash or hang, and what each such answer costs.
/// They take thousands of times longer than other answers.
const PATIENCE: u32 = 240;
const CRASH: u32 = 1;
const TIMEOUT: u32 = 24;

/// Where the failure is itself a timeout, each is a step forward, and more are allowed.
const WANTED_TIMEOUT: u32 = 8;

/// What a shrink keeps besides the verdict and the signature.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Keep {
    /// Whether the problem is generic.
    pub generic: bool,
    /// The numbers of rows and columns.
    pub shape: bool,
    /// Whether the algorithm ends stuck or suboptimal.
    pub ending: bool,
    /// The order of a problem's rows and columns. The result is then not in canonical form.
    pub order: bool,
}

/// Holds for the cases that fail as `failure` did, and no less grossly.
///
/// An `unclassified` failure is kept failing in any way. The first candidate with a known cause then
/// takes its place, and halts the shrink.
pub struct SameFailure<'a> {
    judging: &'a mut dyn Judging,
    setup: &'a Setup<'a>,
    keep: Keep,
    stop: &'a Stop,
    patience: u32,
    /// What a black box said of each candidate that holds.
    replies: FxHashMap<Case, Reply>,
    pub failure: Outcome,
    pub has_found_cause: bool,
    /// Why the algorithm could not be asked.
    error: Option<AlgorithmError>,
}

impl<'a> SameFailure<'a> {
    pub fn new(
        judging: &'a mut dyn Judging,
        setup: &'a Setup,
        failure: Outcome,
        keep: Keep,
        stop: &'a Stop,
    ) -> Self {
        SameFailure {
            judging,
            setup,
            keep,
            stop,
            patience: PATIENCE,
            replies: FxHashMap::default(),
            failure,
            has_found_cause: false,
            error: None,
        }
    }

    /// `shrunk`, unless the algorithm could not be asked. An interruption leaves the best so far.
    pub fn finish(mut self, mut shrunk: Shrunk<Case>) -> Result<Shrunk<Case>, AlgorithmError> {
        shrunk.reply = self.replies.remove(&shrunk.problem).or(self.failure.evidence.reply);
        match self.error {
            None | Some(AlgorithmError::Interrupted) => Ok(shrunk),
            Some(error) => Err(error),
        }
    }

    fn judge(
        &mut self,
        candidate: &Case,
        start: Option<&Basis>,
    ) -> Result<Outcome, AlgorithmError> {
        let verdict = self.failure.kind.verdict;
        let expected = Some(verdict).filter(|&verdict| verdict != Verdict::Unclassified);
        let keeps_generic = self.keep.generic;
        let question = Question {
            expected,
            status: self.failure.needed_status,
            wants_generic: &|found, _| {
                keeps_generic && expected.is_none_or(|expected| found == expected)
            },
            wants_evidence: false,
            wants_laxer: self.failure.laxer.iter().any(Option::is_some),
            // A timeout is too slow to wait for twice.
            repeats: verdict != Verdict::TimedOut,
            start,
            likely_basis: 0,
        };
        self.judging.outcome(self.setup, candidate, &question)
    }

    fn has_kept_properties(&self, outcome: &Outcome) -> bool {
        let (before, after) = (self.failure.kind, outcome.kind);
        let mut laxer = self.failure.laxer.iter().zip(&outcome.laxer);
        laxer.all(|(before, after)| before.is_none() || before == after)
            && (!self.keep.generic || before.generic == after.generic)
            && (!self.keep.ending || before.ending == after.ending)
    }

    /// Whether `outcome`, which is that of `candidate`, is the same failure.
    fn holds(&mut self, candidate: &Case, outcome: Outcome) -> bool {
        self.patience = self.patience.saturating_sub(
            match outcome.evidence.reply.as_ref().map(|reply| &reply.answer) {
                Some(Answer::TimedOut(_)) if self.failure.kind.verdict == Verdict::TimedOut => {
                    WANTED_TIMEOUT
                }
                Some(Answer::TimedOut(_)) => TIMEOUT,
                Some(Answer::Crashed(_)) => CRASH,
                _ => 0,
            },
        );
        if !self.has_kept_properties(&outcome) {
            return false;
        }
        let verdict = outcome.kind.verdict;
        if verdict == self.failure.kind.verdict {
            let holds = outcome.signature == self.failure.signature;
            if let Some(reply) = outcome.evidence.reply.filter(|_| holds) {
                self.replies.insert(candidate.clone(), reply);
            }
            return holds;
        }
        let is_cause =
            self.failure.kind.verdict == Verdict::Unclassified && verdict.is_counterexample();
        if is_cause {
            self.has_found_cause = true;
            self.failure = outcome;
        }
        is_cause
    }
}

impl Predicate for SameFailure<'_> {
    fn evaluate(&mut self, candidate: &Case, start: Option<&Basis>) -> Evaluation {
        match self.judge(candidate, start) {
            Ok(mut outcome) => {
                let score = outcome.score.take();
                Evaluation { holds: self.holds(candidate, outcome), score }
            }
            Err(error) => {
                self.error = Some(error);
                Evaluation::default()
            }
        }
    }

    fn is_halted(&self) -> bool {
        self.has_found_cause
            || self.patience == 0
            || self.error.is_some()
            || self.stop.is_requested()
    }
}
