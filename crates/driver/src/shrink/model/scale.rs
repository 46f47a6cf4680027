//! Changes of units, of sign and of order. None changes the status.

use scolnik_exact::Abs;
use scolnik_lp::{Model, Rational};

use crate::shrink::choice::Choose;

/// What can be multiplied by a number.
#[derive(Clone, Copy)]
enum Part {
    Objective,
    /// Every limit and bound at once.
    Limits,
    Row(usize),
    Column(usize),
}

fn choose_part(model: &Model, choose: &mut dyn Choose) -> Part {
    let (m, n) = model.shape();
    match choose.pick(2 + m + n) {
        0 => Part::Objective,
        1 => Part::Limits,
        at if at < 2 + m => Part::Row(at - 2),
        at => Part::Column(at - 2 - m),
    }
}

fn multiply(model: &mut Model, part: Part, factor: &Rational) {
    match part {
        Part::Objective => model.scale_objective(factor),
        Part::Row(i) => model.rows[i].scale(factor),
        Part::Column(j) => model.scale_column(j, factor),
        Part::Limits => {
            model.rows.iter_mut().for_each(|row| row.limits = row.limits.times(factor));
            model.columns.iter_mut().for_each(|column| column.bounds = column.bounds.times(factor));
        }
    }
}

/// The numbers that [`multiply`] multiplies.
fn numbers_of(model: &Model, part: Part) -> Vec<Rational> {
    match part {
        Part::Objective => model.columns.iter().map(|column| column.cost.clone()).collect(),
        Part::Row(i) => model.rows[i]
            .terms()
            .iter()
            .map(|(_, entry)| entry)
            .chain(model.rows[i].limits.finite())
            .cloned()
            .collect(),
        Part::Column(j) => model
            .rows
            .iter()
            .map(|row| row.entry(j))
            .chain([model.columns[j].cost.clone()])
            .collect(),
        Part::Limits => {
            let bounds = model.columns.iter().flat_map(|column| column.bounds.finite());
            model.rows.iter().flat_map(|row| row.limits.finite()).chain(bounds).cloned().collect()
        }
    }
}

/// Divides a row, a column, the objective or all limits by their least or greatest magnitude, or
/// changes their unit tenfold.
pub fn undo_scaling(model: &Model, choose: &mut dyn Choose, out: &mut Model) -> Option<()> {
    let part = choose_part(model, choose);
    let magnitudes =
        numbers_of(model, part).into_iter().filter(|number| !number.is_zero()).map(Abs::abs);
    let factor = match choose.pick(4) {
        0 => Rational::ONE / magnitudes.min()?,
        1 => Rational::ONE / magnitudes.max()?,
        2 => super::numbers::power_of_ten(-1),
        _ => super::numbers::power_of_ten(1),
    };
    out.clone_from(model);
    multiply(out, part, &factor);
    Some(())
}

/// Negates a row, a column, the objective or every variable.
pub fn negate(model: &Model, choose: &mut dyn Choose, out: &mut Model) -> Option<()> {
    out.clone_from(model);
    match choose_part(model, choose) {
        Part::Limits => {
            (0..model.columns.len()).for_each(|j| out.scale_column(j, &Rational::NEG_ONE))
        }
        part => multiply(out, part, &Rational::NEG_ONE),
    }
    Some(())
}

/// Swaps two rows or two columns, which matters to a solver that reads them in order.
pub fn swap(model: &Model, choose: &mut dyn Choose, out: &mut Model) -> Option<()> {
    let (m, n) = model.shape();
    out.clone_from(model);
    if choose.pick(2) == 0 {
        out.rows.swap(choose.any(m)?, choose.any(m)?);
        return Some(());
    }
    let (first, second) = (choose.any(n)?, choose.any(n)?);
    out.columns.swap(first, second);
    for (row, before) in out.rows.iter_mut().zip(&model.rows) {
        row.set(first, before.entry(second));
        row.set(second, before.entry(first));
    }
    Some(())
}
