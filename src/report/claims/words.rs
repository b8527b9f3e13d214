//! The evidence on a claim, in sentences.

use indexmap::IndexMap;
use tempolab_core::{
    error::{counted, excerpt, grouped},
    expr::Node,
};
use tempolab_spec::{
    Claim, Term, Test,
    analysis::{Case, Evidence, Judgement, Standing, Verdict, describe_row},
};

use crate::number;

/// How many rows a statement was judged on, why not on the others, and how often it is contradicted.
pub(super) fn coverage(evidence: &Evidence, test: &Test, teller: &Teller) -> String {
    if let (Some(count), Test::Check(check)) =
        (evidence.exhausted().and_then(|it| it.instances), test)
    {
        let verb = if check.expr.aggregates() { "Covers" } else { "It holds on" };
        let noun = if count == 1 { "instance" } else { "instances" };
        let condition = if teller.has_filter { " within its condition" } else { "" };
        return format!("{verb} all {} {noun}{condition}.", grouped(count));
    }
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
        0 if evidence.standing() == Standing::True && !evidence.gaps.is_empty() => {
            words + "; those settle it, whatever the others give."
        }
        0 => words + ".",
        1 => words + "; contradicted once.",
        count => format!("{words}; contradicted {count} times."),
    }
}

pub(super) fn unvaried(evidence: &Evidence) -> Option<String> {
    let sides = evidence
        .unvaried
        .iter()
        .map(|side| format!("{} is always {}", side.text, number::value(&side.value, 3)));
    let sides = listed(&sides.collect::<Vec<_>>())?;
    Some(format!("What it compares never varied: {sides}. So the other case was not tested."))
}

/// "a, b and c"
pub(super) fn listed(parts: &[String]) -> Option<String> {
    match parts.split_last()? {
        (only, []) => Some(only.clone()),
        (last, others) => Some(format!("{} and {last}", others.join(", "))),
    }
}

pub(super) struct Teller<'a> {
    identity: &'a [Term],
    pub by: &'a [Term],
    has_filter: bool,
    digits: usize,
    /// The numbers that are written in the claim.
    literals: Vec<f64>,
}

impl<'a> Teller<'a> {
    pub fn new(claim: &'a Claim, identity: &'a [Term]) -> Self {
        // A value needs more digits than the numbers that it is held against.
        let numbers = claim.terms().flat_map(|term| term.text.split(|c: char| !c.is_ascii_digit()));
        let digits = numbers.map(|it| it.trim_matches('0').len() + 1).fold(5, usize::max).min(17);
        let parts = claim.terms().flat_map(|term| term.expr.parts());
        let literals = parts.filter_map(|part| {
            if let Node::Literal(value) = &part.node { value.number() } else { None }
        });
        let literals = literals.flat_map(|it| [it, -it]).collect();
        Self {
            identity,
            by: &claim.selection.by,
            has_filter: claim.selection.filter.is_some(),
            digits,
            literals,
        }
    }

    /// Why a claim fails, or what speaks against one that is open.
    pub fn objection(&self, judgement: &Judgement) -> Option<String> {
        if let Some((row, text)) = judgement.misplaced_text() {
            let run = describe_row(*row, self.identity);
            let is_unclear =
                text.replacen(',', ".", 1).parse::<f64>().is_ok() && text.contains(',');
            let hint = if is_unclear {
                " Its comma may mark thousands or decimals, so print it without."
            } else {
                ""
            };
            let text = excerpt(text);
            return Some(format!(
                "It needs a number or a condition, but {run} has the text \"{text}\".{hint}"
            ));
        }
        let (printed, decisive) = (&judgement.printed, judgement.decisive());
        match (judgement.verdict, self.counterexample(decisive)) {
            (Verdict::Fails, Some(case)) if judgement.corrected.is_some() => {
                Some(format!("The correction does not hold. {case}"))
            }
            (Verdict::Fails, None) => {
                Some("The printed statement is not contradicted, so this is no erratum.".to_owned())
            }
            (_, Some(case)) => Some(case),
            _ if !judgement.is_open() => None,
            _ => match self.counterexample(printed) {
                Some(case) => Some(format!(
                    "The printed statement is contradicted, but its correction is not settled. {case}"
                )),
                None => printed
                    .suspect
                    .as_ref()
                    .or(decisive.suspect.as_ref())
                    .map(|case| self.case(case)),
            },
        }
    }

    pub fn counterexample(&self, evidence: &Evidence) -> Option<String> {
        let case = self.case(evidence.counterexample.as_ref()?);
        Some(match evidence.trial {
            Some(trial) => format!("{case} That is in trial {trial}."),
            None => case,
        })
    }

    pub fn case(&self, case: &Case) -> String {
        let so_far = if case.is_settled { "" } else { " so far" };
        let place = match (case.row, case.holds, case.title(self.by)) {
            (Some(row), holds, _) => {
                let kind = match (holds, case.is_settled) {
                    (true, _) => "Closest case",
                    (false, true) => "Smallest counterexample",
                    (false, false) => "False",
                };
                format!("{kind}{so_far}: {}", describe_row(row, self.identity))
            }
            (None, true, group) if group.is_empty() => format!("Measured{so_far}"),
            (None, false, group) if group.is_empty() => format!("False{so_far}"),
            (None, true, group) => format!("For {group}{so_far}"),
            (None, false, group) => format!("False{so_far} for {group}"),
        };
        let sides = self.sides(case).into_iter().map(|(text, value)| format!("{text} is {value}"));
        match (listed(&sides.collect::<Vec<_>>()), case.row) {
            (None, _) => format!("{place}."),
            (Some(sides), Some(_)) => format!("{place}, where {sides}."),
            (Some(sides), None) => format!("{place}: {sides}."),
        }
    }

    /// What is known of each side, by its text.
    pub fn sides<'c>(&self, case: &'c Case) -> IndexMap<&'c str, String> {
        let digits = self.digits_for(case);
        let mut sides = IndexMap::<&str, String>::new();
        for side in &case.sides {
            let value = number::value(&side.value, digits);
            let known = side.bound.map_or(value.clone(), |bound| format!("{bound} {value}"));
            sides
                .entry(&side.text)
                .and_modify(|it| *it += &format!(" and {known}"))
                .or_insert(known);
        }
        sides
    }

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
