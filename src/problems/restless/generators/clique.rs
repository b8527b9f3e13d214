//! The reduction from Multicoloured Clique: Theorem 8.

use rand::RngExt;
use tempolab_core::{
    catalog::{Args, Bounds, Generator, Instance, Kind, Metric, Rng},
    error::Error,
    graph::{Time, Vertex, search::DisjointSets},
    params,
};

use super::{SOLVABLE, Sketch, Waiting};
use crate::problem::paper;

params! {
    struct Coloured {
        /// The number of colours, which is also the size of the clique.
        colours: usize => Bounds::at_least(2.0).at_most(8.0);
        /// The number of vertices of each colour.
        per_colour: usize = 3 => Bounds::at_least(1.0).at_most(16.0);
        /// The chance of an edge between two vertices of different colours.
        density: f64 = 0.5 => Bounds::PROBABILITY;
    }
}

const HUBS: Metric = Metric::new("hubs", "The gadget's hubs, whose names begin with a capital.");
const ONLY_PATHS: Metric = Metric::new(
    "only_paths",
    "Whether the underlying graph without the hubs consists of disjoint paths.",
);

pub(crate) fn generator() -> Generator {
    Generator::new(
        "restless-clique",
        "A graph close to disjoint paths, which has a restless path if and only if a random \
         coloured graph has a clique of all colours. The paper omits its gadget, so this one is \
         this project's. `solvable` comes from brute force.",
        Kind::Contacts,
        build,
    )
    .source(paper!("Theorem 8"))
    .params::<Coloured>()
    .params::<Waiting>()
    .metrics(&[SOLVABLE, HUBS, ONLY_PATHS])
    .random()
}

/// Its vertices are numbered from 0, colour by colour.
struct ColouredGraph {
    colours: usize,
    per_colour: usize,
    /// The edges of each pair of colours, with the lesser end first.
    edges: Vec<Vec<[usize; 2]>>,
}

impl ColouredGraph {
    fn random(Coloured { colours, per_colour, density }: Coloured, rng: &mut Rng) -> Self {
        let mut graph = Self { colours, per_colour, edges: Vec::new() };
        for high in 0..colours {
            for low in 0..high {
                let pairs =
                    graph.members(low).flat_map(|u| graph.members(high).map(move |v| [u, v]));
                let edges = pairs.filter(|_| rng.random_bool(density)).collect();
                graph.edges.push(edges);
            }
        }
        graph
    }

    fn members(&self, colour: usize) -> std::ops::Range<usize> {
        colour * self.per_colour..(colour + 1) * self.per_colour
    }

    /// Whether `clique`, which has a vertex of each of the first colours, can be extended to a
    /// clique of all colours.
    fn extends(&self, clique: &[usize]) -> bool {
        let colour = clique.len();
        if colour == self.colours {
            return true;
        }
        // The edges between this colour and each earlier one.
        let edges = &self.edges[colour * colour.saturating_sub(1) / 2..];
        self.members(colour)
            .filter(|&v| clique.iter().zip(edges).all(|(&u, between)| between.contains(&[u, v])))
            .any(|v| self.extends(&[clique, &[v]].concat()))
    }
}

fn build(args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let graph = ColouredGraph::random(args.read(), rng);
    let Waiting { delta } = args.read();
    let mut sketch = Gadget::new(&graph).sketch();
    sketch.rows.iter_mut().for_each(|(_, _, time)| *time *= Time::from(delta));
    let instance = sketch.instance();

    let hubs =
        instance.network().graph().vertices().filter(|&vertex| is_hub(&instance, vertex)).count();
    let only_paths = is_paths_without_hubs(&instance);
    Ok(instance
        .with_fact(SOLVABLE, graph.extends(&[]))
        .with_fact(HUBS, hubs)
        .with_fact(ONLY_PATHS, only_paths))
}

fn is_hub(instance: &Instance, vertex: Vertex) -> bool {
    instance.names()[vertex].starts_with(char::is_uppercase)
}

fn is_paths_without_hubs(instance: &Instance) -> bool {
    let underlying = instance.network().graph();
    let mut degree = vec![0; underlying.vertex_count()];
    let mut paths = DisjointSets::new(degree.len());
    for (_, u, v) in underlying.edges() {
        if is_hub(instance, u) || is_hub(instance, v) {
            continue;
        }
        degree[u] += 1;
        degree[v] += 1;
        if degree[u] > 2 || degree[v] > 2 || !paths.join(u, v) {
            return false;
        }
    }
    true
}

/// An edge of the coloured graph.
#[derive(Clone, Copy)]
struct ColouredEdge {
    ends: [usize; 2],
    /// The number of its pair of colours, from 1.
    pair: usize,
}

/// The gadget for Δ = 1. Its parts are two ticks apart, so that no hub leads from one to another.
///
/// The path first uses up the ends of all edges, vertex by vertex, but may skip one vertex of each
/// colour through that colour's hub X. Then it must change lanes once for each pair of colours,
/// through the hubs A, B and C and both ends of an edge of that pair.
struct Gadget<'a> {
    graph: &'a ColouredGraph,
    vertex_count: usize,
    pair_count: usize,
    edges: Vec<ColouredEdge>,
    /// The time at which the path has passed all vertices, and enters the first lane.
    selected: usize,
    /// The time at which the last lane reaches the target.
    finish: usize,
}

