//! Reading a catalog back.

use std::path::{Path, PathBuf};

use scolnik_driver::Searchable;
use scolnik_formats::read_json;
use scolnik_lp::Model;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::files::{CATALOG, CHECKPOINT};
use crate::state::{check_format, stored_form};
use crate::{Entry, Error, Rejection, RescueClaim, State};

/// The entries of a catalog, each of them verified.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Catalog {
    /// The file that was read.
    pub path: PathBuf,
    /// The entries in standard form that hold.
    pub entries: Vec<Entry>,
    /// Those in general form that hold.
    pub models: Vec<Entry<Model>>,
    /// The number of records of `rescue` that hold.
    pub rescues: usize,
    /// The line of each entry that does not, and why.
    pub rejected: Vec<(usize, Rejection)>,
}

impl Catalog {
    /// Reads and verifies a campaign's directory, a file of entries, or `-` for standard input.
    pub fn read(path: &Path) -> Result<Catalog, Error> {
        Catalog::read_taking(path, false)
    }

    /// As [`Catalog::read`], but a record of `check` or `shrink` also gives an entry, if it is of a
    /// counterexample.
    pub fn read_with_records(path: &Path) -> Result<Catalog, Error> {
        Catalog::read_taking(path, true)
    }

    fn read_taking(path: &Path, takes_records: bool) -> Result<Catalog, Error> {
        let file = if path.is_dir() { path.join(CATALOG) } else { path.to_owned() };
        if !file.exists() && path.join(CHECKPOINT).exists() {
            return Err(Error::about(
                path,
                "this campaign has no catalog yet; run its command again to finish it",
            ));
        }
        let mut catalog = Catalog {
            path: file.clone(),
            entries: Vec::new(),
            models: Vec::new(),
            rescues: 0,
            rejected: Vec::new(),
        };
        let mut has_records = false;
        read_json(&file, &mut |line, record| {
            let record = Value::Object(record);
            let is_record = record["format_version"].is_null() && record["verdict"].is_string();
            has_records |= is_record;
            if !(takes_records && is_record) {
                check_format(record["format_version"].as_u64(), "a catalog entry")
                    .map_err(|why| Error::at(&file, line, why))?;
            }
            let verified = if record["impossible"].is_boolean() {
                verify_rescue(&record).map(|()| catalog.rescues += 1)
            } else if record["form"] == "general" {
                verified(&record, is_record).map(|entry| catalog.models.extend(entry))
            } else {
                verified(&record, is_record).map(|entry| catalog.entries.extend(entry))
            };
            catalog.rejected.extend(verified.err().map(|rejection| (line, rejection)));
            Ok::<(), Error>(())
        })?;
        // A campaign that found nothing has an empty catalog. Any other empty file is a mistake.
        if catalog.verified() + catalog.rejected.len() == 0 && !catalog.may_be_empty()? {
            let what = if has_records { "counterexample" } else { "entries" };
            return Err(Error::at(&file, 1, format!("the file holds no {what}")));
        }
        Ok(catalog)
    }

    /// The number of entries that hold, in both forms.
    pub fn verified(&self) -> usize {
        self.entries.len() + self.models.len() + self.rescues
    }

    /// The campaign whose directory holds this catalog, if it is in one of standard form.
    pub fn campaign(&self) -> Result<Option<State>, Error> {
        self.campaign_in_form()
    }

    /// As [`Catalog::campaign`], for a campaign of the form `P`.
    pub fn campaign_in_form<P: Searchable>(&self) -> Result<Option<State<P>>, Error> {
        let is_in_campaign =
            self.path.ends_with(CATALOG) && self.path.with_file_name(CHECKPOINT).exists();
        match self.path.parent().filter(|_| is_in_campaign) {
            Some(directory) if stored_form(directory)? == P::FORM => {
                State::open(directory).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn may_be_empty(&self) -> Result<bool, Error> {
        Ok(self.campaign()?.is_some_and(|state| !state.has_entries())
            || self.campaign_in_form::<Model>()?.is_some_and(|state| !state.has_entries()))
    }
}

fn verify_rescue(record: &Value) -> Result<(), Rejection> {
    parse::<RescueClaim>(record)?.verify(&parse(record)?)
}

fn verified<P: Searchable>(record: &Value, is_record: bool) -> Result<Option<Entry<P>>, Rejection> {
    if is_record {
        return crate::records::entry_of(record);
    }
    let entry: Entry<P> = parse(record)?;
    entry.verify().map(|()| Some(entry))
}

pub(crate) fn parse<T: DeserializeOwned>(record: &Value) -> Result<T, Rejection> {
    // From a tree of values, serde cannot flatten an integer of over 64 bits. From text it can.
    serde_json::from_str(&record.to_string()).map_err(|why| {
        let message = why.to_string();
        Rejection(message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause).to_owned())
    })
}
