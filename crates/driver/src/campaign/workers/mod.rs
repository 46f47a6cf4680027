//! One thread's work on a range of indices, in each form.

mod models;
mod problems;
#[cfg(test)]
mod tests;

pub use models::ModelWorker;
pub use problems::ProblemWorker;
