//! An answer as an outside program gives it, with names for vertices and text for times.

use indexmap::IndexMap;
use serde::{Serialize, Serializer, ser::SerializeMap};
use serde_json::value::RawValue;

use super::{Answer, Instance, Metrics, Problem, Witness};
use crate::{
    table::{Column, Table, Tables, VERTEX, VERTICES},
    value::Value,
};

/// An answer without its times, which no checker can verify.
#[derive(Debug, Clone)]
pub struct Claimed {
    pub metrics: Metrics,
    pub witness: Option<Box<RawValue>>,
    pub tables: Tables,
}

impl Claimed {
    /// The same in the instance's own vertices and times, or else why it does not fit them.
    pub fn answer(self, problem: &Problem, instance: &Instance) -> Result<Answer, String> {
        let Self { metrics, witness, mut tables } = self;
        let vertices = tables.shift_remove(VERTICES).unwrap_or_default();
        let mut answer = Answer { metrics, tables, ..Answer::new() };
        if let Some(text) = witness {
            let json = serde_json::from_str(text.get()).map_err(|error| error.to_string())?;
            answer.witness = Some(Witness::from_json(json, problem.witness, instance)?);
        }
        let mut lines = vec![None; instance.names().count()];
        for (line, name) in names(&vertices).enumerate() {
            let vertex =
                instance.vertex(&name).map_err(|it| format!("it has a value for an {it}"))?;
            lines[vertex] = Some(line);
        }
        for (measure, column) in measures(&vertices) {
            let numbers = instance.names().iter().zip(&lines).map(|(name, line)| {
                let number = line.and_then(|line| column.get(line)?.number());
                number.ok_or_else(|| format!("`{measure}` has no number for the vertex {name}"))
            });
            match numbers.collect() {
                Ok(numbers) => answer = answer.with_per_vertex(measure, numbers),
                Err(gap) if problem.per_vertex.iter().any(|own| own.name == measure) => {
                    return Err(gap);
                }
                // It is the program's own, like a further metric.
                Err(_) => {}
            }
        }
        Ok(answer)
    }
}

fn names(vertices: &Table) -> impl Iterator<Item = String> {
    let cells = vertices.column(VERTEX).into_iter().flat_map(Column::cells);
    cells.map(|name| name.map(|name| name.to_string()).unwrap_or_default())
}

fn measures(vertices: &Table) -> impl Iterator<Item = (&String, &Column)> {
    vertices.columns.iter().filter(|(name, _)| *name != VERTEX)
}

/// The object that a program would print, with the short forms for the tables that have one.
impl Serialize for Claimed {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("metrics", &self.metrics)?;
        object.serialize_entry("witness", &self.witness)?;
        let (mut curves, mut others) = (IndexMap::new(), IndexMap::new());
        for (name, table) in self.tables.iter().filter(|(name, _)| *name != VERTICES) {
            match table.points().filter(|_| table.is_curve()) {
                Some(points) => drop(curves.insert(name, points.collect::<Vec<_>>())),
                None => drop(others.insert(name, lines(table))),
            }
        }
        if !curves.is_empty() {
            object.serialize_entry("curves", &curves)?;
        }
        if let Some(vertices) = self.tables.get(VERTICES) {
            let by_name = |column: &Column| names(vertices).zip(column.cells()).collect();
            let all: IndexMap<_, IndexMap<_, _>> =
                measures(vertices).map(|(measure, column)| (measure, by_name(column))).collect();
            object.serialize_entry("per_vertex", &all)?;
        }
        if !others.is_empty() {
            object.serialize_entry("tables", &others)?;
        }
        object.end()
    }
}

fn lines(table: &Table) -> Vec<IndexMap<&String, Option<Value>>> {
    let line = |line| table.columns.iter().map(|(name, it)| (name, it.get(line))).collect();
    (0..table.len()).map(line).collect()
}
