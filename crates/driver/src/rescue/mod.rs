//! Looking for a norm under which Scolnik's algorithm solves a problem (§5).
//!
//! The search uses the optimal basis, so it is no way to solve a linear program. See docs/norms.md.

mod construct;

use scolnik_exact::{Abs, Int, common_divisor};
use scolnik_lp::{Integer, Norm, Problem, Rational};
use scolnik_solver::{AlgorithmError, Scolnik};

use crate::shrink::{Choose, Random};
use crate::{Judge, Verdict};
use construct::Chain;

type Matrix = Vec<Vec<Rational>>;

/// What is known of the norms under which the algorithm solves one problem.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rescue {
    /// It solves the problem under this integer norm. That was confirmed exactly.
    Found(Norm),
    /// It does so under none, by Theorem A of docs/norms.md.
    Impossible,
    /// No norm was found, and none is ruled out.
    Unknown,
    /// The problem has no optimum, so the algorithm is not run.
    NoOptimum,
}

/// The small norms that are tried at random, and those that are tried around a chain.
const SMALL_TRIES: usize = 400;
const CHAIN_TRIES: usize = 1500;

/// The evaluations that are spent on making a norm smaller.
const REDUCING_TRIES: usize = 600;

/// How far the limits of the proof are taken, in turn.
const LIMITS: [usize; 12] = [1, 2, 3, 4, 6, 8, 12, 16, 32, 64, 128, 512];

/// Past this many rows, only the norm of the proof is tried.
const MOST_SEARCHED: usize = 8;

/// Looks for rescuing norms, for one problem after another.
pub struct Rescuer {
    judge: Judge<'static>,
    /// Whether it goes on to look for a small norm. If not, it takes the first that works.
    pub wants_small: bool,
}

impl Rescuer {
    /// A rescuer with `budget` steps for each stage of judging a large problem.
    pub fn new(budget: u64) -> Rescuer {
        Rescuer { judge: Judge::new(&Scolnik::Published).with_budget(budget), wants_small: true }
    }

    /// The result depends on the problem alone.
    pub fn rescue(&mut self, problem: &Problem) -> Result<Rescue, AlgorithmError> {
        let chains = match self.chains(problem)? {
            Ok(chains) => chains,
            Err(settled) => return Ok(settled),
        };
        let m = problem.rows();
        let is_searched = m <= MOST_SEARCHED;
        let tries = |count: usize| 0..if is_searched { count } else { 0 };
        let mut random = Random::default();
        let mut found = None;
        if self.wants_small {
            found = tries(SMALL_TRIES)
                .find_map(|count| self.confirm(problem, &small_matrix(m, count, &mut random)));
        }
        let mut proved = LIMITS
            .iter()
            .flat_map(|&t| chains.iter().take(8).filter_map(move |chain| chain.proved_norm(t)));
        let found =
            found.or_else(|| proved.find_map(|q| self.confirm(problem, &q))).or_else(|| {
                tries(CHAIN_TRIES).find_map(|count| {
                    let chain = chains.get(count.checked_rem(chains.len())?)?;
                    self.confirm(problem, &around(chain, m, &mut random))
                })
            });
        Ok(match found {
            Some(norm) if self.wants_small && is_searched => {
                Rescue::Found(self.reduce(problem, norm))
            }
            Some(norm) => Rescue::Found(norm),
            None => Rescue::Unknown,
        })
    }

    /// Whether Theorem A shows that no norm solves `problem`.
    pub fn is_impossible(&mut self, problem: &Problem) -> Result<bool, AlgorithmError> {
        Ok(matches!(self.chains(problem)?, Err(Rescue::Impossible)))
    }

    /// The chains that a norm could make the algorithm end by, unless the matter is settled without.
    fn chains(&mut self, problem: &Problem) -> Result<Result<Vec<Chain>, Rescue>, AlgorithmError> {
        let m = problem.rows();
        self.judge.set_norm(None);
        let judgement = self.judge.judgement(problem)?;
        let Some(optimum) = judgement.optimum else { return Ok(Err(Rescue::NoOptimum)) };
        if judgement.verdict == Verdict::Solved {
            let identity = (0..m).map(|i| (0..m).map(|k| u8::from(i == k).into()).collect());
            return Ok(Err(Norm::new(identity.collect()).map_or(Rescue::Unknown, Rescue::Found)));
        }
        if optimum.truncated && m > MOST_SEARCHED {
            return Ok(Err(Rescue::Unknown));
        }
        let ends = optimum.bases.iter().flat_map(|basis| (0..m).map(move |last| (basis, last)));
        let chains = ends.filter_map(|(basis, last)| Chain::new(problem, basis, last));
        let chains: Vec<Chain> = chains.filter(Chain::can_end).collect();
        Ok(if chains.is_empty() && !optimum.truncated {
            Err(Rescue::Impossible)
        } else {
            Ok(chains)
        })
    }

