//! The integer types of fraction-free elimination, and the bound that chooses among them.

use std::cmp::Ordering;
use std::fmt::Debug;
use std::hash::Hash;
use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use dashu_base::Sign;
use ethnum::I256;

use crate::Integer;

/// An integer type. Callers prove that their values fit it; products need not.
pub trait Int:
    Clone
    + Debug
    + Default
    + Hash
    + Ord
    + From<i64>
    + Into<Integer>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Rem<Output = Self>
    + Neg<Output = Self>
{
    /// A nonzero value, prepared for many exact divisions.
    type Divisor;

    /// Prepares `self`, which is not zero, for [`Int::eliminate`].
    fn divisor(&self) -> Self::Divisor;

    /// Bareiss's step `(p·x − f·y) / d`, where the division is exact and the result fits.
    fn eliminate(p: &Self, x: &Self, f: &Self, y: &Self, d: &Self::Divisor) -> Self;

    /// The same step for each `x` of `row`, with the `y` in its place. The results leave at least
    /// [`Width::spare_bits`] unused.
    #[inline]
    fn eliminate_row(
        (p, row): (&Self, &mut [Self]),
        (f, pivot_row): (&Self, &[Self]),
        d: &Self::Divisor,
        _spare_bits: u32,
    ) {
        eliminate_each((p, row), (f, pivot_row), d);
    }

    /// Compares `p·x` with `f·y`.
    fn compare_products(p: &Self, x: &Self, f: &Self, y: &Self) -> Ordering;

    /// `value` in this type, which a bound has shown to be wide enough.
    fn narrow(value: &Integer) -> Self;

    /// `value` in this type.
    #[inline]
    fn from_small(value: &i64) -> Self {
        Self::from(*value)
    }

    /// The number of 64-bit words that arithmetic on this value touches.
    fn words(&self) -> u64 {
        1
    }

    /// How the value compares with zero.
    #[inline]
    fn sign(&self) -> Ordering {
        self.cmp(&Self::default())
    }

    /// The absolute value.
    #[inline]
    fn magnitude(&self) -> Self {
        if self.sign().is_lt() { -self.clone() } else { self.clone() }
    }

    /// The value as a big integer.
    fn widen(&self) -> Integer {
        self.clone().into()
    }
}

#[inline]
fn eliminate_each<T: Int>((p, row): (&T, &mut [T]), (f, pivot_row): (&T, &[T]), d: &T::Divisor) {
    for (x, y) in row.iter_mut().zip(pivot_row) {
        *x = T::eliminate(p, x, f, y, d);
    }
}

