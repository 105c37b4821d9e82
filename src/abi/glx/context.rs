//! Contexts, and what is current.

use super::{Request, known, query, request};
use crate::abi::attribute_list::List;
use crate::client::Out;
use crate::host::current;
use crate::host::guard::contain;
use crate::window::glx;
use crate::window::glx::enums::*;
use crate::window::thread::{self, Door, Handles};
use crate::window::x11::VisualInfo;

#[unsafe(no_mangle)]
extern "C" fn glXCreateContext(display: usize, visual: Option<&VisualInfo>, share: usize, _direct: i32) -> usize {
    request(display, Request::CreateContext, |display| {
        display.create_context(Some(display.config_of_info(visual)?), share, &[])
    })
    .unwrap_or(0)
}

#[unsafe(no_mangle)]
extern "C" fn glXCreateNewContext(display: usize, config: usize, ty: i32, share: usize, _direct: i32) -> usize {
    request(display, Request::CreateNewContext, |display| {
        display.create_context(Some(display.config(config)?), share, &[(GLX_RENDER_TYPE, ty)])
    })
    .unwrap_or(0)
}

#[unsafe(no_mangle)]
extern "C" fn glXCreateContextWithConfigSGIX(
    display: usize,
    config: usize,
    ty: i32,
    share: usize,
    direct: i32,
) -> usize {
    glXCreateNewContext(display, config, ty, share, direct)
}

#[unsafe(no_mangle)]
extern "C" fn glXCreateContextAttribsARB(
    display: usize,
    config: usize,
    share: usize,
    _direct: i32,
    list: List<i32>,
) -> usize {
    request(display, Request::CreateContextAttribs, |display| {
        let config = (config != 0).then(|| display.config(config)).transpose()?;
        display.create_context(config, share, &list.pairs(0))
    })
    .unwrap_or(0)
}

#[unsafe(no_mangle)]
extern "C" fn glXDestroyContext(display: usize, context: usize) {
    request(display, Request::DestroyContext, |display| display.destroy_context(context));
}

#[unsafe(no_mangle)]
extern "C" fn glXCopyContext(display: usize, source: usize, target: usize, groups: u64) {
    request(display, Request::CopyContext, |display| display.copy_context(source, target, groups as u32));
}

#[unsafe(no_mangle)]
extern "C" fn glXIsDirect(display: usize, context: usize) -> i32 {
    request(display, Request::IsDirect, |display| display.query_context(context, GLX_SCREEN)).is_some().into()
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryContext(display: usize, context: usize, name: i32, out: Out<i32>) -> i32 {
    match request(display, Request::QueryContext, |display| display.query_context(context, name)) {
        Some(value) => {
            known("glXQueryContext", name, value).map(|value| out.set(value)).map_or(GLX_BAD_ATTRIBUTE, |()| 0)
        }
        None => GLX_BAD_CONTEXT,
    }
}

/// Programs restore what `glXGetCurrentDisplay` gave, which is null if nothing was current.
fn release() -> i32 {
    contain(glx::release).is_some().into()
}

#[unsafe(no_mangle)]
extern "C" fn glXMakeCurrent(display: usize, drawable: usize, context: usize) -> i32 {
    if [display, drawable, context] == [0; 3] {
        return release();
    }
    request(display, Request::MakeCurrent, |display| display.make_current(drawable, drawable, context)).is_some().into()
}

#[unsafe(no_mangle)]
extern "C" fn glXMakeContextCurrent(display: usize, draw: usize, read: usize, context: usize) -> i32 {
    if [display, draw, read, context] == [0; 4] {
        return release();
    }
    request(display, Request::MakeContextCurrent, |display| display.make_current(draw, read, context)).is_some().into()
}

#[unsafe(no_mangle)]
extern "C" fn glXMakeCurrentReadSGI(display: usize, draw: usize, read: usize, context: usize) -> i32 {
    glXMakeContextCurrent(display, draw, read, context)
}

#[unsafe(no_mangle)]
extern "C" fn glXGetCurrentContext() -> usize {
    thread::handles(Door::Glx).context
}

#[unsafe(no_mangle)]
extern "C" fn glXGetCurrentDisplay() -> usize {
    thread::handles(Door::Glx).display
}

#[unsafe(no_mangle)]
extern "C" fn glXGetCurrentDrawable() -> usize {
    thread::handles(Door::Glx).draw
}

#[unsafe(no_mangle)]
extern "C" fn glXGetCurrentReadDrawable() -> usize {
    thread::handles(Door::Glx).read
}

#[unsafe(no_mangle)]
extern "C" fn glXGetCurrentReadDrawableSGI() -> usize {
    glXGetCurrentReadDrawable()
}

#[unsafe(no_mangle)]
extern "C" fn glXWaitGL() {
    if glXGetCurrentContext() != 0 {
        contain(|| current::with(|context| context.finish()));
    }
}

#[unsafe(no_mangle)]
extern "C" fn glXWaitX() {
    let Handles { display, draw, .. } = thread::handles(Door::Glx);
    if draw != 0 {
        query(display, |display| {
            display.connection.sync();
            display.drawable(draw).map(|drawable| drawable.take_in_native_drawing())
        });
    }
}

exports! {
    glXCreateContext glXCreateNewContext glXCreateContextWithConfigSGIX glXCreateContextAttribsARB glXDestroyContext
    glXCopyContext glXIsDirect glXQueryContext glXMakeCurrent glXMakeContextCurrent glXMakeCurrentReadSGI
    glXGetCurrentContext glXGetCurrentDisplay glXGetCurrentDrawable glXGetCurrentReadDrawable
    glXGetCurrentReadDrawableSGI glXWaitGL glXWaitX
}
