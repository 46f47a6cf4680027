//! Which kernels are exact for a shape and a height.

use std::collections::HashMap;

use scolnik_exact::{Level, Minors, Precision, binomial, expansion_bound, level};
use scolnik_generator::Population;
use scolnik_lp::InstructionSet;
use scolnik_solver::Scolnik;
use scolnik_solver::internal::LaneSolver;

use super::classify::verdicts_of;
use super::kernel::{Classifier, Sieve};
use crate::judge::batch::{BatchPath, Kernel, Kernels};
use crate::verdict::Verdict;

/// The most minors, of all orders, that a kernel computes. It admits 5 × 10, where lanes are still
/// well ahead; their work doubles with each further column, and the simplex method's does not.
const MOST_MINORS: u128 = 1100;

/// The narrowest carriers that are exact for a kernel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Carriers {
    shape: (usize, usize),
    precision: Precision,
    /// Whether the minors with the cost row need a wider carrier than the rest.
    wide_costs: bool,
}

impl Carriers {
    fn of_sieve(shape: (usize, usize), height: f64) -> Option<Carriers> {
        Carriers::holding(shape, height, expansion_bound(height, shape.0))
    }

    fn of_classifier(shape: (usize, usize), height: f64) -> Option<Carriers> {
        Carriers::holding(shape, height, LaneSolver::<f64>::bound(shape.0, height))
    }

    /// The carriers for values up to `bound`, and for the minors with the cost row.
    fn holding((m, n): (usize, usize), height: f64, bound: f64) -> Option<Carriers> {
        let minors: u128 = (1..=m as u128).map(|order| binomial(n as u128 + 1, order)).sum();
        if minors > MOST_MINORS {
            return None;
        }
        let precision = Precision::holding(bound)?;
        let with_costs = Precision::holding(expansion_bound(height, m + 1))?;
        let wide_costs = precision == Precision::Single && with_costs == Precision::Double;
        Some(Carriers { shape: (m, n), precision, wide_costs })
    }

    fn sieve(self, level: Level, needs_facet: bool) -> Box<dyn Kernel> {
        let Carriers { shape: (m, n), precision, wide_costs } = self;
        match precision {
            Precision::Single => {
                Box::new(Sieve::<f32>::new(level, Minors::new(m, n, wide_costs), needs_facet))
            }
            Precision::Double => {
                Box::new(Sieve::<f64>::new(level, Minors::new(m, n, wide_costs), needs_facet))
            }
        }
    }

    fn classifier(self, level: Level) -> Box<dyn Kernel> {
        let Carriers { shape: (m, n), precision, wide_costs } = self;
        match precision {
            Precision::Single => {
                Box::new(Classifier::<f32>::new(level, Minors::new(m, n, wide_costs)))
            }
            Precision::Double => {
                Box::new(Classifier::<f64>::new(level, Minors::new(m, n, wide_costs)))
            }
        }
    }
}

/// The kernels built so far. Many populations of a sweep need the same.
pub struct LanePath {
    variant: Scolnik,
    sieves: HashMap<Carriers, Box<dyn Kernel>>,
    classifiers: HashMap<Carriers, Box<dyn Kernel>>,
}

impl LanePath {
    pub fn new(variant: Scolnik) -> LanePath {
        LanePath { variant, sieves: HashMap::new(), classifiers: HashMap::new() }
    }
}

impl BatchPath for LanePath {
    fn kernels(&mut self, population: Population, instructions: InstructionSet) -> Kernels<'_> {
        let mut kernels = Kernels::default();
        let Some(level) = level(instructions) else { return kernels };
        let shape = population.shape();
        let height = population.height() as f64;

        // A sieve pays only where many problems have no optimum.
        if !population.family().plants_an_optimum()
            && let Some(carriers) = Carriers::of_sieve(shape, height)
        {
            let needs_facet = verdicts_of(self.variant).contains(&Verdict::NoFacet);
            let sieve =
                self.sieves.entry(carriers).or_insert_with(|| carriers.sieve(level, needs_facet));
            kernels.sieve = Some(sieve.as_mut());
        }
        if self.variant == Scolnik::Published
            && let Some(carriers) = Carriers::of_classifier(shape, height)
        {
            let classifier =
                self.classifiers.entry(carriers).or_insert_with(|| carriers.classifier(level));
            kernels.classifier = Some(classifier.as_mut());
        }
        kernels
    }
}

#[cfg(test)]
mod tests;
