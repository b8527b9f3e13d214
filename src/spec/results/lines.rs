//! The lines of a run's table, each with the line of the same key in other solvers' tables.

use std::sync::Arc;

use tempolab_core::{
    expr::{Evaluated, Gap, Name},
    table::{Table, VERTEX},
    value::Value,
};

use super::{KeptTable, Row};
use crate::Over;

/// The name of a line's number, which counts from 1 in a table with no key.
pub const LINE: &str = "line";

const NO_TABLE: Gap = Gap::Unsure("without the table");
const NO_KEY: Gap = Gap::Unsure("from a table with no `key` to join on");
const NO_LINE: Gap = Gap::Unsure("in only one of the tables");
const SORTED: Gap = Gap::Unsure("with no `line`, as their table is sorted by its key");
const THINNED: Gap = Gap::Unsure("thinned out of a curve");

/// The run's own lines come first. A key that only another solver has is a line too, so that it is
/// seen to be missing.
#[derive(Default)]
pub(super) struct Lines {
    over: Over,
    /// The run's own table, and then those of the solvers that are read.
    sides: Vec<Side>,
    key: Vec<String>,
    count: usize,
    /// Why there may be further lines.
    rest: Option<Gap>,
}

struct Side {
    label: Option<String>,
    table: Evaluated<Arc<Table>>,
    /// Its line for each of the joined ones, unless those are the same.
    places: Option<Vec<Option<u32>>>,
}

/// One of the lines. The one after the last stands for all that are not known.
#[derive(Clone, Copy)]
pub struct Line<'s> {
    lines: &'s Lines,
    pub(crate) number: usize,
}

impl Lines {
    pub fn of(run: Row, over: &Over) -> Self {
        let own = match kept(run, &over.table).and_then(|kept| run.sheet.load(kept)) {
            Ok(table) => table,
            Err(gap) => {
                let rest = Some(gap).filter(|gap| *gap != Gap::Inapplicable);
                return Self { over: over.clone(), rest, ..Self::default() };
            }
        };
        let mut lines = Self {
            over: over.clone(),
            key: own.key.clone(),
            count: own.len(),
            rest: own.is_thinned.then_some(THINNED),
            sides: vec![Side { label: None, table: Ok(own), places: None }],
        };
        for name in &over.of_others {
            let Some(other) = run.owner_of(name) else { continue };
            let kept = kept(other, &over.table);
            let is_read = match &kept {
                Ok(kept) => kept.columns.contains(&name.name) || kept.lines == 0,
                Err(gap) => *gap != Gap::Inapplicable && other.metric(&name.name).is_none(),
            };
            if is_read && lines.side(name).is_none() {
                let table = kept.and_then(|kept| run.sheet.load(kept));
                let side = match &table {
                    Ok(theirs) if other.index != run.index => lines.join(theirs),
                    _ => Ok(None),
                };
                let (table, places) = side.map_or_else(|gap| (Err(gap), None), |it| (table, it));
                lines.rest = lines.rest.or(table.as_ref().err().cloned());
                lines.sides.push(Side { label: name.owner.clone(), table, places });
            }
        }
        lines
    }

    /// The places of a further side. A key that only that has becomes a further line.
    fn join(&mut self, theirs: &Table) -> Evaluated<Option<Vec<Option<u32>>>> {
        if self.key.is_empty() {
            self.key.clone_from(&theirs.key);
        }
        let their_key = theirs.key_of(&self.key).filter(|_| !self.key.is_empty()).ok_or(NO_KEY)?;
        let own = self.sides[0].table.as_ref().ok().and_then(|own| own.key_of(&self.key));
        if own.ok_or(NO_KEY)? == their_key {
            return Ok(None);
        }
        // A key that only one side has declared may be repeated in the other.
        let mut unmatched = their_key.order().or(Err(NO_KEY))?;
        let mut places = vec![None; self.count];
        for side in &self.sides {
            let Some(table) = side.table.as_ref().ok().filter(|_| !unmatched.is_empty()) else {
                continue;
            };
            let key = table.key_of(&self.key).ok_or(NO_KEY)?;
            let mut numbers = vec![0; table.len()];
            for number in 0..self.count {
                side.line(table, number).into_iter().for_each(|line| numbers[line] = number);
            }
            let mut known = key.order().or(Err(NO_KEY))?.into_iter().peekable();
            unmatched.retain(|&line| {
                while known.next_if(|&it| key.compare(it, &their_key, line).is_lt()).is_some() {}
                let same = known.next_if(|&it| key.compare(it, &their_key, line).is_eq());
                same.inspect(|&it| places[numbers[it]] = Some(line as u32)).is_none()
            });
        }
        places.extend(unmatched.into_iter().map(|line| Some(line as u32)));
        self.count = places.len();
        Ok(Some(places))
    }

