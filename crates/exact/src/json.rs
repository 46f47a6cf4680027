//! Exact numbers in JSON.
//!
//! `#[serde(with = "scolnik_exact::json")]` writes a rational, an option or a list of them as
//! strings.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};
use serde_json::{Number, Value};

use crate::{Rational, parse_number, to_decimal};

/// Reads a JSON number exactly as written, or a string such as `"-1/2"`.
pub fn number_from_json(value: &Value) -> Result<Rational, String> {
    let kind = match value {
        Value::Number(number) => return parse_number(number.as_str()).map_err(|e| e.to_string()),
        Value::String(text) => return parse_number(text).map_err(|e| e.to_string()),
        Value::Null => "null",
        Value::Bool(_) => "a boolean",
        Value::Array(_) => "a list",
        Value::Object(_) => "an object",
    };
    Err(format!("expected a number, found {kind}"))
}

/// A JSON number if every JSON reader will keep it exact, and otherwise a string.
pub fn number_to_json(value: &Rational) -> Value {
    match i64::try_from(value.numerator()) {
        Ok(small) if value.is_int() && small.unsigned_abs() < 1 << 53 => small.into(),
        _ => value.to_string().into(),
    }
}

/// Serialises as a JSON number if a finite decimal is exact, and otherwise as a string.
#[derive(Clone, Debug)]
pub struct Decimal(pub Rational);

impl Serialize for Decimal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_int()
            && let Ok(small) = i64::try_from(self.0.numerator())
        {
            return serializer.serialize_i64(small);
        }
        match to_decimal(&self.0).and_then(|decimal| decimal.parse::<Number>().ok()) {
            Some(number) => number.serialize(serializer),
            None => serializer.collect_str(&self.0),
        }
    }
}

/// A value made of rationals.
pub trait Exact: Sized {
    /// The value with each rational as a string.
    fn to_json(&self) -> Value;
    /// The inverse of [`Exact::to_json`], which also takes JSON numbers.
    fn from_json(value: &Value) -> Result<Self, String>;
}

impl Exact for Rational {
    fn to_json(&self) -> Value {
        self.to_string().into()
    }

    fn from_json(value: &Value) -> Result<Self, String> {
        number_from_json(value)
    }
}

impl Exact for Option<Rational> {
    fn to_json(&self) -> Value {
        self.as_ref().map_or(Value::Null, Exact::to_json)
    }

    fn from_json(value: &Value) -> Result<Self, String> {
        (!value.is_null()).then(|| number_from_json(value)).transpose()
    }
}

impl Exact for Vec<Rational> {
    fn to_json(&self) -> Value {
        self.iter().map(Exact::to_json).collect()
    }

    fn from_json(value: &Value) -> Result<Self, String> {
        value.as_array().ok_or("expected a list of numbers")?.iter().map(number_from_json).collect()
    }
}

/// The serialising half.
pub fn serialize<T: Exact, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    value.to_json().serialize(serializer)
}

/// The deserialising half.
pub fn deserialize<'de, T: Exact, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    T::from_json(&Value::deserialize(deserializer)?).map_err(D::Error::custom)
}
