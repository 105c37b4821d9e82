//! Recursion that is safe on a small host stack.
//!
//! Work starts on the caller's stack with a small allowance. The rare shader that needs more starts again on a thread
//! of our own.

use crate::error::{Error, Result};

const CALLER_ALLOWANCE: usize = 96 << 10;
const OWN_STACK: usize = 64 << 20;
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
    pub fn check(self) -> Result<()> {
        if self.start.abs_diff(position()) < self.allowance { Ok(()) } else { Err(Box::new(Error::Stack)) }
    }
}

pub fn run<T: Send>(work: impl Fn(Stack) -> Result<T> + Sync) -> Result<T> {
    let attempt = |allowance| work(Stack { start: position(), allowance });
    match attempt(CALLER_ALLOWANCE) {
        Err(error) if matches!(*error, Error::Stack) => std::thread::scope(|scope| {
            let builder = std::thread::Builder::new().stack_size(OWN_STACK);
            let thread = builder.spawn_scoped(scope, || attempt(OWN_STACK - MARGIN)).map_err(|_| error)?;
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        }),
        outcome => outcome,
    }
}
