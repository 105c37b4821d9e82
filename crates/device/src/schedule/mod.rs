//! Who does what: the worker threads, which every context in the process shares, and the threads that wait.
//!
//! One thread leads each job, and lends out the parts that are worth sharing. A thread that waits for a job leads or helps
//! that job and the ones before it, but never another, which could keep it for longer than it needs to wait.

mod loan;
mod shares;
mod timeline;
mod workers;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

pub(crate) use loan::together;
pub use shares::Shares;
use tilegl_system::lock;
use tilegl_system::trace::{self, Kind};
pub(crate) use timeline::{Job, Work, all_ended_through};
use timeline::{Serials, Timeline};
use workers::Workers;
pub use workers::{Pause, offer};

pub(crate) use crate::claims::Serial;
use crate::resource::wait_for_guards;
use crate::{Access, Fence, Uses};

/// Waking a thread takes about this long, so one that expects work waits awake for it.
const SPIN: Duration = Duration::from_micros(150);

struct Schedule {
    timeline: Timeline,
    loans: loan::Loans,
    workers: Workers,
}

static SCHEDULE: Mutex<Schedule> =
    Mutex::new(Schedule { timeline: Timeline::new(), loans: loan::Loans::new(), workers: Workers::new() });

/// For the threads that wait for a job: one has ended, or has work to share.
static PROGRESS: Signal = Signal::new();

/// Tells threads that the schedule has changed. It is used only under that lock.
#[repr(align(64))]
struct Signal {
    changes: AtomicUsize,
    spinning: AtomicUsize,
    sleeping: AtomicUsize,
    wake: Condvar,
}

type Locked = MutexGuard<'static, Schedule>;

impl Signal {
    const fn new() -> Signal {
        let [changes, spinning, sleeping] = [const { AtomicUsize::new(0) }; 3];
        Signal { changes, spinning, sleeping, wake: Condvar::new() }
    }

    /// Reaches `count` threads if so many are waiting, and returns how many more it would have.
    fn raise(&self, count: usize) -> usize {
        self.changes.fetch_add(1, Ordering::Relaxed);
        let wanted = count.saturating_sub(self.spinning.load(Ordering::Relaxed));
        match self.sleeping.load(Ordering::Relaxed) {
            0 => return wanted,
            sleeping if sleeping <= wanted => self.wake.notify_all(),
            _ => (0..wanted).for_each(|_| self.wake.notify_one()),
        }
        wanted.saturating_sub(self.sleeping.load(Ordering::Relaxed))
    }

    fn wait(&self, schedule: Locked, deadline: Option<Instant>) -> Locked {
        let seen = self.changes.load(Ordering::Relaxed);
        let has_changed = || self.changes.load(Ordering::Relaxed) != seen;
        self.spinning.fetch_add(1, Ordering::Relaxed);
        drop(schedule);
        spin_until(has_changed);
        let mut schedule = lock(&SCHEDULE);
        self.spinning.fetch_sub(1, Ordering::Relaxed);
        if !has_changed() {
            self.sleeping.fetch_add(1, Ordering::Relaxed);
            schedule = match deadline.map(|deadline| deadline.saturating_duration_since(Instant::now())) {
                Some(time) => self.wake.wait_timeout(schedule, time).unwrap_or_else(PoisonError::into_inner).0,
                None => self.wake.wait(schedule).unwrap_or_else(PoisonError::into_inner),
            };
            self.sleeping.fetch_sub(1, Ordering::Relaxed);
        }
        schedule
    }

    /// In a forked child, where nobody is waiting.
    fn forget_threads(&self) {
        [&self.spinning, &self.sleeping].iter().for_each(|count| count.store(0, Ordering::Relaxed));
    }
}

/// Waits awake for a short while, and returns whether that was enough.
pub fn spin_until(is_done: impl Fn() -> bool) -> bool {
    let mut start = None;
    while !is_done() {
        if start.get_or_insert_with(Instant::now).elapsed() > SPIN {
            return false;
        }
        (0..32).for_each(|_| std::hint::spin_loop());
    }
    true
}

/// A job that a thread is responsible for. It ends when this is dropped, even by a panic.
pub(crate) struct Ticket {
    pub serial: Serial,
    uses: Arc<Uses>,
    /// As they were when it was added.
    after: Serials,
    follows: Serials,
}

impl Ticket {
    fn of(Job { serial, uses, after, follows, .. }: &Job) -> Ticket {
        Ticket { serial: *serial, uses: uses.clone(), after: after.clone(), follows: follows.clone() }
    }

