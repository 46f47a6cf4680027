//! A campaign on disk.

mod directory;
mod merge;

pub use directory::Directory;
pub use merge::{merge, merge_instances};
