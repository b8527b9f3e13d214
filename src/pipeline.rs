//! From specs to pages: read, expand, plan, act, judge and render.

use std::{
    collections::{BTreeSet, HashSet},
    path::{Path, PathBuf},
};

use tempolab_core::{catalog::Catalog, digest::Digest, error::Result};
use tempolab_report::{Pages, Site, files_for_analysis};
use tempolab_runner::{
    Action, Analysed, Attempts, Event, Planner, Programs, Progress, Recall, Results, RunRecords,
    Stop, Store, Uses, Wanted,
};
use tempolab_spec::{
    Context, Experiment, Presence, Project, Specs, Step, Survey, Variant,
    analysis::{self, Audit, Judged, Verdict},
    datasets::Datasets,
    results::Sheet,
};

/// Which specs a command is about, and which of their runs.
pub(crate) struct Sources<'a> {
    pub catalog: &'a Catalog,
    /// Specs, or folders of them. Without any: `experiments`, or else the current folder.
    pub paths: Vec<PathBuf>,
    pub profile: Option<String>,
    pub datasets: Datasets,
    pub wanted: Wanted,
}

impl<'a> Sources<'a> {
    /// The specs under their own seeds, and the profile that was asked for.
    pub fn variant(&self) -> Variant<'_> {
        Variant {
            profile: self.profile.as_deref().filter(|&name| name != "default"),
            ..Variant::default()
        }
    }

    fn read(&self, presence: Presence, progress: Progress) -> Result<Specs<'a>> {
        let usual = [if Path::new("experiments").is_dir() { "experiments" } else { "." }.into()];
        let paths = if self.paths.is_empty() { &usual[..] } else { &self.paths };
        let context = Context::new(self.catalog, &self.datasets, self.variant().profile, presence);
        let specs = Specs::read(paths, &context);
        context.notes.take().into_iter().for_each(|note| progress.tell(Event::Note(note)));
        specs
    }

    /// Validates the specs, and reads every instance file whatever the store knows of it.
    pub fn check(&self, progress: Progress) -> Result<Project> {
        let specs = self.read(Presence::Required, progress)?;
        let mut survey = Survey::default();
        let project = survey.expand(&specs, self.variant(), &|_| None);
        survey.notes.into_iter().for_each(|note| progress.tell(Event::Note(note)));
        project
    }
}

/// Specs that have been read, and what is to be done with their runs.
pub(crate) struct Pipeline<'a> {
    sources: &'a Sources<'a>,
    /// At first those of the sources.
    pub wanted: &'a Wanted,
    specs: Specs<'a>,
    action: &'a mut dyn Action,
    programs: Programs,
    attempts: Attempts,
    pub progress: Progress<'a>,
    told_notes: HashSet<String>,
}

/// Everything that a command has found, for as long as it takes to tell of it.
pub(crate) struct Conclusion<'c> {
    pub results: &'c Results,
    /// One for each experiment.
    pub judged: &'c [Judged<'c>],
}

impl<'a> Pipeline<'a> {
    /// One for which the specs' programs and files must be there.
    pub fn new(
        sources: &'a Sources,
        action: &'a mut dyn Action,
        progress: Progress<'a>,
    ) -> Result<Self> {
        let specs = sources.read(Presence::Required, progress)?;
        Ok(Self::of(sources, specs, action, progress))
    }

    /// One that can do without them.
    pub fn recalling(
        sources: &'a Sources,
        recall: &'a mut Recall,
        progress: Progress<'a>,
    ) -> Result<Self> {
        let specs = sources.read(Presence::Optional(&|| recall.file_names()), progress)?;
        Ok(Self::of(sources, specs, recall, progress))
    }

    fn of(
        sources: &'a Sources,
        specs: Specs<'a>,
        action: &'a mut dyn Action,
        progress: Progress<'a>,
    ) -> Self {
        let (programs, attempts, told_notes) = Default::default();
        Self {
            sources,
            wanted: &sources.wanted,
            specs,
            action,
            programs,
            attempts,
            progress,
            told_notes,
        }
    }

    pub fn store(&self) -> &Store {
        self.action.store()
    }

