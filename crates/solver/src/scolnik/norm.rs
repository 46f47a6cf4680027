//! The inner products `⟨u, v⟩ = uᵀQv` in which least squares can be taken (§5).

use scolnik_exact::{Grid, Int, common_denominator, eliminate_columns};
use scolnik_lp::{Integer, Problem, Rational};

use crate::Scolnik;

/// The columns of a small `(A b)`, filled up with zeros. Products of a fixed length need no loop.
type FewColumns<T> = [[T; FEW_ROWS]; FEW_COLS + 1];

const FEW_ROWS: usize = 8;
const FEW_COLS: usize = 16;

/// Whether `variant` takes least squares in the usual norm, `Q = I`.
pub fn is_euclidean(variant: Scolnik) -> bool {
    !matches!(variant, Scolnik::UnitRows | Scolnik::InvariantNorm)
}

/// A positive multiple of `Q·(A b)`, where `scaled` is the integer form of `problem`.
///
/// `Q` comes from the problem as given, since scaling a column would change it. Dependent rows
/// have no such norm, and then no basis exists either, whatever is returned.
pub fn weigh(variant: Scolnik, problem: &Problem, scaled: &Grid<Integer>) -> Grid<Integer> {
    let (m, n) = problem.shape();
    // [M | I] with M = AAᵀ or its diagonal, reduced to [I | Q].
    let entry = |i: usize, k: usize| match k.checked_sub(m) {
        Some(k) => u8::from(i == k).into(),
        None if i != k && variant == Scolnik::UnitRows => Rational::ZERO,
        None => (0..n).fold(Rational::ZERO, |sum, j| sum + problem.a(i, j) * problem.a(k, j)),
    };
    let mut rows: Vec<Vec<Rational>> =
        (0..m).map(|i| (0..2 * m).map(|k| entry(i, k)).collect()).collect();
    if eliminate_columns(&mut rows, m, 0..m).len() < m {
        return scaled.clone();
    }
    let multiple = common_denominator(rows.iter().flat_map(|row| &row[m..]));
    let q: Vec<Vec<Integer>> = rows
        .iter()
        .map(|row| row[m..].iter().map(|q| (q * &multiple).into_parts().0).collect())
        .collect();
    times(&q, scaled)
}

/// `q·(A b)`.
pub fn times(q: &[Vec<Integer>], scaled: &Grid<Integer>) -> Grid<Integer> {
    let (m, n) = scaled.shape();
    Grid::from_fn(m, n, |i, j| match q.get(i) {
        Some(row) => (0..m).map(|k| &row[k] * &scaled[(k, j)]).sum(),
        None => Integer::ZERO,
    })
}

/// Fills `equations` with `[AᵀQA AᵀQb; c 0]`, from `problem` and `weighed = Q·(A b)`.
#[inline]
pub fn normal_equations<U: Int, T: Int + From<U>>(
    problem: &Grid<U>,
    weighed: &Grid<U>,
    equations: &mut Grid<T>,
) {
    let (m, n) = problem.shape();
    equations.refill(n, n, |_, _| T::default());
    for (cost, entry) in equations.row_mut(n).iter_mut().zip(problem.row(m)) {
        *cost = T::from(entry.clone());
    }
    if m <= FEW_ROWS && n <= FEW_COLS {
        let (mut left, mut right) = (FewColumns::<T>::default(), FewColumns::<T>::default());
        gather(problem, &mut left);
        gather(weighed, &mut right);
        for (i, left) in left[..n].iter().enumerate() {
            for (sum, right) in equations.row_mut(i)[i..].iter_mut().zip(&right[i..]) {
                let products = left.iter().zip(right).map(|(x, y)| x.clone() * y.clone());
                *sum = products.fold(T::default(), T::add);
            }
        }
    } else {
        for i in 0..n {
            for r in (0..m).filter(|&r| problem[(r, i)].sign().is_ne()) {
                let factor = T::from(problem[(r, i)].clone());
                for (sum, entry) in equations.row_mut(i)[i..].iter_mut().zip(&weighed.row(r)[i..]) {
                    *sum = std::mem::take(sum) + factor.clone() * T::from(entry.clone());
                }
            }
        }
    }
    for i in 0..n {
        (0..i).for_each(|j| equations[(i, j)] = equations[(j, i)].clone());
    }
}

#[inline]
fn gather<U: Int, T: From<U>>(grid: &Grid<U>, columns: &mut FewColumns<T>) {
    for r in 0..grid.shape().0.min(FEW_ROWS) {
        for (column, entry) in columns.iter_mut().zip(grid.row(r)) {
            column[r] = T::from(entry.clone());
        }
    }
}
