//! Xlib and XCB, opened on first use.
//!
//! Requests go through the display's XCB connection, where their errors come back to us and not to the program's
//! handler, and where a reply can be collected later.

use std::collections::BTreeMap;
use std::ffi::{CStr, c_char, c_int, c_uint, c_ulong, c_void};
use std::os::fd::{IntoRawFd, OwnedFd};
use std::ptr::{null, null_mut};
use std::sync::Arc;

use once_cell::sync::{Lazy, OnceCell};
use parking_lot::{Mutex, RwLock};

use super::setup::{self, Screen};

type Pointer = *mut c_void;
type ErrorHandler = Option<unsafe extern "C" fn(Pointer, *mut ErrorEvent) -> c_int>;
type CloseHook = extern "C" fn(Pointer, Pointer) -> c_int;

const CHECKED: c_int = 1;
const VISUAL_ID_AND_SCREEN: libc::c_long = 3;

#[repr(C)]
struct ErrorEvent {
    kind: c_int,
    display: Pointer,
    resource: c_ulong,
    serial: c_ulong,
    code: u8,
    major: u8,
    minor: u8,
}

#[repr(C)]
struct RequestInfo {
    parts: usize,
    extension: Pointer,
    opcode: u8,
    is_void: u8,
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

macro_rules! functions {
    ($($library:literal: $($field:ident = $symbol:literal fn($($param:ty),*) $(-> $result:ty)?),*;)*) => {
        struct Functions {
            $($($field: unsafe extern "C" fn($($param),*) $(-> $result)?,)*)*
        }

        static FUNCTIONS: Lazy<Option<Functions>> = Lazy::new(|| {
            Some(Functions {$($(
                // SAFETY: the type is the one that the library's header gives the symbol.
                $field: unsafe {
                    std::mem::transmute::<Pointer, unsafe extern "C" fn($($param),*) $(-> $result)?>(
                        symbol($library, $symbol)?,
                    )
                },
            )*)*})
        });
    };
}

functions! {
    c"libX11.so.6":
        open_display = c"XOpenDisplay" fn(*const c_char) -> Pointer,
        default_screen = c"XDefaultScreen" fn(Pointer) -> c_int,
        add_extension = c"XAddExtension" fn(Pointer) -> *const c_int,
        set_close_hook = c"XESetCloseDisplay" fn(Pointer, c_int, CloseHook) -> Pointer,
        visual_info = c"XGetVisualInfo" fn(Pointer, libc::c_long, *const VisualInfo, *mut c_int) -> Pointer,
        set_error_handler = c"XSetErrorHandler" fn(ErrorHandler) -> ErrorHandler,
        next_request = c"XNextRequest" fn(Pointer) -> c_ulong,
        no_op = c"XNoOp" fn(Pointer) -> c_int;
    c"libX11-xcb.so.1":
        connection = c"XGetXCBConnection" fn(Pointer) -> Pointer;
    c"libxcb.so.1":
        setup = c"xcb_get_setup" fn(Pointer) -> *const u16,
        socket = c"xcb_get_file_descriptor" fn(Pointer) -> c_int,
        generate_id = c"xcb_generate_id" fn(Pointer) -> u32,
        send = c"xcb_send_request_with_fds"
            fn(Pointer, c_int, *mut libc::iovec, *const RequestInfo, c_uint, *mut c_int) -> c_uint,
        wait = c"xcb_wait_for_reply" fn(Pointer, c_uint, *mut Pointer) -> *mut u32,
        check = c"xcb_request_check" fn(Pointer, c_uint) -> Pointer,
        discard = c"xcb_discard_reply" fn(Pointer, c_uint),
        flush = c"xcb_flush" fn(Pointer) -> c_int;
}

fn symbol(library: &CStr, name: &CStr) -> Option<Pointer> {
    // SAFETY: both names end in NUL, and the library is never closed.
    let found = unsafe {
        let handle = libc::dlopen(library.as_ptr(), libc::RTLD_LAZY);
        if handle.is_null() { handle } else { libc::dlsym(handle, name.as_ptr()) }
    };
    (!found.is_null()).then_some(found)
}

pub struct Connection {
    functions: &'static Functions,
    /// The `Display *`.
    pub display: usize,
    /// The `xcb_connection_t *`, until the program closes the display. Every request does nothing after that.
    xcb: RwLock<Option<usize>>,
    pub screens: Vec<Screen>,
    pub default_screen: usize,
    /// Whether the socket can carry file descriptors.
    pub(super) is_local: bool,
    pub(super) shared_memory_opcode: OnceCell<Option<u8>>,
}

/// A request that was sent. Dropping it ignores the reply or the error.
pub struct Cookie<'a>(&'a Connection, Option<c_uint>);

