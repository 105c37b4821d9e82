//! The places that a buffer can be bound to (GL 4.6 §6.1).

use super::State;
use super::group::Changes;
use crate::gl::api::GlEnum;
use crate::gl::base::prelude::*;
use crate::gl::objects::buffer::{Buffer, BufferRange};
use crate::gl::objects::cell::{Object, is_same, unbind};

gl_enum! {
    pub enum BufferTarget {
        Array = GL_ARRAY_BUFFER,
        Elements = GL_ELEMENT_ARRAY_BUFFER,
        PixelPack = GL_PIXEL_PACK_BUFFER,
        PixelUnpack = GL_PIXEL_UNPACK_BUFFER,
        DrawIndirect = GL_DRAW_INDIRECT_BUFFER,
        CopyRead = GL_COPY_READ_BUFFER,
        CopyWrite = GL_COPY_WRITE_BUFFER,
        Texture = GL_TEXTURE_BUFFER,
        Uniform = GL_UNIFORM_BUFFER,
        Feedback = GL_TRANSFORM_FEEDBACK_BUFFER,
        Storage = GL_SHADER_STORAGE_BUFFER if StorageBlocks,
        Counters = GL_ATOMIC_COUNTER_BUFFER if AtomicCounters,
        DispatchIndirect = GL_DISPATCH_INDIRECT_BUFFER if ComputeShaders,
    }
    /// The targets with numbered binding points that shaders name.
    pub enum ShaderTarget {
        Uniform = GL_UNIFORM_BUFFER,
        Storage = GL_SHADER_STORAGE_BUFFER if StorageBlocks,
        Counters = GL_ATOMIC_COUNTER_BUFFER if AtomicCounters,
    }
}

impl ShaderTarget {
    pub const fn count(self) -> usize {
        match self {
            ShaderTarget::Uniform => limits::UNIFORM_BUFFER_BINDINGS,
            ShaderTarget::Storage => limits::STORAGE_BUFFER_BINDINGS,
            ShaderTarget::Counters => limits::COUNTER_BUFFER_BINDINGS,
        }
    }

    /// Of the offset of a bound range.
    pub const fn alignment(self) -> usize {
        if matches!(self, ShaderTarget::Counters) { 4 } else { 16 }
    }
}

pub struct BufferBindings {
    /// By target. No draw keeps anything of these, and the vertex array holds the buffer of elements.
    targets: [Option<Object<Buffer>>; BufferTarget::ROWS.len()],
    /// By [`ShaderTarget`].
    ranges: [Vec<BufferRange>; ShaderTarget::ROWS.len()],
    changes: Changes,
}

impl Default for BufferBindings {
    fn default() -> BufferBindings {
        let ranges = std::array::from_fn(|row| vec![BufferRange::default(); ShaderTarget::ROWS[row].1.count()]);
        BufferBindings { targets: Default::default(), ranges, changes: Changes::NONE }
    }
}

tracks_changes!(BufferBindings);

impl BufferBindings {
    pub fn range(&self, target: ShaderTarget, index: usize) -> &BufferRange {
        &self.ranges[target as usize][index]
    }

    pub fn set_range(&mut self, target: ShaderTarget, index: usize, range: BufferRange) {
        let old = &mut self.ranges[target as usize][index];
        self.changes.mark_if(
            Changes::BLOCKS,
            !is_same(&old.buffer, &range.buffer) || (old.offset, old.size) != (range.offset, range.size),
        );
        *old = range;
    }
}

impl State {
    pub fn buffer(&self, target: BufferTarget) -> Option<Object<Buffer>> {
        match target {
            BufferTarget::Elements => self.arrays.bound().borrow().elements().cloned(),
            _ => self.buffers.targets[target as usize].clone(),
        }
    }

    pub fn bind_buffer(&mut self, target: BufferTarget, buffer: Option<Object<Buffer>>) {
        match target {
            BufferTarget::Elements if is_same(&self.buffer(target), &buffer) => {}
            BufferTarget::Elements => self.arrays.bound().borrow_mut().set_elements(buffer),
            _ => self.buffers.targets[target as usize] = buffer,
        }
    }

    /// A deleted buffer leaves the context's bindings, and those of the objects that are bound.
    pub fn unbind_buffer(&mut self, buffer: &Object<Buffer>) {
        let BufferBindings { targets, ranges, changes } = &mut self.buffers;
        targets.iter_mut().for_each(|binding| _ = unbind(binding, buffer));
        ranges.iter_mut().flatten().for_each(|range| changes.mark_if(Changes::BLOCKS, range.release(buffer)));
        self.feedback.bound().borrow_mut().release(buffer);
        self.arrays.bound().borrow_mut().release(buffer);
    }
}
