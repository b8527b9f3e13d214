//! `tempolab pack` and `tempolab unpack`.

use std::{
    collections::{BTreeMap, BTreeSet},
    fs::File,
    path::PathBuf,
};

use clap::ArgAction;
use serde_json::json;
use tempolab_core::{
    catalog::Catalog,
    error::{OnFile, Result, counted},
};
use tempolab_runner::{Artefact, Recall};
use tempolab_spec::{Experiment, files, privacy};

use super::{
    Exit,
    options::{CacheFolder, Choice, Data, Specs},
    print,
    terminal::with_progress,
};
use crate::{
    archive::{self, Contents, Packed},
    pipeline::Holdings,
};

/// Put specs, with their results and logs under every profile, into one archive
#[derive(clap::Args)]
#[command(mut_arg("data", |arg| arg.num_args(0..=1).default_missing_value(Data::BARE).action(ArgAction::Append).help(DATA_HELP)))]
pub(super) struct Pack {
    #[command(flatten)]
    specs: Specs,
    /// The archive to write, a zip file
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Pack the code of this project that the runs and their builds read
    #[arg(long)]
    code: bool,
    /// Print the counts as JSON
    #[arg(long)]
    json: bool,
}

const DATA_HELP: &str = "Pack your own data too: instance files, other files that the runs read, witnesses, \
    tables, all output, and the files of {outdir}. With DIR, it names the folder with public data sets instead";

impl Pack {
    pub fn run(self, catalog: &Catalog) -> Result<Exit> {
        let sources = self.specs.sources(catalog, &Choice::default())?;
        archive::require_room(&self.out)?;
        let with_data = self.specs.data.is_bare();
        let mut recall = Recall::new(catalog, self.specs.cache.open());
        with_progress(|progress| {
            let Holdings { project, runs, mut audits, counterexamples, instances } =
                Holdings::find(&sources, &mut recall, progress)?;
            let shared =
                counterexamples.into_iter().filter(|&(_, is_private)| with_data || !is_private);
            audits.extend(shared.map(|(key, _)| key));
            let with_files = |spec: Experiment| [spec.path].into_iter().chain(spec.further_files);
            let mut contents = Contents::default();
            contents.specs.extend(project.experiments.into_iter().flat_map(with_files));
            contents.specs.extend(project.papers.into_iter().map(|paper| paper.path));
            contents.specs.extend(self.specs.data.datasets.clone());
            let left_out = match self.code || with_data {
                true => self.add_artefact(recall.artefact(&instances), &mut contents)?,
                false => LeftOut::new(),
            };
            let outside = contents.outside.clone();
            let packed = archive::pack(contents, &self.out, |put| {
                recall.bundle(&runs, &audits, with_data, put)
            })?;
            if self.json {
                let mut object = json!(packed);
                object["outside"] = json!(outside);
                object["left_out"] = json!(left_out);
                print(object)?;
            } else {
                self.tell(&packed, &outside, &left_out)?;
            }
            Ok(Exit::Success)
        })
    }

    /// Adds the code and the data that were asked for.
    fn add_artefact(&self, artefact: Artefact, contents: &mut Contents) -> Result<LeftOut> {
        let Artefact { code, data, outside, unknown } = artefact;
        if let Some(command) = unknown.first().filter(|_| self.code) {
            return Err(format!(
                "it is not known what `{command}` reads; `tempolab run` finds that out"
            )
            .into());
        }
        let specs: BTreeSet<_> =
            contents.specs.iter().map(|spec| files::within_project(spec)).collect();
        let mut left_out = LeftOut::new();
        for path in code.iter().filter(|_| self.code).chain(&data) {
            let name = path.display().to_string();
            let why = match () {
                () if specs.contains(&name) || files::within_project(&self.out) == name => continue,
                () if data.contains(path) && !self.specs.data.is_bare() => {
                    "since it may be your data; --data adds it"
                }
                () if !archive::is_visible(&name) => "since it is hidden, or outside this folder",
                () if !path.is_file() => "since it is gone",
                () if privacy::has_secret(File::open(path).on_file("read", path)?)
                    .on_file("read", path)? =>
                {
                    "since it has the value of a secret variable"
                }
                () => {
                    contents.further_files.insert(path.clone());
                    continue;
                }
            };
            left_out.entry(why).or_default().push(name);
        }
        contents.outside = outside;
        Ok(left_out)
    }

    fn tell(&self, packed: &Packed, outside: &BTreeSet<String>, left_out: &LeftOut) -> Result<()> {
        let mut what = counted(packed.specs, "spec");
        if packed.further_files > 0 {
            what += &format!(", {}", counted(packed.further_files, "further file"));
        }
        let results = counted(packed.results, "result");
        print(format_args!("packed {what} and {results} into {}", self.out.display()))?;
        if packed.withheld > 0 && !self.specs.data.is_bare() {
            let results = counted(packed.withheld, "result");
            print(format_args!(
                "Of {results}, it has the answer and nothing that may hold your data; --data adds that."
            ))?;
        }
        for (why, names) in left_out {
            print(format_args!("Left out, {why}: {}", listed(names)))?;
        }
        tell_of_outside(outside)
    }
}

/// The files that an archive does not have, by the reason.
type LeftOut = BTreeMap<&'static str, Vec<String>>;

fn tell_of_outside(outside: &BTreeSet<String>) -> Result<()> {
    match outside.is_empty() {
        true => Ok(()),
        false => print(format_args!("From outside the project, the runs used {}", listed(outside))),
    }
}

fn listed<'n>(names: impl IntoIterator<Item = &'n String>) -> String {
    const MOST: usize = 40;
    let mut names: Vec<_> = names.into_iter().map(|name| name.escape_debug().to_string()).collect();
    if names.len() > MOST {
        let further = names.split_off(MOST).len();
        names.push(format!("and {further} more, which --json lists"));
    }
    names.join(", ")
}

/// Merge archives into this project and its cache; it starts no program
#[derive(clap::Args)]
pub(super) struct Unpack {
    /// Archives that `tempolab pack` wrote
    #[arg(value_name = "FILE", required = true)]
    archives: Vec<PathBuf>,
    #[command(flatten)]
    cache: CacheFolder,
    /// Replace the files and results that differ from those of an archive
    #[arg(long)]
    force: bool,
    /// Print the counts as JSON
    #[arg(long)]
    json: bool,
}

impl Unpack {
    pub fn run(self) -> Result<()> {
        let unpacked = archive::unpack(&self.archives, &self.cache.open(), self.force)?;
        if self.json {
            return print(json!(unpacked));
        }
        let mut line = format!(
            "wrote {}; {} were here already",
            counted(unpacked.written, "file"),
            unpacked.present
        );
        if unpacked.kept > 0 {
            line += &format!("; kept another result in place of {}", unpacked.kept);
        }
        if !unpacked.conflicts.is_empty() {
            line += &format!(
                "\nThe results differ for {}. This cache's own count first, unless --force replaces them:",
                counted(unpacked.conflicts.len(), "run")
            );
            unpacked.conflicts.iter().take(20).for_each(|run| line += &format!("\n  {run}"));
        }
        print(line)?;
        tell_of_outside(&unpacked.outside)?;
        print("`tempolab report` writes the pages.")
    }
}
