//! The one reader of tables, which hands each kind of instance its rows as typed cells.

pub(super) mod dates;
mod declared;
mod header;
pub(super) mod heading;
mod layout;
mod names;
mod notes;
mod numbers;
mod roles;
mod split;
mod time_parts;

use std::{borrow::Cow, fmt::Display};

pub(super) use numbers::{Fault, Numbers};
pub(super) use roles::Role;

use tempolab_core::{
    catalog::{Instance, Kind, Network},
    error::{Error, Result, counted, excerpt},
    graph::{Names, Vertex},
};

use self::{
    layout::{Layout, Origin},
    notes::Tally,
    numbers::Doubt,
    split::{Delimiter, Row},
};
use super::{Loaded, Meaning, Options, lines::Lines};

/// What stands before the names of the first and the second end, if the two sides are kept apart.
const SIDES: [&str; 2] = ["u:", "v:"];

/// A cursor over the rows of a table.
pub(super) struct Table<'a> {
    pub options: &'a Options,
    pub names: Names,
    lines: Lines<'a>,
    layout: Layout,
    row: Row,
    numbers: [Numbers; Role::COUNT],
    /// The column whose cell had two readings.
    doubt: Option<(Doubt, Role)>,
    tally: Tally,
    notes: Vec<String>,
}

impl<'a> Table<'a> {
    /// Finds the header, and stops before the first row.
    pub fn open(mut lines: Lines<'a>, options: &'a Options) -> Result<Self> {
        let layout = header::find(&mut lines, options)?;
        let has_users_and_items = options.bipartite.is_none() && layout.has_users_and_items();
        let semicolons = layout.delimiter == Delimiter::Byte(b';');
        Ok(Self {
            options,
            names: Names::default(),
            lines,
            row: Row::new(layout.delimiter),
            tally: Tally::new(layout.preamble.comments, has_users_and_items),
            layout,
            numbers: std::array::from_fn(|_| Numbers::new(options.decimal, semicolons)),
            doubt: None,
            notes: Vec::new(),
        })
    }

    pub fn kind(&self) -> Kind {
        self.layout.columns.kind
    }

    /// A file that is read by its own format's layout also has its own direction.
    pub fn is_directed(&self) -> bool {
        let Layout { origin, preamble, .. } = &self.layout;
        self.options.directed
            || self.kind() == Kind::TravelTimes
            || (*origin == Origin::Format && preamble.declared.directed == Some(true))
    }

    #[inline]
    fn keeps_sides_apart(&self) -> bool {
        let Layout { origin, preamble, .. } = &self.layout;
        self.options.bipartite.unwrap_or(*origin == Origin::Format && preamble.declared.two_sided)
    }

    /// Moves to the next row that joins two different vertices, and gives them. A loop's vertex
    /// stays in the graph, which is how a file holds one that has no edge.
    #[inline]
    pub fn next_pair(&mut self) -> Result<Option<(Vertex, Vertex)>> {
        while self.next_row()? {
            if self.lacks_an_end() {
                self.tally.without_end += 1;
                continue;
            }
            if let Some(column) = self.layout.direction {
                self.tally.count_direction(self.row.cell(column));
            }
            let u = self.vertex(Role::U)?;
            let v = self.vertex(Role::V)?;
            self.tally.count_sides(u, v);
            if u != v {
                return Ok(Some((u, v)));
            }
            self.tally.loops += 1;
        }
        Ok(None)
    }

    #[inline]
    fn lacks_an_end(&self) -> bool {
        let Some(markers) = &self.options.skip_ends else { return false };
        let ends = [self.text(Role::U), self.text(Role::V)];
        ends.iter().any(|end| end.is_empty() || markers.split(',').any(|it| it.trim() == end))
    }

    fn next_row(&mut self) -> Result<bool> {
        while self.lines.advance()? {
            if self.options.is_comment(self.lines.current()) {
                self.tally.comments += 1;
                continue;
            }
            if !self.row.split(self.lines.current()) {
                self.join_lines()?;
            }
            let Layout { origin, headings, .. } = &self.layout;
            if self.row.cells().all(|text| text.is_empty() || text == "\u{1a}") {
                continue;
            }
            if matches!(origin, Origin::Line(_)) && self.row.cells().eq(headings) {
                self.tally.repeated_headers += 1;
                continue;
            }
            let length = self.row.cells().len();
            if (headings.len()..length).any(|column| !self.row.cell(column).is_empty())
                && !self.layout.is_open_ended()
            {
                return Err(self.error(format_args!(
                    "the row has {length} cells, but the header has {}; a cell that holds the \
                     delimiter needs quotes",
                    headings.len()
                )));
            }
            self.tally.rows += 1;
            self.tally.width = self.tally.width.max(length);
            return Ok(true);
        }
        Ok(false)
    }

