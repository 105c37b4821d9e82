//! `glClear` and `glClearBuffer` (GL 4.6 §17.4.3).

use std::sync::Arc;

use tilegl_raster::format::Color;
use tilegl_raster::{Attachment, Extent, Fill, Framebuffer};

use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::framebuffer::{COLORS, DEPTH, STENCIL, Side};

fn require_first(index: i32) -> GlResult {
    require!(index == 0, GL_INVALID_VALUE, "drawbuffer is {index}, and must be 0");
    Ok(())
}

impl Context {
    #[doc(alias = "glClear")]
    pub fn clear(&mut self, mask: u32) -> GlResult {
        let accumulation = if self.api.has(Feature::LegacyBuffers) { GL_ACCUM_BUFFER_BIT } else { 0 };
        let known = GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT | accumulation;
        require!(mask & !known == 0, GL_INVALID_VALUE, "mask {mask:#x} has bits that name no buffer");
        let Some(targets) = self.targets_to_clear()? else { return Ok(()) };
        for index in (0..COLORS).filter(|_| mask & GL_COLOR_BUFFER_BIT != 0) {
            self.clear_attachment(&targets, Attachment::Color(index), self.state.clears.color().map(f32::to_bits));
        }
        if mask & GL_DEPTH_BUFFER_BIT != 0 {
            self.clear_attachment(&targets, Attachment::Depth, [(self.state.clears.depth() as f32).to_bits(); 4]);
        }
        if mask & GL_STENCIL_BUFFER_BIT != 0 {
            self.clear_attachment(&targets, Attachment::Stencil, [self.state.clears.stencil() as u32 & 0xff; 4]);
        }
        if mask & GL_ACCUM_BUFFER_BIT != 0 { self.clear_legacy_buffers(targets.rect()) } else { Ok(()) }
    }

    /// An integer buffer takes the bits of the clear colour as they are.
    #[doc(alias = "glClearColorI{i,ui}EXT")]
    pub fn clear_color_integer<T: Number>(&mut self, color: In<T>) -> GlResult {
        self.state.clears.set_color(color.array()?.map(|value| f32::from_bits(value.to_enum())));
        Ok(())
    }

    #[doc(alias = "glClearBufferfv")]
    pub fn clear_buffer_float(&mut self, buffer: u32, index: i32, value: In<f32>) -> GlResult {
        match one_of("buffer", buffer, &[GL_COLOR, GL_DEPTH])? {
            GL_COLOR => self.clear_draw_buffer(index, value.array()?.map(f32::to_bits)),
            _ => require_first(index).and_then(|()| self.clear_depth_buffer(value.first()?)),
        }
    }

    #[doc(alias = "glClearBufferiv")]
    pub fn clear_buffer_signed(&mut self, buffer: u32, index: i32, value: In<i32>) -> GlResult {
        match one_of("buffer", buffer, &[GL_COLOR, GL_STENCIL])? {
            GL_COLOR => self.clear_draw_buffer(index, value.array()?.map(i32::cast_unsigned)),
            _ => require_first(index)
                .and_then(|()| self.clear_one(Attachment::Stencil, [value.first()? as u32 & 0xff; 4])),
        }
    }

    #[doc(alias = "glClearBufferuiv")]
    pub fn clear_buffer_unsigned(&mut self, buffer: u32, index: i32, value: In<u32>) -> GlResult {
        one_of("buffer", buffer, &[GL_COLOR])?;
        self.clear_draw_buffer(index, value.array()?)
    }

    #[doc(alias = "glClearBufferfi")]
    pub fn clear_depth_and_stencil(&mut self, buffer: u32, index: i32, depth: f32, stencil: i32) -> GlResult {
        one_of("buffer", buffer, &[GL_DEPTH_STENCIL])?;
        require_first(index)?;
        self.clear_depth_buffer(depth)?;
        self.clear_one(Attachment::Stencil, [stencil as u32 & 0xff; 4])
    }

    fn clear_depth_buffer(&mut self, depth: f32) -> GlResult {
        self.clear_one(Attachment::Depth, [depth.to_bits(); 4])
    }

    fn clear_draw_buffer(&mut self, index: i32, color: Color) -> GlResult {
        let index = below("drawbuffer", non_negative("drawbuffer", index)? as u32, COLORS)?;
        match (index, self.state.draws_to_front_and_back()) {
            (0, true) => (0..2).try_for_each(|index| self.clear_one(Attachment::Color(index), color)),
            (_, true) => Ok(()),
            (_, false) => self.clear_one(Attachment::Color(index), color),
        }
    }

    fn clear_one(&mut self, attachment: Attachment, value: Color) -> GlResult {
        self.targets_to_clear()?.inspect(|targets| self.clear_attachment(targets, attachment, value));
        Ok(())
    }

    pub(in crate::gl) fn targets_to_clear(&mut self) -> GlResult<Option<Arc<Framebuffer>>> {
        let targets = self.state.draw_targets()?;
        let is_skipped = self.state.enabled.has(GL_RASTERIZER_DISCARD) || self.state.queries.condition_fails();
        Ok((self.legacy.draws() && !is_skipped).then_some(targets))
    }

    fn clear_attachment(&mut self, targets: &Arc<Framebuffer>, attachment: Attachment, value: Color) {
        let Some(format) = targets.target(attachment).map(|target| target.format) else { return };
        let mask = match attachment {
            Attachment::Color(index) => format.channel_mask(self.state.color.masks()[self.state.draw_buffer_of(index)]),
            Attachment::Depth => format.channel_mask([self.state.depth.write(); 4]),
            Attachment::Stencil => [(self.state.stencil.faces()[0].write_mask() & 0xff) * 0x0101_0101; 4],
        };
        let alone = self.with_all_layers(targets, attachment);
        for rect in self.state.writable_pieces(targets.rect()).filter(|_| mask != [0; 4]) {
            let fill = Fill { attachment, rect, texel: format.encode(value), mask };
            self.renderer.fill(alone.as_ref().unwrap_or(targets), fill);
        }
    }

    /// A framebuffer of this attachment alone, if it has layers that the others lack. A clear reaches those too.
    fn with_all_layers(&self, targets: &Framebuffer, attachment: Attachment) -> Option<Arc<Framebuffer>> {
        let target =
            targets.target(attachment).filter(|target| target.image.extent().layers > targets.extent.layers)?;
        let framebuffer = self.state.framebuffer(Side::Draw).borrow();
        let point = match attachment {
            Attachment::Color(index) => self.state.draw_points()[index]?,
            Attachment::Depth => DEPTH,
            Attachment::Stencil => STENCIL,
        };
        let attached = framebuffer.attachments()[point].as_ref().filter(|attached| attached.part().layered)?;
        let extent =
            Extent { layers: attached.with_level(|level| level.description().extent().layers)?, ..targets.extent };
        (extent.layers > targets.extent.layers).then(|| Arc::new(Framebuffer::of(target, attachment, extent)))
    }
}
