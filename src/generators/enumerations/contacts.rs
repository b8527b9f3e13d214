//! `contacts`: every small set of contacts.

use tempolab_core::{
    catalog::{Args, Bounds, Enumeration, Kind},
    members::{Members, Subsets},
    params,
};

use super::{MOST_VERTICES, Vertices};

params! {
    struct Params {
        /// The number of vertices, with `s` and `y`. A vertex may have no edge.
        vertices: usize => Bounds::at_least(2.0).at_most(MOST_VERTICES as f64);
        /// The last time stamp. The first is 1. The pairs of vertices times this are at most 128.
        lifetime: usize => Bounds::at_least(1.0).at_most(Subsets::MOST_RENAMED as f64);
        /// The most contacts. By default any number.
        max_contacts: Option<usize>;
        /// Whether contacts are arcs.
        directed: bool = false;
    }
}

pub(crate) fn enumeration() -> Enumeration {
    Enumeration::new(
        "contacts",
        "Every set of contacts on some vertices, at the times 1 to `lifetime`. Sets that differ \
         only in the names of vertices other than `s` and `y` count as one.",
        Kind::Contacts,
        members,
        |args| vertices(args).contacts_maker(),
    )
    .params::<Params>()
    .validate(|args| {
        let pairs = vertices(args).pairs().len();
        let lifetime = args.read::<Params>().lifetime;
        if pairs * lifetime <= Subsets::MOST_RENAMED {
            return Ok(());
        }
        Err(format!(
            "{pairs} pairs of vertices over a lifetime of {lifetime} make {} possible contacts, \
             and the limit is {}",
            pairs * lifetime,
            Subsets::MOST_RENAMED
        ))
    })
}

fn vertices(args: &Args) -> Vertices {
    let Params { vertices, directed, .. } = args.read();
    Vertices { count: vertices, has_terminals: true, directed }
}

fn members(args: &Args) -> Box<dyn Members> {
    let Params { lifetime, max_contacts, .. } = args.read();
    let vertices = vertices(args);
    let at = |time| vertices.pairs().into_iter().map(move |[u, v]| [u, v, time]);
    let parts = (1..=lifetime as u8).flat_map(at).collect();
    let most = max_contacts.unwrap_or(usize::MAX);
    let subsets = Subsets::new(parts, most, move |part| vertices.spell_contact(part));
    Box::new(subsets.up_to(&vertices.renamings(), |renaming, part| vertices.rename(renaming, part)))
}
