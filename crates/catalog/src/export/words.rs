//! The phrases and figures that the exporters and the terminal share.

use scolnik_driver::{Judge, Searchable, Verdict};
use scolnik_exact::to_text;
use scolnik_ground_truth::Certificate;
use scolnik_lp::{ColumnSet, Form, InForm, Instance, Rational};
use scolnik_solver::{Bland, Step, Table, built_in};

use crate::{Entry, State};

/// `1234567` as `1,234,567`.
pub fn grouped(count: u128) -> String {
    let digits = count.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// A share as a percentage, with at least three significant digits down to a millionth.
pub fn percent(share: f64) -> String {
    let decimals = 2 + [0.01, 0.001, 0.0001, 0.00001]
        .iter()
        .filter(|&&limit| share > 0.0 && share < limit)
        .count();
    format!("{:.decimals$}%", 100.0 * share)
}

/// `text` as one word of a shell command.
pub fn quoted(text: &str) -> String {
    // Only a NUL cannot be quoted, and no argument can hold one.
    shlex::try_quote(&text.replace('\0', "")).map(String::from).unwrap_or_default()
}

/// The verdicts to list for a campaign: those that its algorithm can get, and any other that it got.
pub fn shown_verdicts<P: Searchable>(state: &State<P>) -> Vec<Verdict> {
    let counts = state.progress.tally.total();
    let possible = P::judge(state.algorithm.variant().unwrap_or(&Bland)).verdicts();
    let is_shown = |verdict: &Verdict| possible.contains(verdict) || counts[*verdict] > 0;
    Verdict::ALL.iter().copied().filter(is_shown).collect()
}

/// Which problems a campaign's algorithm is judged on, to follow "the problems".
pub fn judged_problems<P: Searchable>(state: &State<P>) -> &'static str {
    match P::FORM {
        Form::General => "examined",
        Form::Standard if state.algorithm.black_box => "of full rank",
        Form::Standard => "with an optimum",
    }
}

/// What an entry is filed under: its signature, or else its verdict.
pub fn heading<P>(entry: &Entry<P>) -> &str {
    entry.judgement.signature.as_deref().unwrap_or(entry.judgement.verdict.name())
}

/// The entry's id, computed afresh so that it is safe in a file name or an anchor.
pub fn id<P: Searchable>(entry: &Entry<P>) -> String {
    entry.problem.id(entry.algorithm.symmetries)
}

/// Such as "2 × 3, height 1, weight 7; generic; stuck; locally minimal".
pub fn traits<P: Searchable>(entry: &Entry<P>) -> Vec<String> {
    let (m, n) = entry.problem.shape();
    let kind = entry.judgement.kind();
    let mut traits = vec![format!("{m} × {n}")];
    if let InForm::Standard(problem) = entry.problem.in_form() {
        traits[0].extend(
            problem.size().map(|size| format!(", height {}, weight {}", size.height, size.weight)),
        );
        traits.push(if kind.generic { "generic" } else { "not generic" }.to_owned());
    }
    traits.extend(entry.q.as_ref().map(|q| format!("Q = {q}")));
    traits.extend(kind.ending.map(|ending| ending.to_string()));
    traits.push(entry.minimality.describe().to_owned());
    traits.extend(entry.landed.map(|landed| format!("{} landed here", counted(landed, "shrink"))));
    traits
}

/// Such as "1 row" and "2 rows".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u128), if count == 1 { "" } else { "s" })
}

/// The flags that judge as `entry` was judged, each after a space. The defaults need none.
pub fn judging_flags<P: Searchable>(entry: &Entry<P>) -> String {
    let name = &entry.algorithm.name;
    let mut flags = String::new();
    let solver = entry.algorithm.solver.as_ref();
    // --solver implies general form.
    if (P::FORM == Form::General) != solver.is_some() {
        flags += &format!(" --form {}", P::FORM);
    }
    if let Some(solver) = solver {
        flags += &format!(" --solver={}", quoted(&solver.name));
        for assignment in solver.assignments() {
            flags += &format!(" --solver-option={}", quoted(&assignment));
        }
    } else if !built_in().any(|algorithm| algorithm.name() == name) {
        flags += &format!(" --algorithm-command={}", quoted(name));
    } else if !entry.algorithm.is_published() {
        flags += &format!(" --algorithm {name}");
    }
    if let Some(tolerance) =
        entry.tolerance.as_ref().filter(|&tolerance| *tolerance != Judge::default_tolerance())
    {
        flags += &format!(" --tolerance {}", to_text(tolerance));
    }
    flags
}

