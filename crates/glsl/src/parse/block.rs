//! Interface blocks.

use super::Parser;
use super::qualifier::{Qualifiers, kind};
use super::scope::Symbol;
use crate::builtin::variables;
use crate::error::{Result, ensure, fail};
use crate::language::{Stage, feature};
use crate::limits;
use crate::tree::{Storage, Variable};
use crate::types::{Decoration, Member, Struct};

impl<'s> Parser<'s> {
    pub(super) fn block(&mut self, mut qualifiers: Qualifiers<'s>) -> Result<()> {
        let name = self.identifier()?;

        let storage = self.storage(&qualifiers)?;
        let mut decoration = self.block_decoration(&mut qualifiers, storage)?;
        let first_token = self.position;
        let members =
            self.members(|parser, member| parser.qualify_member(member, qualifiers.storage, storage, &decoration))?;
        let member_names: Vec<_> = self.tokens[first_token..self.position].iter().map(|token| token.text).collect();
        for member in &members {
            ensure!(
                self,
                !member.ty.contents().has_opaque(),
                "a block cannot hold `{}` of type {}",
                member.name,
                member.ty
            );
            if storage != Storage::Uniform {
                self.check_interface_type(storage, &member.ty, &member.decoration, &member.name)?;
            }
        }
        decoration.patch |= members.iter().all(|member| member.decoration.patch);
        let instance = if self.peek() == ";" { "" } else { self.identifier()? };
        let contents = Struct::build(name.into(), members, true);
        self.check_reported_length(name, &contents)?;
        self.check_size(contents.words())?;
        let ty = self.array_suffix(contents)?;
        self.expect(";")?;
        ensure!(self, self.block_names.insert((storage, name)), "the block `{name}` is declared twice");
        if storage == Storage::Uniform {
            ensure!(self, !ty.is_unsized(), "an array of uniform blocks needs a size");
            let limit =
                limits::UNIFORM_BUFFER_BINDINGS.saturating_sub(ty.array_len().map_or(0, |len| len.saturating_sub(1)));
            decoration.binding = self.layout_value(&mut qualifiers.layout, "binding", feature::BINDINGS, limit)?;
        }
        self.finish_layout(&qualifiers.layout, "this block")?;
        let variable = Variable { decoration, ..Variable::new(instance, ty.clone(), storage) };
        if name == "gl_PerVertex" && storage != Storage::Uniform {
            return self.redeclare_per_vertex(variable, instance, &member_names);
        }
        if !matches!(self.scopes.get(name), Some(Symbol::Block)) {
            self.declare(name, Symbol::Block)?;
        }
        let id = self.add_variable(variable);
        self.fit_per_vertex(id)?;
        let members = ty.as_block().map_or(&[][..], |block| &block.members);
        if !instance.is_empty() {
            self.require(feature::INSTANCE_NAMES, "an instance name")?;
            members.iter().try_for_each(|member| self.check_not_builtin(&member.name))?;
            return self.declare(instance, Symbol::Variable(id));
        }
        for (index, name) in source_names(members, &member_names).into_iter().enumerate() {
            self.declare(name, Symbol::Member(id, index))?;
        }
        Ok(())
    }

    fn block_decoration(&mut self, qualifiers: &mut Qualifiers, storage: Storage) -> Result<Decoration> {
        let is_in_or_out = matches!(qualifiers.storage, "in" | "out");
        let may_have = if qualifiers.decoration.patch { kind::AUXILIARY } else { 0 };
        self.allow_only(qualifiers, kind::STORAGE | kind::LAYOUT | may_have, "a block")?;
        self.check_qualifiers(qualifiers, storage)?;
        let mut decoration = qualifiers.decoration;
        if storage == Storage::Uniform {
            self.require(feature::UNIFORM_BLOCKS, "a uniform block")?;
            decoration = Decoration { stream: 0, ..self.defaults };
            qualifiers.layout.apply_block_layout(&mut decoration);
        } else {
            ensure!(self, is_in_or_out && self.is_varying(storage), "a block must be uniform, or pass between shaders");
            self.require(feature::INTERFACE_BLOCKS, "an input or output block")?;
            self.interface_layout(&mut qualifiers.layout, storage, &mut decoration)?;
        }
        Ok(decoration)
    }

