//! A coarser clock.

use tempolab_core::{
    catalog::{Args, Instance, Kind, Network, Rng, Transform},
    error::Error,
    graph::{Clock, Span, Time},
    params,
};

params! {
    struct Coarsen {
        /// The length of a step. Steps count from time 0, which for dates is midnight in UTC.
        step: Span;
    }
}

pub(crate) fn transform() -> Transform {
    Transform::new(
        "coarsen",
        "Keeps one contact for each edge and step, and moves it to the step's start. If contacts \
         have travel times, it keeps the first to arrive, and rounds its arrival down too.",
        Kind::Contacts,
        apply,
    )
    .params::<Coarsen>()
    .validate(|args| match args.read::<Coarsen>().step.length() {
        Some(length) if length.digits > 0 => Ok(()),
        _ => Err("`step` must be above 0, and finite".to_owned()),
    })
}

fn apply(instance: &Instance, args: &Args, _: &mut Rng) -> Result<Instance, Error> {
    let network = super::contacts(instance)?;
    let Coarsen { step } = args.read();
    let clock = network.clock();
    let ticks = clock.ticks(step)?;
    if step.length() != Some(clock.length(ticks)) {
        let tick = clock.length(1);
        return Err(
            format!("step={step} is no multiple of {tick}, the precision of the times").into()
        );
    }
    let mut rows = Vec::new();
    for (edge, time, travel) in network.rows() {
        let rounded = round_down(time, travel, ticks);
        let (time, travel) =
            rounded.ok_or("a step starts before the earliest possible time stamp")?;
        rows.push((edge, time, travel));
    }
    rows.sort_unstable();
    rows.dedup_by_key(|&mut (edge, time, _)| (edge, time));
    // No time is finer than a tick any more.
    let clock = Clock { finer: Vec::new(), ..clock.clone() };
    Ok(instance.with_network(Network::Contacts(network.with_contacts(rows).with_clock(clock))))
}

/// A contact's time and travel time, once its departure and its arrival are both rounded down to a
/// multiple of `step`. Returns `None` on overflow.
fn round_down(time: Time, travel: Time, step: Time) -> Option<(Time, Time)> {
    let arrival = time + travel;
    let start = time.checked_sub(time.rem_euclid(step))?;
    let end = arrival.checked_sub(arrival.rem_euclid(step))?;
    Some((start, end.checked_sub(start)?))
}
