//! The commands that move pixels between plain memory and the framebuffer, and what texture commands share with them.

pub mod clamp;
pub mod read;

use tilegl_raster::Renderer;

use crate::gl::api::features::Feature;
use crate::gl::api::format::client::ClientFormat;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::pixels::pack::{Destination, Reading};
use crate::gl::objects::pixels::unpack::{PixelSource, Unpacked};
use crate::gl::state::buffers::BufferTarget;

impl Context {
    /// `len` bytes of `element`s, or `None` for a null pointer.
    pub(in crate::gl) fn unpack_source<'call>(
        &mut self,
        data: In<'call, u8>,
        len: usize,
        element: usize,
    ) -> GlResult<Option<PixelSource<'call>>> {
        let buffer = self.state.buffer(BufferTarget::PixelUnpack);
        PixelSource::new(
            &mut self.renderer,
            buffer.as_ref().map(|buffer| buffer.borrow()).as_deref(),
            data,
            len,
            element,
        )
    }

    /// `None` for a null pointer or an empty box.
    pub(in crate::gl) fn unpack<'call>(
        &mut self,
        format: ClientFormat,
        size: [u32; 3],
        dimensions: usize,
        data: In<'call, u8>,
    ) -> GlResult<Option<Unpacked<'call>>> {
        let store = self.state.unpack;
        let layout = store.layout(format, size, dimensions);
        let source = self.unpack_source(data, layout.end, format.element)?.filter(|_| layout.end > 0);
        source.map(|source| Unpacked::new(source, &store, layout, format)).transpose()
    }

    /// Lets `fill` write `len` bytes of `element`s, unless the pointer is null.
    pub(in crate::gl) fn pack_bytes<T: Number>(
        &mut self,
        data: Out<T>,
        [len, element]: [usize; 2],
        capacity: i32,
        fill: impl FnOnce(&mut Renderer, &mut [u8]),
    ) -> GlResult {
        let destination =
            Destination::new(self.state.buffer(BufferTarget::PixelPack), data, [len, element], Some(capacity))?;
        if let Some(destination) = destination {
            destination.fill(&mut self.renderer, fill);
        }
        Ok(())
    }

    pub(in crate::gl) fn pack(&mut self, reading: Reading, data: Out<u8>, capacity: Option<i32>) -> GlResult {
        let (store, buffer) = (self.state.pack, self.state.buffer(BufferTarget::PixelPack));
        let layout = store.layout(reading.format, reading.size, reading.dimensions);
        let destination =
            Destination::new(buffer, data, [layout.end, reading.format.element], capacity)?.filter(|_| layout.end > 0);
        destination.map_or(Ok(()), |destination| reading.pack(&mut self.renderer, store, layout, destination))
    }

    #[doc(alias = "glPixelStore{i,f}")]
    pub fn pixel_store<T: Number>(&mut self, pname: u32, value: T) -> GlResult {
        require!(self.row(pname).is_some(), GL_INVALID_ENUM, "pname cannot be {}", Named(pname));
        let unpacks = matches!(
            pname,
            GL_UNPACK_SWAP_BYTES..=GL_UNPACK_ALIGNMENT | GL_UNPACK_SKIP_IMAGES | GL_UNPACK_IMAGE_HEIGHT | GL_UNPACK_COMPRESSED_BLOCK_WIDTH..=GL_UNPACK_COMPRESSED_BLOCK_SIZE
        );
        if unpacks { &mut self.state.unpack } else { &mut self.state.pack }.set(pname, value)
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_PACK_SWAP_BYTES, |c| c.state.pack.swap_bytes().into()).needs(Feature::Desktop),
    Row::new(GL_PACK_LSB_FIRST, |c| c.state.pack.lsb_first().into()).needs(Feature::Desktop),
    Row::new(GL_PACK_INVERT_MESA, |c| c.state.pack.invert().into()).needs(Feature::Desktop),
    Row::new(GL_PACK_REVERSE_ROW_ORDER_ANGLE, |c| c.state.pack.invert().into()).needs(Feature::Es2),
    Row::new(GL_PACK_ROW_LENGTH, |c| c.state.pack.row_length().into()).needs(Feature::Shaders),
    Row::new(GL_PACK_IMAGE_HEIGHT, |c| c.state.pack.image_height().into()).needs(Feature::Desktop),
    Row::new(GL_PACK_SKIP_PIXELS, |c| c.state.pack.skip()[0].into()).needs(Feature::Shaders),
    Row::new(GL_PACK_SKIP_ROWS, |c| c.state.pack.skip()[1].into()).needs(Feature::Shaders),
    Row::new(GL_PACK_SKIP_IMAGES, |c| c.state.pack.skip()[2].into()).needs(Feature::Desktop),
    Row::new(GL_PACK_ALIGNMENT, |c| c.state.pack.alignment().into()),
    Row::new(GL_UNPACK_SWAP_BYTES, |c| c.state.unpack.swap_bytes().into()).needs(Feature::Desktop),
    Row::new(GL_UNPACK_LSB_FIRST, |c| c.state.unpack.lsb_first().into()).needs(Feature::Desktop),
    Row::new(GL_UNPACK_ROW_LENGTH, |c| c.state.unpack.row_length().into()).needs(Feature::Shaders),
    Row::new(GL_UNPACK_IMAGE_HEIGHT, |c| c.state.unpack.image_height().into()).needs(Feature::Shaders),
    Row::new(GL_UNPACK_SKIP_PIXELS, |c| c.state.unpack.skip()[0].into()).needs(Feature::Shaders),
    Row::new(GL_UNPACK_SKIP_ROWS, |c| c.state.unpack.skip()[1].into()).needs(Feature::Shaders),
    Row::new(GL_UNPACK_SKIP_IMAGES, |c| c.state.unpack.skip()[2].into()).needs(Feature::Shaders),
    Row::new(GL_UNPACK_ALIGNMENT, |c| c.state.unpack.alignment().into()),
    Row::new(GL_PACK_COMPRESSED_BLOCK_WIDTH, |c| c.state.pack.block()[0].into()).needs(Feature::Desktop),
    Row::new(GL_PACK_COMPRESSED_BLOCK_HEIGHT, |c| c.state.pack.block()[1].into()).needs(Feature::Desktop),
    Row::new(GL_PACK_COMPRESSED_BLOCK_DEPTH, |c| c.state.pack.block()[2].into()).needs(Feature::Desktop),
    Row::new(GL_PACK_COMPRESSED_BLOCK_SIZE, |c| c.state.pack.block()[3].into()).needs(Feature::Desktop),
    Row::new(GL_UNPACK_COMPRESSED_BLOCK_WIDTH, |c| c.state.unpack.block()[0].into()).needs(Feature::Desktop),
    Row::new(GL_UNPACK_COMPRESSED_BLOCK_HEIGHT, |c| c.state.unpack.block()[1].into()).needs(Feature::Desktop),
    Row::new(GL_UNPACK_COMPRESSED_BLOCK_DEPTH, |c| c.state.unpack.block()[2].into()).needs(Feature::Desktop),
    Row::new(GL_UNPACK_COMPRESSED_BLOCK_SIZE, |c| c.state.unpack.block()[3].into()).needs(Feature::Desktop),
];
