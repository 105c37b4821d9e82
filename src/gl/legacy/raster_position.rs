//! The raster position, where pixel rectangles and bitmaps are drawn (GL 4.6 §13.9).

use tilegl_interface::attribute;

use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::state::current::padded;

#[derive(Clone, Copy)]
pub struct RasterPosition {
    pub valid: bool,
    /// x, y and z in the window, and the w of clip space.
    pub window: [f32; 4],
    pub distance: f32,
    pub color: [f32; 4],
    pub secondary_color: [f32; 4],
    pub tex_coords: [[f32; 4]; limits::TEXTURE_COORDS],
}

impl Default for RasterPosition {
    fn default() -> RasterPosition {
        let origin = [0.0, 0.0, 0.0, 1.0];
        RasterPosition {
            valid: true,
            window: origin,
            distance: 0.0,
            color: [1.0; 4],
            secondary_color: origin,
            tex_coords: [origin; _],
        }
    }
}

impl Context {
    #[doc(alias = "glWindowPos{2,3}{s,i,f,d}{,v}")]
    pub fn window_position<T: Number>(&mut self, values: &[T]) {
        let ([x, y, z, _], [near, far]) = (padded(values, T::to_f32), self.state.viewports.depth_ranges()[0]);
        let color = |location| self.state.current_floats(location).map(|value| value.clamp(0.0, 1.0));
        let has_fog_coord = self.legacy.fixed.fog.source == GL_FOG_COORD;
        self.legacy.raster_position = RasterPosition {
            valid: true,
            window: [x, y, (near + f64::from(z.clamp(0.0, 1.0)) * (far - near)) as f32, 1.0],
            distance: if has_fog_coord { self.state.current_floats(attribute::FOG_COORD)[0] } else { 0.0 },
            color: color(attribute::COLOR),
            secondary_color: color(attribute::SECONDARY_COLOR),
            tex_coords: std::array::from_fn(|unit| self.state.current_floats(attribute::TEX_COORD + unit as u32)),
        };
        self.legacy.render_mode.note_hit(self.legacy.raster_position.window[2]);
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_CURRENT_RASTER_POSITION, |c| c.legacy.raster_position.window.into()),
    Row::new(GL_CURRENT_RASTER_POSITION_VALID, |c| c.legacy.raster_position.valid.into()),
    Row::new(GL_CURRENT_RASTER_DISTANCE, |c| c.legacy.raster_position.distance.into()),
    Row::new(GL_CURRENT_RASTER_COLOR, |c| Values::normalized(c.legacy.raster_position.color)),
    Row::new(GL_CURRENT_RASTER_SECONDARY_COLOR, |c| Values::normalized(c.legacy.raster_position.secondary_color)),
    Row::checked(GL_CURRENT_RASTER_TEXTURE_COORDS, |c| {
        Ok(c.legacy.raster_position.tex_coords[c.state.coordinate_unit()?].into())
    }),
    Row::new(GL_CURRENT_RASTER_INDEX, |_| 1.0f32.into()),
];
