//! The verdicts of a batch, from signs that balls prove. A lane with a sign in doubt is left open.
//!
//! Each kernel costs more than the one before, and sees fewer problems. The last two are needed only
//! where a chain passes both rules, and for the kind of a failure that may enter the catalog.

use scolnik_exact::{
    Batch, Columns, Group, LANES, Level, Mask, Simd, dispatch, has_lane, lanes_of,
};
use scolnik_ground_truth::internal::{BallTableau, Guesser, Residues};
use scolnik_solver::internal::{BallSolver, ChainFinder, WithBases};

use crate::judge::batch::{Kernel, Known, LaneVerdicts};
use crate::verdict::{Ending, Verdict};

/// The sieve for this shape.
pub fn sieve(level: Level, shape: (usize, usize), needs_facet: bool) -> Box<dyn Kernel> {
    dispatch!(level, simd => Box::new(Sieve {
        simd,
        guesser: Guesser::new(simd, shape),
        tableau: BallTableau::new(simd, shape),
        needs_facet,
    }) as Box<dyn Kernel>)
}

/// The kernels that go on from an optimal basis, for the published algorithm and at least two rows.
pub fn later(level: Level, shape: (usize, usize)) -> [Box<dyn Kernel>; 3] {
    dispatch!(level, simd => [
        Box::new(CauseKernel { simd, finder: ChainFinder::new(simd, shape) }) as Box<dyn Kernel>,
        Box::new(RunKernel { simd, solver: BallSolver::new(simd, shape) }),
        Box::new(GenericKernel { simd, residues: Residues::new(shape) }),
    ])
}

/// Implements [`Kernel::judge`] by the method `prove`, compiled for the kernel's instruction set.
macro_rules! judge_by_proof {
    () => {
        fn judge(&mut self, batch: &Batch, known: &mut [Known; LANES], live: Mask) -> LaneVerdicts {
            self.simd.vectorize(
                #[inline(always)]
                || self.prove(batch, known, LaneVerdicts::new(live, batch.heights())),
            )
        }
    };
}

/// The optimal basis of each lane. It also forgets what is known, which is right for a lane in doubt.
#[inline(always)]
fn take_bases(known: &mut [Known; LANES]) -> [Columns; LANES] {
    std::mem::replace(known, [Known::Nothing; LANES]).map(Known::basis)
}

/// Settles the problems without an optimum, and those without a facet.
struct Sieve<S: Simd> {
    simd: S,
    guesser: Guesser<S>,
    tableau: BallTableau<S>,
    /// Whether the variant applies rule (b) at step `m − 1`.
    needs_facet: bool,
}

impl<S: Simd> Sieve<S> {
    #[inline(always)]
    fn prove(
        &mut self,
        batch: &Batch,
        known: &mut [Known; LANES],
        mut lanes: LaneVerdicts,
    ) -> LaneVerdicts {
        let bases = self.guesser.guess(batch, lanes.open, lanes.heights.largest());
        let (mut infeasible, mut unbounded, mut optimal, mut no_facet) = (0, 0, 0, 0);
        for group in Group::all_in(lanes.open) {
            self.tableau.compute(batch, group, &bases);
            infeasible |= group.lanes(self.tableau.is_infeasible());
            unbounded |= group.lanes(self.tableau.is_unbounded());
            optimal |= group.lanes(self.tableau.is_only_optimum());
            no_facet |= group.lanes(self.tableau.has_no_facet());
        }
        // Without a facet, rule (b) blocks the way to the optimal basis (Theorem 3).
        let blocked = if self.needs_facet { optimal & no_facet } else { 0 };
        lanes.first_that_applies(Verdict::Infeasible, infeasible);
        lanes.first_that_applies(Verdict::Unbounded, unbounded);
        lanes.first_that_applies(Verdict::NoFacet, blocked);
        lanes.kind_unknown = blocked;

        known.fill(Known::Nothing);
        for lane in lanes_of(optimal & !blocked) {
            known[lane] = Known::Optimum(bases[lane]);
        }
        for lane in lanes_of(blocked) {
            known[lane] = Known::Cause(bases[lane], Verdict::NoFacet);
        }
        lanes
    }
}

impl<S: Simd> Kernel for Sieve<S> {
    judge_by_proof!();
}

