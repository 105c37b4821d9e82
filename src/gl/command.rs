//! What a shim knows about its command, and the checks that all commands share.

use super::prelude::*;

pub struct Command {
    pub name: &'static str,
    pub compatibility_only: bool,
    /// It is legal between `glBegin` and `glEnd`, and leaves gathered vertices waiting for more.
    pub inside_begin: bool,
    pub changes: Changes,
}

impl Command {
    /// For what a `record:` method puts in a display list.
    pub const fn listed(name: &'static str) -> Command {
        Command { name, compatibility_only: false, inside_begin: false, changes: Changes::ALL }
    }
}

bitflags::bitflags! {
    /// What the next draw must work out again. Shims set these from the table in `src/abi/generator/rules.rs`.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Changes: u8 {
        const NONE = 0;
        /// The values of a program's own uniforms, other than samplers.
        const UNIFORMS = 1;
        /// The values of `StateVar`s.
        const STATE_VARS = 2;
        const ARRAYS = 4;
        /// Which memory a buffer has, whether it is mapped, and which buffers the blocks are in.
        const STORAGE = 16;
        const BUFFERS = 16 | 4;
        /// Anything else.
        const PIPELINE = 8;
        const ALL = 31;
    }
}

/// The digits in a command's name: `size` alone for `glUniform3f` or `glTexImage2D`, and both for a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub columns: usize,
    pub size: usize,
}

impl Context {
    /// Runs before the method of every command, also when a display list replays it.
    #[inline(always)]
    pub fn admit(&mut self, command: &Command) -> GlResult {
        if command.compatibility_only {
            require!(self.is_compatibility(), GL_INVALID_OPERATION, "a core context does not have this command");
        }
        if !command.inside_begin && self.immediate.is_busy() {
            self.require_outside_begin()?;
            self.flush_vertices();
        }
        self.changes |= command.changes;
        Ok(())
    }
}

/// How many values a vector command such as `glLightfv` reads for `pname`.
pub fn parameter_count(pname: u32) -> usize {
    match pname {
        GL_AMBIENT | GL_DIFFUSE | GL_SPECULAR | GL_EMISSION | GL_AMBIENT_AND_DIFFUSE | GL_POSITION => 4,
        GL_LIGHT_MODEL_AMBIENT | GL_FOG_COLOR | GL_TEXTURE_ENV_COLOR | GL_OBJECT_PLANE | GL_EYE_PLANE => 4,
        GL_TEXTURE_BORDER_COLOR | GL_TEXTURE_SWIZZLE_RGBA | GL_COLOR | GL_PATCH_DEFAULT_OUTER_LEVEL => 4,
        GL_SPOT_DIRECTION | GL_COLOR_INDEXES | GL_POINT_DISTANCE_ATTENUATION => 3,
        GL_PATCH_DEFAULT_INNER_LEVEL => 2,
        _ => 1,
    }
}
