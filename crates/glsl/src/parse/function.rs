//! Function prototypes and definitions, and subroutine types.

use super::Parser;
use super::qualifier::{Qualifiers, kind};
use super::scope::Symbol;
use super::statement::Breakable;
use crate::builtin;
use crate::decoration::Decoration;
use crate::error::{Result, ensure, fail};
use crate::language::feature;
use crate::limits;
use crate::tree::{Body, Direction, Function, FunctionId, Parameter, Signature, Statement, Storage, Variable};
use crate::types::Type;

/// Where the parser is inside a function.
pub struct Definition {
    pub id: FunctionId,
    pub returns: u32,
    /// How many conditions, loops and switches are open.
    pub branching: u32,
    pub breakables: Vec<Breakable>,
    /// Each open numbered block, and whether anything leaves it.
    pub numbered: Vec<(u32, bool)>,
}

impl<'s> Parser<'s> {
    pub(super) fn function(&mut self, mut qualifiers: Qualifiers, result: Type, name: &'s str) -> Result<()> {
        self.allow_only(&qualifiers, kind::PRECISION | kind::PRECISE | kind::SUBROUTINE | kind::LAYOUT, "a function")?;
        let precision = self.precision_of(&result, qualifiers.decoration.precision)?;
        ensure!(self, result == Type::Void || result.is_plain_value(), "a function cannot return {result}");
        if result.is_array() || (self.language.is_strict_es() && result.contents().has_array()) {
            self.require(feature::ARRAY_VALUES, "returning an array")?;
        }
        let may_be_local = self.language.has(feature::LOOSE_SCOPES) && qualifiers.kinds == 0;
        ensure!(self, self.scopes.is_global() || may_be_local, "a function cannot be declared inside another");
        let (parameters, names): (Vec<_>, Vec<_>) = self.parameters()?.into_iter().unzip();
        let signature = Signature { result, parameters };
        let is_subroutine = !qualifiers.subroutine_types.is_empty();
        let index = match is_subroutine {
            true => {
                self.layout_value(&mut qualifiers.layout, "index", feature::UNIFORM_LOCATION, limits::SUBROUTINES)?
            }
            false => None,
        };
        self.finish_layout(&qualifiers.layout, "this function")?;
        if qualifiers.has(kind::SUBROUTINE) && !is_subroutine {
            self.declare(name, Symbol::Type(Type::Subroutine(name.into())))?;
            self.subroutine_types.insert(name.into(), signature);
            return self.expect(";");
        }
        for ty in &qualifiers.subroutine_types {
            ensure!(self, self.subroutine_types[ty] == signature, "`{name}` does not match the subroutine type `{ty}`");
        }
        let id = self.prototype(name, signature)?;
        let (first_precision, has_prototype) = *self.declared.entry(id).or_insert((precision, false));
        ensure!(self, precision == first_precision, "`{name}` was declared with another precision");
        if self.eat(";") {
            ensure!(
                self,
                !has_prototype || self.language.has(feature::REPEATED_PROTOTYPES),
                "`{name}` has two prototypes"
            );
            self.declared.insert(id, (precision, true));
            ensure!(self, !is_subroutine, "`subroutine(…)` belongs on a definition, not a prototype");
            return Ok(());
        }
        ensure!(self, self.scopes.is_global(), "a function cannot be defined inside another");
        ensure!(self, self.unit[id].body.is_none(), "`{name}` is defined twice");
        (self.unit[id].subroutine_types, self.unit[id].subroutine_index) = (qualifiers.subroutine_types, index);
        let defined = || self.overloads[name].iter().map(|&other| &self.unit[other]);
        let is_overloaded = defined().count() > 1 && defined().any(|other| !other.subroutine_types.is_empty());
        ensure!(self, !is_overloaded, "the subroutine `{name}` cannot be overloaded");
        self.scoped(|parser| parser.define(id, &names))
    }

    fn parameters(&mut self) -> Result<Vec<(Parameter, Option<&'s str>)>> {
        self.expect("(")?;
        let mut parameters = Vec::new();
        if self.peek() == "void" && self.token(1).text == ")" {
            self.advance();
        }
        while !self.eat(")") {
            if !parameters.is_empty() {
                self.expect(",")?;
            }
            parameters.push(self.parameter()?);
        }
        Ok(parameters)
    }

