//! Counts of verdicts.

use std::collections::BTreeMap;
use std::ops::{AddAssign, Index, IndexMut};

use serde::{Deserialize, Serialize};

use crate::verdict::Verdict;

/// A number of problems for each verdict.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "BTreeMap<Verdict, u128>", from = "BTreeMap<Verdict, u128>")]
pub struct Counts([u128; Verdict::ALL.len()]);

impl Counts {
    /// The number of problems of every verdict.
    pub fn total(&self) -> u128 {
        self.0.iter().sum()
    }

    /// The number of problems that the algorithm was judged on. For Scolnik's algorithm and its
    /// repairs, these are the problems with an optimum.
    pub fn judged(&self) -> u128 {
        self.sum_where(Verdict::is_judged)
    }

    /// The number of counterexamples.
    pub fn counterexamples(&self) -> u128 {
        self.sum_where(Verdict::is_counterexample)
    }

    fn sum_where(&self, counts: fn(Verdict) -> bool) -> u128 {
        Verdict::ALL.iter().filter(|&&verdict| counts(verdict)).map(|&verdict| self[verdict]).sum()
    }

    /// The share of `verdict` among the problems judged, or 0 if there are none.
    pub fn share(&self, verdict: Verdict) -> f64 {
        self[verdict] as f64 / self.judged().max(1) as f64
    }

    /// Wilson's 95% interval for that share.
    pub fn interval(&self, verdict: Verdict) -> (f64, f64) {
        const Z: f64 = 1.959_964;
        let (hits, trials) = (self[verdict] as f64, self.judged() as f64);
        let centre = hits + Z * Z / 2.0;
        let spread = Z * (hits * (trials - hits) / trials.max(1.0) + Z * Z / 4.0).sqrt();
        (
            ((centre - spread) / (trials + Z * Z)).max(0.0),
            ((centre + spread) / (trials + Z * Z)).min(1.0),
        )
    }
}

impl Index<Verdict> for Counts {
    type Output = u128;

    fn index(&self, verdict: Verdict) -> &u128 {
        &self.0[verdict as usize]
    }
}

impl IndexMut<Verdict> for Counts {
    fn index_mut(&mut self, verdict: Verdict) -> &mut u128 {
        &mut self.0[verdict as usize]
    }
}

impl AddAssign<&Counts> for Counts {
    fn add_assign(&mut self, other: &Counts) {
        self.0.iter_mut().zip(other.0).for_each(|(count, more)| *count += more);
    }
}

impl From<Counts> for BTreeMap<Verdict, u128> {
    fn from(counts: Counts) -> Self {
        Verdict::ALL.iter().copied().zip(counts.0).filter(|&(_, count)| count > 0).collect()
    }
}

impl From<BTreeMap<Verdict, u128>> for Counts {
    fn from(map: BTreeMap<Verdict, u128>) -> Self {
        Counts(std::array::from_fn(|at| map.get(&Verdict::ALL[at]).copied().unwrap_or(0)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_is_wilsons() {
        let counts = Counts::from(BTreeMap::from([
            (Verdict::Infeasible, 500),
            (Verdict::Solved, 10),
            (Verdict::NoFacet, 90),
        ]));
        let (low, high) = counts.interval(Verdict::Solved);
        assert!((low - 0.05523).abs() < 1e-5 && (high - 0.17437).abs() < 1e-5);
        assert_eq!(Counts::default().interval(Verdict::Solved), (0.0, 1.0));
    }
}
