//! The JSON Schema of a spec, made from the catalog, for editors to complete and check by.
//!
//! It accepts every spec that `tempolab check` does. It refuses the mistakes of form, and cannot see
//! those in expressions, in files, or between entries.

mod shapes;

use serde_json::{Value as Json, json};
use tempolab_core::catalog::{About, Catalog, Domain, Param, ParamType, Recipe};

use self::shapes::*;
use super::{
    Best, Fit, MAX_RUNS, PlotKind, Subject,
    parse::{self, adapter, claims, instances, items, limits, solvers, terms},
};

/// Something of the catalog's, with all the parameters that it may have.
type Named<'c> = (&'c About, Vec<Param>);

pub fn schema(catalog: &Catalog) -> Json {
    let markdown = |what: &str| described(&format!("{what}, in Markdown."), text());
    let mut values = json!({
        "title": text(),
        "about": markdown("What is asked"),
        "finding": markdown("What was found"),
        "ours": markdown("What is the experimenter's own construction"),
        "worked_instance": described("Whether its paper's page shows it.", of_type::<bool>()),
        "seed": of_type::<u64>(),
        "profiles": list(text()),
        "instances": filled_list(reference("instance")),
        "solvers": filled_list(reference("solver")),
        "include": described("Files whose anchors this one uses.", list(text())),
        "derive": described("Further metrics, each an expression or a map with one as its value.", map_to(derived())),
        "analyse": described("A command that is handed all results.", analysis()),
        "macros": {"type": "object", "description": "Single numbers, for LaTeX and for {{name}} in prose."},
        "claims": list(reference("claim")),
        "report": list(reference("item")),
    });
    extend(&mut values, resources());
    let mut schema = object(
        parse::KEYS,
        values,
        [
            given("title"),
            json!({"anyOf": [given("solvers"), given("instances")]}),
            without_profiles(),
        ],
    );
    let ends =
        json!({"from": of_type::<f64>(), "to": of_type::<f64>(), "count": whole(1, MAX_RUNS)});
    extend(
        &mut schema,
        json!({
            "$schema": "http://json-schema.org/draft-07/schema#",
            "title": "tempolab experiment",
            "definitions": {
                "range": object(&["from", "to", "step", "times", "count"], ends, [given("from"), given("to")]),
                "instance": instance(catalog),
                "transform": transform(catalog),
                "solver": solver(catalog),
                "claim": claim(),
                "item": item(),
            },
        }),
    );
    schema
}

fn extend(map: &mut Json, more: Json) {
    if let (Json::Object(map), Json::Object(more)) = (map, more) {
        map.extend(more);
    }
}

/// A profile of the spec's own is a further key of an entry. Without `profiles`, there is none.
fn without_profiles() -> Json {
    let only = |keys: &[&str]| {
        let keys = [keys, &["full"]].concat();
        json!({"propertyNames": {"anyOf": [{"enum": keys}, {"pattern": "^x-"}]}})
    };
    let limits = only(limits::KEYS);
    let mut solver = only(&solvers::keys());
    solver["properties"] = json!({"limits": limits});
    json!({
        "if": given("profiles"),
        "else": {"properties": {"instances": list(only(&instances::keys())), "solvers": list(solver), "limits": limits}},
    })
}

fn resources() -> Json {
    let amount = |least: usize| json!({"type": ["number", "string"], "exclusiveMinimum": least, "pattern": "[0-9]|inf"});
    let amounts = json!({
        "time": described("Wall time of each run, such as 60s.", amount(0)),
        "memory": described("Resident memory of each run, such as 4GiB.", amount(limits::LEAST_MEMORY - 1)),
    });
    let mut limits = object(limits::KEYS, amounts.clone(), []);
    limits["additionalProperties"] =
        json!({"anyOf": [object(limits::KEYS, amounts, []), {"type": "null"}]});
    let counts =
        json!({"count": whole(1, limits::MAX_TRIALS), "warmup": whole(0, limits::MAX_TRIALS)});
    json!({
        "limits": limits,
        "threads": whole(1, limits::MAX_THREADS),
        "trials": {"anyOf": [counts["count"], object(&["count", "warmup"], counts.clone(), [])]},
    })
}

