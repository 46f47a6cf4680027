//! What each family promises.

mod common;

use scolnik_ground_truth::Certificate;
use scolnik_lp::{ColumnSet, InstructionSet, Limits, Model, Problem, Rational, Sense};
use std::collections::BTreeMap;

use common::oracle::{Oracle, without};
use common::{judge, population};
use scolnik_driver::{Judge, Verdict};
use scolnik_exact::lanes_of;
use scolnik_generator::Family;
use scolnik_generator::internal::Sampler;
use scolnik_solver::Scolnik;

/// Problems of the extreme shapes, and of heights that need each integer type.
fn samples(family: Family) -> impl Iterator<Item = (Problem, u64)> {
    let cells = [
        (1, 2, 1),
        (1, 16, 9),
        (2, 3, 1),
        (3, 6, 9),
        (3, 6, 1_000_000),
        (5, 7, 1_000_000_000),
        (8, 9, 1),
        (8, 16, 9),
    ];
    cells.into_iter().flat_map(move |(m, n, h)| {
        population(family, m, n, h).problems(1, 0).take(130).map(move |problem| (problem, h))
    })
}

#[test]
fn every_entry_is_within_the_height() {
    for (problem, height) in Family::ALL.iter().flat_map(|&family| samples(family)) {
        assert!(problem.size().unwrap().height <= height.into(), "{problem}");
    }
}

#[test]
fn uniform_entries_are_uniform_and_independent_of_their_neighbours() {
    let mut counts = BTreeMap::new();
    for problem in population(Family::Uniform, 3, 6, 2).problems(0, 0).take(20_000) {
        let entries: Vec<_> = (0..27).map(|at| problem.a(at / 7, at % 7)).collect();
        entries.chunks_exact(2).for_each(|pair| *counts.entry(pair.to_vec()).or_insert(0.0) += 1.0);
    }
    let expected = 20_000.0 * 13.0 / 25.0;
    let chi_squared: f64 =
        counts.values().map(|count: &f64| (count - expected).powi(2) / expected).sum();
    // 51.2 is the 99.9th percentile for 24 degrees of freedom.
    assert!(counts.len() == 25 && chi_squared < 51.2, "{chi_squared}");
}

#[test]
fn sparse_erases_half_of_a() {
    let problems = population(Family::Sparse, 4, 8, 1000).problems(0, 0).take(1000);
    let zeros: usize = problems
        .map(|problem| (0..32).filter(|at| problem.a(at / 8, at % 8).is_zero()).count())
        .sum();
    assert!((15_600..16_400).contains(&zeros), "{zeros}");
}

#[test]
fn feasible_always_has_an_optimum() {
    for (problem, _) in samples(Family::Feasible) {
        assert!(Certificate::find(&problem).optimum(&problem).is_some(), "{problem}");
    }
}

#[test]
fn the_special_case_always_has_a_facet_chain() {
    for (problem, _) in samples(Family::SpecialCase) {
        let (judgement, oracle) = (judge(&problem), Oracle(&problem));
        assert!(
            judgement.verdict == Verdict::Solved || Verdict::CLASSES.contains(&judgement.verdict),
            "{problem}"
        );
        let mut bases = judgement
            .optimum
            .unwrap()
            .bases
            .into_iter()
            .map(|basis| basis.iter().collect::<Vec<_>>());
        assert!(
            problem.rows() > 3
                || bases.any(|basis| basis
                    .iter()
                    .any(|&last| oracle.spans_facet(&without(&basis, last), last)))
        );
    }
}

#[test]
fn degenerate_always_has_a_degenerate_optimal_basis() {
    for (problem, _) in samples(Family::Degenerate).filter(|(problem, _)| problem.cols() < 16) {
        let bases = judge(&problem).optimum.unwrap().bases;
        let has_zero =
            |basis: Vec<usize>| Oracle(&problem).x(&basis).unwrap().contains(&Rational::ZERO);
        assert!(bases.iter().any(|basis| has_zero(basis.iter().collect())), "{problem}");
    }
}

#[test]
fn slack_ends_in_a_free_feasible_identity() {
    let mut judge = Judge::new(&Scolnik::Published);
    for (problem, _) in samples(Family::Slack) {
        let (m, n) = problem.shape();
        assert!(
            (0..=m).all(|i| (0..m).all(|k| problem.a(i, n - m + k) == u8::from(i == k).into()))
        );
        assert!(judge.verdict(&problem).unwrap() > Verdict::Infeasible);
    }
}