    fn qualify_member(
        &mut self,
        member: &mut Qualifiers,
        word: &str,
        storage: Storage,
        block: &Decoration,
    ) -> Result<()> {
        ensure!(
            self,
            member.storage.is_empty() || member.storage == word,
            "a member of a `{word}` block cannot be `{}`",
            member.storage
        );
        self.allow_only(member, !kind::SUBROUTINE, "a member of a block")?;
        self.check_qualifiers(member, storage)?;
        member.decoration = Decoration {
            row_major: block.row_major,
            stream: block.stream,
            patch: block.patch || member.decoration.patch,
            ..member.decoration
        };
        if storage == Storage::Uniform {
            member.layout.apply_matrix_order(&mut member.decoration);
        } else if storage == Storage::Out {
            let stream = self.layout_stream(&mut member.layout, block.stream)?;
            ensure!(self, stream == block.stream, "a member's stream must be that of its block");
        }
        self.finish_layout(&member.layout, "a member of this block")
    }

    fn redeclare_per_vertex(&mut self, variable: Variable, instance: &'s str, tokens: &[&'s str]) -> Result<()> {
        let (stage, is_output) = (self.language.stage, variable.storage == Storage::Out);
        let members = variable.ty.as_block().map_or(&[][..], |block| &block.members);
        let wanted = match (stage, is_output) {
            (Stage::TessControl, true) => "gl_out",
            (Stage::Fragment, false) | (_, true) => "",
            (_, false) => "gl_in",
        };
        ensure!(self, instance == wanted, "the instance name of this `gl_PerVertex` must be `{wanted}`");
        for Member { name, ty, .. } in members {
            let known = match &**name {
                "gl_Layer" | "gl_ViewportIndex" | "gl_ViewportMask" => variables::selector_member(&self.language, name),
                _ => variables::per_vertex_member(&self.language, name),
            };
            let Some(known) = known else { fail!(self, "`gl_PerVertex` has no member `{name}`") };
            ensure!(
                self,
                known.innermost() == ty.innermost() && known.is_array() == ty.is_array(),
                "`{name}` cannot be of type {ty}"
            );
            self.check_builtin_length(name, ty.array_len().unwrap_or(0))?;
        }
        let is_part = |other: &Variable| other.storage == variable.storage && other.builtin.is_some();
        let was_mentioned = self.unit.variables.iter().filter(|other| is_part(other)).any(|other| {
            *other.name == *instance || (instance.is_empty() && variables::per_vertex_slot(&other.name).is_some())
        });
        ensure!(self, !was_mentioned, "`gl_PerVertex` is redeclared after a member was used or redeclared");
        self.unit.layout.per_vertex[usize::from(is_output)] =
            Some(members.iter().map(|member| member.name.clone()).collect());
        if !instance.is_empty() {
            let id =
                self.add_variable(Variable { builtin: Some(crate::builtin::Source::PerVertex), ..variable.clone() });
            self.scopes.insert(instance, Symbol::Variable(id));
            return self.fit_per_vertex(id);
        }
        for (member, name) in members.iter().zip(source_names(members, tokens)) {
            let Some(Symbol::Variable(id)) = self.lookup(name) else { fail!(self, "this stage has no `{name}`") };
            if self.unit[id].ty.is_unsized() {
                self.resize(id, member.ty.clone())?;
            }
            self.redecorate(id, member.decoration);
        }
        Ok(())
    }
}

/// The members' names as the source's own text, which scopes borrow.
fn source_names<'s>(members: &[Member], tokens: &[&'s str]) -> Vec<&'s str> {
    let mut tokens = tokens.iter();
    members.iter().filter_map(|member| tokens.find(|&&text| text == &*member.name).copied()).collect()
}
