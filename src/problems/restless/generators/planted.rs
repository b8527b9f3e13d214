//! Graphs with a planted path length, feedback edge number or timed feedback vertex number.
//!
//! Each leads from the source to an exit, which alone has a contact with the target.

use rand::RngExt;

use super::{SOLVABLE, Waiting};
use crate::{
    catalog::{Args, Bounds, Generator, Instance, Kind, Network, Rng, admit_instance, builtin},
    error::Error,
    graph::{Contacts, Time, Vertex, random},
    params,
};

/// A row, and the contact that is made of it.
const BYTES_PER_CONTACT: f64 = 56.0;

params! {
    struct Frame {
        /// The vertices from the source to the exit. The target, a trap and hubs come on top.
        vertices: usize => Bounds::at_least(5.0).at_most(1e7);
        /// The last time stamp before the exit. The first is 1.
        lifetime: u32 = 4 => Bounds::at_least(1.0).at_most(1e9);
        /// Whether the target's contact comes too late for any path, so that only a walk of two
        /// more hops can wait for it. A solver then has to rule out every path.
        trap: bool = false;
    }
}

/// The source is vertex 0, and the exit the last of the frame's vertices.
struct Planted {
    exit: usize,
    lifetime: Time,
    target: usize,
    /// The vertex to which a walk steps out of the exit and back, if there is a trap.
    refuge: Option<usize>,
    vertex_count: usize,
    rows: Vec<(usize, usize, Time)>,
}

impl Planted {
    fn new(args: &Args) -> Self {
        let (Frame { vertices, lifetime, trap }, Waiting { delta }) = (args.read(), args.read());
        let (exit, target, lifetime) = (vertices - 1, vertices, Time::from(lifetime));
        let refuge = trap.then_some(target + 1);
        let rows = match refuge {
            Some(refuge) => {
                vec![(exit, refuge, lifetime + 1), (exit, target, lifetime + 1 + Time::from(delta))]
            }
            None => vec![(exit, target, lifetime)],
        };
        Self { exit, lifetime, target, refuge, vertex_count: refuge.unwrap_or(target) + 1, rows }
    }

    fn add_vertex(&mut self) -> usize {
        self.vertex_count += 1;
        self.vertex_count - 1
    }

    /// Adds an edge at the last time and at `stamps` − 1 random ones.
    fn add_edge(&mut self, (u, v): (usize, usize), stamps: u32, rng: &mut Rng) {
        let earlier = random::distinct((stamps - 1).into(), self.lifetime as u64 - 1, rng);
        let times = earlier.into_iter().map(|time| time as Time + 1).chain([self.lifetime]);
        self.rows.extend(times.map(|time| (u, v, time)));
    }

    fn instance(self) -> Instance {
        let network = Network::Contacts(Contacts::new(self.vertex_count, self.rows, false));
        Instance::numbered(network, Vertex::new(0), Vertex::new(self.target))
            .with_fact(SOLVABLE, self.refuge.is_none())
    }
}

fn generator(
    name: &'static str,
    help: &'static str,
    build: fn(&Args, &mut Rng) -> Result<Instance, Error>,
) -> Generator {
    let generator = Generator::new(name, help, Kind::Contacts, build);
    generator.params::<Frame>().params::<Waiting>().metrics(&[SOLVABLE]).random()
}

fn require(holds: bool, otherwise: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(otherwise.to_owned()) }
}

params! {
    struct Levels {
        /// The hops of the planted path.
        length: usize => Bounds::at_least(4.0).at_most(1e7);
        /// The further contacts to draw. One that is drawn twice counts once.
        noise: usize => Bounds::at_least(0.0).at_most(1e8);
    }
}

builtin!(
    generator(
        "planted-path",
        "A restless path among random contacts that offer no shorter one. The vertices stand in \
         levels along the path, and a contact stays in a level or leads to the next.",
        path,
    )
    .params::<Levels>()
    .validate(|args| {
        let (Frame { vertices, .. }, Levels { length, noise }) = (args.read(), args.read());
        require(length <= vertices, "`length` cannot exceed `vertices`")?;
        admit_instance(BYTES_PER_CONTACT * (vertices + noise) as f64)
    })
);

fn path(args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let (Levels { length, noise }, Waiting { delta }) = (args.read(), args.read());
    let mut planted = Planted::new(args);
    let (exit, inner_levels) = (planted.exit, length - 2);
    let member = |level: usize, rng: &mut Rng| match level {
        0 => 0,
        _ if level > inner_levels => exit,
        _ => level + inner_levels * rng.random_range(0..=(exit - 1 - level) / inner_levels),
    };
    let (mut later, mut time) = (exit, planted.lifetime);
    for level in (0..=inner_levels).rev() {
        let earlier = member(level, rng);
        planted.rows.push((earlier, later, time));
        (later, time) = (earlier, (time - rng.random_range(0..=Time::from(delta))).max(1));
    }
    for _ in 0..noise {
        let level = rng.random_range(0..=inner_levels);
        let other = level + usize::from(level == 0 || rng.random());
        let (u, v) = (member(level, rng), member(other, rng));
        planted.rows.push((u, v, rng.random_range(1..=planted.lifetime)));
    }
    Ok(planted.instance())
}

