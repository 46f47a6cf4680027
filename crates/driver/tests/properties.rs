//! The invariances of the verdicts, and the theorems of the report.

mod common;

use common::oracle::{Oracle, dot, nonnegative, orders, subsets, without};
use common::{judge, population, seeded};
use proptest::prelude::*;
use scolnik_driver::{Judge, Verdict};
use scolnik_generator::Family;
use scolnik_ground_truth::Status;
use scolnik_ground_truth::internal::Simplex;
use scolnik_lp::{Problem, Rational, Symmetries};
use scolnik_solver::{Scolnik, built_in};

fn problems(rows: std::ops::RangeInclusive<usize>) -> impl Strategy<Value = Problem> {
    (
        prop::sample::select(Family::ALL),
        rows,
        1..=3usize,
        prop::sample::select(&[1, 2, 9][..]),
        any::<u64>(),
    )
        .prop_map(|(family, m, more, height, index)| {
            population(family, m, m + more, height).problem(0, index)
        })
}

/// The problem with `entry(i, j)` in `[A b; c 0]`.
fn rebuilt(problem: &Problem, entry: impl Fn(usize, usize) -> Rational) -> Problem {
    let (m, n) = problem.shape();
    let row = |i| (0..n).map(|j| entry(i, j)).collect::<Vec<_>>();
    let b: Vec<_> = (0..m).map(|i| entry(i, n)).collect();
    Problem::new(&(0..m).map(row).collect::<Vec<_>>(), &b, &row(m)).unwrap()
}

/// `problem` under one of `symmetries`, chosen by `keys`.
fn shuffled(problem: &Problem, symmetries: Symmetries, keys: &[i8]) -> Problem {
    let (m, n) = problem.shape();
    let order = |count: usize, allowed: bool, keys: &[i8]| {
        let mut order: Vec<usize> = (0..=count).collect();
        order[..count].sort_by_key(|&k| allowed.then_some(keys[k]));
        order
    };
    let (rows, cols) =
        (order(m, symmetries.permute_rows, keys), order(n, symmetries.permute_columns, &keys[8..]));
    rebuilt(problem, |i, j| match problem.a(rows[i], cols[j]) {
        entry if i < m && symmetries.negate_rows && keys[24 + i] < 0 => -entry,
        entry => entry,
    })
}

