//! The variables that read the framebuffer (EXT_shader_framebuffer_fetch and its kin).

use super::Parser;
use super::layout::Layout;
use super::qualifier::{Qualifiers, kind};
use crate::error::{Result, ensure};
use crate::language::feature;
use crate::tree::VariableId;
use crate::types::Type;

impl Parser<'_> {
    /// Takes out `noncoherent`. It changes nothing, since every fetch is coherent.
    pub(super) fn fetch_layout(&self, layout: &mut Layout, name: &str) -> Result<()> {
        if layout.flag("noncoherent") {
            return self.require(feature::NON_COHERENT_FETCH, "`noncoherent`");
        }
        self.require(feature::COHERENT_FETCH, &format!("`{name}` without `noncoherent`"))
    }

    /// One of the `gl_Last` variables may be declared again, with another precision.
    pub(super) fn redeclare_fetched(&mut self, qualifiers: &Qualifiers, id: VariableId, ty: &Type) -> Result<()> {
        let (name, mut layout) = (self.unit[id].name.clone(), qualifiers.layout.clone());
        self.allow_only(qualifiers, kind::PRECISION | kind::LAYOUT, &format!("`{name}`"))?;
        ensure!(self, *ty == self.unit[id].ty, "`{name}` of type {} is redeclared as {ty}", self.unit[id].ty);
        if &*name == "gl_LastFragData" {
            self.fetch_layout(&mut layout, &name)?;
        }
        self.unit[id].decoration.fetches = true;
        self.finish_layout(&layout, &name)
    }

    pub(super) fn check_fetches(&self) -> Result<()> {
        for variable in self.unit.variables.iter().filter(|it| it.used && it.name.starts_with("gl_LastFrag")) {
            let name = &variable.name;
            if &**name == "gl_LastFragData" {
                let is_allowed = variable.decoration.fetches || self.unit.language.has(feature::COHERENT_FETCH);
                ensure!(self, is_allowed, "`{name}` must be redeclared with `layout(noncoherent)`");
            } else {
                ensure!(self, !self.unit.layout.early_tests, "`{name}` cannot be read with `early_fragment_tests`");
            }
        }
        Ok(())
    }
}
