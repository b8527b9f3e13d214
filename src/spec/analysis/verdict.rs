//! From the evidence to a verdict on each claim, and on each experiment.

use std::fmt;

use serde::{Deserialize, Serialize};
use tempolab_core::{
    error::counted,
    expr::{Aggregate, Evaluated, Name, Node},
};

use super::{Audit, Case, Counterexample, Evidence, Standing, settled};
use crate::{
    Claim, Statement, Term,
    results::{Outcome, Row, Sheet},
};

/// What the rows say of a claim. They are in the order in which a reader wants to hear of them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// The rows contradict it, whatever else is missing.
    Fails,
    /// The printed statement is contradicted, and its correction holds.
    Erratum,
    /// It is true on the rows that are there, but the missing ones could change that.
    #[serde(rename = "holds in part")]
    HoldsInPart,
    /// It is true, and nothing that is missing could change that.
    Holds,
    /// Its published values are shown beside the measured ones, and not judged.
    Comparable,
    /// The rows that are there neither refute it nor bear it out.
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
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// The number of claims with each verdict that any has, the most pressing first. Those about a
/// substitute are counted apart, after the others.
#[derive(Debug, Clone, Serialize)]
pub struct Counts(Vec<Count>);

#[derive(Debug, Clone, Serialize)]
struct Count {
    is_substitute: bool,
    verdict: Verdict,
    claims: usize,
}

impl Counts {
    /// Each claim comes as whether it is about a substitute, and its verdict.
    pub fn of(claims: impl IntoIterator<Item = (bool, Verdict)>) -> Self {
        let mut claims: Vec<_> = claims.into_iter().collect();
        claims.sort();
        let count = |alike: &[(bool, Verdict)]| {
            let (is_substitute, verdict) = alike[0];
            Count { is_substitute, verdict, claims: alike.len() }
        };
        Self(claims.chunk_by(|a, b| a == b).map(count).collect())
    }

    pub fn get(&self, is_substitute: bool, verdict: Verdict) -> usize {
        let alike =
            self.0.iter().filter(|it| (it.is_substitute, it.verdict) == (is_substitute, verdict));
        alike.map(|count| count.claims).sum()
    }
}

/// "10 claims: 2 fail, 1 is an erratum, 7 hold; 1 claim on a substitute: 1 holds"
impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_str("no claims");
        }
        let kinds = self.0.chunk_by(|a, b| a.is_substitute == b.is_substitute).map(|counts| {
            let total = counted(counts.iter().map(|count| count.claims).sum(), "claim");
            let aside = if counts[0].is_substitute { " on a substitute" } else { "" };
            format!(
                "{total}{aside}: {}",
                counts.iter().map(Count::phrase).collect::<Vec<_>>().join(", ")
            )
        });
        f.write_str(&kinds.collect::<Vec<_>>().join("; "))
    }
}

impl Count {
    fn phrase(&self) -> String {
        let (one, many) = match self.verdict {
            Verdict::Fails => ("fails", "fail"),
            Verdict::Erratum => ("is an erratum", "are errata"),
            Verdict::HoldsInPart => ("holds in part", "hold in part"),
            Verdict::Holds => ("holds", "hold"),
            Verdict::Comparable => ("is comparable", "are comparable"),
            Verdict::NotRun => ("was not run", "were not run"),
        };
        format!("{} {}", self.claims, if self.claims == 1 { one } else { many })
    }
}

pub struct Judgement<'s> {
    pub claim: &'s Claim,
    pub verdict: Verdict,
    /// Whether it reads time or memory.
    pub timed: bool,
    pub printed: Evidence<'s>,
    pub corrected: Option<Evidence<'s>>,
    /// How it fares under other seeds, if that is stored.
    pub audit: Option<Audit>,
    /// What shrinking has made of its counterexample, if that is stored.
    pub shrunk: Option<Counterexample>,
}

