//! Fits a stochastic temporal graph to recorded contacts, and compares the arrivals of the two.

use rand::RngExt;

use super::{EXPECTED_ARRIVAL, Sampling, check, paper, sample_arrival};
use crate::{
    catalog::{Answer, Bounds, Kind, Metric, Needs, Problem, Refusal, Solver, Task, builtin},
    graph::{Contact, Contacts, Edge, EdgeLaw, RandomEdges, Span, Time, Vertex},
    params,
};

params! {
    pub(super) struct Calendar {
        /// The length of one day of the model, in the file's times.
        day: Span;
        /// Whether to leave out the days without any contact, such as nights.
        skip_idle: bool = true;
        /// The number of evenly spaced days to set out on.
        starts: u32 = 32 => Bounds::at_least(1.0).at_most(1e5);
    }
}

params! {
    struct Fit {
        /// The days that an edge of the model remembers.
        memory: u32 = 0 => Bounds::at_least(0.0).at_most(1.0);
        /// The samples to draw from the model for each start.
        samples: u64 = 32 => Bounds::at_least(1.0);
    }
}

pub(super) const OBSERVED_ARRIVAL: Metric = Metric::new(
    "observed_arrival",
    "The mean days that the foremost journey really takes. The recording repeats after its end.",
)
.unit("days");
pub(super) const DAYS: Metric = Metric::new("days", "The length of the recording.").unit("days");

static PROBLEM: Problem = Problem::new(
    "predicted-arrival",
    "How long a model of recorded contacts expects the foremost journey to take, beside how long \
     it takes in the recording. Both are means over the same starting days. The checker \
     recomputes `observed_arrival` and `days`, and holds the prediction to one hop a day. A \
     prediction has no certificate, so its level of checking is `no`.",
    &[Kind::Contacts],
    &[EXPECTED_ARRIVAL, OBSERVED_ARRIVAL, DAYS],
)
.params::<Calendar>()
.needs(Needs::SourceAndTarget)
.graded_checker(check::predicted);

builtin!(
    Solver::new(
        "arrival-fitted",
        "Fits memoryless or Markovian edges to recorded contacts, and samples their arrival. Each \
         edge gets its own maximum-likelihood chances, and starts from its real history. The \
         result is a mean of samples, with no interval.",
        &PROBLEM,
        solve,
    )
    .source(paper!("§2; the fit is this project's own"))
    .params::<Fit>()
    .random()
);

fn solve(task: &Task) -> Result<Answer, Refusal> {
    let (contacts, source, target) = (task.contacts()?, task.source()?, task.target()?);
    let (Calendar { day, skip_idle, starts }, Fit { memory, samples }) =
        (task.params(), task.params());
    let ticks = contacts.clock().ticks(day).map_err(Refusal::Invalid)?;
    if ticks == 0 {
        return Err(Refusal::Invalid("`day` is shorter than the file's times can tell".to_owned()));
    }
    let recording = Recording::new(contacts, ticks, skip_idle);
    let mut rng = task.rng();
    let (mut expected, mut observed) = (0.0, 0.0);
    for number in 0..u128::from(starts) {
        let start = number * recording.length / u128::from(starts);
        let (model, sampling) = (recording.fit(memory > 0, start), Sampling::samples(samples));
        expected +=
            sample_arrival(&model, source, target, sampling, rng.random())?.expected_arrival;
        observed += recording.arrival(source, target, start);
    }
    Ok(Answer::new()
        .with(EXPECTED_ARRIVAL, expected / f64::from(starts))
        .with(OBSERVED_ARRIVAL, observed / f64::from(starts))
        .with(DAYS, recording.length as f64))
}

/// A day of a recording, from 0. Time stamps can be 2⁶⁴ apart, and laps add to that.
type Day = u128;

/// Contacts cut into days, and joined end to start so that every day has a past and a future.
struct Recording<'a> {
    contacts: &'a Contacts,
    length: Day,
    /// The days that have contacts.
    snapshots: Vec<(Day, &'a [Contact])>,
    /// For each edge, the days on which it is there.
    presence: Vec<Vec<Day>>,
}

impl<'a> Recording<'a> {
    fn new(contacts: &'a Contacts, ticks: Time, skip_idle: bool) -> Self {
        let first = contacts.lifetime().map_or(0, |(first, _)| first);
        let day = |contact: &Contact| Day::from(contact.time.abs_diff(first) / ticks as u64);
        let groups = contacts.contacts().chunk_by(|a, b| day(a) == day(b)).zip(0..);
        let snapshots: Vec<_> = groups
            .map(|(group, busy)| (if skip_idle { busy } else { day(&group[0]) }, group))
            .collect();
        let mut presence = vec![Vec::new(); contacts.graph().edge_count()];
        for &(day, group) in &snapshots {
            group.iter().for_each(|contact| presence[contact.edge].push(day));
        }
        presence.iter_mut().for_each(Vec::dedup);
        let length = snapshots.last().map_or(1, |&(last, _)| last + 1);
        Self { contacts, length, snapshots, presence }
    }

    /// The most likely model, whose day 1 is `start`.
    fn fit(&self, markovian: bool, start: Day) -> RandomEdges {
        let law = |(edge, ..): (Edge, _, _)| {
            let days = &self.presence[edge];
            let (present, length) = (days.len() as f64, self.length as f64);
            if !markovian || present == 0.0 || present == length {
                return EdgeLaw::memoryless(present / length);
            }
            let eve = |day: Day| day.checked_sub(1).unwrap_or(self.length - 1);
            let was_there_before = |day| days.binary_search(&eve(day)).is_ok();
            let runs = days.iter().filter(|&&day| !was_there_before(day)).count() as f64;
            EdgeLaw::markovian(runs / (length - present), runs / present, was_there_before(start))
        };
        let graph = self.contacts.graph();
        RandomEdges::new(graph.clone(), graph.edges().map(law).collect())
    }

    /// The days that the foremost journey takes, with `start` as its day 1.
    fn arrival(&self, source: Vertex, target: Vertex, start: Day) -> f64 {
        let mut arrivals = vec![Day::MAX; self.contacts.graph().vertex_count()];
        arrivals[source] = 0;
        let laps = (0..=arrivals.len() as Day).flat_map(|lap| {
            self.snapshots.iter().map(move |&(day, group)| (lap * self.length + day, group))
        });
        let mut latest = 0;
        for (day, group) in laps {
            let Some(day) = (day + 1).checked_sub(start) else { continue };
            // After a whole lap without news, there will be none.
            if arrivals[target] < Day::MAX || day > latest + self.length {
                break;
            }
            for step in group.iter().flat_map(|contact| self.contacts.steps(contact)) {
                if arrivals[step.from] < day && day < arrivals[step.to] {
                    (arrivals[step.to], latest) = (day, day);
                }
            }
        }
        if arrivals[target] == Day::MAX { f64::INFINITY } else { arrivals[target] as f64 }
    }
}
