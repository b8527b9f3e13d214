//! The links from an experiment's page to the one before it and the one after it.

use std::fs;

use serde_json::json;
use tempolab_core::{digest::Digest, error::Result};

use super::{Pages, address, layout::Layout, output::Output, summary::Summary};

const PAGE: &str = "index.html";
/// What stands around the links in a page.
const AROUND: [&str; 2] = ["<nav class=\"neighbours link\">", "</nav>"];

/// The links of the page in `folder`, as HTML.
pub(super) fn links(pages: &Pages, layout: &Layout, folder: &str) -> Result<String> {
    let [previous, next] = layout.neighbours(folder).map(|stop| {
        let stop = stop?;
        Some(json!({"title": stop.title, "address": address::of_experiment(&stop.folder)}))
    });
    let root = "../".repeat(folder.split('/').count());
    let values = json!({"root": root, "previous": previous, "next": next});
    Ok(pages.templates.render("neighbours.html", &values)?.trim().to_owned())
}

/// Renews the links in the pages that this command does not write, unless someone has edited those.
pub(super) fn renew_others(pages: &Pages, layout: &Layout, output: &mut Output) -> Result<()> {
    for (folder, summary) in &layout.others {
        let Ok(page) = fs::read_to_string(pages.out.join(folder).join(PAGE)) else { continue };
        let Some((before, rest)) = page.split_once(AROUND[0]) else { continue };
        let Some((old, after)) = rest.split_once(AROUND[1]) else { continue };
        let new = links(pages, layout, folder)?;
        if new != old && summary.digests.get(PAGE) == Some(&Digest::of(page.as_bytes())) {
            let page = [before, AROUND[0], &new, AROUND[1], after].concat();
            let summary =
                Summary { files: Vec::new(), digests: Default::default(), ..summary.clone() };
            output.folder(folder, summary, vec![(PAGE.to_owned(), page.into())], |_| true)?;
        }
    }
    Ok(())
}
