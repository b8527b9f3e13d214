//! The columns by which a table's lines are sorted and joined.

use std::cmp::Ordering;

use super::Column;
use crate::value::Value;

#[derive(PartialEq)]
pub struct Key<'t> {
    pub(super) columns: Vec<&'t Column>,
    pub(super) lines: usize,
}

impl Key<'_> {
    /// Numbers come before text.
    #[inline]
    pub fn compare(&self, line: usize, other: &Self, its: usize) -> Ordering {
        let of_column = |(own, theirs): (&&Column, &&Column)| match (own, theirs) {
            (Column::Whole(own), Column::Whole(theirs)) => own[line].cmp(&theirs[its]),
            (Column::Text(own), Column::Text(theirs)) => own.get(line).cmp(theirs.get(its)),
            _ => compare_cells(own.get(line), theirs.get(its)),
        };
        let mut orders = self.columns.iter().zip(&other.columns).map(of_column);
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }

    /// The lines in its order, or else the first that repeats an earlier one. Lines that are in
    /// order already take linear time.
    pub fn order(&self) -> Result<Vec<usize>, usize> {
        let mut lines: Vec<usize> = (0..self.lines).collect();
        lines.sort_by(|&a, &b| self.compare(a, self, b));
        let repeats = lines.windows(2).filter(|pair| self.compare(pair[0], self, pair[1]).is_eq());
        repeats.map(|pair| pair[1]).min().map_or(Ok(lines), Err)
    }
}

/// A total order, in which 1 and 1.0 are equal. Whole numbers that round alike are in their own order.
fn compare_cells(one: Option<Value>, other: Option<Value>) -> Ordering {
    let place = |cell: &Option<Value>| match cell {
        Some(Value::Text(text)) => (1, 0.0, None, text.clone()),
        Some(value) => {
            let number = value.number().unwrap_or(f64::NAN) + 0.0;
            (
                0,
                number,
                value.whole().filter(|_| number.abs() >= crate::value::EXACT_BELOW),
                String::new(),
            )
        }
        None => (2, 0.0, None, String::new()),
    };
    let (a, b) = (place(&one), place(&other));
    a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then((a.2, a.3).cmp(&(b.2, b.3)))
}
