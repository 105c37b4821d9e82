//! One context's way onto the timeline.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use smallvec::SmallVec;
use tilegl_system::trace::{self, Kind};

use crate::schedule::{self, Job, Serial, Ticket};
use crate::{Access, Uses, waiting};

/// A program that is this many jobs ahead helps with the oldest.
const MOST_JOBS: usize = 16;
/// A wait that may last this long is spent helping, although it can then overrun.
const LONG_WAIT: Duration = Duration::from_millis(100);

/// Its jobs keep their order wherever their resources conflict, and may overlap otherwise.
pub struct Queue {
    threads: usize,
    /// After its last job.
    end: Fence,
    /// What every later job must follow.
    barriers: SmallVec<[Fence; 2]>,
    has_failed: Arc<AtomicBool>,
}

/// A moment in a queue. It is signalled when all that the queue was given before has ended.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fence {
    queue: u64,
    serial: Serial,
}

impl Fence {
    pub(crate) fn follows(self, job: &Job) -> bool {
        job.queue == self.queue && job.serial <= self.serial
    }

    pub(crate) fn serial(self) -> Serial {
        self.serial
    }

    pub fn is_signalled(self) -> bool {
        schedule::all_ended_through(self.serial) || !schedule::any_job(|job| self.follows(job))
    }

    pub fn wait(self) {
        let _span = trace::span("wait", Kind::Wait, self.serial);
        if !self.is_signalled() {
            waiting::aside(|| schedule::help_until_ended(|job| self.follows(job)));
        }
    }

    /// Returns whether it was signalled in time.
    pub fn wait_at_most(self, time: Duration) -> bool {
        if time >= LONG_WAIT {
            self.wait();
        }
        let deadline = Instant::now() + time.min(LONG_WAIT);
        self.is_signalled()
            || (!time.is_zero() && waiting::aside(|| schedule::sleep_until_ended(|job| self.follows(job), deadline)))
    }
}

impl Queue {
    /// `threads` counts the caller.
    pub fn new(threads: usize) -> Queue {
        static QUEUES: AtomicU64 = AtomicU64::new(1);
        let end = Fence { queue: QUEUES.fetch_add(1, Ordering::Relaxed), serial: 0 };
        Queue { threads, end, barriers: SmallVec::new(), has_failed: Arc::default() }
    }

    /// Starts a job and returns. With no worker to leave it to, it is done first.
    pub fn submit(&mut self, uses: Uses, work: impl FnOnce(&Access) + Send + 'static) {
        if !schedule::has_worker(self.threads) {
            self.end.serial = self.do_here(Kind::Job, uses, work);
            return;
        }
        let work = self.noting_failure(work);
        self.end.serial = schedule::submit(self.end.queue, uses, &self.barriers, Box::new(work));
        if self.unfinished().len() > MOST_JOBS {
            self.wait_for_oldest();
        }
    }

    /// Does a job on the calling thread, once it is its turn.
    pub fn run<T>(&mut self, uses: Uses, work: impl FnOnce(&Access) -> T) -> T {
        let mut ticket = Ticket::new(self.end.queue, uses, &self.barriers);
        if ticket.must_wait() {
            waiting::aside(|| ticket.wait_for_turn());
        }
        ticket.run(Kind::AwaitedJob, work)
    }

    /// Does a job that could have been submitted on the calling thread, which gives up its locks for all of it.
    pub fn complete(&mut self, uses: Uses, work: impl FnOnce(&Access) + Send) {
        self.do_here(Kind::AwaitedJob, uses, work);
    }

    fn do_here(&self, kind: Kind, uses: Uses, work: impl FnOnce(&Access) + Send) -> Serial {
        let work = self.noting_failure(work);
        waiting::aside(|| {
            let ticket = Ticket::new(self.end.queue, uses, &self.barriers);
            let serial = ticket.serial;
            ticket.run(kind, work);
            serial
        })
    }

    fn noting_failure<W: FnOnce(&Access) + Send>(&self, work: W) -> impl FnOnce(&Access) + Send + use<W> {
        let has_failed = self.has_failed.clone();
        move |access| {
            if panic::catch_unwind(AssertUnwindSafe(|| work(access))).is_err() {
                has_failed.store(true, Ordering::Relaxed);
            }
        }
    }

    /// Whether a job with these resources could start at once.
    pub fn is_free_for(&mut self, uses: &Uses) -> bool {
        self.barriers.retain(|fence| !fence.is_signalled());
        self.barriers.is_empty() && !uses.are_busy()
    }

    pub fn fence(&mut self) -> Fence {
        // Only a job carries another queue's barrier into a fence of this one.
        if self.barriers.iter().any(|fence| fence.queue != self.end.queue && !fence.is_signalled()) {
            self.submit(Uses::default(), |_| ());
        }
        self.end
    }

    /// Makes all later jobs wait for `fence`, which may be another queue's.
    pub fn continue_after(&mut self, fence: Fence) {
        match self.barriers.iter_mut().find(|known| known.queue == fence.queue) {
            Some(known) => known.serial = known.serial.max(fence.serial),
            None => self.barriers.push(fence),
        }
    }

    /// Waits for all its jobs, and for its barriers.
    pub fn finish(&mut self) {
        self.barriers.drain(..).chain([self.end]).for_each(Fence::wait);
    }

    fn unfinished(&self) -> SmallVec<[Serial; 4]> {
        schedule::serials_of(|job| self.end.follows(job))
    }

    /// Returns false if it has no job.
    pub fn wait_for_oldest(&self) -> bool {
        self.unfinished().first().map(|&serial| Fence { serial, ..self.end }.wait()).is_some()
    }

    /// Whether a submitted job has failed since the last call.
    #[inline]
    pub fn take_failure(&self) -> bool {
        self.has_failed.load(Ordering::Relaxed) && self.has_failed.swap(false, Ordering::Relaxed)
    }
}
