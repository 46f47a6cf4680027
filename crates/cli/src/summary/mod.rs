//! What is printed when a campaign ends.

mod examples;

use std::io;
use std::path::Path;
use std::time::Duration;

use scolnik_catalog::words::{
    grouped, judged_problems, judging_flags, percent, quoted, shown_verdicts,
};
use scolnik_catalog::{Entry, State};
use scolnik_driver::{Counts, RunOptions, Searchable, Shard, Source, Verdict};
use scolnik_exact::json::Decimal;
use serde::Serialize;

use crate::interrupt;
use crate::output::{Record, indented, number, say, table, tell};

pub struct Summary<'a, P> {
    pub state: &'a State<P>,
    pub entries: &'a [Entry<P>],
    pub out: &'a Path,
    pub elapsed: Duration,
    /// How this process ran the campaign, and how many problems it added. None for a merge.
    pub run: Option<(&'a RunOptions<'a>, u128)>,
}

impl<P: Searchable> Summary<'_, P> {
    fn verdicts(&self) -> Vec<Verdict> {
        shown_verdicts(self.state)
    }

    fn is_census(&self) -> bool {
        matches!(self.state.campaign.source, Source::Census { .. })
    }

    fn smallest(&self, verdict: Verdict, generic: bool) -> Option<&Entry<P>> {
        let kin = self.entries.iter().filter(|entry| {
            entry.judgement.verdict == verdict && entry.judgement.kind().generic >= generic
        });
        kin.min_by_key(|entry| entry.problem.size())
    }

    fn by_verdict<T: Serialize>(&self, value: impl Fn(Verdict) -> T) -> Record {
        self.verdicts()
            .into_iter()
            .fold(Record::default(), |record, verdict| record.with(verdict.name(), value(verdict)))
    }

    fn signature_counts(&self) -> Record {
        let signatures = self.state.progress.tally.signatures.iter();
        signatures.fold(Record::default(), |record, (signature, failures)| {
            record.with(signature, failures.count)
        })
    }

    /// Says on standard error what the user must not miss.
    pub fn warn(&self) {
        let (tally, out) = (&self.state.progress.tally, self.out);
        if let Some(first) = tally.disputes.first() {
            tell!(
                "warning: the external solver disagreed on {} of {} problems, first at index {} \
                 ({}; the certificate says {}). The certificates decide. See {}",
                tally.disagreements,
                tally.audited,
                first.index,
                first.external,
                first.certificate.status(),
                out.join("disagreements.jsonl").display(),
            );
        }
        if let Some(first) = tally.flakes.first() {
            let (count, file) = (tally.total()[Verdict::Flaky], out.join("flaky.jsonl"));
            tell!(
                "warning: {count} failures were flaky and are not cataloged. In the first, the \
                 algorithm {}. See {}",
                first.answer,
                file.display()
            );
        }
        let heeded = self.state.campaign.heeded(tally);
        for verdict in self.verdicts().into_iter().filter(|verdict| verdict.is_counterexample()) {
            if heeded[verdict] > 0
                && self.smallest(verdict, false).is_none()
                && !interrupt::ABORT.is_requested()
            {
                tell!(
                    "warning: the {verdict} failures are flaky: none that was kept repeated \
                     later, so none is cataloged"
                );
            }
        }
        if self.state.campaign.climb.is_some() && tally.best.is_none() && tally.total().total() > 0
        {
            tell!("warning: no reply had a \"score\", so nothing guided the search");
        }
        if interrupt::ABORT.is_requested() && !interrupt::happened() {
            let covered = self.state.progress.covered;
            tell!(
                "The time was up before all was shrunk. Run it again with --count {covered} in place of --time to finish that."
            );
        }
        if interrupt::happened() {
            tell!("Interrupted and saved. The same command carries on.");
        }
    }

    pub fn print_json(&self) -> io::Result<()> {
        let (progress, total) = (&self.state.progress, self.state.progress.tally.total());
        let record = Record::default()
            .with("examined", total.total())
            .with("counts", self.by_verdict(|verdict| total[verdict]))
            .with("signatures", self.state.algorithm.black_box.then(|| self.signature_counts()))
            .with("ignored", Some(&self.state.campaign.ignore).filter(|ignore| !ignore.is_empty()))
            .with("form", Some(P::FORM).filter(|form| !form.is_standard()))
            .with("audited", progress.tally.audited)
            .with("disagreements", progress.tally.disagreements)
            .with("seconds", self.elapsed.as_secs_f64())
            .with("covered", progress.covered)
            .with("shard", self.state.campaign.shard)
            .with("interrupted", interrupt::happened())
            .with("algorithm", &self.state.algorithm.name)
            .with("instructions", self.run.map(|(options, _)| options.instructions.name()))
            .with(
                "best",
                progress.tally.best.as_ref().map(|best| {
                    Record::of(&best.problem)
                        .with("score", Decimal(best.score.clone()))
                        .with("index", best.index)
                }),
            )
            .with("entries", self.entries.len())
            .with("out", self.out.to_string_lossy());
        match &self.state.campaign.source {
            Source::Search { seed, populations, .. } => {
                let cell = |(population, counts): (_, &Counts)| {
                    Record::of(population)
                        .with("counts", self.by_verdict(|verdict| counts[verdict]))
                };
                record.with("seed", seed).with(
                    "populations",
                    populations.iter().zip(&progress.tally.counts).map(cell).collect::<Vec<_>>(),
                )
            }
            source => record
                .and(source)
                .with("complete", self.state.is_whole_census())
                .with(
                    "generic_counts",
                    self.by_verdict(|verdict| progress.tally.generic_counts[verdict]),
                )
                .with("smallest", self.by_verdict(|verdict| self.smallest(verdict, false)))
                .with("smallest_generic", self.by_verdict(|verdict| self.smallest(verdict, true))),
        }
        .print()
    }

    pub fn print(&self) -> io::Result<()> {
        let (State { campaign, algorithm, progress, .. }, tally) =
            (self.state, &self.state.progress.tally);
        let shard = if campaign.shard == Shard::WHOLE {
            String::new()
        } else {
            format!(", shard {}", campaign.shard)
        };
        let guided = if campaign.climb.is_some() { ", guided" } else { "" };
        say!(
            "{}{guided}, against {}{shard}",
            capitalised(&campaign.source.to_string()),
            if algorithm.solver.is_some() {
                algorithm.name.clone()
            } else {
                quoted(&algorithm.name)
            }
        )?;
        let range = match (self.is_census(), self.state.is_whole_census()) {
            (true, true) => "the whole box".to_owned(),
            (true, false) => "only a part of the box".to_owned(),
            (false, _) => format!("as with --count {}", progress.covered),
        };
        say!("{} problems, {range}", grouped(tally.total().total()))?;
        if let Some((options, added)) = self.run.filter(|(_, added)| *added > 0) {
            let (seconds, threads) = (self.elapsed.as_secs_f64(), options.threads);
            let rate = grouped((added as f64 / seconds) as u128);
            say!(
                "{seconds:.2} s, {rate} a second; instruction set {}, threads {threads}",
                options.instructions
            )?;
        }
        say!(
            "The external solver checked {} and disagreed on {}.\n",
            grouped(tally.audited.into()),
            grouped(tally.disagreements.into())
        )?;
        say!("{}", self.counts_table())?;
        if let Source::Search { populations, .. } = &campaign.source
            && populations.len() > 1
        {
            let shares: Vec<_> =
                self.verdicts().into_iter().filter(|&verdict| verdict.is_judged()).collect();
            let mut rows = vec![
                [String::new()].into_iter().chain(shares.iter().map(Verdict::to_string)).collect(),
            ];
            for (population, counts) in populations.iter().zip(&tally.counts) {
                rows.push(
                    [population.to_string()]
                        .into_iter()
                        .chain(shares.iter().map(|&verdict| percent(counts.share(verdict))))
                        .collect(),
                );
            }
            say!("\n{}", table(&format!("<{}", ">".repeat(shares.len())), &rows))?;
        }
        self.print_signatures()?;
        self.print_examples()?;
        if let Some(best) = tally.best.as_ref().filter(|_| self.entries.is_empty()) {
            say!(
                "\nThe highest score is {}, first met at index {}:\n",
                number(&best.score),
                best.index
            )?;
            say!(
                "{}\n\n  {}",
                indented(&best.problem.to_string()),
                serde_json::json!(best.problem)
            )?;
        }
        self.print_next()
    }

    fn counts_table(&self) -> String {
        let (tally, counts) = (&self.state.progress.tally, self.state.progress.tally.total());
        let base = judged_problems(self.state);
        let last = if self.is_census() {
            "generic"
        } else if self.state.campaign.climb.is_some() {
            ""
        } else {
            "95% interval"
        };
        let mut rows = vec![
            ["verdict", "count", &format!("of those {base}"), last].map(str::to_owned).to_vec(),
        ];
        for verdict in self.verdicts() {
            let mut row = vec![verdict.to_string(), grouped(counts[verdict])];
            if verdict.is_judged() && counts.judged() > 0 {
                let (low, high) = counts.interval(verdict);
                let last = if self.is_census() {
                    grouped(tally.generic_counts[verdict])
                } else if self.state.campaign.climb.is_some() {
                    // The problems of a climb are no random sample.
                    String::new()
                } else {
                    format!("{} to {}", percent(low), percent(high))
                };
                row.extend([percent(counts.share(verdict)), last]);
            }
            rows.push(row);
            if verdict == Verdict::NoFacet {
                rows.push(Vec::new());
            }
        }
        table("<>>>", &rows)
    }

    fn print_next(&self) -> io::Result<()> {
        let path = |name: &str| quoted(&self.out.join(name).to_string_lossy());
        let (out, catalog) = (quoted(&self.out.to_string_lossy()), path("catalog.jsonl"));
        say!("\n{} entries are in {catalog}. Next:", self.entries.len())?;
        if self.state.campaign.shard != Shard::WHOLE {
            say!("  scolnik merge {out} OTHER_SHARDS... --out DIR")?;
        }
        match self.entries.last() {
            Some(entry) => {
                say!(
                    "  scolnik verify {out}\n  scolnik export {out} --format html --out {}",
                    path("catalog.html")
                )?;
                if entry.algorithm.black_box {
                    say!("  scolnik export {out} --format reproducer --out {}", path("reports"))?;
                }
                say!("  tail -n 1 {catalog} | scolnik explain -{}", judging_flags(entry))
            }
            None => say!("  try a larger --count, another --family, or another shape"),
        }
    }
}

fn capitalised(text: &str) -> String {
    text.split_at_checked(1).map_or(String::new(), |(first, rest)| first.to_uppercase() + rest)
}
