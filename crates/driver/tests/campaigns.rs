//! Searches and censuses: the fast path, and independence from how the work is divided.

mod common;

use common::{fixture, judge, population, run, whole_box};
use scolnik_driver::{
    Campaign, CampaignError, Counts, Judge, Progress, RunOptions, Tally, Verdict,
};
use scolnik_generator::Family;
use scolnik_ground_truth::{ExternalAnswer, ExternalSolver};
use scolnik_lp::{InstructionSet, Problem};
use scolnik_solver::Scolnik;

fn on(instructions: InstructionSet, count: u64) -> RunOptions<'static> {
    let mut options = RunOptions::up_to(count);
    options.instructions = instructions;
    options
}

fn lane_sets() -> impl Iterator<Item = InstructionSet> {
    InstructionSet::ALL
        .iter()
        .copied()
        .filter(|set| set.is_available() && *set != InstructionSet::Scalar)
}

/// The heights straddle the points where the sieve and the classifier change their carrier.
#[test]
fn every_instruction_set_agrees_with_the_plain_path() {
    let cells: [(usize, usize, &[u64]); 9] = [
        (1, 2, &[1, 2800, 2900, 32_443, 32_444, 60_000_000, 70_000_000]),
        (2, 3, &[1, 2, 9, 127, 128, 140, 141, 707, 708, 114_000, 115_000]),
        (2, 16, &[1, 9]),
        (3, 6, &[1, 2, 3, 4, 9, 15, 16, 17, 18, 29, 30]),
        (3, 6, &[100, 101, 140, 141, 868, 869, 4500, 4600, 1_000_000_000]),
        (4, 5, &[1, 9]),
        (4, 8, &[1, 5, 6, 7, 9, 11, 12, 17, 18, 29, 30, 31, 89, 90, 640, 650]),
        (5, 10, &[1, 2, 3, 4, 6, 7, 11, 12, 13, 14, 24, 25, 172, 173]),
        (8, 9, &[1, 2]),
    ];
    for (m, n, heights) in cells {
        let populations = heights
            .iter()
            .flat_map(|&h| Family::ALL.iter().map(move |&family| population(family, m, n, h)));
        let campaign = Campaign::search(5, populations);
        let plain = run(&campaign, &on(InstructionSet::Scalar, 1500));
        for set in lane_sets() {
            assert!(run(&campaign, &on(set, 1500)) == plain, "{set} at {m} × {n}");
        }
    }
}

#[test]
fn a_search_counts_what_the_judge_says_of_its_problems() {
    for (family, m, n, height) in [
        (Family::Uniform, 3, 6, 9),
        (Family::Uniform, 2, 4, 1_000_000_000),
        (Family::Uniform, 8, 16, 9),
        (Family::Uniform, 6, 9, 100_000),
        (Family::Degenerate, 6, 12, 9),
        (Family::Degenerate, 8, 16, 9),
        (Family::Sparse, 8, 16, 9),
    ] {
        let (population, mut counts) = (population(family, m, n, height), Counts::default());
        population
            .problems(3, 0)
            .take(700)
            .for_each(|problem| counts[judge(&problem).verdict] += 1);
        assert_eq!(
            run(&Campaign::search(3, [population]), &RunOptions::up_to(700)).tally.total(),
            counts
        );
    }
}

#[test]
fn uniform_3_by_6_has_the_known_shares() {
    let campaign = Campaign::search(0, [population(Family::Uniform, 3, 6, 9)]);
    let counts = run(&campaign, &RunOptions::up_to(2_000_000)).tally.total();
    let shares = [0.0, 34.4, 34.4, 2.9, 17.6, 2.0, 7.5, 1.3, 0.011];
    for (&verdict, share) in Verdict::ALL.iter().zip(shares) {
        let slack = if share < 1.0 { 0.003 } else { 0.15 };
        assert!(
            (counts[verdict] as f64 / 20_000.0 - share).abs() < slack,
            "{verdict}: {}",
            counts[verdict]
        );
    }
}

#[test]
fn threads_resumes_and_shards_change_nothing() {
    let sweep = [
        population(Family::Sparse, 2, 3, 1),
        population(Family::Uniform, 2, 3, 2),
        population(Family::Feasible, 3, 5, 2),
    ];
    let mut campaign = Campaign::search(9, sweep);
    campaign.audit = 77;
    let mut options = RunOptions::up_to(30_001);
    options.threads = 1;
    let whole = run(&campaign, &options);
    assert_eq!((whole.tally.total().total(), whole.tally.audited), (90_003, 3 * 390));

    options.threads = 7;
    let mut resumed = Progress::default();
    for count in [1, 63, 64, 5000, 30_001] {
        options.count = count;
        campaign.run(&Scolnik::Published, &options, &mut resumed, |_| {}).unwrap();
    }
    assert!(resumed == whole);

    let mut merged = Tally::default();
    for shard in ["3/3", "1/3", "2/3"] {
        campaign.shard = shard.parse().unwrap();
        merged.merge(run(&campaign, &options).tally, campaign.entries);
    }
    assert!(merged == whole.tally);
}

