//! Graphs with a planted path length, feedback edge number or timed feedback vertex number.
//!
//! Each leads from the source to an exit, which alone has a contact with the target.

use rand::RngExt;
use tempolab_core::{
    catalog::{Args, Bounds, Generator, Instance, Kind, Network, Rng, admit_instance},
    error::Error,
    graph::{Contacts, Time, Vertex, random},
    params,
};

use super::{SOLVABLE, Waiting};

/// A row, and the contact that is made of it.
const BYTES_PER_CONTACT: f64 = 56.0;

params! {
    struct Frame {
        /// The number of vertices from the source to the exit, which is the only neighbour of the
        /// target. The target, and the vertices of any trap or hub, are added to these.
        vertices: usize => Bounds::at_least(5.0).at_most(1e7);
        /// The last time stamp between the source and the exit. The first is 1.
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
        let Frame { vertices, lifetime, trap } = args.read();
        let Waiting { delta } = args.read();
        let exit = vertices - 1;
        let target = vertices;
        let lifetime = Time::from(lifetime);
        let refuge = if trap { Some(target + 1) } else { None };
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
        /// The number of hops of the planted path.
        length: usize => Bounds::at_least(4.0).at_most(1e7);
        /// The number of further contacts to draw. A contact that is drawn twice counts once.
        noise: usize => Bounds::at_least(0.0).at_most(1e8);
    }
}

pub(crate) fn path_generator() -> Generator {
    generator(
        "planted-path",
        "A restless path among random contacts that offer no shorter one. The vertices stand in \
         levels along the path, and a contact stays in a level or leads to the next.",
        path,
    )
    .params::<Levels>()
    .validate(|args| {
        let Frame { vertices, .. } = args.read();
        let Levels { length, noise } = args.read();
        require(length <= vertices, "`length` cannot exceed `vertices`")?;
        admit_instance(BYTES_PER_CONTACT * (vertices + noise) as f64)
    })
}

fn path(args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let Levels { length, noise } = args.read();
    let Waiting { delta } = args.read();
    let mut planted = Planted::new(args);
    let exit = planted.exit;
    let inner_levels = length - 2;
    let mut later = exit;
    let mut time = planted.lifetime;
    for level in (0..=inner_levels).rev() {
        let earlier = member(level, inner_levels, exit, rng);
        planted.rows.push((earlier, later, time));
        later = earlier;
        time = (time - rng.random_range(0..=Time::from(delta))).max(1);
    }
    for _ in 0..noise {
        let level = rng.random_range(0..=inner_levels);
        let other = level + usize::from(level == 0 || rng.random());
        let u = member(level, inner_levels, exit, rng);
        let v = member(other, inner_levels, exit, rng);
        planted.rows.push((u, v, rng.random_range(1..=planted.lifetime)));
    }
    Ok(planted.instance())
}

/// A random vertex of a level. The source is alone in level 0, and the exit in the last level. The
/// vertices between them are dealt to the inner levels in turn.
fn member(level: usize, inner_levels: usize, exit: usize, rng: &mut Rng) -> usize {
    match level {
        0 => 0,
        _ if level > inner_levels => exit,
        _ => level + inner_levels * rng.random_range(0..=(exit - 1 - level) / inner_levels),
    }
}

params! {
    struct Stamps {
        /// The number of time stamps of each edge that does not touch a hub. One of them is
        /// `lifetime`, and the others are random.
        stamps: u32 = 2 => Bounds::at_least(1.0);
    }
}

fn validate_stamps(args: &Args) -> Result<(), String> {
    let Frame { vertices, lifetime, .. } = args.read();
    let Stamps { stamps } = args.read();
    require(stamps <= lifetime, "`stamps` cannot exceed `lifetime`")?;
    admit_instance(BYTES_PER_CONTACT * vertices as f64 * f64::from(stamps))
}

params! {
    struct Chords {
        /// The feedback edge number.
        feedback_edges: usize;
    }
}

