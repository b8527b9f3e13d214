//! What commands are handed of other solvers' runs.

use indexmap::IndexSet;
use tempolab_core::error::unknown;

use super::{Resolver, vocabulary::SolverWords};
use crate::{
    Handing, RESULTS, RunPart,
    parse::solvers::SolverSyntax,
    program::references,
    source::{ByteRange, Spanned},
};

impl Resolver<'_, '_> {
    /// For each solver, what it is handed. One that stands in a circle is handed nothing.
    pub(super) fn handings(&self) -> Vec<Vec<Handing>> {
        let of_entry =
            |entry: Option<&SolverSyntax>| entry.map(|it| self.handed_to(it)).unwrap_or_default();
        let all: Vec<_> =
            self.syntax.solvers.iter().map(|entry| of_entry(entry.as_deref())).collect();
        let sound = |(solver, handings): (usize, &Vec<Spanned<Handing>>)| {
            let mut sound = Vec::new();
            for Spanned { value, span } in handings {
                if waits_for(value.solver, solver, &all) {
                    let label = &self.syntax.labels[solver];
                    let message = format!(
                        "{{{}}} makes a circle: `{label}` would wait for its own run",
                        value.placeholder
                    );
                    self.source.report(span.clone(), message);
                } else {
                    sound.push(value.clone());
                }
            }
            sound
        };
        all.iter().enumerate().map(sound).collect()
    }

    fn handed_to(&self, entry: &SolverSyntax) -> Vec<Spanned<Handing>> {
        let mut handings = Vec::new();
        for (label, part, span) in references_of(entry) {
            let Some(solver) = self.syntax.labels.iter().position(|known| *known == label) else {
                if !matches!(RunPart::named(&part), RunPart::Table(_)) {
                    self.source.report(span, unknown("solver label", &label, &self.syntax.labels));
                }
                continue;
            };
            let words = &self.vocabulary.solvers[solver];
            let has_outdir = self.syntax.solvers[solver].as_ref().is_none_or(|other| {
                words.is_program && other.commands().next().is_some_and(|own| own.uses("outdir"))
            });
            match RunPart::named(&part) {
                RunPart::Table(name) => self.check_table(&name, &[words], &span),
                RunPart::Outdir if !has_outdir => {
                    self.source.report(span.clone(), format!("`{label}` has no {{outdir}}"));
                }
                _ => {}
            }
            let value = Handing {
                placeholder: format!("{label}.{part}"),
                solver,
                part: RunPart::named(&part),
            };
            handings.push(Spanned { value, span });
        }
        handings
    }

    /// Checks the tables that `analyse` is handed.
    pub(super) fn check_analysed_tables(&self, entry: &SolverSyntax) {
        let solvers: Vec<_> = self.vocabulary.solvers.iter().collect();
        for (_, table, span) in references_of(entry).filter(|(owner, ..)| owner == RESULTS) {
            self.check_table(&table, &solvers, &span);
        }
    }

    /// Reports a table that none of these solvers can have.
    pub(super) fn check_table(&self, name: &str, solvers: &[&SolverWords], span: &ByteRange) {
        if !solvers.iter().any(|words| words.may_have_table(name)) {
            let known: IndexSet<_> = solvers.iter().flat_map(|words| words.tables.keys()).collect();
            self.source.report(span.clone(), unknown("table", name, known));
        }
    }
}

fn references_of(entry: &SolverSyntax) -> impl Iterator<Item = (String, String, ByteRange)> {
    entry.commands().flat_map(|command| command.arguments()).flat_map(|word| {
        references(&word.value).into_iter().map(|(owner, part)| (owner, part, word.span.clone()))
    })
}

/// Whether `solver` is `other`, or cannot run before that has.
fn waits_for(solver: usize, other: usize, all: &[Vec<Spanned<Handing>>]) -> bool {
    let mut reached = IndexSet::from([solver]);
    let mut next = 0;
    while let Some(&solver) = reached.get_index(next) {
        reached.extend(all[solver].iter().map(|handing| handing.value.solver));
        next += 1;
    }
    reached.contains(&other)
}
