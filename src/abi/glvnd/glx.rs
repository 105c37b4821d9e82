//! The vendor's side of `glvnd/libglxabi.h`.
//!
//! No X server names us, so libGLX comes here only when `__GLX_VENDOR_LIBRARY_NAME` does, and then for every screen. The
//! functions of extensions therefore need no routing, though libGLX must learn of the objects that they make.

use std::ffi::{CStr, c_int};
use std::sync::atomic::{AtomicPtr, AtomicUsize, Ordering};

use crate::abi::lookup::proc_address;
use crate::client::Kept;
use crate::host::glvnd::{GLX, serve_front};
use crate::host::guard::contain;

const MAJOR_VERSION: u32 = 1;

/// Takes a display, an object and its vendor.
type Record = extern "C" fn(usize, usize, usize) -> c_int;

/// The start of `__GLXapiExports`.
#[repr(C)]
pub struct Exports {
    _routing_and_contexts: [usize; 7],
    add_config: Record,
    _configs: [usize; 2],
    add_drawable: Record,
}

/// The start of `__GLXapiImports`. The rest is optional.
#[repr(C)]
pub struct Imports {
    supports_screen: extern "C" fn(usize, c_int) -> c_int,
    own_function: extern "C" fn(Kept) -> usize,
    router: extern "C" fn(Kept) -> usize,
    set_index: extern "C" fn(Kept, c_int),
}

unsafe extern "C" {
    safe fn glXMakeCurrent(display: usize, drawable: usize, context: usize) -> i32;
    safe fn glXMakeContextCurrent(display: usize, draw: usize, read: usize, context: usize) -> i32;
    fn glXGetFBConfigFromVisualSGIX(display: usize, visual: usize) -> usize;
    fn glXCreateGLXPixmapWithConfigSGIX(display: usize, config: usize, pixmap: usize) -> usize;
    fn glXCreateGLXPbufferSGIX(display: usize, config: usize, width: u32, height: u32, list: usize) -> usize;
}

/// The functions of extensions that became GLX 1.3's unchanged, and that libGLX keeps records for.
const PROMOTED: [(&str, &CStr); 5] = [
    ("glXChooseFBConfigSGIX", c"glXChooseFBConfig"),
    ("glXCreateContextWithConfigSGIX", c"glXCreateNewContext"),
    ("glXDestroyGLXPbufferSGIX", c"glXDestroyPbuffer"),
    ("glXGetCurrentReadDrawableSGI", c"glXGetCurrentReadDrawable"),
    ("glXMakeCurrentReadSGI", c"glXMakeContextCurrent"),
];

static EXPORTS: AtomicPtr<Exports> = AtomicPtr::new(std::ptr::null_mut());
static VENDOR: AtomicUsize = AtomicUsize::new(0);

fn recorded(display: usize, object: usize, record: fn(&Exports) -> Record) -> usize {
    // SAFETY: only the libGLX that gave us the table hands our callers out, and the table lasts as long as it does.
    record(unsafe { &*EXPORTS.load(Ordering::Acquire) })(display, object, VENDOR.load(Ordering::Relaxed));
    object
}

unsafe extern "C" fn config_of_visual(display: usize, visual: usize) -> usize {
    // SAFETY: the program's arguments are passed on.
    recorded(display, unsafe { glXGetFBConfigFromVisualSGIX(display, visual) }, |exports| exports.add_config)
}

unsafe extern "C" fn create_pixmap(display: usize, config: usize, pixmap: usize) -> usize {
    // SAFETY: the program's arguments are passed on.
    recorded(display, unsafe { glXCreateGLXPixmapWithConfigSGIX(display, config, pixmap) }, |it| it.add_drawable)
}

unsafe extern "C" fn create_pbuffer(display: usize, config: usize, width: u32, height: u32, list: usize) -> usize {
    // SAFETY: the program's arguments are passed on.
    recorded(display, unsafe { glXCreateGLXPbufferSGIX(display, config, width, height, list) }, |it| it.add_drawable)
}

extern "C" fn make_current(display: usize, drawable: usize, context: usize) -> i32 {
    serve_front(|| glXMakeCurrent(display, drawable, context)).unwrap_or(1)
}

extern "C" fn make_context_current(display: usize, draw: usize, read: usize, context: usize) -> i32 {
    serve_front(|| glXMakeContextCurrent(display, draw, read, context)).unwrap_or(1)
}

extern "C" fn supports_screen(_display: usize, _screen: c_int) -> c_int {
    1
}

extern "C" fn own_function(name: Kept) -> usize {
    match name.text() {
        Ok(b"glXMakeCurrent") => make_current as *const () as usize,
        Ok(b"glXMakeContextCurrent") => make_context_current as *const () as usize,
        _ => proc_address(name).0,
    }
}

extern "C" fn router(name: Kept) -> usize {
    let text = name.text().unwrap_or_default();
    if let Some((_, promoted)) = PROMOTED.iter().find(|row| row.0.as_bytes() == text) {
        return contain(|| GLX.function(promoted)).flatten().map_or(0, |function| function as usize);
    }
    match text {
        b"glXGetFBConfigFromVisualSGIX" => config_of_visual as *const () as usize,
        b"glXCreateGLXPixmapWithConfigSGIX" => create_pixmap as *const () as usize,
        b"glXCreateGLXPbufferSGIX" => create_pbuffer as *const () as usize,
        [b'g', b'l', b'X', ..] => proc_address(name).0,
        _ => 0,
    }
}

extern "C" fn set_index(_name: Kept, _index: c_int) {}

/// # Safety
/// The pointers must be those of libglvnd's handshake.
#[unsafe(no_mangle)]
unsafe extern "C" fn __glx_Main(version: u32, exports: *mut Exports, vendor: usize, imports: *mut Imports) -> c_int {
    if version >> 16 != MAJOR_VERSION {
        return 0;
    }
    VENDOR.store(vendor, Ordering::Relaxed);
    EXPORTS.store(exports, Ordering::Release);
    GLX.set_address(exports as usize);
    // SAFETY: the caller promises it.
    unsafe { imports.write(Imports { supports_screen, own_function, router, set_index }) };
    1
}
