//! Witnesses, and their JSON form in the instance's own names and times.

use serde_json::{Value as Json, json};

use super::Instance;
use crate::graph::{Step, Time, Vertex};

/// What shows that an answer can be achieved.
#[derive(Debug, Clone, PartialEq)]
pub enum Witness {
    /// Timed steps, written as `[[u, v, t], …]`.
    Journey(Vec<Step>),
    /// The vertices along a path, written as `[u, v, …]`.
    Path(Vec<Vertex>),
    /// Anything else, such as a policy or a density, with vertices by name.
    Json(Json),
}

/// The variant of [`Witness`] that a problem's solvers give.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WitnessShape {
    /// [`Witness::Journey`].
    Journey,
    /// [`Witness::Path`].
    Path,
    /// [`Witness::Json`].
    Json,
}

impl Witness {
    pub(super) const MISSHAPEN: &str = "the witness is not of the kind that the problem takes";

    /// Whether a checker of this shape can read it. A problem that declares no shape takes any.
    pub(super) fn fits(&self, shape: WitnessShape) -> bool {
        match shape {
            WitnessShape::Journey => matches!(self, Self::Journey(_)),
            WitnessShape::Path => matches!(self, Self::Path(_)),
            WitnessShape::Json => true,
        }
    }

    /// The number of steps or vertices, or 1. It tells cheaply whether the witness is worth storing.
    #[doc(hidden)]
    pub fn length(&self) -> usize {
        match self {
            Self::Journey(steps) => steps.len(),
            Self::Path(vertices) => vertices.len(),
            Self::Json(_) => 1,
        }
    }

    #[doc(hidden)]
    pub fn to_json(&self, instance: &Instance) -> Json {
        let names = instance.names();
        match self {
            Self::Journey(steps) => steps.iter().map(|step| instance.step_json(step)).collect(),
            Self::Path(vertices) => vertices.iter().map(|&vertex| &names[vertex]).collect(),
            Self::Json(json) => json.clone(),
        }
    }

    #[doc(hidden)]
    pub fn from_json(json: Json, shape: WitnessShape, instance: &Instance) -> Result<Self, String> {
        match (shape, json) {
            (WitnessShape::Json, json) => Ok(Self::Json(json)),
            (WitnessShape::Journey, Json::Array(steps)) => {
                let steps = steps.iter().map(|step| instance.step_from_json(step));
                Ok(Self::Journey(steps.collect::<Result<_, _>>()?))
            }
            (WitnessShape::Path, Json::Array(names)) => {
                let vertices = names.iter().map(|name| instance.vertex_from_json(name));
                Ok(Self::Path(vertices.collect::<Result<_, _>>()?))
            }
            _ => Err("the witness is not a list".to_owned()),
        }
    }
}

fn spelling(json: &Json) -> String {
    json.as_str().map_or_else(|| json.to_string(), str::to_owned)
}

impl Instance {
    fn step_json(&self, step: &Step) -> Json {
        json!([&self.names()[step.from], &self.names()[step.to], self.time_json(step.time)])
    }

    fn step_from_json(&self, step: &Json) -> Result<Step, String> {
        match step.as_array().map(Vec::as_slice) {
            Some([from, to, time]) => Ok(Step {
                from: self.vertex_from_json(from)?,
                to: self.vertex_from_json(to)?,
                time: self.time_from_json(time)?,
            }),
            _ => Err(format!("the witness has the step {step}, which is not [u, v, t]")),
        }
    }

    /// A time stamp for a witness: a number, or a date as a string.
    #[doc(hidden)]
    pub fn time_json(&self, time: Time) -> Json {
        match self.clock() {
            clock if clock.calendar => json!(clock.text(time)),
            clock => json!(clock.value(time)),
        }
    }

    #[doc(hidden)]
    pub fn time_from_json(&self, time: &Json) -> Result<Time, String> {
        let tick = self.clock().tick(&spelling(time));
        tick.ok_or_else(|| format!("the witness has the time {time}, which the instance has not"))
    }

    /// A name may come as a number, since many languages read `12` from a table as one.
    #[doc(hidden)]
    pub fn vertex_from_json(&self, name: &Json) -> Result<Vertex, String> {
        self.vertex(&spelling(name)).map_err(|cause| format!("the witness has an {cause}"))
    }
}

/// For checkers: verifies that `steps` join up from `start`, that each `exists`, and that each may
/// `follow` the time of the one before. Returns the vertex where they end.
pub fn check_walk(
    instance: &Instance,
    start: Vertex,
    steps: &[Step],
    mut exists: impl FnMut(Step) -> bool,
    follows: impl Fn(Time, Time) -> bool,
) -> Result<Vertex, String> {
    let names = instance.names();
    let mut here = start;
    let mut since = None;
    for (number, &step) in (1..).zip(steps) {
        let fault = if step.from != here {
            format!("does not leave from {}", &names[here])
        } else if !exists(step) {
            "is no contact of the instance".to_owned()
        } else if since.is_some_and(|before| !follows(before, step.time)) {
            "cannot follow the time of the step before".to_owned()
        } else {
            here = step.to;
            since = Some(step.time);
            continue;
        };
        let from = &names[step.from];
        let to = &names[step.to];
        let time = instance.clock().text(step.time);
        return Err(format!("step {number} of the witness, {from} to {to} at {time}, {fault}"));
    }
    Ok(here)
}
