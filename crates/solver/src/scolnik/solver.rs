//! The algorithm on any rational problem, in the narrowest integers that a bound allows.

use scolnik_exact::{Grid, Int, Width};
use scolnik_lp::internal::Scale;
use scolnik_lp::{ColumnSet, Integer, Problem, Rational};

use super::frontier::Search;
use super::least_squares::OutOfBudget;
use super::norm::{is_euclidean, normal_equations, times, weigh};
use crate::{Candidate, Scolnik, Step};

/// The steps allowed to each stage of judging a problem larger than 8 × 16.
pub const DEFAULT_BUDGET: u64 = 20_000_000;

/// The steps allowed for `problem`. Up to 8 × 16 every stage is finite enough to run to its end.
pub fn budget_for(problem: &Problem, budget: u64) -> u64 {
    if problem.rows() <= 8 && problem.cols() <= 16 { u64::MAX } else { budget }
}

/// How much of a run is wanted.
#[derive(Debug)]
pub enum Detail<'a> {
    /// Enough for a verdict. Once every set of a frontier has `r(S) = 0`, each independent
    /// extension passes (a) and (b) and ties in (c). The last frontier is then every basis that
    /// contains one of those sets, so the run ends with the sets themselves.
    Verdict,
    /// The last frontier.
    Frontier,
    /// The last frontier, and every step.
    Trace(&'a mut Vec<Step>),
}

/// A workspace that runs on one problem after another, and allocates nothing for small ones.
#[derive(Debug, Default)]
pub struct Solver {
    width: Width,
    searches: (Search<i64>, Search<i128>, Search<Integer>),
    bases: Vec<ColumnSet>,
    chain: Vec<usize>,
    equations: Grid<i64>,
    /// A `Q` in integers, in place of the variant's own.
    pub norm: Option<Vec<Vec<Integer>>>,
}

/// Evaluates `$body` on the search that is in use.
macro_rules! with_search {
    ($solver:ident, $search:ident => $body:expr) => {
        match ($solver.width, &mut $solver.searches) {
            (Width::Single, ($search, _, _)) => $body,
            (Width::Double, (_, $search, _)) => $body,
            (Width::Big, (_, _, $search)) => $body,
        }
    };
}

/// A bound on the values for a problem whose columns and `b` have squared norms of at most `square`.
///
/// A minor of `k` rows of a Gram matrix is at most `square^k`, by the inequalities of
/// Cauchy–Schwarz and Hadamard. One that also has the cost row is a sum of `k + 1` of those times
/// a cost. No elimination goes past `k = m`.
fn bound(m: usize, square: f64, cost: f64) -> f64 {
    (m + 1) as f64 * cost.max(1.0) * square.max(1.0).powi(m as i32)
}

impl Solver {
    /// Runs `variant` on `problem`. The other methods speak of this run.
    pub fn run(
        &mut self,
        variant: Scolnik,
        problem: &Problem,
        budget: u64,
        detail: Detail,
    ) -> Result<(), OutOfBudget> {
        self.bases.clear();
        let scale = self.load(variant, problem, budget)?;
        // Within a budget the whole run is made, so that the detail cannot change the verdict.
        let stops = matches!(detail, Detail::Verdict)
            && budget == u64::MAX
            && variant != Scolnik::LowestIndex;
        let trace = if let Detail::Trace(steps) = detail { Some(steps) } else { None };
        with_search!(self, search => {
            search.stops_at_exact_fit = stops;
            search.variant = variant;
            search.rows = problem.rows();
            search.scale = scale;
            search.least_squares.budget = budget;
            self.bases.extend(search.run(trace)?.iter().map(|member| member.set.clone()));
        });
        self.bases.sort_unstable();
        Ok(())
    }

