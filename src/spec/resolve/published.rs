//! Finds which cells of a published line say what runs it is about.

use std::collections::{HashMap, HashSet};

use indexmap::IndexSet;
use tempolab_core::expr::Node;

use super::Vocabulary;
use crate::{Printed, Published, PublishedLine, source::Source};

/// What a column of a published table may be.
#[derive(PartialEq, Eq)]
enum Role {
    Key,
    /// It is measured, but known before a solver runs or given as a parameter too.
    Either,
    Value,
}

impl Published {
    /// Makes keys of the parameters, of those of the table that it is `over`, and of as many facts as it takes to tell the lines apart.
    pub(super) fn find_keys(
        &mut self,
        table_key: &[String],
        vocabulary: &Vocabulary,
        source: &Source,
    ) {
        for line in &mut self.lines {
            line.take_as_keys(|cell| {
                table_key.contains(&cell.term.text) || role(cell, vocabulary) == Role::Key
            });
        }
        let cells = self.lines.iter().flat_map(|line| &line.values);
        let either = cells.filter(|cell| role(cell, vocabulary) == Role::Either);
        for column in either.map(|cell| cell.term.text.clone()).collect::<IndexSet<_>>() {
            let mut seen = HashSet::new();
            let mut of_column = self
                .lines
                .iter()
                .filter(|line| line.values.iter().any(|it| it.term.text == column));
            if !of_column.all(|line| seen.insert(line.title())) {
                self.lines
                    .iter_mut()
                    .for_each(|line| line.take_as_keys(|cell| cell.term.text == column));
            }
        }
        self.check_cells(source);
    }

    /// Reports what would be held against the wrong rows, or as the wrong number.
    fn check_cells(&self, source: &Source) {
        let keys: HashSet<&str> =
            self.lines.iter().flat_map(|line| &line.keys).map(|it| it.term.text.as_str()).collect();
        let mut seen = HashMap::new();
        for line in &self.lines {
            for blank in line.blanks.iter().filter(|it| keys.contains(it.term.text.as_str())) {
                let column = &blank.term.text;
                blank.report(
                    source,
                    format_args!("a line has no `{column}`; fill it in, or write - for any"),
                );
            }
            for cell @ Printed { term, text, .. } in &line.values {
                let earlier = *seen.entry((line.title(), &term.text)).or_insert(text);
                if cell.is_unclear() {
                    let advice = "write it with a point and no unit, like 1800, 1.8e3 or 0.45";
                    cell.report(source, format_args!("`{text}` is no plain number; {advice}"));
                } else if earlier != text {
                    let advice = "add `name` or a parameter that tells the lines apart";
                    cell.report(
                        source,
                        format_args!(
                            "`{}` is both {earlier} and {text} for the same runs; {advice}",
                            term.text
                        ),
                    );
                }
            }
        }
    }
}

impl PublishedLine {
    /// It takes none if that would leave it no value.
    fn take_as_keys(&mut self, is_key: impl Fn(&Printed) -> bool) {
        if !self.values.iter().all(&is_key) {
            self.keys.extend(self.values.extract_if(.., |cell| is_key(cell)));
        }
    }
}

fn role(cell: &Printed, vocabulary: &Vocabulary) -> Role {
    let Node::Name(full) = &cell.term.expr.node else { return Role::Value };
    let name = &full.name;
    let solvers = &vocabulary.solvers;
    let is_parameter = vocabulary.instance_params.contains(name)
        || solvers.iter().any(|it| it.params.contains(name));
    let is_metric =
        vocabulary.is_metric(name) || solvers.iter().any(|it| it.metrics.contains(name));
    match full.owner.as_deref() {
        Some("instance" | "solver") => Role::Key,
        Some(_) => Role::Value,
        None if ["solver", "case", "repeat"].contains(&name.as_str()) => Role::Key,
        None if is_parameter && !is_metric => Role::Key,
        None if is_parameter || vocabulary.facts.contains(name) => Role::Either,
        None => Role::Value,
    }
}
