//! An instance while its steps are being put together, one stage after another.

use std::{path::Path, sync::Arc};

use tempolab_core::{
    catalog::{Args, Domain, Kind, Param, Terminals},
    digest::KeyHasher,
    expr::Name,
};

use super::{
    Expander, Form,
    points::{Outer, SweepPoint, Typer, Unbound, Values},
};
use crate::{
    Call, Columns, Description, Fact, FamilyCall, Inputs, Membership, Need, Program, RestsOn, Step,
    UserFile, files,
    resolve::{Change, Origin, ResolvedInstance, ResolvedStage},
    source::ByteRange,
};

#[derive(Clone)]
pub(super) struct Draft {
    pub steps: Vec<Step>,
    /// How many of them come before its transforms.
    pub original_steps: usize,
    pub columns: Arc<Columns>,
    pub form: Form,
    pub missing: Option<String>,
    /// What its seeds derive from.
    seed_fields: KeyHasher,
    /// How many transforms it has been through.
    transforms: usize,
    pub repeat: usize,
    pub seed: u64,
    pub random: bool,
    pub is_pending: bool,
    pub membership: Option<Membership>,
    pub is_searched: bool,
    pub rests_on: Option<Arc<RestsOn>>,
}

impl Draft {
    /// The instance of one repeat. Its first step gets the seed, if it draws anything.
    pub fn repeated(&self, repeat: usize, root_seed: u64) -> Self {
        let seed =
            self.seed_fields.clone().add("seed", root_seed).add("repeat", repeat).digest().seed();
        let mut draft = Self { repeat, seed, ..self.clone() };
        match draft.steps.first_mut() {
            Some(Step::Generate { seed: Some(own), .. }) => *own = seed,
            Some(Step::Member(family, _)) if family.seed.is_some() => {
                Arc::make_mut(family).seed = Some(seed)
            }
            Some(Step::Command { call, .. }) => number_call(call, repeat, seed),
            _ => {}
        }
        draft
    }

    /// Notes the records of a shard or a search that has a part in it.
    pub fn rest_on(&mut self, finding: Option<&Description>) {
        let Some(Description { rests_on, .. }) = finding else { return };
        let own = Arc::make_mut(self.rests_on.get_or_insert_default());
        own.records.extend(&rests_on.records);
        own.basis |= rests_on.basis;
        own.doubt = own.doubt.take().or(rests_on.doubt.clone());
    }
}

/// Gives a command its repeat, which it has whether it asks or not, and its seed if it asks.
fn number_call(call: &mut Call, repeat: usize, seed: u64) {
    call.values.insert("repeat".to_owned(), repeat.to_string());
    if call.program.uses("seed") {
        call.values.entry("seed".to_owned()).or_insert(seed.to_string());
    }
}

/// A stage's parameters, typed and complete.
struct Settings {
    values: Values,
    /// What the reader, the generator or the transform gets.
    inputs: Arc<Inputs>,
    /// The declared ones as they are shown, with a file's name for its path.
    shown: Args,
}

