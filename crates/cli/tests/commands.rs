//! The commands that read and print problems, on the real binary.

mod common;

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};

use common::{Sandbox, finish, fixture, repository};
use serde_json::{Value, json};

const CRITERION_C: &str = r#"{"a": [[1,0,1],[0,1,1]], "b": [1,2], "c": [1,1,0]}"#;

#[test]
fn a_bare_search_prints_a_certified_least_counterexample_of_each_class() {
    let sandbox = Sandbox::new();
    let output = sandbox.run("search").ok();
    assert_eq!(output.stderr, "");
    for (class, size) in [
        ("ordering", "2 rows, 3 columns, height 2, weight 10"),
        ("theorem-4", "3 rows, 4 columns, height 1, weight 6"),
        ("criterion-c", "2 rows, 3 columns, height 1, weight 7"),
        ("degeneracy", "2 rows, 3 columns, height 1, weight 6"),
    ] {
        let example = output.stdout.split_once(&format!("\n{class}: ")).unwrap().1;
        assert!(example.lines().nth(1).unwrap().starts_with(&format!("  {size};")), "{example}");
    }
    assert_eq!(output.stdout.matches("\n  Proof. Take").count(), 5);
    // The commands that it suggests work as they are printed.
    let suggested: Vec<_> =
        output.stdout.lines().filter_map(|line| line.strip_prefix("  scolnik ")).collect();
    assert_eq!(suggested.len(), 2);
    for command in suggested {
        sandbox.run(command).ok();
    }
}

#[test]
fn solve_gets_a_second_opinion_on_a_model_of_any_size() {
    let sandbox = Sandbox::new();
    for rows in [3, 2000] {
        let limits: String = (0..rows).map(|i| format!(" x{i} + x{} >= 1\n", i + 1)).collect();
        sandbox.write("chain.lp", format!("Minimize\n x0 + 2 x1\nSubject To\n{limits}End\n"));
        let record = sandbox.run("solve --json chain.lp").ok().json();
        assert_eq!(record["objective"], "1");
        assert_eq!(record["external"]["status"], "optimal");
        assert_eq!(record["external"]["agrees"], true);
    }
}

#[test]
fn check_agrees_with_the_reference_cases_and_its_records_pipe_back() {
    let (sandbox, cases) = (Sandbox::new(), fixture("report.jsonl") + &fixture("random.jsonl"));
    let output = sandbox.pipe(&cases, "check --json -").ok();
    assert_eq!(output.records().len(), 423);
    for (ours, case) in output.records().iter().zip(cases.lines()) {
        for (key, expected) in
            serde_json::from_str::<Value>(case).unwrap()["expect"].as_object().unwrap()
        {
            assert_eq!(ours.get(key), Some(expected), "{key} of {case}");
        }
    }
    assert!(sandbox.pipe(&output.stdout, "check --json -").ok().stdout == output.stdout);
}

#[test]
fn explain_gives_the_numbers_of_section_3_2_and_names_each_cause() {
    let output = Sandbox::new().pipe(&fixture("report.jsonl"), "explain -").ok();
    let text = output.stdout.split_whitespace().collect::<Vec<_>>().join(" ");
    for expected in [
        "1 7 0 fails (b): a2·r = -64",
        "2 -43/29 ≈ -1.48",
        "3 71/26 ≈ 2.73",
        "5 47/34 ≈ 1.38",
        "R1 = {1, 3, 4, 5, 6} pass (a). R2 = {3} also",
        "-69/10 = -6.9",
        "-123/17 ≈ -7.23",
        "R1 = {1, 2, 4, 5, 6} pass (a). R2 = {4, 6} also",
        "1 3 1 10 -9",
        "2 5 11 4 -11",
        "4 -7 31 40 21",
        "5 3 -39 5 1",
        "rule (a) rejects S because x(S) has x1 = -1,",
        "rule (b) rejects S = {1} because a4·r(S) = -1 is negative",
        "At step 1, rule (c) takes {1} with z = 1 over {2} with z = 2",
        "is degenerate, with x1 = 0, and fails (2b): column 3 has the reduced cost -1.",
    ] {
        assert!(text.contains(expected), "{expected}");
    }
}

#[test]
fn generate_then_check_counts_as_search_does_at_every_height() {
    let sandbox = Sandbox::new();
    for height in ["1", "9", "1e3", "3e4", "1e6", "1e9"] {
        let flags = format!(
            "--shapes 2x4,3x6 --family uniform,degenerate --height {height} --seed 8 --count 300"
        );
        let mut counts = BTreeMap::<String, u64>::new();
        for record in sandbox
            .pipe(&sandbox.run(&format!("generate {flags}")).ok().stdout, "check --json -")
            .ok()
            .records()
        {
            *counts.entry(record["verdict"].as_str().unwrap().to_owned()).or_default() += 1;
        }
        let mut searched =
            sandbox.run(&format!("search {flags} --json --entries 1")).json()["counts"].take();
        searched.as_object_mut().unwrap().retain(|_, count| *count != 0);
        assert_eq!(searched, json!(counts), "height {height}");
    }
}

