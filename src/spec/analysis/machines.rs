//! Times from different machines do not compare.

use std::collections::HashSet;

use tempolab_core::expr::{Aggregate, Expr, Function, Name, Node};

use crate::{Experiment, results::Row};

/// Whether `expr` reads a time, itself or through a derived metric.
pub(super) fn reads_time(expr: &Expr, experiment: &Experiment) -> bool {
    experiment.has_part(expr, &|part| match &part.node {
        Node::Name(name) => is_time(name, experiment),
        node => matches!(node, Node::Aggregate(Aggregate::Par2, _)),
    })
}

fn is_time(name: &Name, experiment: &Experiment) -> bool {
    experiment
        .glossary
        .get(name.name.as_str())
        .is_some_and(|it| it.volatile && it.unit == Some("s"))
}

/// Whether the times that `expr` reads on these rows were taken on different processors.
pub(super) fn are_mixed(expr: &Expr, rows: &[Row]) -> bool {
    let mut search = Search::default();
    rows.iter().take_while(|row| row.sheet.has_several_machines).any(|&row| {
        search.visit(expr, row);
        search.processors.len() > 1
    })
}

#[derive(Default)]
struct Search<'s> {
    processors: HashSet<&'s str>,
    /// The derived metrics that it has been through, in each row.
    derived: HashSet<(usize, &'s str)>,
}

impl<'s> Search<'s> {
    fn visit(&mut self, expr: &Expr, row: Row<'s>) {
        let experiment = row.sheet.experiment;
        match &expr.node {
            Node::Name(name) => {
                match (row.owner_of(name), experiment.derived.get_key_value(&name.name)) {
                    (Some(row), Some((name, definition)))
                        if self.derived.insert((row.index, name)) =>
                    {
                        if definition.is_of_group && reads_time(&definition.term.expr, experiment) {
                            // Its group may have any run of the sheet.
                            row.sheet.rows().for_each(|row| self.add(row));
                        } else {
                            self.visit(&definition.term.expr, row);
                        }
                    }
                    (Some(row), None) if is_time(name, experiment) => self.add(row),
                    _ => {}
                }
            }
            Node::Aggregate(Aggregate::Par2, _) => self.add(row),
            Node::Call(Function::At, arguments) => {
                if let Some(neighbour) = row.neighbour(&arguments[1]) {
                    self.visit(&arguments[0], neighbour);
                }
            }
            _ => expr.operands().into_iter().for_each(|operand| self.visit(operand, row)),
        }
    }

    fn add(&mut self, row: Row<'s>) {
        let processor = row.outcome().map(|outcome| outcome.machine.processor.as_str());
        self.processors.extend(processor.filter(|name| !name.is_empty()));
    }
}
