//! Where problems come from: seeded random families, and whole boxes.
//!
//! A seed and an index fix a problem, on every platform and in every release.
//!
//! ```
//! use scolnik_generator::{Family, Population};
//!
//! let population = Population::new(Family::SpecialCase, 3, 6, 9)?;
//! let problem = population.problem(42, 1_000_000_000_000);
//! assert_eq!(problem.shape(), (3, 6));
//! assert_eq!(Some(problem), population.problems(42, 1_000_000_000_000).next());
//! # Ok::<(), scolnik_generator::PopulationError>(())
//! ```

mod dice;
mod family;
mod orbits;
mod population;

pub use family::Family;
pub use population::{Population, PopulationError};

// The batch interfaces are for the driver, and are not part of the public API.
#[doc(hidden)]
pub use {orbits::Orbit, orbits::Orbits, population::Dealer};
