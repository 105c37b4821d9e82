//! Source text to linked IR and reflection.

#![forbid(unsafe_code)]

pub mod state_var;
