//! Zeroed bytes from the system, aligned for vectors.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr::NonNull;

const ALIGNMENT: usize = 64;
/// Lets generated code read a whole vector at any offset up to the end.
const SLACK: usize = 128;
const HUGE_PAGE: usize = 2 << 20;
/// Offsets in generated code have 32 bits.
pub const MAX_LEN: usize = u32::MAX as usize - SLACK;

#[derive(Debug)]
pub struct Allocation {
    block: NonNull<u8>,
    start: NonNull<u8>,
    len: usize,
}

// SAFETY: it owns plain bytes, and hands out only their address.
unsafe impl Send for Allocation {}
// SAFETY: as for `Send`.
unsafe impl Sync for Allocation {}

impl Allocation {
    /// `None` if the system refuses. It never draws on the allocator's reserve.
    pub fn new(len: usize) -> Option<Allocation> {
        if len > MAX_LEN || tilegl_system::reserve::would_waste_room(len) {
            return None;
        }
        // SAFETY: the layout is never empty.
        let block = NonNull::new(unsafe { System.alloc_zeroed(Allocation::layout(len)) })?;
        // SAFETY: the layout has room for the padding.
        let start = unsafe { block.add(block.align_offset(ALIGNMENT)) };
        let allocation = Allocation { block, start, len };
        allocation.prefer_huge_pages();
        Some(allocation)
    }

    /// Aligned by hand, because only an unaligned request gets pages that are already zero.
    fn layout(len: usize) -> Layout {
        Layout::array::<u8>(len + ALIGNMENT + SLACK).expect("the length was checked")
    }

    /// A tile touches sixteen distant rows, which small pages make costly.
    fn prefer_huge_pages(&self) {
        let start = self.start.as_ptr() as usize;
        let (first, end) = (start.next_multiple_of(HUGE_PAGE), (start + self.len) / HUGE_PAGE * HUGE_PAGE);
        if first < end {
            // SAFETY: the range is inside the allocation, and the advice leaves its contents alone.
            unsafe { libc::madvise(first as *mut _, end - first, libc::MADV_HUGEPAGE) };
        }
    }

    /// Initialised, and valid for as long as it lives.
    #[inline]
    pub fn raw(&self) -> NonNull<[u8]> {
        NonNull::slice_from_raw_parts(self.start, self.len)
    }
}

impl Drop for Allocation {
    fn drop(&mut self) {
        // SAFETY: `new` allocated it with this layout.
        unsafe { System.dealloc(self.block.as_ptr(), Allocation::layout(self.len)) };
    }
}

/// A hint that the cache line of `items[index]` will be used soon. It need not exist.
#[inline]
pub fn prefetch<T>(items: *const [T], index: usize) {
    let _address = items.cast::<T>().wrapping_add(index);
    // SAFETY: a prefetch never faults, and every x86-64 processor has the instruction.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(_address.cast());
    }
}
