//! The JSON Schema of a spec, made from the catalog, for editors to complete and check by.

use serde_json::{Map, Value as Json, json};
use tempolab_core::catalog::{About, Catalog, Domain, Param, ParamType, Recipe};

use super::{
    Best, Fit, PlotKind, Subject,
    parse::{self, claims, instances, items, solvers},
};

fn choices<T: ParamType>() -> Json {
    scalar(&Param::new::<T>("", ""))
}

/// One value of a parameter.
fn scalar(param: &Param) -> Json {
    let mut number = Map::new();
    for (end, allowed, [inclusive, exclusive]) in [
        (param.bounds.low.value, param.bounds.low.is_included, ["minimum", "exclusiveMinimum"]),
        (param.bounds.high.value, param.bounds.high.is_included, ["maximum", "exclusiveMaximum"]),
    ] {
        if end.is_finite() {
            number.insert(if allowed { inclusive } else { exclusive }.to_owned(), json!(end));
        }
    }
    match param.domain {
        Domain::Flag => json!({"type": "boolean"}),
        Domain::Choice(choices) => json!({"enum": choices}),
        Domain::Whole | Domain::Real => {
            // Fractions and `inf` are strings to YAML, and so is `1e-3` to its older parsers.
            number.insert("type".to_owned(), json!(["number", "string"]));
            number.insert("pattern".to_owned(), json!("^[-+0-9./e_ ]+$|inf"));
            number.into()
        }
        _ => json!({"type": ["string", "number", "boolean"]}),
    }
}

/// A `with` map: each parameter has a value, a range, or a list of them.
fn sweep(params: &[Param]) -> Json {
    let property = |param: &Param| {
        let one = json!({"anyOf": [scalar(param), {"$ref": "#/definitions/range"}]});
        let mut schema =
            json!({"description": param.help, "anyOf": [one, {"type": "array", "items": one}]});
        if let Some(default) = &param.default {
            schema["default"] = json!(default);
        }
        (param.name.to_owned(), schema)
    };
    json!({"type": "object", "properties": params.iter().map(property).collect::<Map<_, _>>(), "additionalProperties": false})
}

/// A map with just these keys. `described` gives the schemas of some; the others take anything.
fn object(keys: &[&str], required: &[&str], described: Json) -> Json {
    let property =
        |key: &&str| ((*key).to_owned(), described.get(key).cloned().unwrap_or(json!({})));
    json!({
        "type": "object",
        "properties": keys.iter().map(property).collect::<Map<_, _>>(),
        "patternProperties": {"^x-": {}},
        "required": required,
        "additionalProperties": false,
    })
}

/// An instance or a solver entry, whose `with` depends on what `key` names. A profile of the spec's
/// own is a further key, whose value is a map.
fn entry(keys: &[&str], key: &str, named: Vec<(&About, Vec<Param>)>, mut described: Json) -> Json {
    let name =
        |(about, _): &(&About, _)| json!({"const": about.name, "description": about.summary()});
    if !named.is_empty() {
        described[key] = json!({"anyOf": named.iter().map(name).collect::<Vec<_>>()});
    }
    let rule = |(about, params): &(&About, Vec<Param>)| {
        json!({
            "if": {"properties": {key: {"const": about.name}}, "required": [key]},
            "then": {"properties": {"with": sweep(params)}},
        })
    };
    let mut schema = object(&[keys, &["full"]].concat(), &[], described);
    schema["additionalProperties"] = json!({"type": "object"});
    if !named.is_empty() {
        schema["allOf"] = named.iter().map(rule).collect();
    }
    schema
}

pub fn schema(catalog: &Catalog) -> Json {
    let topologies = catalog.topologies();
    let models = catalog.edge_models();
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
    let solvers = catalog.solvers().iter().map(|it| (&it.about, it.about.params.clone())).collect();

    let text = |description: &str| json!({"type": "string", "description": description});
    let list = |items: Json| json!({"type": "array", "items": items});
    let count = json!({"type": "integer", "minimum": 1});
    let limits = json!({"type": "object", "properties": {
        "time": {"description": "Wall time of each run, such as 60s."},
        "memory": {"description": "Resident memory of each run, such as 4GiB."},
    }});
    let transforms = catalog.transforms().iter().map(|it| (&it.about, it.about.params.clone()));
    let transform =
        entry(&instances::transform_keys(), "transform", transforms.collect(), json!({}));
    let patterns = json!({"type": "object", "description": "A regular expression for each name."});
    let mut instance = entry(
        &instances::keys(),
        "generator",
        generators,
        json!({
            "file": text("An instance file or a glob, relative to this file."),
            "dataset": text("The name of a public data set."),
            "command": {"type": "array", "description": "A program that prints the instance."},
            "format": choices::<instances::Format>(),
            "let": {"type": "object", "description": "Free variables, which sweep and are columns."},
            "parse": patterns,
            "transforms": list(json!({"anyOf": [{"type": "string"}, transform]})),
            "sources": {"anyOf": [count, {"const": "all"}]},
            "repeat": count,
        }),
    );
    let of_files = json!({"if": {"not": {"anyOf": [{"required": ["generator"]}, {"required": ["command"]}]}}, "then": {"properties": {"with": sweep(&tempolab_formats::params())}}});
    instance["allOf"].as_array_mut().expect("a list of rules").push(of_files);
    let solver = entry(
        &solvers::keys(),
        "solver",
        solvers,
        json!({
            "command": {"type": "array", "description": "An outside program and its arguments."},
            "problem": {"enum": catalog.problems().iter().map(|problem| problem.name).collect::<Vec<_>>()},
            "parse": patterns,
            "threads": count,
            "limits": limits,
        }),
    );
    let claim = object(
        claims::KEYS,
        &["says"],
        json!({
            "says": text("The statement, in Markdown."),
            "check": {"description": "A condition on each row, or on each group if it aggregates."},
            "erratum": {"anyOf": [{"type": "string"}, object(claims::ERRATUM_KEYS, &[], json!({}))]},
        }),
    );
    let item = object(
        &items::keys(),
        &[],
        json!({
            "plot": choices::<PlotKind>(),
            "picture": choices::<Subject>(),
            "fit": choices::<Fit>(),
            "best": choices::<Best>(),
            "log": choices::<items::Log>(),
        }),
    );
    let mut schema = object(
        parse::KEYS,
        &["title", "solvers"],
        json!({
            "about": text("What is asked, in Markdown."),
            "finding": text("What was found, in Markdown."),
            "ours": text("What is the experimenter's own construction, in Markdown."),
            "seed": {"type": "integer", "minimum": 0},
            "limits": limits,
            "threads": count,
            "instances": list(instance),
            "solvers": list(json!({"anyOf": [{"type": "string"}, solver]})),
            "derive": {"type": "object", "description": "Further metrics, each an expression."},
            "macros": {"type": "object", "description": "Single numbers, for LaTeX and for {{name}} in prose."},
            "claims": list(claim),
            "report": list(item),
        }),
    );
    schema["$schema"] = json!("http://json-schema.org/draft-07/schema#");
    schema["title"] = json!("tempolab experiment");
    schema["definitions"] = json!({"range": object(&["from", "to", "step", "times", "count"], &["from", "to"], json!({}))});
    schema
}
