//! The top of a report: the index of all claims, and a page for each paper.

use serde::Serialize;
use serde_json::json;

use super::{
    Site, claims::ClaimView, markdown, output::Output, summary::Summary, table::shortfall,
};
use crate::{
    analysis::{Counts, Judged, Verdict},
    error::Result,
    spec::Paper,
};

#[derive(Serialize)]
struct Entry<'a> {
    name: &'a str,
    title: &'a str,
    address: String,
    counts: Counts,
    claims: &'a [ClaimView],
    shortfall: Option<String>,
    has_faults: bool,
    /// How many rows may not be the results of the spec as it is now.
    doubted: usize,
}

fn counts_of<'c>(claims: impl Iterator<Item = &'c ClaimView>) -> Counts {
    Counts::of(claims.map(|claim| claim.verdict))
}

/// A relative path as part of an address.
fn encoded(path: &str) -> String {
    let byte = |byte: u8| match byte.is_ascii_alphanumeric() || b"-_./".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    path.bytes().map(byte).collect()
}

fn paper_file(paper: &Paper) -> String {
    paper.experiment_name("paper.html")
}

pub(super) fn paper_address(paper: &Paper) -> String {
    encoded(&paper_file(paper))
}

/// Whether a claim's `source` names `item`: "Theorem 1" is not named by "Theorem 12" or "Theorem 1.2".
fn names(source: &str, item: &str) -> bool {
    source.match_indices(item).any(|(at, _)| {
        !source[at + item.len()..].trim_start_matches('.').starts_with(char::is_alphanumeric)
    })
}

pub(super) fn write(
    site: &Site,
    judged: &[Judged],
    claims: &[Vec<ClaimView>],
    output: &mut Output,
) -> Result<()> {
    let mut entries = Vec::new();
    for (judged, claims) in judged.iter().zip(claims) {
        let sheet = judged.sheet;
        let rows: Vec<_> = sheet.rows().collect();
        entries.push(Entry {
            name: &sheet.experiment.name,
            title: &sheet.experiment.title,
            address: format!("{}/index.html", encoded(&sheet.experiment.name)),
            counts: counts_of(claims.iter()),
            claims,
            shortfall: shortfall(&rows),
            has_faults: judged.has_faults(),
            doubted: sheet.doubts().values().sum(),
        });
    }
    let counts = |entries: &[&Entry]| counts_of(entries.iter().flat_map(|entry| entry.claims));
    let folder_of =
        |entry: &Entry| entry.name.rsplit_once('/').map_or("", |(folder, _)| folder).to_owned();

    let (mut files, mut sections) = (Vec::new(), Vec::new());
    for paper in &site.project.papers {
        let mut own: Vec<&Entry> =
            entries.iter().filter(|entry| folder_of(entry) == paper.name).collect();
        let covers = |stems: &[String], entry: &Entry| {
            stems.iter().any(|stem| paper.experiment_name(stem) == entry.name)
        };
        own.sort_by_key(|entry| {
            paper
                .contents
                .iter()
                .position(|it| covers(&it.experiments, entry))
                .unwrap_or(usize::MAX)
        });
        let contents = paper.contents.iter().map(|finding| {
            let covering: Vec<_> = own.iter().filter(|entry| covers(&finding.experiments, entry)).collect();
            let about_it = |claim: &&ClaimView| claim.source.as_deref().is_some_and(|source| names(source, &finding.item));
            json!({
                "item": finding.item,
                "says": finding.says.as_deref().map(markdown::inline),
                "reason": finding.reason.as_deref().map(markdown::inline),
                "experiments": covering.iter().map(|it| json!({"title": it.title, "address": it.address})).collect::<Vec<_>>(),
                "counts": counts_of(own.iter().flat_map(|entry| entry.claims).filter(about_it)),
            })
        });
        let claims = own.iter().flat_map(|entry| entry.claims);
        let mut section = json!({
            "title": paper.title,
            "authors": paper.authors,
            "venue": paper.venue,
            "address": paper_address(paper),
            "counts": counts_of(claims.clone().filter(|claim| claim.source.is_some())),
            "our_counts": counts_of(claims.filter(|claim| claim.source.is_none())),
            "experiments": own,
        });
        sections.push(section.clone());
        section["root"] = json!("../".repeat(paper_file(paper).matches('/').count()));
        section["about"] = json!(paper.about.as_deref().map(markdown::blocks));
        section["contents"] = contents.collect();
        files.push((paper_file(paper), site.pages.templates.render("paper.html", &section)?));
    }

    let all: Vec<&Entry> = entries.iter().collect();
    let others: Vec<_> = entries
        .iter()
        .filter(|entry| site.project.papers.iter().all(|paper| paper.name != folder_of(entry)))
        .collect();
    let pressing = [Verdict::Fails, Verdict::Erratum].into_iter().flat_map(|verdict| {
        let claims = entries.iter().flat_map(|entry| {
            entry.claims.iter().zip(1..).map(move |(claim, number)| (entry, claim, number))
        });
        claims.filter(move |(_, claim, _)| claim.verdict == verdict)
    });
    let pressing = pressing.map(|(entry, claim, number)| {
        let paper = site.project.papers.iter().find(|paper| paper.name == folder_of(entry));
        json!({
            "claim": claim,
            "authors": paper.map(|paper| &paper.authors),
            "title": entry.title,
            "address": entry.address,
            "number": number,
        })
    });
    let context = json!({
        "root": "",
        "title": if sections.is_empty() { "Experiments" } else { "Did it reproduce?" },
        "summary": counts(&all).to_string(),
        "papers": sections,
        "pressing": pressing.collect::<Vec<_>>(),
        "faulty": entries.iter().filter(|entry| entry.has_faults).collect::<Vec<_>>(),
        "others": others,
        "others_counts": counts(&others),
    });
    files.push(("index.html".to_owned(), site.pages.templates.render("index.html", &context)?));
    let experiments = entries.iter().map(|entry| entry.name.to_owned()).collect();
    output.folder("", Summary { experiments, ..Summary::default() }, files)
}
