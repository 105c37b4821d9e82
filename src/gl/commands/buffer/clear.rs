//! Filling a buffer with one value (ARB_clear_buffer_object).

use std::ops::Range;

use tilegl_raster::format::Converter;

use crate::gl::api::Api;
use crate::gl::api::format::client::ClientFormat;
use crate::gl::api::format::{Aspect, InternalFormat};
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::buffer::Buffer;
use crate::gl::objects::cell::Object;

/// One element of a buffer, from the caller's pixel.
fn clear_value(api: &Api, range: &Range<usize>, [internal, format, ty]: [u32; 3], data: In<u8>) -> GlResult<Vec<u8>> {
    let internal = InternalFormat::parse(api, internal, InternalFormat::suits_buffers)?;
    let given = ClientFormat::parse(api, format, ty).ok().filter(|given| given.aspects() == [Aspect::Color]);
    let given = given.ok_or_else(|| error!(GL_INVALID_VALUE, "{} of {} is not a colour", Named(format), Named(ty)))?;
    given.require_match(internal)?;
    let mut value = vec![0; internal.stored.bytes.into()];
    let is_whole = range.start.is_multiple_of(value.len()) && range.len().is_multiple_of(value.len());
    require!(is_whole, GL_INVALID_VALUE, "the offset and the size must be multiples of {}", value.len());
    if !data.is_null() {
        Converter::new(given.codec(Aspect::Color), internal.stored, None)
            .convert(data.bytes(given.bytes())?, &mut value);
    }
    Ok(value)
}

impl Context {
    /// Unlike other commands, these make an empty binding `GL_INVALID_VALUE` (GL 4.6 §6.2.1).
    fn buffer_to_clear(&self, target: u32) -> GlResult<Object<Buffer>> {
        let binding = self.state.buffer(self.api.parse("target", target)?);
        binding.ok_or_else(|| error!(GL_INVALID_VALUE, "no buffer is bound to {}", Named(target)))
    }

    /// `span` is the offset and the size, or `None` for all. Null data stands for zeros.
    fn clear_buffer(
        &mut self,
        buffer: &Object<Buffer>,
        span: Option<[isize; 2]>,
        formats: [u32; 3],
        data: In<u8>,
    ) -> GlResult {
        let (api, span) = (self.api, span.unwrap_or([0, buffer.borrow().size() as isize]));
        buffer.borrow_mut().clear(&mut self.renderer, span, |range| clear_value(api, range, formats, data))
    }

    #[doc(alias = "glClearBufferData")]
    pub fn clear_buffer_data(&mut self, target: u32, internal: u32, format: u32, ty: u32, data: In<u8>) -> GlResult {
        self.clear_buffer(&self.buffer_to_clear(target)?, None, [internal, format, ty], data)
    }

    #[doc(alias = "glClearBufferSubData")]
    pub fn clear_buffer_sub_data(
        &mut self,
        target: u32,
        internal: u32,
        span: In<isize>,
        format: u32,
        ty: u32,
        data: In<u8>,
    ) -> GlResult {
        self.clear_buffer(&self.buffer_to_clear(target)?, Some(span.array()?), [internal, format, ty], data)
    }

    #[doc(alias = "glClearNamedBufferData")]
    pub fn clear_named_buffer_data(
        &mut self,
        name: u32,
        internal: u32,
        format: u32,
        ty: u32,
        data: In<u8>,
    ) -> GlResult {
        self.clear_buffer(&self.named_buffer(name)?, None, [internal, format, ty], data)
    }

    #[doc(alias = "glClearNamedBufferSubData")]
    pub fn clear_named_buffer_sub_data(
        &mut self,
        name: u32,
        internal: u32,
        span: In<isize>,
        format: u32,
        ty: u32,
        data: In<u8>,
    ) -> GlResult {
        self.clear_buffer(&self.named_buffer(name)?, Some(span.array()?), [internal, format, ty], data)
    }
}
