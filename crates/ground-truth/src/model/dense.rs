//! The simplex method with bounds, on a dense tableau without fractions. It suits small models.
//!
//! Variable `j < n` is column `j`, and variable `n + i` is the sum of row `i`. So every equation has
//! the right-hand side zero, and every limit is a bound on a variable. Both phases follow Bland's
//! rule, and so they end.

use std::cmp::Ordering;

use scolnik_exact::{Grid, Int, Width, common_denominator, ratio};
use scolnik_lp::{Integer, Limits, Model, Rational};

use crate::Certificate;
use crate::tableau::Tableau;

/// Solves a model whose limits do not cross.
pub fn solve(model: &Model) -> Certificate {
    let scaled = Scaled::of(model);
    match scaled.width() {
        Width::Single => Simplex::<i64>::new(&scaled).solve(),
        Width::Double => Simplex::<i128>::new(&scaled).solve(),
        Width::Big => Simplex::<Integer>::new(&scaled).solve(),
    }
}

/// A model, and the positive factors that make its numbers integers.
struct Scaled<'a> {
    model: &'a Model,
    /// The factor of each row, and last that of the costs.
    rows: Vec<Integer>,
    /// The factor of every variable.
    variables: Integer,
}

impl<'a> Scaled<'a> {
    fn of(model: &'a Model) -> Self {
        let of_row =
            |row: &scolnik_lp::Row| common_denominator(row.terms().iter().map(|(_, entry)| entry));
        let mut rows: Vec<Integer> = model.rows.iter().map(of_row).collect();
        rows.push(common_denominator(model.columns.iter().map(|column| &column.cost)));
        let bounds = model.columns.iter().flat_map(|column| column.bounds.finite());
        let limits = model.rows.iter().flat_map(|row| row.limits.finite());
        Scaled { model, rows, variables: common_denominator(bounds.chain(limits)) }
    }

    /// The bounds of each variable, and the factor that they need.
    fn bounds(&self) -> impl Iterator<Item = (&Limits, Integer)> {
        let columns =
            self.model.columns.iter().map(|column| (&column.bounds, self.variables.clone()));
        let rows = self.model.rows.iter().zip(&self.rows);
        columns.chain(rows.map(|(row, factor)| (&row.limits, factor * &self.variables)))
    }

    /// An entry of the tableau is a minor, so by Hadamard's inequality it is at most the product of
    /// the lengths of the rows. A value sums `n` entries times bounds, and a gap adds one more.
    fn width(&self) -> Width {
        let (m, n) = self.model.shape();
        let costs = self.model.columns.iter().map(|column| &column.cost);
        let mut minor = length(costs, &self.rows[m]);
        for (row, factor) in self.model.rows.iter().zip(&self.rows) {
            minor *= length(row.terms().iter().map(|(_, entry)| entry), factor);
        }
        let bounds = self.bounds().map(|(limits, factor)| length(limits.finite(), &factor));
        Width::holding((n + 2) as f64 * minor * bounds.fold(1.0, f64::max))
    }
}

/// The Euclidean length of the integers `factor·entries`, or 1 if that is more.
fn length<'a>(entries: impl Iterator<Item = &'a Rational>, factor: &Integer) -> f64 {
    let square = |entry| times(entry, factor).to_f64().value().powi(2);
    entries.map(square).sum::<f64>().sqrt().max(1.0)
}

/// `factor·value`, which is an integer.
fn times(value: &Rational, factor: &Integer) -> Integer {
    if factor.is_one() {
        return value.numerator().clone();
    }
    value.numerator() * factor / value.denominator()
}

/// A variable's bounds and, while it is not basic, its value.
struct Variable<T> {
    lower: Option<T>,
    upper: Option<T>,
    value: T,
}

impl<T: Int> Variable<T> {
    /// The bound that a move up (`Greater`) or down (`Less`) meets.
    fn bound(&self, direction: Ordering) -> Option<&T> {
        if direction.is_gt() { self.upper.as_ref() } else { self.lower.as_ref() }
    }

