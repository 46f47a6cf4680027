//! Rule (b) at step `m − 1`, for a batch.
//!
//! There `r(S)` is normal to the hyperplane of `S`, in any norm. So the rule asks that no column
//! lies strictly on the other side from `b`, which the signs of the minors decide.

use scolnik_exact::{Mask, MinorSigns, Signs, unrolled};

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
    pub fn new(minors: &MinorSigns) -> Self {
        let sets = minors.without_b[minors.shape.0 - 1];
        Hyperplanes { sides: vec![Signs::default(); sets], passes_b: vec![0; sets] }
    }

    /// Decides the rule for every set.
    #[inline]
    pub fn compute(&mut self, minors: &MinorSigns) {
        let m = minors.shape.0;
        unrolled!(m => self.compute_with(minors, m));
    }

    #[inline(always)]
    fn compute_with(&mut self, minors: &MinorSigns, m: usize) {
        let (of_bases, with_b) = minors.maximal.split_at(minors.without_b[m]);
        self.sides.fill(Signs::default());
        for (faces, mut side) in minors.subsets[m].all_faces(m).zip(of_bases.iter().copied()) {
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

    /// For each of two kinds of bases, the lanes where one has `m − 1` columns that pass the rule.
    #[inline]
    pub fn lead_to(&self, minors: &MinorSigns, kinds: [&[Mask]; 2]) -> [Mask; 2] {
        let m = minors.shape.0;
        unrolled!(m => self.lead_to_with(minors, m, kinds))
    }

    #[inline(always)]
    fn lead_to_with(&self, minors: &MinorSigns, m: usize, kinds: [&[Mask]; 2]) -> [Mask; 2] {
        let mut lanes = [0; 2];
        for (faces, (first, second)) in
            minors.subsets[m].all_faces(m).zip(kinds[0].iter().zip(kinds[1]))
        {
            let passes =
                faces.iter().fold(0, |any, &(_, rest)| any | self.passes_b[usize::from(rest)]);
            lanes = [lanes[0] | passes & first, lanes[1] | passes & second];
        }
        lanes
    }
}
