//! A claim's verdict and its evidence, in words.

use serde::Serialize;
use tempolab_core::{
    error::{counted, excerpt},
    expr::{Expr, Function, Name, Node},
};
use tempolab_spec::{
    Experiment, Selection, Statement, Term, Test,
    analysis::{
        Audit, Case, Comparison, Evidence, Judged, Judgement, Side, Verdict, describe,
        describe_row, distinguishing,
    },
};

use super::{Invocation, figures::Link, filter_for, markdown, number};

#[derive(Debug, Clone, Serialize)]
pub struct ClaimView {
    pub verdict: Verdict,
    pub source: Option<String>,
    /// Whether it reads time or memory.
    pub timed: bool,
    pub fails_the_command: bool,
    pub comparable: Option<String>,
    /// `solver`, `where` and `by`, in words.
    scope: String,
    pub printed: StatementView,
    pub corrected: Option<StatementView>,
    /// Why it fails, in a sentence.
    pub failure: Option<String>,
    pub replay: Option<String>,
    /// How it fares under other seeds, as HTML.
    audit: Option<String>,
    /// Whether the audit found a seed under which it fails, or a bound that says little.
    is_flagged: bool,
    /// The files of its published values beside the measured ones.
    pub(super) exports: Vec<Link>,
}

#[derive(Debug, Clone, Serialize)]
pub struct StatementView {
    pub says: String,
    says_html: String,
    check: Option<String>,
    pub coverage: String,
    pub covered: usize,
    pub planned: usize,
    contradictions: usize,
    /// The counterexample, or what the check came to.
    cases: Vec<String>,
    groups: Option<Groups>,
    side_by_side: Option<SideBySide>,
}

/// The sides of a check in each group, those in which it is false first.
#[derive(Debug, Clone, Serialize)]
struct Groups {
    sides: Vec<String>,
    lines: Vec<(String, Vec<String>, bool)>,
    more: usize,
}

/// Published and measured values: a line for each instance or group, and a pair for each metric.
#[derive(Debug, Clone, Serialize)]
struct SideBySide {
    metrics: Vec<String>,
    has_names: bool,
    lines: Vec<(String, Vec<Pair>)>,
}

#[derive(Debug, Clone, Default, Serialize)]
struct Pair {
    published: String,
    measured: String,
    differs: bool,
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
        let Judgement { claim, verdict, timed, printed, corrected, audit } = judgement;
        // A value needs more digits than the numbers that it is held against.
        let numbers = claim.terms().flat_map(|term| term.text.split(|c: char| !c.is_ascii_digit()));
        let digits = numbers.map(|it| it.trim_matches('0').len() + 1).fold(5, usize::max).min(17);
        let parts = claim.terms().flat_map(|term| term.expr.parts());
        let literals = parts.filter_map(|part| {
            if let Node::Literal(value) = &part.node { value.number() } else { None }
        });
        let teller = Teller {
            identity,
            by: &claim.selection.by,
            digits,
            literals: literals.flat_map(|it| [it, -it]).collect(),
        };
        let is_contradicted = matches!(verdict, Verdict::Fails | Verdict::Erratum);
        Self {
            verdict: *verdict,
            source: claim.source.clone(),
            timed: *timed,
            fails_the_command: judgement.fails_the_command(),
            comparable: claim.comparable.as_deref().map(markdown::inline),
            scope: scope(&claim.selection, experiment),
            printed: teller.statement(&claim.statement, printed),
            corrected: claim
                .erratum
                .as_ref()
                .zip(corrected.as_ref())
                .map(|(it, evidence)| teller.statement(it, evidence)),
            failure: (*verdict == Verdict::Fails).then(|| teller.failure(judgement)),
            replay: is_contradicted.then(|| {
                invocation
                    .replay(experiment, replay_filter(judgement, experiment, identity).as_deref())
            }),
            audit: audit.as_ref().map(|audit| markdown::inline(&audit_words(audit))),
            exports: Vec::new(),
            is_flagged: audit.as_ref().is_some_and(Audit::is_flagged),
        }
    }
}

