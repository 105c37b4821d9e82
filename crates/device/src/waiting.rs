//! Lets the layer above give up its locks while one of its threads waits here.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

/// Runs its argument once. Jobs may be carried out meanwhile, on the same thread.
pub type Hook = fn(&mut dyn FnMut());

static HOOK: OnceLock<Hook> = OnceLock::new();
/// The threads that are inside [`aside`].
static ASIDE: AtomicUsize = AtomicUsize::new(0);

const PAUSE: Duration = Duration::from_micros(200);
/// With nobody waiting for the device, what is not free after this many pauses never will be.
const MOST_IDLE_PAUSES: usize = 100;

/// Only the first call counts.
pub fn set_hook(hook: Hook) {
    HOOK.get_or_init(|| hook);
}

fn through_hook(body: &mut dyn FnMut()) {
    match HOOK.get() {
        Some(hook) => hook(body),
        None => body(),
    }
}

/// Runs `body`, which may take long and needs no lock of the caller's.
pub fn aside<T: Send>(body: impl FnOnce() -> T + Send) -> T {
    struct Leave;
    impl Drop for Leave {
        fn drop(&mut self) {
            ASIDE.fetch_sub(1, Ordering::Relaxed);
        }
    }
    ASIDE.fetch_add(1, Ordering::Relaxed);
    let (_leave, mut body, mut result) = (Leave, Some(body), None);
    through_hook(&mut || result = body.take().map(|body| body()));
    result.expect("a hook runs its argument once")
}

/// Repeats `attempt` to get something that a thread may have kept while it stepped aside. `None` if no such thread has it.
#[cold]
pub fn until_returned<T>(mut attempt: impl FnMut() -> Option<T>) -> Option<T> {
    let mut idle_pauses = 0;
    while idle_pauses < MOST_IDLE_PAUSES {
        through_hook(&mut || std::thread::sleep(PAUSE));
        if let Some(found) = attempt() {
            return Some(found);
        }
        idle_pauses = if ASIDE.load(Ordering::Relaxed) == 0 { idle_pauses + 1 } else { 0 };
    }
    None
}
