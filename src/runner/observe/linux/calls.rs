//! What a system call is about to do.

use std::{
    ffi::OsString,
    fs,
    io::{IoSlice, IoSliceMut},
    os::unix::ffi::OsStringExt,
    path::{Path, PathBuf},
};

use libc::c_long;
use nix::{
    errno::Errno,
    sys::uio::{RemoteIoVec, process_vm_readv, process_vm_writev},
    unistd::Pid,
};

use crate::reads::{Access, Use};

/// `AUDIT_ARCH_X86_64` or `AUDIT_ARCH_AARCH64`.
pub(super) const ARCHITECTURE: u32 =
    if cfg!(target_arch = "x86_64") { 0xC000_003E } else { 0xC000_00B7 };
/// The calls of the x32 interface have numbers from here on.
pub(super) const OTHER_INTERFACE: u32 = 0x4000_0000;

/// The signals that come unasked in the midst of a run.
pub(super) const SIGNALS: [i32; 6] =
    [libc::SIGCHLD, libc::SIGALRM, libc::SIGVTALRM, libc::SIGPROF, libc::SIGUSR1, libc::SIGUSR2];

/// The `libc` crate does not name it for every architecture.
const RENAMEAT: c_long = if cfg!(target_arch = "x86_64") { 264 } else { 38 };

