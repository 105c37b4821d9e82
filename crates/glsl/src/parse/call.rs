//! Calls: choosing an overload, and the extra rules of some built-in functions.

use std::cmp::Ordering;

use super::scope::Symbol;
use super::{Overloads, Parser};
use crate::builtin::{self, Implementation, Intrinsic, Offsets, Source, TextureFunction, TextureKind};
use crate::error::{Result, ensure, fail};
use crate::eval::Operation;
use crate::language::{Language, Stage, Version, feature};
use crate::limits;
use crate::tree::{Arguments, Direction, ExprId, ExprKind, Parameter, Signature, Storage};
use crate::types::{Base, Type};

/// The conversion that an argument needs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fit {
    Exact,
    Widening,
    ToFloat,
    ToUint,
    IntegerToDouble,
}

impl Fit {
    /// GLSL 4.00 §6.1. Less is better.
    fn compare(self, other: Fit) -> Ordering {
        let beats = |a, b| {
            a != b
                && matches!(
                    (a, b),
                    (Fit::Exact, _)
                        | (Fit::Widening, Fit::ToFloat | Fit::ToUint | Fit::IntegerToDouble)
                        | (Fit::ToFloat, Fit::IntegerToDouble)
                )
        };
        beats(other, self).cmp(&beats(self, other))
    }
}

enum Choice {
    One(usize),
    None,
    Ambiguous,
}

impl<'s> Parser<'s> {
    fn fit(&self, argument: &Type, parameter: &Parameter) -> Option<Fit> {
        let (from, to) = match parameter.direction {
            _ if argument.is(&parameter.ty) => return Some(Fit::Exact),
            Direction::In => (argument, &parameter.ty),
            Direction::Out => (&parameter.ty, argument),
            Direction::InOut => return None,
        };
        let fit = match (from.as_numeric()?.base, to.as_numeric()?.base) {
            (Base::Float, _) | (Base::Int, Base::Int64) | (Base::Uint, Base::Uint64) => Fit::Widening,
            (_, Base::Float) => Fit::ToFloat,
            (_, Base::Uint | Base::Uint64) => Fit::ToUint,
            _ => Fit::IntegerToDouble,
        };
        self.type_converts(from, to).then_some(fit)
    }

