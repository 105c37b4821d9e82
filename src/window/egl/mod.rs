//! EGL 1.5 for desktop OpenGL, on X11 or with no window system.

mod config;
mod context;
mod display;
mod image;
mod surface;
mod sync;

use std::ffi::CStr;

pub use context::{make_current, release_thread, select_api, selected_api, wait_client, wait_native};
pub use display::{Display, get_display, get_platform_display, initialize, terminate, with_display};
use enums::*;

use super::refusal::{self, Refusal, refusal, require};

pub mod enums {
    include!(concat!(env!("OUT_DIR"), "/egl_enums.rs"));
}

/// The code is what `eglGetError` will return.
pub type EglResult<T = ()> = Result<T, Refusal<i32>>;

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

pub fn name_of(value: i32) -> String {
    refusal::name(NAMES, value)
}

/// For a pair of a list that is not allowed there.
fn bad_pair(code: i32, (name, value): (i32, i32), offer: &str) -> Refusal<i32> {
    refusal!(code, "{} {} was asked for; on offer: {offer}", name_of(name), refusal::value(NAMES, value))
}

pub fn unknown_attribute(name: i32, owner: &str) -> Refusal<i32> {
    refusal!(EGL_BAD_ATTRIBUTE, "{} is not an attribute of {owner}", name_of(name))
}

pub fn check_device(device: usize) -> EglResult {
    require!(device == DEVICE, EGL_BAD_DEVICE_EXT, "{device:#x} is not the one device, which eglQueryDevicesEXT gives");
    Ok(())
}

pub fn query_string(display: usize, name: i32) -> EglResult<&'static CStr> {
    match (display, name) {
        (0, EGL_EXTENSIONS) => Ok(CLIENT_EXTENSIONS),
        (0, EGL_VERSION) => Ok(c"1.5 tilegl"),
        _ => with_display(display, |_| match name {
            EGL_CLIENT_APIS => Ok(c"OpenGL OpenGL_ES"),
            EGL_EXTENSIONS => Ok(DISPLAY_EXTENSIONS),
            EGL_VENDOR => Ok(c"tilegl"),
            EGL_VERSION => Ok(c"1.5 tilegl"),
            _ => Err(refusal!(EGL_BAD_PARAMETER, "a display has no string {}", name_of(name))),
        }),
    }
}

pub fn query_device_string(device: usize, name: i32) -> EglResult<&'static CStr> {
    check_device(device)?;
    require!(name == EGL_EXTENSIONS, EGL_BAD_PARAMETER, "{} was asked for; on offer: EGL_EXTENSIONS", name_of(name));
    Ok(c"EGL_MESA_device_software")
}
