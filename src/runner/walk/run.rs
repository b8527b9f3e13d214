//! The part of a walk that leads from an instance to a row: solve, parse and check.

use std::sync::Arc;

use tempolab_core::{
    catalog::{Checked, Kind, standard},
    error::both_ends,
};
use tempolab_spec::{
    Call, Medium, OutsideSolver,
    results::{Outcome, Output, Status},
};

use super::{Reason, Stop, Walker, due, instance::Made};
use crate::{
    job::{Job, Means, Reuse, Trial},
    json, locked, printed,
    stages::{AnyStage, CheckAnswer, Claimed, HandedFile, Keeps, Order, RunCommand, Solve},
    store::{About, Role},
};

/// One trial, on its way through its stages.
struct Walk<'w> {
    walker: &'w Walker<'w>,
    job: &'w Job,
    trial: &'w Trial,
    made: &'w Made,
}

impl Walker<'_> {
    pub(super) fn run(&self, job: &Job, trial: &Trial, made: &Made) -> Result<Outcome, Stop> {
        let walk = Walk { walker: self, job, trial, made };
        let (order, answer) = match &trial.run.method {
            Means::Solver(name) => walk.solve(name)?,
            Means::Program(solver, call) => walk.start(solver, call)?,
        };
        let row = match walk.check(answer.under(trial.run.limits)) {
            // An answer that was wrong before is not just checked again: its solver gets another try.
            Err(Stop::Due(check))
                if check.reason == Reason::Failed(Status::Wrong) && !self.is_fresh(order.key) =>
            {
                return Err(due(&order, check.reason));
            }
            checked => checked?,
        };
        Ok(with_instance(row, made))
    }
}

impl Walk<'_> {
    fn solver_order(&self, stage: AnyStage, mut about: About) -> Order {
        let Trial { run, number, warmup } = self.trial;
        about.settings.set("the repeat", run.repeat);
        // Threads change no answer, but they do change its times.
        about.settings.set("`threads`", run.threads);
        about.parameters.set_some("(trial)", (*number > 1).then_some(number));
        let source = self.made.network.as_ref().filter(|_| matches!(stage, AnyStage::Solve(_)));
        Order {
            threads: run.threads,
            warmup: *warmup,
            ..self.walker.order(stage, about, run.limits, source)
        }
    }

    fn about(&self, role: Role) -> About {
        About::new(role, &self.job.chain.title)
    }

    fn solve(&self, name: &str) -> Result<(Order, Outcome), Stop> {
        self.require_network()?;
        let stage = AnyStage::Solve(Solve { solver: name.to_owned(), run: self.trial.run.clone() });
        let order = self.solver_order(stage, self.about(Role::Solve));
        let outcome = self.walker.outcome(&order, self.job.reuse, Ok)?;
        Ok((order, outcome))
    }

    fn require_network(&self) -> Result<(), Stop> {
        match self.made.network {
            Some(_) => Ok(()),
            None => Err(Stop::NoInstance(Box::new(Outcome::invalid(
                "it takes a network, but the instance is raw",
            )))),
        }
    }

    fn terminals(&self) -> Result<[Option<String>; 2], Stop> {
        self.walker.terminals(&self.trial.run.question, self.made, &self.job.chain, self.job.reuse)
    }

    /// A command with all that it asks for of the instance.
    fn command(&self, call: &Call, keeps: Keeps) -> Result<RunCommand, Stop> {
        let mut stage = RunCommand {
            call: call.clone(),
            files: Vec::new(),
            threads: self.trial.run.threads,
            keeps,
        };
        let [source, target] = self.terminals()?;
        if call.program.uses("instance") {
            let file =
                self.walker.as_file(self.made, target.as_ref(), &self.job.chain, self.job.reuse)?;
            stage.files.push(("instance".to_owned(), file));
        }
        let directed =
            self.made.description.network.as_ref().map(|network| network.directed.to_string());
        for (name, value) in [("source", source), ("target", target), ("directed", directed)] {
            match value.filter(|_| call.program.uses(name)) {
                Some(value) => drop(stage.call.values.insert(name.to_owned(), value)),
                None if call.program.uses(name) && !call.values.contains_key(name) => {
                    let cause = format!("the instance has no value for {{{name}}}");
                    return Err(Stop::NoInstance(Box::new(Outcome::invalid(cause))));
                }
                None => {}
            }
        }
        Ok(stage)
    }

    fn start(&self, solver: &OutsideSolver, call: &Call) -> Result<(Order, Outcome), Stop> {
        let is_all_needed =
            self.trial.run.check.as_ref().is_some_and(|check| check.program.uses("output"));
        let mut stage =
            self.command(call, Keeps::Answer { patterns: solver.patterns.clone(), is_all_needed })?;
        let mut about = self.about(Role::Solve);
        if stage.files.is_empty() {
            // It may come by its instance in another way, so runs on two instances are two runs.
            about.settings.set_some("the instance", self.instance_identity());
        }
        if call.program.uses("outdir") {
            stage.files.push(("outdir".to_owned(), HandedFile::Folder(Default::default())));
        }
        let order = self.solver_order(AnyStage::RunCommand(stage), about);
        if let Some(trace) = &self.walker.trace {
            locked(trace).program = Some(order.clone());
        }

        let outcome = self.walker.outcome(&order, self.job.reuse, |outcome| {
            let Some(process) = outcome.process() else { return Ok(outcome) };
            let is_whole_needed = is_all_needed && process.exit_code.is_some();
            if self.job.reuse != Reuse::Anything
                && crate::stages::is_too_short(&process.output, &solver.patterns, is_whole_needed)
            {
                return Err(Reason::OutputCut);
            }
            let bytes = self.walker.store.output(&process.output).ok_or(Reason::Damaged)?;
            let output = String::from_utf8_lossy(&bytes).into_owned();
            Ok(printed::read(outcome, &output, solver))
        })?;
        Ok((order, Outcome { terminals: self.terminals()?, ..outcome }))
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

    /// Puts an answer before its problem's checker, and then before the user's.
    fn check(&self, mut answer: Outcome) -> Result<Outcome, Stop> {
        let run = &self.trial.run;
        if let Means::Program(OutsideSolver { problem: Some(problem), .. }, _) = &run.method
            && answer.is_ok()
        {
            self.require_network()?;
            let claimed = Claimed::of(&answer, printed::is_measured);
            let stage = AnyStage::CheckAnswer(CheckAnswer {
                problem: problem.clone(),
                run: run.clone(),
                claimed,
            });
            let order = self.walker.order(
                stage,
                self.about(Role::Check),
                run.limits,
                self.made.network.as_ref(),
            );
            answer = judged(answer, self.walker.outcome(&order, self.job.reuse, Ok)?);
        }
        if let Some(call) = &run.check
            && answer.is_ok()
        {
            let stage = AnyStage::RunCommand(self.own_checker(call, &answer)?);
            let order = self.walker.order(stage, self.about(Role::Check), run.limits, None);
            answer = judged(
                answer,
                self.walker.outcome(&order, self.job.reuse, |it| Ok(read_verdict(it)))?,
            );
        }
        Ok(answer)
    }

    fn own_checker(&self, call: &Call, answer: &Outcome) -> Result<RunCommand, Stop> {
        let mut stage = self.command(call, Keeps::Remark)?;
        let process = answer.process();
        if call.program.uses("output") {
            let output = process.map(|process| process.output.clone()).unwrap_or_else(|| Output {
                text: json(&Claimed::of(answer, printed::is_measured)) + "\n",
                ..Output::default()
            });
            stage.files.push(("output".to_owned(), HandedFile::Output(output)));
        }
        if call.program.uses("outdir") {
            let files = process.map(|process| process.files.clone()).unwrap_or_default();
            stage.files.push(("outdir".to_owned(), HandedFile::Folder(files)));
        }
        if call.program.uses("exit_code") {
            let code = process.and_then(|process| process.exit_code).unwrap_or(0);
            stage.call.values.insert("exit_code".to_owned(), code.to_string());
        }
        Ok(stage)
    }
}

