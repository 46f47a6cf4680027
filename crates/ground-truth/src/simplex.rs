//! The exact simplex method, in the narrowest integers that Hadamard's bound allows.

use scolnik_exact::{Int, Width, minor_bound};
use scolnik_lp::{ColumnSet, Integer, Problem, Rational, Scale};

use crate::general_position::in_general_position;
use crate::optima::Optima;
use crate::tableau::{End, Tableau};
use crate::{Certificate, Status};

/// A workspace that solves one problem after another, and allocates nothing for small ones.
#[derive(Debug, Default)]
pub struct Simplex {
    width: Width,
    tableaus: (Tableau<i64>, Tableau<i128>, Tableau<Integer>),
    scale: Scale,
    optima: Optima,
}

/// Evaluates `$body` on the tableau that is in use.
macro_rules! with_tableau {
    ($simplex:ident, $tableau:ident => $body:expr) => {
        match ($simplex.width, &mut $simplex.tableaus) {
            (Width::Single, ($tableau, _, _)) => $body,
            (Width::Double, (_, $tableau, _)) => $body,
            (Width::Big, (_, _, $tableau)) => $body,
        }
    };
}

fn from_small<T: Int>(entry: &i64) -> T {
    T::from(*entry)
}

impl Simplex {
    fn load(&mut self, problem: &Problem) {
        let order = problem.rows() + 1;
        if let Some(grid) = problem.small() {
            let height = grid.height();
            self.width = Width::holding(minor_bound(height as f64, order));
            self.scale = Scale::default();
            with_tableau!(self, tableau => tableau.load(grid, from_small));
        } else {
            let (grid, scale) = problem.integer_form();
            let height = grid.height();
            self.width = Width::holding(minor_bound(height.to_f64().value(), order));
            self.scale = scale;
            with_tableau!(self, tableau => tableau.load(&grid, Int::narrow));
        }
    }

    /// Solves `problem`. The other methods need the result to be [`Status::Optimal`].
    pub fn solve(&mut self, problem: &Problem) -> Status {
        self.load(problem);
        match with_tableau!(self, tableau => tableau.solve(false)) {
            End::Dependent(_) => Status::RankDeficient,
            End::Infeasible(_) => Status::Infeasible,
            End::Unbounded(_) => Status::Unbounded,
            End::Optimal => Status::Optimal,
        }
    }

    /// The least cost.
    pub fn optimum(&mut self) -> Rational {
        let value = with_tableau!(self, tableau => {
            let (m, last) = tableau.grid.shape();
            tableau.value(m, last)
        });
        self.scale.z(-value)
    }

    /// Finds the optimal bases and their facets, within `budget` steps.
    pub fn find_optima(&mut self, budget: u64) -> &Optima {
        with_tableau!(self, tableau => self.optima.explore(tableau, budget));
        &self.optima
    }

    /// What [`Simplex::find_optima`] found.
    pub fn optima(&self) -> &Optima {
        &self.optima
    }

    /// Whether every `m` columns of `(A b)` are independent, unless that takes over `budget` steps.
    pub fn in_general_position(&mut self, budget: u64) -> Option<bool> {
        with_tableau!(
            self,
            tableau => in_general_position(&tableau.grid, &tableau.denominator, budget)
        )
    }
}

/// Solves `problem`, and reads the certificate from the last tableau. Starting from an optimal
/// basis that is already known saves a large model most of its pivots.
pub fn certify(problem: &Problem, start: Option<&ColumnSet>) -> Certificate {
    let mut simplex = Simplex::default();
    simplex.load(problem);
    with_tableau!(simplex, tableau => {
        start.map(|basis| tableau.enter(basis));
        certificate(tableau, &simplex.scale)
    })
}

fn certificate<T: Int>(tableau: &mut Tableau<T>, scale: &Scale) -> Certificate {
    match tableau.solve(true) {
        End::Dependent(r) => Certificate::RankDeficient { y: tableau.multipliers(r) },
        End::Infeasible(r) => Certificate::Infeasible { y: tableau.multipliers(r) },
        End::Unbounded(k) => {
            let mut ray: Vec<_> =
                column(tableau, k, scale).into_iter().map(|entry| -entry).collect();
            ray[tableau.nonbasic[k]] = scale.x(tableau.nonbasic[k], Rational::ONE);
            Certificate::Unbounded { x: column(tableau, tableau.real, scale), ray }
        }
        End::Optimal => Certificate::Optimal {
            x: column(tableau, tableau.real, scale),
            y: tableau
                .multipliers(tableau.basic.len())
                .into_iter()
                .map(|entry| scale.y(-entry))
                .collect(),
        },
    }
}

/// Column `k` of the tableau, spread over the real variables.
fn column<T: Int>(tableau: &Tableau<T>, k: usize, scale: &Scale) -> Vec<Rational> {
    let mut x = vec![Rational::ZERO; tableau.real];
    for (i, &j) in tableau.basic.iter().enumerate() {
        x[j] = scale.x(j, tableau.value(i, k));
    }
    x
}

/// The point of `basis` and its reduced costs, if those columns are a basis.
pub fn basic_solution(
    problem: &Problem,
    basis: &ColumnSet,
) -> Option<(Vec<Rational>, Vec<Rational>)> {
    let (m, n) = problem.shape();
    if basis.len() != m || basis.iter().any(|j| j >= n) {
        return None;
    }
    let mut simplex = Simplex::default();
    simplex.load(problem);
    let scale = &simplex.scale;
    with_tableau!(simplex, tableau => {
        tableau.enter(basis)?;
        let reduced_cost = |j| match basis.contains(j) {
            true => Rational::ZERO,
            false => scale.per_column(j, scale.y(tableau.value(m, j))),
        };
        Some((column(tableau, n, scale), (0..n).map(reduced_cost).collect()))
    })
}
