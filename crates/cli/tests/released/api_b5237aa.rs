//! A program that uses the whole public Rust API of release b5237aa.
//!
//! It must build and pass unedited in every later release. `.ci/run` checks its hash.

use std::collections::{BTreeMap, HashSet};
use std::error::Error as StdError;
use std::path::{Path, PathBuf};
use std::time::Duration;

use scolnik_catalog::{
    Catalog, DecimalMark, Directory, Entry, Error, Format, Input, InputFormat, Minimality, Origin,
    ReadOptions, Rejection, StandardForm, State, Subject, export, merge, read_problems,
};
use scolnik_driver::{
    Campaign, CampaignError, Counts, Dispute, Ending, Explanation, Find, Flake, Judge, Judgement,
    Keep, Kind, Optimum, Progress, Run, RunOptions, Shard, ShrinkStep, Shrinker, Shrunk, Source,
    Tally, UnknownVerdict, Verdict,
};
use scolnik_generator::{Family, Population, PopulationError};
use scolnik_ground_truth::{
    Audit, Certificate, CertificateError, ExternalAnswer, ExternalSolver, GoodLp, Status,
};
use scolnik_lp::{
    ColumnSet, InstructionSet, Integer, NumberError, Problem, ProblemError, Rational, Size, Stop,
    Symmetries, parse_number,
};
use scolnik_solver::{
    Algorithm, AlgorithmError, Answer, Bland, Candidate, Command, Fate, Scolnik, Step, Table,
    built_in,
};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

type Tested = Result<(), Box<dyn StdError>>;

fn example() -> Problem {
    Problem::from_integers(&[[1, 0, 1], [0, 1, 1]], &[1, 2], &[1, 1, 0]).unwrap()
}

fn round_trip<T: Serialize + DeserializeOwned + PartialEq + Clone + std::fmt::Debug>(value: &T) {
    let text = serde_json::to_string(value).unwrap();
    assert_eq!(serde_json::from_str::<T>(&text).unwrap(), value.clone());
}

fn is_error<E: StdError + Send + Sync + 'static>(error: &E) -> bool {
    !error.to_string().is_empty()
}

fn is_key<T: Copy + Ord + std::hash::Hash + Send + Sync>(value: T) -> bool {
    HashSet::from([value]).contains(&value)
}

fn shared<T: Send + Sync>(value: T) -> T {
    value
}

#[test]
fn numbers_problems_and_sets() -> Tested {
    let half: Rational = parse_number("0.5")?;
    assert_eq!(half.numerator(), &Integer::from(1));
    assert!(matches!(parse_number("x"), Err(NumberError::Malformed(text)) if text == "x"));
    assert!(matches!(parse_number("inf"), Err(NumberError::NotFinite(_))));
    assert!(matches!(parse_number("1/0"), Err(NumberError::ZeroDenominator(_))));
    assert!(matches!(parse_number("1e9999"), Err(NumberError::ExponentTooLarge(_))));
    assert_eq!(parse_number(&"7".repeat(9000)), Err(NumberError::TooManyDigits(9000)));

    let one = [Rational::ONE];
    let problem = Problem::new(&[vec![half.clone()]], &one, &one)?;
    assert_eq!((problem.rows(), problem.cols(), problem.shape()), (1, 1, (1, 1)));
    assert_eq!([problem.a(0, 0), problem.b(0), problem.c(0)], [half, 1.into(), 1.into()]);
    assert_eq!(problem.size(), None);
    assert_eq!(Problem::new(&[], &[], &[]), Err(ProblemError::Empty));
    assert_eq!(Problem::from_integers(&[[1]], &[], &[1]), Err(ProblemError::WrongB(0, 1)));
    assert_eq!(Problem::from_integers(&[[1]], &[1], &[]), Err(ProblemError::WrongC(0, 1)));
    let ragged = Problem::from_integers(&[vec![1], vec![]], &[1, 1], &[1]);
    assert_eq!(ragged, Err(ProblemError::RaggedRow(2, 0, 1)));
    assert!(is_error(&ProblemError::TooLarge(1, 1)) && is_error(&ProblemError::Record("x".into())));

    let Size { rows, cols, height, weight } = example().size().unwrap();
    assert_eq!((rows, cols, height, weight), (2, 3, 2.into(), 9.into()));
    let small: Size<i64> = Size { rows: 1, cols: 2, height: 3, weight: 4 };
    assert!(is_key(small) && small.to_string() == "(1, 2, 3, 4)");
    assert!(example().to_string().starts_with("minimise"));
    round_trip(&example());

    let mut symmetries = Symmetries::default();
    assert_eq!(example().canonical(Symmetries::NONE), example());
    [symmetries.permute_columns, symmetries.permute_rows, symmetries.negate_rows] = [true; 3];
    assert_eq!(example().id(symmetries), example().canonical(symmetries).id(Symmetries::ALL));
    round_trip(&symmetries);

    let set: ColumnSet = [2, 0].into_iter().collect();
    assert_eq!((set.len(), set.is_empty(), set.contains(2)), (2, false, true));
    assert!(set.without(0).is_subset(&set.with(1)) && ColumnSet::default() < set);
    assert_eq!((set.iter().collect::<Vec<_>>(), set.to_string()), (vec![0, 2], "{1, 3}".into()));
    round_trip(&set);

    let stop = Stop::default();
    stop.clone().request();
    assert!(stop.is_requested());

    use InstructionSet::{Avx2, Avx512, Portable, Scalar};
    assert!([Avx512, Avx2, Portable, Scalar].iter().all(|set| InstructionSet::ALL.contains(set)));
    assert!(InstructionSet::best().is_available() && Scalar.name() == Scalar.to_string());
    Ok(())
}

