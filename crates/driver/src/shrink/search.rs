//! The search for a smaller point: greedy descent, short walks out of local minima, and a climb.
//!
//! It knows its points only through a [`Space`]. The passes propose, and it alone accepts.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};
use scolnik_lp::Rational;

use super::choice::{Choose, InTurn, Random};
use super::predicate::{Evaluation, Halt, Shrinking};
use super::space::{Pass, Role, Space};

/// The weight that walks may gain at their start, in turn.
const HEATS: [usize; 8] = [4, 8, 12, 16, 6, 10, 20, 28];

/// A climb takes one move in this many of those that fall back one level of the score.
const SETBACK: usize = 300;

/// The proposals that a climb may make for each evaluation. Most are too heavy to evaluate.
const PROPOSALS: u64 = 8;

/// Which moves a search makes.
#[derive(Clone, Copy, Debug)]
pub struct Moves {
    pub keep_shape: bool,
    pub keep_order: bool,
    /// Walks in a row that may come to nothing before the search ends.
    pub walks: usize,
    /// The proposals of one walk.
    pub walk_length: usize,
    /// The evaluations of a climb that comes to nothing.
    pub climb_length: u64,
}

/// Takes `shrinking` on from its best instance, which is `start` in `space`.
pub fn search<S: Space>(
    space: &S,
    start: S::Point,
    moves: Moves,
    shrinking: &mut Shrinking<S::Instance>,
) -> Result<(), Halt> {
    let mut passes = space.passes();
    passes.retain(|pass| !(moves.keep_shape && pass.role == Role::Reshape));
    passes.retain(|pass| !(moves.keep_order && pass.role == Role::Reorder));
    let mut search = Search {
        space,
        moves,
        random: Random::default(),
        size: space.size(&start),
        best: start,
        candidate: S::Point::default(),
        instance: shrinking.best().clone(),
        shrinking,
        holding: FxHashSet::default(),
        refuted: FxHashSet::default(),
    };
    while space.suits(&search.size) {
        let has_improved =
            search.descend(&passes)? || search.wander(&passes)? || search.climb(&passes)?;
        if !has_improved {
            break;
        }
    }
    Ok(())
}

struct Search<'a, 'b, S: Space> {
    space: &'a S,
    moves: Moves,
    shrinking: &'a mut Shrinking<'b, S::Instance>,
    random: Random,
    best: S::Point,
    size: S::Size,
    /// Room for a proposal, and for the instance that it stands for.
    candidate: S::Point,
    instance: S::Instance,
    /// The points that hold, and the hashes of those that do not. A collision can only lose a
    /// candidate; it can never accept one.
    holding: FxHashSet<S::Point>,
    refuted: FxHashSet<u64>,
}

impl<S: Space> Search<'_, '_, S> {
    /// The size of the candidate, if the search may go there from `parent`.
    fn admitted_size(&self, parent: &S::Point) -> Option<S::Size> {
        let size = self.space.size(&self.candidate);
        self.space.admits(parent, &self.candidate, &size, &self.size).then_some(size)
    }

    fn candidate_holds(&mut self) -> Result<bool, Halt> {
        let hash = FxBuildHasher.hash_one(&self.candidate);
        if self.refuted.contains(&hash) {
            return Ok(false);
        }
        if self.holding.contains(&self.candidate) {
            return Ok(true);
        }
        self.space.write(&self.candidate, &mut self.instance);
        let holds = self.shrinking.ask(&self.instance)?;
        if holds {
            self.holding.insert(self.candidate.clone());
        } else {
            self.refuted.insert(hash);
        }
        Ok(holds)
    }

    fn accept(&mut self, pass: &'static str, point: S::Point) {
        self.space.write(&point, &mut self.instance);
        self.shrinking.accept(pass, self.instance.clone());
        self.shrinking.shrunk.locally_minimal = false;
        self.size = self.space.size(&point);
        self.best = point;
    }

    /// Takes every move of the first pass that has one to a smaller point. Returns whether any had.
    fn descend(&mut self, passes: &[Pass<S::Point>]) -> Result<bool, Halt> {
        for pass in passes.iter().filter(|pass| matches!(pass.role, Role::Reshape | Role::Reduce)) {
            if self.exhaust(pass)? {
                return Ok(true);
            }
        }
        self.shrinking.shrunk.locally_minimal = true;
        Ok(false)
    }

