//! Attaching layers of an array texture as views, which each draw goes to all of (OVR_multiview).

use tilegl_glsl::limits::VIEWS;

use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::cell::Object;
use crate::gl::objects::framebuffer::attached::Part;
use crate::gl::objects::framebuffer::{Framebuffer, Side};
use crate::gl::objects::texture::target::{MAX_LAYERS, Target};

impl Context {
    fn attach_views(&self, place: (&Object<Framebuffer>, u32, u32), numbers: In<i32>) -> GlResult {
        let [level, first, count] = numbers.array()?;
        self.attach_texture(place, level, GL_INVALID_OPERATION, |target| {
            let (layer, views) = (non_negative("baseViewIndex", first)? as u32, count as u32);
            require!(
                (1..=VIEWS).contains(&views),
                GL_INVALID_VALUE,
                "numViews is {count}, and must be from 1 to {VIEWS}"
            );
            let is_array = matches!(target, Target::TwoArray | Target::MultisampleArray);
            require!(is_array, GL_INVALID_OPERATION, "views must be layers of a 2D array texture");
            require!(layer + views <= MAX_LAYERS, GL_INVALID_VALUE, "no texture has more than {MAX_LAYERS} layers");
            Ok(Part { layer, views, ..Part::default() })
        })
    }

    /// `numbers` are the level, the first layer and the count of views.
    #[doc(alias = "glFramebufferTextureMultiviewOVR")]
    pub fn framebuffer_views(&mut self, target: u32, attachment: u32, texture: u32, numbers: In<i32>) -> GlResult {
        self.attach_views((self.state.framebuffer(Side::from_gl(target)?), attachment, texture), numbers)
    }

    #[doc(alias = "glNamedFramebufferTextureMultiviewOVR")]
    pub fn named_framebuffer_views(&mut self, name: u32, attachment: u32, texture: u32, numbers: In<i32>) -> GlResult {
        self.attach_views((&self.named_framebuffer(name)?, attachment, texture), numbers)
    }
}

pub const QUERIES: &[Row] = &[Row::new(GL_MAX_VIEWS_OVR, |_| VIEWS.into())];
