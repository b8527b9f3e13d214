//! The part of a walk that leads from an instance to an answer.

use std::sync::Arc;

use tempolab_core::catalog::{Args, Kind};
use tempolab_spec::{
    Call, Input, Medium, OutsideSolver, fill,
    results::{Outcome, Status},
};

use super::{Due, Obstacle, Reason, Walk, Walker, handed::HandedFiles, instance::Made};
use crate::{
    Job,
    job::{Chain, RunSettings, SolverCall, Trial},
    stages::{AnyStage, HandedFile, Keeps, Order, RunCommand, Solve},
    store::{About, Entries, Role},
};

/// One trial, on its way through its stages.
#[derive(Clone, Copy)]
pub(super) struct TrialWalk<'w> {
    pub walk: &'w Walk<'w>,
    pub run: &'w Arc<RunSettings>,
    pub chain: &'w Chain,
    trial: &'w Trial,
    pub made: &'w Made,
    handed: &'w HandedFiles,
}

/// What a solver's stage has come to.
struct Answered {
    order: Order,
    outcome: Outcome,
    /// See [`Record::withheld`](crate::store::Record::withheld).
    withheld: Option<Entries>,
}

impl Walk<'_> {
    /// The row of a trial, and what an archive has [withheld](crate::store::Record::withheld) of it.
    pub(super) fn run(
        &self,
        chain: &Chain,
        trial: &Trial,
        made: &Made,
    ) -> Result<(Outcome, Option<Entries>), Obstacle> {
        let run = &settings(trial, made);
        let answered = self.handed(run, chain, made).and_then(|handed| {
            let (outcome, withheld) =
                TrialWalk { walk: self, run, chain, trial, made, handed: &handed }.answer()?;
            Ok((Outcome { doubt: outcome.doubt.or(handed.doubt), ..outcome }, withheld))
        });
        let (outcome, withheld) = match answered {
            Err(Obstacle::NotHanded(outcome)) => (*outcome, None),
            answered => answered?,
        };
        let mut outcome = with_instance(outcome, made);
        if let Some(defaults) = travel_defaults(trial, made) {
            outcome.details_mut().defaults = defaults.clone();
        }
        Ok((outcome, withheld))
    }
}

impl Walker<'_> {
    /// The stage that starts a job's program, if it has one and all that it is handed is there.
    pub fn program(&self, job: &Job) -> Option<RunCommand> {
        let trial = job.trial.as_ref()?;
        let walk = &self.start();
        let made = &walk.instance(&job.chain).ok()?;
        let run = &settings(trial, made);
        let SolverCall::Program(solver, call) = &run.solver else { return None };
        let handed = &walk.handed(run, &job.chain, made).ok()?;
        TrialWalk { walk, run, chain: &job.chain, trial, made, handed }.program(solver, call).ok()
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
    fn answer(&self) -> Result<(Outcome, Option<Entries>), Obstacle> {
        let Answered { order, mut outcome, withheld } = match &self.run.solver {
            SolverCall::BuiltIn(name) => self.solve(name)?,
            SolverCall::Program(solver, call) => self.start(solver, call)?,
            SolverCall::Nothing => {
                return Ok((Outcome { terminals: self.terminals(None)?, ..Outcome::ok() }, None));
            }
        };
        if let Some(details) = &mut outcome.details {
            self.walk.environment.store.locate(&mut details.tables);
        }
        let checked = self.check(outcome.under(self.run.limits), withheld.as_ref());
        if let Err(Obstacle::Due(check)) = &checked {
            // An answer that was wrong before is not just checked again: its solver gets another try.
            if check.reason == Reason::Failed(Status::Wrong) {
                self.walk.put_up_with(&order, check.reason)?;
            } else if withheld.is_some() {
                self.walk.put_up_with(&order, Reason::Withheld)?;
            }
        }
        Ok((checked?, withheld))
    }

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

    fn terminals(&self, first_id: Option<usize>) -> Result<[Option<String>; 2], Obstacle> {
        self.walk.terminals(&self.run.question, first_id, self.made, self.chain)
    }

    /// A checker gets the instance as its solver does, so that their ids agree.
    fn input(&self) -> Option<(&Arc<Input>, &Call)> {
        let SolverCall::Program(solver, call) = &self.run.solver else { return None };
        Some((solver.input.as_ref()?, call))
    }

    /// The instance as a file. `known` has the placeholders that it gives values to.
    fn instance_file(&self, known: &[(&str, Option<String>)]) -> Result<HandedFile, Obstacle> {
        let mut lacking = None;
        let input = self.input().map(|(input, call)| {
            let value = |name: &str| {
                let own =
                    known.iter().find(|(known, _)| *known == name).and_then(|it| it.1.clone());
                let fact = || Some(self.made.description.fact(name)?.to_string());
                let value = own.or_else(fact).or_else(|| call.values.get(name).cloned());
                if value.is_none() && name != Input::LINES {
                    lacking = Some(no_value(name));
                }
                value
            };
            (input, input.header.as_ref().map(|header| fill(header, value)))
        });
        let [_, target] = self.terminals(None)?;
        lacking
            .map_or_else(|| self.walk.as_file(self.made, input, target.as_ref(), self.chain), Err)
    }

    /// A command with all that it asks for of the instance.
    pub(super) fn command(&self, call: &Call, keeps: Keeps) -> Result<RunCommand, Obstacle> {
        let threads = self.run.threads;
        let mut stage = RunCommand::new(call.clone(), Vec::new(), threads, keeps);
        let [source, target] =
            self.terminals(self.input().and_then(|(input, _)| input.first_id))?;
        let network = self.made.description.network.as_ref();
        let directed = network.map(|network| network.directed.to_string());
        let known = [("source", source), ("target", target), ("directed", directed)];
        if call.program.uses("instance") {
            stage.files.push(("instance".to_owned(), self.instance_file(&known)?));
        }
        let handed = self.handed.files.iter().filter(|(name, _)| call.program.refers_to(name));
        stage.files.extend(handed.cloned());
        for (name, value) in known {
            match value {
                _ if !call.program.uses(name) => {}
                Some(value) => drop(stage.call.values.insert(name.to_owned(), value)),
                None if call.values.contains_key(name) => {}
                None => return Err(no_value(name)),
            }
        }
        Ok(stage)
    }

    /// Whether a command or a table's pattern reads all that the solver's program prints.
    pub(super) fn needs_all_output(&self, solver: &OutsideSolver) -> bool {
        self.run.is_output_handed
            || self.run.check.as_ref().is_some_and(|check| check.program.uses("output"))
            || solver.tables.iter().any(|table| table.pattern.is_some() && table.file.is_none())
    }

    fn program(&self, solver: &OutsideSolver, call: &Call) -> Result<RunCommand, Obstacle> {
        let keeps = Keeps::Answer {
            patterns: solver.patterns.clone(),
            needs_json: solver.needs_json,
            is_all_needed: self.needs_all_output(solver),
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
            let outcome = self.read_answer(found.into(), solver, &order, withheld.as_ref())?;
            if outcome.status.is_fault() {
                self.walk.put_up_with(&order, Reason::Failed(outcome.status))?;
            }
            Ok((Outcome { terminals: self.terminals(None)?, ..outcome }, withheld))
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

fn no_value(placeholder: &str) -> Obstacle {
    Obstacle::invalid(format!("the instance has no value for {{{placeholder}}}"))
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
