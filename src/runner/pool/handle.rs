//! A worker, from the pool's side.

use std::{
    ffi::OsString,
    io::{self, BufRead, BufReader, Write},
    net::Shutdown,
    os::{
        fd::{AsFd, BorrowedFd, OwnedFd},
        unix::{net::UnixStream, process::CommandExt},
    },
    process::{Child, Command, Stdio},
};

use serde::de::DeserializeOwned;
use tempolab_core::error::{Error, Result};

use crate::{
    from_json, json,
    worker::{Request, receive_twin},
};

pub(super) struct WorkerHandle {
    socket: UnixStream,
}

impl WorkerHandle {
    pub fn send(&self, request: &Request) -> io::Result<()> {
        (&self.socket).write_all((json(request) + "\n").as_bytes())
    }

    /// `None` if the worker has died. It has one order at a time, so nothing follows the reply.
    pub fn receive<T: DeserializeOwned>(&self) -> Option<T> {
        let mut line = String::new();
        BufReader::new(&self.socket).read_line(&mut line).ok()?;
        from_json(line)
    }

    /// A copy of this idle worker, with the network that it holds.
    pub fn twin(&self) -> io::Result<Self> {
        self.send(&Request::Twin)?;
        Ok(Self { socket: receive_twin(&self.socket)? })
    }

    pub fn fd(&self) -> BorrowedFd<'_> {
        self.socket.as_fd()
    }

    /// Tells it to end, along with its run.
    pub fn dismiss(&self) {
        let _ = self.socket.shutdown(Shutdown::Write);
    }

    pub fn await_end(&self) {
        let _ = io::copy(&mut &self.socket, &mut io::sink());
    }
}

/// The worker that all others are copies of.
pub(super) struct Origin {
    handle: WorkerHandle,
    process: Child,
}

impl Origin {
    pub fn start(command: &[OsString]) -> Result<Self> {
        let start = || -> io::Result<Self> {
            let (socket, its_end) = UnixStream::pair()?;
            let mut worker = Command::new(&command[0]);
            worker.args(&command[1..]).stdin(OwnedFd::from(its_end)).stdout(Stdio::null());
            // In a group of their own, workers outlive a kill of ours for long enough to end their runs.
            Ok(Self { handle: WorkerHandle { socket }, process: worker.process_group(0).spawn()? })
        };
        start().map_err(cannot_start)
    }

    pub fn twin(&self) -> Result<WorkerHandle> {
        self.handle.twin().map_err(cannot_start)
    }
}

impl Drop for Origin {
    fn drop(&mut self) {
        self.handle.dismiss();
        let _ = self.process.wait();
    }
}

fn cannot_start(error: io::Error) -> Error {
    Error::new(format_args!("cannot start a worker: {error}"))
}
