//! Holds one report folder against another.

use std::{collections::HashMap, path::Path};

use indexmap::IndexMap;
use tempolab_core::{
    error::{OnFile, Result, counted},
    value::Value,
};
use tempolab_spec::results::statistics;

use super::{number, summary::Summary};

/// How many changed values of one experiment are spelt out.
const SHOWN: usize = 10;

#[derive(Default)]
pub struct Differences {
    /// For each experiment that has any, what there is to say.
    pub lines: Vec<(String, Vec<String>)>,
    pub verdicts: usize,
    pub values: usize,
}

/// Numbers within `tolerance` of each other, relatively, are the same.
pub fn compare(old: &Path, new: &Path, tolerance: f64) -> Result<Differences> {
    // An experiment's own folder is a report of one.
    let names = |folder| {
        Summary::read(folder)
            .map(|it| if it.key_columns.is_empty() { it.experiments } else { vec![String::new()] })
    };
    let before = names(old)?;
    let after = names(new)?;
    let mut differences = Differences::default();
    for name in before.iter().chain(after.iter().filter(|name| !before.contains(name))) {
        let lines = match (before.contains(name), after.contains(name)) {
            (true, true) => differences.of_experiment(
                &Folder::read(&old.join(name))?,
                &Folder::read(&new.join(name))?,
                tolerance,
            ),
            (true, _) => vec!["only in the old report".to_owned()],
            _ => vec!["only in the new report".to_owned()],
        };
        differences.lines.extend((!lines.is_empty()).then(|| (name.clone(), lines)));
    }
    Ok(differences)
}

struct Folder {
    summary: Summary,
    columns: Vec<String>,
    rows: Vec<csv::StringRecord>,
}

impl Folder {
    fn read(folder: &Path) -> Result<Self> {
        let path = folder.join("results.csv");
        let mut reader = csv::Reader::from_path(&path).on_file("read", &path)?;
        let columns = reader.headers().on_file("read", &path)?.iter().map(str::to_owned).collect();
        let rows = reader.records().collect::<Result<_, _>>().on_file("read", &path)?;
        Ok(Self { summary: Summary::read(folder)?, columns, rows })
    }

    fn cell<'r>(&self, row: &'r csv::StringRecord, column: &str) -> &'r str {
        self.columns
            .iter()
            .position(|it| it == column)
            .and_then(|at| row.get(at))
            .unwrap_or_default()
    }

    /// A source or a target that was drawn tells no runs apart, and some reports have it blank.
    fn key_cell<'r>(&self, row: &'r csv::StringRecord, column: &str) -> &'r str {
        let may_be_drawn =
            matches!(column, "source" | "target") && self.cell(row, "terminals") == "random";
        if may_be_drawn { "" } else { self.cell(row, column) }
    }

    /// The rows by the values of `keys`, and by their number among the rows that share those.
    fn keyed(&self, keys: &[&String]) -> IndexMap<(Vec<&str>, usize), &csv::StringRecord> {
        let mut seen = HashMap::new();
        let key = |row| {
            let values: Vec<&str> = keys.iter().map(|column| self.key_cell(row, column)).collect();
            let number = *seen.entry(values.clone()).and_modify(|count| *count += 1).or_insert(0);
            ((values, number), row)
        };
        self.rows.iter().map(key).collect()
    }
}

fn same(old: &str, new: &str, tolerance: f64) -> bool {
    match (Value::infer(old), Value::infer(new)) {
        _ if old == new => true,
        (a, b) if a.is_whole() && b.is_whole() => false,
        (a, b) => a.number().zip(b.number()).is_some_and(|(a, b)| {
            (a - b).is_finite() && (a - b).abs() <= tolerance * a.abs().max(b.abs())
        }),
    }
}

