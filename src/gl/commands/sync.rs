//! Sync objects (GL 4.6 §4.1). Making a fence starts what came before it, so none ever needs a flush.

use std::time::Duration;

use tilegl_device::Fence;

use crate::gl::base::prelude::*;
use crate::gl::base::table::from_gl;
use crate::gl::context::Context;
use crate::gl::context::query::Row;

impl Context {
    fn require_sync(&mut self, sync: Address) -> GlResult<Fence> {
        let fence = u32::try_from(sync.0).ok().and_then(|name| self.shared.syncs.get(name));
        fence.map(|fence| *fence.borrow()).ok_or_else(|| error!(GL_INVALID_VALUE, "sync is not a sync object"))
    }

    #[doc(alias = "glFenceSync")]
    pub fn fence_sync(&mut self, condition: u32, flags: u32) -> GlResult<Address> {
        one_of("condition", condition, &[GL_SYNC_GPU_COMMANDS_COMPLETE])?;
        require!(flags == 0, GL_INVALID_VALUE, "flags is {flags:#x}, and must be zero");
        let (fence, name) = (self.renderer.fence(), self.shared.syncs.reserve());
        self.shared.syncs.get_or_create(name, || fence);
        Ok(Address(name as usize))
    }

    #[doc(alias = "glIsSync")]
    pub fn is_sync(&mut self, sync: Address) -> bool {
        u32::try_from(sync.0).is_ok_and(|name| self.shared.syncs.is_reserved(name))
    }

    #[doc(alias = "glDeleteSync")]
    pub fn delete_sync(&mut self, sync: Address) -> GlResult {
        if !sync.is_null() {
            self.require_sync(sync)?;
            self.shared.syncs.remove(sync.0 as u32);
        }
        Ok(())
    }

    #[doc(alias = "glClientWaitSync")]
    pub fn client_wait_sync(&mut self, sync: Address, flags: u32, timeout: u64) -> GlResult<u32> {
        require!(flags & !GL_SYNC_FLUSH_COMMANDS_BIT == 0, GL_INVALID_VALUE, "flags has unknown bits: {flags:#x}");
        Ok(match self.require_sync(sync)? {
            fence if fence.is_signalled() => GL_ALREADY_SIGNALED,
            fence if fence.wait_at_most(Duration::from_nanos(timeout)) => GL_CONDITION_SATISFIED,
            _ => GL_TIMEOUT_EXPIRED,
        })
    }

    #[doc(alias = "glWaitSync")]
    pub fn wait_sync(&mut self, sync: Address, flags: u32, timeout: u64) -> GlResult {
        require!(
            flags == 0 && timeout == GL_TIMEOUT_IGNORED,
            GL_INVALID_VALUE,
            "flags must be zero, and timeout GL_TIMEOUT_IGNORED"
        );
        self.require_sync(sync).map(|fence| self.renderer.continue_after(fence))
    }

    #[doc(alias = "glGetSynciv")]
    pub fn get_sync(&mut self, sync: Address, pname: u32, capacity: i32, length: Out<i32>, out: Out<i32>) -> GlResult {
        let fence = self.require_sync(sync)?;
        let properties = [
            (GL_OBJECT_TYPE, GL_SYNC_FENCE),
            (GL_SYNC_STATUS, if fence.is_signalled() { GL_SIGNALED } else { GL_UNSIGNALED }),
            (GL_SYNC_CONDITION, GL_SYNC_GPU_COMMANDS_COMPLETE),
            (GL_SYNC_FLAGS, 0),
        ];
        let value = from_gl(&properties, "pname", pname)?;
        let written = non_negative("count", capacity)?.min(1);
        out.write(std::iter::repeat_n(value as i32, written));
        length.set(written as i32);
        Ok(())
    }
}

pub const QUERIES: &[Row] = &[Row::new(GL_MAX_SERVER_WAIT_TIMEOUT, |_| i32::MAX.into())];
