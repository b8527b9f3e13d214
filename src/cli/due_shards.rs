//! What `run --dry-run` says of enumerations: how many instances are left, and how long they take.

use std::{fmt, sync::Arc, time::Duration};

use indexmap::{IndexMap, IndexSet};
use indicatif::HumanDuration;
use serde::Serialize;
use tempolab_core::{
    catalog::{Catalog, Count, Shard},
    error::{Result, counted, grouped},
};
use tempolab_runner::{Store, pace};
use tempolab_spec::{CensusCall, Step};

use crate::pipeline::Conclusion;

/// The shards of one family that are due.
#[derive(Serialize)]
pub(super) struct DueShards<'a> {
    experiment: &'a str,
    family: String,
    reason: String,
    shards: usize,
    instances: usize,
    is_exact: bool,
    /// Of processor time.
    seconds: Option<f64>,
}

pub(super) fn due_shards<'c>(
    conclusion: &Conclusion<'c>,
    catalog: &Catalog,
    store: &Store,
) -> Result<Vec<DueShards<'c>>> {
    let mut all = Vec::new();
    for (number, judged) in conclusion.judged.iter().enumerate() {
        let experiment = judged.sheet.experiment;
        let mut families: IndexMap<&Arc<CensusCall>, (String, IndexSet<Shard>)> = IndexMap::new();
        for (index, reason) in conclusion.results.reasons(number) {
            if let [Step::Shard(call, shard)] = &experiment.planned(index).instance.steps[..] {
                families.entry(call).or_insert((reason, IndexSet::new())).1.insert(*shard);
            }
        }
        for (call, (reason, shards)) in families {
            let recipe = call.family.recipe(catalog)?;
            let family = recipe.open(&call.family.args)?;
            let estimate = |shard: &Shard| family.estimate(*shard);
            let Count { instances, is_exact } = match shards.len() == family.shards().len() {
                true => family.count(),
                false => Count { instances: shards.iter().map(estimate).sum(), is_exact: false },
            };
            let largest = shards.iter().max_by(|a, b| estimate(a).total_cmp(&estimate(b)));
            let pace = largest.and_then(|&shard| pace(catalog, store.clone(), call, shard));
            let mut title = call.family.name.clone();
            for param in recipe.params() {
                let given = call
                    .family
                    .args
                    .get(param.name)
                    .filter(|&value| Some(value) != param.default.as_ref());
                title.extend(given.map(|value| format!(" {}={value}", param.name)));
            }
            all.push(DueShards {
                experiment: &experiment.name,
                family: title,
                reason,
                shards: shards.len(),
                instances: if is_exact {
                    instances as usize
                } else {
                    two_digits(instances as usize)
                },
                is_exact,
                seconds: pace.map(|seconds| seconds * instances),
            });
        }
    }
    Ok(all)
}

fn two_digits(count: usize) -> usize {
    let unit = 10_usize.pow(count.max(10).ilog10() - 1);
    (count + unit / 2) / unit * unit
}

impl fmt::Display for DueShards<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { experiment, family, reason, .. } = self;
        writeln!(f, "{experiment}: {} of {family} ({reason})", counted(self.shards, "shard"))?;
        write!(
            f,
            "  {}{} instances, ",
            if self.is_exact { "" } else { "about " },
            grouped(self.instances)
        )?;
        match self.seconds {
            None => f.write_str("whose time is not known: a trial crashed, or took over 5 seconds"),
            Some(..1.0) => f.write_str("under a second of processor time"),
            Some(seconds) => {
                write!(
                    f,
                    "about {} of processor time",
                    HumanDuration(Duration::from_secs_f64(seconds))
                )
            }
        }
    }
}
