//! Strings, configs and visuals.

use std::ffi::CStr;

use super::{query, visual_id};
use crate::abi::attribute_list::List;
use crate::abi::lookup::proc_address;
use crate::client::{Address, Kept, Out};
use crate::host::guard::contain;
use crate::window::glx::enums::*;
use crate::window::glx::{self, Display, FbConfig, renderer};
use crate::window::thread::{self, Door};
use crate::window::x11::VisualInfo;

fn text(text: Option<&'static CStr>) -> usize {
    text.map_or(0, |text| text.as_ptr() as usize)
}

/// An array for the program to free with `XFree`, or null if it would be empty.
fn config_array(display: usize, count: Out<i32>, choose: impl FnOnce(&Display) -> Vec<FbConfig>) -> Address {
    let configs = query(display, |display| Some(choose(display))).unwrap_or_default();
    // SAFETY: allocating has no preconditions.
    let allocate = || unsafe { libc::calloc(configs.len(), size_of::<usize>()) };
    let array = Address(if configs.is_empty() { 0 } else { allocate() as usize });
    // SAFETY: the array is null or has room for every handle.
    unsafe { Out::new(array.0 as *mut usize) }.write(configs.iter().map(|config| config.id));
    count.set(if array.is_null() { 0 } else { configs.len() as i32 });
    array
}

/// Returns zero for success, as the two functions that it serves do.
fn get_attribute(config: FbConfig, name: i32, out: Out<i32>) -> i32 {
    config.attribute(name).map(|value| out.set(value)).map_or(GLX_BAD_ATTRIBUTE, |()| 0)
}

fn has_renderer(display: usize, screen: i32, renderer: i32) -> bool {
    renderer == 0 && query(display, |display| display.connection.screens.get(screen as usize).map(drop)).is_some()
}

#[unsafe(no_mangle)]
extern "C" fn glXGetProcAddress(name: Kept) -> Address {
    proc_address(name)
}

#[unsafe(no_mangle)]
extern "C" fn glXGetProcAddressARB(name: Kept) -> Address {
    proc_address(name)
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryExtension(display: usize, first_error: Out<i32>, first_event: Out<i32>) -> i32 {
    let Some([_, event, error]) = query(display, |display| Some(display.codes())) else { return 0 };
    first_error.set(error.into());
    first_event.set(event.into());
    1
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryVersion(_display: usize, major: Out<i32>, minor: Out<i32>) -> i32 {
    major.set(1);
    minor.set(4);
    1
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryExtensionsString(_display: usize, _screen: i32) -> usize {
    text(Some(glx::EXTENSIONS))
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryServerString(_display: usize, _screen: i32, name: i32) -> usize {
    text(glx::string(name))
}

#[unsafe(no_mangle)]
extern "C" fn glXGetClientString(_display: usize, name: i32) -> usize {
    text(glx::string(name))
}

#[unsafe(no_mangle)]
extern "C" fn glXChooseVisual(display: usize, screen: i32, list: List<i32>) -> usize {
    let flags = [GLX_USE_GL, GLX_RGBA, GLX_DOUBLEBUFFER, GLX_STEREO];
    query(display, |display| display.choose_visual(screen, &list.walk(0, &flags).collect::<Vec<_>>())).unwrap_or(0)
}

#[unsafe(no_mangle)]
extern "C" fn glXGetConfig(display: usize, visual: Option<&VisualInfo>, name: i32, out: Out<i32>) -> i32 {
    match query(display, |display| display.config_of_visual(visual_id(visual).ok()?).ok()) {
        Some(config) => get_attribute(config, name, out),
        None if name == GLX_USE_GL => {
            out.set(0);
            0
        }
        None => GLX_BAD_VISUAL,
    }
}

#[unsafe(no_mangle)]
extern "C" fn glXGetFBConfigs(display: usize, screen: i32, count: Out<i32>) -> Address {
    config_array(display, count, |display| display.all_configs(screen))
}

#[unsafe(no_mangle)]
extern "C" fn glXChooseFBConfig(display: usize, screen: i32, list: List<i32>, count: Out<i32>) -> Address {
    if list.is_null() {
        return glXGetFBConfigs(display, screen, count);
    }
    config_array(display, count, |display| display.choose_configs(screen, &list.pairs(0)))
}

#[unsafe(no_mangle)]
extern "C" fn glXChooseFBConfigSGIX(display: usize, screen: i32, list: List<i32>, count: Out<i32>) -> Address {
    glXChooseFBConfig(display, screen, list, count)
}

#[unsafe(no_mangle)]
extern "C" fn glXGetFBConfigAttrib(display: usize, config: usize, name: i32, out: Out<i32>) -> i32 {
    query(display, |display| display.config(config).ok())
        .map_or(GLX_BAD_VISUAL, |config| get_attribute(config, name, out))
}

#[unsafe(no_mangle)]
extern "C" fn glXGetFBConfigAttribSGIX(display: usize, config: usize, name: i32, out: Out<i32>) -> i32 {
    glXGetFBConfigAttrib(display, config, name, out)
}

#[unsafe(no_mangle)]
extern "C" fn glXGetVisualFromFBConfig(display: usize, config: usize) -> usize {
    query(display, |display| Some(display.visual_info(display.config(config).ok()?))).unwrap_or(0)
}

#[unsafe(no_mangle)]
extern "C" fn glXGetVisualFromFBConfigSGIX(display: usize, config: usize) -> usize {
    glXGetVisualFromFBConfig(display, config)
}

#[unsafe(no_mangle)]
extern "C" fn glXGetFBConfigFromVisualSGIX(display: usize, visual: Option<&VisualInfo>) -> usize {
    query(display, |display| display.config_of_visual(visual_id(visual).ok()?).ok()).map_or(0, |config| config.id)
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryRendererIntegerMESA(display: usize, screen: i32, index: i32, name: i32, out: Out<u32>) -> i32 {
    let values = contain(|| renderer::integers(name)).flatten().filter(|_| has_renderer(display, screen, index));
    values.map(|values| out.write(values)).is_some().into()
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryRendererStringMESA(display: usize, screen: i32, index: i32, name: i32) -> usize {
    text(contain(|| renderer::string(name)).flatten().filter(|_| has_renderer(display, screen, index)))
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryCurrentRendererIntegerMESA(name: i32, out: Out<u32>) -> i32 {
    glXQueryRendererIntegerMESA(thread::handles(Door::Glx).display, 0, 0, name, out)
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryCurrentRendererStringMESA(name: i32) -> usize {
    glXQueryRendererStringMESA(thread::handles(Door::Glx).display, 0, 0, name)
}

exports! {
    glXGetProcAddress glXGetProcAddressARB glXQueryExtension glXQueryVersion glXQueryExtensionsString
    glXQueryServerString glXGetClientString glXChooseVisual glXGetConfig glXGetFBConfigs glXChooseFBConfig
    glXChooseFBConfigSGIX glXGetFBConfigAttrib glXGetFBConfigAttribSGIX glXGetVisualFromFBConfig
    glXGetVisualFromFBConfigSGIX glXGetFBConfigFromVisualSGIX glXQueryRendererIntegerMESA glXQueryRendererStringMESA
    glXQueryCurrentRendererIntegerMESA glXQueryCurrentRendererStringMESA
}
