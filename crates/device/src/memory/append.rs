//! Memory that is filled from its start while generated code reads what is already there.

use std::sync::Arc;

use super::Memory;
use crate::Usage;

/// The only way to its bytes from Rust. It never changes those that it has sealed, so nothing waits.
pub struct Appender {
    memory: Arc<Memory>,
    sealed: usize,
}

impl Appender {
    pub fn new(len: usize) -> Option<Appender> {
        let memory = Memory { usage: Usage::fixed(), is_appended: true, ..Memory::new(len)? };
        Some(Appender { memory: Arc::new(memory), sealed: 0 })
    }

    /// For vertex arrays and buffer textures.
    pub fn memory(&self) -> &Arc<Memory> {
        &self.memory
    }

    /// Everything after the sealed bytes.
    #[inline]
    pub fn rest(&mut self) -> &mut [u8] {
        let (start, len) = (self.memory.raw().cast::<u8>(), self.memory.len() - self.sealed);
        // SAFETY: the range is inside the memory, which guards and jobs refuse, and `self` is borrowed with it.
        unsafe { std::slice::from_raw_parts_mut(start.add(self.sealed).as_ptr(), len) }
    }

    /// Seals the first `len` bytes of the rest, and returns where they start in the memory.
    pub fn seal(&mut self, len: usize) -> usize {
        assert!(len <= self.memory.len() - self.sealed);
        self.sealed += len;
        self.sealed - len
    }

    /// Starts again from the beginning, unless something else still holds the memory.
    pub fn rewind(&mut self) -> bool {
        let Some(memory) = Arc::get_mut(&mut self.memory) else { return false };
        (memory.usage, self.sealed) = (Usage::fixed(), 0);
        true
    }
}
