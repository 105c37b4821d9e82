//! The images behind the bound framebuffers, as the rasterizer takes them.

use std::sync::Arc;

use tilegl_raster::{Rect, Target, WindowRectangles};

use super::complete::aspect_at;
use super::{BACK, DEPTH, FRONT, STENCIL, Side};
use crate::gl::format::{Aspect, is_fixed_point};
use crate::gl::prelude::*;
use crate::gl::surface::Surface;

impl Context {
    pub(super) fn surface(&self, side: Side) -> Option<&dyn Surface> {
        if side == Side::Draw { self.surfaces.draw.as_deref() } else { self.surfaces.read.as_deref() }
    }

    /// The image at an attachment point. The sRGB curve is in its format.
    pub(super) fn plane(&self, side: Side, point: usize) -> Option<Target> {
        let framebuffer = self.framebuffer(side).borrow();
        if framebuffer.name != 0 {
            let attached = framebuffer.attachments[point].as_ref()?;
            return attached.with_level(|level| level.plane(aspect_at(point), attached.part().layer))?;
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
        Some(Target::whole(image))
    }

    /// With the sRGB curve only if `GL_FRAMEBUFFER_SRGB` asks for it.
    fn drawn_plane(&self, side: Side, point: usize) -> Option<Target> {
        let plane = self.plane(side, point)?;
        Some(if self.enabled.has(GL_FRAMEBUFFER_SRGB) { plane } else { plane.linear() })
    }

    /// The same allocation for as long as the images are the same.
    pub fn draw_targets(&mut self) -> GlResult<Arc<tilegl_raster::Framebuffer>> {
        let targets = tilegl_raster::Framebuffer {
            extent: self.complete_extent(Side::Draw)?,
            colors: self.draw_points().map(|point| self.drawn_plane(Side::Draw, point?)),
            depth: self.plane(Side::Draw, DEPTH),
            stencil: self.plane(Side::Draw, STENCIL),
        };
        // Another thread may resize a window between two looks at it.
        let covers = |target: &Target| target.image.rect().intersect(targets.rect()) == targets.rect();
        require!(targets.targets().all(covers), GL_INVALID_FRAMEBUFFER_OPERATION, "the surface is being resized");
        let last = &mut self.framebuffers.last_targets;
        last.take_if(|last| **last != targets);
        Ok(last.get_or_insert_with(|| Arc::new(targets)).clone())
    }

    /// Whether no buffer that is drawn to holds floats. Surfaces never do.
    pub fn draws_only_fixed_point(&self) -> bool {
        let is_float = |plane: Target| !is_fixed_point(plane.format) && !plane.format.is_integer();
        self.is_default(Side::Draw)
            || !self.draw_points().into_iter().filter_map(|point| self.plane(Side::Draw, point?)).any(is_float)
    }

    /// GL's own float depth formats keep a shader's depth in [0, 1], until a range from NV_depth_buffer_float leaves it.
    pub fn clamps_float_depth(&self) -> bool {
        let attached = &self.framebuffer(Side::Draw).borrow().attachments[DEPTH];
        let format = attached.as_ref().and_then(|attached| attached.with_level(|level| level.description.format.name));
        matches!(format, Some(GL_DEPTH_COMPONENT32F | GL_DEPTH32F_STENCIL8))
            && self.viewports.depth_ranges.as_flattened().iter().all(|depth| (0.0..=1.0).contains(depth))
    }

    /// The pieces of the draw framebuffer that a clear or a blit may change.
    pub fn writable_pieces(&self, framebuffer: Rect) -> impl Iterator<Item = Rect> + use<> {
        let rectangles =
            if self.is_default(Side::Draw) { WindowRectangles::default() } else { self.scissors.window_rectangles() };
        rectangles.allowed(self.scissor_rect(0).intersect(framebuffer)).into_iter()
    }

    /// The area of the read framebuffer. Only the default one has its samples resolved by a read.
    pub fn readable_rect(&self) -> GlResult<Rect> {
        let extent = self.complete_extent(Side::Read)?;
        require!(
            extent.samples == 1 || self.is_default(Side::Read),
            GL_INVALID_OPERATION,
            "the read framebuffer is multisampled"
        );
        Ok(Rect::of_size(extent.width, extent.height))
    }

    pub(super) fn read_source(&self, aspect: Aspect) -> Option<Target> {
        match aspect {
            Aspect::Color => self.drawn_plane(Side::Read, self.read_point()?),
            Aspect::Depth => self.plane(Side::Read, DEPTH),
            Aspect::Stencil => self.plane(Side::Read, STENCIL),
        }
    }

    pub fn required_read_source(&self, aspect: Aspect) -> GlResult<Target> {
        let source = self.read_source(aspect).filter(|_| self.framebuffer_extent(Side::Read).is_ok());
        source.ok_or_else(|| error!(GL_INVALID_OPERATION, "there is no {aspect:?} buffer to read"))
    }
}
