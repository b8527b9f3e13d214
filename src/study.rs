//! What a Rust program can do without the command line: read an instance file, and run a spec.

use std::{
    path::{Path, PathBuf},
    sync::atomic::AtomicBool,
};

use clap::Parser;
use tempolab_core::{
    catalog::{Args, Instance},
    error::Error,
};
use tempolab_report::{Invocation, Pages, Templates};
use tempolab_runner::{Execute, Executor, Policy, Progress, Stop, Store, Wanted, store};
use tempolab_spec::{
    analysis::Verdict,
    datasets::{self, Datasets},
};

use crate::{
    catalog::Catalog,
    cli::Worker,
    pipeline::{Conclusion, Pipeline, Sources},
};

/// Reads an instance file as `tempolab solve` does, with the parameters that `tempolab describe file`
/// lists. It gives the instance, and the notes on what was left out of the file.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("ward.csv");
/// # std::fs::write(&path, "u,v,t\na,b,1\nb,c,2\n")?;
/// let (instance, notes) = tempolab::load_instance(&path, &[("source", "a")])?;
/// assert_eq!(instance.names().count(), 3);
/// assert!(instance.source().is_some() && notes.is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the file or a parameter is bad. The message names the line and the cause. A GTFS feed needs
/// `timetable=connections`, since the functions of [`problems`](crate::problems) know no rider's rules.
pub fn load_instance(
    path: impl AsRef<Path>,
    parameters: &[(&str, &str)],
) -> Result<(Instance, Vec<String>), Error> {
    let args = Args::parse(&tempolab_formats::params_of_any_kind(), parameters.iter().copied())?;
    let loaded = tempolab_formats::read_asked(path.as_ref(), &args, 1)?;
    let refusal = loaded.instance.refuse_timetable("the library's functions");
    refusal.map_err(|cause| Error::in_file(path.as_ref(), cause))?;
    Ok((loaded.instance, loaded.notes))
}

/// A spec, or a folder of specs, to be run as `tempolab run` does.
///
/// ```no_run
/// use tempolab::{Study, catalog::Catalog};
///
/// let findings = Study::new("experiments/mine.yaml").out("site").run(&Catalog::builtin())?;
/// for (says, verdict) in &findings.claims {
///     println!("{verdict}: {says}");
/// }
/// # Ok::<(), tempolab::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Study {
    spec: PathBuf,
    cache: PathBuf,
    out: PathBuf,
    profile: Option<String>,
}

/// What running a [`Study`] came to.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Findings {
    /// How many runs were made, as opposed to found in the cache.
    pub executed: usize,
    /// What each claim says, and its verdict.
    pub claims: Vec<(String, Verdict)>,
    /// Whether a claim fails that is not advisory, or a run crashed, gave a wrong answer or was refused as bad input.
    pub has_failures: bool,
}

impl Study {
    /// A study with the command line's defaults.
    pub fn new(spec: impl Into<PathBuf>) -> Self {
        Self {
            spec: spec.into(),
            cache: store::DEFAULT_FOLDER.into(),
            out: "reports".into(),
            profile: None,
        }
    }

    /// Sets the folder of stored results.
    #[must_use]
    pub fn cache(self, folder: impl Into<PathBuf>) -> Self {
        Self { cache: folder.into(), ..self }
    }

    /// Sets the folder for the reports.
    #[must_use]
    pub fn out(self, folder: impl Into<PathBuf>) -> Self {
        Self { out: folder.into(), ..self }
    }

    /// Chooses a profile, such as `full`.
    #[must_use]
    pub fn profile(self, name: &str) -> Self {
        Self { profile: Some(name.to_owned()), ..self }
    }

    /// Makes the runs that are not in the cache, on all cores, and writes the reports.
    ///
    /// Call it first thing in `main`. The program starts a copy of itself as a worker, which does all
    /// that comes before this call once more, and never returns from it.
    ///
    /// # Errors
    /// If a spec or one of its files is bad, or the cache or the reports cannot be written.
    pub fn run(&self, catalog: &Catalog) -> Result<Findings, Error> {
        if std::env::args_os().nth(1).is_some_and(|word| word == "worker") {
            Worker::parse_from(std::env::args_os().skip(1)).run(catalog.entries())?;
            std::process::exit(0);
        }
        tempolab_runner::await_children();
        let catalog = catalog.entries();
        let sources = Sources {
            catalog,
            paths: vec![self.spec.clone()],
            profile: self.profile.clone(),
            datasets: Datasets::new(datasets::DEFAULT_FOLDER.as_ref(), None)?,
            wanted: Wanted::default(),
        };
        let pages = Pages {
            out: self.out.clone(),
            templates: Templates::load(None)?,
            invocation: Invocation::default(),
            exports: true,
        };
        let progress = Progress { listener: &|_| (), cancel: &AtomicBool::new(false) };
        let mut execute = Execute::new(
            catalog,
            Store::at(&self.cache),
            Executor::local(None),
            Policy::Update,
            progress,
        );
        let mut pipeline = Pipeline::new(&sources, &mut execute, progress)?;
        match pipeline
            .run(sources.variant(), Some(&pages), |conclusion| Ok(Findings::of(&conclusion)))
        {
            Ok(findings) => Ok(findings),
            Err(Stop::Failed(error)) => Err(error),
            Err(Stop::Unfinished(_)) => Err(Error::new("some runs were not made")),
        }
    }
}

impl Findings {
    fn of(conclusion: &Conclusion) -> Self {
        let claims = conclusion.judged.iter().flat_map(|judged| &judged.claims);
        Self {
            executed: conclusion.results.tally().executed,
            claims: claims
                .map(|it| (it.claim.statement.says.trim().to_owned(), it.verdict))
                .collect(),
            has_failures: conclusion
                .judged
                .iter()
                .any(|judged| judged.fails(false) || judged.has_bad_input()),
        }
    }
}
