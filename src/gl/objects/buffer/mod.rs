//! Buffer objects (GL 4.6 chapter 6).

pub mod data;
pub mod mapping;

use std::ops::Range;
use std::sync::Arc;

use tilegl_raster::Memory;

use super::cell::{Object, unbind};
use crate::gl::base::prelude::*;

gl_enum! {
    pub enum BufferUsage {
        StreamDraw = GL_STREAM_DRAW, StreamRead = GL_STREAM_READ, StreamCopy = GL_STREAM_COPY,
        StaticDraw = GL_STATIC_DRAW, StaticRead = GL_STATIC_READ, StaticCopy = GL_STATIC_COPY,
        DynamicDraw = GL_DYNAMIC_DRAW, DynamicRead = GL_DYNAMIC_READ, DynamicCopy = GL_DYNAMIC_COPY,
    }
    pub enum Access { Read = GL_READ_ONLY, Write = GL_WRITE_ONLY, ReadWrite = GL_READ_WRITE }
}

pub struct Buffer {
    name: u32,
    /// Replaced, not changed, when that lets pending draws keep what they saw.
    memory: Arc<Memory>,
    /// It was written while a draw was using it. Draws that read little of it now copy that, as from client memory.
    is_streamed: bool,
    usage: BufferUsage,
    /// What `glBufferStorage` was given, which also makes the size immutable.
    storage_flags: Option<u32>,
    mapping: Option<Mapping>,
}

struct Mapping {
    range: Range<usize>,
    flags: u32,
}

/// The name in a binding, for queries.
pub fn name_of(binding: &Option<Object<Buffer>>) -> u32 {
    binding.as_ref().map_or(0, |buffer| buffer.borrow().name)
}

pub fn allocate(len: usize) -> GlResult<Arc<Memory>> {
    Memory::new(len).map(Arc::new).ok_or_else(GlError::out_of_memory)
}

/// It can never be written.
pub fn copy_of(bytes: &[u8]) -> GlResult<Arc<Memory>> {
    Memory::with_bytes(bytes).map(Memory::freeze).ok_or_else(GlError::out_of_memory)
}

getters!(Buffer { name: u32, is_streamed: bool });

impl Buffer {
    fn with_memory(name: u32, memory: Arc<Memory>) -> Buffer {
        Buffer { name, memory, is_streamed: false, usage: BufferUsage::StaticDraw, storage_flags: None, mapping: None }
    }

    pub fn size(&self) -> usize {
        self.memory.len()
    }

    /// Commands may use a mapped buffer only if the mapping is persistent.
    pub fn require_usable(&self) -> GlResult {
        self.require_unmapped(0..usize::MAX)
    }

    fn require_unmapped(&self, range: Range<usize>) -> GlResult {
        let clashes = |mapping: &Mapping| {
            mapping.flags & GL_MAP_PERSISTENT_BIT == 0
                && mapping.range.start < range.end
                && range.start < mapping.range.end
        };
        require!(!self.mapping.as_ref().is_some_and(clashes), GL_INVALID_OPERATION, "buffer {} is mapped", self.name);
        Ok(())
    }

    fn range(&self, offset: isize, size: isize) -> GlResult<Range<usize>> {
        let start = non_negative("offset", offset)?;
        let end = start + non_negative("size", size)?;
        require!(
            end <= self.size(),
            GL_INVALID_VALUE,
            "offset + size is {end}, and the buffer has {} bytes",
            self.size()
        );
        Ok(start..end)
    }

    fn flags(&self) -> u32 {
        self.storage_flags.unwrap_or(GL_MAP_READ_BIT | GL_MAP_WRITE_BIT | GL_DYNAMIC_STORAGE_BIT)
    }

    pub fn new(name: u32) -> GlResult<Buffer> {
        Ok(Buffer::with_memory(name, allocate(0)?))
    }

    /// For a job that will read it.
    pub fn memory(&self) -> &Arc<Memory> {
        &self.memory
    }

    /// The contents may become anything, and staying as they are is the cheapest.
    pub fn invalidate(&self, offset: isize, length: isize) -> GlResult {
        self.require_unmapped(self.range(offset, length)?)
    }

    pub fn parameter(&self, pname: u32) -> GlResult<Values> {
        let mapping = self.mapping.as_ref();
        Ok(match pname {
            GL_BUFFER_SIZE => self.size().into(),
            GL_BUFFER_USAGE => self.usage.into(),
            GL_BUFFER_ACCESS => match mapping.map(|mapping| mapping.flags & (GL_MAP_READ_BIT | GL_MAP_WRITE_BIT)) {
                Some(GL_MAP_READ_BIT) => Access::Read.into(),
                Some(GL_MAP_WRITE_BIT) => Access::Write.into(),
                _ => Access::ReadWrite.into(),
            },
            GL_BUFFER_ACCESS_FLAGS => mapping.map_or(0, |mapping| mapping.flags).into(),
            GL_BUFFER_MAPPED => mapping.is_some().into(),
            GL_BUFFER_MAP_OFFSET => mapping.map_or(0, |mapping| mapping.range.start).into(),
            GL_BUFFER_MAP_LENGTH => mapping.map_or(0, |mapping| mapping.range.len()).into(),
            GL_BUFFER_IMMUTABLE_STORAGE => self.storage_flags.is_some().into(),
            GL_BUFFER_STORAGE_FLAGS if self.size() == 0 => 0.into(),
            GL_BUFFER_STORAGE_FLAGS => self.flags().into(),
            _ => return Err(GlError::bad_enum("pname", pname)),
        })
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

    /// Empties it if it is in `buffer`, and says whether it did.
    pub fn release(&mut self, buffer: &Object<Buffer>) -> bool {
        let is_released = unbind(&mut self.buffer, buffer);
        if is_released {
            *self = BufferRange::default();
        }
        is_released
    }
}
