//! Platforms and displays (EGL 1.5 §3.2).

use std::sync::Arc;

use parking_lot::Mutex;
use tilegl_device::Fence;
use tilegl_system::lock;

use super::config::{self, EglConfig};
use super::context::EglContext;
use super::enums::*;
use super::surface::EglSurface;
use super::{DEVICE, EglResult, bad_pair, name_of};
use crate::gl::EglImages;
use crate::window::refusal::{refusal, require};
use crate::window::table::{Table, register};
use crate::window::x11::{Connection, NativeDisplay};
use crate::window::{Attributes, attribute};

const PLATFORMS: &str = "on offer: X11 through Xlib, surfaceless, and the one device";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Platform {
    /// X11 if there is a server, and otherwise no window system.
    Default,
    /// A null display is the one that `DISPLAY` names.
    X11 {
        display: usize,
        screen: Option<usize>,
    },
    Surfaceless,
    Device,
}

/// A display from `eglInitialize` to `eglTerminate`. A table is locked only to look an object up or to change an entry.
pub struct Display {
    pub(super) handle: usize,
    pub(super) connection: Option<Arc<Connection>>,
    pub(super) configs: Vec<EglConfig>,
    pub(super) contexts: Mutex<Table<EglContext>>,
    pub(super) surfaces: Mutex<Table<EglSurface>>,
    pub(super) syncs: Mutex<Table<Fence>>,
    pub(super) images: EglImages,
}

type Entry = (Platform, Option<Arc<Display>>);

/// An entry is never removed, as its handle stays valid.
static DISPLAYS: Mutex<Table<Entry>> = Mutex::new(Table::new());

fn display_of(platform: Platform) -> usize {
    let mut displays = DISPLAYS.lock();
    let known = displays.iter().find(|(_, entry)| entry.0 == platform).map(|(&handle, _)| handle);
    known.unwrap_or_else(|| register(&mut displays, (platform, None)))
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

fn check_xlib(native: usize, code: i32) -> EglResult {
    let kind = if native == 0 { NativeDisplay::Xlib } else { NativeDisplay::at(native) };
    require!(kind != NativeDisplay::Wayland, code, "the native display is Wayland's; {PLATFORMS}");
    require!(kind == NativeDisplay::Xlib, code, "the native display {native:#x} is not Xlib's; {PLATFORMS}");
    Ok(())
}

pub fn get_display(native: usize) -> EglResult<usize> {
    // The specification gives no display, and no error either.
    check_xlib(native, EGL_SUCCESS)?;
    Ok(display_of(match native {
        0 if std::env::var_os("EGL_PLATFORM").is_some_and(|name| name == "surfaceless") => Platform::Surfaceless,
        0 => Platform::Default,
        display => Platform::X11 { display, screen: None },
    }))
}

fn connect(display: usize) -> Option<Arc<Connection>> {
    if display == 0 { Connection::open_default() } else { Connection::of(display) }
}

pub fn get_platform_display(platform: i32, native: usize, attributes: Attributes) -> EglResult<usize> {
    let (platform, known): (Platform, &[i32]) = match (platform, native) {
        (EGL_PLATFORM_X11_KHR, display) => {
            check_xlib(display, EGL_BAD_PARAMETER)?;
            let screen = attribute(attributes, EGL_PLATFORM_X11_SCREEN_KHR);
            if let Some(screen) = screen {
                let count = connect(display).map_or(i32::MAX, |connection| connection.screens.len() as i32);
                require!((0..count).contains(&screen), EGL_BAD_ATTRIBUTE, "the X server has no screen {screen}");
            }
            (Platform::X11 { display, screen: screen.map(|screen| screen as usize) }, &[EGL_PLATFORM_X11_SCREEN_KHR])
        }
        (EGL_PLATFORM_SURFACELESS_MESA, 0) => (Platform::Surfaceless, &[]),
        (EGL_PLATFORM_DEVICE_EXT, DEVICE) => (Platform::Device, &[]),
        _ => {
            let asked = name_of(platform);
            return Err(refusal!(EGL_BAD_PARAMETER, "{asked} was asked for, with display {native:#x}; {PLATFORMS}"));
        }
    };
    match attributes.iter().find(|pair| !known.contains(&pair.0)) {
        Some(&pair) => Err(bad_pair(EGL_BAD_ATTRIBUTE, pair, "a screen on X11, and no attribute elsewhere")),
        None => Ok(display_of(platform)),
    }
}

pub fn initialize(handle: usize) -> EglResult {
    let (platform, existing) = with_entry(handle, |entry| entry.clone())?;
    if let Some(existing) = existing {
        if existing.connection.as_ref().is_none_or(|connection| connection.is_open()) {
            return Ok(());
        }
        terminate(handle)?;
    }
    let (connection, screen) = match platform {
        Platform::Default => (connect(0), None),
        Platform::X11 { display, screen } => {
            check_xlib(display, EGL_NOT_INITIALIZED)?;
            let connection = connect(display);
            require!(
                connection.is_some(),
                EGL_NOT_INITIALIZED,
                "X11 was asked for, and its libraries or its server (DISPLAY={}) cannot be reached; {PLATFORMS}",
                std::env::var("DISPLAY").unwrap_or_default()
            );
            (connection, screen)
        }
        Platform::Surfaceless | Platform::Device => (None, None),
    };
    let screen = connection.as_ref().map(|x| x.screens.get(screen.unwrap_or(x.default_screen)));
    require!(!matches!(screen, Some(None)), EGL_NOT_INITIALIZED, "the X server has no such screen");
    let configs = config::list(screen.flatten());
    let (contexts, surfaces, syncs, images) = Default::default();
    let display = Arc::new(Display { handle, connection, configs, contexts, surfaces, syncs, images });
    with_entry(handle, |entry| _ = entry.1.get_or_insert_with(|| display.clone()))
}

/// What is current lives on until it is released, and a connection of our own closes with the last surface on it.
pub fn terminate(handle: usize) -> EglResult {
    with_entry(handle, |entry| entry.1.take())?.inspect(|display| lock(&display.images).clear());
    Ok(())
}