#[test]
fn a_planted_basis_is_shuffled_among_the_columns() {
    let mut counts = [0; 4];
    for problem in population(Family::Feasible, 2, 4, 99).problems(0, 0).take(4000) {
        judge(&problem).optimum.unwrap().bases[0].iter().for_each(|j| counts[j] += 1);
    }
    assert!(counts.iter().all(|count| (1880..2120).contains(count)), "{counts:?}");
}

/// A wrong one would cost only speed, so no other test would notice.
#[test]
fn the_basis_that_a_sampler_names_is_optimal() {
    for family in [Family::Feasible, Family::SpecialCase, Family::Degenerate] {
        let mut sampler = Sampler::new(population(family, 5, 16, 9), 0, InstructionSet::best());
        let planted = sampler.planted_bases(0).to_vec();
        assert_eq!(planted.len(), 64);
        for (index, columns) in (0..).zip(planted) {
            let basis: ColumnSet = lanes_of(columns.into()).collect();
            assert!(judge(&sampler.problem(index)).optimum.unwrap().bases.contains(&basis));
        }
    }
}

/// Whether some two of `vectors` are `factor` times each other, and not zero.
fn has_multiple(vectors: &[Vec<Rational>], factor: i64) -> bool {
    let nonzero = || vectors.iter().enumerate().filter(|(_, v)| v.iter().any(|x| !x.is_zero()));
    nonzero().any(|(i, u)| {
        let multiple: Vec<Rational> = u.iter().map(|x| x * Rational::from(factor)).collect();
        nonzero().any(|(k, v)| i != k && *v == multiple)
    })
}

fn features_of(model: &Model) -> Vec<(String, bool)> {
    let (m, n) = model.shape();
    let entry = |i: usize, j: usize| model.rows[i].entry(j);
    let rows: Vec<Vec<_>> = (0..m).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect();
    let columns: Vec<Vec<_>> = (0..n).map(|j| (0..m).map(|i| entry(i, j)).collect()).collect();
    let of_rows: Vec<&Limits> = model.rows.iter().map(|row| &row.limits).collect();
    let of_columns: Vec<&Limits> = model.columns.iter().map(|column| &column.bounds).collect();
    let mut features = vec![
        ("maximum".to_owned(), model.sense == Sense::Max),
        ("constant".to_owned(), !model.constant.is_zero()),
        ("no rows".to_owned(), m == 0),
        ("more rows than columns".to_owned(), m > n),
        ("big entry".to_owned(), model.numbers().any(|x| *x >= 1000.into())),
    ];
    for (side, vectors, limits) in [("row", rows, of_rows), ("column", columns, of_columns)] {
        let mut note = |name: String, holds| features.push((format!("{side}: {name}"), holds));
        for count in [0, 1] {
            let has = |v: &Vec<Rational>| v.iter().filter(|x| !x.is_zero()).count() == count;
            note(format!("{count} entries"), vectors.iter().any(has));
        }
        for factor in [1, -1, 2] {
            note(format!("{factor} times another"), has_multiple(&vectors, factor));
        }
        for ends in [(false, false), (true, false), (false, true), (true, true)] {
            let has = |l: &&Limits| (l.lower.is_some(), l.upper.is_some()) == ends;
            note(format!("limits {ends:?}"), limits.iter().any(has));
        }
        note("fixed".to_owned(), limits.iter().any(|l| l.fixed_value().is_some()));
    }
    features
}

#[test]
fn mixed_models_have_each_status_and_each_feature_often_but_not_always() {
    const COUNT: u64 = 4000;
    let mut counts: BTreeMap<String, u64> = BTreeMap::new();
    for model in (0..COUNT).map(|index| population(Family::Mixed, 6, 6, 10_000).model(1, index)) {
        let status = Certificate::of(&model).status();
        for (name, holds) in features_of(&model).into_iter().chain([(status.to_string(), true)]) {
            *counts.entry(name).or_default() += u64::from(holds);
        }
    }
    assert!(
        counts.values().all(|count| (COUNT / 100..COUNT * 9 / 10).contains(count)),
        "{counts:?}"
    );
    assert!(
        ["optimal", "infeasible", "unbounded"].iter().all(|status| counts[*status] > COUNT / 5)
    );
}
