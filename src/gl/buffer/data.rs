//! Creating, changing and reading a buffer's contents.

use std::ops::Range;

use super::{Buffer, allocate, copy_of};
use crate::gl::prelude::*;

/// Up to this size, copying a buffer costs less than finishing the draws that use it.
const CHEAP_TO_COPY: usize = 16 << 10;

impl Context {
    /// Makes `range` safe to overwrite without changing what pending draws see.
    pub(super) fn prepare_buffer_write(
        &mut self,
        buffer: &mut Buffer,
        range: &Range<usize>,
        keeps_range: bool,
    ) -> GlResult {
        if !self.renderer.is_using(&buffer.memory) {
            return Ok(());
        }
        self.renderer.before_read(&buffer.memory);
        buffer.is_streamed = true;
        // A mapping pins the address.
        match buffer.mapping {
            None if range.len() == buffer.size() && !keeps_range => buffer.memory = allocate(buffer.size())?,
            None if buffer.size() <= CHEAP_TO_COPY => buffer.memory = copy_of(buffer.memory.bytes())?,
            _ => self.renderer.before_write(&buffer.memory),
        }
        Ok(())
    }

    fn replace_store(&mut self, target: u32, size: usize, data: Address, usage: u32, flags: Option<u32>) -> GlResult {
        let buffer = self.bound_buffer(target)?;
        let buffer = &mut *buffer.borrow_mut();
        require!(buffer.storage_flags.is_none(), GL_INVALID_OPERATION, "buffer {} is immutable", buffer.name);
        let memory = if size == buffer.size() && !self.renderer.is_using(&buffer.memory) {
            buffer.memory.clone()
        } else {
            allocate(size)?
        };
        if !data.is_null() {
            memory.write(0, data.bytes(size)?);
        }
        *buffer = Buffer { usage, storage_flags: flags, ..Buffer::new(buffer.name, memory) };
        Ok(())
    }

    #[doc(alias = "glBufferData")]
    pub fn buffer_data(&mut self, target: u32, size: isize, data: Address, usage: u32) -> GlResult {
        if !matches!(usage, GL_STREAM_DRAW..=GL_STREAM_COPY | GL_STATIC_DRAW..=GL_STATIC_COPY | GL_DYNAMIC_DRAW..=GL_DYNAMIC_COPY)
        {
            return Err(GlError::bad_enum("usage", usage));
        }
        self.replace_store(target, non_negative("size", size)?, data, usage, None)
    }

    #[doc(alias = "glBufferStorage")]
    pub fn buffer_storage(&mut self, target: u32, size: isize, data: Address, flags: u32) -> GlResult {
        let access = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT;
        let known =
            access | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT | GL_DYNAMIC_STORAGE_BIT | GL_CLIENT_STORAGE_BIT;
        let has = |bits: u32| flags & bits != 0;
        require!(size > 0, GL_INVALID_VALUE, "size is {size}, and must be positive");
        require!(!has(!known), GL_INVALID_VALUE, "flags has unknown bits: {:#x}", flags & !known);
        require!(
            has(access) || !has(GL_MAP_PERSISTENT_BIT),
            GL_INVALID_VALUE,
            "persistent storage must be readable or writable"
        );
        require!(
            has(GL_MAP_PERSISTENT_BIT) || !has(GL_MAP_COHERENT_BIT),
            GL_INVALID_VALUE,
            "coherent storage must be persistent"
        );
        self.replace_store(target, size as usize, data, GL_DYNAMIC_DRAW, Some(flags))
    }

    #[doc(alias = "glBufferSubData")]
    pub fn buffer_sub_data(&mut self, target: u32, offset: isize, size: isize, data: Address) -> GlResult {
        let buffer = self.bound_buffer(target)?;
        let buffer = &mut *buffer.borrow_mut();
        let range = buffer.range(offset, size)?;
        buffer.require_unmapped(range.clone())?;
        require!(
            buffer.flags() & GL_DYNAMIC_STORAGE_BIT != 0,
            GL_INVALID_OPERATION,
            "the storage lacks GL_DYNAMIC_STORAGE_BIT"
        );
        if !data.is_null() {
            let bytes = data.bytes(range.len())?;
            self.prepare_buffer_write(buffer, &range, false)?;
            buffer.memory.write(range.start, bytes);
        }
        Ok(())
    }

    #[doc(alias = "glGetBufferSubData")]
    pub fn get_buffer_sub_data(&mut self, target: u32, offset: isize, size: isize, data: Address) -> GlResult {
        let buffer = self.bound_buffer(target)?;
        let buffer = buffer.borrow();
        let range = buffer.range(offset, size)?;
        buffer.require_usable()?;
        self.renderer.before_read(&buffer.memory);
        data.bytes_mut(range.len())?.copy_from_slice(&buffer.memory.bytes()[range]);
        Ok(())
    }

    #[doc(alias = "glCopyBufferSubData")]
    pub fn copy_buffer_sub_data(
        &mut self,
        read: u32,
        write: u32,
        read_offset: isize,
        write_offset: isize,
        size: isize,
    ) -> GlResult {
        let (source, destination) = (self.bound_buffer(read)?, self.bound_buffer(write)?);
        source.borrow().require_usable()?;
        destination.borrow().require_usable()?;
        let (from, to) = (source.borrow().range(read_offset, size)?, destination.borrow().range(write_offset, size)?);
        let overlap = std::rc::Rc::ptr_eq(&source, &destination) && from.start < to.end && to.start < from.end;
        require!(!overlap, GL_INVALID_VALUE, "the ranges overlap");
        let memory = source.borrow().memory.clone();
        self.renderer.before_read(&memory);
        let destination = &mut *destination.borrow_mut();
        self.prepare_buffer_write(destination, &to, false)?;
        destination.memory.write(to.start, &memory.bytes()[from]);
        Ok(())
    }

    /// The contents may become anything, and staying as they are is the cheapest.
    #[doc(alias = "glInvalidateBufferSubData")]
    pub fn invalidate_buffer_range(&mut self, name: u32, offset: isize, length: isize) -> GlResult {
        let buffer = self.shared.buffers.get(name).ok_or_else(|| error!(GL_INVALID_VALUE, "{name} is not a buffer"))?;
        let buffer = buffer.borrow();
        buffer.require_unmapped(buffer.range(offset, length)?)
    }

    #[doc(alias = "glInvalidateBufferData")]
    pub fn invalidate_buffer(&mut self, name: u32) -> GlResult {
        let size = self.shared.buffers.get(name).map_or(0, |buffer| buffer.borrow().size());
        self.invalidate_buffer_range(name, 0, size as isize)
    }
}
