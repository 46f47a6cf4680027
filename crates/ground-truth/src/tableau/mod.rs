//! A fraction-free simplex tableau, and the two phases of a problem in standard form.

mod method;

use std::cmp::Ordering;

use scolnik_exact::{Columns, Grid, Int, lanes_of, ratio};
use scolnik_lp::{ColumnSet, Rational};
use smallvec::SmallVec;

pub use method::{Bounds, Rule, Step};

/// Pivots in a row that leave the objective as it was, before Bland's rule takes over.
const STALL: usize = 40;

/// Row `i` reads `d·x[basic[i]] + Σ_k grid[i][k]·x[nonbasic[k]] = grid[i][last]`, and the cost row
/// holds `d` times the reduced costs and `−d·z`. Every entry is a minor of `[A b; c 0]`.
///
/// Variables `n..n + m` are the artificial ones of the rows. They start basic, and never return.
#[derive(Debug, Default)]
pub struct Tableau<T> {
    pub grid: Grid<T>,
    /// `d > 0`.
    pub denominator: T,
    pub basic: Vec<usize>,
    pub nonbasic: Vec<usize>,
    /// The number of real variables, n.
    pub real: usize,
    /// The bits that no minor needs, as far as that is known.
    pub spare_bits: u32,
    spare: Grid<T>,
    /// The tableaus before the pivots that can be taken back. Those past `depth` are spare memory.
    earlier: Vec<Earlier<T>>,
    depth: usize,
}

/// A tableau, and the pivot that left it.
#[derive(Debug, Default)]
struct Earlier<T> {
    grid: Grid<T>,
    denominator: T,
    pivot: (usize, usize),
}

/// Where the simplex method stopped.
#[derive(Clone, Copy, Debug)]
pub enum End {
    /// This row is zero in every real column.
    Dependent(usize),
    /// This row has nonnegative entries and a negative right-hand side.
    Infeasible(usize),
    /// This column has a negative reduced cost and no positive entry.
    Unbounded(usize),
    Optimal,
}

impl<T: Int> Tableau<T> {
    /// Starts over on `problem`.
    pub fn load<U>(&mut self, problem: &Grid<U>, convert: impl Fn(&U) -> T) {
        let (m, n) = problem.shape();
        self.grid.refill_from(problem, convert);
        self.denominator = 1.into();
        self.real = n;
        self.depth = 0;
        self.basic.clear();
        self.basic.extend(n..n + m);
        self.nonbasic.clear();
        self.nonbasic.extend(0..n);
    }

    /// Exchanges the variables of row `r` and column `k`, where the entry is not zero. By
    /// Sylvester's identity the divisions are exact.
    pub fn pivot(&mut self, r: usize, k: usize) {
        self.pivot_from(0, r, k);
    }

    /// The same, but the columns before `first` fall out of date.
    fn pivot_from(&mut self, first: usize, r: usize, k: usize) {
        let Tableau { grid, denominator, spare_bits, .. } = self;
        let (divisor, flip) = (denominator.divisor(), grid[(r, k)].sign().is_lt());
        let pivot = std::mem::replace(&mut grid[(r, k)], std::mem::take(denominator)).magnitude();
        if flip {
            grid.row_mut(r).iter_mut().for_each(|entry| *entry = -std::mem::take(entry));
        }
        for i in (0..grid.shape().0 + 1).filter(|&i| i != r) {
            let (row, pivot_row) = grid.rows_mut(i, r);
            let factor = std::mem::take(&mut row[k]);
            let (row, pivot_row) = (&mut row[first..], &pivot_row[first..]);
            T::eliminate_row((&pivot, row), (&factor, pivot_row), &divisor, *spare_bits);
        }
        *denominator = pivot;
        std::mem::swap(&mut self.basic[r], &mut self.nonbasic[k]);
    }

    /// As [`Tableau::pivot`], until [`Tableau::pivot_back`]. A copy is quicker than a second pivot.
    pub fn pivot_for_now(&mut self, r: usize, k: usize) {
        if self.earlier.len() == self.depth {
            self.earlier.push(Earlier::default());
        }
        let earlier = &mut self.earlier[self.depth];
        earlier.grid.clone_from(&self.grid);
        earlier.denominator.clone_from(&self.denominator);
        earlier.pivot = (r, k);
        self.depth += 1;
        self.pivot(r, k);
    }

    /// Takes back the last pivot that was made for now.
    pub fn pivot_back(&mut self) {
        self.depth -= 1;
        let Earlier { grid, denominator, pivot: (r, k) } = &mut self.earlier[self.depth];
        std::mem::swap(&mut self.grid, grid);
        std::mem::swap(&mut self.denominator, denominator);
        std::mem::swap(&mut self.basic[*r], &mut self.nonbasic[*k]);
    }

    #[inline]
    pub fn sign(&self, i: usize, k: usize) -> Ordering {
        self.grid[(i, k)].sign()
    }

    /// `grid[i][k] / d`.
    pub fn value(&self, i: usize, k: usize) -> Rational {
        ratio(self.grid[(i, k)].widen(), self.denominator.widen())
    }