/// `solver`, `where` and `by`, in words.
fn scope(selection: &Selection, experiment: &Experiment) -> String {
    let labels: Vec<_> =
        selection.solvers.iter().map(|&at| experiment.solvers[at].label.as_str()).collect();
    let filter: Vec<_> = selection.filter.iter().map(|term| term.text.as_str()).collect();
    let by: Vec<_> = selection.by.iter().map(Term::title).collect();
    let parts = [("solver", labels), ("where", filter), ("by", by)]
        .into_iter()
        .filter(|(_, words)| !words.is_empty());
    parts.map(|(key, words)| format!("{key}: {}", words.join(", "))).collect::<Vec<_>>().join("; ")
}

/// The runs that a contradiction rests on, unless it takes a whole group or a neighbour.
fn replay_filter(
    judgement: &Judgement,
    experiment: &Experiment,
    identity: &[Term],
) -> Option<String> {
    let terms: Vec<_> = judgement.claim.terms().collect();
    let reads_a_neighbour = |part: &Expr| matches!(part.node, Node::Call(Function::At, _));
    if terms
        .iter()
        .any(|term| term.expr.aggregates() || experiment.has_part(&term.expr, &reads_a_neighbour))
    {
        return None;
    }
    let case = judgement.counterexample().or(judgement.printed.counterexample.as_ref());
    let row = judgement.misplaced_text().map(|(row, _)| *row).or(case.and_then(|case| case.row))?;
    // Another solver's run on the same instance may be part of the counterexample.
    let is_of_another =
        |name: &Name| name.owner.as_ref().is_some_and(|it| it != "instance" && it != "solver");
    filter_for(row, identity, !terms.iter().any(|term| experiment.reads(term, &is_of_another)))
}

/// How many rows a statement was judged on, why not on the others, and how often it is contradicted.
fn coverage(evidence: &Evidence) -> String {
    let mut words =
        format!("Covers {} of {}", evidence.covered, counted(evidence.planned, "planned row"));
    if !evidence.gaps.is_empty() {
        let reasons: Vec<_> = evidence
            .gaps
            .iter()
            .map(|(reason, &count)| {
                if reason == "timeout" {
                    counted(count, reason)
                } else {
                    format!("{count} {reason}")
                }
            })
            .collect();
        words += &format!(" (not covered: {})", reasons.join(", "));
    }
    match evidence.contradictions {
        0 => words + ".",
        1 => words + "; contradicted once.",
        count => format!("{words}; contradicted {count} times."),
    }
}

struct Teller<'a> {
    identity: &'a [Term],
    by: &'a [Term],
    digits: usize,
    /// The numbers that are written in the claim.
    literals: Vec<f64>,
}

