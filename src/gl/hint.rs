//! Hints, which are kept and change nothing.

use super::prelude::*;

const CORE_TARGETS: usize = 4;
const TARGETS: [u32; 8] = [
    GL_LINE_SMOOTH_HINT,
    GL_POLYGON_SMOOTH_HINT,
    GL_TEXTURE_COMPRESSION_HINT,
    GL_FRAGMENT_SHADER_DERIVATIVE_HINT,
    GL_PERSPECTIVE_CORRECTION_HINT,
    GL_POINT_SMOOTH_HINT,
    GL_FOG_HINT,
    GL_GENERATE_MIPMAP_HINT,
];

#[derive(Clone)]
pub struct Hints([u32; TARGETS.len()]);

impl Default for Hints {
    fn default() -> Hints {
        Hints([GL_DONT_CARE; _])
    }
}

impl Context {
    #[doc(alias = "glHint")]
    pub fn hint(&mut self, target: u32, mode: u32) -> GlResult {
        let known = if self.is_compatibility() { &TARGETS[..] } else { &TARGETS[..CORE_TARGETS] };
        let index =
            known.iter().position(|&known| known == target).ok_or_else(|| GlError::bad_enum("target", target))?;
        self.hints.0[index] = one_of("mode", mode, &[GL_DONT_CARE, GL_FASTEST, GL_NICEST])?;
        Ok(())
    }
}

const fn row<const INDEX: usize>() -> Row {
    let row = Row::new(TARGETS[INDEX], |c| c.hints.0[INDEX].into());
    if INDEX < CORE_TARGETS { row } else { row.compatibility() }
}

pub const QUERIES: &[Row] =
    &[row::<0>(), row::<1>(), row::<2>(), row::<3>(), row::<4>(), row::<5>(), row::<6>(), row::<7>()];
