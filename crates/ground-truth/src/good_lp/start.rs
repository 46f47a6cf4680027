//! Starting the external solver from our own answer, which on a large model saves it most pivots.
//!
//! good_lp takes no basis, so the start goes into the model. With `u = x − x*` and the activities
//! `s = Au` as variables, the cost is `c·x* + (c − Aᵀy)·u + y·s`. That holds for any `x*` and `y`,
//! so a wrong certificate costs the solver pivots and leaves its answer as it was.

use scolnik_exact::to_float;
use scolnik_lp::{Model, Rational};

use super::{Interval, Minimisation};
use crate::{Certificate, ExternalAnswer};

/// A difference of at most this share of its terms is due to rounding.
const ROUNDING: f64 = 1e-13;

/// The answer to a `model` without integer columns, whether or not `start` is right.
pub fn solve_from(model: &Model, start: &Certificate) -> ExternalAnswer {
    let (m, n) = model.shape();
    let whole = Minimisation::of(model);
    let point = |x: &[Rational]| x.iter().map(to_float).collect::<Vec<f64>>();
    match start {
        Certificate::Optimal { x, y } if (y.len(), x.len()) == (m, n) => {
            let prices = y.iter().map(|price| whole.sign * to_float(price)).collect();
            whole.moved_to(&point(x)).priced(prices).split_at_zero().solve()
        }
        Certificate::Unbounded { x, .. } if x.len() == n => {
            whole.moved_to(&point(x)).split_at_zero().solve()
        }
        Certificate::Infeasible { y } if whole.is_infeasible_in_rows(y) => {
            ExternalAnswer::Infeasible
        }
        _ => whole.solve(),
    }
}

impl Minimisation {
    /// The same in the variables `x − origin`.
    fn moved_to(mut self, origin: &[f64]) -> Minimisation {
        for (terms, limits) in &mut self.rows {
            let mut activity = Sum::default();
            terms.iter().for_each(|&(j, entry)| activity.add(entry * origin[j]));
            *limits = lowered(*limits, |limit| activity.taken_from(limit));
        }
        for (j, bounds) in self.bounds.iter_mut().enumerate() {
            *bounds = lowered(*bounds, |bound| bound - origin[j]);
            self.constant += self.costs[j] * origin[j];
        }
        self
    }

    /// The same with reduced costs. Each row with a price gets a column, which is its activity.
    fn priced(mut self, prices: Vec<f64>) -> Minimisation {
        let mut priced_entries = vec![Sum::default(); self.costs.len()];
        for ((terms, limits), price) in self.rows.iter_mut().zip(prices) {
            if price != 0.0 {
                terms.iter().for_each(|&(j, entry)| priced_entries[j].add(price * entry));
                terms.push((self.costs.len(), -1.0));
                self.costs.push(price);
                self.bounds.push(std::mem::replace(limits, (Some(0.0), Some(0.0))));
            }
        }
        for (cost, sum) in self.costs.iter_mut().zip(priced_entries) {
            *cost = sum.taken_from(*cost);
        }
        self
    }

    /// The same with zero as a bound of each column that can be zero, so that the solver starts there.
    fn split_at_zero(self) -> Minimisation {
        let is_split = |(lower, upper): Interval| {
            lower.is_none_or(|lower| lower < 0.0) && upper.is_none_or(|upper| upper >= 0.0)
        };
        self.split(is_split)
    }

    /// Whether the solver finds no point even in the rows that `y` combines.
    fn is_infeasible_in_rows(&self, y: &[Rational]) -> bool {
        let mut part = self.without_costs();
        let mut multipliers = y.iter();
        part.rows.retain(|_| multipliers.next().is_some_and(|multiplier| !multiplier.is_zero()));
        part.solve() == ExternalAnswer::Infeasible
    }
}

fn lowered((lower, upper): Interval, lower_by: impl Fn(f64) -> f64) -> Interval {
    (lower.map(&lower_by), upper.map(&lower_by))
}

/// A sum in floating point, with the size of its terms.
#[derive(Clone, Copy, Default)]
struct Sum {
    value: f64,
    size: f64,
}

impl Sum {
    fn add(&mut self, term: f64) {
        self.value += term;
        self.size += term.abs();
    }

    fn taken_from(self, number: f64) -> f64 {
        let difference = number - self.value;
        if difference.abs() < ROUNDING * self.size { 0.0 } else { difference }
    }
}
