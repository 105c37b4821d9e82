//! Display lists, as the shims see them.

use super::Command;
use super::prelude::*;

/// A recorded call, with its own copy of every array.
pub type Replay = Box<dyn Fn(&mut Context) -> GlResult>;

impl Context {
    #[inline]
    pub fn is_compiling_list(&self) -> bool {
        false
    }

    pub fn executes_while_compiling(&self) -> bool {
        true
    }

    pub fn record(&mut self, _command: &'static Command, _replay: Replay) {}

    /// For a command whose arguments the shim cannot copy, and that has no method to record it.
    pub fn refuse_in_list(&self) -> GlResult {
        Err(error!(GL_INVALID_OPERATION, "a display list cannot hold this command"))
    }
}
