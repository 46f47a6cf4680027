//! Judging a stored reply. A stored command is never run.

use scolnik_lp::{InForm, Problem};
use scolnik_solver::{Algorithm, AlgorithmError, Answer, Reply};

/// Stands in for a black box by giving the reply that it once gave.
pub struct Replay(pub Reply);

impl Algorithm for Replay {
    fn name(&self) -> &str {
        "replay"
    }

    fn solve(&self, _: &Problem) -> Result<Answer, AlgorithmError> {
        Ok(self.0.answer.clone())
    }

    fn reply(&self, _: InForm<'_>) -> Result<Reply, AlgorithmError> {
        Ok(self.0.clone())
    }
}
