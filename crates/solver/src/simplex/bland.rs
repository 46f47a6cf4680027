//! The control: the textbook simplex method with Bland's rule, over the rationals.
//!
//! It shares no code with the ground truth, so a failure would expose a bug in one of the two.

use scolnik_exact::{is_negative, is_positive};
use scolnik_lp::{InForm, Problem, Rational, Symmetries};

use crate::{Algorithm, AlgorithmError, Answer, Reply};

/// An exact two-phase simplex method with Bland's rule. It must never fail.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bland;

impl Algorithm for Bland {
    fn name(&self) -> &str {
        "bland"
    }

    fn description(&self) -> &str {
        "control: an exact simplex method with Bland's rule, which must never fail"
    }

    fn symmetries(&self) -> Symmetries {
        Symmetries::ALL
    }

    /// A model is converted to standard form.
    fn reply(&self, instance: InForm<'_>) -> Result<Reply, AlgorithmError> {
        let model = match instance {
            InForm::Standard(problem) => return self.solve(problem).map(Reply::from),
            InForm::General(model) => model,
        };
        let (problem, form) =
            model.to_standard().map_err(|why| AlgorithmError::Unusable(why.to_string()))?;
        Ok(Reply::from(match self.solve(&problem)? {
            Answer::Point(x) => {
                Answer::Point(form.solution(&x).into_iter().map(|(_, value)| value).collect())
            }
            other => other,
        }))
    }

    fn solve(&self, problem: &Problem) -> Result<Answer, AlgorithmError> {
        let (m, n) = problem.shape();
        let grid = problem.to_grid();
        let signed = |i| {
            grid.row(i).iter().map(move |a| if is_negative(&problem.b(i)) { -a } else { a.clone() })
        };
        let mut rows: Vec<Vec<Rational>> = (0..m).map(|i| signed(i).collect()).collect();
        // Row m holds the costs, and row m + 1 those of phase 1: the sum of the artificial
        // variables.
        let artificial =
            (0..=n).map(|j| rows.iter().fold(Rational::ZERO, |sum, row| sum - &row[j])).collect();
        rows.extend([grid.row(m).to_vec(), artificial]);
        let mut basis: Vec<usize> = (n..n + m).collect();

        minimise(&mut rows, &mut basis);
        if rows.pop().is_some_and(|row| !row[n].is_zero()) {
            return Ok(Answer::Infeasible);
        }
        for r in 0..m {
            if let Some(j) = (0..n).find(|&j| basis[r] >= n && !rows[r][j].is_zero()) {
                pivot(&mut rows, r, j);
                basis[r] = j;
            }
        }
        if !minimise(&mut rows, &mut basis) {
            return Ok(Answer::Unbounded);
        }
        let value = |j| {
            basis
                .iter()
                .position(|&basic| basic == j)
                .map_or(Rational::ZERO, |r| rows[r][n].clone())
        };
        Ok(Answer::Point((0..n).map(value).collect()))
    }
}

/// Minimises the last row. Returns whether it has a minimum.
fn minimise(rows: &mut [Vec<Rational>], basis: &mut [usize]) -> bool {
    let n = rows[0].len() - 1;
    while let Some(j) = (0..n).find(|&j| is_negative(&rows[rows.len() - 1][j])) {
        let blocking = (0..basis.len()).filter(|&i| is_positive(&rows[i][j]));
        let Some(r) = blocking.min_by_key(|&i| (&rows[i][n] / &rows[i][j], basis[i])) else {
            return false;
        };
        pivot(rows, r, j);
        basis[r] = j;
    }
    true
}

/// The Gauss–Jordan step on the nonzero entry `(r, j)`.
pub fn pivot(rows: &mut [Vec<Rational>], r: usize, j: usize) {
    let unit: Vec<Rational> = rows[r].iter().map(|entry| entry / &rows[r][j]).collect();
    for row in rows.iter_mut().filter(|row| !row[j].is_zero()) {
        let factor = row[j].clone();
        for (entry, above) in row.iter_mut().zip(&unit).filter(|(_, above)| !above.is_zero()) {
            *entry -= &factor * above;
        }
    }
    rows[r] = unit;
}
