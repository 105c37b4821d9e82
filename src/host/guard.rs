//! Keeps our panics out of the host, and the host's floating-point mode out of our arithmetic.

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use tilegl_system::DefaultFloatMode;
use tilegl_system::report::Event;

use super::{fork, report};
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
    contain(report::read_variable);
    // Hooks run last to first. By now an allocator has installed its own, so ours may still allocate.
    fork::install_hooks();
}

/// While one lives, `exit` waits for a moment. A window of another client would be left with half a frame.
pub struct DelayedExit(());

static EXIT_DELAYS: AtomicUsize = AtomicUsize::new(0);
/// It cannot wait for ever, because a signal handler may have interrupted the very work that it waits for.
const LONGEST_EXIT_DELAY: Duration = Duration::from_secs(1);

impl DelayedExit {
    pub fn begin() -> DelayedExit {
        EXIT_DELAYS.fetch_add(1, Ordering::Relaxed);
        DelayedExit(())
    }
}

impl Drop for DelayedExit {
    fn drop(&mut self) {
        EXIT_DELAYS.fetch_sub(1, Ordering::Relaxed);
    }
}

#[used]
#[unsafe(link_section = ".fini_array")]
static DESTRUCTOR: extern "C" fn() = at_exit;

extern "C" fn at_exit() {
    contain_command(|| {
        let start = Instant::now();
        while EXIT_DELAYS.load(Ordering::Relaxed) > 0 && start.elapsed() < LONGEST_EXIT_DELAY {
            std::thread::sleep(Duration::from_micros(200));
        }
        crate::log::print_totals();
        report::tell_other_drivers();
    });
}

/// How long a process gives a `tilegl run` that watches it to end the whole program.
const LONGEST_WAIT_FOR_END: Duration = Duration::from_secs(5);

/// Ends the program because its user asked for that. Exit handlers do not run, since they may call back in.
pub fn exit_at_once() -> ! {
    at_exit();
    // SAFETY: flushing every stream has no preconditions.
    unsafe { libc::fflush(std::ptr::null_mut()) };
    // Its parent would otherwise go on, or start it again.
    if report::tell(Event::Finished) {
        std::thread::sleep(LONGEST_WAIT_FOR_END);
    }
    // SAFETY: leaving has none either.
    unsafe { libc::_exit(0) }
}
