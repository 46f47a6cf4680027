//! HTML: one page with its style, script and pictures inside it. Every text is escaped by maud.

mod card;
mod picture;
mod region;
mod space;
mod summary;

use std::collections::{BTreeMap, BTreeSet};

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::Explained;
use super::words::grouped;
use crate::State;
use scolnik_driver::{Searchable, Verdict};

pub fn write<P: Searchable>(entries: &[Explained<P>], campaign: Option<&State<P>>) -> String {
    let subject = campaign
        .map(|state| &state.algorithm)
        .or(entries.first().map(|(entry, _)| &entry.algorithm));
    let is_published = subject.is_none_or(|subject| subject.is_published());
    let title = if is_published {
        "Counterexamples to Scolnik’s algorithm"
    } else {
        "Counterexamples to an algorithm for linear programs"
    };
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                link rel="icon" href="data:,";
                title { (title) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body {
                (summary::patterns())
                header {
                    h1 { (title) }
                    @if let Some(subject) = subject.filter(|_| !is_published) {
                        p {
                            "Under test: " code { (subject.name) } " "
                            (subject.variant().map_or("", |variant| variant.description()))
                        }
                    }
                    @if subject.is_none_or(|subject| subject.format_version() == 1) { (rules()) }
                }
                main {
                    @if let Some(state) = campaign { (summary::summary(state)) }
                    section {
                        h2 { "Entries" }
                        (controls(entries))
                        div #entries { (cards(entries, campaign)) }
                    }
                }
                footer {
                    "Every verdict on this page is exact. "
                    "The algorithm and its four faults follow D. M. Gay, "
                    cite {
                        "On Scolnik’s Proposed Polynomial-Time Linear Programming Algorithm"
                    } ", Cornell TR 73-190, 1973."
                }
                script { (PreEscaped(include_str!("page.js"))) }
            }
        }
    };
    page.into_string() + "\n"
}

/// The entries of a black box stand under a heading for each signature.
fn cards<P: Searchable>(entries: &[Explained<P>], campaign: Option<&State<P>>) -> Markup {
    let mut groups: BTreeMap<(Verdict, Option<&str>), Vec<usize>> = BTreeMap::new();
    for (order, (entry, _)) in entries.iter().enumerate() {
        let key = (entry.judgement.verdict, entry.judgement.signature.as_deref());
        groups.entry(key).or_default().push(order);
    }
    let mut groups = Vec::from_iter(groups);
    // The failures inside the special case come first.
    groups.sort_by_key(|((verdict, _), _)| *verdict == Verdict::NoFacet);
    let rate = |signature: &str| {
        let tally = &campaign?.progress.tally;
        let count = tally.signatures.get(signature)?.count;
        Some(format!("{} of {}", grouped(count.into()), grouped(tally.total().judged())))
    };
    html! {
        @for (class, ((_, signature), orders)) in groups.into_iter().enumerate() {
            @if let Some(signature) = signature {
                h2 .group data-class=(class) { (signature) " " small { (rate(signature).unwrap_or_default()) } }
            }
            @for order in orders { (card::card(&entries[order], class, order)) }
        }
    }
}

fn rules() -> Markup {
    html! {
        p {
            "To minimise " i { "c·x" } " subject to " i { "Ax" } " = " i { "b" } ", " i { "x" }
            " ≥ 0, Scolnik’s algorithm grows a set "
            i { "S" } " of columns into a basis, one column a step. Let " i { "x" } "(" i { "S" }
            ") be the least-squares fit of "
            i { "b" } " by " i { "S" } ", with residual " i { "r" } " and cost " i { "z" } "."
        }
        ul .rules {
            li { b { "(a)" } " The columns are independent, and " i { "x" } "(" i { "S" } ") ≥ 0." }
            li { b { "(b)" } " Every column has " i { "a" sub { "i" } "·r" } " ≥ 0." }
            li { b { "(c)" } " Of the sets that pass, keep those of least " i { "z" } "." }
        }
    }
}

fn controls<P: Searchable>(entries: &[Explained<P>]) -> Markup {
    let verdicts: BTreeSet<_> = entries.iter().map(|(entry, _)| entry.judgement.verdict).collect();
    let rows: BTreeSet<_> = entries.iter().map(|(entry, _)| entry.problem.shape().0).collect();
    html! {
        form #controls hidden {
            label { "Verdict" select name="verdict" {
                option value="" { "all" }
                @for verdict in verdicts { option { (verdict) } }
            } }
            label { "Generic" select name="generic" {
                option value="" { "either" } option value="true" { "yes" }
                option value="false" { "no" }
            } }
            label { "Rows" select name="rows" {
                option value="" { "any" }
                @for count in rows { option { (count) } }
            } }
            label { "Sort by" select name="sort" {
                option value="class" { "verdict" } option value="smallest" { "smallest first" }
                option value="largest" { "largest first" }
            } }
        }
        p #shown role="status" { (entries.len()) " entries" }
    }
}
