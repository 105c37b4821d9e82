//! Contexts, and what is current (EGL 1.5 §3.7 and §3.8).

use std::cell::Cell;
use std::sync::Arc;

use super::config::EglConfig;
use super::display::check_display;
use super::enums::*;
use super::{Display, EglResult, bad_pair, debug, name_of, unknown_attribute, with_display};
use crate::gl::ContextOptions;
use crate::host::current::{self, ContextCell};
use crate::window::refusal::{Refusal, refusal, require};
use crate::window::request::{CORE_PROFILE, FLAGS_ON_OFFER, Request, SHARING_RULE, may_share};
use crate::window::table::register;
use crate::window::thread::{self, Door, Handles};

#[derive(Clone)]
pub struct EglContext {
    pub(super) cell: Arc<ContextCell>,
    config: Option<EglConfig>,
    major_version: i32,
    options: ContextOptions,
    /// What it was last made current with.
    surfaces: [usize; 2],
}

thread_local! {
    static API: Cell<i32> = const { Cell::new(EGL_OPENGL_ES_API) };
}

pub fn select_api(api: i32) -> EglResult {
    require!(
        [EGL_OPENGL_API, EGL_OPENGL_ES_API].contains(&api),
        EGL_BAD_PARAMETER,
        "{} was asked for; on offer: EGL_OPENGL_API and EGL_OPENGL_ES_API",
        name_of(api)
    );
    API.set(api);
    Ok(())
}

pub fn selected_api() -> i32 {
    API.get()
}

pub fn release_thread() {
    thread::release(Door::Egl);
    API.set(EGL_OPENGL_ES_API);
    debug::forget_thread();
}

pub fn wait_client() {
    if thread::handles(Door::Egl).context != 0 {
        current::with(|context| context.finish());
    }
}

pub fn wait_native(engine: i32) -> EglResult {
    require!(engine == EGL_CORE_NATIVE_ENGINE, EGL_BAD_PARAMETER, "{engine:#x} is not EGL_CORE_NATIVE_ENGINE");
    let Handles { display, draw, .. } = thread::handles(Door::Egl);
    if draw == 0 {
        return Ok(());
    }
    current::with(|context| context.complete_drawing());
    with_display(display, |display| display.surface(draw).map(|surface| surface.take_in_native_drawing()))
        .map_err(|refusal| refusal.with_code(EGL_BAD_CURRENT_SURFACE))
}

/// Releasing works even on a display that is not initialised.
pub fn make_current(display: usize, draw: usize, read: usize, context: usize) -> EglResult {
    if [draw, read, context] == [0; 3] {
        return check_display(display).map(|()| thread::release(Door::Egl));
    }
    with_display(display, |display| display.make_current(draw, read, context))
}

fn in_use<E>(_: E) -> Refusal<i32> {
    refusal!(EGL_BAD_ACCESS, "the context is current on another thread")
}

fn no_context(handle: usize) -> Refusal<i32> {
    refusal!(EGL_BAD_CONTEXT, "{handle:#x} is not a context of the display")
}

fn parse(attributes: impl Iterator<Item = (i32, i32)>) -> EglResult<Request> {
    let mut request = Request { is_es: selected_api() == EGL_OPENGL_ES_API, ..Request::default() };
    for (name, value) in attributes {
        let refuse = |offer: &str| bad_pair(EGL_BAD_ATTRIBUTE, (name, value), offer);
        let choice = |off: i32, on: i32| {
            let offer = || refuse(&format!("{} and {}", name_of(off), name_of(on)));
            (value == off || value == on).then_some(value == on).ok_or_else(offer)
        };
        let options = &mut request.options;
        match name {
            EGL_CONTEXT_OPENGL_PROFILE_MASK | EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE if request.is_es => {
                return Err(refuse("neither a profile nor forward compatibility, in OpenGL ES"));
            }
            EGL_CONTEXT_FLAGS_KHR if request.is_es && value & !EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR != 0 => {
                return Err(refuse("debug (1) in OpenGL ES, where robustness has its own attribute"));
            }
            EGL_CONTEXT_MAJOR_VERSION => request.version[0] = value,
            EGL_CONTEXT_MINOR_VERSION => request.version[1] = value,
            EGL_CONTEXT_OPENGL_PROFILE_MASK => request.profile_mask = value,
            EGL_CONTEXT_FLAGS_KHR => request.set_flags(value).then_some(()).ok_or_else(|| refuse(FLAGS_ON_OFFER))?,
            EGL_CONTEXT_OPENGL_DEBUG => options.debug = choice(0, 1)?,
            EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE => options.forward_compatible = choice(0, 1)?,
            EGL_CONTEXT_OPENGL_NO_ERROR_KHR => options.no_error = choice(0, 1)?,
            EGL_CONTEXT_OPENGL_ROBUST_ACCESS | EGL_CONTEXT_OPENGL_ROBUST_ACCESS_EXT => options.robust = choice(0, 1)?,
            EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY | EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT => {
                options.lose_on_reset = choice(EGL_NO_RESET_NOTIFICATION, EGL_LOSE_CONTEXT_ON_RESET)?;
            }
            EGL_CONTEXT_RELEASE_BEHAVIOR_KHR => {
                options.release_without_flush =
                    choice(EGL_CONTEXT_RELEASE_BEHAVIOR_FLUSH_KHR, EGL_CONTEXT_RELEASE_BEHAVIOR_NONE_KHR)?;
            }
            _ => return Err(refuse("version, profile, flags, debug, robustness, no-error and release behaviour")),
        }
    }
    // A later version may stand in for 3.1 only as a core profile (§3.7.1.1), which is also the default one.
    if !request.is_es && request.version == [3, 1] && request.profile_mask == CORE_PROFILE {
        request.version = [3, 2];
    }
    Ok(request)
}

