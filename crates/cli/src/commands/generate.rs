//! `generate`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use clap::Args;
use scolnik_driver::Shard;
use scolnik_generator::Family;
use scolnik_lp::Form;
use serde::Serialize;

use super::Exit;
use crate::flags::settings::{Draw, Settings};
use crate::flags::values::{count, form};

#[derive(Args)]
pub struct Flags {
    /// The config of a search; flags override it
    #[arg(value_name = "CONFIG.toml")]
    config: Option<PathBuf>,
    /// The first index
    #[arg(long, value_name = "INDEX", default_value = "0", value_parser = count)]
    start: u64,
    /// Print only part I of N, as a search would examine it
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// With general, models are printed [default: standard]
    #[arg(long, value_name = "FORM", ignore_case = true, value_parser = form())]
    form: Option<Form>,
    /// The output is always JSON
    #[arg(long, hide = true)]
    json: bool,
    #[command(flatten)]
    draw: Draw,
}

#[derive(Serialize)]
struct Drawn<P> {
    #[serde(flatten)]
    problem: P,
    family: Family,
    seed: u64,
    index: u64,
}

pub fn run(flags: Flags) -> anyhow::Result<Exit> {
    let mut settings = Settings { draw: flags.draw, ..Settings::default() };
    settings.algorithm.form = flags.form;
    let settings = settings.over(flags.config.as_ref())?;
    let seed = settings.draw.seed();
    let shard = flags.shard.or(settings.running.shard).unwrap_or(Shard::WHOLE);
    let range = flags.start..flags.start + settings.draw.count.unwrap_or(Draw::COUNT);
    let mut out = BufWriter::new(io::stdout().lock());
    for population in settings.draw.populations(settings.form())? {
        let family = population.family();
        for indices in shard.blocks(range.clone()) {
            if settings.form() == Form::General {
                for index in indices {
                    print(
                        &mut out,
                        Drawn { problem: population.model(seed, index), family, seed, index },
                    )?;
                }
            } else {
                for (index, problem) in
                    indices.clone().zip(population.problems(seed, indices.start))
                {
                    print(&mut out, Drawn { problem, family, seed, index })?;
                }
            }
        }
    }
    out.flush()?;
    Ok(Exit::Done)
}

fn print(out: &mut impl Write, drawn: Drawn<impl Serialize>) -> io::Result<()> {
    serde_json::to_writer(&mut *out, &drawn)?;
    out.write_all(b"\n")
}
