//! The witness in JSON: `{"density": [[u, v, ρ], …], "plan": [{"mass", "edges", "times"}, …]}`.
//!
//! The plan names an edge by its position in `density`. An edge that is not listed there has the
//! density 0, and parallel edges are listed in the instance's order.

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};
use serde::Deserialize;
use serde_json::{Value as Json, json};
use tempolab_core::{
    catalog::{Instance, Witness},
    graph::{Edge, Graph, Vertex},
};

use super::{Modulus, Path, Shipment};

/// What parallel edges have in common.
fn pair(graph: &Graph, u: Vertex, v: Vertex) -> (Vertex, Vertex) {
    if graph.is_directed() { (u, v) } else { (u.min(v), u.max(v)) }
}

pub(super) fn write(instance: &Instance, result: &Modulus) -> Witness {
    let graph = instance.network().graph();
    let names = instance.names();
    let mut matters: Vec<_> = result.density.iter().map(|&density| density > 0.0).collect();
    result.plan.iter().flat_map(|it| &it.path.edges).for_each(|&edge| matters[edge] = true);
    let needed = graph.edges().filter(|&(edge, ..)| matters[edge]);
    let listed: HashSet<_> = needed.map(|(_, u, v)| pair(graph, u, v)).collect();

    let mut density = Vec::new();
    let mut position = vec![0; graph.edge_count()];
    for (edge, u, v) in graph.edges().filter(|&(_, u, v)| listed.contains(&pair(graph, u, v))) {
        position[edge] = density.len();
        density.push(json!([&names[u], &names[v], result.density[edge]]));
    }
    // `json!` would copy the lists that it is given.
    let shipment = |Shipment { mass, path }: &Shipment| {
        let edges = path.edges.iter().map(|&edge| position[edge]).collect();
        let times = path.times.iter().map(|&time| instance.time_json(time)).collect();
        Json::from_iter([("mass", json!(mass)), ("edges", edges), ("times", times)])
    };
    let plan = result.plan.iter().map(shipment).collect();
    Witness::Json(Json::from_iter([("density", Json::Array(density)), ("plan", plan)]))
}

#[derive(Deserialize)]
struct Written {
    density: Vec<(Json, Json, f64)>,
    plan: Vec<WrittenShipment>,
}

#[derive(Deserialize)]
struct WrittenShipment {
    mass: f64,
    edges: Vec<usize>,
    #[serde(default)]
    times: Vec<Json>,
}

/// The density by edge, and the plan. Only their form is verified.
pub(super) fn read(instance: &Instance, json: &Json) -> Result<(Vec<f64>, Vec<Shipment>), String> {
    let written = Written::deserialize(json)
        .map_err(|cause| format!("the witness is no density with a plan: {cause}"))?;
    let graph = instance.network().graph();
    let mut positions: HashMap<_, VecDeque<usize>> = HashMap::new();
    for (position, (u, v, _)) in written.density.iter().enumerate() {
        let u = instance.vertex_from_json(u)?;
        let v = instance.vertex_from_json(v)?;
        positions.entry(pair(graph, u, v)).or_default().push_back(position);
    }
    let mut density = vec![0.0; graph.edge_count()];
    let mut edges: Vec<Option<Edge>> = vec![None; written.density.len()];
    for (edge, u, v) in graph.edges() {
        if let Some(position) = positions.get_mut(&pair(graph, u, v)).and_then(VecDeque::pop_front)
        {
            (density[edge], edges[position]) = (written.density[position].2, Some(edge));
        }
    }
    if let Some(position) = edges.iter().position(Option::is_none) {
        let (u, v, _) = &written.density[position];
        return Err(format!("the density lists more edges from {u} to {v} than the instance has"));
    }
    let edge = |&position: &usize| {
        let edge = edges.get(position).copied().flatten();
        edge.ok_or_else(|| {
            format!("the plan names edge {position}, which the density does not list")
        })
    };
    let shipment = |written: &WrittenShipment| {
        let edges = written.edges.iter().map(edge).collect::<Result<_, _>>()?;
        let times = written.times.iter().map(|time| instance.time_from_json(time));
        let path = Path { edges, times: times.collect::<Result<_, _>>()? };
        Ok(Shipment { mass: written.mass, path })
    };
    Ok((density, written.plan.iter().map(shipment).collect::<Result<_, String>>()?))
}
