//! The reduction from Multicoloured Clique: Theorem 8.

use rand::RngExt;

use super::{SOLVABLE, Sketch, Waiting};
use crate::{
    catalog::{Args, Bounds, Generator, Instance, Kind, Metric, Rng, builtin},
    error::Error,
    graph::{Time, Vertex, search::DisjointSets},
    params,
    problems::restless::problem::paper,
};

params! {
    struct Coloured {
        /// The colours, and so the size of the clique.
        colours: usize => Bounds::at_least(2.0).at_most(8.0);
        /// The vertices of each colour.
        per_colour: usize = 3 => Bounds::at_least(1.0).at_most(16.0);
        /// The chance of an edge between two vertices of different colours.
        density: f64 = 0.5 => Bounds::PROBABILITY;
    }
}

const HUBS: Metric = Metric::new("hubs", "The gadget's hubs, whose names begin with a capital.");
const ONLY_PATHS: Metric =
    Metric::new("only_paths", "Whether the underlying graph without them is disjoint paths.");

builtin!(
    Generator::new(
        "restless-clique",
        "A graph close to disjoint paths, with a restless path just if a random coloured graph has \
         a clique of all colours. The paper omits its gadget, so this one is this project's. \
         `solvable` comes from brute force.",
        Kind::Contacts,
        build,
    )
    .source(paper!("Theorem 8"))
    .params::<Coloured>()
    .params::<Waiting>()
    .metrics(&[SOLVABLE, HUBS, ONLY_PATHS])
    .random()
);

/// Its vertices are numbered from 0, colour by colour.
struct ColouredGraph {
    colours: usize,
    per_colour: usize,
    /// The edges of each pair of colours, with the lesser end first.
    edges: Vec<Vec<[usize; 2]>>,
}

impl ColouredGraph {
    fn random(Coloured { colours, per_colour, density }: Coloured, rng: &mut Rng) -> Self {
        let members = |colour| colour * per_colour..(colour + 1) * per_colour;
        let between = |(low, high)| {
            let pairs = members(low).flat_map(|u| members(high).map(move |v| [u, v]));
            pairs.filter(|_| rng.random_bool(density)).collect()
        };
        let pairs = (0..colours).flat_map(|high| (0..high).map(move |low| (low, high)));
        Self { colours, per_colour, edges: pairs.map(between).collect() }
    }

    /// Whether `clique`, of the first colours, is part of one with all of them.
    fn extends(&self, clique: &[usize]) -> bool {
        let colour = clique.len();
        let earlier_pairs = colour * colour.saturating_sub(1) / 2;
        let fits = |&v: &usize| {
            clique.iter().zip(&self.edges[earlier_pairs..]).all(|(&u, it)| it.contains(&[u, v]))
        };
        let members = colour * self.per_colour..(colour + 1) * self.per_colour;
        colour == self.colours
            || members.filter(fits).any(|v| self.extends(&[clique, &[v]].concat()))
    }
}

fn build(args: &Args, rng: &mut Rng) -> Result<Instance, Error> {
    let (graph, Waiting { delta }) = (ColouredGraph::random(args.read(), rng), args.read());
    let mut sketch = gadget(&graph);
    sketch.rows.iter_mut().for_each(|(_, _, time)| *time *= Time::from(delta));
    let instance = sketch.instance();

    let is_hub = |vertex: Vertex| instance.names()[vertex].starts_with(char::is_uppercase);
    let underlying = instance.network().graph();
    let hubs = underlying.vertices().filter(|&vertex| is_hub(vertex)).count();
    let mut degree = vec![0; underlying.vertex_count()];
    let mut paths = DisjointSets::new(degree.len());
    let only_paths =
        underlying.edges().filter(|&(_, u, v)| !is_hub(u) && !is_hub(v)).all(|(_, u, v)| {
            degree[u] += 1;
            degree[v] += 1;
            degree[u] <= 2 && degree[v] <= 2 && paths.join(u, v)
        });
    Ok(instance
        .with_fact(SOLVABLE, graph.extends(&[]))
        .with_fact(HUBS, hubs)
        .with_fact(ONLY_PATHS, only_paths))
}

