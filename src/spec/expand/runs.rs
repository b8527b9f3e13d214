//! From an entry of `solvers` to its runs on the instances.

use std::sync::{Arc, OnceLock};

use tempolab_core::{
    catalog::{Args, Needs},
    expr::{Name, Scope},
};

use super::{
    Expander, Form,
    points::{Outer, SweepPoint, Typer, Unbound, Values},
};
use crate::{
    ANALYSE, Experiment, Handing, InstancePoint, Limits, MAX_RUNS, MAX_STARTS, Method, ORIGINAL,
    Planned, Program, Run, RunPart, SolverEntry, Step, Trials,
    resolve::{Resolved, ResolvedSolver, SolverWords},
};

/// One solver's sweep, while it is being laid over the instances.
struct Sweeper<'a> {
    expander: &'a Expander<'a>,
    resolved: &'a ResolvedSolver<'a>,
    entry: &'a SolverEntry,
    number: usize,
    typer: Typer<'a>,
}

impl Expander<'_> {
    /// Adds the solver with this number to `experiment`, and its runs.
    pub(super) fn add_solver(&self, number: usize, forms: &[Form], experiment: &mut Experiment) {
        let Resolved { syntax, solvers, vocabulary, handings, .. } = self.resolved;
        let is_output = |it: &Handing| it.solver == number && it.part == RunPart::Output;
        let entry = SolverEntry {
            handed: handings[number].clone(),
            is_output_handed: handings.iter().flatten().any(is_output),
            ..self.solver_entry(
                &syntax.labels[number],
                solvers[number].as_ref(),
                &vocabulary.solvers[number],
            )
        };
        if let Some(resolved) = &self.resolved.solvers[number]
            && resolved.syntax.profiles.admit(self.profile)
        {
            let typer = Typer {
                source: self.source,
                sweep: &resolved.syntax.sweep,
                params: &resolved.params,
                is_open: resolved.solver.is_none(),
            };
            let sweeper = Sweeper { expander: self, resolved, entry: &entry, number, typer };
            sweeper.add_runs(&experiment.instances, forms, &mut experiment.runs);
        }
        let starts_of = |solver: &SolverEntry| solver.trials.count + solver.trials.warmup;
        experiment.solvers.push(entry);
        let starts = experiment.runs.iter().map(|run| starts_of(&experiment.solvers[run.solver]));
        if let Some(resolved) = &self.resolved.solvers[number]
            && starts.sum::<usize>() > MAX_STARTS
        {
            let message =
                format!("an experiment may have at most {MAX_STARTS} trials and warm-ups in all");
            self.source.report(resolved.syntax.span.clone(), message);
            experiment.runs.clear();
        }
    }

    pub(super) fn analysis(&self) -> Option<SolverEntry> {
        let (resolved, words) =
            self.resolved.analysis.as_ref().zip(self.resolved.vocabulary.analysis.as_ref())?;
        Some(SolverEntry {
            trials: Trials::default(),
            ..self.solver_entry(ANALYSE, Some(resolved), words)
        })
    }

    fn solver_entry(
        &self,
        label: &str,
        resolved: Option<&ResolvedSolver>,
        words: &SolverWords,
    ) -> SolverEntry {
        let syntax = &self.resolved.syntax;
        let mut entry = SolverEntry {
            label: label.to_owned(),
            line: 0,
            method: Method::Nothing,
            check: None,
            is_random: false,
            audit: self.audit(),
            threads: syntax.resources.threads.unwrap_or(1),
            limits: syntax.resources.limits(Limits::default(), self.profile),
            trials: syntax.resources.trials.unwrap_or_default(),
            metrics: (!words.is_open).then(|| words.metrics.iter().cloned().collect()),
            tables: (!words.has_open_tables).then(|| words.tables.keys().cloned().collect()),
            handed: Vec::new(),
            is_output_handed: false,
            bound: Vec::new(),
            counterparts: OnceLock::new(),
        };
        if let Some(resolved) = resolved {
            let own = &resolved.syntax.resources;
            entry.line = self.source.line(&resolved.syntax.span);
            entry.bound = resolved.syntax.sweep.bound_names();
            entry.method = resolved.method.clone();
            entry.is_random = match &resolved.method {
                Method::Solver(_) => resolved.solver.is_some_and(|solver| solver.about.random),
                Method::Program(outside) => {
                    outside.placeholders().iter().any(|name| name == "seed")
                }
                Method::Nothing => false,
            };
            entry.check.clone_from(&resolved.check);
            entry.threads = own.threads.unwrap_or(entry.threads);
            entry.limits = own.limits(entry.limits, self.profile);
            entry.trials = own.trials.unwrap_or(entry.trials);
        }
        entry
    }
}

