//! The property that a shrink keeps, with its budget, and the moves accepted so far.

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

/// What a shrink asks.
pub trait Predicate<P> {
    fn holds(&mut self, candidate: &P) -> bool;

    /// Whether the shrink should end now.
    fn is_halted(&self) -> bool;
}

/// A shrink under way.
pub struct Shrinking<'a, P> {
    predicate: &'a mut dyn Predicate<P>,
    /// The most evaluations.
    pub budget: u64,
    /// The result so far.
    pub shrunk: Shrunk<P>,
}

impl<'a, P: Clone> Shrinking<'a, P> {
    /// Goes on from `shrunk`, for whose problem the predicate holds.
    pub fn new(mut shrunk: Shrunk<P>, predicate: &'a mut dyn Predicate<P>, budget: u64) -> Self {
        shrunk.locally_minimal = false;
        Shrinking { predicate, budget, shrunk }
    }

    pub fn best(&self) -> &P {
        &self.shrunk.problem
    }

    pub fn check_halt(&self) -> Result<(), Halt> {
        if self.predicate.is_halted() { Err(Halt) } else { Ok(()) }
    }

    /// Evaluates the predicate, unless the shrink is halted.
    pub fn ask(&mut self, candidate: &P) -> Result<bool, Halt> {
        self.check_halt()?;
        self.ask_even_if_halted(candidate)
    }

    pub fn ask_even_if_halted(&mut self, candidate: &P) -> Result<bool, Halt> {
        if self.shrunk.evaluations >= self.budget {
            return Err(Halt);
        }
        self.shrunk.evaluations += 1;
        Ok(self.predicate.holds(candidate))
    }

    /// Moves on to `problem`, for which the predicate holds.
    pub fn accept(&mut self, pass: &'static str, problem: P) {
        self.shrunk.trace.push(ShrinkStep { pass, problem: problem.clone() });
        self.shrunk.problem = problem;
    }
}
