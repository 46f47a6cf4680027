//! The signatures of a campaign, and the entries that its summary shows.

use std::cmp::Reverse;
use std::io;

use scolnik_catalog::Entry;
use scolnik_catalog::words::{certificate_text, counted, grouped, heading, percent};
use scolnik_driver::{Searchable, Verdict};
use scolnik_lp::Form;

use super::Summary;
use crate::output::{certified, indented, say, table, wrapped};

/// The most entries of a black box that are printed.
const MOST_EXAMPLES: usize = 12;

impl<P: Searchable> Summary<'_, P> {
    pub(super) fn print_signatures(&self) -> io::Result<()> {
        let tally = &self.state.progress.tally;
        if tally.signatures.is_empty() {
            return Ok(());
        }
        let mut signatures: Vec<_> = tally.signatures.iter().collect();
        signatures.sort_by_key(|(_, failures)| Reverse(failures.count));
        let mut rows = vec![["count", "share", "entries", "signature"].map(str::to_owned).to_vec()];
        for (signature, failures) in &signatures {
            let entries = self.entries.iter().filter(|entry| heading(entry) == *signature).count();
            let is_ignored = self.state.campaign.ignores(Some(signature));
            rows.push(vec![
                grouped(failures.count.into()),
                percent(failures.count as f64 / tally.total().judged() as f64),
                if is_ignored { "ignored".to_owned() } else { entries.to_string() },
                signature.to_string(),
            ]);
        }
        let told_apart: u128 =
            signatures.iter().map(|(_, failures)| u128::from(failures.count)).sum();
        let others = tally.total().counterexamples().saturating_sub(told_apart);
        if others > 0 {
            rows.push(vec![
                grouped(others),
                String::new(),
                String::new(),
                "others, too many to tell apart".to_owned(),
            ]);
        }
        say!("\n{}", table(">>><", &rows))
    }

    pub(super) fn print_examples(&self) -> io::Result<()> {
        let examples =
            if self.state.algorithm.black_box { self.by_signature() } else { self.by_class() };
        examples.into_iter().try_for_each(|entry| self.print_example(entry))
    }

    /// The smallest entry of each verdict, and in a census the smallest generic one too.
    fn by_class(&self) -> Vec<&Entry<P>> {
        let mut verdicts = self.verdicts();
        verdicts.sort_by_key(|&verdict| verdict == Verdict::NoFacet);
        let mut examples = Vec::new();
        for verdict in verdicts {
            let least = self.smallest(verdict, false);
            let generic = self.smallest(verdict, true);
            examples.extend(least);
            examples.extend(generic.filter(|_| self.is_census() && generic != least));
        }
        examples
    }

    /// The smallest entry of each signature, and then, of models, the other places where shrinks
    /// landed.
    fn by_signature(&self) -> Vec<&Entry<P>> {
        let mut entries: Vec<&Entry<P>> = self.entries.iter().collect();
        entries.sort_by_cached_key(|entry| {
            (entry.judgement.verdict, heading(entry), entry.problem.size())
        });
        let kins = entries.chunk_by(|first, second| heading(first) == heading(second));
        let each = if P::FORM == Form::General {
            (MOST_EXAMPLES / kins.clone().count().max(1)).max(1)
        } else {
            1
        };
        kins.flat_map(|kin| kin.iter().take(each)).take(MOST_EXAMPLES).copied().collect()
    }

    fn print_example(&self, entry: &Entry<P>) -> io::Result<()> {
        let size = entry.problem.size().map_or(String::new(), |size| size.to_string());
        let generic = if entry.judgement.kind().generic { ", generic" } else { "" };
        let landed =
            entry.landed.map(|landed| format!("; {} landed here", counted(landed, "shrink")));
        say!("\n{}: {}", heading(entry), entry.judgement.verdict.meaning())?;
        say!(
            "  size {size}{generic}, {}{}; id {}\n",
            self.minimality(entry),
            landed.unwrap_or_default(),
            entry.id
        )?;
        say!("{}\n", indented(&entry.problem.to_string()))?;
        match entry.explain() {
            Ok(explanation) => say!("{}", wrapped(&explanation.cause))?,
            Err(why) => say!("  {why}")?,
        }
        let vectors = certificate_text(&entry.certificate);
        match (entry.certificate.check_against(&entry.problem), P::FORM) {
            (Err(_), _) => say!("  NOT certified by {vectors}; {}.", entry.external),
            (Ok(()), Form::Standard) => say!("  Certified by {vectors}; {}.", entry.external),
            (Ok(()), Form::General) => say!("{}", certified(&entry.certificate, &entry.problem)),
        }
    }

    /// One row never fails, and two rows never violate Theorem 4. So a whole census of the next
    /// shape has met every problem that could be smaller.
    fn minimality(&self, entry: &Entry<P>) -> &'static str {
        let least_shape =
            if entry.judgement.verdict == Verdict::Theorem4 { (3, 4) } else { (2, 3) };
        let is_proved = self.state.is_whole_census()
            && entry.problem.shape() == least_shape
            && self.state.algorithm.is_published();
        if is_proved {
            "proved least of all such integer problems"
        } else {
            entry.minimality.describe()
        }
    }
}
