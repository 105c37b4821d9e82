//! Lends a part of a job to other threads.

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, PoisonError, RwLock};

use tilegl_system::{lock, trace};

use super::{PROGRESS, SCHEDULE, Serial, spin_until};

pub struct Loan {
    work: RwLock<Option<&'static (dyn Fn() + Sync)>>,
    /// Someone has come back from the work, so nothing is left of it to hand out.
    is_spent: AtomicBool,
    panicked: AtomicBool,
}

impl Loan {
    pub fn help(&self) {
        if let Ok(Some(work)) = self.work.try_read().as_deref() {
            tilegl_system::instruction_cache::catch_up();
            let _span = trace::span("helping", trace::Kind::Sharing, 0);
            self.panicked.fetch_or(panic::catch_unwind(AssertUnwindSafe(work)).is_err(), Ordering::Relaxed);
        }
        self.is_spent.store(true, Ordering::Relaxed);
    }
}

struct Offer {
    loan: Arc<Loan>,
    job: Option<Serial>,
    /// How many more threads can help.
    seats: usize,
}

/// Oldest first.
pub struct Loans(Vec<Offer>);

impl Loans {
    pub const fn new() -> Loans {
        Loans(Vec::new())
    }

    pub fn take_seat(&mut self, is_wanted: impl Fn(Option<Serial>) -> bool) -> Option<Arc<Loan>> {
        let is_open = |offer: &Offer| offer.seats > 0 && !offer.loan.is_spent.load(Ordering::Relaxed);
        let offer = self.0.iter_mut().find(|offer| is_open(offer) && is_wanted(offer.job))?;
        offer.seats -= 1;
        Some(offer.loan.clone())
    }
}

/// Runs `work` on the calling thread and on as many as `threads - 1` others, and returns when all of them are done.
pub fn together(job: Option<Serial>, threads: usize, work: &(dyn Fn() + Sync)) {
    let _span = trace::span("sharing", trace::Kind::Sharing, 0);
    if threads <= 1 {
        return work();
    }
    // SAFETY: helpers use the work only under the read lock, and it is taken back under the write lock before we return.
    let lent = unsafe { std::mem::transmute::<&(dyn Fn() + Sync), &'static (dyn Fn() + Sync)>(work) };
    let loan = Arc::new(Loan { work: RwLock::new(Some(lent)), is_spent: false.into(), panicked: false.into() });
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| {
        let mut schedule = lock(&SCHEDULE);
        schedule.loans.0.push(Offer { loan: loan.clone(), job, seats: threads - 1 });
        schedule.workers.allow(threads);
        schedule.workers.rouse(threads - 1);
        PROGRESS.raise(usize::MAX);
        drop(schedule);
        work();
    }));
    lock(&SCHEDULE).loans.0.retain(|offer| !Arc::ptr_eq(&offer.loan, &loan));
    spin_until(|| loan.work.try_write().is_ok());
    *loan.work.write().unwrap_or_else(PoisonError::into_inner) = None;
    assert!(outcome.is_ok() && !loan.panicked.load(Ordering::Relaxed), "a thread failed in its share of the work");
}
