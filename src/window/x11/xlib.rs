//! What only a program's Xlib display has: its lock, its hooks, its error handler and its visuals.

use std::collections::BTreeMap;
use std::ffi::{CStr, CString, c_int, c_ulong};
use std::sync::Arc;

use parking_lot::Mutex;

use super::connection::Connection;
use super::library::{PROGRAM_HAS_XCB, Pointer, XLIB};
use crate::host::guard::contain;
use crate::window::glx;

const VISUAL_ID_AND_SCREEN: libc::c_long = 3;

#[repr(C)]
pub struct ErrorEvent {
    kind: c_int,
    display: Pointer,
    resource: c_ulong,
    serial: c_ulong,
    code: u8,
    major: u8,
    minor: u8,
}

/// `XVisualInfo`.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct VisualInfo {
    visual: usize,
    pub id: c_ulong,
    pub screen: c_int,
    depth: c_int,
    class: c_int,
    masks: [c_ulong; 3],
    colormap_size: c_int,
    bits_per_rgb: c_int,
}

#[derive(Clone, Copy, Debug)]
pub struct XError {
    pub code: u8,
    pub major: u8,
    pub minor: u8,
    pub resource: usize,
}

static CONNECTIONS: Mutex<BTreeMap<usize, Arc<Connection>>> = Mutex::new(BTreeMap::new());

/// Runs `send`, in which XCB may take the socket from Xlib.
///
/// A thread that waits for `XLockDisplay` inside XCB keeps the socket from the lock's holder, and both hang. So the lock is
/// taken first. It is kept, unless the program may have threads of its own inside XCB, which would then be the ones to wait.
///
/// # Safety
/// The display must be open, or zero.
pub(super) unsafe fn in_turn<T>(display: usize, send: impl FnOnce() -> T) -> T {
    let Some(xlib) = (display != 0).then(|| XLIB.as_ref()).flatten() else { return send() };
    // SAFETY: the display is open, and is unlocked once for each time that it is locked.
    let (lock, unlock) =
        (|| unsafe { (xlib.lock)(display as Pointer) }, || unsafe { (xlib.unlock)(display as Pointer) });
    lock();
    if *PROGRAM_HAS_XCB {
        unlock();
        return send();
    }
    let result = send();
    unlock();
    result
}

extern "C" fn display_closed(display: Pointer, _codes: Pointer) -> c_int {
    contain(|| {
        let closed = CONNECTIONS.lock().remove(&(display as usize));
        closed.inspect(|connection| connection.forget());
        glx::forget_display(display as usize);
    });
    0
}

/// # Safety
/// `text` must have `room` bytes.
unsafe extern "C" fn name_error(display: Pointer, code: c_int, _codes: Pointer, text: *mut u8, room: c_int) -> *mut u8 {
    let name = contain(|| glx::error_name(display as usize, code)).flatten();
    let Some((name, room)) = name.zip(usize::try_from(room).ok().filter(|&room| room > 0)) else {
        return std::ptr::null_mut();
    };
    let len = name.len().min(room - 1);
    // SAFETY: the name and its NUL are cut to the room.
    unsafe {
        text.copy_from(name.as_ptr(), len);
        text.add(len).write(0);
    }
    text
}

impl Connection {
    /// The connection of a `Display *` that the program has open.
    pub fn of(display: usize) -> Option<Arc<Connection>> {
        if let Some(known) = CONNECTIONS.lock().get(&display) {
            return Some(known.clone());
        }
        let (xlib, pointer) = (XLIB.as_ref().filter(|_| display != 0)?, display as Pointer);
        // SAFETY: the caller of the exported function promises an open display, and the hook tells us when it closes.
        let connection = unsafe {
            let extension = *(xlib.add_extension)(pointer).as_ref()?;
            (xlib.set_close_hook)(pointer, extension, display_closed);
            (xlib.set_error_text_hook)(pointer, extension, name_error);
            Connection::wrap((xlib.connection)(pointer), display, (xlib.default_screen)(pointer) as usize)?
        };
        Some(CONNECTIONS.lock().entry(display).or_insert_with(|| Arc::new(connection)).clone())
    }

    /// What the program opened its display with.
    pub(super) fn display_name(&self) -> Option<CString> {
        let xlib = (self.display != 0).then(|| XLIB.as_ref())??;
        // SAFETY: the display is open, and its name ends in NUL.
        self.while_open(|_| unsafe { CStr::from_ptr((xlib.name)(self.display as Pointer)) }.to_owned())
    }

    /// An `XVisualInfo *` for the program to free.
    pub fn visual_info(&self, screen: usize, visual: u32) -> usize {
        let template = VisualInfo { id: visual.into(), screen: screen as c_int, ..VisualInfo::default() };
        let (Some(xlib), display) = (XLIB.as_ref().filter(|_| self.display != 0), self.display as Pointer) else {
            return 0;
        };
        // SAFETY: the display is open.
        let find = |_| unsafe { (xlib.visual_info)(display, VISUAL_ID_AND_SCREEN, &template, &mut 0) };
        self.while_open(find).map_or(0, |info| info as usize)
    }

    /// Calls the program's error handler, which may call back in or exit, so no lock may be held.
    pub fn raise(&self, XError { code, major, minor, resource }: XError) {
        let (Some(xlib), display) = (XLIB.as_ref().filter(|_| self.display != 0), self.display as Pointer) else {
            return;
        };
        // SAFETY: the program passed this display to the call that failed. Xlib only gives its handler in an exchange.
        unsafe {
            let serial = (xlib.next_request)(display);
            (xlib.no_op)(display);
            let handler = (xlib.set_error_handler)(None);
            (xlib.set_error_handler)(handler);
            let mut event = ErrorEvent { kind: 0, display, resource: resource as c_ulong, serial, code, major, minor };
            handler.map(|handler| handler(display, &mut event));
        }
    }
}