    fn parameter(&mut self) -> Result<(Parameter, Option<&'s str>)> {
        let qualifiers = self.qualifiers()?;
        self.allow_only(
            &qualifiers,
            kind::CONST | kind::STORAGE | kind::PRECISION | kind::PRECISE | kind::MEMORY,
            "a parameter",
        )?;
        let (word, constant) = (qualifiers.storage, qualifiers.has(kind::CONST));
        ensure!(self, matches!(word, "" | "in" | "out" | "inout"), "`{word}` cannot qualify a parameter");
        let direction = match word {
            "out" => Direction::Out,
            "inout" => Direction::InOut,
            _ => Direction::In,
        };
        let ty = self.type_specifier()?;
        self.precision_of(&ty, qualifiers.decoration.precision)?;
        let name = if matches!(self.peek(), "," | ")" | "[") { None } else { Some(self.identifier()?) };
        let ty = self.array_suffix(ty)?;
        self.check_memory_qualifiers(&qualifiers, &ty)?;
        let is_passable = !matches!(ty.innermost(), Type::Void | Type::Subroutine(_)) && !ty.lacks_a_size();
        ensure!(self, is_passable, "a parameter cannot be of type {ty}");
        let is_writable = !constant && !ty.contents().has_opaque();
        ensure!(self, direction == Direction::In || is_writable, "a constant or an opaque type cannot be `{word}`");
        ensure!(
            self,
            direction == Direction::In || !ty.is_array() || self.language.has(feature::ARRAY_TYPES),
            "an array as `{word}` needs #version 120"
        );
        Ok((Parameter { ty, direction, constant, memory: qualifiers.decoration.memory }, name))
    }

    fn prototype(&mut self, name: &'s str, signature: Signature) -> Result<FunctionId> {
        let is_plain = signature.result == Type::Void && signature.parameters.is_empty();
        ensure!(self, name != "main" || is_plain, "`main` must take nothing and return void");
        self.check_not_builtin(name)?;
        match self.scopes.in_current(name) {
            Some(Symbol::Function) => {}
            // In 1.10 a function and a variable may share a name.
            None | Some(Symbol::Variable(_)) if self.language.has(feature::LOOSE_SCOPES) => {}
            _ => self.declare(name, Symbol::Function)?,
        }
        if self.language.is_es() {
            let types: Vec<_> = signature.parameters.iter().map(|parameter| &parameter.ty).collect();
            let clashes = |builtins: Vec<(Signature, _)>| {
                !self.language.has(feature::OVERLOADING_BUILTINS)
                    || builtins.iter().any(|it| it.0.takes_exactly(types.iter().copied()))
            };
            ensure!(
                self,
                !builtin::overloads(&self.language, name, &types).is_some_and(clashes),
                "ES cannot redefine the built-in `{name}`"
            );
        }
        let known = self.overloads.get(name).map_or(&[][..], |known| known);
        ensure!(self, known.len() < limits::OVERLOADS, "`{name}` is past the limit of {} overloads", limits::OVERLOADS);
        let types = || signature.parameters.iter().map(|parameter| &parameter.ty);
        if let Some(&id) = known.iter().find(|&&id| self.unit[id].signature.takes_exactly(types())) {
            let earlier = &self.unit[id].signature;
            ensure!(self, earlier.result.is(&signature.result), "`{name}` was declared with another return type");
            ensure!(self, *earlier == signature, "`{name}` was declared with other parameter qualifiers");
            return Ok(id);
        }
        let id = FunctionId(self.unit.functions.len());
        let function =
            Function { name: name.into(), signature, body: None, subroutine_types: Vec::new(), subroutine_index: None };
        self.unit.functions.push(function);
        self.overloads.entry(name).or_default().push(id);
        Ok(id)
    }

    fn define(&mut self, id: FunctionId, names: &[Option<&'s str>]) -> Result<()> {
        let initializer = std::mem::take(&mut self.body);
        for (index, name) in names.iter().enumerate() {
            let Some(name) = name else { fail!(self, "every parameter of a definition needs a name") };
            let Parameter { ty, constant, memory, .. } = self.unit[id].signature.parameters[index].clone();
            let decoration = Decoration { memory, ..Decoration::default() };
            let variable = Variable { read_only: constant, decoration, ..Variable::new(name, ty, Storage::Local) };
            let variable = self.add_variable(variable);
            self.body.parameters.push(variable);
            self.declare(name, Symbol::Variable(variable))?;
        }
        self.definition =
            Some(Definition { id, returns: 0, branching: 0, breakables: Vec::new(), numbered: Vec::new() });
        let statements = if self.language.has(feature::BODY_SCOPE) {
            self.scoped(Self::function_body)
        } else {
            self.function_body()
        }?;
        let returns = self.definition.take().map_or(0, |definition| definition.returns);
        let function = &self.unit[id];
        ensure!(
            self,
            returns > 0 || function.signature.result == Type::Void,
            "`{}` has no return statement",
            function.name
        );
        let mut body = Body { statements, ..std::mem::replace(&mut self.body, initializer) };
        if returns == 1 && matches!(body.statements.last(), Some(Statement::Return(_))) {
            body.early_return = None;
        }
        body.globals.sort_unstable();
        body.globals.dedup();
        self.unit[id].body = Some(body);
        Ok(())
    }

    fn function_body(&mut self) -> Result<Vec<Statement>> {
        self.expect("{")?;
        let mut statements = Vec::new();
        while !self.eat("}") {
            self.statement(&mut statements)?;
        }
        Ok(statements)
    }
}

impl Signature {
    pub(super) fn takes_exactly<'t>(&self, types: impl ExactSizeIterator<Item = &'t Type>) -> bool {
        types.len() == self.parameters.len() && types.zip(&self.parameters).all(|(ty, parameter)| parameter.ty.is(ty))
    }
}
