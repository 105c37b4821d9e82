//! Filling a buffer with one value (ARB_clear_buffer_object).

use tilegl_raster::format::Converter;

use super::Buffer;
use crate::gl::format::Aspect;
use crate::gl::names::Object;
use crate::gl::prelude::*;

impl Context {
    /// Unlike other commands, these make an empty binding `GL_INVALID_VALUE` (GL 4.6 §6.2.1).
    fn buffer_to_clear(&mut self, target: u32) -> GlResult<Object<Buffer>> {
        let binding = self.with_binding(target, |binding| binding.clone())?;
        binding.ok_or_else(|| error!(GL_INVALID_VALUE, "no buffer is bound to {}", Named(target)))
    }

    #[doc(alias = "glClearBufferData")]
    pub fn clear_buffer_data(&mut self, target: u32, internal: u32, format: u32, ty: u32, data: Address) -> GlResult {
        let size = self.buffer_to_clear(target)?.borrow().size() as isize;
        self.clear_buffer_sub_data(target, internal, In::from(&[0, size][..]), format, ty, data)
    }

    /// `span` is the offset and the size. Null data stands for zeros.
    #[doc(alias = "glClearBufferSubData")]
    pub fn clear_buffer_sub_data(
        &mut self,
        target: u32,
        internal: u32,
        span: In<isize>,
        format: u32,
        ty: u32,
        data: Address,
    ) -> GlResult {
        let (buffer, [offset, size]) = (self.buffer_to_clear(target)?, span.array()?);
        let buffer = &mut *buffer.borrow_mut();
        let range = buffer.range(offset, size)?;
        buffer.require_unmapped(range.clone())?;
        let internal = self
            .internal_format(internal)
            .filter(|format| format.suits_buffers())
            .ok_or_else(|| GlError::bad_enum("internalformat", internal))?;
        let given = self.client_format(format, ty).ok().filter(|given| given.aspects() == [Aspect::Color]);
        let given =
            given.ok_or_else(|| error!(GL_INVALID_VALUE, "{} of {} is not a colour", Named(format), Named(ty)))?;
        given.require_match(internal)?;
        let mut value = vec![0; internal.stored.bytes.into()];
        let is_whole = range.start.is_multiple_of(value.len()) && range.len().is_multiple_of(value.len());
        require!(is_whole, GL_INVALID_VALUE, "the offset and the size must be multiples of {}", value.len());
        if !data.is_null() {
            Converter::new(given.codec(Aspect::Color), internal.stored, None)
                .convert(data.bytes(given.bytes())?, &mut value);
        }
        self.prepare_buffer_write(buffer, &range, false)?;
        buffer
            .memory
            .edit(range, |bytes| bytes.chunks_exact_mut(value.len()).for_each(|out| out.copy_from_slice(&value)));
        Ok(())
    }
}
