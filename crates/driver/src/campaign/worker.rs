//! One thread's work on a range of indices.

use std::ops::{ControlFlow, Range, RangeInclusive};

use scolnik_generator::Population;
use scolnik_generator::internal::{Dealer, Orbits};
use scolnik_ground_truth::Status;
use scolnik_lp::Stop;
use scolnik_solver::{Algorithm, AlgorithmError, Answer};

use super::examiner::{Bars, Booked, Examiner, Tag};
use super::pipeline::Pipeline;
use super::shard::BLOCK;
use crate::{Campaign, RunOptions, Source, Tally, Verdict};

/// What the threads of a run share.
pub struct Job<'a> {
    pub campaign: &'a Campaign,
    pub algorithm: &'a dyn Algorithm,
    pub options: &'a RunOptions<'a>,
    /// Tells the threads to drop what they are doing.
    pub halt: Stop,
    orbits: Option<Orbits>,
}

impl<'a> Job<'a> {
    pub fn new(
        campaign: &'a Campaign,
        algorithm: &'a dyn Algorithm,
        options: &'a RunOptions<'a>,
    ) -> Self {
        let orbits = match campaign.source {
            Source::Search { .. } => None,
            Source::Census { rows, cols, height } => Some(Orbits::new(rows, cols, height)),
        };
        Job { campaign, algorithm, options, halt: Stop::default(), orbits }
    }

    pub fn is_census(&self) -> bool {
        self.orbits.is_some()
    }

    pub fn check_stop(&self) -> Booked {
        match self.halt.is_requested() || self.options.stop.is_requested() {
            true => Err(AlgorithmError::Interrupted),
            false => Ok(()),
        }
    }

    /// The fewest and the most indices to take at once.
    ///
    /// A child may take seconds for one problem. Most positions of a census cost nothing and a few
    /// cost every `c`, so there the time of one range says little about the next.
    pub fn range_lengths(&self) -> RangeInclusive<u64> {
        let (fewest, each) = match self.campaign.source {
            Source::Search { .. } => {
                (if self.algorithm.as_scolnik().is_some() { BLOCK } else { 1 }, 1)
            }
            Source::Census { cols, height, .. } => {
                (1, (2 * height + 1).saturating_pow(cols as u32))
            }
        };
        fewest..=((1 << 22) / each).max(1) * self.campaign.shard.count()
    }

    /// Refuses a program that answers nothing at all. That is a mistake in setting it up, and
    /// finding it out on every problem would take long.
    pub fn probe(&self) -> Booked {
        let (Source::Search { seed, populations }, None) =
            (&self.campaign.source, self.algorithm.as_scolnik())
        else {
            return Ok(());
        };
        let mut truth = scolnik_ground_truth::internal::Simplex::default();
        let (mut patience, mut last) = (16, Answer::GaveUp);
        let problems = populations[0]
            .problems(*seed, 0)
            .filter(|problem| truth.solve(problem) != Status::RankDeficient);
        for (asked, problem) in problems.enumerate() {
            if patience <= 0 {
                return Err(AlgorithmError::Unusable(format!(
                    "{:?} answered none of the first {asked} problems. It {last}. It must print \
                     one line of JSON for each line that it reads, and flush it",
                    self.algorithm.name(),
                )));
            }
            last = self.algorithm.solve(&problem)?;
            patience -= match last {
                Answer::Crashed(_) => 1,
                Answer::TimedOut(_) => 6,
                _ => break,
            };
        }
        Ok(())
    }
}

/// One thread's memory.
pub struct Worker<'a> {
    job: &'a Job<'a>,
    examiner: Examiner<'a>,
    pipelines: Vec<Pipeline>,
}

impl<'a> Worker<'a> {
    pub fn new(job: &'a Job<'a>) -> Self {
        Worker { job, examiner: Examiner::new(job), pipelines: Vec::new() }
    }