pub(crate) fn feedback_edges_generator() -> Generator {
    generator(
        "planted-feedback-edges",
        "A path through all vertices, with random chords. All edges share the last time, so every \
         path to the exit is restless, which is the worst case for trying them all.",
        feedback_edges,
    )
    .params::<Chords>()
    .params::<Stamps>()
    .validate(|args| {
        let Frame { vertices, .. } = args.read();
        let Chords { feedback_edges } = args.read();
        let stamps = f64::from(args.read::<Stamps>().stamps);
        admit_instance(BYTES_PER_CONTACT * (vertices as f64 + feedback_edges as f64) * stamps)?;
        require(feedback_edges <= vertices, "`feedback_edges` cannot exceed `vertices`")?;
        validate_stamps(args)
    })
}

fn feedback_edges(args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let Chords { feedback_edges } = args.read();
    let Stamps { stamps } = args.read();
    let mut planted = Planted::new(args);
    let exit = planted.exit;
    let mut edges: indexmap::IndexSet<_> = (0..exit).map(|v| (v, v + 1)).collect();
    while edges.len() < exit + feedback_edges {
        let u = rng.random_range(0..=exit);
        let v = rng.random_range(0..=exit);
        if u < v {
            edges.insert((u, v));
        }
    }
    edges.into_iter().for_each(|edge| planted.add_edge(edge, stamps, rng));
    Ok(planted.instance())
}

params! {
    struct Hubs {
        /// The timed feedback vertex number.
        feedback_vertices: usize => Bounds::at_least(1.0);
        /// The number of contacts of each hub. A contact that is drawn twice counts once.
        degree: usize = 4 => Bounds::at_least(2.0).at_most(100.0);
        /// Whether the contacts of all hubs are at the time `lifetime`, so that a path can take the
        /// hubs in any order. Otherwise the hubs get the times 1, 2, and so on in turn.
        tied: bool = false;
    }
}

pub(crate) fn timed_feedback_generator() -> Generator {
    generator(
        "planted-timed-feedback",
        "A path, and hubs that each meet random vertices of it at one time. The hubs' appearances \
         are a timed feedback vertex set, and a triangle at each hub makes it a minimum one. With \
         `trap`, one triangle is at the trap instead of a hub. Algorithm 6.1 then has to find out \
         that the segments of a path collide.",
        timed_feedback,
    )
    .params::<Hubs>()
    .params::<Stamps>()
    .validate(|args| {
        let Frame { vertices, .. } = args.read();
        let Hubs { feedback_vertices, degree, .. } = args.read();
        let room = (vertices - 2) / 2;
        require(
            feedback_vertices <= room,
            "`vertices` must be at least 2 × `feedback_vertices` + 2",
        )?;
        admit_instance(BYTES_PER_CONTACT * (feedback_vertices * degree) as f64)?;
        validate_stamps(args)
    })
}

fn timed_feedback(args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let Hubs { feedback_vertices, degree, tied } = args.read();
    let Stamps { stamps } = args.read();
    let mut planted = Planted::new(args);
    let exit = planted.exit;
    let lifetime = planted.lifetime;
    (0..exit).for_each(|v| planted.add_edge((v, v + 1), stamps, rng));
    if let Some(refuge) = planted.refuge {
        let u = planted.add_vertex();
        let v = planted.add_vertex();
        planted.rows.extend([(refuge, u), (u, v), (v, refuge)].map(|(u, v)| (u, v, lifetime + 1)));
    }
    let hubs = feedback_vertices - usize::from(planted.refuge.is_some());
    let bases = random::distinct(hubs as u64, (exit as u64 - 1) / 2, rng);
    let times = if tied { lifetime..=lifetime } else { 1..=lifetime };
    for (base, time) in bases.into_iter().zip(times.cycle()) {
        let hub = planted.add_vertex();
        let corner = 2 * base as usize + 1;
        let others = (2..degree).map(|_| rng.random_range(1..exit));
        planted.rows.extend([corner, corner + 1].into_iter().chain(others).map(|v| (hub, v, time)));
    }
    Ok(planted.instance())
}