    /// Adds lines to a row until its quote is closed.
    #[cold]
    fn join_lines(&mut self) -> Result<()> {
        const MAX_BREAKS: usize = 100;
        let first = self.line();
        while !self.row.split(self.lines.current()) {
            if self.line() - first == MAX_BREAKS || !self.lines.extend()? {
                return Err(self.error_at(first, "a quote is opened and never closed"));
            }
        }
        let joined = self.lines.current().lines().skip(1);
        let swallowed = joined.filter(|line| self.layout.fits(line)).count();
        if swallowed > 0 {
            self.tally.swallowed += swallowed;
            self.tally.first_swallowing.get_or_insert(first);
        }
        Ok(())
    }

    #[inline]
    pub fn has(&self, role: Role) -> bool {
        self.layout.columns.has(role)
    }

    pub fn heading(&self, role: Role) -> &str {
        self.layout.heading(role)
    }

    /// Whether the times are dates that start with their year, whatever they look like.
    pub fn has_year_first(&self) -> bool {
        self.layout.time_parts.as_ref().is_some_and(|parts| parts.starts_with_year())
    }

    /// Whether the time is put together from several columns.
    pub fn has_time_parts(&self) -> bool {
        self.layout.time_parts.is_some()
    }

    /// Whether the user said by its heading which column has this role.
    pub fn is_chosen(&self, role: Role) -> bool {
        self.layout.chosen.contains(&role)
    }

    pub fn has_header(&self) -> bool {
        matches!(self.layout.origin, Origin::Line(_))
    }

