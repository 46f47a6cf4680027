//! Reading a catalog back.

use std::path::{Path, PathBuf};

use scolnik_formats::read_json;
use serde::Deserialize;
use serde_json::Value;

use crate::files::{CATALOG, CHECKPOINT};
use crate::state::check_format;
use crate::{Entry, Error, Rejection, State};

/// The entries of a catalog, each of them verified.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Catalog {
    /// The file that was read.
    pub path: PathBuf,
    /// The entries that hold.
    pub entries: Vec<Entry>,
    /// The line of each entry that does not, and why.
    pub rejected: Vec<(usize, Rejection)>,
}

impl Catalog {
    /// Reads and verifies a campaign's directory, a file of entries, or `-` for standard input.
    pub fn read(path: &Path) -> Result<Catalog, Error> {
        let file = if path.is_dir() { path.join(CATALOG) } else { path.to_owned() };
        if !file.exists() && path.join(CHECKPOINT).exists() {
            return Err(Error::about(
                path,
                "this campaign has no catalog yet; run its command again to finish it",
            ));
        }
        let mut catalog = Catalog { path: file.clone(), entries: Vec::new(), rejected: Vec::new() };
        read_json(&file, &mut |line, record| {
            let record = Value::Object(record);
            check_format(record["format_version"].as_u64(), "a catalog entry")
                .map_err(|why| Error::at(&file, line, why))?;
            let entry = Entry::deserialize(&record).map_err(|why| Rejection(why.to_string()));
            match entry.and_then(|entry| entry.verify().map(|()| entry)) {
                Ok(entry) => catalog.entries.push(entry),
                Err(rejection) => catalog.rejected.push((line, rejection)),
            }
            Ok::<(), Error>(())
        })?;
        // A campaign that found nothing has an empty catalog. Any other empty file is a mistake.
        let is_empty = catalog.entries.is_empty() && catalog.rejected.is_empty();
        if is_empty && catalog.campaign()?.is_none_or(|state| state.has_entries()) {
            return Err(Error::at(&file, 1, "the file holds no entries"));
        }
        Ok(catalog)
    }

    /// The campaign whose directory holds this catalog, if it is in one.
    pub fn campaign(&self) -> Result<Option<State>, Error> {
        let is_in_campaign =
            self.path.ends_with(CATALOG) && self.path.with_file_name(CHECKPOINT).exists();
        self.path.parent().filter(|_| is_in_campaign).map(State::load).transpose()
    }
}
