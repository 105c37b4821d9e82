//! What happens to a fragment's colour: the alpha test, blending, logic ops and masks (GL 4.6 §17.3 and §17.4).

use tilegl_raster::state::{BlendEquation, BlendFactor, Compare};

use super::depth_stencil::COMPARES;
use super::prelude::*;
use super::table::{from_gl, to_gl};

const FACTORS: &[(u32, BlendFactor)] = {
    use BlendFactor::*;
    &[
        (GL_ZERO, Zero),
        (GL_ONE, One),
        (GL_SRC_COLOR, Source),
        (GL_ONE_MINUS_SRC_COLOR, OneMinusSource),
        (GL_SRC_ALPHA, SourceAlpha),
        (GL_ONE_MINUS_SRC_ALPHA, OneMinusSourceAlpha),
        (GL_DST_COLOR, Destination),
        (GL_ONE_MINUS_DST_COLOR, OneMinusDestination),
        (GL_DST_ALPHA, DestinationAlpha),
        (GL_ONE_MINUS_DST_ALPHA, OneMinusDestinationAlpha),
        (GL_CONSTANT_COLOR, Constant),
        (GL_ONE_MINUS_CONSTANT_COLOR, OneMinusConstant),
        (GL_CONSTANT_ALPHA, ConstantAlpha),
        (GL_ONE_MINUS_CONSTANT_ALPHA, OneMinusConstantAlpha),
        (GL_SRC1_COLOR, Second),
        (GL_ONE_MINUS_SRC1_COLOR, OneMinusSecond),
        (GL_SRC1_ALPHA, SecondAlpha),
        (GL_ONE_MINUS_SRC1_ALPHA, OneMinusSecondAlpha),
        (GL_SRC_ALPHA_SATURATE, AlphaSaturate),
    ]
};

const EQUATIONS: &[(u32, BlendEquation)] = &[
    (GL_FUNC_ADD, BlendEquation::Add),
    (GL_FUNC_SUBTRACT, BlendEquation::Subtract),
    (GL_FUNC_REVERSE_SUBTRACT, BlendEquation::ReverseSubtract),
    (GL_MIN, BlendEquation::Min),
    (GL_MAX, BlendEquation::Max),
];

const BUFFERS: usize = limits::DRAW_BUFFERS;

/// All of `GL_COLOR_BUFFER_BIT` but its capabilities, the draw buffers and clamping.
#[derive(Clone)]
pub struct ColorState {
    pub blends: [tilegl_raster::state::Blend; BUFFERS],
    pub blend_color: [f32; 4],
    pub masks: [[bool; 4]; BUFFERS],
    pub logic_op: u32,
    pub alpha_compare: Compare,
    pub alpha_reference: f32,
    /// Not clamped.
    pub clear: [f32; 4],
    clear_index: f32,
    index_mask: u32,
}

impl Default for ColorState {
    fn default() -> ColorState {
        ColorState {
            blends: Default::default(),
            blend_color: [0.0; 4],
            masks: [[true; 4]; _],
            logic_op: GL_COPY,
            alpha_compare: Compare::Always,
            alpha_reference: 0.0,
            clear: [0.0; 4],
            clear_index: 0.0,
            index_mask: u32::MAX,
        }
    }
}

fn buffer(index: u32) -> GlResult<std::ops::Range<usize>> {
    below("buf", index, BUFFERS).map(|index| index..index + 1)
}

impl Context {
    /// Takes source and destination factors, for colour and then, if they differ, for alpha.
    fn set_factors(&mut self, buffers: std::ops::Range<usize>, names: &[u32]) -> GlResult {
        let factor = |index: usize| from_gl(FACTORS, "a factor", names[index % names.len()]);
        let (source, destination) = ([factor(0)?, factor(2)?], [factor(1)?, factor(3)?]);
        self.color.blends[buffers]
            .iter_mut()
            .for_each(|blend| (blend.source, blend.destination) = (source, destination));
        Ok(())
    }

    fn set_equations(&mut self, buffers: std::ops::Range<usize>, names: &[u32]) -> GlResult {
        let equation = |index: usize| from_gl(EQUATIONS, "mode", names[index % names.len()]);
        let equations = [equation(0)?, equation(1)?];
        self.color.blends[buffers].iter_mut().for_each(|blend| blend.equation = equations);
        Ok(())
    }

    #[doc(alias = "glBlendFunc{,Separate}")]
    pub fn blend_func(&mut self, factors: &[u32]) -> GlResult {
        self.set_factors(0..BUFFERS, factors)
    }

    #[doc(alias = "glBlendFunc{,Separate}i")]
    pub fn blend_func_indexed(&mut self, index: u32, factors: &[u32]) -> GlResult {
        self.set_factors(buffer(index)?, factors)
    }

