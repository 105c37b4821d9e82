//! Pixels on their way in, from the caller's memory or the unpack buffer.

use std::ops::Range;

use tilegl_device::Reading;
use tilegl_raster::format::{Converter, Edit};
use tilegl_raster::{Format, ImageView, Plain, Rect, Renderer};

use super::store::{Layout, Store, swap_bytes};
use crate::gl::api::format::Aspect;
use crate::gl::api::format::client::{ClientFormat, Contents};
use crate::gl::base::prelude::*;
use crate::gl::base::table::zeroed;
use crate::gl::objects::buffer::Buffer;

/// What pixel transfer does to values of some contents and aspect, which are in some format.
pub type Transfer<'a> = dyn Fn(Contents, Aspect, Format) -> Option<Box<Edit<'static>>> + 'a;

/// The part of a pixel buffer that a command reaches.
pub fn buffer_range(buffer: &Buffer, offset: usize, len: usize, element: usize) -> GlResult<Range<usize>> {
    buffer.require_usable()?;
    require!(offset.is_multiple_of(element), GL_INVALID_OPERATION, "the offset must be a multiple of {element}");
    let (end, size) = (offset.saturating_add(len), buffer.size());
    require!(len == 0 || end <= size, GL_INVALID_OPERATION, "the pixels end at byte {end} of a buffer of {size}");
    Ok(if len == 0 { 0..0 } else { offset..end })
}

/// Bytes that stay valid until the command returns.
pub enum PixelSource<'call> {
    Client(&'call [u8]),
    Buffer(Reading, Range<usize>),
    Owned(Vec<u8>),
}

impl<'call> PixelSource<'call> {
    /// `len` bytes of `element`s, or `None` for a null pointer. With a buffer, `data` is an offset.
    pub fn new(
        renderer: &mut Renderer,
        buffer: Option<&Buffer>,
        data: In<'call, u8>,
        len: usize,
        element: usize,
    ) -> GlResult<Option<PixelSource<'call>>> {
        let Some(buffer) = buffer else {
            return Ok(if data.is_null() { None } else { Some(PixelSource::Client(data.bytes(len)?)) });
        };
        let range = buffer_range(buffer, data.address().0, len, element)?;
        Ok(Some(PixelSource::Buffer(buffer.read(renderer), range)))
    }

    pub fn bytes(&self) -> &[u8] {
        match self {
            PixelSource::Client(bytes) => bytes,
            PixelSource::Buffer(memory, range) => &memory[range.clone()],
            PixelSource::Owned(bytes) => bytes,
        }
    }
}

/// Makes a byte of each bit from `first`, eight at a time.
fn spread_bits(bits: &[u8], first: usize, lsb_first: bool, out: &mut [u8]) {
    const ONES: u64 = u64::MAX / 255;
    let byte = |index: usize| bits.get(index).map_or(0, |&byte| if lsb_first { byte } else { byte.reverse_bits() });
    for (index, pixels) in (first / 8..).zip(out.chunks_mut(8)) {
        let eight = u64::from(u16::from_le_bytes([byte(index), byte(index + 1)]) >> (first % 8) & 0xff);
        let spread = ((((eight * ONES) & 0x8040_2010_0804_0201) + 0x7f * ONES) >> 7 & ONES).to_le_bytes();
        pixels.iter_mut().zip(spread).for_each(|(pixel, bit)| *pixel = bit);
    }
}

/// Pixels in the machine's byte order, with a byte for each bit of a bitmap.
pub struct Unpacked<'call> {
    source: PixelSource<'call>,
    start: usize,
    plain: Plain,
    format: ClientFormat,
}

impl<'call> Unpacked<'call> {
    /// `source` holds a box that `store` lays out as `layout`.
    pub fn new(
        source: PixelSource<'call>,
        store: &Store,
        layout: Layout,
        format: ClientFormat,
    ) -> GlResult<Unpacked<'call>> {
        if !(format.is_bitmap || (store.swap_bytes && format.element > 1)) {
            return Ok(Unpacked { source, start: layout.start, plain: layout.plain, format });
        }
        let tight = Store::TIGHT.layout(format.widened(), layout.size.map(|side| side as u32), 3);
        let mut bytes = zeroed(tight.end)?;
        for (row, range) in bytes.chunks_mut(tight.row_bytes).zip(layout.rows()) {
            let from = &source.bytes()[range];
            if format.is_bitmap {
                spread_bits(from, layout.first_bit, store.lsb_first, row);
            } else {
                row.copy_from_slice(from);
                swap_bytes(row, format.element);
            }
        }
        Ok(Unpacked { source: PixelSource::Owned(bytes), start: 0, plain: tight.plain, format })
    }

    pub fn bytes(&self) -> &[u8] {
        &self.source.bytes()[self.start..]
    }

    pub fn aspects(&self) -> &'static [Aspect] {
        self.format.aspects()
    }

    /// For a 1D array, whose layers the caller gives as rows.
    pub fn take_rows_as_layers(&mut self) {
        self.plain.layer_stride = self.plain.row_stride;
    }

    /// Stores one aspect of the pixels.
    pub fn store(
        &self,
        renderer: &mut Renderer,
        transfer: &Transfer,
        aspect: Aspect,
        target: &ImageView,
        rect: Rect,
        layers: u32,
    ) {
        let codec = self.format.codec(aspect);
        let edit = transfer(self.format.contents, aspect, codec);
        renderer.upload(
            target,
            rect,
            layers,
            self.plain,
            self.bytes(),
            Converter::new(codec, target.format.linear(), edit.as_deref()),
        );
    }
}

impl Store {
    /// A box's own bytes, with the state under which they are the same pixels.
    pub fn compact(&self, source: &PixelSource, layout: Layout) -> GlResult<(Vec<u8>, Store)> {
        let mut bytes = zeroed(layout.row_bytes * layout.size[1] * layout.size[2])?;
        for (row, range) in bytes.chunks_mut(layout.row_bytes.max(1)).zip(layout.rows()) {
            row.copy_from_slice(&source.bytes()[range]);
        }
        let (skip, row_length) = ([layout.first_bit, 0, 0], layout.first_bit + layout.size[0]);
        Ok((bytes, Store { skip, row_length, image_height: 0, alignment: 1, ..*self }))
    }
}
