//! What an algorithm says of a problem, and its form in JSON.

use std::fmt;

use scolnik_exact::json::Exact;
use scolnik_exact::to_float;
use scolnik_lp::{ColumnSet, Rational};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// An algorithm's claim about a problem, or the way that it failed to make one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "Value", try_from = "Value")]
#[non_exhaustive]
pub enum Answer {
    /// This point is optimal. It is judged exactly.
    Point(Vec<Rational>),
    /// This point is optimal up to rounding. It is judged with a tolerance.
    Approximate(Vec<Rational>),
    /// The point of this basis is optimal.
    Basis(ColumnSet),
    /// There is no feasible point.
    Infeasible,
    /// The cost has no lower bound.
    Unbounded,
    /// No claim.
    GaveUp,
    /// It ended, or said something that is no answer. The text says how.
    Crashed(String),
    /// It did not answer in time. The text holds its last words.
    TimedOut(String),
}

impl Answer {
    /// The claim that the floating-point `x` is optimal. A NaN or an infinity makes it a crash.
    pub fn from_floats(x: &[f64]) -> Answer {
        match x.iter().map(|&entry| Rational::try_from(entry)).collect() {
            Ok(x) => Answer::Approximate(x),
            Err(_) => Answer::Crashed("x holds a number that is not finite".to_owned()),
        }
    }

    /// Reads a child's reply. A JSON number with a point or an exponent marks `x` as rounded.
    pub(crate) fn from_reply(reply: &Value) -> Result<Answer, String> {
        let status = reply["status"].as_str().ok_or("it is not an object with a \"status\"")?;
        match (status, &reply["x"], &reply["basis"]) {
            ("infeasible", _, _) => Ok(Answer::Infeasible),
            ("unbounded", _, _) => Ok(Answer::Unbounded),
            ("gave-up", _, _) => Ok(Answer::GaveUp),
            ("optimal", Value::Null, Value::Null) => {
                Err("\"optimal\" needs \"x\" or \"basis\"".to_owned())
            }
            ("optimal", Value::Null, basis) => ColumnSet::deserialize(basis)
                .map(Answer::Basis)
                .map_err(|why| format!("in \"basis\", {why}")),
            ("optimal", x, _) => {
                let is_float = |entry: &Value| {
                    entry.as_number().is_some_and(|n| n.as_str().contains(['.', 'e', 'E']))
                };
                let rounded = reply["approximate"] == true
                    || x.as_array().is_some_and(|x| x.iter().any(is_float));
                let x = Exact::from_json(x).map_err(|why| format!("in \"x\", {why}"))?;
                Ok(if rounded { Answer::Approximate(x) } else { Answer::Point(x) })
            }
            _ => Err("its status is none of optimal, infeasible, unbounded and gave-up".to_owned()),
        }
    }
}

impl From<Answer> for Value {
    fn from(answer: Answer) -> Value {
        match answer {
            Answer::Point(x) => json!({"status": "optimal", "x": x.to_json()}),
            Answer::Approximate(x) => {
                json!({"status": "optimal", "x": x.to_json(), "approximate": true})
            }
            Answer::Basis(basis) => json!({"status": "optimal", "basis": basis}),
            Answer::Infeasible => json!({"status": "infeasible"}),
            Answer::Unbounded => json!({"status": "unbounded"}),
            Answer::GaveUp => json!({"status": "gave-up"}),
            Answer::Crashed(message) => json!({"status": "crashed", "message": message}),
            Answer::TimedOut(message) => json!({"status": "timed-out", "message": message}),
        }
    }
}

impl TryFrom<Value> for Answer {
    type Error = String;

    fn try_from(value: Value) -> Result<Answer, String> {
        let message = value["message"].as_str().unwrap_or_default().to_owned();
        match value["status"].as_str() {
            Some("crashed") => Ok(Answer::Crashed(message)),
            Some("timed-out") => Ok(Answer::TimedOut(message)),
            _ => Answer::from_reply(&value),
        }
    }
}

/// Completes the sentence "The algorithm …".
impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |x: &[Rational], show: fn(&Rational) -> String| {
            x.iter().map(show).collect::<Vec<_>>().join(", ")
        };
        match self {
            Answer::Point(x) => write!(f, "answers x = ({})", list(x, Rational::to_string)),
            Answer::Approximate(x) => {
                write!(f, "answers x = ({})", list(x, |x| format!("{:?}", to_float(x))))
            }
            Answer::Basis(basis) => write!(f, "answers with the basis {basis}"),
            Answer::Infeasible => write!(f, "calls the problem infeasible"),
            Answer::Unbounded => write!(f, "calls the problem unbounded"),
            Answer::GaveUp => write!(f, "gives up"),
            Answer::Crashed(how) => write!(f, "crashes: {how}"),
            Answer::TimedOut(how) => write!(f, "times out: {how}"),
        }
    }
}
