//! The part of a walk that leads from an instance to an answer.

use std::sync::Arc;

use tempolab_core::catalog::{Args, Kind};
use tempolab_spec::{
    Call, Medium, OutsideSolver, privacy,
    results::{Outcome, Status},
};

use super::{Due, Obstacle, Reason, Walk, Walker, instance::Made};
use crate::{
    Job,
    job::{Chain, RunSettings, SolverCall, Trial},
    printed,
    stages::{AnyStage, HandedFile, Keeps, Order, RunCommand, Solve, is_too_short},
    store::{About, Entries, Role},
};

/// One trial, on its way through its stages.
pub(super) struct TrialWalk<'w> {
    pub walk: &'w Walk<'w>,
    pub run: &'w Arc<RunSettings>,
    chain: &'w Chain,
    trial: &'w Trial,
    made: &'w Made,
}

/// What a solver's stage has come to.
struct Answered {
    order: Order,
    outcome: Outcome,
    /// See [`Record::withheld`](crate::store::Record::withheld).
    withheld: Option<Entries>,
}

impl Walk<'_> {
    pub(super) fn run(
        &self,
        chain: &Chain,
        trial: &Trial,
        made: &Made,
    ) -> Result<Outcome, Obstacle> {
        let run = &settings(trial, made);
        let walk = TrialWalk { walk: self, run, chain, trial, made };
        let Answered { order, outcome, withheld } = match &run.solver {
            SolverCall::BuiltIn(name) => walk.solve(name)?,
            SolverCall::Program(solver, call) => walk.start(solver, call)?,
        };
        let checked = walk.check(outcome.under(run.limits), withheld.as_ref());
        if let Err(Obstacle::Due(check)) = &checked {
            // An answer that was wrong before is not just checked again: its solver gets another try.
            if check.reason == Reason::Failed(Status::Wrong) {
                self.put_up_with(&order, check.reason)?;
            } else if withheld.is_some() {
                self.put_up_with(&order, Reason::Withheld)?;
            }
        }
        let mut outcome = with_instance(checked?, made);
        if let Some(defaults) = travel_defaults(trial, made) {
            outcome.details_mut().defaults = defaults.clone();
        }
        Ok(outcome)
    }
}

impl Walker<'_> {
    /// The stage that starts a job's program, if it has one and its instance is there.
    pub fn program(&self, job: &Job) -> Option<RunCommand> {
        let trial = job.trial.as_ref()?;
        let walk = &self.start();
        let made = &walk.instance(&job.chain).ok()?;
        let run = &settings(trial, made);
        let SolverCall::Program(solver, call) = &run.solver else { return None };
        TrialWalk { walk, run, chain: &job.chain, trial, made }.program(solver, call).ok()
    }
}

fn travel_defaults<'t>(trial: &'t Trial, made: &Made) -> Option<&'t Args> {
    trial.run.travel_defaults.as_deref().filter(|_| made.description.has_travel_times)
}

/// The settings of a trial on this instance.
fn settings(trial: &Trial, made: &Made) -> Arc<RunSettings> {
    match travel_defaults(trial, made) {
        Some(defaults) => Arc::new(trial.run.with_args(defaults)),
        None => trial.run.clone(),
    }
}

