//! Trimming a large model, in either form: rows, columns and entries go in large runs.
//!
//! As in MIP-DD (Hoen et al., 2024), the moves use the known solution. Each keeps a point feasible,
//! so the truth mostly stays while the model shrinks, and each solve starts from the last basis.

use std::ops::Range;

use scolnik_exact::{Abs, ratio, to_float};
use scolnik_ground_truth::Certificate;
use scolnik_ground_truth::internal::{Basis, dependent_rows, solve_from};
use scolnik_lp::{Instance, Integer, Limits, Model, ModelSize, Problem, Rational, Row};

use super::predicate::{Halt, Part, Shrinking};

/// A form that can be trimmed by way of its model.
pub trait Trimmable: Instance {
    /// Past this many entries, an instance is trimmed before anything else is tried.
    const LARGE: usize;

    /// The rows that must go from `model` if it is to be of this form.
    fn surplus_rows(model: &Model) -> Vec<usize>;

    /// `model` in this form, if it may take the place of `parent`.
    fn from_model(model: &Model, parent: &Model) -> Option<Self>;
}

impl Trimmable for Model {
    const LARGE: usize = 200;

    fn surplus_rows(_: &Model) -> Vec<usize> {
        Vec::new()
    }

    fn from_model(model: &Model, _: &Model) -> Option<Model> {
        (!model.columns.is_empty()).then(|| model.clone())
    }
}

impl Trimmable for Problem {
    const LARGE: usize = 2000;

    fn surplus_rows(model: &Model) -> Vec<usize> {
        dependent_rows(model)
    }

    fn from_model(model: &Model, parent: &Model) -> Option<Problem> {
        let is_wide = |(m, n): (usize, usize)| m < n;
        let has_shape =
            !model.rows.is_empty() && (is_wide(model.shape()) || !is_wide(parent.shape()));
        has_shape.then(|| model.to_standard().ok())?.map(|(problem, _)| problem)
    }
}

/// The best model so far, and its solution.
struct Solved {
    model: Model,
    size: ModelSize,
    basis: Option<Basis>,
    /// A feasible point, if there is one, with few digits.
    point: Option<Vec<Rational>>,
    /// The rows that the certificate does not use. Without them the truth is the same.
    inactive: Vec<usize>,
}

/// The significant digits of a value at which a column is fixed.
const DIGITS: i32 = 6;

impl Solved {
    fn new(model: Model, start: Option<&Basis>) -> Solved {
        let (certificate, basis) = solve_from(&model, start);
        let (x, y) = match &certificate {
            Certificate::Optimal { x, y } => (Some(x), Some(y)),
            Certificate::Unbounded { x, .. } => (Some(x), None),
            Certificate::Infeasible { y } | Certificate::RankDeficient { y } => (None, Some(y)),
        };
        let short = |(value, column): (&Rational, &scolnik_lp::Column)| {
            nearest_within(&column.bounds, rounded(value, DIGITS))
        };
        Solved {
            size: ModelSize::of(&model),
            point: x.map(|x| x.iter().zip(&model.columns).map(short).collect()),
            inactive: (0..model.rows.len()).filter(|&i| y.is_none_or(|y| y[i].is_zero())).collect(),
            basis,
            model,
        }
    }

    /// The whole model, as the start of a candidate.
    fn whole(&self) -> Candidate {
        let (m, n) = self.model.shape();
        let part = Part { rows: (0..m).collect(), columns: (0..n).collect() };
        Candidate { model: self.model.clone(), part }
    }

    /// `change` made to the model, with limits then moved as little as keeps the point feasible.
    fn changed(&self, change: impl FnOnce(&mut Model)) -> Candidate {
        let mut candidate = self.whole();
        change(&mut candidate.model);
        if let Some(point) = &self.point {
            candidate.model.rows.iter_mut().for_each(|row| admit(row, point));
        }
        candidate
    }
}

