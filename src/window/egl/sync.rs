//! Sync objects (EGL 1.5 §3.8.1). Making a fence starts the drawing before it, so no wait needs a flush.

use std::sync::Arc;
use std::time::{Duration, Instant};

use tilegl_device::Fence;

use super::enums::*;
use super::signal::{Signal, Waiter};
use super::{Display, EglResult, bad_pair, debug, name_of, unknown_attribute};
use crate::host::current;
use crate::window::Attributes;
use crate::window::refusal::{refusal, require};
use crate::window::table::register;
use crate::window::thread::{self, Door};

/// A wait that may last this long helps with the work, and can overrun.
const AS_GOOD_AS_FOR_EVER: Duration = Duration::from_secs(1);
/// The device keeps a wait of this length to its time.
const NAP: Duration = Duration::from_millis(50);

#[derive(Clone)]
pub enum EglSync {
    Fence(Fence),
    Reusable(Arc<Signal>),
}

enum Target {
    Fence(Fence),
    Signal(Waiter),
}

/// A wait for a sync object.
pub struct Wait {
    target: Target,
    start: Instant,
    time: Duration,
}

impl EglSync {
    /// Its handle is being destroyed, which ends the waits for it.
    pub(super) fn close(&self) {
        if let EglSync::Reusable(signal) = self {
            signal.set(true);
        }
    }
}

impl Wait {
    /// `None` if it must go on. It pauses now and then, since the thread that will signal may first want to fork.
    pub fn proceed(&self) -> Option<i32> {
        let left = self.time.saturating_sub(self.start.elapsed());
        let is_signalled = match &self.target {
            Target::Signal(waiter) => {
                Some(waiter.wait_at_most(left.min(NAP))).filter(|&is_signalled| is_signalled || left <= NAP)?
            }
            Target::Fence(fence) => wait_at_most(*fence, self.time),
        };
        Some(if is_signalled { EGL_CONDITION_SATISFIED } else { EGL_TIMEOUT_EXPIRED })
    }
}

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
        let is_known = [EGL_SYNC_FENCE, EGL_SYNC_REUSABLE_KHR].contains(&ty);
        require!(is_known, bad_type, "{} was asked for; on offer: fences and reusable sync objects", name_of(ty));
        if let Some(&pair) = attributes.first() {
            return Err(bad_pair(EGL_BAD_ATTRIBUTE, pair, "a sync object with no attributes"));
        }
        let sync =
            if ty == EGL_SYNC_FENCE { EglSync::Fence(self.new_fence()?) } else { EglSync::Reusable(Arc::default()) };
        Ok(register(&mut self.syncs.lock(), sync))
    }

    fn new_fence(&self) -> EglResult<Fence> {
        self.require_current()?;
        let fence = current::with(|context| {
            context.complete_drawing();
            context.renderer().fence()
        });
        Ok(fence.unwrap_or_default())
    }

    pub(super) fn sync(&self, handle: usize) -> EglResult<EglSync> {
        let missing = || refusal!(EGL_BAD_PARAMETER, "{handle:#x} is not a sync object of the display");
        self.syncs.lock().get(&handle).cloned().ok_or_else(missing)
    }

    pub fn destroy_sync(&self, handle: usize) -> EglResult {
        self.sync(handle)?.close();
        self.syncs.lock().remove(&handle);
        debug::forget(handle);
        Ok(())
    }

    pub fn signal_sync(&self, handle: usize, mode: i32) -> EglResult {
        let EglSync::Reusable(signal) = self.sync(handle)? else {
            return Err(refusal!(EGL_BAD_MATCH, "only a reusable sync object can be signalled"));
        };
        require!(
            [EGL_SIGNALED, EGL_UNSIGNALED].contains(&mode),
            EGL_BAD_PARAMETER,
            "{} is not a status",
            name_of(mode)
        );
        signal.set(mode == EGL_SIGNALED);
        Ok(())
    }

    pub fn begin_wait(&self, handle: usize, flags: i32, nanoseconds: u64) -> EglResult<Wait> {
        let target = match self.sync(handle)? {
            EglSync::Fence(fence) => Target::Fence(fence),
            EglSync::Reusable(signal) => {
                if flags & EGL_SYNC_FLUSH_COMMANDS_BIT != 0 && !signal.is_set() {
                    current::with(|context| context.flush());
                }
                Target::Signal(signal.waiter())
            }
        };
        Ok(Wait { target, start: Instant::now(), time: Duration::from_nanos(nanoseconds) })
    }

    /// A context cannot be held back for a signal of the program's, so for one of those its thread is.
    pub fn wait_sync(&self, handle: usize, flags: i32) -> EglResult<Option<Wait>> {
        let sync = self.sync(handle)?;
        require!(flags == 0, EGL_BAD_PARAMETER, "flags is {flags:#x}, and must be 0");
        self.require_current()?;
        let EglSync::Fence(fence) = sync else { return self.begin_wait(handle, 0, u64::MAX).map(Some) };
        current::with(|context| {
            context.complete_drawing();
            context.renderer().continue_after(fence);
        });
        Ok(None)
    }

    pub fn sync_attribute(&self, handle: usize, name: i32) -> EglResult<i32> {
        let status = |is_signalled| if is_signalled { EGL_SIGNALED } else { EGL_UNSIGNALED };
        match (name, self.sync(handle)?) {
            (EGL_SYNC_TYPE, EglSync::Fence(_)) => Ok(EGL_SYNC_FENCE),
            (EGL_SYNC_TYPE, EglSync::Reusable(_)) => Ok(EGL_SYNC_REUSABLE_KHR),
            (EGL_SYNC_STATUS, EglSync::Fence(fence)) => Ok(status(fence.is_signalled())),
            (EGL_SYNC_STATUS, EglSync::Reusable(signal)) => Ok(status(signal.is_set())),
            (EGL_SYNC_CONDITION, EglSync::Fence(_)) => Ok(EGL_SYNC_PRIOR_COMMANDS_COMPLETE),
            (EGL_SYNC_CONDITION, EglSync::Reusable(_)) => Err(refusal!(EGL_BAD_MATCH, "only a fence has a condition")),
            _ => Err(unknown_attribute(name, "a sync object")),
        }
    }

    fn require_current(&self) -> EglResult {
        let is_current = thread::handles(Door::Egl).display == self.handle;
        require!(is_current, EGL_BAD_MATCH, "no context of the display is current on this thread");
        Ok(())
    }
}
