//! The verdict on a run of Scolnik's algorithm: the first row of the table that applies.

use scolnik_exact::is_negative;
use scolnik_ground_truth::internal::{Simplex, basic_solution};
use scolnik_lp::{ColumnSet, Problem};
use scolnik_solver::Scolnik;
use scolnik_solver::internal::{Detail, OutOfBudget, Solver};

use crate::Verdict;
use crate::verdict::has_the_four_causes;

/// Runs `variant` on a problem whose optimal bases `truth` has found, and classifies the run.
pub fn classify(
    variant: Scolnik,
    problem: &Problem,
    truth: &mut Simplex,
    solver: &mut Solver,
    budget: u64,
    detail: Detail,
) -> Verdict {
    let solved = solver
        .run(variant, problem, budget, detail)
        .and_then(|()| is_solved(problem, truth, solver, budget));
    match solved {
        Ok(true) => Verdict::Solved,
        Ok(false) => {
            solver.allow(budget);
            cause(variant, truth, solver).unwrap_or(Verdict::Unclassified)
        }
        Err(OutOfBudget) => Verdict::Undecided,
    }
}

fn ends_at_the_optimum(truth: &mut Simplex, solver: &mut Solver) -> bool {
    solver.found().is_some_and(|found| found == truth.optimum())
}

/// Whether the last frontier holds an optimal basis.
fn is_solved(
    problem: &Problem,
    truth: &mut Simplex,
    solver: &mut Solver,
    mut budget: u64,
) -> Result<bool, OutOfBudget> {
    let optima = truth.optima();
    let is_optimal = |set: &ColumnSet| match set.len() == problem.rows() {
        true => optima.bases.binary_search(set).is_ok(),
        // The run ended early, and the set stands for every basis that contains it.
        false => optima.bases.iter().any(|basis| set.is_subset(basis)),
    };
    if solver.bases().iter().any(is_optimal) {
        return Ok(true);
    }
    if optima.complete || !ends_at_the_optimum(truth, solver) {
        return Ok(false);
    }
    // There are too many optimal bases to list, so (2b) is tested directly.
    for basis in solver.bases() {
        if basic_solution(problem, basis)
            .is_some_and(|(_, reduced_costs)| !reduced_costs.iter().any(is_negative))
        {
            return Ok(true);
        }
        budget = budget
            .checked_sub((problem.rows().pow(2) * problem.cols()) as u64)
            .ok_or(OutOfBudget)?;
    }
    Ok(false)
}

/// Why the algorithm failed. A verdict that says "no chain" needs the whole list of optimal bases.
fn cause(
    variant: Scolnik,
    truth: &mut Simplex,
    solver: &mut Solver,
) -> Result<Verdict, OutOfBudget> {
    let all_known = if truth.optima().complete { Ok(()) } else { Err(OutOfBudget) };
    // Only rule (b) needs a facet.
    if truth.optima().facets.is_empty() && variant != Scolnik::NoRuleB {
        return all_known.map(|()| Verdict::NoFacet);
    }
    if ends_at_the_optimum(truth, solver) {
        return Ok(Verdict::Degeneracy);
    }
    if !has_the_four_causes(variant) {
        return Ok(if solver.bases().is_empty() { Verdict::Stuck } else { Verdict::Suboptimal });
    }
    if solver.complete(&[], &truth.optima().bases, true)?.is_some() {
        return Ok(Verdict::CriterionC);
    }
    all_known?;
    // By Theorem 1, a set that passes (a) has an order in which every prefix does.
    for (facet, _) in &truth.optima().facets {
        if solver.passes_a(facet)? {
            return Ok(Verdict::Theorem4);
        }
    }
    Ok(Verdict::Ordering)
}
