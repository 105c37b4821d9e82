//! Pages of machine code. They are written first and made executable afterwards, never both at once.
//!
//! Routines take whole pages from slabs, since a page cannot be written while another routine on it runs. A free page stays
//! executable and holds zeros, so a slab is one mapping however its pages come and go. The kernel limits their number.

use std::ffi::c_void;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, Weak};

use tilegl_system::lock;

const SLAB_PAGES: usize = u64::BITS as usize;
const WRITABLE: i32 = libc::PROT_READ | libc::PROT_WRITE;
const RUNNABLE: i32 = libc::PROT_READ | libc::PROT_EXEC;

/// Only compiling takes this lock, and `fork` waits for that. Any thread may free pages, so that takes none.
static SLABS: Mutex<Vec<Weak<Slab>>> = Mutex::new(Vec::new());

struct Slab {
    start: usize,
    len: usize,
    /// A bit for each page that is in use.
    taken: AtomicU64,
}

pub struct Executable {
    start: usize,
    len: usize,
    slab: Arc<Slab>,
    /// Its bits in `slab.taken`.
    pages: u64,
}

fn page_size() -> usize {
    // SAFETY: it has no preconditions.
    unsafe { libc::sysconf(libc::_SC_PAGESIZE) as usize }
}

impl Slab {
    fn new(len: usize) -> Option<Arc<Slab>> {
        // SAFETY: a new anonymous mapping overlaps nothing.
        let start =
            unsafe { libc::mmap(std::ptr::null_mut(), len, WRITABLE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS, -1, 0) };
        let slab =
            (start != libc::MAP_FAILED).then(|| Slab { start: start as usize, len, taken: AtomicU64::new(0) })?;
        // SAFETY: the mapping is ours and writable. Linux rejoins the parts of a mapping only if it was written while whole.
        let status = unsafe {
            start.cast::<u8>().write_volatile(0);
            libc::mprotect(start, len, RUNNABLE)
        };
        (status == 0).then(|| Arc::new(slab))
    }

    /// The caller holds [`SLABS`], or the only reference.
    fn take(self: Arc<Slab>, count: usize, page_size: usize) -> Option<Executable> {
        let free = !self.taken.load(Ordering::Acquire);
        let first = (0..count).fold(free, |starts, page| starts & free >> page).trailing_zeros();
        let pages = (u64::MAX >> (SLAB_PAGES - count)).checked_shl(first)?;
        self.taken.fetch_or(pages, Ordering::Relaxed);
        Some(Executable { start: self.start + first as usize * page_size, len: count * page_size, slab: self, pages })
    }
}

impl Drop for Slab {
    fn drop(&mut self) {
        // SAFETY: the mapping is ours, and each routine in it held a reference.
        unsafe { libc::munmap(self.start as *mut c_void, self.len) };
    }
}

fn take_pages(bytes: usize) -> Option<Executable> {
    let page_size = page_size();
    let count = bytes.div_ceil(page_size);
    if count > SLAB_PAGES / 2 {
        let slab = Slab::new(count * page_size)?;
        return Some(Executable { start: slab.start, len: slab.len, slab, pages: 0 });
    }
    let mut slabs = lock(&SLABS);
    let found =
        slabs.iter().enumerate().rev().find_map(|(index, slab)| Some((index, slab.upgrade()?.take(count, page_size)?)));
    if let Some((index, pages)) = found {
        // The next search starts with the slab that had room.
        let last = slabs.len() - 1;
        slabs.swap(index, last);
        return Some(pages);
    }
    slabs.retain(|slab| slab.strong_count() > 0);
    let slab = Slab::new(SLAB_PAGES * page_size)?;
    slabs.push(Arc::downgrade(&slab));
    slab.take(count, page_size)
}

impl Executable {
    /// `None` if the system refuses.
    pub fn new(code: &[u8]) -> Option<Executable> {
        let executable = take_pages(code.len())?;
        let (start, len) = (executable.start as *mut c_void, executable.len);
        // SAFETY: the pages are ours alone and hold `code`, and they are written only once they are writable.
        let is_ready = unsafe {
            libc::mprotect(start, len, WRITABLE) == 0 && {
                std::ptr::copy_nonoverlapping(code.as_ptr(), start.cast(), code.len());
                tilegl_system::instruction_cache::publish(std::slice::from_raw_parts(start.cast(), code.len()));
                libc::mprotect(start, len, RUNNABLE) == 0
            }
        };
        is_ready.then_some(executable)
    }

    pub fn bytes(&self) -> usize {
        self.len
    }

    /// # Safety
    /// The code must be a routine that this processor can run, and the pointers must be what it expects.
    #[inline]
    pub unsafe fn call(&self, arguments: *const usize, scratch: *mut u8) {
        // SAFETY: the compiler gives every routine this signature, and the caller vouches for the rest.
        unsafe { std::mem::transmute::<usize, extern "C" fn(*const usize, *mut u8)>(self.start)(arguments, scratch) }
    }
}

impl Drop for Executable {
    fn drop(&mut self) {
        // SAFETY: the pages are ours until their bits are cleared, and a running call would still borrow them.
        unsafe { libc::madvise(self.start as *mut c_void, self.len, libc::MADV_DONTNEED) };
        self.slab.taken.fetch_and(!self.pages, Ordering::Release);
    }
}

#[test]
fn holes_add_no_mappings_and_are_filled_again() {
    let mappings = || std::fs::read_to_string("/proc/self/maps").unwrap().lines().count();
    let page_of = |byte: usize| Executable::new(&[byte as u8; 100]).expect("executable memory is allowed");
    let (before, mut routines) = (mappings(), Vec::from_iter((0..2000).map(|index| Some(page_of(index)))));
    routines.iter_mut().step_by(2).for_each(|routine| *routine = None);
    assert!(mappings() < before + 100);
    routines.iter_mut().enumerate().step_by(2).for_each(|(index, routine)| *routine = Some(page_of(index)));
    assert!(lock(&SLABS).len() <= 2000 / SLAB_PAGES + 3);
    for (index, routine) in routines.iter().flatten().enumerate() {
        // SAFETY: the page is readable.
        assert_eq!(unsafe { *(routine.start as *const u8) }, index as u8);
    }
}
