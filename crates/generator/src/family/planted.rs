//! The families with a planted optimal basis, drawn for all lanes at once.
//!
//! Negating a column with its cost keeps the height. It negates that column's `x_j` if the column
//! is basic, and its reduced cost if not. So any basis can be made optimal by signs alone, and the
//! signs come from normal vectors, which need no division.

use scolnik_exact::{Batch, Int, LANES, Mask, lanes_of};

use crate::Family;
use crate::dice::{Dice, Die};
use crate::population::MOST_COLS;

/// Draws of a column for each one that the special case needs. A column must be both on the right
/// side of the facet and not worth bringing in, and a basis that admits too few is given up.
const ATTEMPTS: usize = 4;

type Entries = [i32; LANES];

/// Plants problems, computing in a type `T` that holds `m + 1` products of an entry and a minor.
#[derive(Debug, Default)]
pub struct Planter<T> {
    /// Columns of `m` entries and a cost: those of the basis `B`, then `b`, then the candidates.
    columns: Vec<Entries>,
    /// For each of them, the lanes where it is negated.
    negated: Vec<Mask>,
    /// For each candidate, the lanes where it may be used. There are at most 60.
    usable: Vec<Mask>,
    minors: Vec<[T; LANES]>,
    /// The normal to the columns of `[B; c_B]`, and that to all but the last column of `B`.
    normals: (Vec<[T; LANES]>, Vec<[T; LANES]>),
}

/// The lanes above zero and the lanes below.
type Signs = (Mask, Mask);

impl<T: Int> Planter<T> {
    /// Fills `batch` with problems of `family`.
    #[inline(always)]
    pub fn fill(&mut self, family: Family, die: &Die, dice: &mut Dice, batch: &mut Batch) {
        let (m, n) = batch.grid.shape();
        let candidates = (n - m) * if family == Family::SpecialCase { ATTEMPTS } else { 1 };
        self.columns.resize((m + 1 + candidates) * (m + 1), [0; LANES]);
        // The swaps of a Fisher–Yates shuffle, so that the planted basis is not in plain sight.
        let mut swaps = [[0; LANES]; MOST_COLS];
        for j in 1..n {
            dice.fill(&Die::new(0, j as i32), &mut swaps[j..=j]);
        }
        let mut filled = 0;
        while filled < LANES {
            dice.fill(die, &mut self.columns);
            if family == Family::Degenerate {
                self.make_b_a_short_sum(m, die, dice);
            }
            for lane in lanes_of(self.find_signs(m, family == Family::SpecialCase)) {
                if filled < LANES && self.copy(lane, &swaps, batch, filled) {
                    filled += 1;
                }
            }
        }
    }

    /// Makes `b` the sum of the first `k < m` columns, redrawing a row until its sum is in range.
    fn make_b_a_short_sum(&mut self, m: usize, die: &Die, dice: &mut Dice) {
        for lane in 0..LANES {
            let k = if m == 1 { 0 } else { 1 + dice.below(m as u32 - 1) as usize };
            for i in 0..m {
                let row = (0..k).map(|j| j * (m + 1) + i);
                self.columns[m * (m + 1) + i][lane] = loop {
                    match die.face(row.clone().map(|at| i64::from(self.columns[at][lane])).sum()) {
                        Some(sum) => break sum,
                        None => row.clone().for_each(|at| self.columns[at][lane] = dice.roll(die)),
                    }
                };
            }
        }
    }

    /// Decides which columns are negated and usable, and returns the lanes where `B` is a basis.
    #[inline(always)]
    fn find_signs(&mut self, m: usize, wants_facet: bool) -> Mask {
        let Planter { columns, negated, usable, minors, normals: (dual, facet) } = self;
        let column = |j: usize| &columns[j * (m + 1)..][..m + 1];
        // A normal `w` to the rows of `(B b)` gives `x_j = −w_j / w_m`.
        find_normal(m, |i, j| &column(j)[i], minors, dual);
        let determinant = signs(&dual[m]);
        negated.clear();
        for w in &dual[..m] {
            negated.push(product(signs(w), determinant).0);
        }
        negated.push(0);
        usable.clear();

        // A normal `v` to the columns of `[B; c_B]` gives the reduced cost `v·(a_j, c_j) / v_m`.
        find_normal(m, |j, i| &column(j)[i], minors, dual);
        let mut inward = (0, 0);
        if wants_facet {
            find_normal(m - 1, |j, i| &column(j)[i], minors, facet);
            inward = product(side(facet, column(m - 1)), (!negated[m - 1], negated[m - 1]));
        }
        let upward = signs(&dual[m]);
        for j in m + 1..columns.len() / (m + 1) {
            let reduced_cost = product(side(dual, column(j)), upward);
            let side = if wants_facet {
                product(side(facet, column(j)), inward)
            } else {
                (!reduced_cost.1, reduced_cost.1)
            };
            negated.push(side.1);
            usable.push(side.0 & !reduced_cost.1 | side.1 & !reduced_cost.0);
        }
        determinant.0 | determinant.1
    }

