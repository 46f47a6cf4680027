//! What a range of a campaign gave. Its size is bounded, however long the range.

use std::cmp::Ordering;
use std::ops::Range;

use scolnik_ground_truth::{Audit, Certificate};
use scolnik_lp::{InForm, Instance, Problem, Size};
use scolnik_solver::Answer;
use serde::{Deserialize, Serialize};

use crate::counts::Counts;
use crate::verdict::{Kind, Verdict};

/// The disagreements and the flaky problems that are kept: those with the lowest indices.
const INCIDENTS_KEPT: usize = 100;

/// How far a campaign has come.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Progress<P = Problem> {
    /// Every index of the shard below this one is done, and no other.
    pub covered: u64,
    /// What they gave.
    pub tally: Tally<P>,
}

impl<P> Progress<P> {
    /// The progress of a campaign that has not started, in either form.
    pub fn none() -> Self {
        Progress { covered: 0, tally: Tally::empty() }
    }
}

// `Default` is for problems alone, so that `Progress::default()` needs no annotation.
impl Default for Progress {
    fn default() -> Self {
        Progress::none()
    }
}

impl Default for Tally {
    fn default() -> Self {
        Tally::empty()
    }
}

/// Counts, and the smallest failures.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tally<P = Problem> {
    /// The counts of each population, as far as the last that has any. A census has one.
    pub counts: Vec<Counts>,
    /// The counts of the generic problems. Only a census keeps them.
    pub generic_counts: Counts,
    /// How many problems the external solver checked.
    pub audited: u64,
    /// On how many of them it disagreed, failed or panicked.
    pub disagreements: u64,
    /// The first hundred of those.
    pub disputes: Vec<Dispute<P>>,
    /// The first hundred flaky problems.
    pub flakes: Vec<Flake<P>>,
    /// The smallest distinct failures of each kind, by kind and then from the smallest.
    pub finds: Vec<Find<P>>,
}

/// A failure as it was drawn.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Find<P = Problem> {
    /// Its kind.
    pub kind: Kind,
    /// The position of its population in the campaign.
    pub population: usize,
    /// Its index.
    pub index: u64,
    /// The problem.
    pub problem: P,
    /// Its canonical form.
    pub canonical: P,
}

/// A problem on which the external solver and the certificate differ. The certificate decides.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Dispute<P = Problem> {
    /// The problem.
    #[serde(flatten)]
    pub problem: P,
    /// The position of its population in the campaign.
    pub population: usize,
    /// Its index.
    pub index: u64,
    /// The exact answer.
    pub certificate: Certificate,
    /// What the external solver said.
    pub external: Audit,
}

/// A problem on which the algorithm failed once, and not alike the second time.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Flake<P = Problem> {
    /// The problem.
    #[serde(flatten)]
    pub problem: P,
    /// The position of its population in the campaign.
    pub population: usize,
    /// Its index.
    pub index: u64,
    /// The answer that failed.
    pub answer: Answer,
}

/// The size and the index of a find, which order it.
pub type Rank = (Size<i64>, u64);

/// The size by which failures compete for a place in a tally.
pub fn rank_size(instance: &impl Instance) -> Option<Size<i64>> {
    match instance.in_form() {
        InForm::Standard(problem) => problem.small().map(Size::of),
        InForm::General(_) => None,
    }
}

impl<P: Instance> Find<P> {
    pub(super) fn rank(&self) -> Option<Rank> {
        rank_size(&self.problem).map(|size| (size, self.index))
    }

    fn compare(&self, other: &Find<P>) -> Ordering {
        let key = |find: &Find<P>| (find.kind, find.rank(), find.population);
        key(self).cmp(&key(other)).then_with(|| by_entries(&self.problem, &other.problem))
    }
}

/// Orders the problems of a census that share an index.
fn by_entries<P: Instance>(first: &P, second: &P) -> Ordering {
    match (first.in_form(), second.in_form()) {
        (InForm::Standard(first), InForm::Standard(second)) => first.small().cmp(&second.small()),
        _ => Ordering::Equal,
    }
}

/// How many finds of `kind` are kept. Shrinking a timeout is so slow that one must do.
pub fn room(kind: Kind, entries: usize) -> usize {
    if kind.verdict == Verdict::TimedOut { 1 } else { entries }
}

impl<P> Tally<P> {
    pub(super) fn empty() -> Self {
        Tally {
            counts: Vec::new(),
            generic_counts: Counts::default(),
            audited: 0,
            disagreements: 0,
            disputes: Vec::new(),
            flakes: Vec::new(),
            finds: Vec::new(),
        }
    }

    /// The counts of all populations together.
    pub fn total(&self) -> Counts {
        let mut total = Counts::default();
        self.counts.iter().for_each(|counts| total += counts);
        total
    }

    pub(super) fn counts_of(&mut self, population: usize) -> &mut Counts {
        if self.counts.len() <= population {
            self.counts.resize(population + 1, Counts::default());
        }
        &mut self.counts[population]
    }

    /// Where the finds of `kind` are.
    pub(super) fn range_of(&self, kind: Kind) -> Range<usize> {
        let start = self.finds.partition_point(|find| find.kind < kind);
        let end = self.finds.partition_point(|find| find.kind <= kind);
        start..end
    }
}

impl<P: Instance> Tally<P> {
    /// Adds the tally of other indices of the same campaign, keeping `entries` finds of each kind.
    pub fn merge(&mut self, other: Tally<P>, entries: usize) {
        for (population, counts) in other.counts.iter().enumerate() {
            *self.counts_of(population) += counts;
        }
        self.generic_counts += &other.generic_counts;
        self.audited += other.audited;
        self.disagreements += other.disagreements;
        other.disputes.into_iter().for_each(|dispute| self.add_dispute(dispute));
        other.flakes.into_iter().for_each(|flake| self.add_flake(flake));
        other.finds.into_iter().for_each(|find| self.add_find(find, entries));
    }

    pub(super) fn add_dispute(&mut self, dispute: Dispute<P>) {
        add_incident(&mut self.disputes, dispute, |first, second| {
            let by_place = (first.index, first.population).cmp(&(second.index, second.population));
            by_place.then_with(|| by_entries(&first.problem, &second.problem))
        });
    }

    pub(super) fn add_flake(&mut self, flake: Flake<P>) {
        add_incident(&mut self.flakes, flake, |first, second| {
            (first.index, first.population).cmp(&(second.index, second.population))
        });
    }

    /// Of equivalent problems, only the first in order is kept.
    pub(super) fn add_find(&mut self, find: Find<P>, entries: usize) {
        let kin = self.range_of(find.kind);
        let at = self.finds.partition_point(|other| other.compare(&find).is_lt());
        let twin = kin.clone().find(|&other| self.finds[other].canonical == find.canonical);
        let is_full = kin.len() >= room(find.kind, entries);
        match twin.or(is_full.then(|| kin.end - 1)) {
            Some(rival) if rival < at => return,
            Some(rival) => drop(self.finds.remove(rival)),
            None => {}
        }
        self.finds.insert(at, find);
    }
}

fn add_incident<T>(incidents: &mut Vec<T>, incident: T, compare: fn(&T, &T) -> Ordering) {
    let at = incidents.partition_point(|other| compare(other, &incident).is_lt());
    incidents.insert(at, incident);
    incidents.truncate(INCIDENTS_KEPT);
}
