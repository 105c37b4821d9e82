//! Memory that an X server or a compositor can map too.

use std::fs::File;
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd};
use std::os::unix::fs::OpenOptionsExt;

pub struct Mapping {
    start: usize,
    len: usize,
}

fn nameless_file() -> Option<File> {
    // SAFETY: the name ends in NUL. glibc has had a function for this call only since 2.27.
    let descriptor = unsafe { libc::syscall(libc::SYS_memfd_create, c"tilegl".as_ptr(), libc::MFD_CLOEXEC) };
    // SAFETY: the descriptor is new, so nothing else owns it.
    let file = (descriptor >= 0).then(|| unsafe { File::from_raw_fd(descriptor as i32) });
    file.or_else(|| File::options().read(true).write(true).custom_flags(libc::O_TMPFILE).open("/dev/shm").ok())
}

impl Mapping {
    /// Zeroed memory, and the file that stands for it.
    pub fn new(len: usize) -> Option<(Mapping, OwnedFd)> {
        let file = nameless_file()?;
        file.set_len(len as u64).ok()?;
        let access = libc::PROT_READ | libc::PROT_WRITE;
        // SAFETY: the kernel chooses an unused address.
        let start = unsafe { libc::mmap(std::ptr::null_mut(), len, access, libc::MAP_SHARED, file.as_raw_fd(), 0) };
        (start != libc::MAP_FAILED).then(|| (Mapping { start: start as usize, len }, file.into()))
    }

    pub fn bytes(&mut self) -> &mut [u8] {
        // SAFETY: the mapping has this length, and the server only reads it.
        unsafe { std::slice::from_raw_parts_mut(self.start as *mut u8, self.len) }
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: `new` mapped it, and no borrow outlives `self`.
        unsafe { libc::munmap(self.start as *mut _, self.len) };
    }
}
