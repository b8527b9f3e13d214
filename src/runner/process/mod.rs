//! Starts a process, and watches it until it ends or passes a limit. Nothing that it started
//! outlives it.

mod ended;
mod pipe;

use std::{
    fs::File,
    io::{self, PipeReader, PipeWriter, Read},
    os::{
        fd::AsFd,
        unix::{
            net::UnixStream,
            process::{CommandExt, ExitStatusExt},
        },
    },
    panic::{AssertUnwindSafe, catch_unwind},
    process::{Command, ExitStatus, Stdio},
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
        mpsc::Receiver,
    },
    time::{Duration, Instant},
};

use crate::store::Record;

pub(super) use ended::Ended;
use nix::{
    poll::{PollFd, PollFlags, PollTimeout, poll},
    sys::signal::{SigHandler, Signal, killpg, signal},
    unistd::{ForkResult, Pid, dup2_stderr, dup2_stdout, fork, setpgid},
};
use signal_hook::SigId;

use tempolab_core::error::Error;
use tempolab_spec::{Limits, results::Status};

use self::{
    ended::{Ending, MAX_OUTPUT},
    pipe::Pipe,
};
use super::{attempt::resident_bytes, process_tree};

/// How often memory is sampled, at most.
const TICK: Duration = Duration::from_millis(10);
/// A wait of one tick that takes this long shows that the machine or its container was frozen.
const FROZEN: Duration = Duration::from_secs(3);
/// A cluster that cancels a job signals all of its processes within this time, in any order.
pub(super) const GRACE: Duration = Duration::from_secs(2);

const HANDLED: [Signal; 4] = [Signal::SIGTERM, Signal::SIGINT, Signal::SIGCHLD, Signal::SIGCONT];

/// Why a worker has no record to give.
pub(super) enum Halt {
    /// It was told to stop, or its pool has gone.
    Stopped,
    Broken(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Broken(error)
    }
}

macro_rules! broken_by {
    ($($error:ty),*) => {$(
        impl From<$error> for Halt {
            fn from(error: $error) -> Self {
                Self::Broken(Error::new(format_args!("a worker cannot go on: {error}")))
            }
        }
    )*};
}
broken_by!(io::Error, nix::Error, rayon::ThreadPoolBuildError);

pub(super) struct Supervisor {
    /// Gets a byte for each signal, so that `poll` wakes as soon as a child ends.
    signals: UnixStream,
    handlers: Vec<SigId>,
    stop: Arc<AtomicBool>,
    /// Set when this process goes on after it was suspended.
    continued: Arc<AtomicBool>,
    /// The pool says nothing while a worker is busy, so anything to read here is its end.
    pool: UnixStream,
    is_on_cluster: bool,
}

impl Drop for Supervisor {
    fn drop(&mut self) {
        for &handler in &self.handlers {
            signal_hook::low_level::unregister(handler);
        }
    }
}

/// A process that is being watched.
struct Running {
    pid: Pid,
    started: Instant,
    limits: Limits,
    output: Pipe,
    log: Pipe,
    peak: u64,
    usage: Option<libc::rusage>,
    /// Whether a signal has stopped it, at any time.
    was_stopped: bool,
}

impl Supervisor {
    pub fn new(pool: UnixStream, is_on_cluster: bool) -> io::Result<Self> {
        let (signals, sender) = UnixStream::pair()?;
        signals.set_nonblocking(true)?;
        let stop = Arc::new(AtomicBool::new(false));
        let continued = Arc::new(AtomicBool::new(false));
        let mut handlers = Vec::new();
        for (signal, flag) in
            [(libc::SIGTERM, &stop), (libc::SIGINT, &stop), (libc::SIGCONT, &continued)]
        {
            handlers.push(signal_hook::flag::register(signal, flag.clone())?);
        }
        handlers.push(signal_hook::low_level::pipe::register(libc::SIGCHLD, sender)?);
        process_tree::adopt_orphans(true);
        Ok(Self { signals, handlers, stop, continued, pool, is_on_cluster })
    }

