//! A process that is being watched, and what it has used so far.

use std::{
    collections::HashMap,
    io::{self, PipeReader},
    os::unix::process::ExitStatusExt,
    process::ExitStatus,
    time::Instant,
};

use nix::{
    sys::signal::{Signal, kill, killpg},
    unistd::Pid,
};
use tempolab_spec::Limits;

use super::{
    TICK,
    ended::{Ended, Ending},
    pipe::Pipe,
};
use crate::{
    attempt::resident_bytes,
    process_tree::{self, ThreadTimes, cpu_seconds, wait_for},
};

pub(super) struct Running {
    pid: Pid,
    started: Instant,
    limits: Limits,
    most_output: usize,
    pub output: Pipe,
    pub log: Pipe,
    peak: u64,
    next_sample: Instant,
    samples: usize,
    /// Each thread that was seen, with its times when it last was.
    threads: HashMap<Pid, ThreadTimes>,
    usage: Option<libc::rusage>,
    /// The CPU time of the children that it did not wait for.
    orphans_time: f64,
    /// Since when a signal has stopped it.
    stopped_at: Option<Instant>,
    /// For how many seconds it was stopped before.
    paused: f64,
    /// Its wall time, once it is over.
    time: f64,
}

impl Running {
    pub fn new(
        pid: Pid,
        started: Instant,
        limits: Limits,
        most_output: usize,
        [output, log]: [PipeReader; 2],
    ) -> nix::Result<Self> {
        Ok(Self {
            pid,
            started,
            limits,
            most_output,
            output: Pipe::whole(output)?,
            log: Pipe::both_ends(log)?,
            peak: 0,
            next_sample: started + TICK,
            samples: 0,
            threads: HashMap::new(),
            usage: None,
            orphans_time: 0.0,
            stopped_at: None,
            paused: 0.0,
            time: 0.0,
        })
    }

    /// Takes in its output, and says how it has ended or that it has passed a limit.
    pub fn poll(&mut self) -> io::Result<Option<Ending>> {
        self.output.drain()?;
        self.log.drain()?;
        let change = wait_for(self.pid, libc::WNOHANG | libc::WUNTRACED | libc::WCONTINUED);
        let now = Instant::now();
        if let Some((status, usage)) = change {
            self.paused += self.stopped_at.take().map_or(0.0, |since| (now - since).as_secs_f64());
            match status.stopped_signal() {
                Some(libc::SIGTTIN | libc::SIGTTOU) => return Ok(Some(Ending::WantsTerminal)),
                Some(_) => self.stopped_at = Some(now),
                None if status.continued() => {}
                None => return Ok(Some(self.exited(status, usage))),
            }
        }
        let is_late = (now - self.started).as_secs_f64() > self.limits.time;
        if now >= self.next_sample || is_late {
            self.peak = process_tree::peak_bytes(self.peak);
            self.samples += 1;
            if is_late || self.samples.is_multiple_of(5) {
                self.threads.extend(process_tree::thread_times());
            }
            self.next_sample = now + TICK.max(20 * now.elapsed());
        }
        Ok(if self.peak > self.limits.memory {
            Some(Ending::OutOfMemory)
        } else if is_late {
            Some(if self.stopped_at.is_some() { Ending::LeftStopped } else { Ending::Timeout })
        } else {
            (self.output.length() > self.most_output).then_some(Ending::Flooded(self.most_output))
        })
    }

    fn exited(&mut self, status: ExitStatus, usage: libc::rusage) -> Ending {
        self.usage = Some(usage);
        Ending::Exited(status)
    }

    /// Asks it to end, and gives it a moment for that.
    pub fn interrupt(&mut self) {
        let _ = killpg(self.pid, Signal::SIGTERM);
        for _ in 0..500 {
            if !matches!(self.poll(), Ok(None)) {
                return;
            }
            std::thread::sleep(TICK);
        }
    }

    /// Ends whatever is left of it.
    pub fn end(&mut self) {
        self.time = self.started.elapsed().as_secs_f64();
        if self.usage.is_none() {
            let _ = killpg(self.pid, Signal::SIGKILL);
            let _ = kill(self.pid, Signal::SIGKILL);
            self.usage = wait_for(self.pid, 0).map(|(_, usage)| usage);
        }
        self.orphans_time = process_tree::kill_all(self.pid);
    }

    pub fn into_ended(mut self, ending: Ending) -> io::Result<Ended> {
        self.output.drain()?;
        self.log.drain()?;
        let memory = self.usage.map_or(0, |usage| resident_bytes(usage.ru_maxrss)).max(self.peak);
        // The system forgets the time of a child whose parent ignores its end.
        let sampled: f64 = self.threads.values().map(|times| times.running).sum();
        let cpu_time =
            sampled.max(self.usage.as_ref().map_or(0.0, cpu_seconds) + self.orphans_time);
        let waited = match self.threads.is_empty() {
            // Where the system does not tell, a program that works at all is taken not to sleep.
            true if cpu_time > 0.02 * self.time => (self.time - cpu_time).max(0.0),
            _ => self.threads.values().map(|times| times.waiting).sum(),
        };
        let output = match ending {
            Ending::Flooded(_) => self.output.into_ends(),
            _ => self.output.into_bytes()?,
        };
        let mut ended = Ended {
            ending,
            output,
            log: String::from_utf8_lossy(&self.log.into_ends()).trim_end().to_owned(),
            used: Limits { time: self.time, memory },
            limits: self.limits,
            cpu_time,
            waited,
        };
        ended.discount(self.paused);
        Ok(ended)
    }
}
