//! The command line.

pub mod algorithm;
pub mod input;
pub mod settings;
pub mod values;

use clap::{Parser, Subcommand};

use crate::commands::{
    campaign, catalog, check, experiments, explain, generate, list, questions, rescue, shrink,
    solve,
};

/// Finds, classifies, shrinks and catalogs the failures of Scolnik's algorithm for linear
/// programs, or of your own.
#[derive(Parser)]
#[command(
    name = "scolnik",
    version,
    after_help = "\
Examples:
  scolnik search                          find the four classes of counterexample
  scolnik explain model.mps               see what the algorithm does on your problem
  scolnik generate --count 20 | scolnik check -

Exit status: 0 done, 1 a check did not hold, 2 bad input or usage, 130 interrupted."
)]
pub struct Cli {
    #[command(subcommand)]
    pub action: Action,
}

#[derive(Subcommand)]
pub enum Action {
    /// Run or resume a campaign of random problems
    #[command(after_help = "\
Examples:
  scolnik search --rows 4 --cols 8 --family special-case --count 1e7 --out campaigns/4x8
  scolnik search --shapes 2x4,3x6,4x8 --time 8h --out campaigns/night
  scolnik search --algorithm-command 'python3 mine.py' --until counterexample
  scolnik search --solver scipy
  scolnik search --form general --algorithm microlp --time 10s")]
    Search(Box<campaign::SearchFlags>),
    /// Judge every integer problem of a box
    #[command(after_help = "Example:\n  scolnik census --rows 3 --cols 4 --height 1")]
    Census(campaign::CensusFlags),
    /// Join the shards of a campaign
    #[command(
        after_help = "Example:\n  scolnik merge shards/1 shards/2 shards/3 --out campaigns/whole"
    )]
    Merge(campaign::MergeFlags),
    /// Print the records that a search examines
    #[command(after_help = "Example:\n  scolnik generate --family feasible --seed 7 --start 1000 \
                            --count 3")]
    Generate(generate::Flags),
    /// Give each model its exact status, objective and certificate
    #[command(after_help = "Example:\n  scolnik solve model.mps")]
    Solve(solve::Flags),
    /// Give each problem its verdict
    #[command(after_help = "\
Examples:
  scolnik check model.mps tableau.csv
  echo '{\"a\": [[1,0,1],[0,1,1]], \"b\": [1,2], \"c\": [1,1,0]}' | scolnik check --json -")]
    Check(check::Flags),
    /// Show each step of the algorithm, and why it fails
    #[command(
        after_help = "Example:\n  head -n 1 campaigns/night/catalog.jsonl | scolnik explain -"
    )]
    Explain(explain::Flags),
    /// Make each counterexample as small as possible
    #[command(after_help = "Example:\n  scolnik shrink --keep generic,ending --trace failure.json")]
    Shrink(shrink::Flags),
    /// Look for a norm under which Scolnik's algorithm solves each problem
    #[command(after_help = "Example:\n  scolnik rescue --json failure.json | scolnik explain -")]
    Rescue(rescue::Flags),
    /// Recheck a catalog from its data alone
    #[command(after_help = "Example:\n  scolnik verify campaigns/night")]
    Verify(catalog::VerifyFlags),
    /// Write a catalog in another format
    #[command(after_help = "\
Examples:
  scolnik export campaigns/night --format html --out catalog.html
  scolnik export campaigns/scipy --format reproducer --out reports
  scolnik export campaigns/night --format latex --verdict theorem-4 --generic --out examples.tex")]
    Export(catalog::ExportFlags),
    /// List the built-in algorithms
    #[command(after_help = "Example:\n  scolnik algorithms --json")]
    Algorithms(list::AlgorithmsFlags),
    /// List the released solvers that --solver can test, with their installed versions
    #[command(after_help = "Example:\n  scolnik solvers")]
    Solvers(list::SolversFlags),
    /// Find two equivalent problems, one solved and one not
    #[command(after_help = "Example:\n  scolnik sensitivity --under cost-shift")]
    Sensitivity(experiments::SensitivityFlags),
    /// Find the least counterexamples to the two-row claim of Scolnik's addendum
    #[command(after_help = "Example:\n  scolnik addendum --json")]
    Addendum(experiments::AddendumFlags),
    /// Count the failures of Scolnik's algorithm that some norm rescues
    #[command(after_help = "Example:\n  scolnik norms --rows 2 --cols 3 --height 2 --census")]
    Norms(questions::NormsFlags),
    /// Find the least problems of 2 x 6 on which Dantzig's rule cycles
    #[command(after_help = "Example:\n  scolnik cycles --height 3 --weight 22")]
    Cycles(questions::CyclesFlags),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(scolnik completions bash)")]
    Completions(list::CompletionsFlags),
}
