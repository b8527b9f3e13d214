//! What the user must be told of a table: what was left out, and where it may mean something else
//! than what was read.

use std::ops::RangeInclusive;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

use super::{
    Role, Table,
    layout::{Layout, Origin},
    roles::plain,
};
use crate::{
    catalog::{Kind, Network},
    error::{counted, excerpt},
    formats::durations::unit_in,
    graph::{Decimal, Names},
};

/// What was counted among the rows.
#[derive(Default)]
pub(super) struct Tally {
    pub rows: usize,
    /// The most cells in a row.
    pub width: usize,
    pub comments: usize,
    pub repeated_headers: usize,
    pub loops: usize,
    pub without_end: usize,
    /// The lines inside quoted cells that look like rows, and where the first such cell starts.
    pub swallowed: usize,
    pub first_swallowing: Option<usize>,
    /// The rows that Gephi's `Type` calls so.
    pub directed: usize,
    pub undirected: usize,
}

impl Tally {
    pub fn count_direction(&mut self, cell: &str) {
        self.directed += usize::from(cell.eq_ignore_ascii_case("directed"));
        self.undirected += usize::from(cell.eq_ignore_ascii_case("undirected"));
    }
}

impl Table<'_> {
    pub(super) fn add_notes(&mut self, network: &Network) {
        let titles = &self.layout.preamble.titles;
        if let Some((_, first)) = titles.first() {
            let fate =
                format!("before the table skipped: `{}`", excerpt(&first.replace('\t', " ")));
            self.count(titles.len(), "line", &fate);
        }
        self.notes.extend(self.rivals());
        let Tally { comments, repeated_headers, loops, without_end, .. } = self.tally;
        self.count(comments, "comment line", "among the rows skipped (comments=none reads them)");
        self.count(repeated_headers, "repeated header", "skipped");
        self.count(loops, "row", "from a vertex to itself skipped");
        self.count(without_end, "row", "with a missing end skipped");
        let doubts = [
            self.swallowed_rows(),
            self.skipped_header(),
            self.other_ends(),
            self.unread_duration(),
            self.two_units(),
            self.counted_days(),
            self.constant_time(network),
            self.serial_days(network),
            self.direction(),
            self.sides(),
            self.declaration(),
            self.encoding(),
            marker(&self.names),
            near_twins(&self.names),
        ];
        self.notes.extend(doubts.into_iter().flatten());
    }

    /// The columns that are passed over for another of their role.
    fn rivals(&self) -> Vec<String> {
        let Layout { headings, columns, .. } = &self.layout;
        let unread = (0..headings.len()).filter(|&column| {
            columns.role_of(column).is_none() && !self.layout.is_time_part(column)
        });
        let rivals = unread.filter_map(|column| {
            let role = Role::of(&headings[column]).filter(|&it| self.has(it) && self.reads(it))?;
            let is_settled = self.layout.chosen.contains(&role)
                || (role == Role::Time
                    && self.kind() != Kind::Contacts
                    && !is_time(&headings[column]));
            (!is_settled).then(|| (excerpt(&headings[column]), excerpt(self.heading(role))))
        });
        rivals
            .map(|(ignored, taken)| {
                format!(
                    "the column `{ignored}` is ignored for `{taken}` (`columns` settles which is read)"
                )
            })
            .collect()
    }

    fn swallowed_rows(&self) -> Option<String> {
        Some(format!(
            "a quote on line {} takes the lines after it into one cell; {} in such cells may be \
             rows, and will be read once the stray quotes are removed",
            self.tally.first_swallowing?,
            counted(self.tally.swallowed, "line"),
        ))
    }

    /// `columns=src,dst,time` gives an order, which a header may contradict.
    fn skipped_header(&self) -> Option<String> {
        let Layout { origin, preamble, delimiter, headings, .. } = &self.layout;
        let (line, text) = preamble.titles.last().filter(|_| *origin == Origin::Parameter)?;
        let skipped: Vec<_> = delimiter.cells(text).iter().map(|cell| plain(cell)).collect();
        let mut given = headings.iter().enumerate().filter(|(_, heading)| *heading != "_");
        given.find_map(|(column, heading)| {
            let other = skipped.iter().position(|name| *name == plain(heading))?;
            let role = Role::of(heading).filter(|_| other != column)?;
            Some(format!(
                "`columns` reads column {} as `{heading}`, but line {line} calls column {} so \
                 (columns={}={heading} picks by heading)",
                column + 1,
                other + 1,
                role.name()
            ))
        })
    }

    fn other_ends(&self) -> Option<String> {
        let [u, v] = self.layout.columns.other_ends?.map(|it| excerpt(&self.layout.headings[it]));
        let [first, second] = [Role::U, Role::V].map(|role| excerpt(self.heading(role)));
        Some(format!(
            "the ends are `{first}` and `{second}`, not `{u}` and `{v}` (columns=u={u},v={v} reads \
             those)"
        ))
    }

    fn unread_duration(&self) -> Option<String> {
        let mut roles = [Role::Travel, Role::Arrival, Role::Duration, Role::End].into_iter();
        let role = roles.find(|&role| self.has(role) && !self.reads(role))?;
        let heading = excerpt(self.heading(role));
        let is_ambiguous = matches!(role, Role::Duration | Role::End);
        match (self.ending(), self.options.duration) {
            (None, None) if is_ambiguous => Some(format!(
                "the column `{heading}` is not read: duration=travel reads it for travel times, \
                 duration=interval for how long an edge is open, and duration=ignored leaves it"
            )),
            (None, _) if is_ambiguous => None,
            (None, _) => {
                Some(format!("the column `{heading}` is ignored for the parameter `travel`"))
            }
            (Some(read), _) => Some(format!(
                "the column `{heading}` is ignored for `{}` (`columns` settles which is read)",
                excerpt(self.heading(read))
            )),
        }
    }

    /// Lengths are brought to the unit of the time stamps only if those are dates.
    fn two_units(&self) -> Option<String> {
        let [time, length] = [Role::Time, self.ending()?].map(|role| self.heading(role));
        (unit_in(time)? != unit_in(length)? && self.options.time_unit.is_none()).then(|| {
            format!(
                "`{}` and `{}` are read in one unit (`time_unit` names that of the times, and \
                 lengths are then converted)",
                excerpt(time),
                excerpt(length)
            )
        })
    }

    fn counted_days(&self) -> Option<String> {
        let unit = self.layout.time_parts.as_ref()?.unit()?;
        Some(format!(
            "the day and the time of day are read as {unit} since day 0 (columns=t=day reads the \
             day alone)"
        ))
    }

    fn constant_time(&self, network: &Network) -> Option<String> {
        let Network::Contacts(network) = network else { return None };
        let (first, last) = network.lifetime()?;
        if first != last || network.contacts().len() < 2 {
            return None;
        }
        let Layout { headings, columns, origin, .. } = &self.layout;
        let mut unread = (0..headings.len().max(self.tally.width)).filter(|&column| {
            columns.role_of(column).is_none() && !self.layout.is_time_part(column)
        });
        let unread = match (unread.next_back()?, origin) {
            (column, Origin::Line(_)) if let Some(heading) = headings.get(column) => {
                format!("the column `{}`", excerpt(heading))
            }
            (column, _) => format!("column {}", column + 1),
        };
        Some(format!(
            "every row has the time {}, and {unread} is not read (`columns` settles which is the time)",
            network.clock().text(first)
        ))
    }

    /// A spreadsheet holds a date as the days since 1900, and saves that if the cell has no format.
    fn serial_days(&self, network: &Network) -> Option<String> {
        const FROM_1982_TO_2050: RangeInclusive<f64> = 30_000.0..=55_000.0;
        let Network::Contacts(network) = network else { return None };
        let clock = network.clock();
        let (first, last) = network.lifetime()?;
        let looks_so =
            [first, last].iter().all(|&time| FROM_1982_TO_2050.contains(&clock.real(time)))
                && (clock.places > 0 || self.is_named_as_date(Role::Time));
        let is_settled = clock.calendar
            || !matches!(self.layout.origin, Origin::Line(_))
            || self.layout.chosen.contains(&Role::Time);
        (looks_so && !is_settled).then(|| {
            format!(
                "the times look like a spreadsheet's counts of days, but are read as plain numbers \
                 (save the cells as dates, or confirm numbers with columns=t={})",
                excerpt(self.heading(Role::Time))
            )
        })
    }

    fn direction(&self) -> Option<String> {
        let Tally { directed, undirected, .. } = self.tally;
        let (read, contrary, count) = match self.is_directed() {
            true => ("directed", "undirected", undirected),
            false => ("undirected", "directed", directed),
        };
        let subject = match self.layout.preamble.declared.directed {
            Some(declared) if declared != self.is_directed() => {
                "the file says that it is".to_owned()
            }
            _ if count > 0 => format!("the column `Type` calls {}", counted(count, "row")),
            _ => return None,
        };
        let other = !self.is_directed();
        Some(format!(
            "{subject} {contrary}, but all is read as {read} (directed={other} changes that)"
        ))
    }

    fn sides(&self) -> Option<String> {
        if self.options.bipartite.is_some() || self.keeps_sides_apart() {
            return None;
        }
        let reason = match self.layout.preamble.declared.two_sided {
            true => "the file says that it has two sides",
            false if self.layout.has_users_and_items() => "the ends are users and items",
            false => return None,
        };
        Some(format!(
            "{reason}, but a name that is on both sides is one vertex (bipartite=true keeps them \
             apart, and bipartite=false confirms this reading)"
        ))
    }

    fn declaration(&self) -> Option<String> {
        let declared = &self.layout.preamble.declared;
        if declared.has_removals {
            return Some("rows that remove an edge are read as contacts like any other".to_owned());
        }
        let (stated, found) = (declared.rows?, self.tally.rows);
        (stated != found)
            .then(|| format!("the size line counts {stated} entries, but {found} follow"))
    }

    fn encoding(&self) -> Option<String> {
        let encoding = self.lines.encoding();
        let name = self.lines.encoding_name();
        if let Some(broken) = self.names.iter().find(|name| name.contains('\u{fffd}')) {
            let broken = excerpt(broken);
            return Some(format!(
                "`{broken}` has bytes that are no {name} (`encoding` names another)"
            ));
        }
        let is_unicode = [UTF_8, UTF_16LE, UTF_16BE].contains(&encoding);
        let example = self.names.iter().find(|name| !name.is_ascii()).map(excerpt)?;
        // Parts of the file are in UTF-8 if a name, turned back into bytes, is valid as that.
        let is_mixed = encoding == WINDOWS_1252
            && self
                .names
                .iter()
                .any(|it| !it.is_ascii() && str::from_utf8(&encoding.encode(it).0).is_ok());
        let is_in_doubt = !is_unicode && (encoding != WINDOWS_1252 || is_mixed);
        (is_in_doubt && self.options.encoding.is_none()).then(|| {
            format!(
                "the text is read as {name}, with names like `{example}` (`encoding` names another)"
            )
        })
    }
}