    #[doc(alias = "glBlendEquation{,Separate}")]
    pub fn blend_equation(&mut self, modes: &[u32]) -> GlResult {
        self.set_equations(0..BUFFERS, modes)
    }

    #[doc(alias = "glBlendEquation{,Separate}i")]
    pub fn blend_equation_indexed(&mut self, index: u32, modes: &[u32]) -> GlResult {
        self.set_equations(buffer(index)?, modes)
    }

    #[doc(alias = "glBlendColor")]
    pub fn blend_color(&mut self, red: f32, green: f32, blue: f32, alpha: f32) {
        self.color.blend_color = [red, green, blue, alpha];
    }

    #[doc(alias = "glClearColor")]
    pub fn clear_color(&mut self, red: f32, green: f32, blue: f32, alpha: f32) {
        self.color.clear = [red, green, blue, alpha];
    }

    #[doc(alias = "glColorMask")]
    pub fn color_mask(&mut self, red: bool, green: bool, blue: bool, alpha: bool) {
        self.color.masks.fill([red, green, blue, alpha]);
    }

    #[doc(alias = "glColorMaski")]
    pub fn color_mask_indexed(&mut self, index: u32, red: bool, green: bool, blue: bool, alpha: bool) -> GlResult {
        buffer(index).map(|buffer| self.color.masks[buffer].fill([red, green, blue, alpha]))
    }

    #[doc(alias = "glLogicOp")]
    pub fn logic_op(&mut self, op: u32) -> GlResult {
        if !(GL_CLEAR..=GL_SET).contains(&op) {
            return Err(GlError::bad_enum("opcode", op));
        }
        self.color.logic_op = op;
        Ok(())
    }

    #[doc(alias = "glAlphaFunc")]
    pub fn alpha_func(&mut self, compare: u32, reference: f32) -> GlResult {
        (self.color.alpha_compare, self.color.alpha_reference) = (from_gl(COMPARES, "func", compare)?, reference);
        Ok(())
    }

    #[doc(alias = "glClearIndex")]
    pub fn clear_index(&mut self, index: f32) {
        self.color.clear_index = index;
    }

    #[doc(alias = "glIndexMask")]
    pub fn index_mask(&mut self, mask: u32) {
        self.color.index_mask = mask;
    }
}

pub const QUERIES: &[Row] = &[
    Row::indexed(GL_BLEND, BUFFERS, |c, i| (c.enabled.blend >> i & 1 != 0).into()),
    Row::indexed(GL_BLEND_SRC, BUFFERS, |c, i| to_gl(FACTORS, c.color.blends[i].source[0])),
    Row::indexed(GL_BLEND_DST, BUFFERS, |c, i| to_gl(FACTORS, c.color.blends[i].destination[0])),
    Row::indexed(GL_BLEND_SRC_RGB, BUFFERS, |c, i| to_gl(FACTORS, c.color.blends[i].source[0])),
    Row::indexed(GL_BLEND_DST_RGB, BUFFERS, |c, i| to_gl(FACTORS, c.color.blends[i].destination[0])),
    Row::indexed(GL_BLEND_SRC_ALPHA, BUFFERS, |c, i| to_gl(FACTORS, c.color.blends[i].source[1])),
    Row::indexed(GL_BLEND_DST_ALPHA, BUFFERS, |c, i| to_gl(FACTORS, c.color.blends[i].destination[1])),
    Row::indexed(GL_BLEND_EQUATION_RGB, BUFFERS, |c, i| to_gl(EQUATIONS, c.color.blends[i].equation[0])),
    Row::indexed(GL_BLEND_EQUATION_ALPHA, BUFFERS, |c, i| to_gl(EQUATIONS, c.color.blends[i].equation[1])),
    Row::indexed(GL_COLOR_WRITEMASK, BUFFERS, |c, i| c.color.masks[i].into()),
    Row::new(GL_BLEND_COLOR, |c| c.queried_color(c.color.blend_color)),
    Row::new(GL_COLOR_CLEAR_VALUE, |c| c.queried_color(c.color.clear)),
    Row::new(GL_LOGIC_OP_MODE, |c| c.color.logic_op.into()),
    Row::new(GL_MAX_DUAL_SOURCE_DRAW_BUFFERS, |_| 1.into()),
    Row::new(GL_ALPHA_TEST_FUNC, |c| to_gl(COMPARES, c.color.alpha_compare)).compatibility(),
    Row::new(GL_ALPHA_TEST_REF, |c| c.queried_color([c.color.alpha_reference])).compatibility(),
    Row::new(GL_INDEX_CLEAR_VALUE, |c| c.color.clear_index.into()).compatibility(),
    Row::new(GL_INDEX_WRITEMASK, |c| Values::mask(c.color.index_mask)).compatibility(),
];