    fn load(
        &mut self,
        variant: Scolnik,
        problem: &Problem,
        budget: u64,
    ) -> Result<Scale, OutOfBudget> {
        let (m, n) = problem.shape();
        if let Some(grid) = problem.small().filter(|_| is_euclidean(variant) && self.norm.is_none())
        {
            let height = grid.height() as f64;
            let square = m as f64 * height * height;
            self.choose_width(bound(m, square, height));
            if self.width != Width::Single && Width::holding(square) == Width::Single {
                // Only the elimination needs the wider type.
                normal_equations(grid, grid, &mut self.equations);
                with_search!(self, search => {
                    search.least_squares.restart(n).refill_from(&self.equations, Int::from_small)
                });
            } else {
                with_search!(self, search => normal_equations(grid, grid, search.least_squares.restart(n)));
            }
            return Ok(Scale::default());
        }
        let (grid, scale) = problem.integer_form();
        let weighed = match &self.norm {
            Some(q) => times(q, &grid),
            None if is_euclidean(variant) => grid.clone(),
            // The entries of Q grow to about m words each.
            None if (m as u64).pow(3) * n as u64 > budget => return Err(OutOfBudget),
            None => weigh(variant, problem, &grid),
        };
        let mut equations = Grid::<Integer>::default();
        normal_equations(&grid, &weighed, &mut equations);
        let square = |j| (0..m).map(|i| &grid[(i, j)] * &weighed[(i, j)]).sum::<Integer>();
        let float = |value: Option<Integer>| value.unwrap_or_default().to_f64().value();
        self.choose_width(bound(
            m,
            float((0..=n).map(square).max()),
            float(grid.row(m).iter().map(Int::magnitude).max()),
        ));
        with_search!(self, search => *search.least_squares.restart(n) = equations.map(Int::narrow));
        Ok(scale)
    }

    fn choose_width(&mut self, bound: f64) {
        self.width = Width::holding(bound);
        with_search!(self, search => search.least_squares.spare_bits = Width::spare_bits(bound));
    }

    /// The last frontier in increasing order, as far as the [`Detail`] goes. It is empty if the
    /// algorithm is stuck.
    pub fn bases(&self) -> &[ColumnSet] {
        &self.bases
    }

    /// Whether any frontier held more than one set.
    pub fn tie(&mut self) -> bool {
        with_search!(self, search => search.tie)
    }

    /// Whether no single column passed (a) and (b). Then no chain does.
    pub fn is_stuck_at_once(&mut self) -> bool {
        with_search!(self, search => search.is_stuck_at_once)
    }

    /// The cost at which the algorithm ended, unless it is stuck.
    pub fn found(&mut self) -> Option<Rational> {
        with_search!(self, search => search.found.as_ref().map(|z| z.exact(&search.scale)))
    }

    /// Allows `budget` steps to the questions that follow.
    pub fn allow(&mut self, budget: u64) {
        with_search!(self, search => search.least_squares.budget = budget);
    }

    /// Whether `x(set) >= 0`, for independent columns.
    pub fn passes_a(&mut self, set: &ColumnSet) -> Result<bool, OutOfBudget> {
        let Some(last) = set.iter().last() else { return Ok(true) };
        with_search!(self, search => {
            search.least_squares.visit(set.iter().take(set.len() - 1))?;
            Ok(search.least_squares.passes_a(last))
        })
    }

    /// The same, in far fewer steps, from the equations of those columns alone.
    pub fn passes_a_alone(&mut self, set: &ColumnSet) -> Result<bool, OutOfBudget> {
        with_search!(self, search => search.passes_a_alone(set))
    }

    /// A way to order one of `goals` that starts with `start`, with each longer prefix passing
    /// (a), and (b) if `rule_b`. The goals are independent sets of one size.
    pub fn complete(
        &mut self,
        start: &[usize],
        goals: &[ColumnSet],
        rule_b: bool,
    ) -> Result<Option<&[usize]>, OutOfBudget> {
        self.chain.clear();
        self.chain.extend(start);
        let found = with_search!(self, search => search.complete(&mut self.chain, goals, rule_b))?;
        Ok(found.then_some(&self.chain))
    }

    /// The independent columns `chain` with `j`, as rules (a) and (b) see them.
    pub fn describe(&mut self, chain: &[usize], j: usize) -> Result<Candidate, OutOfBudget> {
        with_search!(self, search => {
            search.least_squares.visit(chain.iter().copied())?;
            Ok(search.least_squares.describe(j, true, &search.scale))
        })
    }
}
