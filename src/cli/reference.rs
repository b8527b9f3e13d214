//! The catalog as prose: an article for each entry, for the terminal and for the reference page.

use tempolab_core::{
    catalog::{About, Catalog, Kind, Metric, Param, Params, Problem, Recipe, Terminals, standard},
    expr::{Aggregate, Function},
};
use tempolab_spec::datasets::Datasets;

use super::columns;

pub(super) struct Article {
    pub name: String,
    pub chapter: String,
    paragraphs: Vec<String>,
    /// Each with its heading, and lines of a name and an explanation.
    lists: Vec<(&'static str, Vec<(String, String)>)>,
}

fn params(params: &[Param]) -> Vec<(String, String)> {
    let line = |param: &Param| {
        let default = match &param.default {
            Some(value) => format!("; default `{value}`"),
            None => if param.required { "; required" } else { "" }.to_owned(),
        };
        (param.name.to_owned(), format!("{} ({}{default})", param.help, param.values()))
    };
    params.iter().map(line).collect()
}

fn metrics<'a>(metrics: impl IntoIterator<Item = &'a Metric>) -> Vec<(String, String)> {
    let unit = |metric: &Metric| metric.unit.map(|unit| format!(" ({unit})")).unwrap_or_default();
    metrics
        .into_iter()
        .map(|metric| (metric.name.to_owned(), format!("{}{}", metric.help, unit(metric))))
        .collect()
}

impl Article {
    fn new(name: &str, chapter: &str, paragraphs: impl IntoIterator<Item = String>) -> Self {
        Self {
            name: name.to_owned(),
            chapter: chapter.to_owned(),
            paragraphs: paragraphs.into_iter().collect(),
            lists: Vec::new(),
        }
    }

    fn of(about: &About, chapter: &str, role: String) -> Self {
        let seeded = if about.random { " It uses the seed." } else { "" };
        let source =
            about.source.map(|source| format!("Source: {}.", source.trim_end_matches('.')));
        Self::new(
            about.name,
            chapter,
            [about.help.to_owned(), format!("{role}{seeded}")].into_iter().chain(source),
        )
    }

    fn list(mut self, heading: &'static str, lines: Vec<(String, String)>) -> Self {
        self.lists.extend((!lines.is_empty()).then_some((heading, lines)));
        self
    }

    pub fn text(&self) -> String {
        let list = |(heading, lines): &(_, Vec<(String, String)>)| {
            let lines =
                columns(lines.iter().map(|(name, text)| (name.as_str(), text.clone())).collect());
            format!("{heading}s:\n  {}", lines.replace('\n', "\n  "))
        };
        [self.name.clone()]
            .into_iter()
            .chain(self.paragraphs.clone())
            .chain(self.lists.iter().map(list))
            .collect::<Vec<_>>()
            .join("\n\n")
    }

    fn markdown(&self) -> String {
        let table = |(heading, lines): &(_, Vec<(String, String)>)| {
            let rows: String = lines
                .iter()
                .map(|(name, text)| format!("\n| `{name}` | {} |", text.replace('|', "\\|")))
                .collect();
            format!("| {heading} | Meaning |\n|---|---|{rows}")
        };
        [format!("### {}", self.name)]
            .into_iter()
            .chain(self.paragraphs.clone())
            .chain(self.lists.iter().map(table))
            .collect::<Vec<_>>()
            .join("\n\n")
    }
}

fn takes(problem: &Problem) -> String {
    problem.takes.iter().map(Kind::to_string).collect::<Vec<_>>().join(" or ")
}

