//! A context: the state of every topic, and what it shares with other contexts.

use std::rc::Rc;

use tilegl_raster::Renderer;

use super::prelude::*;
use super::{capability, scissor, surface, viewport};
use crate::settings::SETTINGS;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Profile {
    Core,
    #[default]
    Compatibility,
}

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
}

/// The objects of contexts that share. One lock covers them all, and the shim holds it.
#[derive(Default)]
pub struct Shared {
    pub syncs: super::sync::Syncs,
    pub lists: super::list::SharedLists,
    pub list_labels: super::debug::Labels,
    pub buffers: super::names::Names<super::buffer::Buffer>,
    pub programs: super::program::Registry,
    pub textures: super::names::Names<super::texture::Texture>,
    pub samplers: super::names::Names<super::sampler::SamplerObject>,
    pub renderbuffers: super::names::Names<super::framebuffer::Renderbuffer>,
    pub framebuffers: Rc<super::names::Names<super::framebuffer::Framebuffer>>,
}

pub struct Context {
    pub options: ContextOptions,
    pub shared: Rc<Shared>,
    /// Those of its display, if EGL made it.
    pub egl_images: super::texture::EglImages,
    pub renderer: Renderer,
    pub changes: Changes,
    pub error: u32,
    pub debug: super::debug::Debug,
    pub active_texture: usize,
    pub attribute_stacks: super::attribute_stack::AttributeStacks,
    pub evaluators: super::evaluator::Evaluators,
    pub fixed: super::fixed::FixedFunction,
    pub immediate: super::immediate::Immediate,
    pub lists: super::list::Lists,
    pub raster_position: super::raster_position::RasterPosition,
    pub render_mode: super::render_mode::RenderMode,
    pub textures: super::texture::Units,
    pub pixels: super::pixel::Pixels,
    pub framebuffers: super::framebuffer::Framebuffers,
    pub surfaces: surface::Surfaces,
    pub enabled: capability::Capabilities,
    pub buffers: super::buffer::Bindings,
    pub arrays: super::vertex_array::Arrays,
    pub color: super::blend::ColorState,
    pub depth: super::depth_stencil::DepthState,
    pub stencil: super::depth_stencil::StencilState,
    pub raster: super::raster_state::RasterState,
    pub multisample: super::multisample::MultisampleState,
    pub hints: super::hint::Hints,
    pub programs: super::program::Programs,
    pub feedback: super::transform_feedback::Feedbacks,
    pub current: [super::vertex_array::CurrentValue; super::vertex_array::LOCATIONS],
    pub drawing: super::draw::Drawing,
    pub queries: super::query_object::Queries,
    pub viewports: viewport::Viewports,
    pub scissors: scissor::Scissors,
}

impl Context {
    pub fn new(options: ContextOptions, shared: Rc<Shared>) -> Context {
        let framebuffers = super::framebuffer::Framebuffers::new(&shared, options.profile == Profile::Compatibility);
        Context {
            options,
            shared,
            egl_images: Default::default(),
            renderer: Renderer::new(SETTINGS.renderer),
            changes: Changes::ALL,
            error: GL_NO_ERROR,
            debug: Default::default(),
            active_texture: 0,
            attribute_stacks: Default::default(),
            evaluators: Default::default(),
            fixed: Default::default(),
            immediate: Default::default(),
            lists: Default::default(),
            raster_position: Default::default(),
            render_mode: Default::default(),
            textures: super::texture::Units::new(options.profile == Profile::Compatibility),
            pixels: super::pixel::Pixels::new(options.profile == Profile::Compatibility),
            framebuffers,
            surfaces: Default::default(),
            enabled: capability::Capabilities::new(options),
            buffers: Default::default(),
            arrays: Default::default(),
            color: Default::default(),
            depth: Default::default(),
            stencil: Default::default(),
            raster: Default::default(),
            multisample: Default::default(),
            hints: Default::default(),
            programs: Default::default(),
            feedback: Default::default(),
            current: super::vertex_array::CurrentValue::initial(),
            drawing: Default::default(),
            queries: Default::default(),
            viewports: Default::default(),
            scissors: Default::default(),
        }
    }

    /// Gives up all that is kept only for speed.
    pub fn free_spare_memory(&mut self) {
        self.complete_drawing();
        self.renderer = Renderer::new(self.renderer.options);
        self.drawing.forget_snapshot();
        self.immediate.free_store();
    }

    pub fn is_compatibility(&self) -> bool {
        self.options.profile == Profile::Compatibility
    }
}
