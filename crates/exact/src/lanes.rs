//! Exact integer arithmetic on many problems at once.
//!
//! The lanes are floating-point registers that carry integers. Sums and products of integers are
//! exact there while they stay below 2^24 (`f32`) or 2^53 (`f64`), and every kernel proves such a
//! bound before it is chosen. The only operation that rounds is the division in [`Least`].

use std::fmt;

use fearless_simd::{Level, Simd, SimdFloatElement, prelude::*};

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

/// The code that judges batches. Results never depend on the choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InstructionSet {
    /// AVX-512, as in Ice Lake, Zen 4 and later processors.
    Avx512,
    /// AVX2 with FMA.
    Avx2,
    /// What every processor of the build's architecture has, such as SSE2 or NEON.
    Portable,
    /// No lanes: the plain exact path, one problem at a time.
    Scalar,
}

impl InstructionSet {
    /// Every instruction set, fastest first.
    pub const ALL: &[Self] = &[Self::Avx512, Self::Avx2, Self::Portable, Self::Scalar];

    /// The fastest that this processor has.
    pub fn best() -> Self {
        Self::ALL.iter().copied().find(|set| set.is_available()).unwrap_or(Self::Portable)
    }

    /// Whether this processor has it.
    pub fn is_available(self) -> bool {
        self == Self::Scalar || level(self).is_some()
    }

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Avx512 => "avx512",
            Self::Avx2 => "avx2",
            Self::Portable => "portable",
            Self::Scalar => "scalar",
        }
    }
}

impl fmt::Display for InstructionSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The token that proves `set` available, if it is and has lanes.
pub fn level(set: InstructionSet) -> Option<Level> {
    match set {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        InstructionSet::Avx512 => Level::new().as_avx512().map(Level::Avx512),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        InstructionSet::Avx2 => Level::new().as_avx2().map(Level::Avx2),
        InstructionSet::Portable => Some(Level::baseline()),
        _ => None,
    }
}

/// A floating-point type used as a carrier of integers.
pub trait Carrier: SimdFloatElement + Into<f64> + Send {
    /// Every integer of at most this magnitude is represented exactly.
    const EXACT: Self;
    /// Greater than every quotient.
    const INFINITY: Self;
    /// `value`, which is at most [`Carrier::EXACT`] in magnitude.
    fn carry(value: i32) -> Self;
}

macro_rules! carrier {
    ($float:ty) => {
        impl Carrier for $float {
            const EXACT: Self = (1u64 << <$float>::MANTISSA_DIGITS) as $float;
            const INFINITY: Self = <$float>::INFINITY;

            #[inline(always)]
            fn carry(value: i32) -> Self {
                value as $float
            }
        }
    };
}

carrier!(f32);
carrier!(f64);

/// The narrowest carrier that a bound allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Precision {
    /// `f32`.
    Single,
    /// `f64`.
    Double,
}

impl Precision {
    /// The carrier for integers of magnitude at most `bound`, if there is one. The margin of 1%
    /// covers the rounding of `bound` itself.
    pub fn holding(bound: f64) -> Option<Precision> {
        match bound * 1.01 {
            bound if bound < f64::from(f32::EXACT) => Some(Precision::Single),
            bound if bound < f64::EXACT => Some(Precision::Double),
            _ => None,
        }
    }
}

/// One integer for each lane.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Lanes<F>([F; LANES]);

/// Evaluates `$formula` register by register, with each named operand loaded in turn, and
/// collects the results as lanes or as a mask.
macro_rules! lanewise {
    ($simd:ident, |$($operand:ident),+| -> Lanes $formula:block) => {{
        let mut result = Lanes::<F>::splat(F::default());
        let width = F::Native::<S>::LEN;
        for register in 0..LANES / width {
            let at = register * width;
            $(let $operand = F::Native::<S>::from_slice($simd, &$operand.0[at..at + width]);)+
            $formula.store_slice(&mut result.0[at..at + width]);
        }
        result
    }};
    ($simd:ident, |$($operand:ident),+| -> Mask $formula:block) => {{
        let mut result: Mask = 0;
        let width = F::Native::<S>::LEN;
        for register in 0..LANES / width {
            let at = register * width;
            $(let $operand = F::Native::<S>::from_slice($simd, &$operand.0[at..at + width]);)+
            result |= $formula.to_bitmask() << at;
        }
        result
    }};
}

