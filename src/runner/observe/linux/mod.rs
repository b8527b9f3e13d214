//! Answers the notifications of one command.

mod calls;
mod filter;
mod imports;

use std::{
    os::{
        fd::AsFd,
        unix::{fs::MetadataExt, net::UnixStream, process::CommandExt},
    },
    panic::resume_unwind,
    path::Path,
    process::Command,
    thread,
};

use nix::{
    sys::signal::{Signal, killpg},
    unistd::{Pid, geteuid},
};

use self::{
    calls::Call,
    filter::{Filter, Listener},
    imports::Imports,
};
use super::Observed;
use crate::{
    descriptors,
    process::{Halt, Launch, Supervisor},
    reads::{Trace, Use, Verdict},
};

/// Runs `command` as the supervisor would, and tells `trace` of all that it does with paths.
pub(crate) fn spawn(
    supervisor: &mut Supervisor,
    mut command: Command,
    launch: Launch,
    trace: &mut Trace,
) -> Result<Observed, Halt> {
    let (socket, childs_end) = UnixStream::pair()?;
    let (stop, stopper) = UnixStream::pair()?;
    let filter = Filter::new();
    let install = move || descriptors::send(&childs_end, filter.install()?.as_fd());
    // SAFETY: it makes system calls and one allocation, which the C library allows after a fork.
    unsafe { command.pre_exec(install) };
    // The thread has to be there first, since the very call that starts the program waits for it.
    thread::scope(|scope| {
        let observer =
            thread::Builder::new().name("observer".into()).spawn_scoped(scope, || {
                let Ok(listener) = descriptors::receive(&socket) else {
                    return Some(Observed::Impossible);
                };
                Observer::new(trace).serve(&Listener::new(listener), &stop)
            })?;
        let spawned = supervisor.spawn(command, launch);
        drop(stopper);
        let cut_short = observer.join().unwrap_or_else(|panic| resume_unwind(panic));
        Ok(cut_short.unwrap_or(Observed::Whole(spawned?)))
    })
}

struct Observer<'o, 't> {
    trace: &'o mut Trace<'t>,
    imports: Imports,
    /// Whether a signal would make a call fail that waits for its answer.
    has_fragile_handler: bool,
    next_id: Option<u64>,
}

impl<'o, 't> Observer<'o, 't> {
    fn new(trace: &'o mut Trace<'t>) -> Self {
        Self { trace, imports: Imports::default(), has_fragile_handler: false, next_id: None }
    }

    /// Answers calls until the command has ended, or else ends it and says why.
    fn serve(mut self, listener: &Listener, stop: &UnixStream) -> Option<Observed> {
        let mut leader = None;
        while let Some(notice) = listener.next(stop) {
            let leader = *leader.get_or_insert(Pid::from_raw(notice.pid as i32));
            let answered = self
                .verdict(&notice)
                .and_then(|error| listener.answer(&notice, error).or(Err(Observed::Impossible)));
            if let Err(reason) = answered {
                let _ = killpg(leader, Signal::SIGKILL);
                return Some(reason);
            }
        }
        self.trace.take_for_imports(&self.imports.finish());
        None
    }

    /// The error with which the call is to fail, if any.
    fn verdict(&mut self, notice: &libc::seccomp_notif) -> Result<Option<i32>, Observed> {
        // Notices are numbered, so a gap is a call that a signal took back.
        let has_gap =
            self.next_id.replace(notice.id.wrapping_add(1)).is_some_and(|id| id != notice.id);
        if has_gap && self.has_fragile_handler {
            return Err(Observed::Impossible);
        }
        let accesses = match calls::decode(notice) {
            Call::Paths(accesses) => accesses,
            Call::Connects => {
                self.trace.has_connected = true;
                Vec::new()
            }
            Call::SetsFragileHandler => {
                self.has_fragile_handler = true;
                Vec::new()
            }
            Call::Opaque => return Err(Observed::Impossible),
        };
        for access in &accesses {
            if access.kind == Use::Start && gains_rights(&access.path) {
                return Err(Observed::Impossible);
            }
            let verdict = self.trace.see(access);
            self.imports.follow(notice.pid, self.trace.accesses(), access);
            match verdict {
                Verdict::Allow => {}
                Verdict::Hide => return Ok(Some(libc::ENOENT)),
                Verdict::Yield => return Err(Observed::Yielded),
            }
        }
        Ok(None)
    }
}

/// Under the filter, such a program would not get them.
fn gains_rights(program: &Path) -> bool {
    let is_set_id = |mode: u32| mode & (libc::S_ISUID | libc::S_ISGID) != 0;
    !geteuid().is_root()
        && program.metadata().is_ok_and(|file| file.is_file() && is_set_id(file.mode()))
}
