//! The search for a smaller problem: greedy descent, and short walks out of local minima.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};
use scolnik_exact::{Grid, Int};
use scolnik_lp::{Integer, Problem, Size, Symmetries};

use super::choice::{ByLot, Choose, InTurn};
use super::passes::{self, Pass, Role};
use super::{ShrinkStep, Shrunk};

/// Up to this height, moves are made in `i64`. They multiply at most two entries, and a weight
/// sums fewer than 2^22 of the results.
const SMALL: i64 = 1 << 19;

/// Walks in a row that may come to nothing before the search ends.
const WALKS: usize = 24;

/// The proposals of one walk.
const WALK_LENGTH: usize = 600;

/// The weight that walks may gain at their start, in turn.
const HEATS: [usize; 8] = [4, 8, 12, 16, 6, 10, 20, 28];

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub symmetries: Symmetries,
    pub budget: u64,
    pub keep_shape: bool,
    pub walks: bool,
}

/// The predicate, with its budget.
struct Oracle<'a> {
    holds: &'a mut dyn FnMut(&Problem) -> bool,
    halted: &'a dyn Fn() -> bool,
    evaluations: u64,
    budget: u64,
    /// Whether every move of a descent has been tried from the best problem.
    locally_minimal: bool,
}

/// The budget ran out, or a stop was requested.
struct Halt;

impl Oracle<'_> {
    fn ask(&mut self, problem: &Problem) -> Result<bool, Halt> {
        if self.evaluations >= self.budget || (self.halted)() {
            return Err(Halt);
        }
        self.evaluations += 1;
        Ok((self.holds)(problem))
    }
}

/// Shrinks `start`, of which `holds` is true.
pub fn shrink(
    start: &Problem,
    settings: Settings,
    mut holds: impl FnMut(&Problem) -> bool,
    halted: &dyn Fn() -> bool,
) -> Shrunk {
    // One evaluation is saved for the canonical form.
    let budget = settings.budget.saturating_sub(u64::from(settings.symmetries != Symmetries::NONE));
    let mut oracle =
        Oracle { holds: &mut holds, halted, evaluations: 0, budget, locally_minimal: false };
    let mut trace = Vec::new();
    let (Ok(()) | Err(Halt)) = shrink_in_stages(start, settings, &mut oracle, &mut trace);
    let Oracle { mut evaluations, locally_minimal, .. } = oracle;

    let best = trace.last().map_or(start, |step| &step.problem);
    let canonical = best.canonical(settings.symmetries);
    // A declared symmetry might be a false one, so even this move is checked.
    if canonical != *best && evaluations < settings.budget {
        evaluations += 1;
        if holds(&canonical) {
            trace.push(ShrinkStep { pass: "canonicalise", problem: canonical });
        }
    }
    let problem = trace.last().map_or(start, |step| &step.problem).clone();
    Shrunk { problem, evaluations, locally_minimal, trace }
}

/// From fractions to big integers, and from big integers to small ones.
fn shrink_in_stages(
    start: &Problem,
    settings: Settings,
    oracle: &mut Oracle,
    trace: &mut Vec<ShrinkStep>,
) -> Result<(), Halt> {
    if start.size().is_none() {
        for problem in passes::clear_denominators(start) {
            if oracle.ask(&problem)? {
                trace.push(ShrinkStep { pass: "clear_denominators", problem });
                break;
            }
        }
    }
    let integers = |trace: &[ShrinkStep]| {
        let problem = trace.last().map_or(start, |step| &step.problem);
        problem.size().map(|size| {
            (problem.to_grid().map(|entry| entry.numerator().clone()), size.height <= SMALL.into())
        })
    };
    if let Some((grid, false)) = integers(trace) {
        Search::<Integer>::new(grid, settings, oracle, trace).run()?;
    }
    if let Some((grid, true)) = integers(trace) {
        Search::<i64>::new(grid.map(Int::narrow), settings, oracle, trace).run()?;
    }
    Ok(())
}

/// An integer type that problems are shrunk in.
trait Entry: Int {
    /// Whether the search belongs in this type at this height.
    fn suits(height: &Self) -> bool;
    fn write(grid: &Grid<Self>, problem: &mut Problem);
}

impl Entry for i64 {
    fn suits(height: &i64) -> bool {
        *height <= SMALL
    }

    fn write(grid: &Grid<i64>, problem: &mut Problem) {
        problem.edit_small().clone_from(grid);
    }
}

impl Entry for Integer {
    fn suits(height: &Integer) -> bool {
        *height > SMALL.into()
    }

    fn write(grid: &Grid<Integer>, problem: &mut Problem) {
        *problem = Problem::from_grid(grid.map(|entry| entry.clone().into()));
    }
}

struct Search<'a, 'b, T> {
    oracle: &'a mut Oracle<'b>,
    settings: Settings,
    passes: Vec<Pass<T>>,
    lot: ByLot,
    best: Grid<T>,
    size: Size<T>,
    trace: &'a mut Vec<ShrinkStep>,
    candidate: Grid<T>,
    problem: Problem,
    /// The problems that hold, and the hashes of those that do not. A collision can only lose a
    /// candidate; it can never accept one.
    holding: FxHashSet<Grid<T>>,
    refuted: FxHashSet<u64>,
}

