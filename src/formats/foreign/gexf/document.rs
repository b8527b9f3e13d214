//! The parts of a GEXF document that make a network.

use std::{ops::Bound, path::Path};

use indexmap::IndexMap;
use quick_xml::{
    Reader, XmlVersion,
    events::{BytesStart, Event},
};
use tempolab_core::error::{Error, Result};

use crate::{
    doubt::{Propose, Stop},
    time_set::{self, Spell},
};

#[derive(Default)]
pub(super) struct Document {
    pub graph: Element,
    pub nodes: IndexMap<String, Element>,
    pub edges: Vec<Element>,
    /// The attributes that edges may have.
    pub attributes: Vec<Attribute>,
    /// The elements that have begun and not yet ended, with their names.
    open: Vec<(String, Element)>,
}

pub(super) struct Attribute {
    id: String,
    pub title: String,
    default: Option<String>,
}

#[derive(Default)]
pub(super) struct Element {
    pub line: usize,
    xml_attributes: Vec<(String, String)>,
    /// When it exists. Without any, it always does.
    pub spells: Vec<Spell<String>>,
    /// The values of its attributes, by their ids.
    values: IndexMap<String, String>,
}

impl Document {
    /// `is_encoding_given` says whether the parameter has taken the place of the XML declaration's.
    pub fn parse(path: &Path, text: &str, is_encoding_given: bool) -> Result<Self, Stop> {
        let mut document = Self::default();
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        let mut line = 1;
        let mut counted = 0;
        loop {
            let event = reader.read_event();
            let position = (reader.buffer_position() as usize).clamp(counted, text.len());
            line += memchr::memchr_iter(b'\n', &text.as_bytes()[counted..position]).count();
            counted = position;
            let fault = |cause: String| Error::at_line(path, line, cause);
            match event.map_err(|cause| fault(cause.to_string()))? {
                Event::Decl(declaration) if !is_encoding_given => {
                    if let Some(Ok(label)) = declaration.encoding()
                        && !label.to_lowercase().starts_with("utf")
                    {
                        let cause = fault(format!("it is in {label}; give encoding={label}"));
                        return Err(cause.settle("encoding", label));
                    }
                }
                Event::Start(tag) => {
                    let element = Element::new(&tag, line).map_err(fault)?;
                    document.open.push((tag.local_name().as_ref().to_owned(), element));
                }
                Event::Text(text) => document.add_text(&text.xml10_content()),
                Event::End(_) => document.close().map_err(fault)?,
                Event::Eof if document.open.is_empty() => return Ok(document),
                Event::Eof => return Err(fault("the file ends within an element".into()).into()),
                _ => {}
            }
        }
    }

    fn add_text(&mut self, text: &str) {
        if let [.., (_, attribute), (name, _)] = &mut self.open[..]
            && name == "default"
        {
            attribute.xml_attributes.push(("default".to_owned(), text.to_owned()));
        }
    }

    /// Puts the innermost open element where it belongs.
    fn close(&mut self) -> Result<(), String> {
        let Some((name, mut element)) = self.open.pop() else { return Ok(()) };
        if element.spells.is_empty() {
            element.spells = element.own_spells()?;
        }
        let text = |name| element.get(name).map(str::to_owned);
        match (name.as_str(), &mut self.open[..]) {
            ("graph", _) if self.graph.line > 0 => {
                return Err("it holds several graphs; save each in a file of one folder".into());
            }
            ("graph", _) => self.graph = element,
            ("node", _) => {
                self.nodes.insert(text("id").ok_or("the node has no `id`")?, element);
            }
            ("edge", _) => self.edges.push(element),
            ("spell" | "slice", [.., (_, owner), _]) if element.spells.is_empty() => {
                owner.spells.push((Bound::Unbounded, Bound::Unbounded));
            }
            ("spell" | "slice", [.., (_, owner), _]) => owner.spells.extend(element.spells),
            ("attvalue", [.., (_, owner), _]) => {
                let value = text("value").unwrap_or_default();
                let id = text("for").or(text("id")).unwrap_or_default();
                let known = owner.values.entry(id).or_insert_with(|| value.clone());
                if *known != value {
                    "several values".clone_into(known);
                }
            }
            ("attribute", [.., (_, list)]) if list.get("class") == Some("edge") => {
                let id = text("id").unwrap_or_default();
                let title = text("title").unwrap_or_else(|| id.clone());
                self.attributes.push(Attribute { id, title, default: text("default") });
            }
            _ => {}
        }
        Ok(())
    }
}

impl Element {
    fn new(tag: &BytesStart, line: usize) -> Result<Self, String> {
        let mut xml_attributes = Vec::new();
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|cause| cause.to_string())?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            let value = value.map_err(|cause| cause.to_string())?;
            xml_attributes.push((attribute.key.as_ref().to_owned(), value.into_owned()));
        }
        Ok(Self { line, xml_attributes, ..Self::default() })
    }

    /// One of its XML attributes.
    pub fn get(&self, name: &str) -> Option<&str> {
        let found = self.xml_attributes.iter().find(|(known, _)| known == name);
        found.map(|(_, value)| value.as_str()).filter(|value| !value.is_empty())
    }

    pub fn value<'a>(&'a self, attribute: &'a Attribute) -> Option<&'a str> {
        self.values.get(&attribute.id).or(attribute.default.as_ref()).map(String::as_str)
    }

    /// The spells that its XML attributes give.
    fn own_spells(&self) -> Result<Vec<Spell<String>>, String> {
        for (name, are_intervals) in
            [("timestamp", false), ("timestamps", false), ("intervals", true)]
        {
            if let Some(set) = self.get(name) {
                let spells = time_set::parse(set, Some(are_intervals));
                let spells = spells.map_err(|_| format!("`{name}` is not like <[1, 2]>"))?;
                let owned = |bound: Bound<&str>| bound.map(str::to_owned);
                return Ok(spells.into_iter().map(|(from, to)| (owned(from), owned(to))).collect());
            }
        }
        let bound = |closed: [&str; 2], open| match closed.into_iter().find_map(|it| self.get(it)) {
            Some(time) => time_set::bound(time, true).map(str::to_owned),
            None => time_set::bound(self.get(open).unwrap_or("inf"), false).map(str::to_owned),
        };
        match (bound(["start", "datefrom"], "startopen"), bound(["end", "dateto"], "endopen")) {
            (Bound::Unbounded, Bound::Unbounded) => Ok(Vec::new()),
            spell => Ok(vec![spell]),
        }
    }
}
