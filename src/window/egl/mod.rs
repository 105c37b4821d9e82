//! EGL 1.5 for OpenGL and OpenGL ES: on X11, on Wayland, or with no window system.

mod attributes;
mod config;
mod context;
pub mod debug;
mod display;
mod image;
mod platform;
mod signal;
mod surface;
mod sync;
mod texture;

use std::ffi::CStr;

pub use context::{make_current, release_thread, select_api, selected_api, wait_client, wait_native};
pub use display::{Display, get_display, get_platform_display, initialize, terminate, with_display};
use enums::*;
pub use surface::Native;
pub use sync::Wait;

use super::refusal::{self, Refusal, refusal, require};

pub mod enums {
    include!(concat!(env!("OUT_DIR"), "/egl_enums.rs"));

    // These are newer than the registry that we build from.
    pub const EGL_PLATFORM_XCB_EXT: i32 = 0x31dc;
    pub const EGL_PLATFORM_XCB_SCREEN_EXT: i32 = 0x31de;
    pub const EGL_PRESENT_OPAQUE_EXT: i32 = 0x31df;
    pub const EGL_RENDERER_EXT: i32 = 0x335f;
    pub const EGL_CONFIG_SELECT_GROUP_EXT: i32 = 0x34c0;
}

/// The code is what `eglGetError` will return.
pub type EglResult<T = ()> = Result<T, Refusal<i32>>;

/// The handle of the one device.
pub const DEVICE: usize = 0xde71ce;

pub const CLIENT_EXTENSIONS: &CStr = c"EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration \
    EGL_EXT_device_query EGL_EXT_explicit_device EGL_EXT_platform_base EGL_EXT_platform_device \
    EGL_EXT_platform_wayland EGL_EXT_platform_x11 EGL_EXT_platform_xcb EGL_KHR_client_get_all_proc_addresses \
    EGL_KHR_debug EGL_KHR_platform_wayland EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless";

/// The first is only for Wayland.
const DISPLAY_EXTENSIONS: &CStr = c"EGL_EXT_present_opaque EGL_ANDROID_blob_cache EGL_EXT_buffer_age \
    EGL_EXT_config_select_group EGL_EXT_create_context_robustness EGL_EXT_pixel_format_float \
    EGL_EXT_query_reset_notification_strategy EGL_EXT_swap_buffers_with_damage EGL_KHR_config_attribs \
    EGL_KHR_context_flush_control EGL_KHR_create_context EGL_KHR_create_context_no_error EGL_KHR_fence_sync \
    EGL_KHR_get_all_proc_addresses EGL_KHR_gl_colorspace EGL_KHR_gl_renderbuffer_image EGL_KHR_gl_texture_2D_image \
    EGL_KHR_gl_texture_3D_image EGL_KHR_gl_texture_cubemap_image EGL_KHR_image_base EGL_KHR_no_config_context \
    EGL_KHR_reusable_sync EGL_KHR_surfaceless_context EGL_KHR_swap_buffers_with_damage EGL_KHR_wait_sync \
    EGL_MESA_configless_context EGL_MESA_query_driver";

pub const DRIVER_NAME: &CStr = c"tilegl";
/// EGL_MESA_query_driver's list of options, of which there are none.
pub const DRIVER_OPTIONS: &CStr = c"<?xml version=\"1.0\" standalone=\"yes\"?>\n<driinfo>\n</driinfo>\n";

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
        _ => with_display(display, |display| match name {
            EGL_CLIENT_APIS => Ok(c"OpenGL OpenGL_ES"),
            EGL_EXTENSIONS if matches!(display.system, display::System::Wayland(_)) => Ok(DISPLAY_EXTENSIONS),
            EGL_EXTENSIONS => Ok(&DISPLAY_EXTENSIONS["EGL_EXT_present_opaque ".len()..]),
            EGL_VENDOR => Ok(DRIVER_NAME),
            EGL_VERSION => Ok(c"1.5 tilegl"),
            _ => Err(refusal!(EGL_BAD_PARAMETER, "a display has no string {}", name_of(name))),
        }),
    }
}

pub fn query_device_string(device: usize, name: i32) -> EglResult<&'static CStr> {
    check_device(device)?;
    match name {
        EGL_EXTENSIONS => Ok(c"EGL_EXT_device_query_name EGL_MESA_device_software"),
        EGL_VENDOR | EGL_RENDERER_EXT => Ok(DRIVER_NAME),
        _ => Err(refusal!(EGL_BAD_PARAMETER, "the device has no string {}", name_of(name))),
    }
}
