//! The lock on the objects that a group of contexts share.
//!
//! It is made of the standard library's locks, which are bare futexes. `parking_lot` keeps its waiters in a global table,
//! which a forked child would inherit with the vanished threads still in it.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard};

use tilegl_system::lock;

#[derive(Default)]
pub struct Group {
    objects: Mutex<()>,
    /// Whoever has this gets `objects` next, so a thread that draws without a pause cannot starve the others.
    turn: Mutex<()>,
    is_wanted: AtomicBool,
    members: AtomicUsize,
}

/// A group with no members is used again, and never freed, so that `fork` can hold on to its locks.
static GROUPS: Mutex<Vec<&'static Group>> = Mutex::new(Vec::new());

/// While this lives, no other thread is in any command that touches a shared object.
pub struct AllLocked {
    _locks: Vec<MutexGuard<'static, ()>>,
}

impl Group {
    /// Adds a member to `existing`, or to a group of its own.
    pub fn join(existing: Option<&'static Group>) -> &'static Group {
        let mut groups = lock(&GROUPS);
        let unused = || groups.iter().copied().find(|group| group.members.load(Ordering::Relaxed) == 0);
        let group = existing.or_else(unused).unwrap_or_else(|| {
            groups.push(Box::leak(Box::default()));
            groups[groups.len() - 1]
        });
        group.members.fetch_add(1, Ordering::Relaxed);
        group
    }

    pub fn leave(&self) {
        self.members.fetch_sub(1, Ordering::Relaxed);
    }

    #[inline]
    pub fn lock(&self) -> MutexGuard<'_, ()> {
        if !self.is_wanted.load(Ordering::Relaxed)
            && let Ok(objects) = self.objects.try_lock()
        {
            return objects;
        }
        let [objects, _turn] = self.wait_for_turn();
        objects
    }

    #[cold]
    fn wait_for_turn(&self) -> [MutexGuard<'_, ()>; 2] {
        let turn = lock(&self.turn);
        self.is_wanted.store(true, Ordering::Relaxed);
        let objects = lock(&self.objects);
        self.is_wanted.store(false, Ordering::Relaxed);
        self.objects.clear_poison();
        [objects, turn]
    }

    /// No thread may be joining a group.
    pub fn lock_all() -> AllLocked {
        AllLocked { _locks: lock(&GROUPS).iter().flat_map(|group| group.wait_for_turn()).collect() }
    }
}
