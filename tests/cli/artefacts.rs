//! `pack --code --data`: an archive that runs again.

use crate::{
    lab::{Lab, ROOT, assert_has, has},
    sharing::entries,
};

fn project_files(lab: &Lab, options: &str) -> Vec<String> {
    lab.exits(0, &format!("pack --out a.zip {options}"));
    let names =
        entries(&std::fs::read(lab.path("a.zip")).unwrap()).into_iter().map(|(name, _)| name);
    names.filter_map(|name| Some(name.strip_prefix("project/")?.to_owned())).collect()
}

#[test]
fn the_example_is_packed_with_its_code_and_data_and_runs_to_the_same_values() {
    if !has("make --version && cc --version", "the example in C, for want of make or cc") {
        return;
    }
    let author = Lab::new();
    author.sh(&format!(
        "cd '{ROOT}/examples/sampling'; cp Makefile sample.c small.csv sampling.yaml \"$LAB\""
    ));
    assert_has(&author.exits(0, "run --strict").out, "2 claims: 2 hold");
    assert_eq!(project_files(&author, "--code"), ["Makefile", "sample.c", "sampling.yaml"]);
    assert_eq!(
        project_files(&author, "--code --data"),
        ["Makefile", "sample.c", "sampling.yaml", "small.csv"]
    );

    let reader = Lab::new();
    let unpacked = reader.exits(0, &format!("unpack '{}'", author.path("a.zip").display())).out;
    assert!(unpacked.contains("make") && !reader.path("sample").exists(), "{unpacked}");
    assert_eq!(reader.executed("--force --strict"), 93);
    for file in ["results.csv", "vertices.csv"].map(|name| format!("reports/sampling/{name}")) {
        assert_eq!(reader.results(&file), author.results(&file));
    }
}

#[test]
fn what_may_be_data_or_a_secret_stays_unless_it_is_asked_for() {
    let lab = Lab::with(
        r#"instances: [{file: ward.csv}]
solvers: [{command: [./run, '{instance}'], metrics: []}, degree]
claims: [{says: A., solver: run, over: pairs, check: t == 1}, {says: B., solver: degree, over: vertices, check: degree == 1}]"#,
    );
    lab.write("experiments/ward.csv", "u,v,t\na,b,1\n");
    lab.write("experiments/run", "#!/bin/sh\ncat .env weights.txt keys.sh >/dev/null\necho '{\"tables\": {\"pairs\": [{\"u\": \"Ana-Li\", \"t\": 1}]}}' | tr - _\n");
    lab.sh("cd experiments; chmod +x run; echo A=1 > .env; echo 7 > weights.txt; echo madeup-tok-123 > keys.sh; : > unread.py");
    lab.exits(0, "run --strict");

    let secret = "export API_TOKEN=madeup-tok-123; tempolab pack --out a.zip --code";
    assert_has(
        &lab.sh(secret),
        "may be your data; --data adds it: experiments/.env, experiments/ward.csv, experiments/weights.txt",
    );
    for (name, bytes) in entries(&std::fs::read(lab.path("a.zip")).unwrap()) {
        let text = String::from_utf8_lossy(&bytes);
        assert!(!text.contains("Ana_Li") && !text.contains("madeup-tok"), "{name}");
    }
    let reader = Lab::new();
    reader.exits(0, &format!("unpack '{}'", lab.path("a.zip").display()));
    reader.exits(0, "report");
    assert_eq!(reader.verdicts(), "not run, holds");
    assert_eq!(reader.sh("test -x experiments/run; ls experiments"), "e.yaml\nrun\n");

    assert_eq!(project_files(&lab, "--data elsewhere"), ["experiments/e.yaml"]);
    let all = ["e.yaml", "keys.sh", "run", "ward.csv", "weights.txt"]
        .map(|it| format!("experiments/{it}"));
    assert_eq!(project_files(&lab, "--code --data"), all);
    reader.write("experiments/weights.txt", "mine");
    assert_has(
        &reader.exits(2, &format!("unpack '{}'", lab.path("a.zip").display())).err,
        "another file of this name",
    );
    assert!(!reader.path("experiments/ward.csv").exists());
}
