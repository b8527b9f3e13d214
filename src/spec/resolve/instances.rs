//! Finds what an entry of `instances` names, and which parameters each of its stages takes.

use std::{rc::Rc, sync::Arc};

use indexmap::IndexMap;
use tempolab_core::catalog::{Kind, Param, Params, Terminals, Transform};

use super::{Resolver, Vocabulary, file_names::NamedFile};
use crate::{
    DRAW, MEMBER, Program,
    context::LocatedDataset,
    parse::{
        Command, Sweep,
        instances::{self as syntax, Format, InstanceSyntax, Stage},
        solvers::script_name,
    },
    source::ByteRange,
};

pub(crate) struct ResolvedInstance<'a> {
    pub syntax: Rc<InstanceSyntax>,
    pub origin: ResolvedStage<Origin>,
    pub transforms: Vec<ResolvedStage<Change<'a>>>,
}

pub(crate) struct ResolvedStage<T> {
    pub what: T,
    pub span: ByteRange,
    pub sweep: Rc<Sweep>,
    /// The parameters that it declares. A generator's depend on the point, and are not here.
    pub params: Vec<Param>,
    /// Whether what it makes stays a file that tempolab does not look into.
    pub is_raw: bool,
    pub suffix: Option<String>,
    /// The column of each of a transform's parameters: its name, unless an earlier stage has that.
    pub columns: IndexMap<String, String>,
}

pub enum Origin {
    Generator(String),
    Enumeration(String),
    Files(Vec<NamedFile>),
    Dataset(String, Rc<LocatedDataset>),
    Command(Arc<Program>),
    Nothing,
}

pub(crate) enum Change<'a> {
    Transform(&'a Transform),
    Command(Arc<Program>),
}

impl ResolvedInstance<'_> {
    /// How many files it has, or else 1.
    pub fn file_count(&self) -> usize {
        match &self.origin.what {
            Origin::Files(files) => files.len(),
            _ => 1,
        }
    }

    /// The name of the instance of one of its files and one of its cases.
    pub fn name(&self, file: usize, case: Option<&str>) -> String {
        let own = match &self.origin.what {
            Origin::Generator(name) | Origin::Enumeration(name) | Origin::Dataset(name, _) => {
                name.as_str()
            }
            Origin::Files(files) => files[file].name.as_str(),
            Origin::Command(program) => script_name(&program.words).unwrap_or_default(),
            Origin::Nothing => "none",
        };
        match case.or(self.syntax.name.as_deref()) {
            Some(name) if self.file_count() > 1 => format!("{name}/{own}"),
            Some(name) => name.to_owned(),
            None => own.to_owned(),
        }
    }

    /// Whether solvers get a network, rather than a raw file or nothing.
    pub fn is_network(&self) -> bool {
        !self.transforms.last().map_or(self.origin.is_raw, |last| last.is_raw)
    }
}

impl<T> ResolvedStage<T> {
    fn new<S>(what: T, stage: &Stage<S>, params: Vec<Param>, is_raw: bool) -> Self {
        Self {
            what,
            span: stage.span.clone(),
            sweep: stage.sweep.clone(),
            params,
            is_raw,
            suffix: stage.suffix.clone(),
            columns: IndexMap::new(),
        }
    }
}

