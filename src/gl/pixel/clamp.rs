//! `glClampColor`.

use crate::gl::prelude::*;

/// Each is `GL_TRUE`, `GL_FALSE` or `GL_FIXED_ONLY`.
#[derive(Clone, Copy)]
pub struct Clamps {
    pub vertex: u32,
    pub fragment: u32,
    pub read: u32,
}

impl Clamps {
    pub fn new(is_compatibility: bool) -> Clamps {
        let (vertex, fragment) = if is_compatibility { (GL_TRUE, GL_FIXED_ONLY) } else { (GL_FALSE, GL_FALSE) };
        Clamps { vertex, fragment, read: GL_FIXED_ONLY }
    }
}

impl Context {
    #[doc(alias = "glClampColor")]
    pub fn clamp_color(&mut self, target: u32, clamp: u32) -> GlResult {
        one_of("clamp", clamp, &[GL_TRUE, GL_FALSE, GL_FIXED_ONLY])?;
        match (target, self.is_compatibility()) {
            (GL_CLAMP_VERTEX_COLOR, true) => self.pixels.clamps.vertex = clamp,
            (GL_CLAMP_FRAGMENT_COLOR, true) => self.pixels.clamps.fragment = clamp,
            (GL_CLAMP_READ_COLOR, _) => self.pixels.clamps.read = clamp,
            _ => return Err(GlError::bad_enum("target", target)),
        }
        Ok(())
    }

    pub fn clamps_vertex_color(&self) -> bool {
        self.clamps_drawn(self.pixels.clamps.vertex)
    }

    pub fn clamps_fragment_color(&self) -> bool {
        self.clamps_drawn(self.pixels.clamps.fragment)
    }

    /// A colour that fragments use, as they and queries see it.
    pub fn fragment_constant<const N: usize>(&self, color: [f32; N]) -> [f32; N] {
        if self.clamps_fragment_color() { color.map(saturate) } else { color }
    }

    pub fn queried_color<const N: usize>(&self, color: [f32; N]) -> Values {
        Values::normalized(self.fragment_constant(color))
    }

    fn clamps_drawn(&self, clamp: u32) -> bool {
        clamp == GL_TRUE || (clamp == GL_FIXED_ONLY && self.draws_only_fixed_point())
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_CLAMP_VERTEX_COLOR, |c| c.pixels.clamps.vertex.into()).compatibility(),
    Row::new(GL_CLAMP_FRAGMENT_COLOR, |c| c.pixels.clamps.fragment.into()).compatibility(),
    Row::new(GL_CLAMP_READ_COLOR, |c| c.pixels.clamps.read.into()),
];
