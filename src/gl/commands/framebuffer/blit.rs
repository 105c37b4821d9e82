//! `glBlitFramebuffer` (GL 4.6 §18.3.1).

use smallvec::SmallVec;
use tilegl_raster::format::Encoding;
use tilegl_raster::{Blit, Format, ImageView, Rect};

use crate::gl::api::format::Aspect;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::framebuffer::Side;

fn check_formats(aspect: Aspect, from: Format, to: Format, linear: bool) -> GlResult {
    let integers =
        |format: Format| Some(format.encoding).filter(|kind| matches!(kind, Encoding::Uint | Encoding::Sint));
    let agree = if aspect == Aspect::Color { integers(from) == integers(to) } else { from == to };
    require!(agree, GL_INVALID_OPERATION, "the {aspect:?} buffers have formats that do not go together");
    require!(!(linear && from.is_integer()), GL_INVALID_OPERATION, "integers cannot be filtered");
    Ok(())
}

fn sides(rect: Rect) -> [u32; 2] {
    [rect.left.abs_diff(rect.right), rect.bottom.abs_diff(rect.top)]
}

impl Context {
    #[doc(alias = "glBlitFramebuffer")]
    pub fn blit_framebuffer(&mut self, corners: &[i32], mask: u32, filter: u32) -> GlResult {
        let [from, to] =
            [&corners[..4], &corners[4..]].map(|c| Rect { left: c[0], bottom: c[1], right: c[2], top: c[3] });
        let (targets, read) = (self.state.draw_targets()?, self.state.complete_extent(Side::Read)?);
        let linear = one_of("filter", filter, &[GL_NEAREST, GL_LINEAR])? == GL_LINEAR;
        let others = mask & !GL_COLOR_BUFFER_BIT;
        require!(
            others & !(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT) == 0,
            GL_INVALID_VALUE,
            "mask cannot be {mask:#x}"
        );
        require!(!linear || others == 0, GL_INVALID_OPERATION, "depth and stencil cannot be filtered");
        let samples = [read.samples, targets.extent.samples];
        require!(samples.contains(&1) || samples[0] == samples[1], GL_INVALID_OPERATION, "the sample counts differ");
        require!(samples == [1, 1] || sides(from) == sides(to), GL_INVALID_OPERATION, "samples cannot be scaled");
        let mut copies = SmallVec::<[(Aspect, ImageView, &ImageView); 3]>::new();
        for (bit, aspect, outputs) in [
            (GL_COLOR_BUFFER_BIT, Aspect::Color, &targets.colors[..]),
            (GL_DEPTH_BUFFER_BIT, Aspect::Depth, std::slice::from_ref(&targets.depth)),
            (GL_STENCIL_BUFFER_BIT, Aspect::Stencil, std::slice::from_ref(&targets.stencil)),
        ] {
            let Some(source) = (mask & bit != 0).then(|| self.state.read_source(aspect)).flatten() else { continue };
            for target in outputs.iter().flatten() {
                check_formats(aspect, source.format, target.format, linear)?;
                copies.push((aspect, source.clone(), target));
            }
        }
        let (readable, is_wanted) = (Rect::of_size(read.width, read.height), !self.state.queries.condition_fails());
        for writable in self.state.writable_pieces(targets.rect()).filter(|_| is_wanted) {
            for (aspect, source, target) in &copies {
                let averages = *aspect == Aspect::Color;
                self.renderer.blit(Blit { source, target, from, to, readable, writable, linear, averages, edit: None });
            }
        }
        Ok(())
    }
}
