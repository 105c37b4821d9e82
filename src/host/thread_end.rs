//! Releases a thread's context when the thread ends, after the program's own destructors.
//!
//! Those of `thread_local` variables run first, and then those of keys, in up to four rounds. Ours sets its key again until
//! the third. `exit` runs no key's destructor, so exit handlers keep the context, and a forked child leaves it alone.

use std::ffi::c_void;

use once_cell::sync::Lazy;

const LAST_ROUND: usize = 3;

static KEY: Lazy<Option<libc::pthread_key_t>> = Lazy::new(|| {
    let mut key = 0;
    // SAFETY: the destructor is a plain function in a library that is never unloaded.
    (unsafe { libc::pthread_key_create(&mut key, Some(at_round)) } == 0).then_some(key)
});

fn come_back(round: usize) {
    // SAFETY: the key exists, and its value is only ever a number.
    KEY.map(|key| unsafe { libc::pthread_setspecific(key, round as *const c_void) });
}

extern "C" fn at_round(round: *mut c_void) {
    if (round as usize) < LAST_ROUND { come_back(round as usize + 1) } else { super::current::unbind() }
}

pub fn watch() {
    come_back(1);
}
