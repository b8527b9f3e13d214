//! What a condition comes to on one row, or on one group as a whole.

use tempolab_core::expr::{self, Evaluated, Expr, Gap, Node, Scope};

use super::{
    Case, Group, aggregate,
    group::Around,
    sides::{self, Side, Sides},
    sure::{MIXED_MACHINES, Sure},
};
use crate::{Printed, PublishedLine, results::Row};

const FALSE_SO_FAR: Gap = Gap::Unsure("against it so far");

/// A condition, and what to show of it.
pub(super) struct Condition<'t, 's> {
    pub expr: &'t Expr,
    pub sides: Sides<'t>,
    pub published: Option<(&'s PublishedLine, &'s Printed)>,
}

pub(super) struct Weighing<'g, 's> {
    condition: &'g Condition<'g, 's>,
    pub around: Around<'g, 's>,
    /// What each of its rows lacks of all that the condition reads. It is empty if none lacks anything.
    lacks: Vec<Evaluated<()>>,
    /// The condition on the values that are there, and however the missing ones turn out.
    so_far: Evaluated<bool>,
    settled: Evaluated<bool>,
}

impl<'g, 's> Weighing<'g, 's> {
    /// One of the whole group if the condition has one value there, or else one of each row.
    pub fn all(
        condition: &'g Condition<'g, 's>,
        group: &'g Group<'s>,
    ) -> impl Iterator<Item = Self> {
        let aggregates = condition.expr.aggregates();
        let is_one = aggregates && is_one_for_group(condition.expr, group);
        let of_rows = group.rows.iter().copied().filter(move |_| !is_one).map(Some);
        is_one
            .then_some(None)
            .into_iter()
            .chain(of_rows)
            .map(move |row| Self::of(condition, aggregates, group.around(row)))
    }

    fn of(condition: &'g Condition<'g, 's>, aggregates: bool, around: Around<'g, 's>) -> Self {
        let expr = condition.expr;
        let has_say = around.row.map_or(Ok(()), |row| aggregate::has_say(expr, row));
        let so_far = has_say.clone().and_then(|()| expr.test(&around));
        let lacks = match around.row {
            Some(row) => {
                let own = has_say.and_then(|()| {
                    if aggregates { aggregate::counts_in(expr, row) } else { Ok(()) }
                });
                own.err().map(Err).into_iter().collect()
            }
            None if aggregate::is_known_to_be_whole(expr, around.group) => Vec::new(),
            None => around.group.rows.iter().map(|&row| aggregate::reads_all(expr, row)).collect(),
        };
        let is_plain = !aggregates && around.row.is_some_and(|row| !row.sheet.has_several_machines);
        let settled = match so_far {
            Ok(holds) if is_plain => Ok(holds),
            _ => Sure::of(expr, around).settle(expr).and_then(|it| Ok(expr::number(&it)? != 0.0)),
        };
        Self { condition, around, lacks, so_far, settled }
    }

    /// Why each of its rows is not covered, if it is not. Unless it is `judged`, being false is no reason.
    pub fn coverage(&self, judged: bool) -> impl Iterator<Item = (Row<'s>, Evaluated<()>)> {
        let shared = match (&self.so_far, &self.settled) {
            (_, Err(gap @ Gap::Text(_))) | (Err(gap), _) | (_, Err(gap @ MIXED_MACHINES)) => {
                Err(gap.clone())
            }
            (Ok(false), Err(_)) if judged => Err(FALSE_SO_FAR),
            (Ok(_), _) => Ok(()),
        };
        let rows = if self.around.row.is_some() {
            self.around.row.as_slice()
        } else {
            &self.around.group.rows
        };
        rows.iter().enumerate().map(move |(at, &row)| match (&shared, self.lacks.get(at)) {
            (Err(Gap::Text(_)), _) | (_, None | Some(Ok(()))) => (row, shared.clone()),
            (_, Some(own)) => (row, own.clone()),
        })
    }

    /// Whether it holds, at least so far. Runs that gave no answer may refute it, but bear nothing out.
    pub fn holds(&self) -> Option<bool> {
        let has_answers = self.lacks.is_empty() || self.lacks.iter().any(Result::is_ok);
        match (&self.settled, &self.so_far) {
            (Ok(false), _) => Some(false),
            (settled, Ok(so_far)) if has_answers => Some(*so_far || settled.is_ok()),
            _ => None,
        }
    }

    pub fn is_settled(&self) -> bool {
        self.settled.is_ok() && self.holds().is_some()
    }

    /// Whether another result could settle it. None does that for what its rows cannot have.
    pub fn is_open(&self) -> bool {
        !self.is_settled() && [&self.so_far, &self.settled] != [&Err(Gap::Inapplicable); 2]
    }

    pub fn case(&self) -> Case<'s> {
        let Condition { expr, sides, published } = self.condition;
        let mut sides = match self.is_settled() {
            true => sides::bounds(sides, Sure::of(expr, self.around)),
            false => sides::values(sides, &self.around),
        };
        sides.extend(published.map(|(_, printed)| Side {
            text: "published".to_owned(),
            value: printed.text.as_str().into(),
            bound: None,
        }));
        Case {
            row: self.around.row,
            line: published.map(|(line, _)| line),
            key: self.around.group.key.clone(),
            sides,
            holds: self.holds() == Some(true),
            is_settled: self.is_settled(),
        }
    }
}

/// Whether all that stands outside the aggregates is the same on all rows.
fn is_one_for_group(expr: &Expr, group: &Group) -> bool {
    match &expr.node {
        Node::Name(name) => {
            group.value(name).is_some()
                && group.rows.iter().all(|&row| aggregate::reads_all(expr, row).is_ok())
        }
        Node::Aggregate(..) => true,
        Node::OverVertices(_) => false,
        Node::Call(function, _) if function.reads_further() => false,
        _ => expr.operands().iter().all(|operand| is_one_for_group(operand, group)),
    }
}
