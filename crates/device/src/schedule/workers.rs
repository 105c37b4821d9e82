//! The worker threads. They start when there is work for them, and sleep when there is none.

use std::collections::VecDeque;
use std::panic::{self, AssertUnwindSafe};

use tilegl_system::lock;

use super::{Locked, PROGRESS, SCHEDULE, SPIN, Signal, help_until_ended, take_turn};

type Errand = Box<dyn FnOnce() + Send>;

static WORK_ARRIVED: Signal = Signal::new();

pub struct Workers {
    errands: VecDeque<Errand>,
    count: usize,
    most: usize,
    /// Those that hold no lock and no memory of a job.
    idle: usize,
    /// The system refused a thread, so there is no point in asking again.
    is_refused: bool,
    /// No errand may start, because a [`Pause`] is beginning.
    is_held: bool,
}

impl Workers {
    pub const fn new() -> Workers {
        Workers { errands: VecDeque::new(), count: 0, most: 0, idle: 0, is_refused: false, is_held: false }
    }

    /// Lets there be workers to make up `threads` with the caller. Returns whether there is at least one.
    pub fn allow(&mut self, threads: usize) -> bool {
        self.most = self.most.max(threads - 1);
        self.count > 0 || self.start_one()
    }

    fn start_one(&mut self) -> bool {
        if self.count >= self.most || self.is_refused {
            return false;
        }
        self.is_refused = !tilegl_system::worker::start(work);
        self.count += usize::from(!self.is_refused);
        !self.is_refused
    }

    /// There is work for this many.
    pub fn rouse(&mut self, wanted: usize) {
        if wanted > 0 {
            let missing = WORK_ARRIVED.raise(wanted);
            (0..missing).all(|_| self.start_one());
        }
    }
}

/// Offers work to a worker that has nothing better to do. It may never run, so whoever needs its result must be able to do
/// the work too. `threads` counts the caller.
pub fn offer(threads: usize, errand: impl FnOnce() + Send + 'static) {
    let workers = &mut lock(&SCHEDULE).workers;
    if threads > 1 && workers.allow(threads) {
        workers.errands.push_back(Box::new(errand));
        workers.rouse(workers.errands.len());
    }
}

fn work() -> ! {
    loop {
        _ = panic::catch_unwind(AssertUnwindSafe(|| {
            let mut schedule = lock(&SCHEDULE);
            while let Some(mut idle) = take_turn(schedule, |_| true) {
                if !idle.workers.is_held
                    && let Some(errand) = idle.workers.errands.pop_front()
                {
                    drop(idle);
                    return errand();
                }
                idle.workers.idle += 1;
                schedule = WORK_ARRIVED.wait(idle, None);
                schedule.workers.idle -= 1;
            }
        }));
    }
}

/// Ends every job and holds the workers, so that a forked child inherits no work that is half done and no lock.
///
/// No other thread may be submitting jobs.
pub struct Pause(Locked);

impl Pause {
    pub fn begin() -> Pause {
        loop {
            help_until_ended(|_| true);
            let mut schedule = lock(&SCHEDULE);
            let workers = &mut schedule.workers;
            workers.is_held = workers.idle < workers.count;
            if !workers.is_held {
                workers.rouse(workers.errands.len().min(workers.idle));
                return Pause(schedule);
            }
            drop(schedule);
            std::thread::sleep(SPIN);
        }
    }

    /// For the child, which has no workers until it needs some.
    pub fn forget_workers(&mut self) {
        self.0.workers = Workers::new();
        [&WORK_ARRIVED, &PROGRESS].iter().for_each(|signal| signal.forget_threads());
    }
}
