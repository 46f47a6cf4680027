//! Takes batches through the stages.
//!
//! A sieve settles the problems without an optimum, and most of those without a facet. The rest
//! are packed into full batches for the classifier. Whatever no stage can settle goes to the plain
//! exact path.

use scolnik_exact::{Batch, Grid, LANES, Mask, lanes_of};
use scolnik_solver::Scolnik;

use super::examiner::{Booked, Examiner, Tag};
use super::worker::Job;
use crate::Verdict;
use crate::fast::{Design, Purpose, Stage};

/// The stages that some problems need. Many populations of a sweep need the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Plan {
    shape: (usize, usize),
    sieve: Option<Design>,
    classifier: Option<Design>,
}

/// The stages of one plan, and the problems that wait between them.
pub struct Pipeline {
    plan: Plan,
    sieve: Option<Stage>,
    classifier: Option<Stage>,
    waiting: Batch,
    tags: [Tag; LANES],
    len: usize,
}

impl Pipeline {
    /// The pipeline for these problems, from `built` or added to it. `sieve` says whether enough
    /// of them lack an optimum for a sieve to pay.
    pub fn among<'a>(
        built: &'a mut Vec<Pipeline>,
        job: &Job,
        shape: (usize, usize),
        height: u64,
        sieve: bool,
    ) -> &'a mut Pipeline {
        let variant = job.algorithm.as_scolnik();
        let design = |purpose| Design::new(job.options.instructions, shape, height, purpose);
        let plan = Plan {
            shape,
            sieve: design(Purpose::Sieve).filter(|_| sieve && variant.is_some()),
            classifier: design(Purpose::Classify).filter(|_| variant == Some(Scolnik::Published)),
        };
        let at = built.iter().position(|pipeline| pipeline.plan == plan).unwrap_or_else(|| {
            built.push(Pipeline {
                plan,
                sieve: plan.sieve.map(Stage::new),
                classifier: plan.classifier.map(Stage::new),
                waiting: Batch::new(shape.0, shape.1),
                tags: [Tag::default(); LANES],
                len: 0,
            });
            built.len() - 1
        });
        &mut built[at]
    }

    /// Examines the lanes `live`, now or at the latest in [`Pipeline::flush`].
    pub fn examine(
        &mut self,
        examiner: &mut Examiner,
        batch: &Batch,
        live: Mask,
        tag: impl Fn(usize) -> Tag,
    ) -> Booked {
        let Some(sieve) = &mut self.sieve else {
            return examiner.finish(self.classifier.as_mut(), batch, live, tag);
        };
        let mut sorted = sieve.sort(batch, live);
        // A failure that may enter the catalog goes on even if its verdict is known, for its kind.
        let settled = examiner.too_large_to_keep(&sorted, &sieve.measure(batch), self.plan.shape);
        sorted.first_that_applies(Verdict::NoFacet, settled);
        examiner.count(&sorted, &tag);
        if self.classifier.is_none() {
            return examiner.finish(None, batch, sorted.open, tag);
        }
        for lane in lanes_of(sorted.open) {
            self.waiting.copy_lane(self.len, batch, lane);
            self.queue(examiner, tag(lane))?;
        }
        Ok(())
    }

    /// Examines one problem, now or at the latest in [`Pipeline::flush`].
    pub fn push(&mut self, examiner: &mut Examiner, problem: &Grid<i64>, tag: Tag) -> Booked {
        self.waiting.write(self.len, problem);
        self.queue(examiner, tag)
    }

    fn queue(&mut self, examiner: &mut Examiner, tag: Tag) -> Booked {
        self.tags[self.len] = tag;
        self.len += 1;
        if self.len == LANES { self.flush(examiner) } else { Ok(()) }
    }

    /// Examines the problems that wait for a full batch.
    pub fn flush(&mut self, examiner: &mut Examiner) -> Booked {
        match std::mem::take(&mut self.len) {
            0 => Ok(()),
            len => examiner.finish(
                self.classifier.as_mut(),
                &self.waiting,
                !0 >> (LANES - len),
                |lane| self.tags[lane],
            ),
        }
    }
}