#[test]
fn families_and_populations() -> Tested {
    use Family::{Degenerate, Feasible, Slack, Sparse, SpecialCase, Uniform};
    assert!(Family::ALL.starts_with(&[Uniform, Sparse, Feasible, SpecialCase, Degenerate, Slack]));
    for &family in Family::ALL {
        let population = Population::new(family, 3, 6, 9)?;
        assert_eq!((population.family(), population.shape()), (family, (3, 6)));
        assert_eq!((population.height(), population.problem(1, 70).shape()), (9, (3, 6)));
        assert_eq!(population.problems(1, 70).next(), Some(population.problem(1, 70)));
        assert_eq!(family.name().parse::<Family>()?, Family::try_from(family.to_string())?);
        assert!(is_key(population) && population.to_string().starts_with(<&str>::from(family)));
        round_trip(&population);
    }
    assert!(Feasible.plants_an_optimum() && !Uniform.plants_an_optimum() && Slack as u8 == 5);
    assert_eq!(Population::new(Uniform, 3, 3, 9), Err(PopulationError::Shape(3, 3)));
    assert_eq!(Population::new(Uniform, 3, 6, 0), Err(PopulationError::Height(0)));
    assert_eq!("none".parse::<Family>(), Err(PopulationError::Family("none".into())));
    Ok(())
}

/// Says that every problem is infeasible.
struct Pessimist;

impl Algorithm for Pessimist {
    fn name(&self) -> &str {
        "pessimist"
    }

    fn solve(&self, _: &Problem) -> Result<Answer, AlgorithmError> {
        Ok(Answer::Infeasible)
    }

    fn symmetries(&self) -> Symmetries {
        Symmetries::ALL
    }

    fn restart(&self) {}

    fn description(&self) -> &str {
        "finds no point"
    }
}

/// Fails every other time.
#[derive(Default)]
struct Moody(std::sync::atomic::AtomicBool);

impl Algorithm for Moody {
    fn name(&self) -> &str {
        "moody"
    }

    fn solve(&self, problem: &Problem) -> Result<Answer, AlgorithmError> {
        let is_sulking = self.0.fetch_xor(true, std::sync::atomic::Ordering::Relaxed);
        if is_sulking { Bland.solve(problem) } else { Ok(Answer::GaveUp) }
    }
}

struct Broken;

impl ExternalSolver for Broken {
    fn name(&self) -> &str {
        "broken"
    }

    fn solve(&self, _: &Problem) -> ExternalAnswer {
        ExternalAnswer::Error("no licence".to_owned())
    }
}

