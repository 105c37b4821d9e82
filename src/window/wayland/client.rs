//! libwayland-client, as far as a window needs it. Our objects are on a queue of our own, so the program never sees their events.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::os::fd::{AsRawFd, BorrowedFd};
use std::ptr::{null, null_mut};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use tilegl_system::lock;

use crate::host::fork::Process;
use crate::window::library::{Pointer, functions, symbol};

const LIBRARY: &CStr = c"libwayland-client.so.0";

type Dispatcher = unsafe extern "C" fn(*const c_void, Pointer, u32, Pointer, *const Argument) -> c_int;

functions! {
    CLIENT: Client, by symbol;
    c"libwayland-client.so.0":
        connect = c"wl_display_connect" fn(*const c_char) -> Pointer,
        disconnect = c"wl_display_disconnect" fn(Pointer),
        error = c"wl_display_get_error" fn(Pointer) -> c_int,
        socket = c"wl_display_get_fd" fn(Pointer) -> c_int,
        flush = c"wl_display_flush" fn(Pointer) -> c_int,
        new_queue = c"wl_display_create_queue" fn(Pointer) -> Pointer,
        destroy_queue = c"wl_event_queue_destroy" fn(Pointer),
        prepare_read = c"wl_display_prepare_read_queue" fn(Pointer, Pointer) -> c_int,
        read = c"wl_display_read_events" fn(Pointer) -> c_int,
        cancel_read = c"wl_display_cancel_read" fn(Pointer),
        dispatch = c"wl_display_dispatch_queue_pending" fn(Pointer, Pointer) -> c_int,
        new_wrapper = c"wl_proxy_create_wrapper" fn(Pointer) -> Pointer,
        destroy_wrapper = c"wl_proxy_wrapper_destroy" fn(Pointer),
        set_queue = c"wl_proxy_set_queue" fn(Pointer, Pointer),
        version = c"wl_proxy_get_version" fn(Pointer) -> u32,
        listen = c"wl_proxy_add_dispatcher" fn(Pointer, Dispatcher, *const c_void, Pointer) -> c_int,
        send = c"wl_proxy_marshal_array" fn(Pointer, u32, *mut Argument),
        create = c"wl_proxy_marshal_array_constructor_versioned" fn(Pointer, u32, *mut Argument, Pointer, u32) -> Pointer,
        destroy = c"wl_proxy_destroy" fn(Pointer);
}

/// `union wl_argument`.
#[derive(Clone, Copy)]
#[repr(C)]
pub union Argument {
    number: i32,
    pointer: *const c_void,
}

const NEW_OBJECT: Argument = Argument { pointer: null() };

fn number(number: i32) -> Argument {
    Argument { number }
}

/// A `wl_display *` that the program keeps open for as long as it has windows.
#[derive(Clone, Copy)]
pub struct Display(usize);

pub struct Queue {
    client: &'static Client,
    display: Display,
    queue: usize,
    opener: Process,
}

/// What an object has heard: the one event of a buffer or a callback, or the registry's name for `wl_shm`.
type Heard = Mutex<Option<i32>>;

struct Proxy {
    queue: Arc<Queue>,
    address: usize,
    /// It stands in for an object of the program.
    is_wrapper: bool,
    heard: Arc<Heard>,
}

pub struct Shm(Proxy);
pub struct Surface(Proxy);
pub struct Buffer(Proxy);
pub struct Callback(Proxy);

/// # Safety
/// `heard` must be the object's [`Heard`].
unsafe extern "C" fn hear_any(heard: *const c_void, _: Pointer, _: u32, _: Pointer, _: *const Argument) -> c_int {
    // SAFETY: the caller promises it.
    *lock(unsafe { &*heard.cast::<Heard>() }) = Some(0);
    0
}

/// # Safety
/// The same, and the event must be a registry's.
unsafe extern "C" fn hear_shm(heard: *const c_void, _: Pointer, event: u32, _: Pointer, of: *const Argument) -> c_int {
    // SAFETY: the first event, `global`, has a number and then a string.
    unsafe {
        if event == 0 && CStr::from_ptr((*of.add(1)).pointer.cast()) == c"wl_shm" {
            *lock(&*heard.cast::<Heard>()) = Some((*of).number);
        }
    }
    0
}

impl Display {
    /// `None` if the library is missing or the connection is broken. `address` must have passed `NativeDisplay::at`.
    pub fn of(address: usize) -> Option<Display> {
        // SAFETY: the caller of the exported function promises an open display.
        (unsafe { (CLIENT.as_ref()?.error)(address as Pointer) } == 0).then_some(Display(address))
    }

