//! Pictures as plain data: dots and strokes, which the report turns into SVG.

use super::{Answer, Instance, Network, Witness, layout};
use crate::graph::{Contacts, Edge, Step, Time, Vertex, timetable::Segment};

/// A pair of coordinates `(x, y)`, at any scale: a place in a picture, or a point of a curve.
pub type Xy = (f64, f64);

/// How prominent a mark is. The report picks the colours.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ink {
    Faint,
    Plain,
    /// One of the palette's colours, which repeat after eight.
    Accent(usize),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Dot {
    pub at: Xy,
    pub ink: Ink,
    pub label: Option<String>,
}

/// A line through some points. Straight strokes between the same two points are bent apart.
#[derive(Debug, Clone, PartialEq)]
pub struct Stroke {
    pub through: Vec<Xy>,
    pub ink: Ink,
    /// In pixels.
    pub width: f64,
    pub arrow: bool,
    pub label: Option<String>,
}

impl Stroke {
    pub fn new(through: Vec<Xy>, ink: Ink, width: f64) -> Self {
        Self { through, ink, width, arrow: false, label: None }
    }
}

/// Vertices that play one part in a gadget. They share a colour and a line of the key.
#[derive(Debug, Clone)]
pub struct VertexGroup {
    pub meaning: &'static str,
    pub vertices: Vec<Vertex>,
}

/// A picture. Without axes, y grows downwards and both directions have one scale.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Drawing {
    /// The titles of the x and the y axis, for a diagram whose coordinates mean something.
    pub axes: Option<[String; 2]>,
    pub strokes: Vec<Stroke>,
    pub dots: Vec<Dot>,
    /// The dots that an answer passes, in order.
    pub route: Vec<Vertex>,
    /// What the colours of the dots mean.
    pub key: Vec<(Ink, &'static str)>,
    /// What the marks mean, in a sentence.
    pub caption: String,
}

/// Beyond this many, labels would cover one another.
const LABELLED: usize = 40;
const TERMINAL: Ink = Ink::Accent(1);

impl Drawing {
    /// The underlying graph: dot `v` is vertex `v`, and stroke `e` is edge `e`.
    pub fn of_instance(instance: &Instance) -> Self {
        let graph = instance.network().graph();
        let positions = instance.positions.clone().unwrap_or_else(|| layout::by_stress(instance));
        let is_small = graph.edge_count() <= LABELLED;
        let mut strokes = Vec::new();
        for (edge, u, v) in graph.edges() {
            strokes.push(Stroke {
                arrow: is_small && graph.is_directed(),
                label: if is_small { edge_label(instance.network(), edge) } else { None },
                ..Stroke::new(vec![positions[u], positions[v]], Ink::Faint, 1.2)
            });
        }
        let caption = match instance.network() {
            _ if strokes.iter().all(|stroke| stroke.label.is_none()) => "",
            Network::RandomEdges(_) => "Memoryless edges show their chance to appear.",
            Network::Contacts(network) if is_weighted(network) => {
                "Edges show their times, and their weight in brackets."
            }
            _ => "Edges show their times.",
        };
        let dots =
            graph.vertices().map(|vertex| dot(instance, vertex, positions[vertex])).collect();
        let mut drawing = Self { strokes, dots, caption: caption.into(), ..Self::default() };
        drawing.mark_groups(instance);
        drawing
    }

    fn mark_groups(&mut self, instance: &Instance) {
        if instance.groups.is_empty() {
            return;
        }
        self.key.push((TERMINAL, "the source and the target"));
        let groups = instance.groups.iter().filter(|group| !group.vertices.is_empty());
        // The first two accents are the answer's and the terminals'.
        for (group, ink) in groups.zip((2..).map(Ink::Accent)) {
            self.key.push((ink, group.meaning));
            let is_named = group.vertices.len() <= LABELLED;
            for &vertex in &group.vertices {
                let dot = &mut self.dots[vertex];
                if dot.ink != TERMINAL {
                    dot.ink = ink;
                    dot.label =
                        if is_named { Some(instance.names()[vertex].to_owned()) } else { None };
                }
            }
        }
    }

