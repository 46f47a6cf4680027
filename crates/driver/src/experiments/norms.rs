//! Which failures of Scolnik's algorithm some norm rescues, by the thousand.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use rayon::prelude::*;
use scolnik_generator::{Orbits, Population};
use scolnik_lp::Problem;
use scolnik_solver::{AlgorithmError, Scolnik};
use serde::Serialize;

use crate::judge::interface::Question;
use crate::{Judge, Rescue, Rescuer, Verdict};

/// The indices that a thread takes at once.
const CHUNK: u64 = 256;

/// A class of failures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Class {
    /// Whether the problem is generic.
    pub generic: bool,
    /// Whether it has a facet chain.
    pub facet: bool,
}

/// What became of the failures of one class.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Fates {
    /// A norm was found and confirmed.
    pub rescued: u64,
    /// No norm can do it.
    pub impossible: u64,
    /// Neither is known.
    pub unknown: u64,
    /// The first problem of which neither is known.
    pub first_unknown: Option<Problem>,
}

/// The fates of each class.
pub type Census = BTreeMap<Class, Fates>;

fn join(mut first: Census, second: Census) -> Result<Census, AlgorithmError> {
    for (class, more) in second {
        let fates = first.entry(class).or_default();
        fates.rescued += more.rescued;
        fates.impossible += more.impossible;
        fates.unknown += more.unknown;
        fates.first_unknown = fates.first_unknown.take().or(more.first_unknown);
    }
    Ok(first)
}

fn tally(problems: impl Iterator<Item = Problem>) -> Result<Census, AlgorithmError> {
    let mut judge = Judge::new(&Scolnik::Published);
    let mut rescuer = Rescuer::new(Judge::BUDGET);
    rescuer.wants_small = false;
    let mut census = Census::new();
    let question =
        Question { wants_generic: &|verdict, _| verdict.is_counterexample(), ..Question::VERDICT };
    for problem in problems {
        let kind = judge.outcome(&problem, &question)?.kind;
        if !kind.verdict.is_counterexample() {
            continue;
        }
        let class = Class { generic: kind.generic, facet: kind.verdict != Verdict::NoFacet };
        let fates = census.entry(class).or_default();
        match rescuer.rescue(&problem)? {
            Rescue::Found(_) => fates.rescued += 1,
            Rescue::Impossible => fates.impossible += 1,
            _ => {
                fates.unknown += 1;
                fates.first_unknown.get_or_insert(problem);
            }
        }
    }
    Ok(census)
}

fn in_chunks(
    count: u64,
    problems: impl Fn(u64, u64) -> Vec<Problem> + Sync,
) -> Result<Census, AlgorithmError> {
    let chunks = (0..count.div_ceil(CHUNK)).into_par_iter();
    let each =
        |chunk: u64| tally(problems(chunk * CHUNK, count.min(chunk * CHUNK + CHUNK)).into_iter());
    chunks.map(each).try_reduce(Census::new, join)
}

/// Tries to rescue each failure among the first `count` problems of `population`.
pub fn rescue_drawn(
    population: Population,
    seed: u64,
    count: u64,
) -> Result<Census, AlgorithmError> {
    in_chunks(count, |start, end| {
        population.problems(seed, start).take((end - start) as usize).collect()
    })
}

/// Tries to rescue each failure of a box, once for each problem that a census judges.
pub fn rescue_box(m: usize, n: usize, height: u64) -> Result<Census, AlgorithmError> {
    let orbits = Orbits::new(m, n, height);
    in_chunks(orbits.positions(), |start, end| {
        let mut problems = Vec::new();
        let _ = orbits.visit(start..end, |orbit| {
            orbit.with_each_cost(|grid, _| {
                problems.push(Problem::from_small(grid.clone()));
                ControlFlow::<()>::Continue(())
            })
        });
        problems
    })
}
