//! A claim's verdict and its evidence, as a page and the terminal show them.

mod counterexample;
mod side_by_side;
mod statement;
mod words;

use serde::Serialize;
use tempolab_core::expr::{Expr, Function, Name, Node};
use tempolab_spec::{
    ANALYSE, Experiment, Term,
    analysis::{Audit, Judged, Judgement, Verdict, distinguishing},
};

pub(crate) use self::counterexample::CounterexampleView;
pub use self::counterexample::counterexample_words;
pub(crate) use self::side_by_side::{SideBySide, ratio};
use self::{statement::StatementView, words::Teller};
use super::{Invocation, exports::Link, filter_for, markdown, number};

#[derive(Debug, Clone, Serialize)]
pub struct ClaimView {
    pub verdict: Verdict,
    pub source: Option<String>,
    pub is_advisory: bool,
    pub comparable: Option<String>,
    substitute: Option<String>,
    /// `solver`, `where` and `by`, in words.
    scope: String,
    pub printed: StatementView,
    pub corrected: Option<StatementView>,
    /// Why it fails, or what speaks against it so far, in a sentence.
    pub objection: Option<String>,
    /// Which of the conditions that it compares never varied, in a sentence.
    pub unvaried: Option<String>,
    pub replay: Option<String>,
    /// What shrinking has made of its counterexample, in a sentence. Or else the command for that.
    pub shrunk: Option<String>,
    pub shrink: Option<String>,
    pub(super) counterexample: Option<CounterexampleView>,
    /// How it fares under other seeds, as HTML.
    audit: Option<String>,
    /// Whether the audit found a seed under which it fails, or a bound that says little.
    is_flagged: bool,
    /// The files of its published values beside the measured ones.
    pub(super) exports: Vec<Link>,
}

pub fn claim_views(judged: &Judged, invocation: &Invocation) -> Vec<ClaimView> {
    if judged.claims.is_empty() {
        return Vec::new();
    }
    let identity = distinguishing(&judged.sheet.rows().collect::<Vec<_>>());
    judged
        .claims
        .iter()
        .map(|it| ClaimView::of(it, judged.sheet.experiment, &identity, invocation))
        .collect()
}

pub fn audit_words(audit: &Audit) -> String {
    audit.in_words(|factor| number::real(factor, 3))
}

impl ClaimView {
    fn of(
        judgement: &Judgement,
        experiment: &Experiment,
        identity: &[Term],
        invocation: &Invocation,
    ) -> Self {
        let Judgement { claim, verdict, printed, corrected, audit, .. } = judgement;
        let teller = Teller::new(claim, identity);
        let is_contradicted = *verdict == Verdict::Fails || printed.contradictions > 0;
        let correction = claim.erratum.as_ref().zip(corrected.as_ref());
        Self {
            verdict: *verdict,
            source: claim.source.clone(),
            is_advisory: claim.is_advisory && judgement.misplaced_text().is_none(),
            comparable: claim.comparable.as_deref().map(markdown::inline),
            substitute: claim.substitute.as_deref().map(markdown::inline),
            scope: claim.selection.in_words(experiment),
            printed: StatementView::of(&claim.statement, printed, &teller),
            corrected: correction.map(|(it, evidence)| StatementView::of(it, evidence, &teller)),
            objection: teller.objection(judgement),
            unvaried: words::unvaried(judgement.decisive()).filter(|_| *verdict != Verdict::Fails),
            replay: is_contradicted.then(|| {
                invocation
                    .rerun(experiment, replay_filter(judgement, experiment, identity).as_deref())
            }),
            audit: audit.as_ref().map(|audit| markdown::inline(&audit_words(audit))),
            exports: Vec::new(),
            shrunk: judgement.shrunk.as_ref().map(counterexample_words),
            shrink: (judgement.shrunk.is_none() && judgement.row_to_shrink().is_ok())
                .then(|| invocation.shrink(experiment)),
            counterexample: None,
            is_flagged: audit.as_ref().is_some_and(Audit::is_flagged),
        }
    }
}

/// The runs that a contradiction rests on, unless it takes a whole group or a neighbour.
fn replay_filter(
    judgement: &Judgement,
    experiment: &Experiment,
    identity: &[Term],
) -> Option<String> {
    let terms: Vec<_> = judgement.claim.terms().collect();
    let is_of_group = |name: &Name| {
        name.owner.as_deref() == Some(ANALYSE)
            || experiment.derived.get(&name.name).is_some_and(|it| it.is_of_group)
    };
    let reads_a_neighbour = |part: &Expr| matches!(part.node, Node::Call(Function::At, _));
    if terms.iter().any(|term| {
        term.expr.aggregates()
            || experiment.reads(term, &is_of_group)
            || experiment.has_part(&term.expr, &reads_a_neighbour)
    }) {
        return None;
    }
    let case = judgement.counterexample().or(judgement.printed.counterexample.as_ref());
    let row = judgement.misplaced_text().map(|(row, _)| *row).or(case.and_then(|case| case.row))?;
    // Another solver's run on the same instance may be part of the counterexample.
    let is_of_another =
        |name: &Name| name.owner.as_ref().is_some_and(|it| it != "instance" && it != "solver");
    filter_for(row, identity, !terms.iter().any(|term| experiment.reads(term, &is_of_another)))
}
