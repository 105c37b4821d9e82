//! Keeping the description of a draw up to date, a part at a time.

use std::sync::Arc;

use tilegl_interface::slot;
use tilegl_raster::state::{BoundShader, Description, FRAGMENT, STAGES, Topology, VERTEX};
use tilegl_raster::{DrawState, Extent, Framebuffer, Inputs, Renderer};

use super::arrays::Gathered;
use super::constants::lay_out;
use super::describe::check_advanced_blending;
use super::mode::{are_interchangeable, check_stages, check_views};
use super::rectangle::shader::Kind;
use super::{Draw, Drawing};
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::objects::cell::Watch;
use crate::gl::objects::framebuffer::Side;
use crate::gl::objects::stage::{Stage, Stages};
use crate::gl::state::group::Changes;

/// What `raster_modes`, `output_modes` and `parameters` come from.
const MODES: Changes = Changes::COLOR
    .union(Changes::DEPTH)
    .union(Changes::STENCIL)
    .union(Changes::RASTER)
    .union(Changes::MULTISAMPLE)
    .union(Changes::CLAMPS)
    .union(Changes::PATCHES)
    .union(Changes::VIEWPORTS)
    .union(Changes::FRAMEBUFFER)
    .union(Changes::PROGRAMS)
    .union(Changes::FIXED_CODE);
/// What the shaders of fixed function come from.
const FIXED_STAGES: Changes = Changes::FIXED_CODE
    .union(Changes::TEXTURES)
    .union(Changes::RASTER)
    .union(Changes::CLAMPS)
    .union(Changes::FRAMEBUFFER);
/// What is looked at for each draw, apart from the description.
pub const PER_DRAW: Changes = Changes::ARRAYS.union(Changes::UNIFORMS).union(Changes::FIXED_VALUES);

fn no_targets() -> Arc<Framebuffer> {
    Arc::new(Framebuffer { extent: Extent::flat(1, 1), colors: Default::default(), depth: None, stencil: None })
}

pub struct Snapshot {
    pub stages: Stages,
    pub state: Arc<DrawState>,
    /// Where the vertices of the last draw came from, if the next may use the same.
    pub inputs: Option<(Option<Gathered>, Arc<Inputs>)>,
    /// The groups that the description does not depend on.
    pub ignores: Changes,
    /// Whether the vertex stage is that of fixed function, and whether either is.
    pub is_fixed_function: bool,
    pub has_fixed_stage: bool,
    /// A program reads materials that follow the current colour.
    pub reads_tracked_materials: bool,
    pub has_blocks: bool,
    /// It draws pixels of this kind, and no primitives.
    pub rectangle: Option<Kind>,
}

/// The objects that each part came from.
#[derive(Default)]
pub struct Watches {
    pub stages: Watch,
    pub fixed_textures: Watch,
    pub targets: Watch,
    pub resources: Watch,
    pub capture: Watch,
    pub arrays: Watch,
    pub uniforms: Watch,
    pub state_vars: Watch,
}

impl Drawing {
    /// Turns the news of objects into that of the groups that bind them.
    #[inline]
    pub(super) fn poll(&mut self, renderer: &Renderer) {
        let Drawing { snapshot, watches, changes, .. } = self;
        changes.mark_if(Changes::TEXTURES, snapshot.as_ref().is_some_and(|known| !renderer.is_current(&known.state)));
        for (watch, group) in [
            (&watches.stages, Changes::PROGRAMS),
            (&watches.targets, Changes::FRAMEBUFFER),
            (&watches.resources, Changes::TEXTURES),
            (&watches.fixed_textures, Changes::TEXTURES),
            (&watches.capture, Changes::FEEDBACK),
        ] {
            changes.mark_if(group, watch.is_stale());
        }
    }

    /// A new description has taken in all but the changes that each draw looks at.
    pub(super) fn keep(&mut self, snapshot: Snapshot, has_new_stages: bool) {
        self.changes = (self.changes & PER_DRAW) | Changes::FIXED_VALUES;
        if has_new_stages {
            lay_out(&snapshot.stages, &mut self.constants);
            self.changes |= Changes::UNIFORMS;
        }
        if !self.viewports_have_moved {
            self.constants.placement = snapshot.state.description().viewports.placement(0);
        }
        self.snapshot = Some(snapshot);
    }
}

pub(super) fn has_blocks(stages: &Stages) -> bool {
    stages.iter().flatten().any(|stage| !stage.blocks.is_empty())
}