/// Names the cause from the chains of the optimal basis. If none passes both rules, the algorithm
/// fails, and need not be run.
struct CauseKernel<S: Simd> {
    simd: S,
    finder: ChainFinder<S>,
}

impl<S: Simd> CauseKernel<S> {
    #[inline(always)]
    fn prove(
        &mut self,
        batch: &Batch,
        known: &mut [Known; LANES],
        mut lanes: LaneVerdicts,
    ) -> LaneVerdicts {
        let bases = take_bases(known);
        let source = WithBases { batch, bases: &bases, height: lanes.heights.largest() };
        let chains = self.finder.find(source, lanes.open);
        let fails = chains.passes_both.no & chains.has_facet.yes;
        let causes = [
            (Verdict::CriterionC, chains.passes_both.yes),
            (Verdict::Theorem4, fails & chains.facet_passes_a.yes),
            (Verdict::Ordering, fails & chains.facet_passes_a.no),
        ];
        for (cause, has_it) in causes {
            lanes.first_that_applies(cause, fails & has_it);
            for lane in lanes_of(has_it) {
                known[lane] = Known::Cause(bases[lane], cause);
            }
        }
        lanes.kind_unknown = fails;
        lanes
    }
}

impl<S: Simd> Kernel for CauseKernel<S> {
    fn takes(&self, known: Known) -> bool {
        matches!(known, Known::Optimum(_))
    }

    judge_by_proof!();
}

const CAUSES: [Verdict; 4] =
    [Verdict::NoFacet, Verdict::CriterionC, Verdict::Theorem4, Verdict::Ordering];

/// Gives each lane of `among` that is `known` to fail its cause and its ending.
#[inline(always)]
fn settle_failures(lanes: &mut LaneVerdicts, known: &[Known; LANES], among: Mask) {
    let mut by_verdict = [0; Verdict::ALL.len()];
    for lane in lanes_of(among) {
        if let Known::Failure(cause, ending) = known[lane] {
            by_verdict[cause as usize] |= 1 << lane;
            lanes.stuck |= Mask::from(ending == Ending::Stuck) << lane;
        }
    }
    for cause in CAUSES {
        lanes.first_that_applies(cause, by_verdict[cause as usize]);
    }
}

/// Runs the algorithm.
struct RunKernel<S: Simd> {
    simd: S,
    solver: BallSolver<S>,
}

impl<S: Simd> RunKernel<S> {
    #[inline(always)]
    fn prove(
        &mut self,
        batch: &Batch,
        known: &mut [Known; LANES],
        mut lanes: LaneVerdicts,
    ) -> LaneVerdicts {
        let before = *known;
        let source =
            WithBases { batch, bases: &take_bases(known), height: lanes.heights.largest() };
        let run = self.solver.run(source, lanes.open);
        let fails = run.stuck | run.elsewhere;
        for lane in lanes_of(fails) {
            if let Known::Cause(_, cause) = before[lane] {
                let ending =
                    if has_lane(run.stuck, lane) { Ending::Stuck } else { Ending::Suboptimal };
                known[lane] = Known::Failure(cause, ending);
            }
        }
        lanes.kind_unknown = lanes.open;
        lanes.first_that_applies(Verdict::Solved, run.in_basis);
        settle_failures(&mut lanes, known, fails);
        lanes
    }
}

impl<S: Simd> Kernel for RunKernel<S> {
    fn takes(&self, known: Known) -> bool {
        matches!(known, Known::Cause(..))
    }

    judge_by_proof!();
}

/// Settles the failures that are generic.
struct GenericKernel<S: Simd> {
    simd: S,
    residues: Residues,
}

impl<S: Simd> GenericKernel<S> {
    #[inline(always)]
    fn prove(
        &mut self,
        batch: &Batch,
        known: &mut [Known; LANES],
        mut lanes: LaneVerdicts,
    ) -> LaneVerdicts {
        let generic = lanes.open & self.residues.in_general_position(self.simd, batch);
        lanes.generic = generic;
        settle_failures(&mut lanes, known, generic);
        known.fill(Known::Nothing);
        lanes
    }
}

impl<S: Simd> Kernel for GenericKernel<S> {
    fn takes(&self, known: Known) -> bool {
        matches!(known, Known::Failure(..))
    }

    judge_by_proof!();
}
