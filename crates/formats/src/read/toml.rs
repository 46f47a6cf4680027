//! TOML: the keys of a record, at the top or in any tables.

use scolnik_lp::{Form, Sense};
use serde_json::{Map, Value};
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use super::input::Parsed;
use super::{Fault, record};

fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// The line of a TOML error, and its cause.
pub fn toml_error(text: &str, error: &toml::de::Error) -> (usize, String) {
    (line_at(text, error.span().map_or(0, |span| span.start)), error.message().to_owned())
}

pub fn parse(text: &str, form: Form) -> Result<Vec<Parsed>, Fault> {
    let document = DeTable::parse(text).map_err(|why| toml_error(text, &why))?;
    let document = document.get_ref();
    let mut tables: Vec<(usize, &DeTable)> = Vec::new();
    let is_of_a_problem =
        |key: &str| ["a", "c", "f"].iter().any(|name| key.eq_ignore_ascii_case(name));
    if !document.keys().any(|key| is_of_a_problem(key.get_ref())) {
        let items = document.values().flat_map(|value| {
            value.get_ref().as_array().map_or(std::slice::from_ref(value), |array| array)
        });
        tables
            .extend(items.filter_map(|item| Some((item.span().start, item.get_ref().as_table()?))));
        tables.sort_by_key(|(start, _)| *start);
        let says_more = |(key, value): &(&Spanned<DeString>, &Spanned<DeValue>)| {
            let names_a_sense = value.get_ref().as_str().and_then(Sense::from_word).is_some();
            record::is_meaningful(key.get_ref()) && !value.get_ref().is_table() || names_a_sense
        };
        if let Some((key, _)) = document.iter().find(says_more).filter(|_| !tables.is_empty()) {
            let cause =
                format!("{key} is outside the tables; put it with the problem that it is for");
            return Err((line_at(text, key.span().start), cause));
        }
    }
    if tables.is_empty() {
        tables.push((0, document));
    }
    let (mut line, mut counted) = (1, 0);
    let read = |(start, table)| {
        line += line_at(&text[counted..], start - counted) - 1;
        counted = start;
        problem(text, line, table, form)
    };
    tables.into_iter().map(read).collect()
}

fn problem(text: &str, line: usize, table: &DeTable, form: Form) -> Result<Parsed, Fault> {
    let record: Map<_, _> = table
        .iter()
        .map(|(key, value)| (key.get_ref().to_string(), to_json(value.get_ref())))
        .collect();
    record::parse(line, &record, form).map_err(|(line, cause)| {
        // The cause starts with the key or the row that is at fault.
        let value = |name: &str| {
            table
                .iter()
                .find(|(key, _)| key.get_ref().eq_ignore_ascii_case(name))
                .map(|(_, value)| value)
        };
        let row = |number: usize| value("a")?.get_ref().as_array()?.get(number - 1);
        let place = match cause.split([' ', ',']).collect::<Vec<_>>()[..] {
            ["row", number, ..] => number.parse().ok().and_then(row),
            [key, ..] => value(key),
            _ => None,
        };
        (place.map_or(line, |value| line_at(text, value.span().start)), cause)
    })
}

/// Numbers become the text that was written, so that none passes through floating point.
fn to_json(value: &DeValue) -> Value {
    match value {
        DeValue::String(text) => text.to_string().into(),
        DeValue::Float(number) => number.as_str().into(),
        DeValue::Integer(number) => match i128::from_str_radix(number.as_str(), number.radix()) {
            Ok(value) => value.to_string().into(),
            Err(_) => number.to_string().into(),
        },
        DeValue::Boolean(value) => (*value).into(),
        DeValue::Datetime(date) => date.to_string().into(),
        DeValue::Array(items) => items.iter().map(|item| to_json(item.get_ref())).collect(),
        DeValue::Table(table) => table
            .iter()
            .map(|(key, value)| (key.get_ref().to_string(), to_json(value.get_ref())))
            .collect(),
    }
}
