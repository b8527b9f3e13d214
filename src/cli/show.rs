//! `tempolab show`.

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use serde_json::json;
use tempolab_core::{
    catalog::{Args, Catalog, Instance},
    error::{OnFile, Result, counted, unknown},
};
use tempolab_runner::{Action, Job, Recall, Results};
use tempolab_spec::{
    Method, SEED_NUMBER, Step, Term,
    analysis::{describe_row, distinguishing},
    files, privacy,
    results::{Outcome, Row, Sheet, write_csv},
    shell,
};

use super::{
    Exit, columns,
    options::{Choice, Specs},
    print,
    terminal::with_progress,
    write_keeping, written,
};
use crate::pipeline::Pipeline;

/// Show one stored run: its metrics, log, output, witness, instance or command line
#[derive(clap::Args)]
pub(super) struct Show {
    #[command(flatten)]
    specs: Specs,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    part: Part,
    /// The folder for the files of --command and --files [default: one in the cache]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print all that is stored of the run, as JSON
    #[arg(long, conflicts_with = "Part")]
    json: bool,
}

#[derive(clap::Args)]
#[group(multiple = false)]
struct Part {
    /// Its standard error
    #[arg(long)]
    log: bool,
    /// Its standard output
    #[arg(long)]
    output: bool,
    /// Its witness, as JSON
    #[arg(long)]
    witness: bool,
    /// One of its tables, as CSV
    #[arg(long, value_name = "NAME")]
    table: Option<String>,
    /// Its instance, as the solver got it
    #[arg(long)]
    instance: bool,
    /// A line that starts it again in a shell, with the files that it needs
    #[arg(long)]
    command: bool,
    /// Write out the files that it left in {outdir}, and list them
    #[arg(long)]
    files: bool,
}

/// The run that is shown.
struct Shown<'a> {
    row: Row<'a>,
    /// That of its first trial, if its instance is stored.
    job: Option<Job>,
    recall: &'a Recall<'a>,
    catalog: &'a Catalog,
    folder: PathBuf,
}

impl Show {
    pub fn run(self, catalog: &Catalog) -> Result<Exit> {
        let sources = self.specs.sources(catalog, &self.choice)?;
        let mut recall = Recall::new(catalog, self.specs.cache.open());
        with_progress(|progress| {
            let mut pipeline = Pipeline::recalling(&sources, &mut recall, progress)?;
            let (project, results) = pipeline.results(sources.variant(), None)?;
            let sheets = results.sheets(&project.experiments);
            let row = only_row(&wanted_rows(&sheets, &results), |row, identity| {
                format!("--only {}", shell::line(tempolab_report::filter_for(row, identity, true)))
            })?;
            let job = pipeline.planner().job(row.sheet.experiment, row.index);
            let key = row.outcome().and_then(|outcome| outcome.key);
            let name = key.map_or("run".to_owned(), |key| format!("{key:.12}"));
            let usual = recall.store().aside("shown").join(name);
            let folder = files::absolute(self.out.as_ref().unwrap_or(&usual));
            self.show(&Shown { row, job, recall: &recall, catalog, folder })?;
            Ok(Exit::Success)
        })
    }

    fn show(&self, shown: &Shown) -> Result<()> {
        match self.part {
            Part { table: Some(ref name), .. } => shown.write_table(name),
            Part { instance: true, .. } => shown.write_instance(),
            Part { command: true, .. } => print(shown.command()?),
            Part { log: true, .. } => print(shown.outcome()?.log()),
            Part { output: true, .. } => write(&shown.output()?[..]),
            Part { witness: true, .. } => print(
                shown
                    .outcome()?
                    .witness
                    .as_ref()
                    .ok_or("the run has no witness, or one too long to store")?,
            ),
            Part { files: true, .. } => shown.write_files(),
            _ if self.json => print(json!(shown.outcome()?)),
            _ => print(summary(shown.row, shown.outcome()?)),
        }
    }
}

/// The runs that were asked for.
pub(super) fn wanted_rows<'c>(sheets: &'c [Sheet], results: &Results) -> Vec<Row<'c>> {
    let mut rows = Vec::new();
    for (number, sheet) in sheets.iter().enumerate() {
        rows.extend(sheet.rows().filter(|row| results.wants_run(number, row.index)));
    }
    rows
}

/// The one of `rows`. If there are several, the error lists them.
pub(super) fn only_row<'c>(
    rows: &[Row<'c>],
    how_to_choose: impl Fn(Row, &[Term]) -> String,
) -> Result<Row<'c>> {
    const LISTED: usize = 20;
    if let [only] = rows[..] {
        return Ok(only);
    }
    let mut message = format!("{} match; choose one", counted(rows.len(), "run"));
    for alike in rows[..rows.len().min(LISTED)].chunk_by(|a, b| std::ptr::eq(a.sheet, b.sheet)) {
        let sheet = alike[0].sheet;
        let identity = distinguishing(&sheet.rows().collect::<Vec<_>>());
        for &row in alike {
            let status = row.status().map_or("not run", |status| status.name());
            message += &format!(
                "\n  {}: {} ({status}): {}",
                sheet.experiment.name,
                describe_row(row, &identity),
                how_to_choose(row, &identity)
            );
        }
    }
    if rows.len() > LISTED {
        message += &format!("\n  … and {} more", rows.len() - LISTED);
    }
    Err(message.into())
}

