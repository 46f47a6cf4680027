//! Takes batches through a judge's kernels, and records their verdicts.
//!
//! What the sieve leaves open is packed into full batches for the classifier. What no kernel settles
//! is judged on the plain path. So is each audited problem that a kernel did settle, and the two
//! must agree.

use scolnik_exact::{Batch, Grid, LANES, Mask, has_lane, lane_range, lanes_of};
use scolnik_lp::{Problem, Size};

use super::error::{CampaignError, Mismatch};
use super::recorder::{Recorder, Ticket};
use crate::judge::Judge;
use crate::judge::batch::{Kernels, LaneVerdicts};
use crate::judge::interface::{Outcome, Question};
use crate::verdict::{Kind, Verdict};

/// Audits are made this many in a row, which keeps their code in cache.
const AUDITS_AT_ONCE: usize = 128;

/// A [`Ticket`] for each lane.
#[derive(Clone)]
pub struct Tickets {
    indices: [u64; LANES],
    multiplicities: [u64; LANES],
    audited: Mask,
}

impl Tickets {
    /// The indices from `first` on, of which the multiples of `audit` are audited.
    #[inline]
    pub fn consecutive(first: u64, audit: u64) -> Tickets {
        let first_audited = first.next_multiple_of(audit) - first;
        let audited = (first_audited..LANES as u64).step_by(audit as usize);
        Tickets {
            indices: std::array::from_fn(|lane| first + lane as u64),
            multiplicities: [1; LANES],
            audited: audited.fold(0, |lanes, lane| lanes | 1 << lane),
        }
    }

    #[inline]
    fn get(&self, lane: usize) -> Ticket {
        Ticket {
            index: self.indices[lane],
            multiplicity: self.multiplicities[lane],
            is_audited: has_lane(self.audited, lane),
        }
    }

    #[inline]
    fn set(&mut self, lane: usize, ticket: Ticket) {
        self.indices[lane] = ticket.index;
        self.multiplicities[lane] = ticket.multiplicity;
        self.audited &= !(1 << lane);
        self.audited |= Mask::from(ticket.is_audited) << lane;
    }
}

/// Problems that wait for a full batch.
struct Queue {
    batch: Batch,
    tickets: Tickets,
    len: usize,
}

/// A problem that a kernel settled, and that waits for its audit.
struct Counted {
    problem: Problem,
    index: u64,
    kind: Kind,
    /// Whether the kernel vouched for more than the verdict.
    is_kind_known: bool,
}

/// The way from batches of one shape to a tally. Nothing is complete until [`Batches::finish`].
pub struct Batches<'a, 'b> {
    kernels: Kernels<'a>,
    queue: Queue,
    lanes: LaneRecorder<'a, 'b>,
}

impl<'a, 'b> Batches<'a, 'b> {
    pub fn new(
        kernels: Kernels<'a>,
        (m, n): (usize, usize),
        judge: &'a mut Judge<'b>,
        recorder: &'a mut Recorder<'b, Problem>,
    ) -> Self {
        let queue = Queue { batch: Batch::new(m, n), tickets: Tickets::consecutive(0, 1), len: 0 };
        let lanes = LaneRecorder { judge, recorder, problem: Problem::blank(), audits: Vec::new() };
        Batches { kernels, queue, lanes }
    }

    pub fn recorder(&mut self) -> &mut Recorder<'b, Problem> {
        self.lanes.recorder
    }

    /// Takes the lanes `live` of `batch`.
    pub fn add_batch(
        &mut self,
        batch: &Batch,
        live: Mask,
        tickets: &Tickets,
    ) -> Result<(), CampaignError> {
        let Some(sieve) = &mut self.kernels.sieve else {
            return self.lanes.classify(&mut self.kernels, batch, live, tickets);
        };
        let open = self.lanes.record(&sieve.judge(batch, live), batch, tickets)?;
        if self.kernels.classifier.is_none() {
            return self.lanes.judge_each(batch, open, tickets);
        }
        for lane in lanes_of(open) {
            self.queue.batch.copy_lane(self.queue.len, batch, lane);
            self.enqueue(tickets.get(lane))?;
        }
        Ok(())
    }

    /// Takes one problem that needs no sieve.
    pub fn add_problem(
        &mut self,
        problem: &Grid<i64>,
        ticket: Ticket,
    ) -> Result<(), CampaignError> {
        self.queue.batch.write(self.queue.len, problem);
        self.enqueue(ticket)
    }

    /// Records all that still waits.
    pub fn finish(mut self) -> Result<(), CampaignError> {
        if self.queue.len > 0 {
            self.empty_queue()?;
        }
        self.lanes.audit()
    }

    /// Gives `ticket` to the problem that was just written past the end of the queue.
    #[inline]
    fn enqueue(&mut self, ticket: Ticket) -> Result<(), CampaignError> {
        self.queue.tickets.set(self.queue.len, ticket);
        self.queue.len += 1;
        if self.queue.len == LANES { self.empty_queue() } else { Ok(()) }
    }

    fn empty_queue(&mut self) -> Result<(), CampaignError> {
        self.lanes.recorder.job.check_stop()?;
        let live = lane_range(0, self.queue.len);
        self.queue.len = 0;
        self.lanes.classify(&mut self.kernels, &self.queue.batch, live, &self.queue.tickets)
    }
}

/// Records masks of lanes.
struct LaneRecorder<'a, 'b> {
    judge: &'a mut Judge<'b>,
    recorder: &'a mut Recorder<'b, Problem>,
    /// Room for the problem of one lane.
    problem: Problem,
    audits: Vec<Counted>,
}

