//! Type specifiers, structures and precision.

use rustc_hash::FxHashSet;
use tilegl_interface::{Dimensions, Sampler, TexelType};

use super::qualifier::{self, Qualifiers, kind};
use super::scope::Symbol;
use super::{Parser, keywords};
use crate::decoration::Precision;
use crate::error::{Result, ensure};
use crate::language::{Stage, feature};
use crate::limits;
use crate::types::{Base, Member, Struct, Type};

impl<'s> Parser<'s> {
    pub(super) fn type_named(&mut self, word: &'s str) -> Option<Type> {
        keywords::basic_type(&self.language, word).or_else(|| match self.lookup(word)? {
            Symbol::Type(ty) => Some(ty),
            _ => None,
        })
    }

    pub(super) fn type_specifier(&mut self) -> Result<Type> {
        let is_definition = self.eat("struct");
        let ty = if is_definition {
            self.nested(Self::structure)?
        } else {
            let ty = self.type_named(self.peek()).ok_or_else(|| self.unexpected("a type"))?;
            self.advance();
            ty
        };
        // A structure takes no room until it is used. Headers that are shared with C define some very large ones.
        if is_definition && self.peek() == ";" {
            return Ok(ty);
        }
        if self.peek() == "[" {
            self.require(feature::ARRAY_TYPES, "an array size after a type")?;
        }
        self.array_suffix(ty)
    }

    fn structure(&mut self) -> Result<Type> {
        let name = if self.peek() == "{" { None } else { Some(self.identifier()?) };
        let members = self.members(|parser, qualifiers, base| {
            let of_images = if matches!(base.innermost(), Type::Image(_)) { kind::MEMORY | kind::LAYOUT } else { 0 };
            let of_buffers = if parser.language.is_translated() { kind::LAYOUT } else { 0 };
            parser.explicit_layout(&mut qualifiers.layout, &mut qualifiers.decoration)?;
            parser.allow_only(
                qualifiers,
                kind::PRECISION | if parser.language.is_es() { 0 } else { kind::PRECISE } | of_images | of_buffers,
                "a member of a structure",
            )?;
            ensure!(parser, *base.innermost() != Type::Counter, "a structure cannot hold an atomic counter");
            parser.image_format(&mut qualifiers.layout, base, &mut qualifiers.decoration)?;
            parser.finish_layout(&qualifiers.layout, "a member of a structure")
        })?;
        for member in &members {
            self.check_not_builtin(&member.name)?;
            ensure!(self, !member.ty.is_unsized(), "the member `{}` needs an array size", member.name);
        }
        let ty = Struct::build(name.unwrap_or("anonymous structure").into(), members, false);
        let limit = limits::STRUCT_NESTING;
        ensure!(
            self,
            ty.as_struct().is_some_and(|it| it.nesting <= limit),
            "structure nesting is past the limit of {limit}"
        );
        if let Some(name) = name {
            ensure!(
                self,
                !self.scopes.is_global() || !self.overloads.contains_key(name),
                "`{name}` is already a function"
            );
            self.declare(name, Symbol::Type(ty.clone()))?;
        }
        Ok(ty)
    }

