//! From the evidence to a verdict on each claim, and on each experiment.

use std::fmt;

use serde::{Deserialize, Serialize};
use tempolab_core::{
    error::counted,
    expr::{Aggregate, Name, Node},
};

use super::{Audit, Case, Evidence, group::Selected};
use crate::{
    Claim, Term,
    results::{Row, Sheet, Status},
};

/// What the rows say of a claim. They are in the order in which a reader wants to hear of them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// Some row contradicts it.
    Fails,
    /// The printed statement is contradicted, and its correction holds.
    Erratum,
    /// It is true where it could be judged, which is not on all of its rows.
    #[serde(rename = "holds in part")]
    HoldsInPart,
    /// It is true on all of its rows.
    Holds,
    /// Its published values are shown beside the measured ones, and not judged.
    Comparable,
    /// None of its rows has the values to judge it.
    #[serde(rename = "not run")]
    NotRun,
}

impl Verdict {
    pub const ALL: [Self; 6] = [
        Self::Fails,
        Self::Erratum,
        Self::HoldsInPart,
        Self::Holds,
        Self::Comparable,
        Self::NotRun,
    ];

    /// What it is called in JSON, where a claim that holds in part `holds` and is not `complete`.
    pub fn stored(self) -> Self {
        if self == Self::HoldsInPart { Self::Holds } else { self }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// The number of claims with each verdict that any has, the most pressing first.
#[derive(Debug, Clone, Serialize)]
pub struct Counts(Vec<(Verdict, usize)>);

impl Counts {
    pub fn of(verdicts: impl IntoIterator<Item = Verdict>) -> Self {
        let mut verdicts: Vec<_> = verdicts.into_iter().collect();
        verdicts.sort();
        Self(verdicts.chunk_by(|a, b| a == b).map(|alike| (alike[0], alike.len())).collect())
    }

    pub fn get(&self, verdict: Verdict) -> usize {
        self.0.iter().find(|entry| entry.0 == verdict).map_or(0, |entry| entry.1)
    }
}

/// "10 claims: 2 fail, 1 is an erratum, 7 hold"
impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_str("no claims");
        }
        let mut phrases = Vec::new();
        for &(verdict, count) in &self.0 {
            let (one, many) = match verdict {
                Verdict::Fails => ("fails", "fail"),
                Verdict::Erratum => ("is an erratum", "are errata"),
                Verdict::HoldsInPart => ("holds in part", "hold in part"),
                Verdict::Holds => ("holds", "hold"),
                Verdict::Comparable => ("is comparable", "are comparable"),
                Verdict::NotRun => ("was not run", "were not run"),
            };
            phrases.push(format!("{count} {}", if count == 1 { one } else { many }));
        }
        let total = self.0.iter().map(|entry| entry.1).sum();
        write!(f, "{}: {}", counted(total, "claim"), phrases.join(", "))
    }
}

pub struct Judgement<'s> {
    pub claim: &'s Claim,
    pub verdict: Verdict,
    /// Whether it reads time or memory, and so does not set the exit status if it is contradicted.
    pub timed: bool,
    pub printed: Evidence<'s>,
    pub corrected: Option<Evidence<'s>>,
    /// How it fares under other seeds, if that is stored.
    pub audit: Option<Audit>,
}

impl<'s> Judgement<'s> {
    fn of(claim: &'s Claim, sheet: &'s Sheet) -> Self {
        let selected = Selected::of(sheet, &claim.selection);
        let is_judged = claim.comparable.is_none();
        let by = &claim.selection.by;
        let mut judgement = Self {
            claim,
            verdict: Verdict::NotRun,
            audit: None,
            timed: claim.terms().any(|term| is_timed(sheet, term)),
            printed: Evidence::gather(&claim.statement.test, &selected, by, is_judged),
            corrected: claim
                .erratum
                .as_ref()
                .map(|it| Evidence::gather(&it.test, &selected, by, is_judged)),
        };
        judgement.verdict = judgement.weigh();
        judgement
    }

