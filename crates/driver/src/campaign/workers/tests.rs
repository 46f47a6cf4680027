//! The audit against kernels that are broken on purpose.

use scolnik_exact::{Batch, LANES, Mask};
use scolnik_generator::{Family, Population};
use scolnik_lp::InstructionSet;
use scolnik_solver::Scolnik;

use super::ProblemWorker;
use crate::campaign::job::Job;
use crate::campaign::{Campaign, Mismatch, Progress, RunOptions, schedule};
use crate::judge::batch::{BatchPath, Kernel, Kernels, Known, LaneVerdicts};
use crate::{CampaignError, Judge, Verdict};

/// A real kernel, with `fault` applied to all that it finds.
struct Broken {
    real: Box<dyn Kernel>,
    fault: fn(&mut LaneVerdicts),
}

impl Kernel for Broken {
    fn judge(&mut self, batch: &Batch, known: &mut [Known; LANES], live: Mask) -> LaneVerdicts {
        let mut found = self.real.judge(batch, known, live);
        (self.fault)(&mut found);
        found
    }
}

/// The same kernels, whatever the population.
impl BatchPath for Kernels {
    fn kernels(&mut self, _: Population, _: InstructionSet) -> &mut Kernels {
        self
    }
}

fn run(
    campaign: &Campaign,
    population: Population,
    fault: fn(&mut LaneVerdicts),
) -> Option<Mismatch> {
    let options = RunOptions::up_to(500_000);
    let job = Job::new(campaign, &options, campaign.check(&Scolnik::Published).unwrap());
    let new_worker = || {
        let mut worker = ProblemWorker::new(&job, Judge::new(&Scolnik::Published));
        let mut path = worker.batch_path.take().unwrap();
        let real = path.kernels(population, InstructionSet::Portable).later.pop().unwrap();
        let classifier = Box::new(Broken { real, fault });
        worker.batch_path = Some(Box::new(Kernels { sieve: None, later: vec![classifier] }));
        worker
    };
    match schedule::run(&job, new_worker, &mut Progress::default(), |_| {}) {
        Ok(()) => None,
        Err(CampaignError::Mismatch(mismatch)) => Some(*mismatch),
        Err(other) => panic!("{other}"),
    }
}

/// The external solver sees nothing wrong here, since both verdicts have an optimum.
fn call_theorem_4_solved(found: &mut LaneVerdicts) {
    for (verdict, _) in
        found.verdicts.iter_mut().filter(|(verdict, _)| *verdict == Verdict::Theorem4)
    {
        *verdict = Verdict::Solved;
    }
}

#[test]
fn the_default_audit_of_a_search_catches_a_kernel_that_miscounts() {
    let population = Population::new(Family::Uniform, 3, 6, 9).unwrap();
    let search = Campaign::search(0, [population]);
    assert_eq!(run(&search, population, |_| {}), None);

    let mismatch = run(&search, population, call_theorem_4_solved).unwrap();
    assert_eq!(
        (mismatch.counted.verdict, mismatch.judged.verdict),
        (Verdict::Solved, Verdict::Theorem4)
    );
    assert_eq!(mismatch.problem, population.problem(0, mismatch.index));
}

#[test]
fn the_audit_of_a_census_checks_the_generic_counts_too() {
    let mut census = Campaign::census(2, 3, 2);
    census.audit = 16;
    let population = Population::new(Family::Uniform, 2, 3, 2).unwrap();
    assert_eq!(run(&census, population, |_| {}), None);

    let mismatch = run(&census, population, |found| found.generic = 0).unwrap();
    assert!(mismatch.judged.generic && !mismatch.counted.generic);
}
