//! GL's state, in the rasterizer's terms.

use std::sync::Arc;

use once_cell::sync::Lazy;
use tilegl_interface::{Dimensions, FragmentLayout, Layout, Shader, slot};
use tilegl_raster::state::*;
use tilegl_raster::{Extent, Format, Framebuffer, Memory, Rect};
use tilegl_shader::Builder;

use super::{Snapshot, mode};
use crate::gl::buffer::allocate;
use crate::gl::prelude::*;
use crate::gl::stage::{Stage, Stages};
use crate::gl::viewport;

/// The last table of viewports, with what it was made from.
#[derive(Default)]
pub struct ViewportCache(Option<(ViewportSources, Arc<Viewports>)>);

type ViewportSources = (viewport::Viewports, [Rect; limits::VIEWPORTS], (Rect, [bool; 2]));

/// A vertex and a fragment shader that do nothing, for a core context that has none.
pub(super) static EMPTY_SHADERS: Lazy<[Arc<Shader>; 2]> = Lazy::new(|| {
    [Layout::Vertex, Layout::Fragment(FragmentLayout::default())]
        .map(|layout| Arc::new(Shader::new(Builder::new().finish(), layout)))
});

pub(super) fn empty_stage(shader: &Arc<Shader>) -> Stage {
    Stage {
        shader: shader.clone(),
        uniforms: None,
        state: Arc::default(),
        units: Default::default(),
        blocks: Default::default(),
    }
}

fn no_targets() -> Arc<Framebuffer> {
    Arc::new(Framebuffer { extent: Extent::flat(1, 1), colors: Default::default(), depth: None, stencil: None })
}

impl Context {
    pub(super) fn take_snapshot(&mut self, topology: Topology) -> GlResult<Snapshot> {
        let mut stages = self.programmable_stages()?;
        self.drop_unreported_stages(&mut stages);
        let output_vertices = mode::check_stages(topology, &stages)?;
        let is_fixed_function = stages[VERTEX].is_none() && self.is_compatibility();
        let two_sided_colors =
            if is_fixed_function { self.two_sided_lighting() } else { self.enabled.has(GL_VERTEX_PROGRAM_TWO_SIDE) };
        let reads_tracked_materials =
            self.enabled.has(GL_COLOR_MATERIAL) && stages.iter().flatten().any(Stage::reads_materials);
        self.add_missing_stages(&mut stages);
        let mut description = self.describe_draw(&stages, topology)?;
        description.raster.two_sided_colors = two_sided_colors;
        description.raster.program_point_size |= is_fixed_function;
        if let Some(layout) = self.reported_layout() {
            (description.capture, description.raster.discard) = (Some(layout.clone()), true);
        } else {
            description.capture = self.feedback_layout(output_vertices)?;
            description.primitives_generated = self.queries.primitives_generated();
        }

        let last = &stages[..FRAGMENT].iter().flatten().next_back().expect("there is a vertex stage").shader;
        let names_storage = description.stages.iter().flatten().any(|stage| {
            !stage.blocks.is_empty()
                || stage.shader.samplers.iter().any(|sampler| sampler.dimensions == Dimensions::Buffer)
        });
        let mut outdated_by = Changes::PIPELINE;
        outdated_by.set(Changes::STORAGE, names_storage || description.capture.is_some());
        if description.raster.clip_planes != 0 {
            let written = last.slots_written().filter_map(|slot| slot.checked_sub(slot::CLIP_DISTANCE));
            let distances = written.filter(|&plane| plane < 8).fold(0, |planes, plane| planes | 1 << plane);
            // Such planes go through the projection matrix.
            let follows_matrices = distances == 0 && !last.writes(slot::CLIP_VERTEX);
            outdated_by.set(Changes::STATE_VARS, follows_matrices);
            description.raster.clip_planes &=
                if distances == 0 && self.is_compatibility() { u8::MAX } else { distances };
            description.parameters.clip_planes = self.clip_planes(!follows_matrices);
        }
        Ok(Snapshot {
            state: self.renderer.prepare(description),
            stages,
            inputs: None,
            outdated_by,
            is_fixed_function,
            reads_tracked_materials,
            rectangle: None,
        })
    }

    fn add_missing_stages(&mut self, stages: &mut Stages) {
        let has_fixed_function = self.is_compatibility();
        stages[FRAGMENT].get_or_insert_with(|| {
            if has_fixed_function { self.fixed_fragment_stage() } else { empty_stage(&EMPTY_SHADERS[1]) }
        });
        let [vertex, later @ ..] = stages;
        let next = &later.iter().flatten().next().expect("there is a fragment stage").shader;
        vertex.get_or_insert_with(|| match self.reported_layout() {
            Some(layout) => self.fixed_vertex_stage_writing(layout.words.iter().map(|word| word.slot)),
            None if has_fixed_function => self.fixed_vertex_stage(next),
            None => empty_stage(&EMPTY_SHADERS[0]),
        });
    }

