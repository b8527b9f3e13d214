//! Splits rows into groups, and gives expressions their values on the rows that a group has so far.

use std::{cell::RefCell, cmp::Ordering, fmt::Write};

use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexMap;
use tempolab_core::{
    expr::{Evaluated, Expr, Gap, Name, Scope},
    value::Value,
};

use super::{aggregate, range::Range, runs_of};
use crate::{Term, results::Row};

/// Splits rows by the values of some terms. Numbers come in their order, and text as first met.
pub fn split<'s, 't>(rows: &[Row<'s>], by: impl IntoIterator<Item = &'t Term>) -> Vec<Group<'s>> {
    let by: Vec<&Term> = by.into_iter().collect();
    if by.is_empty() && !rows.is_empty() {
        return vec![Group::new(rows.to_vec())];
    }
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

/// How many rows these count as.
pub fn weight_of<'a, 's: 'a>(rows: impl IntoIterator<Item = &'a Row<'s>>) -> usize {
    rows.into_iter().map(|row| row.weight()).sum()
}

/// Why a row adds nothing to what its group gives for an expression, if it does not.
pub fn contributes(expr: &Expr, row: Row) -> Evaluated<()> {
    if expr.aggregates() {
        aggregate::reads_all(expr, row)
    } else {
        aggregate::value_on(expr, row).map(drop)
    }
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
    /// Why further rows may belong to it, if some may.
    pub openness: Option<Gap>,
    /// The arguments of aggregates that have turned out to have a value on every row.
    pub(super) whole: RefCell<Vec<Expr>>,
    /// Of each aggregate: its value so far, what it lacks, and its range.
    values: Memo<Evaluated>,
    pub(super) lacks: Memo<Evaluated<()>>,
    pub(super) ranges: Memo<Range>,
    /// Of each expression, whether it reads times from different machines.
    pub(super) mixtures: Memo<bool>,
}

/// What has been worked out of some expressions, since `x <= 2 * mean(x)` asks once for every row.
pub(super) struct Memo<T>(RefCell<Vec<(Expr, T)>>);

impl<T: Clone> Memo<T> {
    fn new() -> Self {
        Self(RefCell::default())
    }

    pub fn of(&self, expr: &Expr, work_out: impl FnOnce() -> T) -> T {
        if let Some((_, known)) = self.0.borrow().iter().find(|(other, _)| other == expr) {
            return known.clone();
        }
        let found = work_out();
        self.0.borrow_mut().push((expr.clone(), found.clone()));
        found
    }
}

impl<'s> Group<'s> {
    pub fn new(rows: Vec<Row<'s>>) -> Self {
        Self::open(rows, None)
    }

    pub(super) fn open(rows: Vec<Row<'s>>, openness: Option<Gap>) -> Self {
        Self {
            key: Vec::new(),
            rows,
            openness,
            whole: RefCell::default(),
            values: Memo::new(),
            lacks: Memo::new(),
            ranges: Memo::new(),
            mixtures: Memo::new(),
        }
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

    /// Whether some row counts as several.
    pub(super) fn is_weighted(&self) -> bool {
        self.rows.iter().any(|row| row.weight() > 1)
    }

    /// The mean of an expression on the rows that have a say in it.
    pub fn mean(&self, expr: &Expr) -> Option<f64> {
        aggregate::mean(expr, self).ok()?
    }

    /// The indexes of its runs.
    pub fn indexes(&self) -> Vec<usize> {
        runs_of(&self.rows).iter().map(|run| run.index).collect()
    }

    /// The scope of the group, or of one of its rows with aggregates over the group.
    pub(super) fn around<'g>(&'g self, row: Option<Row<'s>>) -> Around<'g, 's> {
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
        self.values.of(part, || aggregate::compute(part, self))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Around<'g, 's> {
    pub group: &'g Group<'s>,
    pub row: Option<Row<'s>>,
}

impl Around<'_, '_> {
    fn nearest(&self) -> &dyn Scope {
        self.row.as_ref().map_or(self.group, |row| row)
    }
}

impl Scope for Around<'_, '_> {
    fn value(&self, name: &Name) -> Option<Value> {
        self.nearest().value(name)
    }

    fn gap(&self, name: &Name) -> Gap {
        self.nearest().gap(name)
    }

    fn is_reported(&self, name: &Name) -> bool {
        self.nearest().is_reported(name)
    }

    fn beyond(&self, part: &Expr) -> Evaluated {
        if part.is_aggregate() { self.group.beyond(part) } else { self.nearest().beyond(part) }
    }
}
