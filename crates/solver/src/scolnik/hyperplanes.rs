//! Rule (b) at step `m − 1`, for a batch.
//!
//! There `r(S)` is normal to the hyperplane of `S`, in any norm. So the rule asks that no column
//! lies strictly on the other side from `b`, which the signs of the minors decide.

use scolnik_exact::{Carrier, Mask, Minors, Signs};

/// The hyperplanes of the sets of `m − 1` columns.
#[derive(Clone, Debug)]
pub struct Hyperplanes {
    /// For each set, the sides where columns lie.
    sides: Vec<Signs>,
    /// For each set, the lanes where it passes (b).
    pub(crate) passes_b: Vec<Mask>,
}

impl Hyperplanes {
    /// Room for a batch of this shape.
    pub fn new<F: Carrier>(minors: &Minors<F>) -> Self {
        let sets = minors.without_b[minors.entries.shape().0 - 1];
        Hyperplanes { sides: vec![Signs::default(); sets], passes_b: vec![0; sets] }
    }

    /// Decides the rule for every set.
    #[inline(always)]
    pub fn compute<F: Carrier>(&mut self, minors: &Minors<F>) {
        let m = minors.entries.shape().0;
        let (of_bases, with_b) = minors.signs.split_at(minors.without_b[m]);
        self.sides.fill(Signs::default());
        for (faces, mut side) in minors.subsets[m].all_faces().zip(of_bases.iter().copied()) {
            for &(_, rest) in faces.iter().rev() {
                self.sides[usize::from(rest)].include(side);
                side = side.flipped();
            }
        }
        // The subsets that end in b come in the order of their other columns.
        for ((passes, sides), side_of_b) in self.passes_b.iter_mut().zip(&self.sides).zip(with_b) {
            *passes = !sides.opposes(*side_of_b);
        }
    }

    /// The lanes where one of `bases` has `m − 1` columns that pass the rule.
    #[inline(always)]
    pub fn lead_to<F: Carrier>(&self, minors: &Minors<F>, bases: &[Mask]) -> Mask {
        let mut lanes = 0;
        for (faces, basis) in minors.subsets[minors.entries.shape().0].all_faces().zip(bases) {
            lanes |= basis
                & faces.iter().fold(0, |any, &(_, rest)| any | self.passes_b[usize::from(rest)]);
        }
        lanes
    }
}
