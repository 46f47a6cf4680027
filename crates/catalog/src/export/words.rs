//! The phrases and figures that the exporters and the terminal share.

use scolnik_driver::{Counts, Verdict};
use scolnik_ground_truth::Certificate;
use scolnik_lp::{ColumnSet, Rational};
use scolnik_solver::{Bland, Step, Table};

use crate::{Entry, Subject};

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

/// The verdicts to list for `algorithm`: those that it can get, and any other that it got.
pub fn shown_verdicts(algorithm: &Subject, counts: &Counts) -> Vec<Verdict> {
    let possible = Verdict::possible_for(algorithm.variant().unwrap_or(&Bland));
    Verdict::ALL
        .iter()
        .copied()
        .filter(|verdict| possible.contains(verdict) || counts[*verdict] > 0)
        .collect()
}

/// Which problems `algorithm` is judged on, to follow "the problems".
pub fn judged_problems(algorithm: &Subject) -> &'static str {
    if algorithm.black_box { "of full rank" } else { "with an optimum" }
}

/// The entry's id, computed afresh so that it is safe in a file name or an anchor.
pub fn id(entry: &Entry) -> String {
    entry.problem.id(entry.algorithm.symmetries)
}

/// Such as "2 × 3, height 1, weight 7; generic; stuck; locally minimal".
pub fn traits(entry: &Entry) -> Vec<String> {
    let ((m, n), kind) = (entry.problem.shape(), entry.judgement.kind());
    let size = entry
        .problem
        .size()
        .map_or(String::new(), |size| format!(", height {}, weight {}", size.height, size.weight));
    let mut traits = vec![
        format!("{m} × {n}{size}"),
        if kind.generic { "generic" } else { "not generic" }.to_owned(),
    ];
    traits.extend(kind.ending.map(|ending| ending.to_string()));
    traits.push(entry.minimality.describe().to_owned());
    traits
}

/// The flag that chooses `algorithm`, after a space. The default needs none.
pub fn algorithm_flag(algorithm: &Subject) -> String {
    match quoted(&algorithm.name) {
        name if algorithm.black_box => format!(" --algorithm-command={name}"),
        _ if algorithm.is_published() => String::new(),
        name => format!(" --algorithm {name}"),
    }
}

/// The command that shows the failure, and the one that draws the problem that it came from.
pub fn commands(entry: &Entry) -> Vec<String> {
    let (origin, flag) = (&entry.origin, algorithm_flag(&entry.algorithm));
    let mut commands =
        vec![format!("echo '{}' | scolnik explain -{flag}", serde_json::json!(entry.problem))];
    let ((m, n), height) = (origin.problem.shape(), origin.height);
    commands.extend(origin.family.zip(origin.seed).map(|(family, seed)| {
        let index = origin.index;
        format!(
            "scolnik generate --family {family} --rows {m} --cols {n} --height {height} --seed \
             {seed} --start {index} --count 1"
        )
    }));
    commands
}

/// The named vectors of a certificate, and what they prove.
pub fn certificate(certificate: &Certificate) -> (Vec<(&'static str, &[Rational])>, &'static str) {
    match certificate {
        Certificate::Optimal { x, y } => {
            (vec![("x", x), ("y", y)], "Ax = b, x ≥ 0, Aᵀy ≤ c and c·x = b·y, so x is optimal.")
        }
        Certificate::Unbounded { x, ray } => (
            vec![("x", x), ("d", ray)],
            "Ax = b, x ≥ 0, Ad = 0, d ≥ 0 and c·d < 0, so the cost is unbounded.",
        ),
        Certificate::Infeasible { y } => {
            (vec![("y", y)], "Aᵀy ≥ 0 and b·y < 0, so no point is feasible.")
        }
        Certificate::RankDeficient { y } => (vec![("y", y)], "Aᵀy = 0, so the rows are dependent."),
    }
}

/// Such as "x = (0, 1, 1), y = (-1, 1)".
pub fn certificate_text(proof: &Certificate) -> String {
    let vectors = certificate(proof).0.into_iter();
    vectors
        .map(|(name, values)| format!("{name} = {}", vector(values)))
        .collect::<Vec<_>>()
        .join(", ")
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
