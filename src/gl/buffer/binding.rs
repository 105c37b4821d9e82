//! The places that a buffer can be bound to.

use std::ops::Range;

use super::{Buffer, name_of};
use crate::gl::names::{Object, unbind};
use crate::gl::prelude::*;

const UNIFORM_ALIGNMENT: usize = 16;

/// The element array buffer belongs to the vertex array object.
pub struct Bindings {
    pub array: Option<Object<Buffer>>,
    pub pixel_pack: Option<Object<Buffer>>,
    pub pixel_unpack: Option<Object<Buffer>>,
    pub draw_indirect: Option<Object<Buffer>>,
    pub uniform: Vec<BufferRange>,
    copy_read: Option<Object<Buffer>>,
    copy_write: Option<Object<Buffer>>,
    texture: Option<Object<Buffer>>,
    any_uniform: Option<Object<Buffer>>,
    any_feedback: Option<Object<Buffer>>,
}

impl Default for Bindings {
    fn default() -> Bindings {
        Bindings {
            array: None,
            pixel_pack: None,
            pixel_unpack: None,
            draw_indirect: None,
            uniform: vec![BufferRange::default(); limits::UNIFORM_BUFFER_BINDINGS],
            copy_read: None,
            copy_write: None,
            texture: None,
            any_uniform: None,
            any_feedback: None,
        }
    }
}

#[derive(Clone, Default)]
pub struct BufferRange {
    pub buffer: Option<Object<Buffer>>,
    pub offset: usize,
    /// Zero for the whole buffer, whatever its size becomes.
    pub size: usize,
}

impl BufferRange {
    /// The part that the buffer has now.
    pub fn within(&self, buffer: &Buffer) -> Range<usize> {
        let end = if self.size == 0 { buffer.size() } else { buffer.size().min(self.offset + self.size) };
        self.offset.min(end)..end
    }
}

const TARGETS: [u32; 10] = [
    GL_ARRAY_BUFFER,
    GL_ELEMENT_ARRAY_BUFFER,
    GL_PIXEL_PACK_BUFFER,
    GL_PIXEL_UNPACK_BUFFER,
    GL_DRAW_INDIRECT_BUFFER,
    GL_COPY_READ_BUFFER,
    GL_COPY_WRITE_BUFFER,
    GL_TEXTURE_BUFFER,
    GL_UNIFORM_BUFFER,
    GL_TRANSFORM_FEEDBACK_BUFFER,
];

impl Context {
    pub(super) fn with_binding<T>(
        &mut self,
        target: u32,
        access: impl FnOnce(&mut Option<Object<Buffer>>) -> T,
    ) -> GlResult<T> {
        let bindings = &mut self.buffers;
        let binding = match target {
            GL_ELEMENT_ARRAY_BUFFER => return Ok(access(&mut self.arrays.bound.borrow_mut().elements)),
            GL_ARRAY_BUFFER => &mut bindings.array,
            GL_PIXEL_PACK_BUFFER => &mut bindings.pixel_pack,
            GL_PIXEL_UNPACK_BUFFER => &mut bindings.pixel_unpack,
            GL_DRAW_INDIRECT_BUFFER => &mut bindings.draw_indirect,
            GL_COPY_READ_BUFFER => &mut bindings.copy_read,
            GL_COPY_WRITE_BUFFER => &mut bindings.copy_write,
            GL_TEXTURE_BUFFER => &mut bindings.texture,
            GL_UNIFORM_BUFFER => &mut bindings.any_uniform,
            GL_TRANSFORM_FEEDBACK_BUFFER => &mut bindings.any_feedback,
            _ => return Err(GlError::bad_enum("target", target)),
        };
        Ok(access(binding))
    }

    pub fn bound_buffer(&mut self, target: u32) -> GlResult<Object<Buffer>> {
        let binding = self.with_binding(target, |binding| binding.clone())?;
        binding.ok_or_else(|| error!(GL_INVALID_OPERATION, "no buffer is bound to {}", Named(target)))
    }

    pub(super) fn unbind_buffer(&mut self, buffer: &Object<Buffer>) {
        for target in TARGETS {
            self.with_binding(target, |binding| unbind(binding, buffer)).expect("the target is known");
        }
        for range in self.buffers.uniform.iter_mut().chain(&mut self.feedback.bound.borrow_mut().ranges) {
            if range.buffer.as_ref().is_some_and(|bound| Object::ptr_eq(bound, buffer)) {
                *range = BufferRange::default();
            }
        }
        self.arrays.bound.borrow_mut().bindings.iter_mut().for_each(|binding| binding.release(buffer));
    }

