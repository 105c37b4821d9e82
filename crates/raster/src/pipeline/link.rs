//! Fits a draw's stages together: the layout of the vertices between them, and the routine of each.

use std::sync::Arc;

use tilegl_interface::{GeometryLayout, Interpolation, Layout, Shader, Slot, System, TessLayout, slot};
use tilegl_shader::ir::{Function, Op};
use tilegl_shader::{Backend, Routine};

use super::cache::{CodeCache, Key, LIMIT_BYTES, Linked, PipelineKey, RoutineKey, ShaderKey, keep};
use super::layout::{VertexLayout, back_color};
use crate::routines::fragment::{self, FragmentKey, FragmentRoutines};
use crate::routines::setup::{self, SetupKey};
use crate::routines::transfer::{self, TransferKey};
use crate::routines::vertex::{self, FetchKey};
use crate::routines::{OutputKey, compute, geometry_shader, tessellation};
use crate::state::*;

pub struct Pipeline {
    pub vertex_output: OutputKey,
    pub attributes_read: u64,
    pub tessellation: Option<Tessellation>,
    pub geometry: Option<Geometry>,
    /// Of the vertices that the last of those stages writes.
    pub layout: VertexLayout,
    /// The vertices in each primitive that reaches the rasterizer.
    pub corners: usize,
    /// `None` when primitives are discarded.
    pub raster: Option<Raster>,
    /// Something needs each primitive's number or edges.
    pub needs_tags: bool,
    pub picks_viewports: bool,
    pub has_loops: bool,
    /// The vertex shader writes memory, so it must not run for a vertex that no primitive names.
    pub vertices_have_effects: bool,
}

pub struct Tessellation {
    pub control: Arc<Routine>,
    /// The invocations that take turns in it, or one if it has no barrier.
    pub frames: usize,
    pub patch: tessellation::PatchLayout,
    pub evaluation: Arc<Routine>,
    pub output: VertexLayout,
    pub mode: TessLayout,
}

pub struct Geometry {
    pub routine: Arc<Routine>,
    pub shape: GeometryLayout,
}

pub struct Raster {
    pub setup: Arc<Routine>,
    pub fragment: Arc<FragmentRoutines>,
    /// Where a vertex has the size of its point, if that is the one to use.
    pub point_size_word: Option<usize>,
    /// Its points or lines come from set-up ready to be binned.
    pub has_finished_outlines: bool,
    /// The words that a clipped vertex does not interpolate in the usual way.
    pub special_words: Vec<(usize, Interpolation)>,
    /// A primitive behind all of a tile has no effect.
    pub hidden_is_skipped: bool,
    pub has_loops: bool,
}

pub struct Linker {
    backend: Backend,
    cache: CodeCache,
}

impl Linker {
    pub fn new(backend: Backend) -> Linker {
        Linker { backend, cache: CodeCache::new(LIMIT_BYTES) }
    }

    /// Frees the code that no draw and no other context holds.
    pub fn forget(&mut self) {
        self.cache.clear();
    }

    pub fn pipeline(&mut self, description: &Description) -> Arc<Pipeline> {
        let key = Key::Pipeline(pipeline_key(description));
        if let Some(Linked::Pipeline(known)) = self.cache.get(&key) {
            return known.clone();
        }
        let pipeline = Arc::new(self.link(description, &pipeline_key(description)));
        keep(&mut self.cache, key, Linked::Pipeline(pipeline.clone()));
        pipeline
    }

    pub fn vertex_routine(&mut self, stage: &BoundShader, fetch: &FetchKey, output: &OutputKey) -> Arc<Routine> {
        let key = RoutineKey::Vertex(fetch.clone(), output.clone());
        self.get(Some(stage), key, |lanes| vertex::build(stage, fetch, output, lanes))
    }

    pub fn transfer_routine(&mut self, key: TransferKey) -> Arc<Routine> {
        self.get(None, RoutineKey::Transfer(key), |lanes| transfer::build(key, lanes))
    }

    pub fn compute_routine(&mut self, stage: &BoundShader) -> Arc<Routine> {
        self.get(Some(stage), RoutineKey::Compute, |lanes| compute::build(stage, lanes))
    }
}

#[inline]
fn pipeline_key(description: &Description) -> PipelineKey {
    PipelineKey {
        stages: description.stages.each_ref().map(|stage| stage.as_ref().map(ShaderKey::new)),
        input_vertices: [description.topology.vertices(), description.topology.drawn_vertices()],
        raster: description.raster,
        target: fragment::TargetKey::new(description),
        swizzles: description.viewports.any_swizzle(),
        capture: description.capture.clone(),
    }
}

