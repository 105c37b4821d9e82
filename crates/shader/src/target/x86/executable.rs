//! Pages of machine code. They are written first and made executable afterwards, never both at once.

use std::ffi::c_void;

pub struct Executable {
    start: *mut c_void,
    len: usize,
}

// SAFETY: the pages never change after `new`.
unsafe impl Send for Executable {}
// SAFETY: as for `Send`.
unsafe impl Sync for Executable {}

impl Executable {
    /// `None` if the system refuses.
    pub fn new(code: &[u8]) -> Option<Executable> {
        let (len, flags) = (code.len(), libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_POPULATE);
        // SAFETY: a new anonymous mapping overlaps nothing.
        let start = unsafe { libc::mmap(std::ptr::null_mut(), len, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0) };
        let executable = (start != libc::MAP_FAILED).then(|| Executable { start, len })?;
        // SAFETY: the mapping is ours, writable and `len` bytes long.
        let status = unsafe {
            std::ptr::copy_nonoverlapping(code.as_ptr(), start.cast(), len);
            libc::mprotect(start, len, libc::PROT_READ | libc::PROT_EXEC)
        };
        (status == 0).then_some(executable)
    }

    /// # Safety
    /// The code must be a routine that this processor can run, and the pointers must be what it expects.
    #[inline]
    pub unsafe fn call(&self, arguments: *const usize, scratch: *mut u8) {
        // SAFETY: the compiler gives every routine this signature, and the caller vouches for the rest.
        unsafe {
            std::mem::transmute::<*mut c_void, extern "C" fn(*const usize, *mut u8)>(self.start)(arguments, scratch)
        }
    }
}

impl Drop for Executable {
    fn drop(&mut self) {
        // SAFETY: the mapping is ours, and a running call would still borrow it.
        unsafe { libc::munmap(self.start, self.len) };
    }
}