#[test]
fn float_arithmetic_shows_where_rounding_changes_the_outcome() {
    // The costs of the two bases differ in the twentieth digit.
    let close = r#"{"a": [[1, 1]], "b": [1], "c": [1, 1.00000000000000000001]}"#;
    let output = Sandbox::new()
        .pipe(&format!("{CRITERION_C}\n{close}"), "check --json --arithmetic float -")
        .ok();
    let records = output.records();
    assert_eq!(
        (&records[0]["float"]["differs"], &records[1]["float"]["differs"]),
        (&json!(false), &json!(true))
    );
    assert_eq!(
        (&records[1]["found_bases"], &records[1]["float"]["found_bases"]),
        (&json!([[1]]), &json!([[1], [2]]))
    );
    assert!(output.stderr.contains("1 of 2 problems"));
}

#[test]
fn a_model_is_reported_in_its_own_terms() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "m.lp",
        "Maximize\n 3 chairs + 2 desks + 10\nSubject To\n wood: chairs + desks <= 4\nBounds\n 1 \
         <= chairs <= 3\nEnd\n",
    );
    let record = sandbox.run("check --json m.lp").json();
    assert_eq!(
        (&record["objective"], &record["solution"]),
        (&json!("21"), &json!({"chairs": "3", "desks": "1"}))
    );
    assert_eq!(record["external"]["objective"].as_f64(), Some(21.0));
    let text = sandbox.run("explain m.lp").ok().stdout;
    assert!(text.contains("converted to standard form") && text.contains("slack(wood)"));
}

#[test]
fn shrink_traces_its_path_and_says_when_there_is_nothing_to_shrink() {
    let output = Sandbox::new()
        .pipe(&fixture("report.jsonl"), "shrink --json --trace --keep generic -")
        .ok();
    assert!(output.stderr.contains("(gass): nothing to shrink, since the verdict is solved"));
    assert_eq!(output.records().len(), 7);
    for record in output.records() {
        let trace = record["trace"].as_array().unwrap();
        assert!(trace.iter().all(|step| step["verdict"] == record["verdict"]));
        assert_eq!(
            (&trace.last().unwrap()["a"], &record["minimality"]),
            (&record["a"], &json!("locally-minimal"))
        );
    }
}

#[test]
fn census_prints_counts_and_least_records() {
    let expected: Value =
        serde_json::from_str(fixture("census.jsonl").lines().next().unwrap()).unwrap();
    let sandbox = Sandbox::new();
    let census = sandbox.run("census --rows 2 --cols 3 --height 1 --json --out c").json();
    assert_eq!(
        (&census["counts"], &census["generic_counts"]),
        (&expected["counts"], &expected["generic_counts"])
    );
    assert_eq!(census["smallest"].as_object().unwrap().len(), 3);
    assert_eq!(
        sandbox
            .pipe(&census["smallest_generic"]["criterion-c"].to_string(), "check --json -")
            .json()["generic"],
        true
    );
    sandbox.run("verify c").ok();
    sandbox.run("census --rows 4 --cols 8 --height 9").fails(2, "out of reach");
}

#[test]
fn verify_and_export_refuse_an_altered_catalog() {
    let (sandbox, catalog) = (Sandbox::new(), fixture("format-1/search/catalog.jsonl"));
    sandbox.write("bad/catalog.jsonl", catalog.replacen("\"no-facet\"", "\"theorem-4\"", 1));
    sandbox
        .run("verify bad")
        .fails(1, "line 1: rejected: \"verdict\" is \"theorem-4\", but should be \"no-facet\"");
    sandbox.run("export bad --format csv --out out.csv").fails(1, "Nothing was exported");
    sandbox
        .pipe(&catalog.replace("\"format_version\":1", "\"format_version\":99"), "verify -")
        .fails(2, "upgrade scolnik");
    sandbox.pipe("", "verify -").fails(2, "holds no entries");
}

#[test]
fn export_filters_and_spares_the_campaign() {
    let sandbox = Sandbox::new();
    sandbox.run("search --count 20000 --out c").ok();
    let output =
        sandbox.run("export c --format json --verdict ordering,theorem-4 --generic --out -").ok();
    let entries: Vec<Value> = serde_json::from_str(&output.stdout).unwrap();
    assert!(
        entries.len() > 2
            && entries
                .iter()
                .all(|entry| entry["generic"] == true && entry["verdict"] != "no-facet")
    );
    sandbox
        .run("export c --format json --out c/catalog.jsonl --force")
        .fails(2, "belongs to a campaign");
}

