//! Solvers in general form, right and wrong and unruly. This executable is also the child.

mod common;

use std::io::BufRead;
use std::time::Duration;

use common::{Sandbox, fixture};
use libtest_mimic::{Arguments, Trial};
use scolnik_exact::Abs;
use scolnik_ground_truth::Certificate;
use scolnik_lp::{Model, Rational};
use scolnik_solver::Answer;
use serde_json::{Value, json};

/// A correct solver, but for `fault` on each model with a free column.
fn child(fault: &str) {
    if fault == "banner" {
        println!("Running Solver 1.0");
    }
    for line in std::io::stdin().lock().lines() {
        let model: Model = serde_json::from_str(&line.unwrap()).unwrap();
        let is_struck = model.columns.iter().any(|column| column.bounds.finite().next().is_none());
        let answer = match Certificate::of(&model) {
            Certificate::Optimal { x, .. } => Answer::Point(x),
            Certificate::Unbounded { .. } => Answer::Unbounded,
            _ => Answer::Infeasible,
        };
        match (fault, is_struck) {
            ("recite", _) => println!("{}", std::fs::read_to_string("reply").unwrap()),
            ("peak", _) => {
                // It fails only on a model whose costs add up to 300, and says how near that is.
                let sum =
                    model.columns.iter().fold(Rational::ZERO, |sum, column| sum + &column.cost);
                let gap = (sum - Rational::from(300)).abs();
                let mut reply = if gap.is_zero() { json!(Answer::GaveUp) } else { json!(answer) };
                reply["score"] = (-gap).to_string().into();
                println!("{reply}");
            }
            ("nan", true) => println!(r#"{{"status": "optimal", "x": [NaN]}}"#),
            ("hang", true) => std::thread::sleep(Duration::from_secs(1000)),
            ("hog", true) => drop(std::hint::black_box(vec![1_u8; 4 << 30])),
            ("panic", true) if model.rows.is_empty() => {
                panic!("no rows of {}", model.columns.len())
            }
            ("panic", true) => panic!("row {} is singular", model.rows.len()),
            _ => println!("{}", json!(answer)),
        }
    }
}

fn flags(fault: &str) -> String {
    let me = std::env::current_exe().unwrap();
    let line = shlex::try_join([me.to_str().unwrap(), "child", fault]).unwrap();
    format!("--form general --algorithm-command {}", shlex::try_quote(&line).unwrap())
}

fn cases(name: &str) -> Vec<Value> {
    fixture(name).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn entries(sandbox: &Sandbox, directory: &str) -> Vec<Value> {
    sandbox.run(&format!("verify {directory}")).ok();
    let text = sandbox.read(&format!("{directory}/catalog.jsonl"));
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

const FREE: &str = r#"{"c": [1, 1], "a": [[1, 2]], "row_lower": [1], "lower": [null, 0]}"#;

fn solve_gives_each_reference_model_its_status_and_objective() {
    let solved = Sandbox::new().pipe(&fixture("models.jsonl"), "solve --json -").ok().records();
    assert_eq!(solved.len(), 300);
    for (record, case) in solved.iter().zip(cases("models.jsonl")) {
        assert_eq!(record["status"], case["expect"]["status"]);
        assert_eq!(record["objective"], case["expect"]["objective"]);
        assert_eq!(record["external"]["agrees"], true);
    }
}

fn each_reference_reply_gets_its_verdict_in_both_forms() {
    let sandbox = Sandbox::new();
    for case in cases("answers.jsonl") {
        sandbox.write("reply", case["reply"].to_string());
        let verdict = |flags: String| {
            sandbox.pipe(&case.to_string(), &format!("check --json - {flags}")).json()["verdict"]
                .take()
        };
        assert_eq!(verdict(flags("recite")), case["expect"]["verdict"], "{}", case["name"]);
        let has_full_rank = case["name"] != "contradictory equations";
        let expected =
            if has_full_rank { &case["expect"]["verdict"] } else { &json!("rank-deficient") };
        let in_standard_form = flags("recite").replace("general", "standard");
        assert_eq!(&verdict(in_standard_form), expected, "{}", case["name"]);
    }
}

fn each_answer_that_a_released_solver_gave_wrongly_is_a_failure() {
    let sandbox = Sandbox::new();
    let is_reply = |case: &Value| case["answered"]["status"] != "no answer in 15 s";
    for case in cases("solver-faults.jsonl").into_iter().filter(is_reply) {
        sandbox.write("reply", case["answered"].to_string());
        let arguments = format!("check - --fail-on-counterexample {}", flags("recite"));
        assert_eq!(sandbox.pipe(&case.to_string(), &arguments).status, Some(1), "{case}");
    }
}

fn a_broken_row_is_named_with_the_amount() {
    let sandbox = Sandbox::new();
    sandbox.write("reply", r#"{"status": "optimal", "x": [0.25, 0.0]}"#);
    let model = r#"{"c": [1, 1], "a": [[1, 2]], "row_lower": [1], "row_names": ["demand"]}"#;
    let text = sandbox.pipe(model, &format!("check - {}", flags("recite"))).ok().stdout;
    assert!(text.contains("demand") && text.contains("0.75"), "{text}");
    let lax = sandbox.pipe(model, &format!("check --json - --tolerance 0.8 {}", flags("recite")));
    assert_eq!(lax.json()["verdict"], "solved");
}

fn a_correct_solver_with_a_banner_is_never_accused_and_is_told_once() {
    let sandbox = Sandbox::new();
    for family in ["mixed", "scaled"] {
        let arguments = format!("search --family {family} --count 3000 --json {}", flags("banner"));
        let output = sandbox.run(&arguments);
        assert_eq!(output.stderr.matches("Running Solver 1.0").count(), 1);
        assert_eq!(output.json()["counts"]["solved"], 3000);
    }
}

fn a_nan_is_named_with_its_remedy() {
    let text = Sandbox::new().pipe(FREE, &format!("check - {}", flags("nan"))).ok().stdout;
    assert!(text.contains("NaN") && text.contains("gave-up"), "{text}");
}

fn two_crashes_keep_their_own_signatures_while_they_shrink() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("search --count 300 --out run {}", flags("panic"))).ok();
    let entries = entries(&sandbox, "run");
    let least_rows = |words: &str| {
        let kin =
            entries.iter().filter(|entry| entry["signature"].as_str().unwrap().contains(words));
        kin.map(|entry| entry["a"].as_array().unwrap().len()).min()
    };
    assert_eq!((least_rows("no rows of #"), least_rows("row # is singular")), (Some(0), Some(1)));
}

fn a_solver_that_takes_all_memory_crashes_and_the_campaign_goes_on() {
    if !cfg!(target_os = "linux") {
        return;
    }
    let sandbox = Sandbox::new();
    let arguments =
        format!("search --count 40 --algorithm-memory 200M --out run --json {}", flags("hog"));
    assert_eq!(sandbox.run(&arguments).json()["examined"], 40);
    assert_eq!(entries(&sandbox, "run")[0]["signature"], "crashed: out of memory");
}

fn a_hang_is_cataloged_and_shrunk() {
    let sandbox = Sandbox::new();
    let arguments =
        format!("search --count 12 --algorithm-timeout 300ms --out run {}", flags("hang"));
    sandbox.run(&arguments).ok();
    let entry = &entries(&sandbox, "run")[0];
    assert_eq!((&entry["verdict"], &entry["lower"]), (&json!("timed-out"), &json!([null])));
}

fn every_counted_signature_has_an_entry_when_the_time_is_up() {
    let sandbox = Sandbox::new();
    let arguments =
        format!("search --time 3s --algorithm-timeout 500ms --out run --json {}", flags("hang"));
    let summary = sandbox.run(&arguments).json();
    assert_eq!(summary["counts"]["timed-out"] != 0, !entries(&sandbox, "run").is_empty());
}

const MICROLP: &str = "search --form general --algorithm microlp --family mixed,scaled --seed 3";

fn microlp_is_caught_and_its_catalog_exports_in_every_format() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("{MICROLP} --count 1500 --out run")).ok();
    let entries = entries(&sandbox, "run");
    assert!(entries.iter().any(|entry| entry["signature"] == "optimal/unbounded"));
    for format in ["json", "csv", "markdown", "latex", "html"] {
        let text = sandbox.run(&format!("export run --format {format} --out -")).ok().stdout;
        assert!(
            entries.iter().all(|entry| text.contains(entry["id"].as_str().unwrap())),
            "{format}"
        );
    }
    for format in ["lp", "mps"] {
        sandbox.run(&format!("export run --format {format} --out files")).ok();
        for entry in &entries {
            let [verdict, id] = ["verdict", "id"].map(|key| entry[key].as_str().unwrap());
            let check = format!(
                "check --json --form general --algorithm microlp files/{verdict}-{id}.{format}"
            );
            assert_eq!(sandbox.run(&check).json()["id"], id);
        }
    }
}