static CONNECTIONS: Mutex<BTreeMap<usize, Arc<Connection>>> = Mutex::new(BTreeMap::new());

extern "C" fn display_closed(display: Pointer, _codes: Pointer) -> c_int {
    crate::host::guard::contain(|| {
        let closed = CONNECTIONS.lock().remove(&(display as usize));
        closed.inspect(|connection| *connection.xcb.write() = None);
        crate::window::glx::forget_display(display as usize);
    });
    0
}

impl Connection {
    /// The connection of a `Display *` that the program has open.
    pub fn of(display: usize) -> Option<Arc<Connection>> {
        let (functions, mut connections) = (FUNCTIONS.as_ref().filter(|_| display != 0)?, CONNECTIONS.lock());
        // SAFETY: the caller of the exported function promises an open display.
        let wrap = || Arc::new(unsafe { Connection::wrap(functions, display as Pointer) });
        Some(connections.entry(display).or_insert_with(wrap).clone())
    }

    /// Connects to the server that `DISPLAY` names.
    pub fn open_default() -> Option<Arc<Connection>> {
        std::env::var_os("DISPLAY").filter(|name| !name.is_empty())?;
        // SAFETY: a null name asks for the default.
        Connection::of(unsafe { (FUNCTIONS.as_ref()?.open_display)(null()) } as usize)
    }

    /// # Safety
    /// The display must be open.
    unsafe fn wrap(functions: &'static Functions, display: Pointer) -> Connection {
        // SAFETY: the display is open. The setup is eight bytes, and then as many words as those say.
        unsafe {
            let xcb = (functions.connection)(display);
            if let Some(&extension) = (functions.add_extension)(display).as_ref() {
                (functions.set_close_hook)(display, extension, display_closed);
            }
            let setup = (functions.setup)(xcb);
            let setup = std::slice::from_raw_parts(setup.cast::<u8>(), 8 + 4 * usize::from(*setup.add(3)));
            let (mut address, mut len) = (std::mem::zeroed::<libc::sockaddr>(), size_of::<libc::sockaddr>() as u32);
            libc::getsockname((functions.socket)(xcb), &mut address, &mut len);
            Connection {
                functions,
                display: display as usize,
                xcb: RwLock::new(Some(xcb as usize)),
                screens: setup::screens(setup),
                default_screen: (functions.default_screen)(display) as usize,
                is_local: c_int::from(address.sa_family) == libc::AF_UNIX,
                shared_memory_opcode: OnceCell::new(),
            }
        }
    }

    fn while_open<T>(&self, body: impl FnOnce(Pointer) -> T) -> Option<T> {
        self.xcb.read().map(|xcb| body(xcb as Pointer))
    }

    pub fn is_open(&self) -> bool {
        self.while_open(|_| ()).is_some()
    }

    pub fn generate_id(&self) -> u32 {
        // SAFETY: the connection is open.
        self.while_open(|xcb| unsafe { (self.functions.generate_id)(xcb) }).unwrap_or(0)
    }

    pub fn flush(&self) {
        // SAFETY: the connection is open.
        self.while_open(|xcb| unsafe { (self.functions.flush)(xcb) });
    }

