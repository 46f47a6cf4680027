//! The rules by which the simplex method chooses a pivot.

use scolnik_exact::{Grid, Int};
use scolnik_lp::{Integer, Problem, Symmetries};

use super::paths::{End, Paths};
use crate::{Algorithm, AlgorithmError, Answer, Workings};

/// A pivot rule, as an algorithm under test. It is followed from every feasible basis.
///
/// Every tie that a rule leaves open goes to the lowest column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PivotRule {
    /// The most negative reduced cost enters.
    Dantzig,
    /// As that, and of the rows that tie in the ratio test, the one with the largest pivot leaves.
    DantzigLargestPivot,
    /// The column enters along whose edge the cost falls most steeply.
    SteepestEdge,
    /// The column enters whose pivot lowers the cost most.
    GreatestImprovement,
    /// The lowest column with a negative reduced cost enters. It never cycles (Bland, 1977).
    Bland,
}

/// `d` times a simplex tableau, for some `d > 0`. The last row has the reduced costs.
#[derive(Clone, Debug, Default)]
pub struct Tableau<T> {
    pub grid: Grid<T>,
    pub d: T,
    /// The basic column of each row.
    pub basic: Vec<usize>,
}

impl PivotRule {
    /// Every rule.
    pub const ALL: &[PivotRule] = &[
        Self::Dantzig,
        Self::DantzigLargestPivot,
        Self::SteepestEdge,
        Self::GreatestImprovement,
        Self::Bland,
    ];

    /// The column that enters, unless the tableau is optimal. `min_by` keeps the first of a tie.
    pub(super) fn entering<T: Int>(self, tableau: &Tableau<T>) -> Option<usize> {
        let (grid, (m, n)) = (&tableau.grid, tableau.grid.shape());
        let mut improving = (0..n).filter(|&j| grid[(m, j)].sign().is_lt());
        let square = |entry: &T| entry.widen() * entry.widen();
        // The greatest quotient. One with a zero below is infinite.
        let greatest = |improving: &mut dyn Iterator<Item = usize>,
                        quotient: &dyn Fn(usize) -> [Integer; 2]| {
            let quotients = improving.map(|j| (j, quotient(j)));
            quotients.min_by(|(_, [a, b]), (_, [c, d])| (c * b).cmp(&(a * d))).map(|(j, _)| j)
        };
        match self {
            Self::Bland => improving.next(),
            Self::Dantzig | Self::DantzigLargestPivot => improving.min_by_key(|&j| &grid[(m, j)]),
            Self::SteepestEdge => greatest(&mut improving, &|j| {
                let length =
                    (0..m).map(|i| square(&grid[(i, j)])).sum::<Integer>() + square(&tableau.d);
                [square(&grid[(m, j)]), length]
            }),
            Self::GreatestImprovement => {
                greatest(&mut improving, &|j| match self.leaving(tableau, j) {
                    Some(r) => [-grid[(m, j)].widen() * grid[(r, n)].widen(), grid[(r, j)].widen()],
                    None => [Integer::ONE, Integer::ZERO],
                })
            }
        }
    }

    /// The row that leaves for column `j`, unless nothing stops that column.
    pub(super) fn leaving<T: Int>(self, tableau: &Tableau<T>, j: usize) -> Option<usize> {
        let (grid, (m, n)) = (&tableau.grid, tableau.grid.shape());
        (0..m).filter(|&i| grid[(i, j)].sign().is_gt()).min_by(|&i, &k| {
            let mut order =
                T::compare_products(&grid[(i, n)], &grid[(k, j)], &grid[(k, n)], &grid[(i, j)]);
            if self == Self::DantzigLargestPivot {
                order = order.then(grid[(k, j)].cmp(&grid[(i, j)]));
            }
            order.then(tableau.basic[i].cmp(&tableau.basic[k]))
        })
    }
}

impl Algorithm for PivotRule {
    fn name(&self) -> &str {
        match self {
            Self::Dantzig => "dantzig",
            Self::DantzigLargestPivot => "dantzig-largest-pivot",
            Self::SteepestEdge => "steepest-edge",
            Self::GreatestImprovement => "greatest-improvement",
            Self::Bland => "bland-rule",
        }
    }

    fn description(&self) -> &str {
        match self {
            Self::Dantzig => "pivot rule: the most negative reduced cost enters",
            Self::DantzigLargestPivot => {
                "pivot rule: as dantzig, and a tie leaves by the largest pivot"
            }
            Self::SteepestEdge => "pivot rule: the steepest edge enters",
            Self::GreatestImprovement => "pivot rule: the pivot that lowers the cost most",
            Self::Bland => "pivot rule, the control: the lowest improving column; it never cycles",
        }
    }

    /// A tableau does not depend on the rows, but ties depend on the order of the columns.
    fn symmetries(&self) -> Symmetries {
        let mut symmetries = Symmetries::ALL;
        symmetries.permute_columns = false;
        symmetries
    }

    /// Where the longest path ends. A rule that cycles gives up.
    fn solve(&self, problem: &Problem) -> Result<Answer, AlgorithmError> {
        let Some(path) = Paths::default().longest(*self, problem) else {
            return Ok(Answer::Infeasible);
        };
        Ok(match (path.end, path.bases.last()) {
            (End::Optimal, Some(basis)) => Answer::Basis(basis.clone()),
            (End::Unbounded, _) => Answer::Unbounded,
            _ => Answer::GaveUp,
        })
    }

    fn workings(&self) -> Workings {
        Workings::Pivots(*self)
    }
}
