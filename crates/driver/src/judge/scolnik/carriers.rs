//! Which floats carry the minors of a shape and a height.

use scolnik_exact::{Estimate, Level, Precision, Rounded, binomial, expansion_bound};
use scolnik_solver::internal::LaneSolver;

use super::kernel::{Classifier, Duties, Sieve};
use crate::judge::batch::Kernel;

/// The most minors that an exact kernel computes. It admits 5 × 10.
const MOST_MINORS: u128 = 1100;

/// The number of minors, of all orders, that a kernel computes.
pub fn minors_of((m, n): (usize, usize)) -> u128 {
    (1..=m as u128).map(|order| binomial(n as u128 + 1, order)).sum()
}

/// What a kernel of minors computes in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Carriers {
    Exact(Precision),
    /// Exact, in `f64` for the minors with the cost row and in `f32` for the rest.
    WideCosts,
    Rounded(Precision),
}

impl Carriers {
    pub fn of_sieve(shape: (usize, usize), height: f64) -> Option<Carriers> {
        Carriers::holding(shape, height, expansion_bound(height, shape.0))
    }

    pub fn of_classifier(shape: (usize, usize), height: f64) -> Option<Carriers> {
        Carriers::holding(shape, height, LaneSolver::<f64>::bound(shape.0, height))
    }

    /// The narrowest that are exact for values up to `bound`, and for the minors with the cost row.
    fn holding(shape: (usize, usize), height: f64, bound: f64) -> Option<Carriers> {
        if minors_of(shape) > MOST_MINORS {
            return None;
        }
        let with_costs = Precision::holding(expansion_bound(height, shape.0 + 1))?;
        Some(match (Precision::holding(bound)?, with_costs) {
            (Precision::Single, Precision::Double) => Carriers::WideCosts,
            (precision, _) => Carriers::Exact(precision),
        })
    }

    /// With more than four rows, `f32` would leave too many signs in doubt.
    pub fn of_rounded_sieve(m: usize, height: f64) -> Carriers {
        let is_single = m <= 4 && Estimate::minor(Estimate::entry(height), m + 1).fits::<f32>();
        Carriers::Rounded(if is_single { Precision::Single } else { Precision::Double })
    }

    pub fn sieve(self, level: Level, shape: (usize, usize), duties: Duties) -> Box<dyn Kernel> {
        let build = match self {
            Carriers::Exact(Precision::Single) | Carriers::WideCosts => Sieve::<f32>::boxed,
            Carriers::Exact(Precision::Double) => Sieve::<f64>::boxed,
            Carriers::Rounded(Precision::Single) => Sieve::<Rounded<f32>>::boxed,
            Carriers::Rounded(Precision::Double) => Sieve::<Rounded<f64>>::boxed,
        };
        build(level, shape, self == Carriers::WideCosts, duties)
    }

    /// Its values are of too high a degree to be rounded in `f32`.
    pub fn classifier(self, level: Level, shape: (usize, usize)) -> Box<dyn Kernel> {
        let build = match self {
            Carriers::Exact(Precision::Single) | Carriers::WideCosts => Classifier::<f32>::boxed,
            Carriers::Exact(Precision::Double) => Classifier::<f64>::boxed,
            Carriers::Rounded(_) => Classifier::<Rounded<f64>>::boxed,
        };
        build(level, shape, self == Carriers::WideCosts)
    }
}