    /// Examines `range`, or its start up to the first verdict that ends the campaign. Returns the
    /// tally and, in that case, where the range ended.
    pub fn examine(
        &mut self,
        range: Range<u64>,
        bars: &Bars,
    ) -> Result<(Tally, Option<u64>), AlgorithmError> {
        let tally = self.tally(range.clone(), bars)?;
        match self.examiner.hit.map(|hit| hit + 1) {
            Some(end) if end < range.end => Ok((self.tally(range.start..end, bars)?, Some(end))),
            end => Ok((tally, end)),
        }
    }

    fn tally(&mut self, range: Range<u64>, bars: &Bars) -> Result<Tally, AlgorithmError> {
        (self.examiner.bars, self.examiner.hit) = (*bars, None);
        match (&self.job.campaign.source, &self.job.orbits) {
            (Source::Search { seed, populations }, _) => {
                for (at, &population) in populations.iter().enumerate() {
                    self.search(at, population, *seed, range.clone())?;
                }
            }
            (&Source::Census { rows, cols, height }, orbits) => {
                orbits.iter().try_for_each(|orbits| {
                    self.census(orbits, (rows, cols), height, range.clone())
                })?;
            }
        }
        Ok(std::mem::take(&mut self.examiner.tally))
    }

    fn search(
        &mut self,
        at: usize,
        population: Population,
        seed: u64,
        range: Range<u64>,
    ) -> Booked {
        let Worker { job, examiner, pipelines } = self;
        let sieve = !population.family().plants_an_optimum();
        let pipeline =
            Pipeline::among(pipelines, job, population.shape(), population.height(), sieve);
        let mut dealer = Dealer::new(population, seed, job.options.instructions);
        let mut next_audit = 0;
        examiner.population = at;
        examiner.tally.counts_of(at);
        for indices in job.campaign.shard.blocks(range) {
            job.check_stop()?;
            let first = indices.start - indices.start % BLOCK;
            let batch = dealer.deal(first / BLOCK);
            let live = !0 >> (BLOCK - (indices.end - indices.start)) << (indices.start - first);
            pipeline.examine(examiner, batch, live, |lane| Tag {
                index: first + lane as u64,
                weight: 1,
            })?;
            if next_audit < indices.start {
                next_audit = indices.start.next_multiple_of(job.campaign.audit);
            }
            while next_audit < indices.end {
                examiner.audit(next_audit, |problem| {
                    batch.read((next_audit - first) as usize, problem.edit_small())
                })?;
                next_audit += job.campaign.audit;
            }
        }
        pipeline.flush(examiner).and_then(|()| examiner.audit_waiting())
    }

    fn census(
        &mut self,
        orbits: &Orbits,
        shape: (usize, usize),
        height: u64,
        range: Range<u64>,
    ) -> Booked {
        let Worker { job, examiner, pipelines } = self;
        let pipeline = Pipeline::among(pipelines, job, shape, height, false);
        let flow = |booked: Booked| booked.map_or_else(ControlFlow::Break, ControlFlow::Continue);
        examiner.tally.counts_of(0);
        let mut blocks = job.campaign.shard.blocks(range);
        let walked = blocks.try_for_each(|positions| {
            orbits.visit(positions, |orbit| {
                // Rank and feasibility do not depend on c, so they are settled once for all c.
                let settled = match examiner.status(orbit.grid) {
                    Status::RankDeficient => Verdict::RankDeficient,
                    Status::Infeasible => Verdict::Infeasible,
                    _ => {
                        let (index, mut visited) = (orbit.position, 0);
                        let audited = index % job.campaign.audit;
                        return orbit.with_each_cost(|grid, weight| {
                            if visited % job.campaign.audit == audited {
                                flow(examiner.audit(index, |problem| {
                                    problem.edit_small().clone_from(grid)
                                }))?;
                            }
                            visited += 1;
                            flow(job.check_stop().and_then(|()| {
                                pipeline.push(examiner, grid, Tag { index, weight })
                            }))
                        });
                    }
                };
                examiner.tally.counts_of(0)[settled] += orbit.problems();
                ControlFlow::Continue(())
            })
        });
        walked
            .break_value()
            .map_or_else(|| pipeline.flush(examiner).and_then(|()| examiner.audit_waiting()), Err)
    }
}
