//! The record of a run, step by step.

use std::fmt;

use scolnik_lp::{ColumnSet, Rational};

/// One step of the algorithm.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The size of the sets that this step makes, from 1.
    pub number: usize,
    /// The extensions of each set of the frontier. Of a large frontier, only the first sets.
    pub tables: Vec<Table>,
    /// How many sets the frontier held before this step.
    pub extended: usize,
    /// The new frontier, each set with its columns in the order chosen. Empty if stuck.
    pub kept: Vec<Vec<usize>>,
}

/// Every extension of one set.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Table {
    /// The set, with its columns in the order chosen.
    pub chain: Vec<usize>,
    /// An extension for each other column.
    pub candidates: Vec<Candidate>,
}

/// A set `S` extended by one column.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Candidate {
    /// The new column.
    pub column: usize,
    /// `x(S)`, in the order chosen, with the new column last. Empty if the columns are dependent.
    pub x: Vec<Rational>,
    /// `z(S)`, unless the columns are dependent.
    pub z: Option<Rational>,
    /// What became of it.
    pub fate: Fate,
}

/// What the rules did with a candidate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fate {
    /// Rule (a) rejects it: the columns are dependent.
    Dependent,
    /// Rule (a) rejects it: this column has this negative entry in `x(S)`.
    Negative(usize, Rational),
    /// Rule (b) rejects it: each of these columns `i` has this negative `a_i·r(S)`.
    Blocked(Vec<(usize, Rational)>),
    /// It passes (a) and (b), but rule (c) does not keep it.
    Passed,
    /// It joins the frontier.
    Kept,
}

impl fmt::Display for Fate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fate::Dependent => write!(f, "fails (a): dependent"),
            Fate::Negative(j, value) => write!(f, "fails (a): x{} = {value}", j + 1),
            Fate::Blocked(slopes) => {
                let shown: Vec<_> = slopes
                    .iter()
                    .take(3)
                    .map(|(i, slope)| format!("a{}·r = {slope}", i + 1))
                    .collect();
                write!(
                    f,
                    "fails (b): {}{}",
                    shown.join(", "),
                    if slopes.len() > 3 { ", and more" } else { "" }
                )
            }
            Fate::Passed => write!(f, "passes; not taken by (c)"),
            Fate::Kept => write!(f, "taken by (c)"),
        }
    }
}

impl Step {
    /// The sets of a frontier that get a table.
    pub(crate) const TABLES: usize = 24;

    /// Sets the new frontier, and marks its candidates.
    pub(crate) fn keep(&mut self, kept: Vec<Vec<usize>>) {
        let mut sets: Vec<ColumnSet> =
            kept.iter().map(|chain| chain.iter().copied().collect()).collect();
        sets.sort_unstable();
        for table in &mut self.tables {
            let parent: ColumnSet = table.chain.iter().copied().collect();
            for candidate in &mut table.candidates {
                if sets.binary_search(&parent.with(candidate.column)).is_ok() {
                    candidate.fate = Fate::Kept;
                }
            }
        }
        self.kept = kept;
    }
}
