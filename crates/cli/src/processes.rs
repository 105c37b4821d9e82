//! The processes under this one, and its signals.

use std::collections::BTreeSet;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};
use std::time::Duration;
use std::{fs, io};

/// Those that we pass on to the program.
const PASSED_ON: [i32; 9] = [
    libc::SIGHUP,
    libc::SIGINT,
    libc::SIGQUIT,
    libc::SIGTERM,
    libc::SIGUSR1,
    libc::SIGUSR2,
    libc::SIGALRM,
    libc::SIGWINCH,
    libc::SIGCONT,
];

pub struct Program {
    id: i32,
    awaited: libc::sigset_t,
    status: Option<ExitStatus>,
}

fn signal_set(signals: impl IntoIterator<Item = i32>) -> libc::sigset_t {
    // SAFETY: the set is plain data, and is empty as zeros.
    unsafe {
        let mut set = std::mem::zeroed();
        signals.into_iter().for_each(|signal| _ = libc::sigaddset(&mut set, signal));
        set
    }
}

pub fn send(process: u32, signal: i32) {
    // SAFETY: sending a signal touches no memory.
    unsafe { libc::kill(process as i32, signal) };
}

/// Orphans are among them, since we adopt those.
pub fn descendants() -> BTreeSet<u32> {
    let with_parent = |entry: fs::DirEntry| -> Option<(u32, u32)> {
        let id = entry.file_name().to_str()?.parse().ok()?;
        let state = fs::read(entry.path().join("stat")).ok()?;
        Some((id, String::from_utf8_lossy(&state).rsplit_once(") ")?.1.split(' ').nth(1)?.parse().ok()?))
    };
    let all: Vec<_> = fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(with_parent).collect();
    let (mut found, mut parents) = (BTreeSet::new(), vec![std::process::id()]);
    while let Some(parent) = parents.pop() {
        parents.extend(all.iter().filter(|pair| pair.1 == parent && found.insert(pair.0)).map(|pair| pair.0));
    }
    found
}

/// Ends this process as the program ended.
pub fn end_like(status: ExitStatus) -> ! {
    if let Some(signal) = status.signal() {
        // SAFETY: each pointer is to a local value.
        unsafe {
            libc::setrlimit(libc::RLIMIT_CORE, &libc::rlimit { rlim_cur: 0, rlim_max: 0 });
            libc::signal(signal, libc::SIG_DFL);
            libc::sigprocmask(libc::SIG_UNBLOCK, &signal_set([signal]), std::ptr::null_mut());
            libc::raise(signal);
        }
    }
    std::process::exit(status.code().or(status.signal().map(|signal| 128 + signal)).unwrap_or(1))
}

impl Program {
    pub fn start(command: &mut Command) -> io::Result<Program> {
        let (awaited, mut before) = (signal_set(PASSED_ON.into_iter().chain([libc::SIGCHLD])), signal_set([]));
        // SAFETY: each pointer is to a local value, and the child makes only system calls before it becomes the program.
        unsafe {
            libc::signal(libc::SIGCHLD, libc::SIG_DFL);
            libc::sigprocmask(libc::SIG_BLOCK, &awaited, &mut before);
            libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1);
            command.pre_exec(move || {
                libc::sigprocmask(libc::SIG_SETMASK, &before, std::ptr::null_mut());
                // The one signal that we cannot pass on.
                libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
                Ok(())
            });
        }
        Ok(Program { id: command.spawn()?.id() as i32, awaited, status: None })
    }

    /// Passes a signal on, if one comes within the time. Returns the program's status once it has ended.
    pub fn wait_at_most(&mut self, time: Duration) -> Option<ExitStatus> {
        let time = libc::timespec { tv_sec: time.as_secs() as _, tv_nsec: time.subsec_nanos().into() };
        // SAFETY: each pointer is to a local value, which is plain data.
        unsafe {
            let mut info: libc::siginfo_t = std::mem::zeroed();
            let signal = libc::sigtimedwait(&self.awaited, &mut info, &time);
            // A terminal's signals come from the kernel, and have reached the program too.
            if PASSED_ON.contains(&signal) && info.si_code != libc::SI_KERNEL && self.status.is_none() {
                libc::kill(self.id, signal);
            }
            let mut status = 0;
            while let ended @ 1.. = libc::waitpid(-1, &mut status, libc::WNOHANG) {
                self.status = self.status.or((ended == self.id).then(|| ExitStatus::from_raw(status)));
            }
        }
        self.status
    }
}
