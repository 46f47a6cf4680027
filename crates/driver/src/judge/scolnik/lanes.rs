//! Which kernels are exact for a shape and a height.

use std::collections::HashMap;

use scolnik_exact::{
    Estimate, Level, Minors, Precision, Rounded, binomial, expansion_bound, level,
};
use scolnik_generator::{Family, Population};
use scolnik_lp::InstructionSet;
use scolnik_solver::Scolnik;
use scolnik_solver::internal::LaneSolver;

use super::classify::verdicts_of;
use super::filtered;
use super::kernel::{Classifier, Sieve};
use crate::judge::batch::{BatchPath, Kernel, Kernels};
use crate::verdict::Verdict;

/// The most minors, of all orders, that an exact kernel computes. It admits 5 × 10.
const MOST_MINORS: u128 = 1100;

/// Up to this many, which admits 4 × 8, computing them all is quicker than guessing a basis. Their
/// number doubles with each further column, and the work of the simplex method does not.
const FEW_MINORS: u128 = 300;

/// Below this height, many minors are zero by chance. A rounded zero is in doubt.
const LEAST_HEIGHT_TO_ROUND: u64 = 4;

fn minors_of((m, n): (usize, usize)) -> u128 {
    (1..=m as u128).map(|order| binomial(n as u128 + 1, order)).sum()
}

/// What a kernel of minors computes in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Carriers {
    Exact(Precision),
    /// Exact, in `f64` for the minors with the cost row and in `f32` for the rest.
    WideCosts,
    Rounded(Precision),
}

impl Carriers {
    fn of_sieve(shape: (usize, usize), height: f64) -> Option<Carriers> {
        Carriers::holding(shape, height, expansion_bound(height, shape.0))
    }

    fn of_classifier(shape: (usize, usize), height: f64) -> Option<Carriers> {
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
    fn of_rounded_sieve(m: usize, height: f64) -> Carriers {
        let is_single = m <= 4 && Estimate::minor(Estimate::entry(height), m + 1).fits::<f32>();
        Carriers::Rounded(if is_single { Precision::Single } else { Precision::Double })
    }

    fn sieve(self, level: Level, shape: (usize, usize), needs_facet: bool) -> Box<dyn Kernel> {
        use Precision::{Double, Single};
        let wide_costs = self == Carriers::WideCosts;
        match self {
            Carriers::Exact(Single) | Carriers::WideCosts => {
                Box::new(Sieve::<f32>::new(level, Minors::new(shape, wide_costs), needs_facet))
            }
            Carriers::Exact(Double) => {
                Box::new(Sieve::<f64>::new(level, Minors::new(shape, wide_costs), needs_facet))
            }
            Carriers::Rounded(Single) => Box::new(Sieve::<Rounded<f32>>::new(
                level,
                Minors::new(shape, wide_costs),
                needs_facet,
            )),
            Carriers::Rounded(Double) => Box::new(Sieve::<Rounded<f64>>::new(
                level,
                Minors::new(shape, wide_costs),
                needs_facet,
            )),
        }
    }

    fn classifier(self, level: Level, shape: (usize, usize)) -> Box<dyn Kernel> {
        let wide_costs = self == Carriers::WideCosts;
        match self {
            Carriers::Exact(Precision::Single) | Carriers::WideCosts => {
                Box::new(Classifier::<f32>::new(level, Minors::new(shape, wide_costs)))
            }
            Carriers::Exact(Precision::Double) => {
                Box::new(Classifier::<f64>::new(level, Minors::new(shape, wide_costs)))
            }
            Carriers::Rounded(_) => {
                Box::new(Classifier::<Rounded<f64>>::new(level, Minors::new(shape, wide_costs)))
            }
        }
    }
}

/// The kernels that serve a population. The choice changes only the speed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Plan {
    shape: (usize, usize),
    sieve: Option<SieveKind>,
    classifier: Option<Carriers>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum SieveKind {
    Minors(Carriers),
    /// A guess and its proof in balls. The kernels that go on from its basis come with it.
    Balls,
}

impl Plan {
    fn of(variant: Scolnik, population: Population) -> Plan {
        let (family, shape) = (population.family(), population.shape());
        let height = population.height() as f64;
        let has_few_zeros = population.height() >= LEAST_HEIGHT_TO_ROUND
            && matches!(family, Family::Uniform | Family::Feasible | Family::SpecialCase);
        let exact_sieve = Carriers::of_sieve(shape, height);
        let exact_classifier = Carriers::of_classifier(shape, height);

        let (sieve, classifier) = if !has_few_zeros {
            (exact_sieve.map_or(SieveKind::Balls, SieveKind::Minors), exact_classifier)
        } else if minors_of(shape) > FEW_MINORS || std::env::var("BALLS").is_ok() {
            (SieveKind::Balls, exact_classifier)
        } else {
            let sieve = exact_sieve.filter(|&sieve| sieve == Carriers::Exact(Precision::Single));
            let sieve = sieve.unwrap_or(Carriers::of_rounded_sieve(shape.0, height));
            (
                SieveKind::Minors(sieve),
                exact_classifier.or(Some(Carriers::Rounded(Precision::Double))),
            )
        };
        let is_published = variant == Scolnik::Published;
        // Where every problem has an optimum, a sieve pays only by the basis that it hands on.
        let hands_on = sieve == SieveKind::Balls && is_published && family != Family::Degenerate;
        Plan {
            shape,
            sieve: (hands_on || !family.plants_an_optimum()).then_some(sieve),
            classifier: classifier.filter(|_| is_published),
        }
    }

    fn kernels(self, variant: Scolnik, level: Level) -> Kernels {
        // With one row there is no step m − 1.
        let needs_facet = verdicts_of(variant).contains(&Verdict::NoFacet) && self.shape.0 > 1;
        let sieve = self.sieve.map(|sieve| match sieve {
            SieveKind::Minors(carriers) => carriers.sieve(level, self.shape, needs_facet),
            SieveKind::Balls => filtered::sieve(level, self.shape, needs_facet),
        });
        let mut later = Vec::new();
        if self.sieve == Some(SieveKind::Balls) && variant == Scolnik::Published && needs_facet {
            later.extend(filtered::later(level, self.shape));
        }
        later.extend(self.classifier.map(|carriers| carriers.classifier(level, self.shape)));
        Kernels { sieve, later }
    }
}

/// The kernels built so far. Many populations of a sweep need the same.
pub struct LanePath {
    variant: Scolnik,
    built: HashMap<(Plan, InstructionSet), Kernels>,
}

impl LanePath {
    pub fn new(variant: Scolnik) -> LanePath {
        LanePath { variant, built: HashMap::new() }
    }
}

impl BatchPath for LanePath {
    fn kernels(&mut self, population: Population, instructions: InstructionSet) -> &mut Kernels {
        let plan = Plan::of(self.variant, population);
        self.built.entry((plan, instructions)).or_insert_with(|| {
            level(instructions).map(|level| plan.kernels(self.variant, level)).unwrap_or_default()
        })
    }
}

#[cfg(test)]
mod tests;
