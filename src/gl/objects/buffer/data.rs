//! Reading and changing a buffer's contents, in step with the work that uses them.

use std::ops::Range;
use std::rc::Rc;

use tilegl_raster::Renderer;

use super::{Buffer, BufferUsage, allocate, copy_of};
use crate::gl::base::prelude::*;
use crate::gl::objects::cell::Object;

/// Up to this size, copying a buffer costs less than finishing the draws that use it.
const CHEAP_TO_COPY: usize = 16 << 10;

impl Buffer {
    /// Makes `range` safe to overwrite without changing what pending draws see.
    pub fn prepare_write(&mut self, renderer: &mut Renderer, range: &Range<usize>, keeps_range: bool) -> GlResult {
        if !renderer.is_using(&self.memory) {
            return Ok(());
        }
        renderer.before_read(&self.memory);
        self.is_streamed = true;
        // A mapping pins the address.
        match self.mapping {
            None if range.len() == self.size() && !keeps_range => self.memory = allocate(self.size())?,
            None if self.size() <= CHEAP_TO_COPY => self.memory = copy_of(self.memory.bytes())?,
            _ => renderer.before_write(&self.memory),
        }
        Ok(())
    }

    /// The bytes, once pending work has written them.
    #[inline]
    pub fn read(&self, renderer: &mut Renderer) -> &[u8] {
        renderer.before_read(&self.memory);
        self.memory.bytes()
    }

    /// Lends `range` for writing, once no pending work uses the buffer.
    pub fn edit<T>(
        &mut self,
        renderer: &mut Renderer,
        range: Range<usize>,
        edit: impl FnOnce(&mut Renderer, &mut [u8]) -> T,
    ) -> T {
        renderer.before_write(&self.memory);
        self.memory.edit(range, |bytes| edit(renderer, bytes))
    }

    /// Replaces the store. Null data leaves it undefined.
    pub fn set_data(&mut self, renderer: &mut Renderer, size: usize, data: In<u8>, usage: BufferUsage) -> GlResult {
        require!(self.storage_flags.is_none(), GL_INVALID_OPERATION, "buffer {} is immutable", self.name);
        let is_reusable = size == self.size() && !renderer.is_using(&self.memory);
        let memory = if is_reusable { self.memory.clone() } else { allocate(size)? };
        if !data.is_null() {
            memory.write(0, data.bytes(size)?);
        }
        *self = Buffer { usage, ..Buffer::with_memory(self.name, memory) };
        Ok(())
    }

    /// The same, for good.
    pub fn set_storage(&mut self, renderer: &mut Renderer, size: usize, data: In<u8>, flags: u32) -> GlResult {
        self.set_data(renderer, size, data, BufferUsage::DynamicDraw).map(|()| self.storage_flags = Some(flags))
    }

    pub fn set_sub_data(&mut self, renderer: &mut Renderer, offset: isize, size: isize, data: In<u8>) -> GlResult {
        let range = self.writable_range(offset, size)?;
        require!(
            self.flags() & GL_DYNAMIC_STORAGE_BIT != 0,
            GL_INVALID_OPERATION,
            "the storage lacks GL_DYNAMIC_STORAGE_BIT"
        );
        if data.is_null() { Ok(()) } else { self.overwrite(renderer, range.start, data.bytes(range.len())?) }
    }

    fn writable_range(&self, offset: isize, size: isize) -> GlResult<Range<usize>> {
        let range = self.range(offset, size)?;
        self.require_unmapped(range.clone()).map(|()| range)
    }

    fn overwrite(&mut self, renderer: &mut Renderer, start: usize, bytes: &[u8]) -> GlResult {
        self.prepare_write(renderer, &(start..start + bytes.len()), false).map(|()| self.memory.write(start, bytes))
    }

    pub fn get_sub_data(&self, renderer: &mut Renderer, offset: isize, size: isize, out: Out<u8>) -> GlResult {
        let range = self.range(offset, size)?;
        self.require_usable()?;
        out.into_bytes(range.len())?.copy_from_slice(&self.read(renderer)[range]);
        Ok(())
    }

    /// The offsets are those of the source and the destination, which may be one buffer.
    pub fn copy(
        renderer: &mut Renderer,
        [source, destination]: [&Object<Buffer>; 2],
        offsets: [isize; 2],
        size: isize,
    ) -> GlResult {
        source.borrow().require_usable()?;
        destination.borrow().require_usable()?;
        let (from, to) = (source.borrow().range(offsets[0], size)?, destination.borrow().range(offsets[1], size)?);
        let overlap = Rc::ptr_eq(source, destination) && from.start < to.end && to.start < from.end;
        require!(!overlap, GL_INVALID_VALUE, "the ranges overlap");
        let memory = source.borrow().memory.clone();
        renderer.before_read(&memory);
        destination.borrow_mut().overwrite(renderer, to.start, &memory.bytes()[from])
    }

    /// Repeats a value, which is asked for once the range is known to be good.
    pub fn clear(
        &mut self,
        renderer: &mut Renderer,
        [offset, size]: [isize; 2],
        value: impl FnOnce(&Range<usize>) -> GlResult<Vec<u8>>,
    ) -> GlResult {
        let range = self.writable_range(offset, size)?;
        let value = value(&range)?;
        self.prepare_write(renderer, &range, false)?;
        self.memory
            .edit(range, |bytes| bytes.chunks_exact_mut(value.len()).for_each(|out| out.copy_from_slice(&value)));
        Ok(())
    }
}
