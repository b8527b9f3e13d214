//! The descendants of this process: their memory, their time, and their end.
//!
//! A worker has one run at a time, so its descendants are that run's process tree. Linux lists a
//! process's children, so a sample reads a few small files there. `sysinfo` reads those of every
//! process on the machine, which is too slow to do every 10 ms, and so serves only elsewhere.

use std::{fs, io, os::unix::process::ExitStatusExt, process::ExitStatus};

use nix::{
    errno::Errno,
    sys::signal::{SaFlags, SigAction, SigHandler, SigSet, Signal, kill, killpg, sigaction},
    unistd::{Pid, SysconfVar, sysconf},
};
use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

/// A process, with its resident bytes.
type Member = (Pid, u64);

/// Sets whether a descendant whose parent has ended becomes a child of this process, and so stays
/// in its tree.
pub(super) fn adopt_orphans(adopts: bool) {
    #[cfg(target_os = "linux")]
    let _ = nix::sys::prctl::set_child_subreaper(adopts);
}

/// Has the system kill this process if `parent` ends first.
pub(super) fn end_with(parent: Pid) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    nix::sys::prctl::set_pdeathsig(Signal::SIGKILL)?;
    if Pid::parent() == parent { Ok(()) } else { Err(io::ErrorKind::BrokenPipe.into()) }
}

/// The greater of `peak` and what the descendants take now, with each shared page counted once.
pub(super) fn peak_bytes(peak: u64) -> u64 {
    let tree = descendants();
    let resident = tree.iter().map(|&(_, bytes)| bytes).sum();
    // Shares cost a walk of the page tables, and can only lower the sum.
    if resident <= peak || tree.len() == 1 {
        return peak.max(resident);
    }
    let shares = tree.iter().map(|&(pid, bytes)| share_bytes(pid).unwrap_or(bytes));
    peak.max(shares.sum())
}

/// The memory of this process that is no file's.
pub(super) fn own_bytes() -> u64 {
    match statm(Pid::this()) {
        Some([resident, of_files]) => resident.saturating_sub(of_files),
        None => from_table().iter().find(|it| it.1.0 == Pid::this()).map_or(0, |it| it.1.1),
    }
}

/// The seconds that a thread has had the processor, and has waited for it.
#[derive(Clone, Copy)]
pub(super) struct ThreadTimes {
    pub running: f64,
    pub waiting: f64,
}

/// Those of each thread of the descendants. Only Linux tells them.
pub(super) fn thread_times() -> Vec<(Pid, ThreadTimes)> {
    let threads =
        descendants().into_iter().flat_map(|(pid, _)| fs::read_dir(format!("/proc/{pid}/task")));
    let times = |thread: fs::DirEntry| {
        let text = fs::read_to_string(thread.path().join("schedstat")).ok()?;
        let mut seconds =
            text.split(' ').map(|nanoseconds| Some(nanoseconds.parse::<f64>().ok()? / 1e9));
        let id = Pid::from_raw(thread.file_name().to_str()?.parse().ok()?);
        Some((id, ThreadTimes { running: seconds.next()??, waiting: seconds.next()?? }))
    };
    threads.flatten().flatten().filter_map(times).filter(|(_, times)| times.running > 0.0).collect()
}

/// Kills and reaps what is left of the run that `leader` heads, with any process that has left its
/// group. It gives their CPU time.
pub(super) fn kill_all(leader: Pid) -> f64 {
    let _ = killpg(leader, Signal::SIGKILL);
    let mut seconds = 0.0;
    loop {
        Errno::clear();
        match wait_for(Pid::from_raw(-1), libc::WNOHANG) {
            Some((_, usage)) => seconds += cpu_seconds(&usage),
            // That no child is left is nearly always the first answer.
            None if Errno::last() == Errno::ECHILD => return seconds,
            None => {
                for (pid, _) in descendants() {
                    let _ = kill(pid, Signal::SIGKILL);
                }
                std::thread::sleep(std::time::Duration::from_millis(1));
            }
        }
    }
}

/// `wait4`, which `nix` does not wrap.
pub(super) fn wait_for(child: Pid, options: i32) -> Option<(ExitStatus, libc::rusage)> {
    let mut status = 0;
    // SAFETY: `rusage` is plain numbers, and both pointers are valid for writing.
    unsafe {
        let mut usage = std::mem::zeroed();
        let changed = libc::wait4(child.as_raw(), &mut status, options, &mut usage);
        (changed > 0).then(|| (ExitStatus::from_raw(status), usage))
    }
}

