//! The verdicts of a batch, from the signs of its minors.

use scolnik_exact::{Batch, Carrier, LANES, Level, Mask, Minors, Simd, dispatch};
use scolnik_ground_truth::internal::LaneTruth;
use scolnik_solver::internal::{Hyperplanes, LaneSolver};

use crate::judge::batch::{Kernel, Known, LaneVerdicts};
use crate::verdict::Verdict;

/// The ground truth of a batch, and rule (b) at step `m − 1`. Both kernels start with these.
struct Geometry<F: Carrier> {
    minors: Minors<F>,
    truth: LaneTruth,
    hyperplanes: Hyperplanes,
}

impl<F: Carrier> Geometry<F> {
    fn new(minors: Minors<F>) -> Self {
        Geometry { truth: LaneTruth::new(&minors), hyperplanes: Hyperplanes::new(&minors), minors }
    }

    /// Computes all three, and settles the problems without an optimum.
    #[inline(always)]
    fn compute<S: Simd>(&mut self, simd: S, batch: &Batch, live: Mask) -> LaneVerdicts {
        let mut lanes = LaneVerdicts::new(live, batch.norms());
        self.minors.compute(simd, batch, lanes.norms.height());
        self.truth.compute(simd, &self.minors);
        self.hyperplanes.compute(&self.minors);
        if F::ROUNDS {
            lanes.doubt = !(self.minors.in_general_position() & self.truth.has_strict_costs);
        }
        lanes.first_that_applies(Verdict::RankDeficient, !self.truth.has_basis);
        lanes.first_that_applies(Verdict::Infeasible, !self.truth.has_feasible);
        lanes.first_that_applies(Verdict::Unbounded, !self.truth.has_optimal);
        lanes
    }
}

/// Settles the problems without an optimum, and most of those without a facet.
pub struct Sieve<F: Carrier> {
    level: Level,
    geometry: Geometry<F>,
    /// Whether the variant applies rule (b) at step `m − 1`.
    needs_facet: bool,
}

impl<F: Carrier> Sieve<F> {
    pub fn new(level: Level, minors: Minors<F>, needs_facet: bool) -> Self {
        Sieve { level, geometry: Geometry::new(minors), needs_facet }
    }

    #[inline(always)]
    fn sift<S: Simd>(&mut self, simd: S, batch: &Batch, live: Mask) -> LaneVerdicts {
        let mut lanes = self.geometry.compute(simd, batch, live);
        if self.needs_facet {
            let Geometry { minors, truth, hyperplanes } = &self.geometry;
            // Where the rule blocks every optimal basis, Theorem 3 says that there is no facet.
            let blocked = lanes.open & !hyperplanes.lead_to(minors, &truth.optimal);
            lanes.first_that_applies(Verdict::NoFacet, blocked);
            lanes.kind_unknown = blocked;
            lanes.stuck = !hyperplanes.lead_to(minors, &truth.feasible);
        }
        lanes
    }
}

impl<F: Carrier> Kernel for Sieve<F> {
    fn judge(&mut self, batch: &Batch, _: &mut [Known; LANES], live: Mask) -> LaneVerdicts {
        dispatch!(self.level, simd => self.sift(simd, batch, live))
    }
}

/// Gives every verdict of the published algorithm. It leaves a lane open only if a sign, or a tie
/// in rule (c), may be due to rounding.
pub struct Classifier<F: Carrier> {
    level: Level,
    geometry: Geometry<F>,
    solver: LaneSolver<F>,
    /// For each set of `m − 1` columns, the lanes where it starts a facet chain.
    facets: Vec<Mask>,
    /// For each basis, the lanes where its cost is the least of those offered.
    cheapest: Vec<Mask>,
}

impl<F: Carrier> Classifier<F> {
    pub fn new(level: Level, minors: Minors<F>) -> Self {
        let (m, _) = minors.entries.shape();
        Classifier {
            level,
            solver: LaneSolver::new(&minors),
            facets: vec![0; minors.without_b[m - 1]],
            cheapest: vec![0; minors.without_b[m]],
            geometry: Geometry::new(minors),
        }
    }

    #[inline(always)]
    fn classify<S: Simd>(&mut self, simd: S, batch: &Batch, live: Mask) -> LaneVerdicts {
        let mut lanes = self.geometry.compute(simd, batch, live);
        let Geometry { minors, truth, hyperplanes } = &self.geometry;
        let solver = &mut self.solver;
        solver.run(simd, minors, hyperplanes, &truth.feasible, lanes.open);
        truth.find_facets(minors, &mut self.facets);

        let solved = any_both(solver.last_frontier(), &truth.optimal);
        let has_facet = any(&self.facets);
        let has_chain = any_both(solver.reachable(), &truth.optimal);
        // By Theorem 1, a set that passes (a) has an order in which every prefix does.
        let facet_passes_a = any_both(solver.passes_a_before_last(), &self.facets);
        let independent = minors.in_general_position();
        lanes.generic = lanes.open & independent & !truth.has_several & !solver.tie;
        lanes.stuck = !any(solver.last_frontier());

        // A basis that is not optimal can have the optimal value only if it is degenerate.
        let suspects = lanes.open & has_facet & !(solved | lanes.stuck | independent | lanes.doubt);
        let at_the_optimum = self.ends_at_the_optimum(simd, suspects);
        lanes.doubt |= self.solver.doubt | at_the_optimum & self.solver.least.doubt;

        lanes.first_that_applies(Verdict::Solved, solved);
        lanes.first_that_applies(Verdict::NoFacet, !has_facet);
        lanes.first_that_applies(Verdict::Degeneracy, at_the_optimum);
        lanes.first_that_applies(Verdict::CriterionC, has_chain);
        lanes.first_that_applies(Verdict::Theorem4, facet_passes_a);
        lanes.first_that_applies(Verdict::Ordering, Mask::MAX);
        lanes
    }

    /// The lanes of `suspects` where the last frontier ties with the optimal bases for the least z.
    #[inline(always)]
    fn ends_at_the_optimum<S: Simd>(&mut self, simd: S, suspects: Mask) -> Mask {
        if suspects == 0 {
            return 0;
        }
        let Geometry { minors, truth, .. } = &self.geometry;
        for (basis, optimal) in truth.optimal.iter().enumerate() {
            if optimal & suspects != 0 {
                let cost = minors.cost_of_basis(simd, basis);
                self.solver.least.offer(
                    simd,
                    basis,
                    optimal & suspects,
                    (&cost, minors.margin_with_costs()),
                    minors.determinant(basis),
                );
            }
        }
        self.cheapest.fill(0);
        self.solver.least.settle(simd, &mut self.cheapest);
        suspects & any_both(&self.cheapest, self.solver.last_frontier())
    }
}

impl<F: Carrier> Kernel for Classifier<F> {
    fn judge(&mut self, batch: &Batch, _: &mut [Known; LANES], live: Mask) -> LaneVerdicts {
        dispatch!(self.level, simd => self.classify(simd, batch, live))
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
