//! What shims and the window system use of display lists and immediate mode.

use super::{Op, Replay};
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::command::Command;
use crate::gl::legacy::attribute_stack::Saved;
use crate::gl::legacy::immediate::Vertices;
use crate::gl::legacy::immediate::blocks::independent_size;
use crate::gl::legacy::interface::Legacy;
use crate::gl::state::group::Changes;

impl Context {
    #[inline]
    pub fn is_compiling_list(&self) -> bool {
        self.legacy.lists.open.is_some()
    }

    pub fn executes_while_compiling(&self) -> bool {
        self.legacy.lists.executes()
    }

    pub fn record(&mut self, command: &'static Command, replay: Replay) {
        self.legacy.lists.append(Op::Call(command, replay));
    }

    /// Whatever call `record` adds to the list is replayed through `select`.
    pub fn record_selected(
        &mut self,
        record: impl FnOnce(&mut Context) -> GlResult,
        select: impl Fn(&mut Context, &Replay) -> GlResult + Send + 'static,
    ) -> GlResult {
        let before = self.legacy.lists.open.as_ref().map_or(0, |list| list.ops.len());
        record(self)?;
        let added = self.legacy.lists.open.as_mut().and_then(|list| list.ops.get_mut(before));
        let nothing: Replay = Box::new(|_| Ok(()));
        // A command for a proxy has run already, and only its selector is left to check.
        let Some(Op::Call(_, replay)) = added else { return select(self, &nothing) };
        let inner = std::mem::replace(replay, nothing);
        *replay = Box::new(move |context| select(context, &inner));
        Ok(())
    }

    /// For a command whose arguments the shim cannot copy, and that has no method to record it.
    pub fn refuse_in_list(&self) -> GlResult {
        Err(error!(GL_INVALID_OPERATION, "a display list cannot hold this command"))
    }

    /// Draws a long block so far, if that makes no difference to it.
    pub fn split_block(&mut self) -> GlResult {
        self.legacy.immediate.split_at = u32::MAX;
        let Some((mode, _)) = self.legacy.immediate.open else { return Ok(()) };
        if independent_size(mode).is_none()
            || self.legacy.immediate.materials_at_begin.is_some()
            || !self.can_join_blocks()
        {
            return Ok(());
        }
        self.end()?;
        self.draw_waiting_vertices();
        self.begin(mode)
    }

    /// Also the source's half of `glXCopyContext`.
    pub fn export_attributes(&mut self, groups: u32) -> Box<Saved> {
        self.draw_waiting_vertices();
        self.store_tracked_materials();
        Box::new(self.saved_groups(groups))
    }

    pub fn import_attributes(&mut self, mut saved: Box<Saved>) {
        self.draw_waiting_vertices();
        self.store_tracked_materials();
        self.restore_groups(&mut saved);
    }

    /// All that the commands for each vertex may touch.
    #[inline(always)]
    pub fn vertices(&mut self) -> Vertices<'_> {
        let Legacy { immediate, lists, .. } = &mut self.legacy;
        Vertices { api: self.api, enabled: &self.state.enabled, current: &mut self.state.current, immediate, lists }
    }

    /// A thread that vanished in a fork may have been halfway through adding to these, so they cannot even be freed.
    pub fn forget_unfinished(&mut self) {
        if self.legacy.immediate.is_busy() || self.is_compiling_list() {
            let base = self.legacy.lists.base;
            std::mem::forget((std::mem::take(&mut self.legacy.immediate), std::mem::take(&mut self.legacy.lists)));
            (self.legacy.lists.base, self.legacy.immediate.changes) = (base, Changes::all());
        }
    }
}

impl Vertices<'_> {
    #[inline(always)]
    pub fn admit(&self, command: &Command) -> GlResult {
        command.require_offered(self.api)
    }

    #[inline(always)]
    pub fn is_compiling_list(&self) -> bool {
        self.lists.open.is_some()
    }

    #[inline(always)]
    pub fn executes_while_compiling(&self) -> bool {
        self.lists.executes()
    }

    #[inline(always)]
    pub fn should_split(&self) -> bool {
        self.immediate.should_split()
    }

    /// Runs `body` with the attributes that it sets going to the list. An error goes there too.
    #[inline(always)]
    pub fn record_effects(&mut self, body: impl FnOnce(&mut Vertices) -> GlResult) {
        self.lend().divert(body);
    }

    #[cold]
    #[inline(never)]
    fn divert(&mut self, body: impl FnOnce(&mut Vertices) -> GlResult) {
        self.immediate.diverted = true;
        let result = body(self);
        self.immediate.diverted = false;
        result.unwrap_or_else(|error| self.lists.append(Op::Fail(error)));
    }
}
