//! Threads of our own: out of the way of the host's signals, and with a stack of known size.

use std::cell::Cell;
use std::ffi::c_void;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::{reserve, room};

/// Enough for recursion through the deepest shader that the limits allow.
pub const LARGE_STACK: usize = 64 << 20;

/// Runs `work` on a short-lived thread, or returns `None` if the system refuses one. It [gives up](room::give_up) if the
/// reason is memory.
///
/// The standard library's threads allocate as they start, in ways that abort on failure, so this one is the C library's.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Option<T> {
    let (mut work, mut outcome) = (Some(work), None);
    if !run_on_thread(&mut || outcome = work.take().map(|work| catch_unwind(AssertUnwindSafe(work)))) {
        room::require(LARGE_STACK + (1 << 20));
    }
    outcome.map(|outcome| outcome.unwrap_or_else(|panic| resume_unwind(panic)))
}

type Body<'a> = &'a mut (dyn FnMut() + Send);

/// `body` must not unwind. False if it did not run.
fn run_on_thread(mut body: Body) -> bool {
    extern "C" fn start(body: *mut c_void) -> *mut c_void {
        thread_local!(static TOUCHED: Cell<bool> = const { Cell::new(false) });
        // The C library allocates a thread's variables at their first use, and aborts if it cannot. Unwinding uses them.
        reserve::make_a_little_room();
        TOUCHED.with(|touched| std::hint::black_box(touched).set(true));
        // SAFETY: it points to the creator's `body`, which waits for this thread.
        unsafe { (*body.cast::<Body>())() };
        std::ptr::null_mut()
    }
    // SAFETY: the attributes are initialised before their use, and the thread is joined while `body` lives.
    unsafe {
        let (mut attributes, mut thread) = (std::mem::zeroed(), std::mem::zeroed());
        libc::pthread_attr_init(&mut attributes);
        let has_started = libc::pthread_attr_setstacksize(&mut attributes, LARGE_STACK) == 0
            && with_signals_blocked(|| libc::pthread_create(&mut thread, &attributes, start, (&raw mut body).cast()))
                == 0;
        libc::pthread_attr_destroy(&mut attributes);
        if has_started {
            libc::pthread_join(thread, std::ptr::null_mut());
        }
        has_started
    }
}

/// A thread raises these by what it does itself, and blocking one only makes it fatal. A program that watches its pages
/// handles them on whichever thread writes there.
const SYNCHRONOUS: [i32; 6] = [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL, libc::SIGTRAP, libc::SIGSYS];

/// Runs `spawn` with every other signal blocked. A thread starts with its creator's mask, so none can ever land on it.
pub fn with_signals_blocked<T>(spawn: impl FnOnce() -> T) -> T {
    struct Restore(libc::sigset_t);
    impl Drop for Restore {
        fn drop(&mut self) {
            // SAFETY: the set is the mask that the thread had.
            unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.0, std::ptr::null_mut()) };
        }
    }
    // SAFETY: a set is plain data, and both are locals.
    let _restore = unsafe {
        let (mut all, mut previous) = (std::mem::zeroed(), std::mem::zeroed());
        libc::sigfillset(&mut all);
        SYNCHRONOUS.iter().for_each(|&signal| _ = libc::sigdelset(&mut all, signal));
        libc::pthread_sigmask(libc::SIG_SETMASK, &all, &mut previous);
        Restore(previous)
    };
    spawn()
}
