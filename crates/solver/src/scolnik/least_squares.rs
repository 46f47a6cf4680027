//! Exact least squares for a growing set of columns.
//!
//! Start from the normal equations of all the columns, `[AᵀA Aᵀb; c 0]`, and eliminate the columns
//! of `S` without fractions. With `d = det A_SᵀA_S > 0`, the last column then holds
//!
//! - `d·x(S)_i` in the row of each `i` in `S`,
//! - `d·a_i·r(S)` in the row of each other column `i`,
//! - `−d·z(S)` in the cost row.
//!
//! So rules (a) and (b) each ask that some rows of one column are not negative.

use std::cmp::Ordering;

use scolnik_exact::{Grid, Int, pivot_in_integers, ratio};
use scolnik_lp::internal::Scale;
use scolnik_lp::{ColumnSet, Rational};
use smallvec::SmallVec;

use crate::{Candidate, Fate};

/// The work was past its budget of steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfBudget;

/// An objective value `z(S)`, as a fraction with a positive denominator.
#[derive(Clone, Debug, Default)]
pub struct Cost<T>(T, T);

impl<T: Int> Cost<T> {
    #[inline]
    pub fn compare(&self, other: &Self) -> Ordering {
        T::compare_products(&self.0, &other.1, &other.0, &self.1)
    }

    pub fn exact(&self, scale: &Scale) -> Rational {
        scale.z(ratio(self.0.widen(), self.1.widen()))
    }
}

/// The eliminated equations for each prefix of one chain of columns.
#[derive(Debug, Default)]
pub struct LeastSquares<T> {
    /// `tables[k]` has the first `k` columns of `chain` eliminated. Later ones are spare memory.
    tables: Vec<Grid<T>>,
    chain: Vec<usize>,
    in_chain: Vec<bool>,
    /// Steps left: one for each word of each entry computed or compared.
    pub budget: u64,
    /// The bits that no entry needs.
    pub spare_bits: u32,
}

impl<T: Int> LeastSquares<T> {
    /// Starts over with the empty set, and returns the `n × n` equations to fill in.
    pub fn restart(&mut self, n: usize) -> &mut Grid<T> {
        self.chain.clear();
        self.in_chain.clear();
        self.in_chain.resize(n + 1, false);
        if self.tables.is_empty() {
            self.tables.push(Grid::default());
        }
        &mut self.tables[0]
    }

    /// Starts over with the equations that `whole` has for the columns of `set`, and its budget.
    pub fn restart_within(&mut self, whole: &Self, set: &ColumnSet) {
        let places: SmallVec<[usize; 9]> = set.iter().chain([whole.cols()]).collect();
        let k = set.len();
        self.restart(k).refill(k, k, |i, j| whole.tables[0][(places[i], places[j])].clone());
        (self.budget, self.spare_bits) = (whole.budget, whole.spare_bits);
    }

    /// The same equations, for work that must leave this budget and this chain as they are.
    pub fn copy_without_budget(&self) -> Self {
        let tables = self.tables[..=self.chain.len()].to_vec();
        LeastSquares {
            tables,
            chain: self.chain.clone(),
            in_chain: self.in_chain.clone(),
            budget: u64::MAX,
            spare_bits: self.spare_bits,
        }
    }

    pub fn cols(&self) -> usize {
        self.in_chain.len() - 1
    }

    fn table(&self) -> &Grid<T> {
        &self.tables[self.chain.len()]
    }

    /// `d`, which is the last pivot.
    fn determinant(&self) -> T {
        self.chain.last().map_or(1.into(), |&j| self.tables[self.chain.len() - 1][(j, j)].clone())
    }

    /// Makes `S` the columns of `chain`, which are independent. A prefix shared with the last chain
    /// is not eliminated again. The cost of trying every extension is charged here too.
    pub fn visit(&mut self, chain: impl Iterator<Item = usize> + Clone) -> Result<(), OutOfBudget> {
        let shared =
            self.chain.iter().zip(chain.clone()).take_while(|(old, new)| *old == new).count();
        for j in self.chain.drain(shared..) {
            self.in_chain[j] = false;
        }
        for j in chain.skip(shared) {
            self.spend()?;
            self.eliminate(j);
        }
        self.spend()
    }

