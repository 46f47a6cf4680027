//! Models that are too large for the dense tableau, with answers that are known by construction.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use scolnik_ground_truth::internal::ask_from;
use scolnik_ground_truth::{Certificate, Status};
use scolnik_lp::{Column, Integer, Limits, Model, Rational, Row};

/// A degenerate model and its optimum. Its rows are scaled by up to `10^spread` either way.
fn planted(seed: u64, spread: usize) -> (Model, Rational) {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let (m, n) = (random.random_range(20..90), random.random_range(20..150));
    let x: Vec<Rational> = (0..n).map(|_| random.random_range(-2..3).max(0).into()).collect();
    let mut model = Model::default();
    // Each cost starts as a reduced cost that suits the bound at which its column rests.
    for value in &x {
        let (reduced, bounds) = match random.random_range(0..5) {
            0 => (0, Limits::FREE),
            1 => (-2, Limits::between(Rational::NEG_ONE, value.clone())),
            kind => (kind - 2, Limits::at_least(value.clone())),
        };
        model.columns.push(Column::new(reduced.into(), bounds));
    }
    for _ in 0..m {
        let quarters = |count: i32| Rational::from(count) / Integer::from(4);
        let term = |_| (random.random_range(0..n), quarters(random.random_range(-9..10)));
        let mut row = Row::new((0..6).map(term), Limits::FREE);
        let price = Rational::from(random.random_range(0..3));
        row.terms().iter().for_each(|(j, entry)| model.columns[*j].cost += entry * &price);
        let limits = if random.random_bool(0.5) { Limits::equal_to } else { Limits::at_least };
        row.limits = limits(row.value_at(&x));
        let power = random.random_range(0..=2 * spread);
        row.scale(&(power_of_ten(power) / power_of_ten(spread)));
        model.rows.push(row);
    }
    let optimum = model.objective_at(&x);
    (model, optimum)
}

fn power_of_ten(power: usize) -> Rational {
    Integer::from(10).pow(power).into()
}

fn certified(model: &Model) -> Certificate {
    let certificate = Certificate::of(model);
    certificate.check_against(model).unwrap();
    certificate
}

#[test]
fn degenerate_and_badly_scaled_models_get_their_planted_optima() {
    for seed in 0..60 {
        let (model, optimum) = planted(seed, [0, 4, 40][seed as usize % 3]);
        assert_eq!(certified(&model).objective(&model), Some(optimum), "seed {seed}");
    }
}

#[test]
fn a_model_is_infeasible_by_however_little() {
    for seed in 0..24 {
        let (mut model, optimum) = planted(seed, 2);
        let gap = Rational::ONE / power_of_ten([0, 7, 9, 30][seed as usize % 4]);
        let costs = model.columns.iter().map(|column| column.cost.clone()).enumerate();
        model.rows.push(Row::new(costs, Limits::at_most(optimum - gap)));
        assert_eq!(certified(&model).status(), Status::Infeasible, "seed {seed}");
    }
}

#[test]
fn a_model_is_unbounded_however_slowly_its_cost_falls() {
    for seed in 0..24 {
        let (mut model, _) = planted(seed, 2);
        let slope = Rational::ONE / power_of_ten([0, 7, 9, 30][seed as usize % 4]);
        // The new column undoes the first, and gains a little.
        let n = model.columns.len();
        model.columns[0].bounds.upper = None;
        model.columns.push(Column::new(-slope - &model.columns[0].cost, Limits::NONNEGATIVE));
        model.rows.iter_mut().for_each(|row| row.set(n, -row.entry(0)));
        assert_eq!(certified(&model).status(), Status::Unbounded, "seed {seed}");
    }
}

#[test]
fn an_optimum_that_is_moved_a_little_fails_the_check() {
    let (model, _) = planted(1, 2);
    let Certificate::Optimal { x, y } = certified(&model) else { panic!("it has an optimum") };
    let little = Rational::ONE / power_of_ten(30);
    for j in (0..x.len()).filter(|&j| !model.columns[j].cost.is_zero()) {
        let mut x = x.clone();
        x[j] += &little;
        assert!(Certificate::Optimal { x, y: y.clone() }.check_against(&model).is_err());
    }
}

#[test]
fn the_second_opinion_is_true_from_any_start() {
    for seed in 0..30 {
        let (model, optimum) = planted(seed, 0);
        let right = certified(&model);
        let Certificate::Optimal { x, y } = right.clone() else { panic!("seed {seed}") };
        let raised = |values: &[Rational]| values.iter().map(|it| it + Rational::ONE).collect();
        let mut aimless = model.clone();
        aimless.columns.iter_mut().for_each(|column| column.cost = Rational::ZERO);
        for start in [
            right,
            certified(&aimless),
            Certificate::Optimal { x: raised(&x), y: y.clone() },
            Certificate::Optimal { x: x.clone(), y: raised(&y) },
            Certificate::Unbounded { ray: raised(&x), x },
            Certificate::Infeasible { y },
        ] {
            let audit = ask_from(&model, &start);
            let error = audit.objective.map(|found| (found - optimum.to_f64().value()).abs());
            assert!(error.is_some_and(|error| error < 1e-6), "seed {seed}: {audit}");
        }
    }
}