    /// The multiples of the problem's rows that make up row `r`.
    pub fn multipliers(&self, r: usize) -> Vec<Rational> {
        let multiplier =
            |artificial| match self.nonbasic.iter().position(|&other| other == artificial) {
                Some(k) => self.value(r, k),
                None => u8::from(self.basic.get(r) == Some(&artificial)).into(),
            };
        (self.real..self.real + self.basic.len()).map(multiplier).collect()
    }

    /// Solves the problem. The artificial columns hold `B⁻¹`, which only certificates need.
    pub fn solve(&mut self, keep_inverse: bool) -> End {
        if let Some(&row) = self.find_basis().first() {
            return End::Dependent(row);
        }
        if !keep_inverse {
            self.drop_artificial_columns();
        }
        let (m, last) = self.grid.shape();
        // Phase 1 raises one negative row at a time, and keeps the feasible rows feasible.
        while let Some(r) = (0..m).find(|&i| self.sign(i, last).is_lt()) {
            if let Some(end) = self.raise(r) {
                return end;
            }
        }
        self.raise(m).unwrap_or(End::Optimal)
    }

    /// Makes the real `columns` basic in a fresh tableau, unless they are dependent. The sparsest
    /// go first, which keeps the tableau of a real model sparse for longest.
    pub fn enter(&mut self, columns: &ColumnSet) -> Option<()> {
        let mut order: Vec<usize> = columns.iter().collect();
        order.sort_by_cached_key(|&k| self.nonzeros(k));
        for k in order {
            self.pivot(self.free_row(k)?, k);
        }
        Some(())
    }

    /// As [`Tableau::enter`], for `m` columns or none, if `B⁻¹` will not be kept. The artificial
    /// columns gather at the front, where no later pivot need touch them.
    pub fn enter_without_inverse(&mut self, columns: Columns) -> Option<()> {
        for (first, k) in lanes_of(columns.into()).enumerate() {
            (0..self.basic.len() + 1).for_each(|i| self.grid.row_mut(i).swap(first, k));
            self.nonbasic.swap(first, k);
            self.pivot_from(first, self.free_row(first)?, first);
        }
        Some(())
    }

    /// The first row whose artificial variable can give way to that of column `k`.
    fn free_row(&self, k: usize) -> Option<usize> {
        (0..self.basic.len()).find(|&i| self.basic[i] >= self.real && self.sign(i, k).is_ne())
    }

    fn nonzeros(&self, k: usize) -> usize {
        (0..=self.grid.shape().0).filter(|&i| self.sign(i, k).is_ne()).count()
    }

    /// Makes a real variable basic in each row, and returns the rows that depend on earlier ones.
    pub fn find_basis(&mut self) -> Vec<usize> {
        let (m, n) = self.grid.shape();
        let mut dependent = Vec::new();
        for r in 0..m {
            if self.basic[r] < n {
                continue;
            }
            let usable = (0..n).rev().filter(|&k| self.nonbasic[k] < n && self.sign(r, k).is_ne());
            // In a real model, the sparsest column is a slack if the row has one.
            match if m > 8 {
                usable.min_by_key(|&k| self.nonzeros(k))
            } else {
                usable.into_iter().next()
            } {
                Some(k) => self.pivot(r, k),
                None => dependent.push(r),
            }
        }
        dependent
    }

    fn drop_artificial_columns(&mut self) {
        let (m, n) = self.grid.shape();
        let kept: SmallVec<[usize; 16]> =
            (0..n).filter(|&k| self.nonbasic[k] < n).chain([n]).collect();
        let (kept, grid) = (kept.as_slice(), &mut self.grid);
        self.spare.refill(m, n - m, |i, k| std::mem::take(&mut grid[(i, kept[k])]));
        std::mem::swap(&mut self.grid, &mut self.spare);
        self.nonbasic.retain(|&variable| variable < n);
    }

    /// Raises the right-hand side of row `r`: to zero for a constraint, and as far as it goes for
    /// the cost row. Returns the obstacle, if there is one.
    fn raise(&mut self, r: usize) -> Option<End> {
        let (m, last) = self.grid.shape();
        let mut stalled = 0;
        let mut bounds = Nonnegative { real: self.real };
        while r == m || self.sign(r, last).is_lt() {
            let rule = if stalled < STALL { Rule::Dantzig } else { Rule::Bland };
            match self.step(r, &mut bounds, rule) {
                Step::Moved => stalled = 0,
                Step::Stalled => stalled += 1,
                Step::Stuck => return (r < m).then_some(End::Infeasible(r)),
                Step::Endless(k) => return Some(End::Unbounded(k)),
            }
        }
        None
    }
}

/// The bounds of standard form. Every nonbasic variable is zero, and the artificial ones stay so.
struct Nonnegative {
    real: usize,
}

impl<T: Int> Bounds<T> for Nonnegative {
    #[inline]
    fn can_move(&self, variable: usize, direction: Ordering) -> bool {
        variable < self.real && direction.is_gt()
    }

    #[inline]
    fn gap(&self, tableau: &Tableau<T>, i: usize, direction: Ordering) -> Option<T> {
        let (_, last) = tableau.grid.shape();
        direction.is_lt().then(|| tableau.grid[(i, last)].clone())
    }

    fn range(&self, _: usize, _: Ordering) -> Option<T> {
        None
    }

    fn rest(&mut self, _: usize, _: Ordering) {}
}
