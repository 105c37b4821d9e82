//! Interface blocks.

use super::Parser;
use super::layout::Layout;
use super::qualifier::{Qualifiers, kind};
use super::scope::Symbol;
use crate::builtin::variables;
use crate::decoration::Decoration;
use crate::error::{Result, ensure, fail};
use crate::language::{Stage, feature};
use crate::limits;
use crate::tree::{Storage, Variable};
use crate::types::{Member, Struct, Type};

impl<'s> Parser<'s> {
    pub(super) fn block(&mut self, mut qualifiers: Qualifiers<'s>) -> Result<()> {
        let name = self.identifier()?;

        let storage = self.storage(&qualifiers)?;
        let mut decoration = self.block_decoration(&mut qualifiers, storage)?;
        if storage == Storage::Buffer {
            self.word_limit = limits::STORAGE_BLOCK_SIZE / 4;
        }
        let first_token = self.position;
        let mut members = self.members(|parser, member, ty| {
            let word = qualifiers.storage;
            ensure!(
                parser,
                member.storage.is_empty() || member.storage == word,
                "a member of a `{word}` block cannot be `{}`",
                member.storage
            );
            parser.qualify_member(member, ty, storage, &decoration)
        })?;
        let member_names: Vec<_> = self.tokens[first_token..self.position].iter().map(|token| token.text).collect();
        self.check_size(members.iter().fold(0, |words, member| member.ty.words().saturating_add(words)))?;
        self.check_members(&mut members, storage, &mut decoration)?;
        decoration.patch |= members.iter().all(|member| member.decoration.patch);
        let instance = if self.peek() == ";" { "" } else { self.identifier()? };
        let contents = Struct::build(name.into(), members, true);
        self.check_reported_length(name, &contents)?;
        self.word_limit = limits::VARIABLE_WORDS;
        let ty = if storage == Storage::Buffer {
            self.array_suffix_of_any_size(contents)
        } else {
            self.array_suffix(contents)
        }?;
        self.check_inner_sizes(&ty)?;
        ensure!(
            self,
            !ty.element().is_array() || !self.language.is_strict_es(),
            "ES has no arrays of arrays of blocks"
        );
        self.expect(";")?;
        ensure!(self, self.block_names.insert((storage, name)), "the block `{name}` is declared twice");
        let is_in_buffer = matches!(storage, Storage::Uniform | Storage::Buffer);
        if is_in_buffer {
            decoration.binding = self.block_binding(&mut qualifiers.layout, storage, &ty)?;
        }
        self.finish_layout(&qualifiers.layout, "this block")?;
        let variable = Variable { decoration, ..Variable::new(instance, ty.clone(), storage) };
        if name == "gl_PerVertex" && !is_in_buffer {
            return self.redeclare_per_vertex(variable, instance, &member_names);
        }
        self.check_block_array(&variable)?;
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
        let may_have = match storage {
            Storage::Buffer => kind::MEMORY,
            _ if qualifiers.decoration.patch => kind::AUXILIARY,
            _ => 0,
        };
        self.allow_only(qualifiers, kind::STORAGE | kind::LAYOUT | may_have, "a block")?;
        self.check_qualifiers(qualifiers, storage)?;
        let mut decoration = match storage {
            Storage::Uniform => {
                self.require(feature::UNIFORM_BLOCKS, "a uniform block").map(|()| self.defaults.uniform)?
            }
            Storage::Buffer => Decoration { memory: qualifiers.decoration.memory, ..self.defaults.buffer },
            _ => {
                let passes = matches!(qualifiers.storage, "in" | "out") && self.is_varying(storage);
                ensure!(self, passes, "a block must be in a buffer, or pass between shaders");
                self.require(feature::INTERFACE_BLOCKS, "an input or output block")?;
                let mut decoration = qualifiers.decoration;
                return self.interface_layout(&mut qualifiers.layout, storage, &mut decoration).map(|()| decoration);
            }
        };
        qualifiers.layout.apply_block_layout(&mut decoration);
        if storage == Storage::Uniform {
            self.check_uniform_packing(&decoration)?;
        }
        decoration.align = self.layout_align(&mut qualifiers.layout, &decoration)?;
        Ok(decoration)
    }

    fn block_binding(&self, layout: &mut Layout, storage: Storage, ty: &Type) -> Result<Option<u32>> {
        ensure!(self, !ty.is_unsized(), "an array of uniform or storage blocks needs a size");
        let (needs, bindings) = match storage {
            Storage::Buffer => (feature::STORAGE_BLOCKS, limits::STORAGE_BUFFER_BINDINGS),
            _ => (feature::BINDINGS, limits::UNIFORM_BUFFER_BINDINGS),
        };
        self.layout_value(layout, "binding", needs, bindings.saturating_sub(ty.instances() - 1))
    }

    /// The elements of an array of blocks cannot all have the locations that the members name.
    fn check_block_array(&self, variable: &Variable) -> Result<()> {
        let ty = variable.carried(self.language.stage);
        let is_located = ty.as_block().is_some_and(|it| it.members.iter().any(|it| it.decoration.location.is_some()));
        ensure!(self, !ty.is_array() || !is_located, "the members of an array of blocks cannot have locations");
        let is_captured =
            ty.as_block().is_some_and(|it| it.members.iter().any(|it| it.decoration.xfb_offset.is_some()));
        let (end, limit) = (variable.decoration.xfb_buffer + ty.instances(), limits::FEEDBACK_BUFFERS);
        ensure!(self, !is_captured || end <= limit, "the blocks are past the limit of {limit} feedback buffers");
        ensure!(self, !is_captured || !ty.is_unsized(), "an array with an `xfb_offset` needs a size");
        Ok(())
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
        ensure!(self, !variable.ty.element().is_array(), "`{instance}` cannot be an array of arrays");
        for Member { name, ty, .. } in members {
            let known = match &**name {
                "gl_Layer" | "gl_ViewportIndex" | "gl_ViewportMask" => variables::selector_member(&self.language, name),
                _ => variables::per_vertex_member(&self.language, name),
            };
            let Some(known) = known else { fail!(self, "`gl_PerVertex` has no member `{name}`") };
            ensure!(
                self,
                known.element() == ty.element() && known.is_array() == ty.is_array(),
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