#[test]
fn configs_are_flags_and_flags_override_them() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "c.toml",
        "\u{feff}Shapes = [[2, 3], [3, 5]]\r\nfamily = \"Sparse\"\r\nseed = 5\r\ncount = 1_000\r\n",
    );
    let by_flags =
        sandbox.run("generate --shapes 2x3,3x5 --family sparse --seed 6 --count 1e3").ok().stdout;
    assert!(
        sandbox.run("generate c.toml --seed 6").ok().stdout == by_flags
            && by_flags.lines().count() == 2000
    );
    for (config, message) in [
        ("seed = 1\nheigth = 3", "bad.toml, line 2: unknown key \"heigth\""),
        ("\ncount = -1", "bad.toml, line 2: count cannot be \"-1\""),
        ("family = \"dense\"", "line 1: family cannot be \"dense\": expected one of: uniform"),
        ("shapes = [\"3x3\"]", "line 1: the shape 3 × 3 is out of range"),
        ("rows = 3\nshapes = \"2x4\"", "line 2: shapes conflicts"),
        ("rows = ", "bad.toml, line 1:"),
    ] {
        sandbox.write("bad.toml", config);
        sandbox.run("search bad.toml").fails(2, message);
    }
    for config in std::fs::read_dir(repository("configs")).unwrap() {
        sandbox.write("shipped.toml", std::fs::read(config.unwrap().path()).unwrap());
        sandbox.run("generate shipped.toml --count 1").ok();
    }
}

#[test]
fn exit_statuses_are_as_documented() {
    let sandbox = Sandbox::new();
    sandbox.pipe(CRITERION_C, "check -").ok();
    sandbox.pipe(CRITERION_C, "check --fail-on-counterexample -").fails(1, "");
    sandbox.run("search --algorithm bland --count 500 --fail-on-counterexample").ok();
    for (arguments, message) in [
        ("check missing.json", "missing.json: cannot open it"),
        ("check .", ".: cannot read it"),
        ("search --rows 4 --cols 4", "the shape 4 × 4 is out of range"),
        ("search --shard 0/3", "is not a shard"),
        ("search --threads 0", "from 1 to 1024"),
        ("search --until timed-out", "would wait for ever"),
    ] {
        sandbox.run(arguments).fails(2, message);
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    let mut child = sandbox.start("generate --count 1e15");
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    assert_eq!(finish(child).ok().stderr, "");
}

#[test]
fn a_closed_pipe_does_not_hide_a_check_that_fails() {
    let sandbox = Sandbox::new();
    let solved = r#"{"a": [[1, 1]], "b": [1], "c": [1, 2]}"#.to_owned() + "\n";
    sandbox.write("solved.jsonl", solved.repeat(2000));
    sandbox.write("failure.json", CRITERION_C);
    sandbox
        .write("bad.jsonl", fixture("format-1/search/catalog.jsonl").replace("no-facet", "solved"));
    for (arguments, status) in [
        ("check --fail-on-counterexample failure.json solved.jsonl", 1),
        ("check --fail-on-counterexample --json solved.jsonl failure.json", 1),
        ("check --fail-on-counterexample solved.jsonl", 0),
        ("check failure.json solved.jsonl", 0),
        ("search --count 1000 --fail-on-counterexample", 1),
        ("verify bad.jsonl", 1),
    ] {
        let mut child = sandbox.start(arguments);
        drop(child.stdout.take());
        assert_eq!(finish(child).status, Some(status), "{arguments}");
    }
}

#[test]
fn every_command_has_an_example_and_a_completion() {
    let sandbox = Sandbox::new();
    let (help, completions) =
        (sandbox.run("--help").ok().stdout, sandbox.run("completions bash").ok().stdout);
    let listed = help.split_once("Usual commands:\n").unwrap().1.split_once("Options:").unwrap().0;
    let commands: Vec<_> =
        listed.lines().filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert_eq!((commands[0], commands[18]), ("search", "cycles"));
    assert_eq!(commands.len(), 19);
    for command in commands {
        assert!(
            sandbox.run(&format!("{command} --help")).ok().stdout.contains("Example")
                && completions.contains(command)
        );
    }
}

#[test]
fn the_short_help_of_search_fits_a_screen_and_the_long_one_has_every_flag() {
    let sandbox = Sandbox::new();
    let short = sandbox.run("search -h").ok().stdout;
    assert!(short.lines().count() <= 35 && short.contains("--solver"), "{short}");
    let long = sandbox.run("search --help").ok().stdout;
    for flag in ["--shard", "--audit", "--guided", "--tolerance", "--algorithm-memory"] {
        assert!(long.contains(flag) && !short.contains(flag), "{flag}");
    }
}

#[test]
fn a_summary_shows_each_fault_once_and_no_count_of_zero() {
    let sandbox = Sandbox::new();
    let search = "search --form general --algorithm microlp --count 1500 --seed 3 --out run";
    let text = sandbox.run(search).ok().stdout;
    assert!(sandbox.read("run/catalog.jsonl").matches(r#""optimal/unbounded""#).count() > 1);
    assert_eq!(text.matches("optimal/unbounded").count(), 1, "{text}");
    assert!(text.lines().all(|line| line.split_whitespace().nth(1) != Some("0")), "{text}");
    assert!(text.contains("The solver answers") && text.contains("1 row, "), "{text}");
}