    #[doc(alias = "glBindBuffer")]
    pub fn bind_buffer(&mut self, target: u32, name: u32) -> GlResult {
        one_of("target", target, &TARGETS)?;
        let buffer = self.buffer_to_bind(name)?;
        self.with_binding(target, |binding| *binding = buffer)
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
        let (count, alignment) =
            if is_uniform { (self.buffers.uniform.len(), UNIFORM_ALIGNMENT) } else { (limits::FEEDBACK_BUFFERS, 4) };
        require!(is_uniform || !self.feedback_is_active(), GL_INVALID_OPERATION, "transform feedback is active");
        let index = below("index", index, count)?;
        require!(
            offset.is_multiple_of(alignment),
            GL_INVALID_VALUE,
            "offset is {offset}, and must be a multiple of {alignment}"
        );
        require!(is_uniform || size.is_multiple_of(4), GL_INVALID_VALUE, "size is {size}, and must be a multiple of 4");
        let buffer = self.buffer_to_bind(name)?;
        let range = BufferRange { buffer: buffer.clone(), offset, size };
        if is_uniform {
            self.buffers.uniform[index] = range;
        } else {
            self.feedback.bound.borrow_mut().ranges[index] = range;
        }
        self.with_binding(target, |binding| *binding = buffer)
    }
}

const UNIFORM: usize = limits::UNIFORM_BUFFER_BINDINGS;
const FEEDBACK: usize = limits::FEEDBACK_BUFFERS;

pub const QUERIES: &[Row] = &[
    Row::new(GL_ARRAY_BUFFER_BINDING, |c| name_of(&c.buffers.array).into()),
    Row::new(GL_ELEMENT_ARRAY_BUFFER_BINDING, |c| name_of(&c.arrays.bound.borrow().elements).into()),
    Row::new(GL_PIXEL_PACK_BUFFER_BINDING, |c| name_of(&c.buffers.pixel_pack).into()),
    Row::new(GL_PIXEL_UNPACK_BUFFER_BINDING, |c| name_of(&c.buffers.pixel_unpack).into()),
    Row::new(GL_DRAW_INDIRECT_BUFFER_BINDING, |c| name_of(&c.buffers.draw_indirect).into()),
    Row::new(GL_COPY_READ_BUFFER_BINDING, |c| name_of(&c.buffers.copy_read).into()),
    Row::new(GL_COPY_WRITE_BUFFER_BINDING, |c| name_of(&c.buffers.copy_write).into()),
    Row::new(GL_TEXTURE_BUFFER_BINDING, |c| name_of(&c.buffers.texture).into()),
    Row::indexed(GL_UNIFORM_BUFFER_BINDING, UNIFORM, |c, i| name_of(&c.buffers.uniform[i].buffer).into())
        .without_index(|c| name_of(&c.buffers.any_uniform).into()),
    Row::indexed(GL_UNIFORM_BUFFER_START, UNIFORM, |c, i| c.buffers.uniform[i].offset.into()).index_required(),
    Row::indexed(GL_UNIFORM_BUFFER_SIZE, UNIFORM, |c, i| c.buffers.uniform[i].size.into()).index_required(),
    Row::indexed(GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, FEEDBACK, |c, i| {
        name_of(&c.feedback.bound.borrow().ranges[i].buffer).into()
    })
    .without_index(|c| name_of(&c.buffers.any_feedback).into()),
    Row::indexed(GL_TRANSFORM_FEEDBACK_BUFFER_START, FEEDBACK, |c, i| {
        c.feedback.bound.borrow().ranges[i].offset.into()
    })
    .index_required(),
    Row::indexed(GL_TRANSFORM_FEEDBACK_BUFFER_SIZE, FEEDBACK, |c, i| c.feedback.bound.borrow().ranges[i].size.into())
        .index_required(),
    Row::new(GL_MAX_UNIFORM_BUFFER_BINDINGS, |_| UNIFORM.into()),
    Row::new(GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT, |_| UNIFORM_ALIGNMENT.into()),
    Row::new(GL_MIN_MAP_BUFFER_ALIGNMENT, |_| 64.into()),
];
