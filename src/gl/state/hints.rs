//! Hints, which are kept and change nothing.

use crate::gl::api::GlEnum;
use crate::gl::base::prelude::*;

gl_enum! {
    pub enum HintTarget {
        LineSmooth = GL_LINE_SMOOTH_HINT,
        PolygonSmooth = GL_POLYGON_SMOOTH_HINT,
        Compression = GL_TEXTURE_COMPRESSION_HINT,
        Derivative = GL_FRAGMENT_SHADER_DERIVATIVE_HINT,
        Perspective = GL_PERSPECTIVE_CORRECTION_HINT if FixedFunction,
        PointSmooth = GL_POINT_SMOOTH_HINT if FixedFunction,
        Fog = GL_FOG_HINT if FixedFunction,
        Mipmap = GL_GENERATE_MIPMAP_HINT if FixedFunction,
    }
    pub enum Hint { DontCare = GL_DONT_CARE, Fastest = GL_FASTEST, Nicest = GL_NICEST }
}

#[derive(Clone, Default)]
pub struct Hints([Option<Hint>; HintTarget::ROWS.len()]);

impl Hints {
    pub fn get(&self, target: HintTarget) -> Hint {
        self.0[target as usize].unwrap_or(Hint::DontCare)
    }

    pub fn set(&mut self, target: HintTarget, hint: Hint) {
        self.0[target as usize] = Some(hint);
    }
}