    /// Runs `body` in a copy of this process, and again if that is suspended. What it writes to its
    /// argument is the output.
    pub fn fork(
        &mut self,
        limits: Limits,
        mut body: impl FnMut(&mut PipeWriter) -> io::Result<()>,
    ) -> Result<Ended, Halt> {
        loop {
            let (output, mut output_end) = io::pipe()?;
            let (log, log_end) = io::pipe()?;
            let worker = Pid::this();
            let started = self.start();
            // SAFETY: a worker has one thread, so the child may do all that the parent could.
            let ForkResult::Parent { child } = unsafe { fork() }? else {
                let run = AssertUnwindSafe(|| {
                    become_run(worker, &log_end).and_then(|()| body(&mut output_end))
                });
                let code = catch_unwind(run).map_or(101, |result| i32::from(result.is_err()));
                // SAFETY: the child leaves at once, so that it runs none of the worker's destructors.
                unsafe { libc::_exit(code) }
            };
            drop((output_end, log_end));
            if let Some(ended) = self.watch(Running::new(child, started, limits, output, log)?)? {
                return Ok(ended);
            }
        }
    }

    /// Runs another program, whose output goes to `sink` if there is one.
    ///
    /// The inner error is a failure to start it, and `None` says that it was suspended.
    pub fn spawn(
        &mut self,
        limits: Limits,
        mut command: Command,
        sink: Option<&File>,
    ) -> Result<io::Result<Option<Ended>>, Halt> {
        let (output, output_end) = io::pipe()?;
        let (log, log_end) = io::pipe()?;
        command.stdin(Stdio::null()).stdout(output_end).stderr(log_end).process_group(0);
        if let Some(file) = sink {
            command.stdout(file.try_clone()?);
        }
        let worker = Pid::this();
        // SAFETY: the closure makes two system calls, and neither allocates nor takes a lock.
        unsafe { command.pre_exec(move || process_tree::end_with(worker)) };
        let started = self.start();
        let child = command.spawn().map(|child| Pid::from_raw(child.id() as i32));
        drop(command);
        match child {
            Ok(child) => self.watch(Running::new(child, started, limits, output, log)?).map(Ok),
            Err(error) => Ok(Err(error)),
        }
    }

    /// Waits for what a thread of this process sends. The error is the record of passing a limit,
    /// or nothing if the worker is to stop. Time counts in ticks, so a suspension does not.
    pub fn await_thread<T>(
        &mut self,
        limits: Limits,
        result: &Receiver<T>,
    ) -> Result<T, Option<Box<Record>>> {
        let mut used = Limits::ZERO;
        loop {
            let waiting_since = Instant::now();
            if let Ok(sent) = result.recv_timeout(TICK) {
                return Ok(sent);
            }
            if self.wait(&[], PollTimeout::ZERO).is_err() {
                return Err(None);
            }
            used.memory = used.memory.max(process_tree::own_bytes());
            used.time += waiting_since.elapsed().min(10 * TICK).as_secs_f64();
            if used.memory > limits.memory || used.time > limits.time {
                let status =
                    if used.memory > limits.memory { Status::OutOfMemory } else { Status::Timeout };
                return Err(Some(Box::new(Record { used, ..Record::new(status, None) })));
            }
        }
    }

    fn start(&self) -> Instant {
        self.continued.store(false, Ordering::Relaxed);
        Instant::now()
    }

    /// Waits until a pipe has something, a signal comes or `most` has passed.
    fn wait(&mut self, pipes: &[&Pipe], most: PollTimeout) -> Result<(), Halt> {
        let open = pipes.iter().filter_map(|pipe| pipe.fd());
        let all = [self.pool.as_fd(), self.signals.as_fd()].into_iter().chain(open);
        let mut watched: Vec<_> = all.map(|fd| PollFd::new(fd, PollFlags::POLLIN)).collect();
        // A signal ends the wait with an error, which is as good as any other ending.
        let _ = poll(&mut watched, most);
        let is_alone = watched[0].any() == Some(true);
        if watched[1].any() == Some(true) {
            let _ = self.signals.read(&mut [0; 64]);
        }
        if is_alone || self.stop.load(Ordering::Relaxed) { Err(Halt::Stopped) } else { Ok(()) }
    }

    /// `None` if the process or this one was suspended, which spoils its times.
    fn watch(&mut self, mut running: Running) -> Result<Option<Ended>, Halt> {
        let ending = self.follow(&mut running);
        let time = running.started.elapsed().as_secs_f64();
        if running.usage.is_none() {
            let _ = killpg(running.pid, Signal::SIGKILL);
            let _ = nix::sys::signal::kill(running.pid, Signal::SIGKILL);
            running.usage = wait_for(running.pid, 0).map(|(_, usage)| usage);
        }
        process_tree::kill_all(running.pid);
        let ending = ending?;
        if ending.is_none() && self.is_on_cluster {
            // A cluster that cancels a job first sends the signal to go on, which looks like a resumption.
            std::thread::sleep(GRACE);
            self.wait(&[], PollTimeout::ZERO)?;
        }
        Ok(ending.map(|ending| running.into_ended(ending, time)))
    }

