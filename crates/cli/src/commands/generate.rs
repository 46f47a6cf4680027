//! `generate`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use clap::Args;
use scolnik_driver::Shard;
use scolnik_generator::Family;
use scolnik_lp::Problem;
use serde::Serialize;

use super::Exit;
use crate::flags::settings::{Draw, Settings};
use crate::flags::values::count;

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
    /// The output is always JSON
    #[arg(long, hide = true)]
    json: bool,
    #[command(flatten)]
    draw: Draw,
}

#[derive(Serialize)]
struct Drawn {
    #[serde(flatten)]
    problem: Problem,
    family: Family,
    seed: u64,
    index: u64,
}

pub fn run(flags: Flags) -> anyhow::Result<Exit> {
    let Settings { draw, running, .. } =
        Settings { draw: flags.draw, ..Settings::default() }.over(flags.config.as_ref())?;
    let (seed, shard) = (draw.seed(), flags.shard.or(running.shard).unwrap_or(Shard::WHOLE));
    let (mut out, mut line) = (BufWriter::new(io::stdout().lock()), Vec::new());
    for population in draw.populations()? {
        for indices in shard.blocks(flags.start..flags.start + draw.count.unwrap_or(Draw::COUNT)) {
            for (index, problem) in indices.clone().zip(population.problems(seed, indices.start)) {
                line.clear();
                serde_json::to_writer(
                    &mut line,
                    &Drawn { problem, family: population.family(), seed, index },
                )?;
                line.push(b'\n');
                out.write_all(&line)?;
            }
        }
    }
    out.flush()?;
    Ok(Exit::Done)
}
