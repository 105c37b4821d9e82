//! Completeness (GL 4.6 §8.17), and the views that draws sample.

use std::sync::Arc;

use tilegl_interface::{Dimensions, Sampler};
use tilegl_raster::sample::{Swizzle, Wrap};
use tilegl_raster::{Image, TextureView};

use super::parameter::{Parameters, suits_rectangle};
use super::storage::MAX_BUFFER_TEXELS;
use super::{Description, Target, Texture};
use crate::gl::format::Aspect;
use crate::gl::prelude::*;

/// A texture as fixed function uses it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FixedTexture {
    pub dimensions: Dimensions,
    /// For a depth texture, its depth mode.
    pub base_format: u32,
    pub shadow: bool,
}

/// In falling order of priority.
const FIXED_TARGETS: [(Target, Dimensions); 5] = [
    (Target::Cube, Dimensions::Cube),
    (Target::Three, Dimensions::Three),
    (Target::Rectangle, Dimensions::Rectangle),
    (Target::Two, Dimensions::Two),
    (Target::One, Dimensions::One),
];

/// Everything but the images that a view depends on.
#[derive(Clone, Copy, PartialEq)]
struct Inputs {
    /// With the unit's sampler object and bias.
    parameters: Parameters,
    seamless: bool,
}

/// Up to this many bytes, a fast copy costs too little to wait for.
const SMALL_TEXTURE: usize = 1 << 19;

/// A texture's view, and what decides when it gets a fast copy of the texels.
#[derive(Default)]
pub(super) struct ViewCache {
    /// The view is `None` if the texture is incomplete.
    current: Option<(Inputs, Option<Arc<TextureView>>)>,
    /// How often draws have asked for the current view.
    requests: u32,
    /// The requests to wait for. It grows each time a copy goes to waste, so a texture that keeps changing gets none.
    patience: u32,
}

impl ViewCache {
    pub fn clear(&mut self) {
        if self.current.take().and_then(|(_, view)| view).is_some_and(|view| view.has_fast_copy()) {
            self.patience = self.patience.saturating_add(2).saturating_mul(4);
        }
        self.requests = 0;
    }

    /// For a texture whose texels can change with no word to it.
    pub fn forbid_copies(&mut self) {
        if self.patience != u32::MAX {
            self.clear();
            self.patience = u32::MAX;
        }
    }

    fn get(&mut self, inputs: Inputs, make: impl FnOnce() -> Option<TextureView>) -> &mut Option<Arc<TextureView>> {
        if self.current.as_ref().is_some_and(|(known, _)| *known != inputs) {
            self.clear();
        }
        &mut self.current.get_or_insert_with(|| (inputs, make().map(Arc::new))).1
    }
}

fn depth_swizzle(mode: u32) -> [Swizzle; 4] {
    let (depth, zero, one) = (Swizzle::Channel(0), Swizzle::Zero, Swizzle::One);
    match mode {
        GL_LUMINANCE => [depth, depth, depth, one],
        GL_INTENSITY => [depth; 4],
        GL_ALPHA => [zero, zero, zero, depth],
        _ => [depth, zero, zero, one],
    }
}

impl Texture {
    fn is_complete(&self, inputs: Inputs) -> bool {
        self.view.borrow_mut().get(inputs, || self.make_view(inputs)).is_some()
    }

    fn view(&self, inputs: Inputs) -> Option<Arc<TextureView>> {
        let cache = &mut *self.view.borrow_mut();
        let view = cache.get(inputs, || self.make_view(inputs)).clone()?;
        let is_large = view.memories().next().is_some_and(|base| base.len() > SMALL_TEXTURE);
        let is_due = u64::from(cache.requests) == u64::from(cache.patience) + 2 * u64::from(is_large);
        cache.requests = cache.requests.saturating_add(1).min(u32::MAX - 1);
        let is_flat = matches!(self.target, Target::Two | Target::Rectangle);
        match (is_due && self.target.axes() > 1).then(|| view.with_fast_copy(is_flat)).flatten() {
            Some(fast) => Some(cache.get(inputs, || None).insert(Arc::new(fast)).clone()),
            None => Some(view),
        }
    }

    /// A buffer gets new memory without its textures hearing of it.
    fn buffer_view(&self, inputs: Inputs) -> Option<Arc<TextureView>> {
        let (memory, format) = (self.buffer.as_ref()?.borrow().memory.clone(), self.buffer_format?.stored);
        let mut cache = self.view.borrow_mut();
        let view = cache.get(inputs, || None);
        view.take_if(|view| !view.memories().any(|known| std::ptr::eq(known, &*memory)));
        Some(view.get_or_insert_with(|| Arc::new(TextureView::of_buffer(format, memory, MAX_BUFFER_TEXELS))).clone())
    }

