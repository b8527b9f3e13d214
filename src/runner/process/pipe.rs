//! Takes in what a process writes, without ever waiting for it.

use std::{
    io::{self, PipeReader, Read, Seek, Write},
    os::fd::{AsFd, BorrowedFd},
};

use nix::fcntl::{FcntlArg, OFlag, fcntl};
use tempfile::SpooledTempFile;

/// How much is kept of each end of a log.
const END: usize = 32 << 10;
const GULP: u64 = 1 << 20;

pub(super) struct Pipe {
    /// Gone once every writer has closed.
    reader: Option<PipeReader>,
    /// Without this, the middle is dropped.
    whole: Option<SpooledTempFile>,
    ends: Vec<u8>,
    length: usize,
}

impl Pipe {
    pub fn both_ends(reader: PipeReader) -> nix::Result<Self> {
        fcntl(&reader, FcntlArg::F_SETFL(OFlag::O_NONBLOCK))?;
        Ok(Self { reader: Some(reader), whole: None, ends: Vec::new(), length: 0 })
    }

    /// Long output waits in a temporary file.
    pub fn whole(reader: PipeReader) -> nix::Result<Self> {
        Ok(Self { whole: Some(SpooledTempFile::new(8 << 20)), ..Self::both_ends(reader)? })
    }

    pub fn fd(&self) -> Option<BorrowedFd<'_>> {
        self.reader.as_ref().map(AsFd::as_fd)
    }

    pub fn length(&self) -> usize {
        self.length
    }

    /// Reads what is there, but not so much that an endless writer could keep the limits waiting.
    pub fn drain(&mut self) -> io::Result<()> {
        let Some(reader) = &mut self.reader else { return Ok(()) };
        let start = self.ends.len();
        if reader.take(GULP).read_to_end(&mut self.ends).is_ok_and(|length| (length as u64) < GULP)
        {
            self.reader = None;
        }
        self.length += self.ends.len() - start;
        if let Some(whole) = &mut self.whole {
            whole.write_all(&self.ends[start..])?;
        }
        if self.ends.len() > 2 * END {
            self.ends.drain(END..self.ends.len() - END);
        }
        Ok(())
    }

    pub fn into_bytes(mut self) -> io::Result<Vec<u8>> {
        let Some(mut whole) = self.whole.take() else { return Ok(self.into_ends()) };
        let mut bytes = Vec::with_capacity(self.length);
        whole.rewind()?;
        whole.read_to_end(&mut bytes).map(|_| bytes)
    }

    pub fn into_ends(mut self) -> Vec<u8> {
        if let dropped @ 1.. = self.length - self.ends.len() {
            self.ends.splice(END..END, format!("\n[… {dropped} bytes left out …]\n").into_bytes());
        }
        self.ends
    }
}
