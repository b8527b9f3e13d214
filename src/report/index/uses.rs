//! The index's lists of solvers and generators, each with the experiments that use it.

use std::collections::BTreeMap;

use serde::Serialize;
use tempolab_core::catalog::Catalog;

use super::listed::{Link, Listed};
use crate::{address, markdown, summary::Summary};

#[derive(Serialize)]
pub(super) struct Used<'a> {
    name: &'a str,
    anchor: String,
    /// What it is, as HTML.
    about: Option<String>,
    experiments: Vec<Link<'a>>,
}

/// Where the index lists a solver of the catalog, or a program by its label.
pub(crate) fn anchor_of_solver(name: &str, is_program: bool) -> String {
    format!("{}-{}", if is_program { "program" } else { "solver" }, address::slug(name))
}

pub(super) fn solvers<'a>(listed: &'a [Listed], catalog: &Catalog) -> Vec<Used<'a>> {
    let mut all = Vec::new();
    for (name, experiments) in uses(listed, |summary| &summary.solvers) {
        let about =
            catalog.solver(name).ok().map(|solver| markdown::inline(solver.about.summary()));
        all.push(Used { name, anchor: anchor_of_solver(name, false), about, experiments });
    }
    for (name, experiments) in uses(listed, |summary| &summary.programs) {
        let about = Some("An outside program, by its label.".to_owned());
        all.push(Used { name, anchor: anchor_of_solver(name, true), about, experiments });
    }
    all
}

pub(super) fn generators<'a>(listed: &'a [Listed]) -> Vec<Used<'a>> {
    let used = |(name, experiments)| {
        let anchor = format!("generator-{}", address::slug(name));
        Used { name, anchor, about: None, experiments }
    };
    uses(listed, |summary| &summary.generators).into_iter().map(used).collect()
}

fn uses<'a>(
    listed: &'a [Listed],
    names: fn(&Summary) -> &Vec<String>,
) -> BTreeMap<&'a str, Vec<Link<'a>>> {
    let mut uses = BTreeMap::<&str, Vec<Link>>::new();
    for experiment in listed {
        for name in names(experiment.summary) {
            uses.entry(name).or_default().push(experiment.link());
        }
    }
    uses
}
