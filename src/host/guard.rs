//! Keeps our panics out of the host, and the host's floating-point mode out of our arithmetic.

use std::panic::{self, AssertUnwindSafe};

use tilegl_system::DefaultFloatMode;

use super::fork;
use crate::settings::{SETTINGS, print_line};

/// Runs the body of an exported function. `None` means that it panicked.
pub fn contain<T>(body: impl FnOnce() -> T) -> Option<T> {
    let _delay = fork::Delay::begin();
    contain_command(body)
}

/// The same for a body that does all its work under its context's lock, which is enough to delay a fork.
#[inline]
pub fn contain_command<T>(body: impl FnOnce() -> T) -> Option<T> {
    let _mode = DefaultFloatMode::enter();
    panic::catch_unwind(AssertUnwindSafe(body)).ok()
}

#[used]
#[unsafe(link_section = ".init_array")]
static CONSTRUCTOR: extern "C" fn() = at_load;

extern "C" fn at_load() {
    // The hook belongs to this library's own copy of the standard library, so a Rust host keeps its own.
    if cfg!(not(test)) {
        panic::set_hook(Box::new(|panic| {
            if SETTINGS.log {
                print_line(format_args!("internal error: {panic}"));
            }
        }));
    }
    tilegl_device::waiting::set_hook(super::group::step_aside);
    contain(super::siblings::claim_names);
    // Hooks run last to first. By now an allocator has installed its own, so ours may still allocate.
    fork::install_hooks();
}

/// Ends the program because its user asked for that. Exit handlers do not run, since they may call back in.
pub fn exit_at_once() -> ! {
    // SAFETY: flushing every stream and leaving have no preconditions.
    unsafe {
        libc::fflush(std::ptr::null_mut());
        libc::_exit(0)
    }
}