impl LaneRecorder<'_, '_> {
    /// Gives every lane of `live` its verdict.
    fn classify(
        &mut self,
        kernels: &mut Kernels,
        batch: &Batch,
        live: Mask,
        tickets: &Tickets,
    ) -> Result<(), CampaignError> {
        let open = match &mut kernels.classifier {
            Some(classifier) => self.record(&classifier.judge(batch, live), batch, tickets)?,
            None => live,
        };
        self.judge_each(batch, open, tickets)
    }

    fn judge_each(
        &mut self,
        batch: &Batch,
        lanes: Mask,
        tickets: &Tickets,
    ) -> Result<(), CampaignError> {
        for lane in lanes_of(lanes) {
            batch.read(lane, self.problem.edit_small());
            self.recorder.judge(self.judge, &self.problem, tickets.get(lane))?;
        }
        Ok(())
    }

    /// Records what a kernel found, and returns the lanes that must go on.
    fn record(
        &mut self,
        found: &LaneVerdicts,
        batch: &Batch,
        tickets: &Tickets,
    ) -> Result<Mask, CampaignError> {
        let mut open = found.open;
        for &(verdict, mut lanes) in &found.verdicts {
            if verdict.is_counterexample() {
                self.keep_smallest(found, verdict, lanes & !found.kind_unknown, batch, tickets);
                // A failure that may enter the catalog goes on, for its kind.
                let candidates =
                    self.small_enough(found, verdict, lanes & found.kind_unknown, batch);
                open |= candidates;
                lanes &= !candidates;
            }
            self.count(verdict, lanes, lanes & found.generic, tickets);
            for lane in lanes_of(lanes & tickets.audited) {
                self.audits.push(Counted {
                    problem: problem_in(batch, lane),
                    index: tickets.indices[lane],
                    kind: found.kind(verdict, lane),
                    is_kind_known: !has_lane(found.kind_unknown, lane),
                });
            }
        }
        if self.audits.len() >= AUDITS_AT_ONCE {
            self.audit()?;
        }
        Ok(open)
    }

    fn count(&mut self, verdict: Verdict, lanes: Mask, generic: Mask, tickets: &Tickets) {
        let job = self.recorder.job;
        let problems = |lanes: Mask| -> u128 {
            if job.campaign.is_census() {
                lanes_of(lanes).map(|lane| u128::from(tickets.multiplicities[lane])).sum()
            } else {
                lanes.count_ones().into()
            }
        };
        self.recorder.count(verdict, problems(lanes), problems(generic));
        if job.options.until.contains(&verdict) {
            lanes_of(lanes).for_each(|lane| self.recorder.end_at(tickets.indices[lane]));
        }
    }

    /// Keeps the failures among `lanes` that are among the smallest of their kind.
    fn keep_smallest(
        &mut self,
        found: &LaneVerdicts,
        verdict: Verdict,
        lanes: Mask,
        batch: &Batch,
        tickets: &Tickets,
    ) {
        for lane in lanes_of(lanes) {
            let kind = found.kind(verdict, lane);
            let index = tickets.indices[lane];
            if self.recorder.thresholds.admits(kind, (size_in(found, batch, lane), index)) {
                self.recorder.keep(self.judge, problem_in(batch, lane), Outcome::of(kind), index);
            }
        }
    }

    /// The failures among `lanes` that may be kept, whatever their kind turns out to be.
    fn small_enough(
        &self,
        found: &LaneVerdicts,
        verdict: Verdict,
        lanes: Mask,
        batch: &Batch,
    ) -> Mask {
        if lanes == 0 {
            return 0;
        }
        let if_stuck = self.recorder.thresholds.largest(verdict, true);
        let if_not = self.recorder.thresholds.largest(verdict, false);
        let if_unknown = if_stuck.zip(if_not).map(|(stuck, not)| stuck.max(not));
        let mut small_enough = 0;
        for lane in lanes_of(lanes) {
            let largest = if has_lane(found.stuck, lane) { &if_stuck } else { &if_unknown };
            let is_small = largest.is_none_or(|largest| size_in(found, batch, lane) <= largest);
            small_enough |= Mask::from(is_small) << lane;
        }
        small_enough
    }

    /// Holds what was counted against the plain path, and that against the external solver.
    fn audit(&mut self) -> Result<(), CampaignError> {
        for Counted { problem, index, kind, is_kind_known } in self.audits.drain(..) {
            self.recorder.job.check_stop()?;
            let question = if is_kind_known { Question::KIND } else { Question::VERDICT };
            let judged = self.judge.outcome(&problem, &question)?.kind;
            let agrees =
                if is_kind_known { judged == kind } else { judged.verdict == kind.verdict };
            if !agrees {
                return Err(Mismatch::error(problem, index, kind, judged));
            }
            self.recorder.audit(&problem, index);
        }
        Ok(())
    }
}

fn problem_in(batch: &Batch, lane: usize) -> Problem {
    let mut problem = Problem::blank();
    batch.read(lane, problem.edit_small());
    problem
}

#[inline]
fn size_in(found: &LaneVerdicts, batch: &Batch, lane: usize) -> Size<i64> {
    let (rows, cols) = batch.grid.shape();
    Size {
        rows,
        cols,
        height: found.norms.largest[lane].into(),
        weight: found.norms.sum[lane].into(),
    }
}
