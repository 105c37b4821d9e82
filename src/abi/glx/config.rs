//! Strings, configs and visuals.

use std::ffi::CStr;

use super::{known, query};
use crate::abi::attribute_list::List;
use crate::abi::lookup::proc_address;
use crate::client::{Address, Kept, Out};
use crate::window::glx::enums::*;
use crate::window::glx::{self, Error, FbConfig, renderer};
use crate::window::refusal::require;
use crate::window::thread::{self, Door};
use crate::window::x11::VisualInfo;

fn text(text: Option<&'static CStr>) -> usize {
    text.map_or(0, |text| text.as_ptr() as usize)
}

/// An array for the program to free with `XFree`, or null if it would be empty.
fn config_array(configs: Option<Vec<FbConfig>>, count: Out<i32>) -> Address {
    let configs = configs.unwrap_or_default();
    // SAFETY: allocating has no preconditions.
    let allocate = || unsafe { libc::calloc(configs.len(), size_of::<usize>()) };
    let array = Address(if configs.is_empty() { 0 } else { allocate() as usize });
    // SAFETY: the array is null or has room for every handle.
    unsafe { Out::new(array.0 as *mut usize) }.write(configs.iter().map(|config| config.id));
    count.set(if array.is_null() { 0 } else { configs.len() as i32 });
    array
}

/// Returns zero for success, as the two functions that it serves do.
fn get_attribute(function: &str, config: FbConfig, name: i32, out: Out<i32>) -> i32 {
    known(function, name, config.attribute(name)).map(|value| out.set(value)).map_or(GLX_BAD_ATTRIBUTE, |()| 0)
}

fn check_renderer(display: &glx::Display, screen: i32, renderer: i32) -> glx::GlxResult {
    let exists = renderer == 0 && (screen as usize) < display.connection.screens.len();
    require!(exists, Error::Value(renderer), "renderer {renderer} of screen {screen} was asked for; each has only 0");
    Ok(())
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
    let Some([_, event, error]) = query(display, |display| Ok(display.codes())) else { return 0 };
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
    text(known("glXQueryServerString", name, glx::string(name)))
}

#[unsafe(no_mangle)]
extern "C" fn glXGetClientString(_display: usize, name: i32) -> usize {
    text(known("glXGetClientString", name, glx::string(name)))
}

#[unsafe(no_mangle)]
extern "C" fn glXChooseVisual(display: usize, screen: i32, list: List<i32>) -> usize {
    let flags = [GLX_USE_GL, GLX_RGBA, GLX_DOUBLEBUFFER, GLX_STEREO];
    query(display, |display| Ok(display.choose_visual(screen, &list.walk(0, &flags).collect::<Vec<_>>())))
        .flatten()
        .unwrap_or(0)
}

#[unsafe(no_mangle)]
extern "C" fn glXGetConfig(display: usize, visual: Option<&VisualInfo>, name: i32, out: Out<i32>) -> i32 {
    match query(display, |display| display.config_of_info(visual)) {
        Some(config) => get_attribute("glXGetConfig", config, name, out),
        None if name == GLX_USE_GL => {
            out.set(0);
            0
        }
        None => GLX_BAD_VISUAL,
    }
}

#[unsafe(no_mangle)]
extern "C" fn glXGetFBConfigs(display: usize, screen: i32, count: Out<i32>) -> Address {
    config_array(query(display, |display| Ok(display.all_configs(screen))), count)
}

#[unsafe(no_mangle)]
extern "C" fn glXChooseFBConfig(display: usize, screen: i32, list: List<i32>, count: Out<i32>) -> Address {
    if list.is_null() {
        return glXGetFBConfigs(display, screen, count);
    }
    config_array(
        query(display, |display| Ok(display.choose_configs("glXChooseFBConfig", screen, &list.pairs(0)))),
        count,
    )
}

#[unsafe(no_mangle)]
extern "C" fn glXChooseFBConfigSGIX(display: usize, screen: i32, list: List<i32>, count: Out<i32>) -> Address {
    glXChooseFBConfig(display, screen, list, count)
}

#[unsafe(no_mangle)]
extern "C" fn glXGetFBConfigAttrib(display: usize, config: usize, name: i32, out: Out<i32>) -> i32 {
    query(display, |display| display.config(config))
        .map_or(GLX_BAD_VISUAL, |config| get_attribute("glXGetFBConfigAttrib", config, name, out))
}

#[unsafe(no_mangle)]
extern "C" fn glXGetFBConfigAttribSGIX(display: usize, config: usize, name: i32, out: Out<i32>) -> i32 {
    glXGetFBConfigAttrib(display, config, name, out)
}

#[unsafe(no_mangle)]
extern "C" fn glXGetVisualFromFBConfig(display: usize, config: usize) -> usize {
    query(display, |display| Ok(display.visual_info(display.config(config)?))).unwrap_or(0)
}

#[unsafe(no_mangle)]
extern "C" fn glXGetVisualFromFBConfigSGIX(display: usize, config: usize) -> usize {
    glXGetVisualFromFBConfig(display, config)
}

#[unsafe(no_mangle)]
extern "C" fn glXGetFBConfigFromVisualSGIX(display: usize, visual: Option<&VisualInfo>) -> usize {
    query(display, |display| display.config_of_info(visual)).map_or(0, |config| config.id)
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryRendererIntegerMESA(display: usize, screen: i32, index: i32, name: i32, out: Out<u32>) -> i32 {
    let values = query(display, |display| check_renderer(display, screen, index).map(|()| renderer::integers(name)));
    let values = values.and_then(|values| known("glXQueryRendererIntegerMESA", name, values));
    values.map(|values| out.write(values)).is_some().into()
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryRendererStringMESA(display: usize, screen: i32, index: i32, name: i32) -> usize {
    let string = query(display, |display| check_renderer(display, screen, index).map(|()| renderer::string(name)));
    text(string.and_then(|string| known("glXQueryRendererStringMESA", name, string)))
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
