//! Selects rows, splits them into groups, and gives expressions their values for a group.

use std::{cell::RefCell, cmp::Ordering, fmt::Write};

use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexMap;
use tempolab_core::{
    expr::{Evaluated, Expr, Gap, Name, Scope},
    value::Value,
};

use super::aggregate;
use crate::{
    Selection, Term,
    results::{Row, Sheet},
};

/// The rows that a selection is about.
pub(super) struct Selected<'s> {
    pub rows: Vec<Row<'s>>,
    /// Those of which a missing value leaves open whether they are selected, or in which group.
    pub undecided: Vec<(Row<'s>, Gap)>,
}

impl<'s> Selected<'s> {
    pub fn of(sheet: &'s Sheet, selection: &Selection) -> Self {
        let mut selected = Self { rows: Vec::new(), undecided: Vec::new() };
        for row in sheet.rows() {
            match admits(selection, row).and_then(|is_in| is_placed(is_in, selection, row)) {
                Ok(true) => selected.rows.push(row),
                Ok(false) | Err(Gap::Inapplicable) => {}
                Err(gap) => selected.undecided.push((row, gap.in_row(row.index))),
            }
        }
        selected
    }
}

fn admits(selection: &Selection, row: Row) -> Evaluated<bool> {
    match &selection.filter {
        _ if !selection.has_solver(row.planned().run.solver) => Ok(false),
        Some(filter) => filter.expr.test(&row),
        None => Ok(true),
    }
}

/// Whether a row that `is_in` has a group. Rows to which a key does not apply make one of their own.
fn is_placed(is_in: bool, selection: &Selection, row: Row) -> Evaluated<bool> {
    for key in selection.by.iter().filter(|_| is_in) {
        match key.expr.evaluate(&row) {
            Ok(_) | Err(Gap::Inapplicable) => {}
            Err(gap) => return Err(gap),
        }
    }
    Ok(is_in)
}

/// The rows of a table or a chart. One with no answer stays in unless its parameters rule it out,
/// so that it is seen to be missing.
pub fn select<'s>(sheet: &'s Sheet, selection: &Selection) -> Vec<Row<'s>> {
    let is_shown = |row: &Row| match admits(selection, *row) {
        Ok(is_in) => is_in,
        Err(gap) => gap != Gap::Inapplicable && !row.is_solved(),
    };
    sheet.rows().filter(is_shown).collect()
}

/// Splits rows by the values of some terms. Numbers come in their order, and text as first met.
pub fn split<'s, 't>(rows: &[Row<'s>], by: impl IntoIterator<Item = &'t Term>) -> Vec<Group<'s>> {
    let by: Vec<&Term> = by.into_iter().collect();
    let mut spellings = vec![HashMap::new(); by.len()];
    let mut groups: IndexMap<Vec<usize>, Group, DefaultHashBuilder> = IndexMap::default();
    // These serve every row in turn, since a million rows would spend their time allocating.
    let mut key = Vec::new();
    let mut ranks = Vec::new();
    let mut spelling = String::new();
    for &row in rows {
        key.clear();
        key.extend(by.iter().map(|term| row.eval(term)));
        ranks.clear();
        for (value, seen) in key.iter().zip(&mut spellings) {
            ranks.push(rank_among(seen, value.as_ref(), &mut spelling));
        }
        if let Some(group) = groups.get_mut(&ranks) {
            group.rows.push(row);
        } else {
            groups.insert(ranks.clone(), Group { key: key.clone(), ..Group::new(vec![row]) });
        }
    }
    groups.sort_by(|ranks_a, a, ranks_b, b| {
        let mut orders = (0..by.len())
            .map(|at| compare_keys(&a.key[at], &b.key[at]).then(ranks_a[at].cmp(&ranks_b[at])));
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    });
    groups.into_values().collect()
}

/// Numbers the values that are spelt differently from 1, as they are met. A missing one is 0.
pub(super) fn rank_among(
    seen: &mut HashMap<String, usize>,
    value: Option<&Value>,
    spelling: &mut String,
) -> usize {
    let Some(value) = value else { return 0 };
    spelling.clear();
    write!(spelling, "{value}").expect("a string takes any text");
    let next = seen.len() + 1;
    *seen.entry_ref(spelling.as_str()).or_insert(next)
}

/// Numbers in their order, then all text, and then what is missing.
fn compare_keys(a: &Option<Value>, b: &Option<Value>) -> Ordering {
    match (a.as_ref().map(Value::number), b.as_ref().map(Value::number)) {
        (Some(Some(x)), Some(Some(y))) => x.total_cmp(&y),
        (a, b) => b.map(|it| it.is_some()).cmp(&a.map(|it| it.is_some())),
    }
}

/// Some rows, over which expressions may aggregate.
pub struct Group<'s> {
    /// The values that it was split by.
    pub key: Vec<Option<Value>>,
    pub rows: Vec<Row<'s>>,
    /// Each aggregate so far, since `x <= 2 * mean(x)` asks for its mean once for every row.
    known: RefCell<Vec<(Expr, Evaluated)>>,
}

impl<'s> Group<'s> {
    pub fn new(rows: Vec<Row<'s>>) -> Self {
        Self { key: Vec::new(), rows, known: RefCell::default() }
    }

    /// The values of an expression on the rows that have a say in it.
    pub fn values(&self, expr: &Expr) -> Vec<Value> {
        self.rows.iter().filter_map(|&row| aggregate::value_on(expr, row).ok()).collect()
    }

    /// The one value of a term: over the group if it aggregates, or else that on which its rows agree.
    pub fn common_value(&self, term: &Term) -> Option<Value> {
        if term.expr.aggregates() {
            return term.expr.eval(self);
        }
        let mut values = self.rows.iter().filter_map(|row| row.eval(term));
        values.next().filter(|first| values.all(|other| other == *first))
    }

    pub fn indexes(&self) -> Vec<usize> {
        self.rows.iter().map(|row| row.index).collect()
    }

    /// The number of rows that were tried and gave no answer.
    pub fn unsolved(&self) -> usize {
        self.rows.iter().filter(|row| row.was_tried() && !row.is_solved()).count()
    }

    /// The scope of one of its rows, in which aggregates are over the group.
    pub fn around(&self, row: Row<'s>) -> impl Scope {
        Around { group: self, row }
    }
}

impl Scope for Group<'_> {
    /// A name has a value for the group if all rows that have one agree on it.
    fn value(&self, name: &Name) -> Option<Value> {
        let mut values = self.rows.iter().filter_map(|row| row.value(name));
        values.next().filter(|first| values.all(|other| other == *first))
    }

    fn is_reported(&self, name: &Name) -> bool {
        self.rows.iter().any(|row| row.is_reported(name))
    }

    fn beyond(&self, part: &Expr) -> Evaluated {
        if let Some((_, value)) = self.known.borrow().iter().find(|(known, _)| known == part) {
            return value.clone();
        }
        let value = aggregate::compute(part, self);
        self.known.borrow_mut().push((part.clone(), value.clone()));
        value
    }
}

struct Around<'g, 's> {
    group: &'g Group<'s>,
    row: Row<'s>,
}

impl Scope for Around<'_, '_> {
    fn value(&self, name: &Name) -> Option<Value> {
        self.row.value(name)
    }

    fn gap(&self, name: &Name) -> Gap {
        self.row.gap(name)
    }

    fn is_reported(&self, name: &Name) -> bool {
        self.row.is_reported(name)
    }

    fn beyond(&self, part: &Expr) -> Evaluated {
        if part.is_aggregate() { self.group.beyond(part) } else { self.row.beyond(part) }
    }
}
