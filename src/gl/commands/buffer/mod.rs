//! The names and contents of buffers (GL 4.6 chapter 6).

pub mod binding;
pub mod clear;
pub mod named;

use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::buffer::Buffer;
use crate::gl::objects::cell::Object;

fn check_storage(size: isize, flags: u32) -> GlResult {
    let access = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT;
    let known = access | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT | GL_DYNAMIC_STORAGE_BIT | GL_CLIENT_STORAGE_BIT;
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
    Ok(())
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
                buffer.borrow_mut().end_mapping();
                self.state.unbind_buffer(&buffer);
            }
        }
        Ok(())
    }

    #[doc(alias = "glBufferStorage")]
    pub fn buffer_storage(&mut self, target: u32, size: isize, data: In<u8>, flags: u32) -> GlResult {
        let buffer = self.bound_buffer(target)?;
        check_storage(size, flags)?;
        buffer.borrow_mut().set_storage(&mut self.renderer, size as usize, data, flags)
    }

    #[doc(alias = "glInvalidateBufferData")]
    pub fn invalidate_buffer(&mut self, name: u32) -> GlResult {
        let size = self.shared.buffers.get(name).map_or(0, |buffer| buffer.borrow().size());
        self.invalidate_buffer_range(name, 0, size as isize)
    }

    /// The buffer that a binding command names.
    pub(in crate::gl) fn buffer_to_bind(&self, name: u32) -> GlResult<Option<Object<Buffer>>> {
        let buffers = &self.shared.buffers;
        if name == 0 {
            return Ok(None);
        } else if let Some(buffer) = buffers.get(name) {
            return Ok(Some(buffer));
        }
        buffers.require_bindable(self.api, name, "buffer")?;
        let buffer = Buffer::new(name)?;
        Ok(Some(buffers.get_or_create(name, || buffer)))
    }

    #[doc(alias = "glBufferData")]
    pub fn buffer_data(&mut self, target: u32, size: isize, data: In<u8>, usage: u32) -> GlResult {
        let (usage, size) = (self.api.parse("usage", usage)?, non_negative("size", size)?);
        self.bound_buffer(target)?.borrow_mut().set_data(&mut self.renderer, size, data, usage)
    }

    #[doc(alias = "glBufferSubData")]
    pub fn buffer_sub_data(&mut self, target: u32, offset: isize, size: isize, data: In<u8>) -> GlResult {
        self.bound_buffer(target)?.borrow_mut().set_sub_data(&mut self.renderer, offset, size, data)
    }

    #[doc(alias = "glGetBufferSubData")]
    pub fn get_buffer_sub_data(&mut self, target: u32, offset: isize, size: isize, data: Out<u8>) -> GlResult {
        self.bound_buffer(target)?.borrow().get_sub_data(&mut self.renderer, offset, size, data)
    }

    #[doc(alias = "glCopyBufferSubData")]
    pub fn copy_buffer_sub_data(&mut self, read: u32, write: u32, from: isize, to: isize, size: isize) -> GlResult {
        let buffers = [self.bound_buffer(read)?, self.bound_buffer(write)?];
        Buffer::copy(&mut self.renderer, buffers.each_ref(), [from, to], size)
    }

    #[doc(alias = "glInvalidateBufferSubData")]
    pub fn invalidate_buffer_range(&mut self, name: u32, offset: isize, length: isize) -> GlResult {
        let buffer = self.shared.buffers.get(name).ok_or_else(|| error!(GL_INVALID_VALUE, "{name} is not a buffer"))?;
        buffer.borrow().invalidate(offset, length)
    }

    #[doc(alias = "glMapBuffer")]
    pub fn map_buffer(&mut self, target: u32, access: u32) -> GlResult<Address> {
        if self.api.has(Feature::Es) {
            one_of("access", access, &[GL_WRITE_ONLY])?;
        }
        let access = self.api.parse("access", access)?;
        self.bound_buffer(target)?.borrow_mut().map_whole(&mut self.renderer, access)
    }

    #[doc(alias = "glMapBufferRange")]
    pub fn map_buffer_range(&mut self, target: u32, offset: isize, length: isize, flags: u32) -> GlResult<Address> {
        self.bound_buffer(target)?.borrow_mut().map_range(&mut self.renderer, offset, length, flags)
    }

    #[doc(alias = "glFlushMappedBufferRange")]
    pub fn flush_mapped_range(&mut self, target: u32, offset: isize, length: isize) -> GlResult {
        self.bound_buffer(target)?.borrow().flush_range(offset, length)
    }

    #[doc(alias = "glUnmapBuffer")]
    pub fn unmap_buffer(&mut self, target: u32) -> GlResult<bool> {
        self.bound_buffer(target)?.borrow_mut().unmap().map(|()| true)
    }

    #[doc(alias = "glGetBufferParameter{iv,i64v}")]
    pub fn get_buffer_parameter<T: Number>(&mut self, target: u32, pname: u32, out: Out<T>) -> GlResult {
        let (pname, buffer) = (self.api.known("pname", pname)?, self.bound_buffer(target)?);
        // OES_mapbuffer maps only for writing.
        let is_write_only = pname == GL_BUFFER_ACCESS && self.api.has(Feature::Es);
        let values = if is_write_only { GL_WRITE_ONLY.into() } else { buffer.borrow().parameter(pname)? };
        values.write(out);
        Ok(())
    }

    #[doc(alias = "glGetBufferPointerv")]
    pub fn get_buffer_pointer(&mut self, target: u32, pname: u32, out: Out<Address>) -> GlResult {
        one_of("pname", pname, &[GL_BUFFER_MAP_POINTER])?;
        out.set(self.bound_buffer(target)?.borrow().mapped_address());
        Ok(())
    }
}
