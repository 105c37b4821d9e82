//! What is attached to a framebuffer (GL 4.6 §9.2.7 and §9.2.8).

use std::ops::Range;

use super::{COLORS, DEPTH, STENCIL};
use crate::gl::base::prelude::*;
use crate::gl::objects::cell::Object;
use crate::gl::objects::renderbuffer::Renderbuffer;
use crate::gl::objects::texture::Texture;
use crate::gl::objects::texture::level::Level;

#[derive(Clone)]
pub enum Attached {
    Renderbuffer(Object<Renderbuffer>),
    Texture(Object<Texture>, Part),
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Part {
    pub level: usize,
    pub face: usize,
    pub layer: u32,
    /// Every layer is attached, for `gl_Layer` to choose from.
    pub layered: bool,
    /// So many layers from `layer` on are views (OVR_multiview). It is zero for any other attachment.
    pub views: u32,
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

    pub fn is_same_image(&self, other: &Attached) -> bool {
        self.is_same(other) && self.part() == other.part()
    }

    /// Looks at the image, if there is one.
    pub fn with_level<T>(&self, look: impl FnOnce(&Level) -> T) -> Option<T> {
        match self {
            Attached::Renderbuffer(renderbuffer) => renderbuffer.borrow().level().map(look),
            Attached::Texture(texture, part) if part.layered => texture.borrow().whole_level(part.level).map(look),
            Attached::Texture(texture, part) => texture.borrow().level(part.level, part.face).map(look),
        }
    }
}

/// The attachment points that an enum names.
pub fn points(attachment: u32) -> GlResult<Range<usize>> {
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