impl<'a> Resolver<'a, '_> {
    pub(super) fn instance(&mut self, syntax: &Rc<InstanceSyntax>) -> Option<ResolvedInstance<'a>> {
        let origin = self.origin(syntax)?;
        let mut resolved =
            ResolvedInstance { syntax: syntax.clone(), origin, transforms: Vec::new() };
        let mut columns: Vec<String> =
            syntax.origin.sweep.names().map(|it| it.value.clone()).collect();
        if let Origin::Generator(name) = &resolved.origin.what {
            columns.extend(self.learn_generator(name, &syntax.origin)?);
        }
        if let Origin::Enumeration(name) = &resolved.origin.what {
            columns.push(MEMBER.to_owned());
            columns.extend(self.learn_enumeration(name, &syntax.origin)?);
        }
        for (at, stage) in syntax.transforms.iter().enumerate() {
            let needs_network = match syntax.transforms.get(at + 1) {
                Some(next) => matches!(next.what, syntax::Change::Transform(_)),
                None => self.syntax.solvers.iter().flatten().any(|it| it.takes_every_network()),
            };
            let transform = self.transform(stage, &resolved, needs_network, &mut columns)?;
            resolved.transforms.push(transform);
        }
        if resolved.is_network() && resolved.origin.is_raw {
            resolved.origin.params.extend(Terminals::declare());
        }
        self.learn_params(&resolved.origin);
        self.check_free_names(&resolved);
        self.learn_patterns(&resolved);
        self.check_choosing(&resolved);
        if syntax.draws_sources() {
            self.vocabulary.learn_instance_param(DRAW, None);
        }
        Some(resolved)
    }

    fn origin(&mut self, entry: &InstanceSyntax) -> Option<ResolvedStage<Origin>> {
        let stage = &entry.origin;
        let mut is_raw = stage.format == Some(Format::Raw);
        let mut params = if is_raw { Vec::new() } else { tempolab_formats::params_of_any_kind() };
        let origin = match &stage.what {
            syntax::Origin::Generator(name) => {
                return Some(ResolvedStage::new(
                    Origin::Generator(name.clone()),
                    stage,
                    Vec::new(),
                    false,
                ));
            }
            syntax::Origin::Enumeration(name) => {
                return Some(ResolvedStage::new(
                    Origin::Enumeration(name.clone()),
                    stage,
                    Vec::new(),
                    false,
                ));
            }
            syntax::Origin::File(given) => Origin::Files(self.files(given, entry)?),
            syntax::Origin::Dataset(name) => {
                // What takes stored results may do so under any profile.
                let looks =
                    entry.profiles.admit(self.context.profile) || !self.context.needs_files();
                let located = self.context.dataset(name, looks);
                Origin::Dataset(name.clone(), self.source.at(&stage.span, located)?)
            }
            syntax::Origin::Command(command) => {
                let program = self.program(command, self.needs_files(&entry.profiles));
                self.check_stage_placeholders(
                    command,
                    stage.sweep.names().map(|it| &it.value),
                    &[],
                );
                params = reader_params(params, &program);
                Origin::Command(program)
            }
            syntax::Origin::Nothing => {
                (is_raw, params) = (true, Vec::new());
                Origin::Nothing
            }
        };
        if !is_raw {
            self.vocabulary.learn_facts(Kind::Contacts.facts());
        }
        Some(ResolvedStage::new(origin, stage, params, is_raw))
    }

    /// Learns the parameters and facts of each recipe that a generator's entry can mean, and gives
    /// the parameters' names.
    fn learn_generator<S>(&mut self, name: &str, stage: &Stage<S>) -> Option<Vec<String>> {
        let mut seen = Vec::new();
        let mut names = Vec::new();
        for point in stage.sweep.samples(&self.syntax.profiles) {
            let recipe = self.context.catalog.recipe(name, |key| point.text_for_recipe(key));
            let recipe = self.source.at(&stage.span, recipe)?;
            if !seen.contains(&recipe.part_names()) {
                seen.push(recipe.part_names());
                self.vocabulary.learn_facts(recipe.facts().chain(recipe.kind().facts()));
                for param in recipe.params() {
                    self.vocabulary.learn_instance_param(param.name, Some(&param));
                    names.push(param.name.to_owned());
                }
            }
        }
        self.vocabulary.has_gaps |= seen.is_empty();
        Some(names)
    }

    /// The same for an enumeration.
    fn learn_enumeration<S>(&mut self, name: &str, stage: &Stage<S>) -> Option<Vec<String>> {
        let mut names = Vec::new();
        for point in stage.sweep.samples(&self.syntax.profiles) {
            let recipe =
                self.context.catalog.family(name, |key| point.text_for_recipe(key).is_some());
            let recipe = self.source.at(&stage.span, recipe)?;
            self.vocabulary.learn_facts(recipe.facts().chain(recipe.kind().facts()));
            for param in recipe.params() {
                self.vocabulary.learn_instance_param(param.name, Some(&param));
                names.push(param.name.to_owned());
            }
        }
        self.vocabulary.has_gaps |= names.is_empty();
        Some(names)
    }

    /// Reports what does not go with `enumerate` or `search`.
    fn check_choosing(&self, entry: &ResolvedInstance) {
        let is_enumerated = matches!(entry.origin.what, Origin::Enumeration(_));
        let is_searched = entry.syntax.search.is_some();
        let has_own_member = || entry.origin.sweep.names().any(|name| name.value == MEMBER);
        let message = if (is_enumerated || is_searched) && entry.syntax.draws_sources() {
            "`sources` goes with neither `enumerate` nor `search`"
        } else if is_searched && !entry.is_network() {
            "`search` takes a network, but the instance is raw"
        } else if is_enumerated && has_own_member() {
            "the instances of an enumeration already have `member`; choose another name"
        } else {
            return;
        };
        self.source.report(entry.origin.span.clone(), message);
    }

    /// `columns` are the names that earlier stages have taken. It adds its own. What a command makes of
    /// a raw file stays raw, unless what comes next `needs_network`.
    fn transform(
        &mut self,
        stage: &Stage<syntax::Change>,
        earlier: &ResolvedInstance,
        needs_network: bool,
        columns: &mut Vec<String>,
    ) -> Option<ResolvedStage<Change<'a>>> {
        let (mut resolved, prefix) = match &stage.what {
            syntax::Change::Transform(name) => {
                let transform =
                    self.source.at(&stage.span, self.context.catalog.transform(name))?;
                if !earlier.is_network() {
                    let message =
                        format!("`{name}` takes {}, but the instance is raw", transform.kind);
                    return self.source.fail(stage.span.clone(), message);
                }
                self.vocabulary.learn_facts(transform.about.metrics);
                let params = transform.about.params.clone();
                (
                    ResolvedStage::new(Change::Transform(transform), stage, params, false),
                    name.clone(),
                )
            }
            syntax::Change::Command(command) => {
                let program = self.program(command, self.needs_files(&earlier.syntax.profiles));
                let names = stage.sweep.names().map(|it| &it.value).chain(columns.iter());
                self.check_stage_placeholders(command, names, &["instance", "directed"]);
                let is_raw = stage
                    .format
                    .map_or(!earlier.is_network() && !needs_network, |it| it == Format::Raw);
                let mut params =
                    if is_raw { Vec::new() } else { tempolab_formats::params_of_any_kind() };
                params.retain(|param| !Terminals::has(param.name));
                if !is_raw {
                    self.vocabulary.learn_facts(Kind::Contacts.facts());
                }
                let prefix = script_name(&program.words).unwrap_or_default().to_owned();
                let params = reader_params(params, &program);
                (ResolvedStage::new(Change::Command(program), stage, params, is_raw), prefix)
            }
        };
        let prefix = prefix.replace(|c: char| !c.is_alphanumeric(), "_");
        for (name, param) in resolved.column_params() {
            let mut column = name.clone();
            while columns.contains(&column) {
                column = format!("{prefix}_{column}");
            }
            self.vocabulary.learn_instance_param(&column, param.as_ref());
            columns.push(column.clone());
            resolved.columns.insert(name, column);
        }
        Some(resolved)
    }

    fn check_stage_placeholders<'n>(
        &self,
        command: &Command,
        params: impl Iterator<Item = &'n String>,
        further: &[&'n str],
    ) {
        let mut known: Vec<&str> = params.map(String::as_str).collect();
        known.extend(["seed", "repeat"].iter().chain(further));
        self.check_placeholders(command, &known);
    }

    fn learn_params(&mut self, origin: &ResolvedStage<Origin>) {
        for param in &origin.params {
            self.vocabulary.learn_instance_param(param.name, Some(param));
        }
        let is_open = matches!(origin.what, Origin::Command(_));
        for name in origin.sweep.names().map(|name| &name.value) {
            let is_declared = origin.params.iter().any(|param| param.name == name);
            if origin.sweep.is_free(name) || (is_open && !is_declared) {
                self.vocabulary.learn_instance_param(name, None);
            }
        }
    }

    fn check_free_names(&self, entry: &ResolvedInstance) {
        let sweep = &entry.origin.sweep;
        for name in sweep.names().filter(|name| sweep.is_free(&name.value)) {
            if Vocabulary::is_taken(&name.value) {
                let message = format!("runs already have `{}`; choose another name", name.value);
                self.source.report(name.span.clone(), message);
            }
        }
    }

    fn learn_patterns(&mut self, entry: &ResolvedInstance) {
        let has_file = matches!(entry.origin.what, Origin::Command(_))
            || entry.origin.is_raw
            || entry.transforms.iter().any(|stage| stage.is_command());
        for pattern in &entry.syntax.patterns {
            let name = &pattern.value.name;
            if !has_file {
                let message = "`parse` reads a raw file, or what a command prints";
                self.source.report(pattern.span.clone(), message);
            } else if Vocabulary::is_taken(name) {
                let message = format!("runs already have `{name}`; choose another name");
                self.source.report(pattern.span.clone(), message);
            }
            self.vocabulary.facts.insert(name.clone());
        }
    }
}

impl ResolvedStage<Change<'_>> {
    pub fn is_command(&self) -> bool {
        matches!(self.what, Change::Command(_))
    }

    /// The parameters that become columns: all of a built-in's, and those given to a command.
    fn column_params(&self) -> IndexMap<String, Option<Param>> {
        let names: Vec<&str> = match self.what {
            Change::Transform(_) => self.params.iter().map(|param| param.name).collect(),
            Change::Command(_) => self.sweep.names().map(|name| name.value.as_str()).collect(),
        };
        names
            .into_iter()
            .map(|it| (it.to_owned(), Param::find(&self.params, it).ok().cloned()))
            .collect()
    }
}

/// The parameters of the reader of a command's output. A name that the command has a placeholder
/// for is the command's alone, so that its own `step` is not taken for the road model's.
fn reader_params(mut params: Vec<Param>, program: &Program) -> Vec<Param> {
    params.retain(|it| !program.uses(it.name) || it.name == "directed" || Terminals::has(it.name));
    // A command that is told the direction needs one, and its output is read with the same.
    if program.uses("directed") { tempolab_formats::undirected_by_default(params) } else { params }
}