/// What a run has given, in lines of a name and a value.
pub(super) fn summary(row: Row, outcome: &Outcome) -> String {
    let mut lines =
        vec![("run", describe_row(row, &distinguishing(&row.sheet.rows().collect::<Vec<_>>())))];
    lines.push(("status", outcome.status.to_string()));
    lines.extend(outcome.doubt.as_ref().map(|doubt| ("doubt", doubt.to_string())));
    lines.extend(
        outcome
            .basis()
            .is_accepted
            .then(|| ("accepted", "as current, by `cache accept`".to_owned())),
    );
    lines.extend(outcome.is_ok().then(|| ("checked", outcome.checked.to_string())));
    lines.extend(
        outcome
            .metrics
            .iter()
            .chain(outcome.facts.iter())
            .map(|(name, value)| (name.as_str(), value.to_string())),
    );
    lines.extend(
        ["source", "target"]
            .into_iter()
            .zip(&outcome.terminals)
            .filter_map(|(role, name)| Some((role, name.clone()?))),
    );
    lines.extend(tempolab_report::command_line(row).map(|line| ("command", line)));
    lines.extend(
        outcome
            .process()
            .into_iter()
            .flat_map(|it| it.files.keys())
            .map(|name| ("file", name.clone())),
    );
    let tables = outcome.tables().into_iter().flatten();
    lines.extend(
        tables.map(|(name, it)| ("table", format!("{name}, with {}", counted(it.lines, "line")))),
    );
    lines.extend(outcome.date.clone().map(|date| ("date", date)));
    lines.push(("processor", outcome.machine.processor.clone()));
    lines.extend(outcome.message.clone().map(|message| ("message", message)));
    columns(lines)
}

fn write(mut source: impl io::Read) -> Result<()> {
    written(io::copy(&mut source, &mut io::stdout().lock()).and_then(|_| io::stdout().flush()))
}

impl Shown<'_> {
    fn outcome(&self) -> Result<&Outcome> {
        Ok(self
            .row
            .outcome()
            .filter(|_| self.row.was_tried())
            .ok_or("the run has no stored result; `tempolab run` makes it")?)
    }

    fn output(&self) -> Result<Vec<u8>> {
        let outcome = self.outcome()?;
        let Some(process) = outcome.process() else {
            return Ok(format!("{}\n", json!({"status": outcome.status, "metrics": outcome.metrics, "witness": outcome.witness})).into_bytes());
        };
        let bytes = self
            .recall
            .store()
            .output(&process.output)
            .ok_or("the store has lost its output; `tempolab run` makes it again")?;
        Ok(privacy::restore_paths(&bytes).into_owned())
    }

    fn write_table(&self, name: &str) -> Result<()> {
        let tables = self.outcome()?.tables().cloned().unwrap_or_default();
        let kept = tables.get(name).ok_or_else(|| unknown("table", name, tables.keys()))?;
        let table =
            kept.load().or(Err("the store has lost the table; `tempolab run` makes it again"))?;
        written(write_csv(&table, io::stdout().lock()))
    }

    fn write_files(&self) -> Result<()> {
        for (name, &content) in
            self.outcome()?.process().into_iter().flat_map(|process| &process.files)
        {
            let bytes =
                self.recall.store().contents(content).filter(|_| files::is_plain_relative(name));
            let path = self.folder.join(name);
            let bytes = bytes.ok_or_else(|| format!("the store does not have {name}"))?;
            write_keeping(&path, |file| file.write_all(&bytes))?;
            print(files::shown(&path).display())?;
        }
        Ok(())
    }

    fn write_instance(&self) -> Result<()> {
        match self.job.as_ref().and_then(|job| self.recall.raw_instance(job)) {
            Some(folder) if folder.is_dir() => print(files::shown(&folder).display()),
            Some(file) => write(fs::File::open(&file).on_file("read", &file)?),
            None => written(tempolab_formats::write(&self.network()?, io::stdout().lock())),
        }
    }

    fn network(&self) -> Result<Instance> {
        self.row.instance(self.catalog)
    }

    fn command(&self) -> Result<String> {
        let planned = self.row.planned();
        let Method::Solver(name) = &planned.solver.method else {
            let replay = self.job.as_ref().and_then(|job| self.recall.replay(job));
            let replay = replay.ok_or("its instance is not stored; `tempolab run` makes it")?;
            return replay.line(&self.folder, self.recall.store());
        };
        let instance = self.network()?;
        let (file, reading) = match &planned.instance.steps[..] {
            [Step::Read { file: Some(file), inputs }]
                if tempolab_formats::fits_a_table(&instance).is_err() =>
            {
                (file.path.clone(), inputs.with_paths())
            }
            _ => {
                let table = self.folder.join("instance.csv");
                write_keeping(&table, |file| tempolab_formats::write(&instance, file))?;
                let mut reading = Args::default();
                reading.set("directed", instance.network().graph().is_directed().into());
                (table, reading)
            }
        };
        let program = std::env::current_exe().unwrap_or("tempolab".into());
        let mut words =
            vec![path_text(&program), "solve".to_owned(), name.clone(), path_text(&file)];
        let defaults = self
            .row
            .outcome()
            .and_then(|outcome| outcome.details.as_ref())
            .map(|details| details.defaults.clone());
        let args = defaults.unwrap_or_default().over(&planned.run.args);
        words.extend(
            args.iter()
                .filter(|&(name, _)| name != SEED_NUMBER)
                .map(|(name, value)| format!("{name}={value}")),
        );
        for (role, name) in ["source", "target"].into_iter().zip(instance.terminal_names()) {
            words.extend(name.map(|name| format!("{role}={name}")));
        }
        words.extend(reading.iter().map(|(name, value)| format!("{name}={value}")));
        words.extend(planned.seed().map(|seed| format!("seed={seed}")));
        words.push(format!("--threads={}", planned.solver.threads));
        Ok(shell::line(words))
    }
}

fn path_text(path: &Path) -> String {
    path.display().to_string()
}
