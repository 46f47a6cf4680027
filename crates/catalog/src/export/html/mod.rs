//! HTML: one page with its style, script and pictures inside it. Every text is escaped by maud.

mod card;
mod picture;
mod space;
mod summary;

use std::collections::BTreeSet;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::Explained;
use crate::State;
use scolnik_driver::Searchable;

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
                    @if subject.is_none_or(|subject| !subject.black_box) { (rules()) }
                }
                main {
                    @if let Some(state) = campaign { (summary::summary(state)) }
                    section {
                        h2 { "Entries" }
                        (controls(entries))
                        div #entries {
                            @for (order, entry)
                            in entries.iter().enumerate() { (card::card(entry, order)) }
                        }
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
