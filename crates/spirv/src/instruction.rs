//! The instructions inside a block. Those that are only an expression are in [`crate::operation`].

use std::rc::Rc;

use spirv::{MemorySemantics, Op};
use tilegl_glsl::Stage;

use crate::module::{Id, Instruction};
use crate::operation::cast;
use crate::translator::{Role, Translator, Value};
use crate::types::{Kind, Scalar, Type};
use crate::{Result, refuse};

impl Translator<'_> {
    pub fn instruction(&mut self, instruction: Instruction) -> Result<()> {
        let line = match (instruction.op, instruction.operands) {
            (Op::Store, &[pointer, value, ..]) | (Op::CopyMemory, &[pointer, value, ..]) => {
                let (pointer, value) = (self.value(pointer)?, self.value(value)?);
                match value.ty.numeric() {
                    Some((Scalar::Uint, _)) if pointer.role == Role::Builtin => {
                        format!("{} = {};", pointer.text, cast(&value, Scalar::Int))
                    }
                    _ => format!("{} = {};", pointer.text, value.text),
                }
            }
            (Op::EmitVertex, _) => "EmitVertex();".to_owned(),
            (Op::EndPrimitive, _) => "EndPrimitive();".to_owned(),
            (Op::EmitStreamVertex, &[stream]) => format!("EmitStreamVertex(int({}));", self.text(stream)?),
            (Op::EndStreamPrimitive, &[stream]) => format!("EndStreamPrimitive(int({}));", self.text(stream)?),
            (Op::ControlBarrier, &[_, _, semantics]) => format!("{} barrier();", self.memory_barrier(semantics)?),
            (Op::MemoryBarrier, &[_, semantics]) => self.memory_barrier(semantics)?.to_owned(),
            (Op::ImageWrite, _) => self.image_write(instruction)?,
            (Op::AtomicStore, &[pointer, _, _, value]) => self.atomic(Op::AtomicExchange, pointer, &[value])? + ";",
            (op, _) => {
                let ([ty, id], operands) = instruction.split()?;
                return self.result(id, &self.ty(ty)?, Instruction { op, operands });
            }
        };
        self.line(line)
    }

    fn memory_barrier(&self, semantics: Id) -> Result<&'static str> {
        let semantics = MemorySemantics::from_bits_retain(self.bits(semantics)?);
        let beyond_group =
            MemorySemantics::UNIFORM_MEMORY | MemorySemantics::ATOMIC_COUNTER_MEMORY | MemorySemantics::IMAGE_MEMORY;
        Ok(match semantics.contains(MemorySemantics::WORKGROUP_MEMORY) {
            _ if semantics.intersects(beyond_group) => "memoryBarrier();",
            true if self.stage == Stage::Compute => "memoryBarrierShared();",
            _ => "",
        })
    }

    /// The instruction's operands are those after its result.
    fn result(&mut self, id: Id, ty: &Rc<Type>, instruction: Instruction) -> Result<()> {
        let text = match (instruction.op, instruction.operands) {
            (Op::Variable, [_, initializer @ ..]) => {
                let (ty, value) = (ty.pointee()?.1, initializer.first().map(|&id| self.text(id)).transpose()?);
                self.line(format!("{ty} l{id}{};", value.map(|value| format!(" = {value}")).unwrap_or_default()))?;
                return self.define(id, Value::new(format!("l{id}"), ty));
            }
            (Op::AccessChain | Op::InBoundsAccessChain, [base, indices @ ..]) => {
                return self.access_chain(id, *base, indices);
            }
            (Op::Load, &[pointer, ..]) => return self.load(id, ty, pointer),
            (Op::CopyObject | Op::Image, &[value]) => {
                return self.value(value).and_then(|value| self.define(id, value));
            }
            (Op::ImageTexelPointer, &[image, point, sample]) => {
                return self.texel_pointer(id, ty, [image, point, sample]);
            }
            (Op::CompositeInsert, [part, whole, indices @ ..]) => {
                return self.insert(id, *whole, &self.path(ty, indices)?, *part);
            }
            (Op::VectorInsertDynamic, &[whole, part, index]) => {
                let path = format!("[{}]", self.text(index)?);
                return self.insert(id, whole, &path, part);
            }
            (Op::IAddCarry, &[a, b]) => return self.pair(id, ty, "$.m0 = uaddCarry(#, $.m1);", &[a, b]),
            (Op::ISubBorrow, &[a, b]) => return self.pair(id, ty, "$.m0 = usubBorrow(#, $.m1);", &[a, b]),
            (Op::UMulExtended, &[a, b]) => return self.pair(id, ty, "umulExtended(#, $.m1, $.m0);", &[a, b]),
            (Op::SMulExtended, &[a, b]) => return self.pair(id, ty, "imulExtended(#, $.m1, $.m0);", &[a, b]),
            (Op::ExtInst, [set, number, operands @ ..]) if Some(*set) == self.module.standard_library => {
                return self.extended(id, ty, *number, operands);
            }
            (Op::Phi, _) => format!("p{id}"),
            (Op::Undef, _) => self.zero(ty)?,
            (Op::FunctionCall, [function, arguments @ ..]) => {
                format!("{}({})", self.callee(*function), self.list(arguments)?)
            }
            (Op::ArrayLength, &[block, member]) => {
                let block = self.value(block)?;
                format!("{ty}({}{}.length())", block.text, self.path(&block.ty, &[member])?)
            }
            (Op::AtomicCompareExchange, &[pointer, _, _, _, value, expected]) => {
                self.atomic(instruction.op, pointer, &[expected, value])?
            }
            (op, [pointer, _, _, value @ ..]) if (Op::AtomicLoad..=Op::AtomicXor).contains(&op) => {
                self.atomic(op, *pointer, value)?
            }
            (op, _) if (Op::ImageSampleImplicitLod..=Op::ImageQuerySamples).contains(&op) => {
                format!("{ty}({})", self.image_operation(instruction)?)
            }
            _ => self.operation(ty, instruction)?,
        };
        self.assign(id, ty, &text)
    }

    fn access_chain(&mut self, id: Id, base: Id, indices: &[Id]) -> Result<()> {
        let mut place = self.value(base)?;
        for index in self.all_values(indices)? {
            let (part, step) = self.part(&place.ty, &index.text, index.bits)?;
            // The members of a block with no instance name stand alone.
            place.text += if place.text.is_empty() { step.trim_start_matches('.') } else { &step };
            if let Role::BuiltinOfVertices(member) = place.role {
                (place.text, place.role) = (format!("{}.{member}", place.text), Role::Builtin);
            }
            place.ty = part;
            place.needs.extend(index.needs);
        }
        self.define(id, place)
    }

    fn load(&mut self, id: Id, ty: &Rc<Type>, pointer: Id) -> Result<()> {
        let place = self.value(pointer)?;
        let text = match &ty.kind {
            // Nothing can hold an image, and nothing can change one.
            _ if matches!(ty.innermost().kind, Kind::Image(_)) => return self.define(id, place),
            _ if place.role == Role::Counter => format!("atomicCounter({})", place.text),
            _ if place.role == Role::Texel => refuse!("only atomic instructions take a texel pointer"),
            Kind::Scalar(_) | Kind::Vector(..) if place.role == Role::Builtin => format!("{ty}({})", place.text),
            // A block is not a value, but its members are.
            Kind::Struct(members) => {
                self.spend(members.len() * place.text.len())?;
                format!(
                    "{ty}({})",
                    Vec::from_iter((0..members.len()).map(|index| format!("{}.m{index}", place.text))).join(", ")
                )
            }
            _ => place.text,
        };
        self.assign(id, ty, &text)
    }

    fn insert(&mut self, id: Id, whole: Id, path: &str, part: Id) -> Result<()> {
        let (whole, part) = (self.value(whole)?, self.text(part)?);
        self.assign(id, &whole.ty, &whole.text)?;
        self.line(format!("v{id}{path} = {part};"))
    }

    /// A result of two members, from a statement in which `$` is the result and `#` the operands.
    pub fn pair(&mut self, id: Id, ty: &Rc<Type>, statement: &str, operands: &[Id]) -> Result<()> {
        let (zero, operands) = (self.zero(ty)?, self.list(operands)?);
        self.assign(id, ty, &zero)?;
        self.line(statement.replace('$', &format!("v{id}")).replace('#', &operands))
    }
}
