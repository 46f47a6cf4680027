//! Faults planted in a correct solver, and the catalog that a campaign in general form makes of them.

use std::sync::atomic::{AtomicU64, Ordering};

use scolnik_catalog::{Directory, Entry, State, Subject};
use scolnik_driver::{Campaign, Judge, RunOptions, Shrinker};
use scolnik_generator::{Family, Population};
use scolnik_ground_truth::Certificate;
use scolnik_lp::{Form, InForm, Limits, Model, Problem, Row};
use scolnik_solver::{Algorithm, AlgorithmError, Answer, Reply};

fn is_range(limits: &Limits) -> bool {
    limits.finite().count() == 2 && limits.fixed_value().is_none()
}

/// Calls an optimum infeasible.
fn has_free_column_in_a_row(model: &Model) -> bool {
    let is_free = |&(j, _): &(usize, _)| model.columns[j].bounds.finite().next().is_none();
    model.rows.iter().flat_map(Row::terms).any(is_free)
}

/// Also calls an optimum infeasible, and is much rarer.
fn has_range_on_a_fixed_column_alone(model: &Model) -> bool {
    model.rows.iter().any(|row| match row.terms() {
        [(j, _)] => {
            let column = &model.columns[*j];
            is_range(&row.limits) && column.bounds.fixed_value().is_some() && !column.cost.is_zero()
        }
        _ => false,
    })
}

/// Calls an unbounded model infeasible.
fn has_range_of_three_entries(model: &Model) -> bool {
    model.rows.iter().any(|row| is_range(&row.limits) && row.terms().len() >= 3)
}

#[derive(Default)]
struct Faulty {
    asked: AtomicU64,
}

impl Algorithm for Faulty {
    fn name(&self) -> &str {
        "faulty"
    }

    fn solve(&self, problem: &Problem) -> Result<Answer, AlgorithmError> {
        self.reply(InForm::General(&problem.into())).map(|reply| reply.answer)
    }

    fn reply(&self, instance: InForm<'_>) -> Result<Reply, AlgorithmError> {
        let InForm::General(model) = instance else { unreachable!() };
        self.asked.fetch_add(1, Ordering::Relaxed);
        let is_struck = has_free_column_in_a_row(model) || has_range_on_a_fixed_column_alone(model);
        Ok(Reply::from(match Certificate::of(model) {
            Certificate::Optimal { x, .. } if !is_struck => Answer::Point(x),
            Certificate::Unbounded { .. } if !has_range_of_three_entries(model) => {
                Answer::Unbounded
            }
            _ => Answer::Infeasible,
        }))
    }
}

fn population() -> Population {
    Population::new(Family::Mixed, 6, 6, 10_000).unwrap()
}

fn catalog(seed: u64) -> Vec<Entry<Model>> {
    let scratch = tempfile::tempdir().unwrap();
    let algorithm = Faulty::default();
    let mut campaign = Campaign::search(seed, [population()]);
    campaign.form = Form::General;
    let wanted = State::<Model>::start(campaign, Subject::of(&algorithm));
    let (directory, mut state) = Directory::open(scratch.path(), wanted).unwrap();
    let options = RunOptions::up_to(10_000);
    directory.advance(&mut state, &algorithm, &options, |_| {}).unwrap();
    directory.finish(&mut state, Some(&algorithm), &options).unwrap()
}

#[test]
fn one_planted_fault_is_at_least_fifteen_times_rarer_than_its_twin() {
    let optimal: Vec<Model> = (0..20_000)
        .map(|index| population().model(0, index))
        .filter(|model| matches!(Certificate::of(model), Certificate::Optimal { .. }))
        .collect();
    let count = |has: fn(&Model) -> bool| optimal.iter().filter(|model| has(model)).count();
    let common = count(has_free_column_in_a_row);
    let rare = count(has_range_on_a_fixed_column_alone);
    assert!(rare > 0 && common >= 15 * rare, "{common} and {rare}");
}

#[test]
fn three_planted_faults_are_cataloged_at_their_least_size_in_ten_entries() {
    for seed in 0..3 {
        let entries = catalog(seed);
        assert!(entries.len() <= 10);
        entries.iter().for_each(|entry| entry.verify().unwrap());
        let least = |signature: &str, has: fn(&Model) -> bool| {
            let of_fault = entries.iter().filter(|entry| {
                entry.judgement.signature.as_deref() == Some(signature) && has(&entry.problem)
            });
            let sizes = of_fault.map(|entry| scolnik_lp::ModelSize::of(&entry.problem));
            sizes.min().map(|size| size.to_string())
        };
        let found = [
            least("optimal/infeasible", has_free_column_in_a_row),
            least("optimal/infeasible", has_range_on_a_fixed_column_alone),
            least("unbounded/infeasible", has_range_of_three_entries),
        ];
        let by_reasoning = ["(1, 1, 2, 1, 1)", "(1, 1, 5, 1, 3)", "(1, 3, 6, 1, 5)"];
        assert_eq!(found, by_reasoning.map(|size| Some(size.to_owned())), "seed {seed}");
    }
}

#[test]
fn a_shrink_keeps_its_signature_and_asks_the_solver_hundreds_of_times_at_most() {
    let algorithm = Faulty::default();
    let mut judge = Judge::of_models(&algorithm);
    let mut shrinks = 0;
    for model in (0..1000).map(|index| population().model(9, index)) {
        let Some(signature) = judge.judgement(&model).unwrap().signature else { continue };
        algorithm.asked.store(0, Ordering::Relaxed);
        let shrunk = Shrinker::default().shrink_model(&mut judge, &model).unwrap();
        assert!(algorithm.asked.load(Ordering::Relaxed) < 1000);
        assert_eq!(judge.judgement(&shrunk.problem).unwrap().signature, Some(signature));
        shrinks += 1;
    }
    assert!(shrinks > 50);
}
