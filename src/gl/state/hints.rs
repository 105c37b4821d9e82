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
        Mipmap = GL_GENERATE_MIPMAP_HINT if MipmapHint,
    }
    pub enum Hint { DontCare = GL_DONT_CARE, Fastest = GL_FASTEST, Nicest = GL_NICEST }
}

#[derive(Clone)]
pub struct Hints {
    modes: [Hint; HintTarget::ROWS.len()],
    /// The least corner in clip space, then the greatest.
    pub bounding_box: [f32; 8],
}

impl Default for Hints {
    fn default() -> Hints {
        Hints { modes: [Hint::DontCare; _], bounding_box: [-1.0, -1.0, -1.0, 1.0, 1.0, 1.0, 1.0, 1.0] }
    }
}

impl Hints {
    pub fn get(&self, target: HintTarget) -> Hint {
        self.modes[target as usize]
    }

    pub fn set(&mut self, target: HintTarget, hint: Hint) {
        self.modes[target as usize] = hint;
    }
}
