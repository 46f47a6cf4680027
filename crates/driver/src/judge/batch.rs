//! The batch path: verdicts for many problems at once, as masks of lanes.

use scolnik_exact::{Batch, Columns, Heights, LANES, Mask, has_lane};
use scolnik_generator::Population;
use scolnik_lp::InstructionSet;
use smallvec::SmallVec;

use crate::verdict::{Ending, Kind, Verdict};

/// Gives a judge's verdicts to whole batches. It keeps its kernels from one call to the next.
pub trait BatchPath {
    /// The kernels that are exact for every problem of the shape and height of `population`.
    fn kernels(&mut self, population: Population, instructions: InstructionSet) -> &mut Kernels;
}

/// A problem goes through these in turn, until one settles it. What they leave open is judged one
/// problem at a time.
#[derive(Default)]
pub struct Kernels {
    /// A cheap kernel that takes every problem, and settles most.
    pub sieve: Option<Box<dyn Kernel>>,
    /// Kernels that take some of the rest. One that takes [`Known::Nothing`] gives whole kinds.
    pub later: Vec<Box<dyn Kernel>>,
}

/// Judges batches of one shape.
pub trait Kernel {
    /// Whether it can go on from `known`.
    fn takes(&self, known: Known) -> bool {
        known == Known::Nothing
    }

    /// Judges the lanes `live` of `batch`, and brings what is `known` of them up to date.
    fn judge(&mut self, batch: &Batch, known: &mut [Known; LANES], live: Mask) -> LaneVerdicts;
}

/// What earlier kernels have proved of a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Known {
    Nothing,
    /// This basis is optimal, and no other is feasible at the same cost.
    Optimum(Columns),
    /// That, and the verdict unless the algorithm ends in this basis.
    Cause(Columns, Verdict),
    /// The verdict, and how the algorithm failed. It met no tie, and one basis is optimal.
    Failure(Verdict, Ending),
}

impl Known {
    /// The optimal basis, or else no columns.
    #[inline(always)]
    pub fn basis(self) -> Columns {
        match self {
            Known::Nothing | Known::Failure(..) => 0,
            Known::Optimum(basis) | Known::Cause(basis, _) => basis,
        }
    }
}

/// What a kernel found in each lane.
#[derive(Clone, Debug)]
pub struct LaneVerdicts {
    /// Each verdict, with the lanes that have it.
    pub verdicts: SmallVec<[(Verdict, Mask); 9]>,
    /// The lanes without a verdict.
    pub open: Mask,
    /// The lanes that stay open, whatever seems to apply to them.
    pub doubt: Mask,
    pub generic: Mask,
    /// The lanes where the algorithm is stuck.
    pub stuck: Mask,
    /// The lanes that have a verdict, but may be generic or stuck without being marked so.
    pub kind_unknown: Mask,
    pub heights: Heights,
}

impl LaneVerdicts {
    /// No verdicts yet for the lanes `live`.
    #[inline(always)]
    pub fn new(live: Mask, heights: Heights) -> LaneVerdicts {
        LaneVerdicts {
            verdicts: SmallVec::new(),
            open: live,
            doubt: 0,
            generic: 0,
            stuck: 0,
            kind_unknown: 0,
            heights,
        }
    }

    /// Gives `verdict` to the open lanes where its condition holds.
    #[inline(always)]
    pub fn first_that_applies(&mut self, verdict: Verdict, condition: Mask) {
        let lanes = self.open & condition & !self.doubt;
        self.verdicts.push((verdict, lanes));
        self.open &= !lanes;
    }

    /// The kind of `lane`, which has `verdict`.
    #[inline]
    pub fn kind(&self, verdict: Verdict, lane: usize) -> Kind {
        let ending = if has_lane(self.stuck, lane) { Ending::Stuck } else { Ending::Suboptimal };
        Kind {
            verdict,
            generic: has_lane(self.generic, lane),
            ending: verdict.is_counterexample().then_some(ending),
        }
    }
}