/// An instance, a transform or a solver, whose `with` depends on what `key` names.
fn entry(keys: &[&str], key: &str, named: &[Named], mut values: Json, rule: Json) -> Json {
    let words = filled_list(text());
    extend(
        &mut values,
        json!({
            key: names(named),
            "command": described("An outside program and its arguments.", words.clone()),
            "build": words,
            "version": words,
            "cwd": text(),
            "depends": list(text()),
            "env": map_to(text()),
            "exit_codes": filled_list(whole(0, 255)),
            "observe": of_type::<bool>(),
            "parse": described("A regular expression for each name.", map_to(text())),
            "with": map_to(axis(text())),
            "cases": list(json!({"type": ["object", "null"]})),
            "bind": map_to(text()),
            "where": text(),
        }),
    );
    let mut schema =
        object(keys, values, named.iter().map(|named| parameters(key, named)).chain([rule]));
    schema["additionalProperties"] = json!({"type": ["object", "null"]});
    schema
}

/// The rule for `with`, where `key` names this.
fn parameters(key: &str, (about, params): &Named) -> Json {
    when(key, about.name, json!({"properties": {"with": sweep(params)}}))
}

fn names(named: &[Named]) -> Json {
    let name = |(about, _): &Named| json!({"const": about.name, "description": about.summary()});
    json!({"anyOf": named.iter().map(name).chain([json!(false)]).collect::<Vec<_>>()})
}

/// The same, or just a name.
fn entry_or_name(keys: &[&str], key: &str, named: &[Named], values: Json) -> Json {
    let entry = entry(keys, key, named, values, one_of(&[key, "command"]));
    json!({"if": {"type": "object"}, "then": entry, "else": names(named)})
}

fn generators(catalog: &Catalog) -> Vec<Named<'_>> {
    let (topologies, models) = (catalog.topologies(), catalog.edge_models());
    let mut generators = Vec::new();
    for topology in topologies {
        let recipes =
            models.iter().map(|model| Recipe::Combined { topology, model, by_model: false });
        generators.push((&topology.about, recipes.flat_map(Recipe::params).collect()));
    }
    for model in models {
        let recipes =
            topologies.iter().map(|topology| Recipe::Combined { topology, model, by_model: true });
        generators.push((&model.about, recipes.flat_map(Recipe::params).collect()));
    }
    generators
        .extend(catalog.generators().iter().map(|it| (&it.about, Recipe::Whole(it).params())));
    generators
}

fn enumerations(catalog: &Catalog) -> Vec<Named<'_>> {
    let of_models = catalog.edge_models().iter().flat_map(|model| model.about.params.clone());
    let named = catalog.enumerations().iter().map(|enumeration| {
        let further = of_models.clone().filter(|_| enumeration.kind().is_none());
        (&enumeration.about, enumeration.about.params.iter().cloned().chain(further).collect())
    });
    named.collect()
}

fn instance(catalog: &Catalog) -> Json {
    let enumerations = enumerations(catalog);
    let search = json!({"maximise": text(), "minimise": text(), "where": text(), "steps": whole(1, instances::MOST_STEPS)});
    let values = json!({
        "enumerate": names(&enumerations),
        "search": object(instances::SEARCH_KEYS, search, [one_of(&["maximise", "minimise"])]),
        "file": described("An instance file or a glob, relative to this file.", text()),
        "dataset": described("The name of a public data set.", text()),
        "name": text(),
        "format": of_type::<instances::Format>(),
        "let": described("Free variables, which sweep and are columns.", map_to(axis(text()))),
        "transforms": list(reference("transform")),
        "sources": {"anyOf": [whole(1, MAX_RUNS), {"const": "all"}]},
        "repeat": whole(1, MAX_RUNS),
    });
    let any_of =
        |keys: &[&str]| json!({"anyOf": keys.iter().map(|key| given(key)).collect::<Vec<_>>()});
    let origins = ["generator", "enumerate", "file", "dataset", "command"];
    let of_families: Vec<_> =
        enumerations.iter().map(|named| parameters("enumerate", named)).collect();
    let rule = json!({"allOf": [
        {"allOf": of_families},
        {"if": any_of(&[&origins[..], &["with"]].concat()), "then": one_of(&origins), "else": any_of(&["let", "repeat"])},
        {"if": any_of(&["file", "dataset"]), "then": {"properties": {"with": sweep(&tempolab_formats::params())}}},
    ]});
    entry(&instances::keys(), "generator", &generators(catalog), values, rule)
}