/// What the user's checker says by its exit code. It may end its output with how far it got.
fn read_verdict(outcome: Outcome) -> Outcome {
    let Some(process) = outcome.process() else { return outcome };
    let said = process.output.text.trim();
    match process.exit_code {
        Some(0) => {
            let checked = match said.lines().last().map(str::trim) {
                Some("optimal") => Checked::Optimal,
                Some("no") => Checked::No,
                _ => Checked::Feasible,
            };
            Outcome { checked, ..outcome }
        }
        Some(1) => {
            let message = format!("its checker refused it\n{}", both_ends(said, 2 << 10));
            outcome.failed(Status::Wrong, Some(message.trim_end().to_owned()))
        }
        _ => outcome,
    }
}

/// An answer, after a checker has given `verdict` on it.
fn judged(mut answer: Outcome, verdict: Outcome) -> Outcome {
    answer.doubt = answer.doubt.or(verdict.doubt.clone());
    if verdict.is_ok() {
        let checked = answer.checked.max(verdict.checked);
        return Outcome { checked, witness: verdict.witness.or(answer.witness), ..answer };
    }
    let cause = verdict.message.as_deref().unwrap_or_default();
    let mut message = match verdict.status {
        Status::Timeout | Status::OutOfMemory => {
            format!(
                "it was solved in time, but not checked: its checker ended with {}",
                verdict.status
            )
        }
        Status::Crashed => format!("its checker crashed: {cause}"),
        _ => cause.to_owned(),
    };
    if !verdict.log().is_empty() {
        message = format!("{message}\n{}", both_ends(verdict.log(), 2 << 10));
    }
    let mut times = answer.metrics.clone();
    times.retain(|name, _| name == standard::CPU_TIME.name || name == standard::WALL_TIME.name);
    if verdict.status == Status::Timeout {
        answer.details_mut().least = times;
    }
    Outcome { invalid: verdict.invalid, ..answer.failed(verdict.status, Some(message)) }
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
