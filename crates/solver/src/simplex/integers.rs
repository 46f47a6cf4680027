//! The simplex method without fractions, by which the pivot rules are judged.
//!
//! A judge follows a rule from every basis, and docs/exactness.md has what fractions would cost.

use scolnik_exact::{Grid, Int, pivot_in_integers};
use scolnik_lp::Integer;

use super::rule::PivotRule;

/// `d` times a simplex tableau, for some `d > 0`. The last row has the reduced costs.
#[derive(Clone, Debug, Default)]
pub struct IntegerTableau<T> {
    pub grid: Grid<T>,
    pub d: T,
    /// The basic column of each row. A row without one has `n`.
    pub basic: Vec<usize>,
}

impl<T: Int> IntegerTableau<T> {
    /// Becomes `problem` itself, with no column basic.
    pub fn restart(&mut self, problem: &Grid<T>) {
        let (m, n) = problem.shape();
        self.grid.clone_from(problem);
        self.d = 1.into();
        self.basic.clear();
        self.basic.resize(m, n);
    }

    /// Overwrites `next` with the tableau in which column `j` is basic in row `r`.
    pub fn pivot(&self, r: usize, j: usize, next: &mut Self) {
        pivot_in_integers(&self.grid, &self.d, (r, j), 0, &mut next.grid);
        next.d = self.grid[(r, j)].magnitude();
        next.basic.clone_from(&self.basic);
        next.basic[r] = j;
    }

    /// Whether (2a) holds.
    pub fn is_feasible(&self) -> bool {
        let (m, n) = self.grid.shape();
        (0..m).all(|i| self.grid[(i, n)].sign().is_ge())
    }

    /// The column that enters, unless the tableau is optimal. `min_by` keeps the first of a tie.
    pub fn entering(&self, rule: PivotRule) -> Option<usize> {
        let (m, n) = self.grid.shape();
        let costs = self.grid.row(m);
        let mut improving = (0..n).filter(|&j| costs[j].sign().is_lt());
        match rule {
            PivotRule::Bland => improving.next(),
            PivotRule::Dantzig | PivotRule::DantzigLargestPivot => {
                improving.min_by_key(|&j| &costs[j])
            }
            PivotRule::SteepestEdge => greatest(improving, |j| self.squared_slope(j)),
            PivotRule::GreatestImprovement => greatest(improving, |j| self.improvement(rule, j)),
        }
    }

    /// The row that leaves for column `j`, unless nothing stops that column.
    pub fn leaving(&self, rule: PivotRule, j: usize) -> Option<usize> {
        let grid = &self.grid;
        let (m, n) = grid.shape();
        (0..m).filter(|&i| grid[(i, j)].sign().is_gt()).min_by(|&i, &k| {
            let mut order =
                T::compare_products(&grid[(i, n)], &grid[(k, j)], &grid[(k, n)], &grid[(i, j)]);
            if rule == PivotRule::DantzigLargestPivot {
                order = order.then(grid[(k, j)].cmp(&grid[(i, j)]));
            }
            order.then(self.basic[i].cmp(&self.basic[k]))
        })
    }

    /// The square of the reduced cost of column `j`, over that of the length of its edge.
    fn squared_slope(&self, j: usize) -> Quotient {
        let m = self.grid.shape().0;
        let square = |entry: &T| entry.widen() * entry.widen();
        let of_basic: Integer = (0..m).map(|i| square(&self.grid[(i, j)])).sum();
        (square(&self.grid[(m, j)]), of_basic + square(&self.d))
    }

    /// `d` times the fall of the cost when column `j` enters.
    fn improvement(&self, rule: PivotRule, j: usize) -> Quotient {
        let (m, n) = self.grid.shape();
        let entry = |i, k| self.grid[(i, k)].widen();
        match self.leaving(rule, j) {
            Some(r) => (-entry(m, j) * entry(r, n), entry(r, j)),
            None => (Integer::ONE, Integer::ZERO),
        }
    }
}

/// A numerator and a denominator, neither of them negative. Over zero it is infinite.
type Quotient = (Integer, Integer);

/// The first of `columns` with the greatest `quotient`.
fn greatest(
    columns: impl Iterator<Item = usize>,
    quotient: impl Fn(usize) -> Quotient,
) -> Option<usize> {
    let quotients = columns.map(|j| (j, quotient(j)));
    quotients.min_by(|(_, (a, b)), (_, (c, d))| (c * b).cmp(&(a * d))).map(|(j, _)| j)
}
