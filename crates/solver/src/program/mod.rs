//! An algorithm in any language: a long-lived child that answers one line for each record.

mod child;
#[cfg(target_os = "linux")]
mod keeper;
mod process;
mod split;

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use scolnik_lp::{Problem, Stop, Symmetries};

use crate::{Algorithm, AlgorithmError, Answer};
use child::{Child, Silence};
pub use process::keep_children;

/// Extra time for a first answer, until a child has shown how long it takes to start.
const STARTUP: Duration = Duration::from_secs(8);

/// A program under test. Each thread that asks at the same time gets a child of its own. A child
/// that fails is replaced, and every child is killed, with its own children, when this is dropped.
#[derive(Debug)]
pub struct Command {
    line: String,
    words: Vec<String>,
    timeout: Duration,
    symmetries: Symmetries,
    stop: Stop,
    pool: Mutex<Pool>,
}

#[derive(Debug)]
struct Pool {
    idle: Vec<Child>,
    /// The extra time that a new child gets for its first answer.
    startup: Duration,
}

impl Command {
    /// The default time for one answer.
    pub const TIMEOUT: Duration = Duration::from_secs(2);

    /// The program and arguments in `line`, split and unquoted as a shell would. No shell runs,
    /// and the backslashes of a Windows path stay.
    pub fn new(line: &str) -> Result<Command, AlgorithmError> {
        let unusable = |why: &str| AlgorithmError::Unusable(format!("the command {line:?} {why}"));
        let words = split::split(line).ok_or_else(|| unusable("has an unclosed quote"))?;
        if words.is_empty() {
            return Err(unusable("names no program"));
        }
        Ok(Command {
            line: line.to_owned(),
            words,
            timeout: Command::TIMEOUT,
            symmetries: Symmetries::NONE,
            stop: Stop::default(),
            pool: Mutex::new(Pool { idle: Vec::new(), startup: STARTUP }),
        })
    }

    /// Sets the time for one answer.
    pub fn with_timeout(self, timeout: Duration) -> Command {
        Command { timeout, ..self }
    }

    /// Declares the symmetries that the program respects.
    pub fn with_symmetries(self, symmetries: Symmetries) -> Command {
        Command { symmetries, ..self }
    }

    /// Ends any wait for an answer once `stop` is requested.
    pub fn with_stop(self, stop: Stop) -> Command {
        Command { stop, ..self }
    }

    fn pool(&self) -> MutexGuard<'_, Pool> {
        self.pool.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn unusable(&self, why: &str) -> AlgorithmError {
        AlgorithmError::Unusable(format!("the command {:?} {why}", self.line))
    }
}

impl Algorithm for Command {
    fn name(&self) -> &str {
        &self.line
    }

    /// Kills the children that are waiting for a problem.
    fn restart(&self) {
        self.pool().idle.clear();
    }

    fn symmetries(&self) -> Symmetries {
        self.symmetries
    }

    fn solve(&self, problem: &Problem) -> Result<Answer, AlgorithmError> {
        let request =
            serde_json::to_string(problem).map_err(|why| self.unusable(&why.to_string()))? + "\n";
        let (idle, startup) = {
            let mut pool = self.pool();
            (pool.idle.pop(), pool.startup)
        };
        let is_new = idle.is_none();
        let mut child = match idle {
            Some(child) => child,
            None => Child::start(&self.words)
                .map_err(|why| self.unusable(&format!("cannot be started: {why}")))?,
        };
        let asked = Instant::now();
        let allowed = self.timeout.saturating_add(if is_new { startup } else { Duration::ZERO });
        match child.ask(request, allowed, &self.stop) {
            Ok(line) => match read_reply(&line, problem.cols()) {
                Ok(answer) => {
                    let mut pool = self.pool();
                    if is_new {
                        pool.startup = 3 * asked.elapsed();
                    }
                    pool.idle.push(child);
                    Ok(answer)
                }
                Err(why) => Ok(Answer::Crashed(
                    child.dismiss(&format!("it printed {:?}, but {why}", excerpt(&line))),
                )),
            },
            Err(Silence::Ended) => child
                .mourn()
                .map(Answer::Crashed)
                .map_err(|why| self.unusable(&format!("cannot be started: {why}"))),
            Err(Silence::Flooded) => {
                Ok(Answer::Crashed(child.dismiss("it printed a line of over 4 MiB")))
            }
            Err(Silence::TimedOut) => {
                let mut pool = self.pool();
                if pool.startup == STARTUP {
                    pool.startup = Duration::ZERO;
                }
                drop(pool);
                Ok(Answer::TimedOut(
                    child.dismiss(&format!("it gave no answer in {:?}", self.timeout)),
                ))
            }
            Err(Silence::OutOfTurn(line)) => Err(self.unusable(&child.dismiss(&format!(
                "printed more than one line for a problem, such as {:?}; other output belongs on \
                 standard error",
                excerpt(&line)
            )))),
            Err(Silence::Interrupted) => Err(AlgorithmError::Interrupted),
        }
    }
}

fn read_reply(line: &str, cols: usize) -> Result<Answer, String> {
    let reply = serde_json::from_str(line).map_err(|_| "that is not JSON".to_owned())?;
    match Answer::from_reply(&reply)? {
        Answer::Point(x) | Answer::Approximate(x) if x.len() != cols => {
            Err(format!("\"x\" has {} entries and the problem has {cols} columns", x.len()))
        }
        answer => Ok(answer),
    }
}

fn excerpt(line: &str) -> String {
    line.trim().chars().take(120).collect()
}
