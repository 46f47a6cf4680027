//! Reading problems from the files that people have.

mod decimal;
mod json;
mod lp;
mod model;
mod mps;
mod standard;
mod table;
mod text;
mod toml;

use std::path::Path;

use scolnik_exact::{Grid, dependent_rows};
use scolnik_lp::Problem;
use serde_json::{Map, Value};

use crate::Error;
pub use decimal::DecimalMark;
pub(crate) use json::read_json;
pub use standard::StandardForm;
use text::Text;
pub use text::read_text;
pub use toml::toml_error;

/// A line, from 1, and what is wrong there.
type Fault = (usize, String);

/// A format of problems.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputFormat {
    /// One record, an array of them, or one on each line.
    Json,
    /// The keys `a`, `b` and `c`, at the top or in tables.
    Toml,
    /// The tableau `[A b; c 0]`, separated by commas, semicolons, tabs or spaces.
    Table,
    /// Free or fixed MPS.
    Mps,
    /// CPLEX LP.
    Lp,
}

/// How to read problems.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format. By default the file's ending says, or else its start.
    pub format: Option<InputFormat>,
    /// Treat integer columns as continuous, where they would be refused.
    pub relax: bool,
    /// Drop each equality that follows from earlier ones.
    pub drop_redundant: bool,
    /// The decimal mark of a table that does not show which it uses.
    pub decimal_mark: Option<DecimalMark>,
}

/// A problem as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The problem in standard form.
    pub problem: Problem,
    /// The name that the file gives it.
    pub name: Option<String>,
    /// The line where it starts.
    pub line: usize,
    /// The user's names and objective, if the file has them.
    pub form: Option<StandardForm>,
    /// Each thing that was done to reach standard form.
    pub notes: Vec<String>,
}

/// Calls `each` with every problem of `path`, where `-` is standard input. JSON lines are streamed.
pub fn read_problems<E: From<Error>>(
    path: &Path,
    options: &ReadOptions,
    mut each: impl FnMut(Input) -> Result<(), E>,
) -> Result<(), E> {
    let mut text = Text::open(path)?;
    let format = match options.format.or_else(|| format_by_ending(path)) {
        Some(format) => format,
        None => format_by_start(&text.start()?),
    };
    let at = |(line, cause): Fault| Error::at(path, line, cause);
    let mut count = 0;
    let mut deliver = |input: Input| {
        count += 1;
        each(if options.drop_redundant { input.without_redundant_rows() } else { input })
    };
    if format == InputFormat::Json {
        json::read_records(text, &mut |line, record| {
            deliver(Input::from_record(line, &record).map_err(at)?)
        })?;
    } else {
        let text = text.rest()?;
        let standard =
            |model: model::Model| standard::convert(model, options.relax).map(|input| vec![input]);
        let inputs = match format {
            _ if text.trim().is_empty() => Ok(Vec::new()),
            InputFormat::Toml => toml::parse(&text),
            InputFormat::Mps => mps::parse(&text).and_then(standard),
            InputFormat::Lp => lp::parse(&text).and_then(standard),
            _ => table::parse(&text, options.decimal_mark).and_then(standard),
        };
        inputs.map_err(at)?.into_iter().try_for_each(&mut deliver)?;
    }
    if count == 0 {
        Err(at((1, "the input is empty: it holds no problem".to_owned())).into())
    } else {
        Ok(())
    }
}

fn format_by_ending(path: &Path) -> Option<InputFormat> {
    let name = path.file_name()?.to_string_lossy().to_lowercase();
    Some(match name.trim_end_matches(".gz").rsplit_once('.')?.1 {
        "json" | "jsonl" | "ndjson" => InputFormat::Json,
        "toml" => InputFormat::Toml,
        "csv" | "tsv" => InputFormat::Table,
        "mps" | "fmps" | "sif" => InputFormat::Mps,
        "lp" | "lpt" => InputFormat::Lp,
        _ => return None,
    })
}

fn format_by_start(start: &str) -> InputFormat {
    let start = start.to_lowercase();
    let lines: Vec<&str> = start
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .collect();
    let first = lines.first().copied().unwrap_or_default();
    let opens = |words: &[&str]| {
        lines
            .iter()
            .any(|line| words.iter().any(|word| line.split_whitespace().next() == Some(word)))
    };
    let is_heading =
        |line: &str| line.trim_start_matches('[').starts_with(|c: char| c.is_alphabetic());
    if first.starts_with('{') || first.starts_with('[') && !is_heading(first) {
        InputFormat::Json
    } else if lines.contains(&"rows") || first.starts_with('*') {
        InputFormat::Mps
    } else if first.starts_with('\\') || opens(&["subject", "such", "st", "s.t.", "st."]) {
        InputFormat::Lp
    } else if lines.iter().any(|line| {
        line.split_once('=').is_some_and(|(_, value)| value.trim_start().starts_with('['))
    }) {
        InputFormat::Toml
    } else {
        InputFormat::Table
    }
}

impl Input {
    fn from_record(line: usize, record: &Map<String, Value>) -> Result<Input, Fault> {
        let problem = Problem::from_record(record).map_err(|why| (line, why.to_string()))?;
        let name = record.get("name").and_then(Value::as_str).map(str::to_owned);
        Ok(Input { problem, name, line, form: None, notes: Vec::new() })
    }

    fn row_name(&self, i: usize) -> String {
        self.form.as_ref().map_or_else(|| (i + 1).to_string(), |form| form.rows[i].clone())
    }

    /// What to do about dependent rows, if there are any.
    pub fn rank_hint(&self) -> Option<String> {
        let dependent = dependent_rows(&self.problem.to_grid());
        let names = listed(dependent.iter().map(|&(i, _)| self.row_name(i)));
        Some(match dependent.iter().find(|(_, consistent)| !consistent) {
            _ if dependent.is_empty() => return None,
            Some(&(i, _)) => format!(
                "row {} contradicts the rows before it, so no point is feasible",
                self.row_name(i)
            ),
            None => format!(
                "redundant rows, which follow from those before them: {names}; --drop-redundant \
                 drops them"
            ),
        })
    }

    /// A row that contradicts the others stays, since dropping it would change the problem.
    fn without_redundant_rows(mut self) -> Input {
        let (m, n) = self.problem.shape();
        let redundant: Vec<usize> = dependent_rows(&self.problem.to_grid())
            .into_iter()
            .filter_map(|(i, agrees)| agrees.then_some(i))
            .collect();
        if redundant.is_empty() || redundant.len() == m {
            return self;
        }
        self.notes.push(format!(
            "redundant rows were dropped: {}",
            listed(redundant.iter().map(|&i| self.row_name(i)))
        ));
        let kept: Vec<usize> = (0..=m).filter(|i| !redundant.contains(i)).collect();
        self.problem =
            Problem::from_grid(Grid::from_fn(kept.len() - 1, n, |i, j| self.problem.a(kept[i], j)));
        if let Some(form) = &mut self.form {
            form.rows = kept.iter().filter_map(|&i| form.rows.get(i).cloned()).collect();
        }
        self
    }
}

/// The first few of `names`, and how many more there are.
fn listed(names: impl Iterator<Item = String>) -> String {
    let names: Vec<String> = names.collect();
    match names.len() {
        ..=10 => names.join(", "),
        count => format!("{} and {} more", names[..8].join(", "), count - 8),
    }
}
