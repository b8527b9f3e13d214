//! How a process ended, and what that means for its run.

use std::process::ExitStatus;

use tempolab_spec::{Limits, results::Status};

use crate::store::Record;

/// The share of its time that a run must have lost for its timeout to be an accident.
pub(super) const STARVED: f64 = 0.1;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    Exited(ExitStatus),
    Timeout,
    OutOfMemory,
    /// It wrote more than so many bytes.
    Flooded(usize),
    WantsTerminal,
    /// A signal stopped it, and nothing made it go on within its time limit.
    LeftStopped,
}

pub(crate) struct Ended {
    pub(super) ending: Ending,
    pub output: Vec<u8>,
    /// Both ends of its standard error.
    pub log: String,
    pub used: Limits,
    pub(super) limits: Limits,
    pub cpu_time: f64,
    /// For how many seconds its threads were ready, and kept from the processor.
    pub(super) waited: f64,
}

impl Ended {
    pub fn exit_code(&self) -> Option<i32> {
        match self.ending {
            Ending::Exited(status) => status.code(),
            _ => None,
        }
    }

    /// Takes some seconds off its wall time, in which it was held up.
    pub fn discount(&mut self, seconds: f64) {
        self.waited += seconds;
        if self.ending != Ending::Timeout {
            self.used.time = (self.used.time - seconds).max(self.cpu_time.min(self.used.time));
        }
    }

    /// Whether it timed out after other work had taken a tenth of its time on so many `threads`.
    pub fn was_starved(&self, threads: usize) -> bool {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.ending == Ending::Timeout && {
            let due = self.used.time * threads.min(cores()) as f64;
            self.waited > STARVED * due && self.cpu_time < (1.0 - STARVED) * due
        }
    }

    /// The record of a process that did not exit with a code that it `may`.
    pub fn failure(&self, may: impl Fn(i32) -> bool) -> Option<Record> {
        let cause = match self.ending {
            Ending::Exited(status) if status.code().is_some_and(may) => return None,
            Ending::Timeout => return Some(Record::new(Status::Timeout, None)),
            Ending::OutOfMemory => return Some(Record::new(Status::OutOfMemory, None)),
            Ending::Exited(status) => match self.refused_bytes() {
                Some(bytes) if bytes.saturating_add(self.used.memory) > self.limits.memory => {
                    return Some(Record::new(Status::OutOfMemory, None));
                }
                Some(_) => {
                    "the system refused it memory below its limit, as under `ulimit -v`".to_owned()
                }
                None => format!("it ended with {status}"),
            },
            Ending::Flooded(most) => format!("it wrote more than {} MiB of output", most >> 20),
            Ending::WantsTerminal => "it asked for the terminal, which it cannot have".to_owned(),
            Ending::LeftStopped => "it was suspended by a signal, and never resumed".to_owned(),
        };
        Some(Record::crashed(cause))
    }

    /// The size of the allocation on which a Rust program gave up. It has no other way to say so.
    fn refused_bytes(&self) -> Option<u64> {
        let (_, rest) = self.log.rsplit_once("memory allocation of ")?;
        rest.split_once(" bytes failed")?.0.parse().ok()
    }
}

#[cfg(test)]
mod tests {
    use std::os::unix::process::ExitStatusExt;

    use super::*;

    #[test]
    fn a_refused_allocation_is_out_of_memory_only_past_the_limit() {
        let status = |bytes: u64| {
            let ended = Ended {
                ending: Ending::Exited(ExitStatus::from_raw(libc::SIGABRT)),
                output: Vec::new(),
                log: format!("memory allocation of {bytes} bytes failed"),
                used: Limits { time: 1.0, memory: 600 },
                limits: Limits { time: 9.0, memory: 1000 },
                cpu_time: 1.0,
                waited: 0.0,
            };
            ended.failure(|code| code == 0).unwrap().status
        };
        assert_eq!([status(400), status(401)], [Status::Crashed, Status::OutOfMemory]);
    }
}
