//! Completeness (GL 4.6 §8.17), and the views that draws sample.

use std::hash::Hash;
use std::sync::Arc;

use tilegl_interface::Dimensions;
use tilegl_raster::sample::{Swizzle, Wrap};
use tilegl_raster::{ImageView, TextureView};

use super::Texture;
use super::level::Level;
use super::parameter::{DepthMode, Parameters, SampledAspect};
use super::target::Target;
use crate::gl::api::format::Aspect;
use crate::gl::objects::cell::Watch;
use crate::gl::objects::sampler::SamplerState;

/// A texture as fixed function uses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FixedTexture {
    pub dimensions: Dimensions,
    /// For a depth texture, its depth mode.
    pub base_format: u32,
    pub shadow: bool,
}

/// Everything but the images that a view depends on.
#[derive(Clone, Copy, PartialEq)]
pub struct Inputs {
    /// With the unit's sampler object and bias.
    parameters: Parameters,
    seamless: bool,
}

fn depth_swizzle(mode: DepthMode) -> [Swizzle; 4] {
    let (depth, zero, one) = (Swizzle::Channel(0), Swizzle::Zero, Swizzle::One);
    match mode {
        DepthMode::Luminance => [depth, depth, depth, one],
        DepthMode::Intensity => [depth; 4],
        DepthMode::Alpha => [zero, zero, zero, depth],
        DepthMode::Red => [depth, zero, zero, one],
    }
}

/// What a texture unit adds to its textures' own parameters.
#[derive(Clone, Copy)]
pub struct UnitSampling {
    pub sampler: Option<SamplerState>,
    pub lod_bias: f32,
    pub seamless: bool,
}

impl Texture {
    /// The levels that sampling may reach, if they are all there and agree.
    pub fn complete_levels(&self, mipmapped: bool) -> Option<Vec<&Level>> {
        let [base, max] = self.level_range();
        let first = self.whole_level(base).map(|level| level.description).filter(|first| !first.is_empty())?;
        let steps =
            if mipmapped { self.target.halvings(first.size, first.border).min(max.checked_sub(base)?) } else { 0 };
        let agreeing = |step| {
            let level = self.whole_level(base + step)?;
            let (found, wanted) = (level.description, first.shrunk(step));
            let is_alike = found.format.stored == wanted.format.stored && found.format.base == wanted.format.base;
            (is_alike && (found.size, found.border) == (wanted.size, wanted.border)).then_some(level)
        };
        (0..=steps).map(agreeing).collect()
    }

    /// Whether it has all the levels that its own filter asks for.
    pub fn has_its_levels(&self) -> bool {
        let is_mipmapped = self.parameters.sampler.minify.1.is_some() && !self.target.is_multisample();
        self.immutable_levels.is_some() || self.complete_levels(is_mipmapped).is_some()
    }

    pub fn make_view(&self, Inputs { parameters, seamless }: Inputs) -> Option<TextureView> {
        let (state, is_filtered) = (parameters.sampler, !self.target.is_multisample());
        let levels = self.complete_levels(is_filtered && state.minify.1.is_some())?;
        let description = levels[0].description;
        let aspect = match (description.format.aspects(), parameters.aspect) {
            ([_, stencil], SampledAspect::Stencil) => *stencil,
            (aspects, _) => aspects[0],
        };
        let ImageView { format, first_layer, .. } = levels[0].plane(aspect, 0)?;
        let is_old_depth = description.format.is_old_es_depth();
        let is_raw_depth = aspect == Aspect::Depth && !(parameters.filters_depth || state.compares || is_old_depth);
        if (is_filtered && (format.is_integer() || is_raw_depth) && !state.is_nearest())
            || !self.target.suits(&state, 2)
        {
            return None;
        }
        let depth_mode = if is_old_depth { DepthMode::Luminance } else { parameters.depth_mode };
        let mut sampling = state.sampling();
        let modes = &mut sampling.modes;
        let channels = if aspect == Aspect::Depth { depth_swizzle(depth_mode) } else { Swizzle::IDENTITY };
        modes.swizzle = parameters.swizzle.map(|swizzle| match swizzle {
            Swizzle::Channel(index) => channels[usize::from(index)],
            constant => constant,
        });
        modes.framed = description.border > 0;
        // State that has no effect is left out, so that it does not make more code.
        modes.compare = modes.compare.filter(|_| aspect == Aspect::Depth);
        modes.seamless = (modes.seamless || seamless) && matches!(self.target, Target::Cube | Target::CubeArray);
        modes.wrap[self.target.axes()..].fill(Wrap::Edge);
        let images = levels.iter().map(|level| Some(level.plane(aspect, 0)?.image)).collect::<Option<_>>()?;
        let view = TextureView::new(if state.decodes_srgb { format } else { format.linear() }, images, &sampling);
        // The slices of a 3D texture shrink from level to level, and a view has them all.
        Some(if self.target == Target::Three { view } else { view.of_layers(first_layer, description.extent().layers) })
    }

    fn inputs(&self, unit: UnitSampling) -> Inputs {
        let mut parameters = Parameters { sampler: unit.sampler.unwrap_or(self.parameters.sampler), ..self.parameters };
        parameters.sampler.lod_bias += unit.lod_bias;
        Inputs { parameters, seamless: unit.seamless }
    }

    /// What a shader reads, unless the texture is incomplete. It is the same allocation for as long as nothing changes.
    pub fn sampled_view(
        &self,
        unit: UnitSampling,
        ignores_depth_mode: impl FnOnce() -> bool,
        is_fetched: impl FnOnce() -> bool,
        watch: &mut Watch,
    ) -> Option<Arc<TextureView>> {
        let mut inputs = self.inputs(unit);
        if inputs.parameters.depth_mode == DepthMode::Alpha && ignores_depth_mode() {
            inputs.parameters.depth_mode = DepthMode::Red;
        }
        // `texelFetch` always decodes (EXT_texture_sRGB_decode, table X.1).
        inputs.parameters.sampler.decodes_srgb = inputs.parameters.sampler.decodes_srgb || is_fetched();
        if self.target == Target::Buffer { self.buffer_view(inputs, watch) } else { self.view(inputs) }
    }

    /// `None` if it is incomplete.
    pub fn as_fixed(&self, unit: UnitSampling, dimensions: Dimensions) -> Option<FixedTexture> {
        let inputs = self.inputs(unit);
        let format = self.level(self.level_range()[0], 0).filter(|_| self.is_complete(inputs))?.description.format;
        let is_depth = format.has(Aspect::Depth);
        let base_format = if is_depth { inputs.parameters.depth_mode.into() } else { format.base };
        Some(FixedTexture { dimensions, base_format, shadow: is_depth && inputs.parameters.sampler.compares })
    }
}