fn nearest_within(limits: &Limits, value: Rational) -> Rational {
    let raised = limits.lower.iter().cloned().fold(value, Ord::max);
    limits.upper.iter().cloned().fold(raised, Ord::min)
}

/// `value` to about this many significant digits.
fn rounded(value: &Rational, digits: i32) -> Rational {
    let magnitude = to_float(&value.clone().abs()).clamp(1e-300, 1e300);
    // The exponent is read from the decimal, which unlike a logarithm is the same on every machine.
    let exponent = format!("{magnitude:e}").rsplit('e').next().and_then(|text| text.parse().ok());
    let places: i32 = digits - 1 - exponent.unwrap_or(0);
    let power = Integer::from(10).pow(places.unsigned_abs() as usize);
    let scale = if places >= 0 { power.into() } else { ratio(Integer::ONE, power) };
    Rational::from((value * &scale).round()) / scale
}

/// Moves the limits of `row` so that they allow `point`. An equation stays one.
fn admit(row: &mut Row, point: &[Rational]) {
    let value = row.value_at(point);
    row.limits = match row.limits.fixed_value() {
        Some(_) => Limits::equal_to(value),
        None => Limits {
            lower: row.limits.lower.take().map(|lower| lower.min(value.clone())),
            upper: row.limits.upper.take().map(|upper| upper.max(value)),
        },
    };
}

/// A proposed model, and which of the best model's rows and columns it has.
struct Candidate {
    model: Model,
    part: Part,
}

impl Candidate {
    /// `rows` are in increasing order.
    fn without_rows(mut self, rows: &[usize]) -> Candidate {
        for &i in rows.iter().rev() {
            self.model.rows.remove(i);
            self.part.rows.remove(i);
        }
        self
    }

    fn without_columns(mut self, columns: Range<usize>) -> Candidate {
        self.model.retain_columns(|j| !columns.contains(&j));
        self.part.columns.drain(columns);
        self
    }

    fn start(&self, parent: &Solved) -> Option<Basis> {
        let basis = parent.basis.as_ref()?;
        let of_rows = self.part.rows.iter().map(|i| parent.model.columns.len() + i);
        Some(self.part.columns.iter().copied().chain(of_rows).map(|at| basis[at]).collect())
    }
}

/// One kind of move, which acts on a run of its items.
struct Cut {
    name: &'static str,
    items: fn(&Solved) -> usize,
    propose: fn(&Solved, Range<usize>) -> Candidate,
}

fn rows(best: &Solved) -> usize {
    best.model.rows.len()
}

fn columns(best: &Solved) -> usize {
    best.model.columns.len()
}

/// Those that keep the truth come first.
const CUTS: [Cut; 8] = [
    Cut { name: "drop_costs", items: |_| 1, propose: drop_costs },
    Cut {
        name: "drop_inactive_rows",
        items: |best| best.inactive.len(),
        propose: drop_inactive_rows,
    },
    Cut { name: "fix_columns", items: columns, propose: fix_columns },
    Cut { name: "drop_rows", items: rows, propose: drop_rows },
    Cut { name: "drop_columns", items: columns, propose: drop_columns },
    Cut { name: "zero_limits", items: rows, propose: zero_limits },
    Cut { name: "round_rows", items: rows, propose: round_rows },
    Cut { name: "drop_entries", items: |best| best.model.nonzeros(), propose: drop_entries },
];

/// Without costs, no row is needed to keep the objective bounded.
fn drop_costs(best: &Solved, _: Range<usize>) -> Candidate {
    let mut candidate = best.whole();
    candidate.model.columns.iter_mut().for_each(|column| column.cost = Rational::ZERO);
    candidate
}

fn drop_inactive_rows(best: &Solved, run: Range<usize>) -> Candidate {
    best.whole().without_rows(&best.inactive[run])
}

fn drop_rows(best: &Solved, run: Range<usize>) -> Candidate {
    best.whole().without_rows(&run.collect::<Vec<_>>())
}

