//! Spells out on standard error what went wrong in an experiment, or is in doubt.

use tempolab_core::error::counted;
use tempolab_report::Invocation;
use tempolab_spec::{
    Planned,
    analysis::{Judged, Judgement, Verdict, describe_row, distinguishing},
    results::{Row, Sheet},
};

use super::say;

pub(super) fn tell(judged: &Judged, invocation: &Invocation) {
    let sheet = judged.sheet;
    let path = sheet.experiment.path.display();
    tell_of_faults(sheet, invocation);
    for (doubt, count) in sheet.doubts() {
        say(format_args!("warning: {path}: {}: {doubt}", counted(count, "row")));
    }
    if let Some((shortfall, entry)) =
        tempolab_report::shortfall_of_analysis(sheet).zip(sheet.experiment.analysis.as_ref())
    {
        let message = sheet.analysis.iter().filter(|it| !it.is_ok()).flat_map(|it| &it.message);
        let details: String = message.flat_map(|text| text.lines()).map(indented).collect();
        say(format_args!("warning: {path}:{}: the analysis {shortfall}{details}", entry.line));
    }
    for (line, name) in sheet.unmatched_patterns() {
        say(format_args!("warning: {path}:{line}: the pattern `{name}` matches in no run"));
    }
    for note in sheet.notes_on_printed_instances() {
        say(format_args!("note: {path}: {note}"));
    }
    if sheet.rows().all(Row::was_tried) {
        for missing in tempolab_report::Macros::of(judged).missing() {
            say(format_args!("warning: {path}: {missing}"));
        }
    }
    let differing =
        sheet.rows().filter(|row| row.metric("trials_differ") == Some(&true.into())).count();
    if differing > 0 {
        say(format_args!(
            "warning: {path}: the trials of {} differ in more than time and memory",
            counted(differing, "run")
        ));
    }
    tell_of_claims(judged, invocation);
}

/// A line of a program's, to follow another.
fn indented(line: &str) -> String {
    "\n  ".chars().chain(line.chars().filter(|c| !c.is_control())).collect()
}

fn tell_of_faults(sheet: &Sheet, invocation: &Invocation) {
    const SHOWN: usize = 5;
    let mut kinds = sheet.remarks();
    kinds.retain(|alike| alike[0].outcome().is_some_and(|it| it.invalid || it.status.is_fault()));
    if kinds.is_empty() {
        return;
    }
    let identity = distinguishing(&sheet.rows().collect::<Vec<_>>());
    for alike in kinds.iter().take(SHOWN) {
        let row = alike[0];
        let Some(outcome) = row.outcome() else { continue };
        let Planned { instance, solver, .. } = row.planned();
        let what = if outcome.invalid { "bad input" } else { outcome.status.name() };
        let line = if outcome.lacks_instance() { instance.line } else { solver.line };
        let mut text = format!(
            "{what}: {}:{line}: {}",
            sheet.experiment.path.display(),
            describe_row(row, &identity)
        );
        if alike.len() > 1 {
            text += &format!(", and {} more", alike.len() - 1);
        }
        let details = tempolab_report::command_line(row).map(|line| format!("command: {line}"));
        let replay = format!("replay: {}", invocation.replay_row(row, &identity));
        for line in
            outcome.message.iter().chain(&details).chain([&replay]).flat_map(|text| text.lines())
        {
            text += &indented(line);
        }
        say(text);
    }
    if kinds.len() > SHOWN {
        let further: usize = kinds[SHOWN..].iter().map(Vec::len).sum();
        say(format_args!(
            "… and {} with other messages, which the page has",
            counted(further, "further run")
        ));
    }
}

fn tell_of_claims(judged: &Judged, invocation: &Invocation) {
    let path = judged.sheet.experiment.path.display();
    let is_plain = |it: &Judgement| {
        it.verdict != Verdict::Fails && !it.is_open() && it.decisive().unvaried.is_empty()
    };
    if judged.claims.iter().all(is_plain) {
        return;
    }
    for claim in tempolab_report::claim_views(judged, invocation) {
        let headline = match claim.verdict {
            Verdict::Fails if claim.is_advisory => Some("advisory claim fails"),
            Verdict::Fails => Some("claim fails"),
            Verdict::HoldsInPart => Some("claim holds in part"),
            Verdict::NotRun
                if claim.objection.is_some() || judged.sheet.rows().all(Row::was_tried) =>
            {
                Some("claim is not settled")
            }
            _ => claim.unvaried.as_ref().map(|_| "warning"),
        };
        let Some(headline) = headline else { continue };
        let coverage = &claim.corrected.as_ref().unwrap_or(&claim.printed).coverage;
        let replay = claim
            .replay
            .filter(|_| claim.verdict == Verdict::Fails)
            .map(|it| format!("replay: {it}"));
        let shrink = claim.shrunk.or(claim.shrink.map(|command| format!("shrink: {command}")));
        let lines = claim
            .objection
            .iter()
            .chain(&claim.unvaried)
            .chain([coverage])
            .chain(&replay)
            .chain(&shrink);
        let details: String = lines.flat_map(|line| ["\n  ", line]).collect();
        say(format_args!("{headline}: {path}: {}{details}", claim.printed.says));
    }
}
