//! The moves. Each proposes one problem near the given one, or nothing.

mod combine;
mod drop;
mod edit;
mod pivot;
mod rescale;

use scolnik_exact::{Grid, Int};

use super::choice::Choose;
pub use rescale::clear_denominators;

/// Writes a neighbour of the first grid into the second.
type Propose<T> = fn(&Grid<T>, &mut dyn Choose, &mut Grid<T>) -> Option<()>;

/// Where a pass is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// In descents and walks, unless the shape is kept.
    Reshape,
    /// In descents and walks.
    Reduce,
    /// Only in walks: it has too many moves to list, or none of them is smaller.
    Wander,
}

pub struct Pass<T> {
    pub name: &'static str,
    pub role: Role,
    /// How often a walk tries it, relative to the others.
    pub lots: usize,
    pub propose: Propose<T>,
}

impl<T> Clone for Pass<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Pass<T> {}

/// The passes, in the order that a descent tries them.
pub fn all<T: Int>() -> Vec<Pass<T>> {
    macro_rules! pass {
        ($file:ident::$name:ident, $role:ident, $lots:literal) => {
            Pass { name: stringify!($name), role: Role::$role, lots: $lots, propose: $file::$name }
        };
    }
    vec![
        pass!(drop::drop_row, Reshape, 1),
        pass!(drop::drop_column, Reshape, 2),
        pass!(drop::drop_row_and_column, Reshape, 4),
        pass!(pivot::pivot_out, Reshape, 4),
        pass!(combine::merge_columns, Reshape, 1),
        pass!(combine::merge_rows, Reshape, 3),
        pass!(rescale::rescale_and_round, Reduce, 1),
        pass!(edit::reduce_entry, Reduce, 3),
        pass!(combine::add_row, Reduce, 3),
        pass!(combine::shift_costs, Reduce, 2),
        pass!(combine::add_column, Reduce, 3),
        pass!(pivot::pivot, Reduce, 1),
        pass!(edit::nudge_entry, Wander, 8),
        pass!(edit::nudge_pair, Wander, 5),
        pass!(edit::negate, Wander, 2),
        pass!(edit::swap, Wander, 1),
    ]
}
