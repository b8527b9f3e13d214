//! An answer as an outside program gives it, with names for vertices and text for times.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::{Answer, Instance, Metrics, Problem, Witness, Xy};

/// An answer without its times, which no checker can verify.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Claimed {
    pub metrics: Metrics,
    pub witness: Option<Box<RawValue>>,
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub curves: IndexMap<String, Vec<Xy>>,
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub per_vertex: IndexMap<String, Metrics>,
}

impl Claimed {
    /// The same in the instance's own vertices and times, or else why it does not fit them.
    pub fn answer(&self, problem: &Problem, instance: &Instance) -> Result<Answer, String> {
        let mut answer =
            Answer { metrics: self.metrics.clone(), curves: self.curves.clone(), ..Answer::new() };
        if let Some(text) = &self.witness {
            let json = serde_json::from_str(text.get()).map_err(|error| error.to_string())?;
            answer.witness = Some(Witness::from_json(json, problem.witness, instance)?);
        }
        for (measure, values) in &self.per_vertex {
            if let Some(unknown) = values.keys().find_map(|name| instance.vertex(name).err()) {
                return Err(format!("`{measure}` has a value for an {unknown}"));
            }
            let numbers = instance.names().iter().map(|name| {
                let number = values.get(name).and_then(|value| value.number());
                number.ok_or_else(|| format!("`{measure}` has no number for the vertex {name}"))
            });
            answer = answer.with_per_vertex(measure, numbers.collect::<Result<_, _>>()?);
        }
        Ok(answer)
    }
}
