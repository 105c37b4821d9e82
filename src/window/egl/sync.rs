//! Fences (EGL 1.5 §3.8.1). Making one finishes the drawing before it, so each is signalled from the start.

use super::enums::*;
use super::{Display, EglResult, require};
use crate::host::current;
use crate::window::Attributes;
use crate::window::table::register;
use crate::window::thread::{self, Door};

impl Display {
    /// `bad_type` is the error for an unknown type, on which EGL 1.5 and EGL_KHR_fence_sync disagree.
    pub fn create_sync(&mut self, ty: i32, attributes: Attributes, bad_type: i32) -> EglResult<usize> {
        require(ty == EGL_SYNC_FENCE, bad_type)?;
        require(attributes.is_empty(), EGL_BAD_ATTRIBUTE)?;
        self.require_current()?;
        current::with(|context| context.complete_drawing());
        Ok(register(&mut self.syncs, ()))
    }

    pub fn destroy_sync(&mut self, sync: usize) -> EglResult {
        self.syncs.remove(&sync).ok_or(EGL_BAD_PARAMETER)
    }

    pub fn client_wait_sync(&self, sync: usize) -> EglResult<i32> {
        require(self.syncs.contains_key(&sync), EGL_BAD_PARAMETER).map(|()| EGL_CONDITION_SATISFIED)
    }

    pub fn wait_sync(&self, sync: usize, flags: i32) -> EglResult {
        require(self.syncs.contains_key(&sync) && flags == 0, EGL_BAD_PARAMETER)?;
        self.require_current()
    }

    pub fn sync_attribute(&self, sync: usize, name: i32) -> EglResult<i32> {
        require(self.syncs.contains_key(&sync), EGL_BAD_PARAMETER)?;
        match name {
            EGL_SYNC_TYPE => Ok(EGL_SYNC_FENCE),
            EGL_SYNC_STATUS => Ok(EGL_SIGNALED),
            EGL_SYNC_CONDITION => Ok(EGL_SYNC_PRIOR_COMMANDS_COMPLETE),
            _ => Err(EGL_BAD_ATTRIBUTE),
        }
    }

    fn require_current(&self) -> EglResult {
        require(thread::handles(Door::Egl).display == self.handle, EGL_BAD_MATCH)
    }
}
