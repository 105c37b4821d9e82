//! Copies and clears that take texels as bits, whatever they stand for.

use std::sync::Arc;

use crate::{Attachment, Blit, Extent, Fill, Framebuffer, ImageView, Rect, Renderer};

impl Renderer {
    /// Copies every sample of a rectangle in so many layers. The texels of both images must be of one size.
    pub fn copy_texels(&mut self, (source, from): (&ImageView, Rect), (target, to): (&ImageView, Rect), layers: u32) {
        let format = source.format.linear();
        for layer in 0..layers {
            let [source, target] = [source, target].map(|view| ImageView {
                first_layer: view.first_layer + layer,
                format,
                ..view.clone()
            });
            self.blit(Blit::new(&source, from, &target, to));
        }
    }

    /// Sets every sample of a rectangle in so many layers. `attachment` says what kind of image it is.
    pub fn fill_texels(
        &mut self,
        target: &ImageView,
        attachment: Attachment,
        (rect, layers): (Rect, u32),
        texel: [u32; 4],
    ) {
        if !rect.is_empty() && layers > 0 {
            let alone = Framebuffer::of(target, attachment, Extent { layers, ..target.image.extent() });
            self.fill(&Arc::new(alone), Fill { attachment, rect, texel, mask: [u32::MAX; 4] });
        }
    }
}
