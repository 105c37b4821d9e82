//! The labels of objects.

use rustc_hash::FxHashMap;

use super::cell::Tracked;
use crate::gl::base::prelude::*;

/// With the NUL.
pub const LENGTH: usize = 256;

/// The labels of one kind of object, by name. Whatever frees a name forgets its label.
#[derive(Default)]
pub struct Labels(Tracked<FxHashMap<u32, Box<[u8]>>>);

impl Labels {
    pub fn forget(&self, name: u32) {
        self.0.borrow_mut().remove(&name);
    }

    pub fn set(&self, name: u32, length: i32, label: In<u8>) -> GlResult {
        let label = if label.is_null() { &[] } else { label.text(length.min(LENGTH as i32))? };
        require!(label.len() < LENGTH, GL_INVALID_VALUE, "a label must have fewer than {LENGTH} bytes");
        self.0.borrow_mut().insert(name, label.into());
        Ok(())
    }

    pub fn get(&self, name: u32, capacity: i32, length: Out<i32>, out: Out<u8>) -> GlResult {
        let (labels, capacity) = (self.0.borrow(), non_negative("bufSize", capacity)?);
        // With nowhere to write, the caller is asking for the length.
        let capacity = if out.address().is_null() || capacity == 0 { None } else { Some(capacity) };
        let label = labels.get(&name).map_or(&[][..], |label| label);
        match capacity {
            Some(capacity) => out.write_text(label, capacity, length),
            None => length.set(label.len() as i32),
        }
        Ok(())
    }
}
