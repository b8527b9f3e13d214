//! The part of a walk that leads from an instance to an answer.

use std::sync::Arc;

use tempolab_core::catalog::{Args, Kind};
use tempolab_spec::{
    Call, Medium, OutsideSolver,
    results::{Outcome, Status},
};

use super::{Obstacle, Reason, Walker, instance::Made};
use crate::{
    Job,
    job::{Chain, RunSettings, SolverCall, Trial},
    printed,
    stages::{AnyStage, HandedFile, Keeps, Order, RunCommand, Solve, is_too_short},
    store::{About, Role},
};

/// One trial, on its way through its stages.
pub(super) struct Walk<'w> {
    pub walker: &'w Walker<'w>,
    pub run: &'w Arc<RunSettings>,
    chain: &'w Chain,
    trial: &'w Trial,
    made: &'w Made,
}

impl Walker<'_> {
    pub(super) fn run(
        &self,
        chain: &Chain,
        trial: &Trial,
        made: &Made,
    ) -> Result<Outcome, Obstacle> {
        let run = &settings(trial, made);
        let walk = Walk { walker: self, run, chain, trial, made };
        let (order, answer) = match &run.solver {
            SolverCall::BuiltIn(name) => walk.solve(name)?,
            SolverCall::Program(solver, call) => walk.start(solver, call)?,
        };
        let checked = walk.check(answer.under(run.limits));
        // An answer that was wrong before is not just checked again: its solver gets another try.
        if let Err(Obstacle::Due(check)) = &checked
            && check.reason == Reason::Failed(Status::Wrong)
        {
            self.put_up_with(&order, check.reason)?;
        }
        let mut outcome = with_instance(checked?, made);
        if let Some(defaults) = travel_defaults(trial, made) {
            outcome.details_mut().defaults = defaults.clone();
        }
        Ok(outcome)
    }

    /// The stage that starts a job's program, if it has one and its instance is there.
    pub fn program(&self, job: &Job) -> Option<RunCommand> {
        let trial = job.trial.as_ref()?;
        let made = &self.instance(&job.chain).ok()?;
        let run = &settings(trial, made);
        let SolverCall::Program(solver, call) = &run.solver else { return None };
        Walk { walker: self, run, chain: &job.chain, trial, made }.program(solver, call).ok()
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

impl Walk<'_> {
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
        Order { threads, warmup, ..self.walker.order(stage, about, limits, network) }
    }

    fn solve(&self, name: &str) -> Result<(Order, Outcome), Obstacle> {
        let stage = AnyStage::Solve(Solve { solver: name.to_owned(), run: self.run.clone() });
        let order = self.solver_order(stage, self.about(Role::Solve), Some(self.network()?));
        let outcome = self.walker.find_conclusive(&order)?.into();
        Ok((order, outcome))
    }

    /// The order that brings the instance into a worker's memory.
    pub(super) fn network(&self) -> Result<&Arc<Order>, Obstacle> {
        let network = self.made.network.as_ref();
        network.ok_or_else(|| Obstacle::invalid("it takes a network, but the instance is raw"))
    }

    fn terminals(&self) -> Result<[Option<String>; 2], Obstacle> {
        self.walker.terminals(&self.run.question, self.made, self.chain)
    }

    /// A command with all that it asks for of the instance.
    pub(super) fn command(&self, call: &Call, keeps: Keeps) -> Result<RunCommand, Obstacle> {
        let threads = self.run.threads;
        let mut stage = RunCommand { call: call.clone(), files: Vec::new(), threads, keeps };
        let [source, target] = self.terminals()?;
        if call.program.uses("instance") {
            let file = self.walker.as_file(self.made, target.as_ref(), self.chain)?;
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
            is_all_needed: self.needs_all_output(),
        };
        let mut stage = self.command(call, keeps)?;
        if call.program.uses("outdir") {
            stage.files.push(("outdir".to_owned(), HandedFile::Folder(Default::default())));
        }
        Ok(stage)
    }

    fn start(&self, solver: &OutsideSolver, call: &Call) -> Result<(Order, Outcome), Obstacle> {
        let stage = self.program(solver, call)?;
        let mut about = self.about(Role::Solve);
        if !call.program.uses("instance") {
            // It may come by its instance in another way, so runs on two instances are two runs.
            about.settings.set_some("the instance", self.instance_identity());
        }
        let order = self.solver_order(AnyStage::RunCommand(stage), about, None);
        let outcome = self.read_output(self.walker.find(&order)?.into(), solver, &order)?;
        if outcome.status.is_fault() {
            self.walker.put_up_with(&order, Reason::Failed(outcome.status))?;
        }
        Ok((order, Outcome { terminals: self.terminals()?, ..outcome }))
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
            self.walker.put_up_with(order, Reason::OutputCut)?;
        }
        let Some(bytes) = self.walker.environment.store.output(&process.output) else {
            self.walker.put_up_with(order, Reason::OutputLost)?;
            return Ok(Outcome::new(
                Status::Crashed,
                Some("the store has lost its output".to_owned()),
            ));
        };
        let output = String::from_utf8_lossy(&bytes).into_owned();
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
    // The instance's size is not for a program to say.
    row.metrics.retain(|name, _| !row.facts.contains_key(name));
    if made.printed.is_some() || !description.notes.is_empty() {
        row.details_mut().printed_instance.clone_from(&made.printed);
        row.details_mut().notes.clone_from(&description.notes);
    }
    Outcome { doubt: made.doubt.clone().or(row.doubt), ..row }
}
