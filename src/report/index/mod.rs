//! The top of a report: the index of all claims, and a page for each paper.
//!
//! It is made of the experiments' summaries alone, so it lists those of earlier commands as well.

mod listed;
mod paper;
mod uses;

use std::collections::HashMap;

pub(super) use uses::anchor_of_solver;

use serde_json::{Value as Json, json};
use tempolab_core::error::{Result, counted};
use tempolab_spec::{analysis::Verdict, files};

use self::listed::{Listed, counts};
use super::{Site, address, layout::Layout, output::Output, summary::Summary};

/// `written` are the summaries of this command's experiments.
pub(super) fn write(
    site: &Site,
    layout: &Layout,
    written: &[Summary],
    output: &mut Output,
) -> Result<()> {
    let mut summaries: HashMap<_, _> = layout.folders.iter().zip(written).collect();
    summaries.extend(layout.others.iter().map(|(folder, summary)| (folder, summary)));
    let folders = layout.order.iter().map(|stop| &stop.folder);
    let listed: Vec<_> =
        folders.clone().map(|folder| Listed::new(folder, summaries[folder], layout)).collect();

    let templates = &site.pages.templates;
    let mut files = Vec::new();
    let mut sections = Vec::new();
    for paper in &layout.papers {
        let section = paper::section(paper, &listed);
        files.push((
            address::paper_file(&paper.name),
            templates.render("paper.html", &section)?.into(),
        ));
        sections.push(section);
    }
    let claims = listed.iter().flat_map(|experiment| &experiment.claims);
    let others: Vec<_> = listed.iter().filter(|experiment| experiment.paper.is_none()).collect();
    let context = json!({
        "root": "",
        "title": if sections.is_empty() { "Experiments" } else { "Did it reproduce?" },
        "total": counted(claims.clone().count(), "claim"),
        "counts": counts(claims),
        "papers": sections,
        "pressing": pressing(&listed),
        "faulty": listed.iter().filter(|it| it.summary.has_faults).collect::<Vec<_>>(),
        "others": others,
        "others_counts": counts(others.iter().flat_map(|it| &it.claims)),
        "solvers": uses::solvers(&listed, site.catalog),
        "generators": uses::generators(&listed),
    });
    files.push(("index.html".to_owned(), templates.render("index.html", &context)?.into()));

    // The page of a paper that is gone stays for as long as another links to it.
    let (linked, stale): (Vec<_>, Vec<_>) =
        layout.lost_papers.iter().cloned().partition(|(_, path)| layout.is_still_linked(path));
    let papers = layout.papers.iter().map(|it| (it.name.clone(), files::within_project(&it.path)));
    let summary = Summary {
        experiments: folders.cloned().collect(),
        papers: papers.chain(linked).collect(),
        project: Some(layout.project),
        ..Summary::default()
    };
    let stays = |file: &str| stale.iter().all(|(name, _)| address::paper_file(name) != file);
    output.folder("", summary, files, stays)
}

/// The claims that fail, and then the errata.
fn pressing(listed: &[Listed]) -> Vec<Json> {
    let mut pressing = Vec::new();
    for verdict in [Verdict::Fails, Verdict::Erratum] {
        for experiment in listed {
            for claim in experiment.claims.iter().filter(|claim| claim.verdict == verdict) {
                pressing.push(json!({
                    "claim": claim,
                    "authors": experiment.paper.map(|paper| &paper.authors),
                    "title": experiment.title,
                }));
            }
        }
    }
    pressing
}
