//! Books each verdict into a tally, and keeps the failures that are small enough.

use scolnik_exact::{Batch, Grid, Mask, Norms, lanes_of};
use scolnik_ground_truth::internal::Simplex;
use scolnik_ground_truth::{Audit, Certificate, Status};
use scolnik_lp::{Problem, Size};
use scolnik_solver::AlgorithmError;

use super::tally::{Dispute, Find, Flake, Rank, Tally};
use super::worker::Job;
use crate::fast::{Sorted, Stage};
use crate::{Ending, Judge, Kind, Verdict};

/// What a problem stands for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tag {
    pub index: u64,
    /// The number of problems that it counts as: 1, except in a census.
    pub weight: u64,
}

pub type Booked = Result<(), AlgorithmError>;

/// For each verdict, generic or not, and stuck or not: the rank that a new find must not exceed.
pub type Bars = [[[Option<Rank>; 2]; 2]; Verdict::ALL.len()];

/// The bars that `tally` has set.
pub fn bars_of(tally: &Tally, entries: usize) -> Bars {
    let mut bars = Bars::default();
    for kin in tally.finds.chunk_by(|first, second| first.kind == second.kind) {
        *bar(&mut bars, kin[0].kind) = tally.bar(kin[0].kind, entries);
    }
    bars
}

fn bar(bars: &mut Bars, kind: Kind) -> &mut Option<Rank> {
    &mut bars[kind.verdict as usize][usize::from(kind.generic)]
        [usize::from(kind.ending == Some(Ending::Stuck))]
}

/// Books verdicts into a tally.
pub struct Examiner<'a> {
    job: &'a Job<'a>,
    judge: Judge<'a>,
    truth: Simplex,
    problem: Problem,
    /// Room for problems to audit, of which the first `waiting` are in use.
    audits: Vec<(u64, Problem)>,
    waiting: usize,
    pub tally: Tally,
    pub bars: Bars,
    pub population: usize,
    /// The least index that got a verdict that ends the campaign.
    pub hit: Option<u64>,
}

impl<'a> Examiner<'a> {
    pub fn new(job: &'a Job<'a>) -> Self {
        Examiner {
            job,
            judge: Judge::new(job.algorithm),
            truth: Simplex::default(),
            problem: Problem::blank(),
            audits: vec![(0, Problem::blank()); 128],
            waiting: 0,
            tally: Tally::default(),
            bars: Bars::default(),
            population: 0,
            hit: None,
        }
    }

    /// Gives every lane of `live` its verdict.
    pub fn finish(
        &mut self,
        classifier: Option<&mut Stage>,
        batch: &Batch,
        mut live: Mask,
        tag: impl Fn(usize) -> Tag,
    ) -> Booked {
        if let Some(classifier) = classifier {
            let sorted = classifier.sort(batch, live);
            self.count(&sorted, &tag);
            self.collect(&sorted, &classifier.measure(batch), batch, &tag);
            live = sorted.open;
        }
        lanes_of(live).try_for_each(|lane| {
            self.job.check_stop()?;
            batch.read(lane, self.problem.edit_small());
            self.judge_alone(tag(lane))
        })
    }

    /// Counts the lanes that have a verdict.
    pub fn count(&mut self, sorted: &Sorted, tag: impl Fn(usize) -> Tag) {
        let weight =
            |lanes: Mask| lanes_of(lanes).map(|lane| u128::from(tag(lane).weight)).sum::<u128>();
        for (&verdict, lanes) in Verdict::ALL.iter().zip(sorted.verdicts) {
            if self.job.is_census() {
                self.tally.counts_of(0)[verdict] += weight(lanes);
                self.tally.generic_counts[verdict] += weight(lanes & sorted.generic);
            } else {
                self.tally.counts_of(self.population)[verdict] += u128::from(lanes.count_ones());
            }
        }
        for &verdict in &self.job.options.until {
            let lanes = sorted.verdicts.get(verdict as usize).copied().unwrap_or(0);
            self.hit = lanes_of(lanes).map(|lane| tag(lane).index).chain(self.hit).min();
        }
    }

    /// Keeps the failures that are among the smallest of their kind.
    fn collect(
        &mut self,
        sorted: &Sorted,
        measures: &Norms,
        batch: &Batch,
        tag: impl Fn(usize) -> Tag,
    ) {
        let shape = batch.grid.shape();
        for (&verdict, lanes) in
            Verdict::ALL.iter().zip(sorted.verdicts).skip(Verdict::NoFacet as usize)
        {
            for lane in lanes_of(lanes) {
                let ending =
                    if sorted.stuck >> lane & 1 == 1 { Ending::Stuck } else { Ending::Suboptimal };
                let kind = Kind {
                    verdict,
                    generic: sorted.generic >> lane & 1 == 1,
                    ending: Some(ending),
                };
                if self.clears_bar(kind, (size_in(measures, shape, lane), tag(lane).index)) {
                    batch.read(lane, self.problem.edit_small());
                    self.keep(kind, tag(lane).index);
                }
            }
        }
    }

