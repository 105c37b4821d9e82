//! Giving up large work while there is still memory to give up with.
//!
//! An allocation that fails aborts the process. The reserve covers the small ones between two calls of [`check`], and
//! [`require`] looks ahead for the large ones. Both stop the work by unwinding with [`OutOfMemory`], which prints nothing,
//! frees what the work held, and ends the command with `GL_OUT_OF_MEMORY`.

use crate::reserve;

/// Work below this size is never stopped, so the commands that are carried out when memory is short can finish.
const SMALL: usize = 256 << 10;

/// What stopped work unwinds with.
pub struct OutOfMemory;

#[cold]
pub fn give_up() -> ! {
    reserve::make_a_little_room();
    std::panic::resume_unwind(Box::new(OutOfMemory))
}

/// Gives up if the work has been living on the reserve.
#[inline]
pub fn check() {
    if !reserve::is_ready() && !reserve::refill() {
        give_up();
    }
}

/// Gives up unless `bytes` can be had besides the reserve.
#[inline]
pub fn require(bytes: usize) {
    if bytes >= SMALL {
        check();
        if !reserve::has_room(bytes) {
            give_up();
        }
    }
}

/// For tables that grow an item at a time. It keeps requiring room for all of them to double.
#[derive(Default)]
pub struct Meter {
    bytes: usize,
    checked: usize,
}

impl Meter {
    /// Call it before they take `bytes` more.
    #[inline]
    pub fn add(&mut self, bytes: usize) {
        self.bytes += bytes;
        if self.bytes - self.checked >= SMALL / 2 {
            self.checked = self.bytes;
            require(2 * self.bytes);
        }
    }
}
