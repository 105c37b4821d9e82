//! What happens to a fragment's colour: the alpha test, blending, logic ops and masks (GL 4.6 §17.3 and §17.4).

use tilegl_interface::AdvancedBlend;
use tilegl_raster::state::{BlendEquation, BlendFactor};

use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::base::table::{from_gl, to_gl};
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::sampler::COMPARES;
use crate::gl::state::color::LogicOp;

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
    (GL_MULTIPLY, BlendEquation::Advanced(AdvancedBlend::Multiply)),
    (GL_SCREEN, BlendEquation::Advanced(AdvancedBlend::Screen)),
    (GL_OVERLAY, BlendEquation::Advanced(AdvancedBlend::Overlay)),
    (GL_DARKEN, BlendEquation::Advanced(AdvancedBlend::Darken)),
    (GL_LIGHTEN, BlendEquation::Advanced(AdvancedBlend::Lighten)),
    (GL_COLORDODGE, BlendEquation::Advanced(AdvancedBlend::ColorDodge)),
    (GL_COLORBURN, BlendEquation::Advanced(AdvancedBlend::ColorBurn)),
    (GL_HARDLIGHT, BlendEquation::Advanced(AdvancedBlend::HardLight)),
    (GL_SOFTLIGHT, BlendEquation::Advanced(AdvancedBlend::SoftLight)),
    (GL_DIFFERENCE, BlendEquation::Advanced(AdvancedBlend::Difference)),
    (GL_EXCLUSION, BlendEquation::Advanced(AdvancedBlend::Exclusion)),
    (GL_HSL_HUE, BlendEquation::Advanced(AdvancedBlend::Hue)),
    (GL_HSL_SATURATION, BlendEquation::Advanced(AdvancedBlend::Saturation)),
    (GL_HSL_COLOR, BlendEquation::Advanced(AdvancedBlend::Color)),
    (GL_HSL_LUMINOSITY, BlendEquation::Advanced(AdvancedBlend::Luminosity)),
];

const BUFFERS: usize = limits::DRAW_BUFFERS;

fn buffer(index: u32) -> GlResult<std::ops::Range<usize>> {
    below("buf", index, BUFFERS).map(|index| index..index + 1)
}

impl Context {
    /// Takes source and destination factors, for colour and then, if they differ, for alpha.
    fn set_factors(&mut self, buffers: std::ops::Range<usize>, names: &[u32]) -> GlResult {
        // OpenGL ES 1.1 has no blend colour and no second source, whose enums all come later.
        let factor = |index: usize| match names[index % names.len()] {
            name if name > GL_SRC_ALPHA_SATURATE && self.api.has(Feature::Es1) => {
                Err(GlError::bad_enum("a factor", name))
            }
            name => from_gl(FACTORS, "a factor", name),
        };
        let (source, destination) = ([factor(0)?, factor(2)?], [factor(1)?, factor(3)?]);
        self.state.color.set_factors(buffers, source, destination);
        Ok(())
    }

