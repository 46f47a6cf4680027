//! Scaling and rounding, which take fractions and huge entries to small integers.

use scolnik_exact::{BitTest, Grid, Int, common_denominator, common_divisor};
use scolnik_lp::{Integer, Problem, Rational};

use crate::shrink::choice::Choose;

#[derive(Clone, Copy)]
enum Scaling {
    /// Divide by the common divisor.
    Exact,
    /// Bring the height down to this.
    To(i64),
    /// Bring the height down to about its square root.
    Root,
    Half,
}

const SCALINGS: [Scaling; 10] = {
    use Scaling::{Exact, Half, Root, To};
    [Exact, To(1), To(2), To(3), To(5), To(9), To(99), To(9999), Root, Half]
};

/// Scales down the whole problem, one row (the costs count as one) or one column (as does `b`),
/// and rounds.
pub fn rescale_and_round<T: Int>(
    grid: &Grid<T>,
    choose: &mut dyn Choose,
    out: &mut Grid<T>,
) -> Option<()> {
    let (m, n) = grid.shape();
    let (scaling, part) = (SCALINGS[choose.pick(SCALINGS.len())], choose.pick(m + n + 3));
    let in_part = |i: usize, j: usize| part == 0 || part == 1 + i || part == m + 2 + j;
    let entries =
        (0..=m).flat_map(|i| (0..=n).filter(move |&j| in_part(i, j)).map(move |j| &grid[(i, j)]));
    let height = entries.clone().map(Int::magnitude).max()?;
    let (top, bottom): (T, T) = match scaling {
        Scaling::Exact => (1.into(), common_divisor(entries)),
        Scaling::To(target) => (target.into(), height),
        Scaling::Root => (1.into(), T::narrow(&square_root(&height.widen()))),
        Scaling::Half => (1.into(), 2.into()),
    };
    (top < bottom).then(|| {
        out.refill(m, n, |i, j| match in_part(i, j) {
            true => rounded(grid[(i, j)].clone() * top.clone(), bottom.clone()),
            false => grid[(i, j)].clone(),
        });
    })
}

/// A power of two near the square root of `value`.
fn square_root(value: &Integer) -> Integer {
    Integer::ONE << (value.bit_len() / 2)
}

/// The integer nearest to `top / bottom`, with halves away from zero.
pub fn rounded<T: Int>(top: T, bottom: T) -> T {
    let (twice, negative) = (top.magnitude() * 2.into(), top.sign() != bottom.sign());
    let magnitude = (twice + bottom.magnitude()) / (bottom.magnitude() * 2.into());
    if negative { -magnitude } else { magnitude }
}

/// Integer problems near one with fractions: each column scaled, everything scaled by one factor,
/// and then roundings. The first keeps every verdict of Scolnik's algorithm.
pub fn clear_denominators(problem: &Problem) -> impl Iterator<Item = Problem> {
    let grid = problem.to_grid();
    let multiple = common_denominator(grid.cells());
    let by_columns = Problem::from_grid(problem.integer_form().0.map(|entry| entry.clone().into()));
    let factors = [multiple].into_iter().chain([1, 10, 100, 10_000].map(Integer::from));
    let scaled = move |factor: Integer| {
        Problem::from_grid(grid.map(|entry| Rational::from((entry * &factor).round())))
    };
    [by_columns].into_iter().chain(factors.map(scaled))
}