    /// The current row's cell, which is empty if the row or the table has none.
    #[inline]
    pub fn text(&self, role: Role) -> Cow<'_, str> {
        cell(&self.layout, &self.row, role)
    }

    #[inline]
    fn vertex(&mut self, role: Role) -> Result<Vertex> {
        match cell(&self.layout, &self.row, role) {
            name if name.is_empty() => Err(self.error(format_args!(
                "the row has no value for `{}`; skip_ends=empty skips such rows",
                self.heading(role)
            ))),
            name if self.keeps_sides_apart() => {
                Ok(self.names.intern(&[SIDES[usize::from(role == Role::V)], &name].concat()))
            }
            name => Ok(self.names.intern(&name)),
        }
    }

    /// Reads the current row's cell with `parse`, which is handed the column's reader of numbers.
    #[inline]
    pub fn parse<T>(
        &mut self,
        role: Role,
        parse: impl FnOnce(&str, &mut Numbers) -> Result<T, Fault>,
    ) -> Result<T> {
        let text = cell(&self.layout, &self.row, role);
        parse(&text, &mut self.numbers[role as usize]).map_err(|fault| match fault {
            Fault::NotANumber => self.cell_error(role, "is not a number"),
            Fault::Bad(cause) => self.cell_error(role, cause),
            Fault::InDoubt(doubt) => {
                self.doubt = Some((doubt, role));
                self.cell_error(role, doubt.advice())
            }
        })
    }

    /// A number for which `holds` is true; otherwise the error says that it `must be` so.
    pub fn real(&mut self, role: Role, must_be: &str, holds: impl Fn(f64) -> bool) -> Result<f64> {
        let in_percent = self.heading(role).contains('%');
        self.parse(role, |text, numbers| {
            let real = if in_percent && !text.ends_with('%') {
                numbers.real(&format!("{text}%"))?
            } else {
                numbers.real(text)?
            };
            if holds(real) { Ok(real) } else { Err(Fault::Bad(format!("must be {must_be}"))) }
        })
    }

    pub fn probability(&mut self, role: Role) -> Result<f64> {
        self.real(role, "a probability in [0, 1]", |p| (0.0..=1.0).contains(&p))
    }

    /// After a cell with two readings: the options that settle it, if a later cell does.
    pub fn settle_doubt(&mut self) -> Result<Option<Options>> {
        let Some((doubt, role)) = self.doubt else { return Ok(None) };
        loop {
            let text = self.text(role);
            let settled = match doubt {
                Doubt::Mark => numbers::evidence(&text)
                    .map(|it| Options { decimal: Some(it), ..self.options.clone() }),
                Doubt::DateOrder | Doubt::ShortDate => dates::evidence(&text)
                    .map(|it| Options { dates: Some(it), ..self.options.clone() }),
            };
            if settled.is_some() || !self.next_row()? {
                return Ok(settled);
            }
        }
    }

    pub fn line(&self) -> usize {
        self.lines.number()
    }

    /// An error on the current row.
    pub fn error(&self, cause: impl Display) -> Error {
        self.lines.error(cause)
    }

    pub fn error_at(&self, line: usize, cause: impl Display) -> Error {
        Error::at_line(self.lines.path, line, cause)
    }

    /// An error about no row in particular.
    pub fn file_error(&self, cause: impl Display) -> Error {
        Error::in_file(self.lines.path, cause)
    }

    #[cold]
    fn cell_error(&self, role: Role, cause: impl Display) -> Error {
        let heading = match &self.layout.time_parts {
            Some(parts) if role == Role::Time => {
                let mut columns = parts.columns();
                if let Some(&empty) = columns.iter().find(|&&it| self.row.cell(it).is_empty()) {
                    columns = vec![empty];
                }
                let headings = columns.into_iter().map(|it| excerpt(&self.layout.headings[it]));
                headings.collect::<Vec<_>>().join("` or `")
            }
            _ => excerpt(self.heading(role)),
        };
        match self.text(role) {
            text if text.is_empty() => {
                self.error(format_args!("the row has no value for `{heading}`"))
            }
            text => self.error(format_args!("`{}` in column `{heading}` {cause}", excerpt(&text))),
        }
    }

    /// Tells the user something about the file.
    pub fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    /// Tells the user of `count` things, if there are any.
    pub fn count(&mut self, count: usize, noun: &str, fate: &str) {
        if count > 0 {
            self.note(format!("{} {fate}", counted(count, noun)));
        }
    }

    pub fn finish(mut self, network: Network) -> Result<Loaded> {
        if self.tally.rows == self.tally.without_end {
            return Err(self.file_error("the table has no rows"));
        }
        self.add_notes(&network);
        let Layout { delimiter, origin, headings, preamble, .. } = &self.layout;
        let columns: Vec<_> = (0..headings.len()).map(|column| self.use_of(column)).collect();
        let header = match origin {
            Origin::Line(line) => format!("line {line}"),
            _ => "none".to_owned(),
        };
        let mut reading = vec![
            ("packing", self.lines.packing.clone()),
            ("encoding", self.lines.encoding_name()),
            ("delimiter", delimiter.to_string()),
            ("header", header),
            ("columns", columns.join(", ")),
            ("rows", self.tally.rows.to_string()),
        ];
        reading.extend(preamble.declared.format.map(|it| ("format", it.name().to_owned())));
        Ok(Loaded { instance: Instance::new(network, self.names), reading, notes: self.notes })
    }

    /// What becomes of a column, in words.
    fn use_of(&self, column: usize) -> String {
        let heading = excerpt(&self.layout.headings[column]);
        match self.layout.columns.role_of(column).filter(|&role| self.reads(role)) {
            Some(role) if role.name() == heading => heading,
            Some(role) => format!("{heading} as {}", role.name()),
            None if self.layout.is_time_part(column) => format!("{heading} as part of t"),
            None => format!("{heading} (ignored)").trim_start().to_owned(),
        }
    }

    /// The column that says when a contact ends, if one is to be read.
    pub fn ending(&self) -> Option<Role> {
        let roles: &[Role] = match self.options.duration {
            Some(Meaning::Travel | Meaning::Interval) => &[Role::Duration, Role::End],
            _ if self.options.travel.is_some() => &[],
            _ => &[Role::Travel, Role::Arrival],
        };
        roles.iter().copied().find(|&role| self.has(role))
    }

    fn reads(&self, role: Role) -> bool {
        !matches!(role, Role::Travel | Role::Arrival | Role::Duration | Role::End)
            || self.ending() == Some(role)
    }
}

/// A free function, so that a cell can be borrowed while another field of the table changes.
#[inline]
fn cell<'a>(layout: &Layout, row: &'a Row, role: Role) -> Cow<'a, str> {
    let own = layout.columns.of(role).map_or("", |column| row.cell(column));
    match (&layout.time_parts, role) {
        (Some(parts), Role::Time) => parts.text(row).into(),
        (Some(parts), Role::Arrival | Role::End) => parts.end(row, own),
        _ => own.into(),
    }
}
