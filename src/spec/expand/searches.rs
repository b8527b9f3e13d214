//! From an instance with `search` to the one that the search finds.

use std::{collections::BTreeMap, sync::Arc};

use indexmap::IndexMap;
use tempolab_core::{
    catalog::Args,
    digest::KeyHasher,
    expr::{Expr, Name, Node, Scope},
};

use super::{Expander, Form, draft::Draft, families::inner_run};
use crate::{
    Experiment, InnerRun, InstancePoint, SearchCall, Step, Term, parse::instances::Search,
};

/// What the expressions of a search read.
#[derive(Default)]
struct Reading {
    runs: IndexMap<String, InnerRun>,
    derived: BTreeMap<String, String>,
    columns: Args,
}

impl Expander<'_> {
    /// `draft` with the search after it. `point` is that draft as an instance.
    pub(super) fn searched(
        &self,
        mut draft: Draft,
        search: &Search,
        (point, form): (InstancePoint, Form),
    ) -> Option<Draft> {
        draft.random = true;
        draft.is_searched = true;
        let question = point.question.clone();
        let alone = self.alone(point, form);
        if draft.is_pending || alone.has_pending() {
            draft.is_pending = true;
            return Some(draft);
        }
        let mut reading = Reading::default();
        for term in [&search.objective].into_iter().chain(&search.filter) {
            for part in term.expr.parts() {
                self.source
                    .at(&term.place.of(&part.span), reading.add(part, term, None, &alone))?;
            }
        }
        let Reading { runs, derived, columns } = reading;
        draft.steps.push(Step::Search(Arc::new(SearchCall {
            objective: search.objective.text.clone(),
            is_maximised: search.is_maximised,
            filter: search.filter.as_ref().map(|filter| filter.text.clone()),
            steps: search.steps,
            seed: KeyHasher::default().add("search from", draft.seed).digest().seed(),
            has_one_run: alone.runs.len() == 1 && runs.len() == 1,
            runs: runs.into_iter().collect(),
            derived,
            columns,
            question,
        })));
        let description = self.description(&draft.steps);
        draft.rest_on(description);
        match description.and_then(|known| known.found.clone()) {
            Some(found) => *draft.steps.last_mut()? = Step::Specimen(found),
            None => draft.is_pending = true,
        }
        Some(draft)
    }
}

impl Reading {
    /// Adds what `part` reads in the run with the label `own`, or says why a search cannot.
    fn add(
        &mut self,
        part: &Expr,
        term: &Term,
        own: Option<&str>,
        alone: &Experiment,
    ) -> Result<(), String> {
        let beyond = || {
            Err(format!("a search sees one instance at a time, and not `{}`", term.text_of(part)))
        };
        let Name { owner, name } = match &part.node {
            Node::Name(name) => name,
            Node::Aggregate(..) | Node::OverVertices(_) => return beyond(),
            Node::Call(function, _) if function.reads_further() => return beyond(),
            _ => return Ok(()),
        };
        let only = (alone.runs.len() == 1).then(|| alone.planned(0).solver.label.as_str());
        let label = match owner.as_deref() {
            None | Some("solver") => own.or(only),
            Some("instance") => None,
            Some(label) => Some(label),
        };
        if let Some(label) = label {
            self.add_run(label, alone)?;
        }
        if let Some(derived) = alone.derived.get(name) {
            if !derived.is_plain() {
                return beyond();
            }
            self.derived.insert(name.clone(), derived.term.text.clone());
            let mut parts = derived.term.expr.parts();
            return parts.try_for_each(|part| self.add(part, &derived.term, label, alone));
        }
        let metric = alone.glossary.get(name.as_str());
        if metric.is_some_and(|metric| metric.volatile)
            || ["status", "checked"].contains(&name.as_str())
        {
            return Err(format!("a search has no `{name}`; it sees only what solvers answer"));
        }
        match alone.instances[0].value(&Name { owner: None, name: name.clone() }) {
            Some(value) => self.columns.set(name, value),
            None if label.is_some() || alone.facts.contains(name) => {}
            None => return Err(format!("say whose `{name}` is meant, as in LABEL.{name}")),
        }
        Ok(())
    }

    fn add_run(&mut self, label: &str, alone: &Experiment) -> Result<(), String> {
        let mut runs = alone.all_planned().filter(|planned| planned.solver.label == label);
        let run = match (runs.next(), runs.next()) {
            (Some(planned), None) => inner_run(planned).ok_or("is no built-in solver"),
            (None, _) => Err("has no run on this instance"),
            (Some(_), Some(_)) => Err("has several runs on this instance"),
        };
        let run = run.map_err(|cause| format!("a search cannot read `{label}`, which {cause}"))?;
        self.runs.insert(label.to_owned(), run);
        Ok(())
    }
}
