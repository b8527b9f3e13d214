//! From one point of an enumeration to its instances: all of them, or one for each class.

use std::{collections::BTreeSet, sync::Arc};

use indexmap::IndexMap;
use tempolab_core::{
    catalog::{Family, Shard},
    error::grouped,
    expr::{Aggregate, Expr, Function, Node, Scope},
    members::Part,
};

use super::{Expander, Form, draft::Draft};
use crate::{
    Body, CensusCall, Class, Experiment, FamilyCall, InnerRun, InstancePoint, Limits, MAX_RUNS,
    MEMBER, Membership, Method, Planned, PlotKind, Run, Selection, Step, Term,
    resolve::{ResolvedInstance, ResolvedSolver},
    source::ByteRange,
};

impl Expander<'_> {
    /// What a draft of an enumeration comes to. `point` is that draft as an instance.
    pub(super) fn members(
        &self,
        draft: &Draft,
        call: &Arc<FamilyCall>,
        (point, form): (InstancePoint, Form),
        entry: &ResolvedInstance,
    ) -> Option<Vec<Draft>> {
        let span = &entry.origin.span;
        let recipe = call.recipe(self.resolved.catalog).ok()?;
        let family = self.source.at(span, recipe.open(&call.args))?;
        let Some(reason) = self.needs_processes(&point, entry) else {
            let alone = self.alone(point, form);
            return Some(self.classes(draft, &family, self.census_call(call, &alone)));
        };
        let count = family.count();
        if count.instances > MAX_RUNS as f64 {
            let message = format!(
                "{reason}, so each instance needs runs of its own; this family has {}{}, and an \
                 experiment may have at most {} runs",
                if count.is_exact { "" } else { "about " },
                grouped(count.instances as usize),
                grouped(MAX_RUNS)
            );
            return self.source.fail(span.clone(), message);
        }
        let mut drafts = Vec::new();
        // For a profile that will not run, one instance shows the mistakes.
        family.for_each(|member| {
            if self.facts.is_some() || drafts.is_empty() {
                drafts.push(draft.member(call, &family, member, Membership::Listed));
            }
        });
        Some(drafts)
    }

    /// Why the runs on `point` cannot be made within a shard, if they cannot.
    fn needs_processes(&self, point: &InstancePoint, entry: &ResolvedInstance) -> Option<String> {
        if !entry.transforms.is_empty() {
            return Some("it has `transforms`".to_owned());
        }
        let of_solver = |(solver, label): (&Option<ResolvedSolver>, &String)| {
            let ResolvedSolver { syntax, method, check, .. } = solver.as_ref()?;
            let is_ruled_out = syntax
                .filter
                .as_ref()
                .is_some_and(|filter| filter.expr.holds(point) == Some(false));
            if is_ruled_out || !syntax.profiles.admit(self.profile) {
                return None;
            }
            if check.is_some() || matches!(method, Method::Program(_)) {
                return Some(format!("`{label}` starts a command"));
            }
            let mut names = syntax.sweep.bindings.iter().flat_map(|bound| bound.term.expr.names());
            let (fact, _) = names.find(|(name, _)| {
                point.value(name).is_none() && self.resolved.vocabulary.facts.contains(&name.name)
            })?;
            Some(format!("the `bind` of `{label}` reads `{fact}`"))
        };
        self.resolved.solvers.iter().zip(&self.resolved.syntax.labels).find_map(of_solver)
    }

    /// The experiment that has only this instance.
    pub(super) fn alone(&self, point: InstancePoint, form: Form) -> Experiment {
        let mut experiment = Experiment { instances: vec![point], ..self.outline() };
        for number in 0..self.resolved.solvers.len() {
            self.add_solver(number, &[form], &mut experiment);
        }
        experiment
    }

    /// The first instance of each class, and a pending one for each shard that has more to tell.
    fn classes(&self, draft: &Draft, family: &Family, call: CensusCall) -> Vec<Draft> {
        let call = Arc::new(call);
        let mut classes: IndexMap<_, Class> = IndexMap::new();
        let mut unseen = Vec::new();
        let mut base = draft.clone();
        for shard in family.shards() {
            let step = Step::Shard(call.clone(), shard);
            let description = self.description(std::slice::from_ref(&step));
            let census = description.and_then(|known| known.census.as_ref());
            if census.is_none_or(|census| census.is_partial) {
                unseen.push(self.unseen(draft, step, shard));
            }
            base.rest_on(description);
            for class in census.iter().flat_map(|census| &census.classes) {
                let alone = class.answers.is_empty().then_some(&class.first);
                let known = classes.entry((&class.answers, alone));
                known.and_modify(|known| known.count += class.count).or_insert(class.clone());
            }
        }
        let first = |class: Class| {
            let class = Arc::new(class);
            base.member(
                &call.family,
                family,
                &class.first,
                Membership::First(call.clone(), class.clone()),
            )
        };
        classes.into_values().map(first).chain(unseen).collect()
    }

    /// What stands for the instances of a shard until that has been gone through.
    fn unseen(&self, draft: &Draft, step: Step, Shard { size, share }: Shard) -> Draft {
        let title = format!("those of size {size}, shard {} of {}", share.number + 1, share.of);
        let mut unseen = draft.in_family(vec![step], title, Membership::Unseen);
        // A bound such as `clauses` must not pass for the fact of that name, and rule the shard out.
        let is_measured =
            |name: &str| name != "vertices" && self.resolved.vocabulary.glossary.contains_key(name);
        Arc::make_mut(&mut unseen.columns).args.retain(|name| !is_measured(name));
        unseen.is_pending = true;
        unseen
    }

    /// It reports what the spec asks of the instance of `alone` that a shard cannot keep.
    fn census_call(&self, family: &Arc<FamilyCall>, alone: &Experiment) -> CensusCall {
        let is_about = |selection: &Selection| {
            alone.all_planned().any(|planned| {
                let holds = selection.filter.as_ref().and_then(|filter| {
                    // A metric or a fact comes before a parameter of its name.
                    let is_fact =
                        |name: &str| name != "vertices" && alone.glossary.contains_key(name);
                    filter
                        .expr
                        .holds(&|name: &_| planned.value(name).filter(|_| !is_fact(&name.name)))
                });
                selection.has_solver(planned.run.solver) && holds != Some(false)
            })
        };
        let everything = Selection::default();
        let mut uses: Vec<(Vec<&Term>, &Selection)> =
            vec![(alone.metrics.iter().collect(), &everything)];
        uses.extend(alone.claims.iter().map(|claim| (claim.terms().collect(), &claim.selection)));
        for it in &alone.macros {
            uses.push((it.selection.terms().chain([&it.term]).collect(), &it.selection));
        }
        for item in &alone.report {
            uses.push((item.terms(), &item.selection));
            if let Body::Plot(plot) = &item.body
                && is_about(&item.selection)
                && let Some(term) = item.terms().first()
                && (plot.fit.is_some()
                    || !matches!(
                        plot.kind,
                        PlotKind::Line | PlotKind::Bar | PlotKind::Scatter | PlotKind::Heatmap
                    ))
            {
                self.cannot_keep(
                    &term.place.span,
                    "what this plot needs; a `bar` of `count()` shows a distribution",
                );
            }
        }
        uses.retain(|(_, selection)| is_about(selection));

        let mut kept = BTreeSet::from(["vertices", "edges", "contacts"].map(str::to_owned));
        let mut followed = BTreeSet::new();
        while let Some((terms, selection)) = uses.pop() {
            if selection.over.is_some() {
                self.cannot_keep(&selection.span, "the tables of its runs");
            }
            for term in terms {
                for part in term.expr.parts() {
                    if let Some(what) = beyond_a_shard(part, term, alone) {
                        self.cannot_keep(&term.place.of(&part.span), &what);
                    }
                }
                for (name, _) in term.expr.names() {
                    kept.insert(name.name.clone());
                    if let Some(derived) = alone.derived.get(&name.name)
                        && followed.insert(&name.name)
                    {
                        uses.push((derived.terms().collect(), &derived.selection));
                    }
                }
            }
        }
        // A group on other instances may take its value from these.
        for derived in alone.derived.values().filter(|it| it.is_of_group && is_about(&it.selection))
        {
            kept.extend(
                derived
                    .terms()
                    .flat_map(|term| term.expr.names())
                    .map(|(name, _)| name.name.clone()),
            );
        }
        kept.retain(|name| {
            alone.glossary.get(name.as_str()).is_some_and(|metric| !metric.volatile)
        });

        let runs = alone.all_planned().filter_map(|planned| {
            Some((inner_run(planned)?, (planned.solver.limits.time * 1e3).ceil() as u64))
        });
        let memory = alone.all_planned().map(|planned| planned.solver.limits.memory).min();
        let memory = memory.unwrap_or(Limits::default().memory);
        CensusCall { family: family.clone(), runs: runs.collect(), memory, kept }
    }

    fn cannot_keep(&self, span: &ByteRange, what: &str) {
        self.source.report(span.clone(), format!("an enumeration does not keep {what}"));
    }
}

