//! `glReadPixels` (GL 4.6 §18.2).

use std::sync::Arc;

use tilegl_raster::Format;
use tilegl_raster::format::Encoding;

use crate::gl::api::features::Feature;
use crate::gl::api::format::client::{ClientFormat, Contents};
use crate::gl::api::format::{Aspect, is_fixed_point};
use crate::gl::base::prelude::*;
use crate::gl::base::table::checked_size;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::pixels::pack::Reading;
use crate::gl::objects::pixels::{Steps, float_step};

impl Context {
    #[doc(alias = "glReadPixels")]
    pub fn read_pixels(&mut self, area: &[i32], format: u32, ty: u32, data: Out<u8>) -> GlResult {
        self.read_area(area, ClientFormat::parse(self.api, format, ty), None, data)
    }

    #[doc(alias = "glReadnPixels")]
    pub fn read_sized_pixels(&mut self, area: &[i32], format: u32, ty: u32, capacity: i32, data: Out<u8>) -> GlResult {
        self.read_area(area, ClientFormat::parse(self.api, format, ty), Some(capacity), data)
    }

    fn read_area(
        &mut self,
        area: &[i32],
        format: GlResult<ClientFormat>,
        capacity: Option<i32>,
        data: Out<u8>,
    ) -> GlResult {
        let size = checked_size(&area[2..])?;
        let (readable, format) = (self.state.readable_rect()?, format?);
        require!(format.contents != Contents::Index, GL_INVALID_OPERATION, "no framebuffer holds colour indices");
        let mut reading = Reading {
            format,
            sources: Default::default(),
            origin: [area[0], area[1]],
            size,
            dimensions: 2,
            rows_are_layers: false,
            readable,
        };
        for &aspect in format.aspects() {
            let source = self.state.required_read_source(aspect)?;
            let mut steps = self.legacy.transfer_steps(aspect, source.format);
            if aspect == Aspect::Color {
                let agrees = source.format.is_integer() == (format.contents == Contents::Integer);
                require!(agrees, GL_INVALID_OPERATION, "integer pixels and integer buffers go only with each other");
                if self.api.has(Feature::Es) {
                    self.state.read_format()?.require_readable_as(self.api, format)?;
                }
                self.finish_read_colors(source.format, format, &mut steps);
            } else {
                format.require_readable_plane(self.api, source.format)?;
            }
            if aspect == Aspect::Depth && is_fixed_point(source.format) && !steps.is_empty() {
                steps.push(float_step(|depth| depth.map(saturate)));
            }
            reading.sources.push((source, steps));
        }
        // For a program that never flushes, this is where a frame ends.
        self.state.surfaces.let_go();
        self.pack(reading, data, capacity)
    }

    /// Adds the conversion to luminance, and clamping.
    fn finish_read_colors(&self, stored: Format, format: ClientFormat, steps: &mut Steps) {
        if format.is_luminance() && stored.is_integer() {
            let add = move |sum: u32, value: u32| match stored.encoding {
                Encoding::Sint => (sum as i32).saturating_add(value as i32) as u32,
                _ => sum.saturating_add(value),
            };
            steps.push(Arc::new(move |colors| colors.iter_mut().for_each(|c| c[0] = add(add(c[0], c[1]), c[2]))));
        } else if format.is_luminance() {
            steps.push(float_step(|[red, green, blue, alpha]| [red + green + blue, 0.0, 0.0, alpha]));
        }
        let clamps = self.state.clamps.read().applies(|| is_fixed_point(stored));
        let is_in_range = steps.is_empty() && stored.linear().encoding == Encoding::Unorm;
        let keeps_range = matches!(format.codec(Aspect::Color).encoding, Encoding::Float | Encoding::SharedExponent);
        if clamps && keeps_range && !is_in_range {
            steps.push(float_step(|color| color.map(saturate)));
        }
    }
}

pub const QUERIES: &[Row] = &[
    Row::checked(GL_IMPLEMENTATION_COLOR_READ_FORMAT, |c| {
        Ok(c.state.read_format()?.preferred_read_pair(c.api)[0].into())
    }),
    Row::checked(
        GL_IMPLEMENTATION_COLOR_READ_TYPE,
        |c| Ok(c.state.read_format()?.preferred_read_pair(c.api)[1].into()),
    ),
];
