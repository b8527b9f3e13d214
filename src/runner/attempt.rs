//! One solve in this process: timed, and then checked.

use std::time::{Duration, Instant};

use nix::{
    sys::resource::{UsageWho, getrusage},
    time::ClockId,
};

use crate::{
    catalog::{Answer, Refusal, Solver, Task, standard},
    results::Status,
};

/// An answer with its times and its memory among its metrics.
pub(crate) struct Attempt {
    pub status: Status,
    pub answer: Answer,
}

/// Solves `task` on `threads` threads. An error is the solver's refusal of its input as invalid.
pub(crate) fn solve(solver: &Solver, task: &Task, threads: usize) -> Result<Attempt, String> {
    // This thread is one of the pool, so that a run with one thread starts none.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
    pool.build_global().map_err(|error| format!("cannot start {threads} threads: {error}"))?;

    let (started, cpu_before) = (Instant::now(), cpu_time());
    let result = (solver.solve)(task);
    let (wall_time, cpu_time) = (started.elapsed(), cpu_time() - cpu_before);
    let peak_memory = peak_memory();

    let (status, answer) = match result {
        Ok(answer) => match solver.verify(task, &answer) {
            Ok(_) => (Status::Ok, answer),
            Err(fault) => (Status::Wrong, answer.with_remark(fault)),
        },
        Err(Refusal::Unsupported(reason)) => {
            (Status::Unsupported, Answer::new().with_remark(reason))
        }
        Err(Refusal::Invalid(cause)) => return Err(cause),
    };
    let answer = answer
        .with(standard::CPU_TIME, cpu_time.as_secs_f64())
        .with(standard::WALL_TIME, wall_time.as_secs_f64())
        .with(standard::PEAK_MEMORY, peak_memory);
    Ok(Attempt { status, answer })
}

fn cpu_time() -> Duration {
    ClockId::CLOCK_PROCESS_CPUTIME_ID.now().expect("every Unix has this clock").into()
}

fn peak_memory() -> u64 {
    resident_bytes(getrusage(UsageWho::RUSAGE_SELF).expect("the arguments are valid").max_rss())
}

/// `ru_maxrss` in bytes. Linux counts kibibytes, and macOS bytes.
pub(super) fn resident_bytes(max_rss: libc::c_long) -> u64 {
    max_rss as u64 * if cfg!(target_os = "macos") { 1 } else { 1024 }
}