    /// Tries each move of `pass` in turn. Returns whether one was taken.
    fn exhaust(&mut self, pass: &Pass<S::Point>) -> Result<bool, Halt> {
        let mut choices = InTurn::default();
        let mut has_improved = false;
        while self.space.suits(&self.size) {
            let is_proposed =
                (pass.propose)(&self.best, &mut choices, &mut self.candidate).is_some();
            let is_smaller =
                is_proposed && self.admitted_size(&self.best).is_some_and(|size| size < self.size);
            if is_smaller && self.candidate_holds()? {
                self.accept(pass.name, self.candidate.clone());
                has_improved = true;
                // The same choices now name the next row or column.
                if pass.role == Role::Reshape {
                    choices.repeat();
                    continue;
                }
            }
            self.shrinking.check_halt()?;
            if !choices.advance() {
                break;
            }
        }
        Ok(has_improved)
    }

    /// Walks from the best point, again and again, until a walk meets a smaller one.
    fn wander(&mut self, passes: &[Pass<S::Point>]) -> Result<bool, Halt> {
        let passes = by_frequency(passes.iter());
        for &heat in HEATS.iter().cycle().take(self.moves.walks) {
            if self.walk(&passes, heat)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// One walk among the points that hold. It may gain up to `heat` in weight at first, and less
    /// as it goes on. It is forgotten unless it meets a smaller point.
    fn walk(&mut self, passes: &[&Pass<S::Point>], heat: usize) -> Result<bool, Halt> {
        let mut path: Vec<(&'static str, S::Point)> = Vec::new();
        let start = self.best.clone();
        let mut size_here = self.size.clone();
        for left in (0..self.moves.walk_length).rev() {
            let here = path.last().map_or(&start, |(_, point)| point);
            let Some((pass, size)) = self.propose_at_random(passes, here) else { continue };
            let slack = heat * left / self.moves.walk_length;
            let is_smaller = size < self.size;
            let is_light_enough = self.space.weighs_at_most(&size, &size_here, 0)
                || self.space.weighs_at_most(&size, &self.size, slack);
            if !(is_smaller || is_light_enough) || !self.candidate_holds()? {
                continue;
            }
            // A loop in the path is cut out.
            match path.iter().position(|(_, point)| *point == self.candidate) {
                Some(at) => path.truncate(at + 1),
                None if self.candidate == self.best => path.clear(),
                None => path.push((pass, self.candidate.clone())),
            }
            if is_smaller {
                path.into_iter().for_each(|(pass, point)| self.accept(pass, point));
                return Ok(true);
            }
            size_here = size;
        }
        Ok(false)
    }

    /// Climbs the score among the points that are smaller and no heavier than the best, whether they
    /// hold or not, until one does. That reaches failures which no path of failures leads to.
    fn climb(&mut self, passes: &[Pass<S::Point>]) -> Result<bool, Halt> {
        // A row or a column that is dropped would never come back.
        let passes = by_frequency(passes.iter().filter(|pass| pass.role != Role::Reshape));
        let mut here = self.best.clone();
        // The score here, and before it those that the climb rose from.
        let mut levels: Vec<Option<Rational>> = Vec::new();
        let end = self.shrinking.shrunk.evaluations + self.moves.climb_length;
        for _ in 0..PROPOSALS * self.moves.climb_length {
            if self.shrinking.shrunk.evaluations == end {
                break;
            }
            let Some((_, size)) = self.propose_at_random(&passes, &here) else { continue };
            let is_below = size < self.size && self.space.weighs_at_most(&size, &self.size, 0);
            if !is_below || !self.space.resembles(&self.candidate, &self.best) {
                continue;
            }
            self.space.write(&self.candidate, &mut self.instance);
            self.shrinking.check_halt()?;
            let Evaluation { holds, score } = self.shrinking.evaluate(&self.instance, None)?;
            if holds {
                self.accept("climb", self.candidate.clone());
                return Ok(true);
            }
            let levels_above = levels.iter().rev().take_while(|level| **level > score).count();
            if levels_above == 0 || levels_above == 1 && self.random.pick(SETBACK) == 0 {
                levels.retain(|level| *level < score);
                levels.push(score);
                here.clone_from(&self.candidate);
            }
        }
        Ok(false)
    }

    /// Makes the candidate a neighbour of `here`, if it can. Returns the pass and the size.
    fn propose_at_random(
        &mut self,
        passes: &[&Pass<S::Point>],
        here: &S::Point,
    ) -> Option<(&'static str, S::Size)> {
        let pass = passes[self.random.pick(passes.len())];
        (pass.propose)(here, &mut self.random, &mut self.candidate)?;
        if self.candidate == *here {
            return None;
        }
        Some((pass.name, self.admitted_size(here)?))
    }
}

/// Each pass as often as its frequency says.
fn by_frequency<'a, P>(passes: impl Iterator<Item = &'a Pass<P>>) -> Vec<&'a Pass<P>> {
    passes.flat_map(|pass| vec![pass; pass.frequency]).collect()
}