    /// The images that sampling may reach, if they are all there and agree.
    pub(super) fn complete_levels(&self, mipmapped: bool) -> Option<(Description, Vec<Arc<Image>>)> {
        let [base, max] = self.level_range();
        let first = self.whole_level(base).map(|level| level.description).filter(|first| !first.is_empty())?;
        let steps =
            if mipmapped { self.target.halvings(first.size, first.border).min(max.checked_sub(base)?) } else { 0 };
        let image = |step| {
            let level = self.whole_level(base + step)?;
            let (found, wanted) = (level.description, first.shrunk(step));
            let is_alike = found.format.stored == wanted.format.stored && found.format.base == wanted.format.base;
            (is_alike && (found.size, found.border) == (wanted.size, wanted.border)).then(|| level.image.clone())
        };
        Some((first, (0..=steps).map(image).collect::<Option<_>>()?))
    }

    fn make_view(&self, Inputs { parameters, seamless }: Inputs) -> Option<TextureView> {
        let (state, is_filtered) = (parameters.sampler, !self.target.is_multisample());
        let (description, levels) = self.complete_levels(is_filtered && state.minify.1.is_some())?;
        let format = description.format;
        if (is_filtered && format.is_integer() && !state.is_nearest())
            || (self.target == Target::Rectangle && !suits_rectangle(&state))
        {
            return None;
        }
        let mut sampling = state.sampling();
        let modes = &mut sampling.modes;
        let channels = if format.has(Aspect::Depth) { depth_swizzle(parameters.depth_mode) } else { Swizzle::IDENTITY };
        modes.swizzle = parameters.swizzle.map(|swizzle| match swizzle {
            Swizzle::Channel(index) => channels[usize::from(index)],
            constant => constant,
        });
        modes.framed = description.border > 0;
        // State that has no effect is left out, so that it does not make more code.
        modes.compare = modes.compare.filter(|_| format.has(Aspect::Depth));
        modes.seamless = seamless && matches!(self.target, Target::Cube | Target::CubeArray);
        modes.wrap[self.target.axes()..].fill(Wrap::Edge);
        let stored = if state.decodes_srgb { format.stored } else { format.stored.linear() };
        let view = TextureView::new(stored, levels, &sampling);
        Some(if let Some(level) = self.borrowed_level() { view.of_layer(level.first_layer) } else { view })
    }
}

impl Context {
    fn view_inputs(&self, unit: usize, texture: &Texture) -> Inputs {
        let mut parameters = texture.parameters;
        if let Some(sampler) = self.textures.sampler(unit) {
            parameters.sampler = sampler.borrow().state;
        }
        parameters.sampler.lod_bias += self.unit_lod_bias(unit);
        Inputs { parameters, seamless: self.enabled.has(GL_TEXTURE_CUBE_MAP_SEAMLESS) }
    }

    /// What a shader's sampler reads. It is the same allocation for as long as nothing changes.
    pub fn texture_view(&mut self, unit: u32, sampler: Sampler) -> Arc<TextureView> {
        let texture = self.textures.texture(unit as usize, Target::of_sampler(sampler)).borrow();
        let mut inputs = self.view_inputs(unit as usize, &texture);
        if inputs.parameters.depth_mode == GL_ALPHA && sampler.shadow && self.reads_scalar_shadow(unit) {
            inputs.parameters.depth_mode = GL_RED;
        }
        let view = if texture.target == Target::Buffer { texture.buffer_view(inputs) } else { texture.view(inputs) };
        view.unwrap_or_else(|| self.textures.incomplete.clone())
    }

    /// The enabled target of the highest priority, if its texture is complete.
    pub fn fixed_texture(&self, unit: usize) -> Option<FixedTexture> {
        let &(target, dimensions) = FIXED_TARGETS.iter().find(|row| self.enabled.unit_has(unit, row.0.name()))?;
        let texture = self.textures.texture(unit, target).borrow();
        let inputs = self.view_inputs(unit, &texture);
        let base = texture.level(texture.level_range()[0], 0).filter(|_| texture.is_complete(inputs));
        let format = base?.description.format;
        let is_depth = format.has(Aspect::Depth);
        Some(FixedTexture {
            dimensions,
            base_format: if is_depth { inputs.parameters.depth_mode } else { format.base },
            shadow: is_depth && inputs.parameters.sampler.compares,
        })
    }
}