fn threads_resumes_and_shards_change_no_byte() {
    let sandbox = Sandbox::new();
    for rest in [
        "--count 1500 --threads 1 --out whole",
        "--count 700 --threads 2 --out resumed",
        "--count 1500 --threads 2 --out resumed",
        "--count 1500 --shard 1/2 --out one",
        "--count 1500 --shard 2/2 --out two",
    ] {
        sandbox.run(&format!("{MICROLP} {rest}")).ok();
    }
    sandbox.run("merge two one --out merged").ok();
    sandbox.assert_same_campaign("whole", "resumed");
    sandbox.assert_same_campaign("whole", "merged");
}

fn an_ignored_signature_is_counted_and_nothing_more() {
    let sandbox = Sandbox::new();
    let arguments = format!(
        "search --count 50 --out run --json --fail-on-counterexample {} --ignore crashed",
        flags("nan")
    );
    assert!(sandbox.run(&arguments).json()["counts"]["crashed"].as_u64() > Some(0));
    assert!(entries(&sandbox, "run").is_empty());
}

fn a_program_that_gives_a_score_guides_a_search_of_models() {
    let sandbox = Sandbox::new();
    let arguments = format!(
        "search --guided --until gave-up --count 20000 --height 99 --out run {}",
        flags("peak")
    );
    sandbox.run(&arguments).ok();
    assert_eq!(entries(&sandbox, "run")[0]["origin"]["guided"], true);
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    if let [_, mode, fault] = &arguments[..]
        && mode == "child"
    {
        return child(fault);
    }
    macro_rules! trials {
        ($($test:ident),* $(,)?) => {
            vec![$(Trial::test(stringify!($test), || {
                $test();
                Ok(())
            })),*]
        };
    }
    let trials = trials![
        solve_gives_each_reference_model_its_status_and_objective,
        each_reference_reply_gets_its_verdict_in_both_forms,
        each_answer_that_a_released_solver_gave_wrongly_is_a_failure,
        a_broken_row_is_named_with_the_amount,
        a_correct_solver_with_a_banner_is_never_accused_and_is_told_once,
        a_nan_is_named_with_its_remedy,
        two_crashes_keep_their_own_signatures_while_they_shrink,
        a_solver_that_takes_all_memory_crashes_and_the_campaign_goes_on,
        a_hang_is_cataloged_and_shrunk,
        every_counted_signature_has_an_entry_when_the_time_is_up,
        microlp_is_caught_and_its_catalog_exports_in_every_format,
        threads_resumes_and_shards_change_no_byte,
        an_ignored_signature_is_counted_and_nothing_more,
        a_program_that_gives_a_score_guides_a_search_of_models,
    ];
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}
