//! Pixels on their way out, to the caller's memory or the pack buffer.

use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;
use tilegl_raster::format::{Converter, Encoding};
use tilegl_raster::{Format, Memory, Plain, Rect, Target};

use super::store::{Layout, swap_bytes};
use super::transfer::{Steps, chain};
use super::unpack::buffer_range;
use super::{Store, zeroed};
use crate::gl::format::{Aspect, ClientFormat, Contents};
use crate::gl::prelude::*;

pub enum Destination {
    Client(&'static mut [u8]),
    Buffer(Arc<Memory>, Range<usize>),
}

impl Destination {
    pub fn fill<T>(self, fill: impl FnOnce(&mut [u8]) -> T) -> T {
        match self {
            Destination::Client(bytes) => fill(bytes),
            Destination::Buffer(memory, range) => memory.edit(range, fill),
        }
    }
}

/// A box to read out of images.
pub struct Reading {
    pub format: ClientFormat,
    /// For each of the format's aspects, the image and what happens to its values.
    pub sources: SmallVec<[(Target, Steps); 2]>,
    pub origin: [i32; 2],
    pub size: [u32; 3],
    pub dimensions: usize,
    /// Each row of the result is the one row of a layer.
    pub rows_are_layers: bool,
    /// Pixels outside this are left as they are.
    pub readable: Rect,
}

impl Context {
    /// Room for `len` bytes of `element`s, or `None` for a null pointer. `capacity` is the caller's `bufSize`.
    pub fn pack_destination(
        &mut self,
        data: Address,
        len: usize,
        element: usize,
        capacity: Option<i32>,
    ) -> GlResult<Option<Destination>> {
        let Some(buffer) = &self.buffers.pixel_pack else {
            let fits = capacity.is_none_or(|capacity| len <= capacity.max(0) as usize);
            require!(fits, GL_INVALID_OPERATION, "the result takes {len} bytes, which is more than bufSize");
            return Ok(if data.is_null() { None } else { Some(Destination::Client(data.bytes_mut(len)?)) });
        };
        let buffer = buffer.borrow();
        let range = buffer_range(&buffer, data, len, element)?;
        self.renderer.before_write(&buffer.memory);
        Ok(Some(Destination::Buffer(buffer.memory.clone(), range)))
    }

    pub fn pack(&mut self, reading: Reading, data: Address, capacity: Option<i32>) -> GlResult {
        let (store, format) = (self.pixels.pack, reading.format);
        let layout = store.layout(format, reading.size, reading.dimensions);
        let destination = self.pack_destination(data, layout.end, format.element, capacity)?;
        let Some(destination) = destination.filter(|_| layout.end > 0) else { return Ok(()) };
        let tight = |format| Store { invert: store.invert, ..Store::TIGHT }.layout(format, reading.size, 3);
        destination.fill(|bytes| {
            let mut sources = reading.sources.iter().zip(format.aspects());
            if !format.is_bitmap
                && let Some((source, &aspect)) = sources.next()
            {
                self.read_aspect(&reading, source, format.codec(aspect), layout, bytes);
            }
            // What shares its bytes with something else is read apart, a byte for each pixel, and then merged.
            if let Some((source, _)) = sources.next() {
                let apart = tight(ClientFormat::BYTE);
                let mut values = zeroed(apart.end)?;
                self.read_aspect(&reading, source, Format::STENCIL8, apart, &mut values);
                for (range, values) in layout.rows().zip(values.chunks(apart.row_bytes)) {
                    merge(&store, format, layout.first_bit, values, &mut bytes[range]);
                }
            }
            if store.swap_bytes {
                layout.rows().for_each(|range| swap_bytes(&mut bytes[range], format.element));
            }
            Ok(())
        })
    }

    fn read_aspect(
        &mut self,
        reading: &Reading,
        source: &(Target, Steps),
        codec: Format,
        layout: Layout,
        bytes: &mut [u8],
    ) {
        let ((source, steps), [x, y], [width, height, depth]) = (source, reading.origin, reading.size);
        let (rows, layers, layer_stride) = match reading.rows_are_layers {
            true => (1, height, layout.plain.row_stride),
            false => (height, depth, layout.plain.layer_stride),
        };
        let wanted =
            Rect { left: x, bottom: y, right: x.saturating_add_unsigned(width), top: y.saturating_add_unsigned(rows) };
        let rect = wanted.intersect(reading.readable);
        if rect.is_empty() {
            return;
        }
        let plain: Plain = layout.plain;
        let skipped_rows = if plain.flipped { wanted.top.abs_diff(rect.top) } else { rect.bottom.abs_diff(y) };
        let start = layout.start
            + skipped_rows as usize * plain.row_stride
            + rect.left.abs_diff(x) as usize * usize::from(codec.bytes);
        let mut steps = steps.clone();
        if reading.format.contents == Contents::Stencil {
            steps.push(index_to_type(codec));
        }
        let edit = chain(steps);
        let how = Converter::new(source.format.linear().without_copies(), codec, edit.as_deref());
        for layer in 0..layers {
            let source = Target { first_layer: source.first_layer + layer, ..source.clone() };
            self.renderer.download(&source, rect, plain, &mut bytes[start + layer as usize * layer_stride..], how);
        }
    }
}

/// An index is masked to fit an integer type, and not clamped (GL 4.6 table 18.1).
fn index_to_type(codec: Format) -> super::transfer::Step {
    let mask = u32::MAX >> (32 - codec.channels[0].bits) >> u32::from(codec.encoding == Encoding::Sint);
    let convert = move |index: u32| if codec.is_integer() { index & mask } else { (index as i32 as f32).to_bits() };
    Arc::new(move |colors| colors.iter_mut().for_each(|color| color[0] = convert(color[0])))
}

pub(super) fn merge(store: &Store, format: ClientFormat, first_bit: usize, values: &[u8], row: &mut [u8]) {
    for (index, &value) in values.iter().enumerate() {
        if format.is_bitmap {
            let (byte, mask) = store.bit(first_bit + index);
            row[byte] = if value & 1 != 0 { row[byte] | mask } else { row[byte] & !mask };
        } else {
            row[index * format.bytes() + usize::from(format.codec(Aspect::Stencil).channels[0].offset / 8)] = value;
        }
    }
}
