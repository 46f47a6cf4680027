//! `check --arithmetic float`: Scolnik's algorithm in floating point, beside the exact run.

use std::io;

use scolnik_driver::{Judgement, Verdict};
use scolnik_lp::{ColumnSet, Problem};
use scolnik_solver::internal::{budget_for, run_in_floats};
use serde::Serialize;

use crate::output::{bases, say};

/// The floating-point run beside the exact one.
#[derive(Serialize)]
pub struct Float {
    found: Option<f64>,
    found_bases: Vec<ColumnSet>,
    solved: bool,
    /// Whether its last frontier is not the exact one.
    pub differs: bool,
}

pub fn run_float(problem: &Problem, judgement: &Judgement, steps: u64) -> Option<Float> {
    let (optimum, exact) = (judgement.optimum.as_ref()?, judgement.run.as_ref()?);
    let run = run_in_floats(problem, budget_for(problem, steps))?;
    let differs = run.bases != exact.bases;
    let solved = if differs {
        run.bases.iter().any(|basis| optimum.bases.contains(basis))
    } else {
        judgement.verdict == Verdict::Solved
    };
    Some(Float { found: run.found, found_bases: run.bases, solved, differs })
}

pub fn print_float(float: &Float) -> io::Result<()> {
    let solved = if float.solved { "solves it" } else { "fails" };
    match float.differs {
        true => say!(
            "  ROUNDING CHANGES THE OUTCOME: floating point ends at {} and {solved}",
            bases(&float.found_bases)
        ),
        false => say!("  floating point ends the same way"),
    }
}
