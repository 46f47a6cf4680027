//! Two questions that the report raises, for the `scolnik` binary. Not part of the public API.

mod addendum;
mod sensitivity;

pub use addendum::least_addendum_counterexample;
pub use sensitivity::{Change, Pair, find_pair};