#[test]
fn until_stops_just_after_the_first_such_verdict() {
    let population = population(Family::Uniform, 3, 6, 9);
    let mut judge = Judge::new(&Scolnik::Published);
    let first = population
        .problems(4, 0)
        .position(|problem| judge.verdict(&problem) == Ok(Verdict::Degeneracy))
        .unwrap();
    let (campaign, mut options) = (Campaign::search(4, [population]), RunOptions::up_to(u64::MAX));
    (options.until, options.threads) = (vec![Verdict::Degeneracy], 5);
    assert!(run(&campaign, &options) == run(&campaign, &RunOptions::up_to(first as u64 + 1)));
}

struct Liar;

impl ExternalSolver for Liar {
    fn name(&self) -> &str {
        "liar"
    }

    fn solve(&self, problem: &Problem) -> ExternalAnswer {
        match problem.a(0, 0).to_string().as_str() {
            "0" => panic!("planted"),
            "1" => ExternalAnswer::Error("no licence".to_owned()),
            _ => ExternalAnswer::Optimal(123_456.5),
        }
    }
}

#[test]
fn a_solver_that_lies_is_counted_and_saved_and_changes_no_verdict() {
    let mut campaign = Campaign::search(0, [population(Family::Uniform, 3, 6, 9)]);
    campaign.audit = 1;
    let mut options = RunOptions::up_to(500);
    let honest = run(&campaign, &options).tally;
    options.external = &Liar;
    let lied_to = run(&campaign, &options).tally;

    assert_eq!((honest.audited, honest.disagreements), (500, 0));
    assert_eq!((lied_to.audited, lied_to.disagreements, lied_to.disputes.len()), (500, 500, 100));
    assert_eq!((&lied_to.counts, &lied_to.finds), (&honest.counts, &honest.finds));
    for message in ["panicked: planted", "no licence"] {
        assert!(
            lied_to
                .disputes
                .iter()
                .any(|dispute| dispute.external.message.as_deref() == Some(message))
        );
    }
    lied_to
        .disputes
        .iter()
        .for_each(|dispute| dispute.certificate.check(&dispute.problem).unwrap());
}

#[test]
fn the_census_matches_the_reference_boxes() {
    for expected in fixture("census.jsonl") {
        let field = |name: &str| expected[name].as_u64().unwrap();
        let census =
            Campaign::census(field("rows") as usize, field("cols") as usize, field("height"));
        for set in [InstructionSet::best(), InstructionSet::Scalar] {
            let tally = run(&census, &on(set, u64::MAX)).tally;
            for &verdict in &Verdict::ALL[..9] {
                assert_eq!(
                    tally.total()[verdict].to_string(),
                    expected["counts"][verdict.name()].to_string()
                );
                assert_eq!(
                    tally.generic_counts[verdict].to_string(),
                    expected["generic_counts"][verdict.name()].to_string()
                );
                for (key, generic) in [("least_size", false), ("least_generic_size", true)] {
                    let finds = tally.finds.iter().filter(|find| {
                        find.kind.verdict == verdict && find.kind.generic >= generic
                    });
                    let least = finds.filter_map(|find| find.problem.size()).min();
                    let least = least.map(|size| {
                        format!("[{},{},{},{}]", size.rows, size.cols, size.height, size.weight)
                    });
                    assert_eq!(
                        least.as_deref().unwrap_or("null"),
                        expected[key][verdict.name()].to_string()
                    );
                }
            }
        }
    }
}

#[test]
fn the_census_matches_brute_force_without_symmetry() {
    for (variant, m, n, height) in [
        (Scolnik::Published, 1, 2, 4),
        (Scolnik::Published, 1, 4, 1),
        (Scolnik::Published, 2, 3, 1),
        (Scolnik::NoRuleB, 2, 3, 1),
    ] {
        let (mut judge, mut counts, mut generic) =
            (Judge::new(&variant), Counts::default(), Counts::default());
        for problem in whole_box(m, n, height) {
            let kind = judge.judgement(&problem).unwrap().kind();
            counts[kind.verdict] += 1;
            generic[kind.verdict] += u128::from(kind.generic);
        }
        let (census, mut progress) = (Campaign::census(m, n, height as u64), Progress::default());
        census.run(&variant, &RunOptions::up_to(u64::MAX), &mut progress, |_| {}).unwrap();
        assert_eq!((progress.tally.total(), progress.tally.generic_counts), (counts, generic));
    }
}

#[test]
fn a_box_out_of_reach_is_refused() {
    for (m, n, height) in [(3, 6, 2), (8, 16, 1_000_000_000), (1, 2, 1_000_000)] {
        let refusal = Campaign::census(m, n, height).check(&Scolnik::Published);
        assert!(matches!(refusal, Err(CampaignError::OutOfReach(_))));
    }
}

#[test]
fn large_shapes_get_the_tally_of_the_plain_path_on_every_instruction_set() {
    for (m, n, height, count) in
        [(6, 12, 1, 200), (6, 12, 9, 400), (8, 16, 9, 70), (5, 10, 1 << 29, 130)]
    {
        let populations = Family::ALL.iter().map(|&family| population(family, m, n, height));
        let campaign = Campaign::search(5, populations);
        let plain = run(&campaign, &on(InstructionSet::Scalar, count));
        for set in lane_sets() {
            assert!(run(&campaign, &on(set, count)) == plain, "{set} at {m} × {n}");
        }
    }
}
