//! Framebuffer completeness (GL 4.6 §9.4.2).

use tilegl_raster::Extent;

use super::attached::Attached;
use super::{DEPTH, Framebuffer, STENCIL};
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::api::format::Aspect;
use crate::gl::base::prelude::*;
use crate::gl::objects::texture::description::Description;

pub fn aspect_at(point: usize) -> Aspect {
    match point {
        DEPTH => Aspect::Depth,
        STENCIL => Aspect::Stencil,
        _ => Aspect::Color,
    }
}

/// The image's description, if the attachment is complete.
fn usable(api: &Api, point: usize, attached: &Attached) -> Option<Description> {
    let has_levels = match attached {
        Attached::Texture(texture, part) if api.has(Feature::Es2) => texture.borrow().has_levels_to_draw(part.level),
        _ => true,
    };
    attached.with_level(|level| level.description()).filter(|image| {
        has_levels
            && !image.is_empty()
            && image.format.is_renderable()
            && image.format.has(aspect_at(point))
            && attached.part().layer + attached.part().views.max(1) <= image.extent().layers
    })
}

impl Framebuffer {
    /// Of its first attachment.
    pub fn views(&self) -> u32 {
        self.attachments.iter().flatten().next().map_or(0, |attached| attached.part().views)
    }

    /// What all its images have in common, or its status if it is not complete.
    pub fn extent(&self, api: &Api) -> Result<Extent, u32> {
        let attached =
            || self.attachments.iter().enumerate().filter_map(|(point, attached)| Some((point, attached.as_ref()?)));
        let mut images = smallvec::SmallVec::<[(usize, Description, bool); 4]>::new();
        for (point, attached) in attached() {
            images.push((
                point,
                usable(api, point, attached).ok_or(GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT)?,
                attached.part().layered,
            ));
        }
        let Some(&(_, first, layered)) = images.first() else {
            return self.defaults.extent().ok_or(GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT);
        };
        if attached().any(|(_, attached)| attached.part().views != self.views()) {
            return Err(GL_FRAMEBUFFER_INCOMPLETE_VIEW_TARGETS_OVR);
        }
        let mut extent = first.extent();
        for (point, image, is_layered) in images {
            if (image.samples, image.fixed_sample_locations) != (first.samples, first.fixed_sample_locations) {
                return Err(GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE);
            } else if is_layered != layered || (layered && point < DEPTH && image.target != first.target) {
                return Err(GL_FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS);
            } else if image.border > 0 {
                return Err(GL_FRAMEBUFFER_UNSUPPORTED);
            } else if api.has(Feature::Es1) && image.size != first.size {
                return Err(GL_FRAMEBUFFER_INCOMPLETE_DIMENSIONS);
            }
            let Extent { width, height, layers, samples } = image.extent();
            let layers = if layered { layers.min(extent.layers) } else { self.views().max(1) };
            extent = Extent { width: width.min(extent.width), height: height.min(extent.height), layers, samples };
        }
        match &self.attachments[DEPTH..] {
            [Some(depth), Some(stencil)] if api.has(Feature::Es2) && !depth.is_same_image(stencil) => {
                Err(GL_FRAMEBUFFER_UNSUPPORTED)
            }
            _ => Ok(extent),
        }
    }
}
