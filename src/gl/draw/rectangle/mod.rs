//! Pixel rectangles and bitmaps, which have vertex stages of their own and take part in nothing before rasterization.

pub mod shader;

use std::hash::{Hash, Hasher};
use std::sync::{Arc, Weak};

use shader::{Kind, Uniforms, VERTEX_SHADER, wrap};
use tilegl_interface::Shader;
use tilegl_raster::state::{
    Compare, DepthTest, Elements, FRAGMENT, OutputModes, RasterModes, StencilOp, StencilTest, Topology, VERTEX,
    Viewport, Viewports,
};
use tilegl_raster::{Rect, TextureView};
use tilegl_system::cache::{Cache, Key, Weight};

use super::snapshot::{PER_DRAW, Snapshot, Watches, has_blocks};
use super::stages::{EMPTY_SHADERS, empty_stage, supplied_stages};
use super::{Draw, Drawing, Instances};
use crate::gl::base::prelude::*;
use crate::gl::objects::cell::Object;
use crate::gl::objects::stage::{Stage, Stages};
use crate::gl::state::group::Changes;

const CACHE_BYTES: usize = 8 << 20;

pub struct Rectangles {
    uniforms: Object<Vec<u32>>,
    wrapped: Cache<Wrapping, Arc<Shader>>,
}

/// A fragment shader, by identity, and the kind of pixels that it is wrapped for.
struct Wrapping(Weak<Shader>, Kind);

impl PartialEq for Wrapping {
    fn eq(&self, other: &Wrapping) -> bool {
        self.0.ptr_eq(&other.0) && self.1 == other.1
    }
}

impl Eq for Wrapping {}

impl Hash for Wrapping {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.as_ptr().hash(hasher);
    }
}

impl Key for Wrapping {
    fn is_alive(&self) -> bool {
        self.0.strong_count() > 0
    }
}

impl Default for Rectangles {
    fn default() -> Rectangles {
        Rectangles { uniforms: Object::default(), wrapped: Cache::new(CACHE_BYTES) }
    }
}

impl Rectangles {
    fn wrapped(&mut self, inner: &Arc<Shader>, kind: Kind) -> Arc<Shader> {
        let key = Wrapping(Arc::downgrade(inner), kind);
        self.wrapped.get(&key).cloned().unwrap_or_else(|| {
            let shader = Arc::new(wrap(inner, kind));
            self.wrapped.insert(key, shader.clone(), Weight { own_bytes: shader.bytes(), shared: Vec::new() });
            shader
        })
    }
}

impl Draw<'_> {
    /// The last rectangle's snapshot, if no state has changed since.
    fn rectangle_snapshot(&self) -> Option<&Snapshot> {
        self.drawing
            .snapshot
            .as_ref()
            .filter(|known| known.rectangle.is_some() && PER_DRAW.contains(self.drawing.changes))
    }

    /// The whole framebuffer, if the state allows drawing.
    pub fn rectangle_area(&mut self) -> GlResult<Rect> {
        self.drawing.poll(self.renderer);
        if let Some(snapshot) = self.rectangle_snapshot() {
            return Ok(snapshot.state.description().framebuffer.rect());
        }
        let area = self.state.draw_targets()?.rect();
        self.programmable_stages().map(|_| area)
    }

    /// `views` are for the samplers that `kind` adds.
    pub fn draw_rectangle(&mut self, kind: Kind, views: &[Arc<TextureView>], uniforms: &Uniforms) -> GlResult {
        if self.state.queries.condition_fails() {
            return Ok(());
        }
        bytemuck::cast_slice(std::slice::from_ref(uniforms))
            .clone_into(&mut self.drawing.rectangles.uniforms.borrow_mut());
        let is_same = |known: &Snapshot| {
            let textures = known.state.description().stages[FRAGMENT].iter().flat_map(|stage| &stage.textures);
            known.rectangle == Some(kind) && textures.rev().zip(views.iter().rev()).all(|(a, b)| Arc::ptr_eq(a, b))
        };
        self.drawing.poll(self.renderer);
        if !self.rectangle_snapshot().is_some_and(is_same) {
            self.drawing.snapshot = None;
            let snapshot = self.take_rectangle_snapshot(kind, views)?;
            self.drawing.keep(snapshot, true);
        }
        let Snapshot { state, inputs, .. } = self.drawing.snapshot.as_mut().expect("it was just taken");
        let inputs = inputs.get_or_insert_with(|| (None, self.renderer.prepare_inputs(state, &[]))).1.clone();
        self.update_constants(&inputs)?;
        let elements = Elements::Range { first: 0, count: 4 };
        let call = self.call(Topology::TriangleStrip, elements, Instances::ONE);
        let Drawing { snapshot, constants, .. } = &self.drawing;
        snapshot.iter().for_each(|snapshot| self.renderer.draw(&snapshot.state, &inputs, constants, call.clone()));
        Ok(())
    }

    fn take_rectangle_snapshot(&mut self, kind: Kind, views: &[Arc<TextureView>]) -> GlResult<Snapshot> {
        let Watches { stages: watch, fixed_textures, capture, .. } = &mut self.drawing.watches;
        fixed_textures.clear();
        capture.clear();
        let inner = match (kind, supplied_stages(self.state, self.legacy, watch)?[FRAGMENT].take()) {
            (Kind::Stencil { .. }, _) => empty_stage(&EMPTY_SHADERS[1]),
            (_, program) => program.unwrap_or_else(|| self.legacy.fragment_stage(self.state, fixed_textures)),
        };
        let (rectangles, mut stages) = (&mut self.drawing.rectangles, Stages::default());
        stages[VERTEX] = Some(Stage { uniforms: Some(rectangles.uniforms.clone()), ..empty_stage(&VERTEX_SHADER) });
        stages[FRAGMENT] = Some(Stage { shader: rectangles.wrapped(&inner.shader, kind), ..inner });
        let mut description = self.describe(&stages, Topology::TriangleStrip, None, &mut Changes::all())?;
        description.stages[FRAGMENT].iter_mut().for_each(|stage| stage.textures.extend(views.iter().cloned()));
        let area = description.framebuffer.rect();
        let viewport = Viewport {
            area: [0.0, 0.0, area.right as f32, area.top as f32],
            depth_range: [0.0, 1.0],
            scissor: self.state.scissor_rect(0),
            swizzle: Viewport::NO_SWIZZLE,
        };
        description.viewports = Arc::new(Viewports::new([viewport].into_iter(), area, false, true, false));
        let RasterModes { discard, multisample, .. } = description.raster;
        description.raster =
            RasterModes { discard, multisample, depth_clamp: true, zero_to_one: true, ..Default::default() };
        if let Kind::Stencil { with_depth } = kind {
            description.output = OutputModes {
                depth: with_depth.then_some(DepthTest { compare: Compare::Always, write: self.state.depth.write() }),
                stencil: Some([StencilTest { compare: Compare::Always, ops: [StencilOp::Replace; 3] }; 2]),
                clamp_written_depth: description.output.clamp_written_depth,
                ..Default::default()
            };
            (description.parameters.allowed_samples, description.samples_passed) = (u32::MAX, None);
        }
        let state = self.renderer.prepare(description);
        Ok(Snapshot {
            has_blocks: has_blocks(&stages),
            stages,
            state,
            inputs: None,
            ignores: PER_DRAW,
            has_fixed_stage: true,
            is_fixed_function: false,
            reads_tracked_materials: false,
            rectangle: Some(kind),
        })
    }
}
