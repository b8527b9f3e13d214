//! Digests of the source tree. `build.rs` compiles this file; the library only tests it.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs, io,
    path::Path,
};

use sha2::{Digest, Sha256};
use toml::{Table, Value};
use walkdir::WalkDir;

/// The files that every digest covers. They make an instance and put a question to it, although no
/// solver imports them.
const ALWAYS: [&str; 2] = ["spec/question.rs", "spec/steps.rs"];

/// The checksums of the locked packages that the program is built of. Those that only its tests
/// use are left out.
pub fn dependencies(manifest: &str, lock: &str) -> Result<String, toml::de::Error> {
    let manifest: Table = manifest.parse()?;
    let lock: Table = lock.parse()?;
    let packages = list(lock.get("package"));
    let own_name = manifest.get("package").and_then(|package| package.get("name"));
    let own = packages.iter().find(|package| package.get("name") == own_name);

    let mut waiting: Vec<&str> = own.map(needs).unwrap_or_default();
    waiting.retain(|need| !is_for_tests(need.split(' ').next().unwrap_or_default(), &manifest));
    let mut checksums = BTreeSet::new();
    let mut seen = BTreeSet::new();
    while let Some(need) = waiting.pop() {
        if seen.insert(need) {
            for package in packages.iter().filter(|package| meets(package, need)) {
                // A package from git has no checksum, and its source names its commit.
                let pin = package.get("checksum").or(package.get("source"));
                checksums.extend(pin.and_then(Value::as_str));
                waiting.extend(needs(package));
            }
        }
    }
    Ok(checksums.into_iter().collect())
}

fn list(value: Option<&Value>) -> &[Value] {
    value.and_then(Value::as_array).map_or(&[], Vec::as_slice)
}

fn text<'v>(package: &'v Value, key: &str) -> &'v str {
    package.get(key).and_then(Value::as_str).unwrap_or_default()
}

/// A locked package's dependencies, each as `NAME` or `NAME VERSION`.
fn needs(package: &Value) -> Vec<&str> {
    list(package.get("dependencies")).iter().filter_map(Value::as_str).collect()
}

fn meets(package: &Value, need: &str) -> bool {
    let mut words = need.split(' ');
    words.next() == Some(text(package, "name"))
        && words.next().is_none_or(|version| version == text(package, "version"))
}

fn is_for_tests(name: &str, manifest: &Table) -> bool {
    let [normal, tests] = ["dependencies", "dev-dependencies"]
        .map(|section| manifest.get(section).is_some_and(|table| table.get(name).is_some()));
    tests && !normal
}

/// A digest for each module that can change a result: `formats`, `generators` and every problem.
/// It covers `toolchain`, the module, and every module that this uses, directly or not.
pub fn of_tree(src: &Path, toolchain: &str) -> io::Result<Vec<(String, String)>> {
    let mut folders = vec!["formats".to_owned(), "generators".to_owned()];
    for entry in WalkDir::new(src.join("problems")).min_depth(1).max_depth(1).sort_by_file_name() {
        let entry = entry?;
        if entry.file_type().is_dir() {
            folders.push(format!("problems/{}", entry.file_name().display()));
        }
    }
    let mut digests = Vec::new();
    for folder in folders {
        let mut files = with_all_that_it_uses(src, &folder)?;
        for part in ALWAYS {
            files.extend(sources(src, part)?);
        }
        let mut hasher = Sha256::new_with_prefix(toolchain);
        for (name, text) in files {
            hasher.update(format!("{name}\0{}\0{text}", text.len()));
        }
        digests.push((folder.replace('/', "::"), hex::encode(hasher.finalize())));
    }
    Ok(digests)
}

fn with_all_that_it_uses(src: &Path, folder: &str) -> io::Result<BTreeMap<String, String>> {
    let mut files = BTreeMap::new();
    let mut waiting = vec![folder.to_owned()];
    // No problem uses another, so a path into `problems` leads to its own folder.
    let mut seen = BTreeSet::from(["problems".to_owned()]);
    while let Some(module) = waiting.pop() {
        if seen.insert(module.clone()) {
            let mut own = sources(src, &module)?;
            own.extend(sources(src, &format!("{module}.rs"))?);
            waiting.extend(own.values().flat_map(|text| used_modules(text)));
            files.extend(own);
        }
    }
    Ok(files)
}

