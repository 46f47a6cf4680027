//! The checkpoint: all that a campaign is, and all that it has found.

use std::path::Path;

use scolnik_driver::{Campaign, Find, Judge, Progress, Searchable, Shard, Source};
use scolnik_exact::to_text;
use scolnik_lp::{Form, Problem};
use scolnik_solver::Algorithm;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::json;
use serde_json::value::RawValue;
use sha2::{Digest, Sha256};

use crate::files::{BACKUP, CHECKPOINT};
use crate::{Entry, Error, FORMAT, Subject};

/// A campaign and its progress. It holds no times and no paths, so equal work gives equal bytes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct State<P = Problem> {
    /// The campaign.
    pub campaign: Campaign,
    /// The algorithm under test.
    pub algorithm: Subject,
    /// How far it has come.
    pub progress: Progress<P>,
    pub(crate) polished: Vec<Polished<P>>,
}

/// One shrink of one find.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Task {
    population: usize,
    index: u64,
    /// In a census, which shrinks nothing, this marks all but the least find of a kind.
    pub keeps_shape: bool,
}

impl Task {
    pub fn of<P>(find: &Find<P>, keeps_shape: bool) -> Task {
        Task { population: find.population, index: find.index, keeps_shape }
    }
}

/// A finished task.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Polished<P> {
    pub task: Task,
    /// None if the failure did not repeat.
    pub entry: Option<Entry<P>>,
}

/// The file around a state. The state stays text, since as a tree of values it would take many
/// times the memory.
#[derive(Serialize, Deserialize)]
struct Checkpoint<'a> {
    format_version: Option<u64>,
    /// The SHA-256 of the text of `state`.
    checksum: Option<String>,
    #[serde(borrow)]
    state: Option<&'a RawValue>,
}

/// Refuses a stored object that this release cannot read.
pub fn check_format(version: Option<u64>, what: &str) -> Result<(), String> {
    match version {
        Some(1..=FORMAT) => Ok(()),
        Some(newer) if newer > FORMAT => Err(format!(
            "it has format version {newer}, which is newer than version {FORMAT} of this release; \
             upgrade scolnik"
        )),
        _ => Err(format!("it is not {what}: it has no valid \"format_version\"")),
    }
}

