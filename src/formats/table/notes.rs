//! What the user must be told of a table: what was left out, and where it may mean something else
//! than what was read.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use tempolab_core::{
    catalog::{Kind, Network},
    error::{counted, excerpt},
    graph::Vertex,
};

use super::{
    Role, Table,
    dates::is_clock,
    heading::{Heading, plain},
    layout::{Layout, Origin},
    names::{markers, near_twins},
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
    /// Whether each vertex was a first end, and a second. It is kept only for users and items.
    sides: Option<Vec<[bool; 2]>>,
}

impl Tally {
    pub fn new(comments: usize, has_users_and_items: bool) -> Self {
        let sides = if has_users_and_items { Some(Vec::new()) } else { None };
        Self { comments, sides, ..Self::default() }
    }

    #[inline]
    pub fn count_sides(&mut self, u: Vertex, v: Vertex) {
        let Some(sides) = &mut self.sides else { return };
        sides.resize(sides.len().max(u.max(v).index() + 1), [false; 2]);
        sides[u.index()][0] = true;
        sides[v.index()][1] = true;
    }

    fn has_a_name_on_both_sides(&self) -> bool {
        self.sides.as_ref().is_some_and(|sides| sides.contains(&[true, true]))
    }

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
        self.notes.extend(self.passed_over());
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
            self.travel_time_as_time(),
            self.counted_days(),
            self.constant_time(network),
            self.direction(),
            self.sides(),
            self.removals(),
            self.stated_rows(),
            self.encoding(),
            markers(&self.names, self.keeps_sides_apart()),
            near_twins(&self.names),
        ];
        self.notes.extend(doubts.into_iter().flatten());
    }

    /// A note for each unread column that may matter. After a few, more would only bury the rest.
    fn passed_over(&self) -> Vec<String> {
        const MOST: usize = 10;
        let Layout { headings, first_row, .. } = &self.layout;
        let columns = 0..headings.len().max(first_row.len());
        let unread = columns.filter(|&column| self.layout.is_passed_over(column));
        let notes = unread.filter_map(|column| match headings.get(column) {
            Some(heading) if let Some(role) = Role::of(heading) => self.rival(heading, role),
            Some(heading) if heading == "_" => None,
            Some(heading) => self.unread_part(heading, column),
            None => self.unnamed_part(column),
        });
        notes.take(MOST).collect()
    }

    /// A column that is passed over for another of its role.
    fn rival(&self, heading: &str, role: Role) -> Option<String> {
        let is_time_only_in_contacts =
            role == Role::Time && role.rank(&plain(heading), false).is_none();
        if !self.has(role)
            || !self.reads(role)
            || self.is_chosen(role)
            || (is_time_only_in_contacts && self.kind() != Kind::Contacts)
        {
            return None;
        }
        Some(format!(
            "the column `{}` is ignored for `{}` (`columns` settles which is read)",
            excerpt(heading),
            excerpt(self.heading(role))
        ))
    }

    /// A column without a role, whose heading or first cell is about time.
    fn unread_part(&self, heading: &str, column: usize) -> Option<String> {
        let words = Heading::new(heading);
        if self.kind() != Kind::Contacts || !(words.mentions_time() || self.holds_clock(column)) {
            return None;
        }
        let heading = excerpt(heading);
        let remedy = match (words.names_a_zone(), &self.options.offset) {
            (true, Some(_)) => return None,
            (true, None) => "offset=+01:00 gives all dates without one an offset".to_owned(),
            (false, _) => {
                format!("columns=t={heading} or columns=travel={heading} reads it as that")
            }
        };
        Some(format!(
            "the column `{heading}` may be part of a row's time, but is not read ({remedy}, and \
             columns=_={heading} confirms this reading)"
        ))
    }

    /// The same for a column after those that `columns` lists.
    fn unnamed_part(&self, column: usize) -> Option<String> {
        if self.kind() != Kind::Contacts || !self.holds_clock(column) {
            return None;
        }
        Some(format!(
            "column {} may be part of a row's time, but is not read (columns=u,v,date,time,am_pm \
             joins such columns, and a `_` in its place confirms this reading)",
            column + 1
        ))
    }

    /// Whether a column starts with a time of day that the time lacks, or with AM or PM.
    fn holds_clock(&self, column: usize) -> bool {
        let Layout { first_row, columns, .. } = &self.layout;
        let Some(cell) = first_row.get(column) else { return false };
        let time = columns.of(Role::Time).and_then(|time| first_row.get(time));
        if time.is_some_and(|time| time.contains(':')) {
            matches!(plain(cell).as_str(), "am" | "pm")
        } else {
            is_clock(cell.as_bytes())
        }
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

    /// `travel_time` is the time of a table of travel times, which this is not without a probability.
    fn travel_time_as_time(&self) -> Option<String> {
        let heading = excerpt(self.heading(Role::Time));
        if self.kind() != Kind::Contacts
            || plain(&heading) != "traveltime"
            || self.is_chosen(Role::Time)
        {
            return None;
        }
        Some(format!(
            "`{heading}` is read as when each contact happens, not as how long it takes \
             (columns=t=HEADING names the time, and columns=p=HEADING a travel time's probability)"
        ))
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
        let Layout { headings, origin, .. } = &self.layout;
        let columns = 0..headings.len().max(self.tally.width);
        let mut unread = columns.filter(|&column| self.layout.is_passed_over(column));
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
            false if self.tally.has_a_name_on_both_sides() => "the ends are users and items",
            false => return None,
        };
        Some(format!(
            "{reason}, but a name that is on both sides is one vertex (bipartite=true keeps them \
             apart, and bipartite=false confirms this reading)"
        ))
    }

    fn removals(&self) -> Option<String> {
        if !self.layout.preamble.declared.has_removals {
            return None;
        }
        Some(
            "rows that remove an edge are read as contacts like any other (no parameter skips \
             them: delete the rows with -1 in the third column)"
                .to_owned(),
        )
    }

    fn stated_rows(&self) -> Option<String> {
        let stated = self.layout.preamble.declared.rows?;
        let found = self.tally.rows;
        if stated == found {
            return None;
        }
        Some(format!("the size line counts {stated} entries, but {found} follow"))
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
