//! What each column holds, as told by its heading.

use tempolab_core::{catalog::Kind, error::excerpt};

use super::heading::{Heading, plain};

/// What a column holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    U,
    V,
    Time,
    Edge,
    Weight,
    Probability,
    Vanishing,
    Table,
    History,
    Cost,
    Travel,
    Arrival,
    Duration,
    End,
}

/// Each role's names, best first, as [`plain`] spells them.
const NAMES: [(Role, &str); 14] = [
    (
        Role::U,
        "u source from src sourceid fromid fromnode fromnodeid sourcenode node1 vertex1 id1 nodea \
         sender tail origin i",
    ),
    (
        Role::V,
        "v target to dst targetid toid tonode tonodeid targetnode node2 vertex2 id2 nodeb \
         receiver recipient head destination dest tgt j",
    ),
    (Role::Time, "t timestamp time contacttime traveltime unixtime ts datetime date day"),
    (Role::Edge, "edge edgeid arc"),
    (Role::Weight, "weight sigma w"),
    (Role::Probability, "p probability prob"),
    (Role::Vanishing, "q"),
    (Role::Table, "table"),
    (Role::History, "history"),
    (Role::Cost, "cost"),
    (Role::Travel, "travel lambda λ traversaltime transitiontime"),
    (Role::Arrival, "arrival arrivaltime arrtime arrtimeut arr"),
    (Role::Duration, "duration dur callduration tripduration"),
    (Role::End, "end terminus endtime tend timeend stoptime enddate endedat"),
];

/// Further names of the time, which count only for contacts. A table of random edges may have a
/// column `year` without being a table of travel times.
const CONTACT_TIMES: &str = "departure departuretime deptime deptimeut dep onset start starttime \
    tstart timestart startedat startdate begin unixts blocktimestamp createdat createdutc eventtime \
    epoch timestep step snapshot frame year yr month week hour minute second";

/// Words that tell the two ends apart, in headings that are otherwise the same: `src_id,dst_id`.
const COUNTERPARTS: [(&str, &str); 20] = [
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("from", "to"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("caller", "callee"),
    ("origin", "destination"),
    ("ego", "alter"),
    ("user", "item"),
    ("start", "end"),
    ("a", "b"),
    ("1", "2"),
    ("u", "v"),
    ("i", "j"),
    ("u", "i"),
];

/// The same for when a row starts and ends: `start_time,finish_time`.
const STARTS_AND_ENDS: [(&str, &str); 6] = [
    ("start", "end"),
    ("start", "stop"),
    ("start", "finish"),
    ("begin", "end"),
    ("begin", "finish"),
    ("onset", "offset"),
];

impl Role {
    pub const COUNT: usize = NAMES.len();

    pub fn all() -> impl Iterator<Item = Self> {
        NAMES.into_iter().map(|(role, _)| role)
    }

    pub fn name(self) -> &'static str {
        NAMES[self as usize].1.split(' ').next().unwrap_or_default()
    }

    /// The role that a heading names.
    pub(super) fn of(heading: &str) -> Option<Self> {
        let name = plain(heading);
        Self::all()
            .find(|role| role.rank(&name, true).is_some())
            .or_else(|| Self::of_length(heading))
    }

    /// The role of a length of time whose heading ends in its unit, as `travel_minutes` does.
    fn of_length(heading: &str) -> Option<Self> {
        let name = Heading::new(heading).before_unit()?;
        if name == "traveltime" {
            return Some(Self::Travel);
        }
        [Self::Travel, Self::Duration].into_iter().find(|role| role.rank(&name, true).is_some())
    }

    /// The place of `name` among the role's names.
    pub(super) fn rank(self, name: &str, in_contacts: bool) -> Option<usize> {
        let further = if self == Self::Time && in_contacts { CONTACT_TIMES } else { "" };
        let names = NAMES[self as usize].1.split(' ').chain(further.split_whitespace());
        names.into_iter().position(|known| known == name)
    }

    /// The roles that a kind of table has, besides the two ends.
    fn of_kind(kind: Kind) -> &'static [Self] {
        use Role::*;
        match kind {
            Kind::TravelTimes => &[Time, Probability, Cost, Edge],
            Kind::RandomEdges => &[Probability, Vanishing, Table, History],
            _ => &[Time, Edge, Weight, Travel, Arrival, Duration, End],
        }
    }
}

