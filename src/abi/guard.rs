//! Keeps our panics out of the host, and the host's floating-point mode out of our arithmetic.

use std::panic::{self, AssertUnwindSafe};

use tilegl_shader::DefaultFloatMode;

use crate::settings::{SETTINGS, print_line};

/// Runs the body of an exported function. `None` means that it panicked.
#[inline]
pub fn contain<T>(body: impl FnOnce() -> T) -> Option<T> {
    let _mode = DefaultFloatMode::enter();
    panic::catch_unwind(AssertUnwindSafe(body)).ok()
}

/// The hook belongs to this library's own copy of the standard library, so a Rust host keeps its own.
pub(super) fn silence_panics() {
    static ONCE: std::sync::Once = std::sync::Once::new();
    if cfg!(not(test)) {
        ONCE.call_once(|| {
            panic::set_hook(Box::new(|panic| {
                if SETTINGS.log {
                    print_line(format_args!("internal error: {panic}"));
                }
            }));
        });
    }
}

/// Ends the program because its user asked for that. Exit handlers do not run, since they may call back in.
pub fn exit_at_once() -> ! {
    // SAFETY: flushing every stream and leaving have no preconditions.
    unsafe {
        libc::fflush(std::ptr::null_mut());
        libc::_exit(0)
    }
}
