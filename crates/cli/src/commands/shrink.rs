//! `shrink`.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use scolnik_catalog::{Minimality, Replay};
use scolnik_driver::{
    Explanation, Judge, Judgement, ShrinkProgress, Shrinker, Shrunk, Verdict, is_ignored,
};
use scolnik_formats::Input;
use scolnik_ground_truth::Certificate;
use scolnik_lp::{Form, Instance, Model, Problem};
use scolnik_solver::{Algorithm, AlgorithmError};

use super::Exit;
use super::result_file::ResultFile;
use super::view::{self, Shown};
use crate::activity::during;
use crate::flags::algorithm::AlgorithmFlags;
use crate::flags::input::InputFlags;
use crate::flags::values::{duration, within};
use crate::hints::Hints;
use crate::interrupt::{self, Busy};
use crate::output::{Record, certified, indented, say, tell, wrapped};

#[derive(Args)]
pub struct Flags {
    /// Print a record for each result
    #[arg(long)]
    json: bool,
    /// Also print the accepted moves, from the input to the result
    #[arg(long)]
    trace: bool,
    /// Also write the result to this .lp, .mps or .json file
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Replace that file if it exists
    #[arg(long, requires = "out")]
    force: bool,
    /// Properties to keep besides the verdict and the signature
    #[arg(long, value_name = "LIST", value_delimiter = ',', ignore_case = true)]
    keep: Vec<Property>,
    /// The most evaluations for each problem [default: 100000; 3000000 for a pivot rule]
    #[arg(long, value_name = "EVALUATIONS", value_parser = within(1, u64::MAX))]
    budget: Option<u64>,
    /// End the run within a few seconds of this time, with the best so far
    #[arg(long, value_parser = duration)]
    time: Option<Duration>,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    algorithm: AlgorithmFlags,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Property {
    /// Whether the problem is generic
    Generic,
    /// The numbers of rows and columns
    Shape,
    /// Whether the algorithm ends stuck or suboptimal
    Ending,
}

/// A finished shrink.
struct Finished<P> {
    shrunk: Shrunk<P>,
    minimality: Minimality,
    explanation: Explanation,
    certificate: Certificate,
    id: String,
    /// The result with the user's names, and the keys that hold them.
    named: Model,
    names: Record,
    /// The verdict after each step, if the trace is wanted.
    verdicts: Vec<Verdict>,
}

pub fn run(flags: Flags) -> anyhow::Result<Exit> {
    flags.time.into_iter().for_each(interrupt::limit_time);
    let ran = match flags.algorithm.form().unwrap_or_default() {
        Form::Standard => run_in::<Problem>(&flags),
        Form::General => run_in::<Model>(&flags),
    };
    match ran {
        Err(error) if interrupt::is_cause_of(&error) && !interrupt::happened() => {
            tell!("The time is up, so any problem without a result above was not shrunk.");
            Ok(Exit::Done)
        }
        ran => ran.map(|()| Exit::Done),
    }
}

fn run_in<P: Shown>(flags: &Flags) -> anyhow::Result<()> {
    let mut file = flags.out.as_ref().map(|path| ResultFile::new(path, flags.force)).transpose()?;
    let algorithm = flags.algorithm.choose(P::FORM, 1)?;
    let mut judge = flags.algorithm.judge::<P>(&*algorithm, flags.input.steps);
    let ignore = flags.algorithm.ignore();
    let mut hints = Hints::default();
    flags.input.for_each(|label, input: Input<P>| {
        if interrupt::STOP.is_requested() {
            return Err(AlgorithmError::Interrupted.into());
        }
        anyhow::ensure!(
            input.norm.is_none(),
            "{label}: a shrink changes the rows, so it cannot keep q; remove that key"
        );
        let before = during("checking", label, None, || judge.judgement(&input.problem))?;
        let Judgement { verdict, signature, .. } = &before;
        if !verdict.is_counterexample() {
            hints.tell("problems had nothing to shrink", || {
                format!(
                    "{label}: nothing to shrink, since the verdict is {verdict} ({})",
                    verdict.meaning()
                )
            });
        }
        P::advise(&mut hints, label, &input, &before, judge.is_black_box());
        if is_ignored(&ignore, signature.as_deref()) {
            hints.tell("failures were ignored", || {
                format!("{label}: not shrunk, since its signature is ignored")
            });
        } else if verdict.is_counterexample() {
            let _busy = Busy::briefly();
            let progress = ShrinkProgress::default();
            let result = during("shrinking", label, Some(progress.clone()), || {
                shrink(flags, &mut judge, &*algorithm, (label, &input), *verdict, progress)
            })?;
            let record =
                record(flags, &input, &result).and(flags.algorithm.keys(&*algorithm, P::FORM));
            let write = |out: &mut dyn io::Write| {
                record.write_about(&input.name, &result.shrunk.problem, out)
            };
            let printed =
                if flags.json { write(&mut io::stdout()) } else { print(label, &input, &result) };
            if let Some(file) = &mut file {
                let mut line = Vec::new();
                write(&mut line)?;
                file.write(&result.named, String::from_utf8(line)?, heading(&result))?;
            }
            printed?;
        }
        Ok(())
    })
}

fn shrink<P: Shown>(
    flags: &Flags,
    judge: &mut Judge<P>,
    algorithm: &dyn Algorithm,
    (label, input): (&str, &Input<P>),
    verdict: Verdict,
    progress: ShrinkProgress,
) -> anyhow::Result<Finished<P>> {
    let mut shrinker = Shrinker::default();
    shrinker.progress = Some(progress);
    shrinker.keep.order = input.form.is_some();
    shrinker.budget = flags.budget.unwrap_or(Shrinker::budget_for(judge, Shrinker::BUDGET));
    shrinker.stop = interrupt::STOP.clone();
    shrinker.keep.generic = flags.keep.contains(&Property::Generic);
    shrinker.keep.shape = flags.keep.contains(&Property::Shape);
    shrinker.keep.ending = flags.keep.contains(&Property::Ending);
    let shrunk = input.problem.shrink(&shrinker, judge)?;

    // A black box has failed on the result already, and may take long to do so again.
    let explanation = match shrunk.reply.clone().map(Replay) {
        Some(replay) => {
            flags.algorithm.judge(&replay, flags.input.steps).explain(&shrunk.problem)?
        }
        None => judge.explain(&shrunk.problem)?,
    };
    let (named, names) = P::with_names(input, &shrunk);
    Ok(Finished {
        named,
        names,
        minimality: Minimality::of(&shrunk, shrinker.keep),
        certificate: view::certify(label, &shrunk.problem, &explanation.judgement)?,
        id: shrunk.problem.id(algorithm.symmetries()),
        verdicts: if flags.trace { verdicts_along(&shrunk, verdict, judge)? } else { Vec::new() },
        explanation,
        shrunk,
    })
}

/// The verdict after each step. It changes only where an unclassified failure gets its cause.
fn verdicts_along<P>(
    shrunk: &Shrunk<P>,
    mut verdict: Verdict,
    judge: &mut Judge<P>,
) -> anyhow::Result<Vec<Verdict>> {
    let mut verdicts = Vec::new();
    for step in &shrunk.trace {
        if verdict == Verdict::Unclassified {
            verdict = judge.verdict(&step.problem)?;
        }
        verdicts.push(verdict);
    }
    Ok(verdicts)
}

fn record<P: Shown>(flags: &Flags, input: &Input<P>, result: &Finished<P>) -> Record {
    let Finished { shrunk, explanation: Explanation { judgement, cause, .. }, .. } = result;
    let steps = shrunk.trace.iter().zip(&result.verdicts).map(|(step, verdict)| {
        Record::of(&step.problem)
            .with("verdict", verdict)
            .with("signature", &judgement.signature)
            .with("pass", step.pass)
    });
    let notes = if P::FORM == Form::Standard { "conversion" } else { "notes" };
    Record::default()
        .and(&result.names)
        .with("id", &result.id)
        .and(judgement)
        .with("cause", judgement.answer.as_ref().map(|_| cause))
        .with("evaluations", shrunk.evaluations)
        .with("minimality", result.minimality)
        .with(notes, Some(&input.notes).filter(|notes| !notes.is_empty()))
        .with("certificate", &result.certificate)
        .with("trace", flags.trace.then(|| steps.collect::<Vec<_>>()))
}

fn heading<P>(result: &Finished<P>) -> &str {
    let judgement = &result.explanation.judgement;
    judgement.signature.as_deref().unwrap_or(judgement.verdict.name())
}

fn print<P: Shown>(label: &str, input: &Input<P>, result: &Finished<P>) -> io::Result<()> {
    let Finished { shrunk, explanation: Explanation { cause, .. }, id, named, .. } = result;
    let is_converted = P::FORM == Form::Standard && !input.notes.is_empty();
    let converted = if is_converted { " in standard form" } else { "" };
    say!(
        "{label}: {}, from size {}{converted} to {}",
        heading(result),
        size(&input.problem),
        size(&shrunk.problem)
    )?;
    for step in &shrunk.trace[..result.verdicts.len()] {
        let record =
            (!view::is_large(&step.problem)).then(|| serde_json::json!(step.problem).to_string());
        say!("  {:20} {:18} {}", step.pass, size(&step.problem), record.unwrap_or_default())?;
    }
    say!(
        "  {}, after {} evaluations; id {id}\n",
        result.minimality.describe(),
        shrunk.evaluations
    )?;
    if view::is_large(&shrunk.problem) {
        say!("  It has {}; --out FILE writes it.", view::extent(named))?;
        return say!("{}\n", wrapped(cause));
    }
    say!("{}\n", indented(&shrunk.problem.to_string()))?;
    if input.form.is_some() {
        let rows: Vec<_> = (0..named.rows.len()).map(|i| named.row_name(i)).collect();
        let columns: Vec<_> = (0..named.columns.len()).map(|j| named.column_name(j)).collect();
        let names = format!("Rows: {}. Columns: {}.", rows.join(", "), columns.join(", "));
        say!("{}", wrapped(&names))?;
    }
    say!("{}", wrapped(cause))?;
    say!("{}", certified(&result.certificate, &shrunk.problem))?;
    say!("  {}\n", serde_json::json!(shrunk.problem))
}

fn size(instance: &impl Instance) -> String {
    let (m, n) = instance.shape();
    instance.size().map_or_else(|| format!("{m} × {n} with fractions"), |size| size.to_string())
}
