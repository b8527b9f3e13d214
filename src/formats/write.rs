//! Writes an instance as a plain CSV table that reads back the same.

use std::{collections::HashSet, io};

use tempolab_core::{
    catalog::{Instance, Network},
    error::excerpt,
    graph::{Edge, Graph, Snapshots, Time, Vertex},
    value::Value,
};

struct Rows<'a, W: io::Write> {
    instance: &'a Instance,
    csv: csv::Writer<W>,
    /// The vertices that some row has named.
    named: Vec<bool>,
}

impl<W: io::Write> Rows<'_, W> {
    fn header<'a>(&mut self, columns: impl IntoIterator<Item = &'a str>) -> csv::Result<()> {
        self.csv.write_record(["u", "v"].into_iter().chain(columns))
    }

    fn row(
        &mut self,
        (u, v): (Vertex, Vertex),
        cells: impl IntoIterator<Item = String>,
    ) -> csv::Result<()> {
        for vertex in [u, v] {
            self.named[vertex] = true;
            self.csv.write_field(&self.instance.names()[vertex])?;
        }
        self.csv.write_record(cells)
    }

    /// Ends with a loop on each vertex that has no edge, so that it is not lost.
    fn finish(mut self, cells: &[String]) -> csv::Result<()> {
        for vertex in self.instance.network().graph().vertices() {
            if !self.named[vertex] {
                self.row((vertex, vertex), cells.to_vec())?;
            }
        }
        Ok(self.csv.flush()?)
    }
}

fn has_parallel_edges(graph: &Graph) -> bool {
    let mut seen = HashSet::new();
    let pair = |u: Vertex, v| if graph.is_directed() { (u, v) } else { (u.min(v), u.max(v)) };
    !graph.edges().all(|(_, u, v)| seen.insert(pair(u, v)))
}

fn real(x: f64) -> String {
    Value::Real(x).to_string()
}

/// For each edge, the days that lack it, unless the table of the other days would be too long.
fn absences(network: &Snapshots) -> io::Result<Vec<Vec<Time>>> {
    const MOST_ROWS: f64 = 5e7;
    let edges = network.graph().edge_count();
    let lifetime = network.lifetime();
    if edges as f64 * lifetime as f64 > MOST_ROWS {
        return Err(io::Error::other(format!(
            "{edges} edges over {lifetime} days are too many for a table of contacts, which holds \
             {MOST_ROWS} rows at most: give a shorter `lifetime` or a smaller graph"
        )));
    }
    let mut absences = vec![Vec::new(); edges];
    network.scan(lifetime, |day, missing| missing.iter().for_each(|&it| absences[it].push(day)));
    Ok(absences)
}

/// Says what a table would lose of an instance, if anything.
pub fn fits_a_table(instance: &Instance) -> Result<(), String> {
    instance.refuse_timetable("a table such as `{instance}`")?;
    let Network::Contacts(network) = instance.network() else { return Ok(()) };
    let Some((_, u, v)) = network.graph().edges().find(|it| network.weight(it.0).is_nan()) else {
        return Ok(());
    };
    let [u, v] = [u, v].map(|end| excerpt(&instance.names()[end]));
    Err(format!(
        "the rows from `{u}` to `{v}` do not give their edge one number as its weight, so a table \
         would lose their weights; leave them out with columns=weight=_, or hand a command the \
         file as it is with `format: raw`"
    ))
}

pub fn write(instance: &Instance, sink: impl io::Write) -> io::Result<()> {
    fits_a_table(instance).map_err(io::Error::other)?;
    let graph = instance.network().graph();
    // A name like #a would start a comment line, unless it is in quotes.
    let risky = instance.names().iter().any(|name| name.starts_with(['#', '%']));
    let quoting = if risky { csv::QuoteStyle::NonNumeric } else { csv::QuoteStyle::Necessary };
    let csv = csv::WriterBuilder::new().quote_style(quoting).from_writer(sink);
    let mut rows = Rows { instance, csv, named: vec![false; graph.vertex_count()] };
    let parallel = has_parallel_edges(graph);
    let edge_cell = |edge: Edge| parallel.then(|| format!("e{}", edge.index()));
    let filler: Vec<String> = match instance.network() {
        Network::Contacts(network) => {
            let weighted = graph.edges().any(|(edge, ..)| network.weight(edge) != 1.0);
            rows.header(
                ["t"]
                    .into_iter()
                    .chain(parallel.then_some("edge"))
                    .chain(weighted.then_some("weight"))
                    .chain(network.travel_times().map(|_| "travel")),
            )?;
            let cells = |edge, time, weight, travel| {
                [network.clock().text(time)]
                    .into_iter()
                    .chain(edge_cell(edge))
                    .chain(weighted.then(|| real(weight)))
                    .chain(
                        network.travel_times().map(|_| network.clock().length(travel).to_string()),
                    )
            };
            for (contact, travel) in network.with_travel() {
                rows.row(
                    (contact.u, contact.v),
                    cells(contact.edge, contact.time, network.weight(contact.edge), travel),
                )?;
            }
            cells(Edge::new(0), network.lifetime().map_or(1, |(first, _)| first), 1.0, 0).collect()
        }
        Network::RandomEdges(network) => {
            let remembers = network.memory() > 0;
            rows.header(if remembers { vec!["table", "history"] } else { vec!["p"] })?;
            for (edge, u, v) in graph.edges() {
                let law = network.law(edge);
                let table =
                    law.table().iter().map(|&chance| real(chance)).collect::<Vec<_>>().join(" ");
                let bit = |day| if law.history() >> day & 1 == 1 { '1' } else { '0' };
                let history = remembers.then(|| (0..law.memory()).rev().map(bit).collect());
                rows.row((u, v), [table].into_iter().chain(history))?;
            }
            ["0".to_owned()].into_iter().chain(remembers.then(String::new)).collect()
        }
        Network::TravelTimes(network) => {
            rows.header(
                ["time", "probability", "cost"].into_iter().chain(parallel.then_some("edge")),
            )?;
            let cells = |arc, time: usize, mass, cost| {
                [time.to_string(), real(mass), real(cost)].into_iter().chain(edge_cell(arc))
            };
            for (arc, u, v) in graph.edges() {
                for (time, mass) in network.time(arc).points() {
                    rows.row((u, v), cells(arc, time, mass, network.cost(arc)))?;
                }
            }
            cells(Edge::new(0), 0, 1.0, 0.0).collect()
        }
        Network::Snapshots(network) => {
            let absences = absences(network)?;
            rows.header(["t"].into_iter().chain(parallel.then_some("edge")))?;
            let cells = |edge, day: Time| [day.to_string()].into_iter().chain(edge_cell(edge));
            // Edge by edge, so that the numbers that a reader gives to vertices and edges, by which
            // solvers break ties, do not depend on what the first day lacks.
            for (edge, u, v) in graph.edges() {
                let mut absent = absences[edge].iter().peekable();
                for day in (1..=network.lifetime()).filter(|day| absent.next_if_eq(&day).is_none())
                {
                    rows.row((u, v), cells(edge, day))?;
                }
            }
            cells(Edge::new(0), 1).collect()
        }
    };
    Ok(rows.finish(&filler)?)
}