impl<F: Carrier> Lanes<F> {
    /// `value` in every lane.
    #[inline(always)]
    pub fn splat(value: F) -> Self {
        Lanes([value; LANES])
    }

    /// Zero in every lane.
    #[inline(always)]
    pub fn zero() -> Self {
        Self::splat(F::default())
    }

    /// The given integers.
    #[inline(always)]
    pub fn carry(values: &[i32; LANES]) -> Self {
        let mut lanes = Self::zero();
        for lane in 0..LANES {
            lanes.0[lane] = F::carry(values[lane]);
        }
        lanes
    }

    /// The same integers in the wider carrier.
    #[inline(always)]
    pub fn widen(&self) -> Lanes<f64> {
        let mut lanes = Lanes::zero();
        for lane in 0..LANES {
            lanes.0[lane] = self.0[lane].into();
        }
        lanes
    }

    /// Every build with debug assertions tests the bound that the carrier was chosen by.
    #[inline(always)]
    fn checked(self) -> Self {
        if cfg!(debug_assertions) {
            let is_exact = |all: bool, &value: &F| all & (value.into().abs() < F::EXACT.into());
            assert!(self.0.iter().fold(true, is_exact), "a lane left the exact range");
        }
        self
    }

    /// `x·y`.
    #[inline(always)]
    pub fn product<S: Simd>(simd: S, x: &Self, y: &Self) -> Self {
        lanewise!(simd, |x, y| -> Lanes { x * y }).checked()
    }

    /// `self + x·y`.
    #[inline(always)]
    pub fn plus_product<S: Simd>(&self, simd: S, x: &Self, y: &Self) -> Self {
        let sum = self;
        lanewise!(simd, |x, y, sum| -> Lanes { x.mul_add(y, sum) }).checked()
    }

    /// `self − x·y`.
    #[inline(always)]
    pub fn minus_product<S: Simd>(&self, simd: S, x: &Self, y: &Self) -> Self {
        let sum = self;
        lanewise!(simd, |x, y, sum| -> Lanes { (-x).mul_add(y, sum) }).checked()
    }

    /// `x·y − self`, a step of an alternating sum.
    #[inline(always)]
    pub fn subtracted_from_product<S: Simd>(&self, simd: S, x: &Self, y: &Self) -> Self {
        let sum = self;
        lanewise!(simd, |x, y, sum| -> Lanes { x.mul_sub(y, sum) }).checked()
    }

    /// The lanes above zero.
    #[inline(always)]
    pub fn positive<S: Simd>(&self, simd: S) -> Mask {
        let x = self;
        lanewise!(simd, |x| -> Mask { x.simd_gt(F::default()) })
    }

    /// The lanes below zero.
    #[inline(always)]
    pub fn negative<S: Simd>(&self, simd: S) -> Mask {
        let x = self;
        lanewise!(simd, |x| -> Mask { x.simd_lt(F::default()) })
    }
}

/// The least of several fractions in each lane.
///
/// Fractions are compared by their rounded quotients. Rounding is monotone, so a quotient that is
/// strictly smaller belongs to a strictly smaller fraction. Equal quotients `z` of `p/q` and `r/s`
/// are a true tie if `|z|·q²` and `|z|·s²` are below `EXACT/8`: distinct fractions differ by at
/// least `1/|qs|`, which is then more than the spacing of floats near `z`. Every other tie is
/// reported in [`Least::doubt`], and that lane is judged again with integers.
#[derive(Clone, Debug)]
pub struct Least<F> {
    least: Lanes<F>,
    /// The name, lanes, quotient and denominator of each fraction offered.
    offers: Vec<(usize, Mask, Lanes<F>, Lanes<F>)>,
    /// The lanes where more than one fraction is least.
    pub tie: Mask,
    /// The lanes where a tie may be due to rounding.
    pub doubt: Mask,
}

