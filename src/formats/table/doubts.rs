//! The doubts that a table's headings and rows raise.

use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;
use tempolab_core::{
    catalog::Kind,
    error::{counted, excerpt},
};

use super::{
    Link, Role, Table,
    ends::{self, Sense},
    heading::plain,
    layout::{Layout, Origin},
    order::{self, Sample},
    unread::{may_be_a_time, may_matter},
};
use crate::{
    doubt::{Propose, Stop},
    lines::Lines,
    options::{Meaning, Options},
};

/// What would be in doubt only if the rows bear it out.
#[derive(Default)]
pub(super) struct Watch {
    /// The unread columns that matter as soon as they have a value.
    unread: Vec<usize>,
    /// An unread column that may be the time if the one that is read never changes, and that time.
    other_time: Option<(usize, String)>,
    /// Whether each vertex was a first end, and a second, if the ends may be of two kinds.
    sides: Option<Vec<[bool; 2]>>,
    /// A hash of each vertex's cells in the other pairs of ends. While it has just one, those describe it.
    traits: Option<(DefaultHashBuilder, Vec<Option<u64>>)>,
    /// Whether `head` stands before `tail`.
    is_head_first: bool,
}

impl Watch {
    pub fn new(layout: &Layout, options: &Options, is_in_series: bool) -> Self {
        let width = layout.headings.len().max(layout.sample.first().map_or(0, Vec::len));
        let other_ends = layout.columns.other_ends.concat();
        let describes_an_end =
            |column| other_ends.contains(&column) && Role::of(&layout.headings[column]).is_none();
        let mut unread =
            (0..width).filter(|&column| layout.is_passed_over(column) && !describes_an_end(column));
        let first_time = layout.first_time();
        let is_chosen = layout.is_chosen(Role::U) || layout.is_chosen(Role::V);
        let [u, v] = [Role::U, Role::V].map(|role| plain(layout.heading(role)));
        let has_two_kinds = match layout.sense(&layout.file_headings()) {
            Some(sense) => sense == Sense::TwoSides,
            None => {
                is_chosen && layout.first_cell(layout.columns_of(Role::U)[0]).parse::<f64>().is_ok()
            }
        };
        let mut watch = Self {
            unread: unread
                .clone()
                .filter(|&column| may_matter(layout, options, column, &first_time))
                .collect(),
            is_head_first: !is_chosen
                && u.contains("tail")
                && v.contains("head")
                && layout.origin != Origin::Parameter
                && layout.columns.of(Role::V) < layout.columns.of(Role::U),
            ..Self::default()
        };
        if layout.columns.kind == Kind::Contacts && !is_in_series && !layout.is_chosen(Role::Time) {
            watch.other_time =
                unread.rfind(|&column| may_be_a_time(layout, column)).map(|it| (it, first_time));
        }
        if has_two_kinds && options.bipartite.is_none() {
            watch.sides = Some(Vec::new());
        }
        // `source,target` name the whole end, where `id1,id2` may name a part.
        let are_whole = ends::pair(&u, &v).is_some_and(|pair| pair.stem.is_empty());
        if !other_ends.is_empty() && !is_chosen && !are_whole {
            watch.traits = Some(Default::default());
        }
        watch
    }
}

pub(super) fn about_comment(lines: &Lines, number: usize, line: &str) -> Stop {
    let mark = line.trim_start().chars().next().unwrap_or('#');
    let cause = format!(
        "`{}` may be a row or a comment; comments=none reads it, and comments='%#' skips all lines \
         that start with {mark}",
        excerpt(&line.replace('\t', " "))
    );
    lines.error_at(number, cause).propose("comments", "none")
}

impl Table<'_, '_> {
    /// What can be told before any row is read.
    pub(super) fn check_headings(&self) -> Result<(), Stop> {
        let layout = &self.layout;
        for role in Role::all() {
            self.check_encoding(self.heading(role))?;
        }
        if let (Kind::Contacts, Some(time)) = (self.kind(), layout.columns.of(Role::Time))
            && plain(&layout.headings[time]) == "traveltime"
            && !self.is_chosen(Role::Time)
        {
            let columns = layout.columns_with(Some(Role::Time), [time]);
            let cause = format!(
                "{} may be when a contact happens (columns={columns}), or a travel time whose \
                 probability has an unknown heading (columns=p=HEADING)",
                layout.listed([time].into_iter())
            );
            return Err(self.file_error(cause).propose("columns", columns));
        }
        if self.time_parts().is_some_and(|parts| parts.uses_the_name() && parts.unit().is_some())
            && !self
                .path()
                .file_name()
                .is_some_and(|name| name.to_string_lossy().to_lowercase().contains("day"))
        {
            let columns =
                layout.columns_by_heading(&[(Some(Role::Time), layout.columns_of(Role::Time))]);
            let cause = format!(
                "the rows have no day, and the number in the file's name may be one; name the files \
                 like day1.csv or by their dates if it is, or else give columns={columns}"
            );
            return Err(self.file_error(cause).propose("columns", columns));
        }
        if layout.origin == Origin::Parameter { self.check_order() } else { Ok(()) }
    }

