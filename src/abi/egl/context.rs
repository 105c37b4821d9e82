//! Contexts, the thread's state, fences and images.

use super::{act_on, call, call_on, create, store, succeeds};
use crate::abi::attribute_list::List;
use crate::client::Out;
use crate::host::guard::contain;
use crate::window::egl::enums::*;
use crate::window::egl::{self, Wait, with_display};
use crate::window::refusal::refusal;
use crate::window::thread::{self, Door};

/// Zero if it fails.
fn see_through(wait: Wait) -> i32 {
    std::iter::repeat_with(|| contain(|| wait.proceed()).unwrap_or(Some(0))).flatten().next().unwrap_or(0)
}

#[unsafe(no_mangle)]
extern "C" fn eglBindAPI(api: u32) -> u32 {
    succeeds(|| egl::select_api(api as i32))
}

#[unsafe(no_mangle)]
extern "C" fn eglQueryAPI() -> u32 {
    call(|| Ok(egl::selected_api() as u32))
}

#[unsafe(no_mangle)]
extern "C" fn eglReleaseThread() -> u32 {
    succeeds(|| {
        egl::release_thread();
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglCreateContext(display: usize, config: usize, share: usize, list: List<i32>) -> usize {
    create(display, |display| display.create_context(config, share, list.walk(EGL_NONE, &[])))
}

#[unsafe(no_mangle)]
extern "C" fn eglDestroyContext(display: usize, context: usize) -> u32 {
    act_on(display, context, |display| display.destroy_context(context))
}

#[unsafe(no_mangle)]
extern "C" fn eglMakeCurrent(display: usize, draw: usize, read: usize, context: usize) -> u32 {
    call_on(context, || egl::make_current(display, draw, read, context).map(|()| 1))
}

#[unsafe(no_mangle)]
extern "C" fn eglQueryContext(display: usize, context: usize, name: i32, out: Out<i32>) -> u32 {
    act_on(display, context, |display| store(out, display.query_context(context, name)?))
}

#[unsafe(no_mangle)]
extern "C" fn eglGetCurrentContext() -> usize {
    call(|| Ok(thread::handles(Door::Egl).context))
}

#[unsafe(no_mangle)]
extern "C" fn eglGetCurrentDisplay() -> usize {
    call(|| Ok(thread::handles(Door::Egl).display))
}

#[unsafe(no_mangle)]
extern "C" fn eglGetCurrentSurface(which: i32) -> usize {
    call(|| match which {
        EGL_DRAW => Ok(thread::handles(Door::Egl).draw),
        EGL_READ => Ok(thread::handles(Door::Egl).read),
        _ => Err(refusal!(EGL_BAD_PARAMETER, "{which:#x} is neither EGL_DRAW nor EGL_READ")),
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglWaitClient() -> u32 {
    succeeds(|| {
        egl::wait_client();
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglWaitGL() -> u32 {
    eglWaitClient()
}

#[unsafe(no_mangle)]
extern "C" fn eglWaitNative(engine: i32) -> u32 {
    succeeds(|| egl::wait_native(engine))
}

#[unsafe(no_mangle)]
extern "C" fn eglCreateSync(display: usize, ty: u32, list: List<i64>) -> usize {
    create(display, |display| display.create_sync(ty as i32, &list.pairs(EGL_NONE), EGL_BAD_PARAMETER))
}

#[unsafe(no_mangle)]
extern "C" fn eglCreateSyncKHR(display: usize, ty: u32, list: List<i32>) -> usize {
    create(display, |display| display.create_sync(ty as i32, &list.pairs(EGL_NONE), EGL_BAD_ATTRIBUTE))
}

#[unsafe(no_mangle)]
extern "C" fn eglDestroySync(display: usize, sync: usize) -> u32 {
    act_on(display, sync, |display| display.destroy_sync(sync))
}

#[unsafe(no_mangle)]
extern "C" fn eglDestroySyncKHR(display: usize, sync: usize) -> u32 {
    eglDestroySync(display, sync)
}

#[unsafe(no_mangle)]
extern "C" fn eglClientWaitSync(display: usize, sync: usize, flags: i32, timeout: u64) -> i32 {
    call_on(sync, || with_display(display, |display| display.begin_wait(sync, flags, timeout).map(Some)))
        .map_or(0, see_through)
}

#[unsafe(no_mangle)]
extern "C" fn eglClientWaitSyncKHR(display: usize, sync: usize, flags: i32, timeout: u64) -> i32 {
    eglClientWaitSync(display, sync, flags, timeout)
}

#[unsafe(no_mangle)]
extern "C" fn eglWaitSync(display: usize, sync: usize, flags: i32) -> u32 {
    let begun = call_on(sync, || with_display(display, |display| display.wait_sync(sync, flags).map(Some)));
    begun.is_some_and(|wait| wait.map(see_through) != Some(0)).into()
}

#[unsafe(no_mangle)]
extern "C" fn eglSignalSyncKHR(display: usize, sync: usize, mode: u32) -> u32 {
    act_on(display, sync, |display| display.signal_sync(sync, mode as i32))
}

#[unsafe(no_mangle)]
extern "C" fn eglWaitSyncKHR(display: usize, sync: usize, flags: i32) -> i32 {
    eglWaitSync(display, sync, flags) as i32
}

#[unsafe(no_mangle)]
extern "C" fn eglGetSyncAttrib(display: usize, sync: usize, name: i32, out: Out<i64>) -> u32 {
    act_on(display, sync, |display| store(out, display.sync_attribute(sync, name)?.into()))
}

#[unsafe(no_mangle)]
extern "C" fn eglGetSyncAttribKHR(display: usize, sync: usize, name: i32, out: Out<i32>) -> u32 {
    act_on(display, sync, |display| store(out, display.sync_attribute(sync, name)?))
}

#[unsafe(no_mangle)]
extern "C" fn eglCreateImage(display: usize, context: usize, target: u32, buffer: usize, list: List<i64>) -> usize {
    create(display, |display| display.create_image(context, target as i32, buffer, &list.pairs(EGL_NONE)))
}

#[unsafe(no_mangle)]
extern "C" fn eglCreateImageKHR(display: usize, context: usize, target: u32, buffer: usize, list: List<i32>) -> usize {
    create(display, |display| display.create_image(context, target as i32, buffer, &list.pairs(EGL_NONE)))
}

#[unsafe(no_mangle)]
extern "C" fn eglDestroyImage(display: usize, image: usize) -> u32 {
    act_on(display, image, |display| display.destroy_image(image))
}

#[unsafe(no_mangle)]
extern "C" fn eglDestroyImageKHR(display: usize, image: usize) -> u32 {
    eglDestroyImage(display, image)
}

exports! {
    eglBindAPI eglQueryAPI eglReleaseThread eglCreateContext eglDestroyContext eglMakeCurrent eglQueryContext
    eglGetCurrentContext eglGetCurrentDisplay eglGetCurrentSurface eglWaitClient eglWaitGL eglWaitNative
    eglCreateSync eglCreateSyncKHR eglDestroySync eglDestroySyncKHR eglClientWaitSync eglClientWaitSyncKHR
    eglWaitSync eglWaitSyncKHR eglGetSyncAttrib eglGetSyncAttribKHR eglCreateImage eglCreateImageKHR
    eglDestroyImage eglDestroyImageKHR eglSignalSyncKHR
}
