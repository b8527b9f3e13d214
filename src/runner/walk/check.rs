//! The part of a walk that puts an answer before its checkers.

use std::sync::Arc;

use serde_json::value::RawValue;
use tempolab_core::{
    catalog::{Checked, standard},
    error::both_ends,
};
use tempolab_spec::{
    Call, Limits, OutsideSolver,
    results::{Doubt, Outcome, Status},
    without_colours,
};

use super::{Obstacle, Reason, SHOWN, run::TrialWalk};
use crate::{
    job::SolverCall,
    stages::{AnyStage, CheckAnswer, HandedFile, Keeps, Order, RunCommand, as_printed},
    store::{Entries, Found, Record, Role},
};

/// What a checker has made of an answer.
enum Verdict {
    /// It may give the witness back in the form in which it is kept.
    Accepted { checked: Checked, witness: Option<Box<RawValue>> },
    /// It has refused the answer, or did not get to its end.
    NotAccepted { status: Status, is_invalid: bool, message: String },
}

impl TrialWalk<'_> {
    /// Puts an answer before its problem's checker, and then before the user's.
    pub(super) fn check(
        &self,
        mut answer: Outcome,
        withheld: Option<&Entries>,
    ) -> Result<Outcome, Obstacle> {
        let run = self.run;
        if let SolverCall::Program(OutsideSolver { problem: Some(problem), .. }, _) = &run.solver
            && answer.is_ok()
        {
            let network = self.network()?;
            let stage = AnyStage::CheckAnswer(CheckAnswer::new(problem, run, &answer));
            let order = self.checker_order(stage, Some(network), run.limits, withheld);
            let Found { record, doubt, .. } = self.walk.find_conclusive(&order)?;
            answer = Verdict::of_problem(record).on(answer, doubt);
        }
        if let Some(call) = &run.check
            && answer.is_ok()
        {
            let order = self.checker_order(
                AnyStage::RunCommand(self.own_checker(call, &answer)?),
                None,
                run.limits,
                withheld,
            );
            let Found { record, doubt, .. } = self.walk.find(&order)?;
            let verdict = Verdict::of_command(record);
            if let Verdict::NotAccepted { status, .. } = verdict
                && status.is_fault()
            {
                self.walk.put_up_with(&order, Reason::Failed(status))?;
            }
            answer = verdict.on(answer, doubt);
        }
        Ok(answer)
    }

    /// An answer of which some is `withheld` has the checks that the whole had.
    pub(super) fn checker_order(
        &self,
        stage: AnyStage,
        network: Option<&Arc<Order>>,
        limits: Limits,
        withheld: Option<&Entries>,
    ) -> Order {
        let order = self.walk.order(stage, self.about(Role::Check), limits, network);
        let Some(withheld) = withheld else { return order };
        let Order { stage, mut about, watched, source, is_for_another, .. } = order;
        for (name, value) in withheld.iter() {
            if about.settings.get(name).is_some() {
                about.settings.set(name, value);
            }
        }
        Order { source, is_for_another, ..Order::new(stage, about, watched, limits) }
    }

    fn own_checker(&self, call: &Call, answer: &Outcome) -> Result<RunCommand, Obstacle> {
        let mut stage = self.command(call, Keeps::Remark)?;
        let process = answer.process();
        if call.program.uses("output") {
            let lost =
                || Outcome::new(Status::Crashed, Some("the store has lost its table".to_owned()));
            let output = as_printed(answer).ok_or_else(|| Obstacle::NotHanded(Box::new(lost())))?;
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

impl Verdict {
    fn of_problem(record: Record) -> Self {
        if record.is_ok() {
            return Self::Accepted { checked: record.checked, witness: record.witness };
        }
        let cause = record.message.as_deref().unwrap_or_default();
        let message = match record.status {
            status @ (Status::Timeout | Status::OutOfMemory) => {
                format!("it was solved in time, but not checked: its checker ended with {status}")
            }
            Status::Crashed => format!("its checker crashed: {cause}"),
            _ => cause.to_owned(),
        };
        Self::not_accepted(record.status, message, &record)
    }

    /// What the user's checker says, by its last line and its exit code.
    ///
    /// An exception that nobody catches ends most programs with 1, but never in silence. So that code
    /// refutes an answer only with nothing in the log, and otherwise it takes the word `wrong`.
    fn of_command(record: Record) -> Self {
        let Some(process) = &record.details.process else { return Self::of_problem(record) };
        let said = without_colours(&process.output.text);
        let last_line = said.trim().lines().last().unwrap_or_default().trim();
        let says_wrong = last_line == "wrong" || last_line.starts_with("wrong:");
        match process.exit_code {
            Some(code) if says_wrong || (code == 1 && record.details.log.trim().is_empty()) => {
                let message = format!("its checker refused it\n{}", both_ends(said.trim(), SHOWN));
                Self::not_accepted(Status::Wrong, message.trim_end().to_owned(), &record)
            }
            Some(0) => {
                let checked = match last_line {
                    "optimal" => Checked::Optimal,
                    "partly" => Checked::Partly,
                    "no" => Checked::No,
                    _ => Checked::Feasible,
                };
                Self::Accepted { checked, witness: None }
            }
            Some(1) => {
                let message =
                    "its checker crashed; to refute an answer, print `wrong: REASON` last";
                Self::not_accepted(Status::Crashed, message.to_owned(), &record)
            }
            _ => Self::of_problem(record),
        }
    }

    fn not_accepted(status: Status, mut message: String, record: &Record) -> Self {
        if !record.details.log.is_empty() {
            message = format!("{message}\n{}", both_ends(&record.details.log, SHOWN));
        }
        Self::NotAccepted { status, is_invalid: record.invalid, message }
    }

    /// What becomes of the answer that this verdict is on.
    fn on(self, mut answer: Outcome, doubt: Option<Doubt>) -> Outcome {
        answer.doubt = answer.doubt.or(doubt);
        match self {
            Self::Accepted { checked, witness } => Outcome {
                checked: answer.checked.max(checked),
                witness: witness.or(answer.witness),
                ..answer
            },
            Self::NotAccepted { status, is_invalid, message } => {
                if status == Status::Timeout {
                    let mut times = answer.metrics.clone();
                    times.retain(|name, _| {
                        [standard::CPU_TIME.name, standard::WALL_TIME.name].contains(&name)
                    });
                    answer.details_mut().least = times;
                }
                Outcome { invalid: is_invalid, ..answer.failed(status, Some(message)) }
            }
        }
    }
}
