//! Running the program as a child, for the options that concern all its processes.

use std::convert::Infallible;
use std::fs::{self, File};
use std::io::{self, Read};
use std::os::unix::fs::OpenOptionsExt;
use std::path::PathBuf;
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant, UNIX_EPOCH};

use tilegl_system::report::{Event, Process, VARIABLE};

use crate::Failure;
use crate::check::Findings;
use crate::processes::{self, Program, descendants, send};
use crate::run::not_started;

const PAUSE: Duration = Duration::from_millis(20);
const TIME_BETWEEN_LOOKS: Duration = Duration::from_millis(200);
const TIME_TO_END: Duration = Duration::from_secs(3);

/// The file that the program's processes write to.
struct Report {
    path: PathBuf,
    file: File,
    unread: Vec<u8>,
}

impl Report {
    fn create() -> io::Result<Report> {
        let now = UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        let path = std::path::absolute(std::env::temp_dir())?.join(format!("tilegl-{}-{now}", std::process::id()));
        let file = File::options().read(true).write(true).create_new(true).mode(0o600).open(&path)?;
        Ok(Report { path, file, unread: Vec::new() })
    }

    fn news(&mut self) -> Vec<(Process, Event)> {
        _ = self.file.read_to_end(&mut self.unread);
        let whole = self.unread.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
        let lines: Vec<u8> = self.unread.drain(..whole).collect();
        String::from_utf8_lossy(&lines).lines().filter_map(Event::parse).collect()
    }
}

impl Drop for Report {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.path);
    }
}

/// The process that has finished is stuck in a swap, so asking it would be no use. Its parent must not see it go first.
fn end_all(program: &mut Program, finished: u32) {
    let (all, start) = (descendants(), Instant::now());
    all.iter().filter(|&&id| id != finished).for_each(|&id| send(id, libc::SIGTERM));
    all.get(&finished).inspect(|&&id| send(id, libc::SIGKILL));
    while !descendants().is_empty() && start.elapsed() < 2 * TIME_TO_END {
        if start.elapsed() > TIME_TO_END {
            descendants().into_iter().for_each(|id| send(id, libc::SIGKILL));
        }
        program.wait_at_most(PAUSE);
    }
}

fn follow(command: &mut Command, checks: bool) -> Result<(ExitStatus, Findings), Failure> {
    let mut report =
        Report::create().map_err(|error| Failure::new(format_args!("cannot make a temporary file: {error}")))?;
    command.env(VARIABLE, &report.path);
    let mut program = Program::start(command).map_err(|error| not_started(command, error))?;
    let (mut findings, mut last_look) = (Findings::default(), Instant::now());
    loop {
        let (status, news) = (program.wait_at_most(PAUSE), report.news());
        let finished = news.iter().find(|(_, event)| *event == Event::Finished).map(|(process, _)| process.id);
        news.into_iter().for_each(|(process, event)| findings.note(process, event));
        if checks && (status.is_some() || finished.is_some() || last_look.elapsed() > TIME_BETWEEN_LOOKS) {
            findings.look_for_other_drivers();
            last_look = Instant::now();
        }
        if let Some(finished) = finished {
            end_all(&mut program, finished);
            return Ok((ExitStatus::default(), findings));
        }
        if let Some(status) = status {
            return Ok((status, findings));
        }
    }
}

pub(crate) fn run(mut command: Command, checks: bool) -> Result<Infallible, Failure> {
    let (status, findings) = follow(&mut command, checks)?;
    if checks {
        findings.lines().iter().for_each(|line| eprintln!("tilegl: {line}"));
        match findings.fault() {
            Some(fault) if status.success() => return Err(Failure::new(fault)),
            Some(fault) => eprintln!("tilegl: {fault}"),
            None => {}
        }
    }
    processes::end_like(status)
}
