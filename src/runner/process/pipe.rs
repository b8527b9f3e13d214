//! Takes in what a process writes, without ever waiting for it.

use std::{
    io::{PipeReader, Read},
    os::fd::{AsFd, BorrowedFd},
};

use nix::fcntl::{FcntlArg, OFlag, fcntl};

/// How much is kept of each end of a log.
const END: usize = 32 << 10;

pub(super) struct Pipe {
    /// Gone once every writer has closed.
    reader: Option<PipeReader>,
    bytes: Vec<u8>,
    /// How many bytes were dropped from its middle, if any may be.
    dropped: Option<usize>,
}

impl Pipe {
    pub fn whole(reader: PipeReader) -> nix::Result<Self> {
        fcntl(&reader, FcntlArg::F_SETFL(OFlag::O_NONBLOCK))?;
        Ok(Self { reader: Some(reader), bytes: Vec::new(), dropped: None })
    }

    pub fn both_ends(reader: PipeReader) -> nix::Result<Self> {
        Ok(Self { dropped: Some(0), ..Self::whole(reader)? })
    }

    pub fn fd(&self) -> Option<BorrowedFd<'_>> {
        self.reader.as_ref().map(AsFd::as_fd)
    }

    pub fn length(&self) -> usize {
        self.bytes.len()
    }

    /// Reads what is there, but not so much that an endless writer could keep the limits waiting.
    pub fn drain(&mut self) {
        const GULP: u64 = 1 << 20;
        let Some(reader) = &mut self.reader else { return };
        if reader.take(GULP).read_to_end(&mut self.bytes).is_ok_and(|length| (length as u64) < GULP)
        {
            self.reader = None;
        }
        if let Some(dropped) = &mut self.dropped
            && self.bytes.len() > 2 * END
        {
            *dropped += self.bytes.drain(END..self.bytes.len() - END).len();
        }
    }

    pub fn into_bytes(mut self) -> Vec<u8> {
        if let Some(dropped @ 1..) = self.dropped {
            self.bytes.splice(END..END, format!("\n[… {dropped} bytes left out …]\n").into_bytes());
        }
        self.bytes
    }
}
