//! What the keys of a record stand for.

use scolnik_lp::{Model, Problem};
use serde_json::{Map, Value};

use super::Fault;
use super::draft::Draft;
use super::input::{Content, Parsed};

/// The keys that a model has and a problem has not.
const OF_A_MODEL: [&str; 6] = ["sense", "constant", "row_lower", "row_upper", "lower", "upper"];

pub fn parse(line: usize, record: &Map<String, Value>) -> Result<Parsed, Fault> {
    let name = record.get("name").and_then(Value::as_str).map(str::to_owned);
    let has_no_rows = record.get("a").and_then(Value::as_array).is_some_and(Vec::is_empty);
    let content = if has_no_rows || OF_A_MODEL.iter().any(|key| record.contains_key(*key)) {
        Model::from_record(record).map(|model| Content::Model(Box::new(Draft::of(model, name))))
    } else {
        Problem::from_record(record).map(|problem| Content::Problem(problem, name))
    };
    Ok(Parsed { line, content: content.map_err(|why| (line, why.to_string()))? })
}