    /// All of a description but capture, clip planes and the choice of side, which depend on the kind of draw.
    pub fn describe_draw(&mut self, stages: &Stages, topology: Topology) -> GlResult<Description> {
        // The raster position needs no framebuffer.
        let framebuffer = self
            .draw_targets()
            .or_else(|error| if self.render_mode.placing { Ok(no_targets()) } else { Err(error) })?;
        let mut bound: [Option<BoundShader>; STAGES] = Default::default();
        for (bound, stage) in bound.iter_mut().zip(stages) {
            *bound = stage.as_ref().map(|stage| self.bind(stage)).transpose()?;
        }
        Ok(Description {
            stages: bound,
            viewports: self.viewport_table(&framebuffer),
            windows: if self.draws_to_default_framebuffer() {
                Default::default()
            } else {
                self.scissors.window_rectangles()
            },
            topology,
            raster: self.raster_modes(&framebuffer),
            output: self.output_modes(&framebuffer)?,
            parameters: self.parameters(framebuffer.extent.samples),
            framebuffer,
            capture: None,
            samples_passed: self.queries.samples_passed(),
            primitives_generated: Default::default(),
        })
    }

    fn bind(&mut self, stage: &Stage) -> GlResult<BoundShader> {
        let textures = stage
            .units
            .iter()
            .zip(&stage.shader.samplers)
            .map(|(&unit, &sampler)| self.texture_view(unit, sampler))
            .collect();
        let blocks = stage
            .blocks
            .iter()
            .zip(&stage.shader.block_sizes)
            .filter(|&(_, &size)| !is_small_block(size))
            .map(|(&binding, &size)| self.uniform_block(binding, size as usize));
        Ok(BoundShader { shader: stage.shader.clone(), textures, blocks: blocks.collect::<GlResult<_>>()? })
    }

    /// What the bound range lacks of the block reads as zeros.
    fn uniform_block(&self, binding: u32, size: usize) -> GlResult<(Arc<Memory>, usize)> {
        let bound = &self.buffers.uniform[binding as usize];
        let Some(buffer) = bound.buffer.as_ref().map(|buffer| buffer.borrow()) else { return Ok((allocate(size)?, 0)) };
        buffer.require_usable()?;
        let range = bound.within(&buffer);
        if range.len() >= size {
            return Ok((buffer.memory.clone(), range.start));
        }
        allocate(size).inspect(|padded| padded.write(0, &buffer.memory.bytes()[range])).map(|padded| (padded, 0))
    }

    fn viewports_split_pixels(&self, targets: &Framebuffer) -> bool {
        let is_fractional = |&viewport::Rect { x, y, width, height }: &_| {
            [x, y, width, height].iter().any(|&it| it != it as i32 as f32)
        };
        targets.extent.samples > 1 && self.enabled.has(GL_MULTISAMPLE) && self.viewports.rects.iter().any(is_fractional)
    }

    fn viewport_table(&mut self, targets: &Framebuffer) -> Arc<Viewports> {
        let splits = self.viewports_split_pixels(targets);
        // Only floats can hold the ranges that NV_depth_buffer_float allows.
        let has_floats = targets.depth.as_ref().is_some_and(|depth| depth.format == Format::DEPTH32F);
        let (framebuffer, limit) = (targets.rect(), |depth| if has_floats { depth } else { saturate(depth) });
        let (own, scissors) = (&self.viewports, std::array::from_fn(|index| self.scissor_rect(index)));
        if let Some((sources, table)) = &self.drawing.viewports.0
            && (&sources.0, &sources.1, sources.2) == (own, &scissors, (framebuffer, [has_floats, splits]))
        {
            return table.clone();
        }
        let viewport = |index: usize| {
            let viewport::Rect { x, y, width, height } = own.rects[index];
            Viewport {
                area: [x, y, width, height],
                depth_range: own.depth_ranges[index].map(|depth| limit(depth) as f32),
                scissor: scissors[index],
                swizzle: own.swizzles[index].map(|source| (source - GL_VIEWPORT_SWIZZLE_POSITIVE_X_NV) as u8),
            }
        };
        let (flip, zero_to_one) = (own.clip.origin == GL_UPPER_LEFT, own.clip.depth == GL_ZERO_TO_ONE);
        let table =
            Arc::new(Viewports::new((0..limits::VIEWPORTS).map(viewport), framebuffer, flip, zero_to_one, splits));
        self.drawing.viewports.0 = Some(((own.clone(), scissors, (framebuffer, [has_floats, splits])), table.clone()));
        table
    }

