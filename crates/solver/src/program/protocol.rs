//! The lines that go to a program, and those that come back.

use scolnik_lp::InForm;
use serde_json::Value;

use super::memory;
use crate::{Answer, Reply, signature};

/// The line that asks about `instance`. The author's names are left out.
pub fn request(instance: InForm<'_>) -> serde_json::Result<Vec<u8>> {
    let mut line = match instance {
        InForm::Standard(problem) => serde_json::to_vec(problem),
        InForm::General(model) if model.has_names() => serde_json::to_vec(&model.without_names()),
        InForm::General(model) => serde_json::to_vec(model),
    }?;
    line.push(b'\n');
    Ok(line)
}

/// Whether `line` is meant as an answer. Any other is a banner or a log.
pub fn is_meant_as_answer(line: &str) -> bool {
    line.trim_start().starts_with('{')
}

/// The start of `line`, short enough for a message.
pub fn excerpt(line: &str) -> String {
    line.trim().chars().take(120).collect()
}

/// Why a line is no answer.
pub struct Malformed {
    /// Completes "it printed the line, but …".
    pub cause: String,
    pub signature: &'static str,
}

impl Malformed {
    pub fn not_json() -> Malformed {
        Malformed { cause: "that is not JSON".to_owned(), signature: "its answer is not JSON" }
    }

    /// Whether the line was a whole object, so that the next line belongs to the next problem.
    pub fn is_in_step(&self) -> bool {
        self.signature != Malformed::not_json().signature
    }
}

pub fn read_reply(line: &str, instance: InForm<'_>) -> Result<Reply, Malformed> {
    let object: Value = serde_json::from_str(line)
        .or_else(|_| serde_json::from_str(&quote_non_numbers(line)))
        .map_err(|_| Malformed::not_json())?;
    let mut reply = Reply::try_from(object).map_err(|cause| {
        if cause.ends_with("is not a finite number") {
            let cause = cause + ". A solver that ends with a NaN or an infinity should answer \"gave-up\"";
            return Malformed { cause, signature: "its answer holds a NaN or an infinity" };
        }
        if cause.ends_with("found null") {
            let cause = cause + ", which is how JavaScript prints a NaN or an infinity. A solver that ends with one should answer \"gave-up\"";
            return Malformed { cause, signature: "its answer holds a null" };
        }
        Malformed { cause, signature: "its answer breaks the protocol" }
    })?;
    if let (Answer::Crashed(message), None) = (&reply.answer, &reply.remarks.signature) {
        let account = reply.remarks.detail.as_ref().unwrap_or(message);
        reply = reply.clone().with_signature(&signature_of_caught(account));
    }
    let cols = match instance {
        InForm::Standard(problem) => problem.cols(),
        InForm::General(model) => model.columns.len(),
    };
    match (&reply.answer, instance) {
        (Answer::Point(x) | Answer::Approximate(x), _) if x.len() != cols => Err(Malformed {
            cause: format!("\"x\" has {} entries and the problem has {cols} columns", x.len()),
            signature: "its x has the wrong length",
        }),
        (Answer::Basis(_), InForm::General(_)) => Err(Malformed {
            cause: "a basis does not fix a point of a model; in general form, answer with \"x\""
                .to_owned(),
            signature: "its answer breaks the protocol",
        }),
        _ => Ok(reply),
    }
}

/// The signature of an error that the program caught, and reported in `account`.
fn signature_of_caught(account: &str) -> String {
    if memory::is_blamed_in(account) {
        return memory::SIGNATURE.to_owned();
    }
    signature::of_crash("caught", account)
}

/// `line`, with quotes around each bare NaN or infinity. Python and C print those, and JSON has none.
fn quote_non_numbers(line: &str) -> String {
    const WORDS: [&str; 8] = ["NaN", "Infinity", "-Infinity", "nan", "-nan", "inf", "-inf", "Inf"];
    let mut quoted = String::with_capacity(line.len());
    let mut rest = line;
    let mut is_in_string = false;
    while let Some(first) = rest.chars().next() {
        let word = WORDS.iter().find(|word| !is_in_string && rest.starts_with(**word));
        let length = match (word, first) {
            (Some(word), _) => word.len(),
            (None, '\\') => rest.chars().take(2).map(char::len_utf8).sum(),
            (None, _) => first.len_utf8(),
        };
        let quote = if word.is_some() { "\"" } else { "" };
        quoted.extend([quote, &rest[..length], quote]);
        is_in_string ^= first == '"';
        rest = &rest[length..];
    }
    quoted
}
