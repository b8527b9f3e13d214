//! The stage that writes a network in the form that a program's `input` asks for.

use std::{fs, io, sync::Arc};

use serde::{Deserialize, Serialize};
use tempolab_core::{
    catalog::Instance,
    error::{OnFile, excerpt},
};
use tempolab_spec::{Description, Input, Medium, fill, results::Status};

use super::{Describer, Stage, WorkerContext, context::whole};
use crate::{fingerprints, json, process::Halt, store::Record};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct WriteInput {
    pub input: Arc<Input>,
    /// Its header, with all filled in but the number of lines.
    pub header: Option<String>,
    /// For a network with zones, the one that routes may enter.
    pub target: Option<String>,
}

impl Stage for WriteInput {
    fn describe(&self, key: &mut Describer) {
        key.about.subject.set("write", "input");
        key.about
            .settings
            .set("`input`", json(&(&self.header, &self.input.row, self.input.first_id)));
        key.about.settings.set_some("the target", self.target.as_ref());
        key.about.add_code("the runner", fingerprints::CODE);
    }

    fn perform(&self, worker: &mut WorkerContext) -> Result<Record, Halt> {
        let draft = worker.store.draft(|_| Ok(()))?;
        let (record, _) = worker.forked(|instance, _| {
            let instance = whole(instance);
            let target = self.target.as_ref().and_then(|name| instance.names().find(name));
            match self.text(&instance.posed([None, target])) {
                Ok(text) => fs::write(&draft, text).on_file("write", &draft).map(|()| Record::ok()),
                Err(cause) => Ok(Record::new(Status::Unsupported, Some(cause.to_string()))),
            }
        })?;
        if !record.is_ok() {
            return Ok(record);
        }
        let medium = Medium::StoredFile(Some("txt".to_owned()));
        Ok(Record::made(Description::new(worker.store.keep(draft)?, medium)))
    }
}

impl WriteInput {
    /// It has the rows of the network's CSV file, so that the two cannot differ in anything but form.
    fn text(&self, instance: &Instance) -> io::Result<String> {
        let mut table = Vec::new();
        tempolab_formats::write(instance, &mut table)?;
        let mut rows = csv::Reader::from_reader(&table[..]);
        let headings = rows.headers()?.clone();
        self.check(instance, &headings).map_err(io::Error::other)?;
        let (names, clock) = (instance.names(), instance.clock());
        let mut body = String::new();
        for row in rows.records() {
            let row = row?;
            // A loop only keeps a vertex that has no edge.
            if row[0] == row[1] {
                continue;
            }
            body += &fill(&self.input.row, |column| {
                let cell = headings.iter().position(|it| it == column).map_or("1", |at| &row[at]);
                Some(match (column, self.input.first_id) {
                    ("u" | "v", Some(first)) => (first + names.find(cell)?.index()).to_string(),
                    ("t", _) if clock.calendar => clock.length(clock.tick(cell)?).to_string(),
                    _ => cell.to_owned(),
                })
            });
            body.push('\n');
        }
        let lines = |name: &str| (name == Input::LINES).then(|| body.lines().count().to_string());
        let header = self.header.as_ref().map(|it| fill(it.trim_end_matches('\n'), lines) + "\n");
        Ok(header.unwrap_or_default() + &body)
    }

    /// Refuses a form that would lose some of the network, or that the network cannot fill.
    fn check(&self, instance: &Instance, headings: &csv::StringRecord) -> Result<(), String> {
        let is_in_row = |column: &str| self.input.row.contains(&format!("{{{column}}}"));
        let is_in_network = |column: &str| headings.iter().any(|it| it == column);
        if let Some(column) =
            Input::COLUMNS.iter().find(|&&it| is_in_row(it) && !is_in_network(it) && it != "weight")
        {
            return Err(format!(
                "the `row` of its `input` has {{{column}}}, which the instance has not"
            ));
        }
        if is_in_network("travel") && !is_in_row("travel") {
            return Err(
                "the contacts have travel times, but the `row` of its `input` has no {travel}"
                    .to_owned(),
            );
        }
        let marks = fill(&self.input.row, |_| Some(String::new()));
        let is_mark = |c: char| c.is_whitespace() || (marks.contains(c) && !c.is_alphanumeric());
        match instance
            .names()
            .iter()
            .find(|name| self.input.first_id.is_none() && name.contains(is_mark))
        {
            Some(name) => Err(format!(
                "the name `{}` would break a row of its `input`; give that `ids: 0` or `ids: 1`",
                excerpt(name)
            )),
            None => Ok(()),
        }
    }
}
