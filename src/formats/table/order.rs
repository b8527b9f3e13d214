//! The order of columns that the first rows suggest, for a table without a header.

use std::collections::HashSet;

use super::dates::{is_clock, is_date};

/// The columns of u, v and t.
pub(super) type Order = [usize; 3];

struct Column<'a> {
    values: HashSet<&'a str>,
    /// Whether it could be a time at all.
    is_numeric: bool,
    /// Whether it has dates, times of day, or numbers as large as the seconds since 1970.
    has_stamps: bool,
    is_rising: bool,
}

pub(super) struct Sample<'a> {
    columns: Vec<Column<'a>>,
    rows: usize,
}

impl<'a> Sample<'a> {
    pub fn new(rows: &'a [Vec<String>]) -> Self {
        const WIDEST: usize = 8;
        let width = rows.iter().map(Vec::len).min().unwrap_or(0).min(WIDEST);
        let column = |column: usize| {
            let cells = || rows.iter().map(move |row| row[column].as_str());
            let numbers: Option<Vec<f64>> = cells().map(|cell| cell.parse().ok()).collect();
            let has_stamps = match &numbers {
                Some(numbers) => numbers.iter().all(|&number| number > 1e8),
                None => cells().all(|cell| is_date(cell) || is_clock(cell.as_bytes())),
            };
            let is_numeric = numbers.is_some() || has_stamps;
            let is_rising = numbers.is_some_and(|numbers| numbers.is_sorted());
            Column { values: cells().collect(), is_numeric, has_stamps, is_rising }
        };
        Self { columns: (0..width).map(column).collect(), rows: rows.len() }
    }

    /// The ends stand side by side and share their names. The time has stamps, or many values.
    pub fn likeliest(&self) -> Option<Order> {
        let after_ends = (2..self.columns.len()).rev().map(|time| [0, 1, time]);
        let orders = [[1, 2, 0]].into_iter().filter(|_| self.columns.len() > 2).chain(after_ends);
        let score = |order: &Order| {
            let time = &self.columns[order[2]];
            let rising = if time.is_rising && time.values.len() > 1 { 0.1 } else { 0.0 };
            let likeness = self.shared(*order, usize::max) + rising;
            (
                self.has_stamps_as_time(*order),
                (likeness * 1e6) as u64,
                order[0] == 0,
                time.values.len(),
            )
        };
        orders.filter(|order| self.columns[order[2]].is_numeric).max_by_key(score)
    }

    /// Another order, if the rows speak clearly against the `given` one.
    pub fn objection(&self, given: Order) -> Option<Order> {
        const ENOUGH_ROWS: usize = 20;
        let likeliest =
            self.likeliest().filter(|_| given.iter().all(|&it| it < self.columns.len()))?;
        let has_time_as_end = given[..2].contains(&likeliest[2]);
        let by_stamps = self.has_stamps_as_time(likeliest) && !self.columns[given[2]].has_stamps;
        let by_names = self.rows >= ENOUGH_ROWS
            && self.shared(given, usize::min) < 0.2
            && self.shared(likeliest, usize::max) > 0.3;
        if has_time_as_end && (by_stamps || by_names) { Some(likeliest) } else { None }
    }

    fn has_stamps_as_time(&self, order: Order) -> bool {
        order.map(|column| self.columns[column].has_stamps) == [false, false, true]
    }

    /// The names that the two ends share, as a part of the `size` of their two sets.
    fn shared(&self, [u, v, _]: Order, size: fn(usize, usize) -> usize) -> f64 {
        let [u, v] = [u, v].map(|column| &self.columns[column].values);
        u.intersection(v).count() as f64 / size(u.len(), v.len()) as f64
    }
}

/// An order as the parameter `columns` gives it.
pub(super) fn spelt(order: Order) -> String {
    let mut entries = vec!["_"; order.into_iter().max().unwrap_or(0) + 1];
    for (column, role) in order.into_iter().zip(["u", "v", "t"]) {
        entries[column] = role;
    }
    entries.join(",")
}
