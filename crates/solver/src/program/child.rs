//! One child process, with a thread on each of its pipes so that none can block us.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use scolnik_lp::Stop;

use super::process::Process;

/// The longest line that is read, in bytes.
const LONGEST_LINE: usize = 4 << 20;

/// The bytes of standard error that are remembered.
const STDERR_TAIL: usize = 600;

/// How long a child may take to finish dying before we stop listening.
const GRACE: Duration = Duration::from_millis(500);

/// Why a child gave no line in answer.
#[derive(Debug)]
pub enum Silence {
    Ended,
    Flooded,
    TimedOut,
    /// It had printed this line before it was asked.
    OutOfTurn(String),
    Interrupted,
}

/// A running child. Dropping it kills it.
#[derive(Debug)]
pub struct Child {
    process: Process,
    requests: Sender<String>,
    lines: Receiver<Result<String, Silence>>,
    stderr_tail: Arc<Mutex<Vec<u8>>>,
    listener: JoinHandle<()>,
    asked: bool,
}

impl Child {
    pub fn start(words: &[String]) -> io::Result<Child> {
        let mut process = Process::start(words)?;
        let (Some(mut stdin), Some(stdout), Some(stderr)) = (
            process.handle.stdin.take(),
            process.handle.stdout.take(),
            process.handle.stderr.take(),
        ) else {
            return Err(io::Error::other("its pipes did not open"));
        };
        let (requests, to_send) = mpsc::channel::<String>();
        let (printed, lines) = mpsc::sync_channel(1);
        let stderr_tail = Arc::<Mutex<Vec<u8>>>::default();
        let heard = Arc::clone(&stderr_tail);
        thread::Builder::new()
            .spawn(move || to_send.iter().try_for_each(|line| stdin.write_all(line.as_bytes())))?;
        thread::Builder::new()
            .spawn(move || read_lines(stdout).try_for_each(|line| printed.send(line)))?;
        let listener = thread::Builder::new().spawn(move || remember_tail(stderr, &heard))?;
        Ok(Child { process, requests, lines, stderr_tail, listener, asked: false })
    }

    /// Sends `request`, and waits for one line.
    pub fn ask(
        &mut self,
        request: String,
        allowed: Duration,
        stop: &Stop,
    ) -> Result<String, Silence> {
        if std::mem::replace(&mut self.asked, true)
            && let Ok(early) = self.lines.try_recv()
        {
            return Err(Silence::OutOfTurn(early?));
        }
        // If the pipe is closed, the reader will say so.
        let _ = self.requests.send(request);
        let asked = Instant::now();
        loop {
            match self.lines.recv_timeout(
                allowed.saturating_sub(asked.elapsed()).min(Duration::from_millis(50)),
            ) {
                Ok(line) => return line,
                Err(_) if stop.is_requested() => return Err(Silence::Interrupted),
                Err(RecvTimeoutError::Disconnected) => return Err(Silence::Ended),
                Err(RecvTimeoutError::Timeout) if asked.elapsed() >= allowed => {
                    return Err(Silence::TimedOut);
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }

    /// Says how a child that closed its output ended, or else why it never started.
    pub fn mourn(mut self) -> Result<String, String> {
        wait_until(|| {
            self.listener.is_finished() && !matches!(self.process.handle.try_wait(), Ok(None))
        });
        if let Some(why) = self.process.failure_to_start(&self.stderr()) {
            return Err(why.to_owned());
        }
        Ok(match self.process.handle.try_wait() {
            Ok(Some(status)) => self.dismiss(&format!("it ended ({status})")),
            _ => self.dismiss("it closed its standard output"),
        })
    }

    fn stderr(&self) -> String {
        let tail = self.stderr_tail.lock().unwrap_or_else(PoisonError::into_inner);
        String::from_utf8_lossy(&tail).into_owned()
    }

    /// Kills the child, and returns `reason` with its last words.
    pub fn dismiss(mut self, reason: &str) -> String {
        self.process.kill();
        wait_until(|| self.listener.is_finished());
        match self.stderr().trim() {
            "" => reason.to_owned(),
            words => format!("{reason}; its last words were {words:?}"),
        }
    }
}

fn wait_until(mut done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !done() && start.elapsed() < GRACE {
        thread::sleep(Duration::from_micros(200));
    }
}

fn read_lines(pipe: impl Read) -> impl Iterator<Item = Result<String, Silence>> {
    let mut pipe = BufReader::new(pipe);
    std::iter::from_fn(move || {
        let mut line = Vec::new();
        match pipe.by_ref().take(LONGEST_LINE as u64).read_until(b'\n', &mut line) {
            Ok(0) | Err(_) => None,
            Ok(LONGEST_LINE) => Some(Err(Silence::Flooded)),
            Ok(_) => Some(Ok(String::from_utf8_lossy(&line).into_owned())),
        }
    })
}

fn remember_tail(mut pipe: impl Read, words: &Mutex<Vec<u8>>) {
    let mut buffer = [0; 8192];
    while let Ok(length @ 1..) = pipe.read(&mut buffer) {
        let mut words = words.lock().unwrap_or_else(PoisonError::into_inner);
        words.extend(&buffer[..length]);
        let excess = words.len().saturating_sub(STDERR_TAIL);
        words.drain(..excess);
    }
}
