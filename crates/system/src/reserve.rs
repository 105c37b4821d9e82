//! Memory that is set aside, so that a failed allocation becomes `GL_OUT_OF_MEMORY` and not Rust's abort.
//!
//! Storage, and anything else that is as large as an argument says, is asked for in a way that can fail. Everything else
//! falls back on the reserve, which lets the command finish. Later commands are refused until it can be filled again. Its
//! pages are never touched, so it costs only address space.
//!
//! Work that may outgrow the reserve, such as compiling, watches its own growth with [`crate::room`].

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicPtr, AtomicUsize, Ordering};

const PIECE: usize = 4 << 20;
const PIECE_COUNT: usize = 16;
/// What one command may need: a frame's waiting work, or the code for a shader.
const ENOUGH_PIECES: usize = 12;
/// The address space that glibc takes for a thread's heap.
const ARENA: usize = 64 << 20;
/// A bit of a piece's address.
const FROM_MALLOC: usize = 1;

static PIECES: [AtomicPtr<u8>; PIECE_COUNT] = [const { AtomicPtr::new(null_mut()) }; PIECE_COUNT];
static HELD: AtomicUsize = AtomicUsize::new(0);

/// The allocator that falls back on the reserve.
pub struct WithReserve;

/// Whether a command can count on the reserve.
#[inline]
pub fn is_ready() -> bool {
    HELD.load(Ordering::Relaxed) >= ENOUGH_PIECES
}

/// Whether work that is living on the reserve should stop, since other threads may be too.
#[inline]
pub fn is_nearly_spent() -> bool {
    HELD.load(Ordering::Relaxed) < PIECE_COUNT / 2 && !refill() && HELD.load(Ordering::Relaxed) < PIECE_COUNT / 2
}

/// Takes back as much as there is room for, and says whether that is enough.
#[cold]
pub fn refill() -> bool {
    for slot in PIECES.iter().filter(|slot| slot.load(Ordering::Relaxed).is_null()) {
        let Some(piece) = new_piece() else { break };
        HELD.fetch_add(1, Ordering::Relaxed);
        exchange(slot, piece);
    }
    is_ready()
}

/// A mapping is best, since `malloc` might keep a freed piece in a heap that the next request cannot use. But after many
/// small objects were deleted, all the room may be in that heap.
fn new_piece() -> Option<*mut u8> {
    let mapped = Some(map(PIECE, 0)).filter(|piece| !piece.is_null());
    // SAFETY: `malloc` has no preconditions.
    let allocate = || Some(unsafe { libc::malloc(PIECE) }.cast::<u8>()).filter(|piece| !piece.is_null());
    mapped.or_else(|| allocate().map(|piece| piece.wrapping_add(FROM_MALLOC)))
}

/// Null if there is no room.
fn map(bytes: usize, flags: i32) -> *mut u8 {
    let (rights, flags) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | flags);
    // SAFETY: a new anonymous mapping overlaps nothing.
    let start = unsafe { libc::mmap(null_mut(), bytes, rights, flags, -1, 0) };
    if start == libc::MAP_FAILED { null_mut() } else { start.cast() }
}

/// Whether this much more could be had now.
pub(crate) fn has_room(bytes: usize) -> bool {
    let probe = map(bytes, libc::MAP_NORESERVE);
    // SAFETY: it was just mapped, and nothing else knows of it.
    !probe.is_null() && unsafe { libc::munmap(probe.cast(), bytes) } == 0
}

/// Whether to refuse a request for `bytes` more without asking `malloc`. When glibc's fails, it tries again in a new arena, and
/// never gives that arena's address space back.
#[inline]
pub fn would_waste_room(bytes: usize) -> bool {
    bytes > ARENA && !has_room(bytes) && has_room(ARENA)
}

/// Makes room for the C library's own allocations, which do not fall back on the reserve.
pub(crate) fn make_a_little_room() {
    PIECES.iter().rev().take_while(|_| !has_room(PIECE / 4)).for_each(|slot| exchange(slot, null_mut()));
}

/// Frees the piece that was in `slot`.
fn exchange(slot: &AtomicPtr<u8>, piece: *mut u8) {
    let old = slot.swap(piece, Ordering::AcqRel);
    if !old.is_null() {
        HELD.fetch_sub(1, Ordering::Relaxed);
        // SAFETY: `new_piece` made it in the way that its bit says, and the swap gave it to this thread alone.
        unsafe {
            match old.addr() & FROM_MALLOC {
                0 => _ = libc::munmap(old.cast(), PIECE),
                _ => libc::free(old.wrapping_sub(FROM_MALLOC).cast()),
            }
        }
    }
}

#[inline]
fn with_reserve(size: usize, growth: usize, allocate: impl Fn() -> *mut u8) -> *mut u8 {
    let allocate = || if would_waste_room(growth) { null_mut() } else { allocate() };
    let memory = allocate();
    if memory.is_null() { spend_until(size, &allocate) } else { memory }
}

/// A large request is nearly always one that may fail, so it leaves half for the small ones, which may not.
#[cold]
fn spend_until(size: usize, allocate: &dyn Fn() -> *mut u8) -> *mut u8 {
    let spend = |slot| {
        exchange(slot, null_mut());
        allocate()
    };
    let kept = if size > PIECE { PIECE_COUNT / 2 } else { 0 };
    PIECES[kept..].iter().rev().map(spend).find(|memory| !memory.is_null()).unwrap_or(null_mut())
}

// SAFETY: every block comes from `System` and goes back to it, and a failed request changes nothing, so it may be repeated.
unsafe impl GlobalAlloc for WithReserve {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        with_reserve(layout.size(), layout.size(), || unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        with_reserve(layout.size(), layout.size(), || unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        with_reserve(size, size.saturating_sub(layout.size()), || unsafe { System.realloc(memory, layout, size) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(memory, layout) }
    }
}
