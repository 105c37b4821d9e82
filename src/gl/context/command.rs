//! What a shim knows about its command, and the checks that all commands share.

use super::Context;
use crate::gl::api::Api;
use crate::gl::api::offer::Offer;
use crate::gl::base::prelude::*;

pub struct Command {
    pub name: &'static str,
    pub offer: Offer,
    /// It is legal between `glBegin` and `glEnd`, and leaves gathered vertices waiting for more.
    pub inside_begin: bool,
    /// A program can always find out that memory has run out, and free some.
    pub runs_when_short: bool,
}

impl Command {
    /// For what a `record:` method puts in a display list.
    pub const fn listed(name: &'static str) -> Command {
        Command { name, offer: Offer::ALL, inside_begin: false, runs_when_short: false }
    }

    #[inline(always)]
    pub fn require_offered(&self, api: &Api) -> GlResult {
        require!(
            api.has_command(&self.offer),
            GL_INVALID_OPERATION,
            "a {} context does not have this command",
            api.profile()
        );
        Ok(())
    }
}

impl Context {
    /// Runs before the method of every command, also when a display list replays it.
    #[inline(always)]
    pub fn admit(&mut self, command: &Command) -> GlResult {
        command.require_offered(self.api)?;
        if command.inside_begin { Ok(()) } else { self.finish_vertices() }
    }
}
