//! EGL 1.5 for desktop OpenGL, on X11 or with no window system.

mod config;
mod context;
mod image;
mod surface;
mod sync;

use std::ffi::CStr;
use std::sync::Arc;

pub use context::{current_api_is_gl, release_thread, select_api, wait_client, wait_native};
use enums::*;
use parking_lot::Mutex;
use tilegl_system::lock;

use super::Attributes;
use super::table::{Table, register};
use super::x11::Connection;
use crate::gl::EglImages;

pub mod enums {
    include!(concat!(env!("OUT_DIR"), "/egl_enums.rs"));
}

/// The error is what `eglGetError` will return.
pub type EglResult<T = ()> = Result<T, i32>;

/// The handle of the one device.
pub const DEVICE: usize = 0xde71ce;

const CLIENT_EXTENSIONS: &CStr = c"EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration \
    EGL_EXT_device_query EGL_EXT_platform_base EGL_EXT_platform_device EGL_EXT_platform_x11 \
    EGL_KHR_client_get_all_proc_addresses EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless";

const DISPLAY_EXTENSIONS: &CStr = c"EGL_EXT_create_context_robustness EGL_KHR_context_flush_control \
    EGL_KHR_create_context EGL_KHR_create_context_no_error EGL_KHR_fence_sync EGL_KHR_get_all_proc_addresses \
    EGL_KHR_gl_colorspace EGL_KHR_gl_renderbuffer_image EGL_KHR_gl_texture_2D_image EGL_KHR_gl_texture_3D_image \
    EGL_KHR_gl_texture_cubemap_image EGL_KHR_image_base EGL_KHR_no_config_context EGL_KHR_surfaceless_context \
    EGL_KHR_wait_sync EGL_MESA_configless_context";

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

pub struct Display {
    handle: usize,
    platform: Platform,
    connection: Option<Arc<Connection>>,
    /// Empty unless the display is initialised.
    configs: Vec<config::EglConfig>,
    contexts: Table<context::EglContext>,
    surfaces: Table<surface::EglSurface>,
    syncs: Table<()>,
    images: EglImages,
}

/// A display is never freed, as its handle stays valid.
static DISPLAYS: Mutex<Table<(Platform, Arc<Mutex<Display>>)>> = Mutex::new(Table::new());

fn require(holds: bool, error: i32) -> EglResult {
    if holds { Ok(()) } else { Err(error) }
}

fn display_of(platform: Platform) -> usize {
    let mut displays = DISPLAYS.lock();
    if let Some((&handle, _)) = displays.iter().find(|(_, entry)| entry.0 == platform) {
        return handle;
    }
    let (contexts, surfaces, syncs, images) = Default::default();
    let display =
        Display { handle: 0, platform, connection: None, configs: Vec::new(), contexts, surfaces, syncs, images };
    let display = Arc::new(Mutex::new(display));
    let handle = register(&mut displays, (platform, display.clone()));
    display.lock().handle = handle;
    handle
}

pub fn get_display(native: usize) -> usize {
    display_of(match native {
        0 if std::env::var_os("EGL_PLATFORM").is_some_and(|name| name == "surfaceless") => Platform::Surfaceless,
        0 => Platform::Default,
        display => Platform::X11 { display, screen: None },
    })
}

pub fn get_platform_display(platform: i32, native: usize, attributes: Attributes) -> EglResult<usize> {
    let (platform, known): (Platform, &[i32]) = match (platform, native) {
        (EGL_PLATFORM_X11_KHR, display) => {
            let screen = super::attribute(attributes, EGL_PLATFORM_X11_SCREEN_KHR).map(|screen| screen as usize);
            (Platform::X11 { display, screen }, &[EGL_PLATFORM_X11_SCREEN_KHR])
        }
        (EGL_PLATFORM_SURFACELESS_MESA, 0) => (Platform::Surfaceless, &[]),
        (EGL_PLATFORM_DEVICE_EXT, DEVICE) => (Platform::Device, &[]),
        _ => return Err(EGL_BAD_PARAMETER),
    };
    require(attributes.iter().all(|pair| known.contains(&pair.0)), EGL_BAD_ATTRIBUTE)?;
    Ok(display_of(platform))
}

/// Runs `body` on a display, initialised or not.
pub fn with_any_display<T>(handle: usize, body: impl FnOnce(&mut Display) -> EglResult<T>) -> EglResult<T> {
    let display = DISPLAYS.lock().get(&handle).ok_or(EGL_BAD_DISPLAY)?.1.clone();
    body(&mut display.lock())
}

pub fn with_display<T>(handle: usize, body: impl FnOnce(&mut Display) -> EglResult<T>) -> EglResult<T> {
    with_any_display(handle, |display| {
        require(!display.configs.is_empty(), EGL_NOT_INITIALIZED)?;
        body(display)
    })
}

pub fn query_string(display: usize, name: i32) -> EglResult<&'static CStr> {
    match (display, name) {
        (0, EGL_EXTENSIONS) => Ok(CLIENT_EXTENSIONS),
        (0, EGL_VERSION) => Ok(c"1.5 tilegl"),
        _ => with_display(display, |_| match name {
            EGL_CLIENT_APIS => Ok(c"OpenGL"),
            EGL_EXTENSIONS => Ok(DISPLAY_EXTENSIONS),
            EGL_VENDOR => Ok(c"tilegl"),
            EGL_VERSION => Ok(c"1.5 tilegl"),
            _ => Err(EGL_BAD_PARAMETER),
        }),
    }
}

pub fn query_device_string(device: usize, name: i32) -> EglResult<&'static CStr> {
    require(device == DEVICE, EGL_BAD_DEVICE_EXT)?;
    require(name == EGL_EXTENSIONS, EGL_BAD_PARAMETER)?;
    Ok(c"EGL_MESA_device_software")
}

impl Display {
    pub fn initialize(&mut self) -> EglResult {
        if self.connection.take_if(|connection| !connection.is_open()).is_some() {
            self.terminate();
        }
        if !self.configs.is_empty() {
            return Ok(());
        }
        let known = self.connection.take();
        let (connection, screen) = match self.platform {
            Platform::Default => (known.or_else(Connection::open_default), None),
            Platform::X11 { display, screen } => {
                let open = || if display == 0 { Connection::open_default() } else { Connection::of(display) };
                (Some(known.or_else(open).ok_or(EGL_NOT_INITIALIZED)?), screen)
            }
            Platform::Surfaceless | Platform::Device => (None, None),
        };
        let screen = connection.as_ref().map(|x| x.screens.get(screen.unwrap_or(x.default_screen)));
        self.configs = config::list(screen.map(|screen| screen.ok_or(EGL_NOT_INITIALIZED)).transpose()?);
        self.connection = connection;
        Ok(())
    }

    /// What is current lives on until it is released.
    pub fn terminate(&mut self) {
        self.configs.clear();
        self.contexts.clear();
        self.surfaces.clear();
        self.syncs.clear();
        lock(&self.images).clear();
    }
}
