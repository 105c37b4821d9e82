//! Windows, pixmaps, pbuffers and swapping.

use std::sync::atomic::Ordering;

use super::{Request, known, query, request};
use crate::abi::attribute_list::List;
use crate::client::Out;
use crate::host::guard::contain;
use crate::window::glx::enums::*;
use crate::window::refusal::log;
use crate::window::thread::{self, Door};
use crate::window::x11::VisualInfo;

/// Sets the interval of the current drawable, and returns zero or a GLX error code.
fn set_current_interval(function: &str, interval: i32, least: i32) -> i32 {
    let current = thread::handles(Door::Glx);
    let (code, reason) = match (interval < least, current.draw) {
        (true, _) => (GLX_BAD_VALUE, "the interval is too small"),
        (false, 0) => (GLX_BAD_CONTEXT, "no drawable is current"),
        _ => {
            let is_set =
                query(current.display, |display| Ok(display.set_swap_interval(current.draw, interval).is_ok()));
            if is_set == Some(true) {
                return 0;
            }
            (GLX_BAD_CONTEXT, "the current drawable is gone")
        }
    };
    contain(|| log(function, format_args!("{interval} was asked for, and {reason}; on offer: from {least}")));
    code
}

#[unsafe(no_mangle)]
extern "C" fn glXCreateWindow(display: usize, config: usize, window: usize, _list: List<i32>) -> usize {
    request(display, Request::CreateWindow, |display| display.create_window(display.config(config)?, window))
        .unwrap_or(0)
}

#[unsafe(no_mangle)]
extern "C" fn glXDestroyWindow(display: usize, window: usize) {
    request(display, Request::DestroyWindow, |display| display.destroy_drawable(window, GLX_WINDOW_BIT));
}

#[unsafe(no_mangle)]
extern "C" fn glXCreatePixmap(display: usize, config: usize, pixmap: usize, _list: List<i32>) -> usize {
    request(display, Request::CreatePixmap, |display| display.create_pixmap(display.config(config)?, pixmap))
        .unwrap_or(0)
}

#[unsafe(no_mangle)]
extern "C" fn glXCreateGLXPixmapWithConfigSGIX(display: usize, config: usize, pixmap: usize) -> usize {
    request(display, Request::VendorPrivate, |display| display.create_pixmap(display.config(config)?, pixmap))
        .unwrap_or(0)
}

#[unsafe(no_mangle)]
extern "C" fn glXCreateGLXPixmap(display: usize, visual: Option<&VisualInfo>, pixmap: usize) -> usize {
    request(display, Request::CreateGlxPixmap, |display| display.create_pixmap(display.config_of_info(visual)?, pixmap))
        .unwrap_or(0)
}

#[unsafe(no_mangle)]
extern "C" fn glXDestroyPixmap(display: usize, pixmap: usize) {
    request(display, Request::DestroyPixmap, |display| display.destroy_drawable(pixmap, GLX_PIXMAP_BIT));
}

#[unsafe(no_mangle)]
extern "C" fn glXDestroyGLXPixmap(display: usize, pixmap: usize) {
    request(display, Request::DestroyGlxPixmap, |display| display.destroy_drawable(pixmap, GLX_PIXMAP_BIT));
}

#[unsafe(no_mangle)]
extern "C" fn glXCreatePbuffer(display: usize, config: usize, list: List<i32>) -> usize {
    request(display, Request::CreatePbuffer, |display| display.create_pbuffer(display.config(config)?, &list.pairs(0)))
        .unwrap_or(0)
}

#[unsafe(no_mangle)]
extern "C" fn glXCreateGLXPbufferSGIX(
    display: usize,
    config: usize,
    width: u32,
    height: u32,
    list: List<i32>,
) -> usize {
    request(display, Request::VendorPrivate, |display| {
        let size = vec![(GLX_PBUFFER_WIDTH, width as i32), (GLX_PBUFFER_HEIGHT, height as i32)];
        display.create_pbuffer(display.config(config)?, &[list.pairs(0), size].concat())
    })
    .unwrap_or(0)
}

