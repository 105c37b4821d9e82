//! The names and bindings of framebuffers, and the choice of their buffers (GL 4.6 chapter 9).

pub mod attach;
pub mod blit;
pub mod clear;
pub mod multiview;
pub mod named;
pub mod parameter;
pub mod query;
pub mod renderbuffer;

use crate::gl::base::prelude::*;
use crate::gl::base::table::checked_size;
use crate::gl::context::Context;
use crate::gl::objects::framebuffer::{COLORS, Framebuffer, Side};

impl Context {
    #[doc(alias = "glGenFramebuffers{,OES}")]
    pub fn gen_framebuffers(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.own.framebuffers.generate(count, names)
    }

    #[doc(alias = "glIsFramebuffer{,OES}")]
    pub fn is_framebuffer(&mut self, name: u32) -> bool {
        self.own.framebuffers.get(name).is_some()
    }

    #[doc(alias = "glBindFramebuffer")]
    pub fn bind_framebuffer(&mut self, target: u32, name: u32) -> GlResult {
        Side::from_gl(target)?;
        self.own.framebuffers.require_bindable(self.api, name, "framebuffer")?;
        self.bind_any_framebuffer(target, name)
    }

    #[doc(alias = "glInvalidateSubFramebuffer")]
    pub fn invalidate_sub_framebuffer(
        &mut self,
        target: u32,
        count: i32,
        attachments: In<u32>,
        area: &[i32],
    ) -> GlResult {
        checked_size(&area[2..])?;
        self.invalidate_framebuffer(target, count, attachments)
    }

    #[doc(alias = "glCheckFramebufferStatus{,OES}")]
    pub fn check_framebuffer_status(&mut self, target: u32) -> GlResult<u32> {
        Ok(self.state.framebuffer_extent(Side::from_gl(target)?).err().unwrap_or(GL_FRAMEBUFFER_COMPLETE))
    }

    #[doc(alias = "glDeleteFramebuffers{,OES}")]
    pub fn delete_framebuffers(&mut self, count: i32, names: In<u32>) -> GlResult {
        for deleted in
            names.get(non_negative("n", count)?)?.iter().filter_map(|&name| self.own.framebuffers.remove(name))
        {
            self.state.framebuffers.release(&deleted);
        }
        Ok(())
    }

    /// The extension takes names that were never generated.
    #[doc(alias = "glBindFramebuffer{EXT,OES}")]
    pub fn bind_any_framebuffer(&mut self, target: u32, name: u32) -> GlResult {
        let side = Side::from_gl(target)?;
        let framebuffer = (name != 0).then(|| self.own.framebuffers.get_or_create(name, || Framebuffer::new(name)));
        if target == GL_FRAMEBUFFER {
            self.state.framebuffers.bind(Side::Read, framebuffer.clone());
        }
        self.state.framebuffers.bind(side, framebuffer);
        Ok(())
    }

    #[doc(alias = "glInvalidateFramebuffer")]
    pub fn invalidate_framebuffer(&mut self, target: u32, count: i32, attachments: In<u32>) -> GlResult {
        self.state
            .framebuffer(Side::from_gl(target)?)
            .borrow()
            .invalidate(self.api, &attachments.get(non_negative("numAttachments", count)?)?)
    }

    #[doc(alias = "glDiscardFramebufferEXT")]
    pub fn discard_framebuffer(&mut self, target: u32, count: i32, attachments: In<u32>) -> GlResult {
        self.invalidate_framebuffer(one_of("target", target, &[GL_FRAMEBUFFER])?, count, attachments)
    }

    #[doc(alias = "glDrawBuffer")]
    pub fn draw_buffer(&mut self, name: u32) -> GlResult {
        self.state.framebuffer(Side::Draw).borrow_mut().set_draw_buffer(
            self.api,
            name,
            self.state.surfaces.has_back(Side::Draw),
        )
    }

    #[doc(alias = "glDrawBuffers")]
    pub fn draw_buffers(&mut self, count: i32, names: In<u32>) -> GlResult {
        let names = names.get(below("n", non_negative("n", count)? as u32, COLORS + 1)?)?;
        self.state.framebuffer(Side::Draw).borrow_mut().set_draw_buffers(
            self.api,
            &names,
            self.state.surfaces.has_back(Side::Draw),
        )
    }

    #[doc(alias = "glReadBuffer")]
    pub fn read_buffer(&mut self, name: u32) -> GlResult {
        self.state.framebuffer(Side::Read).borrow_mut().set_read_buffer(
            self.api,
            name,
            self.state.surfaces.has_back(Side::Read),
        )
    }
}