/// The slots among `wanted` that `producer` writes, in order.
fn written(producer: &Shader, wanted: impl Iterator<Item = Slot>) -> Vec<Slot> {
    let mut available: Vec<Slot> = producer.slots_written().collect();
    available.sort_unstable();
    let mut slots: Vec<Slot> = wanted.filter(|slot| available.binary_search(slot).is_ok()).collect();
    slots.sort_unstable();
    slots
}

fn between(producer: &Shader, consumer: &Shader) -> OutputKey {
    OutputKey::plain(VertexLayout::new(written(producer, consumer.slots_read().filter(|&slot| slot < slot::PATCH))))
}

fn corners_of(stages: &[Option<BoundShader>; STAGES], input_vertices: usize) -> usize {
    let from_layout = |stage: &BoundShader| match stage.shader.layout {
        Layout::Geometry(shape) => Some(shape.output as usize),
        Layout::TessEvaluation(mode) => Some(mode.primitive() as usize),
        _ => None,
    };
    stages.iter().flatten().rev().find_map(from_layout).unwrap_or(input_vertices)
}

/// What the last stage before the rasterizer must write.
fn final_output(last: &Shader, fragment: &Shader, key: &PipelineKey, corners: usize) -> OutputKey {
    let modes = &key.raster;
    let mut slots: Vec<Slot> = (slot::POSITION..slot::POSITION + 4).collect();
    if !modes.discard {
        let outlined = corners == 3 && modes.shows_outline();
        let back_colors =
            fragment.slots_read().filter_map(back_color).filter(|_| modes.two_sided_colors && corners == 3);
        let routing = [slot::LAYER, slot::LAYER_IS_RELATIVE, slot::VIEWPORT_INDEX, slot::VIEWPORT_MASK];
        let size = (modes.program_point_size && (corners == 1 || outlined)).then_some(slot::POINT_SIZE);
        let id = fragment.reads_system(System::PrimitiveId).then_some(slot::PRIMITIVE_ID);
        let for_pipeline = routing.into_iter().chain(size).chain(id).chain(slot::CULL_DISTANCE..slot::GENERIC);
        slots.extend(written(last, fragment.slots_read().chain(back_colors).chain(for_pipeline)));
        slots.extend(
            (0..8).filter(|plane| modes.clip_planes >> plane & 1 != 0).map(|plane| slot::CLIP_DISTANCE + plane),
        );
        slots.extend(modes.multiview.then_some(slot::LAYER));
        slots.extend((outlined && matches!(last.layout, Layout::Vertex)).then_some(slot::EDGE_FLAG));
    }
    slots.extend(key.capture.iter().flat_map(|capture| capture.words.iter().map(|word| word.slot)));
    OutputKey { layout: VertexLayout::new(slots), clamp_colors: modes.clamp_vertex_colors, multiview: modes.multiview }
}

impl Linker {
    fn get(
        &mut self,
        stage: Option<&BoundShader>,
        key: RoutineKey,
        build: impl FnOnce(usize) -> Function,
    ) -> Arc<Routine> {
        let key = Key::Routine(stage.map(ShaderKey::new), key);
        if let Some(Linked::Routine(known)) = self.cache.get(&key) {
            return known.clone();
        }
        let routine = Arc::new(Routine::compile(&build(self.backend.lanes()), self.backend));
        keep(&mut self.cache, key, Linked::Routine(routine.clone()));
        routine
    }

    fn fragment_routines(&mut self, stage: &BoundShader, fragment_key: &FragmentKey) -> Arc<FragmentRoutines> {
        let key = Key::Fragment(ShaderKey::new(stage), fragment_key.clone());
        if let Some(Linked::Fragment(known)) = self.cache.get(&key) {
            return known.clone();
        }
        let routines = Arc::new(FragmentRoutines::new(stage, fragment_key, self.backend));
        keep(&mut self.cache, key, Linked::Fragment(routines.clone()));
        routines
    }

