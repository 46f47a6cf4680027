//! Solving one model, with its progress shown and a second opinion asked.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::time::Duration;

use scolnik_ground_truth::integer::{self, Answer, Budget, Progress};
use scolnik_ground_truth::internal::{ask, ask_from, no_answer};
use scolnik_ground_truth::{Audit, CaseProof, GoodLp};
use scolnik_lp::{Case, Model, Rational, Stop};

use crate::activity::during;
use crate::commands::view;
use crate::words::counted;

/// How often a wait for the second opinion looks for a stop.
const PATIENCE: Duration = Duration::from_millis(20);

pub enum Solved {
    Decided {
        proof: CaseProof,
        /// The nodes of a model with integer columns.
        nodes: Option<u64>,
        external: Audit,
    },
    Undecided {
        best: Option<Vec<Rational>>,
        bound: Option<Rational>,
        nodes: u64,
        /// Whether time ran out or a signal came, as against the budget of work.
        was_stopped: bool,
    },
}

/// A proof is checked before it is returned.
pub fn solve(label: &str, case: &Case, budget: &Budget) -> anyhow::Result<Solved> {
    let undecided = |best, bound, nodes| {
        let was_stopped = budget.stop.is_requested();
        Ok(Solved::Undecided { best, bound, nodes, was_stopped })
    };
    if budget.stop.is_requested() {
        return undecided(None, None, 0);
    }
    // The external solver branches while we do. Without integer columns it waits for our answer.
    let asked = case.integer_model().map(|_| SecondOpinion::ask(case, None));
    let (proof, nodes) = match case.integer_model().map(|model| branch(label, model, budget)) {
        Some(Answer::Decided { proof, nodes, .. }) => (CaseProof::Integer(proof), Some(nodes)),
        Some(Answer::Undecided { best, bound, nodes, .. }) => return undecided(best, bound, nodes),
        _ => match during("solving", label, None, || CaseProof::within(case, budget, None)) {
            Some(proof) => (proof, None),
            None => return undecided(None, None, 0),
        },
    };
    let second_opinion = asked.unwrap_or_else(|| SecondOpinion::ask(case, Some(&proof)));
    view::require_proof(label, proof.check(case).is_ok())?;
    let mut external = second_opinion.wait(&budget.stop);
    external.agrees = !external.is_undecided() && proof.bears_out(&external, case);
    Ok(Solved::Decided { proof, nodes, external })
}

fn branch(label: &str, model: &Model, budget: &Budget) -> Answer {
    let latest = Arc::new(Mutex::new(None));
    let shown = Arc::clone(&latest);
    let status = move || shown.lock().unwrap_or_else(PoisonError::into_inner).map(describe);
    let mut report =
        |progress| *latest.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress);
    during("solving", label, Some(Box::new(status)), || {
        integer::solve_with_progress(model, budget, &mut report)
    })
}

fn describe(progress: Progress) -> String {
    let short = |value: f64| format!("{value:.6e}").parse().unwrap_or(value);
    let mut parts = vec![counted(progress.nodes, "node")];
    parts.extend(progress.bound.map(|bound| format!("bound {}", short(bound))));
    parts.extend(progress.best.map(|best| format!("best {}", short(best))));
    parts.push(match progress.gap() {
        Some(gap) => format!("gap {:.2}%", 100.0 * gap),
        None => "no gap yet".to_owned(),
    });
    parts.join(", ")
}

/// The external solver's answer. That solver cannot be stopped, so where it may take long it works
/// beside us, on a thread that can be left behind.
struct SecondOpinion {
    receiver: mpsc::Receiver<Audit>,
    /// While this lives, someone waits for the answer.
    _interest: Arc<()>,
}

type Job = Box<dyn FnOnce() + Send>;

/// One thread serves every model, since starting one costs more than a small model does.
static AUDITOR: LazyLock<mpsc::Sender<Job>> = LazyLock::new(|| {
    let (sender, jobs) = mpsc::channel::<Job>();
    std::thread::spawn(move || jobs.into_iter().for_each(|job| job()));
    sender
});

impl SecondOpinion {
    /// On a large linear program the solver starts from `ours`, which cannot change its answer.
    fn ask(case: &Case, ours: Option<&CaseProof>) -> SecondOpinion {
        let (sender, receiver) = mpsc::channel();
        let may_take_long = view::is_large(case) || case.integer_model().is_some();
        let start = match ours {
            Some(CaseProof::Linear(certificate)) if may_take_long => Some(certificate.clone()),
            _ => None,
        };
        let case = case.clone();
        let interest = Arc::new(());
        let waiting = Arc::downgrade(&interest);
        let job = move || {
            // A model that ended undecided must not hold up the next.
            if waiting.strong_count() > 0 {
                let _ = sender.send(match &start {
                    Some(start) => ask_from(&case.model(), start),
                    None => ask(&GoodLp, case.in_form()),
                });
            }
        };
        if may_take_long {
            // If the thread is gone, the wait finds no answer.
            let _ = AUDITOR.send(Box::new(job));
        } else {
            job();
        }
        SecondOpinion { receiver, _interest: interest }
    }

    fn wait(self, stop: &Stop) -> Audit {
        loop {
            match self.receiver.recv_timeout(PATIENCE) {
                Ok(audit) => return audit,
                Err(RecvTimeoutError::Timeout) if !stop.is_requested() => {}
                Err(_) => return no_answer(&GoodLp, "the run ended first"),
            }
        }
    }
}
