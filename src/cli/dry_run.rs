//! What `run --dry-run` says.

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::json;
use tempolab_core::{
    catalog::Catalog,
    error::{Result, counted},
};
use tempolab_runner::{Store, Tally};
use tempolab_spec::Membership;
use tempolab_spec::{
    ANALYSE,
    analysis::{describe_row, distinguishing},
};

use super::{Exit, due_shards::due_shards, print};
use crate::pipeline::Conclusion;

/// The runs of one experiment that are due for one reason.
#[derive(Serialize)]
struct DueRuns<'a> {
    experiment: &'a str,
    reason: String,
    runs: Vec<String>,
}

pub(super) fn tell(
    conclusion: &Conclusion,
    catalog: &Catalog,
    store: &Store,
    as_json: bool,
) -> Result<Exit> {
    const NAMED: usize = 10;
    let due = due_runs(conclusion);
    let families = due_shards(conclusion, catalog, store)?;
    let Tally { runs, executed, cached, missing_data, checked_again, .. } =
        conclusion.results.tally();
    if as_json {
        print(json!({
            "runs": runs, "executed": 0, "cached": cached, "missing_data": missing_data,
            "would_execute": executed, "would_check": checked_again, "due": due, "enumerations": families,
        }))?;
        return Ok(Exit::Success);
    }
    families.iter().try_for_each(print)?;
    for DueRuns { experiment, reason, runs } in due {
        print(format_args!("{experiment}: {} ({reason})", counted(runs.len(), "run")))?;
        runs.iter().take(NAMED).try_for_each(|run| print(format_args!("  {run}")))?;
        if runs.len() > NAMED {
            print(format_args!("  … and {} more", runs.len() - NAMED))?;
        }
    }
    let mut line =
        format!("{}: {executed} would be executed, {cached} are cached", counted(runs, "run"));
    if missing_data > 0 {
        line += &format!(", {missing_data} lack their data");
    }
    print(line).map(|()| Exit::Success)
}

fn due_runs<'c>(conclusion: &Conclusion<'c>) -> Vec<DueRuns<'c>> {
    let mut all = Vec::new();
    for (number, judged) in conclusion.judged.iter().enumerate() {
        let mut reasons: Vec<_> = conclusion.results.reasons(number).collect();
        reasons.retain(|&(index, _)| {
            !matches!(
                judged.sheet.row(index).planned().instance.membership,
                Some(Membership::Unseen)
            )
        });
        let experiment = &judged.sheet.experiment.name;
        let analysis = match reasons.is_empty() {
            true => conclusion.results.analysis_reason(number),
            false => judged.sheet.experiment.analysis.as_ref().map(|_| "its results are to change"),
        };
        let analysis = analysis.map(|reason| DueRuns {
            experiment,
            reason: reason.to_owned(),
            runs: vec![ANALYSE.to_owned()],
        });
        if reasons.is_empty() {
            all.extend(analysis);
            continue;
        }
        let rows: Vec<_> = judged.sheet.rows().collect();
        let identity = distinguishing(&rows);
        let mut by_reason: IndexMap<String, Vec<String>> = IndexMap::new();
        for (index, reason) in reasons {
            by_reason.entry(reason).or_default().push(describe_row(rows[index], &identity));
        }
        all.extend(by_reason.into_iter().map(|(reason, runs)| DueRuns {
            experiment,
            reason,
            runs,
        }));
        all.extend(analysis);
    }
    all
}
