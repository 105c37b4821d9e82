//! Atomic instructions, on memory, counters and texels.

use spirv::Op;

use crate::module::Id;
use crate::translator::{Role, Translator};
use crate::types::Scalar;
use crate::{Result, refuse};

impl Translator<'_> {
    /// `operands` has any comparison, and then any value. It gives the call.
    pub fn atomic(&mut self, op: Op, pointer: Id, operands: &[Id]) -> Result<String> {
        let (place, given) = (self.value(pointer)?, self.list(operands)?);
        let (ty, scalar) = (&place.ty, place.ty.numeric().map(|(scalar, _)| scalar));
        let (name, operands) = match (op, scalar, place.role) {
            (Op::AtomicLoad, _, Role::Counter) => return Ok(format!("atomicCounter({})", place.text)),
            (Op::AtomicLoad, ..) => ("Or", format!("{ty}(0)")),
            (Op::AtomicIIncrement, ..) => ("Add", format!("{ty}(1)")),
            (Op::AtomicIDecrement, ..) => ("Add", format!("{ty}(-1)")),
            (Op::AtomicISub, ..) => ("Add", format!("-{given}")),
            (Op::AtomicIAdd, ..) => ("Add", given),
            (Op::AtomicSMin, Some(Scalar::Int), _) | (Op::AtomicUMin, Some(Scalar::Uint), _) => ("Min", given),
            (Op::AtomicSMax, Some(Scalar::Int), _) | (Op::AtomicUMax, Some(Scalar::Uint), _) => ("Max", given),
            (Op::AtomicAnd, ..) => ("And", given),
            (Op::AtomicOr, ..) => ("Or", given),
            (Op::AtomicXor, ..) => ("Xor", given),
            (Op::AtomicExchange, ..) => ("Exchange", given),
            (Op::AtomicCompareExchange, ..) => ("CompSwap", given),
            _ => refuse!("Op{op:?} on {ty} is not supported"),
        };
        let family = match place.role {
            Role::Counter => "atomicCounter",
            Role::Texel => "imageAtomic",
            _ => "atomic",
        };
        Ok(format!("{family}{name}({}, {operands})", place.text))
    }
}