    fn raster_modes(&self, targets: &Framebuffer) -> RasterModes {
        let (has, raster, clip) = (|capability| self.enabled.has(capability), &self.raster, self.viewports.clip);
        let offset = |mode| match mode {
            PolygonMode::Point => has(GL_POLYGON_OFFSET_POINT),
            PolygonMode::Line => has(GL_POLYGON_OFFSET_LINE),
            PolygonMode::Fill => has(GL_POLYGON_OFFSET_FILL),
        };
        let point_sprites = has(GL_POINT_SPRITE) || !self.is_compatibility();
        // Multisampling takes no notice of it (GL 4.6 §14.4.3 and §14.6.6).
        let smooths = |capability| has(capability) && !(has(GL_MULTISAMPLE) && targets.extent.samples > 1);
        RasterModes {
            discard: has(GL_RASTERIZER_DISCARD),
            cull: [GL_BACK, GL_FRONT].map(|other| has(GL_CULL_FACE) && raster.polygon.cull_face != other),
            front_is_clockwise: (raster.polygon.front_face == GL_CW) != (clip.origin == GL_UPPER_LEFT),
            polygon_modes: raster.polygon.modes,
            offset: raster.polygon.modes.map(offset),
            first_vertex_provokes: raster.provoking_vertex == GL_FIRST_VERTEX_CONVENTION,
            flat_colors: raster.shade_model == GL_FLAT,
            two_sided_colors: false,
            clamp_vertex_colors: self.clamps_vertex_color(),
            clip_planes: (0..8).fold(0, |planes, plane| planes | u8::from(has(GL_CLIP_DISTANCE0 + plane)) << plane),
            depth_clamp: has(GL_DEPTH_CLAMP),
            zero_to_one: clip.depth == GL_ZERO_TO_ONE,
            program_point_size: has(GL_PROGRAM_POINT_SIZE),
            point_sprites,
            sprite_coordinates: if point_sprites { self.point_coord_replace() } else { 0 },
            sprite_origin_is_top: raster.point.origin == GL_UPPER_LEFT,
            smooth_points: smooths(GL_POINT_SMOOTH),
            smooth_polygons: smooths(GL_POLYGON_SMOOTH),
            smooth_lines: has(GL_LINE_SMOOTH),
            line_stipple: has(GL_LINE_STIPPLE),
            polygon_stipple: has(GL_POLYGON_STIPPLE),
            multisample: has(GL_MULTISAMPLE),
            splits_pixels: self.viewports_split_pixels(targets),
        }
    }

    fn output_modes(&self, framebuffer: &Framebuffer) -> GlResult<OutputModes> {
        let (has, color) = (|capability| self.enabled.has(capability), &self.color);
        let blend = |buffer: usize| (self.enabled.blend >> buffer & 1 != 0).then_some(color.blends[buffer]);
        let blends: [Option<Blend>; _] = std::array::from_fn(|entry| blend(self.draw_buffer_of(entry)));
        let dual_source = blends
            .iter()
            .zip(&framebuffer.colors)
            .any(|(blend, target)| target.is_some() && blend.is_some_and(|blend| blend.uses_second_source()));
        require!(
            !dual_source || framebuffer.colors[1..].iter().all(Option::is_none) || self.draws_to_front_and_back(),
            GL_INVALID_OPERATION,
            "dual-source blending allows one draw buffer"
        );
        Ok(OutputModes {
            depth: has(GL_DEPTH_TEST).then_some(DepthTest { compare: self.depth.compare, write: self.depth.write }),
            stencil: has(GL_STENCIL_TEST)
                .then(|| self.stencil_faces().map(|face| StencilTest { compare: face.compare, ops: face.ops })),
            alpha_test: has(GL_ALPHA_TEST).then_some(color.alpha_compare),
            alpha_to_coverage: has(GL_SAMPLE_ALPHA_TO_COVERAGE),
            alpha_to_one: has(GL_SAMPLE_ALPHA_TO_ONE),
            sample_shading: has(GL_SAMPLE_SHADING)
                && self.multisample.min_shading * framebuffer.extent.samples as f32 > 1.0,
            clamp_colors: self.clamps_fragment_color(),
            clamp_written_depth: self.clamps_float_depth(),
            broadcast_color: self.draws_to_front_and_back(),
            logic_op: has(GL_COLOR_LOGIC_OP).then_some((color.logic_op - GL_CLEAR) as u8),
            blends,
            masks: self.target_masks(),
        })
    }

    fn parameters(&self, samples: u32) -> Parameters {
        let raster = &self.raster;
        Parameters {
            blend_color: self.color.blend_color,
            alpha_reference: self.color.alpha_reference,
            stencil: self.stencil_faces().map(|face| [face.reference(), face.value_mask, face.write_mask]),
            allowed_samples: self.allowed_samples(samples),
            offset_factor: raster.polygon.offset_factor,
            offset_units: raster.polygon.offset_units,
            point_size: raster.point.size,
            point_size_range: [raster.point.min, raster.point.max],
            line_width: raster.line.width.clamp(1.0, MAX_LINE_WIDTH),
            stipple_repeat: raster.line.stipple_repeat as f32,
            stipple_pattern: raster.line.stipple_pattern.into(),
            polygon_stipple: raster.polygon_stipple,
            tess_levels: self.drawing.patches.levels,
            ..Parameters::default()
        }
    }
}
