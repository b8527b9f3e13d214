//! Where each page goes and in which order, given what the report's folder has already.

use std::path::{Path, PathBuf};

use tempolab_core::digest::Digest;
use tempolab_spec::{Paper, Project, files};

use super::summary::Summary;

pub(super) struct Layout {
    /// The folder of each of the project's experiments.
    pub folders: Vec<String>,
    /// The project's papers, and those of earlier commands that are still there, by their names.
    pub papers: Vec<Paper>,
    /// The other experiments that the report has, and that still have a spec, by their folders.
    pub others: Vec<(String, Summary)>,
    /// All of those experiments as a reader goes through them.
    pub order: Vec<Stop>,
    /// The folders of this project's experiments whose specs are gone.
    pub stale_folders: Vec<String>,
    /// Its papers whose files are gone, each as its name and its file.
    pub lost_papers: Vec<(String, String)>,
    /// What tells this project from another that writes to the same folder.
    pub project: Digest,
}

/// An experiment in the order of reading.
pub(super) struct Stop {
    pub folder: String,
    pub title: String,
    spec: PathBuf,
    is_worked_instance: bool,
}

impl Layout {
    /// An experiment or a paper that the report has already keeps its place.
    pub fn new(project: &Project, out: &Path) -> Self {
        let top = Summary::read(out).unwrap_or_default();
        let way_back = files::relative(files::project(), &out.canonicalize().unwrap_or_default());
        let own = Digest::of(way_back.as_os_str().as_encoded_bytes());
        // Only the project that wrote a page can tell that its source is gone.
        let is_lost = |writer: Option<Digest>, path: &str| {
            writer == Some(own) && matches!(Path::new(path).try_exists(), Ok(false))
        };

        let earlier = top.experiments.iter().filter_map(|folder| earlier_experiment(folder, out));
        let (stale, mut others): (Vec<_>, Vec<_>) =
            earlier.partition(|(_, summary)| is_lost(summary.project, &summary.spec));
        others.retain(|(_, summary)| Path::new(&summary.spec).is_file());
        let folders = place_experiments(project, &mut others);
        let stale_folders = stale.into_iter().map(|(folder, _)| folder);
        let stale_folders = stale_folders.filter(|folder| !folders.contains(folder)).collect();

        let mut earlier_papers = top.papers;
        earlier_papers.retain(|(name, _)| name.is_empty() || files::is_plain_relative(name));
        let mut lost_papers: Vec<_> =
            earlier_papers.extract_if(.., |(_, path)| is_lost(top.project, path)).collect();
        let papers = place_papers(project, earlier_papers);
        lost_papers.retain(|(name, _)| papers.iter().all(|paper| paper.name != *name));

        let order = Vec::new();
        let mut layout =
            Self { folders, papers, others, order, stale_folders, lost_papers, project: own };
        layout.order = layout.reading_order(project);
        layout
    }

    /// Paper by paper, each with its worked instance first and then as its contents name them.
    fn reading_order(&self, project: &Project) -> Vec<Stop> {
        let own = self.folders.iter().zip(&project.experiments).map(|(folder, experiment)| Stop {
            folder: folder.clone(),
            title: experiment.title.clone(),
            spec: experiment.path.clone(),
            is_worked_instance: experiment.is_worked_instance,
        });
        let others = self.others.iter().map(|(folder, summary)| Stop {
            folder: folder.clone(),
            title: summary.title.clone(),
            spec: summary.spec.clone().into(),
            is_worked_instance: summary.worked_instance.is_some(),
        });
        let mut order: Vec<Stop> = own.chain(others).collect();
        if !self.others.is_empty() {
            order.sort_by(|a, b| Path::new(&a.folder).cmp(Path::new(&b.folder)));
        }
        order.sort_by_cached_key(|stop| {
            let paper = self.paper_of(&stop.spec);
            let stem = stem(&stop.spec);
            let mut contents = paper.iter().flat_map(|paper| &paper.contents);
            let place = contents.position(|result| result.experiments.contains(&stem));
            let name = paper.map(|paper| paper.name.clone());
            (name.is_none(), name, !stop.is_worked_instance, place.unwrap_or(usize::MAX))
        });
        order
    }

