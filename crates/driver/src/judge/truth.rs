//! The ground truth of one problem, as the judges need it.

use scolnik_exact::{is_long, to_short_text};
use scolnik_ground_truth::Status;
use scolnik_ground_truth::internal::{Optima, Simplex};
use scolnik_lp::{Problem, Rational};
use scolnik_solver::internal::budget_for;

use super::interface::Question;
use super::judgement::Optimum;

/// How many optimal bases are reported of a list that is not whole.
const BASES_LISTED: usize = 100;

/// A solved problem. It borrows the memory that it was solved in.
pub struct Truth<'a> {
    pub simplex: &'a mut Simplex,
    pub status: Status,
    /// The steps allowed to each stage of judging this problem.
    pub budget: u64,
}

impl<'a> Truth<'a> {
    /// Solves `problem`, from the basis that `question` offers.
    pub fn solve(
        simplex: &'a mut Simplex,
        problem: &Problem,
        question: &Question,
        budget: u64,
    ) -> Truth<'a> {
        let status = simplex.solve_from(problem, question.start, question.likely_basis);
        Truth { simplex, status, budget: budget_for(problem, budget) }
    }

    /// Sets out to list the optimal bases of the `problem` that was solved, if it has any.
    pub fn start_walk(&mut self, problem: &Problem) {
        if self.status == Status::Optimal {
            // Real models have more optimal bases than any budget lists, so waiting seldom pays.
            self.simplex.start_walk(problem, self.budget / 4);
        }
    }

    /// The least cost. This needs an optimum, and all that follows needs the walk too.
    pub fn value(&mut self) -> Rational {
        self.simplex.optimum()
    }

    /// Whether the problem has no budget, so that short cuts may be taken. Within a budget they would
    /// change where it runs out, and so the verdicts that catalogs hold.
    pub fn is_unlimited(&self) -> bool {
        self.budget == u64::MAX
    }

    /// Whether every optimal basis can be listed.
    pub fn is_all_known(&mut self) -> bool {
        self.is_unlimited() || self.simplex.can_walk_to_the_end()
    }

    /// Whether the problem is generic, unless that is past the budget. `tie` says whether the
    /// algorithm met a tie, if that is known.
    pub fn is_generic(&mut self, tie: Option<bool>) -> Option<bool> {
        // A zero in the tableau shows without a step.
        let has_zero = self.simplex.in_general_position(0) == Some(false);
        if tie == Some(true) || has_zero || self.simplex.has_several_optima() {
            return Some(false);
        }
        let is_rest_known = self.is_all_known() && tie.is_some();
        let in_position = self.simplex.in_general_position(self.budget)?;
        (is_rest_known || !in_position).then_some(in_position)
    }

    /// The optimum, as it is reported.
    pub fn report(&mut self, generic: Option<bool>) -> Optimum {
        let value = self.value();
        let Optima { bases, complete, .. } = self.simplex.list_optima();
        let listed = if *complete { bases.len() } else { BASES_LISTED };
        let bases = bases.iter().take(listed).cloned().collect();
        Optimum { value, bases, truncated: !complete, generic }
    }
}

/// The ground truth in a sentence.
pub fn describe(status: Status, optimum: Option<&Optimum>) -> String {
    match optimum {
        Some(optimum) => {
            format!("The optimum is {}, at {}.", short(&optimum.value), optimum.bases[0])
        }
        None if status == Status::RankDeficient => {
            "The rows of A are dependent, so no basis exists.".to_owned()
        }
        None => format!("The problem is {status}."),
    }
}

/// A number of a problem: as a fraction, unless that is too long to read.
pub fn short(value: &Rational) -> String {
    if is_long(value) { to_short_text(value) } else { value.to_string() }
}
