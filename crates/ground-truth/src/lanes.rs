//! The ground truth for a batch, from the signs of minors: no division and no pivoting.
//!
//! By Cramer's rule, the coordinate of column `j` along the basic column `l` is
//! `det(B with l replaced by j) / det B`. With `j = b` that gives (2a), and with the other columns
//! the facets. The minors that include the cost row give the reduced costs of (2b).

use scolnik_exact::{Carrier, Mask, Minors, Signs, Simd, Subsets};

/// Which bases are feasible and optimal, in each lane.
#[derive(Clone, Debug)]
pub struct LaneTruth {
    m: usize,
    n: usize,
    /// For each basis, each other column and last `b`, and each basic column: where in `signs`
    /// the numerator of Cramer's rule is.
    numerators: Vec<u16>,
    /// The signs of each minor, and next to them the signs of its negative.
    signs: Vec<Signs>,
    /// For each basis, the signs of `det B` times its reduced costs.
    reduced_costs: Vec<Signs>,
    /// For each basis, the lanes where it is feasible.
    pub feasible: Vec<Mask>,
    /// For each basis, the lanes where it is optimal.
    pub optimal: Vec<Mask>,
    /// The lanes where a basis exists.
    pub has_basis: Mask,
    /// The lanes where a feasible basis exists.
    pub has_feasible: Mask,
    /// The lanes where an optimal basis exists.
    pub has_optimal: Mask,
    /// The lanes where more than one basis is optimal.
    pub has_several: Mask,
    /// The lanes where no minor with the cost row is zero, or within its margin of zero.
    pub has_strict_costs: Mask,
}

impl LaneTruth {
    /// Room for a batch of this shape.
    pub fn new<F: Carrier>(minors: &Minors<F>) -> LaneTruth {
        let (m, n) = minors.entries.shape();
        let bases = minors.without_b[m];
        let mut numerators = Vec::new();
        for basis in (0..bases).map(|s| minors.subsets[m].bits(s)) {
            for j in (0..=n).filter(|j| basis >> j & 1 == 0) {
                for l in (0..n).filter(|l| basis >> l & 1 == 1) {
                    // Sorting the columns again moves j past the basic columns between l and j.
                    let others = basis ^ 1 << l;
                    let passed = (others & (((1 << l) - 1) ^ ((1 << j) - 1))).count_ones() as usize;
                    numerators.push((2 * Subsets::number(others | 1 << j) + passed % 2) as u16);
                }
            }
        }
        LaneTruth {
            m,
            n,
            numerators,
            signs: vec![Signs::default(); 2 * minors.signs.len()],
            reduced_costs: vec![Signs::default(); bases],
            feasible: vec![0; bases],
            optimal: vec![0; bases],
            has_basis: 0,
            has_feasible: 0,
            has_optimal: 0,
            has_several: 0,
            has_strict_costs: 0,
        }
    }

    /// Decides (2a) and (2b) for every basis.
    #[inline(always)]
    pub fn compute<S: Simd, F: Carrier>(&mut self, simd: S, minors: &Minors<F>) {
        let (m, n) = (self.m, self.n);
        for (pair, signs) in self.signs.chunks_exact_mut(2).zip(&minors.signs) {
            (pair[0], pair[1]) = (*signs, signs.flipped());
        }
        // For m + 1 columns U, the reduced cost of U's t-th column in the basis of the others is
        // (−1)^(m−t) · det [A_U; c_U] / det B.
        self.reduced_costs.fill(Signs::default());
        self.has_strict_costs = Mask::MAX;
        for u in 0..minors.without_b[m + 1] {
            let mut signs = minors.signs_with_costs(simd, u);
            self.has_strict_costs &= signs.nonzero();
            for &(_, basis) in minors.subsets[m + 1].faces(u).iter().rev() {
                self.reduced_costs[usize::from(basis)].include(signs);
                signs = signs.flipped();
            }
        }
        let (mut has_basis, mut has_feasible, mut has_optimal, mut has_several) = (0, 0, 0, 0);
        for basis in 0..self.feasible.len() {
            let determinant = minors.signs[basis];
            let feasible = determinant.nonzero() & !self.outside_cone(basis, n - m, determinant);
            let optimal = feasible & !self.reduced_costs[basis].opposes(determinant);
            (self.feasible[basis], self.optimal[basis]) = (feasible, optimal);
            has_basis |= determinant.nonzero();
            has_feasible |= feasible;
            has_several |= has_optimal & optimal;
            has_optimal |= optimal;
        }
        (self.has_basis, self.has_feasible) = (has_basis, has_feasible);
        (self.has_optimal, self.has_several) = (has_optimal, has_several);
    }

    /// For each set of `m − 1` columns, the lanes where they start a facet chain.
    #[inline(always)]
    pub fn find_facets<F: Carrier>(&self, minors: &Minors<F>, facets: &mut [Mask]) {
        let (m, n) = (self.m, self.n);
        facets.fill(0);
        for (basis, &optimal) in
            self.optimal.iter().enumerate().filter(|(_, optimal)| **optimal != 0)
        {
            let determinant = minors.signs[basis];
            let mut spans = [optimal; 16];
            for other in 0..n - m {
                let outside = self.outside_cone(basis, other, determinant);
                for (spans, &at) in spans.iter_mut().zip(self.coordinates(basis, other)) {
                    let side = self.signs[usize::from(at)];
                    *spans &= !(side.opposes(determinant) | !side.nonzero() & outside);
                }
            }
            for (spans, &(_, rest)) in spans.iter().zip(minors.subsets[m].faces(basis)) {
                facets[usize::from(rest)] |= spans;
            }
        }
    }

    #[inline(always)]
    fn coordinates(&self, basis: usize, other: usize) -> &[u16] {
        &self.numerators[(basis * (self.n - self.m + 1) + other) * self.m..][..self.m]
    }

    /// The lanes where the `other`-th column outside `basis` has a negative coordinate in it.
    #[inline(always)]
    fn outside_cone(&self, basis: usize, other: usize, determinant: Signs) -> Mask {
        let mut numerators = Signs::default();
        for &at in self.coordinates(basis, other) {
            numerators.include(self.signs[usize::from(at)]);
        }
        numerators.opposes(determinant)
    }
}
