//! The top of a report: the index of all claims, and a page for each paper.
//!
//! It is made of the experiments' summaries alone, so it lists those of earlier commands as well.

use std::{collections::BTreeSet, path::Path};

use serde::Serialize;
use serde_json::{Value as Json, json};
use tempolab_core::error::{Result, counted};
use tempolab_spec::{
    Paper, PaperResult,
    analysis::{Counts, Verdict},
    files,
};

use super::{
    Site,
    layout::Layout,
    markdown,
    output::Output,
    summary::{Claim, Summary},
};

/// An experiment in a list.
#[derive(Serialize)]
struct Listed<'a> {
    address: String,
    title: &'a str,
    claims: Vec<ListedClaim<'a>>,
    shortfall: Option<&'a str>,
    has_faults: bool,
    doubted: usize,
    #[serde(skip)]
    paper: Option<&'a Paper>,
    #[serde(skip)]
    stem: String,
}

#[derive(Serialize)]
struct ListedClaim<'a> {
    verdict: Verdict,
    says: String,
    correction: Option<String>,
    source: Option<&'a str>,
    substitute: Option<String>,
    coverage: String,
    #[serde(skip)]
    exhausted: &'a [String],
    is_flagged: bool,
}

/// A relative path as part of an address.
fn encoded(path: &str) -> String {
    let mut address = String::new();
    for byte in path.bytes() {
        if byte.is_ascii_alphanumeric() || b"-_./".contains(&byte) {
            address.push(byte.into());
        } else {
            address += &format!("%{byte:02X}");
        }
    }
    address
}

fn paper_file(paper: &Paper) -> String {
    if paper.name.is_empty() {
        "paper.html".to_owned()
    } else {
        format!("{}/paper.html", paper.name)
    }
}

pub(super) fn paper_address(paper: &Paper) -> String {
    encoded(&paper_file(paper))
}

/// `written` are the summaries of this command's experiments.
pub(super) fn write(
    site: &Site,
    layout: &Layout,
    written: &[Summary],
    output: &mut Output,
) -> Result<()> {
    let mut all: Vec<_> = layout.folders.iter().zip(written).collect();
    if !layout.others.is_empty() {
        all.extend(layout.others.iter().map(|(folder, summary)| (folder, summary)));
        all.sort_by_key(|(folder, _)| Path::new(*folder));
    }
    let listed: Vec<_> =
        all.iter().map(|(folder, summary)| Listed::new(folder, summary, layout)).collect();
    let mut papers: Vec<_> = layout.papers.iter().collect();
    papers.sort_by_key(|paper| &paper.name);

    let mut files = Vec::new();
    let mut sections = Vec::new();
    for paper in &papers {
        sections.push(section(paper, &listed));
        files.push((
            paper_file(paper),
            site.pages.templates.render("paper.html", &sections.last())?,
        ));
    }
    let others: Vec<_> = listed.iter().filter(|it| it.paper.is_none()).collect();
    let context = json!({
        "root": "",
        "title": if sections.is_empty() { "Experiments" } else { "Did it reproduce?" },
        "summary": counts(listed.iter().flat_map(|it| &it.claims)).to_string(),
        "papers": sections,
        "pressing": pressing(&listed),
        "faulty": listed.iter().filter(|it| it.has_faults).collect::<Vec<_>>(),
        "others": others,
        "others_counts": counts(others.iter().flat_map(|it| &it.claims)),
    });
    files.push(("index.html".to_owned(), site.pages.templates.render("index.html", &context)?));
    let summary = Summary {
        experiments: all.iter().map(|(folder, _)| (*folder).clone()).collect(),
        papers: papers
            .iter()
            .map(|paper| (paper.name.clone(), files::within_project(&paper.path)))
            .collect(),
        ..Summary::default()
    };
    output.folder("", summary, files.into_iter().map(|(name, text)| (name, text.into())).collect())
}

impl<'a> Listed<'a> {
    fn new(folder: &str, summary: &'a Summary, layout: &'a Layout) -> Self {
        let spec = Path::new(&summary.spec);
        Self {
            address: format!("{}/index.html", encoded(folder)),
            title: &summary.title,
            claims: summary.claims.iter().map(ListedClaim::new).collect(),
            shortfall: summary.shortfall.as_deref(),
            has_faults: summary.has_faults,
            doubted: summary.doubted,
            paper: layout.paper_of(spec),
            stem: spec.file_stem().unwrap_or_default().display().to_string(),
        }
    }
}

