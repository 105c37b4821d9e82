//! GLX_MESA_query_renderer.

use std::ffi::CStr;

use super::enums::*;
use crate::gl::{Profile, RENDERER};

/// What the extension says for a renderer that is not a PCI device.
const NO_PCI_ID: u32 = u32::MAX;

fn memory_megabytes() -> Option<u32> {
    let text = std::fs::read_to_string("/proc/meminfo").ok()?;
    let kilobytes: u64 = text.strip_prefix("MemTotal:")?.split_whitespace().next()?.parse().ok()?;
    Some((kilobytes / 1024) as u32)
}

pub fn integers(name: i32) -> Option<Vec<u32>> {
    Some(match name {
        GLX_RENDERER_VENDOR_ID_MESA | GLX_RENDERER_DEVICE_ID_MESA => vec![NO_PCI_ID],
        GLX_RENDERER_VERSION_MESA => {
            env!("CARGO_PKG_VERSION").split('.').map(|part| part.parse().unwrap_or(0)).take(3).collect()
        }
        GLX_RENDERER_ACCELERATED_MESA => vec![0],
        GLX_RENDERER_VIDEO_MEMORY_MESA => vec![memory_megabytes().unwrap_or(0)],
        GLX_RENDERER_UNIFIED_MEMORY_ARCHITECTURE_MESA => vec![1],
        GLX_RENDERER_PREFERRED_PROFILE_MESA => vec![GLX_CONTEXT_CORE_PROFILE_BIT_ARB as u32],
        GLX_RENDERER_OPENGL_CORE_PROFILE_VERSION_MESA | GLX_RENDERER_OPENGL_COMPATIBILITY_PROFILE_VERSION_MESA => {
            Profile::Core.newest_version().to_vec()
        }
        GLX_RENDERER_OPENGL_ES_PROFILE_VERSION_MESA => Profile::Es1.newest_version().to_vec(),
        GLX_RENDERER_OPENGL_ES2_PROFILE_VERSION_MESA => Profile::Es.newest_version().to_vec(),
        _ => return None,
    })
}

pub fn string(name: i32) -> Option<&'static CStr> {
    match name {
        GLX_RENDERER_VENDOR_ID_MESA => Some(c"tilegl"),
        GLX_RENDERER_DEVICE_ID_MESA => Some(&RENDERER),
        _ => None,
    }
}