/// The command that shows the failure, and the one that draws the problem that it came from.
pub fn commands<P: Searchable>(entry: &Entry<P>) -> Vec<String> {
    let mut record = serde_json::json!(entry.problem);
    entry.q.iter().for_each(|q| record["q"] = serde_json::json!(q));
    let record = record.to_string().replace('\'', "\\u0027");
    // Some shells' echo acts on a backslash.
    let print = if record.contains('\\') { "printf '%s\\n'" } else { "echo" };
    let command = if entry.algorithm.is_function() {
        "solve -".to_owned()
    } else {
        format!("explain -{}", judging_flags(entry))
    };
    let mut commands = vec![format!("{print} '{record}' | scolnik {command}")];
    let origin = &entry.origin;
    if let (Some(family), Some(seed)) = (origin.family, origin.seed)
        && !origin.guided
    {
        let (m, n) = origin.up_to.unwrap_or(origin.problem.shape());
        let form = if P::FORM == Form::General { " --form general" } else { "" };
        commands.push(format!(
            "scolnik generate{form} --family {family} --rows {m} --cols {n} --height {} --seed \
             {seed} --start {} --count 1",
            origin.height, origin.index
        ));
    }
    commands
}

/// The named vectors of a certificate.
pub fn vectors(certificate: &Certificate) -> Vec<(&'static str, &[Rational])> {
    match certificate {
        Certificate::Optimal { x, y } => vec![("x", x), ("y", y)],
        Certificate::Unbounded { x, ray } => vec![("x", x), ("d", ray)],
        Certificate::Infeasible { y } | Certificate::RankDeficient { y } => vec![("y", y)],
    }
}

/// What the vectors of a certificate prove, to follow "Then".
pub fn claim(certificate: &Certificate, instance: &impl Instance) -> String {
    if let InForm::General(model) = instance.in_form() {
        return super::proof::proof(model, certificate);
    }
    let claim = match certificate {
        Certificate::Optimal { .. } => "Ax = b, x ≥ 0, Aᵀy ≤ c and c·x = b·y, so x is optimal.",
        Certificate::Unbounded { .. } => {
            "Ax = b, x ≥ 0, Ad = 0, d ≥ 0 and c·d < 0, so the cost is unbounded."
        }
        Certificate::Infeasible { .. } => "Aᵀy ≥ 0 and b·y < 0, so no point is feasible.",
        Certificate::RankDeficient { .. } => "Aᵀy = 0, so the rows are dependent.",
    };
    claim.to_owned()
}

/// Such as "x = (0, 1, 1), y = (-1, 1)".
pub fn certificate_text(certificate: &Certificate) -> String {
    let named = vectors(certificate)
        .into_iter()
        .map(|(name, values)| format!("{name} = {}", vector(values)));
    named.collect::<Vec<_>>().join(", ")
}

/// Such as "(1, -1/2)".
pub fn vector(values: &[Rational]) -> String {
    format!("({})", values.iter().map(Rational::to_string).collect::<Vec<_>>().join(", "))
}

/// The columns of a candidate in the order chosen, such as "(3, 6, 2)".
pub fn chain(table: &Table, column: usize) -> String {
    format!(
        "({})",
        table
            .chain
            .iter()
            .chain([&column])
            .map(|j| (j + 1).to_string())
            .collect::<Vec<_>>()
            .join(", ")
    )
}

/// The tables of a step that a page shows.
pub fn tables(step: &Step) -> &[Table] {
    &step.tables[..step.tables.len().min(4)]
}

/// What a step kept, and how many tables are left out.
pub fn outcome(step: &Step) -> String {
    let sets: Vec<_> = step
        .kept
        .iter()
        .take(6)
        .map(|chain| chain.iter().copied().collect::<ColumnSet>().to_string())
        .collect();
    let kept = match step.kept.len() {
        0 => "stuck".to_owned(),
        1..=6 => format!("keeps {}", sets.join(" and ")),
        count => format!("keeps {count} tied sets"),
    };
    match step.extended - tables(step).len() {
        0 => kept,
        hidden => format!("{kept} (the extensions of {hidden} more sets are not shown)"),
    }
}

/// A part of one of our own sentences, for formats that typeset mathematics.
#[derive(Debug, PartialEq)]
pub(crate) enum Piece<'a> {
    Text(&'a str),
    /// Such as `x3`.
    Indexed(&'a str, &'a str),
    /// Such as `-1/2`.
    Number(Rational),
}

/// Splits off the indexed letters and the numbers of `sentence`.
pub(crate) fn pieces(sentence: &str) -> Vec<Piece<'_>> {
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || "-/".contains(c);
    let (mut pieces, mut rest) = (Vec::new(), sentence);
    while let Some(first) = rest.chars().next() {
        let word;
        (word, rest) =
            rest.split_at(rest.find(|c| is_in_word(c) != is_in_word(first)).unwrap_or(rest.len()));
        let is_index =
            |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
        pieces.push(match (word.split_at_checked(1), scolnik_lp::parse_number(word)) {
            (Some((letter @ ("a" | "x"), index)), _) if is_index(index) => {
                Piece::Indexed(letter, index)
            }
            (_, Ok(number)) if number.to_string() == word => Piece::Number(number),
            _ => Piece::Text(word),
        });
    }
    pieces
}
