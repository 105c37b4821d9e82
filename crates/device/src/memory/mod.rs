//! The bytes behind buffers and images.
//!
//! Generated code and a program's mappings reach them by address. Nothing trusts what they hold for an address without a
//! clamp, so a program that races with its own draws gets wrong pixels and no worse.

mod access;
mod allocation;
mod append;
mod guard;

use std::ptr::NonNull;
use std::sync::Arc;

pub use access::{Access, Bytes, BytesMut, Held};
use allocation::Allocation;
pub use allocation::prefetch;
pub use append::Appender;
pub use guard::{Reading, Writing};

use crate::{Resource, Usage};

/// Comes first in what an `Arc` shares with the workers. It keeps the count, which every draw changes, off the cache lines
/// that they read. Alignment would too, but makes allocating slow.
pub type CountGap = [u64; 6];

#[derive(Debug)]
#[repr(C)]
pub struct Memory {
    _gap: CountGap,
    allocation: Allocation,
    usage: Usage,
    /// An [`Appender`] may be writing its end, so only generated code can read it.
    is_appended: bool,
}

impl Memory {
    /// The most bytes that one can hold.
    pub const MAX_LEN: usize = allocation::MAX_LEN;

    /// Zeroed and aligned to a cache line, or `None` if the system refuses.
    pub fn new(len: usize) -> Option<Memory> {
        Some(Memory { _gap: [0; _], allocation: Allocation::new(len)?, usage: Usage::default(), is_appended: false })
    }

    pub fn with_bytes(bytes: &[u8]) -> Option<Memory> {
        let mut memory = Memory::new(bytes.len())?;
        memory.bytes_mut().copy_from_slice(bytes);
        Some(memory)
    }

    /// For bytes that will never change. Jobs read them with no bookkeeping, and writing them panics.
    pub fn freeze(self) -> Arc<Memory> {
        Arc::new(Memory { usage: Usage::fixed(), ..self })
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.raw().len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn address(&self) -> usize {
        self.raw().as_ptr().cast::<u8>() as usize
    }

    /// Before it is shared.
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        // SAFETY: every guard, job and appender holds a reference, so there is none.
        unsafe { self.raw().as_mut() }
    }

    /// # Safety
    /// Nothing may write the bytes from `start` on while the slice lives.
    pub(crate) unsafe fn tail(&self, start: usize) -> &[u8] {
        let len = self.len().checked_sub(start).expect("the start is inside");
        // SAFETY: the range is inside the allocation, and the caller keeps writers out.
        unsafe { std::slice::from_raw_parts(self.raw().cast::<u8>().as_ptr().add(start), len) }
    }

    /// Gives the whole pages among its first `len` bytes back to the system. They become zeros.
    ///
    /// # Safety
    /// Nothing else may be using those bytes.
    pub(crate) unsafe fn discard(&self, len: usize) {
        /// No system has larger ordinary pages.
        const PAGE: usize = 64 << 10;
        let (first, end) =
            (self.address().next_multiple_of(PAGE), (self.address() + len.min(self.len())) / PAGE * PAGE);
        if first < end {
            // SAFETY: the range is inside the allocation, and the caller keeps its users out.
            unsafe { libc::madvise(first as *mut _, end - first, libc::MADV_DONTNEED) };
        }
    }

    #[inline]
    pub(crate) fn raw(&self) -> NonNull<[u8]> {
        self.allocation.raw()
    }
}

impl Resource for Memory {
    fn usage(&self) -> &Usage {
        &self.usage
    }

    fn bytes_held(&self) -> usize {
        self.len() + size_of::<Memory>()
    }
}
