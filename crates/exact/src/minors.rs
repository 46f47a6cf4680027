//! All maximal minors of `(A b)`, for a batch, by Laplace expansion over subsets of columns.

use fearless_simd::Simd;

use crate::batch::{Batch, Heights};
use crate::carrier::{Carrier, Estimate};
use crate::grid::Grid;
use crate::lanes::{Lanes, Mask, Signs};
use crate::least::Term;
use crate::subsets::{Subsets, binomial};

/// The determinants of every `m` columns of `(A b)`, where `b` is column `n`.
#[derive(Clone, Debug)]
pub struct Minors<F: Carrier> {
    /// The entries of the batch.
    pub entries: Grid<Lanes<F>>,
    /// Any one of them, if the carrier rounds.
    pub entry: Estimate,
    /// The margins of the minors of order `m`, and of those with the cost row.
    margin: F::Float,
    margin_with_costs: F::Float,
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
    pub fn new((m, n): (usize, usize), wide_costs: bool) -> Self {
        let subsets = Subsets::up_to(m + 1, n + 1);
        Minors {
            entries: Grid::from_fn(m, n, |_, _| Lanes::zero()),
            entry: Estimate::ONE,
            margin: F::Float::default(),
            margin_with_costs: F::Float::default(),
            without_b: (0..=m + 1).map(|k| binomial(n as u128, k as u128) as usize).collect(),
            values: (0..=m).map(|k| vec![Lanes::splat(1.0); subsets[k].count()]).collect(),
            signs: vec![Signs::default(); subsets[m].count()],
            wide_costs: wide_costs.then(|| vec![Lanes::zero(); n]),
            subsets,
        }
    }

    /// Computes the minors of `batch`.
    #[inline(always)]
    pub fn compute<S: Simd>(&mut self, simd: S, batch: &Batch, heights: &Heights) {
        for (entry, integers) in self.entries.cells_mut().iter_mut().zip(batch.grid.cells()) {
            *entry = Lanes::carry(integers);
        }
        let m = self.entries.shape().0;
        if F::ROUNDS {
            self.entry = Estimate::entry(heights.largest());
            self.margin = Estimate::minor(self.entry, m).margin::<F>();
            self.margin_with_costs = Estimate::minor(self.entry, m + 1).margin::<F>();
        }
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
                    self.signs[s] = minor.signs(simd, self.margin);
                }
                *value = minor;
            }
        }
    }

    /// The determinant of the `m` columns of subset `s`.
    #[inline(always)]
    pub fn determinant(&self, s: usize) -> Term<'_, F> {
        (&self.values[self.values.len() - 1][s], self.margin)
    }

    /// The lanes where every `m` columns of `(A b)` are surely independent.
    #[inline(always)]
    pub fn in_general_position(&self) -> Mask {
        self.signs.iter().fold(Mask::MAX, |all, signs| all & signs.nonzero())
    }

    /// The margin of [`Minors::cost_of_basis`].
    #[inline(always)]
    pub fn margin_with_costs(&self) -> F::Float {
        self.margin_with_costs
    }

    /// The signs of the determinant of the `m + 1` columns of `[A; c]` in subset `s`.
    #[inline(always)]
    pub fn signs_with_costs<S: Simd>(&self, simd: S, s: usize) -> Signs {
        let m = self.entries.shape().0;
        let (faces, cofactors) = (self.subsets[m + 1].faces(s), &self.values[m]);
        let Some(costs) = &self.wide_costs else {
            return expand(simd, self.entries.row(m), faces, cofactors)
                .signs(simd, self.margin_with_costs);
        };
        let mut sum = Lanes::zero();
        for &(j, rest) in faces {
            sum = sum.subtracted_from_product(
                simd,
                &costs[usize::from(j)],
                &cofactors[usize::from(rest)].widen(),
            );
        }
        sum.signs(simd, 0.0)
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
    let (j, rest) = faces[0];
    let mut sum = Lanes::product(simd, &row[usize::from(j)], &cofactors[usize::from(rest)]);
    for &(j, rest) in &faces[1..] {
        sum =
            sum.subtracted_from_product(simd, &row[usize::from(j)], &cofactors[usize::from(rest)]);
    }
    sum
}
