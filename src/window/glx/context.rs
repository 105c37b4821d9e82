//! Contexts, and what is current (GLX 1.4 §3.3.7).

use std::sync::Arc;

use parking_lot::Mutex;

use super::config::FbConfig;
use super::enums::*;
use super::{Display, Error, GlxResult, name_of};
use crate::gl::ContextOptions;
use crate::host::current::{self, ContextCell};
use crate::window::Attributes;
use crate::window::refusal::{Refusal, refusal, require};
use crate::window::request::{
    COMPATIBILITY_PROFILE, CORE_PROFILE, ES_PROFILE, FLAGS_ON_OFFER, Fault, Request, SHARING_RULE, may_share,
};
use crate::window::table::{Table, register};
use crate::window::thread::{self, Door, Handles};

#[derive(Clone)]
struct GlxContext {
    cell: Arc<ContextCell>,
    display: usize,
    screen: usize,
    config: Option<FbConfig>,
    options: ContextOptions,
    /// It lasts only for as long as it stays current.
    destroyed: bool,
}

/// A program may use a context with any connection to its server, so they are not kept by display.
static CONTEXTS: Mutex<Table<GlxContext>> = Mutex::new(Table::new());

fn find(handle: usize) -> GlxResult<GlxContext> {
    CONTEXTS
        .lock()
        .get(&handle)
        .cloned()
        .ok_or_else(|| refusal!(Error::Context(handle), "{handle:#x} is not a context"))
}

fn in_use<E>(_: E) -> Refusal<Error> {
    refusal!(Error::Access, "the context is current on another thread")
}

fn free_destroyed() {
    // Freeing one may wait for its drawing, so the table is unlocked by then.
    let _freed: Vec<_> =
        CONTEXTS.lock().extract_if(.., |_, context| context.destroyed && !context.cell.is_claimed()).collect();
}

/// It needs no display.
pub fn release() {
    thread::release(Door::Glx);
    free_destroyed();
}

pub(super) fn forget_all_of(display: usize) {
    CONTEXTS.lock().values_mut().for_each(|context| context.destroyed |= context.display == display);
    free_destroyed();
}

fn parse(attributes: Attributes) -> GlxResult<Request> {
    let mut request = Request::default();
    for &(name, value) in attributes {
        let choice = |off: i32, on: i32| -> GlxResult<bool> {
            let [name, first, second] = [name, off, on].map(name_of);
            require!(
                value == off || value == on,
                Error::Value(value),
                "{name} is {value:#x}; on offer: {first}, {second}"
            );
            Ok(value == on)
        };
        let options = &mut request.options;
        match name {
            GLX_CONTEXT_MAJOR_VERSION_ARB => request.version[0] = value,
            GLX_CONTEXT_MINOR_VERSION_ARB => request.version[1] = value,
            GLX_CONTEXT_PROFILE_MASK_ARB => {
                require!(
                    [CORE_PROFILE, COMPATIBILITY_PROFILE, ES_PROFILE].contains(&value),
                    Error::Profile,
                    "the profile mask is {value:#x}; on offer: core (1), compatibility (2) or OpenGL ES (4)"
                );
                (request.profile_mask, request.is_es) = (value, value == ES_PROFILE);
            }
            GLX_CONTEXT_FLAGS_ARB => {
                require!(
                    request.set_flags(value),
                    Error::Value(value),
                    "the flags are {value:#x}; on offer: {FLAGS_ON_OFFER}"
                );
            }
            GLX_CONTEXT_OPENGL_NO_ERROR_ARB => options.no_error = value != 0,
            GLX_CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB => {
                options.lose_on_reset = choice(GLX_NO_RESET_NOTIFICATION_ARB, GLX_LOSE_CONTEXT_ON_RESET_ARB)?;
            }
            GLX_CONTEXT_RELEASE_BEHAVIOR_ARB => {
                options.release_without_flush =
                    choice(GLX_CONTEXT_RELEASE_BEHAVIOR_FLUSH_ARB, GLX_CONTEXT_RELEASE_BEHAVIOR_NONE_ARB)?;
            }
            GLX_RENDER_TYPE => {
                let is_indexed = choice(GLX_RGBA_TYPE, GLX_COLOR_INDEX_TYPE)?;
                require!(!is_indexed, Error::Match, "colour indices were asked for; on offer: RGBA");
            }
            GLX_SCREEN => {}
            _ => return Err(refusal!(Error::Value(name), "{} is not an attribute of a context", name_of(name))),
        }
    }
    Ok(request)
}

