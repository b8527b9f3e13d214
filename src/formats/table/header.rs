//! Finds where a table starts, under titles and comments, and which layout it has.

use tempolab_core::error::{Error, Result, excerpt, unknown};

use super::{
    declared::{Declared, Format},
    heading::Heading,
    layout::{Layout, Origin, Preamble},
    roles::{Choice, Misfit, Role},
    split::Delimiter,
};
use crate::{Options, lines::Lines};

/// How far down a header is looked for.
const PREAMBLE: usize = 200;

impl Options {
    pub(super) fn is_comment(&self, line: &str) -> bool {
        self.comments != "none" && line.trim_start().starts_with(|c| self.comments.contains(c))
    }
}

/// The layout of a table. It moves `lines` to just before the first row.
pub(super) fn find(lines: &mut Lines, options: &Options) -> Result<Layout> {
    let mut search = Search::new(options, Declared::read(lines)?)
        .map_err(|cause| Error::in_file(lines.path, cause))?;
    while lines.number() < PREAMBLE {
        let number = lines.number() + 1;
        let Some(line) = lines.peek(0)? else { break };
        let found = search.look_at(line, number);
        let found = found.map_err(|cause| Error::at_line(lines.path, number, cause))?;
        // The line is passed unless it is the first row.
        if found.as_ref().is_none_or(|layout| layout.origin == Origin::Line(number)) {
            lines.advance()?;
        }
        if let Some(layout) = found {
            return Layout { preamble: search.preamble, ..layout }
                .with_rows(lines, &search.choices);
        }
    }
    Err(match search.failure() {
        Some((number, cause)) => Error::at_line(lines.path, number, cause),
        None => Error::in_file(lines.path, "the file has no rows"),
    })
}

struct Search<'a> {
    options: &'a Options,
    choices: Vec<Choice<'a>>,
    delimiters: Vec<Delimiter>,
    /// The layout of rows that come with no header line: from `columns`, a comment or the format.
    expected: Option<Layout>,
    preamble: Preamble,
    /// The line that came nearest to being a header.
    nearest: Option<NearMiss>,
}

struct NearMiss {
    line: usize,
    headings: Vec<String>,
    misfit: Misfit,
    /// How many of the headings are known.
    known: usize,
}

impl<'a> Search<'a> {
    fn new(options: &'a Options, declared: Declared) -> Result<Self, String> {
        let entries = options.columns.iter().flat_map(|columns| columns.split(','));
        let entries: Vec<&str> = entries.map(str::trim).collect();
        let mut choices = Vec::new();
        let mut expected = None;
        if entries.is_empty() {
            if declared.format == Some(Format::Konect) {
                expected = in_order(&["u", "v", "_", "t"], Origin::Format).ok();
            }
        } else if entries.iter().any(|entry| entry.contains('=')) {
            choices = entries.into_iter().map(choice).collect::<Result<_, _>>()?;
        } else {
            match (in_order(&entries, Origin::Parameter), &entries[..]) {
                (Ok(layout), _) => expected = Some(layout),
                (Err(_), &[u, v, t]) if !entries.contains(&"_") => {
                    let chosen = [(Role::U, u), (Role::V, v), (Role::Time, t)];
                    choices =
                        chosen.map(|(role, heading)| Choice { role: Some(role), heading }).into();
                }
                (Err(cause), _) => return Err(cause),
            }
        }
        let preamble = Preamble { declared, ..Preamble::default() };
        let delimiters = Delimiter::ALL.to_vec();
        Ok(Self { options, choices, delimiters, expected, preamble, nearest: None })
    }

    /// The layout, if this line is its header or its first row.
    fn look_at(&mut self, line: &str, number: usize) -> Result<Option<Layout>, Misfit> {
        if let Some(&[byte]) = line.trim_matches([' ', '"']).strip_prefix("sep=").map(str::as_bytes)
        {
            self.delimiters = vec![Delimiter::Byte(byte)];
            return Ok(None);
        }
        let is_comment = self.options.is_comment(line);
        if !self.is_in_order() {
            let text = line.trim_start_matches(|c| is_comment && self.options.comments.contains(c));
            match self.as_header(text, number, is_comment)? {
                // A header in a comment counts if no real one follows and the rows fit it.
                Some(layout) if is_comment => {
                    self.expected = Some(layout);
                    return Ok(None);
                }
                Some(layout) => return Ok(Some(layout)),
                None => {}
            }
        }
        match self.as_row(line) {
            Some(layout) if !is_comment => {
                self.preamble.titles.retain(|&(title, _)| layout.origin != Origin::Line(title));
                return Ok(Some(layout));
            }
            Some(_) if self.preamble.declared.format.is_none() => self.preamble.comments += 1,
            None if !is_comment && line.contains(char::is_alphanumeric) => {
                self.preamble.titles.push((number, line.chars().take(4096).collect()));
            }
            _ => {}
        }
        Ok(None)
    }

    fn is_in_order(&self) -> bool {
        self.expected.as_ref().is_some_and(|layout| layout.origin == Origin::Parameter)
    }

