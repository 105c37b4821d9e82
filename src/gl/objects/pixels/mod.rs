//! Pixel rectangles in plain memory, on their way into and out of images.

pub mod pack;
pub mod store;
pub mod unpack;

use std::sync::Arc;

use tilegl_raster::format::{Color, Edit};
use tilegl_raster::{Extent, Format, Image, ImageView};

use crate::gl::base::prelude::*;

pub type Step = Arc<dyn Fn(&mut [Color]) + Send + Sync>;
pub type Steps = Vec<Step>;

pub fn scratch_image(format: Format, width: u32, height: u32) -> GlResult<ImageView> {
    let image = Image::new(format, Extent::flat(width, height)).ok_or_else(GlError::out_of_memory)?;
    Ok(ImageView::whole(Arc::new(image)))
}

/// One edit that takes every step, or none if there are none, which keeps the fast conversions.
pub fn chain(steps: Steps) -> Option<Box<Edit<'static>>> {
    (!steps.is_empty()).then(|| Box::new(move |colors: &mut [Color]| steps.iter().for_each(|step| step(colors))) as _)
}

pub fn float_step(edit: impl Fn([f32; 4]) -> [f32; 4] + Send + Sync + 'static) -> Step {
    Arc::new(move |colors| {
        colors.iter_mut().for_each(|color| *color = edit(color.map(f32::from_bits)).map(f32::to_bits))
    })
}
