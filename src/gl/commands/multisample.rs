//! Coverage and sample shading (GL 4.6 §14.3.1 and §14.9.3).

use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;

impl Context {
    #[doc(alias = "glSampleCoverage")]
    pub fn sample_coverage(&mut self, value: f32, invert: bool) {
        self.state.multisample.set_coverage(saturate(value));
        self.state.multisample.set_invert(invert);
    }

    #[doc(alias = "glSampleMaski")]
    pub fn sample_mask(&mut self, word: u32, mask: u32) -> GlResult {
        below("maskNumber", word, 1).map(|_| self.state.multisample.set_mask(mask))
    }

    #[doc(alias = "glMinSampleShading")]
    pub fn min_sample_shading(&mut self, value: f32) {
        self.state.multisample.set_min_shading(saturate(value));
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_SAMPLE_COVERAGE_VALUE, |c| c.state.multisample.coverage().into()),
    Row::new(GL_SAMPLE_COVERAGE_INVERT, |c| c.state.multisample.invert().into()),
    Row::indexed(GL_SAMPLE_MASK_VALUE, 1, |c, _| (c.state.multisample.mask() as i32).into()).index_required(),
    Row::new(GL_MAX_SAMPLE_MASK_WORDS, |_| 1.into()),
    Row::new(GL_MIN_SAMPLE_SHADING_VALUE, |c| c.state.multisample.min_shading().into()),
];
