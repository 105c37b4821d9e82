//! Which qualifiers and types each kind of variable may have.

use tilegl_interface::Interpolation;

use super::Parser;
use super::layout::Layout;
use super::qualifier::{Qualifiers, kind};
use crate::builtin::variables::conflicting_outputs;
use crate::error::{Result, ensure, fail};
use crate::language::{Stage, feature};
use crate::limits;
use crate::tree::{Storage, Variable};
use crate::types::{Base, Decoration, Type};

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
            ("in", _) | ("attribute", Stage::Vertex) | ("varying", Stage::Fragment) => Storage::In,
            ("out", _) | ("varying", Stage::Vertex) => Storage::Out,
            ("varying", Stage::Geometry) if self.language.keeps_removed => Storage::Out,
            (_, stage) => fail!(self, "`{word}` cannot qualify a global variable in a {stage} shader"),
        })
    }

    /// Whether it passes between two shaders.
    pub(super) fn is_varying(&self, storage: Storage) -> bool {
        match storage {
            Storage::In => self.language.stage != Stage::Vertex,
            Storage::Out => self.language.stage != Stage::Fragment,
            _ => false,
        }
    }

    pub(super) fn may_be_invariant(&self, storage: Storage) -> bool {
        self.is_varying(storage) || (storage == Storage::Out && self.language.has(feature::INVARIANT_FRAGMENT_OUTPUTS))
    }

    /// Checks every qualifier but the contents of the layout.
    pub(super) fn check_qualifiers(&self, qualifiers: &Qualifiers, storage: Storage) -> Result<()> {
        let stored = kind::STORAGE | kind::LAYOUT;
        let (kinds, target) = match storage {
            Storage::Local | Storage::Global => (kind::CONST, "this variable"),
            Storage::Uniform => (stored | kind::SUBROUTINE, "a uniform"),
            // ARB_fragment_coord_conventions redeclares `gl_FragCoord` this way.
            Storage::In if qualifiers.storage == "varying" && self.language.has(feature::COORD_CONVENTIONS) => {
                (stored | kind::INVARIANT | kind::AUXILIARY, "a `varying`")
            }
            _ if qualifiers.storage == "attribute" => (kind::STORAGE, "an `attribute`"),
            _ if qualifiers.storage == "varying" => (kind::STORAGE | kind::INVARIANT | kind::AUXILIARY, "a `varying`"),
            _ if self.is_varying(storage) => {
                (stored | kind::INVARIANT | kind::AUXILIARY | kind::INTERPOLATION, "an input or output")
            }
            Storage::In => (stored, "a vertex shader input"),
            Storage::Out => (stored | kind::INVARIANT, "a fragment shader output"),
        };
        self.allow_only(qualifiers, kinds | kind::PRECISE | kind::PRECISION, target)?;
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
            Storage::Local | Storage::Global => {}
            Storage::Uniform => self.uniform_layout(&mut layout, name, &ty, &mut decoration)?,
            Storage::In | Storage::Out => {
                self.check_interface_type(storage, &ty, &decoration, name)?;
                self.interface_layout(&mut layout, storage, &mut decoration)?;
            }
        }
        self.finish_layout(&layout, "this variable")?;
        let variable = Variable::new(name, ty, storage);
        Ok(Variable { decoration, read_only: variable.read_only || qualifiers.has(kind::CONST), ..variable })
    }

    fn uniform_layout(&self, layout: &mut Layout, name: &str, ty: &Type, decoration: &mut Decoration) -> Result<()> {
        self.check_reported_length(name, ty)?;
        let after_first = ty.array_len().map_or(0, |len| len.saturating_sub(1));
        let locations = match ty.innermost() {
            Type::Subroutine(_) => limits::SUBROUTINE_UNIFORM_LOCATIONS,
            _ => limits::UNIFORM_LOCATIONS,
        };
        decoration.location =
            self.layout_value(layout, "location", feature::UNIFORM_LOCATION, locations.saturating_sub(after_first))?;
        if decoration.location.is_some() {
            self.require(feature::ATTRIB_LOCATION, "a uniform's location")?;
        }
        if let Type::Sampler(_) = ty.innermost() {
            let units = limits::COMBINED_TEXTURE_IMAGE_UNITS.saturating_sub(after_first);
            decoration.binding = self.layout_value(layout, "binding", feature::BINDINGS, units)?;
        }
        Ok(())
    }

    pub(super) fn interface_layout(
        &mut self,
        layout: &mut Layout,
        storage: Storage,
        decoration: &mut Decoration,
    ) -> Result<()> {
        let needs = if self.is_varying(storage) { feature::VARYING_LOCATION } else { feature::ATTRIB_LOCATION };
        // The linker checks the range, as it does for locations that come through the API.
        decoration.location = self.layout_value(layout, "location", needs, u32::MAX)?;
        if storage == Storage::Out {
            decoration.stream = self.layout_stream(layout, self.defaults.stream)?;
            if self.language.stage == Stage::Fragment && decoration.location.is_some() {
                decoration.index = self.layout_value(layout, "index", needs, 2)?;
            }
        }
        Ok(())
    }

    pub(super) fn check_interface_type(
        &self,
        storage: Storage,
        ty: &Type,
        decoration: &Decoration,
        name: &str,
    ) -> Result<()> {
        let contents = ty.contents();
        let has_integers = contents.has(Base::Int) || contents.has(Base::Uint);
        ensure!(self, !contents.has(Base::Bool), "the input or output `{name}` cannot hold booleans");
        if has_integers {
            self.require(feature::INTEGERS, "an integer input or output")?;
        }
        match (self.language.stage, storage) {
            (Stage::Vertex, Storage::In) => {
                ensure!(self, !contents.has_struct(), "the vertex input `{name}` cannot be a structure");
                if ty.is_array() {
                    self.require(feature::ARRAY_ATTRIBUTES, "an array as a vertex input")?;
                }
                if contents.has(Base::Double) {
                    self.require(feature::DOUBLE_ATTRIBUTES, "a double as a vertex input")?;
                }
            }
            (Stage::Fragment, Storage::Out) => {
                let is_color = ty.innermost().as_numeric().is_some_and(|it| !it.is_matrix() && it.base != Base::Double);
                ensure!(self, is_color, "the fragment output `{name}` cannot be of type {ty}");
            }
            (stage, _) => {
                if contents.has_struct() {
                    self.require(feature::STRUCT_VARYINGS, "a structure as an input or output")?;
                }
                let must_be_flat = stage == Stage::Fragment && (has_integers || contents.has(Base::Double));
                let is_flat = decoration.interpolation == Some(Interpolation::Flat);
                ensure!(
                    self,
                    is_flat || !must_be_flat,
                    "the fragment input `{name}` holds integers or doubles, so it must be `flat`"
                );
            }
        }
        Ok(())
    }

    pub(super) fn check_exclusive_outputs(&self) -> Result<()> {
        let written = self.unit.variables.iter().filter(|variable| variable.writes > 0);
        match conflicting_outputs(self.language.stage, written).filter(|_| self.language.stage == Stage::Fragment) {
            Some((first, second)) => fail!(self, "a shader cannot write both `{first}` and `{second}`"),
            None => Ok(()),
        }
    }
}