    /// Whether the compositor that `WAYLAND_DISPLAY` names answers.
    pub fn default_answers() -> bool {
        // SAFETY: the connection is our own, and is not used again.
        CLIENT.as_ref().is_some_and(|client| unsafe {
            let display = (client.connect)(null());
            (!display.is_null()).then(|| (client.disconnect)(display)).is_some()
        })
    }
}

impl Queue {
    pub fn new(display: Display) -> Option<Arc<Queue>> {
        let client = CLIENT.as_ref()?;
        // SAFETY: the display is open.
        let queue = unsafe { (client.new_queue)(display.0 as Pointer) } as usize;
        (queue != 0).then(|| Arc::new(Queue { client, display, queue, opener: Process::current() }))
    }

    /// False once the compositor has gone, and in a forked child, which must leave its parent's connection alone.
    pub fn is_usable(&self) -> bool {
        self.opener.is_current() && Display::of(self.display.0).is_some()
    }

    /// Sends what is waiting, and takes events until `holds` or the time is up. `None` if the connection is broken.
    pub fn wait(&self, time: Duration, holds: impl Fn() -> bool) -> Option<bool> {
        let (client, display, queue) = (self.client, self.display.0 as Pointer, self.queue as Pointer);
        let (start, mut has_looked) = (Instant::now(), false);
        while self.is_usable() {
            let left = time.saturating_sub(start.elapsed());
            // SAFETY: the display and the queue are open, and a read that was prepared is either made or cancelled.
            unsafe {
                (client.dispatch)(display, queue);
                if has_looked && (holds() || left.is_zero()) {
                    return Some(holds());
                }
                if (client.prepare_read)(display, queue) != 0 {
                    continue;
                }
                let is_full =
                    (client.flush)(display) < 0 && std::io::Error::last_os_error().raw_os_error() == Some(libc::EAGAIN);
                let events = libc::POLLIN | if is_full { libc::POLLOUT } else { 0 };
                let mut socket = libc::pollfd { fd: (client.socket)(display), events, revents: 0 };
                libc::poll(&mut socket, 1, if holds() { 0 } else { left.as_micros().div_ceil(1000) as c_int });
                if socket.revents & !libc::POLLOUT != 0 {
                    (client.read)(display);
                } else {
                    (client.cancel_read)(display);
                }
            }
            has_looked = true;
        }
        None
    }

    /// `None` if the compositor has none, or does not answer in time.
    pub fn bind_shm(self: &Arc<Queue>, time: Duration) -> Option<Shm> {
        let (sync, get_registry, bind) = (0, 1, 0);
        // SAFETY: the display is open, and the arguments are those of each request.
        unsafe {
            let display = Proxy::wrap(self, self.display.0)?;
            let registry = display.create(get_registry, &[NEW_OBJECT], c"wl_registry_interface", hear_shm)?;
            let answer = display.create(sync, &[NEW_OBJECT], c"wl_callback_interface", hear_any)?;
            self.wait(time, || answer.has_heard())?;
            let name = (*lock(&registry.heard))?;
            let arguments = [number(name), Argument { pointer: c"wl_shm".as_ptr().cast() }, number(1), NEW_OBJECT];
            registry.create(bind, &arguments, c"wl_shm_interface", hear_any).map(Shm)
        }
    }
}

impl Drop for Queue {
    fn drop(&mut self) {
        if self.opener.is_current() {
            // SAFETY: each object on it has kept it alive until now.
            unsafe { (self.client.destroy_queue)(self.queue as Pointer) };
        }
    }
}

impl Proxy {
    /// # Safety
    /// `object` must be a proxy on the queue's display.
    unsafe fn wrap(queue: &Arc<Queue>, object: usize) -> Option<Proxy> {
        // SAFETY: the caller promises it.
        let wrapper = Some(unsafe { (queue.client.new_wrapper)(object as Pointer) }).filter(|it| !it.is_null())?;
        // SAFETY: the wrapper is new.
        unsafe { (queue.client.set_queue)(wrapper, queue.queue as Pointer) };
        Some(Proxy { queue: queue.clone(), address: wrapper as usize, is_wrapper: true, heard: Arc::default() })
    }

    /// # Safety
    /// The arguments must be those of the request.
    unsafe fn send(&self, request: u32, arguments: &[Argument]) {
        if self.queue.is_usable() {
            // SAFETY: the caller promises it.
            unsafe { (self.queue.client.send)(self.address as Pointer, request, arguments.to_vec().as_mut_ptr()) };
        }
    }