    fn set_equations(&mut self, buffers: std::ops::Range<usize>, names: &[u32]) -> GlResult {
        let equation = |index: usize| from_gl(EQUATIONS, "mode", names[index % names.len()]);
        let equations = [equation(0)?, equation(1)?];
        let takes_advanced = names.len() == 1 && self.api.has(Feature::AdvancedBlending);
        if let Some(index) = equations.iter().position(|it| matches!(it, BlendEquation::Advanced(_)) && !takes_advanced)
        {
            return Err(GlError::bad_enum("mode", names[index]));
        }
        self.state.color.set_equations(buffers, equations);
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

    /// Blending and fetching always see every earlier fragment, so there is nothing to wait for.
    #[doc(alias = "glBlendBarrier glFramebufferFetchBarrierEXT")]
    pub fn blend_barrier(&mut self) {}

    #[doc(alias = "glBlendColor")]
    pub fn blend_color(&mut self, red: f32, green: f32, blue: f32, alpha: f32) {
        self.state.color.set_blend_color([red, green, blue, alpha]);
    }

    #[doc(alias = "glClearColor")]
    pub fn clear_color(&mut self, red: f32, green: f32, blue: f32, alpha: f32) {
        self.state.clears.set_color([red, green, blue, alpha]);
    }

    #[doc(alias = "glColorMask")]
    pub fn color_mask(&mut self, red: bool, green: bool, blue: bool, alpha: bool) {
        self.state.color.set_masks(0..BUFFERS, [red, green, blue, alpha]);
    }

    #[doc(alias = "glColorMaski")]
    pub fn color_mask_indexed(&mut self, index: u32, red: bool, green: bool, blue: bool, alpha: bool) -> GlResult {
        buffer(index).map(|buffer| self.state.color.set_masks(buffer, [red, green, blue, alpha]))
    }

    #[doc(alias = "glLogicOp")]
    pub fn logic_op(&mut self, op: u32) -> GlResult {
        LogicOp::from_gl(op).map(|op| self.state.color.set_logic_op(op))
    }

    #[doc(alias = "glAlphaFunc")]
    pub fn alpha_func(&mut self, compare: u32, reference: f32) -> GlResult {
        self.state.color.set_alpha_compare(from_gl(COMPARES, "func", compare)?);
        self.state.color.set_alpha_reference(reference);
        Ok(())
    }

    #[doc(alias = "glClearIndex")]
    pub fn clear_index(&mut self, index: f32) {
        self.state.clears.set_index(index);
    }

    #[doc(alias = "glIndexMask")]
    pub fn index_mask(&mut self, mask: u32) {
        self.state.color.set_index_mask(mask);
    }
}

pub const QUERIES: &[Row] = &[
    Row::indexed(GL_BLEND, BUFFERS, |c, i| (c.state.enabled.blend() >> i & 1 != 0).into()),
    Row::indexed(GL_BLEND_SRC, BUFFERS, |c, i| to_gl(FACTORS, c.state.color.blends()[i].source[0]))
        .needs(Feature::FirstBlending),
    Row::indexed(GL_BLEND_DST, BUFFERS, |c, i| to_gl(FACTORS, c.state.color.blends()[i].destination[0]))
        .needs(Feature::FirstBlending),
    Row::indexed(GL_BLEND_SRC_RGB, BUFFERS, |c, i| to_gl(FACTORS, c.state.color.blends()[i].source[0])),
    Row::indexed(GL_BLEND_DST_RGB, BUFFERS, |c, i| to_gl(FACTORS, c.state.color.blends()[i].destination[0])),
    Row::indexed(GL_BLEND_SRC_ALPHA, BUFFERS, |c, i| to_gl(FACTORS, c.state.color.blends()[i].source[1])),
    Row::indexed(GL_BLEND_DST_ALPHA, BUFFERS, |c, i| to_gl(FACTORS, c.state.color.blends()[i].destination[1])),
    Row::indexed(GL_BLEND_EQUATION_RGB, BUFFERS, |c, i| to_gl(EQUATIONS, c.state.color.blends()[i].equation[0])),
    Row::indexed(GL_BLEND_EQUATION_ALPHA, BUFFERS, |c, i| to_gl(EQUATIONS, c.state.color.blends()[i].equation[1])),
    Row::indexed(GL_COLOR_WRITEMASK, BUFFERS, |c, i| c.state.color.masks()[i].into()),
    Row::new(GL_BLEND_COLOR, |c| c.state.queried_color(c.state.color.blend_color())).needs(Feature::Shaders),
    Row::new(GL_COLOR_CLEAR_VALUE, |c| c.state.queried_color(c.state.clears.color())),
    Row::new(GL_LOGIC_OP_MODE, |c| (GL_CLEAR + u32::from(c.state.color.logic_op().table())).into())
        .needs(Feature::FirstBlending),
    Row::new(GL_MAX_DUAL_SOURCE_DRAW_BUFFERS, |_| 1.into()).needs(Feature::Shaders),
    Row::new(GL_FRAGMENT_SHADER_DISCARDS_SAMPLES_EXT, |_| true.into()).needs(Feature::Shaders),
    Row::new(GL_ALPHA_TEST_FUNC, |c| to_gl(COMPARES, c.state.color.alpha_compare())).needs(Feature::FixedFunction),
    Row::new(GL_ALPHA_TEST_REF, |c| c.state.queried_color([c.state.color.alpha_reference()]))
        .needs(Feature::FixedFunction),
    Row::new(GL_INDEX_CLEAR_VALUE, |c| c.state.clears.index().into()).needs(Feature::ColorIndices),
    Row::new(GL_INDEX_WRITEMASK, |c| Values::mask(c.state.color.index_mask())).needs(Feature::ColorIndices),
];
