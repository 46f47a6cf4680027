//! What a file gave, in standard form.

use scolnik_exact::{Grid, dependent_rows};
use scolnik_lp::{Problem, Rational, Sense, StandardForm};
use serde_json::{Map, Value};

use super::Fault;
use super::draft::Draft;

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

impl Input {
    pub(super) fn from_record(line: usize, record: &Map<String, Value>) -> Result<Input, Fault> {
        let problem = Problem::from_record(record).map_err(|why| (line, why.to_string()))?;
        let name = record.get("name").and_then(Value::as_str).map(str::to_owned);
        Ok(Input { problem, name, line, form: None, notes: Vec::new() })
    }

    pub(super) fn from_draft(draft: Draft, relax: bool) -> Result<Input, Fault> {
        let Draft { model, name, mut notes, integers, .. } = draft;
        let integer_names: Vec<_> = integers.keys().map(|&j| model.column_name(j)).collect();
        if let Some(&line) = integers.values().min().filter(|_| !relax) {
            let names = listed(integer_names.into_iter());
            let cause = format!(
                "these columns are integer: {names}. Pass --relax to treat them as continuous"
            );
            return Err((line, cause));
        }
        let (problem, form) =
            model.to_standard().map_err(|why| (1, format!("in standard form, {why}")))?;
        if model.sense == Sense::Max {
            notes.push("the objective is maximised, so its negative is minimised".to_owned());
        }
        let constant = form.objective(&Rational::ZERO);
        if !constant.is_zero() {
            notes.push(format!("the constant {constant} is left out of the costs"));
        }
        let mut conversions = form.conversions().clone();
        if !integer_names.is_empty() {
            conversions.insert("integer columns relaxed", integer_names);
        }
        for (conversion, names) in conversions {
            notes.push(format!("{conversion}: {}", listed(names.into_iter())));
        }
        let form = (model.has_names() || !notes.is_empty()).then_some(form);
        Ok(Input { problem, name, line: 1, form, notes })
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
    pub(super) fn without_redundant_rows(mut self) -> Input {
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
