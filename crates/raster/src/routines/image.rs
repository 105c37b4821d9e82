//! Answers a shader's requests of an image unit.

use std::mem::offset_of;

use tilegl_interface::{Dimensions, ImageOp, ImageRequest, ImageShape};
use tilegl_shader::{Bool, Handle, Int, Scalar, Span, Width};

use super::storage;
use crate::format::TexelCode;
use crate::sample::Place;
use crate::state::{Descriptor, ImageKey};

/// The bytes from one word of a block's texels to the next.
const PLANE: usize = 64;

pub struct StorageImage<'b> {
    pub key: ImageKey,
    /// As the shader has it, which GL lets differ from what is bound.
    pub shape: ImageShape,
    pub descriptor: Scalar<'b>,
    pub place: Place,
}

impl<'b> StorageImage<'b> {
    pub fn answer(&self, request: ImageRequest<Int<'b>>, live: Bool<'b>) -> [Int<'b>; 4] {
        let (b, format) = (self.descriptor.builder(), self.key.format);
        let (zero, position) = (b.int(0), self.position(request.coordinates));
        let (offset, is_inside) = self.locate(position, request.sample);
        match request.op {
            ImageOp::Size => self.visible_size(),
            ImageOp::Samples => [b.uint(if self.key.samples > 1 { self.key.samples } else { 0 }); 4],
            ImageOp::Load => {
                let mut words = self.load(position, offset, is_inside);
                words.iter_mut().for_each(|word| *word = is_inside.select(*word, 0));
                format.unpack(b, &words)
            }
            ImageOp::Store(color) => {
                self.store(offset, &format.pack(b, color), live & is_inside);
                [zero; 4]
            }
            ImageOp::Atomic(op) if format.bytes == 4 => [storage::atomic(self.span(), offset, op, live & is_inside); 4],
            ImageOp::Atomic(_) => [zero; 4],
        }
    }

    fn span(&self) -> Span<'b> {
        storage::span(self.descriptor)
    }

    fn field(&self, offset: usize) -> Int<'b> {
        self.descriptor.read_int(offset)
    }

    fn size(&self, axis: usize) -> Int<'b> {
        self.field(offset_of!(Descriptor, size) + 4 * axis)
    }

    fn is_row_of_layers(&self) -> bool {
        self.shape.dimensions == Dimensions::One && self.shape.arrayed
    }

    fn visible_size(&self) -> [Int<'b>; 4] {
        let (b, [width, height, layers]) = (self.descriptor.builder(), [0, 1, 2].map(|axis| self.size(axis)));
        match self.shape.dimensions {
            _ if self.is_row_of_layers() => [width, layers, b.int(0), b.int(0)],
            Dimensions::Cube => [width, height, (layers.to_float() / 6.0).to_int(), b.int(0)],
            _ => [width, height, layers, b.int(0)],
        }
    }

    /// The column, row and layer.
    fn position(&self, [x, y, z]: [Int<'b>; 3]) -> [Int<'b>; 3] {
        if self.is_row_of_layers() { [x, z, y] } else { [x, y, z] }
    }

    /// The offset of each texel's first word, which means nothing unless the texel is inside.
    fn locate(&self, position @ [x, y, layer]: [Int<'b>; 3], sample: Int<'b>) -> (Int<'b>, Bool<'b>) {
        let (ImageKey { format, samples, is_buffer }, b) = (self.key, x.builder());
        // Only a buffer can be empty, and only along its first axis.
        let is_within = |axis: usize| match position[axis].constant() {
            Some(0) if axis > 0 => b.bool(true),
            _ => position[axis].ult(self.size(axis)),
        };
        let is_inside = is_within(0) & is_within(1) & is_within(2) & sample.ult(samples);
        let (bytes, unit) = (u32::from(format.bytes), u32::from(format.bytes).min(4));
        if is_buffer {
            return (x * bytes, is_inside);
        }
        let across = (x & !3) * (4 * bytes * samples) + (x & 3) * unit;
        let up = (y >> 2) * self.field(offset_of!(Descriptor, row_pitch)) + (y & 3) * (4 * unit);
        (across + up + layer * self.field(offset_of!(Descriptor, layer_pitch)) + sample * (16 * bytes), is_inside)
    }

    fn load(&self, [x, y, layer]: [Int<'b>; 3], offset: Int<'b>, is_inside: Bool<'b>) -> Vec<Int<'b>> {
        let (b, span, ImageKey { format, samples, is_buffer }) = (x.builder(), self.span(), self.key);
        if is_buffer && format.bytes >= 4 {
            return span.load(offset, format.words()).into();
        }
        let gathered = |word: usize| span.start.load_gather(is_inside.select(offset, 0), PLANE * word);
        if !self.place.has_whole_blocks || format.bytes < 4 || samples > 1 {
            return (0..format.words()).map(gathered).collect();
        }
        // Most often the lanes lie in the two by two blocks that start with the first lane's.
        let first = |value: Int<'b>| value.permute(b.int(0));
        let ([dx, dy], block_bytes) = ([x, y].map(|it| it - (first(it).max(0) & !3)), 16 * u32::from(format.bytes));
        let fits = (dx | dy).ule(7) & layer.eq(first(layer));
        let words: Vec<_> = (0..format.words()).map(|_| b.var(b.int(0))).collect();
        let from_blocks = || {
            let (corner, _) = self.locate([x - dx, y - dy, first(layer)], b.int(0));
            let (pitch, last) = (self.field(offset_of!(Descriptor, row_pitch)), span.size - block_bytes);
            let blocks = [corner, corner + pitch]
                .map(|row| [row, row + block_bytes].map(|block| span.start + block.umin(last).first_lane()));
            let index = (dx & 3) | (dy << 2);
            for (word, result) in words.iter().enumerate() {
                let pick = |block: Scalar<'b>| block.load(Width::Word, PLANE * word).permute(index);
                let [lower, upper] = blocks.map(|[left, right]| dx.gt(3).select(pick(right), pick(left)));
                result.set(dy.gt(3).select(upper, lower));
            }
        };
        let from_anywhere = || words.iter().enumerate().for_each(|(word, result)| result.set(gathered(word)));
        b.either((b.active() & is_inside & !fits).any(), from_anywhere, from_blocks);
        words.iter().map(|word| word.get()).collect()
    }

    fn store(&self, offset: Int<'b>, words: &[Int<'b>], lanes: Bool<'b>) {
        let span = self.span();
        match self.key.format.bytes {
            1 => span.store_narrow(Width::Byte, offset, words[0], lanes),
            2 => span.store_narrow(Width::Half, offset, words[0], lanes),
            _ if self.key.is_buffer => span.store(offset, words, lanes),
            _ => {
                for (&word, plane) in words.iter().zip((0u32..).step_by(PLANE)) {
                    span.store(offset + plane, &[word], lanes);
                }
            }
        }
    }
}
