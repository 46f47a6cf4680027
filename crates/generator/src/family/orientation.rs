//! The signs that make a drawn basis optimal, for all lanes at once.
//!
//! They come from normal vectors, which need no division. Those are found in `f64`, and again in
//! integers if a sign may be due to rounding.

use std::ops::{Add, Mul, Neg, Sub};

use scolnik_exact::{
    Estimate, Integer, LANES, Mask, Precision, Rounded, Signs, Width, expansion_bound, lanes_of,
};

pub type Entries = [i32; LANES];

/// Columns of `m` entries and a cost: those of the basis `B`, then `b`, then the candidates.
#[derive(Clone, Copy)]
pub struct Drawn<'a> {
    pub entries: &'a [Entries],
    pub m: usize,
    pub height: f64,
    /// Whether the candidates must leave the first `m − 1` columns a facet.
    pub wants_facet: bool,
}

/// What to do with the drawn columns.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Orientation {
    /// The lanes where `B` is a basis.
    pub is_basis: Mask,
    /// For each column, the lanes where it is negated.
    pub negated: Vec<Mask>,
    /// For each candidate, the lanes where it may be used. There are at most 60.
    pub usable: Vec<Mask>,
}

/// A workspace in each type of number.
#[derive(Debug, Default)]
pub struct Orienter {
    floats: Normals<f64>,
    integers: (Normals<i64>, Normals<i128>, Normals<Integer>),
}

impl Orienter {
    /// Overwrites `found` with the orientation of `drawn`.
    #[inline(always)]
    pub fn orient(&mut self, drawn: Drawn, found: &mut Orientation) {
        let bound = expansion_bound(drawn.height, drawn.m + 1);
        let is_exact = Precision::holding(bound).is_some();
        let margins = [drawn.m, drawn.m + 1].map(|order| {
            let minor = Estimate::minor(Estimate::entry(drawn.height), order);
            if is_exact { 0.0 } else { minor.margin::<Rounded<f64>>() }
        });
        let is_clear = self.floats.orient(drawn, margins, found);
        if !(is_exact || is_clear) {
            self.orient_exactly(drawn, Width::holding(bound), found);
        }
    }

    fn orient_exactly(&mut self, drawn: Drawn, width: Width, found: &mut Orientation) {
        match width {
            Width::Single => self.integers.0.orient(drawn, Default::default(), found),
            Width::Double => self.integers.1.orient(drawn, Default::default(), found),
            Width::Big => self.integers.2.orient(drawn, Default::default(), found),
        };
    }
}

trait Number:
    Clone
    + Default
    + From<i32>
    + PartialOrd
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Neg<Output = Self>
{
}

impl Number for f64 {}
impl Number for i64 {}
impl Number for i128 {}
impl Number for Integer {}

#[derive(Debug, Default)]
struct Normals<T> {
    minors: Vec<[T; LANES]>,
    /// The normal to the columns of `[B; c_B]`, and that to all but the last column of `B`.
    dual: Vec<[T; LANES]>,
    facet: Vec<[T; LANES]>,
}

impl<T: Number> Normals<T> {
    /// Takes the minors of order `m` and `m + 1` for zero within their `margins`. Returns whether none
    /// was.
    #[inline(always)]
    fn orient(&mut self, drawn: Drawn, margins: [T; 2], found: &mut Orientation) -> bool {
        let Normals { minors, dual, facet } = self;
        let Orientation { is_basis, negated, usable } = found;
        let Drawn { entries, m, wants_facet, .. } = drawn;
        let [margin, margin_with_costs] = &margins;
        let column = |j: usize| &entries[j * (m + 1)..][..m + 1];
        let mut reader = SignReader { nonzero: Mask::MAX };

        // A normal `w` to the rows of `(B b)` gives `x_j = −w_j / w_m`.
        find_normal(m, |i, j| &column(j)[i], minors, dual);
        let determinant = reader.read(&dual[m], margin);
        *is_basis = determinant.nonzero();
        negated.clear();
        for w in &dual[..m] {
            negated.push(reader.read(w, margin).times(determinant).positive);
        }
        negated.push(0);
        usable.clear();

        // A normal `v` to the columns of `[B; c_B]` gives the reduced cost `v·(a_j, c_j) / v_m`.
        find_normal(m, |j, i| &column(j)[i], minors, dual);
        let upward = reader.read(&dual[m], margin);
        let mut inward = Signs::default();
        if wants_facet {
            find_normal(m - 1, |j, i| &column(j)[i], minors, facet);
            inward =
                reader.read(&dot(facet, column(m - 1)), margin).times(negative_in(negated[m - 1]));
        }
        for j in m + 1..entries.len() / (m + 1) {
            let reduced_cost = reader.read(&dot(dual, column(j)), margin_with_costs).times(upward);
            let side = if wants_facet {
                reader.read(&dot(facet, column(j)), margin).times(inward)
            } else {
                negative_in(reduced_cost.negative)
            };
            negated.push(side.negative);
            usable.push(side.nonzero() & !side.opposes(reduced_cost));
        }
        reader.nonzero == Mask::MAX
    }
}

