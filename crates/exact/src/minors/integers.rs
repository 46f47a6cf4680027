//! The signs of the minors in `i16` and `i32` lanes, for small entries.
//!
//! An expansion waits on memory more than on arithmetic, so an order that fits `i16` takes half the
//! time. Builds with overflow checks test the bounds that the types were chosen by.

use std::ops::{Mul, Sub};

use fearless_simd::{Simd, prelude::*};

use super::two_rows::TwoRows;
use super::{MinorSigns, MinorSource};
use crate::batch::{Batch, Heights};
use crate::int::expansion_bound;
use crate::lanes::LANES;
use crate::signs::{Signs, saturated};
use crate::subsets::Subsets;
use crate::unrolled;

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Integers<T>(pub [T; LANES]);

/// A workspace for batches of one shape.
#[derive(Clone, Debug)]
pub struct IntegerMinors {
    /// The last order that is computed in `i16`.
    narrow_order: usize,
    narrow: Orders<i16>,
    wide: Orders<i32>,
    /// The quicker way, if there are four rows and only the lower orders fit `i16`.
    two_rows: Option<TwoRows>,
    signs: MinorSigns,
}

/// The minors of one order after another, in one type.
#[derive(Clone, Debug)]
struct Orders<T> {
    /// The row to expand along.
    row: Vec<Integers<T>>,
    /// The minors of the rows so far, and room for those with one more.
    minors: Vec<Integers<T>>,
    next: Vec<Integers<T>>,
}

impl IntegerMinors {
    /// The last order up to `m` that fits `i16`, if the entries do, and every minor fits `i32`.
    pub fn narrow_order(m: usize, height: f64) -> Option<usize> {
        let fits =
            |order, bits: u32| 1.01 * expansion_bound(height, order) < f64::from(1u32 << bits);
        (1..=m).take_while(|&order| fits(order, 15)).last().filter(|_| fits(m + 1, 31))
    }

    /// Room for a batch of this shape, with that [`IntegerMinors::narrow_order`].
    pub fn new((m, n): (usize, usize), narrow_order: usize) -> Self {
        let signs = MinorSigns::new((m, n));
        let most = signs.subsets[..=m].iter().map(Subsets::count).fold(0, usize::max);
        let has_four_rows = m == 4 && (2..4).contains(&narrow_order);
        IntegerMinors {
            narrow_order,
            narrow: Orders::new(n, most),
            wide: Orders::new(n, most),
            two_rows: has_four_rows.then(|| TwoRows::new(&signs.subsets)),
            signs,
        }
    }

    /// Finds the signs of the minors of order `m`, and leaves those without `b` in `i32`.
    #[inline(always)]
    fn expand_row_by_row<S: Simd>(&mut self, simd: S, batch: &Batch) {
        let IntegerMinors { narrow_order, narrow, wide, signs, .. } = self;
        let MinorSigns { shape: (m, _), subsets, without_b, maximal, .. } = signs;
        let (m, narrow_order) = (*m, *narrow_order);

        // The minors of order 1 are the first row itself.
        load(simd, batch.grid.row(0), &mut narrow.minors);
        for k in 2..narrow_order + 1 {
            load(simd, batch.grid.row(k - 1), &mut narrow.row);
            narrow.raise(&subsets[k], k);
        }
        let mut needed = subsets[narrow_order].count();
        if narrow_order == m {
            read_signs(simd, &narrow.minors, maximal);
            needed = without_b[m];
        }
        for (wide, narrow) in wide.minors[..needed].iter_mut().zip(&narrow.minors) {
            *wide = widened(simd, narrow);
        }
        for k in narrow_order + 1..m + 1 {
            load(simd, batch.grid.row(k - 1), &mut wide.row);
            wide.raise(&subsets[k], k);
        }
        if narrow_order < m {
            read_signs(simd, &wide.minors, maximal);
        }
    }
}

