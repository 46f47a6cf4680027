//! Which kernels serve a population. Each proves what it says, so the choice changes only the speed.

use std::collections::HashMap;

use scolnik_exact::{Level, level};
use scolnik_generator::{Family, Population};
use scolnik_lp::InstructionSet;
use scolnik_solver::Scolnik;

use super::carriers::{ClassifierCarrier, SieveCarrier, minors_of};
use super::classify::verdicts_of;
use super::filtered;
use super::kernel::Duties;
use crate::judge::batch::{BatchPath, Kernels};
use crate::verdict::Verdict;

/// Up to this many minors, which admits 4 × 8, computing them all is quicker than guessing a basis.
/// Their number doubles with each further column, and the work of the simplex method does not.
const FEW_MINORS: u128 = 300;

/// Below this height many minors are zero by chance, and rounding would leave those in doubt.
const LEAST_HEIGHT_TO_ROUND: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Plan {
    shape: (usize, usize),
    sieve: Option<SieveKind>,
    /// Whether the kernels that go on from an optimal basis follow the sieve.
    follows_bases: bool,
    classifier: Option<ClassifierCarrier>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum SieveKind {
    Minors(SieveCarrier),
    /// A guess, and its proof in balls.
    Balls,
}

impl Plan {
    fn of(variant: Scolnik, population: Population) -> Plan {
        let mut plan = Plan::of_published(population);
        if variant != Scolnik::Published {
            plan.follows_bases = false;
            plan.classifier = None;
        }
        // Where every problem has an optimum, a sieve pays only by the basis that it hands on.
        if population.family().plants_an_optimum() && !plan.follows_bases {
            plan.sieve = None;
        }
        plan
    }

    fn of_published(population: Population) -> Plan {
        let (family, shape) = (population.family(), population.shape());
        let height = population.height() as f64;
        let has_few_zeros = population.height() >= LEAST_HEIGHT_TO_ROUND
            && matches!(family, Family::Uniform | Family::Feasible | Family::SpecialCase);
        let exact_sieve = SieveCarrier::exact(shape, height);
        let mut classifier = ClassifierCarrier::exact(shape, height);

        let in_integers = exact_sieve.filter(|sieve| matches!(sieve, SieveCarrier::Integers(_)));
        let sieve = if !has_few_zeros {
            exact_sieve.map_or(SieveKind::Balls, SieveKind::Minors)
        } else if minors_of(shape) > FEW_MINORS {
            SieveKind::Balls
        } else {
            SieveKind::Minors(in_integers.unwrap_or(SieveCarrier::rounded(shape.0, height)))
        };
        if has_few_zeros && sieve != SieveKind::Balls {
            classifier = classifier.or(Some(ClassifierCarrier::Rounded));
        }
        // From four rows on, the chains of one basis cost far less than the classifier. But at a
        // great height nearly every failure needs its kind, and so the whole run.
        let spares_the_classifier = has_few_zeros && shape.0 >= 4 && in_integers.is_some();
        let follows_bases = (sieve == SieveKind::Balls || spares_the_classifier)
            && shape.0 > 1
            && family != Family::Degenerate;
        Plan { shape, sieve: Some(sieve), follows_bases, classifier }
    }

    fn kernels(self, variant: Scolnik, level: Level) -> Kernels {
        let Plan { shape, sieve, follows_bases, classifier } = self;
        // With one row there is no step m − 1.
        let needs_facet = verdicts_of(variant).contains(&Verdict::NoFacet) && shape.0 > 1;
        let sieve = sieve.map(|sieve| match sieve {
            SieveKind::Minors(carrier) => {
                carrier.build(level, shape, Duties { needs_facet, hands_on: follows_bases })
            }
            SieveKind::Balls => filtered::sieve(level, shape, needs_facet),
        });
        let mut later = Vec::new();
        if follows_bases {
            later.extend(filtered::later(level, shape));
        }
        later.extend(classifier.map(|carrier| carrier.build(level, shape)));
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
