//! What each column holds, as told by its heading.

use tempolab_core::{catalog::Kind, error::excerpt};

use super::{
    choices::Choice,
    ends,
    heading::{Heading, plain, seconds_in},
};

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
    Zone,
}

/// Each role's names, best first, as [`plain`] spells them.
const NAMES: [(Role, &str); 15] = [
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
    (Role::Travel, "travel lambda λ traversaltime transitiontime transit transittime"),
    (Role::Arrival, "arrival arrivaltime arrtime arrtimeut arr"),
    (Role::Duration, "duration dur callduration tripduration"),
    (Role::End, "end terminus endtime tend timeend stoptime enddate endedat"),
    (Role::Zone, "timezone tz utcoffset gmtoffset"),
];

/// Further names of the time, which count only for contacts. A table of random edges may have a
/// column `year` without being a table of travel times.
const CONTACT_TIMES: &str = "departure departuretime deptime deptimeut dep onset start starttime \
    tstart timestart startedat startdate begin unixts blocktimestamp createdat createdutc eventtime \
    epoch timestep step snapshot frame timeset timeinterval year yr month week hour minute second";

/// Words for when a row starts, each with those for when it then ends: `start_time,finish_time`.
const STARTS_AND_ENDS: [(&str, &str); 6] = [
    ("start", "end stop finish"),
    ("begin", "end finish"),
    ("onset", "offset terminus"),
    ("departure", "arrival"),
    ("dep", "arr"),
    ("time", ""),
];

impl Role {
    pub const COUNT: usize = NAMES.len();

    pub fn all() -> impl Iterator<Item = Self> {
        NAMES.into_iter().map(|(role, _)| role)
    }

    pub fn name(self) -> &'static str {
        NAMES[self as usize].1.split(' ').next().unwrap_or_default()
    }

    /// The role that a heading names. A length of time may end in its unit, as `travel_minutes` does.
    pub(super) fn of(heading: &str) -> Option<Self> {
        let name = plain(heading);
        Self::all().find(|role| role.rank(&name, true).is_some()).or_else(|| {
            let name = Heading::new(heading).before_unit()?.replace("traveltime", "travel");
            [Self::Travel, Self::Duration].into_iter().find(|role| role.rank(&name, true).is_some())
        })
    }

    /// The place of `name` among the role's names. A start such as `start_minute` comes last.
    pub(super) fn rank(self, name: &str, in_contacts: bool) -> Option<usize> {
        let is_time = self == Self::Time && in_contacts;
        let further = if is_time { CONTACT_TIMES } else { "" };
        let mut names = NAMES[self as usize].1.split(' ').chain(further.split_whitespace());
        let mut rests = STARTS_AND_ENDS.iter().filter_map(|(start, _)| name.strip_prefix(start));
        match names.position(|known| known == name) {
            None if is_time && rests.any(counts_time) => Some(usize::MAX),
            place => place,
        }
    }

    /// The roles that a kind of table has, besides the two ends.
    fn of_kind(kind: Kind) -> &'static [Self] {
        use Role::*;
        match kind {
            Kind::TravelTimes => &[Time, Probability, Cost, Edge],
            Kind::RandomEdges => &[Probability, Vanishing, Table, History],
            _ => &[Time, Edge, Weight, Travel, Arrival, Duration, End, Zone],
        }
    }
}

/// Whether a word is a unit or a name of the time.
fn counts_time(word: &str) -> bool {
    let mut names = NAMES[Role::Time as usize].1.split(' ').chain(CONTACT_TIMES.split_whitespace());
    seconds_in(word).is_some() || names.any(|name| name == word)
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
    /// The columns whose cells are joined to that of a role's first.
    pub joined: Vec<(Role, usize)>,
    /// The other pairs of columns that could be the two ends.
    pub other_ends: Vec<[usize; 2]>,
    /// The columns that are unread on purpose.
    pub left_out: Vec<usize>,
}

impl Columns {
    /// With `may_lack_time`, contacts need no column for their time.
    pub fn find(
        headings: &[String],
        choices: &[Choice],
        may_lack_time: bool,
    ) -> Result<Self, Misfit> {
        let mut names: Vec<String> = headings.iter().map(|heading| plain(heading)).collect();
        let mut columns = Self {
            kind: Kind::Contacts,
            by_role: [None; Role::COUNT],
            joined: Vec::new(),
            other_ends: Vec::new(),
            left_out: (0..headings.len()).filter(|&column| headings[column] == "_").collect(),
        };
        for choice in choices.iter().filter(|choice| choice.heading != "_") {
            let chosen =
                choice.columns(headings).ok_or_else(|| Misfit::Absent(choice.heading.clone()))?;
            chosen.iter().for_each(|&column| names[column].clear());
            let Some(role) = choice.role else {
                columns.left_out.extend(chosen);
                continue;
            };
            columns.by_role[role as usize] = Some(chosen[0]);
            columns.joined.extend(chosen[1..].iter().map(|&column| (role, column)));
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
            columns.find_times(headings, &names, &open);
        }
        columns.find_ends(&names, &open);
        columns.complete(headings, &names, may_lack_time)
    }

