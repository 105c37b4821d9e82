//! Displays, devices and configs.

use super::{ERROR, act, call, call_on, create, store, succeeds};
use crate::abi::attribute_list::List;
use crate::abi::lookup::proc_address;
use crate::client::{Address, Kept, Out};
use crate::window::egl::enums::*;
use crate::window::egl::{self, DEVICE, EglResult, unknown_attribute};
use crate::window::refusal::{refusal, require};

/// Fills a list of handles, or with a null one counts them.
fn list_handles(handles: &[usize], out: Out<usize>, capacity: i32, count: Out<i32>) -> EglResult {
    let len = if out.address().is_null() { handles.len() } else { handles.len().min(capacity.max(0) as usize) };
    store(count, len as i32)?;
    out.write(handles[..len].iter().copied());
    Ok(())
}

#[unsafe(no_mangle)]
extern "C" fn eglGetError() -> i32 {
    ERROR.replace(EGL_SUCCESS)
}

#[unsafe(no_mangle)]
extern "C" fn eglGetProcAddress(name: Kept) -> Address {
    call(|| Ok(proc_address(name)))
}

#[unsafe(no_mangle)]
extern "C" fn eglGetDisplay(native: usize) -> usize {
    call(|| egl::get_display(native))
}

#[unsafe(no_mangle)]
extern "C" fn eglGetPlatformDisplay(platform: u32, native: usize, list: List<i64>) -> usize {
    call(|| egl::get_platform_display(platform as i32, native, &list.pairs(EGL_NONE)))
}

#[unsafe(no_mangle)]
extern "C" fn eglGetPlatformDisplayEXT(platform: u32, native: usize, list: List<i32>) -> usize {
    call(|| egl::get_platform_display(platform as i32, native, &list.pairs(EGL_NONE)))
}

#[unsafe(no_mangle)]
extern "C" fn eglInitialize(display: usize, major: Out<i32>, minor: Out<i32>) -> u32 {
    call_on(display, || {
        egl::initialize(display)?;
        major.set(1);
        minor.set(5);
        Ok(1)
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglTerminate(display: usize) -> u32 {
    succeeds(|| egl::terminate(display))
}

#[unsafe(no_mangle)]
extern "C" fn eglQueryString(display: usize, name: i32) -> usize {
    call_on(display, || egl::query_string(display, name).map(|text| text.as_ptr() as usize))
}

#[unsafe(no_mangle)]
extern "C" fn eglGetConfigs(display: usize, configs: Out<usize>, capacity: i32, count: Out<i32>) -> u32 {
    act(display, |display| list_handles(&display.all_configs(), configs, capacity, count))
}

#[unsafe(no_mangle)]
extern "C" fn eglChooseConfig(
    display: usize,
    list: List<i32>,
    configs: Out<usize>,
    capacity: i32,
    count: Out<i32>,
) -> u32 {
    act(display, |display| list_handles(&display.choose_configs(&list.pairs(EGL_NONE))?, configs, capacity, count))
}

#[unsafe(no_mangle)]
extern "C" fn eglGetConfigAttrib(display: usize, config: usize, name: i32, out: Out<i32>) -> u32 {
    act(display, |display| {
        store(out, display.config(config)?.attribute(name).ok_or_else(|| unknown_attribute(name, "a config"))?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglQueryDevicesEXT(capacity: i32, devices: Out<usize>, count: Out<i32>) -> u32 {
    succeeds(|| {
        require!(
            capacity > 0 || devices.address().is_null(),
            EGL_BAD_PARAMETER,
            "there is room for {capacity} devices"
        );
        list_handles(&[DEVICE], devices, capacity, count)
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglQueryDeviceStringEXT(device: usize, name: i32) -> usize {
    call(|| egl::query_device_string(device, name).map(|text| text.as_ptr() as usize))
}

#[unsafe(no_mangle)]
extern "C" fn eglQueryDeviceAttribEXT(device: usize, name: i32, _out: Out<isize>) -> u32 {
    succeeds(|| egl::check_device(device).and(Err(unknown_attribute(name, "the device"))))
}

#[unsafe(no_mangle)]
extern "C" fn eglQueryDisplayAttribEXT(display: usize, name: i32, out: Out<usize>) -> u32 {
    act(
        display,
        |_| if name == EGL_DEVICE_EXT { store(out, DEVICE) } else { Err(unknown_attribute(name, "a display")) },
    )
}

#[unsafe(no_mangle)]
extern "C" fn eglGetDisplayDriverName(display: usize) -> usize {
    create(display, |_| Ok(egl::DRIVER_NAME.as_ptr() as usize))
}

#[unsafe(no_mangle)]
extern "C" fn eglGetDisplayDriverConfig(display: usize) -> usize {
    // SAFETY: the text ends in NUL. The program frees the copy.
    let copy = || Some(unsafe { libc::strdup(egl::DRIVER_OPTIONS.as_ptr()) } as usize).filter(|&copy| copy != 0);
    create(display, |_| copy().ok_or_else(|| refusal!(EGL_BAD_ALLOC, "memory is short")))
}

#[unsafe(no_mangle)]
extern "C" fn eglSetBlobCacheFuncsANDROID(display: usize, set: usize, get: usize) {
    act(display, |display| display.accept_blob_cache([set, get]));
}

exports! {
    eglGetError eglGetProcAddress eglGetDisplay eglGetPlatformDisplay eglGetPlatformDisplayEXT eglInitialize
    eglTerminate eglQueryString eglGetConfigs eglChooseConfig eglGetConfigAttrib eglQueryDevicesEXT
    eglQueryDeviceStringEXT eglQueryDeviceAttribEXT eglQueryDisplayAttribEXT eglGetDisplayDriverName
    eglGetDisplayDriverConfig eglSetBlobCacheFuncsANDROID
}