    fn choose<'c>(&self, candidates: impl Iterator<Item = &'c Signature>, types: &[&Type], ranks: bool) -> Choice {
        let mut viable: Vec<(usize, Vec<Fit>)> = Vec::new();
        for (index, signature) in candidates.enumerate().filter(|(_, it)| it.parameters.len() == types.len()) {
            if signature.takes_exactly(types.iter().copied()) {
                return Choice::One(index);
            }
            let fits = types.iter().zip(&signature.parameters).map(|(ty, parameter)| self.fit(ty, parameter));
            viable.extend(fits.collect::<Option<_>>().map(|fits| (index, fits)));
        }
        let is_better = |a: &[Fit], b: &[Fit]| {
            let orders = || a.iter().zip(b).map(|(a, b)| a.compare(*b));
            ranks && orders().any(Ordering::is_lt) && !orders().any(Ordering::is_gt)
        };
        match viable
            .iter()
            .find(|(index, fits)| viable.iter().all(|other| other.0 == *index || is_better(fits, &other.1)))
        {
            Some(&(index, _)) => Choice::One(index),
            None if viable.is_empty() => Choice::None,
            None => Choice::Ambiguous,
        }
    }

    fn pass(&mut self, signature: &Signature, arguments: &mut Arguments) -> Result<()> {
        for (argument, parameter) in arguments.iter_mut().zip(&signature.parameters) {
            if parameter.direction == Direction::InOut {
                self.check_readable(*argument)?;
            }
            match parameter.direction {
                Direction::In => *argument = self.convert(*argument, &parameter.ty, "the argument")?,
                Direction::Out | Direction::InOut => self.mark_written(*argument)?,
            }
        }
        Ok(())
    }

    /// To a function of the shader's own.
    fn pass_to_own(&mut self, signature: &Signature, arguments: &mut Arguments) -> Result<()> {
        let mut pairs = arguments.iter().zip(&signature.parameters);
        pairs.try_for_each(|(&argument, parameter)| self.check_passed_image(argument, parameter))?;
        self.pass(signature, arguments)
    }

    /// The dialect whose built-in functions this call may use.
    fn dialect_for(&mut self, name: &str, arguments: &[ExprId]) -> Language {
        let is_integer =
            |&argument: &ExprId| self.unit[argument].ty.as_numeric().is_some_and(|it| it.base == Base::Int);
        let borrows = self.builtins == Overloads::WithIntegers
            && matches!(name, "abs" | "sign" | "min" | "max" | "clamp")
            && !self.overloads.contains_key(name)
            && arguments.iter().all(is_integer);
        if !borrows {
            return self.language;
        }
        let at = self.tokens[self.position - 1].at;
        at.warn(&mut self.unit.warnings, format_args!("`{name}` of integers needs #version 130"));
        Language { version: Version::desktop(130), ..self.language }
    }

    pub(super) fn call(&mut self, name: &'s str) -> Result<ExprId> {
        let mut arguments = self.arguments()?;
        let language = self.dialect_for(name, &arguments);
        let types: Vec<_> = arguments.iter().map(|&argument| &self.unit[argument].ty).collect();
        let declared = self.overloads.get(name).map_or(&[][..], |declared| declared);
        let signatures = || declared.iter().map(|&id| &self.unit[id].signature);
        // Before 1.30 a declaration hides the built-in functions of its name.
        let is_hidden = !declared.is_empty() && !self.language.has(feature::BUILTINS_ARE_OVERLOADED);
        let is_exact = signatures().any(|signature| signature.takes_exactly(types.iter().copied()));
        let mut builtins = if is_hidden || is_exact { None } else { builtin::overloads(&language, name, &types) };
        let own = self.choose(signatures(), &types, self.language.has(feature::IMPLICIT_UINTS));
        let builtin = self.choose(builtins.iter().flatten().map(|(signature, _)| signature), &types, true);
        let is_builtin_exact =
            builtins.iter().flatten().any(|(signature, _)| signature.takes_exactly(types.iter().copied()));
        let listed = || types.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
        match (own, builtin, &mut builtins) {
            (Choice::One(index), ..) if !is_builtin_exact => {
                let id = declared[index];
                let signature = self.unit[id].signature.clone();
                self.pass_to_own(&signature, &mut arguments)?;
                self.body.calls.push(id);
                self.push(ExprKind::Call(id, arguments), signature.result)
            }
            (_, Choice::One(index), Some(builtins)) => {
                let (signature, implementation) = builtins.swap_remove(index);
                self.builtin_call(signature, implementation, arguments)
            }
            (Choice::None, _, None) if declared.is_empty() => {
                fail!(self, "there is no function `{name}`{}", self.function_hint(name, &types))
            }
            (Choice::None, Choice::None, _) => {
                fail!(self, "no overload of `{name}` takes ({}){}", listed(), self.function_hint(name, &types))
            }
            _ => fail!(self, "the call `{name}({})` is ambiguous", listed()),
        }
    }

    pub(super) fn indirect_call(&mut self, uniform: ExprId) -> Result<ExprId> {
        let Type::Subroutine(name) = self.unit[uniform].ty.clone() else { fail!(self, "this is not a subroutine") };
        let signature = self.subroutine_types[&name].clone();
        let mut arguments = self.arguments()?;
        let types: Vec<_> = arguments.iter().map(|&argument| &self.unit[argument].ty).collect();
        let suits = matches!(self.choose([&signature].into_iter(), &types, false), Choice::One(_));
        ensure!(self, suits, "the arguments do not suit the subroutine type `{name}`");
        self.pass_to_own(&signature, &mut arguments)?;
        arguments.insert(0, uniform);
        self.body.indirect_calls.push(name);
        let result = signature.result.clone();
        self.push(ExprKind::CallIndirect(Box::new(signature), arguments), result)
    }

    fn builtin_call(
        &mut self,
        signature: Signature,
        implementation: Implementation,
        mut arguments: Arguments,
    ) -> Result<ExprId> {
        self.pass(&signature, &mut arguments)?;
        let result = signature.result.clone();
        let kind = match implementation {
            Implementation::Pure(evaluator) if signature.parameters.iter().any(|it| it.direction != Direction::In) => {
                ExprKind::CallBuiltin(evaluator, Box::new(signature), arguments)
            }
            Implementation::Pure(evaluator) if self.language.has(feature::CONSTANT_BUILTINS) => {
                return self.apply(Operation::Builtin(evaluator), arguments, result);
            }
            Implementation::Pure(evaluator) | Implementation::Varying(evaluator) => {
                ExprKind::Apply(Operation::Builtin(evaluator), arguments)
            }
            Implementation::Texture(function) => {
                self.check_texture_constants(function, &arguments)?;
                ExprKind::Texture(function, arguments)
            }
            Implementation::Access(access) => {
                self.check_access(access, arguments[0])?;
                ExprKind::Access(access, arguments)
            }
            Implementation::Intrinsic(intrinsic) => {
                self.check_intrinsic(intrinsic, &mut arguments)?;
                ExprKind::Intrinsic(intrinsic, arguments)
            }
        };
        self.push(kind, result)
    }

    fn check_texture_constants(&self, function: TextureFunction, arguments: &[ExprId]) -> Result<()> {
        let is_gather = function.kind == TextureKind::Gather;
        let (offsets, optional) = function.trailing_positions();
        if let Some(position) = offsets {
            let may_vary = is_gather && function.offsets == Offsets::One && self.language.has(feature::GPU_SHADER5);
            let words = self.constant(arguments[position]);
            ensure!(self, may_vary || words.is_some(), "a texel offset must be a constant expression");
            let range = limits::MIN_TEXEL_OFFSET..=limits::MAX_TEXEL_OFFSET;
            let is_inside = words.into_iter().flatten().all(|&word| range.contains(&(word as i32)));
            ensure!(self, is_inside || is_gather, "a texel offset is past the limits of {range:?}");
        }
        if let Some(&component) = arguments.get(optional).filter(|_| is_gather) {
            ensure!(
                self,
                matches!(self.constant(component), Some([0..=3])),
                "the component to gather must be a constant from 0 to 3"
            );
        }
        Ok(())
    }

    /// Whether it is inside a structure or a vector. The members of a block count as variables.
    fn selects_part(&self, id: ExprId) -> bool {
        match self.unit[id].kind {
            ExprKind::Member(base, _) => self.unit[base].ty.as_block().is_none(),
            ExprKind::Index(base, _) => !self.unit[base].ty.is_array() || self.selects_part(base),
            _ => false,
        }
    }

    fn check_intrinsic(&mut self, intrinsic: Intrinsic, arguments: &mut Arguments) -> Result<()> {
        match intrinsic {
            Intrinsic::Transform => {
                // Naming these makes them active.
                for name in ["gl_Vertex", "gl_ModelViewProjectionMatrix"] {
                    if let Some(Symbol::Variable(id)) = self.lookup(name) {
                        arguments.push(self.variable_expr(id)?);
                    }
                }
            }
            Intrinsic::EmitVertex | Intrinsic::EndPrimitive => {
                let stream = arguments.first().map_or(Some(&[0][..]), |&stream| self.constant(stream));
                let Some(&[stream]) = stream else { fail!(self, "a stream must be a constant expression") };
                self.unit.layout.highest_stream = stream.max(self.unit.layout.highest_stream);
            }
            Intrinsic::MemoryBarrier(_) | Intrinsic::Group(_) | Intrinsic::IsHelper => {}
            Intrinsic::Clock => self.unit.layout.reads_clock = true,
            Intrinsic::Barrier if self.language.stage == Stage::Compute => {}
            Intrinsic::Barrier => {
                let is_in_main = |it: &&super::Definition| &*self.unit[it.id].name == "main";
                let is_plain =
                    self.definition.as_ref().filter(is_in_main).is_some_and(|it| it.branching == 0 && it.returns == 0);
                ensure!(
                    self,
                    is_plain,
                    "`barrier()` must be in `main`, outside all control flow and before any `return`"
                );
            }
            Intrinsic::InterpolateAtCentroid | Intrinsic::InterpolateAtSample | Intrinsic::InterpolateAtOffset => {
                let root = self.unit.root_variable(arguments[0]).map(|id| &self.unit[id]);
                let is_input = root
                    .is_some_and(|it| it.storage == Storage::In && matches!(it.builtin, None | Some(Source::Slot(_))));
                ensure!(self, is_input, "only an input can be interpolated");
                ensure!(
                    self,
                    !matches!(self.unit[arguments[0]].kind, ExprKind::Swizzle(..))
                        || self.language.has(feature::SWIZZLED_INTERPOLANTS),
                    "a swizzle cannot be interpolated"
                );
                ensure!(
                    self,
                    !self.language.is_es() || !self.selects_part(arguments[0]),
                    "ES cannot interpolate a member of a structure, or a component"
                );
            }
        }
        Ok(())
    }
}