    /// # Safety
    /// The same, and the interface and the dispatcher must be those of what it makes.
    unsafe fn create(&self, request: u32, arguments: &[Argument], interface: &CStr, hear: Dispatcher) -> Option<Proxy> {
        let (client, heard) = (self.queue.client, Arc::<Heard>::default());
        let interface = symbol(LIBRARY, interface).filter(|_| self.queue.is_usable())?;
        // SAFETY: the caller promises it, and `heard` outlives the object.
        let made = unsafe {
            let made = (client.create)(self.address as Pointer, request, arguments.to_vec().as_mut_ptr(), interface, 1);
            (!made.is_null()).then(|| (client.listen)(made, hear, Arc::as_ptr(&heard).cast(), null_mut()))?;
            made
        };
        Some(Proxy { queue: self.queue.clone(), address: made as usize, is_wrapper: false, heard })
    }

    fn has_heard(&self) -> bool {
        lock(&self.heard).is_some()
    }
}

impl Drop for Proxy {
    fn drop(&mut self) {
        let client = self.queue.client;
        if self.queue.opener.is_current() {
            // SAFETY: it is ours, and is not used again.
            unsafe { (if self.is_wrapper { client.destroy_wrapper } else { client.destroy })(self.address as Pointer) };
        }
    }
}

impl Shm {
    /// Over a file of rows of blue, green, red and alpha bytes, which every compositor takes.
    pub fn new_buffer(&self, file: BorrowedFd, size: [u32; 2], is_opaque: bool) -> Option<Buffer> {
        let (create_pool, create_buffer, destroy_pool) = (0, 0, 1);
        let [width, height] = size.map(|side| side as i32);
        // SAFETY: the arguments are those of each request, and the library makes its own copy of the descriptor.
        unsafe {
            let arguments = [NEW_OBJECT, number(file.as_raw_fd()), number(4 * width * height)];
            let pool = self.0.create(create_pool, &arguments, c"wl_shm_pool_interface", hear_any)?;
            let [offset, width, height, stride, format] = [0, width, height, 4 * width, is_opaque.into()].map(number);
            let arguments = [NEW_OBJECT, offset, width, height, stride, format];
            let buffer = pool.create(create_buffer, &arguments, c"wl_buffer_interface", hear_any);
            pool.send(destroy_pool, &[]);
            buffer.inspect(|buffer| *lock(&buffer.heard) = Some(0)).map(Buffer)
        }
    }
}

impl Buffer {
    pub fn is_free(&self) -> bool {
        self.0.has_heard()
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        // SAFETY: the first request is `destroy`, which has no arguments.
        unsafe { self.0.send(0, &[]) };
    }
}

impl Callback {
    pub fn is_done(&self) -> bool {
        self.0.has_heard()
    }
}

impl Surface {
    const ATTACH: u32 = 1;
    const DAMAGE: u32 = 2;
    const FRAME: u32 = 3;
    const COMMIT: u32 = 6;
    /// Since versions 4 and 5.
    const DAMAGE_BUFFER: u32 = 9;
    const OFFSET: u32 = 10;

    /// # Safety
    /// `surface` must be a `wl_surface *` on the queue's display.
    pub unsafe fn wrap(queue: &Arc<Queue>, surface: usize) -> Option<Surface> {
        // SAFETY: the caller promises it.
        unsafe { Proxy::wrap(queue, surface) }.map(Surface)
    }

    /// It is done when the compositor wants the frame after the next commit.
    pub fn ask_for_frame(&self) -> Option<Callback> {
        // SAFETY: the argument is that of the request.
        unsafe { self.0.create(Surface::FRAME, &[NEW_OBJECT], c"wl_callback_interface", hear_any) }.map(Callback)
    }

    /// The damaged rectangles are the buffer's, from its top left. With none, all of it has changed.
    pub fn show(&self, buffer: &Buffer, offset: [i32; 2], damage: &[[i32; 4]]) {
        *lock(&buffer.0.heard) = None;
        // SAFETY: the arguments are those of each request, and the surface's version has it.
        unsafe {
            let version = (self.0.queue.client.version)(self.0.address as Pointer);
            let [x, y] = if version < 5 { offset } else { [0, 0] }.map(number);
            self.0.send(Surface::ATTACH, &[Argument { pointer: buffer.0.address as _ }, x, y]);
            if version >= 5 && offset != [0, 0] {
                self.0.send(Surface::OFFSET, &offset.map(number));
            }
            // The older request is in the surface's units, and only the program knows its scale.
            if version < 4 || damage.is_empty() {
                self.0.send(Surface::DAMAGE, &[0, 0, i32::MAX, i32::MAX].map(number));
            } else {
                damage.iter().for_each(|rectangle| self.0.send(Surface::DAMAGE_BUFFER, &rectangle.map(number)));
            }
            self.0.send(Surface::COMMIT, &[]);
        }
    }
}
