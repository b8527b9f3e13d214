//! The one type that takes specs to pages: load, plan, execute, judge and render.

use std::{
    cell::Cell,
    collections::HashSet,
    path::{Path, PathBuf},
};

use indexmap::IndexSet;
use tempolab_core::{
    catalog::Catalog,
    digest::Digest,
    error::{Error, Result},
};
use tempolab_report::{Pages, Site};
use tempolab_runner::{Event, Plan, Planner, Progress, Purpose, Round, Store, Wanted};
use tempolab_spec::{
    Context, InstanceFiles, Project, Stored,
    analysis::{self, Audit, Judged},
    datasets::Datasets,
    results::Sheet,
};

/// Which specs a pipeline is about, and where their data and results are.
pub(crate) struct Sources {
    /// Specs, or folders of them. Without any: `experiments`, or else the current folder.
    pub specs: Vec<PathBuf>,
    pub profile: Option<String>,
    pub datasets: Datasets,
    pub store: Store,
    pub wanted: Wanted,
}

pub(crate) struct Pipeline<'a> {
    catalog: &'a Catalog,
    specs: Vec<PathBuf>,
    profile: Option<String>,
    /// Added to each spec's own seed.
    seed_offset: Cell<u64>,
    files: InstanceFiles,
    planner: Planner<'a>,
    progress: Progress<'a>,
    /// How many of the files' notes have been told.
    notes_told: Cell<usize>,
}

/// Everything that a command has found, for as long as it takes to tell of it.
pub(crate) struct Conclusion<'c> {
    pub plan: &'c Plan<'c>,
    /// One for each experiment.
    pub judged: &'c [Judged<'c>],
}

pub(crate) enum Ending<T> {
    Concluded(T),
    /// The work was cancelled, or was left to a cluster.
    Unfinished(Round),
}

impl<'a> Pipeline<'a> {
    pub fn new(
        catalog: &'a Catalog,
        sources: Sources,
        purpose: Purpose,
        progress: Progress<'a>,
    ) -> Result<Self> {
        let Sources { mut specs, profile, datasets, store, wanted } = sources;
        if specs.is_empty() {
            specs.push(if Path::new("experiments").is_dir() { "experiments" } else { "." }.into());
        }
        // Paths travel to workers as JSON.
        let mut paths = specs.iter().filter_map(|path| std::path::absolute(path).ok());
        if let Some(path) = paths.find(|path| path.to_str().is_none()) {
            return Err(Error::in_file(&path, "the path is not valid UTF-8"));
        }
        Ok(Self {
            catalog,
            specs,
            profile: profile.filter(|name| name != "default"),
            seed_offset: Cell::new(0),
            files: InstanceFiles::new(datasets),
            planner: Planner::new(catalog, store, purpose, wanted, progress),
            progress,
            notes_told: Cell::new(0),
        })
    }

