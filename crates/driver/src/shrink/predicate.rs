//! The property that a shrink keeps, with its budget, and the moves accepted so far.

use std::sync::{Arc, Mutex, PoisonError};

use scolnik_ground_truth::internal::Basis;
use scolnik_lp::{Instance, Rational};

/// The budget ran out, or a stop was requested.
pub struct Halt;

/// One accepted move.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ShrinkStep<P = scolnik_lp::Problem> {
    /// The pass that proposed it.
    pub pass: &'static str,
    /// The problem after it.
    pub problem: P,
    /// What it kept, if it is a move that may remove many rows and columns.
    pub(super) part: Option<Part>,
}

/// Some rows and columns of an instance, in increasing order.
#[derive(Clone, Debug)]
pub struct Part {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
}

/// How far a shrink has come. Its clones share their state, so another thread can watch.
#[derive(Clone, Debug, Default)]
pub struct ShrinkProgress(Arc<Mutex<((usize, usize), u64)>>);

impl ShrinkProgress {
    /// The rows and columns of the best instance so far, and the evaluations made.
    pub fn get(&self) -> ((usize, usize), u64) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn set(&self, shape: (usize, usize), evaluations: u64) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = (shape, evaluations);
    }
}

/// The result of a shrink.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Shrunk<P = scolnik_lp::Problem> {
    /// The smallest problem found, in canonical form. It is never larger than the input.
    pub problem: P,
    /// How often the predicate was evaluated.
    pub evaluations: u64,
    /// Whether no move of the greedy descent gives a smaller problem. If not, the shrink was cut
    /// short.
    pub locally_minimal: bool,
    /// The accepted moves from the input to `problem`. Some go sideways or uphill.
    pub trace: Vec<ShrinkStep<P>>,
    /// What a black box said of `problem`, if it was asked.
    pub reply: Option<scolnik_solver::Reply>,
}

impl<P: Clone> Shrunk<P> {
    /// A shrink that has not left `start`.
    pub(super) fn at(start: &P) -> Self {
        Shrunk {
            problem: start.clone(),
            evaluations: 0,
            locally_minimal: false,
            trace: Vec::new(),
            reply: None,
        }
    }
}

/// What a predicate says of one candidate.
#[derive(Default)]
pub struct Evaluation {
    pub holds: bool,
    /// How near it came to holding, if that is known. More is nearer.
    pub score: Option<Rational>,
}

/// What a shrink asks.
pub trait Predicate<P> {
    /// `start` is a basis from which `candidate` is likely to be solved quickly.
    fn evaluate(&mut self, candidate: &P, start: Option<&Basis>) -> Evaluation;

    /// Whether the shrink should end now.
    fn is_halted(&self) -> bool;
}

/// A shrink under way.
pub struct Shrinking<'a, P> {
    predicate: &'a mut dyn Predicate<P>,
    /// The most evaluations.
    pub budget: u64,
    progress: Option<&'a ShrinkProgress>,
    /// The result so far.
    pub shrunk: Shrunk<P>,
}

impl<'a, P: Instance> Shrinking<'a, P> {
    /// Goes on from `shrunk`, for whose problem the predicate holds.
    pub fn new(
        mut shrunk: Shrunk<P>,
        predicate: &'a mut dyn Predicate<P>,
        budget: u64,
        progress: Option<&'a ShrinkProgress>,
    ) -> Self {
        shrunk.locally_minimal = false;
        Shrinking { predicate, budget, progress, shrunk }
    }

    pub fn best(&self) -> &P {
        &self.shrunk.problem
    }

    pub fn check_halt(&self) -> Result<(), Halt> {
        if self.predicate.is_halted() { Err(Halt) } else { Ok(()) }
    }

    /// Evaluates the predicate, unless the shrink is halted.
    pub fn ask(&mut self, candidate: &P) -> Result<bool, Halt> {
        self.ask_from(candidate, None)
    }

    pub fn ask_from(&mut self, candidate: &P, start: Option<&Basis>) -> Result<bool, Halt> {
        self.check_halt()?;
        self.ask_even_if_halted(candidate, start)
    }

    pub fn ask_even_if_halted(
        &mut self,
        candidate: &P,
        start: Option<&Basis>,
    ) -> Result<bool, Halt> {
        Ok(self.evaluate(candidate, start)?.holds)
    }

    /// Spends one evaluation of the budget.
    pub fn evaluate(&mut self, candidate: &P, start: Option<&Basis>) -> Result<Evaluation, Halt> {
        if self.shrunk.evaluations >= self.budget {
            return Err(Halt);
        }
        if let Some(progress) = self.progress {
            progress.set(self.best().shape(), self.shrunk.evaluations);
        }
        self.shrunk.evaluations += 1;
        Ok(self.predicate.evaluate(candidate, start))
    }

    /// Moves on to `problem`, for which the predicate holds.
    pub fn accept(&mut self, pass: &'static str, problem: P) {
        self.record(ShrinkStep { pass, problem, part: None });
    }

    /// As [`Shrinking::accept`], where `problem` has this `part` of the best one.
    pub fn accept_part(&mut self, pass: &'static str, problem: P, part: Part) {
        self.record(ShrinkStep { pass, problem, part: Some(part) });
    }

    fn record(&mut self, step: ShrinkStep<P>) {
        self.shrunk.problem = step.problem.clone();
        self.shrunk.trace.push(step);
    }
}
