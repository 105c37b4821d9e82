//! Makes `fork` wait until no other thread is at work in the library, so that the child inherits no lock that is held and
//! no state that is half changed.
//!
//! Calls of the window system pass a gate, GL commands hold their group's lock, every job is finished, and workers stop. Only the
//! commands that run for each vertex go on, and [`current`] discards what those may have torn.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::sync::{PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use tilegl_device::Pause;

use super::current;
use super::group::{AllLocked, Group};

static GATE: RwLock<()> = RwLock::new(());

/// What the forking thread holds, in the order in which it lets go.
struct Standstill {
    workers: Pause,
    _groups: AllLocked,
    _gate: RwLockWriteGuard<'static, ()>,
}

thread_local! {
    static PAST_GATE: Cell<bool> = const { Cell::new(false) };
    /// It needs no destructor, so it also serves a fork from an exit handler.
    static STANDSTILL: ManuallyDrop<RefCell<Option<Standstill>>> =
        const { ManuallyDrop::new(RefCell::new(None)) };
}

/// Tells what this process made from what it inherited.
#[derive(Clone, Copy)]
pub struct Process(u32);

impl Process {
    pub fn current() -> Process {
        Process(current::generation())
    }

    pub fn is_current(self) -> bool {
        self.0 == current::generation()
    }
}

/// Keeps other threads from forking while it lives.
pub struct Delay(Option<RwLockReadGuard<'static, ()>>);

impl Delay {
    pub fn begin() -> Delay {
        Delay((!is_inside()).then(|| {
            PAST_GATE.set(true);
            GATE.read().unwrap_or_else(PoisonError::into_inner)
        }))
    }
}

impl Drop for Delay {
    fn drop(&mut self) {
        if self.0.take().is_some() {
            PAST_GATE.set(false);
        }
    }
}

/// Whether this thread already keeps the others from forking.
fn is_inside() -> bool {
    PAST_GATE.get() || current::is_lent()
}

pub fn install_hooks() {
    // SAFETY: the hooks are plain functions in a library that is never unloaded.
    unsafe { libc::pthread_atfork(Some(before), Some(in_parent), Some(in_child)) };
}

/// A signal handler that forks in the middle of a call would wait for itself. Its child is fit only for `exec` anyway.
extern "C" fn before() {
    if !is_inside() {
        PAST_GATE.set(true);
        let (_gate, _groups) = (GATE.write().unwrap_or_else(PoisonError::into_inner), Group::lock_all());
        STANDSTILL.with(|held| held.replace(Some(Standstill { workers: Pause::begin(), _groups, _gate })));
    }
}

fn take_standstill() -> Option<Standstill> {
    STANDSTILL.with(|held| held.take()).inspect(|_| PAST_GATE.set(false))
}

extern "C" fn in_parent() {
    take_standstill();
}

extern "C" fn in_child() {
    if let Some(mut standstill) = take_standstill() {
        standstill.workers.forget_workers();
        current::forget_other_threads();
        super::report::forget_parent();
    }
}
