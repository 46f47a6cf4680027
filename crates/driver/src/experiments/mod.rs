//! The questions behind results/, for the `scolnik` binary. Not part of the public API.

mod addendum;
mod cycles;
mod norms;
mod sensitivity;

pub use addendum::least_addendum_counterexample;
pub use cycles::cycling_problems;
pub use norms::{Census, Class, Fates, rescue_box, rescue_drawn};
pub use sensitivity::{Change, Pair, find_pair};
