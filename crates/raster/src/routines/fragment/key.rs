//! The state that the fragment stage's code depends on, and what follows from it.

use tilegl_interface::{Request, Sampling, Shader, Slot, System, slot};

use super::{fetch, inputs};
use crate::pipeline::layout::VertexLayout;
use crate::state::*;
use crate::{Format, MAX_COLOR_TARGETS};

/// The framebuffer's formats and what happens to fragments, without the state that cannot matter.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct TargetKey {
    pub(super) colors: [Option<Format>; MAX_COLOR_TARGETS],
    pub depth: Option<Format>,
    pub(super) has_stencil: bool,
    pub samples: u32,
    pub(super) modes: OutputModes,
    pub(super) limits_samples: bool,
    pub(super) counts_samples: bool,
}

impl TargetKey {
    pub fn new(description: &Description) -> TargetKey {
        let (framebuffer, mut modes) = (&description.framebuffer, description.output);
        let samples = framebuffer.extent.samples;
        let multisample = samples > 1 && description.raster.multisample;
        let colors = framebuffer.colors.each_ref().map(|target| target.as_ref().map(|target| target.format));
        // Nothing has an alpha to test or to cover with when the first target holds integers (GL 4.6 §17.3.4).
        let has_alpha = !colors[0].is_some_and(Format::is_integer);
        modes.depth = modes.depth.filter(|_| framebuffer.depth.is_some());
        modes.stencil = modes.stencil.filter(|_| framebuffer.stencil.is_some());
        modes.alpha_test = modes.alpha_test.filter(|&compare| has_alpha && compare != Compare::Always);
        modes.alpha_to_coverage &= multisample && has_alpha;
        modes.alpha_to_one &= multisample && has_alpha;
        modes.sample_shading &= multisample;
        TargetKey {
            colors,
            depth: framebuffer.depth.as_ref().map(|target| target.format),
            has_stencil: framebuffer.stencil.is_some(),
            samples,
            modes,
            limits_samples: multisample && !description.parameters.allowed_samples & ((1 << samples) - 1) != 0,
            counts_samples: description.samples_passed.is_some()
                || description.statistic(Statistic::FragmentInvocations).is_some(),
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct FragmentKey {
    pub layout: VertexLayout,
    pub corners: usize,
    pub raster: RasterModes,
    pub target: TargetKey,
}

impl FragmentKey {
    pub(super) fn is_multisample(&self) -> bool {
        self.raster.multisample && self.target.samples > 1
    }

    pub fn hidden_has_no_effect(&self, shader: &Shader) -> bool {
        let modes = &self.target.modes;
        let nearer_wins = modes.depth.is_some_and(|test| matches!(test.compare, Compare::Less | Compare::LessEqual));
        nearer_wins && modes.stencil.is_none() && !self.raster.depth_clamp && !must_precede_tests(shader)
    }

    pub(super) fn shades_each_sample(&self, shader: &Shader) -> bool {
        let names_sample = |request: &Request<_>| match *request {
            Request::Input(slot) => inputs::varying(shader, slot).sampling == Sampling::Sample,
            Request::System(value) => {
                matches!(value, System::SampleId | System::SamplePosition(_)) || fetch::is_fetched(value)
            }
            _ => false,
        };
        self.is_multisample() && (self.target.modes.sample_shading || shader.requests.iter().any(names_sample))
    }

    /// Whether one entry may stand for a row of whole blocks.
    pub(super) fn takes_rows(&self, shader: &Shader) -> bool {
        !self.shades_each_sample(shader) && !fetch::reads_targets(shader)
    }

    pub(super) fn may_smooth(&self) -> bool {
        let RasterModes { smooth_points, point_sprites, smooth_lines, smooth_polygons, .. } = self.raster;
        let may_be = |mode| self.drawn_as(mode) != [false; 2];
        (smooth_points && !point_sprites && may_be(PolygonMode::Point))
            || (smooth_lines && !self.is_multisample() && may_be(PolygonMode::Line))
            || (smooth_polygons && may_be(PolygonMode::Fill))
    }

    /// Whether front faces, and back faces, are drawn in this way.
    pub(super) fn drawn_as(&self, mode: PolygonMode) -> [bool; 2] {
        let RasterModes { polygon_modes, cull, .. } = self.raster;
        match self.corners {
            1 => [mode == PolygonMode::Point; 2],
            2 => [mode == PolygonMode::Line; 2],
            _ => [0, 1].map(|side| polygon_modes[if cull[side] { 1 - side } else { side }] == mode),
        }
    }

    /// Whether the depth and stencil tests can have all their effects before the shader runs.
    pub(super) fn tests_first(&self, shader: &Shader) -> bool {
        inputs::layout(shader).early_tests || !(self.may_drop(shader) || must_precede_tests(shader))
    }

    /// Whether the shader's results can take samples away.
    pub(super) fn may_drop(&self, shader: &Shader) -> bool {
        self.target.modes.alpha_test.is_some()
            || self.target.modes.alpha_to_coverage
            || self.may_smooth()
            || shader.writes(slot::fragment::SAMPLE_MASK)
            || shader.effects().discards
    }

    /// Whether a fragment that fails the depth test now would fail it, with no effect, after those before it are drawn.
    pub(super) fn can_reject_early(&self, shader: &Shader) -> bool {
        let modes = &self.target.modes;
        let is_one_way = modes.depth.is_some_and(|test| test.compare != Compare::NotEqual);
        is_one_way && modes.stencil.is_none() && !must_precede_tests(shader)
    }

    /// Whether `admit` can find that a covered sample is not to be drawn.
    pub(super) fn may_reject(&self, shader: &Shader) -> bool {
        let modes = &self.target.modes;
        self.target.limits_samples
            || self.raster.line_stipple
            || self.raster.polygon_stipple
            || self.can_reject_early(shader)
            || (self.tests_first(shader) && (modes.depth.is_some() || modes.stencil.is_some()))
    }

    /// Each target that the shader and the masks let change, with the first slot of its colour.
    pub(super) fn written_targets(&self, shader: &Shader) -> impl Iterator<Item = (usize, Format, Slot)> {
        use slot::fragment::COLOR;
        self.target.colors.iter().enumerate().filter_map(move |(index, format)| {
            let broadcasts = inputs::layout(shader).broadcast_color || self.target.modes.broadcast_color;
            let first = if broadcasts { COLOR } else { COLOR + 4 * index as u32 };
            let is_written =
                (first..first + 4).any(|slot| shader.writes(slot)) && self.target.modes.masks[index] != [false; 4];
            Some((index, format.filter(|_| is_written)?, first))
        })
    }
}

/// Whether it decides what is tested, reads what the tests change, or must run even for what fails (GL 4.6 §14.9).
fn must_precede_tests(shader: &Shader) -> bool {
    let sets_tested_values = shader.writes(slot::fragment::DEPTH) || shader.writes(slot::fragment::STENCIL);
    let reads_tested_values = shader.reads_system(System::LastDepth) || shader.reads_system(System::LastStencil);
    !inputs::layout(shader).early_tests
        && (sets_tested_values || reads_tested_values || shader.effects().writes_memory())
}