/// The Rust files at or under `part` by relative path, without their tests.
fn sources(src: &Path, part: &str) -> io::Result<BTreeMap<String, String>> {
    let mut files = BTreeMap::new();
    if !src.join(part).exists() {
        return Ok(files);
    }
    let walk = WalkDir::new(src.join(part)).into_iter();
    for entry in walk.filter_entry(|entry| entry.path().file_stem() != Some("tests".as_ref())) {
        let path = entry?.into_path();
        if path.extension() == Some("rs".as_ref()) {
            let text = fs::read_to_string(&path)?.replace("\r\n", "\n");
            let code = text.split("\n#[cfg(test)]\nmod tests {").next().unwrap_or_default();
            let name = path.strip_prefix(src).unwrap_or(&path).display();
            files.insert(name.to_string(), code.to_owned());
        }
    }
    Ok(files)
}

/// The first names of the paths that follow `crate::`, alone or in braces, outside comments.
fn used_modules(text: &str) -> Vec<String> {
    let lines: Vec<_> = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let mut names = Vec::new();
    for rest in lines.join("\n").split(concat!("crate", "::")).skip(1) {
        names.push(first_word(rest));
        let mut depth = 0;
        for (at, c) in rest.char_indices() {
            depth += i32::from(c == '{') - i32::from(c == '}');
            match (depth, c) {
                (..=0, _) => break,
                (1, '{' | ',') => names.push(first_word(&rest[at + 1..])),
                _ => {}
            }
        }
    }
    names.retain(|name| !name.is_empty());
    names
}

fn first_word(text: &str) -> String {
    text.trim_start().chars().take_while(|&c| c == '_' || c.is_alphanumeric()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn write(src: &Path, file: &str, text: &str) {
        let path = src.join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// The modules whose digest changes when `file` comes to hold `text`.
    fn changed_by(file: &str, text: &str) -> Vec<String> {
        let src = tempfile::tempdir().unwrap();
        for (file, text) in [
            ("value.rs", ""),
            ("graph/mod.rs", "use crate::value::Value;"),
            ("formats/mod.rs", "use crate::{\n    graph::{Graph, report},\n};"),
            ("generators/mod.rs", "use crate::graph;"),
            ("problems/a/mod.rs", "/// See [`crate::report`].\nuse crate::graph;\n"),
            ("problems/b/mod.rs", "use crate::{formats, graph, problems::b};"),
        ] {
            write(src.path(), file, text);
        }
        let before = of_tree(src.path(), "rustc").unwrap();
        write(src.path(), file, text);
        let after = of_tree(src.path(), "rustc").unwrap();
        after.into_iter().filter(|unit| !before.contains(unit)).map(|unit| unit.0).collect()
    }

    #[test]
    fn an_edit_changes_just_the_modules_that_depend_on_it() {
        assert_eq!(changed_by("problems/a/mod.rs", "fn two() {}\n"), ["problems::a"]);
        assert_eq!(changed_by("problems/b/new.rs", ""), ["problems::b"]);
        assert_eq!(changed_by("generators/mod.rs", ""), ["generators"]);
        assert_eq!(changed_by("formats/new.rs", ""), ["formats", "problems::b"]);
        assert_eq!(changed_by("value.rs", "fn two() {}").len(), 4);
    }

    #[test]
    fn line_ends_tests_and_reports_change_nothing() {
        let own = "/// See [`crate::report`].\r\nuse crate::graph;\r\n";
        assert!(changed_by("problems/a/mod.rs", own).is_empty());
        assert!(changed_by("problems/a/tests.rs", "fn test() {}").is_empty());
        assert!(changed_by("report/mod.rs", "fn page() {}").is_empty());
    }

    #[test]
    fn the_dependencies_of_tests_are_left_out() {
        let manifest = "[package]\nname = 'own'\n[dependencies]\ncsv = '1'\n[dev-dependencies]\nproptest = '1'";
        let lock = "package = [
            {name = 'own', dependencies = ['csv', 'proptest']},
            {name = 'csv', checksum = 'aa', dependencies = ['ryu 2']},
            {name = 'ryu', version = '1', checksum = 'bb'},
            {name = 'ryu', version = '2', checksum = 'cc'},
            {name = 'proptest', checksum = 'dd', dependencies = ['ryu 1']},
        ]";
        assert_eq!(dependencies(manifest, lock).unwrap(), "aacc");
    }
}