/// Declares the calls that always notify, each with what it does.
macro_rules! calls {
    ($caller:ident, $($(#[$only:meta])? $number:path => $meaning:expr,)*) => {
        pub(super) const WATCHED: &[c_long] = &[$($(#[$only])? $number,)*];

        fn meaning($caller: &Caller, number: c_long) -> nix::Result<Call> {
            match number {
                $($(#[$only])? $number => $meaning,)*
                _ => Ok(Call::Opaque),
            }
        }
    };
}

calls! { caller,
    libc::SYS_openat => caller.open(Name::At(0), caller.arguments[2]),
    libc::SYS_openat2 => caller.open(Name::At(0), u64::from_ne_bytes(caller.bytes(caller.arguments[2])?)),
    libc::SYS_execve => caller.does(&[(Use::Start, Name::Plain(0))]),
    libc::SYS_execveat => caller.does(&[(Use::Start, Name::At(0))]),
    libc::SYS_newfstatat => caller.stat(caller.arguments[3]),
    libc::SYS_statx => caller.stat(caller.arguments[2]),
    libc::SYS_faccessat => caller.does(&[(Use::LookUp, Name::At(0))]),
    libc::SYS_faccessat2 => caller.does(&[(Use::LookUp, Name::At(0))]),
    libc::SYS_chdir => caller.does(&[(Use::LookUp, Name::Plain(0))]),
    libc::SYS_readlinkat => caller.does(&[(Use::Resolve, Name::At(0))]),
    libc::SYS_mkdirat => caller.does(&[(Use::MakeFolder, Name::At(0))]),
    libc::SYS_mknodat => caller.does(&[(Use::Create, Name::At(0))]),
    libc::SYS_unlinkat => caller.does(&[(Use::Replace, Name::At(0))]),
    libc::SYS_truncate => caller.does(&[(Use::Append, Name::Plain(0))]),
    libc::SYS_symlinkat => caller.does(&[(Use::MakeLink, Name::At(1))]),
    libc::SYS_linkat => caller.does(&[(Use::Read, Name::At(0)), (Use::Create, Name::At(2))]),
    RENAMEAT => caller.rename(Name::At(0), Name::At(2)),
    libc::SYS_renameat2 => caller.rename(Name::At(0), Name::At(2)),
    libc::SYS_rt_sigaction => caller.set_handler(),
    libc::SYS_connect => caller.connect(),
    // After these, its paths are not this process's.
    libc::SYS_chroot => Ok(Call::Opaque),
    libc::SYS_pivot_root => Ok(Call::Opaque),
    libc::SYS_mount => Ok(Call::Opaque),
    libc::SYS_move_mount => Ok(Call::Opaque),
    libc::SYS_setns => Ok(Call::Opaque),
    #[cfg(target_arch = "x86_64")] libc::SYS_open => caller.open(Name::Plain(0), caller.arguments[1]),
    #[cfg(target_arch = "x86_64")] libc::SYS_creat => caller.does(&[(Use::Replace, Name::Plain(0))]),
    #[cfg(target_arch = "x86_64")] libc::SYS_stat => caller.does(&[(Use::LookUp, Name::Plain(0))]),
    #[cfg(target_arch = "x86_64")] libc::SYS_access => caller.does(&[(Use::LookUp, Name::Plain(0))]),
    #[cfg(target_arch = "x86_64")] libc::SYS_lstat => caller.does(&[(Use::Resolve, Name::Plain(0))]),
    #[cfg(target_arch = "x86_64")] libc::SYS_readlink => caller.does(&[(Use::Resolve, Name::Plain(0))]),
    #[cfg(target_arch = "x86_64")] libc::SYS_mkdir => caller.does(&[(Use::MakeFolder, Name::Plain(0))]),
    #[cfg(target_arch = "x86_64")] libc::SYS_mknod => caller.does(&[(Use::Create, Name::Plain(0))]),
    #[cfg(target_arch = "x86_64")] libc::SYS_unlink => caller.does(&[(Use::Replace, Name::Plain(0))]),
    #[cfg(target_arch = "x86_64")] libc::SYS_rmdir => caller.does(&[(Use::Replace, Name::Plain(0))]),
    #[cfg(target_arch = "x86_64")] libc::SYS_symlink => caller.does(&[(Use::MakeLink, Name::Plain(1))]),
    #[cfg(target_arch = "x86_64")] libc::SYS_link => caller.does(&[(Use::Read, Name::Plain(0)), (Use::Create, Name::Plain(1))]),
    #[cfg(target_arch = "x86_64")] libc::SYS_rename => caller.rename(Name::Plain(0), Name::Plain(1)),
}

pub(super) enum Call {
    Paths(Vec<Access>),
    Connects,
    /// It sets a signal's handler, after which a call that was waiting is not made again.
    SetsFragileHandler,
    /// What it does cannot be followed.
    Opaque,
}

const NOTHING: nix::Result<Call> = Ok(Call::Paths(Vec::new()));

/// The argument that has a path. With `At`, it has a folder, and the next has a path from there.
#[derive(Clone, Copy)]
enum Name {
    Plain(usize),
    At(usize),
}

/// A thread that waits in a call.
struct Caller {
    thread: Pid,
    arguments: [u64; 6],
}

pub(super) fn decode(notice: &libc::seccomp_notif) -> Call {
    if notice.data.arch != ARCHITECTURE {
        return Call::Opaque;
    }
    let caller = Caller { thread: Pid::from_raw(notice.pid as i32), arguments: notice.data.args };
    match meaning(&caller, notice.data.nr.into()) {
        Ok(call) => call,
        // The call is going to fail for its arguments, or its caller has been killed.
        Err(Errno::EFAULT | Errno::ENAMETOOLONG | Errno::ENOENT | Errno::ESRCH) => {
            Call::Paths(Vec::new())
        }
        Err(_) => Call::Opaque,
    }
}

impl Caller {
    fn does(&self, uses: &[(Use, Name)]) -> nix::Result<Call> {
        let accesses = uses.iter().map(|&(kind, name)| self.access(kind, name));
        accesses.collect::<nix::Result<_>>().map(Call::Paths)
    }

    fn stat(&self, flags: u64) -> nix::Result<Call> {
        let follows = flags as i32 & libc::AT_SYMLINK_NOFOLLOW == 0;
        self.does(&[(if follows { Use::LookUp } else { Use::Resolve }, Name::At(0))])
    }

    fn rename(&self, from: Name, to: Name) -> nix::Result<Call> {
        self.does(&[(Use::Read, from), (Use::Replace, from), (Use::Replace, to)])
    }

    fn open(&self, name: Name, flags: u64) -> nix::Result<Call> {
        let has = |flag: i32| flags as i32 & flag == flag;
        let mut access = self.access(Use::LookUp, name)?;
        let is_write = has(libc::O_WRONLY) || has(libc::O_RDWR);
        access.kind = if has(libc::O_PATH) || has(libc::O_TMPFILE) {
            Use::LookUp
        } else if has(libc::O_CREAT | libc::O_EXCL) {
            Use::Create
        } else if !(has(libc::O_CREAT) || (is_write && access.path.is_file())) {
            Use::Read
        } else if has(libc::O_TRUNC) {
            Use::Replace
        } else if has(libc::O_WRONLY) {
            Use::Append
        } else {
            Use::Update
        };
        Ok(Call::Paths(vec![access]))
    }

    /// The C library tries the sockets of services that few machines have.
    fn connect(&self) -> nix::Result<Call> {
        let family = u16::from_ne_bytes(self.bytes(self.arguments[1])?);
        let path = self.string(self.arguments[1] + 2)?;
        let is_absent = i32::from(family) == libc::AF_UNIX && path.is_absolute() && !path.exists();
        if is_absent { NOTHING } else { Ok(Call::Connects) }
    }

    /// Unobserved, no signal interrupts a call on a file. A shell relies on that while its children
    /// end, so its handler is made to restart calls. Those that wait for a signal never restart.
    fn set_handler(&self) -> nix::Result<Call> {
        let [signal, action, ..] = self.arguments;
        let handler = usize::from_ne_bytes(self.bytes(action)?);
        let flags = u64::from_ne_bytes(self.bytes(action + 8)?);
        if handler <= libc::SIG_IGN || flags & libc::SA_RESTART as u64 != 0 {
            return NOTHING;
        }
        let restarting = (flags | libc::SA_RESTART as u64).to_ne_bytes();
        let place = [RemoteIoVec { base: action as usize + 8, len: restarting.len() }];
        let mend = || process_vm_writev(self.thread, &[IoSlice::new(&restarting)], &place).is_ok();
        if signal as i32 == libc::SIGCHLD && mend() {
            NOTHING
        } else {
            Ok(Call::SetsFragileHandler)
        }
    }

    fn access(&self, kind: Use, name: Name) -> nix::Result<Access> {
        let (folder, address) = match name {
            Name::Plain(index) => (libc::AT_FDCWD, self.arguments[index]),
            Name::At(index) => (self.arguments[index] as i32, self.arguments[index + 1]),
        };
        let mut path = self.string(address)?;
        let is_absolute = path.is_absolute();
        if !is_absolute {
            let link = match folder {
                libc::AT_FDCWD => format!("/proc/{}/cwd", self.thread),
                open => format!("/proc/{}/fd/{open}", self.thread),
            };
            let base = fs::read_link(link)
                .map_err(|error| Errno::try_from(error).unwrap_or(Errno::EIO))?;
            // A pipe has no path.
            path = Path::new("/proc").join(base).join(path);
        }
        let mut parts = path.as_os_str().as_encoded_bytes().split(|&byte| byte == b'/').skip(1);
        if parts.any(|part| matches!(part, b"" | b".")) {
            path = path.components().collect();
        }
        Ok(Access { kind, path, is_absolute })
    }

    fn bytes<const LENGTH: usize>(&self, address: u64) -> nix::Result<[u8; LENGTH]> {
        let mut bytes = [0; LENGTH];
        self.read(address, &mut bytes).map(|()| bytes)
    }

    fn string(&self, start: u64) -> nix::Result<PathBuf> {
        // No piece crosses the end of a page, after which there may be no memory.
        const PAGE: u64 = 4096;
        const PIECE: usize = 256;
        let mut bytes = Vec::new();
        while bytes.len() < libc::PATH_MAX as usize {
            let address = start.wrapping_add(bytes.len() as u64);
            let piece = &mut [0; PIECE][..PIECE.min((PAGE - address % PAGE) as usize)];
            self.read(address, piece)?;
            let end = memchr::memchr(0, piece);
            bytes.extend_from_slice(&piece[..end.unwrap_or(piece.len())]);
            if end.is_some() {
                return Ok(OsString::from_vec(bytes).into());
            }
        }
        Err(Errno::ENAMETOOLONG)
    }

    fn read(&self, address: u64, bytes: &mut [u8]) -> nix::Result<()> {
        let place = [RemoteIoVec { base: address as usize, len: bytes.len() }];
        process_vm_readv(self.thread, &mut [IoSliceMut::new(bytes)], &place).map(drop)
    }
}
