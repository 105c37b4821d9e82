//! Pixels on their way out, to the caller's memory or the pack buffer.

use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;
use tilegl_raster::format::{Converter, Encoding};
use tilegl_raster::{Format, ImageView, Rect, Renderer};

use super::store::{Layout, Store, swap_bytes};
use super::unpack::buffer_range;
use super::{Step, Steps, chain};
use crate::gl::api::format::Aspect;
use crate::gl::api::format::client::{ClientFormat, Contents};
use crate::gl::base::prelude::*;
use crate::gl::base::table::zeroed;
use crate::gl::objects::buffer::Buffer;
use crate::gl::objects::cell::Object;

pub enum Destination<'call> {
    Client(&'call mut [u8]),
    Buffer(Object<Buffer>, Range<usize>),
}

impl<'call> Destination<'call> {
    /// Room for `len` bytes of `element`s, or `None` for a null pointer. `capacity` is the caller's `bufSize`.
    pub fn new<T: Number>(
        buffer: Option<Object<Buffer>>,
        data: Out<'call, T>,
        [len, element]: [usize; 2],
        capacity: Option<i32>,
    ) -> GlResult<Option<Destination<'call>>> {
        let Some(buffer) = buffer else {
            let fits = capacity.is_none_or(|capacity| len <= capacity.max(0) as usize);
            require!(fits, GL_INVALID_OPERATION, "the result takes {len} bytes, which is more than bufSize");
            return Ok(if data.address().is_null() { None } else { Some(Destination::Client(data.into_bytes(len)?)) });
        };
        let range = buffer_range(&buffer.borrow(), data.address().0, len, element)?;
        Ok(Some(Destination::Buffer(buffer, range)))
    }

    pub fn fill<T>(self, renderer: &mut Renderer, fill: impl FnOnce(&mut Renderer, &mut [u8]) -> T) -> T {
        match self {
            Destination::Client(bytes) => fill(renderer, bytes),
            Destination::Buffer(buffer, range) => {
                let mut bytes = renderer.write(buffer.borrow_mut().memory());
                fill(renderer, &mut bytes[range])
            }
        }
    }
}

/// A box to read out of images.
pub struct Reading {
    pub format: ClientFormat,
    /// For each of the format's aspects, the image and what happens to its values.
    pub sources: SmallVec<[(ImageView, Steps); 2]>,
    pub origin: [i32; 2],
    pub size: [u32; 3],
    pub dimensions: usize,
    /// Each row of the result is the one row of a layer.
    pub rows_are_layers: bool,
    /// Pixels outside this are left as they are.
    pub readable: Rect,
}

/// An index is masked to fit an integer type, and not clamped (GL 4.6 table 18.1).
fn index_to_type(codec: Format) -> Step {
    let mask = u32::MAX >> (32 - codec.channels[0].bits) >> u32::from(codec.encoding == Encoding::Sint);
    let convert = move |index: u32| if codec.is_integer() { index & mask } else { (index as i32 as f32).to_bits() };
    Arc::new(move |colors| colors.iter_mut().for_each(|color| color[0] = convert(color[0])))
}

pub fn merge(store: &Store, format: ClientFormat, first_bit: usize, values: &[u8], row: &mut [u8]) {
    for (index, &value) in values.iter().enumerate() {
        if format.is_bitmap {
            let (byte, mask) = store.bit(first_bit + index);
            row[byte] = if value & 1 != 0 { row[byte] | mask } else { row[byte] & !mask };
        } else {
            row[index * format.bytes() + usize::from(format.codec(Aspect::Stencil).channels[0].offset / 8)] = value;
        }
    }
}

impl Reading {
    /// Fills `destination`, which `store` lays out as `layout`.
    pub fn pack(&self, renderer: &mut Renderer, store: Store, layout: Layout, destination: Destination) -> GlResult {
        let format = self.format;
        let tight = |format| Store { invert: store.invert, ..Store::TIGHT }.layout(format, self.size, 3);
        if let (Destination::Buffer(buffer, range), [source]) = (&destination, &self.sources[..])
            && source.1.is_empty()
            && !(format.is_bitmap || store.swap_bytes || format.contents == Contents::Stencil)
        {
            let how =
                Converter::new(source.0.format.linear().without_copies(), format.codec(format.aspects()[0]), None);
            for (layer, rect, start) in self.layers(&source.0, layout, how.to) {
                let place = (buffer.borrow_mut().memory().clone(), range.start + start);
                renderer.download_to_buffer(layer, rect, layout.plain, place, how);
            }
            return Ok(());
        }
        destination.fill(renderer, |renderer, bytes| {
            let mut sources = self.sources.iter().zip(format.aspects());
            if !format.is_bitmap
                && let Some((source, &aspect)) = sources.next()
            {
                self.read_aspect(renderer, source, format.codec(aspect), layout, bytes);
            }
            // What shares its bytes with something else is read apart, a byte for each pixel, and then merged.
            if let Some((source, _)) = sources.next() {
                let apart = tight(ClientFormat::BYTE);
                let mut values = zeroed(apart.end)?;
                self.read_aspect(renderer, source, Format::STENCIL8, apart, &mut values);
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
        &self,
        renderer: &mut Renderer,
        source: &(ImageView, Steps),
        codec: Format,
        layout: Layout,
        bytes: &mut [u8],
    ) {
        let (source, mut steps) = source.clone();
        if self.format.contents == Contents::Stencil {
            steps.push(index_to_type(codec));
        }
        let edit = chain(steps);
        let how = Converter::new(source.format.linear().without_copies(), codec, edit.as_deref());
        for (layer, rect, start) in self.layers(&source, layout, codec) {
            renderer.download(&layer, rect, layout.plain, &mut bytes[start..], how);
        }
    }

    /// Each layer to read, the part of it that exists, and the byte at which that goes.
    fn layers(
        &self,
        source: &ImageView,
        layout: Layout,
        codec: Format,
    ) -> impl Iterator<Item = (ImageView, Rect, usize)> {
        let ([x, y], [width, height, depth], plain) = (self.origin, self.size, layout.plain);
        let (rows, layers, layer_stride) = match self.rows_are_layers {
            true => (1, height, plain.row_stride),
            false => (height, depth, plain.layer_stride),
        };
        let wanted =
            Rect { left: x, bottom: y, right: x.saturating_add_unsigned(width), top: y.saturating_add_unsigned(rows) };
        let rect = wanted.intersect(self.readable);
        (0..if rect.is_empty() { 0 } else { layers }).map(move |layer| {
            let skipped_rows = if plain.flipped { wanted.top.abs_diff(rect.top) } else { rect.bottom.abs_diff(y) };
            let start = layout.start
                + layer as usize * layer_stride
                + skipped_rows as usize * plain.row_stride
                + rect.left.abs_diff(x) as usize * usize::from(codec.bytes);
            (ImageView { first_layer: source.first_layer + layer, ..source.clone() }, rect, start)
        })
    }
}
