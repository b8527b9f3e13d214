//! Finds what an entry of `solvers` names.

use std::{rc::Rc, sync::Arc};

use tempolab_core::{
    catalog::{Code, Param, Problem, Solver, standard},
    error::unknown,
    table::{VERTEX, VERTICES, XY},
};

use super::{Resolver, Vocabulary, vocabulary::SolverWords};
use crate::{
    Input, Method, ORIGINAL, OutsideSolver, Program, RESULTS, SEED_NUMBER,
    parse::solvers::{MethodSyntax, ProgramSyntax, SolverSyntax},
    program::placeholders,
};

/// The placeholders of a solver and its checker that are no parameter.
const ALWAYS: [&str; 7] = ["instance", ORIGINAL, "seed", "repeat", "threads", "directed", "outdir"];

pub(crate) struct ResolvedSolver<'a> {
    pub syntax: Rc<SolverSyntax>,
    pub method: Method,
    pub check: Option<Arc<Program>>,
    pub solver: Option<&'a Solver>,
    pub problem: Option<&'static Problem>,
    pub params: Vec<Param>,
}

impl ResolvedSolver<'_> {
    fn of(syntax: &Rc<SolverSyntax>, method: Method) -> Self {
        Self {
            syntax: syntax.clone(),
            method,
            check: None,
            solver: None,
            problem: None,
            params: Vec::new(),
        }
    }
}

