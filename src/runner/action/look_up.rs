//! Walks all jobs of a plan.

use std::{collections::HashMap, panic::resume_unwind, sync::Arc, thread};

use tempolab_spec::results::Outcome;

use crate::{
    Job, Plan, State,
    environment::Environment,
    job::{Done, Effort, Product},
    plan::PlannedJob,
    walk::{Current, Due, MOST_THREADS, Records, Stored, Walker},
};

/// So many jobs are looked up at once.
const BATCH: usize = 1024;
/// The fewest jobs that are worth a thread.
const FEWEST_JOBS: usize = 64;

/// Where each job stands, if a chosen one takes `current` records and any other what is stored.
/// Without its data, a job's keys are not known, so it takes the nearest records.
/// `due` gives the state of a chosen job that has a stage due.
pub(super) fn chosen_among_stored(
    plan: &Plan,
    environment: &Environment,
    current: &Current,
    mut due: impl FnMut(&Job, &Due) -> State,
) -> Vec<State> {
    let [chosen, others, without_data] = [current as &dyn Records, &Stored, &current.nearest]
        .map(|records| Walker::new(environment, records));
    look_up(
        plan,
        |planned| match planned {
            PlannedJob { is_chosen: true, .. } => &chosen,
            PlannedJob { lacks_data: true, .. } => &without_data,
            _ => &others,
        },
        |planned, stage| if planned.is_chosen { due(&planned.job, stage) } else { State::Absent },
    )
}

/// Where each job stands, when its `walker` follows it. `due` gives the state of one that it
/// cannot follow to its end.
pub(super) fn look_up<'w>(
    plan: &Plan,
    walker: impl Fn(&PlannedJob) -> &'w Walker<'w> + Sync,
    mut due: impl FnMut(&PlannedJob, &Due) -> State,
) -> Vec<State> {
    let threads = thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
    let mut states = Vec::with_capacity(plan.jobs.len());
    // The latest outcome with each number of metrics, for the next such one to share memory with.
    let mut models: HashMap<usize, Arc<Outcome>> = HashMap::new();
    for batch in plan.jobs.chunks(BATCH) {
        let walked = side_by_side(batch, threads, |planned| walker(planned).walk(&planned.job));
        for (planned, walked) in batch.iter().zip(walked) {
            states.push(match walked {
                Ok((mut product, trail)) => {
                    if let Product::Outcome(outcome) = &mut product {
                        if let Some(model) = models.get(&outcome.metrics.len()) {
                            Arc::make_mut(outcome).share_with(model);
                        }
                        models.insert(outcome.metrics.len(), outcome.clone());
                    }
                    State::Done(Done::new((product, trail), Effort::Cached))
                }
                Err(stage) => due(planned, &stage),
            });
        }
    }
    states
}

/// What `work` gives for each job. Most of that is reading files, which threads can do at once.
fn side_by_side<T: Send>(
    jobs: &[PlannedJob],
    threads: usize,
    work: impl Fn(&PlannedJob) -> T + Sync,
) -> Vec<T> {
    let mut parts = jobs.chunks(jobs.len().div_ceil(threads).max(FEWEST_JOBS));
    let work = |part: &[PlannedJob]| part.iter().map(&work).collect::<Vec<_>>();
    thread::scope(|scope| {
        let own = parts.next().unwrap_or_default();
        let start = |part| (part, thread::Builder::new().spawn_scoped(scope, move || work(part)));
        let helpers: Vec<_> = parts.map(start).collect();
        let mut all = work(own);
        for (part, helper) in helpers {
            all.extend(match helper {
                Ok(helper) => helper.join().unwrap_or_else(|panic| resume_unwind(panic)),
                // A login node may refuse further threads.
                Err(_) => work(part),
            });
        }
        all
    })
}
