//! Kills a sweep at 1,000 random moments, and holds what is left against an undisturbed run:
//! `cargo bench --bench kills`. The sweep has a build, a generator command and a checker.

#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../tests/cli/lab.rs"]
mod lab;

use std::{collections::HashSet, time::Duration};

use lab::{Lab, finish, signal};
use nix::sys::signal::Signal;
use rand::{RngExt, SeedableRng};

/// The kills are spread over several sweeps, so that builds and generators get their share.
const KILLS: usize = 1000;
const KILLS_OF_EACH: usize = 50;

const SPEC: &str = r#"
instances: [{command: [sh, generate.sh, "{n}"], format: raw, with: {n: {from: 1, to: 40}}}]
solvers:
  - command: [./solver, "{instance}", "{k}"]
    build: [sh, build.sh]
    depends: [solver.sh]
    with: {k: [1, 2, 3]}
    parse: {product: '(\d+)'}
    check: [sh, check.sh, "{instance}", "{k}", "{output}"]
"#;

/// Each program notes its start, and says on standard error, which is stored, what it was.
const SCRIPTS: [(&str, &str); 4] = [
    ("build.sh", "sleep 0.1; install solver.sh solver"),
    ("generate.sh", r#"echo "generate $1" | tee -a ../started >&2; sleep 0.01; echo $1"#),
    (
        "solver.sh",
        "#!/bin/sh\nn=$(cat $1); echo \"solve $n $2\" | tee -a ../started >&2; sleep 0.01; echo $((n * $2))",
    ),
    (
        "check.sh",
        r#"n=$(cat $1); echo "check $n $2" | tee -a ../started >&2; [ $(cat $3) = $((n * $2)) ]"#,
    ),
];
const STAGES: usize = 40 + 2 * 120;

#[derive(Default)]
struct Counts {
    /// The kills that ended a command before it was done.
    kills: usize,
    cut_short: usize,
    repeated: usize,
    lost: usize,
}

fn project() -> Lab {
    let lab = Lab::with(SPEC);
    for (name, script) in SCRIPTS {
        lab.write(&format!("experiments/{name}"), script);
    }
    lab
}

/// The stages that have a record.
fn stored(lab: &Lab) -> HashSet<String> {
    let records = lab
        .files(".tempolab/cache/v3")
        .into_iter()
        .filter(|(path, _)| !path.to_string_lossy().contains(".tempolab-part"));
    let outcomes = records.filter_map(|(_, bytes)| {
        serde_json::from_slice::<serde_json::Value>(bytes.split(|&byte| byte == b'\n').nth(2)?).ok()
    });
    outcomes
        .filter(|it| it["status"] == "ok")
        .filter_map(|it| Some(it["details"]["log"].as_str()?.to_owned()))
        .collect()
}

/// Kills commands until one gets to its end, or it has had its share of kills.
fn sweep(lab: &Lab, most_kills: usize, rng: &mut impl RngExt, counts: &mut Counts) {
    let mut finished = HashSet::new();
    let mut starts_seen = 0;
    for round in 0.. {
        let child = lab.start("run --jobs 2");
        if round < most_kills {
            std::thread::sleep(Duration::from_millis(rng.random_range(0..150)));
            signal(&child, Signal::SIGKILL);
        }
        // Workers share the command's standard error, so this also waits for the last of them.
        let ran = finish(child);
        let started = lab.lines("started");
        counts.repeated +=
            started[starts_seen..].iter().filter(|&stage| finished.contains(stage)).count();
        starts_seen = started.len();
        let now = stored(lab);
        counts.lost += finished.difference(&now).count();
        finished = now;
        if ran.code != -1 {
            assert_eq!((ran.code, finished.len()), (0, STAGES), "{}", ran.err);
            counts.cut_short += starts_seen - STAGES;
            return;
        }
        counts.kills += 1;
    }
}

fn main() {
    let calm = project();
    calm.executed("--jobs 2");
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    let mut counts = Counts::default();
    let mut sweeps = 0;
    while counts.kills < KILLS {
        let lab = project();
        sweep(&lab, KILLS_OF_EACH.min(KILLS - counts.kills), &mut rng, &mut counts);
        assert_eq!(lab.results("reports/e/results.csv"), calm.results("reports/e/results.csv"));
        lab.exits(0, "cache verify");
        sweeps += 1;
    }
    println!(
        "{} kills of {sweeps} sweeps of {STAGES} stages, whose results are identical to an undisturbed run's",
        counts.kills
    );
    println!("stages cut short and started again: {}", counts.cut_short);
    println!("finished stages started again: {}", counts.repeated);
    println!("finished stages lost: {}", counts.lost);
    assert_eq!((counts.repeated, counts.lost), (0, 0));
}
