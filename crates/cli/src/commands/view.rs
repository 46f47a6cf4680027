//! How `check`, `explain` and `shrink` show an input and its judgement, in each form.

use std::io;

use anyhow::ensure;
use scolnik_catalog::words::counted;
use scolnik_driver::{Judgement, Searchable, Shrunk};
use scolnik_exact::to_float;
use scolnik_formats::{Input, Readable};
use scolnik_ground_truth::{Audit, Certificate, GoodLp};
use scolnik_lp::{ColumnSet, InForm, Instance, Model, Problem, Rational};

use crate::hints::Hints;
use crate::output::{Record, bases, number, say};

/// What the commands do differently in the two forms.
pub trait Shown: Searchable + Readable {
    /// Prints how the input was read, and what is true of it.
    fn print_truth(input: &Input<Self>, judgement: &Judgement) -> io::Result<()>;

    /// The keys that speak of the user's own model.
    fn in_users_terms(input: &Input<Self>, certificate: &Certificate) -> Record;

    /// The result of a shrink of `input` as a model, with the user's names, and the keys for those
    /// that its own record lacks.
    fn with_names(input: &Input<Self>, shrunk: &Shrunk<Self>) -> (Model, Record);

    fn advise(
        _hints: &mut Hints,
        _label: &str,
        _input: &Input<Self>,
        _judgement: &Judgement,
        _is_black_box: bool,
    ) {
    }
}

impl Shown for Problem {
    fn print_truth(input: &Input, judgement: &Judgement) -> io::Result<()> {
        if !input.notes.is_empty() {
            say!(
                "  converted to standard form, {} × {}:",
                input.problem.rows(),
                input.problem.cols()
            )?;
            input.notes.iter().try_for_each(|note| say!("    {note}"))?;
        }
        input.norm.iter().try_for_each(|q| say!("  with the norm Q = {q}"))?;
        let named = |all: &[ColumnSet]| match (&input.form, all.first()) {
            (Some(form), Some(basis)) => {
                let names: Vec<_> =
                    basis.iter().take(8).map(|j| form.columns[j].as_str()).collect();
                let more = if all.len() > 1 { " and other bases" } else { "" };
                format!(
                    "{{{}{}}}{more}",
                    names.join(", "),
                    if basis.len() > 8 { ", …" } else { "" }
                )
            }
            _ => bases(all),
        };
        if let Some(optimum) = &judgement.optimum {
            let generic = if optimum.generic == Some(true) { "; generic" } else { "" };
            say!("  optimum {} at {}{generic}", number(&optimum.value), named(&optimum.bases))?;
            input.form.iter().try_for_each(|form| {
                say!(
                    "  objective {} in the file's own terms",
                    number(&form.objective(&optimum.value))
                )
            })?;
        }
        judgement.run.iter().try_for_each(|run| match &run.found {
            Some(found) => say!("  found {} at {}", number(found), named(&run.bases)),
            None => say!("  the algorithm is stuck"),
        })
    }

    fn in_users_terms(input: &Input, certificate: &Certificate) -> Record {
        let record = Record::default()
            .with("conversion", Some(&input.notes).filter(|notes| !notes.is_empty()));
        let Some(form) = &input.form else { return record };
        let objective =
            certificate.optimum(&input.problem).map(|cost| form.objective(&cost).to_string());
        record
            .with("objective", objective)
            .with("solution", optimal_point(certificate).map(|x| by_name(form.solution(x))))
            .with("row_names", &form.rows)
            .with("column_names", &form.columns)
    }

    fn with_names(input: &Input, shrunk: &Shrunk) -> (Model, Record) {
        let mut model = Model::from(&shrunk.problem);
        let Some(form) = &input.form else { return (model, Record::default()) };
        let (rows, columns) = shrunk.ancestors(&input.problem);
        let rows: Vec<&str> = rows.iter().map(|&i| form.rows[i].as_str()).collect();
        let columns: Vec<&str> = columns.iter().map(|&j| form.columns[j].as_str()).collect();
        for (row, &name) in model.rows.iter_mut().zip(&rows) {
            row.name = Some(name.into());
        }
        for (column, &name) in model.columns.iter_mut().zip(&columns) {
            column.name = Some(name.into());
        }
        (model, Record::default().with("row_names", rows).with("column_names", columns))
    }