    fn weigh(&self) -> Verdict {
        let printed = &self.printed;
        if self.claim.comparable.is_some() {
            let has_values = printed.comparisons.iter().any(|it| it.measured.is_some());
            return if has_values { Verdict::Comparable } else { Verdict::NotRun };
        }
        match (printed.holds(), self.corrected.as_ref().map(Evidence::holds)) {
            _ if self.misplaced_text().is_some() => Verdict::Fails,
            (None, _) | (_, Some(None)) => Verdict::NotRun,
            (Some(true), None) if printed.is_complete() => Verdict::Holds,
            (Some(true), None) => Verdict::HoldsInPart,
            (Some(false), Some(Some(true))) => Verdict::Erratum,
            // Some row that has not run may yet contradict the print.
            (Some(true), Some(Some(true))) if !printed.is_complete() => Verdict::NotRun,
            _ => Verdict::Fails,
        }
    }

    /// The evidence that says whether the claim is true: that of the correction, if it has one.
    pub fn decisive(&self) -> &Evidence<'s> {
        self.corrected.as_ref().unwrap_or(&self.printed)
    }

    /// Whether it was judged on all of its planned rows.
    pub fn is_complete(&self) -> bool {
        self.verdict != Verdict::NotRun && self.decisive().is_complete()
    }

    /// Whether it is still open: not judged, or only on some rows. A comparable claim is never judged.
    pub fn is_open(&self) -> bool {
        match self.verdict {
            Verdict::Fails | Verdict::Comparable => false,
            _ => !self.is_complete(),
        }
    }

    pub fn misplaced_text(&self) -> Option<&(Row<'s>, String)> {
        self.printed.misplaced_text.as_ref().or(self.decisive().misplaced_text.as_ref())
    }

    pub fn fails_the_command(&self) -> bool {
        self.verdict == Verdict::Fails && (!self.timed || self.misplaced_text().is_some())
    }

    /// For a claim that fails: the case that shows it, if it is not that an erratum is none.
    pub fn counterexample(&self) -> Option<&Case<'s>> {
        self.decisive().counterexample.as_ref()
    }
}

/// An experiment's rows, and the verdict on each of its claims.
pub struct Judged<'s> {
    pub sheet: &'s Sheet<'s>,
    pub claims: Vec<Judgement<'s>>,
}

pub fn judge<'s>(sheet: &'s Sheet) -> Judged<'s> {
    let claims = sheet.experiment.claims.iter().map(|claim| Judgement::of(claim, sheet)).collect();
    Judged { sheet, claims }
}

impl Judged<'_> {
    pub fn verdicts(&self) -> impl Iterator<Item = Verdict> {
        self.claims.iter().map(|claim| claim.verdict)
    }

    /// Whether a run crashed or gave a wrong answer.
    pub fn has_faults(&self) -> bool {
        self.sheet.rows().any(|row| row.status().is_some_and(Status::is_fault))
    }

    pub fn has_bad_input(&self) -> bool {
        self.sheet.rows().any(|row| row.outcome().is_some_and(|outcome| outcome.invalid))
    }

    /// Whether it makes a command exit with 1. If that is `strict`, whatever is open does too.
    pub fn fails(&self, strict: bool) -> bool {
        let has_doubts =
            || self.sheet.rows().any(|row| row.outcome().is_some_and(|it| it.doubt.is_some()));
        self.has_faults()
            || self.claims.iter().any(Judgement::fails_the_command)
            || (strict && (self.claims.iter().any(Judgement::is_open) || has_doubts()))
    }

    /// Whether the `finding`, which was written beforehand, may stand as the summary of these rows.
    pub fn bears_out_finding(&self) -> bool {
        self.sheet.rows().any(Row::is_solved)
            && !self.has_faults()
            && !self.has_bad_input()
            && !self.claims.iter().any(|claim| claim.verdict == Verdict::Fails || claim.is_open())
    }
}

impl Sheet<'_> {
    /// Whether a metric depends on the machine and the moment, itself or by what it is derived from.
    pub fn is_timed(&self, metric: &str) -> bool {
        is_timed(self, &Term::named(None, metric))
    }
}

fn is_timed(Sheet { experiment, .. }: &Sheet, term: &Term) -> bool {
    let volatile =
        |name: &Name| experiment.glossary.get(name.name.as_str()).is_some_and(|it| it.volatile);
    experiment.reads(term, &volatile)
        || term.expr.parts().any(|part| matches!(part.node, Node::Aggregate(Aggregate::Par2, _)))
}
