//! How points, lines and polygons are rasterized (GL 4.6 §13.5 and chapter 14).

use tilegl_raster::state::{MAX_LINE_WIDTH, MAX_POINT_SIZE, PolygonMode};

use super::prelude::*;
use super::table::{from_gl, name_in, sides};

const MODES: &[(u32, PolygonMode)] =
    &[(GL_POINT, PolygonMode::Point), (GL_LINE, PolygonMode::Line), (GL_FILL, PolygonMode::Fill)];
/// Smooth sizes are not rounded, so this is only as fine as positions are.
const GRANULARITY: f32 = 1.0 / 128.0;

#[derive(Clone)]
pub struct PointState {
    pub size: f32,
    pub min: f32,
    pub max: f32,
    pub fade_threshold: f32,
    pub attenuation: [f32; 3],
    pub origin: u32,
}

#[derive(Clone)]
pub struct LineState {
    pub width: f32,
    pub stipple_repeat: u32,
    pub stipple_pattern: u16,
}

#[derive(Clone)]
pub struct PolygonState {
    pub cull_face: u32,
    pub front_face: u32,
    /// Front, then back.
    pub modes: [PolygonMode; 2],
    pub offset_factor: f32,
    pub offset_units: f32,
}

#[derive(Clone)]
pub struct RasterState {
    pub point: PointState,
    pub line: LineState,
    pub polygon: PolygonState,
    /// From the bottom row up, with bit `x` for column `x`.
    pub polygon_stipple: [u32; 32],
    pub shade_model: u32,
    pub provoking_vertex: u32,
}

impl Default for RasterState {
    fn default() -> RasterState {
        RasterState {
            point: PointState {
                size: 1.0,
                min: 0.0,
                max: MAX_POINT_SIZE,
                fade_threshold: 1.0,
                attenuation: [1.0, 0.0, 0.0],
                origin: GL_UPPER_LEFT,
            },
            line: LineState { width: 1.0, stipple_repeat: 1, stipple_pattern: u16::MAX },
            polygon: PolygonState {
                cull_face: GL_BACK,
                front_face: GL_CCW,
                modes: [PolygonMode::Fill; 2],
                offset_factor: 0.0,
                offset_units: 0.0,
            },
            polygon_stipple: [u32::MAX; 32],
            shade_model: GL_SMOOTH,
            provoking_vertex: GL_LAST_VERTEX_CONVENTION,
        }
    }
}

impl Context {
    #[doc(alias = "glPointSize")]
    pub fn point_size(&mut self, size: f32) -> GlResult {
        require!(size > 0.0, GL_INVALID_VALUE, "size is {size}, and must be positive");
        self.raster.point.size = size;
        Ok(())
    }

