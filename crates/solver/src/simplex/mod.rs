//! The simplex method.

mod bland;

pub use bland::{Bland, pivot};
