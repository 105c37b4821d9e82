//! The images behind the bound framebuffers, as the rasterizer takes them.

use std::sync::Arc;

use tilegl_raster::{Extent, Format, ImageView, Rect, WindowRectangles};

use super::State;
use crate::gl::api::format::{Aspect, InternalFormat, is_fixed_point};
use crate::gl::base::prelude::*;
use crate::gl::objects::cell::Watch;
use crate::gl::objects::framebuffer::{BACK, DEPTH, FRONT, Framebuffer, STENCIL, Side};
use crate::gl::objects::surface::Surface;

impl State {
    pub fn surface(&self, side: Side) -> Option<&dyn Surface> {
        self.surfaces.get(side).map(Arc::as_ref)
    }

    /// The image at an attachment point. The sRGB curve is in its format.
    pub fn plane(&self, side: Side, point: usize) -> Option<ImageView> {
        self.plane_in(&self.framebuffer(side).borrow(), side, point)
    }

    /// `side` says which surface the default framebuffer stands for.
    fn plane_in(&self, framebuffer: &Framebuffer, side: Side, point: usize) -> Option<ImageView> {
        if framebuffer.name() != 0 {
            return framebuffer.plane(point);
        }
        let surface = self.surface(side)?;
        let image = match point {
            FRONT => surface.front(),
            // The choice of the back buffer may date from another surface.
            BACK => surface.buffers().back.or_else(|| surface.front()),
            DEPTH => surface.buffers().depth,
            STENCIL => surface.buffers().stencil,
            _ => None,
        }?;
        let plane = ImageView::whole(image);
        Some(if self.surfaces.are_linear { plane.linear() } else { plane })
    }

    /// With the sRGB curve only if `GL_FRAMEBUFFER_SRGB` asks for it.
    fn drawn_plane(&self, side: Side, point: usize) -> Option<ImageView> {
        let plane = self.plane(side, point)?;
        Some(if self.enabled.has(GL_FRAMEBUFFER_SRGB) { plane } else { plane.linear() })
    }

    /// The same allocation for as long as the images are the same.
    pub fn draw_targets(&self) -> GlResult<Arc<tilegl_raster::Framebuffer>> {
        if self.is_default(Side::Draw) {
            self.surface(Side::Draw).inspect(|surface| surface.will_draw());
        }
        let targets = tilegl_raster::Framebuffer {
            extent: self.complete_extent(Side::Draw)?,
            colors: self.draw_points().map(|point| self.drawn_plane(Side::Draw, point?)),
            depth: self.plane(Side::Draw, DEPTH),
            stencil: self.plane(Side::Draw, STENCIL),
        };
        // Another thread may resize a window between two looks at it.
        let covers = |target: &ImageView| target.image.rect().intersect(targets.rect()) == targets.rect();
        require!(targets.targets().all(covers), GL_INVALID_FRAMEBUFFER_OPERATION, "the surface is being resized");
        let last = &self.framebuffers.last_targets;
        let known = last.borrow().clone().filter(|last| **last == targets);
        Ok(known.unwrap_or_else(|| last.borrow_mut().insert(Arc::new(targets)).clone()))
    }

    /// Whether no buffer that is drawn to holds floats.
    pub fn draws_only_fixed_point(&self) -> bool {
        let is_float = |plane: ImageView| !is_fixed_point(plane.format) && !plane.format.is_integer();
        if self.is_default(Side::Draw) {
            return !self.surface(Side::Draw).is_some_and(Surface::holds_floats);
        }
        !self.draw_points().into_iter().filter_map(|point| self.plane(Side::Draw, point?)).any(is_float)
    }

    /// GL's own float depth formats keep a shader's depth in [0, 1], until a range from NV_depth_buffer_float leaves it.
    pub fn clamps_float_depth(&self) -> bool {
        let framebuffer = self.framebuffer(Side::Draw).borrow();
        let attached = &framebuffer.attachments()[DEPTH];
        let format =
            attached.as_ref().and_then(|attached| attached.with_level(|level| level.description().format.name));
        matches!(format, Some(GL_DEPTH_COMPONENT32F | GL_DEPTH32F_STENCIL8))
            && self.viewports.depth_ranges().as_flattened().iter().all(|depth| (0.0..=1.0).contains(depth))
    }

