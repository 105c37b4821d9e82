//! Objects that a program knows by a handle. A handle is never used twice, so a stale one is always detected.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

pub type Table<T> = BTreeMap<usize, T>;

/// Stores `object` under a new handle.
pub fn register<T>(table: &mut Table<T>, object: T) -> usize {
    static NEXT: AtomicUsize = AtomicUsize::new(0x10_0000);
    let handle = NEXT.fetch_add(16, Ordering::Relaxed);
    table.insert(handle, object);
    handle
}
