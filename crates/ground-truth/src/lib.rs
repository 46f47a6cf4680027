//! The right answer to a linear program: exact, certified, and audited by an external solver.
//!
//! ```
//! use scolnik_ground_truth::{CaseProof, GoodLp};
//! use scolnik_lp::{Case, Problem};
//!
//! let problem = Problem::from_integers(&[[1, 0, 1], [0, 1, 1]], &[1, 2], &[1, 1, 0])?;
//! let case = Case::from(problem);
//! let proof = CaseProof::of(&case);
//! proof.check(&case)?;
//! assert_eq!(proof.objective(&case), Some(1.into()));
//! assert!(proof.audit(&GoodLp, &case).agrees);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod audit;
mod balls;
mod case;
mod certificate;
mod denominators;
mod external;
mod general_position;
mod good_lp;
mod instance;
pub mod integer;
mod lanes;
mod model;
mod optima;
mod released;
mod residues;
mod simplex;
mod sparse;
mod tableau;

pub use audit::Audit;
pub use case::{CaseProof, Partial};
pub use certificate::{Certificate, CertificateError, Status};
pub use external::{ExternalAnswer, ExternalSolver};
pub use good_lp::GoodLp;
pub use sparse::Basis;

/// What only the other crates of scolnik use. Not part of the public API.
#[doc(hidden)]
pub mod internal {
    pub use crate::audit::{ask, ask_from, audit_quickly, no_answer};
    pub use crate::balls::BallTruth;
    pub use crate::integer::proof::check_whole_point;
    pub use crate::lanes::LaneTruth;
    pub use crate::model::{solve_from, steepest_ray};
    pub use crate::optima::{Facet, Optima};
    pub use crate::residues::Residues;
    pub use crate::simplex::{Simplex, basic_solution, certify};
    pub use crate::sparse::{Guess, dependent_rows};
}