#[test]
fn algorithms_and_answers() -> Tested {
    use Scolnik::*;
    for variant in [Published, LowestIndex, NoRuleB, LateRuleB, Backtracking, UnitRows] {
        assert!(built_in().any(|algorithm| algorithm.name() == variant.name()));
    }
    assert!(Scolnik::default() == Published && !InvariantNorm.description().is_empty());
    assert_eq!(Published.solve(&example())?, Answer::Basis([0, 1].into_iter().collect()));
    assert_eq!(Bland.solve(&example())?, Answer::Point(vec![0.into(), 1.into(), 1.into()]));
    assert_eq!(Answer::from_floats(&[2.0]), Answer::Approximate(vec![2.into()]));
    for answer in [
        Answer::from_floats(&[0.5]),
        Answer::Infeasible,
        Answer::Unbounded,
        Answer::GaveUp,
        Answer::Crashed("how".to_owned()),
        Answer::TimedOut("how".to_owned()),
    ] {
        round_trip(&answer);
        assert_eq!(Answer::try_from(serde_json::Value::from(answer.clone()))?, answer);
        assert!(!answer.to_string().is_empty());
    }

    let command = Command::new("no-such-program --flag")?
        .with_timeout(Command::TIMEOUT)
        .with_symmetries(Symmetries::ALL)
        .with_stop(Stop::default());
    assert_eq!((command.name(), command.symmetries()), ("no-such-program --flag", Symmetries::ALL));
    // A judge does not need its algorithm to outlive it.
    let mut judge = shared(Judge::new(&command));
    assert!(matches!(judge.verdict(&example()), Err(AlgorithmError::Unusable(_))));
    command.restart();
    drop(command);
    assert!(is_error(&AlgorithmError::Interrupted));
    Ok(())
}

#[test]
fn certificates_and_audits() -> Tested {
    let certificate = Certificate::find(&example());
    certificate.check(&example())?;
    assert_eq!(certificate.optimum(&example()), Some(1.into()));
    round_trip(&certificate);
    let lengths = match &certificate {
        Certificate::RankDeficient { y } | Certificate::Infeasible { y } => (0, y.len()),
        Certificate::Unbounded { x, ray } => (x.len(), ray.len()),
        Certificate::Optimal { x, y } => (x.len(), y.len()),
    };
    assert_eq!(lengths, (3, 2));
    match certificate.status() {
        Status::RankDeficient | Status::Infeasible | Status::Unbounded => panic!("not optimal"),
        status @ Status::Optimal => assert_eq!(status.to_string(), "optimal"),
    }
    round_trip(&certificate.status());
    let refusal: CertificateError =
        Certificate::Infeasible { y: vec![] }.check(&example()).unwrap_err();
    assert!(is_error(&refusal));

    let audit = Audit::of(&GoodLp, &example(), &certificate);
    round_trip(&audit);
    assert!(audit.to_string().contains("agrees"));
    let Audit { solver, status, objective, message, agrees, .. } = audit;
    assert_eq!((solver.as_str(), status.as_str()), (GoodLp.name(), "optimal"));
    assert_eq!((objective, message, agrees), (Some(1.0), None, true));
    assert_eq!(GoodLp.solve(&example()), ExternalAnswer::Optimal(1.0));
    assert_ne!(ExternalAnswer::Infeasible, ExternalAnswer::Unbounded);
    assert!(!Audit::of(&Broken, &example(), &certificate).agrees);
    Ok(())
}

#[test]
fn verdicts_and_counts() -> Tested {
    use Verdict::*;
    let released = [
        RankDeficient,
        Infeasible,
        Unbounded,
        Solved,
        NoFacet,
        Ordering,
        Theorem4,
        CriterionC,
        Degeneracy,
        Unclassified,
        Undecided,
        Stuck,
        WrongStatus,
        InfeasiblePoint,
        Suboptimal,
        GaveUp,
        Crashed,
        TimedOut,
        Flaky,
    ];
    assert!(Verdict::ALL.starts_with(&released) && released.is_sorted());
    for verdict in released {
        assert_eq!(verdict.name().parse::<Verdict>()?, Verdict::try_from(verdict.to_string())?);
        assert!(is_key(verdict) && <&str>::from(verdict) != verdict.meaning());
        round_trip(&verdict);
    }
    let classes: [Verdict; 4] = Verdict::CLASSES;
    assert!(classes.iter().all(|class| class.is_counterexample()) && !Flaky.is_counterexample());
    assert_eq!(Verdict::possible_for(&Scolnik::Published), &released[..9]);
    let unknown: UnknownVerdict = "none".parse::<Verdict>().unwrap_err();
    assert!(is_error(&unknown));

    let mut counts = Counts::from(BTreeMap::from([(Infeasible, 5), (Solved, 1)]));
    counts[Ordering] += 3;
    counts += &Counts::default();
    assert_eq!((counts.total(), counts.judged(), counts.counterexamples()), (9, 4, 3));
    let (low, high) = counts.interval(Solved);
    assert!(low < counts.share(Solved) && counts.share(Solved) < high);
    round_trip(&counts);
    assert_eq!(BTreeMap::from(counts)[&Ordering], 3);
    Ok(())
}