/// Implements [`Int`] for a machine integer whose `$product` has twice its width.
///
/// Write `d = 2^shift · odd`. An exact quotient is `(dividend >> shift) · odd⁻¹` modulo the word
/// size, and a quotient that fits the word is determined by that residue.
///
/// Likewise `dividend · odd⁻¹` is the residue of `quotient · 2^shift`. Where the spare bits show that
/// this fits the word too, the shift can come last, and no wide product is needed.
macro_rules! machine_int {
    ($int:ty, $product:expr, $low_word:expr) => {
        impl Int for $int {
            type Divisor = (u32, $int);

            #[inline]
            fn divisor(&self) -> Self::Divisor {
                let shift = self.trailing_zeros();
                let odd = self >> shift;
                // `3·odd xor 2` is the inverse to 5 bits, and each Newton step doubles that.
                let mut inverse = odd.wrapping_mul(3) ^ 2;
                for _ in 0..<$int>::BITS.ilog2() - 2 {
                    inverse =
                        inverse.wrapping_mul(<$int>::wrapping_sub(2, odd.wrapping_mul(inverse)));
                }
                (shift, inverse)
            }

            #[inline]
            fn eliminate(p: &Self, x: &Self, f: &Self, y: &Self, d: &Self::Divisor) -> Self {
                let (shift, inverse) = *d;
                let shifted = ($product(*p, *x) - $product(*f, *y)) >> (shift % <$int>::BITS);
                let quotient: $int = <$int>::wrapping_mul($low_word(shifted), inverse);
                debug_assert!(
                    quotient.unsigned_abs() <= <$int>::MAX.unsigned_abs() / 2,
                    "the bound on minors was wrong"
                );
                quotient
            }

            #[inline]
            fn eliminate_row(
                (p, row): (&Self, &mut [Self]),
                (f, pivot_row): (&Self, &[Self]),
                d: &Self::Divisor,
                spare_bits: u32,
            ) {
                let (shift, inverse) = *d;
                if shift > spare_bits {
                    return eliminate_each((p, row), (f, pivot_row), d);
                }
                let (p_over_odd, f_over_odd) = (p.wrapping_mul(inverse), f.wrapping_mul(inverse));
                for (x, y) in row.iter_mut().zip(pivot_row) {
                    let kept = p_over_odd.wrapping_mul(*x);
                    let quotient = kept.wrapping_sub(f_over_odd.wrapping_mul(*y)) >> shift;
                    debug_assert_eq!(quotient, Self::eliminate(p, x, f, y, d), "no bits to spare");
                    *x = quotient;
                }
            }

            #[inline]
            fn compare_products(p: &Self, x: &Self, f: &Self, y: &Self) -> Ordering {
                $product(*p, *x).cmp(&$product(*f, *y))
            }

            fn narrow(value: &Integer) -> Self {
                Self::try_from(value).expect("the width was chosen to hold this value")
            }
        }
    };
}

machine_int!(i64, |x, y| i128::from(x) * i128::from(y), |value: i128| value as i64);
machine_int!(i128, wide_product, I256::as_i128);

/// The bound that chose `i128` is for the last step of an elimination, so most factors fit `i64`.
#[inline]
fn wide_product(x: i128, y: i128) -> I256 {
    match (i64::try_from(x), i64::try_from(y)) {
        (Ok(x), Ok(y)) => I256::new(i128::from(x) * i128::from(y)),
        // Two 128-bit factors cannot overflow 256 bits, and the test for it would cost a division.
        _ => I256::new(x).wrapping_mul(I256::new(y)),
    }
}

impl Int for Integer {
    type Divisor = Integer;

    fn divisor(&self) -> Integer {
        self.clone()
    }

    fn eliminate(p: &Self, x: &Self, f: &Self, y: &Self, d: &Integer) -> Self {
        match (x.is_zero(), f.is_zero() || y.is_zero()) {
            (true, true) => Integer::ZERO,
            (false, true) if p == d => x.clone(),
            (false, true) => p * x / d,
            _ => (p * x - f * y) / d,
        }
    }

    fn compare_products(p: &Self, x: &Self, f: &Self, y: &Self) -> Ordering {
        (p * x).cmp(&(f * y))
    }

    fn narrow(value: &Integer) -> Self {
        value.clone()
    }

    fn words(&self) -> u64 {
        dashu_base::BitTest::bit_len(self) as u64 / 64 + 1
    }

    fn sign(&self) -> Ordering {
        match Integer::sign(self) {
            _ if self.is_zero() => Ordering::Equal,
            Sign::Negative => Ordering::Less,
            Sign::Positive => Ordering::Greater,
        }
    }
}

/// The greatest common divisor, or zero if every entry is zero.
pub fn common_divisor<'a, T: Int + 'a>(entries: impl Iterator<Item = &'a T>) -> T {
    entries.fold(T::default(), |mut divisor, entry| {
        let mut other = entry.magnitude();
        while other.sign().is_ne() && divisor != 1.into() {
            (divisor, other) = (other.clone(), divisor % other);
        }
        divisor
    })
}