fn checksum(state: &RawValue) -> String {
    Sha256::digest(state.get()).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The form of the campaign in `directory`.
pub fn stored_form(directory: &Path) -> Result<Form, Error> {
    #[derive(Deserialize)]
    struct Settings {
        campaign: Campaign,
    }
    Ok(load::<Settings>(directory)?.0.campaign.form)
}

/// What the checkpoint of `directory` holds, and its version.
fn load<T: DeserializeOwned>(directory: &Path) -> Result<(T, u64), Error> {
    #[derive(Deserialize)]
    struct Backup {
        progress: Covered,
    }
    #[derive(Deserialize)]
    struct Covered {
        covered: u64,
    }
    let path = directory.join(CHECKPOINT);
    if !path.exists() && !directory.join(BACKUP).exists() {
        return Err(Error::about(
            directory,
            format!("there is no campaign here: {CHECKPOINT} is missing"),
        ));
    }
    read(&path).map_err(|why| match read::<Backup>(&directory.join(BACKUP)) {
        Ok((backup, _)) if !why.contains("upgrade scolnik") => Error::about(
            &path,
            format!(
                "{why}. Nothing was changed. {BACKUP} is intact up to index {}; copy it over \
                 {CHECKPOINT} to carry on",
                backup.progress.covered,
            ),
        ),
        _ => Error::about(&path, format!("{why}. Nothing was changed")),
    })
}

fn read<T: DeserializeOwned>(path: &Path) -> Result<(T, u64), String> {
    let damaged =
        |why: &dyn std::fmt::Display| format!("the checkpoint is damaged, or not ours ({why})");
    let bytes = std::fs::read(path).map_err(|why| format!("cannot read the checkpoint: {why}"))?;
    let file: Checkpoint = serde_json::from_slice(&bytes).map_err(|why| damaged(&why))?;
    check_format(file.format_version, "a checkpoint")?;
    let state = file.state.filter(|state| file.checksum == Some(checksum(state)));
    let state = state.ok_or_else(|| damaged(&"its checksum does not match"))?;
    let state = serde_json::from_str(state.get()).map_err(|why| damaged(&why))?;
    Ok((state, file.format_version.unwrap_or(FORMAT)))
}

impl State {
    /// A campaign that has not started.
    pub fn new(campaign: Campaign, algorithm: &dyn Algorithm) -> State {
        State::start(campaign, Subject::of(algorithm))
    }

    /// Reads the checkpoint of a campaign's directory. Nothing is run and nothing is written.
    pub fn load(directory: &Path) -> Result<State, Error> {
        State::open(directory)
    }
}

impl<P: Searchable> State<P> {
    /// As [`State::new`], in either form.
    pub fn start(campaign: Campaign, algorithm: Subject) -> State<P> {
        State { campaign, algorithm, progress: Progress::none(), polished: Vec::new() }
    }

    /// As [`State::load`], in either form.
    pub fn open(directory: &Path) -> Result<State<P>, Error> {
        let form = stored_form(directory)?;
        if form != P::FORM {
            let cause = format!("a different campaign is here, with form {form}, not {}", P::FORM);
            return Err(Error::about(directory, cause));
        }
        let (mut state, version) = load::<State<P>>(directory)?;
        if version == 1 && state.algorithm.black_box {
            state.progress.tally.sign_by_verdict();
        }
        Ok(state)
    }

    pub(crate) fn to_json(&self) -> serde_json::Result<String> {
        let state = serde_json::value::to_raw_value(self)?;
        let file = Checkpoint {
            format_version: Some(self.algorithm.format_version()),
            checksum: Some(checksum(&state)),
            state: Some(&state),
        };
        Ok(serde_json::to_string(&file)? + "\n")
    }

    /// Whether its catalog, once written, cannot be empty.
    pub(crate) fn has_entries(&self) -> bool {
        let is_certain = !self.algorithm.black_box && !self.progress.tally.finds.is_empty();
        is_certain || self.polished.iter().any(|polished| polished.entry.is_some())
    }

    /// Whether this is a census that has judged its whole box.
    pub fn is_whole_census(&self) -> bool {
        let Source::Census { rows, cols, height, .. } = self.campaign.source else { return false };
        let size = u128::from(2 * height + 1).checked_pow((rows * cols + rows + cols) as u32);
        self.campaign.shard == Shard::WHOLE && size == Some(self.progress.tally.total().total())
    }

    /// Each setting in which this campaign differs from `other`, as "seed 1, not 2".
    pub(crate) fn differences(&self, other: &State<P>) -> Vec<String> {
        let (ours, theirs) = (self.settings(), other.settings());
        let comparable = if ours[0] == theirs[0] { ours.len() } else { 1 };
        let differing =
            ours.into_iter().zip(theirs).take(comparable).filter(|(ours, theirs)| ours != theirs);
        let mut differences: Vec<_> = differing
            .map(|((name, ours), (_, theirs))| format!("{name} {ours}, not {theirs}"))
            .collect();
        if differences.is_empty()
            && (&self.campaign.source, &self.algorithm)
                != (&other.campaign.source, &other.algorithm)
        {
            differences.push("other combinations of family, shape and height".to_owned());
        }
        differences
    }

    fn settings(&self) -> Vec<(&'static str, String)> {
        fn each<T: Ord + ToString>(values: impl Iterator<Item = T>) -> String {
            let distinct: std::collections::BTreeSet<T> = values.collect();
            distinct.iter().map(T::to_string).collect::<Vec<_>>().join(" and ")
        }
        let mut settings = match &self.campaign.source {
            Source::Search { seed, populations, .. } => vec![
                ("command", "search".to_owned()),
                ("seed", seed.to_string()),
                ("family", each(populations.iter().map(|population| population.family()))),
                ("rows", each(populations.iter().map(|population| population.shape().0))),
                ("cols", each(populations.iter().map(|population| population.shape().1))),
                ("height", each(populations.iter().map(|population| population.height()))),
            ],
            Source::Census { rows, cols, height, .. } => vec![
                ("command", "census".to_owned()),
                ("rows", rows.to_string()),
                ("cols", cols.to_string()),
                ("height", height.to_string()),
            ],
            source => vec![("command", source.to_string())],
        };
        settings.extend([
            ("algorithm", format!("{:?}", self.algorithm.name)),
            ("symmetries", json!(self.algorithm.symmetries).to_string()),
            (
                "tolerance",
                to_text(&self.campaign.tolerance.clone().unwrap_or_else(Judge::default_tolerance)),
            ),
            ("climb", self.campaign.climb.map_or("none".to_owned(), |climb| climb.to_string())),
            ("audit", self.campaign.audit.to_string()),
            ("entries", self.campaign.entries.to_string()),
            ("shard", self.campaign.shard.to_string()),
        ]);
        settings
    }
}

scolnik_lp::deserialize_in_standard_form!(State);
