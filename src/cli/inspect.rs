//! `tempolab inspect`.

use std::path::PathBuf;

use serde_json::json;
use tempolab_core::{
    catalog::{Instance, Network},
    error::Result,
    graph::{Graph, Time, search::DisjointSets},
    value::Value,
};
use tempolab_formats::{Doubts, Loaded};

use super::{columns, pairs::Pairs, print, say};

/// Show how an instance file is read, and its size and structure
#[derive(clap::Args)]
pub(super) struct Inspect {
    /// The instance file, or a folder of tables
    file: PathBuf,
    #[command(flatten)]
    pairs: Pairs,
    /// Print it as JSON
    #[arg(long)]
    json: bool,
}

type Findings = Vec<(&'static str, Value)>;

impl Inspect {
    pub fn run(self) -> Result<()> {
        let [args] = self.pairs.parse([&tempolab_formats::params_of_any_kind()])?;
        let (Loaded { instance, reading, notes }, doubts) =
            tempolab_formats::inspect(&self.file, &args)?;
        let file = self.file.display();
        notes.iter().for_each(|note| say(format_args!("note: {file}: {note}")));
        let mut findings: Findings = vec![("kind", instance.network().kind().to_string().into())];
        findings.extend(reading.into_iter().map(|(aspect, text)| (aspect, Value::infer(&text))));
        findings.extend(structure(instance.network().graph()));
        findings.extend(particulars(&instance));
        let first_names: Vec<_> =
            instance.names().iter().take(6).map(tempolab_core::error::excerpt).collect();
        findings.push(("first vertices", first_names.join(", ").into()));
        if self.json {
            return print(as_json(&findings, &doubts));
        }
        print(columns(findings.iter().map(|(name, value)| (*name, value.to_string())).collect()))?;
        if doubts.is_empty() {
            return Ok(());
        }
        print(format_args!(
            "\nThat is by a guess. `solve` and `run` refuse the file while this is in doubt:\n{doubts}"
        ))
    }
}

fn as_json(findings: &Findings, doubts: &Doubts) -> serde_json::Value {
    let findings = findings.iter().map(|(name, value)| (name.replace(' ', "_"), json!(value)));
    let mut object: serde_json::Value = findings.collect();
    if !doubts.is_empty() {
        object["doubts"] = doubts.causes().collect();
        object["with"] = doubts.proposals().collect();
    }
    object
}

/// Of the underlying graph, taken as undirected and simple.
fn structure(graph: &Graph) -> Findings {
    let mut pairs: Vec<_> = graph.edges().map(|(_, u, v)| (u.min(v), u.max(v))).collect();
    pairs.sort_unstable();
    pairs.dedup();
    let mut components = DisjointSets::new(graph.vertex_count());
    let mut degrees = vec![0_usize; graph.vertex_count()];
    let mut feedback_edges = 0_usize;
    for (u, v) in pairs {
        feedback_edges += usize::from(!components.join(u, v));
        degrees[u] += 1;
        degrees[v] += 1;
    }
    vec![
        ("directed", graph.is_directed().into()),
        ("vertices", graph.vertex_count().into()),
        ("edges", graph.edge_count().into()),
        ("components", components.count().into()),
        ("greatest degree", degrees.into_iter().max().unwrap_or(0).into()),
        ("feedback edge number", feedback_edges.into()),
    ]
}

fn particulars(instance: &Instance) -> Findings {
    match instance.network() {
        Network::Contacts(network) => {
            let clock = network.clock();
            let time =
                |time| if clock.calendar { clock.text(time).into() } else { clock.value(time) };
            let mut findings = vec![
                ("contacts", network.contacts().len().into()),
                ("time stamps", network.snapshots().count().into()),
                ("largest snapshot", network.snapshots().map(<[_]>::len).max().unwrap_or(0).into()),
            ];
            if let Some((first, last)) = network.lifetime() {
                let lifetime = if clock.calendar { "lifetime in seconds" } else { "lifetime" };
                findings.extend([
                    ("first time", time(first)),
                    ("last time", time(last)),
                    (
                        lifetime,
                        last.checked_sub(first)
                            .map_or((clock.real(last) - clock.real(first)).into(), |it| {
                                clock.value(it)
                            }),
                    ),
                ]);
            }
            if let Some(travel) = network.travel_times() {
                let length = |ticks: Option<&Time>| clock.length(*ticks.unwrap_or(&0)).value();
                findings.extend([
                    ("least travel time", length(travel.iter().min())),
                    ("greatest travel time", length(travel.iter().max())),
                    ("contacts of no time", travel.iter().filter(|&&it| it == 0).count().into()),
                ]);
            }
            findings
        }
        Network::RandomEdges(network) => vec![("memory", network.memory().into())],
        Network::TravelTimes(network) => {
            let times = || network.graph().edges().map(|(arc, ..)| network.time(arc));
            vec![
                ("least time", times().map(|time| time.least()).min().unwrap_or(0).into()),
                ("greatest time", times().map(|time| time.greatest()).max().unwrap_or(0).into()),
                (
                    "largest support",
                    times().map(|time| time.points().count()).max().unwrap_or(0).into(),
                ),
            ]
        }
        Network::Snapshots(_) => Vec::new(),
    }
}
