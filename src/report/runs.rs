//! `runs.html`: the page that a number leads to, with a line for each run.

use indexmap::IndexSet;
use serde::Serialize;
use tempolab_spec::{
    Item, Term,
    analysis::distinguishing,
    results::{Row, Sheet},
};

use super::number;

/// A longer page would be slow to open. `results.csv` has them all.
const MOST_RUNS: usize = 5000;
const MOST_METRICS: usize = 8;

pub(super) const FILE: &str = "runs.html";

/// How many runs stand behind a number, and where they are listed.
#[derive(Debug, Clone, Serialize)]
pub(super) struct RunsLink {
    count: usize,
    address: String,
}

impl RunsLink {
    /// The page's script shows only the runs of the query. Without it, the page opens at the first.
    pub fn to(indexes: &[usize]) -> Option<Self> {
        let mut numbers: Vec<usize> = indexes.iter().map(|index| index + 1).collect();
        numbers.sort_unstable();
        let address = match numbers[..] {
            [] => return None,
            [.., last] if last > MOST_RUNS => "results.csv".to_owned(),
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
    headings: Vec<String>,
    lines: Vec<Vec<String>>,
    hidden: usize,
}

impl RunsView {
    /// It has the metrics that the page's `items` and claims read.
    pub fn of(sheet: &Sheet, items: &[&Item]) -> Self {
        let rows: Vec<Row> = sheet.rows().take(MOST_RUNS).collect();
        let claims = sheet.experiment.claims.iter().flat_map(|claim| claim.terms());
        let terms = items.iter().flat_map(|item| item.terms()).chain(claims);
        let mut metrics: IndexSet<&str> =
            terms.flat_map(|term| term.expr.names()).map(|(name, _)| name.name.as_str()).collect();
        metrics.retain(|name| rows.iter().any(|row| row.metric(name).is_some()));
        metrics.truncate(MOST_METRICS);

        let mut columns = vec![Term::named(None, "solver")];
        columns.extend(distinguishing(&rows));
        metrics.retain(|name| columns.iter().all(|term| term.text != *name));
        columns.extend(["status"].into_iter().chain(metrics).map(|name| Term::named(None, name)));
        let lines = rows.iter().map(|row| {
            columns
                .iter()
                .map(|term| row.eval(term).map(|it| number::value(&it, 6)).unwrap_or_default())
                .collect()
        });
        Self {
            headings: columns.iter().map(|term| term.text.clone()).collect(),
            lines: lines.collect(),
            hidden: sheet.rows().len() - rows.len(),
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
        assert_eq!(RunsLink::to(&[4, MOST_RUNS]).unwrap().address, "results.csv");
    }
}