    /// Puts the problem of `lane` into lane `to` of `batch`, if it has enough usable columns.
    #[inline(always)]
    fn copy(&self, lane: usize, swaps: &[Entries], batch: &mut Batch, to: usize) -> bool {
        let (m, n) = batch.grid.shape();
        let candidates = self.usable.iter().rfold(0, |bits, usable| bits << 1 | usable >> lane & 1);
        if (candidates.count_ones() as usize) < n - m {
            return false;
        }
        let mut sources: [usize; MOST_COLS + 1] = std::array::from_fn(|j| j);
        for (source, candidate) in sources[m..n].iter_mut().zip(lanes_of(candidates)) {
            *source = m + 1 + candidate;
        }
        (1..n).for_each(|j| sources.swap(j, swaps[j][to] as usize));
        sources[n] = m;
        for (j, &source) in sources[..=n].iter().enumerate() {
            let sign = 1 - 2 * (self.negated[source] >> lane & 1) as i32;
            for (i, entries) in self.columns[source * (m + 1)..][..m + 1].iter().enumerate() {
                batch.grid[(i, j)][to % LANES] = sign * entries[lane % LANES];
            }
        }
        batch.grid[(m, n)][to] = 0;
        true
    }
}

/// The normal to `k` vectors of `k + 1` entries: their minors, with alternating signs. The minors
/// of the first vectors are kept for each set of coordinates, and extended by Laplace's expansion.
#[inline(always)]
fn find_normal<'a, T: Int>(
    k: usize,
    entry: impl Fn(usize, usize) -> &'a Entries,
    minors: &mut Vec<[T; LANES]>,
    normal: &mut Vec<[T; LANES]>,
) {
    let all = (2 << k) - 1;
    if minors.len() < all {
        minors.resize(all, std::array::from_fn(|_| 1.into()));
    }
    for set in 1..all {
        let (smaller, larger) = minors.split_at_mut(set);
        let (minor, vector) = (&mut larger[0], set.count_ones() as usize - 1);
        minor.fill(T::default());
        for at in lanes_of(set as u64) {
            let (entries, cofactor) = (entry(vector, at), &smaller[set ^ 1 << at]);
            for lane in 0..LANES {
                minor[lane] = T::from(entries[lane].into()) * cofactor[lane].clone()
                    - std::mem::take(&mut minor[lane]);
            }
        }
    }
    normal.clear();
    for at in 0..=k {
        normal.push(minors[all ^ 1 << at].clone());
        if at % 2 == 1 {
            normal[at].iter_mut().for_each(|entry| *entry = -std::mem::take(entry));
        }
    }
}

/// The signs of `normal · column`.
#[inline(always)]
fn side<T: Int>(normal: &[[T; LANES]], column: &[Entries]) -> Signs {
    let mut sum: [T; LANES] = std::array::from_fn(|_| T::default());
    for (weights, entries) in normal.iter().zip(column) {
        for lane in 0..LANES {
            sum[lane] = std::mem::take(&mut sum[lane])
                + weights[lane].clone() * T::from(entries[lane].into());
        }
    }
    signs(&sum)
}

#[inline(always)]
fn signs<T: Int>(values: &[T; LANES]) -> Signs {
    let (mut positive, mut negative, zero) = (0, 0, T::default());
    for lane in 0..LANES {
        positive |= u64::from(values[lane] > zero) << lane;
        negative |= u64::from(values[lane] < zero) << lane;
    }
    (positive, negative)
}

fn product(x: Signs, y: Signs) -> Signs {
    (x.0 & y.0 | x.1 & y.1, x.0 & y.1 | x.1 & y.0)
}
