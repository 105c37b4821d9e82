//! Fences (EGL 1.5 §3.8.1). Making one starts the drawing before it, so no wait needs a flush.

use std::time::{Duration, Instant};

use tilegl_device::Fence;

use super::enums::*;
use super::{Display, EglResult, bad_pair, name_of, unknown_attribute};
use crate::host::current;
use crate::window::Attributes;
use crate::window::refusal::{refusal, require};
use crate::window::table::register;
use crate::window::thread::{self, Door};

/// A wait that may last this long helps with the work, and can overrun.
const AS_GOOD_AS_FOR_EVER: Duration = Duration::from_secs(1);
/// The device keeps a wait of this length to its time.
const NAP: Duration = Duration::from_millis(50);

fn wait_at_most(fence: Fence, time: Duration) -> bool {
    if time >= AS_GOOD_AS_FOR_EVER {
        return fence.wait_at_most(time);
    }
    let start = Instant::now();
    loop {
        let left = time.saturating_sub(start.elapsed());
        let is_signalled = fence.wait_at_most(left.min(NAP));
        if is_signalled || left <= NAP {
            return is_signalled;
        }
    }
}

impl Display {
    /// `bad_type` is the error for an unknown type, on which EGL 1.5 and EGL_KHR_fence_sync disagree.
    pub fn create_sync(&self, ty: i32, attributes: Attributes, bad_type: i32) -> EglResult<usize> {
        require!(ty == EGL_SYNC_FENCE, bad_type, "{} was asked for; on offer: EGL_SYNC_FENCE", name_of(ty));
        if let Some(&pair) = attributes.first() {
            return Err(bad_pair(EGL_BAD_ATTRIBUTE, pair, "a fence with no attributes"));
        }
        self.require_current()?;
        let fence = current::with(|context| {
            context.complete_drawing();
            context.renderer().fence()
        });
        Ok(register(&mut self.syncs.lock(), fence.unwrap_or_default()))
    }

    fn fence(&self, sync: usize) -> EglResult<Fence> {
        let missing = || refusal!(EGL_BAD_PARAMETER, "{sync:#x} is not a sync object of the display");
        self.syncs.lock().get(&sync).copied().ok_or_else(missing)
    }

    pub fn destroy_sync(&self, sync: usize) -> EglResult {
        self.fence(sync).map(|_| _ = self.syncs.lock().remove(&sync))
    }

    pub fn client_wait_sync(&self, sync: usize, nanoseconds: u64) -> EglResult<i32> {
        let is_signalled = wait_at_most(self.fence(sync)?, Duration::from_nanos(nanoseconds));
        Ok(if is_signalled { EGL_CONDITION_SATISFIED } else { EGL_TIMEOUT_EXPIRED })
    }

    pub fn wait_sync(&self, sync: usize, flags: i32) -> EglResult {
        let fence = self.fence(sync)?;
        require!(flags == 0, EGL_BAD_PARAMETER, "flags is {flags:#x}, and must be 0");
        self.require_current()?;
        current::with(|context| {
            context.complete_drawing();
            context.renderer().continue_after(fence);
        });
        Ok(())
    }

    pub fn sync_attribute(&self, sync: usize, name: i32) -> EglResult<i32> {
        let fence = self.fence(sync)?;
        match name {
            EGL_SYNC_TYPE => Ok(EGL_SYNC_FENCE),
            EGL_SYNC_STATUS => Ok(if fence.is_signalled() { EGL_SIGNALED } else { EGL_UNSIGNALED }),
            EGL_SYNC_CONDITION => Ok(EGL_SYNC_PRIOR_COMMANDS_COMPLETE),
            _ => Err(unknown_attribute(name, "a fence")),
        }
    }

    fn require_current(&self) -> EglResult {
        let is_current = thread::handles(Door::Egl).display == self.handle;
        require!(is_current, EGL_BAD_MATCH, "no context of the display is current on this thread");
        Ok(())
    }
}