    #[doc(alias = "glPointParameter{f,i}{,v}")]
    pub fn point_parameter<T: Number>(&mut self, pname: u32, values: In<T>) -> GlResult {
        let (compatibility, point, first) = (self.is_compatibility(), &mut self.raster.point, values.first()?);
        let size = || {
            require!(first.to_f32() >= 0.0, GL_INVALID_VALUE, "{} must not be negative", Named(pname));
            Ok(first.to_f32())
        };
        match pname {
            GL_POINT_SIZE_MIN if compatibility => point.min = size()?,
            GL_POINT_SIZE_MAX if compatibility => point.max = size()?,
            GL_POINT_DISTANCE_ATTENUATION if compatibility => point.attenuation = values.array()?.map(T::to_f32),
            GL_POINT_FADE_THRESHOLD_SIZE => point.fade_threshold = size()?,
            GL_POINT_SPRITE_COORD_ORIGIN => {
                point.origin = one_of("param", first.to_enum(), &[GL_LOWER_LEFT, GL_UPPER_LEFT])?
            }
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
        self.raster.line.width = width;
        Ok(())
    }

    #[doc(alias = "glLineStipple")]
    pub fn line_stipple(&mut self, repeat: i32, pattern: u16) {
        (self.raster.line.stipple_repeat, self.raster.line.stipple_pattern) = (repeat.clamp(1, 256) as u32, pattern);
    }

    #[doc(alias = "glCullFace")]
    pub fn cull_face(&mut self, face: u32) -> GlResult {
        sides(face).map(|_| self.raster.polygon.cull_face = face)
    }

    #[doc(alias = "glFrontFace")]
    pub fn front_face(&mut self, winding: u32) -> GlResult {
        one_of("mode", winding, &[GL_CW, GL_CCW]).map(|winding| self.raster.polygon.front_face = winding)
    }

    #[doc(alias = "glPolygonMode")]
    pub fn polygon_mode(&mut self, face: u32, mode: u32) -> GlResult {
        if !self.is_compatibility() {
            one_of("face", face, &[GL_FRONT_AND_BACK])?;
        }
        self.raster.polygon.modes[sides(face)?].fill(from_gl(MODES, "mode", mode)?);
        Ok(())
    }

    #[doc(alias = "glPolygonOffset")]
    pub fn polygon_offset(&mut self, factor: f32, units: f32) {
        (self.raster.polygon.offset_factor, self.raster.polygon.offset_units) = (factor, units);
    }

    #[doc(alias = "glShadeModel")]
    pub fn shade_model(&mut self, model: u32) -> GlResult {
        one_of("mode", model, &[GL_FLAT, GL_SMOOTH]).map(|model| self.raster.shade_model = model)
    }

    #[doc(alias = "glProvokingVertex")]
    pub fn provoking_vertex(&mut self, convention: u32) -> GlResult {
        self.raster.provoking_vertex =
            one_of("mode", convention, &[GL_FIRST_VERTEX_CONVENTION, GL_LAST_VERTEX_CONVENTION])?;
        Ok(())
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_POINT_SIZE, |c| c.raster.point.size.into()),
    Row::new(GL_POINT_SIZE_MIN, |c| c.raster.point.min.into()).compatibility(),
    Row::new(GL_POINT_SIZE_MAX, |c| c.raster.point.max.into()).compatibility(),
    Row::new(GL_POINT_DISTANCE_ATTENUATION, |c| c.raster.point.attenuation.into()).compatibility(),
    Row::new(GL_POINT_FADE_THRESHOLD_SIZE, |c| c.raster.point.fade_threshold.into()),
    Row::new(GL_POINT_SPRITE_COORD_ORIGIN, |c| c.raster.point.origin.into()),
    Row::new(GL_POINT_SIZE_RANGE, |_| [1.0, MAX_POINT_SIZE].into()),
    Row::new(GL_ALIASED_POINT_SIZE_RANGE, |_| [1.0, MAX_POINT_SIZE].into()),
    Row::new(GL_POINT_SIZE_GRANULARITY, |_| GRANULARITY.into()),
    Row::new(GL_LINE_WIDTH, |c| c.raster.line.width.into()),
    Row::new(GL_LINE_STIPPLE_REPEAT, |c| c.raster.line.stipple_repeat.into()).compatibility(),
    Row::new(GL_LINE_STIPPLE_PATTERN, |c| c.raster.line.stipple_pattern.into()).compatibility(),
    Row::new(GL_LINE_WIDTH_RANGE, |_| [1.0, MAX_LINE_WIDTH].into()),
    Row::new(GL_ALIASED_LINE_WIDTH_RANGE, |_| [1.0, MAX_LINE_WIDTH].into()),
    Row::new(GL_LINE_WIDTH_GRANULARITY, |_| GRANULARITY.into()),
    Row::new(GL_CULL_FACE_MODE, |c| c.raster.polygon.cull_face.into()),
    Row::new(GL_FRONT_FACE, |c| c.raster.polygon.front_face.into()),
    Row::new(GL_POLYGON_MODE, |c| c.raster.polygon.modes.map(|mode| name_in(MODES, mode)).into()),
    Row::new(GL_POLYGON_OFFSET_FACTOR, |c| c.raster.polygon.offset_factor.into()),
    Row::new(GL_POLYGON_OFFSET_UNITS, |c| c.raster.polygon.offset_units.into()),
    Row::new(GL_SHADE_MODEL, |c| c.raster.shade_model.into()).compatibility(),
    Row::new(GL_PROVOKING_VERTEX, |c| c.raster.provoking_vertex.into()),
    Row::new(GL_QUADS_FOLLOW_PROVOKING_VERTEX_CONVENTION, |_| true.into()).compatibility(),
    Row::new(GL_MAX_CLIP_DISTANCES, |_| limits::CLIP_PLANES.into()),
];
