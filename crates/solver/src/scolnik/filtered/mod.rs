//! Scolnik's rules in balls, for batches of any shape and height.
//!
//! Both parts eliminate in the normal equations, as [`Sweep`](super::sweep::Sweep) does, but with
//! division. Once the columns of `S` are eliminated, the last column holds `x(S)_i` in the row of each
//! `i` in `S`, and `a_i·r(S)` in that of each other column.

mod chains;
mod problems;
mod run;

pub use chains::{ChainFinder, Chains, Proved};
pub use problems::WithBases;
pub use run::{BallRun, BallSolver};
