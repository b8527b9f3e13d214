//! The filter, and the file on which its notices arrive. See `seccomp_unotify(2)`.

use std::{
    io,
    os::{
        fd::{AsFd, AsRawFd, FromRawFd, OwnedFd, RawFd},
        unix::net::UnixStream,
    },
};

use libc::{BPF_ABS, BPF_JEQ, BPF_JGE, BPF_JMP, BPF_JSET, BPF_LD, BPF_RET, BPF_W, sock_filter};
use nix::{
    errno::Errno,
    poll::{PollFd, PollFlags, PollTimeout, poll},
};

use super::calls::{ARCHITECTURE, OTHER_INTERFACE, SIGNALS, WATCHED};

/// Places in `struct seccomp_data`.
const NUMBER: u32 = 0;
const ARCH: u32 = 4;
const fn argument(index: u32) -> u32 {
    16 + 8 * index
}

fn load(place: u32) -> sock_filter {
    sock_filter { code: (BPF_LD | BPF_W | BPF_ABS) as u16, jt: 0, jf: 0, k: place }
}

fn give(action: u32) -> sock_filter {
    sock_filter { code: BPF_RET as u16, jt: 0, jf: 0, k: action }
}

/// Does `then`, which must end in an action, if what was loaded passes `test` with `value`.
fn when(test: u32, value: u32, then: Vec<sock_filter>) -> Vec<sock_filter> {
    let jump = sock_filter { code: (BPF_JMP | test) as u16, jt: 0, jf: then.len() as u8, k: value };
    [vec![jump], then].concat()
}

pub(super) struct Filter(Vec<sock_filter>);

impl Filter {
    pub fn new() -> Self {
        let allow = || vec![give(libc::SECCOMP_RET_ALLOW)];
        let notify = || vec![give(libc::SECCOMP_RET_USER_NOTIF)];
        let mut native = vec![load(NUMBER)];
        native.extend(when(BPF_JGE, OTHER_INTERFACE, notify()));
        // With this flag they ask about a file that is open already.
        for (call, flags) in [(libc::SYS_newfstatat, 3), (libc::SYS_statx, 2)] {
            let is_of_open_file = when(BPF_JSET, libc::AT_EMPTY_PATH as u32, allow());
            let then = [vec![load(argument(flags))], is_of_open_file, notify()].concat();
            native.extend(when(BPF_JEQ, call as u32, then));
        }
        let signals = SIGNALS.iter().flat_map(|&signal| when(BPF_JEQ, signal as u32, notify()));
        let then = [vec![load(argument(0))], signals.collect(), allow()].concat();
        native.extend(when(BPF_JEQ, libc::SYS_rt_sigaction as u32, then));
        // A ring opens files with no call to see. Programs do without one, as they must in Docker.
        let unknown = vec![give(libc::SECCOMP_RET_ERRNO | libc::ENOSYS as u32)];
        native.extend(when(BPF_JEQ, libc::SYS_io_uring_setup as u32, unknown));
        for &call in WATCHED {
            native.extend(when(BPF_JEQ, call as u32, notify()));
        }
        native.extend(allow());
        Self([vec![load(ARCH)], when(BPF_JEQ, ARCHITECTURE, native), notify()].concat())
    }

    /// Puts this process and all that it starts under the filter, and gives the file of its notices.
    pub fn install(&self) -> io::Result<OwnedFd> {
        nix::sys::prctl::set_no_new_privs()?;
        let program =
            libc::sock_fprog { len: self.0.len() as u16, filter: self.0.as_ptr().cast_mut() };
        let install = |flags: libc::c_ulong| {
            // SAFETY: the system only reads the program, which outlives the call.
            Errno::result(unsafe {
                libc::syscall(libc::SYS_seccomp, libc::SECCOMP_SET_MODE_FILTER, flags, &program)
            })
        };
        // Without the second, older kernels slow the program down against speculation.
        let flags = libc::SECCOMP_FILTER_FLAG_NEW_LISTENER | libc::SECCOMP_FILTER_FLAG_SPEC_ALLOW;
        // Since Linux 5.19, a signal need not take back a call that is being answered.
        let file = install(flags | libc::SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV)
            .or_else(|_| install(flags))?;
        // SAFETY: the system has just opened it, and nothing else owns it.
        Ok(unsafe { OwnedFd::from_raw_fd(file as RawFd) })
    }
}

pub(super) struct Listener(OwnedFd);

impl Listener {
    pub fn new(file: OwnedFd) -> Self {
        /// Since Linux 6.6, both sides can take turns on one core, which is several times as fast.
        const SYNC_WAKE_UP: u64 = 1;
        // SAFETY: the request takes a number.
        unsafe { libc::ioctl(file.as_raw_fd(), libc::SECCOMP_IOCTL_NOTIF_SET_FLAGS, SYNC_WAKE_UP) };
        Self(file)
    }

    /// The next call that waits, until no process is left or `stop` is closed.
    pub fn next(&self, stop: &UnixStream) -> Option<libc::seccomp_notif> {
        loop {
            let mut watched =
                [self.0.as_fd(), stop.as_fd()].map(|file| PollFd::new(file, PollFlags::POLLIN));
            if poll(&mut watched, PollTimeout::NONE).is_err() {
                continue;
            }
            let events = watched[0].revents().unwrap_or(PollFlags::empty());
            if events.contains(PollFlags::POLLHUP) || watched[1].any() == Some(true) {
                return None;
            }
            // SAFETY: it is plain numbers, and the system asks for zeros.
            let mut notice: libc::seccomp_notif = unsafe { std::mem::zeroed() };
            // SAFETY: the pointer is valid for writing a notice. It fails if that was taken back.
            let receive = |notice: *mut libc::seccomp_notif| unsafe {
                libc::ioctl(self.0.as_raw_fd(), libc::SECCOMP_IOCTL_NOTIF_RECV, notice)
            };
            if events.contains(PollFlags::POLLIN) && receive(&raw mut notice) == 0 {
                return Some(notice);
            }
        }
    }

    /// Lets the call go on, or has it fail with `error`. Before Linux 5.5 it cannot go on.
    pub fn answer(&self, notice: &libc::seccomp_notif, error: Option<i32>) -> nix::Result<()> {
        let flags = if error.is_none() { libc::SECCOMP_USER_NOTIF_FLAG_CONTINUE as u32 } else { 0 };
        let answer =
            libc::seccomp_notif_resp { id: notice.id, val: 0, error: -error.unwrap_or(0), flags };
        loop {
            // SAFETY: the pointer is valid for reading an answer.
            let sent =
                unsafe { libc::ioctl(self.0.as_raw_fd(), libc::SECCOMP_IOCTL_NOTIF_SEND, &answer) };
            match Errno::result(sent) {
                Err(Errno::EINTR) => {}
                // Its caller has been killed.
                Ok(_) | Err(Errno::ENOENT) => return Ok(()),
                Err(error) => return Err(error),
            }
        }
    }
}
