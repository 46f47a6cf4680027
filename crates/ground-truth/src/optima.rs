//! Every optimal basis, and the facets among their columns.
//!
//! Single pivots connect the optimal bases: with the dual solution fixed they are the feasible
//! bases of a face, and with the primal solution fixed, the dual feasible bases of a dual face.
//! So a depth-first walk from one of them meets them all.
//!
//! A degenerate problem has many, and most verdicts need only the first few. So the walk goes on
//! only when it is asked to.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;
use scolnik_exact::{Int, lanes_of};
use scolnik_lp::ColumnSet;
use smallvec::SmallVec;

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
}

/// The first `m − 1` columns of a facet chain.
#[derive(Debug)]
pub struct Facet {
    /// Those columns.
    pub columns: ColumnSet,
    /// Whether `b` lies in their cone.
    pub holds_b: bool,
}

/// A set of columns as bits, which is quicker to change and to hash than a list.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
struct Bits(SmallVec<[u64; 1]>);

impl Bits {
    fn of(columns: impl Iterator<Item = usize>, n: usize) -> Bits {
        let mut bits = Bits(SmallVec::from_elem(0, n.div_ceil(64)));
        columns.for_each(|j| bits.0[j / 64] |= 1 << (j % 64));
        bits
    }

    /// The set with each of `columns` put in or taken out.
    #[inline]
    fn toggled(&self, columns: &[usize]) -> Bits {
        let mut bits = Bits(SmallVec::from_slice(&self.0));
        columns.iter().for_each(|j| bits.0[j / 64] ^= 1 << (j % 64));
        bits
    }

    fn contains(&self, j: usize) -> bool {
        self.0[j / 64] >> (j % 64) & 1 == 1
    }

    fn columns(&self) -> ColumnSet {
        let of_word = |(at, &word): (usize, &u64)| lanes_of(word).map(move |bit| 64 * at + bit);
        self.0.iter().enumerate().flat_map(of_word).collect()
    }
}

/// A basis that has been met, and the row of its tableau that gives a facet.
#[derive(Debug)]
struct FacetRow {
    basis: usize,
    last: usize,
    holds_b: bool,
}

/// A basis on the way from the first one to the present one.
#[derive(Debug)]
struct Stop {
    basis: usize,
    /// Where its pivots start in the list of those not yet tried.
    pivots: usize,
}

/// The walk over the optimal bases, as far as it has come.
#[derive(Debug, Default)]
pub struct Walk {
    /// In the order met.
    bases: Vec<Bits>,
    facets: Vec<FacetRow>,
    seen: FxHashSet<Bits>,
    path: Vec<Stop>,
    /// The pivots not yet tried, of one stop after another. The next is the last.
    pivots: Vec<(usize, usize)>,
    /// Whether those of the last stop are yet to be listed. Most walks end without them.
    has_just_arrived: bool,
    budget: u64,
    is_cut_short: bool,
}

impl Walk {
    fn clear(&mut self) {
        self.bases.clear();
        self.facets.clear();
        self.path.clear();
        self.pivots.clear();
        self.has_just_arrived = false;
        self.is_cut_short = false;
    }

    /// Knows of one optimal `basis` among `n` columns, and of no facet, and can go no further.
    pub fn stay_at(&mut self, basis: &ColumnSet, n: usize) {
        self.clear();
        self.bases.push(Bits::of(basis.iter(), n));
        self.is_cut_short = true;
    }

    /// Starts from an optimal `tableau`, which each step leaves optimal.
    pub fn start<T: Int>(&mut self, tableau: &Tableau<T>, budget: u64) {
        let (m, last) = tableau.grid.shape();
        self.clear();
        self.budget = budget;
        let basis = Bits::of(tableau.basic.iter().copied(), tableau.real);
        let is_alone = (0..m).all(|i| tableau.sign(i, last).is_gt())
            && (0..last).all(|k| tableau.sign(m, k).is_gt());
        if is_alone {
            return self.record(tableau, basis);
        }
        self.arrive(tableau, basis);
    }

    /// Goes on to the next basis. Returns whether there is one.
    pub fn step<T: Int>(&mut self, tableau: &mut Tableau<T>) -> bool {
        if std::mem::take(&mut self.has_just_arrived) {
            self.look_around(tableau);
        }
        while let Some(stop) = self.path.last() {
            let steps = tableau.grid.cells().len() as u64 * tableau.denominator.words();
            let Some(left) = self.budget.checked_sub(steps) else {
                self.is_cut_short = true;
                self.path.clear();
                break;
            };
            self.budget = left;
            while self.pivots.len() > stop.pivots
                && let Some((r, k)) = self.pivots.pop()
            {
                let next = self.bases[stop.basis].toggled(&[tableau.basic[r], tableau.nonbasic[k]]);
                if self.seen.insert(next.toggled(&[])) {
                    tableau.pivot_for_now(r, k);
                    self.arrive(tableau, next);
                    return true;
                }
            }
            self.path.pop();
            if !self.path.is_empty() {
                tableau.pivot_back();
            }
        }
        false
    }

