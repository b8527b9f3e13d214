//! The stage that searches for an instance, starting from the held network.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tempolab_spec::{Description, SearchCall};

use super::{
    Describer, Stage, WorkerContext, context::whole, instance::describe_question,
    solve::describe_inner_run,
};
use crate::{attempt, fingerprints, json, process::Halt, store::Record};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Search(pub Arc<SearchCall>);

impl Stage for Search {
    fn describe(&self, key: &mut Describer) {
        let SearchCall {
            objective,
            is_maximised,
            filter,
            steps,
            seed,
            runs,
            has_one_run,
            derived,
            columns,
            question,
        } = &*self.0;
        key.about.subject.set(if *is_maximised { "maximise" } else { "minimise" }, objective);
        key.about.subject.set_some("where", filter.as_ref());
        key.about.parameters.set("steps", steps);
        key.about.settings.set("the seed", seed);
        key.about.settings.set("what the search reads", json(&(has_one_run, derived, columns)));
        runs.iter().for_each(|(label, run)| describe_inner_run(label, run, key));
        describe_question(question, key);
        key.about.add_code("the runner", fingerprints::CODE);
    }

    fn perform(&self, worker: &mut WorkerContext) -> Result<Record, Halt> {
        let catalog = worker.catalog;
        let (record, _) = worker.forked(|start, _| {
            attempt::use_threads(1)?;
            Ok(match self.0.find(whole(start), catalog) {
                Ok(found) => Record::made(Description {
                    found: Some(Arc::new(found)),
                    ..Description::nothing()
                }),
                Err(cause) => Record::invalid(cause),
            })
        })?;
        Ok(record)
    }
}
