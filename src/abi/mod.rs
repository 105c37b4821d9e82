//! The C boundary: exported symbols, their lookup, and the thread's current context.

pub mod current;
mod dispatch;
pub mod guard;
pub mod shims;
