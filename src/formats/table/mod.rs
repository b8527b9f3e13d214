//! The one reader of tables, which hands each kind of instance its rows as typed cells.

mod choices;
pub(super) mod dates;
mod declared;
mod doubts;
mod ends;
mod header;
pub(super) mod heading;
mod layout;
mod names;
mod numbers;
mod order;
mod roles;
mod split;
mod tally;
mod time_parts;
mod unread;

use std::{borrow::Cow, fmt::Display, path::Path};

use tempolab_core::{
    catalog::Kind,
    error::{Error, Result, excerpt},
    graph::Vertex,
};

use self::{
    doubts::Watch,
    heading::{Heading, Unit},
    layout::{Layout, Origin},
    split::{Delimiter, Row},
    time_parts::TimeParts,
};
pub(super) use self::{
    names::Vertices,
    numbers::{Ambiguity, Fault, Numbers, count},
    roles::Role,
    tally::Tally,
};
use crate::{
    decoded::undecoded,
    doubt::{Propose, Stop},
    lines::Lines,
    options::{Options, Quotes},
    time_set,
};

/// The two ends of a row.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub u: Vertex,
    pub v: Vertex,
    pub is_directed: bool,
}

/// A cursor over the rows of a table.
pub(super) struct Table<'a, 'f> {
    pub options: &'a Options,
    pub tally: &'a mut Tally,
    vertices: &'a mut Vertices,
    lines: Lines<'f>,
    layout: Layout,
    row: Row,
    /// A reader for each role.
    numbers: Vec<Numbers>,
    /// That of each row which does not declare its own. `None` has to be asked.
    is_directed: Option<bool>,
    has_sides: bool,
    watch: Watch,
    rows: usize,
}

impl<'a, 'f> Table<'a, 'f> {
    /// Finds the header, and stops before the first row. `name` is that of a file in a series.
    pub fn open(
        mut lines: Lines<'f>,
        name: Option<&str>,
        options: &'a Options,
        vertices: &'a mut Vertices,
        tally: &'a mut Tally,
    ) -> Result<Self, Stop> {
        let layout = header::find(&mut lines, name.and_then(time_parts::time_in), options)?;
        let semicolons = layout.delimiter == Delimiter::Byte(b';');
        let mut table = Self {
            options,
            tally,
            vertices,
            lines,
            row: Row::new(layout.delimiter, options.quotes != Some(Quotes::Text)),
            numbers: Role::all()
                .map(|role| {
                    Numbers::new(options.decimal, semicolons, layout.heading(role).contains('%'))
                })
                .collect(),
            is_directed: match layout.columns.kind {
                Kind::TravelTimes => Some(true),
                _ => options.directed.or_else(|| layout.is_directed()),
            },
            has_sides: options.bipartite.unwrap_or(layout.preamble.declared.two_sided),
            watch: Watch::new(&layout, options, name.is_some()),
            layout,
            rows: 0,
        };
        if options.offset.is_some() {
            table.leave_out(Role::Zone);
        }
        table.check_headings()?;
        table.tally.count_preamble(&table.layout.preamble);
        Ok(table)
    }

    /// Moves to the next row that joins two different vertices, and gives them. A loop's vertex
    /// stays in the graph, which is how a file holds one that has no edge.
    #[inline(always)]
    pub fn next_link(&mut self) -> Result<Option<Link>, Stop> {
        while self.next_row()? {
            if self.lacks_an_end() {
                self.tally.without_end += 1;
                continue;
            }
            if self.layout.preamble.declared.has_removals && self.row.cell(2).starts_with('-') {
                self.skip_removal()?;
                continue;
            }
            let (u, v) = (self.vertex(Role::U)?, self.vertex(Role::V)?);
            let link = Link { u, v, is_directed: self.direction()? };
            self.check_row(link)?;
            self.tally.count_link(link);
            if u != v {
                return Ok(Some(link));
            }
        }
        Ok(None)
    }

    #[inline]
    fn lacks_an_end(&self) -> bool {
        let Some(markers) = self.options.skip_ends.as_deref() else { return false };
        let is_missing = |end: &Cow<str>| {
            end.is_empty() || markers.split(',').any(|marker| marker.trim() == end)
        };
        markers != "none" && [self.text(Role::U), self.text(Role::V)].iter().any(is_missing)
    }

