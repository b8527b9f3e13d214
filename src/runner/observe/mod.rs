//! Sees each path that a command and its children ask for, with a seccomp filter that notifies.
//!
//! Each such call waits until a thread of the worker has taken note of it. This needs no privileges,
//! and works for static programs too.

#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
mod linux;

use std::io;

#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
pub(crate) use linux::spawn;

use crate::process::Ended;

pub(crate) enum Observed {
    /// What [`Supervisor::spawn`](crate::process::Supervisor::spawn) gave.
    Whole(io::Result<Option<Ended>>),
    /// It was ended before it could write what another run is writing.
    Yielded,
    /// The system has refused the filter, or the command does what the filter would hide or disturb.
    Impossible,
}

#[cfg(not(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64"))))]
pub(crate) fn spawn(
    _: &mut crate::process::Supervisor,
    _: std::process::Command,
    _: crate::process::Launch,
    _: &mut crate::reads::Trace,
) -> Result<Observed, crate::process::Halt> {
    Ok(Observed::Impossible)
}
