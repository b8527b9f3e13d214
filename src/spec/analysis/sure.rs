//! What an expression must come to, however the missing values turn out.
//!
//! An aggregate that lacks a row has no value here. But each part of an expression has a range: one 3
//! puts `max(v)` at 3 or above, and a timeout puts a time above its limit. That may settle the whole.

use std::{cell::RefCell, collections::HashMap};

use tempolab_core::{
    expr::{Aggregate, Evaluated, Expr, Function, Gap, Name, Node, Operator, Scope},
    value::Value,
};

use super::{Group, aggregate, group::Around, machines, range::Range};
use crate::{
    Term,
    results::{Row, statistics},
};

pub(super) const MIXED_MACHINES: Gap = Gap::Unsure("timed on different machines");

/// The range of each derived metric in each row, once it is known. A chain of them would otherwise
/// take exponential time.
type Derived = RefCell<HashMap<(usize, String), Range>>;

#[derive(Clone, Copy)]
pub(super) struct Sure<'g, 's> {
    around: Around<'g, 's>,
    /// Whether the expression compares times from different machines, so that none of them counts.
    hides_times: bool,
}

impl<'g, 's> Sure<'g, 's> {
    /// The scope in which to evaluate `expr` and its parts.
    pub fn of(expr: &Expr, around @ Around { group, row }: Around<'g, 's>) -> Self {
        let hides_times = match row {
            Some(row) if !row.sheet.has_several_machines => false,
            Some(row) if !expr.aggregates() => machines::are_mixed(expr, &[row]),
            _ => group.mixtures.of(expr, || machines::are_mixed(expr, &group.rows)),
        };
        Self { around, hides_times }
    }

    /// The value of `expr`, if nothing that is missing could change it.
    pub fn settle(self, expr: &Expr) -> Evaluated {
        let say = self.around.row.map_or(Ok(()), |row| aggregate::has_say(expr, row));
        match (say, expr.evaluate(&self)) {
            // What is so without its answer is not shown by a run that gave none.
            (Err(gap), Ok(_) | Err(Gap::Text(_))) => Err(gap),
            (_, known @ (Ok(_) | Err(Gap::Text(_) | Gap::Inapplicable))) => known,
            (say, Err(gap)) => match self.range(expr) {
                Range { low, high } if low == high => Ok(low.into()),
                _ => Err(say.err().unwrap_or(gap)),
            },
        }
    }

    pub fn range(self, expr: &Expr) -> Range {
        self.range_with(expr, &Derived::default())
    }

    fn in_row(self, row: Row<'s>) -> Self {
        Self { around: self.around.group.around(Some(row)), ..self }
    }

    fn hides(self, part: impl FnOnce() -> Expr) -> bool {
        let row = self.around.row.or(self.around.group.rows.first().copied());
        self.hides_times
            && row.is_some_and(|row| machines::reads_time(&part(), row.sheet.experiment))
    }

    fn hides_name(self, name: &Name) -> bool {
        self.hides(|| Term::named(None, &name.name).expr)
    }

    /// Why the whole group has no one value for a name, although those rows that have one may agree.
    fn gap_in_group(self, name: &Name) -> Option<Gap> {
        let Around { group, row: None } = self.around else { return None };
        let lacking = group.rows.iter().filter(|row| row.value(name).is_none());
        lacking.map(|row| row.gap(name)).find(|gap| *gap != Gap::Inapplicable)
    }

    fn range_with(self, expr: &Expr, derived: &Derived) -> Range {
        if let Ok(value) = expr.number(&self) {
            return Range::exactly(value);
        }
        let of = |part: &Expr| self.range_with(part, derived);
        match &expr.node {
            Node::Name(name) if !self.hides_name(name) => self.range_of_name(name, derived),
            Node::Negate(operand) => Range::exactly(0.0).combine(Operator::Subtract, of(operand)),
            Node::Not(operand) => of(operand).not(),
            Node::Binary(operator, left, right) => of(left).combine(*operator, of(right)),
            Node::Call(Function::If, arguments) => match of(&arguments[0]) {
                condition if condition.is_true() => of(&arguments[1]),
                condition if condition.is_false() => of(&arguments[2]),
                _ => Range::ANY,
            },
            Node::Call(Function::Abs, arguments) => of(&arguments[0]).abs(),
            Node::Call(Function::Close | Function::Finite, _) => Range::EITHER,
            Node::Call(function, arguments) if function.is_increasing() => monotone(
                |ends| Some(function.of(ends)),
                &arguments.iter().map(of).collect::<Vec<_>>(),
            ),
            Node::Aggregate(function, arguments) if !self.hides(|| expr.clone()) => {
                let work_out = || self.range_of_aggregate(*function, arguments, derived);
                self.around.group.ranges.of(expr, work_out)
            }
            _ => Range::ANY,
        }
    }

    fn range_of_name(self, name: &Name, derived: &Derived) -> Range {
        let Some(row) = self.around.row.and_then(|row| row.owner_of(name)) else {
            return Range::ANY;
        };
        if self.around.row.and_then(|row| row.line?.cell(name)).is_some() {
            return Range::ANY;
        }
        if let Some(definition) = row.sheet.experiment.derived.get(&name.name) {
            if !definition.is_plain() {
                return Range::ANY;
            }
            let place = (row.index, name.name.clone());
            if let Some(&known) = derived.borrow().get(&place) {
                return known;
            }
            // A definition may read a metric of its own name.
            derived.borrow_mut().insert(place.clone(), Range::ANY);
            let range = self.in_row(row).range_with(&definition.term.expr, derived);
            derived.borrow_mut().insert(place, range);
            return range;
        }
        let least =
            row.outcome().and_then(|it| it.details.as_ref()?.least.get(&name.name)?.number());
        let least = least.filter(|_| row.has_sure_status());
        least.map_or(Range::ANY, |low| Range { low, high: f64::INFINITY })
    }

