//! A window in time.

use tempolab_core::{
    catalog::{Args, Instance, Kind, Network, Rng, Transform},
    error::Error,
    graph::Moment,
    params,
};

params! {
    struct Window {
        /// No contact leaves before this.
        start_time: Option<Moment>;
        /// No contact arrives after this.
        end_time: Option<Moment>;
    }
}

pub(crate) fn transform() -> Transform {
    Transform::new(
        "window",
        "Keeps the contacts within a window, its ends included.",
        Kind::Contacts,
        apply,
    )
    .params::<Window>()
    .validate(|args| {
        let Window { start_time, end_time } = args.read();
        Moment::check_order(start_time, end_time)
    })
}

fn apply(instance: &Instance, args: &Args, _: &mut Rng) -> Result<Instance, Error> {
    let network = super::contacts(instance)?;
    let Window { start_time, end_time } = args.read();
    let window = network.clock().window(start_time, end_time)?;
    let rows = network
        .rows()
        .filter(|&(_, time, travel)| window.contains(&time) && window.contains(&(time + travel)));
    let within = network.with_contacts(rows);
    if let (None, Some((first, last))) = (within.lifetime(), network.lifetime()) {
        let [first, last] = [first, last].map(|time| network.clock().text(time));
        return Err(
            format!("the window has no contact; the times run from {first} to {last}").into()
        );
    }
    let made = instance.with_network(Network::Contacts(within));
    Ok(match instance.timetable() {
        Some(timetable) => made.with_timetable(timetable.within(window)),
        None => made,
    })
}