impl MinorSource for IntegerMinors {
    #[inline(always)]
    fn compute<S: Simd>(&mut self, simd: S, batch: &Batch, _: &Heights) {
        if let Some(two_rows) = &mut self.two_rows {
            two_rows.load(simd, batch, &self.signs.subsets[2]);
            for (s, signs) in self.signs.maximal.iter_mut().enumerate() {
                let minor = two_rows.minor(simd, s);
                *signs = Signs::of_wide(simd, &minor.0);
                if s < self.signs.without_b[4] {
                    self.wide.minors[s] = minor;
                }
            }
        } else {
            self.expand_row_by_row(simd, batch);
        }
        let (wide, MinorSigns { shape: (m, _), subsets, with_costs, .. }) =
            (&mut self.wide, &mut self.signs);
        let m = *m;
        load(simd, batch.grid.row(m), &mut wide.row);
        for (signs, faces) in with_costs.iter_mut().zip(subsets[m + 1].all_faces(m + 1)) {
            *signs = Signs::of_wide(simd, &expand(&wide.row, faces, &wide.minors).0);
        }
    }

    #[inline(always)]
    fn signs(&self) -> &MinorSigns {
        &self.signs
    }
}

/// `i16` or `i32`.
pub trait Word: Copy + Default + Mul<Output = Self> + Sub<Output = Self> {
    /// `entries`, which fit.
    fn carry<S: Simd>(simd: S, entries: &[i32; LANES]) -> [Self; LANES];

    fn signs<S: Simd>(simd: S, values: &[Self; LANES]) -> Signs;
}

impl Word for i16 {
    #[inline(always)]
    fn carry<S: Simd>(simd: S, entries: &[i32; LANES]) -> [i16; LANES] {
        saturated(simd, entries)
    }

    #[inline(always)]
    fn signs<S: Simd>(simd: S, values: &[i16; LANES]) -> Signs {
        Signs::of_narrow(simd, values)
    }
}

impl Word for i32 {
    #[inline(always)]
    fn carry<S: Simd>(_: S, entries: &[i32; LANES]) -> [i32; LANES] {
        *entries
    }

    #[inline(always)]
    fn signs<S: Simd>(simd: S, values: &[i32; LANES]) -> Signs {
        Signs::of_wide(simd, values)
    }
}

impl<T: Word> Orders<T> {
    fn new(n: usize, most: usize) -> Self {
        let zeros = |count| vec![Integers([T::default(); LANES]); count];
        Orders { row: zeros(n + 1), minors: zeros(most), next: zeros(most) }
    }

    /// Goes on to the minors of order `k`, which are those of `subsets`.
    #[inline(always)]
    fn raise(&mut self, subsets: &Subsets, k: usize) {
        unrolled!(k => for (minor, faces) in self.next.iter_mut().zip(subsets.all_faces(k)) {
            *minor = expand(&self.row, faces, &self.minors);
        });
        std::mem::swap(&mut self.minors, &mut self.next);
    }
}

#[inline(always)]
pub fn load<S: Simd, T: Word>(simd: S, row: &[[i32; LANES]], loaded: &mut [Integers<T>]) {
    for (entries, loaded) in row.iter().zip(loaded) {
        loaded.0 = T::carry(simd, entries);
    }
}

#[inline(always)]
fn read_signs<S: Simd, T: Word>(simd: S, minors: &[Integers<T>], signs: &mut [Signs]) {
    for (minor, signs) in minors.iter().zip(signs) {
        *signs = T::signs(simd, &minor.0);
    }
}

#[inline(always)]
fn widened<S: Simd>(simd: S, narrow: &Integers<i16>) -> Integers<i32> {
    let mut wide = [0; LANES];
    let width = S::i32s::LEN;
    for at in (0..LANES / width / 2).map(|pair| 2 * pair * width) {
        let (low, high) = S::i16s::from_slice(simd, &narrow.0[at..][..2 * width]).widen();
        low.store_slice(&mut wide[at..][..width]);
        high.store_slice(&mut wide[at + width..][..width]);
    }
    Integers(wide)
}

/// Laplace's expansion along the last row: an alternating sum whose last term is positive.
#[inline(always)]
pub fn expand<T: Word>(
    row: &[Integers<T>],
    faces: &[(u16, u16)],
    cofactors: &[Integers<T>],
) -> Integers<T> {
    let mut sum = [T::default(); LANES];
    for &(j, rest) in faces {
        let (entries, cofactor) = (&row[usize::from(j)].0, &cofactors[usize::from(rest)].0);
        for lane in 0..LANES {
            sum[lane] = entries[lane] * cofactor[lane] - sum[lane];
        }
    }
    Integers(sum)
}
