//! Threads of our own: out of the way of the host's signals, and with a stack of known size.

/// Enough for recursion through the deepest shader that the limits allow.
pub const LARGE_STACK: usize = 64 << 20;

/// Runs `work` on a short-lived thread, or returns `None` if the system refuses one.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Option<T> {
    std::thread::scope(|scope| {
        let spawn = || std::thread::Builder::new().stack_size(LARGE_STACK).spawn_scoped(scope, work);
        Some(with_signals_blocked(spawn).ok()?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// Runs `spawn` with every signal blocked. A thread starts with its creator's mask, so none can ever land on it.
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
        libc::pthread_sigmask(libc::SIG_SETMASK, &all, &mut previous);
        Restore(previous)
    };
    spawn()
}
