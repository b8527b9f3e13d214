//! A scratch folder in which to run the program.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    io::Write,
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
    time::Duration,
};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Put before a path, it keeps that out of read sets. So a test can steer and count a program's runs.
const UNSEEN: &str = if cfg!(target_os = "linux") { "/proc/self/root" } else { "" };

pub type Row = BTreeMap<String, String>;

pub struct Lab {
    folder: tempfile::TempDir,
    pub program: PathBuf,
}

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Lab {
    pub fn new() -> Self {
        Self {
            folder: tempfile::tempdir().unwrap(),
            program: env!("CARGO_BIN_EXE_tempolab").into(),
        }
    }

    /// A lab whose `experiments/e.yaml` is `spec`, under a title.
    pub fn with(spec: &str) -> Self {
        let lab = Self::new();
        lab.spec(spec);
        lab
    }

    /// A lab that runs one of the package's examples in place of `tempolab`.
    pub fn of_example(name: &str) -> Self {
        let lab = Self::new();
        let program = lab.program.with_file_name("examples").join(name);
        assert!(
            program.exists(),
            "a plain `cargo test` builds the examples, as does `cargo build --examples`"
        );
        Self { program, ..lab }
    }

    pub fn spec(&self, spec: &str) {
        self.write("experiments/e.yaml", format!("title: T\n{spec}"));
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn edit(&self, name: &str, from: &str, to: &str) {
        assert!(self.read(name).contains(from), "{name} has no `{from}`");
        self.write(name, self.read(name).replace(from, to));
    }

    /// A shell that runs `script` in the lab, with `tempolab` on its path.
    pub fn shell(&self, script: &str) -> Command {
        let mut command = Command::new("sh");
        let path = format!(
            "{}:{}",
            self.program.parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        // Any other variable might count for a run, and differs from one machine to the next.
        let is_needed = |name: &str| {
            ["HOME", "LANG", "TMPDIR", "USER"].contains(&name)
                || ["CARGO_HOME", "PYENV_", "RUSTUP_", "SLURM_"]
                    .iter()
                    .any(|start| name.starts_with(start))
        };
        command
            .args(["-ec", script])
            .current_dir(self.path(""))
            .env_clear()
            .envs(std::env::vars().filter(|(name, _)| is_needed(name)))
            .env("PATH", path)
            .env("LAB", self.path(""))
            .env("UNSEEN", format!("{UNSEEN}{}", self.path("").display()))
            .env("TEMPOLAB_TESTED", &self.program);
        command
    }

    /// Runs a script, which must succeed, and gives its standard output.
    #[track_caller]
    pub fn sh(&self, script: &str) -> String {
        let ran = finish(
            self.shell(script).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap(),
        );
        assert_eq!(ran.code, 0, "{script}\n{}{}", ran.out, ran.err);
        ran.out
    }

    /// Starts the program with `arguments` as a shell reads them.
    pub fn start(&self, arguments: &str) -> Child {
        self.shell(&format!("exec \"$TEMPOLAB_TESTED\" {arguments}"))
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    }

    /// Runs the program, which must exit with `code`.
    #[track_caller]
    pub fn exits(&self, code: i32, arguments: &str) -> Ran {
        let ran = finish(self.start(arguments));
        assert_eq!(ran.code, code, "{arguments}\n{}{}", ran.out, ran.err);
        ran
    }

    /// `run` with `options`, which must succeed. It gives the number of runs executed.
    #[track_caller]
    pub fn executed(&self, options: &str) -> u64 {
        self.exits(0, &format!("run --json {options}")).json()["executed"].as_u64().unwrap()
    }

    /// The same after a shell has done `before`, such as setting a variable.
    #[track_caller]
    pub fn executed_after(&self, before: &str) -> u64 {
        let counts = self.sh(&format!("{before}\ntempolab run --json"));
        serde_json::from_str::<serde_json::Value>(&counts).unwrap()["executed"].as_u64().unwrap()
    }

    pub fn rows_of(&self, csv: &str) -> Vec<Row> {
        csv::Reader::from_path(self.path(csv)).unwrap().deserialize().map(Result::unwrap).collect()
    }

    /// One column of the results of `e.yaml`, with spaces between its cells.
    pub fn column(&self, name: &str) -> String {
        self.rows_of("reports/e/results.csv")
            .iter()
            .map(|row| row[name].as_str())
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// The verdicts on the claims of `e.yaml`, with commas between them.
    pub fn verdicts(&self) -> String {
        let summary: serde_json::Value =
            serde_json::from_str(&self.read("reports/e/report.json")).unwrap();
        let claims = summary["claims"].as_array().unwrap().iter();
        claims.map(|claim| claim["verdict"].as_str().unwrap()).collect::<Vec<_>>().join(", ")
    }

    /// The rows of a `results.csv`, without times and memory.
    pub fn results(&self, csv: &str) -> Vec<Row> {
        let lasting = |row: Row| {
            row.into_iter()
                .filter(|(name, _)| {
                    !["cpu_time", "wall_time", "peak_memory"].contains(&name.as_str())
                })
                .collect()
        };
        self.rows_of(csv).into_iter().map(lasting).collect()
    }

    /// The bytes of every file under a folder.
    pub fn files(&self, folder: &str) -> BTreeMap<PathBuf, Vec<u8>> {
        let root = self.path(folder);
        files_under(&root)
            .into_iter()
            .map(|path| (path.strip_prefix(&root).unwrap().to_owned(), fs::read(&path).unwrap()))
            .collect()
    }

    /// The lines of a file that runs append to.
    pub fn lines(&self, name: &str) -> Vec<String> {
        fs::read_to_string(self.path(name)).unwrap_or_default().lines().map(str::to_owned).collect()
    }

    /// Puts in its program's place a copy in which these fingerprints differ, as after an edit of that code.
    pub fn rebuild(&mut self, fingerprints: &BTreeSet<String>) {
        let mut bytes = fs::read(env!("CARGO_BIN_EXE_tempolab")).unwrap();
        for fingerprint in fingerprints {
            for at in memchr::memmem::find_iter(&bytes, fingerprint).collect::<Vec<_>>() {
                bytes[at] = b'x';
            }
        }
        self.write("rebuilt", bytes);
        // A copy by another process, since a file that this one had open for writing may still be
        // open in a child of another test, and could not be started.
        assert!(self.shell("rm -f tempolab; install rebuilt tempolab").status().unwrap().success());
        self.program = self.path("tempolab");
    }

    /// The files of the stored records of one stage, each with what it says that it is about.
    pub fn records(&self, stage: &str) -> Vec<(PathBuf, serde_json::Value)> {
        let mut records = Vec::new();
        for path in files_under(&self.path(".tempolab/cache/v3")) {
            if let Some(rest) =
                fs::read_to_string(&path).unwrap_or_default().strip_prefix("tempolab-record")
            {
                records.push((path, serde_json::from_str(rest.lines().nth(1).unwrap()).unwrap()));
            }
        }
        records.retain(|(_, about): &(_, serde_json::Value)| about["stage"] == stage);
        records
    }

    /// The digests of tempolab's source in the records of these stages.
    pub fn fingerprints(&self, stages: &[&str]) -> BTreeSet<String> {
        let mut fingerprints = BTreeSet::new();
        for (_, about) in stages.iter().flat_map(|stage| self.records(stage)) {
            fingerprints.extend(
                about["code"]
                    .as_object()
                    .unwrap()
                    .values()
                    .map(|code| code.as_str().unwrap().split('-').next().unwrap().to_owned()),
            );
        }
        fingerprints
    }
}

impl Ran {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

pub fn finish(child: Child) -> Ran {
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        code: output.status.code().unwrap_or(-1),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().flatten();
    entries.filter(|entry| entry.file_type().is_file()).map(|entry| entry.into_path()).collect()
}

/// Waits for something that is bound to happen. The deadline only keeps a failure from hanging.
#[track_caller]
pub fn wait_for(what: &str, mut happened: impl FnMut() -> bool) {
    for _ in 0..6000 {
        if happened() {
            return;
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    panic!("never happened: {what}");
}

pub fn signal(child: &Child, signal: nix::sys::signal::Signal) {
    nix::sys::signal::kill(nix::unistd::Pid::from_raw(child.id() as i32), signal).unwrap();
}

/// Whether a process has ended, reaped or not.
pub fn has_ended(pid: &str) -> bool {
    let state = Command::new("ps").args(["-o", "stat=", "-p", pid]).output().unwrap().stdout;
    matches!(state.trim_ascii().first(), None | Some(b'Z'))
}

/// Whether a shell command succeeds. If not, says past the test harness's capture what is skipped.
pub fn has(probe: &str, skipped: &str) -> bool {
    let found =
        Command::new("sh").args(["-c", probe]).output().is_ok_and(|output| output.status.success());
    if !found {
        assert!(
            std::env::var_os("TEMPOLAB_TEST_ALL").is_none(),
            "`{probe}` failed, and nothing may be skipped"
        );
        std::io::stderr().write_all(format!("skipped: {skipped}\n").as_bytes()).unwrap();
    }
    found
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in:\n{text}");
}

/// A spec that runs a shell script for each `n`, which is its `$1`.
pub fn script_spec(ns: &str, script: &str) -> String {
    let script = serde_json::to_string(script).unwrap();
    format!(
        "instances: [{{generator: path, with: {{edges: 1, contacts: 1}}}}]\nsolvers: [{{command: [sh, -c, {script}, sh, '{{n}}'], with: {{n: {ns}}}}}]\n"
    )
}

/// A spec whose one solver is `command`, and prints its metric `v` after a `v`.
pub fn printing(command: &str, more: &str) -> String {
    format!("solvers: [{{command: [{command}], parse: {{v: '^v ?(.*)'}}, {more}}}]\n")
}

/// The end of a script that answers with its `n` as the metric `m`.
pub const ANSWER: &str = r#"echo "{\"metrics\": {\"m\": $1}}""#;
