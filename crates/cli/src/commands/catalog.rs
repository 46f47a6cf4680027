//! `verify` and `export`.

use std::path::PathBuf;

use clap::Args;
use scolnik_catalog::{Catalog, Format};
use scolnik_driver::Verdict;

use super::Exit;
use crate::flags::values::one_of;
use crate::output::{Record, despite_closed_pipe, say, tell};

#[derive(Args)]
pub struct VerifyFlags {
    /// A campaign's directory or a file of entries; - is standard input
    #[arg(value_name = "DIR|FILE", required = true)]
    paths: Vec<PathBuf>,
    /// Print one JSON object for each catalog
    #[arg(long)]
    json: bool,
}

#[derive(Args)]
pub struct ExportFlags {
    /// A campaign's directory or a file of entries
    #[arg(value_name = "DIR|FILE")]
    path: PathBuf,
    /// The format; mps and lp write a file for each entry
    #[arg(long, ignore_case = true, value_parser = one_of([
        ("json", Format::Json),
        ("csv", Format::Csv),
        ("markdown", Format::Markdown),
        ("mps", Format::Mps),
        ("lp", Format::Lp),
        ("latex", Format::Latex),
        ("html", Format::Html),
    ]))]
    format: Format,
    /// The file to write, or the directory for mps and lp; - is standard output
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
    /// Only entries with one of these verdicts
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    verdict: Vec<Verdict>,
    /// Only generic entries
    #[arg(long)]
    generic: bool,
    /// Only entries that are not generic
    #[arg(long, conflicts_with = "generic")]
    non_generic: bool,
    /// Replace files that exist
    #[arg(long)]
    force: bool,
}

/// Names each entry that does not hold, and returns whether there is one.
fn report_rejections(catalog: &Catalog) -> bool {
    for (line, why) in &catalog.rejected {
        tell!("{}, line {line}: rejected: {why}", catalog.path.display());
    }
    !catalog.rejected.is_empty()
}

pub fn verify(flags: VerifyFlags) -> anyhow::Result<Exit> {
    let mut failed = false;
    for path in &flags.paths {
        let catalog = Catalog::read(path)?;
        failed |= report_rejections(&catalog);
        let (verified, rejected) = (catalog.entries.len(), catalog.rejected.len());
        let path = catalog.path.to_string_lossy();
        despite_closed_pipe(if flags.json {
            Record::default()
                .with("path", path)
                .with("verified", verified)
                .with("rejected", rejected)
                .print()
        } else {
            say!("{path}: {verified} entries verified, {rejected} rejected")
        })?;
    }
    Ok(Exit::failed_if(failed))
}

pub fn export(flags: ExportFlags) -> anyhow::Result<Exit> {
    let mut catalog = Catalog::read(&flags.path)?;
    if report_rejections(&catalog) {
        tell!("Nothing was exported, since the catalog does not verify.");
        return Ok(Exit::CheckFailed);
    }
    catalog.entries.retain(|entry| {
        let kind = entry.judgement.kind();
        (flags.verdict.is_empty() || flags.verdict.contains(&kind.verdict))
            && if kind.generic { !flags.non_generic } else { !flags.generic }
    });
    let files = scolnik_catalog::export(
        &catalog.entries,
        catalog.campaign()?.as_ref(),
        flags.format,
        &flags.out,
        flags.force,
    )?;
    if !files.is_empty() || catalog.entries.is_empty() {
        tell!("Wrote {} entries to {}.", catalog.entries.len(), flags.out.display());
    }
    Ok(Exit::Done)
}
