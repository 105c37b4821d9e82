//! What every part of the library needs as a guest in another program's process.

pub mod cache;
mod float_mode;
pub mod instruction_cache;
pub mod report;
pub mod reserve;
pub mod room;
pub mod threads;
pub mod trace;
pub mod worker;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use float_mode::DefaultFloatMode;

/// What our locks guard stays usable after a panic.
///
/// Locks that a forked child must reach are the standard library's, which are bare futexes. `parking_lot` keeps its waiters
/// in a global table that the child would inherit with the vanished threads still in it.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
