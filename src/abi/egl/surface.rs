//! Surfaces.

use super::{act, act_on, create, store};
use crate::abi::attribute_list::List;
use crate::client::{Kept, Out};
use crate::window::egl::Native;
use crate::window::egl::enums::*;
use crate::window::refusal::{refusal, require};

fn as_id(id: usize) -> Native<impl FnOnce() -> u32> {
    Native { address: id, read_id: move || id as u32 }
}

/// Xlib's IDs are wider than XCB's, and have the same first bytes.
fn as_pointer(pointer: Kept) -> Native<impl FnOnce() -> u32> {
    Native {
        address: pointer.address().0,
        read_id: move || pointer.bytes(0, 4).map_or(0, bytemuck::pod_read_unaligned),
    }
}

#[unsafe(no_mangle)]
extern "C" fn eglCreateWindowSurface(display: usize, config: usize, id: usize, list: List<i32>) -> usize {
    create(display, |display| display.create_native_surface(EGL_WINDOW_BIT, config, as_id(id), &list.pairs(EGL_NONE)))
}

#[unsafe(no_mangle)]
extern "C" fn eglCreatePlatformWindowSurface(display: usize, config: usize, id: Kept, list: List<i64>) -> usize {
    create(display, |display| {
        display.create_native_surface(EGL_WINDOW_BIT, config, as_pointer(id), &list.pairs(EGL_NONE))
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglCreatePlatformWindowSurfaceEXT(display: usize, config: usize, id: Kept, list: List<i32>) -> usize {
    create(display, |display| {
        display.create_native_surface(EGL_WINDOW_BIT, config, as_pointer(id), &list.pairs(EGL_NONE))
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglCreatePixmapSurface(display: usize, config: usize, id: usize, list: List<i32>) -> usize {
    create(display, |display| display.create_native_surface(EGL_PIXMAP_BIT, config, as_id(id), &list.pairs(EGL_NONE)))
}

#[unsafe(no_mangle)]
extern "C" fn eglCreatePlatformPixmapSurface(display: usize, config: usize, id: Kept, list: List<i64>) -> usize {
    create(display, |display| {
        display.create_native_surface(EGL_PIXMAP_BIT, config, as_pointer(id), &list.pairs(EGL_NONE))
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglCreatePlatformPixmapSurfaceEXT(display: usize, config: usize, id: Kept, list: List<i32>) -> usize {
    create(display, |display| {
        display.create_native_surface(EGL_PIXMAP_BIT, config, as_pointer(id), &list.pairs(EGL_NONE))
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglCreatePbufferSurface(display: usize, config: usize, list: List<i32>) -> usize {
    create(display, |display| display.create_pbuffer(config, &list.pairs(EGL_NONE)))
}

/// Only OpenVG has such buffers.
#[unsafe(no_mangle)]
extern "C" fn eglCreatePbufferFromClientBuffer(
    display: usize,
    _ty: u32,
    _buffer: usize,
    config: usize,
    _list: List<i32>,
) -> usize {
    let refusal =
        || Err(refusal!(EGL_BAD_PARAMETER, "only OpenVG has client buffers; on offer: eglCreatePbufferSurface"));
    create(display, |display| display.config(config).and_then(|_| refusal()))
}

#[unsafe(no_mangle)]
extern "C" fn eglDestroySurface(display: usize, surface: usize) -> u32 {
    act_on(display, surface, |display| display.destroy_surface(surface))
}

#[unsafe(no_mangle)]
extern "C" fn eglQuerySurface(display: usize, surface: usize, name: i32, out: Out<i32>) -> u32 {
    act_on(display, surface, |display| display.query_surface(surface, name)?.map_or(Ok(()), |value| store(out, value)))
}

#[unsafe(no_mangle)]
extern "C" fn eglSurfaceAttrib(display: usize, surface: usize, name: i32, value: i32) -> u32 {
    act_on(display, surface, |display| display.set_surface_attribute(surface, name, value))
}

#[unsafe(no_mangle)]
extern "C" fn eglBindTexImage(display: usize, surface: usize, buffer: i32) -> u32 {
    act_on(display, surface, |display| display.bind_texture(surface, buffer))
}

#[unsafe(no_mangle)]
extern "C" fn eglReleaseTexImage(display: usize, surface: usize, buffer: i32) -> u32 {
    act_on(display, surface, |display| display.release_texture(surface, buffer))
}

#[unsafe(no_mangle)]
extern "C" fn eglSwapBuffers(display: usize, surface: usize) -> u32 {
    act_on(display, surface, |display| display.current_surface(surface)?.swap(&[]))
}

#[unsafe(no_mangle)]
extern "C" fn eglSwapBuffersWithDamageKHR(display: usize, surface: usize, rectangles: Kept, count: i32) -> u32 {
    act_on(display, surface, |display| {
        let surface = display.current_surface(surface)?;
        require!(count >= 0, EGL_BAD_PARAMETER, "there are {count} rectangles");
        let bytes = if count == 0 { Ok(&[][..]) } else { rectangles.bytes(0, count as usize * size_of::<[i32; 4]>()) };
        let bytes = bytes.map_err(|_| refusal!(EGL_BAD_PARAMETER, "the rectangles are null"))?;
        surface.swap(bytemuck::try_cast_slice(bytes).unwrap_or(&[]))
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglSwapBuffersWithDamageEXT(display: usize, surface: usize, rectangles: Kept, count: i32) -> u32 {
    eglSwapBuffersWithDamageKHR(display, surface, rectangles, count)
}

#[unsafe(no_mangle)]
extern "C" fn eglSwapInterval(display: usize, interval: i32) -> u32 {
    act(display, |display| display.set_swap_interval(interval))
}

#[unsafe(no_mangle)]
extern "C" fn eglCopyBuffers(display: usize, surface: usize, pixmap: usize) -> u32 {
    act_on(display, surface, |display| display.copy_buffers(surface, pixmap))
}

exports! {
    eglCreateWindowSurface eglCreatePlatformWindowSurface eglCreatePlatformWindowSurfaceEXT eglCreatePixmapSurface
    eglCreatePlatformPixmapSurface eglCreatePlatformPixmapSurfaceEXT eglCreatePbufferSurface
    eglCreatePbufferFromClientBuffer eglDestroySurface eglQuerySurface eglSurfaceAttrib eglBindTexImage
    eglReleaseTexImage eglSwapBuffers eglSwapInterval eglCopyBuffers eglSwapBuffersWithDamageKHR
    eglSwapBuffersWithDamageEXT
}
