//! From an entry of `instances` to its points: each file, value, repeat, transform and source.

use std::sync::Arc;

use tempolab_core::{
    catalog::{NthSource, Question, TerminalError},
    value::Value,
};

use super::{Expander, Form, draft::Draft, points::SweepPoint};
use crate::{
    InstancePoint, MAX_RUNS, Step,
    on_files::Places,
    parse::instances::Sources,
    resolve::{Origin, ResolvedInstance},
    source::Spanned,
};

impl Expander<'_> {
    /// The points of an entry, when the experiment has `so_far` already.
    pub(super) fn instances(
        &self,
        entry: &ResolvedInstance,
        so_far: usize,
    ) -> Vec<(InstancePoint, Form)> {
        let span = &entry.origin.sweep.span;
        let sweeps = entry.syntax.sweeps().map(|sweep| sweep.points(self.profile));
        let Some(sweeps) = sweeps.collect::<Option<Vec<_>>>() else {
            return self.too_many_runs(span);
        };
        let repeats = entry.syntax.repeat(self.profile);
        let sizes = sweeps.iter().map(Vec::len).chain([entry.file_count(), repeats]);
        if sizes.fold(1, usize::saturating_mul) > MAX_RUNS - so_far {
            return self.too_many_runs(span);
        }

        let line = self.source.line(&entry.origin.span);
        let mut instances = Vec::new();
        for file in 0..entry.file_count() {
            for point in &sweeps[0] {
                let Some(origin) = self.origin(entry, file, point) else { continue };
                let name = entry.name(file, point.case);
                let place =
                    |name| point.get(name).map_or(&entry.origin.span, |given| &given.span).clone();
                let places = Arc::new(Places {
                    origin: entry.origin.span.clone(),
                    source: place("source"),
                    target: place("target"),
                });
                for repeat in 1..=repeats {
                    let asked =
                        |draft| self.asked(draft, entry, &places, &name, line).unwrap_or_default();
                    // What the solvers would be asked, if the draft were all.
                    let as_it_is = |draft: &Draft| {
                        asked(draft.clone()).pop().filter(|(point, _)| may_keep(entry, point))
                    };
                    let origin = origin.repeated(repeat, self.seed);
                    let origins = match &origin.steps[..] {
                        [Step::Member(family, _)] => as_it_is(&origin)
                            .and_then(|point| self.members(&origin, family, point, entry))
                            .unwrap_or_default(),
                        _ => vec![origin],
                    };
                    for draft in origins
                        .into_iter()
                        .flat_map(|origin| self.with_transforms(origin, entry, &sweeps[1..]))
                    {
                        let draft = match &entry.syntax.search {
                            Some(search) => as_it_is(&draft)
                                .and_then(|point| self.searched(draft, search, point)),
                            None => Some(draft),
                        };
                        instances.extend(draft.into_iter().flat_map(asked));
                        if instances.len() > MAX_RUNS - so_far {
                            return self.too_many_runs(span);
                        }
                    }
                }
            }
        }
        if let Some(filter) = &entry.syntax.filter {
            instances.retain(|(it, _)| filter.expr.holds(it).unwrap_or(it.is_pending));
        }
        instances
    }

    /// `origin` under each combination of the transforms' points.
    fn with_transforms(
        &self,
        origin: Draft,
        entry: &ResolvedInstance,
        sweeps: &[Vec<SweepPoint>],
    ) -> Vec<Draft> {
        let mut drafts = vec![origin];
        add_patterns(&mut drafts, entry, 0);
        drafts[0].original_steps = drafts[0].steps.len();
        for (number, (stage, points)) in (1..).zip(entry.transforms.iter().zip(sweeps)) {
            let pairs = drafts.iter().flat_map(|draft| points.iter().map(move |it| (draft, it)));
            drafts =
                pairs.filter_map(|(draft, point)| self.transformed(draft, stage, point)).collect();
            add_patterns(&mut drafts, entry, number);
        }
        drafts
    }

    /// The points of one instance: one for each source that it is asked about.
    fn asked(
        &self,
        draft: Draft,
        entry: &ResolvedInstance,
        places: &Arc<Places>,
        name: &str,
        line: usize,
    ) -> Option<Vec<(InstancePoint, Form)>> {
        let args = &draft.columns.args;
        let mut question = Question::default();
        if entry.is_network() {
            question.source = args.get("source").map(Value::to_string);
            question.target = args.get("target").map(Value::to_string);
            question.random =
                (args.get("terminals") == Some(&"random".into())).then_some(draft.seed);
        }
        let sources = entry.syntax.sources(self.profile);
        let count = match sources {
            Some(sources) => self.count_sources(sources, &draft, &question, entry)?,
            None => Some(1),
        };
        let is_drawn = sources.is_some_and(|sources| sources.value != Sources::All);
        question.nth_source =
            sources.map(|_| NthSource { number: 0, seed: is_drawn.then_some(draft.seed) });

        let mut form = draft.form;
        if let Form::Network { has_source, has_target, .. } = &mut form {
            *has_source |= question.source.is_some() || question.is_drawn();
            *has_target |= question.target.is_some() || question.random.is_some();
        }

        let first = InstancePoint {
            name: name.to_owned(),
            line,
            places: places.clone(),
            dataset: match &entry.origin.what {
                Origin::Dataset(name, _) => Some(name.clone()),
                _ => None,
            },
            missing: draft.missing,
            steps: Arc::from(draft.steps),
            original_steps: draft.original_steps,
            columns: draft.columns,
            repeat: draft.repeat,
            is_repeated: entry.syntax.repeat(self.profile) > 1,
            seed: draft.seed,
            random: draft.random || question.random.is_some() || is_drawn,
            is_pending: draft.is_pending || count.is_none(),
            membership: draft.membership,
            is_searched: draft.is_searched,
            rests_on: draft.rests_on,
            question,
        };
        let mut points = vec![(first, form); count.unwrap_or(1)];
        for (number, (point, _)) in points.iter_mut().enumerate() {
            if let Some(nth) = &mut point.question.nth_source {
                nth.number = number;
            }
        }
        Some(points)
    }

    /// How many sources there are, or `Some(None)` if that waits for the instance to be made.
    fn count_sources(
        &self,
        sources: &Spanned<Sources>,
        draft: &Draft,
        question: &Question,
        entry: &ResolvedInstance,
    ) -> Option<Option<usize>> {
        let span = sources.span.clone();
        if !entry.is_network() {
            return self.source.fail(span, "a raw instance has no vertices to draw `sources` from");
        }
        if question.source.is_some() {
            return self.source.fail(span, "give `sources` or `source`, not both");
        }
        if let Sources::Drawn(count) = sources.value
            && !matches!(draft.steps[..], [Step::Read { .. }])
        {
            return Some(Some(count));
        }
        let description = if draft.is_pending { None } else { self.description(&draft.steps) };
        let vertices = description.and_then(|it| Some(it.fact("vertices")?.number()? as usize));
        match (sources.value, vertices) {
            (Sources::Drawn(count), Some(vertices)) if count > vertices => self
                .source
                .fail(span, TerminalError::TooFewVertices { needed: count, found: vertices }),
            (Sources::Drawn(count), _) => Some(Some(count)),
            (Sources::All, Some(vertices)) if vertices > MAX_RUNS => self.too_many_runs(&span),
            (Sources::All, vertices) => Some(vertices),
        }
    }
}

/// Whether the entry's `where` does not rule a point out.
fn may_keep(entry: &ResolvedInstance, point: &InstancePoint) -> bool {
    entry.syntax.filter.as_ref().is_none_or(|filter| filter.expr.holds(point) != Some(false))
}

/// Has the entry's patterns read the last file that it makes, if the stage with this number makes it.
fn add_patterns(drafts: &mut [Draft], entry: &ResolvedInstance, stage: usize) {
    let last_command = entry.transforms.iter().rposition(|it| it.is_command());
    if entry.syntax.patterns.is_empty() || stage != last_command.map_or(0, |at| at + 1) {
        return;
    }
    let patterns: Vec<_> = entry.syntax.patterns.iter().map(|it| it.value.clone()).collect();
    for draft in drafts.iter_mut().filter(|draft| !draft.is_pending) {
        let is_read = draft.steps.last().is_some_and(Step::makes_network);
        draft.steps.insert(draft.steps.len() - usize::from(is_read), Step::Parse(patterns.clone()));
    }
}
