//! What is asked: the parameters of the five problems.

use tempolab_core::{
    catalog::{Args, Param, Params, Refusal, Task},
    graph::{Moment, Span, Time, Vertex},
    params,
};

use super::{Criterion, Distance, Optimal, Rules};

params! {
    pub(super) struct JourneyParams {
        /// The earliest arrival (`foremost`), the latest departure (`latest`), the least time
        /// between them (`fastest`), the fewest steps (`shortest`), or the least sum of travel times
        /// (`least-travel`) or of waits (`least-waiting`).
        criterion: Criterion = "foremost";
    }
}

params! {
    pub(super) struct ForemostParams {
        /// Whether each step must leave later than the step before it left. If not, a step may
        /// leave at the same time as the one before it, provided that one takes no time. Where the
        /// contacts have travel times, the default is false.
        strict: bool = true;
    }
}

params! {
    pub(super) struct ClosenessParams {
        /// The distance: the fewest steps, or the least duration.
        criterion: Distance = "shortest";
    }
}

params! {
    pub(super) struct BetweennessParams {
        /// The walks that count: those with the fewest steps, or those with the fewest among the
        /// first to arrive.
        criterion: Optimal = "shortest";
    }
}

params! {
    struct Limits {
        /// Whether each step must leave later than the one before it left. By default it must, unless
        /// the contacts have travel times.
        strict: Option<bool>;
        /// The shortest wait between a step's arrival and the next one's departure.
        min_wait: Span = 0;
        /// The longest wait between a step's arrival and the next one's departure. Waiting at the
        /// source is free.
        max_wait: Option<Span>;
        /// No step leaves before this.
        start_time: Option<Moment>;
        /// No step arrives after this.
        end_time: Option<Moment>;
    }
}

/// Declares the parameters `P`, and the shared ones after them.
pub(super) struct WithLimits<P>(P);

impl<P: Params> Params for WithLimits<P> {
    fn declare() -> Vec<Param> {
        [P::declare(), Limits::declare()].concat()
    }

    fn read(args: &Args) -> Self {
        Self(P::read(args))
    }
}

pub(super) fn validate(args: &Args) -> Result<(), String> {
    let Limits { min_wait, max_wait, start_time, end_time, .. } = args.read();
    if let Some(max_wait) = max_wait
        && max_wait.real() < min_wait.real()
    {
        return Err(format!("max_wait={max_wait} is less than min_wait={min_wait}"));
    }
    Moment::check_order(start_time, end_time)
}

pub(super) fn precheck(task: &Task) -> Result<(), Refusal> {
    rules(task).map(drop)
}

/// The vertices that a task's source and its target stand for.
pub(super) struct Ends {
    pub sources: Vec<Vertex>,
    pub targets: Option<Vec<Vertex>>,
    /// Whether the source is at the target already.
    pub is_there: bool,
}

impl Ends {
    pub fn of(task: &Task) -> Result<Self, Refusal> {
        let instance = task.instance();
        let sources = instance.vertices_of(task.source()?);
        let targets = instance.target().map(|target| instance.vertices_of(target));
        let is_there = instance.source() == instance.target()
            || targets.iter().flatten().any(|target| sources.contains(target));
        Ok(Self { sources, targets, is_there })
    }

    /// What the source counts for among the vertices reached. A stop that nothing serves is no
    /// vertex, but reaches itself.
    pub fn at_the_start(&self) -> usize {
        self.sources.len().max(1)
    }
}

/// The task's parameters in ticks of its network's clock.
pub(super) fn rules(task: &Task) -> Result<Rules, Refusal> {
    let network = task.contacts()?;
    let clock = network.clock();
    let limits: Limits = task.params();
    let max_wait = limits.max_wait.filter(|span| span.length().is_some());
    let window = clock.window(limits.start_time, limits.end_time).map_err(Refusal::Invalid)?;
    let rules = Rules {
        strict: limits.strict.unwrap_or(Rules::of(network).strict),
        min_wait: clock.ticks_at_least(limits.min_wait).map_err(Refusal::Invalid)?,
        max_wait: max_wait.map(|span| clock.ticks(span)).transpose().map_err(Refusal::Invalid)?,
        start_time: (*window.start() > Time::MIN).then_some(*window.start()),
        end_time: (*window.end() < Time::MAX).then_some(*window.end()),
    };
    defined(task, rules)
}

/// The rules of the problem `foremost`, which has no limits.
pub(super) fn foremost_rules(task: &Task) -> Result<Rules, Refusal> {
    let ForemostParams { strict } = task.params();
    defined(task, Rules { strict, ..Rules::of(task.contacts()?) })
}

fn defined(task: &Task, rules: Rules) -> Result<Rules, Refusal> {
    if rules.strict {
        task.instance().refuse_timetable("strict=true").map_err(Refusal::Unsupported)?;
    }
    Ok(rules)
}
