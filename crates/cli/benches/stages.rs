//! The time of each stage of `solve` on linear programs.
//!
//! `cargo bench --bench stages -- FILE...`, with whole paths. Each time is the median of five.

use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use scolnik_formats::{ReadOptions, read_cases};
use scolnik_ground_truth::CaseProof;
use scolnik_ground_truth::internal::{Guess, ask_from};
use scolnik_lp::{Case, Form, Stop};

const STAGES: [&str; 5] = ["reading", "guess", "exact stage", "check", "second opinion"];

fn read(path: &Path) -> Result<Case> {
    let mut last = None;
    read_cases(path, Form::General, &ReadOptions::default(), |input| {
        last = Some(input.problem);
        anyhow::Ok(())
    })?;
    last.context("the file holds no model")
}

/// The milliseconds of each of the [`STAGES`].
fn time_stages(path: &Path) -> Result<Vec<f64>> {
    let (never, mut ends) = (Stop::default(), vec![Instant::now()]);
    let case = read(path)?;
    ensure!(case.integer_model().is_none(), "the model has integer columns");
    let model = case.model();
    ends.push(Instant::now());
    let guess = Guess::of(&model, None, &never);
    ends.push(Instant::now());
    let (certificate, _) = guess.finish_exactly(&model, &never).context("the prime was unlucky")?;
    ends.push(Instant::now());
    certificate.check_against(&*model)?;
    ends.push(Instant::now());
    let audit = ask_from(&model, &certificate);
    ends.push(Instant::now());
    ensure!(CaseProof::Linear(certificate).bears_out(&audit, &case), "{audit}");
    Ok(ends.windows(2).map(|pair| (pair[1] - pair[0]).as_secs_f64() * 1e3).collect())
}

fn main() -> Result<()> {
    println!("| model, ms | {} |\n|---|{}", STAGES.join(" | "), "--:|".repeat(STAGES.len()));
    for path in std::env::args().skip(1).filter(|word| word != "--bench") {
        let path = Path::new(&path);
        let turns: Result<Vec<_>> = (0..5).map(|_| time_stages(path)).collect();
        let turns = turns.with_context(|| path.display().to_string())?;
        let median = |stage: usize| {
            let mut times: Vec<f64> = turns.iter().map(|turn| turn[stage]).collect();
            times.sort_by(f64::total_cmp);
            format!("{:.1}", times[times.len() / 2])
        };
        let medians: Vec<_> = (0..STAGES.len()).map(median).collect();
        println!(
            "| {} | {} |",
            path.file_name().unwrap_or_default().display(),
            medians.join(" | ")
        );
    }
    Ok(())
}
