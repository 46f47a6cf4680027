//! `verify` and `export`.

use std::path::PathBuf;

use anyhow::ensure;
use clap::Args;
use scolnik_catalog::{Catalog, Entry, Format, export_instances};
use scolnik_driver::{Searchable, Verdict};
use scolnik_lp::Model;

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
    /// A campaign's directory, a file of entries, or the records of `check` or `shrink`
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
        let (verified, rejected) = (catalog.verified(), catalog.rejected.len());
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
    let mut catalog = Catalog::read_with_records(&flags.path)?;
    if report_rejections(&catalog) {
        tell!("Nothing was exported, since the catalog does not verify.");
        return Ok(Exit::CheckFailed);
    }
    ensure!(
        catalog.entries.is_empty() || catalog.models.is_empty(),
        "{}: it holds entries in both forms; export each form from a file of its own",
        catalog.path.display()
    );
    let models = std::mem::take(&mut catalog.models);
    if models.is_empty() && catalog.campaign_in_form::<Model>()?.is_none() {
        export_entries(&flags, std::mem::take(&mut catalog.entries), &catalog)
    } else {
        export_entries(&flags, models, &catalog)
    }
}

fn export_entries<P: Searchable>(
    flags: &ExportFlags,
    mut entries: Vec<Entry<P>>,
    catalog: &Catalog,
) -> anyhow::Result<Exit> {
    entries.retain(|entry| {
        let kind = entry.judgement.kind();
        (flags.verdict.is_empty() || flags.verdict.contains(&kind.verdict))
            && if kind.generic { !flags.non_generic } else { !flags.generic }
    });
    let campaign = catalog.campaign_in_form()?;
    let files =
        export_instances(&entries, campaign.as_ref(), flags.format, &flags.out, flags.force)?;
    if !files.is_empty() || entries.is_empty() {
        tell!("Wrote {} entries to {}.", entries.len(), flags.out.display());
    }
    Ok(Exit::Done)
}
