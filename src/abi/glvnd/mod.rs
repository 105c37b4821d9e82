//! The library as a vendor of libglvnd, whose libEGL and libGLX pass a program's calls on to one of several drivers.

mod egl;
mod glx;
mod libgl;

use std::ffi::{c_char, c_void};

use super::lookup::proc_address;
use crate::client::Kept;

/// The functions that a vendor takes part in have only words for arguments, and at most this many. The C calling convention
/// lets us pass more than one takes.
type Words = extern "C" fn(usize, usize, usize, usize, usize, usize) -> usize;

/// # Safety
/// `name` must be null or a string.
unsafe extern "C" fn find_for_dispatcher(name: *const c_char, _data: *mut c_void) -> usize {
    // SAFETY: the caller promises it.
    proc_address(unsafe { Kept::new(name as usize) }).0
}

#[used]
#[unsafe(link_section = ".init_array")]
static CONSTRUCTOR: extern "C" fn() = at_load;

extern "C" fn at_load() {
    crate::host::glvnd::set_finder(find_for_dispatcher);
}
