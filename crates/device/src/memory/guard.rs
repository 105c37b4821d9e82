//! How a thread of the program reaches a buffer's bytes.
//!
//! A guard waits for the submitted jobs that conflict with it, and keeps new ones from being submitted. So a thread must not
//! submit such a job, or ask for a conflicting guard, while it holds one.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use super::Memory;
use crate::Mode;

pub struct Reading(Arc<Memory>);

pub struct Writing(Arc<Memory>);

impl Reading {
    #[inline]
    pub fn new(memory: &Arc<Memory>) -> Reading {
        assert!(!memory.is_appended, "only its appender can read this memory");
        memory.usage.claim(Mode::Read);
        Reading(memory.clone())
    }
}

impl Writing {
    pub fn new(memory: &Arc<Memory>) -> Writing {
        assert!(!memory.usage.is_fixed(), "fixed memory cannot be written");
        memory.usage.claim(Mode::Write);
        Writing(memory.clone())
    }
}

impl Deref for Reading {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        // SAFETY: the claim excludes every writer.
        unsafe { self.0.raw().as_ref() }
    }
}

impl Deref for Writing {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        // SAFETY: the claim excludes every other user.
        unsafe { self.0.raw().as_ref() }
    }
}

impl DerefMut for Writing {
    fn deref_mut(&mut self) -> &mut [u8] {
        // SAFETY: the claim excludes every other user.
        unsafe { self.0.raw().as_mut() }
    }
}

impl Drop for Reading {
    #[inline]
    fn drop(&mut self) {
        self.0.usage.claims.release(Mode::Read);
    }
}

impl Drop for Writing {
    fn drop(&mut self) {
        self.0.usage.claims.release(Mode::Write);
    }
}