    pub fn planner(&self) -> &Planner<'a> {
        &self.planner
    }

    /// All the stages in turn. Without `pages`, it writes none.
    pub fn run<T>(
        &self,
        pages: Option<&Pages>,
        conclude: impl FnOnce(Conclusion) -> Result<T>,
    ) -> Result<Ending<T>> {
        let project = self.read(self.profile.as_deref(), &self.planner)?;
        if let Some(pages) = pages {
            self.site(&project, pages).probe()?;
        }
        let project = self.complete(project, self.profile.as_deref())?;
        if let Some(round) = self.planner.unfinished() {
            return Ok(Ending::Unfinished(round));
        }
        let mut plan = self.plan(&project)?;
        self.planner.execute(&mut plan)?;
        if let Some(round) = self.planner.unfinished() {
            return Ok(Ending::Unfinished(round));
        }
        let sheets = plan.sheets();
        let judged = self.judge(&sheets);
        if let Some(pages) = pages {
            self.site(&project, pages).write(&judged)?;
        }
        conclude(Conclusion { plan: &plan, judged: &judged }).map(Ending::Concluded)
    }

    /// Validates the specs, and reads every instance file whatever the store knows of it.
    pub fn check(&self) -> Result<Project> {
        self.read(self.profile.as_deref(), &())
    }

    fn read(&self, profile: Option<&str>, stored: &dyn Stored) -> Result<Project> {
        let context = Context {
            catalog: self.catalog,
            files: &self.files,
            profile,
            seed_offset: self.seed_offset.get(),
            stored,
            needs_files: !matches!(self.planner.purpose(), Purpose::Recall),
        };
        let project = tempolab_spec::load_all(&self.specs, &context);
        let notes = self.files.notes();
        for note in &notes[self.notes_told.replace(notes.len())..] {
            self.progress.tell(Event::Note(note.clone()));
        }
        project
    }

    /// Builds the programs and makes the instances that the specs need to be expanded in full.
    fn complete(&self, mut project: Project, profile: Option<&str>) -> Result<Project> {
        while self.planner.make_instances(&project.experiments)? {
            project = self.read(profile, &self.planner)?;
        }
        Ok(project)
    }

    fn plan<'p>(&self, project: &'p Project) -> Result<Plan<'p>> {
        let plan = self.planner.plan(&project.experiments)?;
        if self.planner.wants_files_read(&plan) {
            self.read(self.profile.as_deref(), &self.planner)?;
        }
        self.files.release();
        Ok(plan)
    }

    fn judge<'s>(&self, sheets: &'s [Sheet]) -> Vec<Judged<'s>> {
        let store = self.planner.store();
        let mut all: Vec<_> = sheets.iter().map(analysis::judge).collect();
        for judged in all.iter_mut().filter(|_| store.has_audits()) {
            let keys = judged.audit_keys();
            for (claim, key) in judged.claims.iter_mut().zip(keys) {
                claim.audit = store.audit(key);
            }
        }
        all
    }

    fn site<'s>(&'s self, project: &'s Project, pages: &'s Pages) -> Site<'s> {
        Site { catalog: self.catalog, datasets: &self.files.datasets, project, pages }
    }

    /// Judges each claim under the `seeds` root seeds that follow its spec's own, and stores that.
    /// Then it [runs](Self::run) under the spec's own seed, where each judgement has its audit.
    pub fn audit<T>(
        &self,
        seeds: u64,
        pages: &Pages,
        conclude: impl FnOnce(Conclusion) -> Result<T>,
    ) -> Result<Ending<T>> {
        let mut audited = match self
            .run(None, |own| Ok(own.judged.iter().map(Audited::of).collect::<Vec<_>>()))?
        {
            Ending::Concluded(audited) => audited,
            Ending::Unfinished(round) => return Ok(Ending::Unfinished(round)),
        };
        for offset in 1..=seeds {
            self.progress.tell(Event::Doing(format!("seed {offset} of {seeds}")));
            self.seed_offset.set(offset);
            let ending = self.run(None, |other| {
                audited
                    .iter_mut()
                    .zip(other.judged)
                    .for_each(|(audited, judged)| audited.add(judged));
                Ok(())
            });
            self.seed_offset.set(0);
            if let Ending::Unfinished(round) = ending? {
                return Ok(Ending::Unfinished(round));
            }
        }
        for (key, audit) in
            audited.iter().flat_map(|it| &it.claims).filter(|(_, audit)| audit.seeds() > 0)
        {
            self.planner.store().save_audit(*key, audit)?;
        }
        self.run(Some(pages), conclude)
    }

    /// The specs, and the keys of all that is stored for them under any of their profiles.
    pub fn stored_for_specs(&self) -> Result<(Project, HashSet<Digest>)> {
        let project = self.read(None, &self.planner)?;
        let profiles: IndexSet<_> =
            project.experiments.iter().flat_map(|it| &it.profiles).map(String::as_str).collect();
        let mut keys = HashSet::new();
        for profile in profiles.into_iter().map(Some).chain([None]) {
            let project = self.complete(self.read(profile, &self.planner)?, profile)?;
            let plan = self.planner.plan(&project.experiments)?;
            if self.planner.store().has_audits() {
                keys.extend(
                    plan.sheets().iter().flat_map(|sheet| analysis::judge(sheet).audit_keys()),
                );
            }
        }
        keys.extend(self.planner.used_keys());
        Ok((project, keys))
    }
}

/// The audits of one experiment's claims, while they are being made.
struct Audited {
    /// The keys of its runs under its own seed.
    runs: Vec<Option<Digest>>,
    claims: Vec<(Digest, Audit)>,
}

impl Audited {
    fn of(judged: &Judged) -> Self {
        let claims = judged.audit_keys().into_iter().map(|key| (key, Audit::default())).collect();
        Self { runs: run_keys(judged.sheet), claims }
    }

    fn add(&mut self, judged: &Judged) {
        let depends_on_seed = run_keys(judged.sheet) != self.runs;
        for ((_, audit), judgement) in self.claims.iter_mut().zip(&judged.claims) {
            if judgement.claim.comparable.is_none() {
                audit.add(judged.sheet.experiment.seed, judgement);
                audit.depends_on_seed |= depends_on_seed;
                audit.has_faults |= judged.has_faults();
            }
        }
    }
}

fn run_keys(sheet: &Sheet) -> Vec<Option<Digest>> {
    sheet.rows().map(|row| row.outcome()?.key).collect()
}

impl<'c> Conclusion<'c> {
    /// The experiments of which any run was asked for.
    pub fn wanted(&self) -> impl Iterator<Item = &'c Judged<'c>> + Clone {
        self.judged
            .iter()
            .enumerate()
            .filter(|(at, _)| self.plan.wants(*at))
            .map(|(_, judged)| judged)
    }
}
