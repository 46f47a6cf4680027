//! Removing rows and columns.

use scolnik_lp::{Limits, Model, Rational, Row};

use crate::shrink::choice::Choose;

pub fn drop_rows(model: &Model, choose: &mut dyn Choose, out: &mut Model) -> Option<()> {
    let rows = choose.run(model.rows.len())?;
    out.clone_from(model);
    out.rows.drain(rows);
    Some(())
}

/// As if they were zero.
pub fn drop_columns(model: &Model, choose: &mut dyn Choose, out: &mut Model) -> Option<()> {
    let columns = choose.run(model.columns.len())?;
    out.clone_from(model);
    out.retain_columns(|j| !columns.contains(&j));
    Some(())
}

pub fn drop_row_and_column(model: &Model, choose: &mut dyn Choose, out: &mut Model) -> Option<()> {
    let i = choose.any(model.rows.len())?;
    let dropped = choose.any(model.columns.len())?;
    out.clone_from(model);
    out.rows.remove(i);
    out.retain_columns(|j| j != dropped);
    Some(())
}

/// Puts a column at one of its bounds, and moves it into the limits of its rows.
pub fn fix_column(model: &Model, choose: &mut dyn Choose, out: &mut Model) -> Option<()> {
    let fixed = choose.any(model.columns.len())?;
    let value = model.columns[fixed].bounds.finite().nth(choose.pick(2))?;
    out.clone_from(model);
    out.shift_column(fixed, value);
    out.retain_columns(|j| j != fixed);
    Some(())
}

/// Takes a row at one of its limits, solves it for a column, and substitutes that everywhere else.
pub fn substitute_column(model: &Model, choose: &mut dyn Choose, out: &mut Model) -> Option<()> {
    let r = choose.any(model.rows.len())?;
    let source = &model.rows[r];
    let (k, pivot) = &source.terms()[choose.any(source.terms().len())?];
    let limit = source.limits.finite().next()?;
    out.clone_from(model);
    out.rows.remove(r);
    for row in &mut out.rows {
        let factor = -row.entry(*k) / pivot;
        add_terms(row, source, &factor);
        row.limits = row.limits.map(|own| own + &factor * limit);
    }
    let factor = -&model.columns[*k].cost / pivot;
    source.terms().iter().for_each(|(j, entry)| out.columns[*j].cost += &factor * entry);
    out.retain_columns(|j| j != *k);
    Some(())
}

/// Replaces a row of one entry by bounds on its column.
pub fn row_to_bound(model: &Model, choose: &mut dyn Choose, out: &mut Model) -> Option<()> {
    let i = choose.any(model.rows.len())?;
    let [(j, entry)] = model.rows[i].terms() else { return None };
    let implied = model.rows[i].limits.times(&(Rational::ONE / entry));
    let Limits { lower, upper } = model.columns[*j].bounds.clone();
    out.clone_from(model);
    out.columns[*j].bounds = Limits {
        lower: lower.max(implied.lower),
        upper: upper.into_iter().chain(implied.upper).min(),
    };
    out.rows.remove(i);
    Some(())
}

/// Replaces two rows by their sum or their difference, which they imply.
pub fn merge_rows(model: &Model, choose: &mut dyn Choose, out: &mut Model) -> Option<()> {
    let source = choose.any(model.rows.len())?;
    let target = choose.any(source)?;
    let sign = Rational::from(choose.sign());
    let added = model.rows[source].limits.times(&sign);
    out.clone_from(model);
    let row = &mut out.rows[target];
    add_terms(row, &model.rows[source], &sign);
    let sum = |own: &Option<Rational>, added: Option<Rational>| {
        own.as_ref().zip(added).map(|(own, added)| own + added)
    };
    row.limits = Limits {
        lower: sum(&row.limits.lower, added.lower),
        upper: sum(&row.limits.upper, added.upper),
    };
    out.rows.remove(source);
    Some(())
}

/// Ties one column to another, as equal or opposite.
pub fn merge_columns(model: &Model, choose: &mut dyn Choose, out: &mut Model) -> Option<()> {
    let source = choose.any(model.columns.len())?;
    let target = choose.any(source)?;
    let sign = Rational::from(choose.sign());
    out.clone_from(model);
    for row in &mut out.rows {
        row.set(target, row.entry(target) + &sign * row.entry(source));
    }
    out.columns[target].cost += &sign * &model.columns[source].cost;
    out.retain_columns(|j| j != source);
    Some(())
}

fn add_terms(row: &mut Row, source: &Row, factor: &Rational) {
    for (j, entry) in source.terms() {
        row.set(*j, row.entry(*j) + factor * entry);
    }
}
