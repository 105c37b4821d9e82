//! Constants, and their specialization.

use std::rc::Rc;

use spirv::{BuiltIn, Decoration, Op};

use crate::module::{Instruction, known};
use crate::translator::{Translator, Value};
use crate::types::{Kind, Scalar, Type};
use crate::{Result, refuse};

impl Translator<'_> {
    pub fn declare_constant(&mut self, instruction: Instruction) -> Result<()> {
        let ([ty, id], operands) = instruction.split()?;
        let (ty, number) = (self.ty(ty)?, self.module.decoration((id, None), Decoration::SpecId));
        let chosen = |default: u32| number.and_then(|it| self.specialization.get(&it).copied()).unwrap_or(default);
        let mut bits = None;
        let text = match (instruction.op, &ty.kind, operands) {
            (Op::ConstantTrue | Op::SpecConstantTrue, ..) => (chosen(1) != 0).to_string(),
            (Op::ConstantFalse | Op::SpecConstantFalse, ..) => (chosen(0) != 0).to_string(),
            (Op::Constant | Op::SpecConstant, Kind::Scalar(scalar), &[low, high]) => {
                let Some((pack, _)) = scalar.packing() else { refuse!("%{id} has a word too many") };
                // GL gives only 32 bits, which are the low word.
                let high = if number.is_some_and(|it| self.specialization.contains_key(&it)) { 0 } else { high };
                format!("{ty}({pack}(uvec2({}u, {high}u)))", chosen(low))
            }
            (Op::Constant | Op::SpecConstant, Kind::Scalar(scalar), &[default]) => {
                let function = if *scalar == Scalar::Float { "uintBitsToFloat" } else { &ty.base };
                format!("{function}({}u)", bits.insert(chosen(default)))
            }
            (Op::ConstantComposite | Op::SpecConstantComposite, ..) => format!("{ty}({})", self.list(operands)?),
            (Op::ConstantNull | Op::Undef, ..) => {
                bits = matches!(ty.kind, Kind::Scalar(_)).then_some(0);
                self.zero(&ty)?
            }
            (Op::SpecConstantOp, _, [op, operands @ ..]) => {
                self.operation(&ty, Instruction { op: known("opcode", Op::from_u32, *op)?, operands })?
            }
            (op, ..) => refuse!("this Op{op:?} is not supported"),
        };
        if self.module.decoration((id, None), Decoration::BuiltIn) == Some(BuiltIn::WorkgroupSize as u32) {
            self.local_size = Some(format!("c{id}"));
        }
        self.declare(&format!("const {ty} c{id} = {text};"))?;
        self.define(id, Value { bits, ..Value::new(format!("c{id}"), &ty) })
    }

    /// The name of a constant of that type whose bits are all zero.
    pub fn zero(&mut self, ty: &Rc<Type>) -> Result<String> {
        let name = format!("z{}", ty.id);
        if self.names.insert(name.clone()) {
            let arguments = match ty.kind {
                Kind::Scalar(_) | Kind::Vector(..) | Kind::Matrix(_) => "0".to_owned(),
                Kind::Array(ref element, Some(len @ 1..)) => {
                    let element = self.zero(element)?;
                    self.spend((len as usize).saturating_mul(element.len()))?;
                    format!("{element}, ").repeat(len as usize - 1) + &element
                }
                Kind::Struct(ref members) => {
                    members.iter().map(|it| self.zero(it)).collect::<Result<Vec<_>>>()?.join(", ")
                }
                _ => refuse!("%{} has no null value", ty.id),
            };
            self.declare(&format!("const {ty} {name} = {ty}({arguments});"))?;
        }
        Ok(name)
    }
}
