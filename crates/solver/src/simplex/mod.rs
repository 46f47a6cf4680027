//! The simplex method: a whole solver as a control, and pivot rules as algorithms under test.

mod bland;
mod paths;
mod rule;
mod textbook;

pub use bland::{Bland, pivot};
pub use paths::{End, Path, Paths};
pub use rule::PivotRule;
pub use textbook::tableau_of;
