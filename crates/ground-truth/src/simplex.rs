//! The exact simplex method, in the narrowest integers that Hadamard's bound allows.

use scolnik_exact::{Columns, Int, Width, minor_bound};
use scolnik_lp::internal::Scale;
use scolnik_lp::{ColumnSet, Integer, Problem, Rational};

use crate::general_position::in_general_position;
use crate::optima::{Facet, Optima, Walk, rules_out_facets};
use crate::sparse::{self, Basis};
use crate::tableau::{End, Tableau};
use crate::{Certificate, Status};

/// A workspace that solves one problem after another, and allocates nothing for small ones.
#[derive(Debug, Default)]
pub struct Simplex {
    width: Width,
    tableaus: (Tableau<i64>, Tableau<i128>, Tableau<Integer>),
    scale: Scale,
    walk: Walk,
    optima: Optima,
    /// Whether `optima` is that of this walk.
    is_listed: bool,
    /// A large problem that was solved without a tableau, until one is needed.
    large: Option<Large>,
}

#[derive(Debug)]
struct Large {
    optimum: Option<Rational>,
    basis: ColumnSet,
}

/// Up to this many entries, a problem is solved on a dense tableau.
const MOST_DENSE: usize = 2000;

fn solve_if_large(problem: &Problem, start: Option<&Basis>) -> Option<(Certificate, ColumnSet)> {
    let is_large = problem.rows() * problem.cols() > MOST_DENSE;
    is_large.then(|| sparse::solve_problem(problem, start))?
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

impl Simplex {
    fn load(&mut self, problem: &Problem) {
        if let Some(grid) = problem.small() {
            self.choose_width(grid.height() as f64, problem);
            self.scale = Scale::default();
            with_tableau!(self, tableau => tableau.load(grid, Int::from_small));
        } else {
            let (grid, scale) = problem.integer_form();
            self.choose_width(grid.height().to_f64().value(), problem);
            self.scale = scale;
            with_tableau!(self, tableau => tableau.load(&grid, Int::narrow));
        }
    }

    fn choose_width(&mut self, height: f64, problem: &Problem) {
        let bound = minor_bound(height, problem.rows() + 1);
        self.width = Width::holding(bound);
        with_tableau!(self, tableau => tableau.spare_bits = Width::spare_bits(bound));
    }

    /// Solves `problem`. The other methods need the result to be [`Status::Optimal`].
    pub fn solve(&mut self, problem: &Problem) -> Status {
        self.solve_from(problem, None, 0)
    }

    /// As [`Simplex::solve`]. A large problem is solved from `start`, and a small one from the
    /// `m` columns `likely`, unless there are none or they are dependent.
    pub fn solve_from(
        &mut self,
        problem: &Problem,
        start: Option<&Basis>,
        likely: Columns,
    ) -> Status {
        self.large = None;
        if let Some((certificate, basis)) = solve_if_large(problem, start) {
            self.large = Some(Large { optimum: certificate.optimum(problem), basis });
            return certificate.status();
        }
        self.load(problem);
        if with_tableau!(self, tableau => tableau.enter_without_inverse(likely)).is_none() {
            self.load(problem);
        }
        match with_tableau!(self, tableau => tableau.solve(false)) {
            End::Dependent(_) => Status::RankDeficient,
            End::Infeasible(_) => Status::Infeasible,
            End::Unbounded(_) => Status::Unbounded,
            End::Optimal => Status::Optimal,
        }
    }

    /// The least cost.
    pub fn optimum(&mut self) -> Rational {
        if let Some(optimum) = self.large.as_ref().and_then(|large| large.optimum.clone()) {
            return optimum;
        }
        let value = with_tableau!(self, tableau => {
            let (m, last) = tableau.grid.shape();
            tableau.value(m, last)
        });
        self.scale.z(-value)
    }

    /// Starts a walk over the optimal bases of the `problem` that was solved, of at most `budget`
    /// steps. If those do not even pay for a tableau, it stays at the one basis that it has. The
    /// methods that follow take the walk as far as they need.
    pub fn start_walk(&mut self, problem: &Problem, budget: u64) {
        self.is_listed = false;
        if let Some(Large { basis, .. }) = &self.large {
            let (m, n) = problem.shape();
            let basis = basis.clone();
            if (m * m * n / 2) as u64 > budget {
                return self.walk.stay_at(&basis, n);
            }
            self.large = None;
            self.load(problem);
            with_tableau!(self, tableau => {
                tableau.enter(&basis);
                tableau.solve(false);
            });
        }
        with_tableau!(self, tableau => self.walk.start(tableau, budget));
    }

    /// Walks until `holds`, or to the end. Returns whether it holds.
    fn walk_until(&mut self, holds: impl Fn(&Walk) -> bool) -> bool {
        with_tableau!(self, tableau => while !holds(&self.walk) {
            if !self.walk.step(tableau) {
                return false;
            }
        });
        true
    }

    /// Whether more than one basis is optimal, as far as the budget shows.
    pub fn has_several_optima(&mut self) -> bool {
        self.walk_until(|walk| walk.bases_met() > 1)
    }

    /// Whether some optimal basis has all the columns of one of `sets`, likewise.
    pub fn has_optimum_with(&mut self, sets: &[ColumnSet]) -> bool {
        let mut place = 0;
        while !sets.is_empty() && self.walk_until(|walk| walk.bases_met() > place) {
            if sets.iter().any(|set| self.walk.basis_holds(place, set)) {
                return true;
            }
            place += 1;
        }
        false
    }

    /// Whether there is a facet chain, likewise.
    pub fn has_facet(&mut self) -> bool {
        with_tableau!(self, tableau => while self.walk.facets_met() == 0 {
            if rules_out_facets(tableau) || !self.walk.step(tableau) {
                return false;
            }
        });
        true
    }

    /// The facet that the walk meets after `place` others, if it does.
    pub fn facet(&mut self, place: usize) -> Option<Facet> {
        self.walk_until(|walk| walk.facets_met() > place).then(|| self.walk.facet(place))
    }

    /// Whether the budget pays for the whole walk.
    pub fn can_walk_to_the_end(&mut self) -> bool {
        self.walk_until(|_| false);
        !self.walk.is_cut_short()
    }

    /// Walks to the end, and lists all that was met.
    pub fn list_optima(&mut self) -> &Optima {
        if !std::mem::replace(&mut self.is_listed, true) {
            self.walk_until(|_| false);
            self.walk.list(&mut self.optima);
        }
        &self.optima
    }

    /// What [`Simplex::list_optima`] listed.
    pub fn optima(&self) -> &Optima {
        debug_assert!(self.is_listed);
        &self.optima
    }

    /// Whether every `m` columns of `(A b)` are independent, unless that takes over `budget` steps.
    pub fn in_general_position(&mut self, budget: u64) -> Option<bool> {
        if self.large.is_some() {
            return None;
        }
        with_tableau!(
            self,
            tableau => in_general_position(&tableau.grid, &tableau.denominator, budget)
        )
    }
}

/// Solves `problem`, and reads the certificate from the last tableau. Starting from an optimal
/// basis that is already known saves most of the pivots.
pub fn certify(problem: &Problem, start: Option<&ColumnSet>) -> Certificate {
    if let Some((certificate, _)) = solve_if_large(problem, None) {
        return certificate;
    }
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
