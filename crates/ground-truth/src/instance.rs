//! Certificates in either form.

use scolnik_lp::{InForm, Instance, Problem, Rational};

use crate::{Certificate, CertificateError, Status, model, simplex};

impl Certificate {
    /// Solves `problem` by an exact simplex method.
    pub fn find(problem: &Problem) -> Certificate {
        simplex::certify(problem, None)
    }

    /// The status that [`Certificate::find`] would prove, without the cost of the proof.
    #[doc(hidden)]
    pub fn status_of(problem: &Problem) -> Status {
        simplex::Simplex::default().solve(problem)
    }

    /// Solves a problem or a model.
    pub fn of(instance: &impl Instance) -> Certificate {
        match instance.in_form() {
            InForm::Standard(problem) => Certificate::find(problem),
            InForm::General(model) => model::solve(model),
        }
    }

    /// As [`Certificate::check`], for a problem or a model.
    pub fn check_against(&self, instance: &impl Instance) -> Result<(), CertificateError> {
        match instance.in_form() {
            InForm::Standard(problem) => self.check(problem),
            InForm::General(model) => model::check(model, self),
        }
    }

    /// The optimum of a problem, or that of a model in its own sense and with its constant.
    pub fn objective(&self, instance: &impl Instance) -> Option<Rational> {
        match (self, instance.in_form()) {
            (_, InForm::Standard(problem)) => self.optimum(problem),
            (Certificate::Optimal { x, .. }, InForm::General(model))
                if x.len() == model.columns.len() =>
            {
                Some(model.objective_at(x))
            }
            _ => None,
        }
    }
}