#[test]
fn judging_and_explaining() -> Tested {
    let mut judge: Judge<'static> = Judge::new(&Scolnik::Published).with_budget(Judge::BUDGET);
    assert_eq!(judge.verdict(&example())?, Verdict::CriterionC);
    let judgement: Judgement = judge.judgement(&example())?;
    round_trip(&judgement);
    let Kind { verdict, generic, ending, .. } = judgement.kind();
    assert!(is_key(judgement.kind()) && generic && verdict == judgement.verdict);
    round_trip(&judgement.kind());
    match ending.unwrap() {
        Ending::Stuck => panic!("it is not stuck"),
        ending @ Ending::Suboptimal => assert_eq!(ending.to_string(), "suboptimal"),
    }
    assert_eq!((judgement.ending, &judgement.answer), (ending, &None));
    let Optimum { value, bases, truncated, generic, .. } = judgement.optimum.clone().unwrap();
    assert_eq!((value, bases.len(), truncated, generic), (1.into(), 1, false, Some(true)));
    let Run { found, bases, tie, .. } = judgement.run.clone().unwrap();
    assert_eq!((found, bases.len(), tie), (Some(3.into()), 1, false));

    let Explanation { judgement: again, steps, fatal, cause, .. } = judge.explain(&example())?;
    assert!(again == judgement && fatal == Some(0) && cause.contains("rule (c)"));
    let Step { number, tables, extended, kept, .. } = steps[0].clone();
    assert_eq!((number, extended, kept), (1, 1, vec![vec![0]]));
    let Table { chain, candidates, .. } = tables[0].clone();
    let Candidate { column, x, z, fate, .. } = candidates[0].clone();
    assert_eq!((chain, column, x, z), (vec![], 0, vec![1.into()], Some(1.into())));
    assert_eq!(fate, Fate::Kept);
    let blocked = Fate::Blocked(vec![(0, 1.into())]);
    for other in [Fate::Dependent, Fate::Negative(0, 1.into()), blocked, Fate::Passed] {
        assert_ne!(other.to_string(), fate.to_string());
    }
    assert_eq!(Judge::new(&Pessimist).judgement(&example())?.answer, Some(Answer::Infeasible));
    Ok(())
}

#[test]
fn shrinking() -> Tested {
    let mut shrinker = Shrinker::default();
    assert_eq!((shrinker.budget, shrinker.keep), (Shrinker::BUDGET, Keep::default()));
    [shrinker.keep.generic, shrinker.keep.shape, shrinker.keep.ending] = [true; 3];
    shrinker.stop = Stop::default();
    let shrunk: Shrunk =
        shrinker.clone().shrink(&mut Judge::new(&Scolnik::Published), &example())?;
    assert_eq!(Minimality::of(&shrunk, shrinker.keep), Minimality::LocallyMinimalForShape);
    let Shrunk { problem, evaluations, locally_minimal, trace, .. } = shrunk.clone();
    assert!(problem.size() < example().size() && evaluations > 0 && locally_minimal);
    let ShrinkStep { pass, problem: last, .. } = trace.last().unwrap().clone();
    assert!(!pass.is_empty() && last == problem);

    let has_cost = |problem: &Problem| !problem.c(0).is_zero();
    let least = Shrinker::default().shrink_while(&example(), Symmetries::NONE, has_cost);
    assert_eq!(least.problem.size().unwrap().to_string(), "(1, 2, 1, 1)");
    Ok(())
}

fn search() -> Campaign {
    let mut campaign = Campaign::search(7, [Population::new(Family::Uniform, 2, 4, 9).unwrap()]);
    campaign.entries = 1;
    campaign
}