impl Sweeper<'_> {
    fn add_runs(&self, instances: &[InstancePoint], forms: &[Form], runs: &mut Vec<Run>) {
        let Expander { source, profile, .. } = *self.expander;
        let span = &self.resolved.syntax.span;
        let points = match self.typer.sweep.points(profile) {
            Some(points) if points.len().saturating_mul(instances.len()) <= 10 * MAX_RUNS => points,
            _ => return source.too_many_runs(span),
        };
        let mut refusal = None;
        for point in &points {
            let Some(given) = self.typer.values(point) else { continue };
            let mut shared = None;
            if self.typer.sweep.bindings.is_empty() {
                let Some(run) = self.completed(given.clone(), point) else { continue };
                shared = Some(run);
            }
            for (at, (instance, &form)) in instances.iter().zip(forms).enumerate() {
                let run = shared.clone().or_else(|| self.bound(&given, point, instance));
                let Some(run) = run.map(|run| Run { instance: at, ..run }) else { continue };
                let planned = Planned { run: &run, instance, solver: self.entry };
                let is_pending = run.is_pending || instance.is_pending;
                if !self.admits(planned).unwrap_or(is_pending) {
                    continue;
                }
                if refusal.is_none()
                    && !is_pending
                    && let Err(cause) = self.validate(planned, form)
                {
                    refusal = Some(format!(
                        "`{}` cannot run on `{}`: {cause}",
                        self.entry.label, instance.name
                    ));
                }
                if runs.len() == MAX_RUNS {
                    return source.too_many_runs(span);
                }
                runs.push(Run { is_pending, ..run });
            }
        }
        if let Some(message) = refusal {
            source.report(span.clone(), message);
        }
    }

    /// What the entry's `where` says of a run.
    fn admits(&self, planned: Planned) -> Option<bool> {
        match &self.resolved.syntax.filter {
            Some(filter) => filter.expr.holds(&planned),
            None => Some(true),
        }
    }

    fn run(&self, values: Values, point: &SweepPoint) -> Run {
        Run {
            instance: 0,
            solver: self.number,
            case: point.case.map(str::to_owned),
            args: Arc::new(values.all()),
            travel_defaults: None,
            spellings: Arc::new(values.spellings),
            is_pending: false,
        }
    }

    /// The run with these values and the defaults, if they go together.
    fn completed(&self, mut values: Values, point: &SweepPoint) -> Option<Run> {
        let source = self.expander.source;
        let ResolvedSolver { syntax, solver, problem, params, .. } = self.resolved;
        let is_given = |name: &str| values.declared.get(name).is_some();
        let travel_defaults = problem.map(|problem| problem.travel_defaults(is_given));
        let travel_defaults = travel_defaults.filter(|args| *args != Args::default()).map(Arc::new);
        values.declared = source.at(&syntax.span, values.declared.complete(params))?;
        let valid = match (solver, problem) {
            (Some(solver), _) => solver.validate_args(&values.declared),
            (None, Some(problem)) => (problem.validate)(&values.declared),
            (None, None) => Ok(()),
        };
        source.at(&syntax.span, valid)?;
        Some(Run { travel_defaults, ..self.run(values, point) })
    }

    /// The run whose bound parameters come from `instance`.
    fn bound(&self, given: &Values, point: &SweepPoint, instance: &InstancePoint) -> Option<Run> {
        // An instance that `where` rules out need not have what `bind` reads.
        let unbound = self.run(given.clone(), point);
        if self.admits(Planned { run: &unbound, instance, solver: self.entry }) == Some(false) {
            return None;
        }
        let outer = |name: &Name| match instance.value(name) {
            Some(value) => Outer::Value(value),
            None if unbound.args.get(&name.name).is_some() => Outer::Unknown,
            None if instance.is_pending => Outer::Pending,
            None => self.expander.fact(name, &instance.steps),
        };
        let mut values = given.clone();
        match self.typer.bind(&mut values, &outer) {
            Ok(()) => self.completed(values, point),
            Err(Unbound::Pending) => Some(Run { is_pending: true, ..unbound }),
            Err(Unbound::Mistaken) => None,
        }
    }

    /// Says why the solver cannot run on this instance, as far as that shows beforehand.
    fn validate(&self, planned: Planned, form: Form) -> Result<(), String> {
        if let Some(problem) = self.resolved.problem {
            if let (Some(Step::Member(family, _)), true) =
                (planned.instance.steps.first(), problem.needs != Needs::Nothing)
                && let Ok(recipe) = family.recipe(self.expander.resolved.catalog)
                && let Some(flag) = recipe.lacks_terminals(&family.args)
            {
                return Err(format!(
                    "it needs a source, which this family has only with `{flag}: true`"
                ));
            }
            match form {
                Form::Network { kind, has_source, has_target } => {
                    problem
                        .accepts(kind, [has_source, has_target])
                        .map_err(|cause| format!("it {cause}"))?;
                }
                Form::Raw => return Err("it takes a network, but the instance is raw".to_owned()),
                Form::Nothing => return Err("it takes a network; give `instances`".to_owned()),
                Form::Unread => {}
            }
        }
        if let Method::Program(outside) = &self.entry.method {
            if outside.input.is_some() && matches!(form, Form::Raw) {
                return Err(
                    "it has `input`, which is for a network, but the instance is raw".to_owned()
                );
            }
            check_values(&outside.program, planned, form)?;
        }
        self.entry.check.as_ref().map_or(Ok(()), |check| check_values(check, planned, form))
    }
}

/// Says which placeholder of `program` has no value in this run, if any.
fn check_values(program: &Program, planned: Planned, form: Form) -> Result<(), String> {
    for name in program.placeholders() {
        let has_value = match (name.as_str(), form) {
            ("seed" | "repeat" | "threads" | "outdir" | "output" | "exit_code", _) => true,
            (ORIGINAL, _) if planned.spelling(&name).is_some() => true,
            ("instance" | ORIGINAL, _) => form != Form::Nothing,
            ("source", Form::Network { has_source, .. }) => has_source,
            ("target", Form::Network { has_target, .. }) => has_target,
            ("source" | "target" | "directed", Form::Network { .. } | Form::Unread) => true,
            _ => planned.spelling(&name).is_some(),
        };
        if !has_value {
            return Err(format!("it has no value for {{{name}}}"));
        }
    }
    Ok(())
}
