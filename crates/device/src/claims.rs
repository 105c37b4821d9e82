//! How a guard and a job find out about each other with no lock.
//!
//! A guard claims a resource and then reads its stamps. A job stamps it and then reads the claims. Each has a sequentially
//! consistent fence in between, so at least one sees the other. `tests/ordering.rs` runs this file under a model checker.

use super::atomic::{AtomicU32, AtomicU64, Ordering, fence};

/// Jobs are numbered from one, in the order in which they were submitted.
pub type Serial = u64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    Read,
    Write,
}

impl Mode {
    pub fn conflicts_with(self, other: Mode) -> bool {
        self.max(other) == Mode::Write
    }
}

/// In `Claims::guards`, where the other bits count readers.
const WRITER: u32 = 1 << 31;

/// Those on one resource.
#[derive(Debug, Default)]
pub struct Claims {
    /// No later job uses it, or writes it.
    last_use: AtomicU64,
    last_write: AtomicU64,
    /// No job that conflicts with one can be submitted.
    guards: AtomicU32,
}

impl Claims {
    /// No job after this one conflicts with `mode`.
    #[inline]
    pub fn last_conflict(&self, mode: Mode) -> Serial {
        if mode == Mode::Write { &self.last_use } else { &self.last_write }.load(Ordering::Relaxed)
    }

    pub fn has_guard_against(&self, mode: Mode) -> bool {
        self.guards.load(Ordering::Acquire) & if mode == Mode::Write { u32::MAX } else { WRITER } != 0
    }

    /// Adds a guard unless another is in its way. The jobs up to [`Claims::last_conflict`] may still be.
    #[inline]
    pub fn try_claim(&self, mode: Mode) -> bool {
        let claim = |guards: u32| match mode {
            Mode::Read => (guards & WRITER == 0).then_some(guards + 1),
            Mode::Write => (guards == 0).then_some(WRITER),
        };
        let is_claimed = self.guards.fetch_update(Ordering::Acquire, Ordering::Relaxed, claim).is_ok();
        fence(Ordering::SeqCst);
        is_claimed
    }

    #[inline]
    pub fn release(&self, mode: Mode) {
        self.guards.fetch_sub(if mode == Mode::Write { WRITER } else { 1 }, Ordering::Release);
    }
}

/// Stamps the resources of a job, and returns whether no guard is in its way. Only one thread at a time may.
pub fn try_stamp<'a>(mut uses: impl Iterator<Item = (&'a Claims, Mode)> + Clone, serial: Serial) -> bool {
    for (claims, mode) in uses.clone() {
        claims.last_use.store(serial, Ordering::Relaxed);
        if mode == Mode::Write {
            claims.last_write.store(serial, Ordering::Relaxed);
        }
    }
    fence(Ordering::SeqCst);
    !uses.any(|(claims, mode)| claims.has_guard_against(mode))
}

/// Every job up to this one has ended. It lets a guard on an idle resource pass with no lock.
pub struct Ended(pub AtomicU64);

impl Ended {
    #[inline]
    pub fn includes(&self, serial: Serial) -> bool {
        serial <= self.0.load(Ordering::Acquire)
    }

    pub fn advance_to(&self, serial: Serial) {
        self.0.store(serial, Ordering::Release);
    }
}
