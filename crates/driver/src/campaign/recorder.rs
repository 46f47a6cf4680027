//! Judges problems into a tally, keeps the failures that are small enough, and audits.

use std::cell::OnceCell;

use scolnik_exact::Columns;
use scolnik_ground_truth::integer::Budget;
use scolnik_ground_truth::internal::{Simplex, audit_quickly};
use scolnik_ground_truth::{CaseProof, Certificate};
use scolnik_lp::{Case, Rational};

use super::error::{CampaignError, Contradiction, mismatch};
use super::find::{Find, rank_size};
use super::job::Job;
use super::sample::is_audited;
use super::tally::{Dispute, Flake, SignatureCount, Tally};
use super::thresholds::Thresholds;
use crate::judge::Judge;
use crate::judge::interface::{Outcome, Question};
use crate::verdict::{Kind, Verdict};

/// What a problem stands for.
#[derive(Clone, Copy, Debug)]
pub struct Ticket {
    pub index: u64,
    /// The number of problems that it counts as: 1, except in a census.
    pub multiplicity: u64,
    pub is_audited: bool,
    /// Where to look first for its optimum, or no columns.
    pub likely_basis: Columns,
}

impl Ticket {
    /// That of `index` in a search that audits one index in `audit`.
    pub fn of_search(index: u64, audit: u64) -> Ticket {
        Ticket { index, multiplicity: 1, is_audited: is_audited(index, audit), likely_basis: 0 }
    }
}

/// The tally of one range of indices, as it grows.
pub struct Recorder<'a> {
    pub job: &'a Job<'a>,
    pub tally: Tally<Case>,
    pub thresholds: Thresholds,
    /// The position in the campaign of the population that is being recorded.
    pub population: usize,
    /// The least index that got a verdict that ends the campaign.
    pub first_wanted: Option<u64>,
    /// The index below which the range is done, if a part of it is worth keeping.
    pub done_until: Option<u64>,
    /// The audit's workspace.
    simplex: Simplex,
}

impl<'a> Recorder<'a> {
    pub fn new(job: &'a Job<'a>, thresholds: Thresholds) -> Self {
        Recorder {
            job,
            tally: Tally::empty(),
            thresholds,
            population: 0,
            first_wanted: None,
            done_until: None,
            simplex: Simplex::default(),
        }
    }

    /// Records what follows under this population.
    pub fn start_population(&mut self, population: usize) {
        self.population = population;
        self.tally.counts_of(population);
    }

    /// Counts `problems` of `verdict`, of which `generic` are known to be generic.
    #[inline]
    pub fn count(&mut self, verdict: Verdict, problems: u128, generic: u128) {
        self.tally.counts[self.population][verdict] += problems;
        if self.job.campaign.is_census() {
            self.tally.generic_counts[verdict] += generic;
        }
    }

    /// Notes that `index` got a verdict that ends the campaign.
    pub fn end_at(&mut self, index: u64) {
        self.first_wanted = Some(self.first_wanted.map_or(index, |first| first.min(index)));
    }

    /// Judges `case` on the plain path, and records all that there is to record of it. Returns
    /// its verdict and its score.
    pub fn judge(
        &mut self,
        judge: &mut Judge<Case>,
        case: &Case,
        ticket: Ticket,
    ) -> Result<(Verdict, Option<Rational>), CampaignError> {
        self.job.check_stop()?;
        // Every kind that is asked about has the same verdict.
        let size = OnceCell::new();
        let is_admitted = |kind: Kind| {
            kind.verdict.is_counterexample()
                && (size.get_or_init(|| rank_size(case, kind.verdict)))
                    .is_none_or(|size| self.thresholds.admits(kind, (size, ticket.index)))
        };
        let wants_generic = |verdict, ending| {
            self.job.campaign.is_census()
                || [false, true]
                    .into_iter()
                    .any(|generic| is_admitted(Kind { verdict, generic, ending }))
        };
        let likely_basis = ticket.likely_basis;
        let question =
            Question { wants_generic: &wants_generic, likely_basis, ..Question::VERDICT };
        let mut outcome = judge.outcome(case, &question)?;
        let kind = outcome.kind;
        let is_kept = is_admitted(kind);
        if ticket.is_audited {
            self.recheck(judge, case, &outcome, ticket.index)?;
            self.audit(case, ticket.index);
        }
        let score = outcome.score.take();

        let problems = u128::from(ticket.multiplicity);
        self.count(kind.verdict, problems, if kind.generic { problems } else { 0 });
        if let Some(signature) = &outcome.signature {
            self.tally.add_signature(
                signature.clone(),
                SignatureCount { verdict: kind.verdict, count: 1 },
            );
        }
        if self.job.options.until.contains(&kind.verdict)
            && !self.job.campaign.ignores(outcome.signature.as_deref())
        {
            self.end_at(ticket.index);
        }
        if is_kept {
            self.keep(judge, case.clone(), outcome, ticket.index);
        } else if let (Verdict::Flaky, Some(reply)) = (kind.verdict, outcome.evidence.reply) {
            self.tally.add_flake(Flake {
                problem: case.clone(),
                population: self.population,
                index: ticket.index,
                answer: reply.answer,
            });
        }
        Ok((kind.verdict, score))
    }

    /// Holds `counted` against the judge's independent check, if it has one.
    fn recheck(
        &self,
        judge: &Judge<Case>,
        case: &Case,
        counted: &Outcome,
        index: u64,
    ) -> Result<(), CampaignError> {
        let Some(problem) = case.problem() else { return Ok(()) };
        let Some(second) = judge.second_opinion(problem, &|| self.job.check_stop())? else {
            return Ok(());
        };
        let differs = if second.kind.verdict != counted.kind.verdict {
            Contradiction::Verdict
        } else if second.score != counted.score {
            Contradiction::Score
        } else {
            return Ok(());
        };
        Err(mismatch(differs, case, index, counted.kind, second.kind))
    }

    /// Offers a failure a place among the finds.
    pub fn keep(&mut self, judge: &Judge<Case>, case: Case, outcome: Outcome, index: u64) {
        let Outcome { kind, signature, evidence, .. } = outcome;
        let entries = self.job.campaign.entries;
        let canonical = case.canonical(judge.algorithm().symmetries());
        self.tally.add_find(
            Find {
                kind,
                signature,
                reply: evidence.reply,
                population: self.population,
                index,
                problem: case,
                canonical,
            },
            entries,
        );
        self.thresholds.tighten(kind, &self.tally, entries);
    }

    /// Has the external solver check the ground truth of `case`. Where either of us runs out of
    /// budget, nothing was checked.
    pub fn audit(&mut self, case: &Case, index: u64) {
        let solver = self.job.options.external;
        let prove = || CaseProof::within(case, &Budget::default().with_nodes(Judge::NODES), None);
        let quick =
            case.problem().and_then(|problem| audit_quickly(solver, problem, &mut self.simplex));
        let audit = quick.or_else(|| Some(prove()?.audit(solver, case)));
        let Some(external) = audit.filter(|audit| !audit.is_undecided()) else { return };
        self.tally.audited += 1;
        if external.agrees {
            return;
        }
        self.tally.disagreements += 1;
        let (certificate, proof) = match prove() {
            Some(CaseProof::Linear(certificate)) => (certificate, None),
            Some(CaseProof::Integer(proof)) => (Certificate::of(&*case.model()), Some(proof)),
            _ => return,
        };
        let (problem, population) = (case.clone(), self.population);
        self.tally.add_dispute(Dispute {
            problem,
            population,
            index,
            certificate,
            proof,
            external,
        });
    }
}