    fn link(&mut self, description: &Description, key: &PipelineKey) -> Pipeline {
        let [Some(vertex), control, evaluation, geometry, Some(fragment)] = &description.stages else {
            panic!("a draw needs a vertex and a fragment stage")
        };
        assert!(
            !key.raster.multiview || (evaluation.is_none() && geometry.is_none()),
            "views come from the vertex stage"
        );
        let before_geometry = evaluation.as_ref().unwrap_or(vertex);
        let corners = corners_of(&description.stages, key.input_vertices[1]);
        let mut output =
            final_output(&geometry.as_ref().unwrap_or(before_geometry).shader, &fragment.shader, key, corners);
        let layout = output.layout.clone();
        let geometry_stage = geometry.as_ref().map(|stage| {
            let own = std::mem::replace(&mut output, between(&before_geometry.shader, &stage.shader));
            let Layout::Geometry(shape) = stage.shader.layout else { panic!("not a geometry shader") };
            let key = RoutineKey::Geometry(output.layout.clone(), own.clone());
            Geometry {
                routine: self
                    .get(Some(stage), key, |lanes| geometry_shader::build(stage, shape, &output.layout, &own, lanes)),
                shape,
            }
        });
        let tessellation = evaluation.as_ref().map(|stage| {
            let own =
                std::mem::replace(&mut output, between(&vertex.shader, &control.as_ref().unwrap_or(stage).shader));
            self.link_tessellation(control.as_ref(), stage, key.input_vertices[0], &output.layout, own)
        });
        let outlined = corners == 3 && key.raster.shows_outline();
        let captures_marks =
            key.capture.iter().flat_map(|capture| &capture.words).any(|word| word.slot == slot::EDGE_FLAG);
        let reads_id = description.stages.iter().flatten().any(|stage| stage.shader.reads_system(System::PrimitiveId));
        Pipeline {
            attributes_read: vertex::attributes_read(&vertex.shader, &output.layout),
            vertex_output: output,
            tessellation,
            geometry: geometry_stage,
            raster: (!key.raster.discard).then(|| self.link_raster(fragment, key, &layout, corners)),
            picks_viewports: layout.picks_viewports(),
            needs_tags: reads_id || outlined || key.raster.line_stipple || captures_marks,
            has_loops: description.stages.iter().flatten().any(|stage| stage.shader.function.uses(Op::Loop)),
            vertices_have_effects: vertex.shader.effects().writes_memory(),
            layout,
            corners,
        }
    }

    fn link_tessellation(
        &mut self,
        control: Option<&BoundShader>,
        evaluation: &BoundShader,
        input_vertices: usize,
        input: &VertexLayout,
        output: OutputKey,
    ) -> Tessellation {
        let Layout::TessEvaluation(mode) = evaluation.shader.layout else { panic!("not an evaluation shader") };
        let patch = tessellation::PatchLayout::new(control.map(|control| &*control.shader), input, input_vertices);
        let keys =
            [RoutineKey::Control(input.clone(), patch.clone()), RoutineKey::Evaluation(patch.clone(), output.clone())];
        let [control_key, evaluation_key] = keys;
        Tessellation {
            control: self.get(control, control_key, |_| tessellation::build_control(control, input, &patch)),
            evaluation: self.get(Some(evaluation), evaluation_key, |lanes| {
                tessellation::build_evaluation(evaluation, &patch, &output, lanes)
            }),
            frames: if control.is_some_and(|stage| stage.shader.effects().waits) { patch.vertices() } else { 1 },
            patch,
            output: output.layout,
            mode,
        }
    }

    fn link_raster(&mut self, stage: &BoundShader, key: &PipelineKey, layout: &VertexLayout, corners: usize) -> Raster {
        let setup_key = SetupKey::new(&key.raster, &key.target, layout, corners, key.swizzles);
        let setup = self.get(None, RoutineKey::Setup(setup_key.clone()), |_| setup::build(&setup_key));
        let fragment_key =
            FragmentKey { layout: layout.clone(), corners, raster: key.raster, target: key.target.clone() };
        let modes = layout.slots().iter().map(|&slot| fragment::interpolation(&stage.shader, &key.raster, slot));
        Raster {
            setup,
            has_loops: stage.shader.function.uses(Op::Loop),
            point_size_word: setup_key.point_size_word(),
            has_finished_outlines: setup_key.finishes_outlines(),
            special_words: modes.enumerate().filter(|&(_, mode)| mode != Interpolation::Smooth).collect(),
            hidden_is_skipped: fragment_key.hidden_has_no_effect(&stage.shader),
            fragment: self.fragment_routines(stage, &fragment_key),
        }
    }
}

#[cfg(test)]
#[path = "link_tests.rs"]
mod tests;