impl<'a> Gadget<'a> {
    fn new(graph: &'a ColouredGraph) -> Self {
        let vertex_count = graph.colours * graph.per_colour;
        let mut edges = Vec::new();
        for (between, pair) in graph.edges.iter().zip(1..) {
            edges.extend(between.iter().map(|&ends| ColouredEdge { ends, pair }));
        }
        let selected = 2 * vertex_count;
        let finish = 2 * (vertex_count + edges.len());
        Self { graph, vertex_count, pair_count: graph.edges.len(), edges, selected, finish }
    }

    fn sketch(&self) -> Sketch {
        let mut sketch = Sketch::new();
        self.add_vertices(&mut sketch);
        self.add_lanes(&mut sketch);
        self.add_lane_changes(&mut sketch);
        self.lay_out(&mut sketch);
        sketch
    }

    /// Two ways past each vertex: through the ends of its edges, or through its colour's hub.
    fn add_vertices(&self, sketch: &mut Sketch) {
        for vertex in 0..self.vertex_count {
            let time = 2 * vertex as Time + 1;
            let incident =
                (0..self.edges.len()).filter(|&edge| self.edges[edge].ends.contains(&vertex));
            let ends = incident.map(|edge| end_name(vertex, edge)).collect();
            let hub = skip_hub_name(vertex / self.graph.per_colour);
            sketch.path(
                time,
                [vec![self.entry_name(vertex)], ends, vec![exit_name(vertex)]].concat(),
            );
            sketch.path(time, [self.entry_name(vertex), hub, exit_name(vertex)]);
            sketch.path(time + 1, [exit_name(vertex), self.entry_name(vertex + 1)]);
        }
    }

    fn add_lanes(&self, sketch: &mut Sketch) {
        for lane in 0..=self.pair_count {
            for time in self.selected + 1..=self.finish {
                sketch.path(
                    time as Time,
                    [self.lane_name(lane, time - 1), self.lane_name(lane, time)],
                );
            }
        }
    }

    /// For each edge, a way through both its ends to the next lane.
    fn add_lane_changes(&self, sketch: &mut Sketch) {
        for (edge, &ColouredEdge { ends: [u, v], pair }) in self.edges.iter().enumerate() {
            let time = self.selected + 2 * (edge + 1);
            let [a, b, c] = ["A", "B", "C"].map(|hub| format!("{hub}{pair}"));
            let from = self.lane_name(pair - 1, time);
            let to = self.lane_name(pair, time);
            sketch.path(time as Time, [from, a, end_name(u, edge), b, end_name(v, edge), c, to]);
        }
    }

    /// The picture has a row for each vertex and each lane, and a column for each edge.
    fn lay_out(&self, sketch: &mut Sketch) {
        let pairs = self.pair_count;
        let per_colour = self.graph.per_colour;
        let rows = (0..self.vertex_count).flat_map(|vertex| {
            [
                (self.entry_name(vertex), (0.13, self.row(vertex))),
                (exit_name(vertex), (1.0, self.row(vertex))),
            ]
        });
        let ends = self.edges.iter().enumerate().flat_map(|(edge, coloured)| {
            coloured.ends.map(|vertex| {
                (end_name(vertex, edge), (self.column(2 * edge + 2), self.row(vertex)))
            })
        });
        let choosers = (0..self.graph.colours).map(|colour| {
            let middle =
                self.row(colour * per_colour) + self.row(per_colour) / 2.0 - self.row(1) / 4.0;
            (skip_hub_name(colour), (0.0, middle))
        });
        let changers = (0..3 * pairs).map(|at| {
            let place = (0.25 + 0.75 * (at as f64 + 0.5) / (3 * pairs) as f64, 0.6);
            (format!("{}{}", ["A", "B", "C"][at % 3], at / 3 + 1), place)
        });
        let lanes = (0..=pairs).flat_map(|number| {
            let level = 0.75 + 0.15 * number as f64 / pairs as f64;
            (self.selected..=self.finish).map(move |time| {
                (self.lane_name(number, time), (self.column(time - self.selected), level))
            })
        });
        sketch.place("the start and the end of a vertex’s row", rows);
        sketch.place("an end of an edge (column) at a vertex (row)", ends);
        sketch.place("the hub that skips one vertex of a colour", choosers);
        sketch.place("the hubs of a pair of colours", changers);
        sketch.place("the lanes, with time from left to right", lanes);
    }

    /// The x of what happens so many `ticks` after the path has entered the first lane.
    fn column(&self, ticks: usize) -> f64 {
        0.25 + 0.65 * ticks as f64 / (self.finish - self.selected).max(1) as f64
    }

    /// The y of a vertex's row.
    fn row(&self, vertex: usize) -> f64 {
        0.5 * vertex as f64 / self.vertex_count as f64
    }

    fn lane_name(&self, lane: usize, time: usize) -> String {
        if lane == self.pair_count && time == self.finish {
            "y".to_owned()
        } else {
            format!("lane{lane}_{time}")
        }
    }

    /// Where the path stands before it passes `vertex`. After the last one, that is the first lane.
    fn entry_name(&self, vertex: usize) -> String {
        match vertex {
            0 => "s".to_owned(),
            _ if vertex == self.vertex_count => self.lane_name(0, self.selected),
            _ => format!("p{}", vertex + 1),
        }
    }
}

fn exit_name(vertex: usize) -> String {
    format!("q{}", vertex + 1)
}

fn end_name(vertex: usize, edge: usize) -> String {
    format!("v{}_of_e{}", vertex + 1, edge + 1)
}

fn skip_hub_name(colour: usize) -> String {
    format!("X{}", colour + 1)
}
