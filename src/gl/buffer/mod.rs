//! Buffer objects (GL 4.6 chapter 6).

mod binding;
mod clear;
mod data;
mod mapping;

use std::ops::Range;
use std::sync::Arc;

pub use binding::{Bindings, BufferRange, QUERIES};
use tilegl_raster::Memory;

use super::names::Object;
use super::prelude::*;

pub struct Buffer {
    pub name: u32,
    /// Replaced, not changed, when that lets pending draws keep what they saw.
    pub memory: Arc<Memory>,
    /// It was written while a draw was using it. Draws that read little of it now copy that, as from client memory.
    pub is_streamed: bool,
    usage: u32,
    /// What `glBufferStorage` was given, which also makes the size immutable.
    storage_flags: Option<u32>,
    mapping: Option<Mapping>,
    /// `GL_BUFFER_ACCESS`, which outlasts a mapping.
    access: u32,
}

struct Mapping {
    range: Range<usize>,
    flags: u32,
}

impl Buffer {
    fn new(name: u32, memory: Arc<Memory>) -> Buffer {
        Buffer {
            name,
            memory,
            is_streamed: false,
            usage: GL_STATIC_DRAW,
            storage_flags: None,
            mapping: None,
            access: GL_READ_WRITE,
        }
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
}

/// The name in a binding, for queries.
pub fn name_of(binding: &Option<Object<Buffer>>) -> u32 {
    binding.as_ref().map_or(0, |buffer| buffer.borrow().name)
}

pub fn allocate(len: usize) -> GlResult<Arc<Memory>> {
    Memory::new(len).map(Arc::new).ok_or_else(GlError::out_of_memory)
}

pub fn copy_of(bytes: &[u8]) -> GlResult<Arc<Memory>> {
    Memory::with_bytes(bytes).map(Arc::new).ok_or_else(GlError::out_of_memory)
}

impl Context {
    #[doc(alias = "glGenBuffers")]
    pub fn gen_buffers(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.shared.buffers.generate(count, names)
    }

    #[doc(alias = "glIsBuffer")]
    pub fn is_buffer(&mut self, name: u32) -> bool {
        self.shared.buffers.get(name).is_some()
    }

    #[doc(alias = "glDeleteBuffers")]
    pub fn delete_buffers(&mut self, count: i32, names: In<u32>) -> GlResult {
        for &name in names.get(non_negative("n", count)?)?.iter() {
            if let Some(buffer) = self.shared.buffers.remove(name) {
                buffer.borrow_mut().mapping = None;
                self.unbind_buffer(&buffer);
            }
        }
        Ok(())
    }

    /// The buffer that a binding command names. A compatibility context accepts names that were never generated.
    pub fn buffer_to_bind(&self, name: u32) -> GlResult<Option<Object<Buffer>>> {
        let buffers = &self.shared.buffers;
        if name == 0 {
            return Ok(None);
        } else if let Some(buffer) = buffers.get(name) {
            return Ok(Some(buffer));
        }
        require!(
            self.is_compatibility() || buffers.is_reserved(name),
            GL_INVALID_OPERATION,
            "{name} is not a buffer's name"
        );
        let memory = allocate(0)?;
        Ok(Some(buffers.get_or_create(name, || Buffer::new(name, memory))))
    }

    #[doc(alias = "glGetBufferParameter{iv,i64v}")]
    pub fn get_buffer_parameter<T: Number>(&mut self, target: u32, pname: u32, out: Out<T>) -> GlResult {
        let buffer = self.bound_buffer(target)?;
        let buffer = buffer.borrow();
        let mapping = buffer.mapping.as_ref();
        let values: Values = match pname {
            GL_BUFFER_SIZE => buffer.size().into(),
            GL_BUFFER_USAGE => buffer.usage.into(),
            GL_BUFFER_ACCESS => buffer.access.into(),
            GL_BUFFER_ACCESS_FLAGS => mapping.map_or(0, |mapping| mapping.flags).into(),
            GL_BUFFER_MAPPED => mapping.is_some().into(),
            GL_BUFFER_MAP_OFFSET => mapping.map_or(0, |mapping| mapping.range.start).into(),
            GL_BUFFER_MAP_LENGTH => mapping.map_or(0, |mapping| mapping.range.len()).into(),
            GL_BUFFER_IMMUTABLE_STORAGE => buffer.storage_flags.is_some().into(),
            GL_BUFFER_STORAGE_FLAGS => buffer.flags().into(),
            _ => return Err(GlError::bad_enum("pname", pname)),
        };
        values.write(out);
        Ok(())
    }
}
