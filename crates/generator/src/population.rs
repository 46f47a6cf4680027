//! A family at one shape and height, and the drawing of its problems.

use std::fmt;

use scolnik_exact::{Batch, Columns, LANES, Level, Simd, dispatch, level};
use scolnik_lp::{InstructionSet, Model, Problem};
use serde::{Deserialize, Serialize};

use crate::error::PopulationError;
use crate::family::{Family, entrywise, integer, mixed, planted::Planter, scaled};
use crate::limits::{MOST_COLS, MOST_HEIGHT, MOST_OF_A_MODEL, MOST_ROWS};
use crate::random::{Random, Uniform};

/// The problems of one family, shape and height.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct Population {
    family: Family,
    rows: usize,
    cols: usize,
    height: u32,
}

#[derive(Deserialize)]
struct Unchecked {
    family: Family,
    rows: usize,
    cols: usize,
    height: u64,
}

impl TryFrom<Unchecked> for Population {
    type Error = PopulationError;

    fn try_from(Unchecked { family, rows, cols, height }: Unchecked) -> Result<Self, Self::Error> {
        Population::new(family, rows, cols, height)
    }
}

impl Population {
    /// Shapes run from 1 × 2 to 8 × 16 with `rows < cols`, and heights from 1 to 10^9.
    ///
    /// For a family of models all three are upper limits, and the shape runs from 0 × 1 to 32 × 32.
    pub fn new(
        family: Family,
        rows: usize,
        cols: usize,
        height: u64,
    ) -> Result<Self, PopulationError> {
        if family.draws_models() {
            if rows > MOST_OF_A_MODEL || !(1..=MOST_OF_A_MODEL).contains(&cols) {
                return Err(PopulationError::ModelShape(rows, cols));
            }
        } else if !(1..=MOST_ROWS).contains(&rows) || !(rows + 1..=MOST_COLS).contains(&cols) {
            return Err(PopulationError::Shape(rows, cols));
        }
        if !(1..=MOST_HEIGHT).contains(&height) {
            return Err(PopulationError::Height(height));
        }
        Ok(Population { family, rows, cols, height: height as u32 })
    }

    /// The family.
    pub fn family(&self) -> Family {
        self.family
    }

    /// The rows and columns of every problem.
    pub fn shape(&self) -> (usize, usize) {
        (self.rows, self.cols)
    }

    /// The bound on the absolute value of every entry.
    pub fn height(&self) -> u64 {
        self.height.into()
    }

    /// Problem `index` of `seed`, at a cost that does not grow with the index. For a family of
    /// models, it is the standard form of that model, with its integer columns relaxed.
    pub fn problem(&self, seed: u64, index: u64) -> Problem {
        Sampler::new(*self, seed, InstructionSet::best()).problem(index)
    }

    /// The problems of `seed`, from index `start` on.
    pub fn problems(&self, seed: u64, start: u64) -> impl Iterator<Item = Problem> + use<> {
        let mut sampler = Sampler::new(*self, seed, InstructionSet::best());
        (start..=u64::MAX).map(move |index| sampler.problem(index))
    }

    /// Model `index` of `seed`. For a family of problems, it is that problem.
    pub fn model(&self, seed: u64, index: u64) -> Model {
        if self.family.draws_models() {
            self.draw_model(self.key(seed), index)
        } else {
            Model::from(&self.problem(seed, index))
        }
    }

    /// Model `index` is drawn from ChaCha8 stream `index` alone.
    fn draw_model(&self, key: [u8; 32], index: u64) -> Model {
        let mut random = Random::new(key, index);
        if self.family == Family::Integer {
            return integer::draw(&mut random, self.shape(), self.height.into());
        }
        let mut model = mixed::draw(&mut random, self.shape(), self.height.into());
        if self.family == Family::Scaled {
            scaled::scale(&mut random, &mut model);
        }
        model
    }

    /// The ChaCha8 key. It holds the whole population, so the cells of a sweep are independent.
    fn key(&self, seed: u64) -> [u8; 32] {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        key[8..12].copy_from_slice(&self.height.to_le_bytes());
        key[12..15].copy_from_slice(&[self.family as u8, self.rows as u8, self.cols as u8]);
        key
    }
}

impl fmt::Display for Population {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let up_to = if self.family.draws_models() { "up to " } else { "" };
        write!(f, "{} {up_to}{} × {}, height {}", self.family, self.rows, self.cols, self.height)
    }
}

/// Draws a population block by block. Block `k` holds the problems `64k..64k + 64`, and is drawn
/// from ChaCha8 stream `k` alone.
#[derive(Debug)]
pub struct Sampler {
    population: Population,
    key: [u8; 32],
    level: Level,
    range: Uniform,
    planter: Planter,
    batch: Batch,
    /// The block that `batch` holds.
    drawn: Option<u64>,
}

impl Sampler {
    /// A sampler of the problems of `seed`.
    pub fn new(population: Population, seed: u64, instructions: InstructionSet) -> Sampler {
        let height = population.height as i32;
        Sampler {
            population,
            key: population.key(seed),
            level: level(instructions).unwrap_or(Level::baseline()),
            range: Uniform::new(-height, height),
            planter: Planter::default(),
            batch: Batch::new(population.rows, population.cols),
            drawn: None,
        }
    }

    /// Problem `index`.
    pub fn problem(&mut self, index: u64) -> Problem {
        if self.population.family.draws_models() {
            let mut model = self.population.draw_model(self.key, index);
            model.columns.iter_mut().for_each(|column| column.integer = false);
            return model.to_standard().expect("a drawn model is far within the limits").0;
        }
        let mut problem = Problem::blank();
        self.batch(index / LANES as u64).read(index as usize % LANES, problem.edit_small());
        problem
    }

    /// The problems of `block`, for a family of problems.
    pub fn batch(&mut self, block: u64) -> &Batch {
        if self.drawn.replace(block) != Some(block) {
            let random = Random::new(self.key, block);
            dispatch!(self.level, simd => self.draw(simd, random));
        }
        &self.batch
    }

    /// An optimal basis for each problem of `block`, or none if the family plants none.
    pub fn planted_bases(&mut self, block: u64) -> &[Columns] {
        self.batch(block);
        &self.planter.bases
    }

    #[inline(always)]
    fn draw<S: Simd>(&mut self, simd: S, mut random: Random) {
        let Population { family, height, .. } = self.population;
        let (range, random, batch) = (&self.range, &mut random, &mut self.batch);
        match family {
            Family::Uniform => entrywise::uniform(random, range, batch),
            Family::Cone => entrywise::cone(random, range, batch),
            Family::Sparse => entrywise::sparse(random, range, batch),
            Family::Slack => entrywise::slack(random, range, height as i32, batch),
            Family::Mixed | Family::Scaled | Family::Integer => {
                unreachable!("models are not drawn in batches")
            }
            Family::Feasible | Family::SpecialCase | Family::Degenerate => {
                self.planter.fill(simd, family, height.into(), range, random, batch);
            }
        }
    }
}
