//! Where each page goes, given what the report's folder has already.

use std::path::{Path, PathBuf};

use tempolab_spec::{Paper, Project, files};

use super::summary::Summary;

pub(super) struct Layout {
    /// The folder of each of the project's experiments.
    pub folders: Vec<String>,
    /// The project's papers, and those of earlier commands that are still there.
    pub papers: Vec<Paper>,
    /// The other experiments that the report has, and that still have a spec, by their folders.
    pub others: Vec<(String, Summary)>,
}

impl Layout {
    /// An experiment or a paper that the report has already keeps its place.
    pub fn new(project: &Project, out: &Path) -> Self {
        let top = Summary::read(out).unwrap_or_default();
        let mut others: Vec<_> = top
            .experiments
            .into_iter()
            .filter_map(|folder| earlier_experiment(folder, out))
            .collect();
        let mut folders: Vec<_> = project.experiments.iter().map(|it| it.name.clone()).collect();
        let specs: Vec<_> =
            project.experiments.iter().map(|it| files::within_project(&it.path)).collect();
        for (at, spec) in specs.iter().enumerate() {
            let own: Vec<_> = others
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
        others.retain(|(folder, summary)| {
            !folders.contains(folder) && !specs.contains(&summary.spec)
        });

        let mut papers = project.papers.clone();
        for (name, path) in top
            .papers
            .into_iter()
            .filter(|(name, _)| name.is_empty() || files::is_plain_relative(name))
        {
            let is_free = papers.iter().all(|paper| paper.name != name);
            match papers.iter_mut().find(|paper| files::within_project(&paper.path) == path) {
                Some(paper) if is_free => paper.name = name,
                None if is_free => papers.extend(Paper::load(path.as_ref(), name)),
                _ => {}
            }
        }
        Self { folders, papers, others }
    }

    /// The paper whose file stands beside this spec.
    pub fn paper_of(&self, spec: &Path) -> Option<&Paper> {
        let folder = |path: &Path| PathBuf::from(files::within_project(path)).with_file_name("");
        self.papers.iter().find(|paper| folder(&paper.path) == folder(spec))
    }
}

fn earlier_experiment(folder: String, out: &Path) -> Option<(String, Summary)> {
    let mut summary =
        Summary::read(&out.join(&folder)).ok().filter(|_| files::is_plain_relative(&folder))?;
    if summary.spec.is_empty() {
        // A report need not say, and then it is looked for where a plain `run` would have found it.
        let mut usual = [
            format!("experiments/{folder}.yaml"),
            format!("experiments/{folder}.yml"),
            format!("{folder}.yaml"),
        ]
        .into_iter();
        summary.spec = usual.find(|path| Path::new(path).is_file())?;
        summary.title.clone_from(&folder);
    }
    Path::new(&summary.spec).is_file().then_some((folder, summary))
}
