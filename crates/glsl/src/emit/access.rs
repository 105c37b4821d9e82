//! Calls of the functions on memory, counters and images.

use tilegl_interface::{
    Ask, Atomic, AtomicOp, BufferKind, Dimensions, ImageOp, ImageRequest, ImageShape, Memory, MemoryOp,
};
use tilegl_shader::Int;

use super::place::{Cell, Place};
use super::{Emitter, position_in};
use crate::builtin::{Access, CounterOp, ImageFunction};
use crate::error::{Linking, Result, ensure};
use crate::eval::Words;
use crate::language::feature;
use crate::limits;
use crate::link::{Binding, Global};
use crate::tree::ExprId;
use crate::types::Type;

const OFFSET_BITS: u32 = limits::COUNTER_BUFFER_SIZE.ilog2();

/// What stands for a counter in a shader.
pub fn counter_value(buffer: u32, offset: u32) -> u32 {
    buffer << OFFSET_BITS | offset
}

/// `operands` ends with any comparison and then the value.
fn atomic<'b>(op: AtomicOp<()>, operands: &[Int<'b>]) -> Atomic<Int<'b>> {
    let count = 1 + usize::from(matches!(op, AtomicOp::CompareSwap(()) | AtomicOp::FloatCompareSwap(())));
    let mut operands = operands[operands.len() - count..].iter().copied();
    Atomic { op, value: () }.map(|()| operands.next().expect("they were counted"))
}

impl<'b, 'm> Emitter<'b, 'm> {
    #[inline(never)]
    pub(super) fn access(&mut self, access: Access, arguments: &[ExprId], result: &Type) -> Result<Words<'b>> {
        let (place, mut operands) = (self.place(arguments[0])?, Words::new());
        for &argument in &arguments[1..] {
            operands.extend(self.value(argument)?);
        }
        let b = self.b;
        match (access, &place.cell) {
            (Access::Length, _) if !place.ty.is_unsized() => Ok([b.uint(place.ty.array_len().unwrap_or(0))][..].into()),
            (Access::Counter(op), _) => self.counter(op, &place, &operands),
            (Access::Image(shape, function), _) => self.image(shape, function, &place, &operands, result.words()),
            (Access::Atomic(op), Cell::Memory(address)) => {
                let (offset, op) =
                    (address.offset(address.word_offsets(&place)[0]), MemoryOp::Atomic(atomic(op, &operands)));
                let cases = (0..address.blocks).map(|block| (block, address.memory(block))).collect();
                self.dispatch(place.block(b), cases, 1, |_, memory| Ok(b.memory(memory, offset, op)[..1].into()))
            }
            (Access::Length, Cell::Memory(address)) => {
                let size = |block| match address.memory(block) {
                    Memory::Buffer(buffer) => [b.buffer_size(buffer)],
                    Memory::Shared => unreachable!("shared arrays have sizes"),
                };
                let bytes = place.choose_block(b, address.blocks, size)[0].umax(address.fixed) - address.fixed;
                let length = match address.rules.array_stride(place.ty.element()) {
                    stride if stride.is_power_of_two() => bytes >> stride.ilog2(),
                    stride => bytes.div_unsigned(b.uint(stride)),
                };
                Ok([length][..].into())
            }
            _ => unreachable!("the parser checked that it is in memory"),
        }
    }

    fn counter(&mut self, op: CounterOp, place: &Place<'b, 'm>, operands: &[Int<'b>]) -> Result<Words<'b>> {
        let (b, counter) = (self.b, self.load(place)?[0]);
        let add = |value| MemoryOp::Atomic(Atomic { op: AtomicOp::Add, value });
        let (request, adjustment) = match op {
            CounterOp::Read => (MemoryOp::Load(1), 0),
            CounterOp::Increment => (add(b.int(1)), 0),
            CounterOp::Decrement => (add(b.int(-1)), -1),
            CounterOp::Subtract => (add(-operands[0]), 0),
            CounterOp::Atomic(op) => (MemoryOp::Atomic(atomic(op, operands)), 0),
        };
        let selector = match place.cell {
            Cell::Interface(&Global { binding: Binding::Counter { buffer, .. }, .. }) => b.uint(buffer),
            _ => counter >> OFFSET_BITS,
        };
        let buffers =
            self.module.buffers.iter().zip(0..).filter(|((_, buffer), _)| buffer.kind == BufferKind::Counters);
        let offset = counter & ((1u32 << OFFSET_BITS) - 1);
        self.dispatch(selector, buffers.map(|(_, buffer)| (buffer, buffer)).collect(), 1, |_, buffer| {
            Ok([b.memory(Memory::Buffer(buffer), offset, request)[0] + adjustment][..].into())
        })
    }

    fn image(
        &mut self,
        shape: ImageShape,
        function: ImageFunction,
        place: &Place<'b, 'm>,
        operands: &[Int<'b>],
        words: u32,
    ) -> Result<Words<'b>> {
        let (b, selector, images) = (self.b, self.load(place)?[0], &self.opaques.images);
        let (coordinates, rest) = operands.split_at(shape.coordinates().min(operands.len()));
        let sample = rest.first().copied().filter(|_| shape.dimensions == Dimensions::Multisample).unwrap_or(b.int(0));
        let op = match function {
            ImageFunction::Load => ImageOp::Load,
            ImageFunction::Store => ImageOp::Store(self.padded(&rest[rest.len() - 4..])),
            ImageFunction::Atomic(op) => ImageOp::Atomic(atomic(op, rest)),
            ImageFunction::Size => ImageOp::Size,
            ImageFunction::Samples => ImageOp::Samples,
        };
        // A parameter has no format, so this is the first chance to check that of the image behind it.
        let cases = self.candidates(place, selector, images, |image| {
            image.shape == shape
                && match op {
                    ImageOp::Load => {
                        image.format.is_some()
                            || self.module.units.iter().any(|unit| unit.language.has(feature::FORMATLESS_LOADS))
                    }
                    ImageOp::Atomic(_) => image.format.is_some_and(|format| format.is_one_word()),
                    _ => true,
                }
        });
        ensure!(Linking, !cases.is_empty(), "the format of an image does not suit a function that is called on it");
        let coordinates = self.padded(coordinates);
        self.dispatch(selector, cases, words, |emitter, word| {
            let image = position_in(&mut emitter.image_words, word);
            Ok(b.image(ImageRequest { image, op, coordinates, sample })[..words as usize].into())
        })
    }
}
