//! Finds the names that mean two things for some run, which shows only once the runs are known.

use tempolab_core::expr::{Expr, Name};

use super::Expander;
use crate::{Counterpart, Experiment, Macro, Planned, Selection, Term};

impl Expander<'_> {
    pub(super) fn check_ambiguity(&self, experiment: &Experiment) {
        let everything = Selection::default();
        let mut terms: Vec<(&Term, &Selection)> = Vec::new();
        terms.extend(experiment.metrics.iter().map(|term| (term, &everything)));
        for derived in experiment.derived.values() {
            terms.extend(derived.terms().map(|term| (term, &derived.selection)));
        }
        for claim in &experiment.claims {
            terms.extend(claim.terms().map(|term| (term, &claim.selection)));
        }
        for Macro { term, selection, .. } in &experiment.macros {
            terms.extend(selection.terms().chain([term]).map(|term| (term, selection)));
        }
        for item in &experiment.report {
            terms.extend(item.terms().into_iter().map(|term| (term, &item.selection)));
        }
        for (term, selection) in terms {
            for (name, span) in term.expr.names() {
                self.source.at(&term.place.of(span), self.check_name(name, selection, experiment));
            }
            for (name, _) in
                term.expr.over_vertices().flat_map(Expr::names).filter(|it| it.0.owner.is_some())
            {
                self.source.at(&term.place.span, self.check_name(name, selection, experiment));
            }
        }
    }

    /// Reports each placeholder for another solver's run that does not stand for just one.
    pub(super) fn check_handings(&self, experiment: &Experiment) {
        for (number, entry) in experiment.solvers.iter().enumerate() {
            let Some(resolved) = &self.resolved.solvers[number] else { continue };
            for handing in &entry.handed {
                let runs = experiment.all_planned().enumerate();
                let mut own = runs.filter(|(_, it)| it.run.solver == number && !it.run.is_pending);
                let fault = own.find_map(|(index, planned)| {
                    match experiment.counterpart(index, handing.solver) {
                        Counterpart::One(_) => None,
                        Counterpart::None => {
                            Some((planned, "no run", "the same `where` and `profile`"))
                        }
                        Counterpart::Several => Some((
                            planned,
                            "several runs",
                            "the parameters and the `seeds` that it sweeps",
                        )),
                    }
                });
                let Some((planned, count, remedy)) = fault else { continue };
                let message = format!(
                    "for {{{}}}, `{}` has {count} on `{}`; give this solver {remedy}",
                    handing.placeholder,
                    experiment.solvers[handing.solver].label,
                    planned.instance.name
                );
                self.source.report(resolved.syntax.span.clone(), message);
            }
        }
    }

    fn check_name(
        &self,
        full: &Name,
        selection: &Selection,
        experiment: &Experiment,
    ) -> Result<(), String> {
        let vocabulary = &self.resolved.vocabulary;
        let name = &full.name;
        let runs = (0..experiment.runs.len()).map(|index| (index, experiment.planned(index)));
        let mut runs = runs.filter(|(_, planned)| selection.has_solver(planned.run.solver));
        if let Some(solver) =
            full.owner.as_deref().and_then(|label| experiment.solver_labelled(label))
        {
            let ambiguous = runs.find(|&(index, planned)| {
                experiment.counterpart(index, solver) == Counterpart::Several
                    && may_be_selected(planned, selection)
            });
            if let Some((_, Planned { solver: own, instance, .. })) = ambiguous {
                return Err(format!(
                    "`{full}` is ambiguous: seen from `{}`, `{}` has several runs on `{}`; give the one that is meant its own label",
                    own.label, experiment.solvers[solver].label, instance.name
                ));
            }
        } else if full.owner.is_none()
            && !vocabulary.is_metric(name)
            && vocabulary.instance_params.contains(name)
            && vocabulary.solvers.iter().any(|words| words.params.contains(name))
            && runs.any(|(_, planned)| has_two_values(planned, name))
        {
            return Err(format!(
                "both the instance and the solver have `{name}`; write instance.{name} or solver.{name}"
            ));
        }
        Ok(())
    }
}

fn may_be_selected(planned: Planned, selection: &Selection) -> bool {
    !planned.run.is_pending
        && selection.filter.as_ref().is_none_or(|it| it.expr.holds(&planned) != Some(false))
}

fn has_two_values(planned: Planned, name: &str) -> bool {
    match (planned.run.args.get(name), planned.instance.parameter(name)) {
        (Some(own), Some(other)) => {
            *own != other && planned.instance.parameters().any(|it| it == name)
        }
        _ => false,
    }
}