    #[inline(always)]
    fn next_row(&mut self) -> Result<bool, Stop> {
        while self.lines.advance()? {
            let line = self.lines.current();
            if self.options.is_comment(line) {
                if self.layout.may_be_a_row(line, self.options) {
                    return Err(doubts::about_comment(&self.lines, self.line(), line));
                }
                self.tally.comments += 1;
                continue;
            }
            if !self.row.split(line) {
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
                return Err(Stop::Error(self.error(format_args!(
                    "the row has {length} cells, but the header has {}; a cell that holds the \
                     delimiter needs quotes",
                    headings.len()
                ))));
            }
            self.rows += 1;
            return Ok(true);
        }
        Ok(false)
    }

    /// Adds lines to a row until its quote is closed.
    #[cold]
    fn join_lines(&mut self) -> Result<(), Stop> {
        const MAX_BREAKS: usize = 100;
        let first = self.line();
        let doubt = |lines: &Lines, cause| lines.error_at(first, cause).propose("quotes", "text");
        while !self.row.split(self.lines.current()) {
            if self.line() - first == MAX_BREAKS || !self.lines.extend()? {
                let cause =
                    "a quote is opened and never closed; quotes=text reads it as a character";
                return Err(doubt(&self.lines, cause));
            }
        }
        let mut joined = self.lines.current().lines().skip(1);
        if self.options.quotes.is_none() && joined.any(|line| self.layout.fits(line)) {
            let cause = "a quote takes what look like rows into one cell; give quotes=text if they \
                         are rows, or else quotes=multiline";
            return Err(doubt(&self.lines, cause));
        }
        Ok(())
    }

    #[inline(always)]
    fn vertex(&mut self, role: Role) -> Result<Vertex, Stop> {
        let name = self.layout.cell(&self.row, role);
        if name.is_empty() {
            return Err(self.about_empty_end(role));
        }
        let side = if self.has_sides { Some(role) } else { None };
        Ok(self.vertices.intern(&name, side, self.options))
    }

    pub fn kind(&self) -> Kind {
        self.layout.columns.kind
    }

    #[inline]
    pub fn has(&self, role: Role) -> bool {
        self.layout.columns.has(role)
    }

    pub fn leave_out(&mut self, role: Role) {
        self.layout.columns.leave_out(role);
    }

    /// The parameter `columns` with which this role's column would not be read.
    pub fn columns_without(&self, role: Role) -> String {
        self.layout.columns_with(None, self.layout.columns.of(role))
    }

    pub fn heading(&self, role: Role) -> &str {
        self.layout.heading(role)
    }

    /// Whether the user said by its heading which column has this role.
    pub fn is_chosen(&self, role: Role) -> bool {
        self.layout.is_chosen(role)
    }

    pub fn time_parts(&self) -> Option<&TimeParts> {
        self.layout.time_parts.as_ref()
    }

    pub fn unit_of_times(&self) -> Option<Unit> {
        match self.time_parts() {
            Some(parts) => parts.unit().map(|unit| Unit::Seconds(unit.seconds())),
            None => Heading::new(self.heading(Role::Time)).unit(),
        }
    }

    pub fn has_time_sets(&self) -> bool {
        heading::plain(self.heading(Role::Time)) == "timeset"
            || time_set::is_set(&self.layout.first_time())
    }

    pub fn is_from_parquet(&self) -> bool {
        self.lines.layers.last() == Some(&"Parquet")
    }

