//! The options that several subcommands share.

use std::{num::NonZeroUsize, path::PathBuf, process::Stdio};

use tempolab_core::{catalog::Catalog, error::Result};
use tempolab_report::{Invocation, Pages, Templates};
use tempolab_runner::{Executor, Filter, Store, Wanted, store};
use tempolab_spec::datasets::{self, Datasets};

use super::slurm_flags::SlurmFlags;
use crate::pipeline::Sources;

#[derive(clap::Args)]
pub(super) struct Data {
    /// The folder with public data sets, anywhere under it
    #[arg(long, value_name = "DIR", env = "TEMPOLAB_DATA", default_value = datasets::DEFAULT_FOLDER, action = clap::ArgAction::Set)]
    data: Vec<PathBuf>,
    /// A list of further data sets
    #[arg(long, value_name = "FILE", env = "TEMPOLAB_DATASETS")]
    pub datasets: Option<PathBuf>,
}

impl Data {
    /// The value of a `--data` that has no folder, which only `pack` takes. No path has this byte.
    pub const BARE: &str = "\0";

    pub fn is_bare(&self) -> bool {
        self.data.iter().any(|folder| folder == Self::BARE)
    }

    fn folder(&self) -> PathBuf {
        let given = self.data.iter().rfind(|folder| *folder != Self::BARE).cloned();
        let usual =
            || std::env::var_os("TEMPOLAB_DATA").unwrap_or(datasets::DEFAULT_FOLDER.into()).into();
        given.unwrap_or_else(usual)
    }

    pub fn open(&self) -> Result<Datasets> {
        Datasets::new(&self.folder(), self.datasets.as_deref())
    }

    pub fn sources<'a>(
        &self,
        catalog: &'a Catalog,
        paths: Vec<PathBuf>,
        choice: &Choice,
    ) -> Result<Sources<'a>> {
        let (profile, wanted) = (choice.profile.clone(), Wanted(choice.only.clone()));
        Ok(Sources { catalog, paths, profile, datasets: self.open()?, wanted })
    }

    /// The options that a page's rerun command needs. What the environment sets, it will set again.
    pub fn invocation(&self) -> Invocation {
        let mut invocation = Invocation::default();
        for (flag, variable, path) in [
            ("--data", "TEMPOLAB_DATA", Some(&self.folder())),
            ("--datasets", "TEMPOLAB_DATASETS", self.datasets.as_ref()),
        ] {
            if let Some(path) = path
                && path != datasets::DEFAULT_FOLDER
                && std::env::var_os(variable).is_none_or(|set| set != *path)
            {
                invocation.options.push((flag, path.clone()));
            }
        }
        invocation
    }
}

#[derive(clap::Args)]
pub(super) struct CacheFolder {
    /// The folder of stored results
    #[arg(long, global = true, value_name = "DIR", env = "TEMPOLAB_CACHE", default_value = store::DEFAULT_FOLDER)]
    cache: PathBuf,
}

impl CacheFolder {
    pub fn open(&self) -> Store {
        Store::at(&self.cache)
    }
}

/// Which specs to read, and where their data and results are.
#[derive(clap::Args)]
pub(super) struct Specs {
    /// Specs, or folders of them [default: experiments]
    #[arg(value_name = "SPEC|DIR")]
    specs: Vec<PathBuf>,
    #[command(flatten)]
    pub cache: CacheFolder,
    #[command(flatten)]
    pub data: Data,
}

impl Specs {
    pub fn sources<'a>(&self, catalog: &'a Catalog, choice: &Choice) -> Result<Sources<'a>> {
        self.data.sources(catalog, self.specs.clone(), choice)
    }
}

/// Which of their runs.
#[derive(clap::Args, Default)]
pub(super) struct Choice {
    /// A profile, such as full
    #[arg(long, value_name = "NAME")]
    pub profile: Option<String>,
    /// Only these runs: an experiment, a label, an instance's name, KEY=VALUE, several of those with
    /// commas, or a condition such as 'width <= 10'. If repeated, any may match
    #[arg(long, value_name = "FILTER")]
    pub only: Vec<Filter>,
}

/// Where the pages go, and what is said of them.
#[derive(clap::Args)]
pub(super) struct Output {
    /// The folder for the reports
    #[arg(long, value_name = "DIR", default_value = "reports")]
    out: PathBuf,
    /// A folder of templates that replace the built-in ones of the same name
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,
    /// Write the pages and results.csv, but no file for each table and chart
    #[arg(long)]
    no_exports: bool,
    /// Exit with 1 also if an advisory claim fails, a claim or a macro is not settled, or a row is missing or in doubt
    #[arg(long)]
    pub strict: bool,
    /// Open the report in a browser
    #[arg(long)]
    open: bool,
    /// Print the counts as JSON
    #[arg(long)]
    pub json: bool,
}

impl Output {
    pub fn pages(&self, specs: &Specs) -> Result<Pages> {
        let invocation = specs.data.invocation();
        Ok(Pages {
            out: self.out.clone(),
            templates: Templates::load(self.templates.as_deref())?,
            invocation,
            exports: !self.no_exports,
        })
    }

    /// Opens the report, if that is asked for, with `BROWSER` or else the system's own opener.
    pub fn open_if_asked(&self, pages: &Pages) {
        if !self.open {
            return;
        }
        let opener = std::env::var_os("BROWSER")
            .unwrap_or(if cfg!(target_os = "macos") { "open" } else { "xdg-open" }.into());
        let mut command = std::process::Command::new(&opener);
        command
            .arg(tempolab_spec::files::absolute(&pages.index()))
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        if let Err(error) = command.spawn() {
            super::say(format_args!(
                "warning: cannot open the report with {}: {error}",
                opener.display()
            ));
        }
    }
}

/// Where the runs are made.
#[derive(clap::Args)]
pub(super) struct Execution {
    /// The cores to use, or on Slurm the tasks of an array to run at once [default: all]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Where to run
    #[arg(long, value_enum, default_value = "local")]
    executor: ExecutorName,
    #[command(flatten)]
    slurm: SlurmFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ExecutorName {
    Local,
    Slurm,
}

impl Execution {
    pub fn executor(&self) -> Result<Executor> {
        match self.executor {
            ExecutorName::Slurm => Ok(Executor::Slurm(self.slurm.settings(self.jobs)?)),
            ExecutorName::Local if self.slurm == SlurmFlags::default() => {
                Ok(Executor::local(self.jobs))
            }
            ExecutorName::Local => Err("options for Slurm need --executor slurm".into()),
        }
    }
}
