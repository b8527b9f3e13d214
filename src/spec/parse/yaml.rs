//! YAML as a tree that keeps each scalar's own spelling and its place in the file.

use std::{
    collections::{HashMap, HashSet},
    path::Path,
};

use libyaml_safer::{Event, EventData, Parser, ScalarStyle};
use tempolab_core::{
    catalog::{Domain, Param},
    value::Value,
};

use crate::source::{ByteRange, Mistake, Source};

pub(super) const INCLUDE: &str = "include";
const MAX_DEPTH: usize = 32;
const MAX_VALUES: usize = 200_000;

#[derive(Debug, Clone, Default)]
pub struct Node {
    /// A scalar's own bytes, a map's first key, or a list's first character.
    pub span: ByteRange,
    pub content: Content,
}

#[derive(Debug, Clone, Default)]
pub(crate) enum Content {
    #[default]
    Empty,
    Scalar {
        text: String,
        /// Whether it has quotes or a tag that make it text, whatever it looks like.
        is_quoted: bool,
    },
    List(Vec<Node>),
    Map(Vec<(Node, Node)>),
}

impl Node {
    /// A scalar that is written at `span`.
    pub fn scalar(text: &str, span: &ByteRange) -> Self {
        let content = Content::Scalar { text: text.to_owned(), is_quoted: true };
        Self { span: span.clone(), content }
    }

    pub fn as_text(&self) -> Option<&str> {
        match &self.content {
            Content::Scalar { text, .. } => Some(text),
            _ => None,
        }
    }

    fn as_plain(&self) -> Option<&str> {
        self.as_text().filter(|_| matches!(self.content, Content::Scalar { is_quoted: false, .. }))
    }

    /// As a value, YAML's words for nothing are nothing. As a key, they are text.
    fn or_null(self) -> Self {
        match self.as_plain() {
            Some("~" | "null" | "Null" | "NULL") => Self { content: Content::Empty, ..self },
            _ => self,
        }
    }

    /// What it counts for towards [`MAX_VALUES`].
    fn size(&self) -> usize {
        1 + match &self.content {
            Content::Empty => 0,
            Content::Scalar { text, .. } => text.len() / 64,
            Content::List(items) => items.iter().map(Self::size).sum(),
            Content::Map(entries) => entries.iter().map(|(key, it)| key.size() + it.size()).sum(),
        }
    }

    fn depth(&self) -> usize {
        match &self.content {
            Content::Empty | Content::Scalar { .. } => 0,
            Content::List(items) => 1 + items.iter().map(Self::depth).max().unwrap_or(0),
            Content::Map(entries) => {
                1 + entries.iter().map(|(key, it)| key.depth().max(it.depth())).max().unwrap_or(0)
            }
        }
    }
}

/// The number that YAML makes of a plain scalar, which may be `.inf` or `0x10`.
pub fn number(text: &str) -> Option<Value> {
    let is_plain = text.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c));
    let number: serde_yaml::Number = serde_yaml::from_str(Some(text).filter(|_| is_plain)?).ok()?;
    number.as_i64().map(Value::Int).or(number.as_f64().map(Value::Real))
}

/// The value of a scalar for a parameter. Only a number may be spelt in YAML's own ways.
pub fn typed(text: &str, param: &Param) -> Result<Value, String> {
    let is_number =
        matches!(param.domain, Domain::Whole | Domain::Real | Domain::Span | Domain::Moment);
    param.parse(text).or_else(|cause| {
        let number = number(text).filter(|_| is_number);
        number.and_then(|number| param.parse(&number.to_string()).ok()).ok_or(cause)
    })
}

/// The document, with aliases expanded and merge keys applied. Its mistakes go to `source`.
pub fn parse(source: &Source) -> Option<Node> {
    let file = File { text: source.text(), offset: 0, folder: source.folder() };
    let parsed = build(source, file, &mut Shared::default());
    parsed.map_err(|mistake| source.report(mistake.span, mistake.message)).ok()
}

/// A spec, or a file that it includes.
#[derive(Clone, Copy)]
struct File<'a> {
    text: &'a str,
    /// What the spans of its nodes start from.
    offset: usize,
    folder: &'a Path,
}

