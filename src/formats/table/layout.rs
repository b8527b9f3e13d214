//! A table's delimiter, its headings, and what each column holds.

use tempolab_core::{catalog::Kind, error::Result};

use super::{
    declared::Declared,
    heading::plain,
    roles::{Choice, Columns, Misfit, Role},
    split::Delimiter,
    time_parts::TimeParts,
};
use crate::lines::Lines;

#[derive(Debug, Clone)]
pub(super) struct Layout {
    pub delimiter: Delimiter,
    pub headings: Vec<String>,
    pub columns: Columns,
    /// The roles that the user gave to a column by its heading.
    pub chosen: Vec<Role>,
    pub origin: Origin,
    pub time_parts: Option<TimeParts>,
    /// Gephi's column `Type`, which says of each row whether it is directed.
    pub direction: Option<usize>,
    pub preamble: Preamble,
    pub first_row: Vec<String>,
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
    /// The comments that could be rows.
    pub comments: usize,
}

impl Layout {
    pub fn new(
        headings: Vec<String>,
        choices: &[Choice],
        delimiter: Delimiter,
        origin: Origin,
    ) -> Result<Self, Misfit> {
        Ok(Self {
            delimiter,
            columns: Columns::find(&headings, choices)?,
            direction: headings.iter().position(|heading| plain(heading) == "type"),
            chosen: choices.iter().filter_map(|choice| choice.role).collect(),
            headings,
            origin,
            time_parts: None,
            preamble: Preamble::default(),
            first_row: Vec::new(),
        })
    }

    fn kind(&self) -> Kind {
        self.columns.kind
    }

    pub fn heading(&self, role: Role) -> &str {
        self.columns.of(role).map_or(role.name(), |column| &self.headings[column])
    }

    /// Whether the headings of the ends are names of u and v, and not just counterparts.
    pub fn has_known_ends(&self) -> bool {
        [Role::U, Role::V].into_iter().all(|role| Role::of(self.heading(role)) == Some(role))
    }

    /// The same, and whether the time has one of the names that it has in every kind of table.
    pub fn has_usual_names(&self) -> bool {
        self.has_known_ends() && Role::Time.rank(&plain(self.heading(Role::Time)), false).is_some()
    }

    /// Whether a line could be a row, and not a title or a header.
    pub fn fits(&self, line: &str) -> bool {
        let cells = self.delimiter.cells(line);
        Role::all().all(|role| match (role, self.columns.of(role).map(|it| cells.get(it))) {
            (_, None) | (Role::Duration | Role::End, _) => true,
            (Role::Time | Role::Probability | Role::Table, Some(Some(cell))) => {
                cell.contains(|c: char| c.is_ascii_digit())
            }
            (_, Some(cell)) => cell.is_some(),
        })
    }

    /// Whether a row may have more cells than there are headings. JODIE's last one is for many.
    pub fn is_open_ended(&self) -> bool {
        !matches!(self.origin, Origin::Line(_))
            || self.headings.last().is_some_and(|it| it == "comma_separated_list_of_features")
    }

    pub fn is_time_part(&self, column: usize) -> bool {
        self.time_parts.as_ref().is_some_and(|parts| parts.columns().contains(&column))
    }

    /// Whether a column has no role, is no part of the time, and was not left out on purpose.
    pub fn is_passed_over(&self, column: usize) -> bool {
        self.columns.role_of(column).is_none()
            && !self.is_time_part(column)
            && !self.columns.left_out.contains(&column)
    }

    /// Whether the ends are users and items, by the header or by one that `columns` passed over.
    pub fn has_users_and_items(&self) -> bool {
        let skipped = self.preamble.titles.last().map(|(_, line)| self.delimiter.cells(line));
        [Some(&self.headings), skipped.as_ref()].into_iter().flatten().any(|headings| {
            let [u, v] = [Role::U, Role::V].map(|role| {
                let heading = self.columns.of(role).and_then(|column| headings.get(column));
                heading.map(|heading| plain(heading)).unwrap_or_default()
            });
            (u.starts_with("user") && v.starts_with("item")) || (u == "u" && v == "i")
        })
    }

    /// Settles what the headings alone leave open, by the first rows. `lines` is just before them.
    pub fn with_rows(mut self, lines: &mut Lines, choices: &[Choice]) -> Result<Self> {
        const LOOKED_AT: usize = 20;
        let mut rows = Vec::new();
        for ahead in 0..LOOKED_AT {
            let Some(line) = lines.peek(ahead)? else { break };
            if line.contains(char::is_alphanumeric) && !line.starts_with(['#', '%']) {
                rows.push(self.delimiter.cells(line));
            }
        }
        let Some(first) = rows.first() else { return Ok(self) };
        if let Some(headings) = self.with_row_names(&rows).or_else(|| self.with_one_date(first))
            && let Ok(mended) = Self::new(headings, choices, self.delimiter, self.origin)
        {
            self = Self { preamble: self.preamble, ..mended };
        }
        self.first_row.clone_from(first);
        let is_chosen = self.chosen.contains(&Role::Time);
        if self.kind() == Kind::Contacts
            && let Some(time) = self.columns.of(Role::Time)
        {
            // A chosen column is read alone, unless it has only the time of day.
            let is_whole = is_chosen && first.get(time).is_some_and(|cell| !cell.contains(':'));
            if !is_whole {
                self.time_parts = TimeParts::find(&self.headings_for_time(), first, time);
            }
        }
        Ok(self)
    }

    /// The headings, with none for the columns that are left out or have another role than the time.
    fn headings_for_time(&self) -> Vec<&str> {
        let mut headings = vec![""; self.headings.len()];
        for (column, heading) in self.headings.iter().enumerate() {
            if self.is_passed_over(column) || self.columns.of(Role::Time) == Some(column) {
                headings[column] = heading;
            }
        }
        headings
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
}
