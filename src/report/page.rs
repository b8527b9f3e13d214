//! An experiment's folder: its page, its results and its exports.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use serde::Serialize;
use serde_json::json;
use tempolab_core::error::{Result, both_ends, counted};
use tempolab_spec::{
    Experiment, InstancePoint, Method, Step,
    analysis::{Counts, Judged, describe_row, distinguishing, weight_of},
    results::{Row, Sheet, Status},
};

use super::{
    Invocation, Macros, Site, address,
    analysis::AnalysisView,
    claims::{CounterexampleView, claim_views},
    command_line, csv, defaults,
    exports::Exports,
    figures::Figures,
    layout::Layout,
    markdown, neighbours,
    output::Content,
    provenance::{Commits, Provenance},
    runs::{self, RunsView},
    solvers,
    summary::{self, Summary},
    table::{Grid, shortfall},
};

/// The most bytes of a message that a page shows.
const MOST_MESSAGE: usize = 6 << 10;

/// Runs that have the same to tell.
#[derive(Serialize)]
struct Remark {
    status: Status,
    message: Option<String>,
    runs: Vec<String>,
    more: usize,
    /// For the first of runs with no answer: how it was started, and how to make it again.
    command: Option<String>,
    replay: Option<String>,
}

/// The summary and the files of the experiment whose page goes into `folder`.
pub(super) fn render<'s>(
    site: &Site,
    judged: &Judged<'s>,
    folder: &str,
    layout: &Layout,
    commits: &Commits,
) -> Result<(Summary, Vec<(String, Content<'s>)>)> {
    let sheet = judged.sheet;
    let experiment = sheet.experiment;
    let invocation = &site.pages.invocation;
    let rows: Vec<Row> = sheet.rows().collect();
    let macros = Macros::of(judged);
    let mut exports = Exports::new(site.pages.exports);

    let mut claims = claim_views(judged, invocation);
    for (number, (view, judgement)) in (1..).zip(claims.iter_mut().zip(&judged.claims)) {
        if !judgement.printed.comparisons.is_empty() {
            let grid =
                Grid::of_published(&judgement.printed.comparisons, &judgement.claim.selection.by);
            view.exports = exports.table(&[format!("claim-{number}")], &grid);
        }
    }
    let mut counterexamples = Vec::new();
    for (number, (view, judgement)) in (1..).zip(claims.iter_mut().zip(&judged.claims)) {
        let draw = |shrunk| CounterexampleView::of(shrunk, number, &mut counterexamples);
        view.counterexample = judgement.shrunk.as_ref().map(draw);
    }
    let defaults = defaults::items(sheet);
    let items: Vec<_> = experiment.report.iter().chain(&defaults).collect();
    let mut figures = Figures::new(site, sheet, &macros, &mut exports);
    let figures: Vec<_> = items.iter().map(|item| figures.figure(item)).collect();
    let analysis = AnalysisView::of(sheet, site, &mut exports);
    let tables = exports.lines(sheet);
    let finding = experiment
        .finding
        .as_deref()
        .filter(|it| judged.bears_out_finding() && macros.can_fill(it));
    let [about, finding, ours] = [experiment.about.as_deref(), finding, experiment.ours.as_deref()]
        .map(|prose| Some(markdown::blocks(&macros.fill(prose?))));

    let missing = rows.iter().filter(|row| row.status() == Some(Status::MissingData));
    let missing: IndexSet<&str> =
        missing.filter_map(|row| row.planned().instance.dataset.as_deref()).collect();
    let (remarks, further_remarks) = remarks(sheet, &rows, invocation);
    let doubts: Vec<_> = sheet
        .doubts()
        .iter()
        .map(|(doubt, &count)| format!("{}: {doubt}", counted(count, "row")))
        .collect();

    let outcomes = rows.iter().filter_map(|row| row.outcome());
    let accepted = outcomes.filter(|outcome| outcome.basis().is_accepted).count();

    let paper = layout.paper_of(&experiment.path);

    let context = json!({
        "root": "../".repeat(folder.split('/').count()),
        "title": experiment.title,
        "paper": paper.map(|paper| json!({"authors": paper.authors, "address": address::of_paper(&paper.name)})),
        "neighbours": neighbours::links(site.pages, layout, folder)?,
        "about": about,
        "withholds_finding": experiment.finding.is_some() && finding.is_none(),
        "finding": finding,
        "ours": ours,
        "has_macros": !experiment.macros.is_empty(),
        "counts": Counts::of(judged.verdicts()),
        "run_summary": shortfall(&rows).unwrap_or_else(|| format!("{}, all answered.", counted(weight_of(&rows), "run"))),
        "checking": solvers::checking(&rows),
        "doubts": doubts,
        "accepted": (accepted > 0).then(|| counted(accepted, "row")),
        "notes": notes(sheet),
        "missing_macros": macros.missing().map(|it| markdown::inline(&it)).collect::<Vec<_>>(),
        "fetch": (!missing.is_empty()).then(|| invocation.fetch(missing)),
        "claims": claims,
        "figures": figures,
        "analysis": analysis,
        "tables": tables,
        "remarks": remarks,
        "further_remarks": further_remarks,
        "solvers": solvers::views(sheet, site.catalog),
        "glossary": glossary(sheet),
        "datasets": credits(site, sheet),
        "provenance": Provenance::of(sheet, invocation, commits),
    });
    let of_runs = json!({"root": context["root"], "title": experiment.title, "spec": context["provenance"]["spec_path"], "runs": RunsView::of(sheet, &items, invocation)});
    let results = csv::results(sheet);
    let mut files = exports.files;
    files.extend(counterexamples.into_iter().map(|(name, text)| (name, text.into())));
    files.push((
        "index.html".to_owned(),
        site.pages.templates.render("experiment.html", &context)?.into(),
    ));
    files.push((runs::FILE.to_owned(), site.pages.templates.render(runs::FILE, &of_runs)?.into()));
    files.push(("results.csv".to_owned(), results.text.into()));
    files.extend(macros.latex().map(|text| ("macros.tex".to_owned(), text.into())));
    let worked = || site.pages.templates.render("worked.html", &context);
    let summary = Summary {
        project: Some(layout.project),
        worked_instance: experiment.is_worked_instance.then(worked).transpose()?,
        spec: tempolab_spec::files::within_project(&experiment.path),
        title: experiment.title.clone(),
        shortfall: shortfall(&rows),
        has_faults: judged.has_faults(),
        doubted: sheet.doubts().values().sum(),
        claims: judged
            .claims
            .iter()
            .zip(&claims)
            .map(|(judgement, view)| summary::Claim::of(judgement, view))
            .collect(),
        key_columns: results.key_columns,
        timed_columns: results.timed_columns,
        ..uses(experiment)
    };
    Ok((summary, files))
}

/// A summary of just the solvers, programs and generators that an experiment uses.
fn uses(experiment: &Experiment) -> Summary {
    let [mut solvers, mut programs, mut generators] = <[BTreeSet<&String>; 3]>::default();
    for entry in &experiment.solvers {
        match &entry.method {
            Method::Solver(name) => solvers.extend([name]),
            Method::Program(_) => programs.extend([&entry.label]),
            Method::Nothing => {}
        }
    }
    for step in experiment.instances.iter().flat_map(|instance| instance.steps.iter()) {
        match step {
            Step::Generate { name, .. } => generators.extend([name]),
            Step::Member(family, _) => generators.extend([&family.name]),
            _ => {}
        }
    }
    let [solvers, programs, generators] =
        [solvers, programs, generators].map(|names| names.into_iter().cloned().collect());
    Summary { solvers, programs, generators, ..Summary::default() }
}

/// The first kinds of remark, and the number of runs that have others.
fn remarks(sheet: &Sheet, rows: &[Row], invocation: &Invocation) -> (Vec<Remark>, usize) {
    const KINDS: usize = 50;
    const NAMED: usize = 8;
    let kinds = sheet.remarks();
    let identity = if kinds.is_empty() { Vec::new() } else { distinguishing(rows) };
    let mut remarks = Vec::new();
    for alike in kinds.iter().take(KINDS) {
        let Some(outcome) = alike[0].outcome() else { continue };
        let has_failed = !matches!(outcome.status, Status::Ok | Status::Unsupported);
        remarks.push(Remark {
            status: outcome.status,
            message: outcome.message.as_deref().map(|message| both_ends(message, MOST_MESSAGE)),
            runs: alike.iter().take(NAMED).map(|&row| describe_row(row, &identity)).collect(),
            more: alike.len().saturating_sub(NAMED),
            command: command_line(alike[0])
                .filter(|_| has_failed)
                .map(|line| both_ends(&line, MOST_MESSAGE)),
            replay: has_failed.then(|| invocation.replay_row(alike[0], &identity)),
        });
    }
    (remarks, kinds.iter().skip(KINDS).map(Vec::len).sum())
}

/// What a reader of the results must know of how the instances and the output were read.
fn notes(sheet: &Sheet) -> Vec<String> {
    const MOST: usize = 20;
    let mut notes: Vec<_> = sheet
        .unmatched_patterns()
        .iter()
        .map(|(_, name)| format!("The pattern `{name}` matches in no run."))
        .collect();
    if sheet.experiment.instances.iter().any(InstancePoint::is_of_census) {
        notes.push(
            "Instances of an enumeration that agree in all that the spec reads have one row, which is \
             that of the first and counts for all."
                .to_owned(),
        );
    }
    notes.extend(sheet.notes());
    if notes.len() > MOST {
        let further = notes.split_off(MOST).len();
        notes.push(format!("There are {}.", counted(further, "further note")));
    }
    notes
}

/// The metrics that the page uses, each with its meaning as HTML.
fn glossary<'s>(sheet: &'s Sheet) -> Vec<(&'s str, String)> {
    let experiment = sheet.experiment;
    let mut entries = Vec::new();
    for metric in experiment.glossary.values() {
        let is_shown = experiment.report.is_empty()
            && sheet.rows().any(|row| row.metric(metric.name).is_some());
        if is_shown || experiment.text.contains(metric.name) {
            entries.push((metric.name, markdown::inline(metric.help)));
        }
    }
    entries.extend(experiment.derived.iter().map(|(name, derived)| {
        (name.as_str(), markdown::inline(&markdown::code(derived.in_words(experiment).trim())))
    }));
    entries
}

fn credits(site: &Site, sheet: &Sheet) -> Vec<serde_json::Value> {
    let names: IndexSet<&str> =
        sheet.experiment.instances.iter().filter_map(|it| it.dataset.as_deref()).collect();
    let datasets = names.into_iter().filter_map(|name| Some((name, site.datasets.get(name).ok()?)));
    datasets.map(|(name, it)| json!({"name": name, "about": it.about, "citation": it.citation, "terms": it.terms, "link": it.link})).collect()
}