/// The narrowest integer type that a bound allows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Width {
    /// `i64`, with products in 128 bits.
    #[default]
    Single,
    /// `i128`, with products in 256 bits.
    Double,
    /// [`Integer`].
    Big,
}

impl Width {
    /// The type for values of magnitude at most `bound`.
    ///
    /// Each type keeps a spare bit, far more than the rounding of `bound` itself needs. A bound
    /// that overflowed to infinity gives [`Width::Big`].
    pub fn holding(bound: f64) -> Width {
        if bound < (1u64 << 62) as f64 {
            Width::Single
        } else if bound < (1u128 << 126) as f64 {
            Width::Double
        } else {
            Width::Big
        }
    }

    /// How often values of magnitude at most `bound` can be doubled, and keep their width.
    pub fn spare_bits(bound: f64) -> u32 {
        match Width::holding(bound) {
            Width::Single => (bound as u64).leading_zeros() - 2,
            Width::Double => (bound as u128).leading_zeros() - 2,
            Width::Big => 0,
        }
    }
}

/// Hadamard's bound `(height·√order)^order` on the minors of at most that order.
pub fn minor_bound(height: f64, order: usize) -> f64 {
    (height.max(1.0) * (order as f64).sqrt()).powi(order as i32)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn eliminates_like_big_integers<T: Int>(bits: usize) {
        let big = |k: i64| (Integer::ONE << bits) / k - 1;
        for d in [1, -1, 2, 48, -7, 1 << 20, 999_983] {
            let (p, x, f, y): (Integer, Integer, Integer, Integer) =
                (big(d * 3) * d, Integer::from(d), big(-d * 5) * d, Integer::from(d - d.signum()));
            let expected = (&p * &x - &f * &y) / d;
            if expected.magnitude() < big(1) {
                let [p, x, f, y] = [&p, &x, &f, &y].map(T::narrow);
                assert_eq!(T::eliminate(&p, &x, &f, &y, &T::from(d).divisor()).widen(), expected);
            }
        }
        // Both products are far past the type, and only their difference fits.
        let [p, q, one] = [big(1), big(1) - 1, Integer::ONE].map(|value| T::narrow(&value));
        assert_eq!(T::eliminate(&p, &p, &q, &p, &p.divisor()), one);
        assert_eq!(T::compare_products(&p, &p, &q, &p), Ordering::Greater);
    }

    #[test]
    fn machine_integers_eliminate_exactly_up_to_their_bound() {
        eliminates_like_big_integers::<i64>(62);
        eliminates_like_big_integers::<i128>(126);
    }

    fn rows_survive_every_shift<T: Int>(bits: usize) {
        let quotient: Integer = (Integer::ONE << bits) - 1;
        let spare_bits = Width::spare_bits(quotient.to_f64().value());
        let expected = [T::narrow(&quotient), -T::narrow(&quotient)];
        for shift in 0..59 {
            // (3d·x − 2d·x) / d is x.
            let d = T::from(3 << shift);
            let (p, f) = (d.clone() * 3.into(), d.clone() * 2.into());
            let mut row = expected.clone();
            T::eliminate_row((&p, &mut row), (&f, &expected), &d.divisor(), spare_bits);
            assert_eq!(row, expected, "{bits} bits, shifted by {shift}");
        }
    }

    #[test]
    fn a_row_is_exact_whether_or_not_the_shift_fits_the_spare_bits() {
        (1..62).for_each(rows_survive_every_shift::<i64>);
        (63..126).for_each(rows_survive_every_shift::<i128>);
    }

    #[test]
    fn a_bound_past_a_type_moves_to_a_wider_one() {
        assert_eq!(Width::holding(minor_bound(9.0, 9)), Width::Single);
        assert_eq!(Width::holding(minor_bound(1e9, 4)), Width::Double);
        assert_eq!(Width::holding(minor_bound(1e9, 5)), Width::Big);
        assert_eq!(Width::holding(minor_bound(1e300, 900)), Width::Big);
    }
}