    pub fn planner(&self) -> Planner<'_> {
        Planner { wanted: self.wanted, programs: &self.programs, attempts: &self.attempts }
    }

    /// All the steps in turn. Without `pages`, it writes none.
    pub fn run<T>(
        &mut self,
        variant: Variant,
        pages: Option<&Pages>,
        conclude: impl FnOnce(Conclusion) -> Result<T>,
    ) -> Result<T, Stop> {
        let (project, results) = self.results(variant, pages)?;
        let sheets = results.sheets(&project.experiments);
        let judged = judge(&sheets, self.store());
        if let Some(pages) = pages {
            let kept = self.site(&project, pages).write(&judged)?;
            kept.into_iter().for_each(|kept| self.progress.tell(Event::Warning(kept.to_string())));
        }
        Ok(conclude(Conclusion { results: &results, judged: &judged })?)
    }

    /// The experiments, and what the action makes of their runs. It starts nothing unless the
    /// `pages` could be written.
    pub fn results(
        &mut self,
        variant: Variant,
        pages: Option<&Pages>,
    ) -> Result<(Project, Results), Stop> {
        let mut survey = Survey::default();
        let mut project = self.expand(&mut survey, variant)?;
        self.check_wanted(&project, variant)?;
        if let Some(pages) = pages {
            self.site(&project, pages).probe()?;
        }
        loop {
            let uses = Uses::of(&project.experiments, self.wanted);
            if self.action.prepare(&uses, &mut self.programs)? {
                survey = Survey::default();
                project = self.expand(&mut survey, variant)?;
                continue;
            }
            let instances = self.planner().instances(&project.experiments);
            if instances.plan.is_empty() {
                break;
            }
            let mut states = self.action.look_up(&instances.plan);
            self.action.perform(&instances.plan, &mut states)?;
            self.attempts.add(instances, states);
            if project.experiments.iter().any(|experiment| experiment.has_pending()) {
                project = self.expand(&mut survey, variant)?;
                self.check_wanted(&project, variant)?;
            }
        }

        let runs = self.planner().runs(&project.experiments);
        let mut states = self.action.look_up(&runs.plan);
        survey.finish(&self.specs, &project, runs.plan.due_readings(&states))?;
        self.action.perform(&runs.plan, &mut states)?;
        let mut results =
            runs.results(states, &project.experiments, |run| self.action.find_elsewhere(run));
        self.analyse(&project.experiments, &mut results)?;
        self.action.conclude(&project.experiments, &results);
        Ok((project, results))
    }

    /// It is no mistake if a solver has no run on some candidates.
    fn check_wanted(&self, project: &Project, variant: Variant) -> Result<()> {
        if variant.candidates.is_some() { Ok(()) } else { self.wanted.check(&project.experiments) }
    }

    fn analyse(&mut self, experiments: &[Experiment], results: &mut Results) -> Result<(), Stop> {
        let (mut numbers, mut all) = (Vec::new(), Vec::new());
        for (number, experiment) in
            experiments.iter().enumerate().filter(|(_, it)| it.analysis.is_some())
        {
            if let Some(files) = files_for_analysis(&results.sheet(number, experiments)) {
                numbers.push(number);
                all.push(Analysed { experiment, files, is_wanted: results.wants(number) });
            }
        }
        if !all.is_empty() {
            let plan = self.planner().analyses(all);
            let mut states = self.action.look_up(&plan);
            self.action.perform(&plan, &mut states)?;
            results.add_analyses(numbers, states);
        }
        Ok(())
    }

    fn expand(&mut self, survey: &mut Survey, variant: Variant) -> Result<Project> {
        let describe =
            |steps: &[Step]| self.attempts.describe(steps, |job| self.action.describe(job));
        let project = survey.expand(&self.specs, variant, &describe);
        for note in survey.notes.drain(..) {
            if self.told_notes.insert(note.clone()) {
                self.progress.tell(Event::Note(note));
            }
        }
        project
    }

    fn site<'s>(&'s self, project: &'s Project, pages: &'s Pages) -> Site<'s> {
        let contents = Box::new(|digest| self.store().contents(digest));
        Site {
            catalog: self.sources.catalog,
            datasets: &self.sources.datasets,
            project,
            pages,
            contents,
        }
    }
}