impl<'a, 'b, T: Entry> Search<'a, 'b, T> {
    fn new(
        start: Grid<T>,
        settings: Settings,
        oracle: &'a mut Oracle<'b>,
        trace: &'a mut Vec<ShrinkStep>,
    ) -> Self {
        let wanted = |pass: &Pass<T>| !(settings.keep_shape && pass.role == Role::Reshape);
        Search {
            oracle,
            settings,
            passes: passes::all().into_iter().filter(wanted).collect(),
            lot: ByLot::default(),
            size: Size::of(&start),
            best: start,
            trace,
            candidate: Grid::default(),
            problem: Problem::blank(),
            holding: FxHashSet::default(),
            refuted: FxHashSet::default(),
        }
    }

    fn run(&mut self) -> Result<(), Halt> {
        while T::suits(&self.size.height)
            && (self.descend()? || self.settings.walks && self.wander()?)
        {}
        Ok(())
    }

    /// The size of the candidate, unless it is outside the problems that we search.
    fn admit(&self, parent: &Grid<T>) -> Option<Size<T>> {
        let ((m, n), size) = (self.candidate.shape(), Size::of(&self.candidate));
        // An input with no more columns than rows may stay so, but no other becomes so.
        let shaped = m > 0 && n > 0 && (m < n || parent.shape().0 >= parent.shape().1);
        (shaped && (T::suits(&size.height) || size.height <= self.size.height)).then_some(size)
    }

    /// Whether the predicate holds for the candidate.
    fn holds(&mut self) -> Result<bool, Halt> {
        let hash = FxBuildHasher.hash_one(&self.candidate);
        if self.refuted.contains(&hash) {
            return Ok(false);
        }
        if self.holding.contains(&self.candidate) {
            return Ok(true);
        }
        T::write(&self.candidate, &mut self.problem);
        let holds = self.oracle.ask(&self.problem)?;
        if holds {
            self.holding.insert(self.candidate.clone())
        } else {
            self.refuted.insert(hash)
        };
        Ok(holds)
    }

    /// Moves the best problem to `grid`.
    fn accept(&mut self, pass: &'static str, grid: Grid<T>) {
        T::write(&grid, &mut self.problem);
        self.trace.push(ShrinkStep { pass, problem: self.problem.clone() });
        (self.size, self.best) = (Size::of(&grid), grid);
        self.oracle.locally_minimal = false;
    }

    /// Takes every move of the first pass that has one to a smaller problem. Returns whether any
    /// had.
    fn descend(&mut self) -> Result<bool, Halt> {
        for at in 0..self.passes.len() {
            let (Pass { name, role, propose, .. }, mut choices, mut improved) =
                (self.passes[at], InTurn::default(), false);
            while role != Role::Wander && T::suits(&self.size.height) {
                let smaller = propose(&self.best, &mut choices, &mut self.candidate).is_some()
                    && self.admit(&self.best).is_some_and(|size| size < self.size);
                if smaller && self.holds()? {
                    self.accept(name, self.candidate.clone());
                    improved = true;
                    if role == Role::Reshape {
                        choices.repeat();
                        continue;
                    }
                }
                if (self.oracle.halted)() {
                    return Err(Halt);
                }
                if !choices.advance() {
                    break;
                }
            }
            if improved {
                return Ok(true);
            }
        }
        self.oracle.locally_minimal = true;
        Ok(false)
    }

    /// Walks from the best problem, again and again, until a walk meets a smaller one.
    fn wander(&mut self) -> Result<bool, Halt> {
        let lots: Vec<Pass<T>> =
            self.passes.iter().flat_map(|pass| vec![*pass; pass.lots]).collect();
        for heat in HEATS.into_iter().cycle().take(WALKS) {
            if self.walk(&lots, heat)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// One walk among the problems that hold. It may gain up to `heat` in weight at first, and
    /// less as it goes on. It is forgotten unless it meets a smaller problem.
    fn walk(&mut self, lots: &[Pass<T>], heat: usize) -> Result<bool, Halt> {
        let mut path: Vec<(&'static str, Grid<T>)> = Vec::new();
        let mut weight = self.size.weight.clone();
        for left in (0..WALK_LENGTH).rev() {
            let pass = &lots[self.lot.pick(lots.len())];
            let here = path.last().map_or(&self.best, |(_, grid)| grid);
            let proposed = (pass.propose)(here, &mut self.lot, &mut self.candidate);
            let Some(size) =
                proposed.filter(|()| self.candidate != *here).and_then(|()| self.admit(here))
            else {
                continue;
            };
            let ceiling = self.size.weight.clone() + T::from((heat * left / WALK_LENGTH) as i64);
            let allowed = size.weight <= weight || size.weight <= ceiling;
            if !((size < self.size || allowed) && self.holds()?) {
                continue;
            }
            // A loop in the path is cut out.
            match path.iter().position(|(_, grid)| *grid == self.candidate) {
                Some(at) => path.truncate(at + 1),
                None if self.candidate == self.best => path.clear(),
                None => path.push((pass.name, self.candidate.clone())),
            }
            if size < self.size {
                path.into_iter().for_each(|(pass, grid)| self.accept(pass, grid));
                return Ok(true);
            }
            weight = size.weight;
        }
        Ok(false)
    }
}
