//! One counterexample, with all that is needed to check it.

use scolnik_driver::{Explanation, Judge, Judgement, Keep, Shrunk};
use scolnik_ground_truth::{Audit, Certificate, ExternalSolver};
use scolnik_lp::{Problem, Symmetries};
use scolnik_solver::{Algorithm, AlgorithmError, Answer, Scolnik, built_in};
use serde::{Deserialize, Serialize};

use crate::{FORMAT, Origin};

/// An entry of a catalog. In JSON it is a record, so every command reads it as a problem.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Entry {
    /// The version of the format.
    pub format_version: u64,
    /// The hash of the problem's canonical form.
    pub id: String,
    /// The problem.
    #[serde(flatten)]
    pub problem: Problem,
    /// The verdict, the optimum, and the algorithm's result.
    #[serde(flatten)]
    pub judgement: Judgement,
    /// The proof of the problem's status and optimum.
    pub certificate: Certificate,
    /// The external solver's answer.
    pub external: Audit,
    /// The algorithm that fails.
    pub algorithm: Subject,
    /// What is known of how small the problem is.
    pub minimality: Minimality,
    /// Where it came from.
    pub origin: Origin,
}

/// An algorithm under test, as it is stored.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Subject {
    /// Its name, or its command line. A stored command is never run.
    pub name: String,
    /// Whether it is known only by its answers. If not, it is Scolnik's algorithm or a repair.
    pub black_box: bool,
    /// The symmetries that it declares.
    pub symmetries: Symmetries,
}

/// What is known of how small an entry is, among the failures of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Minimality {
    /// A census found none smaller in its box.
    LeastInBox,
    /// No move of the shrinker's descent gives a smaller one.
    LocallyMinimal,
    /// No such move gives a smaller one of the same shape.
    LocallyMinimalForShape,
    /// Nothing is claimed.
    Unknown,
}

impl Minimality {
    /// What a shrink that kept `keep` has shown of its result.
    pub fn of(shrunk: &Shrunk, keep: Keep) -> Minimality {
        match (shrunk.locally_minimal, keep.shape) {
            (false, _) => Minimality::Unknown,
            (true, false) => Minimality::LocallyMinimal,
            (true, true) => Minimality::LocallyMinimalForShape,
        }
    }

    /// The claim in words.
    pub fn describe(self) -> &'static str {
        match self {
            Minimality::LeastInBox => "least of its kind in the box",
            Minimality::LocallyMinimal => "locally minimal",
            Minimality::LocallyMinimalForShape => "locally minimal for its shape",
            Minimality::Unknown => "not known to be minimal",
        }
    }
}

impl Subject {
    /// How `algorithm` is stored.
    pub fn of(algorithm: &dyn Algorithm) -> Subject {
        let (name, symmetries) = (algorithm.name().to_owned(), algorithm.symmetries());
        Subject { name, black_box: Judge::new(algorithm).is_black_box(), symmetries }
    }

    /// Whether this is Scolnik's algorithm as published.
    pub fn is_published(&self) -> bool {
        *self == Subject::of(&Scolnik::Published)
    }

    /// The variant of Scolnik's algorithm that this is, if it is one.
    pub fn variant(&self) -> Option<&'static dyn Algorithm> {
        built_in().find(|&algorithm| !self.black_box && Subject::of(algorithm) == *self)
    }
}

/// Stands in for a black box by giving the answer that was stored.
struct Replay(Answer);

impl Algorithm for Replay {
    fn name(&self) -> &str {
        "replay"
    }

    fn solve(&self, _: &Problem) -> Result<Answer, AlgorithmError> {
        Ok(self.0.clone())
    }
}

impl Entry {
    /// The entry of a failure as it was given, audited by `external`.
    pub fn new(
        problem: Problem,
        judgement: Judgement,
        algorithm: Subject,
        external: &dyn ExternalSolver,
    ) -> Entry {
        let certificate = Certificate::find(&problem);
        Entry {
            format_version: FORMAT,
            id: problem.id(algorithm.symmetries),
            external: Audit::of(external, &problem, &certificate),
            origin: Origin::given(problem.clone()),
            minimality: Minimality::Unknown,
            problem,
            judgement,
            certificate,
            algorithm,
        }
    }

    /// Judges the problem afresh. A black box is not run: its stored answer is judged.
    pub fn explain(&self) -> Result<Explanation, AlgorithmError> {
        match (self.algorithm.variant(), &self.judgement.answer) {
            (Some(variant), _) => Judge::new(variant).explain(&self.problem),
            (None, Some(answer)) if self.algorithm.black_box => {
                Judge::new(&Replay(answer.clone())).explain(&self.problem)
            }
            (None, _) => Err(AlgorithmError::Unusable(format!(
                "{:?} is no built-in algorithm, and the entry holds no answer of a black box",
                self.algorithm.name
            ))),
        }
    }
}
