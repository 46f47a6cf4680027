//! From a campaign's finds to its catalog.
//!
//! Each find is shrunk by one or two tasks, which keep its kind and its signature. A task's result
//! depends on its find alone, so the results of shards can be merged without running the algorithm.

mod landings;
mod memory;
mod task;

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;
use scolnik_driver::{CampaignError, Find, RunOptions, Searchable, Source, Verdict};
use scolnik_lp::Form;
use scolnik_solver::Algorithm;

use crate::state::{Polished, Task};
use crate::{Entry, State};
use task::{Polisher, Work};

/// A task, its find, and its turn: its position among the tasks of its group.
type Planned<'a, P> = (Task, &'a Find<P>, usize);

/// In standard form every find is shrunk at its own shape, which gives variety, and the smallest of
/// each group is also shrunk freely. In general form every find is shrunk freely.
fn tasks<P: Searchable>(state: &State<P>) -> Vec<Planned<'_, P>> {
    let is_census = matches!(state.campaign.source, Source::Census { .. });
    let groups =
        state.progress.tally.finds.chunk_by(|first, second| first.group() == second.group());
    let mut tasks = Vec::new();
    for kin in groups.filter(|kin| !state.campaign.ignores(kin[0].signature.as_deref())) {
        let (free, at_own_shape) = match P::FORM {
            Form::General => (kin, &[][..]),
            Form::Standard if is_census => kin.split_at(1),
            Form::Standard => (&kin[..1], kin),
        };
        let of_kin = free
            .iter()
            .map(|find| (find, false))
            .chain(at_own_shape.iter().map(|find| (find, true)));
        tasks.extend(
            of_kin
                .zip(0..)
                .map(|((find, keeps_shape), turn)| (Task::of(find, keeps_shape), find, turn)),
        );
    }
    tasks
}

/// Whether the catalog of `state` can be made without its algorithm.
pub fn is_polished<P: Searchable>(state: &State<P>) -> bool {
    let finished: HashSet<Task> = state.polished.iter().map(|polished| polished.task).collect();
    tasks(state).iter().all(|(task, ..)| finished.contains(task))
}

/// The catalog of `state`. Finished shrinks are taken from it and added to it. After a stop, the
/// others are cut short, and their results are listed but not stored.
pub fn curate<P: Searchable>(
    state: &mut State<P>,
    algorithm: Option<&dyn Algorithm>,
    options: &RunOptions,
) -> Result<Vec<Entry<P>>, CampaignError> {
    let tasks = tasks(state);
    let stored: HashMap<Task, &Polished<P>> =
        state.polished.iter().map(|polished| (polished.task, polished)).collect();
    let of_stored = |(task, ..): &Planned<P>| {
        stored.get(task).map(|polished| Work { entry: polished.entry.clone(), is_final: true })
    };
    let mut results: Vec<Option<Work<P>>> = tasks.iter().map(of_stored).collect();
    if let Some(algorithm) = algorithm {
        polish_the_rest(&Polisher::new(state, algorithm, options), &tasks, &mut results)?;
    }

    let done: Vec<(Task, Work<P>)> =
        tasks.iter().zip(results).filter_map(|((task, ..), work)| Some((*task, work?))).collect();
    let finished = done.iter().filter(|(_, work)| work.is_final);
    state.polished =
        finished.map(|(task, work)| Polished { task: *task, entry: work.entry.clone() }).collect();
    let entries = done.into_iter().filter_map(|(_, work)| Some((work.entry?, work.is_final)));
    Ok(match P::FORM {
        Form::Standard => {
            smallest(entries.map(|(entry, _)| entry).collect(), state.campaign.entries)
        }
        Form::General => landings::group(entries.collect(), state.campaign.entries),
    })
}

/// Fills in each of `results` that is missing.
fn polish_the_rest<P: Searchable>(
    polisher: &Polisher<P>,
    tasks: &[Planned<P>],
    results: &mut [Option<Work<P>>],
) -> Result<(), CampaignError> {
    let mut left: Vec<_> =
        tasks.iter().zip(results).filter(|(_, result)| result.is_none()).collect();
    // If time runs out, every group should have had its first turn. A hang holds its thread longest.
    left.sort_by_key(|((_, find, turn), _)| (*turn, find.kind.verdict == Verdict::TimedOut));
    polisher.options.thread_pool()?.install(|| {
        // Every find is asked of a fresh algorithm first, before shrinking can wear it out again.
        polisher.algorithm.restart();
        let repeats =
            left.par_iter().with_max_len(1).map(|((_, find, _), _)| polisher.fails_again(find));
        let repeats: Vec<bool> = repeats.collect::<Result<_, _>>()?;
        left.into_iter().zip(repeats).par_bridge().try_for_each(
            |(((task, find, _), result), repeats)| {
                *result =
                    Some(if repeats { polisher.work(*task, find)? } else { polisher.nothing() });
                Ok(())
            },
        )
    })
}

/// The `count` smallest distinct entries of each kind and signature.
fn smallest<P: Searchable>(mut entries: Vec<Entry<P>>, count: usize) -> Vec<Entry<P>> {
    let group = |entry: &Entry<P>| (entry.judgement.kind(), entry.judgement.signature.clone());
    entries.sort_by_cached_key(|entry| (group(entry), entry.problem.size()));
    let mut seen = HashSet::new();
    entries.retain(|entry| seen.insert(entry.id.clone()));
    let groups = entries.chunk_by(|first, second| group(first) == group(second));
    groups.flat_map(|kin| kin.iter().take(count)).cloned().collect()
}
