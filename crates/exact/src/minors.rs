//! All maximal minors of `(A b)`, for a batch, by Laplace expansion over subsets of columns.

use fearless_simd::Simd;

use crate::batch::Batch;
use crate::grid::Grid;

use crate::lanes::{Carrier, Lanes, Mask};
use crate::subsets::{Subsets, binomial};

/// The lanes where a value is above zero, and those where it is below.
#[derive(Clone, Copy, Debug, Default)]
pub struct Signs {
    /// The lanes above zero.
    pub positive: Mask,
    /// The lanes below zero.
    pub negative: Mask,
}

impl Signs {
    /// The signs of `value`.
    #[inline(always)]
    pub fn of<S: Simd, F: Carrier>(simd: S, value: &Lanes<F>) -> Signs {
        Signs { positive: value.positive(simd), negative: value.negative(simd) }
    }

    /// The signs of the negative of the value.
    #[inline(always)]
    pub fn flipped(self) -> Signs {
        Signs { positive: self.negative, negative: self.positive }
    }

    /// The lanes that are not zero.
    #[inline(always)]
    pub fn nonzero(self) -> Mask {
        self.positive | self.negative
    }

    /// The lanes where the two have strictly opposite signs, so that their quotient is negative.
    #[inline(always)]
    pub fn opposes(self, other: Signs) -> Mask {
        self.positive & other.negative | self.negative & other.positive
    }

    /// Adds `other`, so that `self` records the signs that any of several values take.
    #[inline(always)]
    pub fn include(&mut self, other: Signs) {
        self.positive |= other.positive;
        self.negative |= other.negative;
    }
}

/// The determinants of every `m` columns of `(A b)`, where `b` is column `n`.
#[derive(Clone, Debug)]
pub struct Minors<F> {
    /// The entries of the batch.
    pub entries: Grid<Lanes<F>>,
    /// The subsets of the columns of `(A b)`, for each size up to `m + 1`.
    pub subsets: Vec<Subsets>,
    /// For each size `k` up to `m + 1`, how many of those subsets leave `b` out. They come first.
    pub without_b: Vec<usize>,
    /// `values[k][s]` is the minor of the first `k` rows in subset `s`.
    values: Vec<Vec<Lanes<F>>>,
    /// The signs of the minors of order `m`.
    pub signs: Vec<Signs>,
    /// The cost row in `f64`, if only the minors without it fit `F`.
    wide_costs: Option<Vec<Lanes<f64>>>,
}

impl<F: Carrier> Minors<F> {
    /// Room for a batch of this shape. With `wide_costs`, [`Minors::signs_with_costs`] computes in
    /// `f64`.
    pub fn new(m: usize, n: usize, wide_costs: bool) -> Self {
        let subsets = Subsets::up_to(m + 1, n + 1);
        Minors {
            entries: Grid::from_fn(m, n, |_, _| Lanes::zero()),
            without_b: (0..=m + 1).map(|k| binomial(n as u128, k as u128) as usize).collect(),
            values: (0..=m).map(|k| vec![Lanes::splat(F::from(1u8)); subsets[k].count()]).collect(),
            signs: vec![Signs::default(); subsets[m].count()],
            wide_costs: wide_costs.then(|| vec![Lanes::zero(); n]),
            subsets,
        }
    }

    /// Computes the minors of `batch`.
    #[inline(always)]
    pub fn compute<S: Simd>(&mut self, simd: S, batch: &Batch) {
        for (entry, integers) in self.entries.cells_mut().iter_mut().zip(batch.grid.cells()) {
            *entry = Lanes::carry(integers);
        }
        let m = self.entries.shape().0;
        for (wide, cost) in self.wide_costs.iter_mut().flatten().zip(self.entries.row(m)) {
            *wide = cost.widen();
        }
        // The minors of order 1 are the first row itself, unless they are also the last order.
        for k in m.min(2)..m + 1 {
            let (lower, upper) = self.values.split_at_mut(k);
            let (row, cofactors) =
                (self.entries.row(k - 1), if k == 2 { self.entries.row(0) } else { &lower[k - 1] });
            for ((value, faces), s) in upper[0].iter_mut().zip(self.subsets[k].all_faces()).zip(0..)
            {
                let minor = expand(simd, row, faces, cofactors);
                if k == m {
                    self.signs[s] = Signs::of(simd, &minor);
                }
                *value = minor;
            }
        }
    }

    /// The determinant of the `m` columns of subset `s`.
    #[inline(always)]
    pub fn determinant(&self, s: usize) -> &Lanes<F> {
        &self.values[self.values.len() - 1][s]
    }

    /// The signs of the determinant of the `m + 1` columns of `[A; c]` in subset `s`.
    #[inline(always)]
    pub fn signs_with_costs<S: Simd>(&self, simd: S, s: usize) -> Signs {
        let m = self.entries.shape().0;
        let (faces, cofactors) = (self.subsets[m + 1].faces(s), &self.values[m]);
        let Some(costs) = &self.wide_costs else {
            return Signs::of(simd, &expand(simd, self.entries.row(m), faces, cofactors));
        };
        let mut sum = Lanes::zero();
        for &(j, rest) in faces {
            sum = sum.subtracted_from_product(
                simd,
                &costs[usize::from(j)],
                &cofactors[usize::from(rest)].widen(),
            );
        }
        Signs::of(simd, &sum)
    }

    /// `det B · z(B)` for the basis of subset `s`, which is `−det [B b; c_B 0]`.
    #[inline(always)]
    pub fn cost_of_basis<S: Simd>(&self, simd: S, s: usize) -> Lanes<F> {
        let m = self.entries.shape().0;
        let faces = self.subsets[m + 1].faces(self.without_b[m + 1] + s);
        expand(simd, self.entries.row(m), &faces[..m], &self.values[m])
    }
}

/// Laplace's expansion along the last row: an alternating sum whose last term is positive.
#[inline(always)]
fn expand<S: Simd, F: Carrier>(
    simd: S,
    row: &[Lanes<F>],
    faces: &[(u16, u16)],
    cofactors: &[Lanes<F>],
) -> Lanes<F> {
    let mut sum = Lanes::zero();
    for &(j, rest) in faces {
        sum =
            sum.subtracted_from_product(simd, &row[usize::from(j)], &cofactors[usize::from(rest)]);
    }
    sum
}