    /// Adds a job that the calling thread will run.
    pub fn new(queue: u64, uses: Uses, barriers: &[Fence]) -> Ticket {
        let (schedule, _) = add(queue, &Arc::new(uses), barriers, None);
        Ticket::of(schedule.timeline.jobs().last().expect("it was just added"))
    }

    pub fn must_wait(&self) -> bool {
        !self.after.is_empty()
    }

    pub fn wait_for_turn(&mut self) {
        if self.must_wait() {
            help_until_ended(|job| self.after.contains(&job.serial));
            self.after.clear();
        }
    }

    pub fn run<T>(mut self, kind: Kind, work: impl FnOnce(&Access) -> T) -> T {
        self.wait_for_turn();
        let _span = trace::span("job", kind, self.serial).after(&self.follows);
        // SAFETY: the earlier jobs that conflict have ended, no guard did when it was added, and later ones wait for it.
        work(&unsafe { Access::new(&self.uses, Some(self.serial)) })
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        let mut schedule = lock(&SCHEDULE);
        let ended = schedule.timeline.remove(self.serial);
        let ready = schedule.timeline.ready_count();
        schedule.workers.rouse(ready);
        PROGRESS.raise(usize::MAX);
        drop((schedule, ended));
    }
}

fn add(queue: u64, uses: &Arc<Uses>, barriers: &[Fence], work: Option<Work>) -> (Locked, Serial) {
    uses.iter().filter(|used| used.mode == crate::Mode::Write).for_each(|used| used.resource.will_change());
    loop {
        let mut schedule = lock(&SCHEDULE);
        if let Some(job) = schedule.timeline.add(queue, uses, barriers) {
            job.work = work;
            let serial = job.serial;
            return (schedule, serial);
        }
        drop(schedule);
        wait_for_guards(|| !uses.claims().any(|(claims, mode)| claims.has_guard_against(mode)));
    }
}

/// Adds a job for whoever gets to it first. There must be a worker, and `work` must not panic.
pub(crate) fn submit(queue: u64, uses: Uses, barriers: &[Fence], work: Work) -> Serial {
    let (mut schedule, serial) = add(queue, &Arc::new(uses), barriers, Some(work));
    let ready = schedule.timeline.ready_count();
    schedule.workers.rouse(ready);
    serial
}

/// Makes sure that there is a worker, and says whether there could be. `threads` counts the caller.
pub(crate) fn has_worker(threads: usize) -> bool {
    threads > 1 && lock(&SCHEDULE).workers.allow(threads)
}

pub(crate) fn any_job(is_chosen: impl Fn(&Job) -> bool) -> bool {
    lock(&SCHEDULE).timeline.jobs().iter().any(is_chosen)
}

/// Oldest first.
pub(crate) fn serials_of(is_chosen: impl Fn(&Job) -> bool) -> Serials {
    lock(&SCHEDULE).timeline.jobs().iter().filter(|job| is_chosen(job)).map(|job| job.serial).collect()
}

/// Helps with a wanted job, or else leads one. The lock comes back if there is nothing to do.
fn take_turn(mut schedule: Locked, is_wanted: impl Fn(Option<Serial>) -> bool) -> Option<Locked> {
    if let Some(loan) = schedule.loans.take_seat(&is_wanted) {
        drop(schedule);
        loan.help();
    } else if let Some((job, work)) = schedule.timeline.start(|serial| is_wanted(Some(serial))) {
        let ticket = Ticket::of(job);
        drop(schedule);
        ticket.run(Kind::Job, work);
    } else {
        return Some(schedule);
    }
    None
}

/// Returns when the jobs that are chosen now have ended.
pub(crate) fn help_until_ended(is_chosen: impl Fn(&Job) -> bool) {
    let mut schedule = lock(&SCHEDULE);
    let needed = schedule.timeline.with_earlier(is_chosen);
    while schedule.timeline.has_any(&needed) {
        schedule = match take_turn(schedule, |job| job.is_some_and(|job| needed.contains(&job))) {
            Some(idle) => PROGRESS.wait(idle, None),
            None => lock(&SCHEDULE),
        };
    }
}

/// The same with no help, which could not be given up in time. Returns whether they ended.
pub(crate) fn sleep_until_ended(is_chosen: impl Fn(&Job) -> bool, deadline: Instant) -> bool {
    let mut schedule = lock(&SCHEDULE);
    while schedule.timeline.jobs().iter().any(&is_chosen) {
        if Instant::now() >= deadline {
            return false;
        }
        schedule = PROGRESS.wait(schedule, Some(deadline));
    }
    true
}