fn is_time(heading: &str) -> bool {
    Role::Time.rank(&plain(heading), false).is_some()
}

/// A negative number among names that are otherwise counts stands for no vertex, as a rule.
fn marker(names: &Names) -> Option<String> {
    let odd: Vec<&str> = names.iter().filter(|name| name.parse::<u64>().is_err()).take(3).collect();
    let are_markers = matches!(odd.len(), 1 | 2)
        && names.count() > odd.len()
        && odd
            .iter()
            .all(|name| name.parse::<i64>().is_ok() || matches!(*name, "NA" | "NaN" | "NULL"));
    are_markers.then(|| {
        format!(
            "`{}` is read as a vertex (skip_ends={} skips its rows, if it stands for none)",
            odd[0],
            odd.join(",")
        )
    })
}

/// Two names that differ only in case, a final full stop, the width of their letters, or `.0`.
fn near_twins(names: &Names) -> Option<String> {
    let mut seen = hashbrown::HashMap::new();
    // Single letters often differ in case on purpose.
    let mut words = names.iter().filter(|it| it.len() > 2 && it.contains(char::is_alphabetic));
    let alike = words.find_map(|name| {
        let folded = name.trim_end_matches('.').nfkc().collect::<String>().to_lowercase();
        Some([seen.insert(folded, name)?, name])
    });
    let mut fractions = names.iter().filter(|name| name.contains('.'));
    let same_number = fractions.find_map(|name| {
        let whole = Decimal::parse(name).filter(|number| number.places == 0)?;
        Some([&names[names.find(&whole.to_string())?], name])
    });
    let [first, second] = alike.or(same_number)?.map(excerpt);
    Some(format!("`{first}` and `{second}` look alike, but are two vertices"))
}
