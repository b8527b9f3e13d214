//! `report.json`: what a report folder holds, for `diff` and for the next report in its place.

use std::{collections::BTreeMap, path::Path};

use serde::{Deserialize, Serialize};
use tempolab_core::{
    digest::Digest,
    error::{Error, OnFile, Result},
};
use tempolab_spec::{
    analysis::{Judgement, Verdict},
    privacy,
};

use super::claims::{ClaimView, SideBySide};

/// This is a stored format: a field may be added with a default, but none may change.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Summary {
    /// The format's version.
    pub tempolab_report: u32,
    /// The files that tempolab wrote, relative to this folder. It replaces and removes no others.
    pub files: Vec<String>,
    /// The SHA-256 of each, which tells an edit by hand.
    pub digests: BTreeMap<String, Digest>,
    /// For the file of some tables, a digest of what it was made of.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub origins: BTreeMap<String, Digest>,
    /// A digest of the way from the report to the project that wrote this folder. No other removes it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub project: Option<Digest>,
    /// At the top of a report: the experiments' folders.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub experiments: Vec<String>,
    /// At the top: each paper's folder, and the path of its file within the project.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub papers: Vec<(String, String)>,
    /// For an experiment: the path of its spec within the project, and what the index says of it.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub spec: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub title: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shortfall: Option<String>,
    pub has_faults: bool,
    /// How many rows may not be the results of the spec as it is now.
    pub doubted: usize,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub claims: Vec<Claim>,
    /// What it uses: solvers of the catalog, outside programs by their labels, and generators.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub solvers: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub programs: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub generators: Vec<String>,
    /// If it is one, what its paper's page shows of it, as HTML.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub worked_instance: Option<String>,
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
    /// Whether it reads time or memory.
    pub timed: bool,
    #[serde(default)]
    pub advisory: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub substitute: Option<String>,
    /// Why its published values are not judged, if they are not.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub comparable: Option<String>,
    pub covered: usize,
    pub planned: usize,
    /// Whether it is refuted, or borne out in full.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    complete: Option<bool>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    /// What an erratum's correction says.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub correction: Option<String>,
    /// Which rows it covers, in a sentence.
    #[serde(default)]
    pub coverage: Option<String>,
    /// The largest families on all of whose instances it holds, or its correction does.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub exhausted: Vec<String>,
    /// The values that it holds against published ones.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub published: Option<SideBySide>,
    /// Whether an audit has flagged it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_flagged: bool,
}

impl Claim {
    pub fn of(judgement: &Judgement, view: &ClaimView) -> Self {
        let is_borne_out = matches!(judgement.verdict, Verdict::Holds | Verdict::Erratum);
        let families = judgement.decisive().exhausted().filter(|_| is_borne_out);
        let condition = judgement.claim.selection.filter.as_ref();
        let within = |family: &String| match condition {
            Some(condition) => format!("{family}, where {}", condition.text.trim()),
            None => family.clone(),
        };
        Self {
            says: judgement.claim.statement.says.trim().to_owned(),
            verdict: judgement.verdict,
            timed: judgement.timed,
            advisory: judgement.claim.is_advisory,
            substitute: judgement.claim.substitute.clone(),
            comparable: judgement.claim.comparable.clone(),
            covered: judgement.printed.covered,
            planned: judgement.printed.planned,
            complete: Some(!judgement.is_open()),
            source: judgement.claim.source.clone(),
            correction: judgement.claim.erratum.as_ref().map(|it| it.says.trim().to_owned()),
            coverage: Some(view.printed.coverage.clone()),
            published: view.printed.side_by_side.clone().filter(|values| !values.is_empty()),
            exhausted: families.iter().flat_map(|it| &it.largest).map(within).collect(),
            is_flagged: judgement.audit.as_ref().is_some_and(|audit| audit.is_flagged()),
        }
    }

    /// In version 1, a claim that holds in part `holds` and is not complete, and one on time is advisory.
    fn upgrade(&mut self) {
        if self.verdict == Verdict::Holds && !self.complete.unwrap_or(self.covered == self.planned)
        {
            self.verdict = Verdict::HoldsInPart;
        }
        self.advisory = self.timed;
    }
}

impl Summary {
    pub const FILE: &str = "report.json";
    pub const VERSION: u32 = 2;

    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(Self::FILE);
        let bytes = std::fs::read(&path).on_file("read", &path)?;
        let mut summary: Self =
            serde_json::from_slice(&privacy::restore_paths(&bytes)).on_file("read", &path)?;
        match summary.tempolab_report {
            Self::VERSION => Ok(summary),
            1 => {
                summary.claims.iter_mut().for_each(Claim::upgrade);
                Ok(summary)
            }
            0 => Err(Error::in_file(&path, "tempolab did not write this file")),
            _ => Err(Error::in_file(&path, "a later release of tempolab wrote this report")),
        }
    }
}
