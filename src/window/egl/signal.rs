//! The state of a reusable sync object, which the program sets itself (EGL_KHR_reusable_sync).

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use tilegl_system::lock;

#[derive(Default)]
pub struct Signal {
    /// How often it has changed. An odd count means that it is signalled.
    changes: Mutex<u64>,
    changed: Condvar,
}

/// A wait that has begun. Any signal from then on ends it, even one that is taken back at once.
pub struct Waiter {
    signal: Arc<Signal>,
    until: u64,
}

impl Signal {
    pub fn is_set(&self) -> bool {
        *lock(&self.changes) % 2 == 1
    }

    pub fn set(&self, is_set: bool) {
        let mut changes = lock(&self.changes);
        *changes += u64::from((*changes % 2 == 1) != is_set);
        self.changed.notify_all();
    }

    pub fn waiter(self: &Arc<Signal>) -> Waiter {
        Waiter { signal: self.clone(), until: *lock(&self.changes) | 1 }
    }
}

impl Waiter {
    pub fn wait_at_most(&self, time: Duration) -> bool {
        let Signal { changes, changed } = &*self.signal;
        let waited = changed.wait_timeout_while(lock(changes), time, |changes| *changes < self.until);
        *waited.unwrap_or_else(PoisonError::into_inner).0 >= self.until
    }
}
