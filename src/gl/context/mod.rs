//! A context: its state, its objects, and what it shares with other contexts.

pub mod command;
pub mod debug;
pub mod outside;
pub mod query;

use std::rc::Rc;

use debug::Debug;
use tilegl_raster::Renderer;

use crate::gl::api::features::Feature;
use crate::gl::api::{Api, Profile};
use crate::gl::base::prelude::*;
use crate::gl::draw::{Draw, Drawing};
use crate::gl::legacy::interface::{Legacy, SharedLegacy};
use crate::gl::objects::buffer::Buffer;
use crate::gl::objects::feedback::Feedback;
use crate::gl::objects::framebuffer::Framebuffer;
use crate::gl::objects::names::Names;
use crate::gl::objects::program::pipeline::Pipeline;
use crate::gl::objects::program::registry::Registry;
use crate::gl::objects::query::Query;
use crate::gl::objects::renderbuffer::Renderbuffer;
use crate::gl::objects::sampler::SamplerObject;
use crate::gl::objects::sync::Syncs;
use crate::gl::objects::texture::Texture;
use crate::gl::objects::texture::level::Level;
use crate::gl::objects::texture::sibling::{EglImages, ImageSource, SourceError};
use crate::gl::objects::vertex_array::VertexArray;
use crate::gl::state::State;
use crate::settings::SETTINGS;

#[derive(Clone, Copy, Debug, Default)]
pub struct ContextOptions {
    pub profile: Profile,
    pub forward_compatible: bool,
    pub debug: bool,
    pub robust: bool,
    /// `GL_LOSE_CONTEXT_ON_RESET` was asked for. No reset ever happens.
    pub lose_on_reset: bool,
    /// KHR_no_error was asked for. Errors are raised all the same.
    pub no_error: bool,
    /// Releasing the context does not flush it (KHR_context_flush_control).
    pub release_without_flush: bool,
    /// Its surfaces count as linear even if they can be sRGB.
    pub linear_surfaces: bool,
}

/// The objects of contexts that share. One lock covers them all, and the shim holds it.
#[derive(Default)]
pub struct Shared {
    pub(super) syncs: Syncs,
    pub(super) buffers: Names<Buffer>,
    pub(super) programs: Registry,
    pub(super) textures: Names<Texture>,
    pub(super) samplers: Names<SamplerObject>,
    pub(super) renderbuffers: Names<Renderbuffer>,
    pub(super) legacy: SharedLegacy,
    framebuffers: Rc<Names<Framebuffer>>,
}

/// The objects that a context has to itself.
#[derive(Default)]
pub(super) struct Own {
    pub arrays: Names<VertexArray>,
    pub feedbacks: Names<Feedback>,
    pub pipelines: Names<Pipeline>,
    pub queries: Names<Query>,
    /// Those of [`Shared`], where the API shares them.
    pub framebuffers: Rc<Names<Framebuffer>>,
}

pub struct Context {
    pub(super) api: &'static Api,
    pub(super) options: ContextOptions,
    pub(super) shared: Rc<Shared>,
    pub(super) own: Own,
    /// Those of its display, if EGL made it.
    pub(super) egl_images: EglImages,
    pub(super) renderer: Renderer,
    pub(super) error: u32,
    pub(super) debug: Debug,
    pub(super) state: State,
    pub(super) legacy: Legacy,
    pub(super) drawing: Drawing,
}

impl Shared {
    /// The image that the object called `name` holds, on the same storage.
    pub fn lend_image(&self, name: u32, source: ImageSource) -> Result<Level, SourceError> {
        let ImageSource::Texture { target, face, level, slice } = source else {
            let renderbuffer = self.renderbuffers.get(name).ok_or(SourceError::Unsuitable)?;
            return renderbuffer.borrow_mut().lend();
        };
        let texture = self.textures.get(name).filter(|texture| texture.borrow().target() == target);
        texture.ok_or(SourceError::Unsuitable)?.borrow_mut().lend(level, face, slice)
    }
}

impl Context {
    pub fn new(options: ContextOptions, shared: Rc<Shared>) -> Context {
        let api = Api::of(options.profile);
        let framebuffers =
            if api.has(Feature::SharedFramebuffers) { shared.framebuffers.clone() } else { Rc::default() };
        Context {
            api,
            options,
            shared,
            own: Own { framebuffers, ..Own::default() },
            egl_images: Default::default(),
            renderer: Renderer::new(SETTINGS.renderer),
            error: GL_NO_ERROR,
            debug: Default::default(),
            state: State::new(api, options.debug),
            legacy: Default::default(),
            drawing: Default::default(),
        }
    }

    /// What draws with the state as it is now.
    #[inline]
    pub(in crate::gl) fn draw(&mut self) -> Draw<'_> {
        self.drawing.note(self.state.take_changes() | self.legacy.take_changes());
        Draw {
            state: &self.state,
            legacy: &mut self.legacy,
            renderer: &mut self.renderer,
            drawing: &mut self.drawing,
            id: 0,
        }
    }
}
