//! The places that a buffer can be bound to.

use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::buffer::{Buffer, BufferRange, name_of};
use crate::gl::objects::cell::Object;
use crate::gl::state::buffers::{BufferTarget, ShaderTarget};

const FEEDBACK: usize = limits::FEEDBACK_BUFFERS;

fn require_aligned(offset: usize, alignment: usize) -> GlResult {
    require!(
        offset.is_multiple_of(alignment),
        GL_INVALID_VALUE,
        "offset is {offset}, and must be a multiple of {alignment}"
    );
    Ok(())
}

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
        // ARB_shader_storage_buffer_object refuses a bad offset even with no buffer.
        if name == 0 && target == GL_SHADER_STORAGE_BUFFER {
            require_aligned(offset as usize, ShaderTarget::Storage.alignment())?;
        }
        if name == 0 {
            return self.bind_buffer_base(target, index, name);
        }
        require!(size > 0, GL_INVALID_VALUE, "size is {size}, and must be positive");
        self.bind_indexed(target, index, name, non_negative("offset", offset)?, size as usize)
    }

    fn bind_indexed(&mut self, target: u32, index: u32, name: u32, offset: usize, size: usize) -> GlResult {
        let for_shaders: Option<ShaderTarget> =
            (target != GL_TRANSFORM_FEEDBACK_BUFFER).then(|| self.api.parse("target", target)).transpose()?;
        let (count, alignment) = for_shaders.map_or((FEEDBACK, 4), |target| (target.count(), target.alignment()));
        if for_shaders.is_none() {
            require!(!self.state.feedback_is_active(), GL_INVALID_OPERATION, "transform feedback is active");
            require!(size.is_multiple_of(4), GL_INVALID_VALUE, "size is {size}, and must be a multiple of 4");
        }
        let index = below("index", index, count)?;
        require_aligned(offset, alignment)?;
        let (target, buffer) = (self.api.parse("target", target)?, self.buffer_to_bind(name)?);
        let range = BufferRange { buffer: buffer.clone(), offset, size };
        match for_shaders {
            Some(target) => self.state.buffers.set_range(target, index, range),
            None => self.state.feedback.bound().borrow_mut().set_range(index, range),
        }
        self.state.bind_buffer(target, buffer);
        Ok(())
    }
}

/// The rows of each [`ShaderTarget`]: its bindings, their starts and sizes, and how many there are.
macro_rules! range_rows {
    ($($target:ident if $feature:ident: $binding:ident $start:ident $size:ident $most:ident;)*) => {
        pub const RANGE_QUERIES: &[Row] = &[$(
            Row::indexed($binding, ShaderTarget::$target.count(), |c, i| {
                name_of(&c.state.buffers.range(ShaderTarget::$target, i).buffer).into()
            })
            .without_index(|c| name_of(&c.state.buffer(BufferTarget::$target)).into())
            .needs(Feature::$feature),
            Row::indexed($start, ShaderTarget::$target.count(), |c, i| {
                c.state.buffers.range(ShaderTarget::$target, i).offset.into()
            })
            .index_required()
            .needs(Feature::$feature),
            Row::indexed($size, ShaderTarget::$target.count(), |c, i| {
                c.state.buffers.range(ShaderTarget::$target, i).size.into()
            })
            .index_required()
            .needs(Feature::$feature),
            Row::new($most, |_| ShaderTarget::$target.count().into()).needs(Feature::$feature),
        )*];
    };
}

range_rows! {
    Uniform if Base: GL_UNIFORM_BUFFER_BINDING GL_UNIFORM_BUFFER_START GL_UNIFORM_BUFFER_SIZE
        GL_MAX_UNIFORM_BUFFER_BINDINGS;
    Storage if StorageBlocks: GL_SHADER_STORAGE_BUFFER_BINDING GL_SHADER_STORAGE_BUFFER_START
        GL_SHADER_STORAGE_BUFFER_SIZE GL_MAX_SHADER_STORAGE_BUFFER_BINDINGS;
    Counters if AtomicCounters: GL_ATOMIC_COUNTER_BUFFER_BINDING GL_ATOMIC_COUNTER_BUFFER_START
        GL_ATOMIC_COUNTER_BUFFER_SIZE GL_MAX_ATOMIC_COUNTER_BUFFER_BINDINGS;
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
    Row::new(GL_DISPATCH_INDIRECT_BUFFER_BINDING, |c| name_of(&c.state.buffer(BufferTarget::DispatchIndirect)).into())
        .needs(Feature::ComputeShaders),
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
    Row::new(GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT, |_| ShaderTarget::Uniform.alignment().into()),
    Row::new(GL_SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT, |_| ShaderTarget::Storage.alignment().into())
        .needs(Feature::StorageBlocks),
    Row::new(GL_MIN_MAP_BUFFER_ALIGNMENT, |_| 64.into()),
];
