//! What the keys of a record stand for: our own, and those of scipy's and MATLAB's `linprog`.

mod keys;
mod linprog;

use scolnik_lp::{Model, Problem};
use serde_json::{Map, Value};

use super::Fault;
use super::draft::Draft;
use super::input::{Content, Parsed};
pub use keys::is_meaningful;
use keys::{Key, Keys};

pub fn parse(line: usize, record: &Map<String, Value>) -> Result<Parsed, Fault> {
    let name = record.get("name").and_then(Value::as_str).map(str::to_owned);
    let content = content(line, record, name).map_err(|cause| (line, cause))?;
    Ok(Parsed { line, content })
}

fn content(
    line: usize,
    record: &Map<String, Value>,
    name: Option<String>,
) -> Result<Content, String> {
    let keys = Keys::of(record)?;
    let has_rows = keys.get(Key::A).is_some_and(|a| a.as_array().is_none_or(|a| !a.is_empty()));
    let has_names = record.contains_key("row_names") || record.contains_key("column_names");
    if keys.are_within(&[Key::A, Key::B, Key::C]) && (has_rows || !keys.is_given(Key::C)) {
        let problem = Problem::from_record(record).map_err(|why| why.to_string())?;
        if !has_names {
            return Ok(Content::Problem(problem, name));
        }
    }
    let mut notes = Vec::new();
    let mut ours = linprog::translate(&keys, &mut notes)?;
    for key in ["row_names", "column_names"] {
        ours.extend(record.get(key).map(|names| (key.to_owned(), names.clone())));
    }
    let model = Model::from_record(&ours).map_err(|why| why.to_string())?;
    let integers = linprog::integer_columns(&keys, model.columns.len())?;
    let mut draft = Draft::of(model, name);
    draft.notes = notes;
    draft.integers = integers.into_iter().map(|j| (j, line)).collect();
    Ok(Content::Model(Box::new(draft)))
}
