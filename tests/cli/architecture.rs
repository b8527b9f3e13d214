//! The invariants of `docs/architecture.md` that the compiler does not hold.

use std::{fs, path::Path};

use tempolab_core::catalog::{Recipe, standard};
use tempolab_testing::catalog;

use crate::lab::{ROOT, files_under};

/// Asserts that no Rust file under these folders of `src` has one of `words`, outside its tests.
fn assert_none_has(folders: &[&str], words: &[String]) {
    let files =
        folders.iter().flat_map(|folder| files_under(&Path::new(ROOT).join("src").join(folder)));
    let mut count = 0;
    for file in files {
        let name = file.strip_prefix(ROOT).unwrap().display().to_string();
        if name.ends_with(".rs") && !name.contains("/tests") {
            let text = fs::read_to_string(&file).unwrap();
            let code = text.split("\nmod tests {").next().unwrap();
            assert_eq!(words.iter().find(|word| code.contains(*word)), None, "{name}");
            count += 1;
        }
    }
    assert!(count > 0);
}

#[test]
fn an_algorithm_does_no_io() {
    let words = ["fs::", "File::", "println!", "std::process", "env::"].map(str::to_owned);
    assert_none_has(&["problems", "generators"], &words);
}

#[test]
fn the_pipeline_knows_no_solver_by_name() {
    let names = catalog().solvers().iter().map(|solver| format!("\"{}\"", solver.about.name));
    assert_none_has(&["spec", "runner", "report", "cli"], &names.collect::<Vec<_>>());
}

#[test]
fn no_declaration_has_two_parameters_or_metrics_of_one_name() {
    fn assert_distinct(owner: &str, names: impl Iterator<Item = &'static str>) {
        let mut seen = std::collections::HashSet::new();
        for name in names {
            assert!(seen.insert(name), "{owner} has `{name}` twice");
        }
    }
    let catalog = catalog();
    assert_distinct("the generators", catalog.generator_names());
    for solver in catalog.solvers() {
        assert_distinct(solver.about.name, solver.about.params.iter().map(|param| param.name));
        assert_distinct(
            solver.about.name,
            solver.all_metrics().chain(standard::ALL).map(|it| it.name),
        );
    }
    let combined = catalog.topologies().iter().flat_map(|topology| {
        let models = catalog.edge_models().iter();
        models.map(move |model| Recipe::Combined { topology, model, by_model: true })
    });
    for recipe in combined.chain(catalog.generators().iter().map(Recipe::Whole)) {
        assert_distinct(recipe.parts()[0].name, recipe.params().iter().map(|param| param.name));
    }
}