impl TrialWalk<'_> {
    pub(super) fn about(&self, role: Role) -> About {
        About::new(role, &self.chain.title)
    }

    fn solver_order(
        &self,
        stage: AnyStage,
        mut about: About,
        network: Option<&Arc<Order>>,
    ) -> Order {
        let RunSettings { repeat, threads, limits, .. } = **self.run;
        let Trial { number, warmup, .. } = *self.trial;
        about.settings.set("the repeat", repeat);
        // Threads change no answer, but they do change its times.
        about.settings.set("`threads`", threads);
        about.parameters.set_some("(trial)", (number > 1).then_some(number));
        Order { threads, warmup, ..self.walk.order(stage, about, limits, network) }
    }

    fn solve(&self, name: &str) -> Result<Answered, Obstacle> {
        let stage = AnyStage::Solve(Solve { solver: name.to_owned(), run: self.run.clone() });
        let order = self.solver_order(stage, self.about(Role::Solve), Some(self.network()?));
        let found = self.walk.find_conclusive(&order)?;
        Ok(Answered { order, withheld: found.record.withheld.clone(), outcome: found.into() })
    }

    /// The order that brings the instance into a worker's memory.
    pub(super) fn network(&self) -> Result<&Arc<Order>, Obstacle> {
        let network = self.made.network.as_ref();
        network.ok_or_else(|| Obstacle::invalid("it takes a network, but the instance is raw"))
    }

    fn terminals(&self) -> Result<[Option<String>; 2], Obstacle> {
        self.walk.terminals(&self.run.question, self.made, self.chain)
    }

    /// A command with all that it asks for of the instance.
    pub(super) fn command(&self, call: &Call, keeps: Keeps) -> Result<RunCommand, Obstacle> {
        let threads = self.run.threads;
        let mut stage = RunCommand::new(call.clone(), Vec::new(), threads, keeps);
        let [source, target] = self.terminals()?;
        if call.program.uses("instance") {
            let file = self.walk.as_file(self.made, target.as_ref(), self.chain)?;
            stage.files.push(("instance".to_owned(), file));
        }
        let directed =
            self.made.description.network.as_ref().map(|network| network.directed.to_string());
        for (name, value) in [("source", source), ("target", target), ("directed", directed)] {
            match value {
                _ if !call.program.uses(name) => {}
                Some(value) => drop(stage.call.values.insert(name.to_owned(), value)),
                None if call.values.contains_key(name) => {}
                None => {
                    return Err(Obstacle::invalid(format!(
                        "the instance has no value for {{{name}}}"
                    )));
                }
            }
        }
        Ok(stage)
    }

    /// Whether a checker reads all that the solver's program prints.
    fn needs_all_output(&self) -> bool {
        self.run.check.as_ref().is_some_and(|check| check.program.uses("output"))
    }

    fn program(&self, solver: &OutsideSolver, call: &Call) -> Result<RunCommand, Obstacle> {
        let keeps = Keeps::Answer {
            patterns: solver.patterns.clone(),
            needs_json: solver.needs_json,
            is_all_needed: self.needs_all_output(),
        };
        let mut stage = self.command(call, keeps)?;
        if call.program.uses("outdir") {
            stage.files.push(("outdir".to_owned(), HandedFile::Folder(Default::default())));
        }
        Ok(stage)
    }

    fn start(&self, solver: &OutsideSolver, call: &Call) -> Result<Answered, Obstacle> {
        let order = self.program_order(solver, call)?;
        let started = self.walk.find(&order).and_then(|found| {
            let withheld = found.record.withheld.clone();
            let outcome = self.read_output(found.into(), solver, &order)?;
            if outcome.status.is_fault() {
                self.walk.put_up_with(&order, Reason::Failed(outcome.status))?;
            }
            Ok((Outcome { terminals: self.terminals()?, ..outcome }, withheld))
        });
        match started {
            Ok((outcome, withheld)) => Ok(Answered { order, outcome, withheld }),
            Err(Obstacle::Due(due)) if self.trial.number > 1 => {
                Err(self.after_first_trial(due, solver, call)?)
            }
            Err(obstacle) => Err(obstacle),
        }
    }

    fn program_order(&self, solver: &OutsideSolver, call: &Call) -> Result<Order, Obstacle> {
        let stage = self.program(solver, call)?;
        let mut about = self.about(Role::Solve);
        if !call.program.uses("instance") {
            // It may come by its instance in another way, so runs on two instances are two runs.
            about.settings.set_some("the instance", self.instance_identity());
        }
        Ok(self.solver_order(AnyStage::RunCommand(stage), about, None))
    }

    /// A further trial is not observed, and has the read set of the first. So it waits for that, if
    /// it is made by the same pool.
    fn after_first_trial(
        &self,
        mut due: Box<Due>,
        solver: &OutsideSolver,
        call: &Call,
    ) -> Result<Obstacle, Obstacle> {
        let first = TrialWalk { trial: &Trial { number: 1, ..self.trial.clone() }, ..*self };
        let order = first.program_order(solver, call)?;
        let found = self.walk.find(&order);
        match (found, &mut due.order.stage) {
            // A run that was cut short has not read all that another might.
            (Ok(found), AnyStage::RunCommand(stage)) if found.record.is_ok() => {
                stage.inherited = found.record.reads
            }
            (Err(Obstacle::Due(first)), _) if self.trial.follows_first => {
                due.after = Some(first.order.ticket)
            }
            _ => {}
        }
        Ok(Obstacle::Due(due))
    }

    /// The outcome of a program, with the answer that it printed.
    fn read_output(
        &self,
        outcome: Outcome,
        solver: &OutsideSolver,
        order: &Order,
    ) -> Result<Outcome, Obstacle> {
        let Some(process) = outcome.process() else { return Ok(outcome) };
        let is_all_needed = self.needs_all_output() && process.exit_code.is_some();
        if is_too_short(&process.output, &solver.patterns, is_all_needed) {
            self.walk.put_up_with(order, Reason::OutputCut)?;
        }
        let Some(bytes) = self.walk.environment.store.output(&process.output) else {
            self.walk.put_up_with(order, Reason::OutputLost)?;
            return Ok(Outcome::new(
                Status::Crashed,
                Some("the store has lost its output".to_owned()),
            ));
        };
        let output = String::from_utf8_lossy(&privacy::restore_paths(&bytes)).into_owned();
        Ok(printed::read(outcome, &output, solver))
    }

    /// What tells its instance from others, with nothing in it of tempolab's build.
    fn instance_identity(&self) -> Option<String> {
        let description = &self.made.description;
        match (&self.made.network, &description.network) {
            (Some(order), Some(network)) if network.kind == Kind::Snapshots => {
                Some(order.about.name().to_string())
            }
            _ if description.medium == Medium::Nothing => None,
            _ => Some(description.content.to_string()),
        }
    }
}

/// Adds to a row what is known of its instance.
fn with_instance(mut row: Outcome, made: &Made) -> Outcome {
    let description = &made.description;
    let mut facts = description.facts.clone();
    facts.extend(description.parsed.clone());
    row.facts = Arc::new(facts);
    if made.printed.is_some() || !description.notes.is_empty() {
        row.details_mut().printed_instance.clone_from(&made.printed);
        let network = description
            .network
            .as_ref()
            .filter(|it| made.printed.is_some() && it.kind != Kind::TravelTimes);
        row.details_mut().is_printed_directed = network.is_some_and(|it| it.directed);
        row.details_mut().notes.clone_from(&description.notes);
    }
    Outcome { doubt: made.doubt.clone().or(row.doubt), ..row }
}
