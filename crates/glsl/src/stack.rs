//! Recursion that is safe on a small host stack.
//!
//! Work starts on the caller's stack with a small allowance. The rare shader that needs more starts again on a thread
//! of our own.

use tilegl_system::room;
use tilegl_system::threads::{LARGE_STACK, on_large_stack};

use crate::error::{Error, Result};

const CALLER_ALLOWANCE: usize = 96 << 10;
/// For the frames below the last check.
const MARGIN: usize = 1 << 20;

/// How much stack the work may take, from where it began.
#[derive(Clone, Copy)]
pub struct Stack {
    start: usize,
    allowance: usize,
}

#[inline(never)]
fn position() -> usize {
    let local = 0u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}

impl Stack {
    /// Every recursion comes through here, so it also stops work that has run out of memory.
    pub fn check(self) -> Result<()> {
        room::check();
        if self.start.abs_diff(position()) < self.allowance { Ok(()) } else { Err(Box::new(Error::Stack)) }
    }
}

pub fn run<T: Send>(work: impl Fn(Stack) -> Result<T> + Sync) -> Result<T> {
    let attempt = |allowance| work(Stack { start: position(), allowance });
    match attempt(CALLER_ALLOWANCE) {
        Err(error) if matches!(*error, Error::Stack) => {
            on_large_stack(|| attempt(LARGE_STACK - MARGIN)).unwrap_or(Err(error))
        }
        outcome => outcome,
    }
}