#[unsafe(no_mangle)]
extern "C" fn glXDestroyPbuffer(display: usize, pbuffer: usize) {
    request(display, Request::DestroyPbuffer, |display| display.destroy_drawable(pbuffer, GLX_PBUFFER_BIT));
}

#[unsafe(no_mangle)]
extern "C" fn glXDestroyGLXPbufferSGIX(display: usize, pbuffer: usize) {
    glXDestroyPbuffer(display, pbuffer);
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryDrawable(display: usize, drawable: usize, name: i32, out: Out<u32>) {
    let value = request(display, Request::GetDrawableAttributes, |display| display.query_drawable(drawable, name));
    out.write(value.and_then(|value| known("glXQueryDrawable", name, value)));
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryGLXPbufferSGIX(display: usize, pbuffer: usize, name: i32, out: Out<u32>) {
    glXQueryDrawable(display, pbuffer, name, out);
}

/// A pbuffer is never clobbered, so no event is ever sent.
#[unsafe(no_mangle)]
extern "C" fn glXSelectEvent(display: usize, drawable: usize, mask: u64) {
    request(display, Request::ChangeDrawableAttributes, |display| {
        display.drawable(drawable).map(|drawable| drawable.event_mask.store(mask as u32, Ordering::Relaxed))
    });
}

#[unsafe(no_mangle)]
extern "C" fn glXSelectEventSGIX(display: usize, drawable: usize, mask: u64) {
    glXSelectEvent(display, drawable, mask);
}

#[unsafe(no_mangle)]
extern "C" fn glXGetSelectedEvent(display: usize, drawable: usize, out: Out<u64>) {
    let mask = request(display, Request::GetDrawableAttributes, |display| {
        Ok(display.drawable(drawable)?.event_mask.load(Ordering::Relaxed))
    });
    out.write(mask.map(u64::from));
}

#[unsafe(no_mangle)]
extern "C" fn glXGetSelectedEventSGIX(display: usize, drawable: usize, out: Out<u64>) {
    glXGetSelectedEvent(display, drawable, out);
}

#[unsafe(no_mangle)]
extern "C" fn glXSwapBuffers(display: usize, drawable: usize) {
    request(display, Request::SwapBuffers, |display| display.swap(drawable));
}

#[unsafe(no_mangle)]
extern "C" fn glXSwapIntervalEXT(display: usize, drawable: usize, interval: i32) {
    request(display, Request::VendorPrivate, |display| display.set_swap_interval(drawable, interval));
}

#[unsafe(no_mangle)]
extern "C" fn glXSwapIntervalSGI(interval: i32) -> i32 {
    set_current_interval("glXSwapIntervalSGI", interval, 1)
}

#[unsafe(no_mangle)]
extern "C" fn glXSwapIntervalMESA(interval: u32) -> i32 {
    set_current_interval("glXSwapIntervalMESA", interval as i32, 0)
}

#[unsafe(no_mangle)]
extern "C" fn glXGetSwapIntervalMESA() -> i32 {
    let current = thread::handles(Door::Glx);
    query(current.display, |display| Ok(display.drawable(current.draw)?.swap_interval.load(Ordering::Relaxed) as i32))
        .unwrap_or(0)
}

exports! {
    glXCreateWindow glXDestroyWindow glXCreatePixmap glXCreateGLXPixmapWithConfigSGIX glXCreateGLXPixmap
    glXDestroyPixmap glXDestroyGLXPixmap glXCreatePbuffer glXCreateGLXPbufferSGIX glXDestroyPbuffer
    glXDestroyGLXPbufferSGIX glXQueryDrawable glXQueryGLXPbufferSGIX glXSelectEvent glXSelectEventSGIX
    glXGetSelectedEvent glXGetSelectedEventSGIX glXSwapBuffers glXSwapIntervalEXT glXSwapIntervalSGI
    glXSwapIntervalMESA glXGetSwapIntervalMESA
}
