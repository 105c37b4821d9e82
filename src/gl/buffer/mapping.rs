//! Mapping a buffer, which hands out the address of its own memory (GL 4.6 §6.3).

use std::ops::Range;

use super::{Buffer, Mapping};
use crate::gl::prelude::*;
use crate::gl::table::{from_gl, name_in};

const READ_WRITE: u32 = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT;
const NEEDS_STORAGE: u32 = READ_WRITE | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
const WRITE_ONLY: u32 = GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT | GL_MAP_UNSYNCHRONIZED_BIT;
const ACCESS_FLAGS: [(u32, u32); 3] =
    [(GL_READ_ONLY, GL_MAP_READ_BIT), (GL_WRITE_ONLY, GL_MAP_WRITE_BIT), (GL_READ_WRITE, READ_WRITE)];

impl Buffer {
    fn mapping(&self) -> GlResult<&Mapping> {
        self.mapping.as_ref().ok_or_else(|| error!(GL_INVALID_OPERATION, "buffer {} is not mapped", self.name))
    }

    fn mapped_address(&self) -> Address {
        Address(self.mapping.as_ref().map_or(0, |mapping| self.memory.address() + mapping.range.start))
    }
}

impl Context {
    fn map(&mut self, buffer: &mut Buffer, range: Range<usize>, flags: u32) -> GlResult<Address> {
        require!(buffer.mapping.is_none(), GL_INVALID_OPERATION, "buffer {} is mapped already", buffer.name);
        let missing = flags & NEEDS_STORAGE & !buffer.flags();
        require!(missing == 0, GL_INVALID_OPERATION, "the buffer's storage lacks the flags {missing:#x}");
        if flags & GL_MAP_WRITE_BIT == 0 {
            self.renderer.before_read(&buffer.memory);
        } else if flags & GL_MAP_INVALIDATE_BUFFER_BIT != 0 {
            self.prepare_buffer_write(buffer, &(0..buffer.size()), false)?;
        } else if flags & GL_MAP_UNSYNCHRONIZED_BIT == 0 {
            self.prepare_buffer_write(buffer, &range, flags & GL_MAP_INVALIDATE_RANGE_BIT == 0)?;
        }
        buffer.access = name_in(&ACCESS_FLAGS, flags & READ_WRITE);
        buffer.mapping = Some(Mapping { range, flags });
        Ok(buffer.mapped_address())
    }

    #[doc(alias = "glMapBuffer")]
    pub fn map_buffer(&mut self, target: u32, access: u32) -> GlResult<Address> {
        let flags = from_gl(&ACCESS_FLAGS, "access", access)?;
        let buffer = self.bound_buffer(target)?;
        let buffer = &mut *buffer.borrow_mut();
        self.map(buffer, 0..buffer.size(), flags)
    }

    #[doc(alias = "glMapBufferRange")]
    pub fn map_buffer_range(&mut self, target: u32, offset: isize, length: isize, flags: u32) -> GlResult<Address> {
        let buffer = self.bound_buffer(target)?;
        let buffer = &mut *buffer.borrow_mut();
        let (range, has) = (buffer.range(offset, length)?, |bits: u32| flags & bits != 0);
        require!(length > 0, GL_INVALID_OPERATION, "length is zero");
        require!(
            !has(!(NEEDS_STORAGE | WRITE_ONLY | GL_MAP_FLUSH_EXPLICIT_BIT)),
            GL_INVALID_VALUE,
            "access has unknown bits: {flags:#x}"
        );
        require!(has(READ_WRITE), GL_INVALID_OPERATION, "access is for neither reading nor writing");
        require!(
            !(has(GL_MAP_READ_BIT) && has(WRITE_ONLY)),
            GL_INVALID_OPERATION,
            "a mapping for reading cannot invalidate or be unsynchronized"
        );
        require!(
            has(GL_MAP_WRITE_BIT) || !has(GL_MAP_FLUSH_EXPLICIT_BIT),
            GL_INVALID_OPERATION,
            "only a mapping for writing can be flushed"
        );
        self.map(buffer, range, flags)
    }

    /// The mapping is the buffer's own memory, so there is nothing to copy.
    #[doc(alias = "glFlushMappedBufferRange")]
    pub fn flush_mapped_range(&mut self, target: u32, offset: isize, length: isize) -> GlResult {
        let buffer = self.bound_buffer(target)?;
        let buffer = buffer.borrow();
        let end = non_negative("offset", offset)? + non_negative("length", length)?;
        let Mapping { range, flags } = buffer.mapping()?;
        require!(
            flags & GL_MAP_FLUSH_EXPLICIT_BIT != 0,
            GL_INVALID_OPERATION,
            "the mapping lacks GL_MAP_FLUSH_EXPLICIT_BIT"
        );
        require!(
            end <= range.len(),
            GL_INVALID_VALUE,
            "offset + length is {end}, and the mapping has {} bytes",
            range.len()
        );
        Ok(())
    }

    #[doc(alias = "glUnmapBuffer")]
    pub fn unmap_buffer(&mut self, target: u32) -> GlResult<bool> {
        let buffer = self.bound_buffer(target)?;
        buffer.borrow().mapping()?;
        buffer.borrow_mut().mapping = None;
        Ok(true)
    }

    #[doc(alias = "glGetBufferPointerv")]
    pub fn get_buffer_pointer(&mut self, target: u32, pname: u32, out: Out<Address>) -> GlResult {
        one_of("pname", pname, &[GL_BUFFER_MAP_POINTER])?;
        out.set(self.bound_buffer(target)?.borrow().mapped_address());
        Ok(())
    }

    /// ARB_buffer_storage needs it for mappings that are not coherent. Finishing satisfies every barrier.
    #[doc(alias = "glMemoryBarrier")]
    pub fn memory_barrier(&mut self, _barriers: u32) {
        self.renderer.finish();
    }
}
