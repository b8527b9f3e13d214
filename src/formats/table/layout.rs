//! A table's delimiter, its headings, and what each column holds.

use std::borrow::Cow;

use tempolab_core::{catalog::Kind, error::excerpt};

use super::{
    choices::Choice,
    declared::Declared,
    ends::{self, Sense},
    heading::{Heading, plain},
    roles::{Columns, Misfit, Role},
    split::{Delimiter, Row},
    time_parts::TimeParts,
};
use crate::options::Options;

#[derive(Debug, Clone)]
pub(super) struct Layout {
    pub delimiter: Delimiter,
    pub headings: Vec<String>,
    pub columns: Columns,
    pub choices: Vec<Choice>,
    pub origin: Origin,
    pub time_parts: Option<TimeParts>,
    /// The column that says of each row whether it is directed, as Gephi's `Type` does, and its
    /// words for yes and for no.
    pub direction: Option<(usize, [&'static [&'static str]; 2])>,
    pub preamble: Preamble,
    /// The first rows.
    pub sample: Vec<Vec<String>>,
}

/// Where the headings come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Line(usize),
    Parameter,
    /// The format that the file declares.
    Format,
}

/// What stands before the table.
#[derive(Debug, Clone, Default)]
pub(super) struct Preamble {
    pub declared: Declared,
    /// The lines that have text and are no comments, with their numbers.
    pub titles: Vec<(usize, String)>,
    /// The comments that have the cells of a row.
    pub comments: usize,
}

impl Layout {
    pub fn new(
        headings: Vec<String>,
        choices: &[Choice],
        delimiter: Delimiter,
        origin: Origin,
        may_lack_time: bool,
    ) -> Result<Self, Misfit> {
        Ok(Self {
            delimiter,
            columns: Columns::find(&headings, choices, may_lack_time)?,
            choices: choices.to_vec(),
            headings,
            origin,
            time_parts: None,
            direction: None,
            preamble: Preamble::default(),
            sample: Vec::new(),
        })
    }

    /// Settles what the headings alone leave open, by the first rows and the time in the file's name.
    pub fn with_rows(mut self, sample: Vec<Vec<String>>, named_time: Option<String>) -> Self {
        if let Some(headings) =
            self.with_row_names(&sample).or_else(|| self.with_one_date(sample.first()?))
            && let Ok(mended) = Self::new(
                headings,
                &self.choices,
                self.delimiter,
                self.origin,
                named_time.is_some(),
            )
        {
            self = Self { preamble: self.preamble, ..mended };
        }
        self.sample = sample;
        let own = self.file_headings();
        let column = |name| own.iter().position(|heading| plain(heading) == name);
        self.direction = match column("directed").or(column("isdirected")) {
            Some(column) => Some((column, [&["true", "yes", "1"], &["false", "no", "0"]])),
            None => column("direction")
                .or(column("type"))
                .map(|it| (it, [&["directed"][..], &["undirected"]])),
        };
        if self.columns.kind == Kind::Contacts {
            self.time_parts = TimeParts::find(&self, named_time);
        }
        self
    }

    /// The headings with one more, if R or pandas wrote a first column of row numbers without any.
    fn with_row_names(&self, rows: &[Vec<String>]) -> Option<Vec<String>> {
        // With commas, one cell more is as likely a decimal comma.
        if self.is_open_ended() || self.delimiter == Delimiter::Byte(b',') || rows.len() < 2 {
            return None;
        }
        let first = rows[0][0].parse::<usize>().ok().filter(|&first| first <= 1)?;
        let are_numbered = rows.iter().zip(first..).all(|(cells, number)| {
            cells.len() == self.headings.len() + 1
                && !cells[self.headings.len()].is_empty()
                && cells[0].parse() == Ok(number)
        });
        are_numbered.then(|| [&[String::new()], &self.headings[..]].concat())
    }

