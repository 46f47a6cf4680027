//! Takes batches through a judge's kernels, and records their verdicts.
//!
//! What a kernel leaves open is packed into full batches for the next that can take it. What no kernel
//! settles is judged on the plain path. So is each audited problem that a kernel did settle, and the
//! two must agree. An audited problem must also come out of the batches as it should have gone in.

use scolnik_exact::{Batch, Grid, LANES, Mask, has_lane, lane_range, lanes_of, lanes_where};
use scolnik_lp::{Case, Lp, Problem, Size};

use super::error::{CampaignError, Contradiction, mismatch};
use super::originals::Originals;
use super::recorder::{Recorder, Ticket};
use super::tickets::Tickets;
use crate::judge::Judge;
use crate::judge::batch::{Kernel, Kernels, Known, LaneVerdicts};
use crate::judge::interface::{Outcome, Question};
use crate::verdict::{Kind, Verdict};

/// Audits are made this many in a row, which keeps their code in cache.
const AUDITS_AT_ONCE: usize = 128;

/// A kernel, and the problems that wait for its next batch.
struct Stage<'a> {
    kernel: &'a mut dyn Kernel,
    batch: Batch,
    tickets: Tickets,
    known: [Known; LANES],
    len: usize,
}

/// A problem that a kernel settled, and that waits for its audit.
struct Counted {
    case: Case,
    index: u64,
    kind: Kind,
    /// Whether the kernel vouched for more than the verdict.
    is_kind_known: bool,
}

/// The way from batches of one shape to a tally. Nothing is complete until [`Batches::finish`].
pub struct Batches<'a, 'b> {
    sieve: Option<&'a mut dyn Kernel>,
    later: Vec<Stage<'a>>,
    lanes: LaneRecorder<'a, 'b>,
}

impl<'a, 'b> Batches<'a, 'b> {
    pub fn new(
        Kernels { sieve, later }: &'a mut Kernels,
        (m, n): (usize, usize),
        judge: &'a mut Judge<'b, Case>,
        recorder: &'a mut Recorder<'b>,
    ) -> Self {
        let lanes = LaneRecorder {
            judge,
            recorder,
            case: Problem::blank().into(),
            originals: Originals::default(),
            audits: Vec::new(),
        };
        let stages = later.iter_mut().map(|kernel| Stage {
            kernel: &mut **kernel,
            batch: Batch::new(m, n),
            tickets: Tickets::consecutive(),
            known: [Known::Nothing; LANES],
            len: 0,
        });
        let sieve = sieve.as_mut().map(|sieve| &mut **sieve as &mut dyn Kernel);
        Batches { sieve, later: stages.collect(), lanes }
    }

    pub fn recorder(&mut self) -> &mut Recorder<'b> {
        self.lanes.recorder
    }

    /// Notes the problem that an audited ticket of `index` should come with.
    pub fn expect(&mut self, index: u64, original: Case) {
        self.lanes.originals.add(index, original);
    }

    /// Takes the lanes `live` of `batch`.
    pub fn add_batch(
        &mut self,
        batch: &Batch,
        live: Mask,
        tickets: &Tickets,
    ) -> Result<(), CampaignError> {
        let mut known = [Known::Nothing; LANES];
        let (found, later) = match (&mut self.sieve, &mut self.later[..]) {
            (Some(sieve), later) => (sieve.judge(batch, &mut known, live), later),
            (None, [first, later @ ..]) => (first.kernel.judge(batch, &mut known, live), later),
            (None, []) => (LaneVerdicts::new(live, batch.heights()), &mut [][..]),
        };
        self.lanes.record_and_pass_on(&found, batch, tickets, &known, later)
    }

    /// Takes one problem that needs no sieve.
    pub fn add_problem(
        &mut self,
        problem: &Grid<i64>,
        ticket: Ticket,
    ) -> Result<(), CampaignError> {
        let Some((stage, later)) = first_to_take(&mut self.later, Known::Nothing) else {
            self.lanes.room().clone_from(problem);
            return self.lanes.judge_plainly(ticket);
        };
        stage.batch.write(stage.len, problem);
        stage.enqueue(ticket, Known::Nothing, later, &mut self.lanes)
    }

    /// Records all that still waits.
    pub fn finish(mut self) -> Result<(), CampaignError> {
        let mut stages = &mut self.later[..];
        while let [stage, later @ ..] = stages {
            if stage.len > 0 {
                stage.run(later, &mut self.lanes)?;
            }
            stages = later;
        }
        match self.lanes.originals.any_left() {
            Some((index, lost)) => Err(self.lanes.not_counted(&lost, index)),
            None => self.lanes.audit(),
        }
    }
}

/// The first of `stages` that can go on from `known`, and those after it.
#[inline]
fn first_to_take<'s, 'a>(
    stages: &'s mut [Stage<'a>],
    known: Known,
) -> Option<(&'s mut Stage<'a>, &'s mut [Stage<'a>])> {
    let first = stages.iter().position(|stage| stage.kernel.takes(known))?;
    stages[first..].split_first_mut()
}

impl Stage<'_> {
    /// Adds the problem that was just written past the end of the batch.
    #[inline]
    fn enqueue(
        &mut self,
        ticket: Ticket,
        known: Known,
        later: &mut [Stage],
        lanes: &mut LaneRecorder,
    ) -> Result<(), CampaignError> {
        self.tickets.set(self.len, ticket);
        self.known[self.len] = known;
        self.len += 1;
        if self.len == LANES { self.run(later, lanes) } else { Ok(()) }
    }

    fn run(&mut self, later: &mut [Stage], lanes: &mut LaneRecorder) -> Result<(), CampaignError> {
        lanes.recorder.job.check_stop()?;
        let live = lane_range(0, std::mem::take(&mut self.len));
        let found = self.kernel.judge(&self.batch, &mut self.known, live);
        lanes.record_and_pass_on(&found, &self.batch, &self.tickets, &self.known, later)
    }
}