    fn can_move(&self, direction: Ordering) -> bool {
        direction.is_ne() && self.bound(direction) != Some(&self.value)
    }
}

struct Simplex<'a, T> {
    scaled: &'a Scaled<'a>,
    tableau: Tableau<T>,
    variables: Vec<Variable<T>>,
}

impl<'a, T: Int> Simplex<'a, T> {
    fn new(scaled: &'a Scaled<'a>) -> Self {
        let model = scaled.model;
        let (m, n) = model.shape();
        let mut grid = Grid::from_fn(m, n, |_, _| T::default());
        for (i, row) in model.rows.iter().enumerate() {
            for (j, entry) in row.terms() {
                grid[(i, *j)] = -T::narrow(&times(entry, &scaled.rows[i]));
            }
        }
        for (j, column) in model.columns.iter().enumerate() {
            let cost = model.sense.as_cost(column.cost.clone());
            grid[(m, j)] = T::narrow(&times(&cost, &scaled.rows[m]));
        }
        let mut tableau = Tableau::default();
        tableau.load(&grid, T::clone);
        let variable = |(limits, factor): (&Limits, Integer)| {
            let scale = |limit: &Rational| T::narrow(&times(limit, &factor));
            let lower = limits.lower.as_ref().map(scale);
            let upper = limits.upper.as_ref().map(scale);
            let value = lower.clone().or(upper.clone()).unwrap_or_default();
            Variable { lower, upper, value }
        };
        Simplex { scaled, tableau, variables: scaled.bounds().map(variable).collect() }
    }

    fn solve(mut self) -> Certificate {
        if let Some(y) = self.make_feasible() {
            return Certificate::Infeasible { y };
        }
        let ray = self.improve();
        let x = self.point();
        if let Some(ray) = ray {
            return Certificate::Unbounded { x, ray };
        }
        let (m, _) = self.scaled.model.shape();
        let price = |y: Rational| self.scaled.model.sense.as_cost(y / &self.scaled.rows[m]);
        Certificate::Optimal { x, y: self.multipliers(m).into_iter().map(price).collect() }
    }

    /// `d` times the value of the basic variable of row `i`.
    fn basic_value(&self, i: usize) -> T {
        let terms = self.tableau.grid.row(i).iter().zip(&self.tableau.nonbasic);
        terms.fold(T::default(), |sum, (entry, &variable)| {
            sum - entry.clone() * self.variables[variable].value.clone()
        })
    }

    /// `d` times how far the basic variable of row `i` is from its bound in `direction`. That is
    /// negative if it is past the bound.
    fn gap(&self, i: usize, direction: Ordering) -> Option<T> {
        let bound = self.variables[self.tableau.basic[i]].bound(direction)?;
        let difference = self.tableau.denominator.clone() * bound.clone() - self.basic_value(i);
        Some(if direction.is_gt() { difference } else { -difference })
    }

    /// The direction in which nonbasic `k` moves the basic variable of row `i` in `direction`. It is
    /// also the direction in which that variable goes when `k` moves in `direction`.
    fn linked(&self, i: usize, k: usize, direction: Ordering) -> Ordering {
        let sign = self.tableau.sign(i, k);
        if direction.is_gt() { sign.reverse() } else { sign }
    }

    /// Of the columns that can move as `direction` asks of each, that of the least variable.
    fn entering(&self, direction: impl Fn(usize) -> Ordering) -> Option<usize> {
        let nonbasic = &self.tableau.nonbasic;
        let movable =
            (0..nonbasic.len()).filter(|&k| self.variables[nonbasic[k]].can_move(direction(k)));
        movable.min_by_key(|&k| nonbasic[k])
    }

    /// Puts `variable` on its bound in `direction`, which it has.
    fn rest(&mut self, variable: usize, direction: Ordering) {
        let variable = &mut self.variables[variable];
        variable.value = variable.bound(direction).cloned().unwrap_or_default();
    }

