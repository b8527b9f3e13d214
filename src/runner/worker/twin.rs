//! Copies of a worker, each with a socket of its own to the pool.

use std::{
    fs::File,
    io::{self, Read, Write},
    os::{fd::AsFd, unix::net::UnixStream},
};

use nix::{
    errno::Errno,
    sys::{
        signal::{SigHandler, Signal, signal},
        wait::waitpid,
    },
    unistd::{ForkResult, dup2_stdin, fork},
};

use super::next_request;
use crate::{descriptors, process_tree};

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

/// Returns once the pool has it, or has gone. macOS flushes a socket that is only in flight.
fn send_socket(mut pool: &UnixStream, socket: &UnixStream) -> io::Result<()> {
    descriptors::send(pool, socket.as_fd())?;
    let _ = pool.read_exact(&mut [0]);
    Ok(())
}

/// The pool's end: waits for the socket of the twin that `worker` was asked for.
pub(crate) fn receive_twin(mut worker: &UnixStream) -> io::Result<UnixStream> {
    let socket = descriptors::receive(worker)?;
    worker.write_all(b"\n")?;
    Ok(socket.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_socket_stays_open_until_the_pool_has_it() {
        let (mut pool, worker) = UnixStream::pair().unwrap();
        pool.write_all(b"\nnext").unwrap();
        send_socket(&worker, &UnixStream::pair().unwrap().0).unwrap();
        let mut rest = [0; 4];
        (&worker).read_exact(&mut rest).unwrap();
        assert_eq!(&rest, b"next", "it has waited for the pool's word, and for no more");
    }
}
