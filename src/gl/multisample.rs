//! Coverage and sample shading (GL 4.6 §14.3.1 and §14.9.3).

use super::prelude::*;

#[derive(Clone)]
pub struct MultisampleState {
    coverage: f32,
    invert: bool,
    mask: u32,
    pub min_shading: f32,
}

impl Default for MultisampleState {
    fn default() -> MultisampleState {
        MultisampleState { coverage: 1.0, invert: false, mask: u32::MAX, min_shading: 0.0 }
    }
}

impl Context {
    /// The samples that the coverage value and the sample mask let through.
    pub fn allowed_samples(&self, samples: u32) -> u32 {
        let MultisampleState { coverage, invert, mask, .. } = self.multisample;
        let covered = (1 << (coverage * samples as f32 + 0.5) as u32) - 1;
        let if_enabled = |capability, bits| if self.enabled.has(capability) { bits } else { u32::MAX };
        if_enabled(GL_SAMPLE_COVERAGE, if invert { !covered } else { covered }) & if_enabled(GL_SAMPLE_MASK, mask)
    }

    #[doc(alias = "glSampleCoverage")]
    pub fn sample_coverage(&mut self, value: f32, invert: bool) {
        (self.multisample.coverage, self.multisample.invert) = (saturate(value), invert);
    }

    #[doc(alias = "glSampleMaski")]
    pub fn sample_mask(&mut self, word: u32, mask: u32) -> GlResult {
        below("maskNumber", word, 1).map(|_| self.multisample.mask = mask)
    }

    #[doc(alias = "glMinSampleShading")]
    pub fn min_sample_shading(&mut self, value: f32) {
        self.multisample.min_shading = saturate(value);
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_SAMPLE_COVERAGE_VALUE, |c| c.multisample.coverage.into()),
    Row::new(GL_SAMPLE_COVERAGE_INVERT, |c| c.multisample.invert.into()),
    Row::indexed(GL_SAMPLE_MASK_VALUE, 1, |c, _| Values::mask(c.multisample.mask)).index_required(),
    Row::new(GL_MAX_SAMPLE_MASK_WORDS, |_| 1.into()),
    Row::new(GL_MIN_SAMPLE_SHADING_VALUE, |c| c.multisample.min_shading.into()),
];
