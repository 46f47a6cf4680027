//! What a range of a campaign gave. Its size is bounded, however long the range.

use scolnik_exact::Grid;
use scolnik_ground_truth::{Audit, Certificate};
use scolnik_lp::{Problem, Size};
use scolnik_solver::Answer;
use serde::{Deserialize, Serialize};

use crate::{Counts, Kind, Verdict};

/// The disagreements and the flaky problems that are kept: those with the lowest indices.
const INCIDENTS_KEPT: usize = 100;

/// Counts, and the smallest failures.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tally {
    /// The counts of each population, as far as the last that has any. A census has one.
    pub counts: Vec<Counts>,
    /// The counts of the generic problems. Only a census keeps them.
    pub generic_counts: Counts,
    /// How many problems the external solver checked.
    pub audited: u64,
    /// On how many of them it disagreed, failed or panicked.
    pub disagreements: u64,
    /// The first hundred of those.
    pub disputes: Vec<Dispute>,
    /// The first hundred flaky problems.
    pub flakes: Vec<Flake>,
    /// The smallest distinct failures of each kind, by kind and then from the smallest.
    pub finds: Vec<Find>,
}

/// A failure as it was drawn.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Find {
    /// Its kind.
    pub kind: Kind,
    /// The position of its population in the campaign.
    pub population: usize,
    /// Its index.
    pub index: u64,
    /// The problem.
    pub problem: Problem,
    /// Its canonical form.
    pub canonical: Problem,
}

/// A problem on which the external solver and the certificate differ. The certificate decides.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Dispute {
    /// The problem.
    #[serde(flatten)]
    pub problem: Problem,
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
pub struct Flake {
    /// The problem.
    #[serde(flatten)]
    pub problem: Problem,
    /// The position of its population in the campaign.
    pub population: usize,
    /// Its index.
    pub index: u64,
    /// The answer that failed.
    pub answer: Answer,
}

/// The size and the index of a find, which order it.
pub type Rank = (Size<i64>, u64);

impl Find {
    fn rank(&self) -> Option<Rank> {
        self.problem.small().map(|grid| (Size::of(grid), self.index))
    }

    fn order(&self) -> (Kind, Option<Rank>, usize, Option<&Grid<i64>>) {
        (self.kind, self.rank(), self.population, self.problem.small())
    }
}

/// How many finds of `kind` are kept. Shrinking a timeout is so slow that one must do.
fn room(kind: Kind, entries: usize) -> usize {
    if kind.verdict == Verdict::TimedOut { 1 } else { entries }
}

impl Tally {
    /// The counts of all populations together.
    pub fn total(&self) -> Counts {
        let mut total = Counts::default();
        self.counts.iter().for_each(|counts| total += counts);
        total
    }

    /// Adds the tally of other indices of the same campaign, keeping `entries` finds of each kind.
    pub fn merge(&mut self, other: Tally, entries: usize) {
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

    pub(super) fn counts_of(&mut self, population: usize) -> &mut Counts {
        if self.counts.len() <= population {
            self.counts.resize(population + 1, Counts::default());
        }
        &mut self.counts[population]
    }

    pub(super) fn add_dispute(&mut self, dispute: Dispute) {
        add_incident(&mut self.disputes, dispute, |dispute| (dispute.index, dispute.population));
    }

    pub(super) fn add_flake(&mut self, flake: Flake) {
        add_incident(&mut self.flakes, flake, |flake| (flake.index, flake.population));
    }

    fn range_of(&self, kind: Kind) -> std::ops::Range<usize> {
        self.finds.partition_point(|find| find.kind < kind)
            ..self.finds.partition_point(|find| find.kind <= kind)
    }

    /// Of equivalent problems, only the first in order is kept.
    pub(super) fn add_find(&mut self, find: Find, entries: usize) {
        let kin = self.range_of(find.kind);
        let at = self.finds.partition_point(|other| other.order() < find.order());
        let twin = kin.clone().find(|&other| self.finds[other].canonical == find.canonical);
        let displaced = twin.or((kin.len() >= room(find.kind, entries)).then(|| kin.end - 1));
        if displaced.is_none_or(|displaced| displaced >= at) {
            displaced.map(|displaced| self.finds.remove(displaced));
            self.finds.insert(at, find);
        }
    }

    /// The rank past which a failure of `kind` is of no interest, once there is one.
    pub(super) fn bar(&self, kind: Kind, entries: usize) -> Option<Rank> {
        let kin = self.range_of(kind);
        (kin.len() >= room(kind, entries)).then(|| self.finds[kin.end - 1].rank()).flatten()
    }
}

fn add_incident<T>(incidents: &mut Vec<T>, incident: T, key: fn(&T) -> (u64, usize)) {
    incidents.insert(incidents.partition_point(|other| key(other) < key(&incident)), incident);
    incidents.truncate(INCIDENTS_KEPT);
}
