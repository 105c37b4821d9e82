//! The scheduler's one protocol that takes no lock, in every order that weak memory allows. Emulating Arm on x86 shows none of them.

#[path = "../src/claims.rs"]
mod claims;

use claims::{Claims, Ended, Mode, try_stamp};
use loom::cell::UnsafeCell;
use loom::sync::{Arc, Mutex, atomic};

struct World {
    claims: Claims,
    ended: Ended,
    /// The timeline, which has the one job or none.
    job: Mutex<Option<Mode>>,
    bytes: UnsafeCell<()>,
}

impl World {
    /// The checker fails if this is not ordered with every conflicting use.
    fn touch(&self, mode: Mode) {
        if mode == Mode::Write { self.bytes.with_mut(|_| ()) } else { self.bytes.with(|_| ()) }
    }

    /// This and the next give up where the real ones would wait.
    fn run_job(&self, mode: Mode) -> bool {
        let mut job = self.job.lock().unwrap();
        if !try_stamp([(&self.claims, mode)].into_iter(), 1) {
            return false;
        }
        *job = Some(mode);
        drop(job);
        self.touch(mode);
        let mut job = self.job.lock().unwrap();
        *job = None;
        self.ended.advance_to(1);
        true
    }

    fn hold_guard(&self, mode: Mode) -> bool {
        if !self.claims.try_claim(mode) {
            return false;
        }
        let is_free = self.ended.includes(self.claims.last_conflict(mode))
            || !self.job.lock().unwrap().is_some_and(|job| job.conflicts_with(mode));
        if is_free {
            self.touch(mode);
        }
        self.claims.release(mode);
        is_free
    }
}

fn race(other: fn(&World, Mode) -> bool) {
    for [ours, theirs] in [[Mode::Read, Mode::Write], [Mode::Write, Mode::Read], [Mode::Write; 2], [Mode::Read; 2]] {
        loom::model(move || {
            let (ended, bytes) = (Ended(0.into()), UnsafeCell::new(()));
            let world = Arc::new(World { claims: Claims::default(), ended, job: Mutex::new(None), bytes });
            let shared = world.clone();
            let thread = loom::thread::spawn(move || other(&shared, theirs));
            let went = [world.hold_guard(ours), thread.join().unwrap()];
            assert!(if ours.conflicts_with(theirs) { went != [false; 2] } else { went == [true; 2] });
        });
    }
}

#[test]
fn a_guard_and_a_job_never_overlap() {
    race(World::run_job);
}

#[test]
fn two_guards_never_overlap() {
    race(World::hold_guard);
}
