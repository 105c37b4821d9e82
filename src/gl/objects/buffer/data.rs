//! Reading and changing a buffer's contents, in step with the work that uses them.

use std::ops::Range;
use std::rc::Rc;

use tilegl_device::{Memory, Mode, Reading, Writing};
use tilegl_raster::Renderer;

use super::{Buffer, BufferUsage, allocate};
use crate::gl::base::prelude::*;
use crate::gl::objects::cell::Object;

/// Up to this size, copying a buffer costs less than finishing the draws that use it.
const CHEAP_TO_COPY: usize = 16 << 10;

impl Buffer {
    /// Lends the bytes for changing `range`. Where it is cheaper than waiting, pending work is left with the old memory.
    pub fn write(&mut self, renderer: &mut Renderer, range: &Range<usize>, keeps_range: bool) -> GlResult<Writing> {
        self.leave_to_pending_work(renderer, range, keeps_range).map(|()| renderer.write(&self.memory))
    }

    fn leave_to_pending_work(&mut self, renderer: &mut Renderer, range: &Range<usize>, keeps_range: bool) -> GlResult {
        if !renderer.is_busy(&*self.memory, Mode::Write) {
            return Ok(());
        }
        self.is_streamed |= renderer.is_recorded(&*self.memory, Mode::Write);
        // A mapping pins the address.
        match self.mapping {
            None if range.len() == self.size() && !keeps_range => self.memory = allocate(self.size())?,
            None if self.size() <= CHEAP_TO_COPY && !renderer.is_busy(&*self.memory, Mode::Read) => {
                self.memory = Memory::with_bytes(&self.read(renderer)).ok_or_else(GlError::out_of_memory)?.into();
            }
            _ => {}
        }
        Ok(())
    }

    /// The bytes, once pending work has written them.
    #[inline]
    pub fn read(&self, renderer: &mut Renderer) -> Reading {
        renderer.read(&self.memory)
    }

    /// Replaces the store. Null data leaves it undefined.
    pub fn set_data(&mut self, renderer: &mut Renderer, size: usize, data: In<u8>, usage: BufferUsage) -> GlResult {
        require!(self.storage_flags.is_none(), GL_INVALID_OPERATION, "buffer {} is immutable", self.name);
        let is_reusable = size == self.size() && !renderer.is_busy(&*self.memory, Mode::Write);
        let memory = if is_reusable { self.memory.clone() } else { allocate(size)? };
        if !data.is_null() {
            renderer.write(&memory).copy_from_slice(data.bytes(size)?);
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
        if !data.is_null() {
            let bytes = data.bytes(range.len())?;
            self.write(renderer, &range, false)?[range].copy_from_slice(bytes);
        }
        Ok(())
    }

    fn writable_range(&self, offset: isize, size: isize) -> GlResult<Range<usize>> {
        let range = self.range(offset, size)?;
        self.require_unmapped(range.clone()).map(|()| range)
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
        destination.borrow_mut().leave_to_pending_work(renderer, &to, false)?;
        renderer.copy_bytes((memory, from), (destination.borrow().memory.clone(), to.start));
        Ok(())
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
        let mut bytes = self.write(renderer, &range, false)?;
        bytes[range].chunks_exact_mut(value.len()).for_each(|out| out.copy_from_slice(&value));
        Ok(())
    }
}