    /// `header` is the opcode and the byte after it. `words` and then `data` follow the length.
    pub(super) fn send(
        &self,
        header: [u8; 2],
        words: &[u32],
        data: &[u8],
        replies: bool,
        file: Option<OwnedFd>,
    ) -> Cookie<'_> {
        let mut first = [header[0], header[1], 0, 0];
        let parts: [&[u8]; 3] = [bytemuck::cast_slice(words), data, &[0; 3][..data.len().wrapping_neg() % 4]];
        // XCB uses two entries before the request's own.
        let mut vectors = [libc::iovec { iov_base: null_mut(), iov_len: 0 }; 6];
        vectors[2] = libc::iovec { iov_base: first.as_mut_ptr().cast(), iov_len: 4 };
        for (vector, part) in vectors[3..].iter_mut().zip(parts) {
            *vector = libc::iovec { iov_base: part.as_ptr().cast_mut().cast(), iov_len: part.len() };
        }
        let info = RequestInfo { parts: 4, extension: null_mut(), opcode: header[0], is_void: u8::from(!replies) };
        let sequence = self.while_open(|xcb| {
            let (files, mut file) = (c_uint::from(file.is_some()), file.map_or(-1, IntoRawFd::into_raw_fd));
            // SAFETY: the connection is open, and XCB writes only to the first part. It takes over the file.
            unsafe { (self.functions.send)(xcb, CHECKED, vectors.as_mut_ptr().add(2), &info, files, &mut file) }
        });
        Cookie(self, sequence.filter(|&sequence| sequence != 0))
    }

    /// An `XVisualInfo *` for the program to free.
    pub fn visual_info(&self, screen: usize, visual: u32) -> usize {
        let template = VisualInfo { id: visual.into(), screen: screen as c_int, ..VisualInfo::default() };
        let display = self.display as Pointer;
        // SAFETY: the display is open.
        let find = |_| unsafe { (self.functions.visual_info)(display, VISUAL_ID_AND_SCREEN, &template, &mut 0) };
        self.while_open(find).map_or(0, |info| info as usize)
    }

    /// Calls the program's error handler, which may call back in or exit, so no lock may be held.
    pub fn raise(&self, XError { code, major, minor, resource }: XError) {
        let (functions, display) = (self.functions, self.display as Pointer);
        // SAFETY: the program passed this display to the call that failed. Xlib only gives its handler in an exchange.
        unsafe {
            let serial = (functions.next_request)(display);
            (functions.no_op)(display);
            let handler = (functions.set_error_handler)(None);
            (functions.set_error_handler)(handler);
            let mut event = ErrorEvent { kind: 0, display, resource: resource as c_ulong, serial, code, major, minor };
            handler.map(|handler| handler(display, &mut event));
        }
    }
}

impl Cookie<'_> {
    /// Waits for the reply's bytes. `None` stands for an error.
    pub fn reply(mut self) -> Option<Vec<u8>> {
        let (functions, sequence) = (self.0.functions, self.1.take()?);
        // SAFETY: the connection is open. A reply has 32 bytes and as many more words as it says, and is ours to free.
        self.0.while_open(|xcb| unsafe {
            let mut error = null_mut();
            let reply = (functions.wait)(xcb, sequence, &mut error);
            let bytes = (!reply.is_null())
                .then(|| std::slice::from_raw_parts(reply.cast::<u8>(), 32 + 4 * *reply.add(1) as usize).to_vec());
            libc::free(reply.cast());
            libc::free(error);
            bytes
        })?
    }

    /// Waits to learn whether a request that has no reply was carried out.
    pub fn succeeded(mut self) -> bool {
        let (functions, Some(sequence)) = (self.0.functions, self.1.take()) else { return false };
        // SAFETY: the connection is open, and the error is ours to free.
        let check = |xcb| unsafe {
            let error = (functions.check)(xcb, sequence);
            libc::free(error);
            error.is_null()
        };
        self.0.while_open(check).unwrap_or(false)
    }
}

impl Drop for Cookie<'_> {
    fn drop(&mut self) {
        if let Some(sequence) = self.1 {
            // SAFETY: the connection is open.
            self.0.while_open(|xcb| unsafe { (self.0.functions.discard)(xcb, sequence) });
        }
    }
}
