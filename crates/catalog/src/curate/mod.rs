//! From a campaign's finds to its catalog.
//!
//! Every find is shrunk at its own shape, which gives variety, and the smallest of each kind is
//! also shrunk freely. Both keep the kind. Each result depends on its find alone, so the results of
//! shards can be merged without running the algorithm again.

mod task;

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;
use scolnik_driver::{CampaignError, Find, RunOptions, Source};
use scolnik_solver::{Algorithm, AlgorithmError};

use crate::state::{Polished, Task};
use crate::{Entry, State};
use task::Polisher;

fn tasks(state: &State) -> Vec<(Task, &Find)> {
    let is_census = matches!(state.campaign.source, Source::Census { .. });
    let mut tasks = Vec::new();
    for kin in state.progress.tally.finds.chunk_by(|first, second| first.kind == second.kind) {
        tasks.push((Task::of(&kin[0], false), &kin[0]));
        // A census shrinks nothing, so there the least find needs no second task.
        let others = if is_census { &kin[1..] } else { kin };
        tasks.extend(others.iter().map(|find| (Task::of(find, true), find)));
    }
    tasks
}

/// Whether the catalog of `state` can be made without its algorithm.
pub fn is_polished(state: &State) -> bool {
    let finished: HashSet<Task> = state.polished.iter().map(|polished| polished.task).collect();
    tasks(state).iter().all(|(task, _)| finished.contains(task))
}

/// The catalog of `state`. Finished shrinks are taken from it and added to it. After a stop, the
/// others are cut short, and their results are listed but not stored.
pub fn curate(
    state: &mut State,
    algorithm: Option<&dyn Algorithm>,
    options: &RunOptions,
) -> Result<Vec<Entry>, CampaignError> {
    let tasks = tasks(state);
    let stored: HashMap<Task, &Polished> =
        state.polished.iter().map(|polished| (polished.task, polished)).collect();
    let mut results: Vec<Option<(Polished, bool)>> = tasks
        .iter()
        .map(|(task, _)| stored.get(task).map(|&polished| (polished.clone(), true)))
        .collect();

    if let Some(algorithm) = algorithm {
        let polisher = Polisher { state, algorithm, options };
        let mut left: Vec<_> =
            tasks.iter().zip(&mut results).filter(|(_, result)| result.is_none()).collect();
        let pool = options.thread_pool()?;
        // Every find is asked of a fresh algorithm first, before shrinking can wear it out again.
        algorithm.restart();
        let repeats: Vec<_> = pool.install(|| {
            left.par_iter()
                .with_max_len(1)
                .map(|((_, find), _)| polisher.fails_again(find))
                .collect()
        });
        pool.install(|| {
            left.par_iter_mut().zip(repeats).with_max_len(1).try_for_each(
                |(((task, find), result), repeats)| {
                    let entry = repeats.and_then(|repeats| {
                        if repeats { polisher.entry(*task, find) } else { Ok(None) }
                    });
                    match entry {
                        Err(CampaignError::Algorithm(AlgorithmError::Interrupted)) => {}
                        entry => {
                            **result =
                                Some((Polished { task: *task, entry: entry? }, polisher.is_final()))
                        }
                    }
                    Ok::<(), CampaignError>(())
                },
            )
        })?;
    }

    let results: Vec<(Polished, bool)> = results.into_iter().flatten().collect();
    let entries = results.iter().filter_map(|(polished, _)| polished.entry.clone()).collect();
    state.polished = results
        .into_iter()
        .filter(|(_, is_final)| *is_final)
        .map(|(polished, _)| polished)
        .collect();
    Ok(smallest(entries, state.campaign.entries))
}

/// The `count` smallest distinct entries of each kind.
fn smallest(mut entries: Vec<Entry>, count: usize) -> Vec<Entry> {
    entries.sort_by_cached_key(|entry| (entry.judgement.kind(), entry.problem.size()));
    let mut seen = HashSet::new();
    entries.retain(|entry| seen.insert(entry.id.clone()));
    let kinds = entries.chunk_by(|first, second| first.judgement.kind() == second.judgement.kind());
    kinds.flat_map(|kin| kin.iter().take(count)).cloned().collect()
}
