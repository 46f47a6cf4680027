//! From one find to one entry.

use scolnik_driver::{
    CampaignError, Find, Judge, Judgement, Mismatch, RunOptions, Shrinker, Source,
};
use scolnik_lp::Problem;
use scolnik_solver::Algorithm;

use crate::state::Task;
use crate::{Entry, Minimality, Origin, State};

/// The evaluations allowed to a free shrink.
const FREE_BUDGET: u64 = 3000;

/// The evaluations allowed to a shrink that keeps the shape, times the entries of `A`. A large
/// problem costs more for each, and would not become small enough to read in any case.
const SHAPE_BUDGET: u64 = 12_000;

/// The most evaluations of a shrink that keeps the shape.
const MOST_FOR_SHAPE: u64 = 700;

pub struct Polisher<'a> {
    pub state: &'a State,
    pub algorithm: &'a dyn Algorithm,
    pub options: &'a RunOptions<'a>,
}

impl Polisher<'_> {
    /// Whether an entry that is made now should be stored. A census makes its entries afresh.
    pub fn is_final(&self) -> bool {
        let is_census = matches!(self.state.campaign.source, Source::Census { .. });
        !is_census && !self.options.stop.is_requested()
    }

    /// Whether `find` fails as it did in the campaign.
    pub fn fails_again(&self, find: &Find) -> Result<bool, CampaignError> {
        Ok(self.confirm(find, &find.problem)?.is_some())
    }

    /// The judgement of `problem`, if it fails as `find` did. Only a black box may do otherwise.
    fn confirm(&self, find: &Find, problem: &Problem) -> Result<Option<Judgement>, CampaignError> {
        let mut judge = Judge::new(self.algorithm);
        let judgement = judge.judgement(problem)?;
        if judgement.kind() == find.kind {
            Ok(Some(judgement))
        } else if judge.is_black_box() {
            Ok(None)
        } else {
            Err(Mismatch::error(problem.clone(), find.index, find.kind, judgement.kind()))
        }
    }

    /// The entry of a task, unless its failure does not repeat.
    pub fn entry(&self, task: Task, find: &Find) -> Result<Option<Entry>, CampaignError> {
        let Some(origin) = Origin::of(&self.state.campaign.source, find) else { return Ok(None) };
        let attempts = if origin.seed.is_some() {
            vec![self.shrink(task, find)?, (find.problem.clone(), Minimality::Unknown)]
        } else if !task.keeps_shape && self.state.is_whole_census() {
            vec![(find.canonical.clone(), Minimality::LeastInBox)]
        } else {
            vec![(find.canonical.clone(), Minimality::Unknown)]
        };
        for (problem, minimality) in attempts {
            if let Some(judgement) = self.confirm(find, &problem)? {
                let subject = self.state.algorithm.clone();
                let mut entry = Entry::new(problem, judgement, subject, self.options.external);
                entry.minimality = minimality;
                entry.origin = origin;
                return Ok(Some(entry));
            }
        }
        Ok(None)
    }

    fn shrink(&self, task: Task, find: &Find) -> Result<(Problem, Minimality), CampaignError> {
        let (m, n) = find.problem.shape();
        let mut shrinker = Shrinker::default();
        shrinker.keep.generic = true;
        shrinker.keep.ending = true;
        shrinker.keep.shape = task.keeps_shape;
        let for_shape = (SHAPE_BUDGET / (m * n) as u64).min(MOST_FOR_SHAPE);
        shrinker.budget = if task.keeps_shape { for_shape } else { FREE_BUDGET };
        shrinker.stop = self.options.stop.clone();
        let shrunk = shrinker.shrink(&mut Judge::new(self.algorithm), &find.problem)?;
        let minimality = Minimality::of(&shrunk, shrinker.keep);
        Ok((shrunk.problem, minimality))
    }
}
