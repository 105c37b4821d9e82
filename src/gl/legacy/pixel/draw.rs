//! `glDrawPixels`, `glCopyPixels` and `glBitmap` (GL 4.6 §18.1, §18.3.1 and §14.8).

use std::sync::Arc;

use smallvec::SmallVec;
use tilegl_device::Appender;
use tilegl_raster::format::Encoding;
use tilegl_raster::sample::Sampling;
use tilegl_raster::{Blit, Format, ImageView, Rect, TextureView};

use crate::gl::api::format::Aspect;
use crate::gl::api::format::client::{ClientFormat, Contents};
use crate::gl::base::prelude::*;
use crate::gl::base::table::checked_size;
use crate::gl::context::Context;
use crate::gl::context::command::Command;
use crate::gl::draw::rectangle::shader::{Kind, Uniforms};
use crate::gl::objects::pixels::scratch_image;

/// Bitmaps are appended to a buffer of at least this size, so that a line of text is one state.
const BITMAP_BUFFER: usize = 1 << 16;

pub struct Bitmaps {
    memory: Appender,
    view: Arc<TextureView>,
}

/// Pixels at a place in the window.
struct Placement {
    origin: [f64; 2],
    zoom: [f32; 2],
    size: [u32; 2],
}

impl Placement {
    /// The window pixels whose centres it covers.
    fn covered(&self) -> Rect {
        let [[left, right], [bottom, top]] = [0, 1].map(|axis| {
            let (start, length) = (self.origin[axis], f64::from(self.zoom[axis]) * f64::from(self.size[axis]));
            [start + length.min(0.0), start + length.max(0.0)].map(|edge| (edge - 0.5).ceil() as i32)
        });
        Rect { left, bottom, right, top }
    }
}

impl Context {
    /// The format that keeps pixels of `aspect` on their way to being drawn.
    fn holding_format(&self, aspect: Aspect, given: Format, is_edited: bool) -> Format {
        match aspect {
            Aspect::Color if given.is_unorm8() && !is_edited => Format::RGBA8,
            Aspect::Color => Format::packed(Encoding::Float, [32; 4]),
            Aspect::Depth if self.state.draws_float_depth() => Format::DEPTH32F,
            Aspect::Depth => Format::DEPTH24,
            Aspect::Stencil => Format::STENCIL8,
        }
    }

    #[doc(alias = "glDrawPixels")]
    pub fn draw_pixels(&mut self, sides: &[i32], format: u32, ty: u32, data: In<u8>) -> GlResult {
        let is_integer =
            ClientFormat::parse(self.api, format, GL_INT).is_ok_and(|known| known.contents == Contents::Integer);
        require!(!is_integer, GL_INVALID_OPERATION, "integer pixels cannot be drawn");
        let (size, format) = (checked_size(sides)?, ClientFormat::parse(self.api, format, ty)?);
        let kind = self.check_rectangle(format.aspects())?;
        let pixels = self.unpack(format, size, 2, data)?;
        let (true, Some(pixels)) = (self.draws_rectangle(GL_DRAW_PIXEL_TOKEN), pixels) else { return Ok(()) };
        let mut images = SmallVec::new();
        for &aspect in format.aspects() {
            let is_edited = !self.legacy.pixels.steps(aspect, format.codec(aspect)).is_empty();
            let image = scratch_image(self.holding_format(aspect, format.codec(aspect), is_edited), size[0], size[1])?;
            pixels.store(&mut self.renderer, &self.legacy.transfer(), aspect, &image, image.image.rect(), 1);
            images.push(image);
        }
        self.draw_images(kind, images, [0, 0])
    }

    #[doc(alias = "record:glDrawPixels")]
    pub fn record_draw_pixels(&mut self, sides: &[i32], format: u32, ty: u32, data: In<u8>) -> GlResult {
        static COMMAND: Command = Command::listed("glDrawPixels");
        let kept = [sides[0], sides[1]];
        let run = move |c: &mut Context, data: In<u8>| c.draw_pixels(&kept, format, ty, data);
        self.record_pixels(&COMMAND, ClientFormat::parse(self.api, format, ty), sides, data, run)
    }