impl Expander<'_> {
    /// The first stage of one point, on the entry's file with this number.
    pub(super) fn origin(
        &self,
        entry: &ResolvedInstance,
        file: usize,
        point: &SweepPoint,
    ) -> Option<Draft> {
        let stage = &entry.origin;
        let mut params = stage.params.clone();
        let mut recipe = None;
        if let Origin::Generator(name) = &stage.what {
            let found = self.resolved.catalog.recipe(name, |key| point.text_for_recipe(key));
            params = recipe.insert(self.source.at(&stage.span, found)?).params();
        }
        if let Origin::Enumeration(name) = &stage.what {
            let found =
                self.resolved.catalog.family(name, |key| point.text_for_recipe(key).is_some());
            params = self.source.at(&stage.span, found)?.params();
        }
        let is_open = matches!(stage.what, Origin::Command(_));
        // `bind` may read the road model's defaults before the file has shown its kind.
        let is_file = !stage.is_raw && matches!(stage.what, Origin::Files(_) | Origin::Dataset(..));
        let readable = if is_file { &tempolab_formats::params() } else { &params };
        let typer = Typer { source: self.source, sweep: &stage.sweep, params: readable, is_open };
        let mut values = typer.values(point)?;
        let mut presets = Inputs::default();
        if let Origin::Dataset(_, dataset) = &stage.what
            && !stage.is_raw
        {
            presets = dataset.presets.clone();
            values.declared = values.declared.over(&presets.args);
        }
        typer.bind(&mut values, &|_| Outer::Unknown).ok()?;
        let Settings { values, inputs, shown } =
            self.settings(values, &params, presets, point, &stage.span)?;

        let shaping = recipe.map_or(tempolab_formats::undirected_by_default(params), |recipe| {
            recipe.shaping_params()
        });
        let mut draft = Draft {
            steps: Vec::new(),
            original_steps: 0,
            form: if stage.is_raw { Form::Raw } else { Form::Unread },
            missing: None,
            seed_fields: seed_fields(&inputs.args, &shaping),
            transforms: 0,
            repeat: 1,
            seed: 0,
            random: false,
            is_pending: false,
            membership: None,
            is_searched: false,
            rests_on: None,
            columns: Arc::new(Columns {
                args: shown.over(&values.undeclared),
                bound: stage.sweep.bound_names(),
                spellings: values.spellings.clone(),
                idle: Vec::new(),
            }),
        };
        match (&stage.what, recipe) {
            (Origin::Generator(name), Some(recipe)) => {
                self.source.at(&stage.span, recipe.validate(&values.declared))?;
                draft.seed_fields.add("generator", recipe.part_names().join(" "));
                draft.random = recipe.is_random();
                draft.form =
                    Form::Network { kind: recipe.kind(), has_source: true, has_target: true };
                let seed = draft.random.then_some(0);
                draft.steps.push(Step::Generate { name: name.clone(), inputs, seed });
            }
            (Origin::Enumeration(name), _) => {
                let mut call =
                    FamilyCall { name: name.clone(), args: inputs.args.clone(), seed: None };
                let recipe = call.recipe(self.resolved.catalog).ok()?;
                let has_source = recipe.lacks_terminals(&call.args).is_none();
                draft.seed_fields.add("enumeration", name);
                draft.random = recipe.is_random();
                draft.form =
                    Form::Network { kind: recipe.kind(), has_source, has_target: has_source };
                call.seed = draft.random.then_some(0);
                // The empty member stands for all, until the solvers are known.
                draft.steps.push(Step::Member(Arc::new(call), Vec::new()));
            }
            (Origin::Files(files), _) if stage.is_raw => {
                draft.steps.push(Step::Raw(files[file].file.clone()))
            }
            (Origin::Files(files), _) => {
                self.read(&mut draft, &files[file].file, inputs, &stage.span)?
            }
            (Origin::Dataset(_, dataset), _) if stage.is_raw => {
                draft.missing.clone_from(&dataset.missing);
                draft.steps.push(Step::Raw(dataset.file.clone()));
            }
            (Origin::Dataset(_, dataset), _) => {
                draft.missing.clone_from(&dataset.missing);
                draft.form =
                    Form::Network { kind: dataset.kind, has_source: true, has_target: true };
                self.read(&mut draft, &dataset.file, inputs, &stage.span)?;
            }
            (Origin::Command(program), _) => {
                let call = self.call(program, stage, &values, &draft.columns)?;
                for (name, text) in &call.values {
                    draft.seed_fields.add(name, text);
                }
                draft.random = program.uses("seed");
                draft.push_command(call.in_audit(self.audit()), stage, inputs);
                if !stage.is_raw {
                    // Its rows say otherwise if what it prints turns out to be directed.
                    draft.assume_direction(false);
                }
                hide_defaults(
                    &mut draft,
                    &tempolab_formats::undirected_by_default(stage.params.clone()),
                );
            }
            _ => draft.form = Form::Nothing,
        }
        let may_be_roads = match draft.form {
            Form::Network { kind, .. } => kind == Kind::TravelTimes,
            form => form == Form::Unread,
        };
        if is_file && may_be_roads {
            let Columns { args, .. } = Arc::make_mut(&mut draft.columns);
            *args = self
                .source
                .at(&stage.span, args.clone().complete(&tempolab_formats::road_params()))?;
        }
        Some(draft)
    }

    /// Fills in the defaults, and finds the parameters that are files.
    fn settings(
        &self,
        mut values: Values,
        params: &[Param],
        presets: Inputs,
        point: &SweepPoint,
        span: &ByteRange,
    ) -> Option<Settings> {
        let mut files = presets.files;
        for param in params.iter().filter(|param| param.domain == Domain::File) {
            let Some(given) = values.declared.get(param.name) else { continue };
            let path = self.source.folder().join(given.to_string());
            if self.lacks(&path) {
                let span = point.get(param.name).map_or(span, |given| &given.span);
                return self.source.fail(
                    span.clone(),
                    format!("there is no file {}", files::shown(&path).display()),
                );
            }
            files.retain(|(name, _)| name != param.name);
            files.push((param.name.to_owned(), UserFile::at(&path)));
        }
        for (name, file) in &files {
            values.declared.set(name, file.path.display().to_string().into());
        }
        values.declared = self.source.at(span, values.declared.complete(params))?;

        let mut shown = values.declared.clone();
        let mut args = values.declared.clone();
        args.retain(|name| !Terminals::has(name) && files.iter().all(|(file, _)| file != name));
        for (name, file) in &files {
            shown.set(name, last_part(&file.path).into());
        }
        Some(Settings { values, inputs: Arc::new(Inputs { args, files }), shown })
    }

    /// Adds the step that reads a user's file.
    fn read(
        &self,
        draft: &mut Draft,
        file: &UserFile,
        inputs: Arc<Inputs>,
        span: &ByteRange,
    ) -> Option<()> {
        draft.steps.push(Step::Read { file: Some(file.clone()), inputs });
        let need = || match self.resolved.needs_files && draft.missing.is_none() {
            true => Need::Reading(draft.steps[0].clone()),
            false => Need::Instance(draft.steps.clone()),
        };
        let mut directed = false;
        match self.known(&draft.steps, need) {
            Some(Fact::Unreadable(error)) => return self.source.fail(span.clone(), error),
            Some(Fact::Described(known @ Description { network: Some(network), .. })) => {
                // The parameter means nothing to roads and timetables, whose column stays false.
                let is_idle =
                    network.kind == Kind::TravelTimes || known.fact("connections").is_some();
                directed = network.directed && !is_idle;
                draft.form = Form::Network {
                    kind: network.kind,
                    has_source: network.source.is_some(),
                    has_target: network.target.is_some(),
                };
            }
            _ => {}
        }
        draft.assume_direction(directed);
        Some(())
    }

    /// A command with its own parameters, and with those others that it has a placeholder for.
    fn call<T>(
        &self,
        program: &Arc<Program>,
        stage: &ResolvedStage<T>,
        own: &Values,
        earlier: &Columns,
    ) -> Option<Call> {
        let mut values = own.spellings.clone();
        values.retain(|name, _| !stage.sweep.is_free(name));
        for name in program.placeholders() {
            let typed = own.spellings.get(&name).or(earlier.spellings.get(&name)).cloned();
            let value = own.declared.get(&name).or(earlier.args.get(&name));
            match typed.or(value.map(ToString::to_string)) {
                Some(text) => drop(values.insert(name, text)),
                None if ["instance", "seed", "repeat", "directed"].contains(&name.as_str()) => {}
                None => {
                    return self
                        .source
                        .fail(stage.span.clone(), format!("this has no value for {{{name}}}"));
                }
            }
        }
        Some(Call { program: program.clone(), values })
    }

    /// `draft` with one point of a transform after it.
    pub(super) fn transformed(
        &self,
        draft: &Draft,
        stage: &ResolvedStage<Change>,
        point: &SweepPoint,
    ) -> Option<Draft> {
        let is_open = matches!(stage.what, Change::Command(_));
        let typer =
            Typer { source: self.source, sweep: &stage.sweep, params: &stage.params, is_open };
        let mut values = typer.values(point)?;
        let bound = typer.bind(&mut values, &|name| self.outer(name, draft, stage));
        let mut next = draft.clone();
        next.is_pending |= matches!(bound, Err(Unbound::Pending));
        if next.is_pending {
            add_columns(&mut next, stage, &values.all(), &values);
            return Some(next);
        }
        bound.ok()?;
        let Settings { values, inputs, shown } =
            self.settings(values, &stage.params, Inputs::default(), point, &stage.span)?;
        add_columns(&mut next, stage, &shown.over(&values.undeclared), &values);

        let mut fields = seed_fields(
            &inputs.args,
            &tempolab_formats::undirected_by_default(stage.params.clone()),
        );
        fields.add("instance", draft.seed).add("transform", draft.transforms);
        next.transforms += 1;
        match &stage.what {
            Change::Transform(transform) => {
                let about = &transform.about;
                self.source.at(&stage.span, (about.validate)(&values.declared))?;
                if let Form::Network { kind, .. } = draft.form {
                    self.source.at(&stage.span, transform.accepts(kind))?;
                }
                next.random |= about.random;
                let seed = about.random.then(|| fields.add("name", about.name).digest().seed());
                next.steps.push(Step::Transform { name: about.name.to_owned(), inputs, seed });
            }
            Change::Command(program) => {
                let mut call = self.call(program, stage, &values, &draft.columns)?;
                // The network itself says whether it is directed.
                call.values.remove("directed");
                number_call(&mut call, draft.repeat, fields.digest().seed());
                next.random |= program.uses("seed");
                if draft.form != Form::Raw {
                    next.steps.push(Step::Write);
                }
                next.form = if stage.is_raw { Form::Raw } else { Form::Unread };
                next.push_command(call.in_audit(self.audit()), stage, inputs);
            }
        }
        Some(next)
    }

    /// What a name in a transform's `bind` stands for, if it is no parameter of that transform.
    fn outer(&self, name: &Name, draft: &Draft, stage: &ResolvedStage<Change>) -> Outer {
        if name.owner.is_none() && stage.columns.contains_key(&name.name) {
            return Outer::Unknown;
        }
        match draft.columns.args.get(&name.name) {
            Some(value) => Outer::Value(value.clone()),
            None if name.name == "repeat" => Outer::Value(draft.repeat.into()),
            None if draft.is_pending => Outer::Pending,
            None => self.fact(name, &draft.steps),
        }
    }
}

