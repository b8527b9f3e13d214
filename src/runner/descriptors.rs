//! Hands an open file from one process to another.

use std::{
    io::{self, IoSlice, IoSliceMut},
    os::{
        fd::{AsRawFd, BorrowedFd, FromRawFd, OwnedFd, RawFd},
        unix::net::UnixStream,
    },
};

use nix::{
    errno::Errno,
    fcntl::{FcntlArg, FdFlag, fcntl},
    sys::socket::{ControlMessage, ControlMessageOwned, MsgFlags, recvmsg, sendmsg},
};

pub(crate) fn send(socket: &UnixStream, file: BorrowedFd) -> io::Result<()> {
    let rights = [ControlMessage::ScmRights(&[file.as_raw_fd()])];
    sendmsg::<()>(socket.as_raw_fd(), &[IoSlice::new(b"\n")], &rights, MsgFlags::empty(), None)?;
    Ok(())
}

pub(crate) fn receive(socket: &UnixStream) -> io::Result<OwnedFd> {
    let mut byte = [0];
    let mut data = [IoSliceMut::new(&mut byte)];
    let mut space = nix::cmsg_space!(RawFd);
    let files = loop {
        match recvmsg::<()>(socket.as_raw_fd(), &mut data, Some(&mut space), MsgFlags::empty()) {
            Err(Errno::EINTR) => {}
            message => break message?.cmsgs()?.next(),
        }
    };
    let Some(ControlMessageOwned::ScmRights(files)) = files else {
        return Err(io::ErrorKind::UnexpectedEof.into());
    };
    // SAFETY: the system has just opened this descriptor for this process, and nothing else owns it.
    let file = unsafe { OwnedFd::from_raw_fd(files[0]) };
    fcntl(&file, FcntlArg::F_SETFD(FdFlag::FD_CLOEXEC))?;
    Ok(file)
}