    /// Holds the order that `columns` gives against the file's own header and its numbers.
    fn check_order(&self) -> Result<(), Stop> {
        let layout = &self.layout;
        let own = layout.file_headings();
        let is_time = |heading: &str| Role::of(heading) == Some(Role::Time);
        for (column, given) in layout.headings.iter().enumerate().filter(|(_, given)| *given != "_")
        {
            let is_elsewhere =
                own.iter().position(|it| plain(it) == plain(given)).is_some_and(|it| it != column);
            let is_end = matches!(layout.role_of(column), Some(Role::U | Role::V));
            if let Some(heading) = own.get(column)
                && (is_elsewhere || (is_end && is_time(heading)))
            {
                let cause = format!(
                    "`columns` reads column {} as `{given}`, but the header calls it `{}`; leave \
                     `columns` out, or pick by heading, as in columns=u=HEADING,v=HEADING,t=HEADING",
                    column + 1,
                    excerpt(heading)
                );
                return Err(self.file_error(cause).into());
            }
        }
        if let [Some(u), Some(v), Some(t)] =
            [Role::U, Role::V, Role::Time].map(|it| layout.columns.of(it))
            && self.kind() == Kind::Contacts
            && self.options.bipartite.is_none()
            && !layout.preamble.declared.two_sided
            && let Some(likeliest) = Sample::new(&layout.sample).objection([u, v, t])
        {
            let cause = format!(
                "`columns` makes an end of column {}, whose values look like times; the rows suggest \
                 columns={}. If the order is right, confirm it with bipartite=true or bipartite=false",
                likeliest[2] + 1,
                order::spelt(likeliest)
            );
            return Err(self.file_error(cause).into());
        }
        Ok(())
    }

    /// Whether the current row leads only from u to v.
    #[inline]
    pub(super) fn direction(&self) -> Result<bool, Stop> {
        if let Some(declared) = self.layout.declares(|column| self.row.cell(column))
            && self.options.directed.is_none()
            && self.kind() != Kind::TravelTimes
        {
            return Ok(declared);
        }
        self.is_directed.ok_or_else(|| {
            let [u, v] = [Role::U, Role::V].map(|role| excerpt(self.heading(role)));
            let cause = format!(
                "a row may lead only from `{u}` to `{v}`, or both ways; give directed=true or directed=false"
            );
            self.file_error(cause).propose("directed", true)
        })
    }

    /// KONECT's row with the weight -1 takes an edge away.
    pub(super) fn skip_removal(&mut self) -> Result<(), Stop> {
        if self.options.duration != Some(Meaning::Ignored) {
            let cause = "the row removes an edge, so edges last; duration=ignored makes one contact \
                         of each addition, and skips the removals";
            return Err(self.error(cause).propose("duration", "ignored"));
        }
        self.tally.count(1, "row", "for the removal of an edge skipped");
        Ok(())
    }

    #[inline]
    pub(super) fn check_row(&mut self, link: Link) -> Result<(), Stop> {
        if !self.lines.is_ascii() {
            Role::all().try_for_each(|role| self.check_encoding(&self.text(role)))?;
        }
        if self
            .watch
            .unread
            .iter()
            .any(|&column| !matches!(self.row.cell(column), "" | "0" | "0.0"))
        {
            return Err(self.about_unread());
        }
        if self.watch.other_time.as_ref().is_some_and(|(_, first)| *first != self.text(Role::Time))
        {
            self.watch.other_time = None;
        }
        if self.watch.is_head_first && link.is_directed {
            return Err(self.about_head_and_tail());
        }
        if self.watch.sides.is_some() || self.watch.traits.is_some() {
            self.check_vertices(link)?;
        }
        Ok(())
    }

