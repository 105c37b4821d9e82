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

/// A window of texels along one axis.
struct Side<'b> {
    /// What each half adds to an offset. Both are inside the image.
    steps: [Scalar<'b>; 2],
    /// Each lane's index, from the start.
    within: Int<'b>,
}

impl<'b> StorageImage<'b> {
    pub fn answer(&self, request: ImageRequest<Int<'b>>, live: Bool<'b>) -> [Int<'b>; 4] {
        let (b, format) = (self.descriptor.builder(), self.key.format);
        let (zero, position) = (b.int(0), self.position(request.coordinates));
        let (offset, is_inside) = (|| self.offset(position, request.sample), self.is_inside(position, request.sample));
        match request.op {
            ImageOp::Size => self.visible_size(),
            ImageOp::Samples => [b.uint(if self.key.samples > 1 { self.key.samples } else { 0 }); 4],
            ImageOp::Load => {
                let mut words = self.load(position, request.sample, is_inside);
                words.iter_mut().for_each(|word| *word = is_inside.select(*word, 0));
                format.unpack(b, &words)
            }
            ImageOp::Store(color) => {
                self.store(offset(), &format.pack(b, color), live & is_inside);
                [zero; 4]
            }
            ImageOp::Atomic(op) if format.bytes == 4 => {
                [storage::atomic(self.span(), offset(), op, live & is_inside); 4]
            }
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

    fn is_inside(&self, position: [Int<'b>; 3], sample: Int<'b>) -> Bool<'b> {
        // Only a buffer can be empty, and only along its first axis.
        let is_within = |axis: usize| match position[axis].constant() {
            Some(0) if axis > 0 => sample.builder().bool(true),
            _ => position[axis].ult(self.size(axis)),
        };
        is_within(0) & is_within(1) & is_within(2) & sample.ult(self.key.samples)
    }

    /// The part of a texel's offset that one of its indices decides.
    fn step(&self, axis: usize, index: Int<'b>) -> Int<'b> {
        let ImageKey { format, samples, is_buffer } = self.key;
        let (bytes, unit) = (u32::from(format.bytes), u32::from(format.bytes).min(4));
        match axis {
            0 if is_buffer => index * bytes,
            0 => (index & !3) * (4 * bytes * samples) + (index & 3) * unit,
            1 => (index >> 2) * self.field(offset_of!(Descriptor, row_pitch)) + (index & 3) * (4 * unit),
            _ => index * self.field(offset_of!(Descriptor, layer_pitch)),
        }
    }

    /// Of each texel's first word. It means nothing unless the texel is inside.
    fn offset(&self, [x, y, layer]: [Int<'b>; 3], sample: Int<'b>) -> Int<'b> {
        self.step(0, x) + (self.step(1, y) + self.step(2, layer)) + sample * (16 * u32::from(self.key.format.bytes))
    }

    fn load(&self, position: [Int<'b>; 3], sample: Int<'b>, is_inside: Bool<'b>) -> Vec<Int<'b>> {
        let (b, span, ImageKey { format, samples, is_buffer }) = (sample.builder(), self.span(), self.key);
        if is_buffer && format.bytes >= 4 {
            return span.load(self.offset(position, sample), format.words()).into();
        }
        let gathered = |word| span.start.load_gather(is_inside.select(self.offset(position, sample), 0), PLANE * word);
        // A window pays only when a block is one register.
        if !self.place.has_whole_blocks || format.bytes < 4 || samples > 1 {
            return (0..format.words()).map(gathered).collect();
        }
        // Most often the texels lie in the two by two blocks that start with the first lane's. What concerns one axis is
        // outside the branch, where loads from the same row or column share it.
        let [across, up, layers] = [(0, 4), (1, 4), (2, 1)].map(|(axis, len)| self.side(axis, position[axis], len));
        let fits = across.within.ult(8) & up.within.ult(8) & layers.within.eq(0);
        let words: Vec<_> = (0..format.words()).map(|_| b.var(b.int(0))).collect();
        let from_window = || {
            let (start, index) = (span.start + layers.steps[0], (across.within & 3) | (up.within << 2));
            for (word, result) in words.iter().enumerate() {
                let [lower, upper] = up.steps.map(|row| {
                    let [left, right] = across.steps.map(|it| (start + row + it).load(Width::Word, PLANE * word));
                    across.within.gt(3).select(right.permute(index), left.permute(index))
                });
                result.set(up.within.gt(3).select(upper, lower));
            }
        };
        b.either(
            (b.active() & is_inside & !fits).any(),
            || words.iter().enumerate().for_each(|(word, it)| it.set(gathered(word))),
            from_window,
        );
        words.iter().map(|word| word.get()).collect()
    }

    /// A window that is twice `len` along an axis, and starts at the first lane's multiple of that.
    fn side(&self, axis: usize, index: Int<'b>, len: u32) -> Side<'b> {
        let origin = index.permute(index.builder().int(0)).max(0) & !(len - 1);
        let step = |start: Int<'b>| self.step(axis, start.umin(self.size(axis) - 1) & !(len - 1)).first_lane();
        let steps =
            if index.constant() == Some(0) { [index.builder().scalar(0); 2] } else { [origin, origin + len].map(step) };
        Side { steps, within: index - origin }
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
