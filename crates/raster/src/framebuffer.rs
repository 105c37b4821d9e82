//! The images that a pass draws to.

use crate::{Extent, ImageView, MAX_COLOR_TARGETS, Rect};

#[derive(Clone, Debug, PartialEq)]
pub struct Framebuffer {
    /// Every target must have these samples, and at least this size and these layers.
    pub extent: Extent,
    /// Indexed by the fragment shader's output.
    pub colors: [Option<ImageView>; MAX_COLOR_TARGETS],
    pub depth: Option<ImageView>,
    pub stencil: Option<ImageView>,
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
    /// With one target alone.
    pub fn of(target: &ImageView, attachment: Attachment, extent: Extent) -> Framebuffer {
        let only = |wanted| (attachment == wanted).then(|| target.clone());
        let colors = std::array::from_fn(|index| only(Attachment::Color(index)));
        Framebuffer { extent, colors, depth: only(Attachment::Depth), stencil: only(Attachment::Stencil) }
    }

    pub fn rect(&self) -> Rect {
        Rect::of_size(self.extent.width, self.extent.height)
    }

    pub fn target(&self, attachment: Attachment) -> Option<&ImageView> {
        match attachment {
            Attachment::Color(index) => self.colors[index].as_ref(),
            Attachment::Depth => self.depth.as_ref(),
            Attachment::Stencil => self.stencil.as_ref(),
        }
    }

    pub fn targets(&self) -> impl Iterator<Item = &ImageView> {
        self.colors.iter().chain([&self.depth, &self.stencil]).flatten()
    }
}
