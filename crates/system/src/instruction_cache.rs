//! Making new machine code visible. x86 does that by itself, and Arm's instruction cache takes no notice of stores.

/// For the thread that has written `code`.
#[cfg(target_arch = "aarch64")]
pub fn publish(code: &[u8]) {
    use std::arch::asm;

    let sizes: usize;
    // SAFETY: Linux lets every program read the register that describes the caches.
    unsafe { asm!("mrs {}, ctr_el0", out(reg) sizes, options(nomem, nostack, preserves_flags)) };
    let (start, end) = (code.as_ptr().addr(), code.as_ptr_range().end.addr());
    let lines = |field: u32| {
        let bytes = 4 << (sizes >> field & 15);
        (start / bytes * bytes..end).step_by(bytes)
    };
    // SAFETY: each line has a byte of `code`, and cleaning or dropping a line changes no memory.
    unsafe {
        lines(16).for_each(|line| asm!("dc cvau, {}", in(reg) line, options(nostack, preserves_flags)));
        asm!("dsb ish", options(nostack, preserves_flags));
        lines(0).for_each(|line| asm!("ic ivau, {}", in(reg) line, options(nostack, preserves_flags)));
        asm!("dsb ish", options(nostack, preserves_flags));
    }
    catch_up();
}

#[cfg(not(target_arch = "aarch64"))]
pub fn publish(_code: &[u8]) {}

/// For a thread that is about to run code that another may have written. It drops the instructions that it has fetched.
#[inline]
pub fn catch_up() {
    // SAFETY: it is only a barrier.
    #[cfg(target_arch = "aarch64")]
    unsafe {
        std::arch::asm!("isb", options(nostack, preserves_flags));
    }
}
