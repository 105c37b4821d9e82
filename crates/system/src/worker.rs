//! Starts a thread that needs no memory once it exists.
//!
//! The standard library's threads allocate and register thread-local storage as they start, and the C library aborts if that
//! fails. This one has only its stack, which the creator gets or is refused.

use std::ffi::c_void;

use crate::DefaultFloatMode;
use crate::threads::with_signals_blocked;

const STACK_SIZE: usize = 512 << 10;

/// Runs `work` on a new thread, which nobody joins. Returns false if the system refuses one. `work` must not panic.
pub fn start(work: fn() -> !) -> bool {
    extern "C" fn enter(work: *mut c_void) -> *mut c_void {
        let _mode = DefaultFloatMode::enter();
        // SAFETY: the name ends in NUL, and `start` made the argument from a function of this type.
        unsafe {
            libc::prctl(libc::PR_SET_NAME, c"tilegl".as_ptr());
            std::mem::transmute::<*mut c_void, fn() -> !>(work)()
        }
    }
    // SAFETY: the attributes are initialised before they are used, and destroyed after.
    with_signals_blocked(|| unsafe {
        let (mut attributes, mut thread) = (std::mem::zeroed(), std::mem::zeroed());
        libc::pthread_attr_init(&mut attributes);
        libc::pthread_attr_setdetachstate(&mut attributes, libc::PTHREAD_CREATE_DETACHED);
        // The program's thread-local variables live on the stack too, and may not fit.
        let started = [STACK_SIZE, 16 * STACK_SIZE].into_iter().any(|size| {
            libc::pthread_attr_setstacksize(&mut attributes, size);
            libc::pthread_create(&mut thread, &attributes, enter, work as *mut c_void) == 0
        });
        libc::pthread_attr_destroy(&mut attributes);
        started
    })
}