    fn follow(&mut self, running: &mut Running) -> Result<Option<Ending>, Halt> {
        let tick = PollTimeout::try_from(TICK).unwrap_or(PollTimeout::ZERO);
        let mut next_sample = running.started + TICK;
        loop {
            let waiting_since = Instant::now();
            self.wait(&[&running.output, &running.log], tick)?;
            let was_frozen = waiting_since.elapsed() > FROZEN;
            running.output.drain();
            running.log.drain();

            let change = wait_for(running.pid, libc::WNOHANG | libc::WUNTRACED | libc::WCONTINUED);
            let now = Instant::now();
            let mut exit = None;
            match change {
                Some((status, _)) if status.continued() => return Ok(None),
                Some((status, _)) if status.stopped_signal().is_some() => {
                    running.was_stopped = true
                }
                Some((status, usage)) => (exit, running.usage) = (Some(status), Some(usage)),
                None => {}
            }
            if was_frozen || self.continued.load(Ordering::Relaxed) {
                return Ok(None);
            }
            if let Some(status) = exit {
                self.allow_for_cancelling(status)?;
                return Ok((!running.was_stopped).then_some(Ending::Exited(status)));
            }
            if now >= next_sample {
                running.peak = process_tree::peak_bytes(running.peak);
                next_sample = now + TICK.max(20 * now.elapsed());
            }
            if let Some(ending) = running.passed_limit(now) {
                return Ok(Some(ending));
            }
        }
    }

    /// A cluster that cancels a job signals the run along with the worker, and often the run first.
    fn allow_for_cancelling(&mut self, status: ExitStatus) -> Result<(), Halt> {
        let signal = status.signal().or(status.code().map(|code| code - 128));
        if self.is_on_cluster && signal == Some(libc::SIGTERM) {
            std::thread::sleep(GRACE);
        }
        if status.success() { Ok(()) } else { self.wait(&[], PollTimeout::ZERO) }
    }
}

impl Running {
    fn new(
        pid: Pid,
        started: Instant,
        limits: Limits,
        output: PipeReader,
        log: PipeReader,
    ) -> nix::Result<Self> {
        let output = Pipe::whole(output)?;
        let log = Pipe::both_ends(log)?;
        Ok(Self { pid, started, limits, output, log, peak: 0, usage: None, was_stopped: false })
    }

    fn passed_limit(&self, now: Instant) -> Option<Ending> {
        if self.peak > self.limits.memory {
            Some(Ending::OutOfMemory)
        } else if (now - self.started).as_secs_f64() > self.limits.time {
            Some(if self.was_stopped { Ending::LeftStopped } else { Ending::Timeout })
        } else {
            (self.output.length() > MAX_OUTPUT).then_some(Ending::Flooded)
        }
    }

    fn into_ended(mut self, ending: Ending, time: f64) -> Ended {
        self.output.drain();
        self.log.drain();
        let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
        let memory = self.usage.map_or(0, |usage| resident_bytes(usage.ru_maxrss)).max(self.peak);
        Ended {
            ending,
            output: self.output.into_bytes(),
            log: String::from_utf8_lossy(&self.log.into_bytes()).trim_end().to_owned(),
            used: Limits { time, memory },
            limits: self.limits,
            cpu_time: self
                .usage
                .map_or(0.0, |usage| seconds(usage.ru_utime) + seconds(usage.ru_stime)),
        }
    }
}

/// Makes a fresh fork a run: the head of a group, with no handlers, that ends with its worker.
fn become_run(worker: Pid, log: &PipeWriter) -> io::Result<()> {
    for handled in HANDLED {
        // SAFETY: the default action is no handler that could misbehave.
        unsafe { signal(handled, SigHandler::SigDfl) }?;
    }
    setpgid(Pid::from_raw(0), Pid::from_raw(0))?;
    process_tree::end_with(worker)?;
    Ok(dup2_stdout(log).and(dup2_stderr(log))?)
}

/// `wait4`, which `nix` does not wrap.
fn wait_for(child: Pid, options: i32) -> Option<(ExitStatus, libc::rusage)> {
    let mut status = 0;
    // SAFETY: `rusage` is plain numbers, and both pointers are valid for writing.
    unsafe {
        let mut usage = std::mem::zeroed();
        let changed = libc::wait4(child.as_raw(), &mut status, options, &mut usage);
        (changed == child.as_raw()).then(|| (ExitStatus::from_raw(status), usage))
    }
}