    /// The members in braces. `qualify` checks each line's qualifiers and may change them.
    pub(super) fn members(
        &mut self,
        mut qualify: impl FnMut(&mut Self, &mut Qualifiers<'s>, &Type) -> Result<()>,
    ) -> Result<Vec<Member>> {
        self.expect("{")?;
        let (mut members, mut names) = (Vec::new(), FxHashSet::default());
        while members.is_empty() || !self.eat("}") {
            let mut qualifiers = self.qualifiers()?;
            let is_embedded = self.peek() == "struct";
            ensure!(
                self,
                !is_embedded || self.language.has(feature::LOOSE_SCOPES),
                "a structure cannot be defined as a member's type"
            );
            let base = self.type_specifier()?;
            qualify(self, &mut qualifiers, &base)?;
            qualifiers.decoration.precision = self.precision_of(&base, qualifiers.decoration.precision)?;
            loop {
                let name = self.identifier()?;

                let limit = limits::STRUCT_MEMBERS;
                ensure!(self, members.len() < limit, "the members are past the limit of {limit}");
                ensure!(self, names.insert(name), "there are two members named `{name}`");
                ensure!(
                    self,
                    !matches!(base.innermost(), Type::Void | Type::Subroutine(_)),
                    "`{name}` cannot be of type {base}"
                );
                let ty = self.array_suffix_of_any_size(base.clone())?;
                self.check_inner_sizes(&ty)?;
                members.push(Member { name: name.into(), ty, decoration: qualifiers.decoration });
                if !self.eat(",") {
                    break;
                }
            }
            self.expect(";")?;
        }
        Ok(members)
    }

    /// After `precision`.
    pub(super) fn default_precision(&mut self) -> Result<()> {
        ensure!(self, self.language.has(feature::PRECISION), "precision needs #version 130 or 100");
        let precision = qualifier::precision(self.peek()).ok_or_else(|| self.unexpected("a precision"))?;
        self.advance();
        let name = self.peek();
        let ty = self.type_specifier()?;
        ensure!(
            self,
            matches!(ty, Type::FLOAT | Type::INT | Type::Sampler(_) | Type::Image(_) | Type::Counter),
            "{ty} cannot have a default precision"
        );
        self.check_counter_precision(&ty, Some(precision))?;
        self.scopes.insert(name, Symbol::Precision(precision));
        self.expect(";")
    }

    fn check_counter_precision(&self, ty: &Type, given: Option<Precision>) -> Result<()> {
        let is_low = *ty == Type::Counter && given.is_some_and(|given| given != Precision::High);
        ensure!(self, !is_low || !self.language.is_es(), "an atomic counter can only be `highp`");
        Ok(())
    }

    /// The precision that a declaration has. Only ES keeps one.
    pub(super) fn precision_of(&self, ty: &Type, given: Option<Precision>) -> Result<Option<Precision>> {
        let is_fragment = self.language.stage == Stage::Fragment;
        let (name, default) = match ty.innermost() {
            Type::Numeric(numeric) if numeric.base.is_integer() => {
                ("int", Some(if is_fragment { Precision::Medium } else { Precision::High }))
            }
            Type::Numeric(numeric) if numeric.base != Base::Bool => {
                ("float", (!is_fragment).then_some(Precision::High))
            }
            Type::Counter => return self.check_counter_precision(ty.innermost(), given).map(|()| None),
            Type::Sampler(Sampler {
                dimensions: Dimensions::Two | Dimensions::Cube | Dimensions::External,
                arrayed: false,
                shadow: false,
                texel: TexelType::Float,
            }) => return Ok(None),
            opaque @ (Type::Sampler(_) | Type::Image(_)) => {
                let is_known = || given.is_some() || self.scopes.get(&opaque.to_string()).is_some();
                ensure!(self, !self.language.has(feature::OPAQUE_PRECISION) || is_known(), "{ty} needs a precision");
                return Ok(None);
            }
            _ => {
                ensure!(self, given.is_none(), "{ty} cannot have a precision");
                return Ok(None);
            }
        };
        if !self.language.is_es() {
            return Ok(None);
        }
        let declared =
            if let Some(&Symbol::Precision(precision)) = self.scopes.get(name) { Some(precision) } else { None };
        let precision = given.or(declared).or(default);
        ensure!(self, precision.is_some(), "{ty} needs a precision, and there is no default in this scope");
        Ok(precision)
    }
}

impl Type {
    /// Whether it can be copied, compared or chosen as a whole.
    pub(super) fn is_plain_value(&self) -> bool {
        *self != Type::Void && !self.lacks_a_size() && !self.contents().has_opaque() && self.as_block().is_none()
    }
}
