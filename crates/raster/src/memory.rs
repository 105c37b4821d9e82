//! The bytes behind buffers and images, which generated code, workers and the caller all reach by address.
//!
//! The renderer orders its own uses of them. A program that draws to an image on one thread while it reads the image on
//! another gets whatever bytes are there, as GL allows. Nothing trusts these bytes for an address without a clamp.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ops::Range;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicU64, Ordering};

const ALIGNMENT: usize = 64;
/// Lets generated code read a whole vector at any offset up to the end.
const SLACK: usize = 128;
const HUGE_PAGE: usize = 2 << 20;

/// Comes first in what an `Arc` shares with the workers. It keeps the count, which every draw changes, off the cache lines
/// that they read. Alignment would too, but makes allocating slow.
pub(crate) type CountGap = [u64; 6];

#[derive(Debug)]
#[repr(C)]
pub struct Memory {
    _gap: CountGap,
    allocation: NonNull<u8>,
    start: NonNull<u8>,
    len: usize,
    birth: u64,
}

/// How many there have ever been.
static BIRTHS: AtomicU64 = AtomicU64::new(0);

// SAFETY: it owns plain bytes, and the module's documentation covers sharing them.
unsafe impl Send for Memory {}
// SAFETY: as for `Send`.
unsafe impl Sync for Memory {}

impl Memory {
    /// The most bytes that one can hold. Offsets in generated code have 32 bits.
    pub const MAX_LEN: usize = u32::MAX as usize - SLACK;

    /// Zeroed and aligned to a cache line, or `None` if the system refuses. It never draws on an allocator's reserve.
    pub fn new(len: usize) -> Option<Memory> {
        if len > Memory::MAX_LEN {
            return None;
        }
        // SAFETY: the layout is never empty.
        let allocation = NonNull::new(unsafe { System.alloc_zeroed(Memory::layout(len)) })?;
        // SAFETY: the layout has room for the padding.
        let start = unsafe { allocation.add(allocation.align_offset(ALIGNMENT)) };
        let memory = Memory { _gap: [0; _], allocation, start, len, birth: BIRTHS.fetch_add(1, Ordering::Relaxed) };
        memory.prefer_huge_pages();
        Some(memory)
    }

    pub fn with_bytes(bytes: &[u8]) -> Option<Memory> {
        Memory::new(bytes.len()).inspect(|memory| memory.write(0, bytes))
    }

    /// Aligned by hand, because only an unaligned request gets pages that are already zero.
    fn layout(len: usize) -> Layout {
        Layout::array::<u8>(len + ALIGNMENT + SLACK).expect("the length was checked")
    }

    /// A tile touches sixteen distant rows, which small pages make costly.
    fn prefer_huge_pages(&self) {
        let (first, end) =
            (self.address().next_multiple_of(HUGE_PAGE), (self.address() + self.len) / HUGE_PAGE * HUGE_PAGE);
        if first < end {
            // SAFETY: the range is inside the allocation, and the advice leaves its contents alone.
            unsafe { libc::madvise(first as *mut _, end - first, libc::MADV_HUGEPAGE) };
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// A moment to give to [`Memory::len_if_newer`].
    pub(crate) fn now() -> u64 {
        BIRTHS.load(Ordering::Relaxed)
    }

    pub(crate) fn len_if_newer(&self, moment: u64) -> usize {
        if self.birth >= moment { self.len } else { 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    pub fn address(&self) -> usize {
        self.start.as_ptr() as usize
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: the allocation holds `len` initialised bytes.
        unsafe { std::slice::from_raw_parts(self.start.as_ptr(), self.len) }
    }

    /// Lends part of the memory for writing. `edit` must not reach the same part another way.
    #[inline]
    pub fn edit<T>(&self, range: Range<usize>, edit: impl FnOnce(&mut [u8]) -> T) -> T {
        assert!(range.start <= range.end && range.end <= self.len);
        // SAFETY: the range was just checked, and the module's documentation covers sharing.
        edit(unsafe { std::slice::from_raw_parts_mut(self.start.as_ptr().add(range.start), range.len()) })
    }

    /// `bytes` may be a part of this memory.
    #[inline]
    pub fn write(&self, offset: usize, bytes: &[u8]) {
        assert!(offset <= self.len && bytes.len() <= self.len - offset);
        // SAFETY: the range was just checked, and the copy allows overlap.
        unsafe { std::ptr::copy(bytes.as_ptr(), self.start.as_ptr().add(offset), bytes.len()) };
    }
}

/// A hint that the cache line of `items[index]` will be used soon. It need not exist.
#[inline]
pub fn prefetch<T>(items: &[T], index: usize) {
    let _address = items.as_ptr().wrapping_add(index);
    // SAFETY: a prefetch never faults, and every x86-64 processor has the instruction.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(_address.cast());
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        // SAFETY: `new` allocated it with this layout.
        unsafe { System.dealloc(self.allocation.as_ptr(), Memory::layout(self.len)) };
    }
}
