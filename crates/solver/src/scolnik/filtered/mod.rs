//! Scolnik's rules in balls, for batches of any shape and height.
//!
//! Both parts eliminate in the normal equations, as [`Sweep`](super::sweep::Sweep) does, but with
//! division. Once the columns of `S` are eliminated, the last column holds `x(S)_i` in the row of each
//! `i` in `S`, and `a_i·r(S)` in that of each other column.

mod chains;
mod run;

use scolnik_exact::{Ball, Grid, Simd};

pub use chains::{ChainFinder, Chains, Proved};
pub use run::{BallRun, BallSolver};

/// `a_i·a_j`, where column `n` is `b`.
#[inline(always)]
fn inner_product<S: Simd>(problem: &Grid<Ball<S>>, i: usize, j: usize) -> Ball<S> {
    let mut sum = problem[(0, i)] * problem[(0, j)];
    for r in 1..problem.shape().0 {
        sum = sum.plus_product(problem[(r, i)], problem[(r, j)]);
    }
    sum
}
