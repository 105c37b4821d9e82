//! The lock on the objects that a group of contexts share.
//!
//! A thread holds it for a whole command, except while it waits for the device: it then steps aside, and the other contexts
//! go on. It is made of the standard library's locks, which a forked child can use.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard};
use std::time::Duration;

use tilegl_system::lock;

#[derive(Default)]
pub struct Group {
    objects: Mutex<()>,
    /// Whoever has this gets `objects` next, so a thread that draws without a pause cannot starve the others.
    turn: Mutex<()>,
    /// The threads that are waiting for `objects`, and those among them that are in the middle of a command.
    wanted: AtomicUsize,
    resuming: AtomicUsize,
    /// The threads that have stepped aside. It changes only under the lock.
    aside: AtomicUsize,
    members: AtomicUsize,
}

/// A group with no members is used again, and never freed, so that `fork` can hold on to its locks.
static GROUPS: Mutex<Vec<&'static Group>> = Mutex::new(Vec::new());

type Guard = MutexGuard<'static, ()>;
type Holding = Option<(&'static Group, Guard)>;

thread_local! {
    /// The lock that this thread took last. It needs no destructor, so exit handlers can use it too.
    static HOLDING: ManuallyDrop<Cell<Holding>> = const { ManuallyDrop::new(Cell::new(None)) };
}

/// While this lives, no other thread is in any command that touches a shared object.
pub struct AllLocked {
    _locks: Vec<Guard>,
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

    /// Runs `body` under the lock, which [`step_aside`] may give up for a while.
    #[inline]
    pub fn with_lock<T>(&'static self, body: impl FnOnce() -> T) -> T {
        struct Restore<'a>(&'a Cell<Holding>, Holding);
        impl Drop for Restore<'_> {
            #[inline]
            fn drop(&mut self) {
                self.0.set(self.1.take());
            }
        }
        let unopposed = (self.wanted.load(Ordering::Relaxed) == 0).then(|| self.objects.try_lock().ok()).flatten();
        let objects = unopposed.unwrap_or_else(|| self.wait_for_turn(|| true).0);
        HOLDING.with(|holding| {
            let _restore = Restore(holding, holding.replace(Some((self, objects))));
            body()
        })
    }

    /// Returns the objects and the turn, at a moment that `suits`.
    #[cold]
    fn wait_for_turn(&'static self, suits: impl Fn() -> bool) -> (Guard, Guard) {
        let turn = lock(&self.turn);
        self.wanted.fetch_add(1, Ordering::Relaxed);
        let objects = loop {
            while self.resuming.load(Ordering::Relaxed) > 0 {
                std::thread::yield_now();
            }
            if let Some(objects) = Some(lock(&self.objects)).filter(|_| suits()) {
                break objects;
            }
            std::thread::sleep(Duration::from_micros(100));
        };
        self.wanted.fetch_sub(1, Ordering::Relaxed);
        self.objects.clear_poison();
        (objects, turn)
    }

    /// No thread may be joining a group.
    pub fn lock_all() -> AllLocked {
        let between_commands =
            |group: &&'static Group| group.wait_for_turn(|| group.aside.load(Ordering::Relaxed) == 0);
        AllLocked { _locks: lock(&GROUPS).iter().map(between_commands).flat_map(<[Guard; 2]>::from).collect() }
    }
}

/// Gives up this thread's lock while `wait` runs, which touches no shared object.
pub fn step_aside(wait: &mut dyn FnMut()) {
    struct Resume(&'static Group);
    impl Drop for Resume {
        fn drop(&mut self) {
            let group = self.0;
            let objects = group.objects.try_lock().unwrap_or_else(|_| {
                let counts = [&group.wanted, &group.resuming];
                counts.iter().for_each(|count| _ = count.fetch_add(1, Ordering::Relaxed));
                let objects = lock(&group.objects);
                counts.iter().for_each(|count| _ = count.fetch_sub(1, Ordering::Relaxed));
                objects
            });
            group.aside.fetch_sub(1, Ordering::Relaxed);
            HOLDING.with(|holding| holding.set(Some((group, objects))));
        }
    }
    let _resume = HOLDING.with(|holding| holding.take()).map(|(group, _objects)| {
        group.aside.fetch_add(1, Ordering::Relaxed);
        Resume(group)
    });
    wait();
}
