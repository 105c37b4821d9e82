//! The program's `wl_egl_window`, whose layout libwayland-egl shares with drivers.

use std::ffi::{c_int, c_void};
use std::sync::{Arc, Mutex};

use tilegl_system::lock;

use super::client::{Queue, Surface};

/// The first with this layout. Later ones only add to it.
const VERSION: isize = 3;
/// Before there were versions, a pointer stood in that place.
const LOWEST_POINTER: isize = 4096;

#[repr(C)]
struct EglWindow {
    version: isize,
    size: [c_int; 2],
    offset: [c_int; 2],
    attached_size: [c_int; 2],
    driver_data: *const c_void,
    on_resize: Option<unsafe extern "C" fn(*mut EglWindow, *const c_void)>,
    on_destroy: Option<unsafe extern "C" fn(*const c_void)>,
    surface: usize,
}

struct State {
    /// Zero once the program has destroyed it.
    address: usize,
    size: [c_int; 2],
    /// The sum of the moves since the last frame.
    offset: [c_int; 2],
}

pub struct NativeWindow(Arc<Mutex<State>>);

pub enum Unusable {
    NotAWindow,
    Taken,
}

/// # Safety
/// The window must be valid, and `state` the data that we gave it.
unsafe extern "C" fn resized(window: *mut EglWindow, state: *const c_void) {
    // SAFETY: the caller promises both.
    let (window, mut state) = unsafe { (&*window, lock(&*state.cast::<Mutex<State>>())) };
    state.size = window.size;
    state.offset = [0, 1].map(|axis| state.offset[axis].saturating_add(window.offset[axis]));
}

/// # Safety
/// `state` must be the data that we gave the window.
unsafe extern "C" fn destroyed(state: *const c_void) {
    // SAFETY: the caller promises it.
    lock(unsafe { &*state.cast::<Mutex<State>>() }).address = 0;
}

impl NativeWindow {
    /// `address` is what the program gave as its window. The surface is `None` if memory is short.
    pub fn adopt(address: usize, queue: &Arc<Queue>) -> Result<(NativeWindow, Option<Surface>), Unusable> {
        // SAFETY: the caller of the exported function promises null or a window.
        let window = unsafe { (address as *mut EglWindow).as_mut() };
        let window = window.filter(|it| (VERSION..LOWEST_POINTER).contains(&it.version)).ok_or(Unusable::NotAWindow)?;
        if !window.driver_data.is_null() {
            return Err(Unusable::Taken);
        }
        let state = Arc::new(Mutex::new(State { address, size: window.size, offset: [0; 2] }));
        window.driver_data = Arc::as_ptr(&state).cast();
        window.on_resize = Some(resized);
        window.on_destroy = Some(destroyed);
        // SAFETY: a window has its surface, and the program promises that it is on this display.
        Ok((NativeWindow(state), unsafe { Surface::wrap(queue, window.surface) }))
    }

    /// `None` once the program has destroyed the window.
    pub fn size(&self) -> Option<[u32; 2]> {
        let state = lock(&self.0);
        (state.address != 0).then(|| state.size.map(|side| side.max(1) as u32))
    }

    /// Tells the window that a frame of this size is being shown, and returns how far the frame moves it.
    pub fn attach(&self, size: [u32; 2]) -> [i32; 2] {
        let mut state = lock(&self.0);
        // SAFETY: the address is zero, or the window still exists.
        if let Some(window) = unsafe { (state.address as *mut EglWindow).as_mut() } {
            window.attached_size = size.map(|side| side as c_int);
        }
        // A move belongs to the frame that has the size which came with it.
        if state.size.map(|side| side as u32) == size { std::mem::take(&mut state.offset) } else { [0; 2] }
    }
}

impl Drop for NativeWindow {
    fn drop(&mut self) {
        // SAFETY: the address is zero, or the window still exists.
        if let Some(window) = unsafe { (lock(&self.0).address as *mut EglWindow).as_mut() } {
            (window.driver_data, window.on_resize, window.on_destroy) = (std::ptr::null(), None, None);
        }
    }
}