impl Display {
    pub(super) fn context(&self, handle: usize) -> EglResult<EglContext> {
        self.contexts.lock().get(&handle).cloned().ok_or_else(|| no_context(handle))
    }

    pub fn create_context(
        &self,
        config: usize,
        share: usize,
        attributes: impl Iterator<Item = (i32, i32)>,
    ) -> EglResult<usize> {
        let config = (config != 0).then(|| self.config(config)).transpose()?;
        let share = (share != 0).then(|| self.context(share)).transpose()?;
        let request = parse(attributes)?;
        let (major_version, options) =
            (request.version[0], request.resolve().map_err(|refusal| refusal.with_code(EGL_BAD_MATCH))?);
        let is_same_api = share.as_ref().is_none_or(|share| share.options.profile.is_es() == options.profile.is_es());
        require!(
            is_same_api,
            EGL_BAD_CONTEXT,
            "OpenGL and OpenGL ES contexts cannot share objects; on offer: EGL images"
        );
        require!(share.as_ref().is_none_or(|share| may_share(share.options, options)), EGL_BAD_MATCH, "{SHARING_RULE}");
        let cell = ContextCell::new(options, share.as_ref().map(|share| &*share.cell));
        current::visit(&cell, |context| context.set_egl_images(self.images.clone())).map_err(in_use)?;
        Ok(register(&mut self.contexts.lock(), EglContext { cell, config, major_version, options, surfaces: [0; 2] }))
    }

    pub fn destroy_context(&self, handle: usize) -> EglResult {
        let removed = self.contexts.lock().remove(&handle);
        removed.map(|_| debug::forget(handle)).ok_or_else(|| no_context(handle))
    }

    fn make_current(&self, draw: usize, read: usize, handle: usize) -> EglResult {
        require!(handle != 0, EGL_BAD_MATCH, "a surface was given with no context");
        let context = self.context(handle)?;
        let attach = |surface: usize| {
            let Some(found) = (surface != 0).then(|| self.surface(surface)).transpose()? else { return Ok(None) };
            let elsewhere = |other: &EglContext| other.cell.is_claimed() && !current::is_current(&other.cell);
            let taken =
                self.contexts.lock().values().any(|other| other.surfaces.contains(&surface) && elsewhere(other));
            require!(!taken, EGL_BAD_ACCESS, "the surface is current on another thread");
            let suits = context.config.is_none_or(|own| own.config.is_compatible(found.config.config));
            require!(
                suits,
                EGL_BAD_MATCH,
                "the configs of the context and of the surface differ in their bits of colour"
            );
            found.for_drawing().map(Some)
        };
        let drawn = attach(draw)?;
        let surfaces = [drawn.clone(), if read == draw { drawn } else { attach(read)? }];
        require!((draw == 0) == (read == 0), EGL_BAD_MATCH, "one surface was given, and it must be both or neither");
        let handles = Handles { display: self.handle, context: handle, draw, read };
        thread::make_current(Door::Egl, handles, &context.cell, surfaces).map_err(in_use)?;
        self.contexts.lock().entry(handle).and_modify(|context| context.surfaces = [draw, read]);
        Ok(())
    }

    pub fn query_context(&self, handle: usize, name: i32) -> EglResult<i32> {
        let context = self.context(handle)?;
        Ok(match name {
            EGL_CONFIG_ID => context.config.map_or(0, |config| config.id),
            EGL_CONTEXT_CLIENT_TYPE if context.options.profile.is_es() => EGL_OPENGL_ES_API,
            EGL_CONTEXT_CLIENT_TYPE => EGL_OPENGL_API,
            EGL_CONTEXT_CLIENT_VERSION => context.major_version,
            EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT if context.options.lose_on_reset => {
                EGL_LOSE_CONTEXT_ON_RESET
            }
            EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT => EGL_NO_RESET_NOTIFICATION,
            EGL_RENDER_BUFFER => {
                let surface = self.surface(context.surfaces[0]).ok().filter(|_| context.cell.is_claimed());
                surface.map_or(EGL_NONE, |surface| surface.render_buffer())
            }
            _ => return Err(unknown_attribute(name, "a context")),
        })
    }
}
