//! What only the compatibility profile and OpenGL ES 1.1 have: fixed function, immediate mode, display lists and their relatives.
//!
//! The rest of the state machine reaches it through [`interface`] alone.

mod accumulate;
mod arrays;
mod assembly;
mod attribute_stack;
mod embedded;
mod evaluator;
mod fixed;
mod immediate;
pub mod interface;
mod list;
mod marked;
mod pipeline;
mod pixel;
mod raster_position;
mod render_mode;
mod residence;
mod selector;

use interface::Legacy;

use crate::gl::context::Context;
use crate::gl::state::State;

/// For working out values and keys.
struct Reading<'a> {
    state: &'a State,
    legacy: &'a Legacy,
}

/// For selection, feedback and the raster position.
struct Reporting<'a> {
    state: &'a State,
    legacy: &'a mut Legacy,
}

impl Context {
    pub(in crate::gl::legacy) fn reading(&self) -> Reading<'_> {
        Reading { state: &self.state, legacy: &self.legacy }
    }
}