/// A run of a built-in solver as a shard or a search makes it.
pub(super) fn inner_run(planned: Planned) -> Option<InnerRun> {
    let Method::Solver(solver) = &planned.solver.method else { return None };
    let Run { args, travel_defaults, .. } = planned.run.clone();
    Some(InnerRun { solver: solver.clone(), args, travel_defaults, seed: planned.seed() })
}

/// What `part` needs that the classes of an enumeration do not tell.
fn beyond_a_shard(part: &Expr, term: &Term, alone: &Experiment) -> Option<String> {
    use Aggregate::*;
    let text = term.text_of(part);
    match &part.node {
        Node::Aggregate(
            Count | Solved | Sum | Mean | Min | Max | Any | All | ArgMin | ArgMax,
            _,
        ) => None,
        Node::Aggregate(..) => Some(format!(
            "what `{text}` needs; it has count, solved, sum, mean, min, max, argmin, argmax, any and all"
        )),
        Node::OverVertices(_) => Some("the tables of its runs".to_owned()),
        Node::Call(Function::At, arguments) => {
            let (varied, _) = arguments[1].names().next()?;
            alone.instances[0].value(varied)?;
            Some(format!("each instance under each `{varied}`; `at` can vary a solver's parameter"))
        }
        Node::Name(name) => {
            let is_timed =
                alone.glossary.get(name.name.as_str()).is_some_and(|metric| metric.volatile);
            (is_timed || name.name == MEMBER).then(|| format!("the `{}` of each run", name.name))
        }
        _ => None,
    }
}

impl Draft {
    fn member(
        &self,
        call: &Arc<FamilyCall>,
        family: &Family,
        member: &[Part],
        membership: Membership,
    ) -> Self {
        let steps = vec![Step::Member(call.clone(), member.to_vec())];
        self.in_family(steps, family.spell(member), membership)
    }

    fn in_family(&self, steps: Vec<Step>, title: String, membership: Membership) -> Self {
        let mut draft = self.clone();
        draft.steps = steps;
        draft.membership = Some(membership);
        Arc::make_mut(&mut draft.columns).args.set(MEMBER, title.into());
        draft
    }
}
