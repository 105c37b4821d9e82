//! The functions of `tilegl.h`, which cbindgen writes from this file.

use std::cell::RefCell;
use std::ffi::{CString, OsStr, c_char};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use super::lookup::proc_address;
use crate::client::{AccessError, Kept, Out};
use crate::gl::{ContextOptions, Profile};
use crate::host::guard::contain;
use crate::window::offscreen::{self, Error};

/// An OpenGL context with its own surface: 8-bit RGBA, 24 bits of depth and 8 of stencil.
pub struct TileglContext {}

/// What to create. Zero is the default for everything but the size.
#[repr(C)]
pub struct TileglOptions {
    /// In pixels, from 1 to 16384.
    pub width: u32,
    pub height: u32,
    /// 4 or 8 for multisampling.
    pub samples: u32,
    /// `TILEGL_CORE_PROFILE` or `TILEGL_OPENGL_ES` or neither, and perhaps `TILEGL_DEBUG`.
    pub flags: u32,
    /// A context to share textures, buffers, programs and display lists with.
    pub share: *mut TileglContext,
}

/// The core profile, in place of the compatibility profile.
pub const TILEGL_CORE_PROFILE: u32 = 1;
/// A debug context, which has `GL_DEBUG_OUTPUT` enabled.
pub const TILEGL_DEBUG: u32 = 2;
/// OpenGL ES 3.2, in place of desktop OpenGL.
pub const TILEGL_OPENGL_ES: u32 = 4;

/// After a failure, `tilegl_error_message` says more.
#[repr(C)]
pub enum TileglStatus {
    Ok = 0,
    BadArgument = 1,
    OutOfMemory = 2,
    /// The context is current on another thread.
    InUse = 3,
    IoError = 4,
    InternalError = 5,
}

/// Cast it to the function's own type.
pub type TileglProc = Option<unsafe extern "C" fn()>;

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

fn status(body: impl FnOnce() -> Result<(), Error>) -> TileglStatus {
    let (status, message) = match contain(body) {
        Some(Ok(())) => return TileglStatus::Ok,
        Some(Err(error @ Error::BadArgument(_))) => (TileglStatus::BadArgument, error.to_string()),
        Some(Err(error @ Error::OutOfMemory)) => (TileglStatus::OutOfMemory, error.to_string()),
        Some(Err(error @ Error::InUse)) => (TileglStatus::InUse, error.to_string()),
        Some(Err(error @ Error::Io(_))) => (TileglStatus::IoError, error.to_string()),
        None => (TileglStatus::InternalError, "an internal error stopped the call".to_owned()),
    };
    MESSAGE.try_with(|stored| stored.replace(CString::new(message).unwrap_or_default())).ok();
    status
}

fn bad_pointer(error: AccessError) -> Error {
    Error::BadArgument(error.to_string())
}

/// Creates a context, and stores it in `*context`. It is not made current.
///
/// # Safety
/// Each pointer must be null or valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tilegl_create_context(
    options: *const TileglOptions,
    context: *mut *mut TileglContext,
) -> TileglStatus {
    // SAFETY: the caller promises it.
    let pointers = unsafe { options.as_ref().zip(context.as_mut()) };
    status(|| {
        let (&TileglOptions { width, height, samples, flags, share }, context) =
            pointers.ok_or(bad_pointer(AccessError::Null))?;
        *context = std::ptr::null_mut();
        let profile = match flags & !TILEGL_DEBUG {
            0 => Profile::Compatibility,
            TILEGL_CORE_PROFILE => Profile::Core,
            TILEGL_OPENGL_ES => Profile::Es,
            _ => return Err(Error::BadArgument(format!("flags {flags:#x} has an unknown bit, or two profiles"))),
        };
        let options = ContextOptions { profile, debug: flags & TILEGL_DEBUG != 0, ..ContextOptions::default() };
        *context = offscreen::create([width, height], samples, options, share as usize)? as *mut _;
        Ok(())
    })
}

/// Sends this thread's GL calls to `context`, or with null to none. A context is current on one thread at a time.
#[unsafe(no_mangle)]
pub extern "C" fn tilegl_make_current(context: *mut TileglContext) -> TileglStatus {
    status(|| offscreen::make_current(context as usize))
}

/// Gives the surface a new size, which loses its contents. Viewports and scissors stay as they are.
#[unsafe(no_mangle)]
pub extern "C" fn tilegl_resize(context: *mut TileglContext, width: u32, height: u32) -> TileglStatus {
    status(|| offscreen::resize(context as usize, [width, height]))
}

/// Finishes drawing and copies the surface as RGBA bytes, top row first. `size` is the room in `pixels`, which must be
/// at least width * height * 4.
///
/// # Safety
/// `pixels` must be null or have that room.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tilegl_read_pixels(context: *mut TileglContext, pixels: *mut u8, size: usize) -> TileglStatus {
    // SAFETY: the caller promises `size` writable bytes.
    let pixels = unsafe { Out::<u8>::new(pixels.cast()) };
    status(|| offscreen::read_pixels(context as usize, pixels.into_bytes(size).map_err(bad_pointer)?))
}

/// Finishes drawing and writes the surface's colours, without alpha, to a PNG file.
///
/// # Safety
/// `path` must be null or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tilegl_save_png(context: *mut TileglContext, path: *const c_char) -> TileglStatus {
    status(|| {
        // SAFETY: the caller promises a string that ends in NUL.
        let path = unsafe { Kept::new(path as usize) };
        let path = path.text().map_err(bad_pointer)?;
        offscreen::save_png(context as usize, Path::new(OsStr::from_bytes(path)))
    })
}

/// Finds a GL, GLX, EGL or OSMesa function, or returns null. No context is needed.
///
/// # Safety
/// `name` must be null or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tilegl_get_proc_address(name: *const c_char) -> TileglProc {
    // SAFETY: the address is null or a function's.
    // The caller promises a name that ends in NUL.
    unsafe { std::mem::transmute::<usize, TileglProc>(proc_address(Kept::new(name as usize)).0) }
}

/// Frees a context, releasing it first if it is current on this thread. Null is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn tilegl_destroy_context(context: *mut TileglContext) -> TileglStatus {
    status(|| if context.is_null() { Ok(()) } else { offscreen::destroy(context as usize) })
}

/// Explains this thread's last failure. The text lasts until the next one.
#[unsafe(no_mangle)]
pub extern "C" fn tilegl_error_message() -> *const c_char {
    MESSAGE.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}
