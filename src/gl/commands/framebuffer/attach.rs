//! Attaching images to framebuffer objects (GL 4.6 §9.2.7 and §9.2.8).

use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::cell::Object;
use crate::gl::objects::framebuffer::attached::{Attached, Part};
use crate::gl::objects::framebuffer::{Framebuffer, Side};
use crate::gl::objects::texture::target::{ImageTarget, MAX_3D_SIZE, MAX_LAYERS, Target};

fn checked_layer(target: Target, layer: i32) -> GlResult<u32> {
    let limit = if target == Target::Three { MAX_3D_SIZE } else { MAX_LAYERS };
    below("layer", non_negative("layer", layer)? as u32, limit as usize).map(|layer| layer as u32)
}

fn face_of(api: &Api, own: Target, name: u32, dimensions: usize) -> GlResult<Part> {
    let clash = || error!(GL_INVALID_OPERATION, "textarget cannot be {} for this texture and command", Named(name));
    let image = if name == GL_TEXTURE_CUBE_MAP && api.has(Feature::Desktop) {
        Err(clash())
    } else {
        ImageTarget::from_gl(api, name)
    }?;
    // Programs rely on Mesa, which takes an array for its first layer here.
    let is_single = !own.is_array() || (own == Target::TwoArray && api.has(Feature::Es));
    let suits = image.target == own && !image.is_proxy && is_single && own.has_own_images() && own.axes() == dimensions;
    if suits { Ok(Part { face: image.face, ..Part::default() }) } else { Err(clash()) }
}

impl Context {
    /// `choose` gets the texture's target, and picks the part of the level.
    pub(super) fn attach_texture(
        &self,
        (framebuffer, attachment, name): (&Object<Framebuffer>, u32, u32),
        level: i32,
        code_if_unknown: u32,
        choose: impl FnOnce(Target) -> GlResult<Part>,
    ) -> GlResult {
        framebuffer.borrow_mut().attach(attachment, || {
            if name == 0 {
                return Ok(None);
            }
            let texture =
                self.shared.textures.get(name).ok_or_else(|| error!(code_if_unknown, "{name} is not a texture"))?;
            let target = texture.borrow().target();
            let (part, level) = (choose(target)?, texture.borrow().attachable_level(level)?);
            Ok(Some(Attached::Texture(texture, Part { level, ..part })))
        })
    }

    pub(super) fn attach_renderbuffer(
        &self,
        framebuffer: &Object<Framebuffer>,
        attachment: u32,
        kind: u32,
        name: u32,
    ) -> GlResult {
        one_of("renderbuffertarget", kind, &[GL_RENDERBUFFER])?;
        let find = || self.shared.renderbuffers.existing(name, "renderbuffer").map(Attached::Renderbuffer);
        framebuffer.borrow_mut().attach(attachment, || (name != 0).then(find).transpose())
    }

    pub(super) fn attach_level(&self, place: (&Object<Framebuffer>, u32, u32), level: i32) -> GlResult {
        self.attach_texture(place, level, GL_INVALID_VALUE, |target| {
            require!(target.has_own_images(), GL_INVALID_OPERATION, "a {} cannot be attached", Named(target.name()));
            Ok(Part { layered: target.is_array() || matches!(target, Target::Three | Target::Cube), ..Part::default() })
        })
    }

    /// The layers of a cube map are its faces.
    pub(super) fn attach_layer(&self, place: (&Object<Framebuffer>, u32, u32), level: i32, layer: i32) -> GlResult {
        self.attach_texture(place, level, GL_INVALID_OPERATION, |own| {
            if own == Target::Cube && self.api.has(Feature::Desktop) {
                return Ok(Part { face: below("layer", layer as u32, own.faces())?, ..Part::default() });
            }
            require!(own.is_array() || own == Target::Three, GL_INVALID_OPERATION, "the texture has no layers");
            Ok(Part { layer: checked_layer(own, layer)?, ..Part::default() })
        })
    }

    #[doc(alias = "glFramebufferRenderbuffer{,OES}")]
    pub fn framebuffer_renderbuffer(&mut self, target: u32, attachment: u32, kind: u32, name: u32) -> GlResult {
        self.attach_renderbuffer(self.state.framebuffer(Side::from_gl(target)?), attachment, kind, name)
    }

    #[doc(alias = "glFramebufferTexture")]
    pub fn framebuffer_texture(&mut self, target: u32, attachment: u32, name: u32, level: i32) -> GlResult {
        self.attach_level((self.state.framebuffer(Side::from_gl(target)?), attachment, name), level)
    }

    #[doc(alias = "glFramebufferTexture{1,2}D glFramebufferTexture2DOES")]
    pub fn framebuffer_texture_face(
        &mut self,
        shape: Shape,
        target: u32,
        attachment: u32,
        image: u32,
        name: u32,
        level: i32,
    ) -> GlResult {
        self.attach_texture(
            (self.state.framebuffer(Side::from_gl(target)?), attachment, name),
            level,
            GL_INVALID_OPERATION,
            |own| face_of(self.api, own, image, shape.size),
        )
    }

    #[doc(alias = "glFramebufferTexture3D{,OES}")]
    pub fn framebuffer_texture_slice(
        &mut self,
        target: u32,
        attachment: u32,
        image: u32,
        name: u32,
        level: i32,
        layer: i32,
    ) -> GlResult {
        self.attach_texture(
            (self.state.framebuffer(Side::from_gl(target)?), attachment, name),
            level,
            GL_INVALID_OPERATION,
            |own| {
                let part = face_of(self.api, own, image, 3)?;
                Ok(Part { layer: checked_layer(own, layer)?, ..part })
            },
        )
    }

    #[doc(alias = "glFramebufferTextureLayer")]
    pub fn framebuffer_texture_layer(
        &mut self,
        target: u32,
        attachment: u32,
        name: u32,
        level: i32,
        layer: i32,
    ) -> GlResult {
        self.attach_layer((self.state.framebuffer(Side::from_gl(target)?), attachment, name), level, layer)
    }
}
