//! The schemas of values and maps, each as lenient as the parser is.

use serde_json::{Map, Value as Json, json};
use tempolab_core::catalog::{Bounds, Domain, Param, ParamType};

/// Any single value. YAML's parsers make numbers, flags and dates of what tempolab reads as text.
pub(super) fn text() -> Json {
    json!({"not": {"type": ["array", "object", "null"]}})
}

pub(super) fn described(description: &str, mut schema: Json) -> Json {
    schema["description"] = json!(description);
    schema
}

pub(super) fn of_type<T: ParamType>() -> Json {
    scalar(&Param::new::<T>("", ""))
}

pub(super) fn whole(least: usize, most: usize) -> Json {
    scalar(&Param::new::<usize>("", "").within(Bounds::at_least(least as f64).at_most(most as f64)))
}

/// One value of a parameter.
fn scalar(param: &Param) -> Json {
    // To some parsers, `1e-3`, `0o10`, `1/3`, `inf` and `yes` are strings.
    const NUMBER: &str =
        "^[-+]?([0-9./eE_ +-]+|0x[0-9a-fA-F]+|0o[0-7]+|\\.?(inf|Inf|INF)(inity)?)$";
    const FLAG: &str = "^([tT]rue|TRUE|[fF]alse|FALSE|[yY]es|YES|[nN]o|NO|[oO]n|ON|[oO]ff|OFF)$";
    match param.domain {
        Domain::Flag => json!({"type": ["boolean", "string"], "pattern": FLAG}),
        Domain::Choice(choices) => json!({"enum": choices}),
        Domain::Whole | Domain::Real => {
            let kind = if param.domain == Domain::Whole { "integer" } else { "number" };
            let mut schema = json!({"type": [kind, "string"], "pattern": NUMBER});
            for (end, [inclusive, exclusive]) in [
                (param.bounds.low, ["minimum", "exclusiveMinimum"]),
                (param.bounds.high, ["maximum", "exclusiveMaximum"]),
            ] {
                if end.value.is_finite() || !end.is_included {
                    let key = if end.is_included { inclusive } else { exclusive };
                    schema[key] = json!(end.value.clamp(f64::MIN, f64::MAX));
                }
            }
            schema
        }
        _ => text(),
    }
}

/// A list, or just one of its items.
pub(super) fn list(item: Json) -> Json {
    json!({"if": {"type": "array"}, "then": {"items": item}, "else": item})
}

pub(super) fn filled_list(item: Json) -> Json {
    let mut schema = list(item);
    schema["minItems"] = json!(1);
    schema
}

pub(super) fn reference(name: &str) -> Json {
    json!({"$ref": format!("#/definitions/{name}")})
}

/// The values that one parameter sweeps.
pub(super) fn axis(value: Json) -> Json {
    filled_list(json!({"anyOf": [value, reference("range")]}))
}

/// A `with` map that has just these parameters.
pub(super) fn sweep(params: &[Param]) -> Json {
    let property = |param: &Param| {
        let mut schema = described(param.help, axis(scalar(param)));
        if let Some(default) = &param.default {
            schema["default"] = json!(default);
        }
        (param.name.to_owned(), schema)
    };
    json!({"properties": params.iter().map(property).collect::<Map<_, _>>(), "additionalProperties": false})
}

/// A map with any keys.
pub(super) fn map_to(value: Json) -> Json {
    json!({"type": "object", "additionalProperties": value})
}

/// That a map has a value for this key. `null` is none.
pub(super) fn given(key: &str) -> Json {
    json!({"required": [key], "properties": {key: {"not": {"type": "null"}}}})
}

pub(super) fn one_of(keys: &[&str]) -> Json {
    json!({"oneOf": keys.iter().map(|key| given(key)).collect::<Vec<_>>()})
}

/// That `rule` holds for a map in which `key` has this `value`.
pub(super) fn when(key: &str, value: &str, rule: Json) -> Json {
    json!({"if": {"properties": {key: {"const": value}}, "required": [key]}, "then": rule})
}

/// A map with just these keys, which follows some `rules`. `values` has the schemas of some keys, and
/// the others take anything.
pub(super) fn object(keys: &[&str], values: Json, rules: impl IntoIterator<Item = Json>) -> Json {
    let property = |&key: &&str| {
        let own = values.get(key).cloned().unwrap_or(json!({}));
        let mut schema = json!({"anyOf": [own, {"type": "null"}]});
        if let Some(description) = own.get("description") {
            schema["description"] = description.clone();
        }
        (key.to_owned(), schema)
    };
    let mut schema = json!({
        "type": "object",
        "properties": keys.iter().map(property).collect::<Map<_, _>>(),
        "patternProperties": {"^x-": {}},
        "additionalProperties": false,
    });
    let rules: Vec<_> = rules.into_iter().collect();
    if !rules.is_empty() {
        schema["allOf"] = rules.into();
    }
    schema
}
