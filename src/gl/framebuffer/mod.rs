//! Framebuffer objects and the default framebuffer (GL 4.6 chapter 9).

mod accumulate;
mod attach;
mod blit;
mod clear;
mod complete;
mod query;
mod renderbuffer;
mod select;
mod targets;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

pub use accumulate::QUERIES as ACCUMULATION_QUERIES;
pub use query::QUERIES;
pub use renderbuffer::Renderbuffer;
pub use select::SavedSelection;

use super::names::{Names, Object};
use super::prelude::*;

const COLORS: usize = limits::DRAW_BUFFERS;
/// The attachment points that follow the colours.
const DEPTH: usize = COLORS;
const STENCIL: usize = COLORS + 1;
/// The colour buffers of the default framebuffer.
const FRONT: usize = 0;
const BACK: usize = 1;

/// The two bindings.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Draw,
    Read,
}

impl Side {
    /// `GL_FRAMEBUFFER` means the draw side, except in a binding.
    fn from_gl(target: u32) -> GlResult<Side> {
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
    attachments: [Option<attach::Attached>; STENCIL + 1],
    selection: select::Selection,
}

impl Framebuffer {
    fn new(name: u32) -> Framebuffer {
        Framebuffer { name, attachments: Default::default(), selection: select::Selection::new(name) }
    }
}

pub struct Framebuffers {
    pub names: Rc<Names<Framebuffer>>,
    default: Object<Framebuffer>,
    /// By [`Side`].
    bound: [Object<Framebuffer>; 2],
    renderbuffer: Option<Object<Renderbuffer>>,
    pub accumulation: accumulate::Accumulation,
    /// Handed out again while it is right, so that draws can tell by its identity that they share a pass.
    last_targets: Option<Arc<tilegl_raster::Framebuffer>>,
}

impl Framebuffers {
    /// The compatibility profile has the rules of EXT_framebuffer_object, under which contexts share these objects.
    pub fn new(shared: &super::Shared, is_compatibility: bool) -> Framebuffers {
        let default = Rc::new(RefCell::new(Framebuffer::new(0)));
        let bound = [default.clone(), default.clone()];
        Framebuffers {
            names: if is_compatibility { shared.framebuffers.clone() } else { Rc::default() },
            default,
            bound,
            renderbuffer: None,
            accumulation: Default::default(),
            last_targets: None,
        }
    }
}

impl Context {
    fn framebuffer(&self, side: Side) -> &RefCell<Framebuffer> {
        &self.framebuffers.bound[side as usize]
    }

    fn is_default(&self, side: Side) -> bool {
        self.framebuffer(side).borrow().name == 0
    }

    pub fn draws_to_default_framebuffer(&self) -> bool {
        self.is_default(Side::Draw)
    }

    #[doc(alias = "glGenFramebuffers")]
    pub fn gen_framebuffers(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.framebuffers.names.generate(count, names)
    }

    #[doc(alias = "glIsFramebuffer")]
    pub fn is_framebuffer(&mut self, name: u32) -> bool {
        self.framebuffers.names.get(name).is_some()
    }

    #[doc(alias = "glDeleteFramebuffers")]
    pub fn delete_framebuffers(&mut self, count: i32, names: In<u32>) -> GlResult {
        let Framebuffers { names: table, default, bound, .. } = &mut self.framebuffers;
        for deleted in names.get(non_negative("n", count)?)?.iter().filter_map(|&name| table.remove(name)) {
            bound.iter_mut().filter(|bound| Rc::ptr_eq(bound, &deleted)).for_each(|bound| *bound = default.clone());
        }
        Ok(())
    }

    #[doc(alias = "glBindFramebuffer")]
    pub fn bind_framebuffer(&mut self, target: u32, name: u32) -> GlResult {
        Side::from_gl(target)?;
        let is_known = name == 0 || self.is_compatibility() || self.framebuffers.names.is_reserved(name);
        require!(is_known, GL_INVALID_OPERATION, "{name} is not a framebuffer's name");
        self.bind_any_framebuffer(target, name)
    }

    /// The extension takes names that were never generated.
    #[doc(alias = "glBindFramebufferEXT")]
    pub fn bind_any_framebuffer(&mut self, target: u32, name: u32) -> GlResult {
        let (side, Framebuffers { names, default, bound, .. }) = (Side::from_gl(target)?, &mut self.framebuffers);
        let framebuffer =
            if name == 0 { default.clone() } else { names.get_or_create(name, || Framebuffer::new(name)) };
        if target == GL_FRAMEBUFFER {
            bound[Side::Read as usize] = framebuffer.clone();
        }
        bound[side as usize] = framebuffer;
        Ok(())
    }

    /// Invalidation is only a hint, so these two check their arguments and keep the pixels.
    #[doc(alias = "glInvalidateFramebuffer")]
    pub fn invalidate_framebuffer(&mut self, target: u32, count: i32, attachments: In<u32>) -> GlResult {
        let is_default = self.is_default(Side::from_gl(target)?);
        for &name in attachments.get(non_negative("numAttachments", count)?)?.iter() {
            match (name, is_default) {
                (GL_COLOR..=GL_STENCIL | GL_FRONT_LEFT..=GL_BACK_RIGHT, true) => {}
                (GL_ACCUM | GL_AUX0..=GL_AUX3, true) if self.is_compatibility() => {}
                (_, true) => return Err(GlError::bad_enum("an attachment", name)),
                (_, false) => _ = attach::points(name)?,
            }
        }
        Ok(())
    }

    #[doc(alias = "glInvalidateSubFramebuffer")]
    pub fn invalidate_sub_framebuffer(
        &mut self,
        target: u32,
        count: i32,
        attachments: In<u32>,
        area: &[i32],
    ) -> GlResult {
        super::pixel::checked_size(&area[2..])?;
        self.invalidate_framebuffer(target, count, attachments)
    }
}
