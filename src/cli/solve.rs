//! `tempolab solve`.

use std::path::PathBuf;

use serde::Serialize;
use serde_json::value::to_raw_value;
use tempolab_core::{
    catalog::{Catalog, Checked, Claimed, Params, Task},
    error::{Error, Result},
};
use tempolab_runner::attempt::{self, Attempt};
use tempolab_spec::results::Status;

use super::{
    Exit,
    pairs::{Pairs, Seed, load},
    print,
};

/// Run one solver on one instance file
#[derive(clap::Args)]
pub(super) struct Solve {
    /// The solver; `tempolab list` has them all
    solver: String,
    /// The instance file
    file: PathBuf,
    #[command(flatten)]
    pairs: Pairs,
    /// Threads for a solver that can use several
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    threads: u16,
    /// Print the status, the metrics, the witness and the tables as JSON
    #[arg(long)]
    json: bool,
}

impl Solve {
    pub fn run(self, catalog: &Catalog) -> Result<Exit> {
        let solver = catalog.solver(&self.solver)?;
        let [mut args, file_args, seed] = self.pairs.parse([
            &solver.about.params,
            &tempolab_formats::params_of_any_kind(),
            &Seed::declare(),
        ])?;
        solver.validate_args(&args)?;
        let Seed { seed } = seed.read();
        let instance = load(&self.file, &file_args, seed)?.instance;
        let accepted = solver
            .problem
            .accepts(instance.network().kind(), instance.terminals.map(|it| it.is_some()));
        accepted.map_err(|cause| {
            Error::in_file(&self.file, format_args!("`{}` {cause}", self.solver))
        })?;

        if instance.has_travel_times() {
            args =
                solver.problem.travel_defaults(|name| self.pairs.get(name).is_some()).over(&args);
        }
        let task = Task::new(&instance, &args, seed);
        let Attempt { status, checked, mut answer } =
            attempt::solve(solver, &task, self.threads.into())?
                .check(solver, &task)
                .map_err(|cause| Error::in_file(&self.file, cause))?;
        answer.metrics.extend(instance.facts());
        let witness = answer.witness().map(|witness| witness.to_json(&instance));
        if self.json {
            #[derive(Serialize)]
            struct Printed {
                status: Status,
                checked: Checked,
                #[serde(flatten)]
                claimed: Claimed,
                #[serde(skip_serializing_if = "Option::is_none")]
                message: Option<String>,
            }
            let tables = answer.take_tables(instance.names());
            let witness = witness.as_ref().map(to_raw_value).transpose().map_err(Error::new)?;
            let claimed = Claimed { metrics: answer.metrics, witness, tables };
            let printed = Printed { status, checked, claimed, message: answer.remark };
            print(serde_json::to_string(&printed).map_err(Error::new)?)?;
        } else {
            let mut lines = vec![("status", status.to_string()), ("checked", checked.to_string())];
            lines.extend(answer.remark.clone().map(|remark| ("message", remark)));
            lines.extend(
                answer.metrics.iter().map(|(name, value)| (name.as_str(), value.to_string())),
            );
            lines.extend(witness.map(|witness| match witness.to_string() {
                text if text.len() > 2000 => {
                    ("witness", "too long to show; --json prints it".to_owned())
                }
                text => ("witness", text),
            }));
            print(super::columns(lines))?;
        }
        Ok(if status == Status::Wrong { Exit::Failure } else { Exit::Success })
    }
}
