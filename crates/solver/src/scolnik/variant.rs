//! Scolnik's algorithm as published, and the repairs that the report leaves open.

use scolnik_lp::{Problem, Symmetries};

use super::solver::{DEFAULT_BUDGET, Detail, Solver, budget_for};
use crate::{Algorithm, AlgorithmError, Answer, Workings};

/// A variant of Scolnik's algorithm. Each repair changes one thing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scolnik {
    /// The algorithm of §3.1, which keeps every tied set.
    #[default]
    Published,
    /// A tie in rule (c) goes to the lowest column.
    LowestIndex,
    /// Rule (b) is never applied.
    NoRuleB,
    /// Rule (b) is applied only at step `m − 1`, where Theorem 3 justifies it.
    LateRuleB,
    /// When stuck, it returns to the latest step that has a greater `z` left to try.
    Backtracking,
    /// Least squares in the norm that gives each row of `A` unit length.
    UnitRows,
    /// Least squares in the norm `Q = (AAᵀ)⁻¹`, under which row operations change nothing.
    InvariantNorm,
}

impl Scolnik {
    pub(crate) const ALL: &[Scolnik] = &[
        Self::Published,
        Self::LowestIndex,
        Self::NoRuleB,
        Self::LateRuleB,
        Self::Backtracking,
        Self::UnitRows,
        Self::InvariantNorm,
    ];

    /// Whether rule (b) is applied at `step` of `m`. At step `m` the residual is zero.
    pub(crate) fn applies_rule_b(self, step: usize, m: usize) -> bool {
        match self {
            Self::NoRuleB => false,
            Self::LateRuleB => step + 1 == m,
            _ => step < m,
        }
    }
}

impl Algorithm for Scolnik {
    fn name(&self) -> &str {
        match self {
            Self::Published => "scolnik",
            Self::LowestIndex => "lowest-index",
            Self::NoRuleB => "no-rule-b",
            Self::LateRuleB => "late-rule-b",
            Self::Backtracking => "backtracking",
            Self::UnitRows => "unit-rows",
            Self::InvariantNorm => "invariant-norm",
        }
    }

    fn description(&self) -> &str {
        match self {
            Self::Published => "Scolnik's algorithm, keeping every set that ties in rule (c)",
            Self::LowestIndex => "repair: a tie in rule (c) goes to the lowest column",
            Self::NoRuleB => "repair: rule (b) is never applied",
            Self::LateRuleB => "repair: rule (b) only at step m - 1, where Theorem 3 justifies it",
            Self::Backtracking => "repair: when stuck, go back and take the next least z",
            Self::UnitRows => "repair: least squares in the norm that gives each row unit length",
            Self::InvariantNorm => {
                "repair: least squares in the norm Q = (AA^T)^-1, blind to row operations"
            }
        }
    }

    /// The first basis of the last frontier. The driver judges the whole frontier.
    fn solve(&self, problem: &Problem) -> Result<Answer, AlgorithmError> {
        let mut solver = Solver::default();
        let ran = solver.run(*self, problem, budget_for(problem, DEFAULT_BUDGET), Detail::Frontier);
        let basis = ran.ok().and_then(|()| solver.bases().first().cloned());
        Ok(basis.map_or(Answer::GaveUp, Answer::Basis))
    }

    fn symmetries(&self) -> Symmetries {
        let mut symmetries = Symmetries::ALL;
        symmetries.permute_columns = *self != Self::LowestIndex;
        symmetries
    }

    fn workings(&self) -> Workings {
        Workings::Scolnik(*self)
    }
}