    /// The current row's cell, which is empty if the row or the table has none.
    #[inline(always)]
    pub fn text(&self, role: Role) -> Cow<'_, str> {
        self.layout.cell(&self.row, role)
    }

    /// A copy of the column's reader of numbers.
    pub fn numbers(&self, role: Role) -> Numbers {
        self.numbers[role as usize].clone()
    }

    /// Reads the current row's cell with `parse`, which is handed the column's reader of numbers.
    #[inline(always)]
    pub fn parse<T>(
        &mut self,
        role: Role,
        parse: impl FnOnce(&str, &mut Numbers) -> Result<T, Fault>,
    ) -> Result<T, Stop> {
        match parse(&self.layout.cell(&self.row, role), &mut self.numbers[role as usize]) {
            Ok(value) => Ok(value),
            Err(fault) => Err(self.about_cell(role, fault)),
        }
    }

    #[cold]
    fn about_cell(&mut self, role: Role, fault: Fault) -> Stop {
        match fault {
            Fault::NotANumber => self.cell_error(role, "is not a number").into(),
            Fault::Bad(cause) => self.cell_error(role, cause).into(),
            Fault::InDoubt(ambiguity) => self.look_ahead(role, ambiguity),
        }
    }

    /// After a cell with two readings: a later cell of its column may show which is meant.
    #[cold]
    fn look_ahead(&mut self, role: Role, ambiguity: &Ambiguity) -> Stop {
        let error = self.cell_error(role, ambiguity.advice);
        loop {
            if let Some(value) = (ambiguity.evidence)(&self.text(role)) {
                return error.settle(ambiguity.parameter, value);
            }
            match self.next_row() {
                Ok(true) => {}
                Ok(false) => return error.propose(ambiguity.parameter, ambiguity.proposal),
                Err(stop) => return stop,
            }
        }
    }

    /// A number for which `holds` is true; otherwise the error says that it `must be` so.
    #[inline(always)]
    pub fn real(
        &mut self,
        role: Role,
        must_be: &str,
        holds: impl Fn(f64) -> bool,
    ) -> Result<f64, Stop> {
        self.parse(role, |text, numbers| {
            let real = numbers.real(text)?;
            if holds(real) { Ok(real) } else { Err(Fault::Bad(format!("must be {must_be}"))) }
        })
    }

    #[inline(always)]
    pub fn probability(&mut self, role: Role) -> Result<f64, Stop> {
        self.real(role, "a probability in [0, 1]", |p| (0.0..=1.0).contains(&p))
    }

    pub fn path(&self) -> &Path {
        self.lines.path
    }

    pub fn line(&self) -> usize {
        self.lines.number()
    }

    /// An error on the current row.
    pub fn error(&self, cause: impl Display) -> Error {
        self.lines.error(cause)
    }

    /// An error about no row in particular.
    pub fn file_error(&self, cause: impl Display) -> Error {
        Error::in_file(self.lines.path, cause)
    }

    #[cold]
    pub fn cell_error(&self, role: Role, cause: impl Display) -> Error {
        let mut columns = self.layout.columns_of(role);
        if let Some(&empty) = columns.iter().find(|&&column| self.row.cell(column).is_empty()) {
            columns = vec![empty];
        }
        let text = excerpt(&self.text(role));
        let headings = self.layout.listed(columns.iter().copied());
        match &columns[..] {
            [] if !text.is_empty() => self.file_error(format_args!("`{text}` in its name {cause}")),
            [] => self.error(format_args!("the row has no value for `{}`", role.name())),
            _ if text.is_empty() => self.error(format_args!("the row has no value for {headings}")),
            _ => self.error(format_args!("`{text}` in column {headings} {cause}")),
        }
    }

    /// Stops if a text that is read had bytes that are not UTF-8.
    fn check_encoding(&self, text: &str) -> Result<(), Stop> {
        match undecoded(text) {
            Some(cause) if self.options.encoding.is_none() => {
                Err(self.error(cause).propose("encoding", "windows-1252"))
            }
            _ => Ok(()),
        }
    }

    /// How it was read, as `inspect` shows it.
    pub fn reading(&self) -> Vec<(&'static str, String)> {
        let Layout { delimiter, origin, headings, preamble, .. } = &self.layout;
        let mut columns: Vec<_> = (0..headings.len()).map(|column| self.use_of(column)).collect();
        if self.time_parts().is_some_and(TimeParts::uses_the_name) {
            columns.push("the file's name for t".to_owned());
        }
        let header = match origin {
            Origin::Line(line) => format!("line {line}"),
            _ => "none".to_owned(),
        };
        let mut reading = vec![
            ("packing", self.lines.packing()),
            ("delimiter", delimiter.to_string()),
            ("header", header),
            ("columns", columns.join(", ")),
        ];
        reading.extend(preamble.declared.format.map(|it| ("format", it.name().to_owned())));
        let unit = self.time_parts().and_then(TimeParts::unit);
        reading.extend(unit.map(|unit| ("unit of time", format!("{} since day 0", unit.words()))));
        reading
    }

    /// What becomes of a column, in words.
    fn use_of(&self, column: usize) -> String {
        let heading = excerpt(&self.layout.headings[column]);
        match self.layout.role_of(column) {
            Some(role) if self.layout.columns_of(role).len() > 1 => {
                format!("{heading} as part of {}", role.name())
            }
            Some(role) if role.name() == heading => heading,
            Some(role) => format!("{heading} as {}", role.name()),
            None if self.layout.direction.is_some_and(|(own, _)| own == column)
                && self.layout.declares(|column| self.layout.first_cell(column)).is_some() =>
            {
                format!("{heading} as direction")
            }
            None => format!("{heading} (ignored)").trim_start().to_owned(),
        }
    }

    /// Ends the table, once all its rows have been read.
    pub fn finish(self) -> Result<(), Stop> {
        self.tally.rows += self.rows;
        self.check_whole()
    }
}
