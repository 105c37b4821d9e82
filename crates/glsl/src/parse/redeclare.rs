//! Declaring again: to size an array, or to qualify a built-in or earlier variable.

use super::Parser;
use super::qualifier::{Qualifiers, kind};
use super::scope::Symbol;
use crate::builtin::{Source, variables};
use crate::decoration::Decoration;
use crate::error::{Result, ensure, fail};
use crate::language::{Stage, feature};
use crate::tree::{DepthLayout, Storage, VariableId};
use crate::types::Type;

impl<'s> Parser<'s> {
    /// Gives an array of unknown size the type that it is declared with again.
    pub(super) fn resize(&mut self, id: VariableId, ty: Type) -> Result<()> {
        let variable = &self.unit[id];
        let (name, old) = (&variable.name, &variable.ty);
        let (Some(len), true) = (ty.array_len(), old.element().is(ty.element())) else {
            fail!(self, "`{name}` of type {old} is redeclared as {ty}")
        };
        ensure!(
            self,
            len == 0 || len >= variable.extents[0],
            "`{name}` was already used with a subscript past {len} elements"
        );
        self.check_builtin_length(name, len)?;
        self.unit[id].ty = ty;
        self.fit_per_vertex(id)
    }

    pub(super) fn check_builtin_length(&self, name: &str, len: u32) -> Result<()> {
        let limit = variables::length_limit(name).unwrap_or(u32::MAX);
        ensure!(self, len <= limit, "the size of `{name}` is past the limit of {limit}");
        Ok(())
    }

    /// `invariant a, b;` or `precise a, b;`.
    pub(super) fn requalify(&mut self, qualifiers: &Qualifiers) -> Result<()> {
        self.allow_only(qualifiers, kind::INVARIANT | kind::PRECISE, "a variable that is already declared")?;
        loop {
            let name = self.identifier()?;
            let Some(Symbol::Variable(id) | Symbol::Member(id, _)) = self.lookup(name) else {
                fail!(self, "`{name}` is not a declared variable")
            };
            let variable = &self.unit[id];
            let is_member = variable.name.is_empty();
            ensure!(self, is_member || !variable.used, "`{name}` is qualified after its first use");
            let is_here = variable.builtin.is_some() || self.scopes.in_current(name).is_some();
            ensure!(self, is_here, "`{name}` is qualified outside the scope that declares it");
            if qualifiers.has(kind::INVARIANT) {
                ensure!(self, self.scopes.is_global(), "`invariant` must be at global scope");
                ensure!(self, self.may_be_invariant(variable.storage), "`{name}` cannot be invariant");
                ensure!(
                    self,
                    name != "gl_FrontFacing" || !self.language.is_strict_es(),
                    "`{name}` cannot be invariant"
                );
                self.unit[id].decoration.invariant |= !is_member;
            }
            if !self.eat(",") {
                return self.expect(";");
            }
        }
    }

    pub(super) fn redeclare_builtin(&mut self, qualifiers: &Qualifiers, ty: Type, name: &'s str) -> Result<()> {
        let Some(Symbol::Variable(id)) = self.lookup(name).filter(|_| self.scopes.is_global()) else {
            return self.check_not_builtin(name);
        };
        if name.starts_with("gl_LastFrag") {
            return self.redeclare_fetched(qualifiers, id, &ty);
        }
        ensure!(self, qualifiers.storage != "inout", "`{name}` cannot be `inout`");
        let (variable, storage) = (&self.unit[id], self.storage(qualifiers)?);

        ensure!(self, storage == variable.storage, "`{name}` is redeclared with other storage");
        self.check_qualifiers(qualifiers, storage)?;
        let is_in_block = variable.storage == Storage::Out && self.unit.layout.per_vertex[1].is_some();
        ensure!(
            self,
            !is_in_block || variables::per_vertex_slot(name).is_none(),
            "`{name}` was redeclared in its block"
        );
        let mut layout = qualifiers.layout.clone();
        let (was_used, old) = (variable.used, variable.ty.clone());
        let is_allowed = match name {
            _ if old.is_unsized() => variable.builtin != Some(Source::PerVertex),
            "gl_SampleMask" | "gl_SampleMaskIn" | "gl_ViewportMask" | "gl_TessLevelOuter" | "gl_TessLevelInner" => true,
            "gl_TexCoord" | "gl_ClipDistance" | "gl_CullDistance" => ty == old,
            "gl_FrontColor" | "gl_BackColor" | "gl_FrontSecondaryColor" | "gl_BackSecondaryColor" => {
                self.language.has(feature::REDECLARED_COLORS)
            }
            "gl_Color" | "gl_SecondaryColor" => {
                self.language.has(feature::REDECLARED_COLORS) && self.language.stage == Stage::Fragment
            }
            "gl_Position" | "gl_PointSize" | "gl_ClipVertex" | "gl_FogFragCoord" => {
                !was_used && self.language.has(feature::VARYING_LOCATION)
            }
            "gl_FragCoord" => {
                let conventions = (layout.flag("origin_upper_left"), layout.flag("pixel_center_integer"));
                let earlier = self.unit.layout.frag_coord.replace(conventions);
                self.check_first_or_same(name, earlier, conventions, was_used)?;
                self.language.has(feature::COORD_CONVENTIONS)
            }
            "gl_FragDepth" => {
                let choices = [
                    ("depth_any", DepthLayout::Any),
                    ("depth_greater", DepthLayout::Greater),
                    ("depth_less", DepthLayout::Less),
                    ("depth_unchanged", DepthLayout::Unchanged),
                ];
                let depth = layout.choice(&choices).unwrap_or(DepthLayout::Any);
                let earlier = self.unit.layout.frag_depth.replace(depth);
                self.check_first_or_same(name, earlier, depth, was_used)?;
                self.language.has(feature::CONSERVATIVE_DEPTH)
            }
            "gl_Layer" if storage == Storage::Out => {
                self.unit.layout.viewport_relative |= layout.flag("viewport_relative");
                self.language.has(feature::VIEWPORT_MASK)
            }
            _ => false,
        };
        ensure!(self, is_allowed, "the built-in variable `{name}` cannot be redeclared");
        let mut decoration = qualifiers.decoration;
        if storage == Storage::Out {
            decoration.stream = self.layout_stream(&mut layout, decoration.stream)?;
            self.capture_layout(&mut layout, self.defaults.xfb_buffer, &mut decoration)?;
            self.check_capture(&ty, &decoration)?;
        }
        self.finish_layout(&layout, name)?;
        if old.is_unsized() {
            self.resize(id, ty)?;
        } else {
            let is_same = ty == old || (ty.is_unsized() && ty.element() == old.element());
            ensure!(self, is_same, "`{name}` of type {old} is redeclared as {ty}");
        }
        self.redecorate(id, decoration);
        Ok(())
    }

    pub(super) fn redecorate(&mut self, id: VariableId, given: Decoration) {
        let decoration = &mut self.unit[id].decoration;
        decoration.interpolation = given.interpolation.or(decoration.interpolation);
        decoration.sampling = given.sampling;
        decoration.invariant |= given.invariant;
        decoration.stream = given.stream;
        (decoration.xfb_buffer, decoration.xfb_offset) = (given.xfb_buffer, given.xfb_offset);
    }

    fn check_first_or_same<T: PartialEq>(&self, name: &str, earlier: Option<T>, now: T, was_used: bool) -> Result<()> {
        ensure!(self, earlier.is_some() || !was_used, "`{name}` is redeclared after its first use");
        ensure!(self, earlier.is_none_or(|earlier| earlier == now), "`{name}` is redeclared with another layout");
        Ok(())
    }
}
