//! One network from one table, or from several.

use std::path::Path;

use tempolab_core::{
    catalog::{Instance, Kind},
    error::{Error, Result},
};

use crate::{
    Loaded,
    contacts::ContactRows,
    doubt::Stop,
    lines::Lines,
    options::Options,
    random_edges::RandomEdgeRows,
    table::{Table, Tally, Vertices},
    travel_times::TravelTimeRows,
};

pub(super) struct Tables<'a> {
    path: &'a Path,
    options: &'a Options,
    vertices: Vertices,
    tally: Tally,
    /// The kind of the first table, and how that was read.
    first: Option<(Kind, Vec<(&'static str, String)>)>,
    files: usize,
    contacts: ContactRows<'a>,
    random_edges: RandomEdgeRows,
    travel_times: TravelTimeRows,
}

impl<'a> Tables<'a> {
    pub fn new(path: &'a Path, options: &'a Options) -> Result<Self> {
        Ok(Self {
            path,
            options,
            vertices: Vertices::default(),
            tally: Tally::default(),
            first: None,
            files: 0,
            contacts: ContactRows::new(path, options)?,
            random_edges: RandomEdgeRows::default(),
            travel_times: TravelTimeRows::default(),
        })
    }

    /// Adds the rows of a table. If it is one of a series, its `name` may give their time.
    pub fn add(&mut self, mut lines: Lines, name: Option<&str>) -> Result<(), Stop> {
        self.files += 1;
        if name.is_some() && lines.peek(0)?.is_none_or(str::is_empty) && lines.peek(1)?.is_none() {
            self.tally.count(1, "empty file", "skipped");
            return Ok(());
        }
        let mut table =
            Table::open(lines, name, self.options, &mut self.vertices, &mut self.tally)?;
        let kind = table.kind();
        if let Some((first, _)) = self.first
            && first != kind
        {
            let cause = format!(
                "it has {kind}, but the files before it have {first}; pick some with `member`"
            );
            return Err(table.file_error(cause).into());
        }
        match kind {
            Kind::RandomEdges => self.random_edges.add(&mut table)?,
            Kind::TravelTimes => self.travel_times.add(&mut table)?,
            _ => self.contacts.add(&mut table)?,
        }
        self.first.get_or_insert_with(|| (kind, table.reading()));
        table.finish()
    }

    pub fn finish(mut self) -> Result<Loaded, Stop> {
        let Self { path, options, .. } = self;
        let Some((kind, mut reading)) = self.first.filter(|_| self.tally.has_vertices()) else {
            return Err(Error::in_file(path, "the table has no rows").into());
        };
        let names = self.vertices.finish(path, options)?;
        let network = match kind {
            Kind::RandomEdges => self.random_edges.finish(path, names.count(), &self.tally)?,
            Kind::TravelTimes => self.travel_times.finish(&names)?,
            _ => self.contacts.finish(path, names.count(), &mut self.tally)?,
        };
        reading.push(("rows", self.tally.rows.to_string()));
        if self.files > 1 {
            reading.push(("files", self.files.to_string()));
        }
        Ok(Loaded { instance: Instance::new(network, names), reading, notes: self.tally.notes() })
    }
}
