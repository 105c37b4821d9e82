//! Which qualifiers and types each kind of variable may have.

use super::Parser;
use super::qualifier::{Qualifiers, kind};
use crate::builtin::variables::conflicting_outputs;
use crate::decoration::Decoration;
use crate::error::{Result, ensure, fail};
use crate::language::{Stage, feature};
use crate::tree::{Storage, Variable};
use crate::types::Type;

impl Parser<'_> {
    pub(super) fn storage(&self, qualifiers: &Qualifiers) -> Result<Storage> {
        let word = qualifiers.storage;
        if word.is_empty() {
            return Ok(if self.scopes.is_global() { Storage::Global } else { Storage::Local });
        }
        ensure!(self, self.scopes.is_global(), "`{word}` cannot qualify a local variable");
        if matches!(word, "in" | "out") {
            self.require(feature::IN_OUT, "a global `in` or `out`")?;
        }
        Ok(match (word, self.language.stage) {
            ("uniform", _) => Storage::Uniform,
            ("buffer", _) => Storage::Buffer,
            ("shared", Stage::Compute) => Storage::Shared,
            (_, Stage::Compute) => fail!(self, "`{word}` cannot qualify a global variable in a compute shader"),
            ("in", _) | ("attribute", Stage::Vertex) | ("varying", Stage::Fragment) => Storage::In,
            ("out", _) | ("varying", Stage::Vertex) => Storage::Out,
            ("inout", Stage::Fragment) => {
                self.require(feature::INOUT_COLORS, "a global `inout`")?;
                self.require(feature::FETCH, "a global `inout`").map(|()| Storage::Out)?
            }
            ("varying", Stage::Geometry) if self.language.keeps_removed => Storage::Out,
            (_, stage) => fail!(self, "`{word}` cannot qualify a global variable in a {stage} shader"),
        })
    }

    /// Whether it passes between two shaders.
    pub(super) fn is_varying(&self, storage: Storage) -> bool {
        match storage {
            Storage::In => !matches!(self.language.stage, Stage::Vertex | Stage::Compute),
            Storage::Out => self.language.stage < Stage::Fragment,
            _ => false,
        }
    }

    pub(super) fn may_be_invariant(&self, storage: Storage) -> bool {
        match storage {
            Storage::In => self.is_varying(storage) && self.language.has(feature::INVARIANT_INPUTS),
            Storage::Out => self.is_varying(storage) || self.language.has(feature::INVARIANT_FRAGMENT_OUTPUTS),
            _ => false,
        }
    }

    /// Checks every qualifier but the contents of the layout.
    pub(super) fn check_qualifiers(&self, qualifiers: &Qualifiers, storage: Storage) -> Result<()> {
        let stored = kind::STORAGE | kind::LAYOUT;
        let old = if self.language.has(feature::LOCATED_OLD_STORAGE) { stored } else { kind::STORAGE };
        let (kinds, target) = match storage {
            Storage::Local | Storage::Global => (kind::CONST, "this variable"),
            Storage::Uniform => (stored | kind::SUBROUTINE | kind::MEMORY, "a uniform"),
            Storage::Buffer => (stored | kind::MEMORY, "a buffer variable"),
            Storage::Shared => (kind::STORAGE, "a shared variable"),
            // ARB_fragment_coord_conventions redeclares `gl_FragCoord` this way.
            Storage::In if qualifiers.storage == "varying" && self.language.has(feature::COORD_CONVENTIONS) => {
                (stored | kind::INVARIANT | kind::AUXILIARY, "a `varying`")
            }
            _ if qualifiers.storage == "attribute" => (old, "an `attribute`"),
            _ if qualifiers.storage == "varying" && !self.language.has(feature::SHADER4) => {
                (old | kind::INVARIANT | kind::AUXILIARY, "a `varying`")
            }
            _ if self.is_varying(storage) => {
                (stored | kind::INVARIANT | kind::AUXILIARY | kind::INTERPOLATION, "an input or output")
            }
            Storage::In => (stored, "a vertex shader input"),
            Storage::Out => (stored | kind::INVARIANT, "a fragment shader output"),
        };
        self.allow_only(qualifiers, kinds | kind::PRECISE | kind::PRECISION, target)?;
        let is_misplaced = qualifiers.has(kind::INVARIANT) && !self.may_be_invariant(storage);
        ensure!(self, !is_misplaced || !self.language.is_es(), "`invariant` cannot qualify an input");
        let holds_patches = matches!(
            (self.language.stage, storage),
            (Stage::TessControl, Storage::Out) | (Stage::TessEvaluation, Storage::In)
        );
        ensure!(
            self,
            holds_patches || !qualifiers.decoration.patch,
            "`patch` is only for what passes between tessellation shaders"
        );
        Ok(())
    }

    pub(super) fn qualified_variable(&mut self, qualifiers: &Qualifiers, ty: Type, name: &str) -> Result<Variable> {
        let storage = self.storage(qualifiers)?;
        self.check_qualifiers(qualifiers, storage)?;
        self.check_memory_qualifiers(qualifiers, &ty)?;
        ensure!(self, ty != Type::Void, "`{name}` cannot be void");
        ensure!(
            self,
            storage == Storage::Uniform || !ty.contents().has_opaque(),
            "`{name}` of type {ty} must be a uniform"
        );
        let is_subroutine = matches!(ty.innermost(), Type::Subroutine(_));
        let is_well_marked =
            is_subroutine == qualifiers.has(kind::SUBROUTINE) && qualifiers.subroutine_types.is_empty();
        ensure!(self, is_well_marked, "`subroutine uniform` and subroutine types go together");
        let precision = self.precision_of(&ty, qualifiers.decoration.precision)?;
        let mut decoration = Decoration { precision, ..qualifiers.decoration };
        let mut layout = qualifiers.layout.clone();
        match storage {
            Storage::Local | Storage::Global | Storage::Shared => {}
            Storage::Buffer => fail!(self, "the buffer variable `{name}` must be in a block"),
            Storage::Uniform => self.uniform_layout(&mut layout, name, &ty, &mut decoration)?,
            Storage::In | Storage::Out => {
                self.check_interface_type(storage, &ty, &decoration, name)?;
                self.check_es_nesting(storage, &ty, &decoration, name)?;
                self.interface_layout(&mut layout, storage, &mut decoration)?;
                decoration.fetches = qualifiers.storage == "inout";
                if decoration.fetches {
                    self.fetch_layout(&mut layout, name)?;
                }
                decoration.component = self.layout_component(&mut layout, &ty, decoration.location.is_some())?;
                let is_per_vertex = self.language.stage == Stage::TessControl && !decoration.patch;
                self.check_capture(if is_per_vertex { ty.element() } else { &ty }, &decoration)?;
            }
        }
        self.finish_layout(&layout, "this variable")?;
        let variable = Variable::new(name, ty, storage);
        Ok(Variable { decoration, read_only: variable.read_only || qualifiers.has(kind::CONST), ..variable })
    }

    pub(super) fn check_exclusive_outputs(&self) -> Result<()> {
        let is_color = |it: &&Variable| it.storage == Storage::Out && it.builtin.is_none();
        let colors = || self.unit.variables.iter().filter(is_color);
        // With dual-source blending, the API can give locations too.
        let needs_locations =
            self.language.has(feature::LOCATED_OUTPUTS) && !self.language.has(feature::SECONDARY_COLORS);
        if self.language.stage == Stage::Fragment && needs_locations && colors().count() > 1 {
            ensure!(
                self,
                colors().all(|it| it.decoration.location.is_some()),
                "each of several outputs needs a location"
            );
        }
        let written = self.unit.variables.iter().filter(|variable| variable.writes > 0);
        match conflicting_outputs(self.language.stage, written).filter(|_| self.language.stage == Stage::Fragment) {
            Some((first, second)) => fail!(self, "a shader cannot write both `{first}` and `{second}`"),
            None => Ok(()),
        }
    }
}