/// Records masks of lanes.
struct LaneRecorder<'a, 'b> {
    judge: &'a mut Judge<'b, Case>,
    recorder: &'a mut Recorder<'b>,
    /// Room for the problem of one lane.
    case: Case,
    originals: Originals,
    audits: Vec<Counted>,
}

impl LaneRecorder<'_, '_> {
    /// Where to write the problem that is judged next on the plain path.
    fn room(&mut self) -> &mut Grid<i64> {
        match &mut self.case.lp {
            Lp::Standard(problem) => problem.edit_small(),
            Lp::General(_) => unreachable!("it was made of a problem"),
        }
    }

    /// Records what a kernel found, and hands the other lanes to `later` or to the plain path.
    fn record_and_pass_on(
        &mut self,
        found: &LaneVerdicts,
        batch: &Batch,
        tickets: &Tickets,
        known: &[Known; LANES],
        later: &mut [Stage],
    ) -> Result<(), CampaignError> {
        for lane in lanes_of(self.record(found, batch, tickets)?) {
            if let Some((stage, later)) = first_to_take(later, known[lane]) {
                stage.batch.copy_lane(stage.len, batch, lane);
                stage.enqueue(tickets.get(lane), known[lane], later, self)?;
            } else {
                let mut ticket = tickets.get(lane);
                if known[lane].basis() != 0 {
                    ticket.likely_basis = known[lane].basis();
                }
                batch.read(lane, self.room());
                self.judge_plainly(ticket)?;
            }
        }
        Ok(())
    }

    fn judge_plainly(&mut self, ticket: Ticket) -> Result<(), CampaignError> {
        if ticket.is_audited {
            let copy = self.originals.strike_off(ticket.index, &self.case);
            copy.map_err(|original| self.not_counted(&original, ticket.index))?;
        }
        self.recorder.judge(self.judge, &self.case, ticket)?;
        Ok(())
    }

    /// The error for an audited problem that got no verdict of its own.
    fn not_counted(&mut self, original: &Case, index: u64) -> CampaignError {
        let none = Kind::plain(Verdict::Undecided);
        let judged = self.judge.outcome(original, &Question::KIND).map_or(none, |it| it.kind);
        mismatch(Contradiction::Problem, original, index, none, judged)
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
                let (case, index) = (case_in(batch, lane), tickets.index(lane));
                let copy = self.originals.strike_off(index, &case);
                copy.map_err(|original| self.not_counted(&original, index))?;
                self.audits.push(Counted {
                    case,
                    index,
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
                lanes_of(lanes).map(|lane| u128::from(tickets.get(lane).multiplicity)).sum()
            } else {
                lanes.count_ones().into()
            }
        };
        self.recorder.count(verdict, problems(lanes), problems(generic));
        if job.options.until.contains(&verdict) {
            lanes_of(lanes).for_each(|lane| self.recorder.end_at(tickets.index(lane)));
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
            let index = tickets.index(lane);
            let is_admitted = self.recorder.thresholds.of_kind(kind).is_none_or(|(size, last)| {
                found.heights.of(lane) <= size.height
                    && (size_in(found, batch, lane), index) <= (size, last)
            });
            if is_admitted {
                self.recorder.keep(self.judge, case_in(batch, lane), Outcome::of(kind), index);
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
        let within = |generic: bool, known_stuck: bool, lanes: Mask| {
            let thresholds = &self.recorder.thresholds;
            let Some(largest) = thresholds.largest(verdict, generic, known_stuck) else {
                return lanes;
            };
            let low = lanes_where(lanes, |lane| found.heights.of(lane) <= largest.height);
            lanes_where(low, |lane| size_in(found, batch, lane) <= largest)
        };
        let [if_generic, if_not] = [true, false].map(|generic| {
            within(generic, true, lanes & found.stuck)
                | within(generic, false, lanes & !found.stuck)
        });
        if_not | lanes_where(if_generic & !if_not, |lane| !batch.has_sparse_row(lane))
    }

    /// Holds what was counted against the plain path, and that against the external solver.
    fn audit(&mut self) -> Result<(), CampaignError> {
        for Counted { case, index, kind, is_kind_known } in self.audits.drain(..) {
            self.recorder.job.check_stop()?;
            let question = if is_kind_known { Question::KIND } else { Question::VERDICT };
            let judged = self.judge.outcome(&case, &question)?.kind;
            let agrees =
                if is_kind_known { judged == kind } else { judged.verdict == kind.verdict };
            if !agrees {
                return Err(mismatch(Contradiction::Verdict, &case, index, kind, judged));
            }
            self.recorder.audit(&case, index);
        }
        Ok(())
    }
}

fn case_in(batch: &Batch, lane: usize) -> Case {
    let mut problem = Problem::blank();
    batch.read(lane, problem.edit_small());
    problem.into()
}

#[inline]
fn size_in(found: &LaneVerdicts, batch: &Batch, lane: usize) -> Size<i64> {
    let (rows, cols) = batch.grid.shape();
    Size { rows, cols, height: found.heights.of(lane), weight: batch.weight(lane) }
}
