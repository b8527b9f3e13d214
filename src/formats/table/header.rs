//! Finds where a table starts, under titles and comments, and which layout it has.

use tempolab_core::error::{Error, Result, excerpt};

use super::{
    choices::{Choice, Given},
    declared::{Declared, Format},
    doubts,
    layout::{Layout, Origin, Preamble},
    order::{self, Sample},
    roles::{Misfit, Role},
    split::{Delimiter, Row},
};
use crate::{doubt::Stop, lines::Lines, options::Options};

/// How far down a header is looked for.
const PREAMBLE: usize = 200;

/// The layout of a table. It moves `lines` to just before the first row. `named_time` is the time
/// in the file's name, which rows without one take.
pub(super) fn find(
    lines: &mut Lines,
    named_time: Option<String>,
    options: &Options,
) -> Result<Layout, Stop> {
    let mut search = Search::new(options, Declared::read(lines)?, named_time.is_some())
        .map_err(|cause| Error::in_file(lines.path, cause))?;
    while lines.number() < PREAMBLE {
        let number = lines.number() + 1;
        let Some(line) = lines.peek(0)? else { break };
        let found = search.look_at(line, number).map_err(|cause| lines.error_at(number, cause))?;
        // The line is passed unless it is the first row.
        if found.as_ref().is_none_or(|layout| layout.origin == Origin::Line(number)) {
            lines.advance()?;
        }
        let Some(layout) = found else { continue };
        let layout = Layout { preamble: search.preamble, ..layout };
        if let Some((number, line)) = &search.commented_row
            && !matches!(layout.origin, Origin::Line(header) if header > *number)
        {
            return Err(doubts::about_comment(lines, *number, line));
        }
        let mut rows_above = layout.preamble.titles.iter().filter(|(_, line)| layout.fits(line));
        if let (Some((number, _)), Some(_)) = (rows_above.next(), rows_above.next()) {
            let cause =
                "rows stand above the header; move it up, or start them with `# ` if they are none";
            return Err(lines.error_at(*number, cause).into());
        }
        // An order is held against many rows.
        let count = if layout.origin == Origin::Parameter { 2000 } else { 20 };
        let sample = rows(lines.sample(count)?, layout.delimiter, options);
        return Ok(layout.with_rows(sample, named_time));
    }
    Err(Stop::Error(match search.failure() {
        Some((number, cause)) => lines.error_at(number, cause),
        None => Error::in_file(lines.path, "the file has no rows"),
    }))
}

/// The cells of those lines that are rows.
fn rows<'a>(
    lines: impl Iterator<Item = &'a str>,
    delimiter: Delimiter,
    options: &Options,
) -> Vec<Vec<String>> {
    let mut row = Row::new(delimiter, true);
    let lines =
        lines.filter(|line| line.contains(char::is_alphanumeric) && !options.is_comment(line));
    lines
        .map(|line| {
            row.split(line);
            row.cells().map(str::to_owned).collect()
        })
        .collect()
}

struct Search<'a> {
    options: &'a Options,
    choices: Vec<Choice>,
    may_lack_time: bool,
    delimiters: Vec<Delimiter>,
    /// The layout of rows that come with no header line: from `columns`, a comment or the format.
    expected: Option<Layout>,
    preamble: Preamble,
    /// The first comment that may be a row, with its number.
    commented_row: Option<(usize, String)>,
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
    fn new(options: &'a Options, declared: Declared, may_lack_time: bool) -> Result<Self, String> {
        let (choices, expected) = match Given::parse(options.columns.as_deref())? {
            Given::InOrder(entries) => {
                (Vec::new(), Some(in_order(entries, Origin::Parameter, may_lack_time)?))
            }
            Given::ByHeading(choices)
                if choices.is_empty() && declared.format == Some(Format::Konect) =>
            {
                (
                    choices,
                    in_order(["u", "v", "_", "t"].map(String::from).into(), Origin::Format, false)
                        .ok(),
                )
            }
            Given::ByHeading(choices) => (choices, None),
        };
        Ok(Self {
            options,
            choices,
            may_lack_time,
            delimiters: Delimiter::ALL.to_vec(),
            expected,
            preamble: Preamble { declared, ..Preamble::default() },
            commented_row: None,
            nearest: None,
        })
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
            // Even where names may start with `#`, a header may stand behind it.
            let text = text.strip_prefix("# ").or(text.strip_prefix("% ")).unwrap_or(text);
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
            Some(layout) if self.preamble.declared.format.is_none() => {
                self.preamble.comments += 1;
                if layout.may_be_a_row(line, self.options) {
                    self.commented_row.get_or_insert((number, line.to_owned()));
                }
            }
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
            match Layout::new(
                headings.clone(),
                &self.choices,
                delimiter,
                Origin::Line(line),
                self.may_lack_time,
            ) {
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
                 Without one, name the columns in their order. {}",
                self.suggestion()
            ),
            (None, ..) => format!(
                "`{first}` is no header, and none follows. A header names u and v, and t for \
                 contacts, p for random edges, or time and probability for travel times. \
                 Without one, name the columns in their order. {}",
                self.suggestion()
            ),
        };
        Some((*number, cause))
    }

    fn suggestion(&self) -> String {
        let lines = self.preamble.titles.iter().map(|(_, line)| line.as_str());
        let likeliest = self.delimiters.iter().find_map(|&delimiter| {
            let mut rows = rows(lines.clone(), delimiter, self.options);
            let width = rows.last()?.len();
            rows.retain(|row| row.len() >= width && !are_words(row));
            Sample::new(&rows).likeliest()
        });
        match likeliest {
            Some(order) => format!("The rows suggest columns={}", order::spelt(order)),
            None if self.may_lack_time => {
                "With the time in the file's name, that may be columns=u,v".to_owned()
            }
            None => "That is like columns=u,v,t".to_owned(),
        }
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
fn in_order(entries: Vec<String>, origin: Origin, may_lack_time: bool) -> Result<Layout, String> {
    let given = entries.join(",");
    match Layout::new(entries, &[], Delimiter::Blanks, origin, may_lack_time) {
        Ok(layout) if layout.has_known_ends() => Ok(layout),
        Err(misfit @ Misfit::Twice(_)) => Err(misfit.to_string()),
        _ => Err(format!("columns={given} must name u and v, and t, p or table")),
    }
}