impl Draft {
    /// Fills in the column `directed`, where the spec leaves the direction to the file.
    fn assume_direction(&mut self, is_directed: bool) {
        if self.columns.args.get("directed").is_none() {
            Arc::make_mut(&mut self.columns).args.set("directed", is_directed.into());
        }
    }

    fn push_command<T>(&mut self, call: Call, stage: &ResolvedStage<T>, inputs: Arc<Inputs>) {
        self.steps.push(Step::Command { call, suffix: stage.suffix.clone() });
        if !stage.is_raw {
            self.steps.push(Step::Read { file: None, inputs });
        }
    }
}

fn add_columns(draft: &mut Draft, stage: &ResolvedStage<Change>, shown: &Args, values: &Values) {
    let columns = Arc::make_mut(&mut draft.columns);
    let bound = stage.sweep.bound_names();
    for (name, column) in &stage.columns {
        if bound.contains(name) {
            columns.bound.push(column.clone());
        }
        columns.idle.retain(|idle| idle != column);
        if let Some(value) = shown.get(name) {
            columns.args.set(column, value.clone());
        }
        columns.spellings.extend(values.spellings.get(name).map(|it| (column.clone(), it.clone())));
    }
}

/// Marks as idle each of `params` that has its default.
fn hide_defaults(draft: &mut Draft, params: &[Param]) {
    let Columns { args, idle, .. } = Arc::make_mut(&mut draft.columns);
    idle.extend(
        params.iter().filter(|it| args.get(it.name) == it.default.as_ref()).map(|it| it.name),
    );
}

fn last_part(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}

/// Defaults are left out, so that a parameter added in a later release changes no instance.
fn seed_fields(args: &Args, shaping: &[Param]) -> KeyHasher {
    let mut fields = KeyHasher::default();
    for (name, value) in args.iter() {
        if shaping.iter().any(|param| param.name == name && param.default.as_ref() != Some(value)) {
            fields.add(name, value);
        }
    }
    fields
}