/// The verdicts, each with its audit and its shrunk counterexample if those are stored.
fn judge<'s>(sheets: &'s [Sheet], store: &Store) -> Vec<Judged<'s>> {
    let mut all: Vec<_> = sheets.iter().map(analysis::judge).collect();
    for judged in all.iter_mut().filter(|_| store.has_audits()) {
        let keys = judged.audit_keys();
        let experiment = judged.sheet.experiment;
        for (claim, key) in judged.claims.iter_mut().zip(keys) {
            claim.audit = store.audit::<Audit>(key).map(|audit| audit.for_runs_of(experiment));
        }
        if judged.claims.iter().any(|claim| claim.verdict == Verdict::Fails) {
            let keys = judged.counterexample_keys();
            for (claim, key) in judged.claims.iter_mut().zip(keys) {
                claim.shrunk = store.audit(key);
            }
        }
    }
    all
}

/// All that is stored for some specs, under any of their profiles.
pub(crate) struct Holdings {
    pub project: Project,
    pub runs: Vec<RunRecords>,
    pub audits: Vec<Digest>,
    /// Shrunk counterexamples, each with whether it may have some of the user's own data.
    pub counterexamples: Vec<(Digest, bool)>,
    /// The user's own files and folders that instances are made of.
    pub instances: BTreeSet<PathBuf>,
}

impl Holdings {
    /// Afterwards `recall` knows each record that they use.
    pub fn find(sources: &Sources, recall: &mut Recall, progress: Progress) -> Result<Self, Stop> {
        let mut pipeline = Pipeline::recalling(sources, recall, progress)?;
        let profiles: Vec<String> =
            pipeline.specs.profiles().into_iter().map(str::to_owned).collect();
        let (mut runs, mut audits) = (Vec::new(), Vec::new());
        let mut instances = BTreeSet::new();
        let mut counterexamples = Vec::new();
        let mut recall_under = |profile| -> Result<Project, Stop> {
            let (project, results) =
                pipeline.results(Variant { profile, ..Variant::default() }, None)?;
            for (number, experiment) in project.experiments.iter().enumerate() {
                let mut analysis = RunRecords {
                    names: results.analysis_records(number).to_vec(),
                    ..RunRecords::default()
                };
                for (planned, names) in experiment.all_planned().zip(results.records(number)) {
                    let own = planned
                        .instance
                        .steps
                        .iter()
                        .flat_map(Step::files)
                        .filter(|it| it.is_private());
                    let own: Vec<_> = own.map(|file| file.path.clone()).collect();
                    let is_private = !own.is_empty();
                    instances.extend(own);
                    analysis.is_private |= is_private;
                    analysis.analysed.extend(experiment.analysis.iter().flat_map(|_| names));
                    runs.push(RunRecords {
                        names: names.to_vec(),
                        is_private,
                        analysed: Vec::new(),
                    });
                }
                runs.push(analysis);
            }
            if pipeline.store().has_audits() {
                let sheets = results.sheets(&project.experiments);
                for judged in sheets.iter().map(analysis::judge) {
                    audits.extend(judged.audit_keys());
                    let steps = judged
                        .sheet
                        .experiment
                        .instances
                        .iter()
                        .flat_map(|point| point.steps.iter());
                    let is_private = steps.flat_map(Step::files).any(|file| file.is_private());
                    counterexamples.extend(
                        judged.counterexample_keys().into_iter().map(|key| (key, is_private)),
                    );
                }
            }
            Ok(project)
        };
        let project = recall_under(None)?;
        for profile in &profiles {
            recall_under(Some(profile))?;
        }
        Ok(Self { project, runs, audits, counterexamples, instances })
    }
}

impl<'c> Conclusion<'c> {
    /// The experiments of which any run was asked for.
    pub fn wanted(&self) -> impl Iterator<Item = &'c Judged<'c>> + Clone {
        let numbered = self.judged.iter().enumerate();
        numbered.filter(|&(number, _)| self.results.wants(number)).map(|(_, judged)| judged)
    }
}