    /// The hopeless lanes that are too large to be kept, whatever their kind turns out to be. The
    /// repair without rule (b) is never given `no-facet`, so it has no such bars, and gets no
    /// lanes.
    pub fn too_large_to_keep(
        &self,
        sorted: &Sorted,
        measures: &Norms,
        shape: (usize, usize),
    ) -> Mask {
        let higher = |first: Option<Rank>, second: Option<Rank>| {
            first.zip(second).map(|(first, second)| first.max(second))
        };
        let [plain, generic] = self.bars[Verdict::NoFacet as usize];
        let stuck = higher(plain[1], generic[1]);
        let bars = [higher(stuck, higher(plain[0], generic[0])), stuck];
        lanes_of(sorted.hopeless).fold(0, |lanes, lane| {
            let bar = bars[(sorted.stuck >> lane & 1) as usize];
            lanes
                | Mask::from(bar.is_some_and(|(bar, _)| size_in(measures, shape, lane) > bar))
                    << lane
        })
    }

    #[inline]
    fn clears_bar(&mut self, kind: Kind, rank: Rank) -> bool {
        bar(&mut self.bars, kind).is_none_or(|bar| rank <= bar)
    }

    fn keep(&mut self, kind: Kind, index: u64) {
        let (entries, canonical) =
            (self.job.campaign.entries, self.problem.canonical(self.job.algorithm.symmetries()));
        let find = Find {
            kind,
            population: self.population,
            index,
            problem: self.problem.clone(),
            canonical,
        };
        self.tally.add_find(find, entries);
        let bar = bar(&mut self.bars, kind);
        *bar = self.tally.bar(kind, entries).into_iter().chain(*bar).min();
    }

    /// Judges `self.problem` on the plain exact path.
    fn judge_alone(&mut self, Tag { index, weight }: Tag) -> Booked {
        let verdict = self.judge.verdict(&self.problem)?;
        self.tally.counts_of(self.population)[verdict] += u128::from(weight);
        if self.job.options.until.contains(&verdict) {
            self.hit = Some(self.hit.map_or(index, |hit| hit.min(index)));
        }
        if let Some(answer) = self.judge.answer.take().filter(|_| verdict == Verdict::Flaky) {
            self.tally.add_flake(Flake {
                problem: self.problem.clone(),
                population: self.population,
                index,
                answer,
            });
        }
        // Deciding genericity can cost more than the verdict, so it is done only when it matters.
        let ending = self.judge.ending();
        let kind = |generic| Kind { verdict, generic, ending };
        let rank = self
            .problem
            .small()
            .filter(|_| verdict.is_counterexample())
            .map(|grid| (Size::of(grid), index));
        let wanted = [false, true]
            .map(|generic| rank.is_some_and(|rank| self.clears_bar(kind(generic), rank)));
        if self.job.is_census() || wanted.contains(&true) {
            let generic = self.judge.is_generic() == Some(true);
            if generic && self.job.is_census() {
                self.tally.generic_counts[verdict] += u128::from(weight);
            }
            if wanted[usize::from(generic)] {
                self.keep(kind(generic), index);
            }
        }
        Ok(())
    }

    /// The exact status of the problem `grid`.
    pub fn status(&mut self, grid: &Grid<i64>) -> Status {
        self.problem.edit_small().clone_from(grid);
        self.truth.solve(&self.problem)
    }

    /// Has the external solver check the problem that `write` gives, at the latest in
    /// [`Examiner::audit_waiting`]. Many in a row keep its code in cache.
    pub fn audit(&mut self, index: u64, write: impl FnOnce(&mut Problem)) -> Booked {
        let (tag, problem) = &mut self.audits[self.waiting];
        *tag = index;
        write(problem);
        self.waiting += 1;
        if self.waiting == self.audits.len() { self.audit_waiting() } else { Ok(()) }
    }

    pub fn audit_waiting(&mut self) -> Booked {
        let audits = std::mem::take(&mut self.audits);
        let done =
            audits[..std::mem::take(&mut self.waiting)].iter().try_for_each(|(index, problem)| {
                self.job.check_stop().map(|()| self.audit_now(problem, *index))
            });
        self.audits = audits;
        done
    }

    fn audit_now(&mut self, problem: &Problem, index: u64) {
        let external = Audit::quickly(self.job.options.external, problem);
        self.tally.audited += 1;
        if !external.agrees {
            self.tally.disagreements += 1;
            let (problem, certificate) = (problem.clone(), Certificate::find(problem));
            self.tally.add_dispute(Dispute {
                problem,
                population: self.population,
                index,
                certificate,
                external,
            });
        }
    }
}

fn size_in(norms: &Norms, (rows, cols): (usize, usize), lane: usize) -> Size<i64> {
    Size { rows, cols, height: norms.largest[lane].into(), weight: norms.sum[lane].into() }
}
