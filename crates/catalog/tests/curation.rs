//! From finds to entries.

use scolnik_catalog::{Directory, Entry, Error, State, Subject};
use scolnik_driver::{Campaign, Judge, RunOptions, Verdict};
use scolnik_generator::{Family, Population};
use scolnik_ground_truth::GoodLp;
use scolnik_lp::Problem;
use scolnik_solver::Scolnik;

#[test]
fn a_find_that_the_plain_path_does_not_confirm_ends_the_run_and_is_saved() {
    let scratch = tempfile::tempdir().unwrap();
    let campaign = Campaign::search(0, [Population::new(Family::Uniform, 2, 4, 9).unwrap()]);
    let wanted = State::new(campaign, &Scolnik::Published);
    let (directory, mut state) = Directory::open(scratch.path(), wanted.clone()).unwrap();
    let options = RunOptions::up_to(1000);
    directory.advance(&mut state, &Scolnik::Published, &options, |_| {}).unwrap();

    // As a broken kernel would: two rows never violate Theorem 4.
    let find = state.progress.tally.finds.last_mut().unwrap();
    find.kind.verdict = Verdict::Theorem4;
    let problem = find.problem.clone();
    let ended = directory.finish(&mut state, Some(&Scolnik::Published), &options);
    let Err(Error::Mismatch { path, .. }) = ended else { panic!("{ended:?}") };
    assert_eq!(serde_json::from_slice::<Problem>(&std::fs::read(path).unwrap()).unwrap(), problem);
    assert!(!scratch.path().join("catalog.jsonl").exists());

    drop(directory);
    let refusal = Directory::open(scratch.path(), wanted).unwrap_err();
    assert!(refusal.to_string().contains("cannot be trusted"), "{refusal}");
}

#[test]
fn an_entry_needs_no_index() {
    let problem = Problem::from_integers(&[[1, 0, 1], [0, 1, 1]], &[1, 2], &[1, 1, 0]).unwrap();
    let judgement = Judge::new(&Scolnik::Published).judgement(&problem).unwrap();
    let entry = Entry::new(problem, judgement, Subject::of(&Scolnik::Published), &GoodLp);
    let stored: Entry = serde_json::from_value(serde_json::json!(entry)).unwrap();
    assert_eq!((stored.origin.given, stored.verify()), (true, Ok(())));
}