    /// The headings with one less, if spaces part `date` and `time`, whose cells are then one.
    fn with_one_date(&self, row: &[String]) -> Option<Vec<String>> {
        let time = self.columns.of(Role::Time)?;
        let date = time.checked_sub(1).filter(|&it| plain(&self.headings[it]) == "date")?;
        let are_one = self.delimiter == Delimiter::Blanks
            && row.get(date)?.contains(':')
            && (row.len() < self.headings.len() || self.is_open_ended());
        if !are_one {
            return None;
        }
        let mut headings = self.headings.clone();
        headings.splice(date..=time, ["date time".to_owned()]);
        Some(headings)
    }

    /// A row's cell for a role, which may be put together from several.
    #[inline(always)]
    pub fn cell<'r>(&self, row: &'r Row, role: Role) -> Cow<'r, str> {
        let own = self.columns.of(role).map_or("", |column| row.cell(column));
        if self.columns.joined.is_empty() && self.time_parts.is_none() {
            return own.into();
        }
        self.put_together(row, role, own.into())
    }

    fn put_together<'r>(&self, row: &'r Row, role: Role, mut own: Cow<'r, str>) -> Cow<'r, str> {
        for &(_, column) in self.columns.joined.iter().filter(|&&(other, _)| other == role) {
            let separator = if matches!(role, Role::U | Role::V) { ":" } else { " " };
            own = match row.cell(column) {
                part if part.is_empty() || own.is_empty() => "".into(),
                part => [&own, separator, part].concat().into(),
            };
        }
        match (&self.time_parts, role) {
            (Some(parts), Role::Time) => parts.text(|column| row.cell(column)).into(),
            (Some(parts), Role::Arrival | Role::End) => parts.end(|column| row.cell(column), own),
            _ => own,
        }
    }

    pub fn first_cell(&self, column: usize) -> &str {
        self.sample.first().and_then(|row| row.get(column)).map_or("", String::as_str)
    }

    pub fn first_time(&self) -> String {
        match &self.time_parts {
            Some(parts) => parts.text(|column| self.first_cell(column)),
            None => {
                Vec::from_iter(self.columns_of(Role::Time).iter().map(|&it| self.first_cell(it)))
                    .join(" ")
            }
        }
    }

    /// All columns from which a role's cell is made.
    pub fn columns_of(&self, role: Role) -> Vec<usize> {
        if let (Some(parts), Role::Time) = (&self.time_parts, role) {
            return parts.columns().collect();
        }
        let joined = self.columns.joined.iter().filter(|&&(other, _)| other == role);
        self.columns.of(role).into_iter().chain(joined.map(|&(_, column)| column)).collect()
    }

    pub fn role_of(&self, column: usize) -> Option<Role> {
        let is_part =
            self.time_parts.iter().flat_map(TimeParts::columns).any(|part| part == column);
        if is_part { Some(Role::Time) } else { self.columns.role_of(column) }
    }

    /// Whether a column is not read, and was not left out on purpose.
    pub fn is_passed_over(&self, column: usize) -> bool {
        self.role_of(column).is_none() && !self.columns.left_out.contains(&column)
    }

    pub fn is_chosen(&self, role: Role) -> bool {
        self.choices.iter().any(|choice| choice.role == Some(role))
    }

    pub fn heading(&self, role: Role) -> &str {
        self.columns.of(role).map_or(role.name(), |column| &self.headings[column])
    }

    /// Some columns, for a message.
    pub fn listed(&self, columns: impl Iterator<Item = usize>) -> String {
        let names = columns.map(|column| match self.headings.get(column) {
            Some(heading) if !heading.is_empty() => format!("`{}`", excerpt(heading)),
            _ => format!("number {}", column + 1),
        });
        names.collect::<Vec<_>>().join(", ")
    }

    /// The file's own headings, even if `columns` gives an order and so passes them over.
    pub fn file_headings(&self) -> Vec<String> {
        match (self.origin, self.preamble.titles.last()) {
            (Origin::Line(_), _) => self.headings.clone(),
            (_, Some((_, line))) => self.delimiter.cells(line),
            (_, None) => Vec::new(),
        }
    }

    /// What these headings of the table's columns say of its two ends.
    pub fn sense(&self, headings: &[String]) -> Option<Sense> {
        let name = |role| Some(plain(headings.get(self.columns.of(role)?)?));
        ends::sense(&name(Role::U)?, &name(Role::V)?)
    }

    /// Whether a row says that it is directed, if it says either.
    #[inline]
    pub fn declares<'r>(&self, cell: impl Fn(usize) -> &'r str) -> Option<bool> {
        let (column, words) = self.direction?;
        let is_said =
            |words: &&[&str]| words.iter().any(|it| it.eq_ignore_ascii_case(cell(column)));
        Some(words.iter().position(is_said)? == 0)
    }

    /// Whether a row leads only from u to v, if the file or its headings say.
    pub fn is_directed(&self) -> Option<bool> {
        let is_timetable = self.columns.has(Role::Arrival)
            && self
                .columns_of(Role::Time)
                .iter()
                .any(|&it| Heading::new(&self.headings[it]).names_a_departure());
        let own = self.file_headings();
        let senses = [self.sense(&self.headings), self.sense(&own)];
        let speaks_of_direction = self.direction.is_some_and(|(it, _)| plain(&own[it]) != "type");
        self.preamble.declared.directed.or(match (self.origin, senses) {
            _ if is_timetable => Some(true),
            (Origin::Line(_), [Some(Sense::OneWay), _]) => Some(true),
            (Origin::Line(_), [Some(Sense::Open) | None, _]) => None,
            // An order is undirected, which these headings contradict.
            _ if senses.contains(&Some(Sense::OneWay)) => None,
            // As `in` and `out` do in a log of calls.
            _ if speaks_of_direction => None,
            _ => Some(false),
        })
    }

    /// Whether the headings of the ends are names of u and v, and not just counterparts.
    pub fn has_known_ends(&self) -> bool {
        [Role::U, Role::V].into_iter().all(|role| Role::of(self.heading(role)) == Some(role))
    }

    /// The same, and whether the time has one of the names that it has in every kind of table.
    pub fn has_usual_names(&self) -> bool {
        let is_timed = self.columns.has(Role::Time) || self.columns.kind != Kind::Contacts;
        self.has_known_ends()
            && is_timed
            && Role::Time.rank(&plain(self.heading(Role::Time)), false).is_some()
    }

    /// Whether a line could be a row, and not a title or a header.
    pub fn fits(&self, line: &str) -> bool {
        let cells = self.delimiter.cells(line);
        let cell = |role| self.columns.of(role).map(|column| cells.get(column));
        let names_itself =
            |role| cell(role).flatten().is_some_and(|cell| Role::of(cell) == Some(role));
        let is_timeless = self.columns.kind == Kind::Contacts && !self.columns.has(Role::Time);
        !(is_timeless && names_itself(Role::U) && names_itself(Role::V))
            && Role::all().all(|role| match (role, cell(role)) {
                (_, None) | (Role::Duration | Role::End, _) => true,
                (Role::Time | Role::Probability | Role::Table, Some(Some(cell))) => {
                    cell.contains(|c: char| c.is_ascii_digit())
                }
                (_, Some(cell)) => cell.is_some(),
            })
    }

    /// Whether a comment line could be a row whose first cell is like `#rust`.
    pub fn may_be_a_row(&self, comment: &str, options: &Options) -> bool {
        let mut letters = comment.trim_start().chars();
        options.has_default_comments()
            && self.preamble.declared.format.is_none()
            && self.role_of(0) != Some(Role::Time)
            && letters.nth(1).is_some_and(|second| !second.is_whitespace())
            && self.fits(comment)
    }

    /// Whether a row may have more cells than there are headings. JODIE's last one is for many.
    pub fn is_open_ended(&self) -> bool {
        !matches!(self.origin, Origin::Line(_))
            || self.headings.last().is_some_and(|it| it == "comma_separated_list_of_features")
    }
}