    /// Finds when a contact starts, and how long it lasts.
    fn find_times(&mut self, headings: &[String], names: &[String], open: &[Role]) {
        // Beside another column of times, `travel_time` is how long a contact takes.
        let travel = names.iter().position(|name| name == "traveltime");
        if open.contains(&Role::Time) {
            let mut others = names.to_vec();
            travel.inspect(|&column| others[column].clear());
            self.by_role[Role::Time as usize] = best(&others, Role::Time, true).or(travel);
        }
        let Some(time) = self.of(Role::Time) else { return };
        let start = plain(&headings[time]);
        for (column, name) in
            names.iter().enumerate().filter(|&(it, name)| it != time && !name.is_empty())
        {
            let role = match (Role::of(&headings[column]), ending(&start, name)) {
                _ if Some(column) == travel => Role::Travel,
                (Some(role @ (Role::Travel | Role::Duration)), _) | (None, Some(role)) => role,
                _ => continue,
            };
            if open.contains(&role) {
                self.by_role[role as usize].get_or_insert(column);
            }
        }
    }

    /// Finds ends that have no known names: as counterparts, or as a known name with `id`.
    fn find_ends(&mut self, names: &[String], open: &[Role]) {
        const MOST: usize = 200;
        let is_free =
            |&column: &usize| matches!(Role::of(&names[column]), None | Some(Role::U | Role::V));
        let free: Vec<usize> = (0..names.len().min(MOST)).filter(is_free).collect();
        let mut pairs = Vec::new();
        for &u in free.iter().filter(|&&u| ends::may_be_first(&names[u])) {
            let is_partner = |&&v: &&usize| {
                let is_time = |stem: &str| stem.contains("time") || stem.contains("date");
                v != u && ends::pair(&names[u], &names[v]).is_some_and(|pair| !is_time(pair.stem))
            };
            pairs.extend(free.iter().find(is_partner).map(|&v| [u, v]));
        }
        let are_open = open.contains(&Role::U) && open.contains(&Role::V);
        if let Some(&[u, v]) = pairs.first()
            && are_open
            && !(self.has(Role::U) && self.has(Role::V))
        {
            self.by_role[Role::U as usize] = Some(u);
            self.by_role[Role::V as usize] = Some(v);
        }
        let stems: Vec<_> = names.iter().map(|it| it.trim_end_matches("id").to_owned()).collect();
        for role in [Role::U, Role::V].into_iter().filter(|role| open.contains(role)) {
            self.by_role[role as usize] = self.of(role).or_else(|| best(&stems, role, false));
        }
        pairs.retain(|pair| pair.iter().all(|&column| self.role_of(column).is_none()));
        self.other_ends = pairs;
    }

    /// Drops the roles that the kind has no use for, and checks the others.
    fn complete(
        mut self,
        headings: &[String],
        names: &[String],
        may_lack_time: bool,
    ) -> Result<Self, Misfit> {
        let mut missing = vec![Role::U, Role::V];
        if self.kind == Kind::Contacts && !may_lack_time {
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
        Role::all()
            .find(|&role| self.of(role) == Some(column) || self.joined.contains(&(role, column)))
    }

    pub fn leave_out(&mut self, role: Role) {
        self.left_out.extend(self.by_role[role as usize].take());
        self.joined.retain(|&(other, _)| other != role);
    }
}

/// The column with the best of a role's names.
fn best(names: &[String], role: Role, in_contacts: bool) -> Option<usize> {
    let ranks = names.iter().map(|name| role.rank(name, in_contacts));
    let ranked = ranks.zip(0..).filter_map(|(rank, column)| Some((rank?, column)));
    ranked.min().map(|(_, column)| column)
}

/// The role of the column `name`, if it is the counterpart of the time's heading `start`.
fn ending(start: &str, name: &str) -> Option<Role> {
    let (first, _) = STARTS_AND_ENDS.iter().find(|(first, seconds)| {
        start.contains(first)
            && seconds.split_whitespace().any(|second| start.replacen(first, second, 1) == name)
    })?;
    Some(if first.starts_with("dep") { Role::Arrival } else { Role::End })
}
