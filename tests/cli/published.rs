//! A paper's tables, and claims that are counted apart.

use crate::lab::{Lab, assert_has, printing};

fn squares(claims: &str) -> Lab {
    let solvers = printing(
        "sh, -c, 'echo v $(({n} * {n})).25'",
        "label: p, with: {n: [2, 30], kind: [a, b]}",
    );
    Lab::with(&format!("{solvers}claims: {claims}"))
}

#[test]
fn a_line_is_held_against_the_runs_with_its_parameters() {
    let lab = squares(
        "
  - {says: S, published: [{n: 2, v: 4.25}, {n: 3e1, kind: a, v: 900}]}
  - {says: S, published: [{n: 2, v: 4.25}, {n: 7, v: 49}]}
  - {says: S, published: [{n: 2, v: 4.25}, {n: 30, v: 890}], tolerance: 2%}
  - {says: S, published: [{n: 2, v: 4.25}, {n: 30, v: 890}], tolerance: 2}",
    );
    assert_has(
        &lab.exits(1, "run").err,
        "n = 30, kind = a, where v is 900.25 and published is 890",
    );
    assert_eq!(lab.verdicts(), "holds, holds in part, holds, fails");
    assert_has(&lab.read("reports/e/claim-1.csv"), "\"n = 3e1, kind = a\",900,900.25");
}

#[test]
fn a_table_may_be_a_file_which_is_packed_with_its_spec() {
    let lab = squares("[{says: S, published: table.csv}]");
    for table in [
        "n,v\n2,4.25\n30,900\n",
        "\u{feff}n;v;\r\n2;4,25;\r\n;;\r\n\"30\";900;\r\n",
        "n\tv\n2\t4.3",
    ] {
        lab.write("experiments/table.csv", table);
        lab.exits(0, "run --strict");
    }
    lab.sh("tempolab pack --out all.zip; mkdir reader; cd reader; tempolab unpack ../all.zip; tempolab report --strict");
    lab.write("experiments/table.csv", "n,v\n2,4.25\n30,0.9K\n");
    assert_has(&lab.exits(2, "check").err, "experiments/table.csv:3: `0.9K` is no plain number");
    lab.write("experiments/table.csv", "n,v\n2,4,25\n");
    assert_has(
        &lab.exits(2, "check").err,
        "table.csv:2: the row `2 4 25` has 3 cells, but the header has 2",
    );
}

#[test]
fn a_claim_on_a_substitute_is_counted_apart() {
    let lab = squares(
        "[{says: S, check: v > 0}, {says: S, source: Theorem 1, substitute: Squares for cubes., check: v > 1}]",
    );
    lab.write(
        "experiments/_paper.yaml",
        "title: P\nauthors: A\ncontents: [{item: Theorem 1, experiments: [e]}]",
    );
    assert_has(&lab.exits(0, "run").out, "1 claim: 1 holds; 1 claim on a substitute: 1 holds");
    let counts = lab.exits(0, "run --json").json();
    assert_eq!([&counts["verdicts"]["holds"], &counts["substitutes"]["holds"]], [1, 1]);
    for page in ["index.html", "paper.html", "e/index.html"] {
        assert_has(&lab.read(&format!("reports/{page}")), "1 holds on a substitute");
        assert_has(&lab.read(&format!("reports/{page}")), "Squares for cubes.");
    }
    assert_has(&lab.read("reports/paper.html"), "Only a substitute is tested.");
}
