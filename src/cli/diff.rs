//! `tempolab diff`.

use std::path::PathBuf;

use tempolab_core::error::{Result, counted};

use super::{Exit, print};

/// Compare two report folders: verdicts, values and times
#[derive(clap::Args)]
pub(super) struct Diff {
    /// The earlier report's folder
    old: PathBuf,
    /// The later report's folder
    new: PathBuf,
    /// The relative difference up to which two real numbers are the same
    #[arg(long, value_name = "X", default_value_t = 1e-9)]
    tolerance: f64,
}

impl Diff {
    pub fn run(self) -> Result<Exit> {
        let differences = tempolab_report::compare(&self.old, &self.new, self.tolerance)?;
        for (experiment, lines) in &differences.lines {
            print(format_args!("{experiment}\n  {}", lines.join("\n  ")))?;
        }
        print(format_args!(
            "{} and {} changed",
            counted(differences.verdicts, "verdict"),
            counted(differences.values, "value")
        ))?;
        Ok(if differences.verdicts + differences.values > 0 {
            Exit::Failure
        } else {
            Exit::Success
        })
    }
}
