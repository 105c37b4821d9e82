//! Xlib and XCB, each opened on first use.

use std::ffi::{CStr, c_char, c_int, c_long, c_uint, c_ulong};

use once_cell::sync::Lazy;

use super::xlib::{ErrorEvent, VisualInfo};
pub use crate::window::library::Pointer;
use crate::window::library::{self, functions};

type ErrorHandler = Option<unsafe extern "C" fn(Pointer, *mut ErrorEvent) -> c_int>;
type CloseHook = extern "C" fn(Pointer, Pointer) -> c_int;
type ErrorTextHook = unsafe extern "C" fn(Pointer, c_int, Pointer, *mut u8, c_int) -> *mut u8;

/// `xcb_protocol_request_t`.
#[repr(C)]
pub struct RequestInfo {
    pub parts: usize,
    pub extension: Pointer,
    pub opcode: u8,
    pub is_void: u8,
}

functions! {
    XLIB: Xlib, by symbol;
    c"libX11.so.6":
        default_screen = c"XDefaultScreen" fn(Pointer) -> c_int,
        name = c"XDisplayString" fn(Pointer) -> *const c_char,
        lock = c"XLockDisplay" fn(Pointer),
        unlock = c"XUnlockDisplay" fn(Pointer),
        add_extension = c"XAddExtension" fn(Pointer) -> *const c_int,
        set_close_hook = c"XESetCloseDisplay" fn(Pointer, c_int, CloseHook) -> Pointer,
        set_error_text_hook = c"XESetErrorString" fn(Pointer, c_int, ErrorTextHook) -> Pointer,
        visual_info = c"XGetVisualInfo" fn(Pointer, c_long, *const VisualInfo, *mut c_int) -> Pointer,
        set_error_handler = c"XSetErrorHandler" fn(ErrorHandler) -> ErrorHandler,
        next_request = c"XNextRequest" fn(Pointer) -> c_ulong,
        no_op = c"XNoOp" fn(Pointer) -> c_int;
    c"libX11-xcb.so.1":
        connection = c"XGetXCBConnection" fn(Pointer) -> Pointer;
}

functions! {
    XCB: Xcb, by symbol;
    c"libxcb.so.1":
        connect = c"xcb_connect" fn(*const c_char, *mut c_int) -> Pointer,
        disconnect = c"xcb_disconnect" fn(Pointer),
        has_error = c"xcb_connection_has_error" fn(Pointer) -> c_int,
        setup = c"xcb_get_setup" fn(Pointer) -> *const u16,
        socket = c"xcb_get_file_descriptor" fn(Pointer) -> c_int,
        generate_id = c"xcb_generate_id" fn(Pointer) -> u32,
        send = c"xcb_send_request_with_fds"
            fn(Pointer, c_int, *mut libc::iovec, *const RequestInfo, c_uint, *mut c_int) -> c_uint,
        wait = c"xcb_wait_for_reply" fn(Pointer, c_uint, *mut Pointer) -> *mut u32,
        check = c"xcb_request_check" fn(Pointer, c_uint) -> Pointer,
        discard = c"xcb_discard_reply" fn(Pointer, c_uint),
        queued_event = c"xcb_poll_for_queued_event" fn(Pointer) -> Pointer,
        flush = c"xcb_flush" fn(Pointer) -> c_int;
}

/// Whether the program can reach the XCB connection under its Xlib display. It is settled before we load anything.
pub static PROGRAM_HAS_XCB: Lazy<bool> = Lazy::new(|| {
    // SAFETY: the name ends in NUL, and nothing is loaded.
    !unsafe { libc::dlopen(c"libX11-xcb.so.1".as_ptr(), libc::RTLD_LAZY | libc::RTLD_NOLOAD) }.is_null()
});

fn symbol(library: &CStr, name: &CStr) -> Option<Pointer> {
    Lazy::force(&PROGRAM_HAS_XCB);
    library::symbol(library, name)
}
