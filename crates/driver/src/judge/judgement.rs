//! What a judge reports.

use scolnik_exact::json;
use scolnik_lp::{ColumnSet, Rational};
use scolnik_solver::{Answer, Step};
use serde::{Deserialize, Serialize};

use crate::verdict::{Ending, Kind, Verdict};

/// A verdict, with everything that was found on the way to it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Judgement {
    /// The verdict.
    pub verdict: Verdict,
    /// What tells this failure from others of its verdict, if anything does.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub signature: Option<String>,
    /// How near the algorithm came to failing, if that is known. More is nearer.
    #[serde(default, skip_serializing_if = "Option::is_none", with = "json")]
    pub score: Option<Rational>,
    /// The ground truth, if there is an optimum.
    #[serde(flatten)]
    pub optimum: Option<Optimum>,
    /// The run of Scolnik's algorithm or of a repair, if there is an optimum and the run ended.
    #[serde(flatten)]
    pub run: Option<Run>,
    /// How that run ended, if it failed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ending: Option<Ending>,
    /// The answer of any other algorithm. For a flaky one, the first answer.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub answer: Option<Answer>,
}

/// The ground truth of a problem with an optimum.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Optimum {
    /// The least cost.
    #[serde(rename = "optimum", with = "json")]
    pub value: Rational,
    /// The optimal bases, in increasing order.
    #[serde(rename = "optimal_bases")]
    pub bases: Vec<ColumnSet>,
    /// Whether there were too many to find within the budget. Then at most 100 are listed.
    #[serde(
        rename = "optimal_bases_truncated",
        default,
        skip_serializing_if = "std::ops::Not::not"
    )]
    pub truncated: bool,
    /// Whether the problem is generic, unless that could not be decided within the budget.
    pub generic: Option<bool>,
}

/// The result of Scolnik's algorithm.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Run {
    /// The cost at which it ended, unless it was stuck.
    #[serde(with = "json")]
    pub found: Option<Rational>,
    /// The last frontier, in increasing order.
    #[serde(rename = "found_bases")]
    pub bases: Vec<ColumnSet>,
    /// Whether any frontier held more than one set.
    pub tie: bool,
}

impl Judgement {
    /// The verdict, whether the problem is known to be generic, and the ending.
    pub fn kind(&self) -> Kind {
        let generic = self.optimum.as_ref().is_some_and(|optimum| optimum.generic == Some(true));
        Kind { verdict: self.verdict, generic, ending: self.ending }
    }
}

/// A judgement with the algorithm's steps and the cause in words.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The judgement.
    pub judgement: Judgement,
    /// The steps of Scolnik's algorithm or of a repair, in the order taken.
    pub steps: Vec<Step>,
    /// The position in `steps` of the one that lost the optimum.
    pub fatal: Option<usize>,
    /// What happened, and why.
    pub cause: String,
}
