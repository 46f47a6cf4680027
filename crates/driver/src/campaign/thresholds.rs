//! How small a failure must be to enter a tally. Most are not, and cost no more than their verdict.

use scolnik_lp::{Case, Size};

use super::find::{Rank, room};
use super::tally::Tally;
use crate::verdict::{Ending, Kind, Verdict};

/// For each kind whose places are all taken, the rank that a new find must not exceed. Failures
/// with a signature have none: a black box is too slow for that to matter.
#[derive(Clone, Debug, Default)]
pub struct Thresholds {
    /// By verdict, by whether generic, and by whether stuck.
    ranks: [[[Option<Rank>; 2]; 2]; Verdict::ALL.len()],
}

impl Thresholds {
    /// The thresholds of a tally that keeps `entries` finds of each kind.
    pub fn of(tally: &Tally<Case>, entries: usize) -> Thresholds {
        let mut thresholds = Thresholds::default();
        for kin in tally.finds.chunk_by(|first, second| first.kind == second.kind) {
            thresholds.tighten(kin[0].kind, tally, entries);
        }
        thresholds
    }

    /// Lowers the threshold of `kind` to that of `tally`.
    pub fn tighten(&mut self, kind: Kind, tally: &Tally<Case>, entries: usize) {
        let kin = &tally.finds[tally.range_of((kind, None))];
        let room = kin.first().map(|find| room(find.problem.form(), kind.verdict, entries));
        let last = room.and_then(|room| kin.get(room - 1)?.rank());
        let is_stuck = kind.ending == Some(Ending::Stuck);
        let rank = &mut self.ranks[kind.verdict as usize][usize::from(kind.generic)]
            [usize::from(is_stuck)];
        *rank = last.into_iter().chain(*rank).min();
    }

    #[inline]
    pub fn admits(&self, kind: Kind, rank: Rank) -> bool {
        self.of_kind(kind).is_none_or(|threshold| rank <= threshold)
    }

    #[inline]
    pub fn of_kind(&self, kind: Kind) -> Option<Rank> {
        self.get(kind.verdict, kind.generic, kind.ending == Some(Ending::Stuck))
    }

    /// The size past which no failure of `verdict` is admitted, if there is one. It may be stuck
    /// even if it is not `known_stuck`.
    #[inline]
    pub fn largest(&self, verdict: Verdict, generic: bool, known_stuck: bool) -> Option<Size<i64>> {
        let (if_stuck, _) = self.get(verdict, generic, true)?;
        let (otherwise, _) = self.get(verdict, generic, known_stuck)?;
        Some(if_stuck.max(otherwise))
    }

    #[inline]
    fn get(&self, verdict: Verdict, generic: bool, is_stuck: bool) -> Option<Rank> {
        self.ranks[verdict as usize][usize::from(generic)][usize::from(is_stuck)]
    }
}
