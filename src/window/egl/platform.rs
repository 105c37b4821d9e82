//! The platforms, and the native displays that each takes (EGL 1.5 §3.2).

use std::sync::Arc;

use super::display::System;
use super::enums::*;
use super::{DEVICE, EglResult, bad_pair, check_device, name_of};
use crate::window::native_display::NativeDisplay;
use crate::window::refusal::{refusal, require};
use crate::window::x11::Connection;
use crate::window::{Attributes, attribute, wayland};

const PLATFORMS: &str = "on offer: X11 through Xlib or XCB, Wayland, surfaceless, and the one device";

/// A native display of zero is the one that the environment names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Platform {
    /// X11 if there is a server, and otherwise no window system.
    Default,
    Xlib {
        display: usize,
        screen: Option<usize>,
    },
    Xcb {
        connection: usize,
        screen: Option<usize>,
    },
    Wayland(usize),
    Surfaceless,
    Device,
}

fn check_kind(native: usize, kind: NativeDisplay, code: i32) -> EglResult {
    let suits = native == 0 || NativeDisplay::at(native) == kind;
    require!(suits, code, "the native display {native:#x} is not the platform's; {PLATFORMS}");
    Ok(())
}

impl Platform {
    /// For `eglGetDisplay`.
    pub fn guess(native: usize) -> EglResult<Platform> {
        if native == 0 {
            return Ok(match std::env::var("EGL_PLATFORM").as_deref() {
                Ok("surfaceless") => Platform::Surfaceless,
                Ok("wayland") => Platform::Wayland(0),
                _ => Platform::Default,
            });
        }
        match NativeDisplay::at(native) {
            NativeDisplay::Xlib => Ok(Platform::Xlib { display: native, screen: None }),
            NativeDisplay::Wayland => Ok(Platform::Wayland(native)),
            // The specification gives no display, and no error either.
            NativeDisplay::Other => {
                Err(refusal!(EGL_SUCCESS, "the native display {native:#x} is neither Xlib's nor Wayland's"))
            }
        }
    }

    pub fn parse(name: i32, native: usize, attributes: Attributes) -> EglResult<Platform> {
        let screen = |name| attribute(attributes, name).map(|screen| screen as u32 as usize);
        let (platform, known): (Platform, &[i32]) = match (name, native) {
            (EGL_PLATFORM_X11_KHR, display) => {
                check_kind(display, NativeDisplay::Xlib, EGL_BAD_PARAMETER)?;
                let screen = screen(EGL_PLATFORM_X11_SCREEN_KHR);
                (Platform::Xlib { display, screen }, &[EGL_PLATFORM_X11_SCREEN_KHR, EGL_DEVICE_EXT])
            }
            (EGL_PLATFORM_XCB_EXT, connection) => {
                let screen = screen(EGL_PLATFORM_XCB_SCREEN_EXT);
                (Platform::Xcb { connection, screen }, &[EGL_PLATFORM_XCB_SCREEN_EXT, EGL_DEVICE_EXT])
            }
            (EGL_PLATFORM_WAYLAND_KHR, display) => {
                check_kind(display, NativeDisplay::Wayland, EGL_BAD_PARAMETER)?;
                (Platform::Wayland(display), &[EGL_DEVICE_EXT])
            }
            (EGL_PLATFORM_SURFACELESS_MESA, 0) => (Platform::Surfaceless, &[EGL_DEVICE_EXT]),
            (EGL_PLATFORM_DEVICE_EXT, DEVICE) => (Platform::Device, &[]),
            _ => {
                let asked = name_of(name);
                return Err(refusal!(
                    EGL_BAD_PARAMETER,
                    "{asked} was asked for, with display {native:#x}; {PLATFORMS}"
                ));
            }
        };
        if let Some(&pair) = attributes.iter().find(|pair| !known.contains(&pair.0)) {
            return Err(bad_pair(
                EGL_BAD_ATTRIBUTE,
                pair,
                "a screen on X11, and a device where the platform is not one",
            ));
        }
        attribute(attributes, EGL_DEVICE_EXT).filter(|&it| it != 0).map(|it| check_device(it as usize)).transpose()?;
        if let Some(screen) = platform.screen() {
            let count = platform.x11().map_or(i32::MAX as usize, |connection| connection.screens.len());
            require!(screen < count, EGL_BAD_ATTRIBUTE, "the X server has no screen {}", screen as i32);
        }
        Ok(platform)
    }

    /// Where `DISPLAY` is set, the default display is X11's default one. They differ only if its server does not answer.
    pub fn is_same_display(self, other: Platform) -> bool {
        let has_server = std::env::var_os("DISPLAY").is_some_and(|name| !name.is_empty());
        let names_it = |platform| matches!(platform, Platform::Default | Platform::Xlib { display: 0, screen: None });
        self == other || (has_server && names_it(self) && names_it(other))
    }

    pub fn screen(self) -> Option<usize> {
        if let Platform::Xlib { screen, .. } | Platform::Xcb { screen, .. } = self { screen } else { None }
    }

    fn x11(self) -> Option<Arc<Connection>> {
        match self {
            Platform::Xlib { display: display @ 1.., .. } => Connection::of(display),
            Platform::Xcb { connection: connection @ 1.., .. } => Connection::of_xcb(connection),
            _ => Connection::open_default(),
        }
    }

    pub fn connect(self) -> EglResult<System> {
        let unreachable = |system: &str, variable: &str| {
            let value = std::env::var(variable).unwrap_or_default();
            refusal!(
                EGL_NOT_INITIALIZED,
                "{system} was asked for, and its libraries or its server ({variable}={value}) cannot be reached; {PLATFORMS}"
            )
        };
        match self {
            Platform::Default => Ok(self.x11().map_or(System::None, System::X11)),
            Platform::Xlib { .. } | Platform::Xcb { .. } => {
                if let Platform::Xlib { display, .. } = self {
                    check_kind(display, NativeDisplay::Xlib, EGL_NOT_INITIALIZED)?;
                }
                self.x11().map(System::X11).ok_or_else(|| unreachable("X11", "DISPLAY"))
            }
            Platform::Wayland(native) => {
                check_kind(native, NativeDisplay::Wayland, EGL_NOT_INITIALIZED)?;
                let display = match native {
                    0 => wayland::Display::default_answers().then_some(None),
                    _ => wayland::Display::of(native).map(Some),
                };
                display.map(System::Wayland).ok_or_else(|| unreachable("Wayland", "WAYLAND_DISPLAY"))
            }
            Platform::Surfaceless | Platform::Device => Ok(System::None),
        }
    }
}
