//! `input` and `tables`.

use tempolab_core::{
    catalog::choice,
    error::unknown,
    table::{VERTEX, VERTICES},
};

use super::{Entry, Node, Parser};
use crate::{Input, Pattern, RunPart, TableSource, files, program::placeholders, source::Spanned};

pub(crate) const INPUT_KEYS: &[&str] = &["header", "row", "ids"];
pub(crate) const TABLE_KEYS: &[&str] = &["file", "pattern", "skip", "key", "ids"];

choice! {
    enum Ids {
        FromZero = "0",
        FromOne = "1",
        Names = "names",
    }
}

impl Parser<'_> {
    /// It has the place of its header, whose placeholders are not known yet.
    pub(super) fn input(&self, node: &Node) -> Option<Spanned<Input>> {
        let fields = self.source.fields(node, INPUT_KEYS)?;
        let row = self.source.spanned(fields.required("row")?)?;
        let names = placeholders(&row.value);
        for name in names.iter().filter(|name| !Input::COLUMNS.contains(&name.as_str())) {
            self.source.report(row.span.clone(), unknown("column", name, Input::COLUMNS));
        }
        if names.is_empty() {
            self.source.report(row.span.clone(), "a row has placeholders, as in \"{u} {v} {t}\"");
        }
        let first_id = match fields.value("ids").unwrap_or(Ids::Names) {
            Ids::FromZero => Some(0),
            Ids::FromOne => Some(1),
            Ids::Names => None,
        };
        let span = fields.get("header").map_or(fields.span, |header| &header.span).clone();
        Some(Spanned {
            value: Input { header: fields.text("header"), row: row.value, first_id },
            span,
        })
    }

    pub(super) fn table(&self, entry: Entry) -> Option<TableSource> {
        self.check_plain_name(&entry.name());
        if RunPart::named(entry.key) != RunPart::Table(entry.key.to_owned()) {
            self.source
                .report(entry.key_span.clone(), "a run has a part of this name; choose another");
        }
        let fields = self.source.fields(entry.value, TABLE_KEYS)?;
        let pattern = |key| {
            let text = fields.spanned(key)?;
            self.source.at(&text.span, Pattern::new(entry.key, &text.value))
        };
        let mut table = TableSource {
            name: entry.key.to_owned(),
            file: fields.spanned("file").and_then(|path| self.in_outdir(path)),
            pattern: pattern("pattern"),
            skip: pattern("skip"),
            key: fields.texts("key"),
            ids: fields.texts("ids"),
        };
        if entry.key == VERTICES {
            fields.forbid(&["key"], "this table, whose key is `vertex`");
            table.key = vec![VERTEX.to_owned()];
        }
        let (Some(pattern), Some(node)) = (&table.pattern, fields.get("pattern")) else {
            if fields.get("pattern").is_none() {
                fields.forbid(
                    &["file", "skip"],
                    "a table with no `pattern`, which is in the JSON answer",
                );
            }
            return Some(table);
        };
        let columns: Vec<&str> = pattern.columns().collect();
        let needed = table.key.iter().chain(&table.ids).find(|it| !columns.contains(&it.as_str()));
        if let Some(name) = needed.map(String::as_str).or(columns.is_empty().then_some("NAME")) {
            let message =
                format!("each column is a named group, and this pattern has no (?<{name}>…)");
            self.source.report(node.span.clone(), message);
        }
        Some(table)
    }

    fn in_outdir(&self, path: Spanned<String>) -> Option<String> {
        let within = path.value.strip_prefix("{outdir}/");
        match within.filter(|rest| files::is_plain_relative(rest) && placeholders(rest).is_empty()) {
            Some(rest) => Some(rest.to_owned()),
            None => self.source.fail(
                path.span,
                "only the files of {outdir} are kept with a run; write \"{outdir}/NAME\", with no other placeholder",
            ),
        }
    }
}
