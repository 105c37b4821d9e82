//! Copies between buffers.

use std::ops::Range;
use std::sync::Arc;

use tilegl_device::Uses;

use crate::{Memory, Renderer};

impl Renderer {
    /// Copies a range of one memory to an offset in another, or in the same.
    pub fn copy_bytes(&mut self, (source, from): (Arc<Memory>, Range<usize>), (target, to): (Arc<Memory>, usize)) {
        self.start_copy(Uses::default().reading(&source).writing(&target), [from.len() / 4, 0], move |crew| {
            let bytes = &mut *crew.access.bytes_mut(&target);
            if Arc::ptr_eq(&source, &target) {
                bytes.copy_within(from, to);
            } else {
                bytes[to..to + from.len()].copy_from_slice(&crew.access.bytes(&source)[from]);
            }
        });
    }
}
