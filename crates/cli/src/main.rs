//! The `scolnik` binary: flags, progress and printing.

mod activity;
mod adapters;
mod commands;
mod config;
mod flags;
mod hints;
mod interrupt;
mod output;
mod progress;
mod summary;

use std::process::ExitCode;

use clap::Parser;

use commands::Exit;
use flags::{Action, Cli};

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
    scolnik_solver::keep_children();
    quieten_caught_panics();
    interrupt::listen();
    let result = match Cli::parse().action {
        Action::Search(flags) => commands::campaign::search(*flags),
        Action::Census(flags) => commands::campaign::census(flags),
        Action::Merge(flags) => commands::campaign::merge(flags),
        Action::Generate(flags) => commands::generate::run(flags),
        Action::Solve(flags) => commands::solve::run(flags),
        Action::Check(flags) => commands::check::run(flags),
        Action::Explain(flags) => commands::explain::run(flags),
        Action::Shrink(flags) => commands::shrink::run(flags),
        Action::Rescue(flags) => commands::rescue::run(flags),
        Action::Norms(flags) => commands::questions::norms(flags),
        Action::Cycles(flags) => commands::questions::cycles(flags),
        Action::Verify(flags) => commands::catalog::verify(flags),
        Action::Export(flags) => commands::catalog::export(flags),
        Action::Algorithms(flags) => commands::list::algorithms(flags),
        Action::Solvers(flags) => commands::list::solvers(flags),
        Action::Sensitivity(flags) => commands::experiments::sensitivity(flags),
        Action::Addendum(flags) => commands::experiments::addendum(flags),
        Action::Completions(flags) => commands::list::completions(flags),
    };
    ExitCode::from(match result {
        Err(error) if output::is_broken_pipe(&error) => 0,
        Err(error) if !interrupt::is_cause_of(&error) => {
            output::tell!("error: {error:#}");
            let is_mismatch =
                matches!(error.downcast_ref(), Some(scolnik_catalog::Error::Mismatch { .. }));
            if is_mismatch { 1 } else { 2 }
        }
        Ok(Exit::Done) if !interrupt::happened() => 0,
        Ok(Exit::CheckFailed) if !interrupt::happened() => 1,
        _ => interrupt::EXIT_STATUS,
    })
}