    /// The experiments before and after the one in `folder`, among those of the same paper.
    pub fn neighbours(&self, folder: &str) -> [Option<&Stop>; 2] {
        let Some(at) = self.order.iter().position(|stop| stop.folder == folder) else {
            return [None; 2];
        };
        let paper = |stop: &Stop| self.paper_of(&stop.spec).map(|paper| &paper.path);
        [at.checked_sub(1), Some(at + 1)].map(|other| {
            self.order.get(other?).filter(|other| paper(other) == paper(&self.order[at]))
        })
    }

    /// The paper whose file stands beside this spec.
    pub fn paper_of(&self, spec: &Path) -> Option<&Paper> {
        self.papers.iter().find(|paper| are_beside(&paper.path, spec))
    }

    /// Whether a page that this command does not write may link to the paper with this file.
    pub fn is_still_linked(&self, paper: &str) -> bool {
        self.others.iter().any(|(_, summary)| are_beside(paper.as_ref(), summary.spec.as_ref()))
    }
}

/// What a paper's contents call a spec.
pub(super) fn stem(spec: &Path) -> String {
    spec.file_stem().unwrap_or_default().display().to_string()
}

fn are_beside(one: &Path, other: &Path) -> bool {
    let folder = |path: &Path| PathBuf::from(files::within_project(path)).with_file_name("");
    folder(one) == folder(other)
}

/// The folder of each of the project's experiments. It takes those out of the `earlier` ones.
fn place_experiments(project: &Project, earlier: &mut Vec<(String, Summary)>) -> Vec<String> {
    let mut folders: Vec<_> = project.experiments.iter().map(|it| it.name.clone()).collect();
    let specs: Vec<_> =
        project.experiments.iter().map(|it| files::within_project(&it.path)).collect();
    for (at, spec) in specs.iter().enumerate() {
        let own: Vec<_> = earlier
            .iter()
            .filter(|(_, summary)| summary.spec == *spec)
            .map(|(folder, _)| folder)
            .collect();
        if !own.contains(&&folders[at])
            && let Some(&folder) = own.iter().find(|folder| !folders.contains(folder))
        {
            folders[at].clone_from(folder);
        }
    }
    earlier.retain(|(folder, summary)| !folders.contains(folder) && !specs.contains(&summary.spec));
    folders
}

/// Each of the `earlier` papers is its name and its file.
fn place_papers(project: &Project, earlier: Vec<(String, String)>) -> Vec<Paper> {
    let mut papers = project.papers.clone();
    for (name, path) in earlier {
        let is_free = papers.iter().all(|paper| paper.name != name);
        match papers.iter_mut().find(|paper| files::within_project(&paper.path) == path) {
            Some(paper) if is_free => paper.name = name,
            None if is_free => papers.extend(Paper::load(path.as_ref(), name)),
            _ => {}
        }
    }
    papers.sort_by(|a, b| a.name.cmp(&b.name));
    papers
}

fn earlier_experiment(folder: &str, out: &Path) -> Option<(String, Summary)> {
    let mut summary =
        Summary::read(&out.join(folder)).ok().filter(|_| files::is_plain_relative(folder))?;
    if summary.spec.is_empty() {
        // A report need not say, and then it is looked for where a plain `run` would have found it.
        let mut usual = [
            format!("experiments/{folder}.yaml"),
            format!("experiments/{folder}.yml"),
            format!("{folder}.yaml"),
        ]
        .into_iter();
        summary.spec = usual.find(|path| Path::new(path).is_file())?;
        folder.clone_into(&mut summary.title);
    }
    Some((folder.to_owned(), summary))
}
