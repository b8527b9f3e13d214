//! What `run` and `report` say when they are done, and the exit status that follows.

use std::{collections::BTreeMap, time::Instant};

use indexmap::IndexSet;
use serde_json::json;
use tempolab_core::error::{Error, Result, counted, grouped};
use tempolab_report::Pages;
use tempolab_runner::Tally;
use tempolab_spec::{
    analysis::{Counts, Judged, Verdict},
    results::{Row, Status},
};

use super::{Exit, columns, options::Output, print, say, warnings};
use crate::pipeline::Conclusion;

pub(super) struct Verdicts<'a> {
    pub conclusion: Conclusion<'a>,
    pub pages: &'a Pages,
    pub output: &'a Output,
    pub started: Instant,
    /// Whether the runs were to be made, and so their data had to be there.
    pub needs_data: bool,
}

impl Verdicts<'_> {
    pub fn tell(&self) -> Result<Exit> {
        let mut experiments = self.conclusion.wanted();
        experiments.clone().for_each(|judged| warnings::tell(judged, &self.pages.invocation));
        let missing = self.rows().filter(|row| {
            row.planned().instance.missing.is_some() && (self.needs_data || !row.was_tried())
        });
        let missing: IndexSet<&str> =
            missing.filter_map(|row| row.planned().instance.dataset.as_deref()).collect();
        let lacks_data = !missing.is_empty();
        if lacks_data {
            say(format_args!(
                "note: some data is missing; `{}` gets it",
                self.pages.invocation.fetch(missing)
            ));
        }

        let counts = Counts::of(experiments.clone().flat_map(Judged::verdicts));
        if self.output.json { self.print_json(&counts) } else { self.print_words(&counts) }?;
        self.output.open_if_asked(self.pages);

        if let Some(judged) = experiments.clone().find(|judged| judged.has_bad_input()) {
            return Err(Error::in_file(
                &judged.sheet.experiment.path,
                "some runs were refused as bad input, as told above",
            ));
        }
        let strict = self.output.strict;
        Ok(if (strict && lacks_data) || experiments.any(|judged| judged.fails(strict)) {
            Exit::Failure
        } else {
            Exit::Success
        })
    }

    fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.conclusion.wanted().flat_map(|judged| judged.sheet.rows())
    }

    fn print_json(&self, counts: &Counts) -> Result<()> {
        let mut statuses = BTreeMap::<Status, usize>::new();
        for status in self.rows().filter_map(Row::status) {
            *statuses.entry(status).or_default() += 1;
        }
        let verdicts = |is_substitute| {
            BTreeMap::from(Verdict::ALL.map(|it| (it, counts.get(is_substitute, it))))
        };
        let mut object = json!(self.conclusion.results.tally());
        object["statuses"] = json!(statuses);
        object["verdicts"] = json!(verdicts(false));
        object["substitutes"] = json!(verdicts(true));
        object["out_of_date"] = json!(
            self.rows().filter(|row| row.outcome().is_some_and(|it| it.doubt.is_some())).count()
        );
        object["report"] = json!(self.pages.index().display().to_string());
        print(object)
    }

    fn print_words(&self, counts: &Counts) -> Result<()> {
        let mut lines = Vec::new();
        for judged in self.conclusion.wanted() {
            let mut line = Counts::of(judged.verdicts()).to_string();
            if let Some(count) = judged.sheet.experiment.enumerated() {
                line += &format!(". Enumerated instances: {}", grouped(count));
            }
            if let Some(shortfall) =
                tempolab_report::shortfall(&judged.sheet.rows().collect::<Vec<_>>())
            {
                line += &format!(". {shortfall}");
            }
            lines.push((judged.sheet.experiment.name.as_str(), line));
        }
        print(columns(lines))?;

        let Tally { runs, executed, cached, missing_data, not_run, checked_again } =
            self.conclusion.results.tally();
        let seconds = self.started.elapsed().as_secs_f64();
        let mut line = format!(
            "\n{} in {seconds:.1} s: {executed} executed, {cached} cached",
            counted(runs, "run")
        );
        for (count, what) in [
            (checked_again, "of those checked again"),
            (missing_data, "without their data"),
            (not_run, "not run"),
        ] {
            if count > 0 {
                line += &format!(", {count} {what}");
            }
        }
        print(format_args!("{line}\n{counts}\nreport: {}", self.pages.index().display()))
    }
}
