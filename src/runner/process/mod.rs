//! Starts a process, and watches it until it ends or passes a limit. Nothing that it started
//! outlives it.

mod ended;
mod pipe;
mod running;

use std::{
    fs::File,
    io::{self, PipeWriter, Read},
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

pub(super) use ended::Ended;
use nix::{
    poll::{PollFd, PollFlags, PollTimeout, poll},
    sys::signal::{SigHandler, Signal, signal},
    unistd::{ForkResult, Pid, dup2_stderr, dup2_stdout, fork, setpgid},
};
use signal_hook::SigId;
use tempolab_core::error::Error;
use tempolab_spec::{Limits, results::Status};

use self::{
    ended::{Ending, STARVED},
    pipe::Pipe,
    running::Running,
};
use crate::{attempt::cpu_time, process_tree, store::Record};

const MOST_OUTPUT: usize = 1 << 30;
const MOST_OF_VERSION: usize = 16 << 20;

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

/// What a program is started for.
#[derive(Clone, Copy)]
pub(super) enum Launch<'a> {
    /// Its output goes to the file, if there is one.
    Run(Limits, Option<&'a File>),
    /// It has no limits, and all that it prints is its log.
    Build,
    /// It has so many seconds, and all that it prints is its output.
    Version(f64),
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

    /// Runs `body` in a copy of this process. What it writes to its argument is the output.
    ///
    /// `None` says that it was suspended.
    pub fn fork(
        &mut self,
        limits: Limits,
        body: impl FnOnce(&mut PipeWriter) -> io::Result<()>,
    ) -> Result<Option<Ended>, Halt> {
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
        self.watch(Running::new(child, started, limits, MOST_OUTPUT, [output, log])?, true)
    }

    /// Runs another program.
    ///
    /// The inner error is a failure to start it, and `None` says that a run was suspended.
    pub fn spawn(
        &mut self,
        mut command: Command,
        launch: Launch,
    ) -> Result<io::Result<Option<Ended>>, Halt> {
        let (output, output_end) = io::pipe()?;
        let (log, log_end) = io::pipe()?;
        let unlimited = Limits { time: f64::INFINITY, memory: u64::MAX };
        let (limits, most_output) = match launch {
            Launch::Run(limits, _) => (limits, MOST_OUTPUT),
            Launch::Build => (unlimited, MOST_OUTPUT),
            Launch::Version(time) => (Limits { time, ..unlimited }, MOST_OF_VERSION),
        };
        match launch {
            Launch::Run(_, Some(sink)) => command.stdout(sink.try_clone()?).stderr(log_end),
            Launch::Run(_, None) => command.stdout(output_end).stderr(log_end),
            Launch::Build => command.stdout(log_end.try_clone()?).stderr(log_end),
            Launch::Version(_) => command.stdout(output_end.try_clone()?).stderr(output_end),
        };
        command.stdin(Stdio::null()).process_group(0);
        let worker = Pid::this();
        // SAFETY: the closure makes two system calls, and neither allocates nor takes a lock.
        unsafe { command.pre_exec(move || process_tree::end_with(worker)) };
        let started = self.start();
        let child = command.spawn().map(|child| Pid::from_raw(child.id() as i32));
        drop(command);
        let running = match child {
            Ok(child) => Running::new(child, started, limits, most_output, [output, log])?,
            Err(error) => return Ok(Err(error)),
        };
        self.watch(running, matches!(launch, Launch::Run(..))).map(Ok)
    }

    /// Lets a moment pass, unless the worker is to stop.
    pub fn pause(&mut self) -> Result<(), Halt> {
        self.wait(&[], tick())
    }

    /// Waits for what a thread of this process sends. The error is the record of passing a limit,
    /// or nothing if the worker is to stop. Time counts in ticks, so a suspension does not.
    pub fn await_thread<T>(
        &mut self,
        limits: Limits,
        result: &Receiver<T>,
    ) -> Result<T, Option<Box<Record>>> {
        let mut used = Limits::ZERO;
        let cpu_before = cpu_time();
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
                let worked = (cpu_time() - cpu_before).as_secs_f64();
                let was_starved = status == Status::Timeout && worked < (1.0 - STARVED) * used.time;
                return Err(Some(Box::new(Record {
                    used,
                    was_starved,
                    ..Record::new(status, None)
                })));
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

    /// `None` if it `is_timed` and this process was suspended, which spoils its times.
    fn watch(&mut self, mut running: Running, is_timed: bool) -> Result<Option<Ended>, Halt> {
        let ending = self.follow(&mut running, is_timed);
        if ending.is_err() && !is_timed {
            // A build that is killed outright leaves half a file, which `make` takes for a whole one.
            running.interrupt();
        }
        running.end();
        let Some(ending) = ending? else {
            if self.is_on_cluster {
                // A cluster that cancels a job first sends the signal to go on, which looks like a resumption.
                std::thread::sleep(GRACE);
                self.wait(&[], PollTimeout::ZERO)?;
            }
            return Ok(None);
        };
        Ok(Some(running.into_ended(ending)?))
    }

    fn follow(&mut self, running: &mut Running, is_timed: bool) -> Result<Option<Ending>, Halt> {
        loop {
            let waiting_since = Instant::now();
            self.wait(&[&running.output, &running.log], tick())?;
            let was_frozen = waiting_since.elapsed() > FROZEN;
            let ending = running.poll()?;
            if is_timed && (was_frozen || self.continued.load(Ordering::Relaxed)) {
                return Ok(None);
            }
            if let Some(Ending::Exited(status)) = ending {
                self.allow_for_cancelling(status)?;
            }
            if ending.is_some() {
                return Ok(ending);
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

fn tick() -> PollTimeout {
    PollTimeout::try_from(TICK).unwrap_or(PollTimeout::ZERO)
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