#[test]
fn campaigns() -> Tested {
    assert_eq!(Progress::default().tally.total().total(), 0);
    assert!(Tally::default().finds.is_empty());
    let mut campaign = search();
    campaign.audit = 100;
    assert_eq!((campaign.check(&Bland)?, campaign.representatives()), (Campaign::LONGEST, None));
    let Source::Search { seed, populations, .. } = &campaign.source else { panic!("a search") };
    assert_eq!((*seed, populations.len()), (7, 1));
    round_trip(&campaign);

    let mut options = RunOptions::up_to(1000);
    (options.time, options.until) = (Some(Duration::from_secs(1000)), vec![Verdict::Theorem4]);
    (options.stop, options.threads) = (Stop::default(), 1);
    (options.instructions, options.external) = (InstructionSet::Portable, &Broken);
    let mut progress = Progress::default();
    campaign.run(&Scolnik::Published, &options.clone(), &mut progress, |_: &Progress| {})?;
    round_trip(&progress);
    let Progress { covered, tally, .. } = progress;
    assert_eq!((covered, tally.counts[0].total()), (options.count, 1000));
    assert_eq!((tally.audited, tally.disagreements, tally.generic_counts.total()), (10, 10, 0));
    let Dispute { problem, population, index, certificate, external, .. } = &tally.disputes[0];
    certificate.check(problem)?;
    assert!(*problem == populations[*population].problem(7, *index) && !external.agrees);
    let Find { kind, population, index, problem, canonical, .. } = &tally.finds[0];
    assert_eq!(*problem, populations[*population].problem(7, *index));
    assert!(kind.verdict.is_counterexample() && *canonical == problem.canonical(Symmetries::ALL));
    let mut merged = Tally::default();
    merged.merge(tally.clone(), campaign.entries);
    assert_eq!(merged, tally);

    let mut progress = Progress::default();
    campaign.run(&Moody::default(), &options, &mut progress, |_| {})?;
    let Flake { problem, population, index, answer, .. } = &progress.tally.flakes[0];
    assert_eq!(*problem, populations[*population].problem(7, *index));
    assert_eq!(*answer, Answer::GaveUp);

    let census = Campaign::census(2, 3, 1);
    assert!(matches!(census.source, Source::Census { rows: 2, cols: 3, height: 1, .. }));
    assert!(census.representatives().is_some() && census.source.to_string().contains("census"));
    assert!(matches!(census.check(&Pessimist), Err(CampaignError::Settings(_))));
    let check = |m, n, height| Campaign::census(m, n, height).check(&Scolnik::Published);
    assert!(matches!(check(8, 16, 9), Err(CampaignError::OutOfReach(problems)) if problems > 1.0));
    assert!(matches!(check(3, 3, 1), Err(CampaignError::Population(_))));
    assert!(matches!(AlgorithmError::Interrupted.into(), CampaignError::Algorithm(_)));

    let shard: Shard = "2/3".parse()?;
    assert_eq!((shard.number(), shard.count(), Shard::WHOLE.to_string()), (2, 3, "1/1".into()));
    assert_eq!(shard.blocks(0..200).next(), Some(64..128));
    assert_eq!(Shard::try_from(String::from(shard))?, shard);
    round_trip(&shard);
    Ok(())
}

fn run_into(path: &Path, campaign: Campaign, algorithm: &dyn Algorithm) -> Result<State, Error> {
    let (directory, mut state) = Directory::open(path, State::new(campaign, algorithm))?;
    let options = RunOptions::up_to(2000);
    directory.advance(&mut state, algorithm, &options, |_: &Progress| {})?;
    let entries: Vec<Entry> = directory.finish(&mut state, Some(algorithm), &options)?;
    assert!(!entries.is_empty());
    Ok(state)
}