impl Teller<'_> {
    /// Why a claim fails, in a sentence.
    fn failure(&self, judgement: &Judgement) -> String {
        if let Some((row, text)) = judgement.misplaced_text() {
            let run = describe_row(*row, self.identity);
            return format!(
                "It needs a number or a condition, but {run} has the text \"{}\".",
                excerpt(text)
            );
        }
        match judgement.counterexample() {
            Some(case) if judgement.corrected.is_some() => {
                format!("The correction does not hold either. {}", self.case(case))
            }
            Some(case) => self.case(case),
            None => "The printed statement is not contradicted, so this is no erratum.".to_owned(),
        }
    }

    fn statement(&self, statement: &Statement, evidence: &Evidence) -> StatementView {
        let is_check = matches!(statement.test, Test::Check(_));
        let groups = (evidence.shown.len() > 1).then(|| self.groups(&evidence.shown));
        let counterexample =
            evidence.counterexample.iter().filter(|case| is_check && case.row.is_some());
        let cases = counterexample.chain(evidence.shown.iter().filter(|_| groups.is_none()));
        StatementView {
            says: statement.says.trim().to_owned(),
            says_html: markdown::inline(&statement.says),
            check: if let Test::Check(check) = &statement.test {
                Some(check.text.trim().to_owned())
            } else {
                None
            },
            coverage: coverage(evidence),
            covered: evidence.covered,
            planned: evidence.planned,
            contradictions: evidence.contradictions,
            cases: cases
                .filter(|case| !case.sides.is_empty())
                .map(|case| self.case(case))
                .collect(),
            groups,
            side_by_side: (!is_check).then(|| self.side_by_side(&evidence.comparisons)),
        }
    }

    fn groups(&self, cases: &[Case]) -> Groups {
        const SHOWN: usize = 24;
        let sides: indexmap::IndexSet<&String> =
            cases.iter().flat_map(|case| &case.sides).map(|side| &side.text).collect();
        let mut cases: Vec<&Case> = cases.iter().collect();
        cases.sort_by_key(|case| case.holds);
        let line = |case: &&Case| {
            let value = |side: &&String| {
                case.sides
                    .iter()
                    .find(|it| it.text == **side)
                    .map_or("–".to_owned(), |it| side_value(it, self.digits_for(case)))
            };
            (describe(self.by, &case.key), sides.iter().map(value).collect(), case.holds)
        };
        Groups {
            lines: cases.iter().take(SHOWN).map(line).collect(),
            sides: sides.iter().map(|side| (*side).clone()).collect(),
            more: cases.len().saturating_sub(SHOWN),
        }
    }

    fn case(&self, case: &Case) -> String {
        let place = match (case.row, case.holds, describe(self.by, &case.key)) {
            (Some(row), true, _) => format!("Closest case: {}", describe_row(row, self.identity)),
            (Some(row), false, _) => {
                format!("Smallest counterexample: {}", describe_row(row, self.identity))
            }
            (None, true, group) if group.is_empty() => "Measured".to_owned(),
            (None, false, group) if group.is_empty() => "False".to_owned(),
            (None, true, group) => format!("For {group}"),
            (None, false, group) => format!("False for {group}"),
        };
        let digits = self.digits_for(case);
        let values: Vec<_> = case
            .sides
            .iter()
            .map(|side| format!("{} is {}", side.text, side_value(side, digits)))
            .collect();
        let listed = match &values[..] {
            [] => return format!("{place}."),
            [only] => only.clone(),
            [others @ .., last] => format!("{} and {last}", others.join(", ")),
        };
        match case.row {
            Some(_) => format!("{place}, where {listed}."),
            None => format!("{place}: {listed}."),
        }
    }

    fn side_by_side(&self, comparisons: &[Comparison]) -> SideBySide {
        let metrics: indexmap::IndexSet<&str> =
            comparisons.iter().map(|it| it.printed.term.text.as_str()).collect();
        let mut lines = indexmap::IndexMap::<String, Vec<Pair>>::new();
        for Comparison { printed, key, measured, agrees } in comparisons {
            let parts = printed
                .name
                .clone()
                .into_iter()
                .chain([describe(self.by, key)])
                .filter(|part| !part.is_empty());
            let pairs = lines
                .entry(parts.collect::<Vec<_>>().join(", "))
                .or_insert_with(|| vec![Pair::default(); metrics.len()]);
            let printed_digits = printed
                .text
                .trim_start_matches(['0', '.', '-'])
                .chars()
                .take_while(|&c| c != 'e')
                .filter(char::is_ascii_digit)
                .count();
            pairs[metrics.get_index_of(printed.term.text.as_str()).unwrap_or_default()] = Pair {
                published: printed.text.clone(),
                measured: measured.as_ref().map_or("–".to_owned(), |value| {
                    number::value(value, (printed_digits + 1).max(4))
                }),
                differs: !agrees,
            };
        }
        let has_names = lines.keys().any(|name| !name.is_empty());
        SideBySide {
            metrics: metrics.into_iter().map(str::to_owned).collect(),
            has_names,
            lines: lines.into_iter().collect(),
        }
    }
}

fn side_value(side: &Side, digits: usize) -> String {
    let value = number::value(&side.value, digits);
    if side.is_least { format!("at least {value}") } else { value }
}

impl Teller<'_> {
    /// Enough digits that each side is still seen to be less than, equal to or greater than each other
    /// side, and each number of the claim.
    fn digits_for(&self, case: &Case) -> usize {
        let sides: Vec<f64> = case
            .sides
            .iter()
            .filter_map(|side| side.value.number())
            .filter(|it| it.is_finite())
            .collect();
        let is_faithful = |&digits: &usize| {
            let rounded: Vec<f64> = sides
                .iter()
                .map(|&it| number::real(it, digits).replace('−', "-").parse().unwrap_or(it))
                .collect();
            let others = sides.iter().zip(&rounded).chain(self.literals.iter().zip(&self.literals));
            sides.iter().zip(&rounded).all(|(side, shown)| {
                others.clone().all(|(other, its)| side.partial_cmp(other) == shown.partial_cmp(its))
            })
        };
        (self.digits..18).find(is_faithful).unwrap_or(18)
    }
}
