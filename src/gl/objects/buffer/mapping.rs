//! Mapping a buffer, which hands out the address of its own memory (GL 4.6 §6.3).

use std::ops::Range;

use tilegl_raster::Renderer;

use super::{Access, Buffer, Mapping};
use crate::gl::base::prelude::*;

const READ_WRITE: u32 = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT;
const NEEDS_STORAGE: u32 = READ_WRITE | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
const WRITE_ONLY: u32 = GL_MAP_INVALIDATE_RANGE_BIT | GL_MAP_INVALIDATE_BUFFER_BIT | GL_MAP_UNSYNCHRONIZED_BIT;

impl Buffer {
    fn mapping(&self) -> GlResult<&Mapping> {
        self.mapping.as_ref().ok_or_else(|| error!(GL_INVALID_OPERATION, "buffer {} is not mapped", self.name))
    }

    pub fn mapped_address(&self) -> Address {
        Address(self.mapping.as_ref().map_or(0, |mapping| self.memory.address() + mapping.range.start))
    }

    fn map(&mut self, renderer: &mut Renderer, range: Range<usize>, flags: u32) -> GlResult<Address> {
        require!(self.mapping.is_none(), GL_INVALID_OPERATION, "buffer {} is mapped already", self.name);
        let missing = flags & NEEDS_STORAGE & !self.flags();
        require!(missing == 0, GL_INVALID_OPERATION, "the buffer's storage lacks the flags {missing:#x}");
        if flags & GL_MAP_WRITE_BIT == 0 {
            self.read(renderer);
        } else if flags & GL_MAP_INVALIDATE_BUFFER_BIT != 0 {
            self.write(renderer, &(0..self.size()), false)?;
        } else if flags & GL_MAP_UNSYNCHRONIZED_BIT == 0 {
            self.write(renderer, &range, flags & GL_MAP_INVALIDATE_RANGE_BIT == 0)?;
        }
        self.mapping = Some(Mapping { range, flags });
        Ok(self.mapped_address())
    }

    pub fn map_range(
        &mut self,
        renderer: &mut Renderer,
        offset: isize,
        length: isize,
        flags: u32,
    ) -> GlResult<Address> {
        let (range, has) = (self.range(offset, length)?, |bits: u32| flags & bits != 0);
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
        self.map(renderer, range, flags)
    }

    /// The mapping is the buffer's own memory, so there is nothing to copy.
    pub fn flush_range(&self, offset: isize, length: isize) -> GlResult {
        let end = non_negative("offset", offset)? + non_negative("length", length)?;
        let Mapping { range, flags } = self.mapping()?;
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

    pub fn map_whole(&mut self, renderer: &mut Renderer, access: Access) -> GlResult<Address> {
        let flags = match access {
            Access::Read => GL_MAP_READ_BIT,
            Access::Write => GL_MAP_WRITE_BIT,
            Access::ReadWrite => READ_WRITE,
        };
        self.map(renderer, 0..self.size(), flags)
    }

    pub fn unmap(&mut self) -> GlResult {
        self.mapping()?;
        self.end_mapping();
        Ok(())
    }

    pub fn end_mapping(&mut self) {
        self.mapping = None;
    }
}
