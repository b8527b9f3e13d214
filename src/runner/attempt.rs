//! One solve in this process: timed, and then checked.

use std::time::{Duration, Instant};

use nix::{
    sys::resource::{UsageWho, getrusage},
    time::ClockId,
};
use tempolab_core::{
    catalog::{Answer, Checked, Metrics, Refusal, Solver, Task, standard},
    error::Result,
};
use tempolab_spec::results::Status;

/// What a solver gave, and what that took.
pub struct Solved {
    result: Result<Answer, Refusal>,
    cpu_time: Duration,
    wall_time: Duration,
    peak_memory: u64,
}

/// An answer with its times and its memory among its metrics.
pub struct Attempt {
    pub status: Status,
    pub checked: Checked,
    pub answer: Answer,
}

/// Solves `task` on `threads` threads. It can be called once in a process.
pub fn solve(solver: &Solver, task: &Task, threads: usize) -> Result<Solved> {
    use_threads(threads)?;
    let started = Instant::now();
    let cpu_before = cpu_time();
    let result = solver.solve(task);
    let wall_time = started.elapsed();
    Ok(Solved { result, wall_time, cpu_time: cpu_time() - cpu_before, peak_memory: peak_memory() })
}

/// Gives the solvers of this process so many threads. It can be called once.
pub(crate) fn use_threads(threads: usize) -> Result<()> {
    // This thread is one of the pool, so that a run with one thread starts none.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
    pool.build_global().map_err(|error| format!("cannot start {threads} threads: {error}"))?;

    Ok(())
}

impl Solved {
    pub(super) fn times(&self) -> Metrics {
        let times = Answer::new().with(standard::CPU_TIME, self.cpu_time.as_secs_f64());
        times.with(standard::WALL_TIME, self.wall_time.as_secs_f64()).metrics
    }

    /// Has the answer verified. An error is the solver's refusal of its input as invalid.
    pub fn check(self, solver: &Solver, task: &Task) -> Result<Attempt, Refusal> {
        let times = self.times();
        let mut checked = Checked::No;
        let (status, mut answer) = match self.result {
            Ok(answer) => match solver.verify(task, &answer) {
                Ok(level) => {
                    checked = level;
                    (Status::Ok, answer)
                }
                Err(fault) => (Status::Wrong, answer.with_remark(fault)),
            },
            Err(Refusal::Unsupported(reason)) => {
                (Status::Unsupported, Answer::new().with_remark(reason))
            }
            Err(invalid) => return Err(invalid),
        };
        answer.metrics.extend(times);
        Ok(Attempt {
            status,
            checked,
            answer: answer.with(standard::PEAK_MEMORY, self.peak_memory),
        })
    }
}

pub(crate) fn cpu_time() -> Duration {
    ClockId::CLOCK_PROCESS_CPUTIME_ID.now().expect("every Unix has this clock").into()
}

fn peak_memory() -> u64 {
    resident_bytes(getrusage(UsageWho::RUSAGE_SELF).expect("the arguments are valid").max_rss())
}

/// `ru_maxrss` in bytes. Linux counts kibibytes, and macOS bytes.
pub(super) fn resident_bytes(max_rss: libc::c_long) -> u64 {
    max_rss as u64 * if cfg!(target_os = "macos") { 1 } else { 1024 }
}
