//! The worker threads, shared by every context in the process.
//!
//! It uses the standard library's locks, which are bare futexes. `parking_lot` keeps its waiters in a global table that
//! a forked child would inherit with the dead threads still in it.

use std::collections::VecDeque;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, RwLock};
use std::time::{Duration, Instant};

use tilegl_system::DefaultFloatMode;
pub use tilegl_system::lock;
use tilegl_system::threads::with_signals_blocked;

/// Waking a thread takes about this long, so a worker that expects more work waits awake for it.
const SPIN: Duration = Duration::from_micros(150);
const STACK_SIZE: usize = 512 << 10;

type Task = Box<dyn FnOnce() + Send>;

#[derive(Default)]
struct Queue {
    tasks: VecDeque<Task>,
    workers: usize,
    sleeping: usize,
    /// The system refused a thread, so there is no point in asking again.
    refused: bool,
    /// No task may start, because a [`Pause`] is beginning.
    is_held: bool,
}

static QUEUE: Mutex<Option<Queue>> = Mutex::new(None);
static WORK_ARRIVED: Condvar = Condvar::new();
static WAITING: AtomicUsize = AtomicUsize::new(0);
static RUNNING: AtomicUsize = AtomicUsize::new(0);

/// Offers a task to the workers. It may never run, so whoever needs its result must be able to do the work too.
pub(crate) fn offer(threads: usize, task: impl FnOnce() + Send + 'static) {
    let mut guard = lock(&QUEUE);
    let queue = guard.get_or_insert_default();
    if queue.workers + 1 < threads && !queue.refused && queue.sleeping <= queue.tasks.len() {
        queue.refused = !start_worker();
        queue.workers += usize::from(!queue.refused);
    }
    if queue.workers > 0 && threads > 1 {
        queue.tasks.push_back(Box::new(task));
        WAITING.store(queue.tasks.len(), Ordering::Relaxed);
        if queue.sleeping > 0 {
            WORK_ARRIVED.notify_one();
        }
    }
}

fn start_worker() -> bool {
    with_signals_blocked(|| {
        std::thread::Builder::new().name("tilegl".into()).stack_size(STACK_SIZE).spawn(work).is_ok()
    })
}

/// Holds the workers between tasks, so that a forked child inherits no lock that one of them has.
pub struct Pause(MutexGuard<'static, Option<Queue>>);

impl Pause {
    pub fn begin() -> Pause {
        loop {
            let mut queue = lock(&QUEUE);
            let is_still = RUNNING.load(Ordering::Acquire) == 0;
            queue.get_or_insert_default().is_held = !is_still;
            if is_still {
                WORK_ARRIVED.notify_all();
                return Pause(queue);
            }
            // A running task may need the queue.
            drop(queue);
            std::thread::sleep(SPIN);
        }
    }

    /// For the child, which has no workers until it needs some.
    pub fn forget_workers(&mut self) {
        *self.0 = None;
        WAITING.store(0, Ordering::Relaxed);
    }
}

pub(crate) fn spin_until(done: impl Fn() -> bool) {
    let start = Instant::now();
    while !done() && start.elapsed() < SPIN {
        (0..32).for_each(|_| std::hint::spin_loop());
    }
}

fn next_task() -> Task {
    spin_until(|| WAITING.load(Ordering::Relaxed) > 0);
    let mut guard = lock(&QUEUE);
    loop {
        let queue = guard.get_or_insert_default();
        if !queue.is_held
            && let Some(task) = queue.tasks.pop_front()
        {
            WAITING.store(queue.tasks.len(), Ordering::Relaxed);
            RUNNING.fetch_add(1, Ordering::Relaxed);
            return task;
        }
        queue.sleeping += 1;
        guard = WORK_ARRIVED.wait(guard).unwrap_or_else(PoisonError::into_inner);
        guard.get_or_insert_default().sleeping -= 1;
    }
}

fn work() {
    let _mode = DefaultFloatMode::enter();
    loop {
        let _ = panic::catch_unwind(AssertUnwindSafe(next_task()));
        RUNNING.fetch_sub(1, Ordering::Release);
    }
}

/// Runs `job` on the calling thread and on as many as `threads - 1` workers, and returns when all of them are done.
pub(crate) fn together(threads: usize, job: &(dyn Fn() + Sync)) {
    struct Loan {
        job: RwLock<Option<&'static (dyn Fn() + Sync)>>,
        panicked: AtomicBool,
    }
    if threads <= 1 {
        return job();
    }
    // SAFETY: workers use the job only under the read lock, and it is taken back under the write lock before we return.
    let lent = unsafe { std::mem::transmute::<&(dyn Fn() + Sync), &'static (dyn Fn() + Sync)>(job) };
    let loan = Arc::new(Loan { job: RwLock::new(Some(lent)), panicked: AtomicBool::new(false) });
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
        for loan in std::iter::repeat_n(&loan, threads - 1).cloned() {
            offer(threads, move || {
                if let Ok(Some(job)) = loan.job.try_read().as_deref() {
                    loan.panicked.fetch_or(panic::catch_unwind(AssertUnwindSafe(job)).is_err(), Ordering::Relaxed);
                }
            });
        }
        job();
    }));
    spin_until(|| loan.job.try_write().is_ok());
    *loan.job.write().unwrap_or_else(PoisonError::into_inner) = None;
    assert!(outcome.is_ok() && !loan.panicked.load(Ordering::Relaxed), "a thread failed in its share of the work");
}
