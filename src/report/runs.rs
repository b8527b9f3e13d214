//! `runs.html`: the page that a number leads to, with a line for each run.

use indexmap::IndexSet;
use serde::Serialize;
use tempolab_spec::{
    Item, Term,
    analysis::distinguishing,
    results::{Row, Sheet},
};

use super::{
    Invocation,
    commands::planned_value,
    number,
    table::{CellView, Heading, TableView},
};

const MOST_METRICS: usize = 8;

pub(super) const FILE: &str = "runs.html";

/// How many runs stand behind a number, and where they are listed.
#[derive(Debug, Clone, Serialize)]
pub(super) struct RunsLink {
    pub count: usize,
    pub address: String,
}

impl RunsLink {
    /// The page's script shows only the runs of the query. Without it, the page opens at the first.
    pub fn to(indexes: &[usize]) -> Option<Self> {
        let mut numbers: Vec<usize> = indexes.iter().map(|index| index + 1).collect();
        numbers.sort_unstable();
        let address = match numbers[..] {
            [] => return None,
            [first, ..] if first > TableView::SHOWN => format!("{FILE}?{}", progressions(&numbers)),
            [only] => format!("{FILE}#{only}"),
            [first, ..] => format!("{FILE}?{}#{first}", progressions(&numbers)),
        };
        Some(Self { count: indexes.len(), address })
    }
}

/// Sorted numbers in few words: `1-9-2,10` is from 1 to 9 in steps of 2, and 10.
fn progressions(mut numbers: &[usize]) -> String {
    let mut parts = Vec::new();
    while let [first, rest @ ..] = numbers {
        let step = rest.first().map_or(0, |second| second - first);
        let length = 1 + numbers.windows(2).take_while(|pair| pair[1] - pair[0] == step).count();
        let length = if length == 2 { 1 } else { length };
        parts.push(if length == 1 {
            first.to_string()
        } else {
            format!("{first}-{}-{step}", numbers[length - 1])
        });
        numbers = &numbers[length..];
    }
    parts.join(",")
}

#[derive(Serialize)]
pub(super) struct RunsView {
    table: TableView,
    /// The command that replays a run, once it has `KEY=VALUE` for each of the table's keys.
    replay: String,
}

impl RunsView {
    /// It has the metrics that the page's `items` and claims read.
    pub fn of(sheet: &Sheet, items: &[&Item], invocation: &Invocation) -> Self {
        let rows: Vec<Row> = sheet.rows().collect();
        let claims = sheet.experiment.claims.iter().flat_map(|claim| claim.terms());
        let terms = items.iter().flat_map(|item| item.terms()).chain(claims);
        let mut metrics: IndexSet<&str> =
            terms.flat_map(|term| term.expr.names()).map(|(name, _)| name.name.as_str()).collect();
        metrics.retain(|name| rows.iter().any(|row| row.metric(name).is_some()));
        metrics.truncate(MOST_METRICS);

        let mut keys = vec![Term::named(None, "solver")];
        keys.extend(distinguishing(&rows));
        metrics.retain(|name| keys.iter().all(|term| term.text != *name));
        let results: Vec<_> =
            ["status"].into_iter().chain(metrics).map(|name| Term::named(None, name)).collect();

        let line = |&row: &Row| {
            let result = |term| row.eval(term).map(|it| number::value(&it, 6)).unwrap_or_default();
            let mut texts = vec![(row.index + 1).to_string()];
            texts.extend(keys.iter().map(|key| planned_value(row, key)));
            texts.extend(results.iter().map(result));
            texts.into_iter().map(CellView::plain).collect()
        };
        let names = keys.iter().chain(&results).map(|term| term.text.as_str());
        let headings = ["run"].into_iter().chain(names).map(Heading::plain).collect();
        Self {
            table: TableView::new(headings, 1 + keys.len(), rows.iter().map(line)),
            replay: invocation.replay_any(sheet.experiment),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_link_names_just_its_runs() {
        assert_eq!(RunsLink::to(&[0, 2, 4, 6, 7]).unwrap().address, "runs.html?1-7-2,8#1");
        assert_eq!(RunsLink::to(&[4]).unwrap().address, "runs.html#5");
        assert_eq!(RunsLink::to(&[4, 99_999]).unwrap().address, "runs.html?5,100000#5");
        assert_eq!(RunsLink::to(&[99_999]).unwrap().address, "runs.html?100000");
    }
}