impl<'s> Judgement<'s> {
    fn of(claim: &'s Claim, sheet: &'s Sheet) -> Self {
        let evidence = |statement: &'s Statement| {
            Evidence::of(&statement.test, &claim.selection, sheet, claim.comparable.is_none())
        };
        let printed = evidence(&claim.statement);
        let corrected = claim.erratum.as_ref().map(evidence);
        let has_values = printed.comparisons.iter().any(|it| it.measured.is_some());
        let verdict = match claim.comparable {
            Some(_) if has_values => Verdict::Comparable,
            Some(_) => Verdict::NotRun,
            None => weigh(printed.standing(), corrected.as_ref().map(Evidence::standing)),
        };
        let timed = claim.terms().any(|term| is_timed(sheet, term));
        Self { claim, verdict, timed, printed, corrected, audit: None, shrunk: None }
    }

    /// The evidence that says whether the claim is true: that of the correction, if it has one.
    pub fn decisive(&self) -> &Evidence<'s> {
        self.corrected.as_ref().unwrap_or(&self.printed)
    }

    /// Whether it is neither refuted nor borne out in full. A comparable claim is never judged.
    pub fn is_open(&self) -> bool {
        match self.verdict {
            Verdict::HoldsInPart | Verdict::NotRun => true,
            Verdict::Erratum => self.decisive().standing() != Standing::True,
            Verdict::Fails | Verdict::Holds | Verdict::Comparable => false,
        }
    }

    pub fn misplaced_text(&self) -> Option<&(Row<'s>, String)> {
        self.printed.misplaced_text.as_ref().or(self.decisive().misplaced_text.as_ref())
    }

    /// For a claim that fails: the case that shows it, if it is not that an erratum is none.
    pub fn counterexample(&self) -> Option<&Case<'s>> {
        self.decisive().counterexample.as_ref()
    }
}

fn weigh(printed: Standing, corrected: Option<Standing>) -> Verdict {
    use Standing::*;
    match (printed, corrected) {
        (Spoilt, _) | (Contradicted, None) => Verdict::Fails,
        (True, None) => Verdict::Holds,
        (TrueSoFar | TrueWhereItApplies, None) => Verdict::HoldsInPart,
        (True, Some(_)) | (_, Some(Spoilt | Contradicted)) => Verdict::Fails,
        (Contradicted, Some(TrueWhereItApplies | True)) => Verdict::Erratum,
        _ => Verdict::NotRun,
    }
}

/// An experiment's rows, and the verdict on each of its claims.
pub struct Judged<'s> {
    pub sheet: &'s Sheet<'s>,
    pub claims: Vec<Judgement<'s>>,
    /// The value of each macro, if the rows settle it. If it does not apply, it has no one value.
    pub macros: Vec<Evaluated>,
}

pub fn judge<'s>(sheet: &'s Sheet) -> Judged<'s> {
    let claims = sheet.experiment.claims.iter().map(|claim| Judgement::of(claim, sheet)).collect();
    let macros = sheet.experiment.macros.iter().map(|it| settled::macro_value(it, sheet)).collect();
    Judged { sheet, claims, macros }
}

impl Judged<'_> {
    /// The claims as [`Counts`] takes them.
    pub fn verdicts(&self) -> impl Iterator<Item = (bool, Verdict)> {
        self.claims.iter().map(|it| (it.claim.substitute.is_some(), it.verdict))
    }

    /// Whether a run crashed or gave a wrong answer.
    pub fn has_faults(&self) -> bool {
        self.outcomes().any(|outcome| outcome.status.is_fault())
    }

    pub fn has_bad_input(&self) -> bool {
        self.outcomes().any(|outcome| outcome.invalid)
    }

    /// Those of the runs, and that of the analysis.
    fn outcomes(&self) -> impl Iterator<Item = &Outcome> {
        self.sheet.rows().filter_map(Row::outcome).chain(self.sheet.analysis.as_deref())
    }

    /// Whether it makes a command exit with 1. If that is `strict`, whatever is open does too.
    pub fn fails(&self, strict: bool) -> bool {
        let mut failed = self.claims.iter().filter(|it| it.verdict == Verdict::Fails);
        let is_open = || {
            !self.is_settled()
                || self.macros.iter().any(Result::is_err)
                || !self.sheet.doubts().is_empty()
        };
        self.has_faults()
            || failed.any(|it| strict || !it.claim.is_advisory || it.misplaced_text().is_some())
            || (strict && is_open())
    }

    /// Whether each run has a result that counts, and no claim is open.
    fn is_settled(&self) -> bool {
        self.sheet.rows().all(|row| row.has_sure_status() && !row.is_outdated())
            && !self.claims.iter().any(Judgement::is_open)
            && (self.sheet.experiment.analysis.is_none()
                || self.sheet.analysis.as_ref().is_some_and(|it| it.is_ok() && it.doubt.is_none()))
    }

    /// Whether the `finding`, which was written beforehand, may stand as the summary of these rows.
    pub fn bears_out_finding(&self) -> bool {
        self.is_settled()
            && self.sheet.rows().any(Row::is_solved)
            && !self.has_faults()
            && !self.has_bad_input()
            && self.claims.iter().all(|claim| claim.verdict != Verdict::Fails)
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
