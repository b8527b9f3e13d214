//! The stage that reads a program's answer, where that takes long or needs the names of the vertices.
//! Any other answer is read anew each time.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use serde_json::value::to_raw_value;
use tempolab_core::{
    catalog::{Instance, Problem, Witness, WitnessShape},
    digest::Digest,
    table::Tables,
};
use tempolab_spec::{
    OutsideSolver, privacy,
    results::{KeptTable, Output, Process},
};

use super::{Describer, HandedFile, Stage, VALIDATED, WorkerContext, context::whole, handed::lost};
use crate::{
    Store, fingerprints, json,
    printed::{self, Left, Vertices},
    process::Halt,
    store::Record,
};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct ReadAnswer {
    solver: OutsideSolver,
    output: Output,
    /// The files of its `{outdir}` that have tables.
    files: BTreeMap<String, Digest>,
    has_network: bool,
}

impl ReadAnswer {
    pub fn new(solver: &OutsideSolver, process: &Process, has_network: bool) -> Self {
        let mut files = process.files.clone();
        files.retain(|name, _| solver.tables.iter().any(|table| table.file.as_ref() == Some(name)));
        Self { solver: solver.clone(), output: process.output.clone(), files, has_network }
    }

    fn first_id(&self) -> Option<usize> {
        self.solver.input.as_ref()?.first_id
    }

    /// Whether it is too little work to be worth a stage.
    pub fn is_quick(&self, store: &Store) -> bool {
        const LONG: u64 = 256 << 10;
        let is_short = |file| store.contents_path(file).metadata().is_ok_and(|it| it.len() < LONG);
        self.solver.tables.is_empty() && self.output.file.is_none_or(is_short)
    }

    /// Its record with no worker, unless that takes the network or the store has lost a file.
    pub fn in_place(&self, store: &Store) -> Option<Record> {
        let (mut record, tables) = self.read(store, None).filter(|_| self.first_id().is_none())?;
        record.tables =
            tables.into_iter().map(|(name, it)| (name, KeptTable::in_place(it))).collect();
        Some(record)
    }

    fn read(&self, store: &Store, vertices: Option<Vertices>) -> Option<(Record, Tables)> {
        let text =
            |bytes: &[u8]| String::from_utf8_lossy(&privacy::restore_paths(bytes)).into_owned();
        let output = text(&store.output(&self.output)?);
        let files = self
            .files
            .iter()
            .map(|(name, &file)| Some((name.as_str(), text(&store.contents(file)?))));
        let files: IndexMap<_, _> = files.collect::<Option<_>>()?;
        let left = Left { output: output.trim_start_matches('\u{feff}'), files: &files };
        Some(printed::answer(&left, &self.solver, vertices))
    }
}

impl Stage for ReadAnswer {
    fn describe(&self, key: &mut Describer) {
        let OutsideSolver { problem, patterns, tables, needs_json, .. } = &self.solver;
        key.about.subject.set("read", "the answer");
        key.about.add_code("the runner", fingerprints::CODE);
        // Like code, they only say how the same answer is read.
        key.about.seen.set("`parse`", Digest::of(json(&(patterns, needs_json)).as_bytes()));
        key.about.seen.set("`tables`", Digest::of(json(tables).as_bytes()));
        key.about
            .settings
            .set_some("the ids", self.first_id().map(|first| json(&(first, problem))));
        HandedFile::Output(self.output.clone()).describe("output", key);
        HandedFile::Folder(self.files.clone()).describe("outdir", key);
    }

    fn perform(&self, worker: &mut WorkerContext) -> Result<Record, Halt> {
        let store = worker.store;
        let problem =
            self.solver.problem.as_ref().map(|name| worker.catalog.problem(name).expect(VALIDATED));
        let (record, _) = worker.forked(|instance, _| {
            let instance = self.has_network.then(|| &*Box::leak(Box::new(whole(instance))));
            let vertices =
                instance.map(|it| Vertices { names: it.names(), first_id: self.first_id() });
            let Some((mut record, tables)) = self.read(store, vertices) else {
                return Ok(lost("output"));
            };
            if let (Some(problem), Some(instance), Some(first)) =
                (problem, instance, self.first_id())
                && let Err(cause) = name_witness(&mut record, problem, instance, first)
            {
                return Ok(Record::invalid(cause));
            }
            Ok(Record { tables: store.keep_tables(tables)?, ..record })
        })?;
        Ok(record)
    }
}

/// Puts names in place of the ids in a record's witness.
fn name_witness(
    record: &mut Record,
    problem: &Problem,
    instance: &Instance,
    first_id: usize,
) -> Result<(), String> {
    let Some(text) = record.witness.take() else { return Ok(()) };
    if problem.witness == WitnessShape::Json {
        return Err(format!(
            "a witness of `{}` cannot have ids; give `input` the key `ids: names`",
            problem.name
        ));
    }
    let ids = (first_id..).take(instance.names().count()).map(|id| id.to_string()).collect();
    let numbered = Instance::new(instance.network().clone(), ids);
    let json = serde_json::from_str(text.get()).map_err(|error| error.to_string())?;
    let witness = Witness::from_json(json, problem.witness, &numbered)?;
    record.witness = to_raw_value(&witness.to_json(instance)).ok();
    Ok(())
}
