//! `check`.

use std::io;

use anyhow::ensure;
use clap::{Args, ValueEnum};
use scolnik_catalog::Subject;
use scolnik_driver::{Judge, Judgement, Verdict};
use scolnik_exact::to_float;
use scolnik_formats::Input;
use scolnik_ground_truth::{Audit, Certificate, GoodLp};
use scolnik_lp::{ColumnSet, Problem, Rational};
use scolnik_solver::internal::{budget_for, run_in_floats};
use serde::Serialize;

use super::Exit;
use crate::flags::algorithm::AlgorithmFlags;
use crate::flags::input::InputFlags;
use crate::output::{Record, bases, despite_closed_pipe, is_broken_pipe, number, say, tell};

#[derive(Args)]
pub struct Flags {
    /// Print a record for each problem
    #[arg(long)]
    json: bool,
    /// With float, also run Scolnik's algorithm in floating point and show where that differs
    #[arg(long, value_enum, default_value = "exact")]
    arithmetic: Arithmetic,
    /// Exit with status 1 if there is a counterexample
    #[arg(long)]
    fail_on_counterexample: bool,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    algorithm: AlgorithmFlags,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Arithmetic {
    Exact,
    Float,
}

/// The floating-point run beside the exact one.
#[derive(Serialize)]
struct Float {
    found: Option<f64>,
    found_bases: Vec<ColumnSet>,
    solved: bool,
    /// Whether its last frontier is not the exact one.
    differs: bool,
}

pub fn run(flags: Flags) -> anyhow::Result<Exit> {
    let algorithm = flags.algorithm.choose()?;
    let in_floats = flags.arithmetic == Arithmetic::Float;
    ensure!(
        !in_floats || Subject::of(&*algorithm).is_published(),
        "--arithmetic float is only for Scolnik's own algorithm"
    );
    let mut judge = Judge::new(&*algorithm).with_budget(flags.input.steps);
    let (mut checked, mut failed, mut disputed, mut rounded) = (0, 0, 0, 0);
    let read = flags.input.for_each(|label, input| {
        let (problem, judgement) = (&input.problem, judge.judgement(&input.problem)?);
        let certificate = certify(label, problem, &judgement)?;
        let external = audit(&input, &certificate);
        let float = in_floats.then(|| run_float(problem, &judgement, flags.input.steps)).flatten();
        checked += 1;
        failed += usize::from(judgement.verdict.is_counterexample());
        disputed += usize::from(!external.agrees);
        rounded += usize::from(float.as_ref().is_some_and(|float| float.differs));
        hint(label, &input, &judgement);
        let printed = if flags.json {
            let id = (problem.rows() <= 8).then(|| problem.id(algorithm.symmetries()));
            let record = Record::default()
                .with("name", &input.name)
                .and(problem)
                .with("id", id)
                .and(&judgement);
            let record =
                record.and(in_users_terms(&input, &judgement, &certificate)).with("float", &float);
            record.with("certificate", &certificate).with("external", &external).print()
        } else {
            print(label, &input, &judgement)
                .and_then(|()| say!("  the certificate holds; {external}"))
                .and_then(|()| float.iter().try_for_each(print_float))
        };
        // The exit status is open until the first counterexample, whether or not anyone is reading.
        let is_open = flags.fail_on_counterexample && failed == 0;
        Ok(if is_open { despite_closed_pipe(printed) } else { printed }?)
    });
    match read {
        Err(error) if is_broken_pipe(&error) => {
            return Ok(Exit::failed_if(flags.fail_on_counterexample));
        }
        other => other?,
    }
    if disputed > 0 {
        tell!(
            "warning: the external solver disagreed on {disputed} of {checked} problems; the \
             certificates decide"
        );
    }
    if in_floats {
        tell!("Rounding changed the outcome of {rounded} of {checked} problems.");
    }
    Ok(Exit::failed_if(flags.fail_on_counterexample && failed > 0))
}

/// The external solver's answer, with its optimum in the terms of the user's own model.
fn audit(input: &Input, certificate: &Certificate) -> Audit {
    let mut audit = Audit::of(&GoodLp, &input.problem, certificate);
    let cost = audit.objective.and_then(|cost| Rational::try_from(cost).ok());
    if let (Some(form), Some(cost)) = (&input.form, cost) {
        audit.objective = Some(to_float(&form.objective(&cost)));
    }
    audit
}

/// The certificate, once it has been checked against the problem and the judgement.
pub fn certify(
    label: &str,
    problem: &Problem,
    judgement: &Judgement,
) -> anyhow::Result<Certificate> {
    let start = judgement.optimum.as_ref().and_then(|optimum| optimum.bases.first());
    let certificate = scolnik_ground_truth::internal::certify(problem, start);
    let optimum = judgement.optimum.as_ref().map(|optimum| optimum.value.clone());
    let holds = certificate.check(problem).is_ok() && certificate.optimum(problem) == optimum;
    ensure!(
        holds,
        "{label}: our own certificate does not hold. That is a bug in scolnik; please report it \
         with this problem"
    );
    Ok(certificate)
}

/// Says what to do about a verdict that the user will not have wanted.
pub fn hint(label: &str, input: &Input, judgement: &Judgement) {
    if let Some(hint) =
        (judgement.verdict == Verdict::RankDeficient).then(|| input.rank_hint()).flatten()
    {
        tell!("hint: {label}: {hint}");
    }
}

/// The keys that speak of the user's own model.
fn in_users_terms(input: &Input, judgement: &Judgement, certificate: &Certificate) -> Record {
    let record =
        Record::default().with("conversion", Some(&input.notes).filter(|notes| !notes.is_empty()));
    let Some(form) = &input.form else { return record };
    let solution = match certificate {
        Certificate::Optimal { x, .. } => Some(form.solution(x)),
        _ => None,
    };
    let by_name = |values: Vec<(String, _)>| {
        values
            .iter()
            .fold(Record::default(), |record, (name, value)| record.with(name, format!("{value}")))
    };
    (record.with(
        "objective",
        judgement.optimum.as_ref().map(|optimum| form.objective(&optimum.value).to_string()),
    ))
    .with("solution", solution.map(by_name))
    .with("row_names", &form.rows)
    .with("column_names", &form.columns)
}

/// The verdict, how the problem was read, and the two results.
pub fn print(label: &str, input: &Input, judgement: &Judgement) -> io::Result<()> {
    say!("{label}: {} ({})", judgement.verdict, judgement.verdict.meaning())?;
    if !input.notes.is_empty() {
        say!("  converted to standard form, {} × {}:", input.problem.rows(), input.problem.cols())?;
        input.notes.iter().try_for_each(|note| say!("    {note}"))?;
    }
    let named = |all: &[ColumnSet]| match (&input.form, all.first()) {
        (Some(form), Some(basis)) => {
            let names: Vec<_> = basis.iter().take(8).map(|j| form.columns[j].as_str()).collect();
            let more = if all.len() > 1 { " and other bases" } else { "" };
            format!("{{{}{}}}{more}", names.join(", "), if basis.len() > 8 { ", …" } else { "" })
        }
        _ => bases(all),
    };
    if let Some(optimum) = &judgement.optimum {
        let generic = if optimum.generic == Some(true) { "; generic" } else { "" };
        say!("  optimum {} at {}{generic}", number(&optimum.value), named(&optimum.bases))?;
        input.form.iter().try_for_each(|form| {
            say!("  objective {} in the file's own terms", number(&form.objective(&optimum.value)))
        })?;
    }
    match (&judgement.run, &judgement.answer) {
        (Some(run), _) => match &run.found {
            Some(found) => say!("  found {} at {}", number(found), named(&run.bases)),
            None => say!("  the algorithm is stuck"),
        },
        (None, Some(answer)) => say!("  the algorithm {answer}"),
        (None, None) => Ok(()),
    }
}

fn run_float(problem: &Problem, judgement: &Judgement, steps: u64) -> Option<Float> {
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

fn print_float(float: &Float) -> io::Result<()> {
    let solved = if float.solved { "solves it" } else { "fails" };
    match float.differs {
        true => say!(
            "  ROUNDING CHANGES THE OUTCOME: floating point ends at {} and {solved}",
            bases(&float.found_bases)
        ),
        false => say!("  floating point ends the same way"),
    }
}
