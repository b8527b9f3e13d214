//! The command line: a file for each subcommand.

mod audit;
mod cache;
mod check;
mod describe;
mod diff;
mod dry_run;
mod due_shards;
mod fetch;
mod generate;
mod init;
mod inspect;
mod jobs;
mod list;
mod options;
mod pairs;
mod reference;
mod replay;
mod report;
mod run;
mod share;
mod show;
mod shrink;
mod slurm_flags;
mod solve;
mod terminal;
mod verdicts;
mod warnings;
mod worker;

use std::{
    fmt::Display,
    fs::File,
    io::{self, Write},
    path::{Path, PathBuf},
    process::ExitCode,
};

use clap::{CommandFactory, Parser, Subcommand};
use tempolab_core::error::{Error, Result};
use tempolab_spec::files;

pub(crate) use self::worker::Worker;
use crate::catalog::Catalog;

/// Reproducible experiments on temporal and stochastic graphs.
#[derive(Parser)]
#[command(name = "tempolab", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(Box<run::Run>),
    Report(report::Report),
    Show(show::Show),
    Replay(replay::Replay),
    Audit(Box<audit::AuditSeeds>),
    Shrink(shrink::Shrink),
    Check(check::Check),
    Solve(solve::Solve),
    Generate(generate::Generate),
    List(list::List),
    Describe(describe::Describe),
    /// Print the JSON Schema of experiment files, for editors
    Schema,
    Init(init::Init),
    Inspect(inspect::Inspect),
    Fetch(fetch::Fetch),
    Diff(diff::Diff),
    Pack(share::Pack),
    Unpack(share::Unpack),
    Cache(cache::Cache),
    Jobs(jobs::Jobs),
    /// Print a shell's completion script
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    #[command(hide = true)]
    Worker(Worker),
}

/// How a command ends if its input was sound.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Exit {
    Success = 0,
    /// A claim failed, or a run crashed or gave a wrong answer.
    Failure = 1,
    /// As a shell reports a command that Ctrl-C ended.
    Interrupted = 130,
}

/// Runs the whole command line with the solvers and generators of `catalog`.
///
/// Call it before starting any thread: the program starts copies of itself as workers, and they fork.
pub fn main(catalog: &Catalog) -> ExitCode {
    main_with_papers(catalog, &[])
}

/// The same, with the files that `init --papers` writes. The program embeds them and not the
/// library, so that editing an experiment does not recompile everything.
#[doc(hidden)]
pub fn main_with_papers(catalog: &Catalog, papers: &[(PathBuf, &[u8])]) -> ExitCode {
    let catalog = catalog.entries();
    tempolab_runner::await_children();
    let done = |result: Result<()>| result.map(|()| Exit::Success);
    let outcome = match Cli::parse().command {
        Command::Run(command) => command.run(catalog),
        Command::Report(command) => command.run(catalog),
        Command::Show(command) => command.run(catalog),
        Command::Replay(command) => command.run(catalog),
        Command::Audit(command) => command.run(catalog),
        Command::Shrink(command) => command.run(catalog),
        Command::Check(command) => command.run(catalog),
        Command::Solve(command) => command.run(catalog),
        Command::Generate(command) => done(command.run(catalog)),
        Command::List(command) => done(command.run(catalog)),
        Command::Describe(command) => done(command.run(catalog)),
        Command::Schema => done(print(format_args!("{:#}", tempolab_spec::schema(catalog)))),
        Command::Init(command) => done(command.run(catalog, papers)),
        Command::Inspect(command) => done(command.run()),
        Command::Fetch(command) => done(command.run()),
        Command::Diff(command) => command.run(),
        Command::Pack(command) => command.run(catalog),
        Command::Unpack(command) => done(command.run()),
        Command::Jobs(command) => done(command.run()),
        Command::Cache(command) => command.run(catalog),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "tempolab", &mut script);
            done(print(String::from_utf8_lossy(&script)))
        }
        Command::Worker(worker) => done(worker.run(catalog)),
    };
    match outcome {
        Ok(exit) => ExitCode::from(exit as u8),
        Err(error) => {
            say(format_args!("error: {error}"));
            ExitCode::from(2)
        }
    }
}

/// Writes a result to standard output.
fn print(text: impl Display) -> Result<()> {
    written(writeln!(io::stdout().lock(), "{text}"))
}

/// What came of writing to standard output. A reader that has left, as `head` does, is no error.
fn written(result: io::Result<()>) -> Result<()> {
    match result {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format_args!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error. If that is closed or full, the command goes on without it.
fn say(text: impl Display) {
    let _ = writeln!(io::stderr().lock(), "{text}");
}

/// Writes a file that the user has named, and keeps what was there.
fn write_keeping(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> Result<()> {
    if let Some(aside) = files::write_keeping(path, write)? {
        let [path, aside] = [path, &aside].map(|path| files::shown(path).display());
        say(format_args!("warning: {path} had other content, which is kept as {aside}"));
    }
    Ok(())
}

/// Lines of a name and a value, with the values aligned.
fn columns(lines: Vec<(&str, String)>) -> String {
    let width = lines.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    let lines: Vec<_> =
        lines.iter().map(|(name, value)| format!("{name:width$}  {value}")).collect();
    lines.join("\n")
}
