//! Single values for macros and tables, and whether the rows settle them.

use std::collections::BTreeSet;

use tempolab_core::{
    expr::{Evaluated, Expr, Gap},
    value::Value,
};

use super::{
    Group, Selected, aggregate, machines,
    sure::{MIXED_MACHINES, Sure},
};
use crate::{
    Macro,
    results::{Row, Sheet},
};

const TRIALS_DIFFER: Gap = Gap::Unsure("trials differ");

/// The value of a macro, if it is the same in each trial and however the missing rows turn out.
pub(super) fn macro_value(Macro { term, selection, .. }: &Macro, sheet: &Sheet) -> Evaluated {
    let readings = sheet.readings().iter();
    let values =
        readings.map(|reading| Selected::of(reading, selection).into_group().settle(&term.expr));
    the_one(values, TRIALS_DIFFER)
}

/// The value on which all agree.
fn the_one(mut values: impl Iterator<Item = Evaluated>, disagreement: Gap) -> Evaluated {
    let first = values.next().ok_or(Gap::Inapplicable)??;
    for value in values {
        if value? != first {
            return Err(disagreement);
        }
    }
    Ok(first)
}

impl<'s> Group<'s> {
    /// The value of an expression that aggregates, or else that on which all rows agree.
    pub(super) fn settle(&self, expr: &Expr) -> Evaluated {
        if expr.aggregates() {
            return Sure::of(expr, self.around(None)).settle(expr);
        }
        let values =
            self.rows.iter().map(|&row| expr.evaluate(&Sure::of(expr, self.around(Some(row)))));
        let values = values.filter(|value| *value != Err(Gap::Inapplicable));
        the_one(values.chain(self.openness.clone().map(Err)), Gap::Inapplicable)
    }

    /// Why what its rows give for `expr` may not be all the truth. It is empty if that is settled.
    pub fn reservations(&self, expr: &Expr) -> BTreeSet<String> {
        let Some(first) = self.rows.first() else { return BTreeSet::new() };
        let mut gaps = Vec::new();
        let mut in_first_trial: Option<Vec<Option<Value>>> = None;
        for sheet in first.sheet.readings() {
            let rows = self.rows.iter().map(|row| row.in_sheet(sheet)).collect();
            let group = Group::open(rows, self.openness.clone());
            gaps.extend(group.gaps(expr));
            if sheet.trial.is_some() {
                let values = match expr.aggregates() {
                    true => vec![expr.eval(&group)],
                    false => group.rows.iter().map(|row| expr.eval(row)).collect(),
                };
                let differs = *in_first_trial.get_or_insert_with(|| values.clone()) != values;
                gaps.extend(differs.then_some(TRIALS_DIFFER));
            }
        }
        gaps.dedup();
        gaps.iter().filter(|gap| **gap != Gap::Inapplicable).map(Gap::to_string).collect()
    }

    fn gaps(&self, expr: &Expr) -> Vec<Gap> {
        let aggregates = expr.aggregates();
        if aggregates && self.settle(expr).is_ok() {
            return Vec::new();
        }
        let of_row = |&row: &Row| match aggregates {
            true => aggregate::reads_all(expr, row).err(),
            false => row.evaluate(expr).err(),
        };
        let mixture = machines::are_mixed(expr, &self.rows).then_some(MIXED_MACHINES);
        self.rows.iter().filter_map(of_row).chain(self.openness.clone()).chain(mixture).collect()
    }
}
