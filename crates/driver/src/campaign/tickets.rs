//! What the problems of a batch stand for.

use scolnik_exact::{Columns, LANES, Mask, has_lane};

use super::recorder::Ticket;
use super::sample::audited_from;

/// A [`Ticket`] for each lane.
#[derive(Clone)]
pub struct Tickets {
    /// The index of each lane is this and its offset.
    first: u64,
    offsets: [u64; LANES],
    multiplicities: [u64; LANES],
    pub audited: Mask,
    likely_bases: [Columns; LANES],
}

impl Tickets {
    /// The indices from 0 on, none of them audited.
    pub fn consecutive() -> Tickets {
        let offsets = std::array::from_fn(|lane| lane as u64);
        Tickets {
            first: 0,
            offsets,
            multiplicities: [1; LANES],
            audited: 0,
            likely_bases: [0; LANES],
        }
    }

    /// Moves consecutive tickets to the indices from `first` on. One in `audit` is audited.
    #[inline]
    pub fn start_at(&mut self, first: u64, audit: u64) {
        let offsets = audited_from(first, audit).map(|index| index - first);
        let audited = offsets.take_while(|&offset| offset < LANES as u64);
        self.first = first;
        self.audited = audited.fold(0, |lanes, lane| lanes | 1 << lane);
    }

    /// Notes a likely basis for each of the first lanes.
    #[inline]
    pub fn suggest(&mut self, bases: &[Columns]) {
        self.likely_bases[..bases.len()].copy_from_slice(bases);
    }

    #[inline]
    pub fn index(&self, lane: usize) -> u64 {
        self.first + self.offsets[lane]
    }

    #[inline]
    pub fn get(&self, lane: usize) -> Ticket {
        Ticket {
            index: self.index(lane),
            multiplicity: self.multiplicities[lane],
            is_audited: has_lane(self.audited, lane),
            likely_basis: self.likely_bases[lane],
        }
    }

    #[inline]
    pub fn set(&mut self, lane: usize, ticket: Ticket) {
        self.offsets[lane] = ticket.index - self.first;
        self.multiplicities[lane] = ticket.multiplicity;
        self.likely_bases[lane] = ticket.likely_basis;
        self.audited &= !(1 << lane);
        self.audited |= Mask::from(ticket.is_audited) << lane;
    }
}
