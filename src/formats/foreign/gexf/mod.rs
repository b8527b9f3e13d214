//! A GEXF graph as a table: a row for each edge, with its lifetime and its attributes as columns.

mod document;
mod lifetime;

use std::{
    collections::HashSet,
    io::{self, Cursor},
    path::Path,
};

use encoding_rs::Encoding;
use tempolab_core::error::{Error, OnFile, Result};

use self::document::{Document, Element};
use super::push_row;
use crate::{Decoded, doubt::Stop, lines::Lines, unpack::Stream};

pub(super) fn lines<'a>(
    path: &'a Path,
    bytes: Stream<'a>,
    encoding: Option<&'static Encoding>,
) -> Result<Lines<'a>, Stop> {
    let layers = [&bytes.layers[..], &["GEXF"]].concat();
    let text = io::read_to_string(Decoded::new(bytes, encoding)).on_file("read", path)?;
    let document = Document::parse(path, &text, encoding.is_some())?;
    let (table, origins) = table(path, &document)?;
    let table = Stream::new(Cursor::new(table), layers).on_file("read", path)?;
    Ok(Lines::new(path, table, None).with_origins(origins))
}

/// The table, and for each of its lines the one of the document that it comes from.
fn table(path: &Path, document: &Document) -> Result<(String, Vec<usize>)> {
    let Document { graph, nodes, edges, attributes, .. } = document;
    let any_edge_has = |name| edges.iter().any(|edge| edge.get(name).is_some());
    let mut elements = [graph].into_iter().chain(nodes.values()).chain(edges);
    let is_dynamic = elements.any(|element| !element.spells.is_empty());
    let weight = attributes.iter().find(|it| it.title.eq_ignore_ascii_case("weight"));
    let own_columns = [
        ("u", true),
        ("v", true),
        ("type", true),
        ("edge", any_edge_has("kind")),
        ("weight", any_edge_has("weight") || weight.is_some()),
        ("timezone", graph.get("timezone").is_some()),
        ("time interval", is_dynamic),
    ];
    let others = attributes.iter().filter(|it| !it.title.eq_ignore_ascii_case("weight"));
    let present = |cells: [String; 7]| {
        cells.into_iter().zip(own_columns).filter(|(_, (_, is_there))| *is_there).map(|(it, _)| it)
    };

    let mut table = String::new();
    let mut origins = vec![graph.line];
    let headings = present(own_columns.map(|(heading, _)| heading.to_owned()));
    push_row(&mut table, headings.chain(others.clone().map(|it| it.title.clone())));
    let default_type = graph.get("defaultedgetype").unwrap_or("undirected");
    let mut named = HashSet::new();
    for edge in edges {
        let fault = |cause| Error::at_line(path, edge.line, cause);
        let end = |name| edge.get(name).ok_or_else(|| fault(format!("the edge has no `{name}`")));
        let (u, v) = (end("source")?, end("target")?);
        let scopes: Vec<&Element> =
            [Some(edge), nodes.get(u), nodes.get(v), Some(graph)].into_iter().flatten().collect();
        let lifetime = lifetime::shared(&scopes).map_err(fault)?;
        let weight = weight.and_then(|attribute| edge.value(attribute));
        let own = [
            u,
            v,
            &edge.get("type").unwrap_or(default_type).replace("mutual", "undirected"),
            edge.get("kind").unwrap_or_default(),
            weight.or(edge.get("weight")).unwrap_or("1"),
            graph.get("timezone").unwrap_or_default(),
            &lifetime,
        ];
        let values = others.clone().map(|it| edge.value(it).unwrap_or_default().to_owned());
        push_row(&mut table, present(own.map(str::to_owned)).chain(values));
        origins.push(edge.line);
        named.extend([u, v]);
    }
    for (name, node) in nodes.iter().filter(|(name, _)| !named.contains(name.as_str())) {
        push_row(&mut table, [name, name]);
        origins.push(node.line);
    }
    Ok((table, origins))
}
