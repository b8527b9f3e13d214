//! The parameters that pose a question, and the way from a task to a query.

use tempolab_core::{
    catalog::{Bounds, Refusal, Task},
    graph::{Span, Time, Vertex},
    params,
};

use super::{Limits, Query};

params! {
    pub(super) struct Question {
        /// The longest wait at a vertex (Δ), in the unit of the time stamps.
        delta: Span;
        /// The most hops (k). By default any number.
        max_length: Option<u32> => Bounds::at_least(1.0);
        /// Whether to ask for all that the source reaches even if the instance has a target.
        all_targets: bool = false;
    }
}

pub(super) fn limits(task: &Task) -> Result<Limits, Refusal> {
    let Question { delta, max_length, .. } = task.params();
    let limits = match task.contacts()?.clock().ticks(delta).map_err(Refusal::Invalid)? {
        // Two time stamps can lie further apart than the largest one.
        Time::MAX => Limits::waiting(u64::MAX),
        ticks => Limits::waiting(ticks.unsigned_abs()),
    };
    Ok(max_length.map_or(limits, |hops| limits.with_length(hops)))
}

/// The one vertex that is asked about, or `None` for all of them.
pub(super) fn target(task: &Task) -> Option<Vertex> {
    task.instance().target().filter(|_| !task.params::<Question>().all_targets)
}

pub(super) fn query(task: &Task) -> Result<Query, Refusal> {
    let source = task.source()?;
    let target = target(task).ok_or_else(|| {
        let cause = "this method needs one `target`; `restless` can do without";
        Refusal::Invalid(cause.to_owned())
    })?;
    if source == target {
        let name = &task.instance().names()[source];
        return Err(Refusal::Invalid(format!(
            "the source and the target are both `{name}`: a restless path joins two vertices"
        )));
    }
    Ok(Query::new(source, target, limits(task)?))
}

pub(super) fn precheck(task: &Task) -> Result<(), Refusal> {
    if target(task).is_some() { query(task).map(drop) } else { limits(task).map(drop) }
}
