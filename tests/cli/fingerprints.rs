//! Fingerprints follow what was really built. They rest on how Cargo and the compiler behave, so
//! this builds a small workspace with the same build script.

use crate::lab::{Lab, ROOT};

/// Each crate, with those that it depends on. `library` stands for one from a registry.
const CRATES: [(&str, &[&str]); 4] = [
    ("core", &["library"]),
    ("problem", &["core"]),
    ("formats", &["core", "reader"]),
    ("other", &[]),
];

fn manifest(name: &str, dependencies: &[&str]) -> String {
    let lines = dependencies.iter().map(|name| format!("the_{name} = {{ path = '../{name}' }}\n"));
    let head = format!("[package]\nname = 'the_{name}'\nversion = '1.0.0'\nedition = '2024'\n");
    format!("{head}# more\n[dependencies]\n{}", lines.collect::<String>())
}

fn workspace() -> Lab {
    let lab = Lab::new();
    lab.write("Cargo.toml", "[workspace]\nmembers = ['program']\nresolver = '3'\n");
    // With the versions that are here already, nothing is downloaded.
    lab.sh(&format!("cp '{ROOT}/Cargo.lock' ."));
    for name in ["library", "reader"] {
        lab.write(&format!("{name}/Cargo.toml"), manifest(name, &[]));
        lab.write(&format!("{name}/src/lib.rs"), "");
    }
    for (name, dependencies) in CRATES {
        let links = format!("links = 'tempolab-{name}'");
        let script =
            format!("[build-dependencies]\ntempolab-fingerprint.path = '{ROOT}/src/fingerprint'");
        lab.write(
            &format!("{name}/Cargo.toml"),
            manifest(name, dependencies).replace("# more", &links) + &script,
        );
        lab.write(
            &format!("{name}/build.rs"),
            "fn main() { tempolab_fingerprint::emit().unwrap() }",
        );
        lab.write(&format!("{name}/src/tests.rs"), "");
        lab.write(
            &format!("{name}/src/lib.rs"),
            r#"struct Own; pub fn code() -> String { format!("{} {:?}", env!("TEMPOLAB_SOURCE"), std::any::TypeId::of::<Own>()) }"#,
        );
    }
    let names = CRATES.map(|(name, _)| name);
    let lines = names.map(|name| format!("println!(\"{name} {{}}\", the_{name}::code());"));
    lab.write("program/Cargo.toml", manifest("program", &names));
    lab.write("program/src/main.rs", format!("fn main() {{ {} }}", lines.concat()));
    lab
}

#[test]
fn a_fingerprint_changes_with_its_crate_and_with_all_beneath_it() {
    let lab = workspace();
    let fingerprints =
        || lab.sh(&format!("'{}' run --quiet --offline --target-dir target", env!("CARGO")));
    let mut before = fingerprints();
    for (change, expected) in [
        ("echo '// more' >> problem/src/lib.rs", "problem"),
        ("echo '// more' >> formats/src/lib.rs", "formats"),
        ("echo '// more' >> core/src/lib.rs", "core problem formats"),
        ("echo '// more' >> core/src/tests.rs; touch core/src/lib.rs", ""),
        ("sed -i.old s/1.0.0/1.0.1/ library/Cargo.toml", "core problem formats"),
        ("sed -i.old s/1.0.0/1.0.1/ reader/Cargo.toml", "formats"),
    ] {
        lab.sh(change);
        let after = fingerprints();
        let changed = after.lines().filter(|line| !before.contains(line));
        let names: Vec<_> = changed.filter_map(|line| line.split(' ').next()).collect();
        assert_eq!(names.join(" "), expected, "{change}");
        before = after;
    }
}
