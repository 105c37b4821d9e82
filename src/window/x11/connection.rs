//! A connection to an X server: the program's, from Xlib or XCB, or one of our own.
//!
//! Requests go through XCB, where their errors come back to us and not to the program's handler, and where a reply can be
//! collected later. Any request may wait for `XLockDisplay`, so no lock may be held around one.

use std::ffi::{CStr, c_int, c_uint};
use std::os::fd::{IntoRawFd, OwnedFd};
use std::ptr::{null, null_mut};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, OnceLock};

use parking_lot::RwLock;

use super::gate::Gatekeeper;
use super::image::ImageRules;
use super::library::{Pointer, RequestInfo, XCB, Xcb};
use super::setup::{self, Screen};
use super::xlib;
use crate::host::fork::Process;

const CHECKED: c_int = 1;

pub struct Connection {
    functions: &'static Xcb,
    /// The program's `Display *`, or zero if it has none.
    pub display: usize,
    is_own: bool,
    /// The `xcb_connection_t *`, until the program closes the display. Every request does nothing after that.
    xcb: RwLock<Option<usize>>,
    opener: Process,
    /// The socket's address, which connections to the same server have in common.
    pub server: Vec<u8>,
    pub screens: Vec<Screen>,
    pub default_screen: usize,
    pub(super) image_rules: ImageRules,
    /// Whether the socket can carry file descriptors.
    pub(super) is_local: bool,
    pub(super) shared_memory_opcode: OnceLock<Option<u8>>,
    pub(super) gatekeeper: Gatekeeper,
    /// The numbers of our last request, of the last that we have seen the program send, and of the last that was answered.
    sent: AtomicU32,
    foreign: AtomicU32,
    answered: AtomicU32,
}

/// The number of a request. Numbers wrap around.
#[derive(Clone, Copy)]
pub struct Sequence(c_uint);

/// A request that was sent. Dropping it ignores the reply or the error.
pub struct Cookie<'a>(&'a Connection, Option<c_uint>);

impl Sequence {
    pub fn is_after(self, other: Sequence) -> bool {
        self.0.wrapping_sub(other.0) as i32 > 0
    }
}

impl Connection {
    /// Connects to the server that `DISPLAY` names.
    pub fn open_default() -> Option<Arc<Connection>> {
        std::env::var_os("DISPLAY").filter(|name| !name.is_empty())?;
        Connection::open(None).map(Arc::new)
    }

    /// With no Xlib display, the loss of the server cannot end the program.
    pub(super) fn open(name: Option<&CStr>) -> Option<Connection> {
        let (functions, mut screen) = (XCB.as_ref()?, 0);
        // SAFETY: the name is null or ends in NUL. Even a failure gives a connection, which is ours to close.
        unsafe {
            let xcb = (functions.connect)(name.map_or(null(), CStr::as_ptr), &mut screen);
            let mut connection = Connection::wrap(xcb, 0, screen as usize);
            match &mut connection {
                Some(connection) => connection.is_own = true,
                None => (functions.disconnect)(xcb),
            }
            connection
        }
    }

    /// An `xcb_connection_t *` of the program, which must stay open until [`Connection::give_back`].
    pub fn of_xcb(xcb: usize) -> Option<Arc<Connection>> {
        // SAFETY: the caller of the exported function promises an open connection.
        unsafe { Connection::wrap(xcb as Pointer, 0, 0) }.map(Arc::new)
    }

    /// XCB does not tell us when the program closes a connection, so we stop using it when the program may.
    pub fn give_back(&self) {
        if self.display == 0 && !self.is_own {
            self.forget();
        }
    }

    /// `None` if the connection is broken.
    ///
    /// # Safety
    /// `xcb` must stay open until [`Connection::forget`], or else be ours to close.
    pub(super) unsafe fn wrap(xcb: Pointer, display: usize, default_screen: usize) -> Option<Connection> {
        let functions = XCB.as_ref()?;
        let (mut server, mut len) = (vec![0_u8; 128], 128);
        // SAFETY: the connection is open, and the address has the room that is stated. The setup is eight bytes, and then
        // as many words as those say.
        let setup = unsafe {
            if (functions.has_error)(xcb) != 0 {
                return None;
            }
            libc::getpeername((functions.socket)(xcb), server.as_mut_ptr().cast(), &mut len);
            let setup = (functions.setup)(xcb);
            std::slice::from_raw_parts(setup.cast::<u8>(), 8 + 4 * usize::from(*setup.add(3)))
        };
        let (image_rules, [sent, foreign, answered]) = (ImageRules::announced(setup), Default::default());
        Some(Connection {
            functions,
            display,
            is_own: false,
            xcb: RwLock::new(Some(xcb as usize)),
            opener: Process::current(),
            is_local: c_int::from(super::protocol::half(&server, 0)) == libc::AF_UNIX,
            server,
            screens: setup::screens(setup, &image_rules),
            default_screen,
            image_rules,
            shared_memory_opcode: OnceLock::new(),
            gatekeeper: Gatekeeper::default(),
            sent,
            foreign,
            answered,
        })
    }

