//! The exact answers to models, and their certificates.

use scolnik_ground_truth::{Certificate, Status};
use scolnik_lp::{Model, Rational};
use serde_json::Value;

fn cases() -> Vec<(Model, Value)> {
    let text = [
        include_str!("../../../fixtures/models.jsonl"),
        include_str!("../../../fixtures/solver-faults.jsonl"),
    ]
    .concat();
    let case = |line: &str| {
        (
            serde_json::from_str(line).unwrap(),
            serde_json::from_str::<Value>(line).unwrap()["expect"].take(),
        )
    };
    text.lines().map(case).collect()
}

#[test]
fn every_reference_model_gets_its_status_its_objective_and_a_certificate_that_holds() {
    assert_eq!(cases().len(), 310);
    for (model, expected) in cases() {
        let certificate = Certificate::of(&model);
        certificate.check_against(&model).unwrap();
        assert_eq!(certificate.status().to_string(), expected["status"], "{model}");
        let objective = certificate.objective(&model).map(|objective| objective.to_string());
        assert_eq!(objective.as_deref(), expected["objective"].as_str(), "{model}");
    }
}

#[test]
fn no_certificate_holds_for_a_model_of_another_status() {
    let solved: Vec<_> =
        cases().into_iter().map(|(model, _)| (Certificate::of(&model), model)).collect();
    for (certificate, _) in &solved {
        for (truth, model) in
            solved.iter().filter(|(truth, _)| truth.status() != certificate.status())
        {
            assert!(certificate.check_against(model).is_err(), "{certificate:?} beside {truth:?}");
        }
    }
}

#[test]
fn a_feasible_point_that_is_not_optimal_cannot_be_certified() {
    let model: Model =
        serde_json::from_str(r#"{"sense": "max", "c": [1, 2], "a": [[1, 1]], "row_upper": [4]}"#)
            .unwrap();
    let claim = |x: [i64; 2], y: i64| Certificate::Optimal {
        x: x.map(Rational::from).to_vec(),
        y: vec![y.into()],
    };
    claim([0, 4], 2).check_against(&model).unwrap();
    for y in -3..=3 {
        assert!(claim([4, 0], y).check_against(&model).is_err());
    }
}

#[test]
fn limits_that_cross_make_a_model_infeasible() {
    for text in [
        r#"{"c": [1], "lower": [2], "upper": [1]}"#,
        r#"{"c": [1], "a": [[1]], "row_lower": [2], "row_upper": [1]}"#,
    ] {
        let model: Model = serde_json::from_str(text).unwrap();
        let certificate = Certificate::of(&model);
        assert_eq!(
            (certificate.status(), certificate.check_against(&model)),
            (Status::Infeasible, Ok(()))
        );
    }
}
