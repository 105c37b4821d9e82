//! `glBlitFramebuffer` (GL 4.6 §18.3.1).

use smallvec::SmallVec;
use tilegl_raster::format::Encoding;
use tilegl_raster::{Blit, Format, ImageView, Rect};

use crate::gl::api::features::Feature;
use crate::gl::api::format::Aspect;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::framebuffer::{DEPTH, Side};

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

const SCALED_RESOLVES: [u32; 2] = [GL_SCALED_RESOLVE_FASTEST_EXT, GL_SCALED_RESOLVE_NICEST_EXT];

impl Context {
    /// OpenGL ES moves samples only to resolve them in place, and converts nothing meanwhile (ES 3.2 §16.2.1).
    fn check_es_blit(&self, mask: u32, samples: [u32; 2], is_in_place: bool) -> GlResult {
        require!(samples[1] == 1, GL_INVALID_OPERATION, "the draw framebuffer is multisampled");
        require!(samples[0] == 1 || is_in_place, GL_INVALID_OPERATION, "a resolve must have the same corners twice");
        if let Some(source) =
            self.state.read_format().ok().filter(|_| samples[0] > 1 && mask & GL_COLOR_BUFFER_BIT != 0)
        {
            let points = self.state.draw_points().into_iter().flatten();
            let mut targets = points.filter_map(|point| self.state.internal_format_at(Side::Draw, point));
            let agree = targets.all(|target| target.is_laid_out_like(&source));
            require!(agree, GL_INVALID_OPERATION, "a resolve cannot change the format");
        }
        let [from, to] = [Side::Read, Side::Draw].map(|side| self.state.format_at(side, DEPTH));
        let agree = mask & GL_STENCIL_BUFFER_BIT == 0 || from.zip(to).is_none_or(|(from, to)| from == to);
        require!(agree, GL_INVALID_OPERATION, "the depth and stencil buffers have different formats");
        Ok(())
    }

    #[doc(alias = "glBlitFramebuffer")]
    pub fn blit_framebuffer(&mut self, corners: &[i32], mask: u32, filter: u32) -> GlResult {
        let [from, to] =
            [&corners[..4], &corners[4..]].map(|c| Rect { left: c[0], bottom: c[1], right: c[2], top: c[3] });
        let (targets, read) = (self.state.draw_targets()?, self.state.read_extent()?);
        let (is_es, scales_samples) = (self.api.has(Feature::Es), SCALED_RESOLVES.contains(&filter));
        let linear = (scales_samples && !is_es) || one_of("filter", filter, &[GL_NEAREST, GL_LINEAR])? == GL_LINEAR;
        let others = mask & !GL_COLOR_BUFFER_BIT;
        require!(
            others & !(GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT) == 0,
            GL_INVALID_VALUE,
            "mask cannot be {mask:#x}"
        );
        require!(!linear || others == 0, GL_INVALID_OPERATION, "depth and stencil cannot be filtered");
        let samples = [read.samples, targets.extent.samples];
        require!(samples.contains(&1) || samples[0] == samples[1], GL_INVALID_OPERATION, "the sample counts differ");
        if is_es {
            self.check_es_blit(mask, samples, from == to)?;
        } else if scales_samples {
            require!(samples[0] > 1 && samples[1] == 1, GL_INVALID_OPERATION, "this filter is only for resolving");
        } else {
            require!(samples == [1, 1] || sides(from) == sides(to), GL_INVALID_OPERATION, "samples cannot be scaled");
        }
        let mut copies = SmallVec::<[(Aspect, ImageView, &ImageView); 3]>::new();
        for (bit, aspect, outputs) in [
            (GL_COLOR_BUFFER_BIT, Aspect::Color, &targets.colors[..]),
            (GL_DEPTH_BUFFER_BIT, Aspect::Depth, std::slice::from_ref(&targets.depth)),
            (GL_STENCIL_BUFFER_BIT, Aspect::Stencil, std::slice::from_ref(&targets.stencil)),
        ] {
            let Some(source) = (mask & bit != 0).then(|| self.state.read_source(aspect)).flatten() else { continue };
            for target in outputs.iter().flatten() {
                check_formats(aspect, source.format, target.format, linear)?;
                let is_same = source.clone().linear() == target.clone().linear();
                require!(!(is_es && is_same), GL_INVALID_OPERATION, "the {aspect:?} buffers are the same");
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
