//! `limits`, `trials` and `threads`, of a whole spec or of one solver.

use indexmap::IndexMap;
use tempolab_core::{
    catalog::{Param, ParamType},
    graph::Span,
};

use super::{Content, Fields, Node, Parser, yaml};
use crate::{Limits, Trials};

pub(crate) const KEYS: &[&str] = &["time", "memory"];
/// In bytes.
pub(crate) const LEAST_MEMORY: usize = 1 << 19;
pub(crate) const MAX_THREADS: usize = 1024;
pub(crate) const MAX_TRIALS: usize = 1000;

/// What a spec or a solver changes of the settings that it inherits.
#[derive(Debug, Default)]
pub(crate) struct Resources {
    pub threads: Option<usize>,
    pub trials: Option<Trials>,
    limits: LimitChanges,
    by_profile: IndexMap<String, LimitChanges>,
}

#[derive(Debug, Default)]
struct LimitChanges {
    time: Option<f64>,
    memory: Option<u64>,
}

impl Resources {
    pub fn limits(&self, inherited: Limits, profile: Option<&str>) -> Limits {
        let overlay = profile.and_then(|name| self.by_profile.get(name));
        [&self.limits].into_iter().chain(overlay).fold(inherited, |limits, changes| Limits {
            time: changes.time.unwrap_or(limits.time),
            memory: changes.memory.unwrap_or(limits.memory),
        })
    }
}

impl Parser<'_> {
    pub(super) fn resources(&self, owner: &Fields) -> Resources {
        let mut resources = Resources {
            threads: owner.count("threads", MAX_THREADS),
            trials: owner.get("trials").and_then(|node| self.trials(node)),
            ..Resources::default()
        };
        let limits = owner.get("limits").and_then(|it| self.source.fields(it, &self.keys(KEYS)));
        if let Some(limits) = limits {
            resources.limits = self.limit_changes(&limits);
            for (profile, node) in self.overlays(&limits) {
                if let Some(overlay) = self.source.fields(node, KEYS) {
                    resources.by_profile.insert(profile, self.limit_changes(&overlay));
                }
            }
        }
        resources
    }

    fn limit_changes(&self, fields: &Fields) -> LimitChanges {
        LimitChanges {
            time: fields
                .spanned("time")
                .and_then(|it| self.source.at(&it.span, seconds(&it.value))),
            memory: fields
                .spanned("memory")
                .and_then(|it| self.source.at(&it.span, bytes(&it.value))),
        }
    }

    fn trials(&self, node: &Node) -> Option<Trials> {
        if !matches!(node.content, Content::Map(_)) {
            return Some(Trials {
                count: self.source.count(node, "trials", MAX_TRIALS)?,
                warmup: 0,
            });
        }
        let fields = self.source.fields(node, &["count", "warmup"])?;
        let warmup = fields.value("warmup").unwrap_or(0);
        if warmup > MAX_TRIALS {
            return self
                .source
                .fail(node.span.clone(), format!("`warmup` is at most {MAX_TRIALS}"));
        }
        Some(Trials { count: fields.count("count", MAX_TRIALS).unwrap_or(1), warmup })
    }
}

fn seconds(text: &str) -> Result<f64, String> {
    const YEAR: f64 = 365.0 * 86_400.0;
    let span =
        yaml::typed(text, &Param::new::<Span>("", "")).ok().and_then(|it| Span::read(Some(&it)));
    match span.map(Span::real) {
        Some(length) if length > 0.0 => Ok(length.min(YEAR)),
        _ => Err(format!("`{text}` is no time limit; write one like 90s, 20min or 2h")),
    }
}

fn bytes(text: &str) -> Result<u64, String> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let scale = unit_in_bytes(&text[number.len()..].to_lowercase());
    match (number.trim().parse::<f64>(), scale) {
        (Ok(number), Some(scale)) if number * scale >= LEAST_MEMORY as f64 => {
            Ok((number * scale) as u64)
        }
        _ => Err(format!("`{text}` is no memory limit; write one like 500MiB or 4GiB")),
    }
}

fn unit_in_bytes(unit: &str) -> Option<f64> {
    if unit.is_empty() || unit == "b" {
        return Some(1.0);
    }
    let power = 1 + ["k", "m", "g", "t"].iter().position(|prefix| unit.starts_with(prefix))? as i32;
    match &unit[1..] {
        "" | "i" | "ib" => Some(1024_f64.powi(power)),
        "b" => Some(1000_f64.powi(power)),
        _ => None,
    }
}
