//! The file that `shrink --out` writes.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use scolnik_formats::{WriteOptions, write_lp, write_mps};
use scolnik_lp::Model;

use crate::output::tell;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Lp,
    Mps,
    Json,
}

pub struct ResultFile {
    path: PathBuf,
    kind: Kind,
    may_replace: bool,
    /// The results so far, as records.
    records: Vec<String>,
}

impl ResultFile {
    /// Refuses a path that cannot be written, before any work is done.
    pub fn new(path: &Path, may_replace: bool) -> anyhow::Result<ResultFile> {
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let kind = match ending.as_str() {
            "lp" => Kind::Lp,
            "mps" => Kind::Mps,
            "json" | "jsonl" => Kind::Json,
            _ => bail!("{}: --out must end in .lp, .mps or .json", path.display()),
        };
        let file = ResultFile { path: path.to_owned(), kind, may_replace, records: Vec::new() };
        file.check_is_free(path)?;
        if let Some(directory) = path.parent() {
            fs::create_dir_all(directory)
                .with_context(|| format!("{}: cannot create the directory", directory.display()))?;
        }
        Ok(file)
    }

    fn check_is_free(&self, path: &Path) -> anyhow::Result<()> {
        let is_taken = path.metadata().is_ok_and(|found| found.len() > 0);
        ensure!(
            self.may_replace || !is_taken,
            "{}: the file exists; pass --force to replace it",
            path.display()
        );
        Ok(())
    }

    /// Writes one result. JSON has a line for each, and the other formats number the later files.
    pub fn write(&mut self, model: &Model, record: String, comment: &str) -> anyhow::Result<()> {
        self.records.push(record);
        let mut path = self.path.clone();
        if self.kind != Kind::Json && self.records.len() > 1 {
            let (stem, ending) =
                (path.file_stem().unwrap_or_default(), path.extension().unwrap_or_default());
            let name = format!("{}-{}.{}", stem.display(), self.records.len(), ending.display());
            path.set_file_name(name);
            self.check_is_free(&path)?;
        }
        let mut options = WriteOptions::default();
        options.comment = comment.to_owned();
        options.name = "shrunk".to_owned();
        let text = match self.kind {
            Kind::Lp => write_lp(model, &options),
            Kind::Mps => write_mps(model, &options),
            Kind::Json => Ok(self.records.concat()),
        };
        let place = || format!("{}: cannot write it", path.display());
        fs::write(&path, text.with_context(place)?).with_context(place)?;
        tell!("Wrote {}.", path.display());
        Ok(())
    }
}
