//! What the index and a paper's own page say of it.

use std::collections::BTreeSet;

use serde::Serialize;
use serde_json::{Value as Json, json};
use tempolab_spec::{Paper, PaperResult, analysis::Verdict};

use super::listed::{Listed, ListedClaim, counts};
use crate::{address, claims::SideBySide, markdown};

/// The values that a paper prints under one of its numbers, beside ours.
#[derive(Serialize)]
struct PublishedTable<'a> {
    source: &'a str,
    claims: Vec<&'a ListedClaim<'a>>,
    values: SideBySide,
}

pub(super) fn section(paper: &Paper, listed: &[Listed]) -> Json {
    let own: Vec<_> =
        listed.iter().filter(|it| it.paper.is_some_and(|it| it.path == paper.path)).collect();
    let claims = own.iter().flat_map(|it| &it.claims);
    let tables = published_tables(paper, claims.clone());
    let contents: Vec<_> = paper.contents.iter().map(|it| result(it, &own, &tables)).collect();
    let untested: Vec<_> = contents
        .iter()
        .filter(|it| it["is_tested"] == false && it["is_background"] == false)
        .collect();
    let worked = own.iter().filter_map(|experiment| {
        Some(json!({"link": experiment.link(), "html": experiment.summary.worked_instance.as_ref()?}))
    });

    // The sentence was written beforehand, and is no summary of runs that say otherwise.
    let has_all = paper
        .contents
        .iter()
        .flat_map(|it| &it.experiments)
        .all(|stem| own.iter().any(|it| it.stem == *stem));
    let is_borne_out = has_all
        && !own.iter().any(|it| it.summary.has_faults)
        && claims.clone().all(|it| {
            !matches!(it.verdict, Verdict::Fails | Verdict::HoldsInPart | Verdict::NotRun)
        });
    json!({
        "root": "../".repeat(address::paper_file(&paper.name).matches('/').count()),
        "address": address::of_paper(&paper.name),
        "slug": address::slug(if paper.name.is_empty() { "/" } else { &paper.name }),
        "title": paper.title,
        "authors": paper.authors,
        "venue": paper.venue,
        "about": paper.about.as_deref().map(markdown::blocks),
        "finding": paper.finding.as_deref().filter(|_| is_borne_out).map(markdown::inline),
        "counts": counts(claims.clone().filter(|claim| claim.source.is_some())),
        "our_counts": counts(claims.filter(|claim| claim.source.is_none())),
        "worked_instances": worked.collect::<Vec<_>>(),
        "untested": untested,
        "contents": contents,
        "tables": tables,
        "experiments": own,
    })
}

/// In the paper's order. Claims on further columns of the same lines make one table.
fn published_tables<'a>(
    paper: &Paper,
    claims: impl Iterator<Item = &'a ListedClaim<'a>>,
) -> Vec<PublishedTable<'a>> {
    let mut tables: Vec<PublishedTable> = Vec::new();
    for claim in claims {
        let (Some(source), Some(values)) = (claim.source, &claim.stored.published) else {
            continue;
        };
        match tables.iter_mut().find(|it| it.source == source && it.values.is_continued_by(values))
        {
            Some(table) => {
                table.values.append(values);
                table.claims.push(claim);
            }
            None => {
                tables.push(PublishedTable { source, claims: vec![claim], values: values.clone() })
            }
        }
    }
    tables.sort_by_key(|table| {
        let place = paper.contents.iter().position(|result| names(table.source, &result.item));
        (place.unwrap_or(usize::MAX), table.source)
    });
    tables
}

fn result(result: &PaperResult, experiments: &[&Listed], tables: &[PublishedTable]) -> Json {
    let covering = experiments.iter().filter(|it| result.experiments.contains(&it.stem));
    let claims = experiments.iter().flat_map(|it| &it.claims);
    let about_it =
        claims.filter(|claim| claim.source.is_some_and(|source| names(source, &result.item)));
    let judged = about_it.clone().filter(|claim| claim.verdict != Verdict::NotRun);
    json!({
        "item": result.item,
        "says": result.says.as_deref().map(markdown::inline),
        "reason": result.reason.as_deref().map(markdown::inline),
        "experiments": covering.map(|experiment| experiment.link()).collect::<Vec<_>>(),
        "table": tables.iter().position(|table| names(table.source, &result.item)).map(|at| at + 1),
        "is_background": result.is_background,
        "is_tested": judged.clone().any(|claim| claim.substitute.is_none()),
        "has_substitute": judged.clone().next().is_some(),
        "exhausted": about_it.clone().flat_map(|claim| &claim.stored.exhausted).collect::<BTreeSet<_>>(),
        "counts": counts(about_it),
    })
}

/// Whether a claim's `source` names `item`: "Theorem 1" is not named by "Theorem 12" or "Theorem 1.2".
fn names(source: &str, item: &str) -> bool {
    source.match_indices(item).any(|(at, _)| {
        !source[at + item.len()..].trim_start_matches('.').starts_with(char::is_alphanumeric)
    })
}