fn transform(catalog: &Catalog) -> Json {
    let named: Vec<_> =
        catalog.transforms().iter().map(|it| (&it.about, it.about.params.clone())).collect();
    let values = json!({"format": of_type::<instances::Format>()});
    entry_or_name(&instances::transform_keys(), "transform", &named, values)
}

fn solver(catalog: &Catalog) -> Json {
    let named: Vec<_> =
        catalog.solvers().iter().map(|it| (&it.about, it.about.params.clone())).collect();
    let problems: Vec<_> = catalog.problems().iter().map(|problem| problem.name).collect();
    let input =
        json!({"header": text(), "row": text(), "ids": {"enum": [0, 1, "0", "1", "names"]}});
    let mut values = json!({
        "label": text(),
        "problem": {"enum": problems},
        "metrics": list(text()),
        "seeds": whole(1, MAX_RUNS),
        "input": object(adapter::INPUT_KEYS, input, [given("row")]),
        "tables": tables(),
    });
    extend(&mut values, resources());
    entry_or_name(&solvers::keys(), "solver", &named, values)
}

fn tables() -> Json {
    let values = json!({"file": text(), "pattern": text(), "skip": text(), "key": list(text()), "ids": list(text())});
    map_to(json!({"anyOf": [object(adapter::TABLE_KEYS, values, []), {"type": "null"}]}))
}

fn analysis() -> Json {
    let values = json!({"command": filled_list(text()), "tables": tables()});
    object(&solvers::analysis_keys(), values, [given("command")])
}

fn derived() -> Json {
    let values = json!({"value": text(), "over": text(), "where": text(), "by": list(text())});
    json!({"anyOf": [text(), object(terms::DERIVE_KEYS, values, [given("value")])]})
}

fn claim() -> Json {
    let values = json!({
        "says": described("The statement, in Markdown.", text()),
        "check": described("A condition on each row, or on each group if it aggregates.", text()),
        "published": {"description": "A paper's values: a map, a table, or the name of a CSV file."},
        "tolerance": {
            "description": "How far a published value may be off, such as 0.01 or 5%.",
            "type": ["number", "string"], "minimum": 0, "pattern": "^[-+.eE0-9 ]+%?$",
        },
        "advisory": described("Whether it may fail without failing the command.", of_type::<bool>()),
        "substitute": described("What it is about in place of the paper's own construction.", text()),
        "solver": list(text()),
        "over": described("A table, whose lines are then the rows.", text()),
        "where": text(),
        "by": list(text()),
    });
    let test = one_of(&["check", "published"]);
    let erratum = object(claims::ERRATUM_KEYS, values.clone(), [test.clone()]);
    let mut values = values;
    values["erratum"] = json!({"anyOf": [text(), erratum]});
    object(claims::KEYS, values, [given("says"), test])
}

fn item() -> Json {
    let values = json!({
        "plot": of_type::<PlotKind>(),
        "picture": of_type::<Subject>(),
        "fit": of_type::<Fit>(),
        "best": of_type::<Best>(),
        "log": of_type::<items::Log>(),
        "reverse": of_type::<items::Reverse>(),
        "top": whole(1, MAX_RUNS),
        "common": of_type::<bool>(),
        "average": of_type::<bool>(),
        "diagonal": of_type::<bool>(),
    });
    let Domain::Choice(plots) = PlotKind::DOMAIN else { unreachable!("it is a choice") };
    let of_plot = plots.iter().filter_map(|&name| {
        let (needed, meaningless) = PlotKind::read(Some(&name.into()))?.keys();
        let absent = meaningless.iter().map(|key| json!({"not": given(key)}));
        let rules: Vec<_> = needed.iter().map(|key| given(key)).chain(absent).collect();
        Some(when("plot", name, json!({"allOf": rules})))
    });
    let of_curve = when("plot", "curve", one_of(&["of", "over"]));
    object(&items::keys(), values, of_plot.chain([of_curve, one_of(items::KINDS)]))
}