fn factor(key: i8) -> Rational {
    Rational::from(i64::from(key).pow(8) + 1) / Rational::from(i64::from(key % 7).abs() + 1)
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn each_algorithm_respects_the_symmetries_it_declares(
        problem in problems(1..=4),
        keys: [i8; 32]
    ) {
        for algorithm in built_in() {
            let (mut judge, other) =
                (Judge::new(algorithm), shuffled(&problem, algorithm.symmetries(), &keys));
            prop_assert_eq!(
                judge.judgement(&problem)?.kind(),
                judge.judgement(&other)?.kind(),
                "{}",
                algorithm.name()
            );
        }
    }

    #[test]
    fn any_columns_to_start_from_give_the_same_truth(problem in problems(1..=4)) {
        let truth = |columns: u16| {
            let mut simplex = Simplex::default();
            let status = simplex.solve_from(&problem, None, columns);
            let optima = (status == Status::Optimal).then(|| {
                simplex.start_walk(&problem, u64::MAX);
                let has_facet = simplex.has_facet();
                let optima = simplex.list_optima();
                assert_eq!(has_facet, !optima.facets.is_empty());
                (optima.bases.clone(), optima.facets.clone())
            });
            (status, optima)
        };
        let (m, n) = problem.shape();
        for columns in (0..1u16 << n).filter(|columns| columns.count_ones() as usize == m) {
            prop_assert_eq!(truth(columns), truth(0));
        }
    }

    #[test]
    fn scaling_b_c_or_a_column_keeps_the_verdict(problem in problems(1..=4), keys: [i8; 32]) {
        let of_row = |i| factor(if i == problem.rows() { keys[31] } else { 0 });
        let scaled = rebuilt(&problem, |i, j| problem.a(i, j) * factor(keys[j]) * of_row(i));
        prop_assert_eq!(judge(&problem).kind(), judge(&scaled).kind());
    }

    #[test]
    fn equivalent_problems_have_one_canonical_form(
        problem in problems(1..=8),
        keys: [i8; 32],
        which: [bool; 3]
    ) {
        let mut symmetries = Symmetries::NONE;
        [symmetries.permute_columns, symmetries.permute_rows, symmetries.negate_rows] = which;
        for symmetries in [symmetries, Symmetries::ALL] {
            let (canonical, other) =
                (problem.canonical(symmetries), shuffled(&problem, symmetries, &keys));
            prop_assert_eq!(&canonical, &other.canonical(symmetries));
            prop_assert_eq!(problem.id(symmetries), other.id(symmetries));
            prop_assert_eq!(
                (canonical.size(), judge(&canonical).kind()),
                (problem.size(), judge(&problem).kind())
            );
        }
        prop_assert_eq!(problem.canonical(Symmetries::NONE), problem);
    }

    #[test]
    fn row_scaling_changes_nothing_for_unit_rows(problem in problems(1..=4), keys: [i8; 32]) {
        let of_row = |i| factor(if i < problem.rows() { keys[i] } else { 0 });
        let scaled = rebuilt(&problem, |i, j| problem.a(i, j) * of_row(i));
        let mut judge = Judge::new(&Scolnik::UnitRows);
        prop_assert_eq!(judge.judgement(&problem)?, judge.judgement(&scaled)?);
    }

    #[test]
    fn row_operations_change_nothing_in_the_invariant_norm(problem in problems(2..=4), key: i8) {
        let mixed = rebuilt(&problem, |i, j| match i {
            0 => problem.a(0, j) + problem.a(1, j) * factor(key),
            _ => problem.a(i, j),
        });
        let mut judge = Judge::new(&Scolnik::InvariantNorm);
        prop_assert_eq!(judge.judgement(&problem)?, judge.judgement(&mixed)?);
    }

    #[test]
    fn one_row_never_gives_a_counterexample(problem in problems(1..=1)) {
        prop_assert!(!judge(&problem).verdict.is_counterexample());
    }

    #[test]
    fn two_rows_never_violate_theorem_4(problem in problems(2..=2)) {
        prop_assert_ne!(judge(&problem).verdict, Verdict::Theorem4);
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn theorem_1_the_best_fitting_subset_stays_nonnegative(problem in problems(2..=4)) {
        let (oracle, n) = (Oracle(&problem), problem.cols());
        let misfit = |set: &Vec<usize>| dot(&oracle.residual(set, n), &oracle.residual(set, n));
        let sets = (2..=problem.rows()).flat_map(|size| subsets(n, size));
        for set in sets.filter(|set| oracle.passes_a(set)) {
            let best = set.iter().map(|&j| without(&set, j)).min_by_key(misfit).unwrap();
            prop_assert!(oracle.passes_a(&best));
        }
    }

    #[test]
    fn theorem_2_each_sign_of_x_is_that_of_a_slope(problem in problems(1..=4)) {
        let oracle = Oracle(&problem);
        for set in (1..=problem.rows()).flat_map(|size| subsets(problem.cols(), size)) {
            let Some(x) = oracle.x(&set) else { continue };
            let slopes: Vec<_> = set.iter().map(|&i| oracle.slope(&without(&set, i), i)).collect();
            prop_assert_eq!(nonnegative(&x), nonnegative(&slopes));
        }
    }

    #[test]
    fn theorem_3_a_facet_of_a_feasible_basis_passes_rule_b(problem in problems(1..=4)) {
        let oracle = Oracle(&problem);
        for basis in oracle.bases().iter().filter(|basis| oracle.passes_a(basis)) {
            for &last in basis {
                let rest = without(basis, last);
                prop_assert!(!oracle.spans_facet(&rest, last) || oracle.passes_b(&rest));
            }
        }
    }

    #[test]
    fn theorem_5_a_dearer_last_column_has_no_negative_reduced_cost(problem in problems(1..=3)) {
        let oracle = Oracle(&problem);
        let feasible = oracle.bases().into_iter().filter(|basis| oracle.passes_a(basis));
        for chain in feasible.flat_map(|basis| orders(&basis)) {
            let rest = &chain[..chain.len() - 1];
            for j in (0..problem.cols()).filter(|&j| oracle.slope(rest, j) > Rational::ZERO) {
                let is_dearer = oracle.z(&[rest, &[j]].concat()) >= oracle.z(&chain);
                prop_assert!(!is_dearer || oracle.cost(&chain, j) <= problem.c(j));
            }
        }
    }
}
