//! The commands that take a buffer's name in place of a target (ARB_direct_state_access).

use super::check_storage;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::buffer::Buffer;
use crate::gl::objects::cell::Object;

impl Context {
    pub(in crate::gl) fn named_buffer(&self, name: u32) -> GlResult<Object<Buffer>> {
        self.shared.buffers.existing(name, "buffer")
    }

    /// Zero names none.
    pub(in crate::gl) fn optional_buffer(&self, name: u32) -> GlResult<Option<Object<Buffer>>> {
        (name != 0).then(|| self.named_buffer(name)).transpose()
    }

    #[doc(alias = "glCreateBuffers")]
    pub fn create_buffers(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.shared.buffers.create(count, names, Buffer::new)
    }

    #[doc(alias = "glNamedBufferStorage")]
    pub fn named_buffer_storage(&mut self, name: u32, size: isize, data: In<u8>, flags: u32) -> GlResult {
        let buffer = self.named_buffer(name)?;
        check_storage(size, flags)?;
        buffer.borrow_mut().set_storage(&mut self.renderer, size as usize, data, flags)
    }

    #[doc(alias = "glNamedBufferData")]
    pub fn named_buffer_data(&mut self, name: u32, size: isize, data: In<u8>, usage: u32) -> GlResult {
        let (buffer, usage) = (self.named_buffer(name)?, self.api.parse("usage", usage)?);
        buffer.borrow_mut().set_data(&mut self.renderer, non_negative("size", size)?, data, usage)
    }

    #[doc(alias = "glNamedBufferSubData")]
    pub fn named_buffer_sub_data(&mut self, name: u32, offset: isize, size: isize, data: In<u8>) -> GlResult {
        self.named_buffer(name)?.borrow_mut().set_sub_data(&mut self.renderer, offset, size, data)
    }

    #[doc(alias = "glGetNamedBufferSubData")]
    pub fn get_named_buffer_sub_data(&mut self, name: u32, offset: isize, size: isize, data: Out<u8>) -> GlResult {
        self.named_buffer(name)?.borrow().get_sub_data(&mut self.renderer, offset, size, data)
    }

    #[doc(alias = "glCopyNamedBufferSubData")]
    pub fn copy_named_buffer(&mut self, read: u32, write: u32, from: isize, to: isize, size: isize) -> GlResult {
        let buffers = [self.named_buffer(read)?, self.named_buffer(write)?];
        Buffer::copy(&mut self.renderer, buffers.each_ref(), [from, to], size)
    }

    #[doc(alias = "glMapNamedBuffer")]
    pub fn map_named_buffer(&mut self, name: u32, access: u32) -> GlResult<Address> {
        self.named_buffer(name)?.borrow_mut().map_whole(&mut self.renderer, self.api.parse("access", access)?)
    }

    #[doc(alias = "glMapNamedBufferRange")]
    pub fn map_named_range(&mut self, name: u32, offset: isize, length: isize, flags: u32) -> GlResult<Address> {
        self.named_buffer(name)?.borrow_mut().map_range(&mut self.renderer, offset, length, flags)
    }

    #[doc(alias = "glFlushMappedNamedBufferRange")]
    pub fn flush_named_range(&mut self, name: u32, offset: isize, length: isize) -> GlResult {
        self.named_buffer(name)?.borrow().flush_range(offset, length)
    }

    #[doc(alias = "glUnmapNamedBuffer")]
    pub fn unmap_named_buffer(&mut self, name: u32) -> GlResult<bool> {
        self.named_buffer(name)?.borrow_mut().unmap().map(|()| true)
    }

    #[doc(alias = "glGetNamedBufferParameter{iv,i64v}")]
    pub fn get_named_buffer_parameter<T: Number>(&mut self, name: u32, pname: u32, out: Out<T>) -> GlResult {
        self.named_buffer(name)?.borrow().parameter(pname).map(|values| values.write(out))
    }

    #[doc(alias = "glGetNamedBufferPointerv")]
    pub fn get_named_buffer_pointer(&mut self, name: u32, pname: u32, out: Out<Address>) -> GlResult {
        let buffer = self.named_buffer(name)?;
        one_of("pname", pname, &[GL_BUFFER_MAP_POINTER]).map(|_| out.set(buffer.borrow().mapped_address()))
    }
}
