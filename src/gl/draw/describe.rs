//! GL's state, in the rasterizer's terms.

use std::sync::Arc;

use tilegl_interface::Layout;
use tilegl_raster::state::{
    Blend, DepthTest, Description, FRAGMENT, MAX_LINE_WIDTH, OutputModes, Parameters, Placement, PolygonMode,
    RasterModes, StencilTest, Viewport, Viewports,
};
use tilegl_raster::{Format, Framebuffer, Rect};

use super::Draw;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::objects::framebuffer::Side;
use crate::gl::state::State;
use crate::gl::state::raster::{Faces, Origin, Provoking, ShadeModel, Winding};
use crate::gl::state::viewport;
use crate::gl::state::viewport::ClipDepth;

type ViewportSources = (viewport::Viewports, [Rect; limits::VIEWPORTS], (Rect, [bool; 2]));

/// The last table of viewports, with what it was made from.
#[derive(Default)]
pub struct ViewportCache(Option<(ViewportSources, Arc<Viewports>)>);

/// An advanced equation needs a single target, and a shader that names it (ES 3.2 §15.1.5.2).
pub fn check_advanced_blending(
    state: &State,
    Description { output, framebuffer, stages, .. }: &Description,
) -> GlResult {
    let mut drawn = output.blends.iter().zip(&framebuffer.colors).filter(|(_, target)| target.is_some());
    let Some(equation) = drawn.find_map(|(blend, _)| blend.as_ref()?.advanced()) else { return Ok(()) };
    let selection = state.framebuffer(Side::Draw).borrow();
    let is_single = (1..limits::DRAW_BUFFERS).all(|index| selection.selected(Side::Draw, index).name() == GL_NONE);
    require!(
        is_single && !state.draws_to_front_and_back(),
        GL_INVALID_OPERATION,
        "advanced blending allows one draw buffer"
    );
    let layout = stages[FRAGMENT].as_ref().map(|stage| &stage.shader.layout);
    let is_named = matches!(layout, Some(Layout::Fragment(layout)) if layout.blend_support & equation.bit() != 0);
    require!(is_named, GL_INVALID_OPERATION, "the fragment shader has no `blend_support` layout for the equation");
    Ok(())
}