    fn spend(&mut self) -> Result<(), OutOfBudget> {
        let steps = self.table().cells().len() as u64 * self.determinant().words();
        self.budget = self.budget.checked_sub(steps).ok_or(OutOfBudget)?;
        Ok(())
    }

    fn eliminate(&mut self, j: usize) {
        let depth = self.chain.len();
        let d = self.determinant();
        if self.tables.len() == depth + 1 {
            self.tables.push(Grid::default());
        }
        self.in_chain[j] = true;
        let (before, after) = self.tables.split_at_mut(depth + 1);
        pivot_in_integers(&before[depth], &d, (j, j), self.spare_bits, &mut after[0]);
        self.chain.push(j);
    }

    /// Says whether the last column would be negative in a row, once `j` is eliminated.
    #[inline]
    fn turns_negative(&self, j: usize) -> impl Fn(usize) -> bool {
        let (table, n) = (self.table(), self.cols());
        let (pivot, last) = (&table[(j, j)], &table[(j, n)]);
        move |i| match i == j {
            true => last.sign().is_lt(),
            false => T::compare_products(pivot, &table[(i, n)], &table[(i, j)], last).is_lt(),
        }
    }

    /// Whether `r(S) = 0`. With rows of full rank, that is when no column has a slope.
    pub fn fits_exactly(&self) -> bool {
        (0..self.cols()).all(|i| self.in_chain[i] || self.table()[(i, self.cols())].sign().is_eq())
    }

    /// Whether column `j` is outside the span of `S`: `P_t a_j ≠ 0`.
    #[inline]
    pub fn is_independent(&self, j: usize) -> bool {
        !self.in_chain[j] && self.table()[(j, j)].sign().is_ne()
    }

    /// Rule (a) for `S` with `j`, by (4a): the columns are independent and `x >= 0`.
    #[inline]
    pub fn passes_a(&self, j: usize) -> bool {
        let is_negative = self.turns_negative(j);
        self.is_independent(j) && !is_negative(j) && !self.chain.iter().any(|&i| is_negative(i))
    }

    /// Rule (b) for `S` with `j`, by (4b): `a_i·r >= 0` for every other column.
    #[inline]
    pub fn passes_b(&self, j: usize) -> bool {
        let is_negative = self.turns_negative(j);
        (0..self.cols()).all(|i| i == j || self.in_chain[i] || !is_negative(i))
    }

    /// The value that rule (c) compares, by (4c): `z` of `S` with `j`.
    #[inline]
    pub fn cost(&self, j: usize) -> Cost<T> {
        Cost(-self.last_entry(self.cols(), j), self.table()[(j, j)].clone())
    }

    /// The last column's entry in row `i` once `j` is eliminated.
    fn last_entry(&self, i: usize, j: usize) -> T {
        let (n, row, pivot_row) = (self.cols(), self.table().row(i), self.table().row(j));
        if i == j {
            return pivot_row[n].clone();
        }
        T::eliminate(&pivot_row[j], &row[n], &row[j], &pivot_row[n], &self.determinant().divisor())
    }

    /// `S` with `j` in the problem's own units, and the rule that rejects it, if (a) or (b) does.
    pub fn describe(&self, j: usize, rule_b: bool, scale: &Scale) -> Candidate {
        if !self.is_independent(j) {
            return Candidate { column: j, x: Vec::new(), z: None, fate: Fate::Dependent };
        }
        let value = |i| ratio(self.last_entry(i, j).widen(), self.table()[(j, j)].widen());
        let members = self.chain.iter().copied().chain([j]);
        let is_negative = self.turns_negative(j);
        let fate = match members.clone().find(|&i| is_negative(i)) {
            Some(i) => Fate::Negative(i, scale.x(i, value(i))),
            None if rule_b && !self.passes_b(j) => Fate::Blocked(
                (0..self.cols())
                    .filter(|&i| is_negative(i))
                    .map(|i| (i, scale.per_column(i, scale.per_b(value(i)))))
                    .collect(),
            ),
            None => Fate::Passed,
        };
        let x = members.map(|i| scale.x(i, value(i))).collect();
        Candidate { column: j, x, z: Some(self.cost(j).exact(scale)), fate }
    }
}