/// A role that the user gives to the column with this heading, or with `_` to none.
pub(super) struct Choice<'a> {
    /// `None` leaves the column unread.
    pub role: Option<Role>,
    pub heading: &'a str,
}

/// Why some headings make no table.
#[derive(Debug, thiserror::Error)]
pub(super) enum Misfit {
    #[error("no column is called `{}`", excerpt(.0))]
    Absent(String),
    #[error("no column is known as {}", .0.iter().map(|it| it.name()).collect::<Vec<_>>().join(" or "))]
    Missing(Vec<Role>),
    #[error("two columns are called `{}`; pick one with `columns`", excerpt(.0))]
    Twice(String),
}

/// The column of each role.
#[derive(Debug, Clone)]
pub(super) struct Columns {
    pub kind: Kind,
    by_role: [Option<usize>; Role::COUNT],
    /// Another pair of columns that could be the two ends.
    pub other_ends: Option<[usize; 2]>,
    /// The columns that the user wants unread.
    pub left_out: Vec<usize>,
}

impl Columns {
    pub fn find(headings: &[String], choices: &[Choice]) -> Result<Self, Misfit> {
        let mut names: Vec<String> = headings.iter().map(|heading| plain(heading)).collect();
        let mut columns = Self {
            kind: Kind::Contacts,
            by_role: [None; Role::COUNT],
            other_ends: None,
            left_out: Vec::new(),
        };
        for &Choice { role, heading } in choices.iter().filter(|choice| choice.heading != "_") {
            let exact = headings.iter().position(|other| other == heading);
            let column = exact.or_else(|| names.iter().position(|name| *name == plain(heading)));
            let column = column.ok_or_else(|| Misfit::Absent(heading.to_owned()))?;
            match role {
                Some(role) => columns.by_role[role as usize] = Some(column),
                None => columns.left_out.push(column),
            }
            names[column].clear();
        }
        let open =
            Role::all().filter(|&role| choices.iter().all(|choice| choice.role != Some(role)));
        let open: Vec<Role> = open.collect();

        for &role in &open {
            columns.by_role[role as usize] = best(&names, role, false);
        }
        let has_chances = columns.has(Role::Probability) || columns.has(Role::Table);
        columns.kind = match (columns.has(Role::Time), has_chances) {
            (true, _) if columns.has(Role::Probability) => Kind::TravelTimes,
            (false, true) => Kind::RandomEdges,
            _ => Kind::Contacts,
        };
        if columns.kind == Kind::Contacts {
            if open.contains(&Role::Time) {
                columns.by_role[Role::Time as usize] = best(&names, Role::Time, true);
            }
            columns.find_travel_time(&names, &open);
            columns.find_lengths(headings, &names, &open);
        }
        if open.contains(&Role::U) && open.contains(&Role::V) {
            columns.find_ends(&names);
        }
        columns.complete(headings, &names)
    }

    /// Beside another column of times, `travel_time` is how long a contact takes.
    fn find_travel_time(&mut self, names: &[String], open: &[Role]) {
        let Some(column) = names.iter().position(|name| name == "traveltime") else { return };
        if self.of(Role::Time) == Some(column) {
            let mut others = names.to_vec();
            others[column].clear();
            self.by_role[Role::Time as usize] = best(&others, Role::Time, true).or(Some(column));
        }
        if self.of(Role::Time) != Some(column) && open.contains(&Role::Travel) {
            self.by_role[Role::Travel as usize].get_or_insert(column);
        }
    }

