//! A program's tables, in whichever form it gives them.

use indexmap::IndexMap;
use tempolab_core::{
    catalog::Metrics,
    error::{excerpt, unknown},
    graph::{Names, Vertex},
    table::{Column, Table, Tables, VERTEX, VERTICES},
    value::Value,
};
use tempolab_spec::TableSource;

use super::{Left, by_pattern};

pub(super) type PrintedLine = IndexMap<String, Option<Value>>;

/// The tables in a JSON answer: by their lines, and in the two short forms.
#[derive(Default)]
pub(super) struct PrintedTables {
    pub lines: IndexMap<String, Vec<PrintedLine>>,
    pub curves: IndexMap<String, Vec<(Value, Value)>>,
    pub per_vertex: IndexMap<String, Metrics>,
}

/// The vertices of an instance, and the number of the first if a program knows them by numbers.
#[derive(Clone, Copy)]
pub(crate) struct Vertices<'a> {
    pub names: &'a Names,
    pub first_id: Option<usize>,
}

impl Vertices<'_> {
    fn find(self, id: &str) -> Result<Vertex, String> {
        let Some(first) = self.first_id else {
            return self.names.find(id).ok_or_else(|| unknown("vertex", id, self.names.iter()));
        };
        let index = id.parse::<usize>().ok().and_then(|id| id.checked_sub(first));
        let count = self.names.count();
        index.filter(|&index| index < count).map(Vertex::new).ok_or_else(|| {
            format!("there is no vertex `{}`: the {count} ids start from {first}", excerpt(id))
        })
    }
}

/// What is wrong with a table, and on which of its lines, counted from 0.
type Fault = (usize, String);

/// Without `vertices`, the names of vertices are taken as they are.
pub(super) fn read(
    printed: PrintedTables,
    left: &Left,
    sources: &[TableSource],
    vertices: Option<Vertices>,
) -> Result<Tables, String> {
    let mut all = Tables::new();
    let mut add = |name: &str, table: Table, place: &dyn Fn(usize) -> String| {
        let source = sources.iter().find(|source| source.name == name);
        let table = finish(name, table, source, vertices)
            .map_err(|(line, fault)| format!("the table `{name}`, {}: {fault}", place(line)))?;
        match all.insert(name.to_owned(), table) {
            Some(_) => Err(format!("the table `{name}` is given twice")),
            None => Ok(()),
        }
    };
    let in_json = |line: usize| format!("entry {} in the JSON answer", line + 1);
    for (name, lines) in printed.lines {
        add(&name, of_lines(&lines), &in_json)?;
    }
    for (name, points) in printed.curves {
        let points: Option<Vec<_>> =
            points.iter().map(|(x, y)| x.number().zip(y.number())).collect();
        let points =
            points.ok_or_else(|| format!("the curve `{name}` has text for a coordinate"))?;
        add(&name, Table::of_curve(points), &in_json)?;
    }
    if !printed.per_vertex.is_empty() {
        add(VERTICES, Table::of_measures(&printed.per_vertex), &in_json)?;
    }
    for source in sources {
        if let Some((table, numbers)) = by_pattern::read(source, left)? {
            add(&source.name, table, &|line| by_pattern::place(source, numbers[line]))?;
        }
    }
    Ok(all)
}

fn of_lines(lines: &[PrintedLine]) -> Table {
    let mut table = Table::new();
    for name in lines.iter().flat_map(IndexMap::keys) {
        if table.column(name).is_none() {
            table.set(name, lines.iter().map(|line| line.get(name)?.clone()).collect());
        }
    }
    table
}

/// Gives a table its key, and its vertices their names.
fn finish(
    name: &str,
    mut table: Table,
    source: Option<&TableSource>,
    vertices: Option<Vertices>,
) -> Result<Table, Fault> {
    table.key = match source {
        _ if name == VERTICES => vec![VERTEX.to_owned()],
        Some(source) => source.key.clone(),
        None => Vec::new(),
    };
    let mut in_instance = Vec::new();
    for (heading, column) in &mut table.columns {
        if heading == VERTEX || source.is_some_and(|source| source.ids.contains(heading)) {
            let (named, found) = named(column, vertices)?;
            *column = named;
            if name == VERTICES && heading == VERTEX {
                in_instance = found;
            }
        }
    }
    // Tables that are in one order are joined line by line. That of the vertices is the instance's.
    let mut order = table.check_key()?;
    if !in_instance.is_empty() {
        order.sort_unstable_by_key(|&line| in_instance[line]);
    }
    Ok(if order.is_sorted() { table } else { table.in_order(&order) })
}

/// A column of vertices with their names, and the vertices that were found.
fn named(column: &Column, vertices: Option<Vertices>) -> Result<(Column, Vec<Vertex>), Fault> {
    let mut found = Vec::new();
    let name = |(line, cell): (usize, Option<Value>)| {
        let Some(id) = cell.map(|id| id.to_string()) else { return Ok(None) };
        let Some(vertices) = vertices else { return Ok(Some(id.into())) };
        let vertex = vertices.find(&id).map_err(|fault| (line, fault))?;
        found.push(vertex);
        Ok(Some(vertices.names[vertex].into()))
    };
    let named = column.cells().enumerate().map(name).collect::<Result<_, Fault>>()?;
    Ok((named, found))
}
