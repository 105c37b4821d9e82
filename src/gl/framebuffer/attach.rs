//! Attaching images to framebuffer objects (GL 4.6 §9.2.7 and §9.2.8).

use std::ops::Range;

use super::{COLORS, DEPTH, Renderbuffer, STENCIL, Side};
use crate::gl::names::Object;
use crate::gl::prelude::*;
use crate::gl::texture::{ImageTarget, Level, MAX_3D_SIZE, MAX_LAYERS, Target, Texture};

#[derive(Clone)]
pub(super) enum Attached {
    Renderbuffer(Object<Renderbuffer>),
    Texture(Object<Texture>, Part),
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Part {
    pub level: usize,
    pub face: usize,
    pub layer: u32,
    /// Every layer is attached, for `gl_Layer` to choose from.
    pub layered: bool,
}

impl Attached {
    pub fn part(&self) -> Part {
        match self {
            Attached::Renderbuffer(_) => Part::default(),
            Attached::Texture(_, part) => *part,
        }
    }

    pub fn is_same(&self, other: &Attached) -> bool {
        match (self, other) {
            (Attached::Renderbuffer(a), Attached::Renderbuffer(b)) => Object::ptr_eq(a, b),
            (Attached::Texture(a, _), Attached::Texture(b, _)) => Object::ptr_eq(a, b),
            _ => false,
        }
    }

    /// Looks at the image, if there is one.
    pub fn with_level<T>(&self, look: impl FnOnce(&Level) -> T) -> Option<T> {
        match self {
            Attached::Renderbuffer(renderbuffer) => renderbuffer.borrow().storage.as_ref().map(look),
            Attached::Texture(texture, part) if part.layered => texture.borrow().whole_level(part.level).map(look),
            Attached::Texture(texture, part) => texture.borrow().level(part.level, part.face).map(look),
        }
    }
}

/// The attachment points that an enum names.
pub(super) fn points(attachment: u32) -> GlResult<Range<usize>> {
    match attachment {
        GL_DEPTH_ATTACHMENT => Ok(DEPTH..DEPTH + 1),
        GL_STENCIL_ATTACHMENT => Ok(STENCIL..STENCIL + 1),
        GL_DEPTH_STENCIL_ATTACHMENT => Ok(DEPTH..STENCIL + 1),
        GL_COLOR_ATTACHMENT0..=GL_COLOR_ATTACHMENT31 => {
            let index = (attachment - GL_COLOR_ATTACHMENT0) as usize;
            require!(index < COLORS, GL_INVALID_OPERATION, "there are only {COLORS} colour attachments");
            Ok(index..index + 1)
        }
        _ => Err(GlError::bad_enum("attachment", attachment)),
    }
}

fn checked_layer(target: Target, layer: i32) -> GlResult<u32> {
    let limit = if target == Target::Three { MAX_3D_SIZE } else { MAX_LAYERS };
    below("layer", non_negative("layer", layer)? as u32, limit as usize).map(|layer| layer as u32)
}

impl Context {
    fn attach_image(
        &mut self,
        target: u32,
        attachment: u32,
        find: impl FnOnce(&Context) -> GlResult<Option<Attached>>,
    ) -> GlResult {
        let side = Side::from_gl(target)?;
        require!(!self.is_default(side), GL_INVALID_OPERATION, "nothing can be attached to the default framebuffer");
        let (attached, points) = (find(self)?, points(attachment)?);
        self.framebuffer(side).borrow_mut().attachments[points].fill(attached);
        Ok(())
    }

    /// `choose` gets the texture's target, and picks the part of the level.
    fn attach_texture(
        &mut self,
        [target, attachment, name]: [u32; 3],
        level: i32,
        code_if_unknown: u32,
        choose: impl FnOnce(Target) -> GlResult<Part>,
    ) -> GlResult {
        self.attach_image(target, attachment, |c| {
            if name == 0 {
                return Ok(None);
            }
            let texture =
                c.shared.textures.get(name).ok_or_else(|| error!(code_if_unknown, "{name} is not a texture"))?;
            let target = texture.borrow().target;
            let part = choose(target)?;
            texture.borrow().note_attachment();
            Ok(Some(Attached::Texture(texture, Part { level: target.checked_level(level)?, ..part })))
        })
    }