impl Display {
    /// With no config, the attributes must name a screen (GLX_EXT_no_config_context).
    pub fn create_context(&self, config: Option<FbConfig>, share: usize, attributes: Attributes) -> GlxResult<usize> {
        let named_screen = || crate::window::attribute(attributes, GLX_SCREEN).map(|screen| screen as usize);
        let screen = config.map(|config| config.screen).or_else(named_screen);
        let screen = screen.ok_or_else(|| refusal!(Error::FbConfig, "neither a config nor a screen was given"))?;
        require!(screen < self.connection.screens.len(), Error::Value(screen as i32), "there is no screen {screen}");
        let share = (share != 0).then(|| find(share)).transpose()?;
        let mut options = parse(attributes)?.resolve().map_err(|refusal| {
            let error = match refusal.code {
                Fault::Undefined => Error::Match,
                Fault::BadProfile => Error::Profile,
            };
            refusal.with_code(error)
        })?;
        // Every config of bytes can be sRGB, so none says that the program wants it, and OpenGL ES would encode unasked.
        options.linear_surfaces = options.profile.is_es();
        let suits = |share: &GlxContext| share.screen == screen && may_share(share.options, options);
        require!(share.as_ref().is_none_or(suits), Error::Match, "{SHARING_RULE}, and screen");
        let cell = ContextCell::new(options, share.as_ref().map(|share| &*share.cell));
        let context = GlxContext { cell, display: self.connection.display, screen, config, options, destroyed: false };
        Ok(register(&mut CONTEXTS.lock(), context))
    }

    pub fn destroy_context(&self, handle: usize) -> GlxResult {
        if handle != 0 {
            find(handle)?;
            CONTEXTS.lock().entry(handle).and_modify(|context| context.destroyed = true);
            free_destroyed();
        }
        Ok(())
    }

    pub fn make_current(&self, draw: usize, read: usize, handle: usize) -> GlxResult {
        require!((draw == 0) == (read == 0), Error::Match, "one drawable was given, and it must be both or neither");
        require!(handle != 0 || draw == 0, Error::Match, "a drawable was given with no context");
        if handle == 0 {
            thread::release(Door::Glx);
        } else {
            let context = find(handle)?;
            let attach = |id: usize| (id != 0).then(|| self.surface_for(id, context.config)).transpose();
            let drawn = attach(draw)?;
            let surfaces = [drawn.clone(), if read == draw { drawn } else { attach(read)? }];
            let handles = Handles { display: self.connection.display, context: handle, draw, read };
            thread::make_current(Door::Glx, handles, &context.cell, surfaces).map_err(in_use)?;
        }
        free_destroyed();
        Ok(())
    }

    /// `None` for an unknown attribute.
    pub fn query_context(&self, handle: usize, name: i32) -> GlxResult<Option<i32>> {
        let context = find(handle)?;
        Ok(match name {
            GLX_FBCONFIG_ID | GLX_VISUAL_ID => context.config.map_or(Some(0), |config| config.attribute(name)),
            GLX_RENDER_TYPE => Some(GLX_RGBA_TYPE),
            GLX_SCREEN => Some(context.screen as i32),
            _ => None,
        })
    }

    pub fn copy_context(&self, source: usize, target: usize, groups: u32) -> GlxResult {
        let (source, target) = (find(source)?, find(target)?);
        require!(source.screen == target.screen, Error::Match, "the contexts are on different screens");
        require!(!target.cell.is_claimed(), Error::Access, "the context to copy to is current");
        let saved = current::visit(&source.cell, |context| context.export_attributes(groups)).map_err(in_use)?;
        current::visit(&target.cell, |context| context.import_attributes(saved)).map_err(in_use)
    }
}
