//! Witnesses, and their JSON form in the instance's own names and times.

use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};

use super::Instance;
use crate::graph::{
    Step, Time, Vertex,
    timetable::{Mode, Segment, Timetable},
};

/// What shows that an answer can be achieved.
#[derive(Debug, Clone, PartialEq)]
pub enum Witness {
    /// Timed steps, written as `[[u, v, t], …]`.
    Journey(Vec<Step>),
    /// A journey on a timetable, written as `[{"trip", "from", "to", "departure", "arrival"}, …]`.
    /// A walk has no trip.
    Rides(Vec<Segment>),
    /// The vertices along a path, written as `[u, v, …]`.
    Path(Vec<Vertex>),
    /// Anything else, such as a policy or a density, with vertices by name.
    Json(Json),
}

/// The variant of [`Witness`] that a problem's solvers give.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WitnessShape {
    /// [`Witness::Journey`], or on a timetable [`Witness::Rides`].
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
            WitnessShape::Journey => matches!(self, Self::Journey(_) | Self::Rides(_)),
            WitnessShape::Path => matches!(self, Self::Path(_)),
            WitnessShape::Json => true,
        }
    }

    /// The number of steps or vertices, or 1. It tells cheaply whether the witness is worth storing.
    #[doc(hidden)]
    pub fn length(&self) -> usize {
        match self {
            Self::Journey(steps) => steps.len(),
            Self::Rides(segments) => segments.len(),
            Self::Path(vertices) => vertices.len(),
            Self::Json(_) => 1,
        }
    }

    #[doc(hidden)]
    pub fn to_json(&self, instance: &Instance) -> Json {
        let names = instance.names();
        match self {
            Self::Journey(steps) => steps.iter().map(|step| instance.step_json(step)).collect(),
            Self::Rides(segments) => segments.iter().map(|it| instance.segment_json(it)).collect(),
            Self::Path(vertices) => vertices.iter().map(|&vertex| &names[vertex]).collect(),
            Self::Json(json) => json.clone(),
        }
    }

    #[doc(hidden)]
    pub fn from_json(json: Json, shape: WitnessShape, instance: &Instance) -> Result<Self, String> {
        match (shape, json) {
            (WitnessShape::Json, json) => Ok(Self::Json(json)),
            (WitnessShape::Journey, Json::Array(segments))
                if let Some(timetable) = instance.timetable() =>
            {
                let segments = segments.iter().map(|it| instance.segment_from_json(it, timetable));
                Ok(Self::Rides(segments.collect::<Result<_, _>>()?))
            }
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

/// A [`Segment`] as a witness has it.
#[derive(Serialize, Deserialize)]
struct WrittenSegment {
    #[serde(default, skip_serializing_if = "Json::is_null")]
    trip: Json,
    from: Json,
    to: Json,
    departure: Json,
    arrival: Json,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    stays_aboard: bool,
}

impl Instance {
    fn segment_json(&self, segment: &Segment) -> Json {
        let trips = self.timetable().map_or(&[][..], Timetable::trips);
        let trip = segment.mode.trip().and_then(|trip| trips.get(trip as usize));
        json!(WrittenSegment {
            trip: json!(trip.map(|trip| &trip.name)),
            from: json!(&self.names()[segment.from]),
            to: json!(&self.names()[segment.to]),
            departure: self.time_json(segment.departure),
            arrival: self.time_json(segment.arrival),
            stays_aboard: matches!(segment.mode, Mode::StayAboard(_)),
        })
    }

    fn segment_from_json(&self, json: &Json, timetable: &Timetable) -> Result<Segment, String> {
        let written = WrittenSegment::deserialize(json).map_err(|_| {
            format!(
                "the witness has {json}, but on a timetable each part has `from`, `to`, \
                 `departure` and `arrival`, and a ride has its `trip`"
            )
        })?;
        let mut mode = Mode::Walk;
        if !written.trip.is_null() {
            let name = spelling(&written.trip);
            let Some(trip) = timetable.trips().iter().position(|trip| trip.name == name) else {
                return Err(format!(
                    "the witness has the trip {}, which does not run",
                    written.trip
                ));
            };
            mode = if written.stays_aboard { Mode::StayAboard } else { Mode::Ride }(trip as u32);
        }
        Ok(Segment {
            from: self.vertex_from_json(&written.from)?,
            to: self.vertex_from_json(&written.to)?,
            departure: self.time_from_json(&written.departure)?,
            arrival: self.time_from_json(&written.arrival)?,
            mode,
        })
    }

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
