//! Pixels on their way in, from the caller's memory or the unpack buffer.

use std::ops::Range;
use std::sync::Arc;

use tilegl_raster::format::Converter;
use tilegl_raster::{Memory, Plain, Rect, Target};

use super::store::swap_bytes;
use super::{Store, checked_size, zeroed};
use crate::gl::Command;
use crate::gl::buffer::Buffer;
use crate::gl::format::{Aspect, ClientFormat};
use crate::gl::prelude::*;

/// Bytes that stay valid until the command returns.
pub enum Source {
    Client(&'static [u8]),
    Buffer(Arc<Memory>, Range<usize>),
    Owned(Vec<u8>),
}

impl Source {
    pub fn bytes(&self) -> &[u8] {
        match self {
            Source::Client(bytes) => bytes,
            Source::Buffer(memory, range) => &memory.bytes()[range.clone()],
            Source::Owned(bytes) => bytes,
        }
    }
}

/// Pixels in the machine's byte order, with a byte for each bit of a bitmap.
pub struct Unpacked {
    source: Source,
    start: usize,
    pub plain: Plain,
    pub format: ClientFormat,
}

impl Unpacked {
    pub fn bytes(&self) -> &[u8] {
        &self.source.bytes()[self.start..]
    }
}

/// The part of a pixel buffer that a command reaches.
pub(super) fn buffer_range(buffer: &Buffer, offset: Address, len: usize, element: usize) -> GlResult<Range<usize>> {
    buffer.require_usable()?;
    require!(offset.0.is_multiple_of(element), GL_INVALID_OPERATION, "the offset must be a multiple of {element}");
    let (end, size) = (offset.0.saturating_add(len), buffer.size());
    require!(len == 0 || end <= size, GL_INVALID_OPERATION, "the pixels end at byte {end} of a buffer of {size}");
    Ok(if len == 0 { 0..0 } else { offset.0..end })
}

impl Context {
    /// `len` bytes of `element`s, or `None` for a null pointer.
    pub fn unpack_source(&mut self, data: Address, len: usize, element: usize) -> GlResult<Option<Source>> {
        let Some(buffer) = &self.buffers.pixel_unpack else {
            return Ok(if data.is_null() { None } else { Some(Source::Client(data.bytes(len)?)) });
        };
        let buffer = buffer.borrow();
        let range = buffer_range(&buffer, data, len, element)?;
        self.renderer.before_read(&buffer.memory);
        Ok(Some(Source::Buffer(buffer.memory.clone(), range)))
    }

    /// `None` for a null pointer or an empty box.
    pub fn unpack(
        &mut self,
        format: ClientFormat,
        size: [u32; 3],
        dimensions: usize,
        data: Address,
    ) -> GlResult<Option<Unpacked>> {
        let store = self.pixels.unpack;
        let layout = store.layout(format, size, dimensions);
        let source = self.unpack_source(data, layout.end, format.element)?;
        let Some(source) = source.filter(|_| layout.end > 0) else { return Ok(None) };
        if !(format.is_bitmap || (store.swap_bytes && format.element > 1)) {
            return Ok(Some(Unpacked { source, start: layout.start, plain: layout.plain, format }));
        }
        let tight = Store::TIGHT.layout(format.widened(), size, dimensions);
        let mut bytes = zeroed(tight.end)?;
        for (row, range) in bytes.chunks_mut(tight.row_bytes).zip(layout.rows()) {
            let from = &source.bytes()[range];
            if format.is_bitmap {
                for (index, pixel) in row.iter_mut().enumerate() {
                    let (byte, mask) = store.bit(layout.first_bit + index);
                    *pixel = u8::from(from[byte] & mask != 0);
                }
            } else {
                row.copy_from_slice(from);
                swap_bytes(row, format.element);
            }
        }
        Ok(Some(Unpacked { source: Source::Owned(bytes), start: 0, plain: tight.plain, format }))
    }

    /// Stores one aspect of the pixels, after pixel transfer.
    pub fn store_pixels(&mut self, pixels: &Unpacked, aspect: Aspect, target: &Target, rect: Rect, layers: u32) {
        let codec = pixels.format.codec(aspect);
        let edit = self.pixels.incoming_edit(pixels.format.contents, aspect, codec);
        let how = Converter::new(codec, target.format.linear(), edit.as_deref());
        self.renderer.upload(target, rect, layers, pixels.plain, pixels.bytes(), how);
    }

    /// Records a command that takes pixels, with a copy of them. Bad arguments are reported when the list runs.
    pub fn record_pixels(
        &mut self,
        command: &'static Command,
        format: GlResult<ClientFormat>,
        sides: &[i32],
        data: Address,
        replay: impl Fn(&mut Context, Address) -> GlResult + 'static,
    ) -> GlResult {
        let mut copy = None;
        if let (Ok(format), Ok(size)) = (format, checked_size(sides))
            && size.iter().all(|&side| side <= 4 * limits::MAX_SIZE)
        {
            let (store, layout) = (self.pixels.unpack, self.pixels.unpack.layout(format, size, sides.len()));
            if let Some(source) = self.unpack_source(data, layout.end, format.element)? {
                let mut bytes = zeroed(layout.row_bytes * layout.size[1] * layout.size[2])?;
                for (row, range) in bytes.chunks_mut(layout.row_bytes.max(1)).zip(layout.rows()) {
                    row.copy_from_slice(&source.bytes()[range]);
                }
                let (skip, row_length) = ([layout.first_bit, 0, 0], layout.first_bit + layout.size[0]);
                copy = Some((bytes, Store { skip, row_length, image_height: 0, alignment: 1, ..store }));
            }
        }
        self.record_copy(command, copy, replay);
        Ok(())
    }

    /// The same for `len` bytes that pixel storage does not apply to.
    pub fn record_bytes(
        &mut self,
        command: &'static Command,
        len: usize,
        data: Address,
        replay: impl Fn(&mut Context, Address) -> GlResult + 'static,
    ) -> GlResult {
        let source = self.unpack_source(data, len, 1)?;
        let bytes = source.map(|source| In::from(source.bytes()).copy(len)).transpose()?;
        self.record_copy(command, bytes.map(|bytes| (bytes, Store::TIGHT)), replay);
        Ok(())
    }

    fn record_copy(
        &mut self,
        command: &'static Command,
        copy: Option<(Vec<u8>, Store)>,
        replay: impl Fn(&mut Context, Address) -> GlResult + 'static,
    ) {
        let run = move |c: &mut Context| {
            let (data, store) =
                copy.as_ref().map_or((0, Store::TIGHT), |(bytes, store)| (bytes.as_ptr() as usize, *store));
            let saved = (std::mem::replace(&mut c.pixels.unpack, store), c.buffers.pixel_unpack.take());
            let result = replay(c, Address(data));
            (c.pixels.unpack, c.buffers.pixel_unpack) = saved;
            result
        };
        self.record(command, Box::new(run));
    }
}
