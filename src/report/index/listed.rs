//! An experiment and its claims, as the index and a paper's page list them.

use std::path::Path;

use serde::Serialize;
use tempolab_core::error::counted;
use tempolab_spec::{
    Paper,
    analysis::{Counts, Verdict},
};

use crate::{
    address,
    layout::{Layout, stem},
    markdown,
    summary::{Claim, Summary},
};

#[derive(Serialize)]
pub(super) struct Listed<'a> {
    pub address: String,
    folder: &'a str,
    runs_address: String,
    pub title: &'a str,
    pub claims: Vec<ListedClaim<'a>>,
    shortfall: Option<&'a str>,
    doubted: usize,
    #[serde(skip)]
    pub summary: &'a Summary,
    #[serde(skip)]
    pub paper: Option<&'a Paper>,
    #[serde(skip)]
    pub stem: String,
}

#[derive(Serialize)]
pub(super) struct ListedClaim<'a> {
    pub verdict: Verdict,
    address: String,
    says: String,
    correction: Option<String>,
    pub source: Option<&'a str>,
    pub substitute: Option<String>,
    comparable: Option<String>,
    coverage: String,
    is_flagged: bool,
    #[serde(skip)]
    pub stored: &'a Claim,
}

#[derive(Serialize)]
pub(super) struct Link<'a> {
    title: &'a str,
    address: &'a str,
}

impl<'a> Listed<'a> {
    pub fn new(folder: &'a str, summary: &'a Summary, layout: &'a Layout) -> Self {
        let spec = Path::new(&summary.spec);
        let address = address::of_experiment(folder);
        let claim = |(claim, number)| ListedClaim::new(claim, format!("{address}#claim-{number}"));
        Self {
            claims: summary.claims.iter().zip(1..).map(claim).collect(),
            address,
            folder,
            runs_address: address::of_file(&format!("{folder}/{}", crate::runs::FILE)),
            title: &summary.title,
            shortfall: summary.shortfall.as_deref(),
            doubted: summary.doubted,
            summary,
            paper: layout.paper_of(spec),
            stem: stem(spec),
        }
    }

    pub fn link(&self) -> Link<'_> {
        Link { title: self.title, address: &self.address }
    }
}

impl<'a> ListedClaim<'a> {
    fn new(claim: &'a Claim, address: String) -> Self {
        let covered =
            || format!("Covers {} of {}.", claim.covered, counted(claim.planned, "planned row"));
        Self {
            verdict: claim.verdict,
            address,
            says: markdown::inline(&claim.says),
            correction: claim.correction.as_deref().map(markdown::inline),
            source: claim.source.as_deref(),
            substitute: claim.substitute.as_deref().map(markdown::inline),
            comparable: claim.comparable.as_deref().map(markdown::inline),
            coverage: claim.coverage.clone().unwrap_or_else(covered),
            is_flagged: claim.is_flagged,
            stored: claim,
        }
    }
}

pub(super) fn counts<'c>(claims: impl Iterator<Item = &'c ListedClaim<'c>>) -> Counts {
    Counts::of(claims.map(|claim| (claim.substitute.is_some(), claim.verdict)))
}
