//! Displays (EGL 1.5 §3.2).

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;
use tilegl_system::lock;

use super::config::{self, EglConfig};
use super::context::EglContext;
use super::enums::*;
use super::platform::Platform;
use super::surface::EglSurface;
use super::sync::EglSync;
use super::{EglResult, debug};
use crate::gl::EglImages;
use crate::host::glvnd;
use crate::window::refusal::{refusal, require};
use crate::window::table::{Table, register};
use crate::window::x11::Connection;
use crate::window::{Attributes, wayland};

pub enum System {
    None,
    X11(Arc<Connection>),
    /// With no display of the program's, there can be no window.
    Wayland(Option<wayland::Display>),
}

impl System {
    pub fn x11(&self) -> Option<&Arc<Connection>> {
        if let System::X11(connection) = self { Some(connection) } else { None }
    }
}

/// A display from `eglInitialize` to `eglTerminate`. A table is locked only to look an object up or to change an entry.
pub struct Display {
    pub(super) handle: usize,
    pub(super) system: System,
    pub(super) configs: Vec<EglConfig>,
    pub(super) contexts: Mutex<Table<EglContext>>,
    pub(super) surfaces: Mutex<Table<EglSurface>>,
    pub(super) syncs: Mutex<Table<EglSync>>,
    pub(super) images: EglImages,
    has_blob_cache: AtomicBool,
}

impl Display {
    /// The cache is never used. Compiling is about as fast as loading from it would be.
    pub fn accept_blob_cache(&self, functions: [usize; 2]) -> EglResult {
        require!(!functions.contains(&0), EGL_BAD_PARAMETER, "a function is null");
        require!(
            !self.has_blob_cache.swap(true, Ordering::Relaxed),
            EGL_BAD_PARAMETER,
            "the display has a cache already"
        );
        Ok(())
    }
}

type Entry = (Platform, Option<Arc<Display>>);

/// An entry is never removed, as its handle stays valid.
static DISPLAYS: Mutex<Table<Entry>> = Mutex::new(Table::new());

fn display_of(platform: Platform) -> usize {
    let mut displays = DISPLAYS.lock();
    let known = displays.iter_mut().find(|(_, entry)| entry.0.is_same_display(platform)).map(|(&handle, entry)| {
        entry.0 = platform;
        handle
    });
    let handle = known.unwrap_or_else(|| register(&mut displays, (platform, None)));
    drop(displays);
    glvnd::note_display(handle);
    handle
}

fn with_entry<T>(handle: usize, body: impl FnOnce(&mut Entry) -> T) -> EglResult<T> {
    DISPLAYS.lock().get_mut(&handle).map(body).ok_or_else(|| refusal!(EGL_BAD_DISPLAY, "{handle:#x} is not a display"))
}

pub(super) fn check_display(handle: usize) -> EglResult {
    with_entry(handle, |_| ())
}

pub fn with_display<T>(handle: usize, body: impl FnOnce(&Display) -> EglResult<T>) -> EglResult<T> {
    let display = with_entry(handle, |entry| entry.1.clone())?;
    body(&*display.ok_or_else(|| refusal!(EGL_NOT_INITIALIZED, "the display needs eglInitialize first"))?)
}

pub fn get_display(native: usize) -> EglResult<usize> {
    Platform::guess(native).map(display_of)
}

pub fn get_platform_display(platform: i32, native: usize, attributes: Attributes) -> EglResult<usize> {
    Platform::parse(platform, native, attributes).map(display_of)
}

pub fn initialize(handle: usize) -> EglResult {
    let (platform, existing) = with_entry(handle, |entry| entry.clone())?;
    if let Some(existing) = existing {
        if existing.system.x11().is_none_or(|connection| connection.is_open()) {
            return Ok(());
        }
        terminate(handle)?;
    }
    let system = platform.connect()?;
    let screen = system.x11().map(|x| x.screens.get(platform.screen().unwrap_or(x.default_screen)));
    require!(!matches!(screen, Some(None)), EGL_NOT_INITIALIZED, "the X server has no such screen");
    let configs = config::list(screen.flatten(), matches!(system, System::Wayland(_)));
    let (contexts, surfaces, syncs, images, has_blob_cache) = Default::default();
    let display = Arc::new(Display { handle, system, configs, contexts, surfaces, syncs, images, has_blob_cache });
    with_entry(handle, |entry| _ = entry.1.get_or_insert_with(|| display.clone()))
}

/// What is current lives on until it is released, and a connection of our own closes with the last surface on it.
pub fn terminate(handle: usize) -> EglResult {
    let Some(display) = with_entry(handle, |entry| entry.1.take())? else { return Ok(()) };
    lock(&display.images).clear();
    display.syncs.lock().values().for_each(EglSync::close);
    let surfaces = std::mem::take(&mut *display.surfaces.lock());
    surfaces.into_values().for_each(|surface| surface.close());
    display.system.x11().inspect(|connection| connection.give_back());
    debug::forget_objects_of(handle);
    Ok(())
}