    fn advise(
        hints: &mut Hints,
        label: &str,
        input: &Input,
        judgement: &Judgement,
        is_black_box: bool,
    ) {
        hints.advise(label, input, judgement, is_black_box);
    }
}

impl Shown for Model {
    fn print_truth(input: &Input<Model>, judgement: &Judgement) -> io::Result<()> {
        input.notes.iter().try_for_each(|note| say!("  note: {note}"))?;
        match (&judgement.objective, judgement.status) {
            (Some(objective), _) => say!("  optimum {}", number(objective)),
            (None, Some(status)) => say!("  the model is {status}"),
            (None, None) => Ok(()),
        }
    }

    fn with_names(_: &Input<Model>, shrunk: &Shrunk<Model>) -> (Model, Record) {
        (shrunk.problem.clone(), Record::default())
    }

    fn in_users_terms(input: &Input<Model>, certificate: &Certificate) -> Record {
        let model = &input.problem;
        let named = |x: &[Rational]| {
            by_name(x.iter().enumerate().map(|(j, value)| (model.column_name(j), value.clone())))
        };
        Record::default()
            .with("notes", Some(&input.notes).filter(|notes| !notes.is_empty()))
            .with("solution", optimal_point(certificate).filter(|_| model.has_names()).map(named))
    }
}

fn optimal_point(certificate: &Certificate) -> Option<&[Rational]> {
    match certificate {
        Certificate::Optimal { x, .. } => Some(x),
        _ => None,
    }
}

fn by_name(values: impl IntoIterator<Item = (String, Rational)>) -> Record {
    values
        .into_iter()
        .fold(Record::default(), |record, (name, value)| record.with(&name, value.to_string()))
}

/// The verdict, how the input was read, and the truth.
pub fn print_verdict<P: Shown>(
    label: &str,
    input: &Input<P>,
    judgement: &Judgement,
) -> io::Result<()> {
    say!("{label}: {} ({})", judgement.verdict, judgement.verdict.meaning())?;
    P::print_truth(input, judgement)?;
    if let Some(cycle) = &judgement.cycle {
        let bases: Vec<String> = cycle.iter().map(ColumnSet::to_string).collect();
        say!("  cycle {}", bases.join(", "))?;
    }
    judgement.score.iter().try_for_each(|score| say!("  score {}", number(score)))?;
    judgement.signature.iter().try_for_each(|signature| say!("  signature {signature}"))
}

/// Whether `instance` is too large to be worth printing in full.
pub fn is_large(instance: &impl Instance) -> bool {
    let (m, n) = instance.shape();
    m.max(n) > 24
}

/// Such as "2 rows, 3 columns and 4 nonzeros".
pub fn extent(model: &Model) -> String {
    let (m, n) = model.shape();
    format!(
        "{}, {} and {}",
        counted(m, "row"),
        counted(n, "column"),
        counted(model.nonzeros(), "nonzero")
    )
}

/// The certificate, once it has been checked against the instance and the judgement.
pub fn certify(
    label: &str,
    instance: &impl Instance,
    judgement: &Judgement,
) -> anyhow::Result<Certificate> {
    let (certificate, optimum) = match (instance.in_form(), &judgement.optimum) {
        (InForm::Standard(problem), Some(optimum)) => (
            scolnik_ground_truth::internal::certify(problem, optimum.bases.first()),
            Some(&optimum.value),
        ),
        _ => (Certificate::of(instance), judgement.objective.as_ref()),
    };
    require_proof(
        label,
        certificate.check_against(instance).is_ok()
            && certificate.objective(instance).as_ref() == optimum,
    )?;
    Ok(certificate)
}

pub fn require_proof(label: &str, holds: bool) -> anyhow::Result<()> {
    ensure!(
        holds,
        "{label}: our own certificate does not hold. That is a bug in scolnik; please report it \
         with this problem"
    );
    Ok(())
}

/// The external solver's answer, with its optimum in the terms of the user's own model.
pub fn audit<P: Instance>(input: &Input<P>, certificate: &Certificate) -> Audit {
    let mut audit = Audit::of_instance(&GoodLp, &input.problem, certificate);
    let cost = audit.objective.and_then(|cost| Rational::try_from(cost).ok());
    if let (Some(form), Some(cost)) = (&input.form, cost) {
        audit.objective = Some(to_float(&form.objective(&cost)));
    }
    audit
}
