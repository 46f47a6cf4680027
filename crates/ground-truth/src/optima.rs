//! Every optimal basis, and the facets among their columns.
//!
//! Single pivots connect the optimal bases: with the dual solution fixed they are the feasible
//! bases of a face, and with the primal solution fixed, the dual feasible bases of a dual face.
//! So a depth-first walk from one of them meets them all.

use rustc_hash::FxHashSet;
use scolnik_exact::Int;
use scolnik_lp::ColumnSet;

use crate::tableau::Tableau;

/// The optimal bases of a problem.
#[derive(Debug, Default)]
pub struct Optima {
    /// The bases, in increasing order.
    pub bases: Vec<ColumnSet>,
    /// For each way to end a facet chain: its first `m − 1` columns, and its last column.
    pub facets: Vec<(ColumnSet, usize)>,
    /// Whether the lists are whole. If not, the budget ran out.
    pub complete: bool,
    seen: FxHashSet<ColumnSet>,
    /// The pivots that led from the first basis to the current one.
    path: Vec<(usize, usize)>,
}

impl Optima {
    /// Knows of one optimal basis, and of no facet.
    pub(crate) fn list_only(&mut self, basis: ColumnSet) {
        self.bases = vec![basis];
        self.facets.clear();
        self.complete = false;
    }

    /// Walks from an optimal `tableau`, which is left optimal.
    pub(crate) fn explore<T: Int>(&mut self, tableau: &mut Tableau<T>, mut budget: u64) {
        let (m, last) = tableau.grid.shape();
        self.bases.clear();
        self.facets.clear();
        self.complete = true;
        self.record(tableau);
        if (0..m).all(|i| tableau.sign(i, last).is_gt())
            && (0..last).all(|k| tableau.sign(m, k).is_gt())
        {
            return;
        }
        self.seen.clear();
        self.seen.insert(tableau.basis());
        self.path.clear();
        let mut from = 0;
        loop {
            let steps = tableau.grid.cells().len() as u64 * tableau.denominator.words();
            let Some(left) = budget.checked_sub(steps) else {
                self.complete = false;
                break;
            };
            budget = left;
            let basis = tableau.basis();
            let leads_on = |&(r, k): &(usize, usize)| {
                stays_optimal(tableau, r, k)
                    && self.seen.insert(basis.without(tableau.basic[r]).with(tableau.nonbasic[k]))
            };
            if let Some((r, k)) = (from..m * last).map(|at| (at / last, at % last)).find(leads_on) {
                tableau.pivot(r, k);
                self.record(tableau);
                self.path.push((r, k));
                from = 0;
            } else if let Some((r, k)) = self.path.pop() {
                // A pivot is its own inverse.
                tableau.pivot(r, k);
                from = r * last + k + 1;
            } else {
                break;
            }
        }
        self.bases.sort_unstable();
        self.facets.sort_unstable();
    }

    fn record<T: Int>(&mut self, tableau: &Tableau<T>) {
        let (m, last) = tableau.grid.shape();
        let basis = tableau.basis();
        // Row r gives each column's side of the hyperplane of the other basic columns. A column
        // in that hyperplane must be a nonnegative combination of them.
        let is_inside = |k| (0..m).all(|i| tableau.sign(i, k).is_ge());
        for r in 0..m {
            if (0..last)
                .all(|k| tableau.sign(r, k).is_gt() || tableau.sign(r, k).is_eq() && is_inside(k))
            {
                self.facets.push((basis.without(tableau.basic[r]), tableau.basic[r]));
            }
        }
        self.bases.push(basis);
    }
}

/// Whether the pivot at `(r, k)` keeps (2a) and (2b).
fn stays_optimal<T: Int>(tableau: &Tableau<T>, r: usize, k: usize) -> bool {
    let (grid, (m, last)) = (&tableau.grid, tableau.grid.shape());
    let pivot = tableau.sign(r, k);
    // The sign that entry (i, j) would have afterwards.
    let stays_nonnegative = |i: usize, j: usize| {
        T::compare_products(&grid[(r, k)], &grid[(i, j)], &grid[(i, k)], &grid[(r, j)])
            != pivot.reverse()
    };
    match (tableau.sign(r, last).is_eq(), tableau.sign(m, k).is_eq()) {
        _ if pivot.is_eq() => false,
        (true, true) => true,
        (false, true) => pivot.is_gt() && (0..m).all(|i| stays_nonnegative(i, last)),
        (true, false) => pivot.is_lt() && (0..last).all(|j| stays_nonnegative(m, j)),
        (false, false) => false,
    }
}
