//! YAML means the same in every file, and to the schema.

use std::path::PathBuf;

use tempolab_spec::testing::{Kind, mistakes, spec};

use crate::lab::{Lab, ROOT, assert_has, files_under, has};

#[test]
fn null_is_no_value_and_inf_is_a_number() {
    let lab = Lab::with(
        "finding: null\nabout: ~\ninstances: [{generator: path, with: {edges: 0x2, contacts: 3}}]
solvers: [{command: [echo, '{x}'], label: null, with: {x: [.inf, 'null']}, parse: {v: '(.*n.*)'}}, {solver: journey, with: {max_wait: .Inf}}]
claims: [{says: S, solver: echo, where: x != 'null', check: x > 1e300, source: NULL}]",
    );
    lab.exits(0, "run --strict");
    assert_eq!(
        ["solver", "v", "max_wait"].map(|it| lab.column(it)),
        ["echo echo journey", ".inf null ", "  inf"]
    );
    let page = lab.read("reports/e/index.html");
    assert!(["<p>null<", ">~<", ">NULL<"].iter().all(|text| !page.contains(text)));
}

#[test]
fn files_of_settings_have_merges_and_null_too() {
    let lab = Lab::with("solvers: [{command: [echo, '{\"metrics\": {}}']}]");
    let sum = "9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08";
    lab.write(
        "d.yaml",
        format!(
            "version: 1\nx-base: &base {{about: A, citation: Cited, terms: T, link: ~, kind: contacts, with: {{step: 0x10}}}}
datasets:\n  b:\n    <<: *base\n    about: Merged\n    files: [{{url: 'https://example.org/a', sha256: {sum}}}]\n"
        ),
    );
    let described = lab.exits(0, "describe b --datasets d.yaml").out;
    ["Merged", "Cited"].iter().for_each(|part| assert_has(&described, part));
    lab.write(
        "s.yaml",
        "x-own: &own {partition: ~, runs_per_task: 2}\n<<: *own\nqueued_tasks: none\n",
    );
    assert_has(&lab.exits(2, "run --executor slurm --slurm-settings s.yaml").err, "s.yaml:3: ");
}

/// Specs that are written unusually, and are sound.
fn oddities() -> Vec<String> {
    let path = |edges: &str| format!("{{generator: path, with: {{edges: {edges}, contacts: 3}}}}");
    let of_instances = ["0x10", "0o10", "010", "1E1", "1_0", "[2, {from: 3, to: 4}]"]
        .map(|it| spec(&path(it), ""));
    let others = [
        "solvers: foremost",
        "solvers: {solver: foremost, with: {strict: [off, True, 'no']}}",
        "solvers: [{solver: journey, with: {max_wait: [.Inf, 2min]}}, {solver: modulus, with: {p: [.inf, 3/2]}}]",
        "solvers: [{solver: foremost, with: null, label: ~, <<: {threads: 1}, full: null}]",
        "solvers: [{command: 'true', with: {n: 2020-01-01}, exit_codes: 0, trials: {count: 2}}]",
        "profiles: quick\nlimits: {time: .inf, quick: {memory: 1e9}}\nsolvers: [{solver: foremost, quick: {strict: no}}]",
        "claims: null\nreport:\nseed: 1e3\nabout: 12",
        "claims: {says: 1, published: {reached: 3}, tolerance: 5%, advisory: yes, by: solver}",
    ];
    of_instances.into_iter().chain(others.map(|rest| spec(&path("2"), rest))).collect()
}

#[test]
fn the_schema_and_check_agree() {
    if !has(
        "python3 -c 'import jsonschema, yaml'",
        "validating against the schema, for want of jsonschema and PyYAML",
    ) {
        return;
    }
    let lab = Lab::new();
    let folders = ["experiments", "benchmarks", "examples", "templates", "tests/fixtures"];
    let mut sound: Vec<PathBuf> =
        folders.iter().flat_map(|it| files_under(&PathBuf::from(ROOT).join(it))).collect();
    sound.retain(|path| path.extension().is_some_and(|it| it == "yaml"));
    // The first is no spec, and the second is for a program with a catalog of its own.
    sound.retain(|path| !path.ends_with("_paper.yaml") && !path.ends_with("own_solver.yaml"));
    for (number, text) in oddities().iter().enumerate() {
        let name = format!("odd/{number}.yaml");
        lab.write(&name, text);
        sound.push(name.into());
    }
    lab.exits(0, "check odd");
    let mut refused = String::new();
    for (number, (text, _, kind)) in mistakes().enumerate() {
        lab.write(&format!("bad/{number:03}.yaml"), text);
        if kind == Kind::Form {
            refused += &format!("bad/{number:03}.yaml\n");
        }
    }
    lab.write(
        "refused.py",
        "import json, sys, jsonschema, yaml
schema = jsonschema.Draft7Validator(json.load(open('schema.json')))
schema.check_schema(schema.schema)
for path in sys.argv[1:]:
    try:
        schema.validate(yaml.safe_load(open(path)))
    except (yaml.YAMLError, jsonschema.ValidationError):
        print(path)",
    );
    let sound: Vec<_> = sound.iter().map(|path| format!("'{}'", path.display())).collect();
    assert_eq!(
        lab.sh(&format!(
            "tempolab schema > schema.json; python3 refused.py {} bad/*",
            sound.join(" ")
        )),
        refused
    );
}