    fn as_header(
        &mut self,
        text: &str,
        line: usize,
        is_comment: bool,
    ) -> Result<Option<Layout>, Misfit> {
        for delimiter in self.delimiters.clone() {
            let headings = delimiter.cells(text);
            match Layout::new(headings.clone(), &self.choices, delimiter, Origin::Line(line)) {
                Ok(layout) if layout.has_usual_names() || !self.choices.is_empty() => {
                    return Ok(Some(layout));
                }
                // Other names could be words of a title, such as "From May to June, by week".
                Ok(layout) if are_words(&headings) && delimiter == Delimiter::Blanks => {
                    self.expected.get_or_insert(layout);
                }
                Ok(layout) if are_words(&headings) => return Ok(Some(layout)),
                Err(misfit @ Misfit::Twice(_)) if !is_comment => return Err(misfit),
                Err(misfit) if !is_comment => self.remember(line, headings, misfit),
                _ => {}
            }
        }
        Ok(None)
    }

    fn as_row(&self, line: &str) -> Option<Layout> {
        let expected = self.expected.as_ref()?;
        let delimiters =
            if self.is_in_order() { &self.delimiters[..] } else { &[expected.delimiter] };
        let mut layouts =
            delimiters.iter().map(|&delimiter| Layout { delimiter, ..expected.clone() });
        layouts.find(|layout| layout.fits(line))
    }

    fn remember(&mut self, line: usize, headings: Vec<String>, misfit: Misfit) {
        let known = headings.iter().filter(|heading| Role::of(heading).is_some()).count();
        let is_nearer = self.nearest.as_ref().is_none_or(|nearest| known > nearest.known);
        if is_nearer && are_words(&headings) && headings.len() + known.min(1) >= 3 {
            self.nearest = Some(NearMiss { line, headings, misfit, known });
        }
    }

    /// The line to blame and the cause, unless the file has no text.
    fn failure(self) -> Option<(usize, String)> {
        let (number, first) = self.preamble.titles.first()?;
        let first = excerpt(&first.replace('\t', " "));
        let cause = match (&self.options.columns, self.preamble.declared.format, &self.nearest) {
            (Some(columns), ..) if self.is_in_order() => {
                format!("no row fits columns={columns}; the first is `{first}`")
            }
            (None, Some(format), _) => format.advice().to_owned(),
            (.., Some(nearest)) => return Some((nearest.line, nearest.to_string())),
            (Some(columns), ..) => format!(
                "columns={columns} picks columns by their headings, but `{first}` is no header. \
                 Without one, name the columns in their order, as in columns=t,u,v"
            ),
            (None, ..) => format!(
                "`{first}` is no header, and none follows. A header names u and v, and t for \
                 contacts, p for random edges, or time and probability for travel times. \
                 Without one, name the columns in their order, as in columns=t,u,v"
            ),
        };
        Some((*number, cause))
    }
}

impl std::fmt::Display for NearMiss {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        const LISTED: usize = 30;
        let listed = self.headings.iter().take(LISTED).map(|it| format!("`{}`", excerpt(it)));
        let more = if self.headings.len() > LISTED { ", …" } else { "" };
        let listed = listed.collect::<Vec<_>>().join(", ");
        write!(f, "{}; the columns are {listed}{more}", self.misfit)?;
        if let Misfit::Missing(roles) = &self.misfit {
            let example: Vec<_> = roles.iter().map(|it| format!("{}=HEADING", it.name())).collect();
            write!(
                f,
                ". A table needs the ends u and v, and a time t or a probability p. Pick by \
                 heading, as in columns={}",
                example.join(",")
            )?;
        }
        Ok(())
    }
}

/// Whether these cells could be headings: none starts like a number or a date.
fn are_words(cells: &[String]) -> bool {
    !cells.iter().any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()))
}

/// The layout whose columns are these, in their order.
fn in_order(entries: &[&str], origin: Origin) -> Result<Layout, String> {
    if let Some(entry) = entries.iter().find(|entry| !is_known(entry)) {
        return Err(unknown("column", entry, Role::all().map(Role::name)));
    }
    let headings = entries.iter().map(|&entry| entry.to_owned()).collect();
    match Layout::new(headings, &[], Delimiter::Blanks, origin) {
        Ok(layout) if layout.has_known_ends() => Ok(layout),
        Err(misfit @ Misfit::Twice(_)) => Err(misfit.to_string()),
        _ => Err(format!("columns={} must name u and v, and t, p or table", entries.join(","))),
    }
}

/// Whether `columns` may list this name.
fn is_known(entry: &str) -> bool {
    entry == "_" || Role::of(entry).is_some() || Heading::new(entry).part().is_some()
}

/// Reads `t=when` or `_=comment`.
fn choice(entry: &str) -> Result<Choice<'_>, String> {
    let (name, heading) = entry.split_once('=').ok_or_else(|| {
        format!("`{}` in `columns` must be like t=HEADING, as the others are", excerpt(entry))
    })?;
    let role = Role::of(name);
    if role.is_none() && name.trim() != "_" {
        return Err(unknown("column", name, Role::all().map(Role::name)));
    }
    Ok(Choice { role, heading: heading.trim() })
}