impl<'a> ListedClaim<'a> {
    fn new(claim: &'a Claim) -> Self {
        let covered =
            || format!("Covers {} of {}.", claim.covered, counted(claim.planned, "planned row"));
        Self {
            verdict: claim.verdict,
            says: markdown::inline(&claim.says),
            correction: claim.correction.as_deref().map(markdown::inline),
            source: claim.source.as_deref(),
            substitute: claim.substitute.as_deref().map(markdown::inline),
            coverage: claim.coverage.clone().unwrap_or_else(covered),
            exhausted: &claim.exhausted,
            is_flagged: claim.is_flagged,
        }
    }
}

fn counts<'c>(claims: impl Iterator<Item = &'c ListedClaim<'c>>) -> Counts {
    Counts::of(claims.map(|claim| (claim.substitute.is_some(), claim.verdict)))
}

/// What the index and the paper's own page say of a paper.
fn section(paper: &Paper, listed: &[Listed]) -> Json {
    let mut own: Vec<_> =
        listed.iter().filter(|it| it.paper.is_some_and(|it| it.path == paper.path)).collect();
    own.sort_by_key(|it| {
        paper
            .contents
            .iter()
            .position(|result| result.experiments.contains(&it.stem))
            .unwrap_or(usize::MAX)
    });
    let claims = own.iter().flat_map(|it| &it.claims);
    let contents: Vec<_> = paper.contents.iter().map(|result| paper_result(result, &own)).collect();
    let untested: Vec<_> = contents
        .iter()
        .filter(|it| it["is_tested"] == false && it["is_background"] == false)
        .collect();

    // The sentence was written beforehand, and is no summary of runs that say otherwise.
    let has_all = paper
        .contents
        .iter()
        .flat_map(|it| &it.experiments)
        .all(|stem| own.iter().any(|it| it.stem == *stem));
    let is_borne_out = has_all
        && !own.iter().any(|it| it.has_faults)
        && claims.clone().all(|it| {
            !matches!(it.verdict, Verdict::Fails | Verdict::HoldsInPart | Verdict::NotRun)
        });
    json!({
        "root": "../".repeat(paper_file(paper).matches('/').count()),
        "address": paper_address(paper),
        "title": paper.title,
        "authors": paper.authors,
        "venue": paper.venue,
        "about": paper.about.as_deref().map(markdown::blocks),
        "finding": paper.finding.as_deref().filter(|_| is_borne_out).map(markdown::inline),
        "counts": counts(claims.clone().filter(|claim| claim.source.is_some())),
        "our_counts": counts(claims.filter(|claim| claim.source.is_none())),
        "untested": untested,
        "contents": contents,
        "experiments": own,
    })
}

fn paper_result(result: &PaperResult, experiments: &[&Listed]) -> Json {
    let covering = experiments.iter().filter(|it| result.experiments.contains(&it.stem));
    let claims = experiments.iter().flat_map(|it| &it.claims);
    let about_it =
        claims.filter(|claim| claim.source.is_some_and(|source| names(source, &result.item)));
    let judged = about_it.clone().filter(|claim| claim.verdict != Verdict::NotRun);
    json!({
        "item": result.item,
        "says": result.says.as_deref().map(markdown::inline),
        "reason": result.reason.as_deref().map(markdown::inline),
        "experiments": covering.map(|it| json!({"title": it.title, "address": it.address})).collect::<Vec<_>>(),
        "is_background": result.is_background,
        "is_tested": judged.clone().any(|claim| claim.substitute.is_none()),
        "has_substitute": judged.clone().next().is_some(),
        "exhausted": about_it.clone().flat_map(|claim| claim.exhausted).collect::<BTreeSet<_>>(),
        "counts": counts(about_it),
    })
}

/// Whether a claim's `source` names `item`: "Theorem 1" is not named by "Theorem 12" or "Theorem 1.2".
fn names(source: &str, item: &str) -> bool {
    source.match_indices(item).any(|(at, _)| {
        !source[at + item.len()..].trim_start_matches('.').starts_with(char::is_alphanumeric)
    })
}

/// The claims that fail, and then the errata.
fn pressing(listed: &[Listed]) -> Vec<Json> {
    let mut pressing = Vec::new();
    for verdict in [Verdict::Fails, Verdict::Erratum] {
        for experiment in listed {
            for (claim, number) in
                experiment.claims.iter().zip(1..).filter(|(claim, _)| claim.verdict == verdict)
            {
                pressing.push(json!({
                    "claim": claim,
                    "authors": experiment.paper.map(|paper| &paper.authors),
                    "title": experiment.title,
                    "address": experiment.address,
                    "number": number,
                }));
            }
        }
    }
    pressing
}