    #[doc(alias = "glCopyPixels")]
    pub fn copy_pixels(&mut self, area: &[i32], ty: u32) -> GlResult {
        let [width, height, _] = checked_size(&area[2..])?;
        let aspects: &[Aspect] = match ty {
            GL_COLOR => &[Aspect::Color],
            GL_DEPTH => &[Aspect::Depth],
            GL_STENCIL => &[Aspect::Stencil],
            GL_DEPTH_STENCIL | GL_DEPTH_STENCIL_TO_RGBA_NV | GL_DEPTH_STENCIL_TO_BGRA_NV => {
                &[Aspect::Depth, Aspect::Stencil]
            }
            _ => return Err(GlError::bad_enum("type", ty)),
        };
        let kind = match ty {
            GL_DEPTH_STENCIL_TO_RGBA_NV | GL_DEPTH_STENCIL_TO_BGRA_NV => self
                .check_rectangle(&[])
                .map(|_| Kind::DepthStencilAsColor { bgra: ty == GL_DEPTH_STENCIL_TO_BGRA_NV })?,
            _ => self.check_rectangle(aspects)?,
        };
        let readable = self.state.readable_rect()?;
        let sources =
            aspects.iter().map(|&aspect| self.state.required_read_source(aspect)).collect::<GlResult<Vec<_>>>()?;
        let has_integers = ty == GL_COLOR && sources[0].format.is_integer();
        require!(!has_integers, GL_INVALID_OPERATION, "integer pixels cannot be drawn");
        let (left, bottom) = (area[0], area[1]);
        let wanted = Rect {
            left,
            bottom,
            right: left.saturating_add_unsigned(width),
            top: bottom.saturating_add_unsigned(height),
        };
        let from = wanted.intersect(readable);
        if !self.draws_rectangle(GL_COPY_PIXEL_TOKEN) || from.is_empty() {
            return Ok(());
        }
        let mut images = SmallVec::new();
        for (&aspect, source) in aspects.iter().zip(&sources) {
            let edit = self.legacy.pixels.incoming_edit(Contents::Color, aspect, source.format);
            let format = self.holding_format(aspect, source.format, edit.is_some());
            let image = scratch_image(format, from.right.abs_diff(from.left), from.top.abs_diff(from.bottom))?;
            let blit = Blit::new(source, from, &image, image.image.rect());
            self.renderer.blit(Blit { averages: aspect == Aspect::Color, edit: edit.as_deref(), ..blit });
            images.push(image);
        }
        self.draw_images(kind, images, [from.left.abs_diff(left), from.bottom.abs_diff(bottom)])
    }

    /// `motion` is the origin, then the move.
    #[doc(alias = "glBitmap")]
    pub fn bitmap(&mut self, width: i32, height: i32, motion: &[f32], bits: In<u8>) -> GlResult {
        self.draw_bitmap([width, height], motion, bits)
    }

    #[doc(alias = "record:glBitmap")]
    pub fn record_bitmap(&mut self, width: i32, height: i32, motion: &[f32], bits: In<u8>) -> GlResult {
        static COMMAND: Command = Command::listed("glBitmap");
        let kept = SmallVec::<[f32; 4]>::from_slice(motion);
        let run = move |c: &mut Context, data: In<u8>| c.draw_bitmap([width, height], &kept, data);
        self.record_pixels(&COMMAND, Ok(ClientFormat::BITMAP), &[width, height], bits, run)
    }

    fn draw_bitmap(&mut self, sides: [i32; 2], motion: &[f32], data: In<u8>) -> GlResult {
        let size = checked_size(&sides)?;
        self.draw().rectangle_area()?;
        let pixels = self.unpack(ClientFormat::BITMAP, size, 2, data)?;
        if let (true, Some(pixels)) = (self.draws_rectangle(GL_BITMAP_TOKEN), pixels) {
            let (start, view) = self.keep_bitmap(pixels.bytes())?;
            // The slack keeps a position that is a hair short of a whole number on the pixel that it was meant for.
            let origin =
                [0, 1].map(|axis| f64::from(self.legacy.raster_position.window[axis] - motion[axis] + 1e-4).floor());
            let placement = Placement { origin, zoom: [1.0; 2], size: [size[0], size[1]] };
            self.draw_placed(Kind::Bitmap, &[view], &placement, start)?;
        }
        if self.legacy.raster_position.valid {
            (0..2).for_each(|axis| self.legacy.raster_position.window[axis] += motion[2 + axis]);
        }
        Ok(())
    }

