//! `report.json`: what a report folder holds, for `diff` and for the next report in its place.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::{
    analysis::{Judgement, Verdict},
    error::{Error, OnFile, Result},
};

/// This is a stored format: a field may be added with a default, but none may change.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Summary {
    /// The format's version.
    pub tempolab_report: u32,
    /// The files that tempolab wrote, relative to this folder. It replaces and removes no others.
    pub files: Vec<String>,
    /// At the top of a report: the experiments' folders.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub experiments: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub claims: Vec<Claim>,
    /// The columns of `results.csv` that say which run a row is.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub key_columns: Vec<String>,
    /// The columns that hold a time or a memory, or are derived from one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub timed_columns: Vec<String>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Claim {
    pub says: String,
    pub verdict: Verdict,
    pub timed: bool,
    pub covered: usize,
    pub planned: usize,
    /// Whether it was judged on all of its planned rows. Release 0.1 did not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    complete: Option<bool>,
}

impl Claim {
    pub fn of(judgement: &Judgement) -> Self {
        Self {
            says: judgement.claim.statement.says.trim().to_owned(),
            verdict: judgement.verdict.stored(),
            timed: judgement.timed,
            covered: judgement.printed.covered,
            planned: judgement.printed.planned,
            complete: Some(judgement.is_complete()),
        }
    }

    /// Its verdict as a page words it.
    pub fn shown_verdict(&self) -> Verdict {
        let is_complete = self.complete.unwrap_or(self.covered == self.planned);
        if self.verdict == Verdict::Holds && !is_complete {
            Verdict::HoldsInPart
        } else {
            self.verdict
        }
    }
}

impl Summary {
    pub const FILE: &str = "report.json";
    pub const VERSION: u32 = 1;

    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(Self::FILE);
        let summary: Self = serde_json::from_slice(&std::fs::read(&path).on_file("read", &path)?)
            .on_file("read", &path)?;
        match summary.tempolab_report {
            Self::VERSION => Ok(summary),
            0 => Err(Error::in_file(&path, "tempolab did not write this file")),
            _ => Err(Error::in_file(&path, "a later release of tempolab wrote this report")),
        }
    }
}