pub(super) fn cpu_seconds(usage: &libc::rusage) -> f64 {
    [usage.ru_utime, usage.ru_stime]
        .iter()
        .map(|time| time.tv_sec as f64 + time.tv_usec as f64 / 1e6)
        .sum()
}

/// Lets this process learn how its children end, even if it was started with that ignored.
pub fn await_children() {
    // SAFETY: the default action is no handler, and any handler that was there is put back.
    unsafe {
        let default = SigAction::new(SigHandler::SigDfl, SaFlags::empty(), SigSet::empty());
        if let Ok(earlier) = sigaction(Signal::SIGCHLD, &default)
            && !matches!(earlier.handler(), SigHandler::SigIgn)
        {
            let _ = sigaction(Signal::SIGCHLD, &earlier);
        }
    }
}

fn descendants() -> Vec<Member> {
    let root = Pid::this();
    if fs::exists(format!("/proc/{root}/task/{root}/children")).unwrap_or(false) {
        below(root, listed_children)
    } else {
        below_in_table(root)
    }
}

fn below(root: Pid, children: impl Fn(Pid) -> Vec<Member>) -> Vec<Member> {
    let mut found = children(root);
    let mut next = 0;
    while let Some(&(pid, _)) = found.get(next) {
        found.extend(children(pid));
        next += 1;
    }
    found
}

fn listed_children(pid: Pid) -> Vec<Member> {
    let threads = fs::read_dir(format!("/proc/{pid}/task")).into_iter().flatten().flatten();
    let lists: String =
        threads.filter_map(|it| fs::read_to_string(it.path().join("children")).ok()).collect();
    let pids = lists.split_whitespace().filter_map(|child| child.parse().ok()).map(Pid::from_raw);
    pids.filter_map(|child| Some((child, statm(child)?[0]))).collect()
}

/// A process's resident bytes, and those of them that belong to files.
fn statm(pid: Pid) -> Option<[u64; 2]> {
    let page = sysconf(SysconfVar::PAGE_SIZE).ok()?? as u64;
    let text = fs::read_to_string(format!("/proc/{pid}/statm")).ok()?;
    let mut pages = text.split(' ').skip(1).map(|count| count.parse::<u64>().ok());
    Some([pages.next()?? * page, pages.next()?? * page])
}

/// A process's resident bytes, with each page divided among those that share it.
fn share_bytes(pid: Pid) -> Option<u64> {
    let text = match fs::read_to_string(format!("/proc/{pid}/smaps_rollup")) {
        Ok(text) => text,
        // It has ended since it was listed, and the others have its share.
        Err(_)
            if fs::exists("/proc/self/smaps_rollup").ok()?
                && statm(pid).is_none_or(|it| it[0] == 0) =>
        {
            return Some(0);
        }
        Err(_) => return None,
    };
    let kibibytes = text.lines().find_map(|line| line.strip_prefix("Pss:"))?;
    Some(kibibytes.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}

fn below_in_table(root: Pid) -> Vec<Member> {
    let table = from_table();
    below(root, |pid| table.iter().filter(|it| it.0 == Some(pid)).map(|it| it.1).collect())
}

/// Every process on the machine, after its parent.
fn from_table() -> Vec<(Option<Pid>, Member)> {
    let Ok(mut system) = System::new() else { return Vec::new() };
    let wanted = ProcessRefreshKind::nothing().without_tasks().with_memory();
    let _ = system.refresh_processes_specifics(ProcessesToUpdate::All, true, wanted);
    let pid = |pid: sysinfo::Pid| Pid::from_raw(pid.as_u32() as i32);
    system
        .processes()
        .values()
        .map(|it| (it.parent().map(pid), (pid(it.pid()), it.memory())))
        .collect()
}

#[cfg(test)]
mod tests {
    use std::{
        io::BufRead,
        process::{Command, Stdio},
    };

    use super::*;

    #[test]
    fn both_sources_find_a_grandchild() {
        let script = "sh -c 'exec 3<&0; (echo up; read line <&3); true'; true";
        let mut shell = Command::new("sh")
            .args(["-c", script])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        io::BufReader::new(shell.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
        let root = Pid::from_raw(shell.id() as i32);
        let listed = cfg!(target_os = "linux").then(|| below(root, listed_children));
        for found in listed.into_iter().chain([below_in_table(root)]) {
            assert_eq!(found.len(), 2);
            assert!(found.iter().any(|&(_, bytes)| bytes > 0));
        }
        drop(shell.stdin.take());
        shell.wait().unwrap();
    }
}