impl Draw<'_> {
    #[inline]
    pub fn update_snapshot(&mut self, topology: Topology) -> GlResult {
        self.drawing.poll(self.renderer);
        if self.drawing.changes.contains(Changes::PLACES) {
            self.move_viewports();
        }
        let Drawing { snapshot, changes, .. } = &mut self.drawing;
        match snapshot.as_ref().filter(|snapshot| snapshot.rectangle.is_none()) {
            Some(snapshot) => {
                let known = snapshot.state.description().topology;
                // The stages are checked against the topology.
                changes.mark_if(Changes::PROGRAMS, known != topology && !are_interchangeable(known, topology));
                if snapshot.ignores.contains(*changes) {
                    return Ok(());
                }
            }
            None => (*snapshot, *changes) = (None, Changes::all()),
        }
        self.redescribe(topology)
    }

    /// Most draws can reach only the first viewport, and moving that needs no new description.
    fn move_viewports(&mut self) {
        let known = self.drawing.snapshot.as_ref().filter(|known| !known.state.picks_viewports());
        match known.and_then(|known| self.first_placement(known.state.description())) {
            Some(placement) => {
                (self.drawing.constants.placement, self.drawing.viewports_have_moved) = (placement, true)
            }
            None => self.drawing.changes |= Changes::VIEWPORTS,
        }
        self.drawing.changes -= Changes::PLACES;
    }

    /// An error leaves no snapshot, so the next draw starts afresh.
    fn redescribe(&mut self, topology: Topology) -> GlResult {
        let (mut old, mut changes) = (self.drawing.snapshot.take(), self.drawing.changes);
        let old_state = old.as_ref().map(|old| old.state.clone());
        let (before, inputs) =
            (old_state.as_deref().map(DrawState::description), old.as_mut().and_then(|old| old.inputs.take()));
        let stage_sources =
            if old.as_ref().is_some_and(|old| old.has_fixed_stage) { FIXED_STAGES } else { Changes::NONE };
        let has_new_stages = changes.intersects(Changes::PROGRAMS | stage_sources);
        let (stages, [is_fixed_function, has_fixed_stage]) = match old.filter(|_| !has_new_stages) {
            Some(old) => (old.stages, [old.is_fixed_function, old.has_fixed_stage]),
            None => self.complete_stages(topology)?,
        };
        // Fixed function often comes to the same shaders again.
        let shader = |index: usize| {
            before.and_then(|before| before.stages[index].as_ref()).map(|bound| Arc::as_ptr(&bound.shader))
        };
        changes.mark_if(
            Changes::PROGRAMS,
            has_new_stages
                && (0..STAGES)
                    .any(|index| shader(index) != stages[index].as_ref().map(|stage| Arc::as_ptr(&stage.shader))),
        );
        let mut description = self.describe(&stages, topology, before, &mut changes)?;
        check_advanced_blending(self.state, &description)?;
        let mut ignores = PER_DRAW;
        if self.describe_vertex_outputs(&stages, is_fixed_function, &mut description) {
            ignores -= Changes::FIXED_VALUES;
        }
        self.describe_capture(&stages, topology, &mut description)?;
        let may_be_same = (ignores | Changes::SURFACES | Changes::TEXTURES | Changes::BLOCKS).contains(changes);
        let is_same = |before: &Description| {
            may_be_same && before.stages.iter().zip(&description.stages).all(|(a, b)| BoundShader::are_alike(a, b))
        };
        let state = match old_state.as_ref().filter(|old| is_same(old.description()) && self.renderer.is_current(old)) {
            Some(old) => old.clone(),
            None => self.renderer.prepare(description),
        };
        let is_fixed = |index: usize| index == VERTEX && is_fixed_function;
        let reads_tracked_materials = self.state.enabled.has(GL_COLOR_MATERIAL)
            && (0..STAGES)
                .filter(|&index| !is_fixed(index))
                .flat_map(|index| &stages[index])
                .any(Stage::reads_materials);
        let inputs = inputs.filter(|(_, inputs)| inputs.suits(&state));
        let snapshot = Snapshot {
            has_blocks: has_blocks(&stages),
            stages,
            state,
            inputs,
            ignores,
            is_fixed_function,
            has_fixed_stage,
            reads_tracked_materials,
            rectangle: None,
        };
        let lacks_viewports = self.drawing.viewports_have_moved && snapshot.state.picks_viewports();
        self.drawing.keep(snapshot, changes.contains(Changes::PROGRAMS));
        if lacks_viewports {
            self.drawing.changes |= Changes::VIEWPORTS;
            return self.redescribe(topology);
        }
        Ok(())
    }

    /// All of a description but what depends on the kind of draw. What `changes` leaves alone comes from `before`.
    pub fn describe(
        &mut self,
        stages: &Stages,
        topology: Topology,
        before: Option<&Description>,
        changes: &mut Changes,
    ) -> GlResult<Description> {
        let framebuffer = match before.filter(|_| !changes.intersects(Changes::FRAMEBUFFER | Changes::SURFACES)) {
            Some(before) => before.framebuffer.clone(),
            None => self.watched_targets()?,
        };
        changes.mark_if(
            Changes::FRAMEBUFFER,
            !before.is_some_and(|before| Arc::ptr_eq(&before.framebuffer, &framebuffer)),
        );
        let unless = |sources: Changes| before.filter(|_| !changes.intersects(sources));
        let bound = match unless(Changes::PROGRAMS | Changes::TEXTURES | Changes::BLOCKS | Changes::FIXED_CODE) {
            Some(before) => before.stages.clone(),
            None => self.bind_stages(stages)?,
        };
        let (viewports, windows) =
            match unless(Changes::VIEWPORTS | Changes::SCISSORS | Changes::MULTISAMPLE | Changes::FRAMEBUFFER) {
                Some(before) => (before.viewports.clone(), before.windows.clone()),
                None => (
                    self.viewport_table(&framebuffer),
                    if self.state.draws_to_default_framebuffer() {
                        Default::default()
                    } else {
                        self.state.scissors.window_rectangles()
                    },
                ),
            };
        let (raster, output, parameters) = match unless(MODES) {
            Some(before) => (before.raster, before.output, before.parameters),
            None => (
                self.raster_modes(&framebuffer),
                self.output_modes(&framebuffer)?,
                self.parameters(framebuffer.extent.samples),
            ),
        };
        Ok(Description {
            stages: bound,
            framebuffer,
            viewports,
            windows,
            topology,
            raster,
            output,
            parameters,
            capture: None,
            feedback: None,
            samples_passed: self.state.queries.samples_passed(),
            primitives_generated: Default::default(),
            statistics: None,
        })
    }

    fn watched_targets(&mut self) -> GlResult<Arc<Framebuffer>> {
        // The raster position needs no framebuffer.
        let targets = self
            .state
            .draw_targets()
            .or_else(|error| if self.legacy.is_placing() { Ok(no_targets()) } else { Err(error) })?;
        self.drawing.watches.targets.clear();
        self.state.watch_targets(&mut self.drawing.watches.targets);
        Ok(targets)
    }

    /// The choice of side, point sizes and clip planes. Says whether the planes go through the projection matrix.
    fn describe_vertex_outputs(&self, stages: &Stages, is_fixed_function: bool, description: &mut Description) -> bool {
        let raster = &mut description.raster;
        raster.two_sided_colors = if is_fixed_function {
            self.legacy.two_sided_lighting(self.state)
        } else {
            self.state.enabled.has(GL_VERTEX_PROGRAM_TWO_SIDE)
        };
        raster.program_point_size |= is_fixed_function;
        if raster.clip_planes == 0 {
            return false;
        }
        let last = &stages[..FRAGMENT].iter().flatten().next_back().expect("there is a vertex stage").shader;
        let written = last.slots_written().filter_map(|slot| slot.checked_sub(slot::CLIP_DISTANCE));
        let distances = written.filter(|&plane| plane < 8).fold(0, |planes, plane| planes | 1 << plane);
        let follows_matrices = distances == 0 && !last.writes(slot::CLIP_VERTEX);
        raster.clip_planes &=
            if distances == 0 && self.state.api.has(Feature::FixedFunction) { u8::MAX } else { distances };
        description.parameters.clip_planes = self.legacy.clip_planes(self.state, !follows_matrices);
        follows_matrices
    }

    fn describe_capture(&mut self, stages: &Stages, topology: Topology, description: &mut Description) -> GlResult {
        let watch = &mut self.drawing.watches.capture;
        watch.clear();
        if let Some(layout) = self.legacy.reported_layout() {
            (description.capture, description.raster.discard) = (Some(layout.clone()), true);
            description.raster.multiview = false;
        } else {
            let feedback = watch.read(self.state.feedback.bound());
            description.capture = feedback.layout(check_stages(self.state.api, topology, stages)?, watch)?;
            check_views(self.state.framebuffer(Side::Draw).borrow().views(), stages, description.capture.is_some())?;
            description.feedback = feedback.target(|| self.state.queries.of_feedback());
            description.primitives_generated = self.state.queries.primitives_generated();
            description.statistics = self.state.queries.statistics();
        }
        Ok(())
    }
}
