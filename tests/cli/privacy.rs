//! Pages, CSV files and archives give away no secret, no path of this machine and no private data.

use sha2::{Digest, Sha256};

use crate::{
    lab::{Lab, assert_has, printing},
    sharing::entries,
};

const ENTER: &str =
    "export HOME=${LAB}home/ada; cd $HOME/project; export API_TOKEN=madeup-tok-123 DB_PIN=4711471";

/// A project in a home folder, whose programs print all that they should not.
fn indiscreet() -> Lab {
    let lab = Lab::new();
    lab.write("home/ada/data/private.csv", "u,v,t\nP101,P103,1\nP103,P102,2\nP104,P105,3\n");
    lab.write("home/ada/pin", "8150815");
    lab.write(
        "home/ada/project/s.sh",
        "set -x; : $API_TOKEN $DB_PIN; pwd; cat ~/pin > /dev/null; ls ~/lib; env; cat $2
        cp $2 $3/copy; env > $3/env; echo where $PWD; echo v 1; test $1 = 1",
    );
    lab.write(
        "home/ada/project/e.yaml",
        "title: T
instances:
  - {file: ../data/private.csv, with: {source: P101, target: P102}, transforms: [{command: [cat, '{instance}']}]}
  - {command: [cat, ../data/private.csv], name: exported, with: {source: P101, target: P102}}
  - {generator: path, with: {edges: 1, contacts: 1}}
solvers:
  - foremost
  - command: [sh, s.sh, '{n}', '{instance}', '{outdir}']
    with: {n: [1, 2]}
    version: [sh, -c, 'echo $API_TOKEN ~/lib']
    parse: {v: '^v (.*)', folder: '^where (.*)'}
    check: [test, -s, '{output}']",
    );
    lab.sh(&format!("{ENTER}; ! tempolab run $PWD/e.yaml --data $HOME/sets 2>&1; tempolab pack --out $LAB/study.zip"));
    lab
}

fn archived(lab: &Lab, name: &str) -> Vec<(String, Vec<u8>)> {
    entries(&std::fs::read(lab.path(name)).unwrap())
}

fn has_text(bytes: &[u8], text: &str) -> bool {
    memchr::memmem::find(bytes, text.as_bytes()).is_some()
}

#[test]
fn nothing_leaks_by_default() {
    let lab = indiscreet();
    let digest = |value: &str| {
        Sha256::digest(value).iter().map(|byte| format!("{byte:02x}")).collect::<String>()
    };
    let folder = lab.path("").file_name().unwrap().display().to_string();
    let secrets = [
        "madeup-tok-123",
        "4711471",
        &digest("4711471"),
        &digest("8150815"),
        "home/ada",
        "P103",
        "P104",
    ];
    let pages = lab
        .files("home/ada/project/reports")
        .into_iter()
        .map(|(name, bytes)| (name.display().to_string(), bytes));
    for (name, bytes) in pages.chain(archived(&lab, "study.zip")) {
        for secret in secrets {
            assert!(
                !has_text(&bytes, secret),
                "{name} has {secret}:\n{}",
                String::from_utf8_lossy(&bytes)
            );
        }
        assert!(!has_text(&bytes, &format!("{folder}/home")), "{name}");
    }
    let page = lab.read("home/ada/project/reports/e/index.html");
    assert_has(&page, "tempolab run e.yaml --data ~/sets");
    assert_has(&page, "‹API_TOKEN› ‹DB_PIN›");
}

#[test]
fn an_archive_without_the_data_gives_the_same_rows_and_one_with_it_has_all() {
    let lab = indiscreet();
    lab.sh("mkdir -p other/project; cd other/project; tempolab unpack $LAB/study.zip; ! tempolab report 2>&1");
    let [own, theirs] =
        ["home/ada", "other"].map(|it| lab.read(&format!("{it}/project/reports/e/results.csv")));
    assert_eq!(own, theirs);
    lab.sh(&format!("{ENTER}; tempolab pack --data --out $LAB/whole.zip"));
    let whole = archived(&lab, "whole.zip");
    assert!(whole.iter().any(|(_, bytes)| bytes.starts_with(b"u,v,t") && has_text(bytes, "P104")));
    assert!(
        whole
            .iter()
            .all(|(_, bytes)| !has_text(bytes, "madeup-tok-123") && !has_text(bytes, "4711471"))
    );
}

#[test]
fn a_program_s_witness_stays_here_and_its_check_goes_along() {
    let lab = Lab::with(
        "instances: [{file: i.csv}]\nsolvers: [{command: [sh, s.sh], problem: foremost}]",
    );
    lab.write("experiments/i.csv", "u,v,t\ns,P103,1\nP103,y,2\n");
    lab.write(
        "experiments/s.sh",
        r#"echo '{"metrics": {"arrival": 2}, "witness": [["s", "P103", 1], ["P103", "y", 2]]}'"#,
    );
    assert_has(&lab.sh("tempolab run; tempolab pack --out a.zip"), "--data adds that");
    assert!(archived(&lab, "a.zip").iter().all(|(_, bytes)| !has_text(bytes, "P103")));
    lab.sh("rm -r .tempolab; tempolab unpack a.zip; tempolab report --strict");
    assert_eq!([lab.column("arrival"), lab.column("checked")], ["2", "optimal"]);
}

#[test]
fn an_answer_that_equals_a_short_secret_stays_right() {
    let lab = Lab::with(&printing("sh, -c, 'echo pin $DB_PIN; echo v 4711'", ""));
    lab.sh("DB_PIN=4711 tempolab run");
    assert_eq!(
        (lab.column("v"), lab.exits(0, "show --output").out),
        ("4711".into(), "pin ‹DB_PIN›\nv 4711\n".into())
    );
    lab.edit("experiments/e.yaml", "^v ?", "^pin ");
    assert_eq!((lab.executed_after("export DB_PIN=4711"), lab.column("v")), (1, "4711".into()));
}

#[test]
fn what_a_run_has_given_away_stays_here_whoever_packs_it() {
    let lab = Lab::with(
        "solvers:
  - {label: files, command: [sh, -c, 'echo $DB_PASSWORD > $0/a; echo $DB_PIN', '{outdir}'], check: [test, -s, '{output}']}
  - {label: escaped, command: [sh, -c, 'cat escaped.sh >&2; exit 1'], parse: {}}
  - {label: data, command: [cat, .hidden/rows.csv], parse: {}}",
    );
    lab.write("experiments/escaped.sh", r"madeupGr\u00fc\u00dfe77");
    lab.write("experiments/.hidden/rows.csv", "Alice,Bob,1");
    lab.sh("chmod +x experiments/.hidden/*; ! DB_PASSWORD=madeupGrüße77 DB_PIN=4711471 tempolab run 2>&1; tempolab pack --out a.zip");
    for bytes in archived(&lab, "a.zip")
        .into_iter()
        .map(|(_, bytes)| bytes)
        .chain(lab.files("reports").into_values())
    {
        assert_eq!(["madeupGr", "4711471", "Alice"].map(|text| has_text(&bytes, text)), [false; 3]);
    }
}
