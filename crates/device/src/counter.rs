//! Numbers that jobs add to, such as the result of a query.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::{Mode, Resource, Usage};

/// A job that adds to it must list it as written.
#[derive(Debug, Default)]
pub struct Counter {
    usage: Usage,
    value: AtomicU64,
}

impl Counter {
    /// It wraps, so adding a negated number subtracts.
    pub fn add(&self, amount: u64) {
        self.value.fetch_add(amount, Ordering::Relaxed);
    }

    /// As the jobs that have run so far left it.
    pub fn so_far(&self) -> u64 {
        self.value.load(Ordering::Relaxed)
    }

    /// Waits for the submitted jobs that add to it.
    pub fn total(&self) -> u64 {
        self.usage.wait_for_jobs(Mode::Read);
        self.so_far()
    }
}

impl Resource for Counter {
    fn usage(&self) -> &Usage {
        &self.usage
    }
}
