//! Variables and their parts: members, subscripts and swizzles, and what may be assigned.

use super::Parser;
use crate::builtin::Access;
use crate::decoration::MemoryQualifiers;
use crate::error::{Result, ensure, fail};
use crate::language::{Stage, feature};
use crate::preprocess::Kind;
use crate::tree::{ExprId, ExprKind, Storage, Swizzle, VariableId};
use crate::types::{Numeric, Type};

impl Parser<'_> {
    pub(super) fn variable_expr(&mut self, id: VariableId) -> Result<ExprId> {
        let variable = &mut self.unit[id];
        variable.used = true;
        variable.wide_uses += 1;
        if variable.storage != Storage::Local {
            self.body.globals.push(id);
        }
        let ty = variable.ty.clone();
        self.push(ExprKind::Variable(id), ty)
    }

    pub(super) fn variable_value(&mut self, id: VariableId) -> Result<ExprId> {
        let variable = &self.unit[id];
        match &variable.value {
            Some(words) if variable.read_only && variable.storage != Storage::Uniform => {
                self.push_constant(words.clone(), variable.ty.clone())
            }
            _ => self.variable_expr(id),
        }
    }

    /// A part of `base` that starts at a known word.
    fn part(&mut self, base: ExprId, start: u32, kind: ExprKind, ty: Type) -> Result<ExprId> {
        let Some(words) = self.constant(base) else { return self.push(kind, ty) };
        let part = words[start as usize..][..ty.words() as usize].to_vec();
        self.spend_on_constants(part.len())?;
        self.push_constant(part, ty)
    }

    /// Which element of an array, counting through all its dimensions, if every subscript is constant.
    fn instance(&self, element: ExprId) -> Option<u32> {
        let ExprKind::Index(array, index) = self.unit[element].kind else { return Some(0) };
        let before = self.instance(array)?.saturating_mul(self.unit[array].ty.array_len()?);
        Some(before.saturating_add(self.constant(index)?[0]))
    }

    pub(super) fn member(&mut self, base: ExprId, index: usize) -> Result<ExprId> {
        if let Some(block) = self.unit.root_variable(base).filter(|_| self.unit[base].ty.as_block().is_some()) {
            let instance = self.instance(base);
            self.unit[block].use_member(instance, index);
        }
        let fields = self.unit[base].ty.as_struct().expect("only structures have members");
        let start = if self.constant(base).is_some() { fields.offset_of(index) } else { 0 };
        self.part(base, start, ExprKind::Member(base, index), fields.members[index].ty.clone())
    }

    /// From the dot.
    pub(super) fn field(&mut self, base: ExprId) -> Result<ExprId> {
        self.advance();
        if self.token(0).kind != Kind::Word {
            return Err(self.unexpected("a member or a swizzle"));
        }
        let name = self.advance();
        if name == "length" && self.eat("(") {
            self.expect(")")?;
            return self.length(base);
        }
        let ty = &self.unit[base].ty;
        if let Some(index) = ty.as_struct().and_then(|fields| fields.find(name)) {
            return self.member(base, index);
        }
        match *ty {
            Type::Numeric(numeric) if !numeric.is_matrix() => self.swizzle(base, numeric, name),
            _ => fail!(self, "{ty} has no member `{name}`"),
        }
    }

    fn length(&mut self, base: ExprId) -> Result<ExprId> {
        let is_per_vertex =
            matches!(self.unit[base].kind, ExprKind::Variable(id) if self.unit[id].is_per_vertex(self.language.stage));
        let is_implicit =
            self.unit[base].ty.is_unsized() && !is_per_vertex && self.language.has(feature::IMPLICIT_LENGTH);
        if is_implicit || self.is_runtime_array(base) {
            return self.push(ExprKind::Access(Access::Length, [base].into_iter().collect()), Type::INT);
        }
        let ty = &self.unit[base].ty;
        self.require(if ty.is_array() { feature::ARRAY_VALUES } else { feature::VECTOR_LENGTH }, "`length()` here")?;
        let Some((_, len @ 1..)) = ty.subscripted() else { fail!(self, "{ty} has no known length") };
        let len = self.push_constant([len], Type::INT)?;
        if self.unit[base].has_effects { self.sequence(base, len) } else { Ok(len) }
    }

    fn swizzle(&mut self, base: ExprId, vector: Numeric, letters: &str) -> Result<ExprId> {
        if vector.is_scalar() {
            self.require(feature::PACK420, "a swizzle of a scalar")?;
        }
        let read = |set: &str| {
            letters.chars().map(|letter| set[..vector.rows.into()].find(letter).map(|at| at as u8)).collect()
        };
        let picks: Option<Swizzle> = ["xyzw", "rgba", "stpq"].into_iter().find_map(read);
        let Some(picks) = picks.filter(|picks| picks.len() <= 4) else {
            fail!(self, "`{letters}` is not a swizzle of {}", Type::from(vector))
        };
        let ty = Type::vector(vector.base, picks.len() as u8);
        let Some(words) = self.constant(base) else { return self.push(ExprKind::Swizzle(base, picks), ty) };
        let size = vector.base.words() as usize;
        let picked: Vec<_> =
            picks.iter().flat_map(|&pick| &words[usize::from(pick) * size..][..size]).copied().collect();
        self.push_constant(picked, ty)
    }

    pub(super) fn subscript(&mut self, base: ExprId, index: ExprId) -> Result<ExprId> {
        let ty = &self.unit[base].ty;
        let Some((element, len)) = ty.subscripted() else { fail!(self, "{ty} cannot have a subscript") };
        ensure!(
            self,
            self.unit[index].ty.is_integer_scalar(),
            "a subscript must be an integer, not {}",
            self.unit[index].ty
        );
        let is_checked = |words: &&[u32]| words[0] < len || !self.language.is_translated();
        let Some(&[position]) = self.constant(index).filter(is_checked) else {
            self.check_dynamic_subscript(base, &element, len)?;
            return self.push(ExprKind::Index(base, index), element);
        };
        let is_inside = position as i32 >= 0 && (len == 0 || position < len);
        ensure!(self, is_inside, "the subscript {} is outside {ty}", position as i32);
        if len == 0 && !self.is_runtime_array(base) {
            self.check_size(element.words().saturating_mul(position + 1))?;
            self.extend(base, position + 1)?;
        }
        if let ExprKind::Variable(id) = self.unit[base].kind
            && self.unit[id].storage == Storage::Uniform
        {
            self.unit[id].wide_uses -= 1;
            self.extend(base, position + 1)?;
        }
        self.part(base, position.wrapping_mul(element.words()), ExprKind::Index(base, index), element)
    }

    fn check_dynamic_subscript(&mut self, base: ExprId, element: &Type, len: u32) -> Result<()> {
        let root = self.unit.root_variable(base);
        let storage = root.map(|id| self.unit[id].storage);
        let is_patch_output = self.language.stage == Stage::TessControl
            && matches!(self.unit[base].kind, ExprKind::Variable(id) if self.unit[id].is_per_vertex(Stage::TessControl));
        ensure!(
            self,
            len > 0 || is_patch_output || storage == Some(Storage::Buffer),
            "an array of unknown size needs a constant subscript"
        );
        let is_block = element.as_block().is_some() && storage == Some(Storage::Uniform);
        let is_sampler =
            matches!(element.innermost(), Type::Sampler(_)) && self.language.has(feature::CONSTANT_SAMPLER_SUBSCRIPTS);
        let is_output =
            self.language.stage == Stage::Fragment && storage == Some(Storage::Out) && self.unit[base].ty.is_array();
        let is_mask = matches!(self.unit[base].kind, ExprKind::Variable(id) if &*self.unit[id].name == "gl_SampleMask");
        let fixed_in_es = match element.innermost() {
            Type::Image(_) => Some("images"),
            _ if element.as_block().is_some() && storage == Some(Storage::Buffer) => Some("storage blocks"),
            _ => (is_output && !is_mask && self.language.has(feature::LOCATED_OUTPUTS)).then_some("fragment outputs"),
        };
        if let Some(what) = fixed_in_es.filter(|_| self.language.is_es()) {
            fail!(self, "ES needs a constant subscript in an array of {what}");
        }
        if is_block || is_sampler {
            self.require(feature::GPU_SHADER5, "a subscript of samplers or blocks that is not constant")?;
        }
        if let Some(id) = root.filter(|_| self.unit[base].ty.is_array()) {
            self.unit[id].indexed = true;
        }
        Ok(())
    }

    /// Records that an array of unknown size has at least `len` elements.
    fn extend(&mut self, array: ExprId, len: u32) -> Result<()> {
        let Some(id) = self.unit.root_variable(array) else { return Ok(()) };
        let (position, name) = if let ExprKind::Member(block, index) = self.unit[array].kind
            && let Some(fields) = self.unit[block].ty.as_struct()
        {
            (1 + index, &fields.members[index].name)
        } else {
            (0, &self.unit[id].name)
        };
        self.check_builtin_length(name, len)?;
        let extent = &mut self.unit[id].extents[position];
        *extent = len.max(*extent);
        Ok(())
    }

    pub(super) fn mark_written(&mut self, mut target: ExprId) -> Result<()> {
        ensure!(
            self,
            !self.unit[target].memory.has(MemoryQualifiers::READ_ONLY),
            "what is `readonly` cannot be written"
        );
        let mut outermost_index = None;
        let id = loop {
            (target, outermost_index) = match self.unit[target].kind {
                ExprKind::Variable(id) => break id,
                ExprKind::Member(base, _) => (base, None),
                ExprKind::Index(base, index) => (base, Some(index)),
                ExprKind::Swizzle(base, ref picks) => {
                    let repeats = picks.iter().enumerate().any(|(position, pick)| picks[..position].contains(pick));
                    ensure!(self, !repeats, "a swizzle that repeats a component cannot be assigned");
                    (base, None)
                }
                ExprKind::Constant(_) => fail!(self, "a constant is read-only"),
                _ => fail!(self, "the target of the assignment is not an l-value"),
            };
        };
        let variable = &self.unit[id];
        ensure!(self, !variable.read_only, "`{}` is read-only", variable.link_name());
        if variable.is_per_vertex(self.language.stage) && !self.language.is_translated() {
            let is_own = |index: ExprId| matches!(self.unit[index].kind, ExprKind::Variable(id) if &*self.unit[id].name == "gl_InvocationID");
            ensure!(
                self,
                outermost_index.is_some_and(is_own),
                "a per-vertex output can only be written at `gl_InvocationID`"
            );
        }
        self.unit[id].writes += 1;
        Ok(())
    }
}
