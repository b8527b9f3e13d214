//! The two reductions from #PP2DNF.

use tempolab_core::{
    catalog::{Args, Enumeration, Generator, Instance, Kind, Metric, Network, VertexGroup},
    error::Error,
    graph::{EdgeLaw, Graph, RandomEdges, Vertex, random},
    params,
};

use super::formula::{AllFormulas, Formula, FormulaParams};
use crate::problem::paper;

const SATISFYING: Metric = Metric::new(
    "satisfying",
    "The formula's satisfying assignments (ψ), counted from the formula alone.",
);
const ASSIGNMENTS: Metric =
    Metric::new("assignments", "The number of all assignments of the formula, which is 2^(n+m).");

params! {
    struct Orientation {
        /// Whether edges are arcs that lead away from the source.
        directed: bool = false;
    }
}

pub(crate) fn pp2dnf_arrival_generator() -> Generator {
    Generator::new(
        "pp2dnf-arrival",
        "A memoryless graph whose expected arrival counts the satisfying assignments of a formula. \
         The count is 2^(n+m)·(4 − `expected_arrival`). The construction is this project's own.",
        Kind::RandomEdges,
        |args, rng| {
            let formula = args.read::<FormulaParams>().build(rng)?;
            Ok(arrival_gadget(&formula, args.read::<Orientation>().directed))
        },
    )
    .source(paper!("Theorem 6"))
    .params::<FormulaParams>()
    .params::<Orientation>()
    .metrics(&[SATISFYING, ASSIGNMENTS])
    .random()
    .validate(validate)
}

pub(crate) fn pp2dnf_policy_generator() -> Generator {
    Generator::new(
        "pp2dnf-policy",
        "A memory-3 DAG whose best policy counts the satisfying assignments of a formula. The count \
         is 2^(n+m) − `expected_arrival`/5, rounded up.",
        Kind::RandomEdges,
        |args, rng| policy_gadget(&args.read::<FormulaParams>().build(rng)?),
    )
    .source(paper!("Theorem 15"))
    .params::<FormulaParams>()
    .metrics(&[SATISFYING, ASSIGNMENTS])
    .random()
    .validate(validate)
}

pub(crate) fn pp2dnf_arrival_enumeration() -> Enumeration {
    Enumeration::new(
        "pp2dnf-arrival",
        "The gadget of the generator `pp2dnf-arrival`, for every set of clauses on some variables.",
        Kind::RandomEdges,
        |args| args.read::<AllFormulas>().members(),
        |args| {
            let all: AllFormulas = args.read();
            let Orientation { directed } = args.read();
            Box::new(move |member, _| Ok(arrival_gadget(&all.formula(member), directed)))
        },
    )
    .params::<AllFormulas>()
    .params::<Orientation>()
    .metrics(&[SATISFYING, ASSIGNMENTS])
}

pub(crate) fn pp2dnf_policy_enumeration() -> Enumeration {
    Enumeration::new(
        "pp2dnf-policy",
        "The gadget of the generator `pp2dnf-policy`, for every set of clauses on some variables.",
        Kind::RandomEdges,
        |args| args.read::<AllFormulas>().members(),
        |args| {
            let all: AllFormulas = args.read();
            Box::new(move |member, _| policy_gadget(&all.formula(member)))
        },
    )
    .params::<AllFormulas>()
    .metrics(&[SATISFYING, ASSIGNMENTS])
}

fn validate(args: &Args) -> Result<(), String> {
    args.read::<FormulaParams>().build(&mut random::seeded(0)).map(drop)
}

/// The flood arrives on day 3 if the edges to the x on day 1 and from the y on day 3 satisfy a
/// clause, and otherwise by the bypass on day 4.
fn arrival_gadget(formula: &Formula, directed: bool) -> Instance {
    let gadget = Gadget {
        variable: EdgeLaw::memoryless(0.5),
        bypass: vec![EdgeLaw::memoryless(1.0); 4],
        directed,
    };
    gadget.around(formula)
}

/// A variable's edge is absent on day 1, tosses a coin on day 2, and keeps that side for ever. The
/// bypass takes M = 5·2^(n+m) days on average.
fn policy_gadget(formula: &Formula) -> Result<Instance, Error> {
    let gadget = Gadget {
        variable: EdgeLaw::new(vec![0.0, 0.0, 0.5, 1.0, 0.0, 1.0, 1.0, 1.0], 0b001)?,
        bypass: vec![EdgeLaw::memoryless(2.0 / (5 * formula.assignments()) as f64); 2],
        directed: true,
    };
    Ok(gadget.around(formula))
}

/// Both gadgets have a route s, xᵢ, yⱼ, y for each clause, and one path that bypasses them.
struct Gadget {
    /// The law of the edges from the source to each x, and from each y to the target.
    variable: EdgeLaw,
    bypass: Vec<EdgeLaw>,
    directed: bool,
}

/// The vertices of a gadget, each with its name and its position in a picture.
#[derive(Default)]
struct Vertices {
    names: Vec<String>,
    positions: Vec<(f64, f64)>,
}

impl Vertices {
    fn add(&mut self, name: String, x: f64, y: f64) -> Vertex {
        self.names.push(name);
        self.positions.push((x, y));
        Vertex::new(self.names.len() - 1)
    }

    /// Adds `count` vertices above one another, named by `letter` and their number.
    fn add_column(&mut self, letter: char, count: usize, x: f64) -> Vec<Vertex> {
        let mut column = Vec::new();
        for i in 0..count {
            let level = (2 * i + 1) as f64 / count as f64 - 1.0;
            column.push(self.add(format!("{letter}{i}"), x, level));
        }
        column
    }
}

fn group(meaning: &'static str, vertices: &[Vertex]) -> VertexGroup {
    VertexGroup { meaning, vertices: vertices.to_vec() }
}

impl Gadget {
    fn around(self, formula: &Formula) -> Instance {
        let mut vertices = Vertices::default();
        let source = vertices.add("s".into(), 0.0, 0.0);
        let target = vertices.add("y".into(), 3.0, 0.0);
        let xs = vertices.add_column('x', formula.left, 1.0);
        let ys = vertices.add_column('y', formula.right, 2.0);
        let steps = self.bypass.len();
        let stops =
            (1..steps).map(|i| vertices.add(format!("v{i}"), (3 * i) as f64 / steps as f64, 1.3));
        let bypass: Vec<_> = [source].into_iter().chain(stops).chain([target]).collect();

        let groups = vec![
            group("a variable x", &xs),
            group("a variable y, joined to each x of a clause with it", &ys),
            group("the bypass", &bypass),
        ];

        let variables = xs.iter().map(|&x| (source, x)).chain(ys.iter().map(|&y| (y, target)));
        let clauses = formula.clauses.iter().map(|&(i, j)| (xs[i], ys[j]));
        let (ends, laws) = variables
            .map(|ends| (ends, self.variable.clone()))
            .chain(clauses.map(|ends| (ends, EdgeLaw::memoryless(1.0))))
            .chain(bypass.windows(2).map(|pair| (pair[0], pair[1])).zip(self.bypass))
            .unzip();
        let Vertices { names, positions } = vertices;
        let network = RandomEdges::new(Graph::new(names.len(), ends, self.directed), laws);
        Instance::new(Network::RandomEdges(network), names.into_iter().collect())
            .between(source, target)
            .with_positions(positions)
            .with_groups(groups)
            .with_fact(SATISFYING, formula.count())
            .with_fact(ASSIGNMENTS, formula.assignments())
    }
}
