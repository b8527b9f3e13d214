//! The Tera templates: the built-in ones, and a user's own in their place.

use std::{error::Error as _, fs, path::Path};

use indexmap::IndexMap;
use tempolab_core::error::{Error, OnFile, Result};
use tera::{Kwargs, State, Tera, Value};

use super::packed;

macro_rules! embedded {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("templates/", $name)))),*]
    };
}

/// Tera escapes by suffix, so whatever shows users' text must end in `.html`.
const BUILT_IN: &[(&str, &str)] = &embedded![
    "base.html",
    "index.html",
    "paper.html",
    "experiment.html",
    "neighbours.html",
    "runs.html",
    "listing.html",
    "counts.html",
    "claim.html",
    "statement.html",
    "figure.html",
    "table.html",
    "published.html",
    "worked.html",
    "uses.html",
    "style.css",
    "script.js",
    "query.js",
    "packed.js",
    "tables.js",
    "charts.js",
    "search.js"
];

pub struct Templates(Tera);

impl Templates {
    /// The built-in templates, with those in `own` added or put in their place.
    pub fn load(own: Option<&Path>) -> Result<Self> {
        let mut sources: IndexMap<String, String> =
            BUILT_IN.iter().map(|&(name, text)| (name.to_owned(), text.to_owned())).collect();
        if let Some(folder) = own {
            for entry in fs::read_dir(folder).on_file("read", folder)? {
                let path = entry.on_file("read", folder)?.path();
                if path.extension().is_some_and(|suffix| {
                    ["html", "css", "js"].iter().any(|known| suffix == *known)
                }) {
                    let name = path.file_name().unwrap_or_default().display().to_string();
                    sources.insert(name, fs::read_to_string(&path).on_file("read", &path)?);
                }
            }
        }
        let mut tera = Tera::new();
        tera.register_filter("packed", |html: &str, _: Kwargs, _: &State| {
            Value::safe_string(&packed::element(html))
        });
        tera.add_raw_templates(sources).map_err(explain)?;
        Ok(Self(tera))
    }

    pub(super) fn render(&self, name: &str, values: &impl serde::Serialize) -> Result<String> {
        tera::Context::from_serialize(values)
            .and_then(|context| self.0.render(name, &context))
            .map_err(explain)
    }
}

fn explain(error: tera::Error) -> Error {
    let causes = std::iter::successors(error.source(), |&cause| cause.source())
        .map(|cause| format!(": {cause}"));
    Error::new(format_args!("in a template: {error}{}", causes.collect::<String>()))
}
