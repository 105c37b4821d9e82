//! The commands that take a framebuffer's name, where zero is the default one (ARB_direct_state_access).

use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::cell::Object;
use crate::gl::objects::framebuffer::{Framebuffer, Side};

impl Context {
    pub(super) fn named_framebuffer(&self, name: u32) -> GlResult<Object<Framebuffer>> {
        if name == 0 {
            Ok(self.state.framebuffers.default_object().clone())
        } else {
            self.own.framebuffers.existing(name, "framebuffer")
        }
    }

    /// For what also depends on the context: its surfaces, masks and scissor.
    pub(super) fn while_bound<T>(
        &mut self,
        side: Side,
        framebuffer: Object<Framebuffer>,
        work: impl FnOnce(&mut Context) -> T,
    ) -> T {
        let own = self.state.framebuffer(side).clone();
        self.state.framebuffers.bind(side, Some(framebuffer));
        let result = work(self);
        self.state.framebuffers.bind(side, Some(own));
        result
    }

    #[doc(alias = "glCreateFramebuffers")]
    pub fn create_framebuffers(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.own.framebuffers.create(count, names, |name| Ok(Framebuffer::new(name)))
    }

    #[doc(alias = "glNamedFramebufferRenderbuffer")]
    pub fn named_attach_renderbuffer(&mut self, name: u32, attachment: u32, kind: u32, renderbuffer: u32) -> GlResult {
        self.attach_renderbuffer(&self.named_framebuffer(name)?, attachment, kind, renderbuffer)
    }

    #[doc(alias = "glNamedFramebufferTexture")]
    pub fn named_attach_level(&mut self, name: u32, attachment: u32, texture: u32, level: i32) -> GlResult {
        self.attach_level((&self.named_framebuffer(name)?, attachment, texture), level)
    }

    #[doc(alias = "glNamedFramebufferTextureLayer")]
    pub fn named_attach_layer(&mut self, name: u32, attachment: u32, texture: u32, level: i32, layer: i32) -> GlResult {
        self.attach_layer((&self.named_framebuffer(name)?, attachment, texture), level, layer)
    }

    #[doc(alias = "glCheckNamedFramebufferStatus")]
    pub fn check_named_framebuffer(&mut self, name: u32, target: u32) -> GlResult<u32> {
        self.while_bound(Side::from_gl(target)?, self.named_framebuffer(name)?, |c| c.check_framebuffer_status(target))
    }

    #[doc(alias = "glGetNamedFramebufferAttachmentParameteriv")]
    pub fn get_named_attachment(&mut self, name: u32, attachment: u32, pname: u32, out: Out<i32>) -> GlResult {
        let value = self.attachment_parameter(&self.named_framebuffer(name)?.borrow(), Side::Draw, attachment, pname);
        value.map(|value| out.set(value as i32))
    }

    #[doc(alias = "glNamedFramebufferDrawBuffer")]
    pub fn named_draw_buffer(&mut self, name: u32, buffer: u32) -> GlResult {
        self.while_bound(Side::Draw, self.named_framebuffer(name)?, |c| c.draw_buffer(buffer))
    }

    #[doc(alias = "glNamedFramebufferDrawBuffers")]
    pub fn named_draw_buffers(&mut self, name: u32, count: i32, buffers: In<u32>) -> GlResult {
        self.while_bound(Side::Draw, self.named_framebuffer(name)?, |c| c.draw_buffers(count, buffers))
    }

    #[doc(alias = "glNamedFramebufferReadBuffer")]
    pub fn named_read_buffer(&mut self, name: u32, buffer: u32) -> GlResult {
        self.while_bound(Side::Read, self.named_framebuffer(name)?, |c| c.read_buffer(buffer))
    }

    #[doc(alias = "glInvalidateNamedFramebufferData")]
    pub fn invalidate_named(&mut self, name: u32, count: i32, attachments: In<u32>) -> GlResult {
        self.while_bound(Side::Read, self.named_framebuffer(name)?, |c| {
            c.invalidate_framebuffer(GL_READ_FRAMEBUFFER, count, attachments)
        })
    }

    #[doc(alias = "glInvalidateNamedFramebufferSubData")]
    pub fn invalidate_named_area(&mut self, name: u32, count: i32, attachments: In<u32>, area: &[i32]) -> GlResult {
        self.while_bound(Side::Read, self.named_framebuffer(name)?, |c| {
            c.invalidate_sub_framebuffer(GL_READ_FRAMEBUFFER, count, attachments, area)
        })
    }

    #[doc(alias = "glClearNamedFramebufferfv")]
    pub fn clear_named_float(&mut self, name: u32, buffer: u32, index: i32, value: In<f32>) -> GlResult {
        self.while_bound(Side::Draw, self.named_framebuffer(name)?, |c| c.clear_buffer_float(buffer, index, value))
    }

    #[doc(alias = "glClearNamedFramebufferiv")]
    pub fn clear_named_signed(&mut self, name: u32, buffer: u32, index: i32, value: In<i32>) -> GlResult {
        self.while_bound(Side::Draw, self.named_framebuffer(name)?, |c| c.clear_buffer_signed(buffer, index, value))
    }

    #[doc(alias = "glClearNamedFramebufferuiv")]
    pub fn clear_named_unsigned(&mut self, name: u32, buffer: u32, index: i32, value: In<u32>) -> GlResult {
        self.while_bound(Side::Draw, self.named_framebuffer(name)?, |c| c.clear_buffer_unsigned(buffer, index, value))
    }

    #[doc(alias = "glClearNamedFramebufferfi")]
    pub fn clear_named_depth_and_stencil(
        &mut self,
        name: u32,
        buffer: u32,
        index: i32,
        depth: f32,
        stencil: i32,
    ) -> GlResult {
        self.while_bound(Side::Draw, self.named_framebuffer(name)?, |c| {
            c.clear_depth_and_stencil(buffer, index, depth, stencil)
        })
    }

    #[doc(alias = "glBlitNamedFramebuffer")]
    pub fn blit_named(&mut self, read: u32, draw: u32, corners: &[i32], mask: u32, filter: u32) -> GlResult {
        let (read, draw) = (self.named_framebuffer(read)?, self.named_framebuffer(draw)?);
        self.while_bound(Side::Read, read, |c| {
            c.while_bound(Side::Draw, draw, |c| c.blit_framebuffer(corners, mask, filter))
        })
    }
}
