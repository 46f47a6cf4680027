//! The families with a planted optimal basis, drawn for all lanes at once.
//!
//! Negating a column with its cost keeps the height. It negates that column's `x_j` if the column
//! is basic, and its reduced cost if not. So any basis can be made optimal by signs alone.

use scolnik_exact::{Batch, Columns, LANES, Simd, lanes_of};

use super::orientation::{Drawn, Entries, Orientation, Orienter};
use crate::Family;
use crate::limits::MOST_COLS;
use crate::random::{Random, Uniform};

/// Draws of a column for each one that the special case needs. A column must be both on the right
/// side of the facet and not worth bringing in, and a basis that admits too few is given up.
const ATTEMPTS: usize = 4;

/// A workspace for one batch after another.
#[derive(Debug, Default)]
pub struct Planter {
    /// Columns of `m` entries and a cost: those of the basis `B`, then `b`, then the candidates.
    columns: Vec<Entries>,
    orienter: Orienter,
    orientation: Orientation,
    /// The planted basis of each lane.
    pub bases: Vec<Columns>,
}

impl Planter {
    /// Fills `batch` with problems of `family`.
    #[inline(always)]
    pub fn fill<S: Simd>(
        &mut self,
        simd: S,
        family: Family,
        height: f64,
        range: &Uniform,
        random: &mut Random,
        batch: &mut Batch,
    ) {
        let (m, n) = batch.grid.shape();
        let candidates = (n - m) * if family == Family::SpecialCase { ATTEMPTS } else { 1 };
        self.columns.resize((m + 1 + candidates) * (m + 1), [0; LANES]);
        // The swaps of a Fisher–Yates shuffle, so that the planted basis is not in plain sight.
        let mut swaps = [[0; LANES]; MOST_COLS];
        for j in 1..n {
            random.fill(&Uniform::new(0, j as i32), &mut swaps[j..=j]);
        }
        self.bases.clear();
        while self.bases.len() < LANES {
            random.fill(range, &mut self.columns);
            if family == Family::Degenerate {
                self.make_b_a_short_sum(m, range, random);
            }
            let wants_facet = family == Family::SpecialCase;
            let drawn = Drawn { entries: &self.columns, m, height, wants_facet };
            self.orienter.orient(simd, drawn, &mut self.orientation);
            for lane in lanes_of(self.orientation.is_basis) {
                if self.bases.len() < LANES {
                    self.bases.extend(self.copy(lane, &swaps, batch, self.bases.len()));
                }
            }
        }
    }

    /// Makes `b` the sum of the first `k < m` columns, redrawing a row until its sum is in range.
    fn make_b_a_short_sum(&mut self, m: usize, range: &Uniform, random: &mut Random) {
        for lane in 0..LANES {
            let k = if m == 1 { 0 } else { 1 + random.below(m as u32 - 1) as usize };
            for i in 0..m {
                let row = (0..k).map(|j| j * (m + 1) + i);
                self.columns[m * (m + 1) + i][lane] = loop {
                    match range
                        .within(row.clone().map(|at| i64::from(self.columns[at][lane])).sum())
                    {
                        Some(sum) => break sum,
                        None => {
                            row.clone().for_each(|at| self.columns[at][lane] = random.draw(range))
                        }
                    }
                };
            }
        }
    }

    /// Puts the problem of `lane` into lane `to` of `batch`, if it has enough usable columns.
    /// Returns the columns of its basis there.
    #[inline(always)]
    fn copy(
        &self,
        lane: usize,
        swaps: &[Entries],
        batch: &mut Batch,
        to: usize,
    ) -> Option<Columns> {
        let (m, n) = batch.grid.shape();
        let Orientation { negated, usable, .. } = &self.orientation;
        let candidates = usable.iter().rfold(0, |bits, usable| bits << 1 | usable >> lane & 1);
        if (candidates.count_ones() as usize) < n - m {
            return None;
        }
        let mut sources: [usize; MOST_COLS + 1] = std::array::from_fn(|j| j);
        for (source, candidate) in sources[m..n].iter_mut().zip(lanes_of(candidates)) {
            *source = m + 1 + candidate;
        }
        (1..n).for_each(|j| sources.swap(j, swaps[j][to] as usize));
        sources[n] = m;
        for (j, &source) in sources[..=n].iter().enumerate() {
            let sign = 1 - 2 * (negated[source] >> lane & 1) as i32;
            for (i, entries) in self.columns[source * (m + 1)..][..m + 1].iter().enumerate() {
                batch.grid[(i, j)][to % LANES] = sign * entries[lane % LANES];
            }
        }
        batch.grid[(m, n)][to] = 0;
        Some(sources[..n].iter().rfold(0, |bits, &source| bits << 1 | Columns::from(source < m)))
    }
}