    #[doc(alias = "glFramebufferRenderbuffer")]
    pub fn framebuffer_renderbuffer(&mut self, target: u32, attachment: u32, kind: u32, name: u32) -> GlResult {
        one_of("renderbuffertarget", kind, &[GL_RENDERBUFFER])?;
        self.attach_image(target, attachment, |c| {
            let renderbuffer = c.shared.renderbuffers.get(name);
            require!(name == 0 || renderbuffer.is_some(), GL_INVALID_OPERATION, "{name} is not a renderbuffer");
            Ok(renderbuffer.map(Attached::Renderbuffer))
        })
    }

    #[doc(alias = "glFramebufferTexture")]
    pub fn framebuffer_texture(&mut self, target: u32, attachment: u32, name: u32, level: i32) -> GlResult {
        self.attach_texture([target, attachment, name], level, GL_INVALID_VALUE, |target| {
            require!(target != Target::Buffer, GL_INVALID_OPERATION, "a buffer texture cannot be attached");
            Ok(Part { layered: target.is_array() || matches!(target, Target::Three | Target::Cube), ..Part::default() })
        })
    }

    #[doc(alias = "glFramebufferTexture{1,2}D")]
    pub fn framebuffer_texture_face(
        &mut self,
        shape: Shape,
        target: u32,
        attachment: u32,
        image: u32,
        name: u32,
        level: i32,
    ) -> GlResult {
        self.attach_texture([target, attachment, name], level, GL_INVALID_OPERATION, |own| {
            face_of(own, image, shape.size)
        })
    }

    #[doc(alias = "glFramebufferTexture3D")]
    pub fn framebuffer_texture_slice(
        &mut self,
        target: u32,
        attachment: u32,
        image: u32,
        name: u32,
        level: i32,
        layer: i32,
    ) -> GlResult {
        self.attach_texture([target, attachment, name], level, GL_INVALID_OPERATION, |own| {
            let part = face_of(own, image, 3)?;
            Ok(Part { layer: checked_layer(own, layer)?, ..part })
        })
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
        self.attach_texture([target, attachment, name], level, GL_INVALID_OPERATION, |own| {
            require!(own.is_array() || own == Target::Three, GL_INVALID_OPERATION, "texture {name} has no layers");
            Ok(Part { layer: checked_layer(own, layer)?, ..Part::default() })
        })
    }

    /// A deleted image leaves the framebuffers that are bound, and stays in the others.
    pub(super) fn detach_where(&mut self, is_deleted: impl Fn(&Attached) -> bool) {
        for framebuffer in &self.framebuffers.bound {
            for attachment in &mut framebuffer.borrow_mut().attachments {
                attachment.take_if(|attached| is_deleted(attached));
            }
        }
    }

    pub fn detach_texture(&mut self, deleted: &Object<Texture>) {
        self.detach_where(|attached| matches!(attached, Attached::Texture(own, _) if Object::ptr_eq(own, deleted)));
    }
}

fn face_of(own: Target, name: u32, dimensions: usize) -> GlResult<Part> {
    let clash = || error!(GL_INVALID_OPERATION, "textarget cannot be {} for this texture and command", Named(name));
    let image = if name == GL_TEXTURE_CUBE_MAP { Err(clash()) } else { ImageTarget::from_gl(name) }?;
    let suits =
        image.target == own && !image.is_proxy && !own.is_array() && own != Target::Buffer && own.axes() == dimensions;
    if suits { Ok(Part { face: image.face, ..Part::default() }) } else { Err(clash()) }
}