    /// The pieces of the draw framebuffer that a clear or a blit may change.
    pub fn writable_pieces(&self, framebuffer: Rect) -> impl Iterator<Item = Rect> + use<> {
        let rectangles =
            if self.is_default(Side::Draw) { WindowRectangles::default() } else { self.scissors.window_rectangles() };
        rectangles.allowed(self.scissor_rect(0).intersect(framebuffer)).into_iter()
    }

    pub fn read_extent(&self) -> GlResult<Extent> {
        let views = self.framebuffer(Side::Read).borrow().views();
        require!(views <= 1, GL_INVALID_FRAMEBUFFER_OPERATION, "the read framebuffer has {views} views");
        self.complete_extent(Side::Read)
    }

    /// The area of the read framebuffer. Only the default one has its samples resolved by a read.
    pub fn readable_rect(&self) -> GlResult<Rect> {
        let extent = self.read_extent()?;
        require!(
            extent.samples == 1 || self.is_default(Side::Read),
            GL_INVALID_OPERATION,
            "the read framebuffer is multisampled"
        );
        Ok(Rect::of_size(extent.width, extent.height))
    }

    pub fn read_source(&self, aspect: Aspect) -> Option<ImageView> {
        match aspect {
            Aspect::Color => self.drawn_plane(Side::Read, self.read_point()?),
            Aspect::Depth => self.plane(Side::Read, DEPTH),
            Aspect::Stencil => self.plane(Side::Read, STENCIL),
        }
    }

    pub fn required_read_source(&self, aspect: Aspect) -> GlResult<ImageView> {
        let source = self.read_source(aspect).filter(|_| self.framebuffer_extent(Side::Read).is_ok());
        source.ok_or_else(|| error!(GL_INVALID_OPERATION, "there is no {aspect:?} buffer to read"))
    }

    /// Of the colours at an attachment point.
    pub fn internal_format_at(&self, side: Side, point: usize) -> Option<InternalFormat> {
        match &self.framebuffer(side).borrow().attachments()[point] {
            Some(attached) => attached.with_level(|level| *level.description().format),
            None => self.format_at(side, point).map(InternalFormat::of_surface),
        }
    }

    pub fn read_format(&self) -> GlResult<InternalFormat> {
        let point = self.read_point().filter(|_| self.framebuffer_extent(Side::Read).is_ok());
        let format = point.and_then(|point| self.internal_format_at(Side::Read, point));
        format.ok_or_else(|| error!(GL_INVALID_OPERATION, "there is no colour buffer to read"))
    }

    pub fn draws_float_depth(&self) -> bool {
        self.format_at(Side::Draw, DEPTH) == Some(Format::DEPTH32F)
    }

    /// 1 without multisampling.
    pub fn draw_samples(&self) -> u32 {
        self.framebuffer_extent(Side::Draw).map_or(1, |extent| extent.samples)
    }

    /// All that `draw_targets` depends on, and its own answer, which a clear may be the first to find changed.
    pub fn watch_targets(&self, watch: &mut Watch) {
        watch.read(self.framebuffer(Side::Draw)).watch_images(watch);
        watch.add(&self.framebuffers.last_targets);
    }

    pub fn format_at(&self, side: Side, point: usize) -> Option<Format> {
        self.format_in(&self.framebuffer(side).borrow(), side, point)
    }

    /// Asking a surface for its front image has costs, so the back one answers for both.
    pub fn format_in(&self, framebuffer: &Framebuffer, side: Side, point: usize) -> Option<Format> {
        let point = if point == FRONT && framebuffer.name() == 0 { BACK } else { point };
        self.plane_in(framebuffer, side, point).map(|plane| plane.format)
    }
}
