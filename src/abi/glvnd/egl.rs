//! The vendor's side of `glvnd/libeglabi.h`.

use std::ffi::c_int;
use std::sync::atomic::{AtomicI32, AtomicPtr, Ordering};

use super::Words;
use crate::abi::attribute_list::List;
use crate::abi::lookup::proc_address;
use crate::client::Kept;
use crate::host::glvnd::{EGL, serve_front};
use crate::host::guard::contain;
use crate::window::egl::CLIENT_EXTENSIONS;
use crate::window::egl::enums::*;

const MAJOR_VERSION: u32 = 0;

/// The start of `__EGLapiExports`.
#[repr(C)]
pub struct Exports {
    begin_call: extern "C" fn(),
    _current: [usize; 5],
    function_of: extern "C" fn(usize, c_int) -> Option<Words>,
    set_error: extern "C" fn(i32),
    set_last_vendor: extern "C" fn(usize) -> u32,
    vendor_of_display: extern "C" fn(usize) -> usize,
    vendor_of_device: extern "C" fn(usize) -> usize,
}

/// The start of `__EGLapiImports`. The rest is optional.
#[repr(C)]
pub struct Imports {
    get_display: extern "C" fn(u32, usize, List<i64>) -> usize,
    supports_api: extern "C" fn(u32) -> u32,
    string: extern "C" fn(c_int) -> usize,
    own_function: extern "C" fn(Kept) -> usize,
    router: extern "C" fn(Kept) -> Option<Words>,
    set_index: extern "C" fn(Kept, c_int),
}

unsafe extern "C" {
    safe fn eglGetDisplay(native: usize) -> usize;
    safe fn eglGetPlatformDisplay(platform: u32, native: usize, list: List<i64>) -> usize;
    safe fn eglMakeCurrent(display: usize, draw: usize, read: usize, context: usize) -> u32;
    safe fn eglReleaseThread() -> u32;
}

/// The extensions' functions that libEGL does not route itself. Each takes a display or a device first, and fails with zero.
const ROUTED: [(&str, Words); 16] = [
    ("eglClientWaitSyncKHR", route::<0>),
    ("eglCreateImageKHR", route::<1>),
    ("eglCreateSyncKHR", route::<2>),
    ("eglDestroyImageKHR", route::<3>),
    ("eglDestroySyncKHR", route::<4>),
    ("eglGetDisplayDriverConfig", route::<5>),
    ("eglGetDisplayDriverName", route::<6>),
    ("eglGetSyncAttribKHR", route::<7>),
    ("eglQueryDisplayAttribEXT", route::<8>),
    ("eglSignalSyncKHR", route::<9>),
    ("eglSwapBuffersWithDamageEXT", route::<10>),
    ("eglSwapBuffersWithDamageKHR", route::<11>),
    ("eglWaitSyncKHR", route::<12>),
    ("eglQueryDeviceAttribEXT", route::<13>),
    ("eglQueryDeviceStringEXT", route::<14>),
    ("eglSetBlobCacheFuncsANDROID", route::<15>),
];

static EXPORTS: AtomicPtr<Exports> = AtomicPtr::new(std::ptr::null_mut());
static INDICES: [AtomicI32; ROUTED.len()] = [const { AtomicI32::new(-1) }; ROUTED.len()];

/// The display or the device may be another vendor's.
extern "C" fn route<const ROW: usize>(owner: usize, b: usize, c: usize, d: usize, e: usize, f: usize) -> usize {
    // SAFETY: only the libEGL that gave us the table hands this function out, and the table lasts as long as it does.
    let exports = unsafe { &*EXPORTS.load(Ordering::Acquire) };
    (exports.begin_call)();
    let (vendor_of, error) = if ROUTED[ROW].0.contains("Device") {
        (exports.vendor_of_device, EGL_BAD_DEVICE_EXT)
    } else {
        (exports.vendor_of_display, EGL_BAD_DISPLAY)
    };
    let (vendor, index) = (vendor_of(owner), INDICES[ROW].load(Ordering::Relaxed));
    let Some(function) = (vendor != 0 && index >= 0).then(|| (exports.function_of)(vendor, index)).flatten() else {
        (exports.set_error)(error);
        return 0;
    };
    (exports.set_last_vendor)(vendor);
    function(owner, b, c, d, e, f)
}

fn row_of(name: Kept) -> Option<usize> {
    ROUTED.iter().position(|row| name.text().is_ok_and(|name| name == row.0.as_bytes()))
}

extern "C" fn get_display(platform: u32, native: usize, list: List<i64>) -> usize {
    contain(|| EGL.keep_loaded());
    let is_default = platform as i32 == EGL_NONE;
    serve_front(|| if is_default { eglGetDisplay(native) } else { eglGetPlatformDisplay(platform, native, list) })
        .unwrap_or(native)
}

extern "C" fn supports_api(api: u32) -> u32 {
    [EGL_OPENGL_API, EGL_OPENGL_ES_API].contains(&(api as i32)).into()
}

/// The first string is the platforms' extensions, which libEGL adds to its own.
extern "C" fn string(name: c_int) -> usize {
    if name == 0 { CLIENT_EXTENSIONS.as_ptr() as usize } else { 0 }
}

extern "C" fn make_current(display: usize, draw: usize, read: usize, context: usize) -> u32 {
    serve_front(|| eglMakeCurrent(display, draw, read, context)).unwrap_or(1)
}

extern "C" fn release_thread() -> u32 {
    serve_front(|| eglReleaseThread()).unwrap_or(1)
}

extern "C" fn own_function(name: Kept) -> usize {
    match name.text() {
        Ok(b"eglMakeCurrent") => make_current as *const () as usize,
        Ok(b"eglReleaseThread") => release_thread as *const () as usize,
        _ => proc_address(name).0,
    }
}

extern "C" fn router(name: Kept) -> Option<Words> {
    row_of(name).map(|row| ROUTED[row].1)
}

extern "C" fn set_index(name: Kept, index: c_int) {
    row_of(name).inspect(|&row| INDICES[row].store(index, Ordering::Relaxed));
}

/// # Safety
/// The pointers must be those of libglvnd's handshake.
#[unsafe(no_mangle)]
unsafe extern "C" fn __egl_Main(version: u32, exports: *mut Exports, _vendor: usize, imports: *mut Imports) -> u32 {
    if version >> 16 != MAJOR_VERSION {
        return 0;
    }
    EXPORTS.store(exports, Ordering::Release);
    EGL.set_address(exports as usize);
    // SAFETY: the caller promises it.
    unsafe { imports.write(Imports { get_display, supports_api, string, own_function, router, set_index }) };
    1
}