    /// Brings each basic variable within its bounds, or returns Farkas' proof that none can.
    fn make_feasible(&mut self) -> Option<Vec<Rational>> {
        loop {
            let rows = 0..self.tableau.basic.len();
            let sides = rows.flat_map(|i| [(i, Ordering::Less), (i, Ordering::Greater)]);
            let broken =
                sides.filter(|&(i, side)| self.gap(i, side).is_some_and(|gap| gap.sign().is_lt()));
            let (r, side) = broken.min_by_key(|&(i, _)| self.tableau.basic[i])?;
            let Some(k) = self.entering(|k| self.linked(r, k, side.reverse())) else {
                let y = self.multipliers(r).into_iter();
                return Some(y.map(|entry| if side.is_gt() { entry } else { -entry }).collect());
            };
            self.rest(self.tableau.basic[r], side);
            self.tableau.pivot(r, k);
        }
    }

    /// Lowers the cost as far as it goes, or returns a ray along which it has no end.
    fn improve(&mut self) -> Option<Vec<Rational>> {
        let m = self.tableau.basic.len();
        loop {
            let k = self.entering(|k| self.tableau.sign(m, k).reverse())?;
            let direction = self.tableau.sign(m, k).reverse();
            match self.blocking(k, direction) {
                None => return Some(self.ray(k, direction)),
                Some(r) if r == m => self.rest(self.tableau.nonbasic[k], direction),
                Some(r) => {
                    self.rest(self.tableau.basic[r], self.linked(r, k, direction));
                    self.tableau.pivot(r, k);
                }
            }
        }
    }

    /// The ratio test: the row whose variable first meets a bound, or `m` for `k`'s own bound.
    fn blocking(&self, k: usize, direction: Ordering) -> Option<usize> {
        let m = self.tableau.basic.len();
        // Each obstacle is a step `gap / rate` away, and has a variable and a row.
        let of_row = |i: usize| {
            let moves = Some(self.linked(i, k, direction)).filter(|moves| moves.is_ne())?;
            let rate = self.tableau.grid[(i, k)].magnitude();
            Some((self.gap(i, moves)?, rate, self.tableau.basic[i], i))
        };
        let entering = self.tableau.nonbasic[k];
        let variable = &self.variables[entering];
        let own = variable.bound(direction).map(|bound| {
            ((bound.clone() - variable.value.clone()).magnitude(), T::from(1), entering, m)
        });
        let nearest = (0..m).filter_map(of_row).chain(own).min_by(|first, second| {
            T::compare_products(&first.0, &second.1, &second.0, &first.1)
                .then(first.2.cmp(&second.2))
        });
        nearest.map(|(_, _, _, row)| row)
    }

    /// The values of the model's columns.
    fn point(&self) -> Vec<Rational> {
        let unit = &self.scaled.variables;
        let value = |j: usize| match self.tableau.basic.iter().position(|&basic| basic == j) {
            Some(i) => ratio(self.basic_value(i).widen(), self.tableau.denominator.widen() * unit),
            None => ratio(self.variables[j].value.widen(), unit.clone()),
        };
        (0..self.tableau.real).map(value).collect()
    }

    /// How the model's columns change as nonbasic `k` moves in `direction`.
    fn ray(&self, k: usize, direction: Ordering) -> Vec<Rational> {
        let step = Rational::from(direction as i8);
        let change = |j: usize| match self.tableau.basic.iter().position(|&basic| basic == j) {
            Some(i) => -self.tableau.value(i, k) * &step,
            None if self.tableau.nonbasic[k] == j => step.clone(),
            None => Rational::ZERO,
        };
        (0..self.tableau.real).map(change).collect()
    }

    /// The multiples of the model's rows that make up row `r` of the tableau.
    fn multipliers(&self, r: usize) -> Vec<Rational> {
        let multipliers = self.tableau.multipliers(r).into_iter();
        multipliers.zip(&self.scaled.rows).map(|(entry, factor)| entry * factor).collect()
    }
}
