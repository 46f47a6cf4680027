//! Scolnik's algorithm and its repairs: on one problem, on a batch, and in floating point.

pub mod filtered;
pub mod float;
mod frontier;
pub mod hyperplanes;
pub mod lanes;
mod norm;
pub mod solver;
pub mod sweep;
pub mod trace;
pub mod variant;