impl Differences {
    fn of_experiment(&mut self, old: &Folder, new: &Folder, tolerance: f64) -> Vec<String> {
        let mut lines = Vec::new();
        let mut earlier: Vec<_> = old.summary.claims.iter().collect();
        for claim in &new.summary.claims {
            match earlier.iter().position(|it| it.says == claim.says).map(|at| earlier.remove(at)) {
                Some(was) if was.verdict == claim.verdict => {}
                Some(was) => {
                    self.verdicts += usize::from(!claim.advisory);
                    let aside =
                        if claim.advisory { " (it is advisory, so it is not counted)" } else { "" };
                    lines.push(format!(
                        "verdict {} → {}{aside}: {}",
                        was.verdict, claim.verdict, claim.says
                    ));
                }
                None => lines.push(format!("new claim, {}: {}", claim.verdict, claim.says)),
            }
        }
        lines.extend(earlier.iter().map(|claim| format!("claim removed: {}", claim.says)));

        let keys: Vec<&String> = new
            .summary
            .key_columns
            .iter()
            .filter(|it| old.summary.key_columns.contains(it))
            .collect();
        let is_value = |column: &&String| {
            let lists = [&new.summary.key_columns, &new.summary.timed_columns];
            old.columns.contains(column)
                && !["status", "message", "checked", "doubt"].contains(&column.as_str())
                && !lists.iter().any(|list| list.contains(column))
        };
        let values: Vec<&str> = new.columns.iter().filter(is_value).map(String::as_str).collect();
        let before = old.keyed(&keys);
        let after = new.keyed(&keys);
        let varying: Vec<usize> = (1..keys.len())
            .filter(|&at| after.keys().any(|key| key.0[at] != after.keys()[0].0[at]))
            .collect();
        let (mut changed, mut ratios) = (0, IndexMap::<&str, Vec<f64>>::new());
        for (key, was, is) in
            after.iter().filter_map(|(key, is)| Some((key, *before.get(key)?, *is)))
        {
            let pair = |column: &str| (old.cell(was, column), new.cell(is, column));
            let columns =
                if pair("status").0 == pair("status").1 { &values[..] } else { &["status"] };
            for (column, (a, b)) in columns.iter().map(|it| (it, pair(it))) {
                // A report of version 1 has no seed but an instance's.
                if same(a, b, tolerance) || (*column == "seed" && (a.is_empty() || b.is_empty())) {
                    continue;
                }
                changed += 1;
                let run: String = varying
                    .iter()
                    .filter(|&&at| !key.0[at].is_empty())
                    .map(|&at| format!(" {}={}", keys[at], key.0[at]))
                    .collect();
                lines.extend(
                    (changed <= SHOWN)
                        .then(|| format!("{}{run}: {column} {a} → {b}", new.cell(is, "solver"))),
                );
            }
            let ratio = pair("cpu_time")
                .1
                .parse::<f64>()
                .ok()
                .zip(pair("cpu_time").0.parse::<f64>().ok())
                .map(|(b, a)| b / a);
            ratios
                .entry(new.cell(is, "solver"))
                .or_default()
                .extend(ratio.filter(|ratio| ratio.is_normal()));
        }
        self.values += changed;
        lines.extend(
            (changed > SHOWN)
                .then(|| format!("… and {}", counted(changed - SHOWN, "further changed value"))),
        );
        for (these, those, side) in [(&before, &after, "old"), (&after, &before, "new")] {
            let alone = these.keys().filter(|key| !those.contains_key(*key)).count();
            lines.extend(
                (alone > 0).then(|| format!("{} only in the {side} report", counted(alone, "run"))),
            );
        }
        lines.extend(ratios.iter().filter_map(|(solver, ratios)| {
            let [low, high] = [0.1, 0.9].map(|share| statistics::quantile(ratios, share).map(|it| number::real(it, 3)));
            let mean = number::real(statistics::geometric_mean(ratios)?, 3);
            Some(format!("{solver}: cpu_time ratio {mean} (geometric mean of new / old; 10% to 90%: {} to {}; {})", low?, high?, counted(ratios.len(), "run")))
        }));
        lines
    }
}