    /// Finds how long a row lasts, under a heading with a unit or as the counterpart of its start.
    fn find_lengths(&mut self, headings: &[String], names: &[String], open: &[Role]) {
        for (column, heading) in headings.iter().enumerate() {
            if !names[column].is_empty()
                && let Some(role) = Role::of_length(heading)
                && open.contains(&role)
            {
                self.by_role[role as usize].get_or_insert(column);
            }
        }
        if open.contains(&Role::End)
            && !self.has(Role::End)
            && let Some(time) = self.of(Role::Time)
        {
            self.by_role[Role::End as usize] =
                counterpart(&plain(&headings[time]), names, &STARTS_AND_ENDS);
        }
    }

    /// Finds ends that have no known names: as counterparts, or as a known name with `id`.
    fn find_ends(&mut self, names: &[String]) {
        if self.has(Role::U) && self.has(Role::V) {
            return;
        }
        let mut pairs = (0..names.len().min(200)).filter_map(|u| Some([u, partner(names, u)?]));
        if let Some([u, v]) = pairs.next() {
            self.by_role[Role::U as usize] = Some(u);
            self.by_role[Role::V as usize] = Some(v);
            self.other_ends = pairs.next();
            return;
        }
        let stems: Vec<_> = names.iter().map(|it| it.trim_end_matches("id").to_owned()).collect();
        for role in [Role::U, Role::V] {
            self.by_role[role as usize] = self.of(role).or_else(|| best(&stems, role, false));
        }
    }

    /// Drops the roles that the kind has no use for, and checks the others.
    fn complete(mut self, headings: &[String], names: &[String]) -> Result<Self, Misfit> {
        let mut missing = vec![Role::U, Role::V];
        if self.kind == Kind::Contacts {
            missing.push(Role::Time);
        }
        missing.retain(|&role| !self.has(role));
        if !missing.is_empty() {
            return Err(Misfit::Missing(missing));
        }
        for role in Role::all() {
            let Some(column) = self.of(role) else { continue };
            let name = &names[column];
            let is_optional = matches!(role, Role::Duration | Role::End);
            if !matches!(role, Role::U | Role::V) && !Role::of_kind(self.kind).contains(&role) {
                self.by_role[role as usize] = None;
            } else if !is_optional && !name.is_empty() && names[column + 1..].contains(name) {
                return Err(Misfit::Twice(headings[column].clone()));
            }
        }
        Ok(self)
    }

    #[inline]
    pub fn of(&self, role: Role) -> Option<usize> {
        self.by_role[role as usize]
    }

    #[inline]
    pub fn has(&self, role: Role) -> bool {
        self.of(role).is_some()
    }

    pub fn role_of(&self, column: usize) -> Option<Role> {
        Role::all().find(|&role| self.of(role) == Some(column))
    }
}

/// The column with the best of a role's names.
fn best(names: &[String], role: Role, in_contacts: bool) -> Option<usize> {
    let ranks = names.iter().map(|name| role.rank(name, in_contacts));
    let ranked = ranks.zip(0..).filter_map(|(rank, column)| Some((rank?, column)));
    ranked.min().map(|(_, column)| column)
}

/// The column that is the second end, if the column `u` is the first.
fn partner(names: &[String], u: usize) -> Option<usize> {
    let name = &names[u];
    let is_time = ["time", "date"].iter().any(|word| name.contains(word));
    if is_time || Role::Time.rank(name, true).is_some() {
        return None;
    }
    counterpart(name, names, &COUNTERPARTS)
}

/// The column whose name is `name` with the second word of a pair in place of the first.
fn counterpart(name: &str, names: &[String], pairs: &[(&str, &str)]) -> Option<usize> {
    pairs.iter().find_map(|(first, second)| {
        let in_front = name.strip_prefix(first).map(|rest| format!("{second}{rest}"));
        let behind = name.strip_suffix(first).map(|rest| format!("{rest}{second}"));
        let before_id =
            name.strip_suffix(&format!("{first}id")).map(|it| format!("{it}{second}id"));
        let mut spellings = [in_front, behind, before_id].into_iter().flatten();
        spellings.find_map(|spelling| names.iter().position(|other| *other == spelling))
    })
}
