//! A linear program as users write it: with names, bounds, inequalities and either sense.

use std::collections::{BTreeMap, HashMap};

use scolnik_exact::{Abs, is_negative};
use scolnik_lp::{Integer, MAX_COLS, MAX_ROWS, NumberError, Rational, parse_number};

/// A lower and an upper limit. `None` is no limit.
pub type Limits = (Option<Rational>, Option<Rational>);

#[derive(Debug, Default)]
pub struct Model {
    pub name: Option<String>,
    pub maximise: bool,
    pub constant: Rational,
    pub rows: Vec<Row>,
    pub columns: Vec<Column>,
    /// How the reader settled what the format leaves open.
    pub notes: Vec<String>,
    /// Whether the names are ours, so that a model in standard form has nothing to report.
    pub unnamed: bool,
    column_numbers: HashMap<String, usize>,
}

#[derive(Debug, Default)]
pub struct Row {
    pub name: String,
    pub terms: BTreeMap<usize, Rational>,
    pub limits: Limits,
}

#[derive(Debug, Default)]
pub struct Column {
    pub name: String,
    pub cost: Rational,
    pub limits: Limits,
    /// The line that makes it an integer column.
    pub integer: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

impl Relation {
    pub fn parse(symbol: &str) -> Option<Relation> {
        match symbol {
            "<" | "<=" | "=<" | "≤" => Some(Relation::AtMost),
            ">" | ">=" | "=>" | "≥" => Some(Relation::AtLeast),
            "=" | "==" => Some(Relation::Equal),
            _ => None,
        }
    }

    /// The relation with its sides swapped.
    pub fn reversed(self) -> Relation {
        match self {
            Relation::AtMost => Relation::AtLeast,
            Relation::AtLeast => Relation::AtMost,
            Relation::Equal => Relation::Equal,
        }
    }

    /// Sets the limits that `· relation value` speaks of.
    pub fn apply(self, value: Extended, limits: &mut Limits) -> Result<(), String> {
        match (self, value) {
            (Relation::AtMost, Extended::Finite(value)) => limits.1 = Some(value),
            (Relation::AtLeast, Extended::Finite(value)) => limits.0 = Some(value),
            (Relation::Equal, Extended::Finite(value)) => {
                *limits = (Some(value.clone()), Some(value))
            }
            (Relation::AtMost, Extended::Infinite { negative: false }) => limits.1 = None,
            (Relation::AtLeast, Extended::Infinite { negative: true }) => limits.0 = None,
            _ => return Err("no number satisfies this infinite limit".to_owned()),
        }
        Ok(())
    }
}

/// A limit, which may be infinite.
#[derive(Clone, Debug, PartialEq)]
pub enum Extended {
    Finite(Rational),
    Infinite { negative: bool },
}

impl Extended {
    /// Reads a bound on a variable. As is usual in MPS and LP files, 1e30 and beyond is infinite.
    pub fn parse_bound(text: &str) -> Result<Extended, String> {
        match parse_number(text) {
            Ok(value) => Ok(Extended::Finite(value).into_bound()),
            Err(NumberError::NotFinite(_)) if !text.to_lowercase().contains("nan") => {
                Ok(Extended::Infinite { negative: text.starts_with('-') })
            }
            Err(why) => Err(why.to_string()),
        }
    }

    pub fn into_bound(self) -> Extended {
        match self {
            Extended::Finite(value) if value.clone().abs() >= Integer::from(10).pow(30).into() => {
                Extended::Infinite { negative: is_negative(&value) }
            }
            other => other,
        }
    }
}

impl Model {
    pub fn find_column(&self, name: &str) -> Option<usize> {
        self.column_numbers.get(name).copied()
    }

    /// The column of this name, which is added as `x >= 0` if it is new.
    pub fn column(&mut self, name: &str) -> Result<usize, String> {
        if let Some(j) = self.find_column(name) {
            return Ok(j);
        }
        if self.columns.len() == MAX_COLS {
            return Err(format!("the model is past the limit of {MAX_COLS} columns"));
        }
        self.column_numbers.insert(name.to_owned(), self.columns.len());
        self.columns.push(Column {
            name: name.to_owned(),
            limits: (Some(Rational::ZERO), None),
            ..Column::default()
        });
        Ok(self.columns.len() - 1)
    }

    pub fn add_row(&mut self, row: Row) -> Result<usize, String> {
        if self.rows.len() == MAX_ROWS {
            return Err(format!("the model is past the limit of {MAX_ROWS} rows"));
        }
        self.rows.push(row);
        Ok(self.rows.len() - 1)
    }

    pub fn note(&mut self, note: &str) {
        if !self.notes.iter().any(|known| known == note) {
            self.notes.push(note.to_owned());
        }
    }
}
