//! The accumulation buffer (GL 4.6 §17.4.5).

use std::sync::{Arc, Weak};

use tilegl_raster::format::{Converter, Encoding};
use tilegl_raster::{Blit, Format, Image, ImageView, Plain, Rect};

use crate::gl::api::format::Aspect;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::framebuffer::Side;
use crate::gl::objects::pixels::scratch_image;
use crate::gl::objects::surface::Surface;

const BITS: u8 = 16;
const STORED: Format = Format::packed(Encoding::Snorm, [BITS; 4]);
const FLOATS: Format = Format::packed(Encoding::Float, [32; 4]);
/// The rows that are worked on at once.
const BAND: i32 = 16;

#[derive(Default)]
pub struct Accumulation {
    pub clear: [f32; 4],
    /// Few programs use one, so each is made at its first use.
    images: Vec<(Weak<dyn Surface>, Arc<Image>)>,
}

impl Context {
    fn has_accumulation(&self) -> bool {
        self.state.is_default(Side::Draw)
            && self.state.surface(Side::Draw).is_some_and(|surface| surface.buffers().has_accumulation)
    }

    fn accumulation_buffer(&mut self, area: Rect) -> GlResult<Option<ImageView>> {
        let Some(surface) = self.state.surfaces.get(Side::Draw).filter(|_| self.has_accumulation()) else {
            return Ok(None);
        };
        let (surface, images) = (Arc::downgrade(surface), &mut self.legacy.accumulation.images);
        images.retain(|(owner, image)| owner.strong_count() > 0 && (!owner.ptr_eq(&surface) || image.rect() == area));
        if let Some((_, image)) = images.iter().find(|(owner, _)| owner.ptr_eq(&surface)) {
            return Ok(Some(ImageView::whole(image.clone())));
        }
        let image = scratch_image(STORED, area.right as u32, area.top as u32)?;
        images.push((surface, image.image.clone()));
        Ok(Some(image))
    }

    #[doc(alias = "glClearAccum")]
    pub fn set_accumulation_clear(&mut self, color: In<f32>) -> GlResult {
        self.legacy.accumulation.clear = color.array()?.map(|value| value.clamp(-1.0, 1.0));
        Ok(())
    }

    pub(in crate::gl::legacy) fn clear_accumulation(&mut self, area: Rect) -> GlResult {
        let (Some(buffer), clear) = (self.accumulation_buffer(area)?, self.legacy.accumulation.clear) else {
            return Ok(());
        };
        self.combine(area, &buffer, &buffer, |channel, _, _| clear[channel])
    }

    #[doc(alias = "glAccum")]
    pub fn accumulate(&mut self, operation: u32, value: f32) -> GlResult {
        one_of("op", operation, &[GL_ACCUM, GL_LOAD, GL_RETURN, GL_MULT, GL_ADD])?;
        let is_same =
            |(draw, read): (&Arc<dyn Surface>, _)| Arc::ptr_eq(draw, read) && self.state.is_default(Side::Read);
        let is_one = self.state.surfaces.get(Side::Draw).zip(self.state.surfaces.get(Side::Read)).is_some_and(is_same);
        require!(self.has_accumulation(), GL_INVALID_OPERATION, "the framebuffer has no accumulation buffer");
        require!(is_one, GL_INVALID_OPERATION, "the draw and read framebuffers differ");
        let Some(targets) = self.targets_to_clear()? else { return Ok(()) };
        let (area, masks) = (targets.rect(), self.state.target_masks());
        let Some(buffer) = self.accumulation_buffer(area)? else { return Ok(()) };
        match operation {
            GL_MULT => self.combine(area, &buffer, &buffer, |_, _, old| old * value),
            GL_ADD => self.combine(area, &buffer, &buffer, |_, _, old| old + value),
            GL_RETURN => targets.colors.iter().zip(masks).try_for_each(|(target, mask)| {
                let returned = |channel: usize, sum: f32, old| if mask[channel] { sum * value } else { old };
                target.as_ref().map_or(Ok(()), |target| self.combine(area, &buffer, target, returned))
            }),
            _ => {
                let (source, kept) =
                    (self.state.required_read_source(Aspect::Color)?, f32::from(operation == GL_ACCUM));
                self.combine(area, &source, &buffer, |_, color, old| old * kept + color * value)
            }
        }
    }

    /// Inside the scissor, gives each channel of `target` the result for its index, the source's value and its own.
    pub(in crate::gl::legacy) fn combine(
        &mut self,
        area: Rect,
        source: &ImageView,
        target: &ImageView,
        combine: impl Fn(usize, f32, f32) -> f32,
    ) -> GlResult {
        let rect = area.intersect(self.state.scissor_rect(0));
        if rect.is_empty() {
            return Ok(());
        }
        let width = rect.right - rect.left;
        let (staging, plain) = (scratch_image(FLOATS, width as u32, BAND as u32)?, Plain::rows(16 * width as usize));
        let mut values = [(); 2].map(|()| vec![0f32; (4 * width * BAND) as usize]);
        for bottom in (rect.bottom..rect.top).step_by(BAND as usize) {
            let to = Rect { bottom, top: rect.top.min(bottom + BAND), ..rect };
            for (side, values) in [source, target].into_iter().zip(&mut values) {
                let how = Converter::new(side.format, FLOATS, None);
                self.renderer.download(side, to, plain, bytemuck::cast_slice_mut(values), how);
            }
            let [incoming, results] = &mut values;
            for (index, (result, &incoming)) in results.iter_mut().zip(incoming.iter()).enumerate() {
                *result = combine(index % 4, incoming, *result);
            }
            let (from, copy) =
                (Rect::of_size(width as u32, (to.top - bottom) as u32), Converter::new(FLOATS, FLOATS, None));
            self.renderer.upload(&staging, from, 1, plain, bytemuck::cast_slice(results), copy);
            self.renderer.blit(Blit::new(&staging, from, target, to));
        }
        Ok(())
    }

    fn accumulation_bits(&self) -> Values {
        if self.has_accumulation() { BITS } else { 0 }.into()
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_ACCUM_CLEAR_VALUE, |c| Values::normalized(c.legacy.accumulation.clear)),
    Row::new(GL_ACCUM_RED_BITS, Context::accumulation_bits),
    Row::new(GL_ACCUM_GREEN_BITS, Context::accumulation_bits),
    Row::new(GL_ACCUM_BLUE_BITS, Context::accumulation_bits),
    Row::new(GL_ACCUM_ALPHA_BITS, Context::accumulation_bits),
];
