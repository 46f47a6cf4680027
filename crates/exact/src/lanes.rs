//! Integer arithmetic on many problems at once.
//!
//! The lanes are floating-point registers that carry integers. Sums and products of integers are
//! exact there while they stay below 2^24 (`f32`) or 2^53 (`f64`). A kernel proves such a bound
//! before it is chosen, or else uses a [`Rounded`](crate::Rounded) carrier.

use std::any::Any;

use fearless_simd::{Simd, SimdFloatElement, prelude::*};

use crate::carrier::{Carrier, Float};
use crate::signs::Signs;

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

/// One integer for each lane.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Lanes<F: Carrier>(pub(crate) [F::Float; LANES]);

/// As many lanes as one register has.
pub(crate) type Register<F, S> = <<F as Carrier>::Float as SimdFloatElement>::Native<S>;

/// Evaluates `$formula` register by register, with each named operand loaded in turn, and
/// collects the results as lanes or as a mask.
macro_rules! lanewise {
    ($simd:ident, |$($operand:ident),+| -> Lanes $formula:block) => {{
        let mut result = Lanes::<F>::zero();
        let width = Register::<F, S>::LEN;
        for register in 0..LANES / width {
            let at = register * width;
            $(let $operand = Register::<F, S>::from_slice($simd, &$operand.0[at..at + width]);)+
            $formula.store_slice(&mut result.0[at..at + width]);
        }
        result
    }};
    ($simd:ident, |$($operand:ident),+| -> Mask $formula:block) => {{
        let mut result: Mask = 0;
        let width = Register::<F, S>::LEN;
        for register in 0..LANES / width {
            let at = register * width;
            $(let $operand = Register::<F, S>::from_slice($simd, &$operand.0[at..at + width]);)+
            result |= $formula.to_bitmask() << at;
        }
        result
    }};
}

pub(crate) use lanewise;

impl<F: Carrier> Lanes<F> {
    /// `value` in every lane.
    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Lanes([Float::from_double(value); LANES])
    }

    /// Zero in every lane.
    #[inline(always)]
    pub fn zero() -> Self {
        Self::splat(0.0)
    }

    /// The given integers.
    #[inline(always)]
    pub fn carry(values: &[i32; LANES]) -> Self {
        let mut lanes = Self::zero();
        for lane in 0..LANES {
            lanes.0[lane] = Float::from_integer(values[lane]);
        }
        lanes
    }

    /// Every build with debug assertions tests the bound that the carrier was chosen by.
    #[inline(always)]
    fn checked(self) -> Self {
        if cfg!(debug_assertions) && !F::ROUNDS {
            let is_exact =
                |all: bool, &value: &F::Float| all & (value.into().abs() < F::Float::EXACT);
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

    /// The lanes that are further than `margin` from zero, on each side.
    #[inline(always)]
    pub fn signs<S: Simd>(&self, simd: S, margin: F::Float) -> Signs {
        if !F::ROUNDS
            && let Some(integers) = (&self.0 as &dyn Any).downcast_ref()
        {
            return Signs::of_floats(simd, integers);
        }
        let x = self;
        Signs {
            positive: lanewise!(simd, |x| -> Mask { x.simd_gt(margin) }),
            negative: lanewise!(simd, |x| -> Mask { x.simd_lt(-margin) }),
        }
    }
}
