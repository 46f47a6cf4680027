//! `check`.

use std::io;

use anyhow::ensure;
use clap::{Args, ValueEnum};
use scolnik_catalog::Subject;
use scolnik_driver::{Judge, Judgement, is_ignored};
use scolnik_formats::Input;
use scolnik_ground_truth::{Audit, Certificate};
use scolnik_lp::{Form, InForm, Model, Problem, Symmetries};

use super::Exit;
use super::rounding::{Float, print_float, run_float};
use super::view::{self, Shown};
use crate::activity::during;
use crate::flags::algorithm::AlgorithmFlags;
use crate::flags::input::InputFlags;
use crate::hints::Hints;
use crate::output::{Record, despite_closed_pipe, is_broken_pipe, say, tell, wrapped};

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

/// All that is found out about one input.
struct Checked {
    judgement: Judgement,
    /// What is wrong with a black box's answer, in words.
    cause: Option<String>,
    certificate: Certificate,
    external: Audit,
    float: Option<Float>,
}

pub fn run(flags: Flags) -> anyhow::Result<Exit> {
    match flags.algorithm.form().unwrap_or_default() {
        Form::Standard => run_in::<Problem>(&flags),
        Form::General => run_in::<Model>(&flags),
    }
}

fn run_in<P: Shown>(flags: &Flags) -> anyhow::Result<Exit> {
    let algorithm = flags.algorithm.choose(P::FORM, 1)?;
    let in_floats = flags.arithmetic == Arithmetic::Float;
    ensure!(
        !in_floats || Subject::of(&*algorithm).is_published(),
        "--arithmetic float is only for Scolnik's own algorithm"
    );
    let mut judge = flags.algorithm.judge::<P>(&*algorithm, flags.input.steps);
    let ignore = flags.algorithm.ignore();
    let how = flags.algorithm.keys(&*algorithm, P::FORM);
    let mut hints = Hints::default();
    let (mut count, mut failed, mut disputed, mut rounded) = (0, 0, 0, 0);
    let read = flags.input.for_each(|label, input: Input<P>| {
        judge.set_norm(input.norm.clone());
        let checked = during("checking", label, None, || check(flags, &mut judge, label, &input))?;
        let judgement = &checked.judgement;
        count += 1;
        failed += usize::from(
            judgement.verdict.is_counterexample()
                && !is_ignored(&ignore, judgement.signature.as_deref()),
        );
        disputed += usize::from(!checked.external.agrees);
        rounded += usize::from(checked.float.as_ref().is_some_and(|float| float.differs));
        P::advise(&mut hints, label, &input, judgement, judge.is_black_box());
        let printed = if flags.json {
            record(&input, &checked, algorithm.symmetries()).and(&how).print_about(&input)
        } else {
            print(label, &input, &checked)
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
            "warning: the external solver disagreed on {disputed} of {count} problems; the \
             certificates decide"
        );
    }
    if in_floats {
        tell!("Rounding changed the outcome of {rounded} of {count} problems.");
    }
    Ok(Exit::failed_if(flags.fail_on_counterexample && failed > 0))
}

fn check<P: Shown>(
    flags: &Flags,
    judge: &mut Judge<P>,
    label: &str,
    input: &Input<P>,
) -> anyhow::Result<Checked> {
    ensure!(
        input.norm.is_none() || flags.arithmetic == Arithmetic::Exact,
        "{label}: --arithmetic float does not take q"
    );
    let (judgement, cause) = if judge.is_black_box() {
        let explanation = judge.explain(&input.problem)?;
        let is_wrong = explanation.judgement.verdict.is_counterexample();
        (explanation.judgement, is_wrong.then_some(explanation.cause))
    } else {
        (judge.judgement(&input.problem)?, None)
    };
    let certificate = view::certify(label, &input.problem, &judgement)?;
    let external = view::audit(input, &certificate);
    let float = match (flags.arithmetic, input.problem.in_form()) {
        (Arithmetic::Float, InForm::Standard(problem)) => {
            run_float(problem, &judgement, flags.input.steps)
        }
        _ => None,
    };
    Ok(Checked { judgement, cause, certificate, external, float })
}

fn record<P: Shown>(input: &Input<P>, checked: &Checked, symmetries: Symmetries) -> Record {
    let has_id = P::FORM == Form::General || input.problem.shape().0 <= 8;
    Record::default()
        .with("q", &input.norm)
        .with("id", has_id.then(|| input.problem.id(symmetries)))
        .and(&checked.judgement)
        .with("cause", &checked.cause)
        .and(P::in_users_terms(input, &checked.certificate))
        .with("float", &checked.float)
        .with("certificate", &checked.certificate)
        .with("external", &checked.external)
}

fn print<P: Shown>(label: &str, input: &Input<P>, checked: &Checked) -> io::Result<()> {
    view::print_verdict(label, input, &checked.judgement)?;
    match (&checked.cause, &checked.judgement.answer) {
        (Some(cause), _) => say!("{}", wrapped(cause))?,
        (None, Some(answer)) => say!("  the algorithm {answer}")?,
        (None, None) => {}
    }
    if let (None, Some(detail)) = (&checked.cause, &checked.judgement.remarks.detail) {
        say!("  it adds: {detail:?}")?;
    }
    say!("  the certificate holds; {}", checked.external)?;
    checked.float.iter().try_for_each(print_float)
}
