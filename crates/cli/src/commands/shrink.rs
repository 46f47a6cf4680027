//! `shrink`.

use clap::{Args, ValueEnum};
use scolnik_catalog::Minimality;
use scolnik_catalog::words::certificate_text;
use scolnik_driver::{Judge, ShrinkStep, Shrinker, Shrunk, Verdict};
use scolnik_lp::Problem;
use scolnik_solver::AlgorithmError;

use super::{Exit, check};
use crate::flags::algorithm::AlgorithmFlags;
use crate::flags::input::InputFlags;
use crate::flags::values::within;
use crate::interrupt::{self, Busy};
use crate::output::{Record, indented, say, tell, wrapped};

#[derive(Args)]
pub struct Flags {
    /// Print a record for each result
    #[arg(long)]
    json: bool,
    /// Also print the accepted moves, from the input to the result
    #[arg(long)]
    trace: bool,
    /// Properties to keep besides the verdict
    #[arg(long, value_name = "LIST", value_delimiter = ',', ignore_case = true)]
    keep: Vec<Property>,
    /// The most evaluations for each problem
    #[arg(
        long,
        value_name = "EVALUATIONS",
        value_parser = within(1, u64::MAX),
        default_value_t = Shrinker::BUDGET
    )]
    budget: u64,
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

pub fn run(flags: Flags) -> anyhow::Result<Exit> {
    let algorithm = flags.algorithm.choose()?;
    let mut judge = Judge::new(&*algorithm).with_budget(flags.input.steps);
    let mut shrinker = Shrinker::default();
    (shrinker.budget, shrinker.stop) = (flags.budget, interrupt::STOP.clone());
    [shrinker.keep.generic, shrinker.keep.shape, shrinker.keep.ending] =
        [Property::Generic, Property::Shape, Property::Ending]
            .map(|property| flags.keep.contains(&property));

    flags.input.for_each(|label, input| {
        let before = judge.judgement(&input.problem)?;
        if !before.verdict.is_counterexample() {
            tell!(
                "{label}: nothing to shrink, since the verdict is {} ({})",
                before.verdict,
                before.verdict.meaning()
            );
            check::hint(label, &input, &before);
            return Ok(());
        }
        let _busy = Busy::start();
        let shrunk = shrinker.shrink(&mut judge, &input.problem)?;
        let minimality = Minimality::of(&shrunk, shrinker.keep);
        // After a signal, a child that hangs is not waited for.
        let (after, cause) = match judge.explain(&shrunk.problem) {
            Ok(explanation) => (Some(explanation.judgement), explanation.cause),
            Err(AlgorithmError::Interrupted) => (None, String::new()),
            Err(error) => return Err(error.into()),
        };
        let verdict = after.as_ref().map_or(before.verdict, |after| after.verdict);
        let certificate = after
            .as_ref()
            .map(|after| check::certify(label, &shrunk.problem, after))
            .transpose()?;
        let steps = if flags.trace {
            verdicts_along(&shrunk, before.verdict, &mut judge)?
        } else {
            Vec::new()
        };
        let id = shrunk.problem.id(algorithm.symmetries());
        if flags.json {
            let step = |(step, verdict): &(&ShrinkStep, Verdict)| {
                Record::of(&step.problem).with("verdict", verdict).with("pass", step.pass)
            };
            (Record::default()
                .with("name", &input.name)
                .and(&shrunk.problem)
                .with("id", id)
                .with("verdict", verdict)
                .and(&after))
            .with("evaluations", shrunk.evaluations)
            .with("minimality", minimality)
            .with("conversion", Some(&input.notes).filter(|notes| !notes.is_empty()))
            .with("certificate", certificate)
            .with("trace", flags.trace.then(|| steps.iter().map(step).collect::<Vec<_>>()))
            .print()?;
            return Ok(());
        }
        let converted = if input.notes.is_empty() { "" } else { " in standard form" };
        say!(
            "{label}: {verdict}, from size {}{converted} to {}",
            size(&input.problem),
            size(&shrunk.problem)
        )?;
        for (step, _) in &steps {
            say!(
                "  {:20} {:18} {}",
                step.pass,
                size(&step.problem),
                serde_json::json!(step.problem)
            )?;
        }
        say!(
            "  {}, after {} evaluations; id {id}\n\n{}\n",
            minimality.describe(),
            shrunk.evaluations,
            indented(&shrunk.problem.to_string())
        )?;
        say!("{}", wrapped(&cause))?;
        certificate.iter().try_for_each(|certificate| {
            say!("  Certified by {}.", certificate_text(certificate))
        })?;
        Ok(say!("  {}\n", serde_json::json!(shrunk.problem))?)
    })?;
    Ok(Exit::Done)
}

/// Each step with its verdict, which changes only where an unclassified failure gets its cause.
fn verdicts_along<'a>(
    shrunk: &'a Shrunk,
    mut verdict: Verdict,
    judge: &mut Judge,
) -> Result<Vec<(&'a ShrinkStep, Verdict)>, AlgorithmError> {
    let with_verdict = |step: &'a ShrinkStep| {
        if verdict == Verdict::Unclassified {
            verdict = judge.verdict(&step.problem)?;
        }
        Ok((step, verdict))
    };
    shrunk.trace.iter().map(with_verdict).collect()
}

fn size(problem: &Problem) -> String {
    problem.size().map_or_else(
        || format!("{} × {} with fractions", problem.rows(), problem.cols()),
        |size| size.to_string(),
    )
}
