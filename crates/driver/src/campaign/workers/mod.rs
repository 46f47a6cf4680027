//! One thread's work on a range of indices, in each form.

mod guided;
mod models;
mod problems;
#[cfg(test)]
mod tests;

pub use guided::GuidedWorker;
pub use models::ModelWorker;
pub use problems::ProblemWorker;