    /// The program is closing the display.
    pub(super) fn forget(&self) {
        *self.xcb.write() = None;
        self.gatekeeper.dismiss();
    }

    pub(super) fn while_open<T>(&self, body: impl FnOnce(Pointer) -> T) -> Option<T> {
        self.xcb.read().map(|xcb| body(xcb as Pointer))
    }

    /// For a call in which XCB may have to take the socket from Xlib.
    fn while_writable<T>(&self, body: impl FnOnce(Pointer) -> T) -> Option<T> {
        // SAFETY: the display is open.
        self.while_open(|xcb| unsafe { xlib::in_turn(self.display, || body(xcb)) })
    }

    /// False once the program has closed it, or it has been seen to break.
    pub fn is_open(&self) -> bool {
        // SAFETY: the connection is open.
        self.while_open(|xcb| unsafe { (self.functions.has_error)(xcb) }) == Some(0)
    }

    pub fn generate_id(&self) -> u32 {
        // SAFETY: the connection is open.
        self.while_writable(|xcb| unsafe { (self.functions.generate_id)(xcb) }).unwrap_or(0)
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
        let sequence = self.while_writable(|xcb| {
            let (files, mut file) = (c_uint::from(file.is_some()), file.map_or(-1, IntoRawFd::into_raw_fd));
            // SAFETY: the connection is open, and XCB writes only to the first part. It takes over the file.
            unsafe { (self.functions.send)(xcb, CHECKED, vectors.as_mut_ptr().add(2), &info, files, &mut file) }
        });
        Cookie(self, sequence.filter(|&sequence| sequence != 0).inspect(|&sequence| self.note_sent(sequence)))
    }

    fn note_sent(&self, sequence: u32) {
        let previous = sequence.wrapping_sub(1);
        if self.sent.swap(sequence, Ordering::Relaxed) != previous {
            self.foreign.store(previous, Ordering::Relaxed);
        }
    }

    fn note_answer(&self, sequence: u32) {
        let later = |known| Sequence(sequence).is_after(Sequence(known)).then_some(sequence);
        _ = self.answered.fetch_update(Ordering::Relaxed, Ordering::Relaxed, later);
        // Nobody else would free the events that every client gets.
        if self.is_own {
            // SAFETY: the connection is open, and each event is ours to free.
            self.while_open(|xcb| unsafe {
                let next = || Some((self.functions.queued_event)(xcb)).filter(|event| !event.is_null());
                std::iter::from_fn(next).for_each(|event| libc::free(event));
            });
        }
    }

    /// Whether the server is known to have carried out the request.
    pub(super) fn is_past(&self, request: Sequence) -> bool {
        !request.is_after(Sequence(self.answered.load(Ordering::Relaxed)))
    }

    /// The last request that the program itself sent before our last one.
    pub(super) fn last_of_the_program(&self) -> Sequence {
        Sequence(self.foreign.load(Ordering::Relaxed))
    }

    /// Takes up what [`Cookie::keep`] put aside.
    pub(super) fn resume(&self, request: Sequence) -> Cookie<'_> {
        Cookie(self, Some(request.0))
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        // Disconnecting shuts the socket down for every process that has it.
        if self.is_own && self.opener.is_current() {
            // SAFETY: the connection is our own, and is not used again.
            self.while_open(|xcb| unsafe { (self.functions.disconnect)(xcb) });
        }
    }
}

impl Cookie<'_> {
    /// Leaves the reply for later.
    pub fn keep(mut self) -> Option<Sequence> {
        self.1.take().map(Sequence)
    }

    /// Waits for the reply's bytes. `None` stands for an error.
    pub fn reply(mut self) -> Option<Vec<u8>> {
        let (functions, sequence) = (self.0.functions, self.1.take()?);
        // SAFETY: the connection is open. A reply has 32 bytes and as many more words as it says, and is ours to free.
        let bytes = self.0.while_open(|xcb| unsafe {
            let mut error = null_mut();
            let reply = (functions.wait)(xcb, sequence, &mut error);
            let bytes = (!reply.is_null())
                .then(|| std::slice::from_raw_parts(reply.cast::<u8>(), 32 + 4 * *reply.add(1) as usize).to_vec());
            libc::free(reply.cast());
            libc::free(error);
            bytes
        });
        self.0.note_answer(sequence);
        bytes?
    }

    /// Waits to learn whether a request that has no reply was carried out.
    pub fn succeeded(mut self) -> bool {
        let (functions, Some(sequence)) = (self.0.functions, self.1.take()) else { return false };
        // Otherwise XCB adds a request of its own, which would pass for the program's.
        self.0.sync();
        // SAFETY: the connection is open, and the error is ours to free.
        let check = |xcb| unsafe {
            let error = (functions.check)(xcb, sequence);
            libc::free(error);
            error.is_null()
        };
        self.0.while_open(check).unwrap_or(false) && self.0.is_open()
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