    /// The range of what a row brings to an aggregate, unless that does not apply to it.
    fn contribution(self, argument: &Expr, row: Row<'s>, derived: &Derived) -> Option<Range> {
        let is_needless = || row.evaluate(argument).is_ok();
        match aggregate::value_on(argument, row) {
            Err(Gap::Inapplicable) => None,
            Err(Gap::Unanswered(_)) if is_needless() => Some(Range::ANY),
            _ => Some(self.in_row(row).range_with(argument, derived)),
        }
    }

    fn range_of_aggregate(
        self,
        function: Aggregate,
        arguments: &[Expr],
        derived: &Derived,
    ) -> Range {
        let group = self.around.group;
        let of_row = |&row: &Row<'s>| match function {
            Aggregate::Count if !row.was_tried() => Some(Range::EITHER),
            Aggregate::Solved if !row.has_sure_status() => Some(Range::EITHER),
            Aggregate::Count => Some(Range::exactly(1.0)),
            Aggregate::Solved => Some(Range::exactly(row.is_solved().into())),
            Aggregate::Par2 if row.has_sure_status() => {
                Some(Range::exactly(aggregate::penalised_time(row)))
            }
            Aggregate::Par2 => Some(Range::between(0.0, f64::INFINITY)),
            Aggregate::BootstrapLow | Aggregate::BootstrapHigh => Some(Range::ANY),
            _ => self.contribution(&arguments[0], row, derived),
        };
        let weighted = |row: &Row<'s>| match function {
            Aggregate::Sum | Aggregate::Count | Aggregate::Solved if row.weight() > 1 => {
                Some(of_row(row)?.combine(Operator::Multiply, Range::exactly(row.weight() as f64)))
            }
            Aggregate::Mean if row.weight() > 1 => Some(Range::ANY),
            _ => of_row(row),
        };
        let mut ranges: Vec<Range> = group.rows.iter().filter_map(weighted).collect();
        if group.openness.is_some() {
            // One range can stand for any number of further rows only in these.
            match function {
                Aggregate::Count | Aggregate::Solved => {
                    ranges.push(Range::between(0.0, f64::INFINITY))
                }
                Aggregate::All | Aggregate::Any | Aggregate::Min | Aggregate::Max => {
                    ranges.push(Range::ANY)
                }
                _ => return Range::ANY,
            }
        }
        let fold = |start: f64, operator| {
            let start = if ranges.is_empty() { Range::ANY } else { Range::exactly(start) };
            ranges.iter().fold(start, |all, &next| all.combine(operator, next))
        };
        let quantile = |share| monotone(|ends| statistics::quantile(ends, share), &ranges);
        match function {
            Aggregate::All => fold(1.0, Operator::And),
            Aggregate::Any => fold(0.0, Operator::Or),
            Aggregate::Sum | Aggregate::Count | Aggregate::Solved => fold(0.0, Operator::Add),
            Aggregate::Mean | Aggregate::Par2 => monotone(statistics::mean, &ranges),
            Aggregate::Geomean => monotone(statistics::geometric_mean, &ranges),
            Aggregate::Min => quantile(0.0),
            Aggregate::Median => quantile(0.5),
            Aggregate::Max => quantile(1.0),
            Aggregate::Quantile => quantile(arguments[1].number(&self).unwrap_or(f64::NAN)),
            _ => Range::ANY,
        }
    }
}

impl Scope for Sure<'_, '_> {
    fn value(&self, name: &Name) -> Option<Value> {
        self.around
            .value(name)
            .filter(|_| !self.hides_name(name) && self.gap_in_group(name).is_none())
    }

    fn gap(&self, name: &Name) -> Gap {
        match self.gap_in_group(name) {
            Some(gap) => gap,
            None if self.around.value(name).is_some() => MIXED_MACHINES,
            None => self.around.gap(name),
        }
    }

    fn is_reported(&self, name: &Name) -> bool {
        self.around.is_reported(name)
    }

    fn beyond(&self, part: &Expr) -> Evaluated {
        let so_far = self.around.beyond(part);
        if matches!(so_far, Err(Gap::Text(_))) {
            return so_far;
        }
        if part.is_aggregate() {
            let group = self.around.group;
            group.lacks.of(part, || has_all_rows(part, group))?;
        }
        if self.hides(|| part.clone()) { Err(MIXED_MACHINES) } else { so_far }
    }
}

/// Why an aggregate lacks a row that might have a say in it, if it does.
fn has_all_rows(part: &Expr, group: &Group) -> Evaluated<()> {
    let rows = if aggregate::is_known_to_be_whole(part, group) { &[][..] } else { &group.rows };
    let gaps = rows.iter().filter_map(|&row| aggregate::counts_in(part, row).err());
    let mut gaps = gaps.filter(|gap| *gap != Gap::Inapplicable).chain(group.openness.clone());
    gaps.next().map_or(Ok(()), Err)
}

/// The range of something that never falls when one of its numbers rises.
fn monotone(function: impl Fn(&[f64]) -> Option<f64>, ranges: &[Range]) -> Range {
    let (lows, highs): (Vec<f64>, Vec<f64>) = ranges.iter().map(|it| (it.low, it.high)).unzip();
    Range::between(function(&lows).unwrap_or(f64::NAN), function(&highs).unwrap_or(f64::NAN))
}