    fn side(&self, name: &Name) -> Option<&Side> {
        self.sides.iter().find(|side| side.label == name.owner)
    }

    pub fn all(&self) -> impl Iterator<Item = Line<'_>> + Clone {
        let count = self.count + usize::from(self.rest.is_some());
        (0..count).map(|number| Line { lines: self, number })
    }
}

fn kept<'s>(run: Row<'s>, name: &str) -> Evaluated<&'s KeptTable> {
    let expected = run.planned().solver.may_have_table(name);
    match run.outcome().and_then(|outcome| outcome.tables()?.get(name)) {
        Some(kept) => Ok(kept),
        None if !expected => Err(Gap::Inapplicable),
        None if run.is_solved() => Err(NO_TABLE),
        None => Err(run.unanswered()),
    }
}

impl Side {
    /// `None` if its table is known to have no such column.
    #[inline]
    fn cell(&self, name: &str, number: usize) -> Option<Evaluated> {
        let table = match &self.table {
            Ok(table) => table,
            Err(gap) => return Some(Err(gap.clone())),
        };
        let Some(column) = table.column(name) else {
            return table.columns.is_empty().then_some(Err(NO_LINE));
        };
        Some(
            self.line(table, number)
                .ok_or(NO_LINE)
                .and_then(|line| column.get(line).ok_or(Gap::Null)),
        )
    }

    #[inline]
    fn line(&self, table: &Table, number: usize) -> Option<usize> {
        match &self.places {
            Some(places) => places.get(number).copied().flatten().map(|line| line as usize),
            None => (number < table.len()).then_some(number),
        }
    }
}

impl<'s> Line<'s> {
    /// Why it stands for lines that are not known, if it does.
    #[inline]
    pub fn unknown(self) -> Option<&'s Gap> {
        self.lines.rest.as_ref().filter(|_| self.number == self.lines.count)
    }

    pub(super) fn over(self) -> &'s Over {
        &self.lines.over
    }

    /// The line with its number among other lines, or else the one after their last.
    pub(super) fn among(self, lines: &Lines) -> Line<'_> {
        Line { lines, number: self.number.min(lines.count) }
    }

    /// Whether it stands for the points that a long curve has lost.
    pub fn is_thinned_out(self) -> bool {
        self.unknown() == Some(&THINNED)
    }

    /// Whether one of the joined tables lacks its key.
    pub fn is_unmatched(self) -> bool {
        let lacks =
            |side: &Side| side.table.as_ref().is_ok_and(|it| side.line(it, self.number).is_none());
        self.unknown().is_none() && self.lines.sides.iter().any(lacks)
    }

    /// The names that tell it from the others.
    pub fn key(self) -> Vec<&'s str> {
        match &self.lines.key[..] {
            [] => vec![LINE],
            key => key.iter().map(String::as_str).collect(),
        }
    }

    /// Its value for `name`, unless that is no column.
    #[inline]
    pub(crate) fn cell(self, name: &Name) -> Option<Evaluated> {
        let is_own = name.owner.is_none();
        let cell = self.lines.side(name).and_then(|side| side.cell(&name.name, self.number));
        match cell {
            Some(Ok(value)) => Some(Ok(value)),
            _ if is_own && name.name == LINE && self.unknown().is_none() => {
                let as_printed =
                    self.lines.sides[0].table.as_ref().is_ok_and(|it| it.key.is_empty());
                Some(as_printed.then(|| Value::from(self.number + 1)).ok_or(SORTED))
            }
            Some(Err(_)) if self.unknown().is_some() => self.unknown().cloned().map(Err),
            Some(Err(gap)) if is_own && self.lines.key.contains(&name.name) => {
                let mut sides = self.lines.sides.iter();
                Some(sides.find_map(|side| side.cell(&name.name, self.number)?.ok()).ok_or(gap))
            }
            other => other,
        }
    }

    /// Whether `name` is a column whose text a program made up, so that it cannot be a number.
    pub(super) fn is_reported(self, name: &Name) -> Option<bool> {
        self.cell(name).map(|_| name.name != VERTEX)
    }
}
