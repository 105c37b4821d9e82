//! The images that a pass draws to.

use std::sync::Arc;

use crate::{Extent, Format, Image, MAX_COLOR_TARGETS, Rect};

#[derive(Clone, Debug)]
pub struct Target {
    pub image: Arc<Image>,
    /// The image's layer that layer 0 of the framebuffer is.
    pub first_layer: u32,
    /// How to read and write the texels: the image's own format, or that with its sRGB curve left out.
    pub format: Format,
}

impl Target {
    /// From its first layer, in its own format.
    pub fn whole(image: Arc<Image>) -> Target {
        Target { format: image.format(), image, first_layer: 0 }
    }

    /// Without the sRGB curve.
    pub fn linear(self) -> Target {
        Target { format: self.format.linear(), ..self }
    }
}

impl PartialEq for Target {
    fn eq(&self, other: &Target) -> bool {
        Arc::ptr_eq(&self.image, &other.image) && (self.first_layer, self.format) == (other.first_layer, other.format)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Framebuffer {
    /// Every target must have these samples, and at least this size and these layers.
    pub extent: Extent,
    /// Indexed by the fragment shader's output.
    pub colors: [Option<Target>; MAX_COLOR_TARGETS],
    pub depth: Option<Target>,
    pub stencil: Option<Target>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attachment {
    Color(usize),
    Depth,
    Stencil,
}

/// A clear of one attachment, in every layer.
#[derive(Clone, Copy, Debug)]
pub struct Fill {
    pub attachment: Attachment,
    pub rect: Rect,
    /// The words of a texel, as stored.
    pub texel: [u32; 4],
    /// The bits to change. All ones, padding included, is the fast case.
    pub mask: [u32; 4],
}

impl Framebuffer {
    pub fn rect(&self) -> Rect {
        Rect::of_size(self.extent.width, self.extent.height)
    }

    pub fn target(&self, attachment: Attachment) -> Option<&Target> {
        match attachment {
            Attachment::Color(index) => self.colors[index].as_ref(),
            Attachment::Depth => self.depth.as_ref(),
            Attachment::Stencil => self.stencil.as_ref(),
        }
    }

    pub fn targets(&self) -> impl Iterator<Item = &Target> {
        self.colors.iter().chain([&self.depth, &self.stencil]).flatten()
    }
}
