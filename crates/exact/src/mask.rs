//! The lanes of a batch, and sets of them.

/// The number of problems in a batch.
pub const LANES: usize = 64;

/// A truth value for each lane.
pub type Mask = u64;

/// The lanes that are set in `mask`, in increasing order.
#[inline]
pub fn lanes_of(mut mask: Mask) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lane
    })
}

/// Whether `lane` is set in `mask`.
#[inline]
pub fn has_lane(mask: Mask, lane: usize) -> bool {
    mask >> lane & 1 == 1
}

/// The mask of the lanes `start..end`.
#[inline]
pub fn lane_range(start: usize, end: usize) -> Mask {
    let below = |lane: usize| if lane == LANES { Mask::MAX } else { (1 << lane) - 1 };
    below(end) & !below(start)
}

/// Those of `lanes` where `holds`.
#[inline(always)]
pub fn lanes_where(lanes: Mask, holds: impl Fn(usize) -> bool) -> Mask {
    lanes_of(lanes).fold(0, |found, lane| found | Mask::from(holds(lane)) << lane)
}
