//! Framebuffer objects (GL 4.6 chapter 9).

pub mod attached;
pub mod complete;
pub mod empty;
pub mod select;

use attached::{Attached, points};
use complete::aspect_at;
use empty::Defaults;
use select::Selection;

use super::cell::Watch;
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;

pub const COLORS: usize = limits::DRAW_BUFFERS;
/// The attachment points that follow the colours.
pub const DEPTH: usize = COLORS;
pub const STENCIL: usize = COLORS + 1;
/// The colour buffers of the default framebuffer.
pub const FRONT: usize = 0;
pub const BACK: usize = 1;

/// The two bindings.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Draw,
    Read,
}

impl Side {
    /// `GL_FRAMEBUFFER` means the draw side, except in a binding.
    pub fn from_gl(target: u32) -> GlResult<Side> {
        match target {
            GL_FRAMEBUFFER | GL_DRAW_FRAMEBUFFER => Ok(Side::Draw),
            GL_READ_FRAMEBUFFER => Ok(Side::Read),
            _ => Err(GlError::bad_enum("target", target)),
        }
    }
}

pub struct Framebuffer {
    /// Zero for the default framebuffer, whose images are its surface's.
    name: u32,
    attachments: [Option<Attached>; STENCIL + 1],
    selection: Selection,
    defaults: Defaults,
}

getters!(Framebuffer { name: u32 });

impl Framebuffer {
    pub fn new(name: u32) -> Framebuffer {
        Framebuffer {
            name,
            attachments: Default::default(),
            selection: Selection::new(name),
            defaults: Defaults::default(),
        }
    }

    pub fn attachments(&self) -> &[Option<Attached>] {
        &self.attachments
    }

    /// Attaches what `find` returns, or detaches for `None`.
    pub fn attach(&mut self, attachment: u32, find: impl FnOnce() -> GlResult<Option<Attached>>) -> GlResult {
        require!(self.name != 0, GL_INVALID_OPERATION, "nothing can be attached to the default framebuffer");
        let (attached, points) = (find()?, points(attachment)?);
        self.attachments[points].fill(attached);
        Ok(())
    }

    /// Whichever part of the object is attached.
    pub fn detach(&mut self, object: &Attached) {
        self.attachments.iter_mut().for_each(|attachment| _ = attachment.take_if(|attached| attached.is_same(object)));
    }

    /// The image at an attachment point. The sRGB curve is in its format.
    pub fn plane(&self, point: usize) -> Option<tilegl_raster::ImageView> {
        let attached = self.attachments[point].as_ref()?;
        attached.with_level(|level| level.plane(aspect_at(point), attached.part().layer))?
    }

    pub fn watch_images(&self, watch: &mut Watch) {
        for attached in self.attachments.iter().flatten() {
            match attached {
                Attached::Renderbuffer(renderbuffer) => watch.add(renderbuffer),
                Attached::Texture(texture, _) => watch.add(texture),
            }
        }
    }

    /// Invalidation is only a hint, so it checks the names and keeps the pixels.
    pub fn invalidate(&self, api: &Api, attachments: &[u32]) -> GlResult {
        for &name in attachments {
            match (name, self.name == 0) {
                (GL_COLOR..=GL_STENCIL, true) => {}
                (GL_FRONT_LEFT..=GL_BACK_RIGHT, true) if api.has(Feature::Desktop) => {}
                (GL_ACCUM | GL_AUX0..=GL_AUX3, true) if api.has(Feature::LegacyBuffers) => {}
                (_, true) => return Err(GlError::bad_enum("an attachment", name)),
                (_, false) => _ = points(name)?,
            }
        }
        Ok(())
    }
}