impl Draw<'_> {
    fn viewports_split_pixels(&self, targets: &Framebuffer) -> bool {
        let is_fractional = |&viewport::Rect { x, y, width, height }: &_| {
            [x, y, width, height].iter().any(|&it| it != it as i32 as f32)
        };
        targets.extent.samples > 1
            && self.state.enabled.has(GL_MULTISAMPLE)
            && self.state.viewports.rects().iter().any(is_fractional)
    }

    /// `None` if the description needs other code for where the viewports are now.
    pub fn first_placement(&self, Description { framebuffer, raster, .. }: &Description) -> Option<Placement> {
        let (own, splits) = (&self.state.viewports, self.viewports_split_pixels(framebuffer));
        let (viewport::Rect { x, y, width, height }, flip) = (own.rects()[0], own.origin() == Origin::UpperLeft);
        (splits == raster.splits_pixels).then(|| {
            Placement::new([x, y, width, height], self.state.scissor_rect(0), framebuffer.rect(), flip, splits)
        })
    }

    pub fn viewport_table(&mut self, targets: &Framebuffer) -> Arc<Viewports> {
        self.drawing.viewports_have_moved = false;
        let splits = self.viewports_split_pixels(targets);
        // Only floats can hold the ranges that NV_depth_buffer_float allows.
        let has_floats = targets.depth.as_ref().is_some_and(|depth| depth.format == Format::DEPTH32F);
        let (framebuffer, limit) = (targets.rect(), |depth| if has_floats { depth } else { saturate(depth) });
        let (own, scissors) = (&self.state.viewports, std::array::from_fn(|index| self.state.scissor_rect(index)));
        if let Some((sources, table)) = &self.drawing.viewports.0
            && (&sources.0, &sources.1, sources.2) == (own, &scissors, (framebuffer, [has_floats, splits]))
        {
            return table.clone();
        }
        let viewport = |index: usize| {
            let viewport::Rect { x, y, width, height } = own.rects()[index];
            Viewport {
                area: [x, y, width, height],
                depth_range: own.depth_ranges()[index].map(|depth| limit(depth) as f32),
                scissor: scissors[index],
                swizzle: own.swizzles()[index],
            }
        };
        let (flip, zero_to_one) = (own.origin() == Origin::UpperLeft, own.clip_depth() == ClipDepth::ZeroToOne);
        let table =
            Arc::new(Viewports::new((0..limits::VIEWPORTS).map(viewport), framebuffer, flip, zero_to_one, splits));
        self.drawing.viewports.0 = Some(((*own, scissors, (framebuffer, [has_floats, splits])), table.clone()));
        table
    }

    pub fn raster_modes(&self, targets: &Framebuffer) -> RasterModes {
        let (has, raster, clip) =
            (|capability| self.state.enabled.has(capability), &self.state.raster, &self.state.viewports);
        let offset = |mode| match mode {
            PolygonMode::Point => has(GL_POLYGON_OFFSET_POINT),
            PolygonMode::Line => has(GL_POLYGON_OFFSET_LINE),
            PolygonMode::Fill => has(GL_POLYGON_OFFSET_FILL),
        };
        let point_sprites = has(GL_POINT_SPRITE) || !self.state.api.has(Feature::FixedFunction);
        // Multisampling takes no notice of it (GL 4.6 §14.4.3 and §14.6.6).
        let smooths = |capability| has(capability) && !(has(GL_MULTISAMPLE) && targets.extent.samples > 1);
        RasterModes {
            discard: has(GL_RASTERIZER_DISCARD),
            cull: [Faces::Back, Faces::Front].map(|other| has(GL_CULL_FACE) && self.state.polygon.cull_face() != other),
            front_is_clockwise: (self.state.polygon.front_face() == Winding::Clockwise)
                != (clip.origin() == Origin::UpperLeft),
            polygon_modes: self.state.polygon.modes(),
            offset: self.state.polygon.modes().map(offset),
            first_vertex_provokes: raster.provoking_vertex() == Provoking::First,
            flat_colors: raster.shade_model() == ShadeModel::Flat,
            two_sided_colors: false,
            clamp_vertex_colors: self.state.clamps_vertex_color(),
            clip_planes: (0..8).fold(0, |planes, plane| planes | u8::from(has(GL_CLIP_DISTANCE0 + plane)) << plane),
            depth_clamp: has(GL_DEPTH_CLAMP),
            zero_to_one: clip.clip_depth() == ClipDepth::ZeroToOne,
            program_point_size: has(GL_PROGRAM_POINT_SIZE),
            point_sprites,
            sprite_coordinates: if point_sprites { self.legacy.coord_replace() } else { 0 },
            sprite_origin_is_top: self.state.point.origin() == Origin::UpperLeft,
            smooth_points: smooths(GL_POINT_SMOOTH),
            smooth_polygons: smooths(GL_POLYGON_SMOOTH),
            smooth_lines: has(GL_LINE_SMOOTH),
            line_stipple: has(GL_LINE_STIPPLE),
            polygon_stipple: has(GL_POLYGON_STIPPLE),
            multisample: has(GL_MULTISAMPLE),
            trims_outlines: self.state.api.has(Feature::Es2),
            multiview: self.state.framebuffer(Side::Draw).borrow().views() > 1,
            splits_pixels: self.viewports_split_pixels(targets),
        }
    }

    pub fn output_modes(&self, framebuffer: &Framebuffer) -> GlResult<OutputModes> {
        let (has, color) = (|capability| self.state.enabled.has(capability), &self.state.color);
        let blend = |buffer: usize| (self.state.enabled.blend() >> buffer & 1 != 0).then_some(color.blends()[buffer]);
        let blends: [Option<Blend>; _] = std::array::from_fn(|entry| blend(self.state.draw_buffer_of(entry)));
        let dual_source = blends
            .iter()
            .zip(&framebuffer.colors)
            .any(|(blend, target)| target.is_some() && blend.is_some_and(|blend| blend.uses_second_source()));
        require!(
            !dual_source || framebuffer.colors[1..].iter().all(Option::is_none) || self.state.draws_to_front_and_back(),
            GL_INVALID_OPERATION,
            "dual-source blending allows one draw buffer"
        );
        Ok(OutputModes {
            depth: has(GL_DEPTH_TEST)
                .then_some(DepthTest { compare: self.state.depth.compare(), write: self.state.depth.write() }),
            stencil: has(GL_STENCIL_TEST).then(|| {
                self.state.stencil_faces().map(|face| StencilTest { compare: face.compare(), ops: face.ops() })
            }),
            alpha_test: has(GL_ALPHA_TEST).then_some(color.alpha_compare()),
            alpha_to_coverage: has(GL_SAMPLE_ALPHA_TO_COVERAGE),
            alpha_to_one: has(GL_SAMPLE_ALPHA_TO_ONE),
            sample_shading: has(GL_SAMPLE_SHADING)
                && self.state.multisample.min_shading() * framebuffer.extent.samples as f32 > 1.0,
            clamp_colors: self.state.clamps_fragment_color(),
            clamp_written_depth: self.state.clamps_float_depth(),
            broadcast_color: self.state.draws_to_front_and_back(),
            logic_op: has(GL_COLOR_LOGIC_OP).then_some(color.logic_op().table()),
            blends,
            masks: self.state.target_masks(),
        })
    }

    pub fn parameters(&self, samples: u32) -> Parameters {
        let raster = &self.state.raster;
        Parameters {
            blend_color: self.state.color.blend_color(),
            alpha_reference: self.state.color.alpha_reference(),
            stencil: self.state.stencil_faces().map(|face| [face.reference(), face.value_mask(), face.write_mask()]),
            allowed_samples: self.state.allowed_samples(samples),
            offset_factor: self.state.polygon.offset_factor(),
            offset_units: self.state.polygon.offset_units(),
            offset_range: self.state.polygon.offset_range(),
            point_size: self.state.point.size(),
            point_size_range: [self.state.point.min(), self.state.point.max()],
            line_width: self.state.line.width().clamp(1.0, MAX_LINE_WIDTH),
            stipple_repeat: self.state.line.stipple_repeat() as f32,
            stipple_pattern: self.state.line.stipple_pattern().into(),
            polygon_stipple: raster.polygon_stipple(),
            tess_levels: self.state.patches.levels(),
            ..Parameters::default()
        }
    }
}
