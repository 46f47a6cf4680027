//! What a campaign is, and how it is run.

use std::fmt;
use std::time::Duration;

use scolnik_generator::{Orbits, Population};
use scolnik_ground_truth::{ExternalSolver, GoodLp};
use scolnik_lp::{InstructionSet, Stop};
use serde::{Deserialize, Serialize};

use super::error::CampaignError;
use super::shard::Shard;
use crate::verdict::Verdict;

/// Where a campaign's problems come from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Source {
    /// Index `i` stands for problem `i` of each population.
    #[non_exhaustive]
    Search {
        /// The seed.
        seed: u64,
        /// The cells of the sweep, in increasing order.
        populations: Vec<Population>,
    },
    /// Index `i` stands for one `(A, b)` up to symmetry, with every `c`.
    #[non_exhaustive]
    Census {
        /// The rows of every problem.
        rows: usize,
        /// The columns of every problem.
        cols: usize,
        /// The bound on every entry.
        height: u64,
    },
}

/// Everything, besides the algorithm, that decides what a campaign finds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Campaign {
    /// The problems.
    pub source: Source,
    /// The external solver checks each index that is a multiple of this.
    pub audit: u64,
    /// How many of the smallest distinct failures of each kind are kept.
    pub entries: usize,
    /// The part of the work that is done here.
    pub shard: Shard,
}

impl Campaign {
    /// The largest count of a search.
    pub const LONGEST: u64 = 1_000_000_000_000_000_000;

    /// A search of `populations`, which are sorted and taken once each.
    pub fn search(seed: u64, populations: impl IntoIterator<Item = Population>) -> Campaign {
        let mut populations: Vec<_> = populations.into_iter().collect();
        populations.sort_unstable();
        populations.dedup();
        Campaign {
            source: Source::Search { seed, populations },
            audit: 1024,
            entries: 4,
            shard: Shard::WHOLE,
        }
    }

    /// A census of every integer problem of this shape and at most this height.
    pub fn census(rows: usize, cols: usize, height: u64) -> Campaign {
        Campaign {
            source: Source::Census { rows, cols, height },
            audit: 1024,
            entries: 1,
            shard: Shard::WHOLE,
        }
    }

    /// For a census, about how many problems are left after its symmetries.
    pub fn representatives(&self) -> Option<f64> {
        match self.source {
            Source::Search { .. } => None,
            Source::Census { rows, cols, height } => {
                Some(Orbits::representatives(rows, cols, height))
            }
        }
    }

    pub(super) fn is_census(&self) -> bool {
        matches!(self.source, Source::Census { .. })
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Source::Search { seed, populations } => match &populations[..] {
                [population] => write!(f, "a search of {population}, seed {seed}"),
                _ => write!(f, "a search of {} populations, seed {seed}", populations.len()),
            },
            Source::Census { rows, cols, height } => {
                write!(f, "a census of {rows} × {cols}, height {height}")
            }
        }
    }
}

/// How to run a campaign. None of this changes what is found in a range of indices.
#[derive(Clone)]
#[non_exhaustive]
pub struct RunOptions<'a> {
    /// Stop at this index, or at the end of a census.
    pub count: u64,
    /// Stop after this long.
    pub time: Option<Duration>,
    /// Stop just after the first index that gets one of these verdicts.
    pub until: Vec<Verdict>,
    /// Stop when asked.
    pub stop: Stop,
    /// The number of threads.
    pub threads: usize,
    /// The code that judges batches.
    pub instructions: InstructionSet,
    /// The solver that audits.
    pub external: &'a dyn ExternalSolver,
}

impl RunOptions<'_> {
    /// Runs to index `count` on every core.
    pub fn up_to(count: u64) -> Self {
        RunOptions {
            count,
            time: None,
            until: Vec::new(),
            stop: Stop::default(),
            threads: std::thread::available_parallelism().map_or(1, usize::from),
            instructions: InstructionSet::best(),
            external: &GoodLp,
        }
    }

    /// The threads to work on.
    #[doc(hidden)]
    pub fn thread_pool(&self) -> Result<rayon::ThreadPool, CampaignError> {
        let threads = self.threads.max(1);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.map_err(|why| {
            CampaignError::Settings(format!("cannot start {threads} threads: {why}"))
        })
    }
}
