//! One thread's work for a judge with a batch path, in a search or a census.

use std::ops::{ControlFlow, Range};

use scolnik_exact::{lane_range, lanes_of};
use scolnik_generator::internal::{Orbit, Orbits, Sampler};
use scolnik_generator::{Family, Population};
use scolnik_ground_truth::Status;
use scolnik_ground_truth::internal::Simplex;
use scolnik_lp::{Case, Form, Problem};

use crate::campaign::batches::Batches;
use crate::campaign::error::CampaignError;
use crate::campaign::job::Job;
use crate::campaign::recorder::{Recorder, Ticket};
use crate::campaign::sample::audited_from;
use crate::campaign::schedule::Worker;
use crate::campaign::settings::Source;
use crate::campaign::shard::BLOCK;
use crate::campaign::tickets::Tickets;
use crate::judge::Judge;
use crate::judge::batch::BatchPath;
use crate::verdict::Verdict;

/// A prime, so that positions start at every place in a window of the audit.
const COSTS_OF_A_POSITION: u64 = 1_000_003;

pub struct BatchWorker<'a> {
    pub job: &'a Job<'a>,
    pub judge: Judge<'a, Case>,
    pub path: Box<dyn BatchPath>,
}

impl<'a> BatchWorker<'a> {
    fn batches<'b>(
        &'b mut self,
        population: Population,
        recorder: &'b mut Recorder<'a>,
    ) -> Batches<'b, 'a> {
        let instructions = self.job.options.instructions;
        let kernels = self.path.kernels(population, instructions);
        Batches::new(kernels, population.shape(), &mut self.judge, recorder)
    }

    fn search(
        &mut self,
        population: Population,
        seed: u64,
        range: Range<u64>,
        recorder: &mut Recorder<'a>,
    ) -> Result<(), CampaignError> {
        let job = self.job;
        let mut sampler = Sampler::new(population, seed, job.options.instructions);
        let mut draw_again = population.draw_cases(Form::Standard, seed);
        let mut batches = self.batches(population, recorder);
        let mut tickets = Tickets::consecutive();
        for indices in job.campaign.shard.blocks(range) {
            job.check_stop()?;
            let block = indices.start / BLOCK;
            let first = block * BLOCK;
            let live = lane_range((indices.start - first) as usize, (indices.end - first) as usize);
            tickets.start_at(first, job.campaign.audit);
            for index in lanes_of(live & tickets.audited).map(|lane| first + lane as u64) {
                batches.expect(index, draw_again(index));
            }
            tickets.suggest(sampler.planted_bases(block));
            batches.add_batch(sampler.batch(block), live, &tickets)?;
        }
        batches.finish()
    }

    /// The box holds the problems that `population` draws from.
    fn census(
        &mut self,
        orbits: &Orbits,
        population: Population,
        range: Range<u64>,
        recorder: &mut Recorder<'a>,
    ) -> Result<(), CampaignError> {
        let job = self.job;
        let mut batches = self.batches(population, recorder);
        for positions in job.campaign.shard.blocks(range) {
            let flow = orbits.visit(positions, |orbit| add_orbit(job, orbit, &mut batches));
            if let ControlFlow::Break(error) = flow {
                return Err(error);
            }
        }
        batches.finish()
    }
}

/// Takes one `(A, b)` with every `c`.
fn add_orbit(job: &Job, orbit: Orbit, batches: &mut Batches) -> ControlFlow<CampaignError> {
    // Rank and feasibility do not depend on c, so they are settled once for all c.
    let settled = match Simplex::default().solve(&Problem::from_small(orbit.grid.clone())) {
        Status::RankDeficient => Some(Verdict::RankDeficient),
        Status::Infeasible => Some(Verdict::Infeasible),
        Status::Unbounded | Status::Optimal => None,
    };
    if let Some(verdict) = settled {
        batches.recorder().count(verdict, orbit.problems(), 0);
        return ControlFlow::Continue(());
    }
    let index = orbit.position;
    // The audit numbers the problems as if each position had the same large number of costs.
    let mut number = index % (1 << 32) * COSTS_OF_A_POSITION;
    let mut audited = audited_from(number, job.campaign.audit).peekable();
    orbit.with_each_cost(|grid, multiplicity| {
        let is_audited = audited.next_if_eq(&number).is_some();
        number += 1;
        if is_audited {
            batches.expect(index, Problem::from_small(grid.clone()).into());
        }
        match batches.add_problem(grid, Ticket { index, multiplicity, is_audited, likely_basis: 0 })
        {
            Ok(()) => ControlFlow::Continue(()),
            Err(error) => ControlFlow::Break(error),
        }
    })
}

impl<'a> Worker<'a> for BatchWorker<'a> {
    /// In a census one position may cost every `c`.
    fn shortest_range(&self) -> u64 {
        if self.job.campaign.is_census() { 1 } else { BLOCK }
    }

    fn examine(
        &mut self,
        range: Range<u64>,
        recorder: &mut Recorder<'a>,
    ) -> Result<(), CampaignError> {
        let job = self.job;
        if let Source::Search { seed, populations } = &job.campaign.source {
            for (position, &population) in populations.iter().enumerate() {
                recorder.start_population(position);
                self.search(population, *seed, range.clone(), recorder)?;
            }
        }
        if let (&Source::Census { rows, cols, height }, Some(orbits)) =
            (&job.campaign.source, &job.orbits)
        {
            recorder.start_population(0);
            let population = Population::new(Family::Uniform, rows, cols, height)?;
            self.census(orbits, population, range, recorder)?;
        }
        Ok(())
    }
}