/// The gadget for Δ = 1. Its parts are two ticks apart, so that no hub leads from one to another.
///
/// The path first uses up the ends of all edges, vertex by vertex, but may skip one vertex of each
/// colour through that colour's hub X. Then it must change lanes once for each pair of colours,
/// through the hubs A, B and C and both ends of an edge of that pair.
///
/// Its picture has a row for each vertex and each lane, and a column for each edge.
fn gadget(graph: &ColouredGraph) -> Sketch {
    let vertex_count = graph.colours * graph.per_colour;
    let by_pair = graph.edges.iter().zip(1..);
    let edges: Vec<([usize; 2], usize)> =
        by_pair.flat_map(|(edges, pair)| edges.iter().map(move |&ends| (ends, pair))).collect();
    let (selected, finish) = (2 * vertex_count, 2 * (vertex_count + edges.len()));
    let end = |vertex: usize, edge: usize| format!("v{}_of_e{}", vertex + 1, edge + 1);
    let lane = |lane: usize, time: usize| match (lane, time) == (graph.edges.len(), finish) {
        true => "y".to_owned(),
        false => format!("lane{lane}_{time}"),
    };
    let entry = |vertex: usize| match vertex {
        0 => "s".to_owned(),
        _ if vertex == vertex_count => lane(0, selected),
        _ => format!("p{}", vertex + 1),
    };

    let mut sketch = Sketch::new();
    for vertex in 0..vertex_count {
        let (time, exit) = (2 * vertex as Time + 1, format!("q{}", vertex + 1));
        let incident = (0..edges.len()).filter(|&edge| edges[edge].0.contains(&vertex));
        let ends = incident.map(|edge| end(vertex, edge)).collect();
        sketch.path(time, [vec![entry(vertex)], ends, vec![exit.clone()]].concat());
        sketch.path(time, [&entry(vertex), &format!("X{}", vertex / graph.per_colour + 1), &exit]);
        sketch.path(time + 1, [exit, entry(vertex + 1)]);
    }
    for number in 0..=graph.edges.len() {
        for time in selected + 1..=finish {
            sketch.path(time as Time, [lane(number, time - 1), lane(number, time)]);
        }
    }
    for (edge, &([u, v], pair)) in edges.iter().enumerate() {
        let time = selected + 2 * (edge + 1);
        let [a, b, c] = ["A", "B", "C"].map(|hub| format!("{hub}{pair}"));
        let through = [lane(pair - 1, time), a, end(u, edge), b, end(v, edge), c, lane(pair, time)];
        sketch.path(time as Time, through);
    }

    let across = |ticks: usize| 0.25 + 0.65 * ticks as f64 / (finish - selected).max(1) as f64;
    let row = |vertex: usize| 0.5 * vertex as f64 / vertex_count as f64;
    let pairs = graph.edges.len();
    let rows = (0..vertex_count).flat_map(|vertex| {
        [(entry(vertex), (0.13, row(vertex))), (format!("q{}", vertex + 1), (1.0, row(vertex)))]
    });
    let ends = edges.iter().enumerate().flat_map(|(edge, (both, _))| {
        both.map(|vertex| (end(vertex, edge), (across(2 * edge + 2), row(vertex))))
    });
    let choosers = (0..graph.colours).map(|colour| {
        let middle = row(colour * graph.per_colour) + row(graph.per_colour) / 2.0 - row(1) / 4.0;
        (format!("X{}", colour + 1), (0.0, middle))
    });
    let changers = (0..3 * pairs).map(|at| {
        let place = (0.25 + 0.75 * (at as f64 + 0.5) / (3 * pairs) as f64, 0.6);
        (format!("{}{}", ["A", "B", "C"][at % 3], at / 3 + 1), place)
    });
    let lanes = (0..=pairs).flat_map(|number| {
        let level = 0.75 + 0.15 * number as f64 / pairs as f64;
        (selected..=finish).map(move |time| (lane(number, time), (across(time - selected), level)))
    });
    sketch.place("the start and the end of a vertex’s row", false, rows);
    sketch.place("an end of an edge (column) at a vertex (row)", false, ends);
    sketch.place("the hub that skips one vertex of a colour", true, choosers);
    sketch.place("the hubs of a pair of colours", true, changers);
    sketch.place("the lanes, with time from left to right", false, lanes);
    sketch
}
