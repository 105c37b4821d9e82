//! `glEnable` and its relatives.

use crate::gl::api::capabilities::Capability;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::state::capability::Indexed;

fn indexed(name: u32, index: u32) -> GlResult<(Indexed, usize)> {
    let capability = Indexed::from_gl(name).ok_or_else(|| GlError::bad_enum("target", name))?;
    Ok((capability, below("index", index, capability.count())?))
}

impl Context {
    #[doc(alias = "glEnable")]
    pub fn enable(&mut self, capability: u32) -> GlResult {
        self.set_capability(capability, true)
    }

    #[doc(alias = "glDisable")]
    pub fn disable(&mut self, capability: u32) -> GlResult {
        self.set_capability(capability, false)
    }

    #[doc(alias = "glIsEnabled")]
    pub fn is_enabled(&mut self, name: u32) -> GlResult<bool> {
        if let Some(on) = self.legacy_capability(name)? {
            return Ok(on);
        }
        Capability::parse(self.api, name)?;
        Ok(Indexed::from_gl(name)
            .map_or_else(|| self.state.enabled.has(name), |indexed| self.state.enabled.has_indexed(indexed, 0)))
    }

    #[doc(alias = "glEnablei")]
    pub fn enable_indexed(&mut self, name: u32, index: u32) -> GlResult {
        self.set_indexed_capability(name, index, true)
    }

    #[doc(alias = "glDisablei")]
    pub fn disable_indexed(&mut self, name: u32, index: u32) -> GlResult {
        self.set_indexed_capability(name, index, false)
    }

    #[doc(alias = "glIsEnabledi")]
    pub fn is_enabled_indexed(&mut self, name: u32, index: u32) -> GlResult<bool> {
        if self.is_unit_capability(name) {
            return self.on_unit(index, |context| context.is_enabled(name));
        }
        indexed(name, index).map(|(capability, index)| self.state.enabled.has_indexed(capability, index))
    }

    fn set_indexed_capability(&mut self, name: u32, index: u32, on: bool) -> GlResult {
        if self.is_unit_capability(name) {
            return self.on_unit(index, |context| context.set_capability(name, on));
        }
        indexed(name, index).map(|(capability, index)| self.state.enabled.set_indexed(capability, 1 << index, on))
    }

    fn set_capability(&mut self, name: u32, on: bool) -> GlResult {
        if !self.set_legacy_capability(name, on)? {
            self.state.enabled.set(Capability::parse(self.api, name)?, on);
        }
        Ok(())
    }
}
