//! How points, lines and polygons are rasterized (GL 4.6 §13.5 and chapter 14).

use tilegl_raster::state::{MAX_LINE_WIDTH, MAX_POINT_SIZE, PolygonMode};

use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::base::table::{from_gl, name_in, sides};
use crate::gl::context::Context;
use crate::gl::context::query::Row;

const MODES: &[(u32, PolygonMode)] =
    &[(GL_POINT, PolygonMode::Point), (GL_LINE, PolygonMode::Line), (GL_FILL, PolygonMode::Fill)];

/// Smooth sizes are not rounded, so this is only as fine as positions are.
const GRANULARITY: f32 = 1.0 / 128.0;

impl Context {
    #[doc(alias = "glPointSize")]
    pub fn point_size(&mut self, size: f32) -> GlResult {
        require!(size > 0.0, GL_INVALID_VALUE, "size is {size}, and must be positive");
        self.state.point.set_size(size);
        Ok(())
    }

    #[doc(alias = "glPointParameter{f,i}{,v}")]
    pub fn point_parameter<T: Number>(&mut self, pname: u32, values: In<T>) -> GlResult {
        let (compatibility, point, first) =
            (self.api.has(Feature::FixedFunction), &mut self.state.point, values.first()?);
        let size = || {
            require!(first.to_f32() >= 0.0, GL_INVALID_VALUE, "{} must not be negative", Named(pname));
            Ok(first.to_f32())
        };
        match self.api.known("pname", pname)? {
            GL_POINT_SIZE_MIN if compatibility => point.set_min(size()?),
            GL_POINT_SIZE_MAX if compatibility => point.set_max(size()?),
            GL_POINT_DISTANCE_ATTENUATION if compatibility => point.set_attenuation(values.array()?.map(T::to_f32)),
            GL_POINT_FADE_THRESHOLD_SIZE => point.set_fade_threshold(size()?),
            GL_POINT_SPRITE_COORD_ORIGIN => point.set_origin(self.api.parse("param", first.to_enum())?),
            _ => return Err(GlError::bad_enum("pname", pname)),
        }
        Ok(())
    }

    #[doc(alias = "glLineWidth")]
    pub fn line_width(&mut self, width: f32) -> GlResult {
        require!(width > 0.0, GL_INVALID_VALUE, "width is {width}, and must be positive");
        require!(
            width <= 1.0 || !self.options.forward_compatible,
            GL_INVALID_VALUE,
            "a forward-compatible context has no wide lines"
        );
        self.state.line.set_width(width);
        Ok(())
    }

    #[doc(alias = "glLineStipple")]
    pub fn line_stipple(&mut self, repeat: i32, pattern: u16) {
        self.state.line.set_stipple_repeat(repeat.clamp(1, 256) as u32);
        self.state.line.set_stipple_pattern(pattern);
    }

    #[doc(alias = "glCullFace")]
    pub fn cull_face(&mut self, face: u32) -> GlResult {
        self.api.parse("face", face).map(|faces| self.state.polygon.set_cull_face(faces))
    }

    #[doc(alias = "glFrontFace")]
    pub fn front_face(&mut self, winding: u32) -> GlResult {
        self.api.parse("mode", winding).map(|winding| self.state.polygon.set_front_face(winding))
    }

    #[doc(alias = "glPolygonMode")]
    pub fn polygon_mode(&mut self, face: u32, mode: u32) -> GlResult {
        if !self.api.has(Feature::SidedPolygonModes) {
            one_of("face", face, &[GL_FRONT_AND_BACK])?;
        }
        let mut modes = self.state.polygon.modes();
        modes[sides(face)?].fill(from_gl(MODES, "mode", mode)?);
        self.state.polygon.set_modes(modes);
        Ok(())
    }

    #[doc(alias = "glPolygonOffset")]
    pub fn polygon_offset(&mut self, factor: f32, units: f32) {
        self.polygon_offset_clamp(factor, units, 0.0);
    }