#[test]
fn catalogs() -> Tested {
    let scratch = tempfile::tempdir()?;
    let path = |name: &str| -> PathBuf { scratch.path().join(name) };
    let state = run_into(&path("whole"), search(), &Scolnik::Published)?;
    assert_eq!(State::load(&path("whole"))?.progress.covered, 2000);
    assert!(state.campaign == search() && state.algorithm.is_published());
    assert!(!state.is_whole_census());
    round_trip(&state);
    for (name, shard) in [("one", "1/2"), ("two", "2/2")] {
        let mut campaign = search();
        campaign.shard = shard.parse()?;
        run_into(&path(name), campaign, &Scolnik::Published)?;
    }
    let (directory, mut merged) = merge(&[path("two"), path("one")], &path("merged"))?;
    let variant = merged.algorithm.variant();
    let entries = directory.finish(&mut merged, variant, &RunOptions::up_to(0))?;

    let catalog: Catalog = Catalog::read(&path("whole"))?;
    assert!(catalog.entries == entries && catalog.path.ends_with("catalog.jsonl"));
    assert!(catalog.clone().rejected.is_empty() && catalog.campaign()? == Some(state.clone()));
    let mut entry: Entry = entries[0].clone();
    entry.verify()?;
    round_trip(&entry);
    assert_eq!(Entry::deserialize(serde_json::to_value(&entry)?)?.id, entry.id);
    assert_eq!(entry.explain()?.judgement, entry.judgement);
    entry.certificate.check(&entry.problem)?;
    assert!(entry.format_version >= 1 && entry.external.agrees);
    assert_eq!(entry.algorithm, Subject::of(&Scolnik::Published));
    let Subject { name, black_box, symmetries, .. } = Subject::of(&Pessimist);
    assert_eq!((name.as_str(), black_box, symmetries), ("pessimist", true, Symmetries::ALL));
    let Origin { family, seed, height, index, problem, .. } = entry.origin.clone();
    let population = Population::new(family.unwrap(), 2, 4, height)?;
    assert_eq!(population.problem(seed.unwrap(), index), problem);
    for other in [Minimality::LeastInBox, Minimality::Unknown] {
        assert_ne!(other.describe(), Minimality::LocallyMinimal.describe());
        assert_ne!(other, entry.minimality);
    }
    entry.id.push('0');
    let rejection: Rejection = entry.verify().unwrap_err();
    assert!(is_error(&rejection));

    run_into(&path("own"), search(), &Pessimist)?;
    let own = Catalog::read(&path("own"))?;
    assert!(own.rejected.is_empty() && own.entries[0].judgement.verdict == Verdict::WrongStatus);

    use Format::{Csv, Html, Json, Latex, Lp, Markdown, Mps};
    for format in [Json, Csv, Markdown, Mps, Lp, Latex, Html] {
        let out = path(&format!("{format:?}"));
        assert!(export(&entries, Some(&state), format, &out, false)?[0].exists());
    }
    assert_eq!(export(&[], None, Json, &path("Json"), true)?, [path("Json")]);
    let refusal = export(&entries, None, Json, &path("Json"), false).unwrap_err();
    assert!(is_error(&refusal) && matches!(refusal, Error::Content { line: None, .. }));
    assert!(matches!(Error::from(AlgorithmError::Interrupted), Error::Campaign(_)));
    Ok(())
}

#[test]
fn readers() -> Tested {
    let scratch = tempfile::tempdir()?;
    let file = scratch.path().join("input");
    let read = |text: &str, format: InputFormat| -> Result<Input, Error> {
        std::fs::write(&file, text).unwrap();
        let mut options = ReadOptions::default();
        (options.format, options.decimal_mark) = (Some(format), Some(DecimalMark::Point));
        (options.relax, options.drop_redundant) = (true, false);
        let mut inputs = Vec::new();
        read_problems(&file, &options.clone(), |input| {
            inputs.push(input);
            Ok::<(), Error>(())
        })?;
        Ok(inputs.remove(0))
    };
    assert_ne!(DecimalMark::Point, DecimalMark::Comma);
    assert_eq!(read("1 0 1 1\n0 1 1 2\n1 1 0", InputFormat::Table)?.problem, example());
    let Input { name, line, form, notes, .. } =
        read("name = 'p'\na = [[1]]\nb = [1]\nc = [1]", InputFormat::Toml)?;
    assert_eq!((name, line, form.is_none(), notes), (Some("p".into()), 1, true, vec![]));
    let twins = read(r#"{"a": [[1, 1], [1, 1]], "b": [1, 1], "c": [1, 1]}"#, InputFormat::Json)?;
    assert!(twins.rank_hint().is_some());

    let model = read("Maximize\n 2 x + 1\nSubject To\n r: x <= 3\nEnd\n", InputFormat::Lp)?;
    let form: StandardForm = model.form.clone().unwrap();
    assert_eq!((form.rows.len(), form.columns.len()), model.problem.shape());
    assert_eq!(form.objective(&(-6).into()), 7.into());
    assert_eq!(form.solution(&[3.into(), 0.into()]), [("x".to_owned(), 3.into())]);
    assert!(StandardForm::default().rows.is_empty());

    let Err(Error::Content { path, line, cause, .. }) = read("ROWS\n X r\n", InputFormat::Mps)
    else {
        panic!("a bad file was read");
    };
    assert!(path == file && line == Some(2) && !cause.is_empty());
    let missing = read_problems(&file.join("none"), &ReadOptions::default(), |_| Ok(()));
    let Err(Error::Io { path, action, cause, .. }) = missing else { panic!("it is missing") };
    assert!(path.ends_with("none") && !action.is_empty() && cause.raw_os_error().is_some());
    Ok(())
}
