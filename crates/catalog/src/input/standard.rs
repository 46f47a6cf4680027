//! Converting a model to: minimise `c·x` subject to `Ax = b`, `x >= 0`.

use std::collections::BTreeMap;

use scolnik_exact::Grid;
use scolnik_lp::{Problem, Rational, check_shape};

use super::model::{Column, Model, Row};
use super::{Fault, Input, listed};

/// How a problem in standard form relates to the model that the user wrote.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct StandardForm {
    /// A name for each row, built from the user's.
    pub rows: Vec<String>,
    /// A name for each column, built from the user's.
    pub columns: Vec<String>,
    maximise: bool,
    /// The user's objective at `x = 0`.
    constant: Rational,
    variables: Vec<Variable>,
}

/// A user's variable: `offset + x[plus] − x[minus]`.
#[derive(Clone, Debug)]
struct Variable {
    name: String,
    offset: Rational,
    plus: Option<usize>,
    minus: Option<usize>,
}

impl StandardForm {
    /// The user's objective, in its own sense and with its constant, at a point of cost `z`.
    pub fn objective(&self, z: &Rational) -> Rational {
        if self.maximise { &self.constant - z } else { &self.constant + z }
    }

    /// The user's variables at the point `x`.
    pub fn solution(&self, x: &[Rational]) -> Vec<(String, Rational)> {
        let part = |j: Option<usize>| j.and_then(|j| x.get(j)).cloned().unwrap_or_default();
        self.variables
            .iter()
            .map(|v| (v.name.clone(), &v.offset + part(v.plus) - part(v.minus)))
            .collect()
    }
}

#[derive(Default)]
struct Builder {
    form: StandardForm,
    costs: Vec<Rational>,
    /// The terms and the right-hand side of each row.
    equations: Vec<(BTreeMap<usize, Rational>, Rational)>,
    /// Each kind of conversion, with the names that it was applied to.
    done: BTreeMap<&'static str, Vec<String>>,
}

impl Builder {
    fn column(&mut self, name: String, cost: Rational) -> usize {
        self.form.columns.push(name);
        self.costs.push(if self.form.maximise { -cost } else { cost });
        self.costs.len() - 1
    }

    fn equation(&mut self, name: String, terms: BTreeMap<usize, Rational>, value: Rational) {
        self.form.rows.push(name);
        self.equations.push((terms, value));
    }

    fn report(&mut self, conversion: &'static str, name: &str) {
        self.done.entry(conversion).or_default().push(name.to_owned());
    }

    /// Adds `x[j] + slack = width`.
    fn cap(&mut self, name: String, j: usize, width: Rational) {
        let slack = self.column(format!("slack({name})"), Rational::ZERO);
        self.equation(name, BTreeMap::from([(j, Rational::ONE), (slack, Rational::ONE)]), width);
    }

    fn variable(&mut self, Column { name, cost, limits, .. }: &Column) {
        let (offset, plus, minus) = match limits {
            (Some(lower), _) if lower.is_zero() => (Rational::ZERO, Some(name.clone()), None),
            (Some(lower), _) => {
                self.report("columns shifted to start at their lower bound", name);
                (lower.clone(), Some(format!("above({name})")), None)
            }
            (None, Some(upper)) => {
                self.report("columns measured down from their upper bound", name);
                (upper.clone(), None, Some(format!("below({name})")))
            }
            (None, None) => {
                self.report("free columns split in two", name);
                (Rational::ZERO, Some(format!("plus({name})")), Some(format!("minus({name})")))
            }
        };
        self.form.constant += cost * &offset;
        let plus = plus.map(|name| self.column(name, cost.clone()));
        let minus = minus.map(|name| self.column(name, -cost));
        self.form.variables.push(Variable { name: name.clone(), offset, plus, minus });
    }

    fn constraint(&mut self, Row { name, terms: written, limits }: &Row) {
        let (mut terms, mut shift) = (BTreeMap::new(), Rational::ZERO);
        for (&j, coefficient) in written {
            let Variable { offset, plus, minus, .. } = &self.form.variables[j];
            shift += coefficient * offset;
            terms.extend(
                plus.map(|j| (j, coefficient.clone()))
                    .into_iter()
                    .chain(minus.map(|j| (j, -coefficient))),
            );
        }
        match limits {
            (None, None) => self.report("rows without limits dropped", name),
            (Some(lower), Some(upper)) if lower == upper => {
                self.equation(name.clone(), terms, lower - shift)
            }
            (None, Some(upper)) => {
                self.report("inequalities given a slack column", name);
                terms.insert(self.column(format!("slack({name})"), Rational::ZERO), Rational::ONE);
                self.equation(name.clone(), terms, upper - shift);
            }
            (Some(lower), upper) => {
                self.report("inequalities given a surplus column", name);
                let surplus = self.column(format!("surplus({name})"), Rational::ZERO);
                terms.insert(surplus, -Rational::ONE);
                self.equation(name.clone(), terms, lower - shift);
                if let Some(upper) = upper {
                    self.report("ranges given a second row", name);
                    self.cap(format!("range({name})"), surplus, upper - lower);
                }
            }
        }
    }
}

pub fn convert(model: Model, relax: bool) -> Result<Input, Fault> {
    let mut builder = Builder::default();
    let integers = model.columns.iter().filter(|column| column.integer.is_some());
    if let Some(line) =
        integers.clone().filter_map(|column| column.integer).min().filter(|_| !relax)
    {
        let names = listed(integers.map(|column| column.name.clone()));
        return Err((
            line,
            format!("these columns are integer: {names}. Pass --relax to treat them as continuous"),
        ));
    }
    integers.for_each(|column| builder.report("integer columns relaxed", &column.name));

    (builder.form.maximise, builder.form.constant) = (model.maximise, model.constant.clone());
    model.columns.iter().for_each(|column| builder.variable(column));
    model.rows.iter().for_each(|row| builder.constraint(row));
    for (at, Column { name, limits, .. }) in model.columns.iter().enumerate() {
        if let ((Some(lower), Some(upper)), Some(j)) = (limits, builder.form.variables[at].plus) {
            builder.report("upper bounds turned into rows", name);
            builder.cap(format!("upper({name})"), j, upper - lower);
        }
    }

    let Builder { form, costs, equations, done } = builder;
    let (m, n) = (equations.len(), costs.len());
    check_shape(m, n).map_err(|why| (1, format!("in standard form, {why}")))?;
    let problem = Problem::from_grid(Grid::from_fn(m, n, |i, j| match equations.get(i) {
        Some((_, value)) if j == n => value.clone(),
        Some((terms, _)) => terms.get(&j).cloned().unwrap_or_default(),
        None => costs.get(j).cloned().unwrap_or_default(),
    }));
    let mut notes = model.notes;
    notes.extend(
        form.maximise
            .then(|| "the objective is maximised, so its negative is minimised".to_owned()),
    );
    notes.extend(
        (!form.constant.is_zero())
            .then(|| format!("the constant {} is left out of the costs", form.constant)),
    );
    notes.extend(
        done.into_iter()
            .map(|(conversion, names)| format!("{conversion}: {}", listed(names.into_iter()))),
    );
    let form = Some(form).filter(|_| !(model.unnamed && notes.is_empty()));
    Ok(Input { problem, name: model.name, line: 1, form, notes })
}