/// Every article. In a `whole` manual, a solver does not repeat what its problem's article says.
pub(super) fn articles(catalog: &Catalog, datasets: &Datasets, whole: bool) -> Vec<Article> {
    let shared = if whole { Vec::new() } else { Terminals::declare() };
    let mut all = vec![
        Article::new("instance", "Instances", ["What every instance takes and every run has. Only a network of contacts has `contacts`, `first_time` and `last_time`, and only a GTFS feed has `connections`.".to_owned()])
            .list("Parameter", params(&Terminals::declare()))
            .list("Metric", metrics(standard::ALL.iter().chain(Kind::Contacts.facts()))),
        Article::new("file", "Instances", ["An instance from `file:` or `dataset:`, or the file of `solve` and `inspect`.".to_owned()])
            .list("Parameter", params(&tempolab_formats::params()[if whole { Terminals::declare().len() } else { 0 }..])),
        Article::new("measurements", "Instances", ["What the runs of an outside program, and runs with several trials, may have besides.".to_owned()])
            .list("Metric", metrics(standard::OF_PROGRAMS.iter().chain([&standard::EXIT_CODE]).chain(standard::OF_TRIALS))),
    ];
    let selectors: Vec<_> = catalog
        .edge_models()
        .iter()
        .map(|it| format!("`{}` for {}", it.selectors.join("` or `"), it.about.name))
        .collect();
    for topology in catalog.topologies() {
        let role = format!(
            "A topology. It takes one edge model and its parameters: {}.",
            selectors.join(", ")
        );
        let own =
            [topology.about.params.clone(), Recipe::joining_params(false), shared.clone()].concat();
        all.push(
            Article::of(
                &topology.about,
                "Topologies",
                if whole { "A topology.".to_owned() } else { role },
            )
            .list("Parameter", params(&own)),
        );
    }
    for model in catalog.edge_models() {
        let role = format!(
            "An edge model that makes {}. Give a topology `{}`, or name this model as the generator.",
            model.kind,
            model.selectors.join("` or `")
        );
        let own =
            [model.about.params.clone(), Recipe::joining_params(true), shared.clone()].concat();
        all.push(
            Article::of(&model.about, "Edge models", role)
                .list("Parameter", params(&own))
                .list("Metric", metrics(model.about.metrics)),
        );
    }
    for generator in catalog.generators() {
        let own = [generator.about.params.clone(), shared.clone()].concat();
        let article = Article::of(
            &generator.about,
            "Other generators",
            format!("A generator of {}.", generator.kind),
        );
        all.push(
            article
                .list("Parameter", params(&own))
                .list("Metric", metrics(generator.about.metrics)),
        );
    }
    for enumeration in catalog.enumerations() {
        let about = &enumeration.about;
        let role = match enumeration.kind() {
            Some(kind) => format!("An enumeration of {kind}, for `enumerate`."),
            None => format!(
                "An enumeration, for `enumerate`. It takes one edge model and its parameters: {}.",
                selectors.join(", ")
            ),
        };
        let article = Article::of(about, "Enumerations", role);
        all.push(
            article.list("Parameter", params(&about.params)).list("Metric", metrics(about.metrics)),
        );
    }
    for transform in catalog.transforms() {
        let article = Article::of(
            &transform.about,
            "Transforms",
            format!("A transform of {}.", transform.kind),
        );
        all.push(
            article
                .list("Parameter", params(&transform.about.params))
                .list("Metric", metrics(transform.about.metrics)),
        );
    }
    for problem in catalog.problems() {
        let chapter = format!("The problem {}", problem.name);
        let solvers: Vec<_> =
            catalog.solvers().iter().filter(|solver| solver.problem.name == problem.name).collect();
        let shared = (problem.params)();
        if whole || solvers.iter().all(|solver| solver.about.name != problem.name) {
            let name = if whole {
                format!("Every solver of {}", problem.name)
            } else {
                problem.name.to_owned()
            };
            let article = Article::new(
                &name,
                &chapter,
                [problem.help.to_owned(), format!("It takes {}.", takes(problem))],
            );
            all.push(
                article.list("Parameter", params(&shared)).list("Metric", metrics(problem.metrics)),
            );
        }
        for solver in solvers {
            let role = if whole {
                "A solver.".to_owned()
            } else {
                format!(
                    "A solver of the problem {}, on {}. {}",
                    problem.name,
                    takes(problem),
                    problem.help
                )
            };
            let own = &solver.about.params[if whole { shared.len() } else { 0 }..];
            let reported = solver.all_metrics().skip(if whole { problem.metrics.len() } else { 0 });
            let curves = solver
                .curves
                .iter()
                .map(|curve| (curve.name.to_owned(), curve.help.to_owned()))
                .collect();
            all.push(
                Article::of(&solver.about, &chapter, role)
                    .list("Parameter", params(own))
                    .list("Metric", metrics(reported))
                    .list("For each vertex", metrics(solver.problem.per_vertex.iter()))
                    .list("Curve", curves),
            );
        }
    }
    for (name, dataset) in datasets.all() {
        all.push(Article::new(
            name,
            "Data sets",
            [format!("{} {}", dataset.about, dataset.credit())],
        ));
    }
    let functions =
        Function::ALL.iter().map(|it| (it.usage.to_owned(), it.help.to_owned())).collect();
    let aggregates =
        Aggregate::ALL.iter().map(|it| (it.usage.to_owned(), it.help.to_owned())).collect();
    let about = "What an expression may call. An aggregate is over the solved runs of a group, unless it says otherwise.";
    all.push(
        Article::new("functions", "Expressions", [about.to_owned()])
            .list("Function", functions)
            .list("Aggregate", aggregates),
    );
    all
}

/// `docs/reference.md`.
pub(super) fn manual(articles: &[Article]) -> String {
    let mut parts = vec!["# Reference\n\n<!-- Generated from the catalog by `cargo xtask docs`. Do not edit. -->\n\n`tempolab describe NAME` prints any of these.".to_owned()];
    for chapter in articles.chunk_by(|a, b| a.chapter == b.chapter) {
        parts.push(format!("## {}", chapter[0].chapter));
        parts.extend(chapter.iter().map(Article::markdown));
    }
    parts.join("\n\n")
}
