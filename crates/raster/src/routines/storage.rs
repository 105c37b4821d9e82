//! Answers a shader's loads, stores and atomics on buffers and shared memory.

use std::mem::offset_of;

use tilegl_interface::{Atomic, AtomicOp, MemoryOp};
use tilegl_shader::{Bool, Change, Handle, Int, Scalar, Span};

use crate::state::Descriptor;

/// The bytes of a buffer or an image.
pub fn span(descriptor: Scalar) -> Span {
    let start = descriptor.read_address(offset_of!(Descriptor, address));
    Span { start, size: descriptor.read_int(offset_of!(Descriptor, bytes)), is_private: false }
}

pub fn access<'b>(span: Span<'b>, offset: Int<'b>, op: MemoryOp<Int<'b>>, live: Bool<'b>) -> [Int<'b>; 4] {
    match op {
        MemoryOp::Load(count) => span.load(offset, count.into()),
        MemoryOp::Store { words, count } => {
            span.store(offset, &words[..count.into()], live);
            [offset.builder().int(0); 4]
        }
        MemoryOp::Atomic(op) => [atomic(span, offset, op, live); 4],
    }
}

pub fn atomic<'b>(span: Span<'b>, offset: Int<'b>, Atomic { op, value }: Atomic<Int<'b>>, lanes: Bool<'b>) -> Int<'b> {
    let change = match op {
        AtomicOp::Add => Change::Add,
        AtomicOp::SignedMin => Change::SignedMin,
        AtomicOp::SignedMax => Change::SignedMax,
        AtomicOp::UnsignedMin => Change::UnsignedMin,
        AtomicOp::UnsignedMax => Change::UnsignedMax,
        AtomicOp::And => Change::And,
        AtomicOp::Or => Change::Or,
        AtomicOp::Xor => Change::Xor,
        AtomicOp::Exchange => Change::Exchange,
        AtomicOp::FloatAdd => Change::FloatAdd,
        AtomicOp::FloatMin => Change::FloatMin,
        AtomicOp::FloatMax => Change::FloatMax,
        AtomicOp::FloatCompareSwap(expected) => {
            return span.atomic(Change::FloatCompareSwap, offset, [value, expected], lanes);
        }
        AtomicOp::CompareSwap(expected) => return span.atomic(Change::CompareSwap, offset, [value, expected], lanes),
    };
    span.atomic(change, offset, [value; 2], lanes)
}