    #[doc(alias = "glPolygonOffsetClamp")]
    pub fn polygon_offset_clamp(&mut self, factor: f32, units: f32, clamp: f32) {
        self.state.polygon.set_offset_clamp(clamp);
        self.state.polygon.set_offset_factor(factor);
        self.state.polygon.set_offset_units(units);
    }

    #[doc(alias = "glShadeModel")]
    pub fn shade_model(&mut self, model: u32) -> GlResult {
        self.api.parse("mode", model).map(|model| self.state.raster.set_shade_model(model))
    }

    #[doc(alias = "glProvokingVertex")]
    pub fn provoking_vertex(&mut self, convention: u32) -> GlResult {
        self.state.raster.set_provoking_vertex(self.api.parse("mode", convention)?);
        Ok(())
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_POINT_SIZE, |c| c.state.point.size().into()),
    Row::new(GL_POINT_SIZE_MIN, |c| c.state.point.min().into()).needs(Feature::FixedFunction),
    Row::new(GL_POINT_SIZE_MAX, |c| c.state.point.max().into()).needs(Feature::FixedFunction),
    Row::new(GL_POINT_DISTANCE_ATTENUATION, |c| c.state.point.attenuation().into()).needs(Feature::FixedFunction),
    Row::new(GL_POINT_FADE_THRESHOLD_SIZE, |c| c.state.point.fade_threshold().into()),
    Row::new(GL_POINT_SPRITE_COORD_ORIGIN, |c| c.state.point.origin().into()),
    Row::new(GL_POINT_SIZE_RANGE, |_| [1.0, MAX_POINT_SIZE].into()),
    Row::new(GL_ALIASED_POINT_SIZE_RANGE, |_| [1.0, MAX_POINT_SIZE].into()),
    Row::new(GL_POINT_SIZE_GRANULARITY, |_| GRANULARITY.into()),
    Row::new(GL_LINE_WIDTH, |c| c.state.line.width().into()),
    Row::new(GL_LINE_STIPPLE_REPEAT, |c| c.state.line.stipple_repeat().into()).needs(Feature::FixedFunction),
    Row::new(GL_LINE_STIPPLE_PATTERN, |c| c.state.line.stipple_pattern().into()).needs(Feature::FixedFunction),
    Row::new(GL_LINE_WIDTH_RANGE, |_| [1.0, MAX_LINE_WIDTH].into()),
    Row::new(GL_ALIASED_LINE_WIDTH_RANGE, |_| [1.0, MAX_LINE_WIDTH].into()),
    Row::new(GL_LINE_WIDTH_GRANULARITY, |_| GRANULARITY.into()),
    Row::new(GL_MULTISAMPLE_LINE_WIDTH_RANGE, |_| [1.0, MAX_LINE_WIDTH].into()),
    Row::new(GL_MULTISAMPLE_LINE_WIDTH_GRANULARITY, |_| GRANULARITY.into()),
    Row::new(GL_CULL_FACE_MODE, |c| c.state.polygon.cull_face().into()),
    Row::new(GL_FRONT_FACE, |c| c.state.polygon.front_face().into()),
    Row::new(GL_POLYGON_MODE, |c| {
        let modes = c.state.polygon.modes().map(|mode| name_in(MODES, mode));
        if c.api.has(Feature::Desktop) { modes.into() } else { modes[0].into() }
    }),
    Row::new(GL_POLYGON_OFFSET_FACTOR, |c| c.state.polygon.offset_factor().into()),
    Row::new(GL_POLYGON_OFFSET_CLAMP, |c| c.state.polygon.offset_clamp().into()),
    Row::new(GL_POLYGON_OFFSET_UNITS, |c| c.state.polygon.offset_units().into()),
    Row::new(GL_SHADE_MODEL, |c| c.state.raster.shade_model().into()).needs(Feature::FixedFunction),
    Row::new(GL_PROVOKING_VERTEX, |c| c.state.raster.provoking_vertex().into()),
    Row::new(GL_QUADS_FOLLOW_PROVOKING_VERTEX_CONVENTION, |_| true.into()).needs(Feature::FixedFunction),
    Row::new(GL_MAX_CLIP_DISTANCES, |_| limits::CLIP_PLANES.into()),
];
