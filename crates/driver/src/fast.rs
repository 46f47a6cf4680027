//! The fast path: verdicts for a whole batch, as masks of lanes.

use scolnik_exact::{
    Batch, Carrier, Mask, Minors, Norms, Precision, Simd, binomial, dispatch, expansion_bound,
    level,
};
use scolnik_ground_truth::internal::LaneTruth;
use scolnik_lp::InstructionSet;
use scolnik_solver::internal::{Hyperplanes, LaneSolver};

use crate::Verdict;

/// The most minors, of all orders, that a kernel computes. It admits 5 × 10, where lanes are still
/// well ahead; their work doubles with each further column, and the simplex method's does not.
const MOST_MINORS: u128 = 1100;

/// The verdicts of a batch. A lane that has none is left to a later stage.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sorted {
    /// The lanes of each of the first nine of [`Verdict::ALL`].
    pub verdicts: [Mask; 9],
    pub generic: Mask,
    /// The lanes where the algorithm is stuck. A sieve finds only some of them.
    pub stuck: Mask,
    /// The lanes without a verdict.
    pub open: Mask,
    /// The open lanes where rule (b) at step `m − 1` blocks every optimal basis. By Theorem 3 they
    /// have no facet chain, so their verdict is `no-facet`. Only a sieve finds them.
    pub hopeless: Mask,
}

impl Sorted {
    /// Gives `verdict` to the open lanes where its condition holds.
    #[inline(always)]
    pub fn first_that_applies(&mut self, verdict: Verdict, condition: Mask) {
        self.verdicts[verdict as usize] = self.open & condition;
        self.open &= !condition;
    }
}

/// The working memory for one shape and one carrier.
#[derive(Debug)]
struct Kernel<F> {
    minors: Minors<F>,
    truth: LaneTruth,
    hyperplanes: Hyperplanes,
    /// Absent if this kernel only sieves.
    solver: Option<LaneSolver<F>>,
    facets: Vec<Mask>,
    at_least: Vec<Mask>,
}

impl<F: Carrier> Kernel<F> {
    fn new(Design { shape: (m, n), purpose, wide_costs, .. }: Design) -> Self {
        let minors = Minors::new(m, n, wide_costs);
        Kernel {
            truth: LaneTruth::new(&minors),
            hyperplanes: Hyperplanes::new(&minors),
            solver: (purpose == Purpose::Classify).then(|| LaneSolver::new(&minors)),
            facets: vec![0; minors.without_b[m - 1]],
            at_least: vec![0; minors.without_b[m]],
            minors,
        }
    }

    #[inline(always)]
    fn sort<S: Simd>(&mut self, simd: S, batch: &Batch, live: Mask) -> Sorted {
        let Kernel { minors, truth, hyperplanes, facets, .. } = self;
        minors.compute(simd, batch);
        truth.compute(simd, minors);
        let mut sorted = Sorted { open: live, ..Sorted::default() };
        sorted.first_that_applies(Verdict::RankDeficient, !truth.has_basis);
        sorted.first_that_applies(Verdict::Infeasible, !truth.has_feasible);
        sorted.first_that_applies(Verdict::Unbounded, !truth.has_optimal);
        hyperplanes.compute(minors);
        let Some(solver) = &mut self.solver else {
            sorted.hopeless = sorted.open & !hyperplanes.lead_to(minors, &truth.optimal);
            sorted.stuck = !hyperplanes.lead_to(minors, &truth.feasible);
            return sorted;
        };

        solver.run(simd, minors, hyperplanes, &truth.feasible, sorted.open);
        truth.find_facets(minors, facets);
        let solved = any_both(solver.last_frontier(), &truth.optimal);
        let has_facet = any(facets);
        let independent = minors.signs.iter().fold(!0, |all, signs| all & signs.nonzero());
        sorted.generic = sorted.open & independent & !truth.has_several & !solver.tie;
        sorted.stuck = !any(solver.last_frontier());

        // A basis that is not optimal can have the optimal value only if it is degenerate. In
        // those lanes, let the optimal bases compete with the last frontier for the least z.
        let suspects = sorted.open & has_facet & !(solved | sorted.stuck | independent);
        let (mut at_the_optimum, mut doubt) = (0, solver.doubt);
        if suspects != 0 {
            for (basis, optimal) in
                truth.optimal.iter().enumerate().filter(|(_, optimal)| *optimal & suspects != 0)
            {
                let cost = minors.cost_of_basis(simd, basis);
                solver.least.offer(
                    simd,
                    basis,
                    optimal & suspects,
                    &cost,
                    minors.determinant(basis),
                );
            }
            self.at_least.fill(0);
            solver.least.settle(simd, &mut self.at_least);
            at_the_optimum = suspects & any_both(&self.at_least, solver.last_frontier());
            doubt |= at_the_optimum & solver.least.doubt;
        }

        let doubt = doubt & sorted.open;
        sorted.open &= !doubt;
        sorted.first_that_applies(Verdict::Solved, solved);
        sorted.first_that_applies(Verdict::NoFacet, !has_facet);
        sorted.first_that_applies(Verdict::Degeneracy, at_the_optimum);
        sorted
            .first_that_applies(Verdict::CriterionC, any_both(solver.reachable(), &truth.optimal));
        // By Theorem 1, a set that passes (a) has an order in which every prefix does.
        sorted
            .first_that_applies(Verdict::Theorem4, any_both(solver.passes_a_before_last(), facets));
        sorted.first_that_applies(Verdict::Ordering, !0);
        Sorted { open: doubt, ..sorted }
    }
}