    /// Pending draws read only what was there before, so appending disturbs none of them.
    fn keep_bitmap(&mut self, bytes: &[u8]) -> GlResult<(u32, Arc<TextureView>)> {
        self.legacy.pixels.bitmaps.take_if(|bitmaps| bitmaps.memory.rest().len() < bytes.len());
        let Bitmaps { memory, view } = match &mut self.legacy.pixels.bitmaps {
            Some(bitmaps) => bitmaps,
            none => {
                let memory = Appender::new(bytes.len().max(BITMAP_BUFFER)).ok_or_else(GlError::out_of_memory)?;
                let view = Arc::new(TextureView::of_buffer(
                    Format::STENCIL8,
                    memory.memory().clone(),
                    0..memory.memory().len(),
                ));
                none.insert(Bitmaps { memory, view })
            }
        };
        memory.rest()[..bytes.len()].copy_from_slice(bytes);
        Ok((memory.seal(bytes.len()) as u32, view.clone()))
    }

    fn check_rectangle(&mut self, aspects: &[Aspect]) -> GlResult<Kind> {
        self.draw().rectangle_area()?;
        let targets = self.state.draw_targets()?;
        let [depth, stencil] = [Aspect::Depth, Aspect::Stencil].map(|aspect| aspects.contains(&aspect));
        require!(!depth || targets.depth.is_some(), GL_INVALID_OPERATION, "there is no depth buffer to draw to");
        require!(!stencil || targets.stencil.is_some(), GL_INVALID_OPERATION, "there is no stencil buffer to draw to");
        Ok(match (depth, stencil) {
            (with_depth, true) => Kind::Stencil { with_depth },
            (true, false) => Kind::Depth,
            (false, false) => Kind::Color { clamps: self.state.clamps_fragment_color() },
        })
    }

    fn draws_rectangle(&mut self, token: u32) -> bool {
        !self.render_mode_takes_pixels(token) && self.legacy.raster_position.valid
    }

    /// The images start `skipped` pixels into the rectangle.
    fn draw_images(&mut self, kind: Kind, images: SmallVec<[ImageView; 2]>, skipped: [u32; 2]) -> GlResult {
        let (extent, zoom) = (images[0].image.extent(), self.legacy.pixels.transfer.zoom);
        let start = |axis: usize| {
            f64::from(self.legacy.raster_position.window[axis]) + f64::from(zoom[axis]) * f64::from(skipped[axis])
        };
        let placement = Placement { origin: [0, 1].map(start), zoom, size: [extent.width, extent.height] };
        let view = |image: ImageView| Arc::new(TextureView::new(image.format, vec![image.image], &Sampling::default()));
        self.draw_placed(kind, &images.into_iter().map(view).collect::<SmallVec<[_; 2]>>(), &placement, 0)
    }

    fn draw_placed(
        &mut self,
        kind: Kind,
        views: &[Arc<TextureView>],
        placement: &Placement,
        first_byte: u32,
    ) -> GlResult {
        let (area, raster) = (self.draw().rectangle_area()?, self.legacy.raster_position);
        let rect = placement.covered().intersect(area);
        if rect.is_empty() {
            return Ok(());
        }
        let (ends, sizes) = ([[rect.left, rect.right], [rect.bottom, rect.top]], [area.right, area.top]);
        let [columns, rows] = [0, 1].map(|axis| (f64::from(ends[axis][0]) - placement.origin[axis]) as u32);
        let uniforms = Uniforms {
            sides: [0, 1].map(|axis| ends[axis].map(|end| (2 * end - sizes[axis]) as f32 / sizes[axis] as f32)),
            size: ends.map(|[start, end]| (end - start) as f32),
            depth: raster.window[2],
            mapping: [0, 1].map(|axis| {
                let start = f64::from(ends[axis][0]) + 0.5 - placement.origin[axis];
                [start as f32, placement.zoom[axis], (placement.size[axis] - 1) as f32]
            }),
            bitmap: [
                rows.wrapping_mul(placement.size[0]).wrapping_add(columns).wrapping_add(first_byte),
                placement.size[0],
            ],
            fog: raster.distance,
            colors: [raster.color, raster.secondary_color],
            tex_coords: raster.tex_coords,
        };
        self.draw().draw_rectangle(kind, views, &uniforms)
    }
}