    fn arrive<T: Int>(&mut self, tableau: &Tableau<T>, basis: Bits) {
        self.path.push(Stop { basis: self.bases.len(), pivots: self.pivots.len() });
        self.record(tableau, basis);
        self.has_just_arrived = true;
    }

    fn look_around<T: Int>(&mut self, tableau: &Tableau<T>) {
        if let [first] = &self.bases[..] {
            self.seen.clear();
            self.seen.insert(first.toggled(&[]));
        }
        let start = self.pivots.len();
        list_optimal_pivots(tableau, &mut self.pivots);
        self.pivots[start..].reverse();
    }

    fn record<T: Int>(&mut self, tableau: &Tableau<T>, basis: Bits) {
        let (m, last) = tableau.grid.shape();
        // Row r gives each column's side of the hyperplane of the other basic columns. A column
        // in that hyperplane must be a nonnegative combination of them.
        let is_inside = |k| (0..m).all(|i| tableau.sign(i, k).is_ge());
        for r in 0..m {
            let row = tableau.grid.row(r);
            let has_negative =
                row[..last].iter().fold(false, |any, entry| any | entry.sign().is_lt());
            if !has_negative && (0..last).all(|k| row[k].sign().is_gt() || is_inside(k)) {
                let holds_b = row[last].sign().is_eq();
                self.facets.push(FacetRow {
                    basis: self.bases.len(),
                    last: tableau.basic[r],
                    holds_b,
                });
            }
        }
        self.bases.push(basis);
    }

    /// The number of bases met.
    pub fn bases_met(&self) -> usize {
        self.bases.len()
    }

    /// Whether basis number `place` has every column of `set`.
    pub fn basis_holds(&self, place: usize, set: &ColumnSet) -> bool {
        set.iter().all(|j| self.bases[place].contains(j))
    }

    /// The number of facets met.
    pub fn facets_met(&self) -> usize {
        self.facets.len()
    }

    /// Facet number `place`.
    pub fn facet(&self, place: usize) -> Facet {
        let FacetRow { basis, last, holds_b } = self.facets[place];
        Facet { columns: self.bases[basis].toggled(&[last]).columns(), holds_b }
    }

    /// Whether the budget has run out.
    pub fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }

    /// Makes `optima` all that has been met.
    pub fn list(&self, optima: &mut Optima) {
        optima.bases.clear();
        optima.bases.extend(self.bases.iter().map(Bits::columns));
        optima.facets.clear();
        let of_row = |row: &FacetRow| (optima.bases[row.basis].without(row.last), row.last);
        optima.facets.extend(self.facets.iter().map(of_row));
        optima.bases.sort_unstable();
        optima.facets.sort_unstable();
        optima.complete = !self.is_cut_short;
    }
}

/// Whether some nonzero column has no positive entry. Then it and some basic columns have a positive
/// combination that is zero. They would all lie in any facet, whose cone holds no such combination.
pub fn rules_out_facets<T: Int>(tableau: &Tableau<T>) -> bool {
    let (m, last) = tableau.grid.shape();
    let has = |k, sign| (0..m).fold(false, |any, i| any | (tableau.sign(i, k) == sign));
    (0..last).any(|k| !has(k, Ordering::Greater) && has(k, Ordering::Less))
}

/// Appends each pivot that keeps (2a) and (2b), row after row.
fn list_optimal_pivots<T: Int>(tableau: &Tableau<T>, pivots: &mut Vec<(usize, usize)>) {
    let (m, last) = tableau.grid.shape();
    let costs = &tableau.grid.row(m)[..last];
    if costs.iter().any(|cost| cost.sign().is_eq()) {
        let all = (0..m).flat_map(|r| (0..last).map(move |k| (r, k)));
        return pivots.extend(all.filter(|&(r, k)| stays_optimal(tableau, r, k)));
    }
    // Every reduced cost is positive, so the point must stay. That leaves the dual ratio test of
    // each row whose variable is zero.
    for r in (0..m).filter(|&r| tableau.sign(r, last).is_eq()) {
        let (row, start) = (tableau.grid.row(r), pivots.len());
        for k in negative_places(&row[..last]) {
            let against = |&(_, least): &(usize, usize)| {
                T::compare_products(&costs[least], &row[k], &costs[k], &row[least])
            };
            match pivots.get(start).map(against) {
                Some(Ordering::Greater) => continue,
                Some(Ordering::Less) => pivots.truncate(start),
                _ => {}
            }
            pivots.push((r, k));
        }
    }
}

/// Signs fall at random, so gathering them as bits is quicker than branching on each.
fn negative_places<T: Int>(entries: &[T]) -> impl Iterator<Item = usize> {
    entries.chunks(64).enumerate().flat_map(|(at, chunk)| {
        let bits = chunk.iter().rfold(0, |bits, entry| bits << 1 | u64::from(entry.sign().is_lt()));
        lanes_of(bits).map(move |bit| 64 * at + bit)
    })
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
