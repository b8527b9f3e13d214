//! A counterexample that has been shrunk: its sentence, its picture and its files.

use serde::Serialize;
use tempolab_core::{
    catalog::{Drawing, Instance},
    error::counted,
};
use tempolab_spec::analysis::Counterexample;

use super::words::listed;
use crate::{exports::Link, number, picture};

#[derive(Debug, Clone, Serialize)]
pub(crate) struct CounterexampleView {
    svg: Option<String>,
    exports: Vec<Link>,
}

impl CounterexampleView {
    /// That of the claim with this number. It adds its own to `files`.
    pub fn of(shrunk: &Counterexample, claim: usize, files: &mut Vec<(String, String)>) -> Self {
        let mut view = Self { svg: None, exports: Vec::new() };
        let mut add = |format, suffix, text| {
            let name = format!("counterexample-{claim}.{suffix}");
            view.exports.push((format, name.clone()));
            files.push((name, text));
        };
        add("CSV", "csv", shrunk.csv());
        let instance = shrunk.links.instance();
        let graph = instance.network().graph();
        if picture::has_room(graph.vertex_count() as f64, graph.edge_count() as f64) {
            let sketch = [picture::sketch(&Drawing::of_instance(&instance))];
            add("TikZ", "tex", picture::tikz(&sketch));
            let svg = picture::svg(&sketch);
            add("SVG", "svg", svg.clone());
            view.svg = Some(svg);
        }
        view
    }
}

pub fn counterexample_words(shrunk: &Counterexample) -> String {
    let Counterexample { links, is_minimal, tried, refutation } = shrunk;
    let instance = links.instance();
    let kind = match is_minimal {
        true => "Minimal counterexample".to_owned(),
        false => format!(
            "Counterexample after {}, where `--budget` ran out",
            counted(*tried, "candidate")
        ),
    };
    let sides = refutation
        .sides
        .iter()
        .map(|(text, value)| format!("{text} is {}", number::value(value, 17)));
    let sides = listed(&sides.collect::<Vec<_>>()).unwrap_or("the claim is false".to_owned());
    format!("{kind}: {}. For {}, {sides}.", size(&instance), refutation.run)
}

/// Its size, and what a reader of its table must be told.
fn size(instance: &Instance) -> String {
    let graph = instance.network().graph();
    let links = match instance.fact("contacts").and_then(|count| count.number()) {
        Some(contacts) => counted(
            contacts as usize,
            if graph.is_directed() { "directed contact" } else { "contact" },
        ),
        None => counted(graph.edge_count(), if graph.is_directed() { "arc" } else { "edge" }),
    };
    let vertices = match graph.vertex_count() {
        1 => "1 vertex".to_owned(),
        count => format!("{count} vertices"),
    };
    let mut words = format!("{vertices} and {links}");
    for (word, name) in [", from", " to"].into_iter().zip(instance.terminal_names()) {
        words.extend(name.map(|name| format!("{word} {name}")));
    }
    words
}
