//! The norm from the proof in docs/norms.md, under which the algorithm follows one facet chain.
//!
//! In the coordinates of the chain, `Q = Σ ε^l φ_l φ_lᵀ`. For `l >= 2` the functional `φ_l` is zero on
//! the chain's first `l − 1` columns and positive on all others, and `φ_1` makes every rival fail (a).

use scolnik_exact::{dot, is_positive};
use scolnik_lp::{ColumnSet, Integer, Problem, Rational};
use scolnik_solver::internal::tableau_of;

type Matrix = Vec<Vec<Rational>>;

/// A problem in the coordinates of one ordering of a basis.
pub struct Chain {
    /// The rows of `[B⁻¹A B⁻¹b]`, in that order.
    rows: Matrix,
    /// The rows of `B⁻¹`, in that order.
    inverse: Matrix,
}

impl Chain {
    /// The chain through `basis` that ends in its column number `last`.
    pub fn new(problem: &Problem, basis: &ColumnSet, last: usize) -> Option<Chain> {
        let (m, n) = problem.shape();
        // [A b I], whose tableau holds B⁻¹.
        let widened =
            scolnik_exact::Grid::from_fn(m, n + 1 + m, |i, j| match j.checked_sub(n + 1) {
                None => problem.a(i, j),
                Some(k) => u8::from(i == k && i < m).into(),
            });
        let mut rows = tableau_of(&Problem::from_grid(widened), basis)?;
        rows.truncate(m);
        rows[last..].rotate_left(1);
        let inverse = rows.iter_mut().map(|row| row.split_off(n + 1)[..m].to_vec()).collect();
        Some(Chain { rows, inverse })
    }

    /// Whether the last step of the chain can be taken under some norm: either its first `m − 1`
    /// columns fit `b`, or no column lies beyond their hyperplane.
    pub fn can_end(&self) -> bool {
        let Some((b, columns)) = self.rows.last().and_then(|row| row.split_last()) else {
            return false;
        };
        b.is_zero() || columns.iter().all(|side| *side >= Rational::ZERO)
    }

    /// `Σ weights[l] φ_l φ_lᵀ` in the problem's own coordinates.
    pub fn norm(&self, functionals: &Matrix, weights: &[Rational]) -> Matrix {
        let m = self.rows.len();
        let in_rows = |phi: &Vec<Rational>| {
            (0..m).map(|i| dot(|l| self.inverse[l][i].clone(), phi)).collect()
        };
        let phi: Matrix = functionals.iter().map(in_rows).collect();
        let entry = |i: usize, k: usize| dot(|l| &phi[l][i] * &phi[l][k], weights);
        (0..m).map(|i| (0..m).map(|k| entry(i, k)).collect()).collect()
    }

    /// The norm of the proof, with its limits taken as far as `t`. For a generic problem and a facet
    /// chain, it works for every `t` that is large enough.
    pub fn proved_norm(&self, t: usize) -> Option<Matrix> {
        let m = self.rows.len();
        let steep = Rational::from(Integer::ONE << t);
        let tilt = self.least_tilt() + Rational::from(t);
        let supporting = |l: usize| -> Vec<Rational> {
            let entry = |i: usize| if i + 1 == m { tilt.clone() } else { u8::from(i >= l).into() };
            (0..m).map(entry).collect()
        };
        let mut phi: Matrix = (0..m).map(supporting).collect();

        // ψ = Σ N^(m+1−l) φ_l over l >= 3, by Horner's rule.
        let mut first = vec![Rational::ZERO; m];
        for later in phi.iter().skip(2) {
            first.iter_mut().zip(later).for_each(|(sum, entry)| *sum = (&*sum + entry) * &steep);
        }
        first[0] = Rational::ONE;
        // λ φ_2 is added, so that φ_1(b) = φ_2(b) / N.
        let at_b =
            |phi: &[Rational]| dot(|i| self.rows[i].last().cloned().unwrap_or_default(), phi);
        let second = phi.get(1)?;
        let scale = Some(at_b(second)).filter(is_positive)?;
        let lambda = Rational::ONE / &steep - at_b(&first) / scale;
        first.iter_mut().zip(second).for_each(|(sum, entry)| *sum += &lambda * entry);
        phi[0] = first;

        let weights: Vec<Rational> =
            (0..m).map(|l| (Integer::ONE << (2 * t * (m - 1 - l))).into()).collect();
        Some(self.norm(&phi, &weights))
    }

    /// An integer past which `M` makes each `φ_l = e_l + … + e_(m−1) + M e_m` positive on every column
    /// that is off the facet.
    fn least_tilt(&self) -> Rational {
        let Some((last, others)) = self.rows.split_last() else { return Rational::ZERO };
        let mut least = Rational::ZERO;
        for (j, side) in last.iter().enumerate().filter(|(_, side)| is_positive(side)) {
            let mut sum = Rational::ZERO;
            for row in others.iter().skip(1).rev() {
                sum += &row[j];
                least = least.max(-&sum / side);
            }
        }
        least.floor().into()
    }
}
