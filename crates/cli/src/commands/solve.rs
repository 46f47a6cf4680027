//! `solve`.

use std::io;

use clap::Args;
use scolnik_catalog::words::{certificate_text, claim};
use scolnik_formats::Input;
use scolnik_ground_truth::{Audit, Certificate};
use scolnik_lp::{Form, Model};

use super::Exit;
use super::view::{self, Shown};
use crate::flags::input::InputFlags;
use crate::flags::values::form;
use crate::output::{Record, number, say, tell, wrapped};

/// Past this many rows and columns, the certificate is printed only as JSON.
const MOST_SHOWN: usize = 24;

#[derive(Args)]
pub struct Flags {
    /// Print a record for each model
    #[arg(long)]
    json: bool,
    /// A model is never converted here, so this changes nothing
    #[arg(long, hide = true, ignore_case = true, value_parser = form())]
    form: Option<Form>,
    #[command(flatten)]
    input: InputFlags,
}

pub fn run(flags: Flags) -> anyhow::Result<Exit> {
    let (mut count, mut disputed) = (0, 0);
    flags.input.for_each(|label, input: Input<Model>| {
        let certificate = Certificate::of(&input.problem);
        view::require_proof(label, certificate.check_against(&input.problem).is_ok())?;
        let external = view::audit(&input, &certificate);
        count += 1;
        disputed += usize::from(!external.agrees);
        if flags.json {
            record(&input, &certificate, &external).print()?;
        } else {
            print(label, &input, &certificate, &external)?;
        }
        Ok(())
    })?;
    if disputed > 0 {
        tell!(
            "warning: the external solver disagreed on {disputed} of {count} models; the certificates decide"
        );
    }
    Ok(Exit::Done)
}

fn record(input: &Input<Model>, certificate: &Certificate, external: &Audit) -> Record {
    Record::default()
        .with("name", &input.name)
        .and(&input.problem)
        .with("status", certificate.status())
        .with(
            "objective",
            certificate.objective(&input.problem).map(|objective| objective.to_string()),
        )
        .and(Model::in_users_terms(input, certificate))
        .with("certificate", certificate)
        .with("external", external)
}

fn print(
    label: &str,
    input: &Input<Model>,
    certificate: &Certificate,
    external: &Audit,
) -> io::Result<()> {
    let model = &input.problem;
    let objective =
        certificate.objective(model).map(|objective| format!(", objective {}", number(&objective)));
    say!("{label}: {}{}", certificate.status(), objective.unwrap_or_default())?;
    say!("  {}", view::extent(model))?;
    input.notes.iter().try_for_each(|note| say!("  note: {note}"))?;
    let (m, n) = model.shape();
    if m.max(n) <= MOST_SHOWN {
        if model.has_names() {
            let names: Vec<String> = (0..n).map(|j| model.column_name(j)).collect();
            say!("{}", wrapped(&format!("The columns are {}.", names.join(", "))))?;
        }
        say!(
            "{}",
            wrapped(&format!(
                "Take {}. Then {}",
                certificate_text(certificate),
                claim(certificate, model)
            ))
        )?;
    } else {
        say!("  --json prints the solution and the certificate")?;
    }
    say!("  the certificate holds; {external}")
}