    fn check_vertices(&mut self, Link { u, v, .. }: Link) -> Result<(), Stop> {
        let count = u.max(v).index() + 1;
        for (side, (vertex, role)) in [(u, Role::U), (v, Role::V)].into_iter().enumerate() {
            if let Some(sides) = &mut self.watch.sides {
                sides.resize(sides.len().max(count), [false; 2]);
                sides[vertex][side] = true;
                if sides[vertex] == [true; 2] {
                    let cause = "is a name on both sides; bipartite=true makes two vertices of it, \
                                 and bipartite=false one";
                    return Err(self.cell_error(role, cause).propose("bipartite", true));
                }
            }
            if let Some((hasher, traits)) = &mut self.watch.traits {
                let cells =
                    self.layout.columns.other_ends.iter().map(|pair| self.row.cell(pair[side]));
                let hash = cells.fold(0, |hash: u64, cell| hasher.hash_one((hash, cell)));
                traits.resize(traits.len().max(count), None);
                if *traits[vertex].get_or_insert(hash) != hash {
                    return Err(self.about_other_ends());
                }
            }
        }
        Ok(())
    }

    /// What can be told only after the last row.
    pub(super) fn check_whole(&self) -> Result<(), Stop> {
        if let Some((column, time)) = self.watch.other_time.as_ref().filter(|_| self.rows > 1) {
            let columns = self.layout.columns_with(Some(Role::Time), [*column]);
            let confirming = match self.layout.origin {
                Origin::Line(_) => {
                    self.layout.columns_with(Some(Role::Time), self.layout.columns_of(Role::Time))
                }
                _ => self.layout.columns_with(None, [*column]),
            };
            let cause = format!(
                "every row has the time {}, and the column {} is not read; give columns={columns} if \
                 that is the time, or else columns={confirming}",
                excerpt(time),
                self.layout.listed([*column].into_iter())
            );
            return Err(self.file_error(cause).propose("columns", columns));
        }
        match self.layout.preamble.declared.rows {
            Some(stated) if stated != self.rows && self.options.size_line.is_none() => {
                let cause = format!(
                    "it states {} but has {}, so it may be cut short; size_line=ignored reads it as it is",
                    counted(stated, "row"),
                    self.rows
                );
                Err(self.file_error(cause).propose("size_line", "ignored"))
            }
            _ => Ok(()),
        }
    }

    #[cold]
    pub(super) fn about_empty_end(&self, role: Role) -> Stop {
        let heading = excerpt(self.heading(role));
        let cause =
            format!("the row has no value for `{heading}`; skip_ends=empty skips such rows");
        self.error(cause).propose("skip_ends", "empty")
    }

    #[cold]
    fn about_unread(&self) -> Stop {
        let unread = self.watch.unread.iter().copied();
        let columns = self.layout.columns_with(None, unread.clone());
        let advice = match self.layout.origin {
            Origin::Line(_) => "columns=t=HEADING, t=DATE+TIME or travel=HEADING",
            _ => "columns=u,v,date,time",
        };
        let cause = format!(
            "the column {} is not read, but may be part of the time or stand for one that is read; \
             give it a role, as in {advice}, or leave it out with columns={columns}",
            self.layout.listed(unread)
        );
        self.error(cause).propose("columns", columns)
    }

    #[cold]
    fn about_head_and_tail(&self) -> Stop {
        let [tail, head] = [Role::U, Role::V].map(|role| self.layout.columns_of(role));
        let from = |u: &Vec<usize>, v: &Vec<usize>| {
            self.layout
                .columns_by_heading(&[(Some(Role::U), u.clone()), (Some(Role::V), v.clone())])
        };
        let (forward, backward) = (from(&head, &tail), from(&tail, &head));
        let cause = format!(
            "an arc leads from head to tail in knowledge graphs (columns={forward}), and from tail \
             to head in graph theory (columns={backward})"
        );
        self.file_error(cause).propose("columns", forward)
    }

    #[cold]
    fn about_other_ends(&self) -> Stop {
        let layout = &self.layout;
        let own = [Role::U, Role::V].map(|role| layout.columns_of(role)[0]);
        let other = layout.columns.other_ends[0];
        let [first, second, both] = [&[own][..], &[other], &[own, other]].map(|pairs| {
            let end = |side: usize| pairs.iter().map(|pair| pair[side]).collect();
            layout.columns_by_heading(&[(Some(Role::U), end(0)), (Some(Role::V), end(1))])
        });
        let cause = format!(
            "several pairs of columns may be the ends; give columns={first} or columns={second}, or \
             columns={both} if a name has two parts"
        );
        let has_loops = layout.sample.iter().any(|row| row.get(own[0]) == row.get(own[1]));
        self.error(cause).propose("columns", if has_loops { both } else { first })
    }
}
