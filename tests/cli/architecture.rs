//! The invariants of `docs/architecture.md`, held against the source.

use std::{collections::BTreeSet, path::Path};

use crate::lab::{ROOT, files_under};

/// Each module, and those that it may use besides `error`, `value` and the `params!` macro.
const LAYERS: [(&str, &str); 11] = [
    ("graph", "digest"),
    ("expr", ""),
    ("catalog", "choice digest expr graph"),
    ("formats", "catalog files graph"),
    ("generators", "catalog graph"),
    ("problems", "catalog expr formats graph"),
    ("spec", "catalog datasets digest expr files formats graph"),
    ("results", "catalog digest expr spec"),
    ("runner", "catalog digest expr files formats results shell spec"),
    ("analysis", "digest expr graph results spec"),
    ("report", "analysis catalog datasets expr files results shell spec"),
];

/// The code of a module's files, without tests and comments.
fn sources(module: &str) -> Vec<(String, String)> {
    let files = files_under(&Path::new(ROOT).join("src").join(module));
    let code = |path: &Path| {
        let text = std::fs::read_to_string(path).unwrap();
        let lines = text
            .split("\nmod tests {")
            .next()
            .unwrap()
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"));
        lines.collect::<Vec<_>>().join("\n")
    };
    let named = files
        .iter()
        .map(|path| (path.strip_prefix(ROOT).unwrap().display().to_string(), code(path)));
    named.filter(|(name, _)| !name.contains("/tests")).collect()
}

/// The first names of the paths that follow `prefix`, alone or in braces.
fn names_after(code: &str, prefix: &str) -> BTreeSet<String> {
    let word = |text: &str| {
        text.trim_start()
            .chars()
            .take_while(|&c| c == '_' || c.is_alphanumeric())
            .collect::<String>()
    };
    let mut names = BTreeSet::new();
    for rest in code.split(prefix).skip(1) {
        names.insert(word(rest));
        let mut depth = 0;
        for (at, c) in rest.char_indices() {
            depth += i32::from(c == '{') - i32::from(c == '}');
            match (depth, c) {
                (0, _) => break,
                (1, '{' | ',') => drop(names.insert(word(&rest[at + 1..]))),
                _ => {}
            }
        }
    }
    names.remove("");
    names
}

#[test]
fn data_flows_one_way() {
    for (module, allowed) in LAYERS {
        let is_allowed = |name: &str| {
            name == module
                || allowed
                    .split(' ')
                    .chain(["error", "value", "params", "Value", "Error", "Formula"])
                    .any(|it| it == name)
        };
        let files = sources(module);
        assert!(files.iter().any(|(_, code)| !names_after(code, "crate::").is_empty()));
        for (file, code) in files {
            assert_eq!(
                names_after(&code, "crate::").iter().find(|name| !is_allowed(name)),
                None,
                "{file}"
            );
        }
    }
}

#[test]
fn a_problem_does_no_io_and_knows_no_other() {
    let problems = names_after(&sources("problems/mod.rs")[0].1, "pub mod ");
    assert!(problems.contains("foremost"));
    for problem in &problems {
        for (file, code) in sources(&format!("problems/{problem}")) {
            assert_eq!(
                names_after(&code, "problems::").iter().find(|other| *other != problem),
                None,
                "{file}"
            );
            let depth = file.matches('/').count() - usize::from(file.ends_with("/mod.rs"));
            let forbidden = [
                "fs::",
                "File::",
                "println!",
                "std::process",
                "env::",
                "serde_yaml",
                &"super::".repeat(depth - 1),
            ];
            assert_eq!(forbidden.iter().find(|it| code.contains(**it)), None, "{file}");
        }
    }
}

#[test]
fn the_pipeline_knows_no_solver_by_name() {
    let list = crate::lab::Lab::new().exits(0, "list").out;
    let sections = list.split("\n\n").filter(|section| section.starts_with("Solvers"));
    let solvers: Vec<_> = sections
        .flat_map(|section| {
            section.lines().filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        })
        .collect();
    assert!(solvers.contains(&"foremost"));
    for (file, code) in
        ["spec", "runner", "results", "analysis", "report", "cli"].into_iter().flat_map(sources)
    {
        assert_eq!(
            solvers.iter().find(|name| code.contains(&format!("\"{name}\""))),
            None,
            "{file}"
        );
    }
}