params! {
    struct Stamps {
        /// The times of each edge but a hub's: the last of the lifetime, and random ones.
        stamps: u32 = 2 => Bounds::at_least(1.0);
    }
}

fn validate_stamps(args: &Args) -> Result<(), String> {
    let (Frame { vertices, lifetime, .. }, Stamps { stamps }) = (args.read(), args.read());
    require(stamps <= lifetime, "`stamps` cannot exceed `lifetime`")?;
    admit_instance(BYTES_PER_CONTACT * vertices as f64 * f64::from(stamps))
}

params! {
    struct Chords {
        /// The feedback edge number.
        feedback_edges: usize;
    }
}

builtin!(
    generator(
        "planted-feedback-edges",
        "A path through all vertices, with random chords. All edges share the last time, so every \
         path to the exit is restless, which is the worst case for trying them all.",
        feedback_edges,
    )
    .params::<Chords>()
    .params::<Stamps>()
    .validate(|args| {
        let (Frame { vertices, .. }, Chords { feedback_edges }) = (args.read(), args.read());
        let stamps = f64::from(args.read::<Stamps>().stamps);
        admit_instance(BYTES_PER_CONTACT * (vertices as f64 + feedback_edges as f64) * stamps)?;
        require(feedback_edges <= vertices, "`feedback_edges` cannot exceed `vertices`")?;
        validate_stamps(args)
    })
);

fn feedback_edges(args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let (Chords { feedback_edges }, Stamps { stamps }) = (args.read(), args.read());
    let mut planted = Planted::new(args);
    let exit = planted.exit;
    let mut edges: indexmap::IndexSet<_> = (0..exit).map(|v| (v, v + 1)).collect();
    while edges.len() < exit + feedback_edges {
        let (u, v) = (rng.random_range(0..=exit), rng.random_range(0..=exit));
        edges.extend((u < v).then_some((u, v)));
    }
    edges.into_iter().for_each(|edge| planted.add_edge(edge, stamps, rng));
    Ok(planted.instance())
}

params! {
    struct Hubs {
        /// The timed feedback vertex number.
        feedback_vertices: usize => Bounds::at_least(1.0);
        /// The contacts of each hub. One that is drawn twice counts once.
        degree: usize = 4 => Bounds::at_least(2.0).at_most(100.0);
        /// Whether all hubs have the last time, so that a path can take them in any order.
        /// Otherwise they take the times in turn.
        tied: bool = false;
    }
}

builtin!(
    generator(
        "planted-timed-feedback",
        "A path, and hubs that each meet random vertices of it at one time. The hubs' appearances \
         are a timed feedback vertex set, and a triangle at each makes it a minimum one. A trap \
         takes one of the triangles, so that Algorithm 6.1 must find out that segments collide.",
        timed_feedback,
    )
    .params::<Hubs>()
    .params::<Stamps>()
    .validate(|args| {
        let (Frame { vertices, .. }, Hubs { feedback_vertices, degree, .. }) =
            (args.read(), args.read());
        let room = (vertices - 2) / 2;
        require(
            feedback_vertices <= room,
            "`vertices` must be at least 2 × `feedback_vertices` + 2",
        )?;
        admit_instance(BYTES_PER_CONTACT * (feedback_vertices * degree) as f64)?;
        validate_stamps(args)
    })
);

fn timed_feedback(args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let (Hubs { feedback_vertices, degree, tied }, Stamps { stamps }) = (args.read(), args.read());
    let mut planted = Planted::new(args);
    let (exit, lifetime) = (planted.exit, planted.lifetime);
    (0..exit).for_each(|v| planted.add_edge((v, v + 1), stamps, rng));
    if let Some(refuge) = planted.refuge {
        let (u, v) = (planted.add_vertex(), planted.add_vertex());
        planted.rows.extend([(refuge, u), (u, v), (v, refuge)].map(|(u, v)| (u, v, lifetime + 1)));
    }
    let hubs = feedback_vertices - usize::from(planted.refuge.is_some());
    let bases = random::distinct(hubs as u64, (exit as u64 - 1) / 2, rng);
    let times = if tied { lifetime..=lifetime } else { 1..=lifetime };
    for (base, time) in bases.into_iter().zip(times.cycle()) {
        let (hub, corner) = (planted.add_vertex(), 2 * base as usize + 1);
        let others = (2..degree).map(|_| rng.random_range(1..exit));
        planted.rows.extend([corner, corner + 1].into_iter().chain(others).map(|v| (hub, v, time)));
    }
    Ok(planted.instance())
}
