//! Copies of a worker, each with a socket of its own to the pool.

use std::{
    fs::File,
    io::{self, IoSlice, IoSliceMut},
    os::{
        fd::{AsFd, AsRawFd, FromRawFd, RawFd},
        unix::net::UnixStream,
    },
};

use nix::{
    errno::Errno,
    fcntl::{FcntlArg, FdFlag, fcntl},
    sys::{
        signal::{SigHandler, Signal, signal},
        socket::{ControlMessage, ControlMessageOwned, MsgFlags, recvmsg, sendmsg},
        wait::waitpid,
    },
    unistd::{ForkResult, dup2_stdin, fork},
};

use super::next_request;
use crate::process_tree;

/// Makes twins until the pool has gone. Each of them returns from here with its socket.
pub(super) fn serve_as_origin() -> io::Result<Option<UnixStream>> {
    let pool = UnixStream::from(io::stdin().as_fd().try_clone_to_owned()?);
    dup2_stdin(File::open("/dev/null")?)?;
    // All twins become children of the origin, and the system reaps them.
    process_tree::adopt_orphans(true);
    // SAFETY: to ignore a signal runs no handler.
    unsafe { signal(Signal::SIGCHLD, SigHandler::SigIgn) }?;
    while next_request(&pool).is_some() {
        let (for_pool, for_twin) = UnixStream::pair()?;
        // SAFETY: a worker has one thread, so the child may do all that the parent could.
        if let ForkResult::Child = unsafe { fork() }? {
            // SAFETY: the default action is no handler that could misbehave.
            unsafe { signal(Signal::SIGCHLD, SigHandler::SigDfl) }?;
            return Ok(Some(for_twin));
        }
        send_socket(&pool, &for_pool)?;
    }
    Ok(None)
}

/// Makes a twin of a worker that is no origin. It returns in both, with the socket of each.
///
/// The twin is a grandchild whose parent ends at once, since a worker takes all of its own
/// descendants for its run.
pub(super) fn split_off(pool: UnixStream) -> io::Result<UnixStream> {
    let (for_pool, for_twin) = UnixStream::pair()?;
    process_tree::adopt_orphans(false);
    // SAFETY: a worker has one thread, so the child may do all that the parent could.
    let ForkResult::Parent { child } = unsafe { fork() }? else {
        // SAFETY: as above.
        if let Ok(ForkResult::Child) = unsafe { fork() } {
            return Ok(for_twin);
        }
        // SAFETY: it leaves at once, so that it runs none of the worker's destructors.
        unsafe { libc::_exit(0) }
    };
    while waitpid(child, None) == Err(Errno::EINTR) {}
    send_socket(&pool, &for_pool)?;
    Ok(pool)
}

fn send_socket(pool: &UnixStream, socket: &UnixStream) -> io::Result<()> {
    let rights = [ControlMessage::ScmRights(&[socket.as_raw_fd()])];
    sendmsg::<()>(pool.as_raw_fd(), &[IoSlice::new(b"\n")], &rights, MsgFlags::empty(), None)?;
    Ok(())
}

/// The pool's end: waits for the socket of the twin that `worker` was asked for.
pub(crate) fn receive_twin(worker: &UnixStream) -> io::Result<UnixStream> {
    let mut byte = [0];
    let mut data = [IoSliceMut::new(&mut byte)];
    let mut space = nix::cmsg_space!(RawFd);
    let message =
        recvmsg::<()>(worker.as_raw_fd(), &mut data, Some(&mut space), MsgFlags::empty())?;
    let Some(ControlMessageOwned::ScmRights(sockets)) = message.cmsgs()?.next() else {
        return Err(io::ErrorKind::UnexpectedEof.into());
    };
    // SAFETY: the system has just opened this descriptor for this process, and nothing else owns it.
    let socket = unsafe { UnixStream::from_raw_fd(sockets[0]) };
    fcntl(&socket, FcntlArg::F_SETFD(FdFlag::FD_CLOEXEC))?;
    Ok(socket)
}