/// At their values in the known point, or else as near zero as they may be.
fn fix_columns(best: &Solved, run: Range<usize>) -> Candidate {
    let mut values = vec![Rational::ZERO; columns(best)];
    for j in run.clone() {
        values[j] = match &best.point {
            Some(point) => point[j].clone(),
            None => nearest_within(&best.model.columns[j].bounds, Rational::ZERO),
        };
    }
    let mut candidate = best.changed(|_| {});
    for row in &mut candidate.model.rows {
        let used = row.value_at(&values);
        row.limits = row.limits.map(|limit| limit - &used);
    }
    candidate.without_columns(run)
}

/// As if they were zero.
fn drop_columns(best: &Solved, run: Range<usize>) -> Candidate {
    best.whole().without_columns(run)
}

fn zero_limits(best: &Solved, run: Range<usize>) -> Candidate {
    let mut candidate = best.whole();
    for row in &mut candidate.model.rows[run] {
        row.limits = row.limits.map(|_| Rational::ZERO);
    }
    candidate
}

/// To one digit.
fn round_rows(best: &Solved, run: Range<usize>) -> Candidate {
    best.changed(|model| {
        for row in &mut model.rows[run] {
            row.terms().to_vec().into_iter().for_each(|(j, entry)| row.set(j, rounded(&entry, 1)));
        }
    })
}

fn drop_entries(best: &Solved, run: Range<usize>) -> Candidate {
    best.changed(|model| {
        let mut at = 0;
        for row in &mut model.rows {
            for (j, _) in row.terms().to_vec() {
                if run.contains(&at) {
                    row.set(j, Rational::ZERO);
                }
                at += 1;
            }
        }
    })
}

/// Trims the best instance of `shrinking`, if it is large.
///
/// Every cut is tried in long runs before any is tried in short ones.
pub fn trim<P: Trimmable>(shrinking: &mut Shrinking<P>) -> Result<(), Halt> {
    let (m, n) = shrinking.best().shape();
    if m.max(1) * n <= P::LARGE {
        return Ok(());
    }
    let mut best = Solved::new(shrinking.best().to_model().into_owned(), None);
    let mut pieces = 1;
    let mut has_improved = false;
    loop {
        let before = best.model.shape();
        for cut in &CUTS {
            has_improved |= sweep(cut, pieces, &mut best, shrinking)?;
        }
        let (m, n) = best.model.shape();
        let has_halved = 2 * (m + n) <= before.0 + before.1;
        if pieces < m.max(n) {
            pieces = if has_halved { pieces } else { 2 * pieces };
        } else if std::mem::take(&mut has_improved) {
            pieces = m.max(n);
        } else {
            return Ok(());
        }
    }
}

/// Tries `cut` on each of about this many `pieces` of its items. Returns whether one was taken.
fn sweep<P: Trimmable>(
    cut: &Cut,
    pieces: usize,
    best: &mut Solved,
    shrinking: &mut Shrinking<P>,
) -> Result<bool, Halt> {
    let mut end = (cut.items)(best);
    // Single items were tried with half as many pieces, and will be again in the last rounds.
    if pieces >= 2 * end.max(1) && pieces < rows(best).max(columns(best)) {
        return Ok(false);
    }
    let length = end.div_ceil(pieces);
    let mut has_improved = false;
    // From the last run to the first, so that a cut does not move the runs that are still to come.
    while end > 0 {
        shrinking.check_halt()?;
        let run = end.saturating_sub(length)..end;
        let candidate = (cut.propose)(best, run.clone());
        let surplus = P::surplus_rows(&candidate.model);
        let candidate = candidate.without_rows(&surplus);
        let start = candidate.start(best);
        if ModelSize::of(&candidate.model) < best.size
            && let Some(instance) = P::from_model(&candidate.model, &best.model)
            && shrinking.ask_from(&instance, start.as_ref())?
        {
            shrinking.accept_part(cut.name, instance, candidate.part);
            *best = Solved::new(candidate.model, start.as_ref());
            has_improved = true;
        }
        end = run.start.min((cut.items)(best));
    }
    Ok(has_improved)
}
