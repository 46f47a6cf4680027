//! The floating-point types that lanes carry integers in, and the error of those that round.

use std::fmt::Debug;
use std::marker::PhantomData;

use fearless_simd::SimdFloatElement;

/// `f32` or `f64`.
pub trait Float: SimdFloatElement + Into<f64> + Send {
    /// Every integer of at most this magnitude is represented exactly. Its reciprocal is the largest
    /// relative error of one rounding.
    const EXACT: f64;
    /// The largest finite value.
    const LARGEST: f64;
    /// The nearest value.
    fn from_integer(value: i32) -> Self;
    /// The nearest value.
    fn from_double(value: f64) -> Self;
}

/// How lanes carry integers. A plain `f32` or `f64` carries them exactly.
pub trait Carrier: Copy + Debug + 'static {
    /// What a lane holds.
    type Float: Float;
    /// Whether values may leave the exact range.
    const ROUNDS: bool;
}

/// Integers that `F` may round. A sign is trusted only if it clears the margin of an [`Estimate`].
#[derive(Clone, Copy, Debug)]
pub struct Rounded<F>(PhantomData<F>);

macro_rules! float {
    ($float:ty) => {
        impl Float for $float {
            const EXACT: f64 = (1u64 << <$float>::MANTISSA_DIGITS) as f64;
            const LARGEST: f64 = <$float>::MAX as f64;

            #[inline(always)]
            fn from_integer(value: i32) -> Self {
                value as $float
            }

            #[inline(always)]
            fn from_double(value: f64) -> Self {
                value as $float
            }
        }

        impl Carrier for $float {
            type Float = $float;
            const ROUNDS: bool = false;
        }

        impl Carrier for Rounded<$float> {
            type Float = $float;
            const ROUNDS: bool = true;
        }
    };
}

float!(f32);
float!(f64);

/// Which float carries a kernel's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Precision {
    /// `f32`.
    Single,
    /// `f64`.
    Double,
}

impl Precision {
    /// The narrowest that is exact for integers of magnitude at most `bound`, if there is one. The
    /// margin of 1% covers the rounding of `bound` itself.
    pub fn holding(bound: f64) -> Option<Precision> {
        match bound * 1.01 {
            bound if bound < f32::EXACT => Some(Precision::Single),
            bound if bound < f64::EXACT => Some(Precision::Double),
            _ => None,
        }
    }
}

/// What is known in advance of a value that is made of sums and products of entries.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    /// The value of its formula with every entry at the height, and every sign a plus.
    magnitude: f64,
    /// The most roundings that one product of entries meets on its way into the value.
    roundings: u32,
}

impl Estimate {
    /// The number 1.
    pub const ONE: Estimate = Estimate { magnitude: 1.0, roundings: 0 };

    /// An entry. It is rounded on its way into a lane.
    #[inline]
    pub fn entry(height: f64) -> Estimate {
        Estimate { magnitude: height.max(1.0), roundings: 1 }
    }

    /// A sum, with any signs, of `terms` products of an `x` and a `y`.
    #[inline]
    pub fn sum(terms: usize, x: Estimate, y: Estimate) -> Estimate {
        Estimate {
            magnitude: terms as f64 * x.magnitude * y.magnitude,
            roundings: x.roundings + y.roundings + terms as u32,
        }
    }

    /// A minor of this order, by Laplace's expansion.
    #[inline]
    pub fn minor(entry: Estimate, order: usize) -> Estimate {
        (2..=order).fold(entry, |smaller, terms| Estimate::sum(terms, entry, smaller))
    }

    /// Whether no step of the formula can overflow `F`.
    #[inline]
    pub fn fits<F: Float>(self) -> bool {
        2.0 * self.magnitude < F::LARGEST
    }

    /// More than the error of the value in `F`, even after one more rounding. It is zero if `F` is
    /// exact.
    #[inline]
    pub fn margin<F: Carrier>(self) -> F::Float {
        Float::from_double(if !F::ROUNDS {
            0.0
        } else if self.fits::<F::Float>() {
            1.01 * f64::from(self.roundings + 1) * self.magnitude / F::Float::EXACT
        } else {
            f64::INFINITY
        })
    }
}