    /// The graph with the answer's path or journey on it.
    pub fn of_answer(instance: &Instance, answer: &Answer) -> Self {
        let mut route: Vec<Vertex> = match answer.witness() {
            Some(Witness::Path(vertices)) => vertices.clone(),
            Some(Witness::Journey(steps)) => steps
                .first()
                .map(|step| step.from)
                .into_iter()
                .chain(steps.iter().map(|step| step.to))
                .collect(),
            Some(Witness::Rides(segments)) => {
                segments.iter().flat_map(|segment| [segment.from, segment.to]).collect()
            }
            _ => Vec::new(),
        };
        route.dedup();
        Self { route, ..Self::of_instance(instance) }
    }

    /// A journey on its time line: a level for each vertex in the order of its first visit, waits
    /// along the level and steps between levels.
    pub fn of_journey(instance: &Instance, steps: &[Step]) -> Self {
        let steps = steps.iter().map(|step| [(step.from, step.time), (step.to, step.time)]);
        Self::time_line(instance, steps, "Level stretches are waits; upright ones are contacts.")
    }

    /// The same for a journey on a timetable.
    pub fn of_rides(instance: &Instance, segments: &[Segment]) -> Self {
        let steps = segments.iter().map(|it| [(it.from, it.departure), (it.to, it.arrival)]);
        let caption = "Level stretches are spent at a stop; the others are rides and walks.";
        Self::time_line(instance, steps, caption)
    }

    fn time_line(
        instance: &Instance,
        steps: impl ExactSizeIterator<Item = [(Vertex, Time); 2]>,
        caption: &str,
    ) -> Self {
        let is_labelled = steps.len() <= LABELLED;
        let mut levels = indexmap::IndexSet::new();
        let mut drawing = Self::default();
        let mut through = Vec::new();
        for (vertex, time) in steps.flatten() {
            let (level, new) = levels.insert_full(vertex);
            let at = (instance.clock().real(time), level as f64);
            through.push(at);
            if new && is_labelled {
                let label = Some(instance.names()[vertex].to_owned());
                drawing.dots.push(Dot { at, ink: Ink::Plain, label });
            }
        }
        drawing.strokes.push(Stroke::new(through, Ink::Accent(0), 2.0));
        drawing.axes = Some(["time".to_owned(), "vertices, in order of first visit".to_owned()]);
        drawing.caption = caption.to_owned();
        drawing
    }
}

fn dot(instance: &Instance, vertex: Vertex, at: Xy) -> Dot {
    let mut terminals = instance.terminals.into_iter().flatten();
    let is_terminal = terminals.any(|terminal| instance.vertices_of(terminal).contains(&vertex));
    let is_labelled = is_terminal || instance.names().count() <= LABELLED;
    Dot {
        at,
        ink: if is_terminal { TERMINAL } else { Ink::Plain },
        label: if is_labelled { Some(instance.names()[vertex].to_owned()) } else { None },
    }
}

fn edge_label(network: &Network, edge: Edge) -> Option<String> {
    match network {
        Network::Contacts(network) => {
            let contacts = network.contacts().iter().filter(|contact| contact.edge == edge);
            let times: Vec<_> =
                contacts.take(5).map(|contact| network.clock().text(contact.time)).collect();
            let times =
                if times.len() < 5 { times.join(",") } else { times[..3].join(",") + ",…" };
            if is_weighted(network) {
                Some(format!("{times} ({})", rounded(network.weight(edge))))
            } else {
                Some(times)
            }
        }
        Network::RandomEdges(network) => match network.law(edge).table() {
            [p] => Some(rounded(*p).to_string()),
            _ => None,
        },
        _ => None,
    }
}

fn is_weighted(network: &Contacts) -> bool {
    network.graph().edges().any(|(edge, ..)| network.weight(edge) != 1.0)
}

fn rounded(x: f64) -> f64 {
    (x * 1e3).round() / 1e3
}
