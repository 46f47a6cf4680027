//! The batch path: verdicts for many problems at once, as masks of lanes.

use scolnik_exact::{Batch, Mask, Norms, has_lane};
use scolnik_generator::Population;
use scolnik_lp::InstructionSet;
use smallvec::SmallVec;

use crate::verdict::{Ending, Kind, Verdict};

/// Gives a judge's verdicts to whole batches. It keeps its kernels from one call to the next.
pub trait BatchPath {
    /// The kernels that are exact for every problem of the shape and height of `population`.
    fn kernels(&mut self, population: Population, instructions: InstructionSet) -> Kernels<'_>;
}

/// A batch goes through these in turn. What they leave open is judged one problem at a time.
#[derive(Default)]
pub struct Kernels<'a> {
    /// A cheap kernel that settles most problems.
    pub sieve: Option<&'a mut dyn Kernel>,
    /// A kernel that settles nearly all.
    pub classifier: Option<&'a mut dyn Kernel>,
}

/// Judges batches of one shape.
pub trait Kernel {
    /// Judges the lanes `live` of `batch`.
    fn judge(&mut self, batch: &Batch, live: Mask) -> LaneVerdicts;
}

/// What a kernel found in each lane.
#[derive(Clone, Debug)]
pub struct LaneVerdicts {
    /// Each verdict, with the lanes that have it.
    pub verdicts: SmallVec<[(Verdict, Mask); 9]>,
    /// The lanes without a verdict.
    pub open: Mask,
    pub generic: Mask,
    /// The lanes where the algorithm is stuck.
    pub stuck: Mask,
    /// The lanes that have a verdict, but may be generic or stuck without being marked so.
    pub kind_unknown: Mask,
    /// The height and the weight of each problem.
    pub norms: Norms,
}

impl LaneVerdicts {
    /// No verdicts yet for the lanes `live`.
    #[inline(always)]
    pub fn new(live: Mask, norms: Norms) -> LaneVerdicts {
        LaneVerdicts {
            verdicts: SmallVec::new(),
            open: live,
            generic: 0,
            stuck: 0,
            kind_unknown: 0,
            norms,
        }
    }

    /// Gives `verdict` to the open lanes where its condition holds.
    #[inline(always)]
    pub fn first_that_applies(&mut self, verdict: Verdict, condition: Mask) {
        self.verdicts.push((verdict, self.open & condition));
        self.open &= !condition;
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