#[inline(always)]
fn any(masks: &[Mask]) -> Mask {
    masks.iter().fold(0, |any, mask| any | mask)
}

/// The lanes where some set has both properties.
#[inline(always)]
fn any_both(first: &[Mask], second: &[Mask]) -> Mask {
    first.iter().zip(second).fold(0, |any, (first, second)| any | first & second)
}

/// What a kernel is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Settling the problems that have no optimum.
    Sieve,
    /// Giving every verdict of the published algorithm.
    Classify,
}

/// A kernel's shape and purpose, with the narrowest carrier that is exact for its problems.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Design {
    instructions: InstructionSet,
    shape: (usize, usize),
    purpose: Purpose,
    precision: Precision,
    /// Whether the minors with the cost row need a wider carrier than the others.
    wide_costs: bool,
}

impl Design {
    /// The design for problems of at most `height`, if lanes can judge them.
    pub fn new(
        instructions: InstructionSet,
        (m, n): (usize, usize),
        height: u64,
        purpose: Purpose,
    ) -> Option<Design> {
        let minors: u128 = (1..=m as u128).map(|order| binomial(n as u128 + 1, order)).sum();
        level(instructions).filter(|_| minors <= MOST_MINORS)?;
        let with_costs = Precision::holding(expansion_bound(height as f64, m + 1))?;
        let precision = Precision::holding(match purpose {
            Purpose::Sieve => expansion_bound(height as f64, m),
            Purpose::Classify => LaneSolver::<f64>::bound(m, height as f64),
        })?;
        let wide_costs = (precision, with_costs) == (Precision::Single, Precision::Double);
        Some(Design { instructions, shape: (m, n), purpose, precision, wide_costs })
    }
}

/// A kernel in either carrier.
#[derive(Debug)]
pub struct Stage {
    instructions: InstructionSet,
    kernel: AnyKernel,
}

#[derive(Debug)]
enum AnyKernel {
    Single(Box<Kernel<f32>>),
    Double(Box<Kernel<f64>>),
}

impl Stage {
    pub fn new(design: Design) -> Stage {
        let kernel = match design.precision {
            Precision::Single => AnyKernel::Single(Box::new(Kernel::new(design))),
            Precision::Double => AnyKernel::Double(Box::new(Kernel::new(design))),
        };
        Stage { instructions: design.instructions, kernel }
    }

    /// The sizes of the problems of `batch`. The bound of a stage keeps them within 32 bits.
    pub fn measure(&self, batch: &Batch) -> Norms {
        match level(self.instructions) {
            Some(level) => dispatch!(level, _ => batch.norms()),
            None => batch.norms(),
        }
    }

    /// Sorts the lanes `live` of `batch`.
    pub fn sort(&mut self, batch: &Batch, live: Mask) -> Sorted {
        match (level(self.instructions), &mut self.kernel) {
            (Some(level), AnyKernel::Single(kernel)) => {
                dispatch!(level, simd => kernel.sort(simd, batch, live))
            }
            (Some(level), AnyKernel::Double(kernel)) => {
                dispatch!(level, simd => kernel.sort(simd, batch, live))
            }
            (None, _) => Sorted { open: live, ..Sorted::default() },
        }
    }
}
