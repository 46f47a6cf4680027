//! The `scolnik` binary: flags, progress and printing.

mod commands;
mod config;
mod flags;
mod interrupt;
mod output;
mod progress;
mod summary;

use std::process::ExitCode;

use clap::Parser;

use commands::Status;
use flags::{Cli, Command};

/// A solver's panic is reported with its problem, so it is not printed as well.
fn quieten_caught_panics() {
    let print = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !scolnik_lp::is_catching_panics() {
            print(panic);
        }
    }));
}

fn main() -> ExitCode {
    quieten_caught_panics();
    interrupt::listen();
    let result = match Cli::parse().command {
        Command::Search(flags) => commands::campaign::search(flags),
        Command::Census(flags) => commands::campaign::census(flags),
        Command::Merge(flags) => commands::campaign::merge(flags),
        Command::Generate(flags) => commands::generate::run(flags),
        Command::Check(flags) => commands::check::run(flags),
        Command::Explain(flags) => commands::explain::run(flags),
        Command::Shrink(flags) => commands::shrink::run(flags),
        Command::Verify(flags) => commands::catalog::verify(flags),
        Command::Export(flags) => commands::catalog::export(flags),
        Command::Algorithms(flags) => commands::list::algorithms(flags),
        Command::Sensitivity(flags) => commands::experiments::sensitivity(flags),
        Command::Addendum(flags) => commands::experiments::addendum(flags),
        Command::Completions(flags) => commands::list::completions(flags),
    };
    ExitCode::from(match result {
        Err(error) if output::is_broken_pipe(&error) => 0,
        Err(error) if !interrupt::is_cause_of(&error) => {
            output::tell!("error: {error:#}");
            2
        }
        Ok(Status::Done) if !interrupt::happened() => 0,
        Ok(Status::CheckFailed) if !interrupt::happened() => 1,
        _ => interrupt::EXIT_STATUS,
    })
}
