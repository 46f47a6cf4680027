//! Remembering a black box's replies. The shrinks of one fault meet the same small models.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use scolnik_lp::{InForm, Problem, Symmetries};
use scolnik_solver::{Algorithm, AlgorithmError, Answer, Reply};

/// The most replies that are remembered, at about half a kilobyte each.
const MOST_REPLIES: usize = 100_000;

/// An algorithm that is asked about each instance once.
pub struct Remembered<'a> {
    algorithm: &'a dyn Algorithm,
    replies: Mutex<HashMap<String, Reply>>,
}

fn key(instance: InForm<'_>) -> String {
    match instance {
        InForm::Standard(problem) => problem.id(Symmetries::NONE),
        InForm::General(model) => model.id(Symmetries::NONE),
    }
}

impl<'a> Remembered<'a> {
    pub fn new(algorithm: &'a dyn Algorithm) -> Self {
        Remembered { algorithm, replies: Mutex::default() }
    }

    pub fn remember(&self, instance: InForm<'_>, reply: &Reply) {
        let key = key(instance);
        let mut replies = self.replies();
        if replies.len() >= MOST_REPLIES {
            replies.clear();
        }
        replies.insert(key, reply.clone());
    }

    fn replies(&self) -> MutexGuard<'_, HashMap<String, Reply>> {
        self.replies.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Algorithm for Remembered<'_> {
    fn name(&self) -> &str {
        self.algorithm.name()
    }

    fn symmetries(&self) -> Symmetries {
        self.algorithm.symmetries()
    }

    fn solve(&self, problem: &Problem) -> Result<Answer, AlgorithmError> {
        self.reply(InForm::Standard(problem)).map(|reply| reply.answer)
    }

    fn reply(&self, instance: InForm<'_>) -> Result<Reply, AlgorithmError> {
        let key = key(instance);
        if let Some(reply) = self.replies().get(&key) {
            return Ok(reply.clone());
        }
        self.algorithm.reply(instance).inspect(|reply| self.remember(instance, reply))
    }
}