/// −1 in these lanes, and 1 in the others.
fn negative_in(lanes: Mask) -> Signs {
    Signs { positive: !lanes, negative: lanes }
}

struct SignReader {
    /// The lanes where no sign so far was zero.
    nonzero: Mask,
}

impl SignReader {
    #[inline(always)]
    fn read<T: Number>(&mut self, values: &[T; LANES], margin: &T) -> Signs {
        let mut signs = Signs::default();
        let below = -margin.clone();
        for lane in 0..LANES {
            signs.positive |= u64::from(values[lane] > *margin) << lane;
            signs.negative |= u64::from(values[lane] < below) << lane;
        }
        self.nonzero &= signs.nonzero();
        signs
    }
}

/// The normal to `k` vectors of `k + 1` entries: their minors, with alternating signs. The minors
/// of the first vectors are kept for each set of coordinates, and extended by Laplace's expansion.
#[inline(always)]
fn find_normal<'a, T: Number>(
    k: usize,
    entry: impl Fn(usize, usize) -> &'a Entries,
    minors: &mut Vec<[T; LANES]>,
    normal: &mut Vec<[T; LANES]>,
) {
    let all = (2 << k) - 1;
    if minors.len() < all {
        minors.resize(all, std::array::from_fn(|_| 1.into()));
    }
    for set in 1..all {
        let (smaller, larger) = minors.split_at_mut(set);
        let (minor, vector) = (&mut larger[0], set.count_ones() as usize - 1);
        minor.fill(T::default());
        for at in lanes_of(set as u64) {
            let (entries, cofactor) = (entry(vector, at), &smaller[set ^ 1 << at]);
            for lane in 0..LANES {
                minor[lane] = T::from(entries[lane]) * cofactor[lane].clone()
                    - std::mem::take(&mut minor[lane]);
            }
        }
    }
    normal.clear();
    for at in 0..=k {
        normal.push(minors[all ^ 1 << at].clone());
        if at % 2 == 1 {
            normal[at].iter_mut().for_each(|entry| *entry = -std::mem::take(entry));
        }
    }
}

/// `normal · column`.
#[inline(always)]
fn dot<T: Number>(normal: &[[T; LANES]], column: &[Entries]) -> [T; LANES] {
    let mut sum: [T; LANES] = std::array::from_fn(|_| T::default());
    for (weights, entries) in normal.iter().zip(column) {
        for lane in 0..LANES {
            sum[lane] =
                std::mem::take(&mut sum[lane]) + weights[lane].clone() * T::from(entries[lane]);
        }
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dice::{Dice, Die};

    /// Each column is the first, give or take 2, so the minors are lost in the rounding.
    #[test]
    fn nearly_equal_columns_are_oriented_as_in_integers() {
        let (m, height) = (3, 1_000_000_000);
        let mut dice = Dice::new([7; 32], 0);
        let mut entries = vec![[0; LANES]; 8 * (m + 1)];
        dice.fill(&Die::new(2 - height, height - 2), &mut entries[..m + 1]);
        dice.fill(&Die::new(-2, 2), &mut entries[m + 1..]);
        for at in m + 1..entries.len() {
            entries[at] =
                std::array::from_fn(|lane| entries[at][lane] + entries[at % (m + 1)][lane]);
        }
        let drawn = Drawn { entries: &entries, m, height: height.into(), wants_facet: true };
        let [mut filtered, mut exact, mut unfiltered] = [(); 3].map(|()| Orientation::default());
        let mut orienter = Orienter::default();
        orienter.orient(drawn, &mut filtered);
        orienter.orient_exactly(drawn, Width::Big, &mut exact);
        orienter.floats.orient(drawn, [0.0; 2], &mut unfiltered);
        assert_eq!(filtered, exact);
        assert_ne!(unfiltered, exact);
    }
}