    /// `q` in least integers, if it is a norm under which the algorithm solves `problem`.
    fn confirm(&mut self, problem: &Problem, q: &Matrix) -> Option<Norm> {
        let integers = Norm::new(q.clone()).ok()?.integers();
        let divisor = common_divisor(integers.iter().flatten());
        let reduced =
            integers.iter().map(|row| row.iter().map(|entry| (entry / &divisor).into()).collect());
        let norm = Norm::new(reduced.collect()).ok()?;
        self.judge.set_norm(Some(norm.clone()));
        (self.judge.verdict(problem) == Ok(Verdict::Solved)).then_some(norm)
    }

    /// A norm of low height that also works: first by rounding the whole, and then by moving single
    /// entries before rounding again.
    fn reduce(&mut self, problem: &Problem, mut best: Norm) -> Norm {
        let m = problem.rows();
        let heights = std::iter::successors(Some(Integer::ONE), |low| Some(low + low / 3 + 1));
        let most = height(&best);
        let rounded = heights
            .take_while(|low| *low < most)
            .find_map(|low| self.confirm(problem, &rescaled(&best, &low)));
        best = rounded.unwrap_or(best);
        let mut random = Random::default();
        for _ in 0..REDUCING_TRIES {
            let most = height(&best);
            let lower = &most * (3 + random.pick(5)) / 8;
            let mut q = rescaled(&best, if random.pick(4) == 0 { &most } else { &lower });
            let (i, k) = (random.pick(m), random.pick(m));
            let step =
                (&most >> (3 + random.pick(6))).max(Integer::ONE) * (random.pick(3) as i64 - 1);
            q[i][k] += Rational::from(step);
            q[k][i] = q[i][k].clone();
            if let Some(norm) = self.confirm(problem, &q).filter(|norm| height(norm) <= most) {
                best = norm;
            }
        }
        best
    }
}

fn height(norm: &Norm) -> Integer {
    norm.rows()
        .iter()
        .flatten()
        .map(|entry| entry.numerator().magnitude())
        .max()
        .unwrap_or_default()
}

fn rescaled(norm: &Norm, to: &Integer) -> Matrix {
    let factor = Rational::from(to.clone()) / height(norm);
    let scale = |entry: &Rational| Rational::from((entry * &factor).round());
    norm.rows().iter().map(|row| row.iter().map(scale).collect()).collect()
}

fn random_matrix(m: usize, height: usize, random: &mut Random) -> Matrix {
    let mut entry = || Rational::from(random.pick(2 * height + 1) as i64 - height as i64);
    (0..m).map(|_| (0..m).map(|_| entry()).collect()).collect()
}

/// `LᵀL` for a random `L`, whose entries grow with the `count` of those tried before.
fn small_matrix(m: usize, count: usize, random: &mut Random) -> Matrix {
    let l = random_matrix(m, 1 + count / 100, random);
    let entry =
        |i: usize, k: usize| l.iter().fold(Rational::ZERO, |sum, row| sum + &row[i] * &row[k]);
    (0..m).map(|i| (0..m).map(|k| entry(i, k)).collect()).collect()
}

/// A random norm that is simple in the coordinates of `chain`. Such norms make the ties on which a
/// problem that is not generic may depend.
fn around(chain: &Chain, m: usize, random: &mut Random) -> Matrix {
    let mut functionals = random_matrix(m, 1 + random.pick(3), random);
    if random.pick(2) == 0 {
        functionals.iter_mut().flatten().for_each(|entry| *entry = entry.clone().abs());
    }
    let weights: Vec<Rational> = (0..m).map(|_| (1_u32 << (2 * random.pick(4))).into()).collect();
    chain.norm(&functionals, &weights)
}
