//! The places that a buffer can be bound to.

use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::buffer::{Buffer, BufferRange, name_of};
use crate::gl::objects::cell::Object;
use crate::gl::state::buffers::BufferTarget;

const UNIFORM_ALIGNMENT: usize = 16;
const UNIFORM: usize = limits::UNIFORM_BUFFER_BINDINGS;
const FEEDBACK: usize = limits::FEEDBACK_BUFFERS;

impl Context {
    pub(in crate::gl) fn bound_buffer(&self, target: u32) -> GlResult<Object<Buffer>> {
        let binding = self.state.buffer(self.api.parse("target", target)?);
        binding.ok_or_else(|| error!(GL_INVALID_OPERATION, "no buffer is bound to {}", Named(target)))
    }

    #[doc(alias = "glBindBuffer")]
    pub fn bind_buffer(&mut self, target: u32, name: u32) -> GlResult {
        let (target, buffer) = (self.api.parse("target", target)?, self.buffer_to_bind(name)?);
        self.state.bind_buffer(target, buffer);
        Ok(())
    }

    #[doc(alias = "glBindBufferBase")]
    pub fn bind_buffer_base(&mut self, target: u32, index: u32, name: u32) -> GlResult {
        self.bind_indexed(target, index, name, 0, 0)
    }

    #[doc(alias = "glBindBufferOffsetEXT")]
    pub fn bind_buffer_offset(&mut self, target: u32, index: u32, name: u32, offset: isize) -> GlResult {
        one_of("target", target, &[GL_TRANSFORM_FEEDBACK_BUFFER])?;
        self.bind_indexed(target, index, name, non_negative("offset", offset)?, 0)
    }

    #[doc(alias = "glBindBufferRange")]
    pub fn bind_buffer_range(&mut self, target: u32, index: u32, name: u32, offset: isize, size: isize) -> GlResult {
        if name == 0 {
            return self.bind_buffer_base(target, index, name);
        }
        require!(size > 0, GL_INVALID_VALUE, "size is {size}, and must be positive");
        self.bind_indexed(target, index, name, non_negative("offset", offset)?, size as usize)
    }

    fn bind_indexed(&mut self, target: u32, index: u32, name: u32, offset: usize, size: usize) -> GlResult {
        let is_uniform =
            one_of("target", target, &[GL_UNIFORM_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER])? == GL_UNIFORM_BUFFER;
        let (count, alignment) = if is_uniform { (UNIFORM, UNIFORM_ALIGNMENT) } else { (limits::FEEDBACK_BUFFERS, 4) };
        require!(is_uniform || !self.state.feedback_is_active(), GL_INVALID_OPERATION, "transform feedback is active");
        let index = below("index", index, count)?;
        require!(
            offset.is_multiple_of(alignment),
            GL_INVALID_VALUE,
            "offset is {offset}, and must be a multiple of {alignment}"
        );
        require!(is_uniform || size.is_multiple_of(4), GL_INVALID_VALUE, "size is {size}, and must be a multiple of 4");
        let buffer = self.buffer_to_bind(name)?;
        let range = BufferRange { buffer: buffer.clone(), offset, size };
        let target = if is_uniform {
            self.state.buffers.set_uniform(index, range);
            BufferTarget::Uniform
        } else {
            self.state.feedback.bound().borrow_mut().set_range(index, range);
            BufferTarget::Feedback
        };
        self.state.bind_buffer(target, buffer);
        Ok(())
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_ARRAY_BUFFER_BINDING, |c| name_of(&c.state.buffer(BufferTarget::Array)).into()),
    Row::new(GL_ELEMENT_ARRAY_BUFFER_BINDING, |c| name_of(&c.state.buffer(BufferTarget::Elements)).into()),
    Row::new(GL_PIXEL_PACK_BUFFER_BINDING, |c| name_of(&c.state.buffer(BufferTarget::PixelPack)).into()),
    Row::new(GL_PIXEL_UNPACK_BUFFER_BINDING, |c| name_of(&c.state.buffer(BufferTarget::PixelUnpack)).into()),
    Row::new(GL_DRAW_INDIRECT_BUFFER_BINDING, |c| name_of(&c.state.buffer(BufferTarget::DrawIndirect)).into()),
    Row::new(GL_COPY_READ_BUFFER_BINDING, |c| name_of(&c.state.buffer(BufferTarget::CopyRead)).into()),
    Row::new(GL_COPY_WRITE_BUFFER_BINDING, |c| name_of(&c.state.buffer(BufferTarget::CopyWrite)).into()),
    Row::new(GL_TEXTURE_BUFFER_BINDING, |c| name_of(&c.state.buffer(BufferTarget::Texture)).into()),
    Row::indexed(GL_UNIFORM_BUFFER_BINDING, UNIFORM, |c, i| name_of(&c.state.buffers.uniform(i).buffer).into())
        .without_index(|c| name_of(&c.state.buffer(BufferTarget::Uniform)).into()),
    Row::indexed(GL_UNIFORM_BUFFER_START, UNIFORM, |c, i| c.state.buffers.uniform(i).offset.into()).index_required(),
    Row::indexed(GL_UNIFORM_BUFFER_SIZE, UNIFORM, |c, i| c.state.buffers.uniform(i).size.into()).index_required(),
    Row::indexed(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, FEEDBACK, |c, i| {
        name_of(&c.state.feedback.bound().borrow().ranges()[i].buffer).into()
    })
    .without_index(|c| name_of(&c.state.buffer(BufferTarget::Feedback)).into()),
    Row::indexed(GL_TRANSFORM_FEEDBACK_BUFFER_START, FEEDBACK, |c, i| {
        c.state.feedback.bound().borrow().ranges()[i].offset.into()
    })
    .index_required(),
    Row::indexed(GL_TRANSFORM_FEEDBACK_BUFFER_SIZE, FEEDBACK, |c, i| {
        c.state.feedback.bound().borrow().ranges()[i].size.into()
    })
    .index_required(),
    Row::new(GL_MAX_UNIFORM_BUFFER_BINDINGS, |_| UNIFORM.into()),
    Row::new(GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT, |_| UNIFORM_ALIGNMENT.into()),
    Row::new(GL_MIN_MAP_BUFFER_ALIGNMENT, |_| 64.into()),
];