impl<F: Carrier> Default for Least<F> {
    fn default() -> Self {
        Least { least: Lanes::splat(F::INFINITY), offers: Vec::new(), tie: 0, doubt: 0 }
    }
}

impl<F: Carrier> Least<F> {
    /// Forgets every offer.
    #[inline(always)]
    pub fn clear(&mut self) {
        self.least = Lanes::splat(F::INFINITY);
        self.offers.clear();
    }

    /// Offers `top / bottom` in the given lanes, where `bottom` is not zero.
    #[inline(always)]
    pub fn offer<S: Simd>(
        &mut self,
        simd: S,
        name: usize,
        lanes: Mask,
        top: &Lanes<F>,
        bottom: &Lanes<F>,
    ) {
        let width = F::Native::<S>::LEN;
        let mut quotient = lanewise!(simd, |top, bottom| -> Lanes { top / bottom });
        for register in 0..LANES / width {
            let at = register * width;
            let offered = <F::Native<S> as SimdBase<S>>::Mask::from_bitmask(simd, lanes >> at);
            let z = F::Native::<S>::from_slice(simd, &quotient.0[at..at + width]);
            let z = offered.select(z, F::Native::<S>::splat(simd, F::INFINITY));
            z.store_slice(&mut quotient.0[at..at + width]);
        }
        let (least, z) = (&self.least, &quotient);
        self.least = lanewise!(simd, |least, z| -> Lanes { least.min(z) });
        self.offers.push((name, lanes, quotient, *bottom));
    }

    /// Adds to `winners[name]` the lanes where that fraction is least, and finds the ties.
    #[inline(always)]
    pub fn settle<S: Simd>(&mut self, simd: S, winners: &mut [Mask]) {
        let (mut seen, mut tie, mut coarse) = (0, 0, 0);
        let least = &self.least;
        for (name, lanes, z, _) in &self.offers {
            let won = lanes & lanewise!(simd, |z, least| -> Mask { z.simd_eq(least) });
            winners[*name] |= won;
            tie |= seen & won;
            seen |= won;
        }
        let limit = F::EXACT / F::from(8u8);
        for (name, _, z, q) in &self.offers {
            if winners[*name] & tie != 0 {
                coarse |= winners[*name]
                    & lanewise!(simd, |z, q| -> Mask { (z.abs() * q * q).simd_ge(limit) });
            }
        }
        (self.tie, self.doubt) = (tie, tie & coarse);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether each of two fractions wins, and whether there is doubt, on every instruction set.
    fn contest(first: (i32, i32), second: (i32, i32)) -> [bool; 3] {
        let results: Vec<_> = (InstructionSet::ALL.iter().filter_map(|&set| level(set)))
            .map(|level| {
                let mut least = Least::<f32>::default();
                let mut winners = [0; 2];
                fearless_simd::dispatch!(level, simd => {
                    for (name, (top, bottom)) in [first, second].into_iter().enumerate() {
                        least.offer(
                            simd,
                            name,
                            1 << 40,
                            &Lanes::carry(&[top; LANES]),
                            &Lanes::carry(&[bottom; LANES]),
                        );
                    }
                    least.settle(simd, &mut winners);
                });
                [winners[0], winners[1], least.doubt].map(|mask| mask == 1 << 40)
            })
            .collect();
        assert!(results.iter().all(|result| *result == results[0]));
        results[0]
    }

    #[test]
    fn a_true_tie_of_small_fractions_is_certain() {
        assert_eq!(contest((1, 3), (-2, -6)), [true, true, false]);
        assert_eq!(contest((0, 999_999), (0, -7)), [true, true, false]);
        assert_eq!(contest((1, 3), (1, 4)), [false, true, false]);
    }

    #[test]
    fn fractions_that_round_alike_are_doubted() {
        assert_eq!(contest((100_000, 100_001), (100_001, 100_002)), [true, true, true]);
    }
}