impl<'a> Resolver<'a, '_> {
    pub(super) fn solver(
        &mut self,
        syntax: Option<&Rc<SolverSyntax>>,
    ) -> Option<ResolvedSolver<'a>> {
        let mut words = SolverWords::default();
        let resolved = syntax.and_then(|syntax| self.solver_entry(syntax, &mut words));
        if resolved.is_none() {
            words = SolverWords { is_open: true, has_open_tables: true, is_program: true, ..words };
        }
        self.vocabulary.solvers.push(words);
        resolved
    }

    /// `analyse`. What it may be handed of the tables is checked once all solvers are known.
    pub(super) fn analysis(&mut self, syntax: &Rc<SolverSyntax>) -> Option<ResolvedSolver<'a>> {
        let MethodSyntax::Program(program) = &syntax.method else { return None };
        let mut words = SolverWords::default();
        let resolved = self.outside(syntax, program, &mut words);
        self.check_placeholders(&program.command, &[RESULTS, "outdir"]);
        self.vocabulary.analysis = Some(words);
        resolved
    }

    fn solver_entry(
        &mut self,
        syntax: &Rc<SolverSyntax>,
        words: &mut SolverWords,
    ) -> Option<ResolvedSolver<'a>> {
        self.vocabulary.cases.extend(syntax.sweep.cases.iter().filter_map(|it| it.name.clone()));
        let mut resolved = match &syntax.method {
            MethodSyntax::Solver(name) => {
                let solver =
                    self.source.at(&name.span, self.context.catalog.solver(&name.value))?;
                self.built_in(syntax, solver, words)
            }
            MethodSyntax::Program(program) => self.outside(syntax, program, words)?,
            MethodSyntax::Nothing => ResolvedSolver::of(syntax, Method::Nothing),
        };
        for param in &resolved.params {
            words.params.insert(param.name.to_owned());
            self.vocabulary.learn_choices(param.name, Some(param));
        }
        if let Some(seeds) = syntax.sweep.names().find(|name| name.value == SEED_NUMBER)
            && resolved.solver.is_some_and(|solver| !solver.about.random)
        {
            self.source.report(seeds.span.clone(), "this solver draws no random numbers");
        }
        for name in
            syntax.sweep.names().filter(|it| words.is_program || syntax.sweep.is_free(&it.value))
        {
            if words.params.insert(name.value.clone()) {
                self.vocabulary.learn_choices(&name.value, None);
            }
        }
        if syntax.resources.trials.or(self.syntax.resources.trials).is_some_and(|it| it.count > 1) {
            words.metrics.extend(self.vocabulary.define(standard::OF_TRIALS));
        }

        let params = self.vocabulary.instance_params.iter().chain(&words.params);
        let mut placeholders: Vec<&str> = params.map(String::as_str).chain(ALWAYS).collect();
        if let MethodSyntax::Program(program) = &syntax.method {
            self.check_placeholders(&program.command, &placeholders);
            self.check_input(program, &placeholders);
        }
        if let Some(check) = &syntax.check {
            placeholders.extend(["output", "exit_code"]);
            self.check_placeholders(check, &placeholders);
            // The solver's build may make its checker too.
            let is_built =
                matches!(&resolved.method, Method::Program(it) if !it.program.build.is_empty());
            resolved.check =
                Some(self.program(check, self.needs_files(&syntax.profiles) && !is_built));
        }
        Some(resolved)
    }

    /// `known` are the placeholders of its program.
    fn check_input(&self, program: &ProgramSyntax, known: &[&str]) {
        let Some(input) = &program.input else { return };
        let facts = self.vocabulary.facts.iter().map(String::as_str);
        let mut known: Vec<&str> =
            known.iter().copied().chain(facts).chain([Input::LINES]).collect();
        let is_measured =
            |name: &str| self.vocabulary.glossary.get(name).is_some_and(|it| it.volatile);
        known.retain(|name| !["instance", ORIGINAL, "outdir"].contains(name) && !is_measured(name));
        for name in placeholders(input.value.header.as_deref().unwrap_or_default()) {
            if !known.contains(&name.as_str()) && !self.vocabulary.has_gaps {
                self.source.report(input.span.clone(), unknown("placeholder", &name, &known));
            }
        }
        if !program.command.uses("instance") {
            self.source.report(
                input.span.clone(),
                "`input` is the form of {instance}, which the command is not handed",
            );
        }
    }

    fn built_in(
        &mut self,
        syntax: &Rc<SolverSyntax>,
        solver: &'a Solver,
        words: &mut SolverWords,
    ) -> ResolvedSolver<'a> {
        words.metrics = self.vocabulary.define(solver.all_metrics());
        for curve in solver.curves {
            self.vocabulary.curves.entry(curve.name).or_insert(*curve);
            words.learn_table(curve.name, XY);
        }
        if let measures @ [_, ..] = solver.problem.per_vertex {
            words.learn_table(VERTICES, measures.iter().map(|it| it.name).chain([VERTEX]));
        }
        words.has_open_tables = solver.about.code == Code::Program;
        ResolvedSolver {
            solver: Some(solver),
            problem: Some(solver.problem),
            params: solver.about.params.clone(),
            ..ResolvedSolver::of(syntax, Method::Solver(solver.about.name.to_owned()))
        }
    }

    fn outside(
        &mut self,
        syntax: &Rc<SolverSyntax>,
        outside: &ProgramSyntax,
        words: &mut SolverWords,
    ) -> Option<ResolvedSolver<'a>> {
        let catalog = self.context.catalog;
        let problem = match &outside.problem {
            Some(name) => Some(self.source.at(&name.span, catalog.problem(&name.value))?),
            None => None,
        };
        if let Some(problem) = problem {
            let kin = catalog.solvers().iter().filter(|it| it.problem.name == problem.name);
            let metrics = problem.metrics.iter().chain(kin.flat_map(Solver::all_metrics));
            words.metrics = self.vocabulary.define(metrics);
        }
        words.metrics.extend(self.vocabulary.define(standard::OF_PROGRAMS));
        if outside.command.exit_codes.is_some() {
            words.metrics.extend(self.vocabulary.define([&standard::EXIT_CODE]));
        }
        words.metrics.extend(outside.metrics.iter().flatten().cloned());
        let mut patterns = Vec::new();
        for pattern in outside.patterns.iter().flatten() {
            let name = &pattern.value.name;
            let is_measured = standard::ALL.iter().any(|it| it.volatile && it.name == name);
            if Vocabulary::is_taken(name) || is_measured {
                let message = format!("runs already have `{name}`; choose another name");
                self.source.report(pattern.span.clone(), message);
            }
            words.metrics.insert(name.clone());
            patterns.push(pattern.value.clone());
        }
        for table in &outside.tables {
            match &table.pattern {
                Some(pattern) => words.learn_table(&table.name, pattern.columns()),
                None => drop(words.tables.insert(table.name.clone(), None)),
            }
        }
        if let Some(table) = outside.tables.iter().find(|table| table.file.is_some())
            && !outside.command.uses("outdir")
        {
            let message = format!(
                "the table `{}` is in {{outdir}}, which the command is not handed",
                table.name
            );
            self.source.report(outside.command.words[0].span.clone(), message);
        }
        let has_patterns =
            outside.patterns.is_some() || outside.tables.iter().any(|it| it.pattern.is_some());
        words.is_program = true;
        words.is_open = problem.is_none() && outside.metrics.is_none() && !has_patterns;
        words.has_open_tables = outside.tables.is_empty();

        // A revision has files of its own, which are looked for once it is checked out.
        let must_exist = self.needs_files(&syntax.profiles) && !outside.has_revisions;
        let is_plain =
            has_patterns || outside.command.exit_codes.is_some() || syntax.check.is_some();
        let method = Method::Program(OutsideSolver {
            program: self.program(&outside.command, must_exist),
            problem: problem.map(|problem| problem.name.to_owned()),
            patterns: patterns.into(),
            tables: outside.tables.clone().into(),
            input: outside.input.as_ref().map(|input| Arc::new(input.value.clone())),
            needs_json: !is_plain,
            has_revisions: outside.has_revisions,
        });
        let params = problem.map(|problem| (problem.params)()).unwrap_or_default();
        Some(ResolvedSolver { problem, params, ..ResolvedSolver::of(syntax, method) })
    }
}
