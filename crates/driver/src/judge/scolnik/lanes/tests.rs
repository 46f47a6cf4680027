//! The kernels at the greatest heights that their carriers are trusted with.
//!
//! Random problems stay far below the bounds. These have every entry at or next to `±height`, where
//! the largest minors are, and the lanes assert that no value leaves the exact range.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use scolnik_exact::{Batch, LANES, Mask, lanes_of};
use scolnik_lp::{Problem, catch_panic};

use super::*;
use crate::judge::Judge;
use crate::judge::interface::Question;

/// How the carriers of a kernel are chosen, and how it is built from them.
type Recipe = (fn((usize, usize), f64) -> Option<Carriers>, fn(Carriers, Level) -> Box<dyn Kernel>);

const SIEVE: Recipe = (Carriers::of_sieve, |carriers, level| carriers.sieve(level, true));
const CLASSIFIER: Recipe = (Carriers::of_classifier, Carriers::classifier);

const SHAPES: [(usize, usize); 5] = [(1, 3), (2, 5), (3, 6), (4, 8), (5, 9)];

/// Each choice of carriers for `shape`, with the greatest height that gets it.
fn limits((choose, _): Recipe, shape: (usize, usize)) -> Vec<(Carriers, i32)> {
    let mut limits = Vec::new();
    let mut low = 1;
    while let Some(carriers) = choose(shape, low.into()) {
        let mut high = 1 << 28;
        while low + 1 < high {
            let middle = (low + high) / 2;
            if choose(shape, middle.into()) == Some(carriers) {
                low = middle
            } else {
                high = middle
            }
        }
        limits.push((carriers, low));
        low = high;
    }
    limits
}

/// Random signs meet the largest determinant of each order up to 6 many times in these batches.
/// The entries that are one short make the values odd, and nearly singular where they cancel.
fn extremal_batches((m, n): (usize, usize), height: i32) -> impl Iterator<Item = Batch> {
    let mut random = ChaCha8Rng::seed_from_u64(1973);
    (0..16).map(move |round| {
        let mut batch = Batch::new(m, n);
        for entry in batch.grid.cells_mut().as_flattened_mut() {
            let bits = random.next_u32();
            let magnitude = height - i32::from(round % 2 == 1 && bits & 6 == 0);
            *entry = if bits & 1 == 0 { magnitude } else { -magnitude };
        }
        batch.grid[(m, n)] = [0; LANES];
        batch
    })
}

#[test]
fn extremal_problems_at_each_limit_get_the_verdicts_of_the_plain_path() {
    let mut judge = Judge::new(&Scolnik::Published);
    let mut problem = Problem::blank();
    let mut check = |kernel: &mut dyn Kernel, batch: &Batch| {
        let found = kernel.judge(batch, Mask::MAX);
        for &(verdict, lanes) in &found.verdicts {
            for lane in lanes_of(lanes) {
                batch.read(lane, problem.edit_small());
                let judged = judge.outcome(&problem, &Question::VERDICT).unwrap();
                assert_eq!(verdict, judged.kind.verdict, "{problem}");
            }
        }
    };
    for recipe @ (_, build) in [SIEVE, CLASSIFIER] {
        for (carriers, height) in SHAPES.into_iter().flat_map(|shape| limits(recipe, shape)) {
            for level in InstructionSet::ALL.iter().filter_map(|&set| level(set)) {
                let mut kernel = build(carriers, level);
                extremal_batches(carriers.shape, height)
                    .for_each(|batch| check(&mut *kernel, &batch));
            }
        }
    }
}

/// So the test above would fail if a bound were loosened fourfold.
#[test]
#[cfg(debug_assertions)]
fn extremal_problems_leave_the_exact_range_before_a_bound_has_grown_fourfold() {
    let level = level(InstructionSet::Portable).unwrap();
    for (m, n) in [(1, 3), (2, 5), (3, 6)] {
        // Each bound is a power of the height. The sieve's last is that of the minors with costs.
        for (recipe @ (_, build), degree) in [(SIEVE, m + 1), (CLASSIFIER, (2 * m - 1).max(m + 1))]
        {
            for (carriers, height) in limits(recipe, (m, n)) {
                let degree = if carriers.wide_costs { m } else { degree };
                let loosened = f64::from(height) * 4f64.powf(1.0 / degree as f64);
                let mut kernel = build(carriers, level);
                let overflow = catch_panic(|| {
                    for batch in extremal_batches((m, n), loosened as i32) {
                        kernel.judge(&batch, Mask::MAX);
                    }
                });
                assert_eq!(overflow, Err("a lane left the exact range".to_owned()), "{carriers:?}");
            }
        }
    }
}