/// What a spec has in common with the files that it includes.
#[derive(Default)]
struct Shared {
    anchors: HashMap<String, Node>,
    values: usize,
}

fn build(source: &Source, file: File, shared: &mut Shared) -> Result<Node, Mistake> {
    // The parser cannot take text that ends inside a line.
    let text = format!("{}\n", file.text);
    let mut parser = Parser::new();
    parser.set_input(text.as_bytes());
    Builder { source, file, parser, shared }.document()
}

struct Builder<'a> {
    source: &'a Source,
    file: File<'a>,
    parser: Parser<&'a [u8]>,
    shared: &'a mut Shared,
}

impl Builder<'_> {
    /// Takes the anchors of the files that `names` has.
    fn include(&mut self, names: &Node) -> Result<(), Mistake> {
        for node in names.items() {
            let Some(name) = self.source.string(node) else { continue };
            let included = self.source.include(&self.file.folder.join(name), &node.span);
            let Some(included) =
                included.map_err(|cause| Mistake::new(node.span.clone(), cause))?
            else {
                continue;
            };
            let folder = included.path.parent().unwrap_or(self.file.folder);
            let file = File { text: &included.text, offset: included.offset, folder };
            let root = build(self.source, file, self.shared)?;
            for entry in self.source.entries(&root) {
                if !entry.key.starts_with("x-") && entry.key != INCLUDE {
                    let message =
                        "an included file has only keys that start with `x-`, for its anchors";
                    self.source.report(entry.key_span.clone(), message);
                }
            }
        }
        Ok(())
    }

    fn document(&mut self) -> Result<Node, Mistake> {
        let mut root = None;
        loop {
            let event = self.next()?;
            match event.data {
                EventData::StreamEnd => return Ok(root.unwrap_or_default()),
                EventData::DocumentStart { .. } if root.is_some() => {
                    return Err(Mistake::new(self.span(&event), "expected just one YAML document"));
                }
                EventData::DocumentStart { .. } => {
                    let first = self.next()?;
                    root = Some(self.node(first, 0)?.or_null());
                }
                _ => {}
            }
        }
    }

    fn next(&mut self) -> Result<Event, Mistake> {
        self.parser.parse().map_err(|error| {
            let File { text, offset, .. } = self.file;
            let mark = error.problem_mark().unwrap_or_default();
            let at = offset + text.floor_char_boundary(mark.index as usize);
            let line = text.lines().nth(mark.line as usize).unwrap_or_default();
            let hint = if line.starts_with('\t') {
                "indent with spaces, not tabs"
            } else if text.contains(":\u{a0}") {
                "a colon is followed by a no-break space"
            } else {
                "check the indentation, and put quotes around text with `: `, `{` or `[`"
            };
            let context = error.context().map(|it| format!(" {it}")).unwrap_or_default();
            Mistake::new(at..at, format!("{}{context}; {hint}", error.problem()))
        })
    }

    fn span(&self, event: &Event) -> ByteRange {
        let place = |index| self.file.offset + self.file.text.floor_char_boundary(index as usize);
        place(event.start_mark.index)..place(event.end_mark.index)
    }

    fn node(&mut self, event: Event, depth: usize) -> Result<Node, Mistake> {
        let span = self.span(&event);
        self.spend(1, depth, &span)?;
        let (anchor, tag, node) = match event.data {
            EventData::Alias { anchor } => return self.alias(&anchor, depth, span),
            EventData::Scalar { anchor, tag, value, style, .. } => {
                let is_quoted = style != ScalarStyle::Plain || tag.as_deref() == Some(TEXT_TAG);
                (anchor, tag, self.scalar(value, is_quoted, span.clone()))
            }
            EventData::SequenceStart { anchor, tag, .. } => {
                let content =
                    Content::List(self.children(depth)?.into_iter().map(Node::or_null).collect());
                (anchor, tag, Node { span: span.clone(), content })
            }
            EventData::MappingStart { anchor, tag, .. } => {
                let children = self.children(depth)?;
                (anchor, tag, self.map(children, &span))
            }
            _ => return Err(Mistake::new(span, "expected a value here")),
        };
        if tag.is_some_and(|tag| tag.starts_with('!') && tag != "!") {
            let message =
                "expected a value with no tag; put quotes around text that starts with `!`";
            return Err(Mistake::new(span, message));
        }
        if let Some(anchor) = anchor {
            self.shared.anchors.insert(anchor, node.clone());
        }
        Ok(node)
    }

    fn spend(&mut self, values: usize, depth: usize, span: &ByteRange) -> Result<(), Mistake> {
        self.shared.values += values;
        let message = if depth > MAX_DEPTH {
            format!("a spec may nest at most {MAX_DEPTH} deep")
        } else if self.shared.values > MAX_VALUES {
            format!("with its aliases expanded, a spec may have at most {MAX_VALUES} values")
        } else {
            return Ok(());
        };
        Err(Mistake::new(span.clone(), message))
    }

    fn alias(&mut self, anchor: &str, depth: usize, span: ByteRange) -> Result<Node, Mistake> {
        let Some(node) = self.shared.anchors.get(anchor).cloned() else {
            let message = format!(
                "there is no anchor `&{anchor}` above, or in a file that is included above; put quotes around text that starts with `*`"
            );
            return Err(Mistake::new(span, message));
        };
        self.spend(node.size() - 1, depth + node.depth(), &span)?;
        Ok(node)
    }

    fn scalar(&self, text: String, is_quoted: bool, written: ByteRange) -> Node {
        if text.is_empty() && !is_quoted {
            return Node { span: written, content: Content::Empty };
        }
        // Where the text stands in one piece, its span leaves out quotes and anchors.
        let File { text: whole, offset, .. } = self.file;
        let span = match whole[written.start - offset..written.end - offset].rfind(&text) {
            Some(at) if !text.is_empty() => written.start + at..written.start + at + text.len(),
            _ => written,
        };
        Node { span, content: Content::Scalar { text, is_quoted } }
    }

    /// The nodes up to the end of the list or map that has just been opened.
    fn children(&mut self, depth: usize) -> Result<Vec<Node>, Mistake> {
        let mut children = Vec::new();
        loop {
            let event = self.next()?;
            if matches!(event.data, EventData::SequenceEnd | EventData::MappingEnd) {
                return Ok(children);
            }
            children.push(self.node(event, depth + 1)?);
            if let [.., key, value] = &children[..]
                && (depth, children.len() % 2, key.as_text()) == (0, 0, Some(INCLUDE))
            {
                self.include(value)?;
            }
        }
    }

    /// Pairs keys with values, applies `<<` keys, and reports repeated ones.
    fn map(&self, children: Vec<Node>, opening: &ByteRange) -> Node {
        let span = children.first().map_or(opening, |key| &key.span).clone();
        let mut entries = Vec::new();
        let mut merged = Vec::new();
        let mut seen = HashSet::new();
        let mut children = children.into_iter();
        while let (Some(key), Some(mut value)) = (children.next(), children.next()) {
            if matches!(value.content, Content::Empty) {
                value.span = key.span.clone();
            }
            let value = value.or_null();
            match key.as_text() {
                Some(_) if key.as_plain() == Some("<<") => {
                    merged.extend(self.merged_entries(&value, &key.span))
                }
                Some(name) if !seen.insert(name.to_owned()) => {
                    self.source.report(key.span.clone(), format!("the key `{name}` is repeated"));
                }
                _ => entries.push((key, value)),
            }
        }
        merged.retain(|(key, _)| key.as_text().is_none_or(|name| seen.insert(name.to_owned())));
        entries.extend(merged);
        Node { span, content: Content::Map(entries) }
    }

    fn merged_entries(&self, value: &Node, key: &ByteRange) -> Vec<(Node, Node)> {
        let mut entries = Vec::new();
        for map in value.items() {
            match &map.content {
                Content::Map(more) => entries.extend_from_slice(more),
                _ => self.source.report(key.clone(), "`<<` takes a map or a list of maps"),
            }
        }
        entries
    }
}

/// What `!!str` stands for.
const TEXT_TAG: &str = "tag:yaml.org,2002:str";
