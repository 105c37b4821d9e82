//! A texture as an image unit has it (GL 4.6 §8.26).

use tilegl_raster::ImageView;
use tilegl_raster::state::BoundImage;

use super::Texture;
use super::storage::MAX_BUFFER_TEXELS;
use super::target::Target;
use crate::gl::api::format::{Aspect, InternalFormat};
use crate::gl::objects::cell::Watch;

/// The part of a texture that is bound, and how its texels are read.
#[derive(Clone, Copy, PartialEq)]
pub struct ImageChoice {
    pub level: usize,
    pub is_layered: bool,
    pub layer: u32,
    pub format: &'static InternalFormat,
}

impl ImageChoice {
    /// Formats are compatible by size.
    fn can_read(self, own: &InternalFormat) -> bool {
        own.can_be_image() && own.stored.bytes == self.format.stored.bytes
    }
}

impl Texture {
    /// `None` if every access is invalid.
    pub fn bound_image(&self, choice: ImageChoice, watch: &mut Watch) -> Option<BoundImage> {
        let format = choice.format.stored;
        if self.target == Target::Buffer {
            let memory = watch.read(self.buffer.as_ref()?).memory().clone();
            let range = 0..memory.len().min(MAX_BUFFER_TEXELS * usize::from(format.bytes));
            return choice.can_read(self.buffer_format?).then_some(BoundImage::Buffer((memory, range), format));
        }
        // An image unit has no sampler, so no filter counts: only a level past the base needs the whole chain.
        let [base, max] = self.level_range();
        self.complete_levels(choice.level != base)?;
        let level = self.whole_level(choice.level).filter(|_| (base..=max).contains(&choice.level))?;
        let (description, has_layers) = (level.description, self.target.dimensions() > 2 || self.target.is_array());
        let all = description.extent().layers;
        let (first, count) = match has_layers || self.target == Target::Cube {
            true if choice.is_layered => (0, all),
            true => (choice.layer, 1),
            false => (0, 1),
        };
        let is_valid = choice.can_read(description.format) && description.border == 0 && !description.is_empty();
        let view = (is_valid && first < all).then(|| level.plane(Aspect::Color, first))??;
        Some(BoundImage::Layers(ImageView { format, ..view }, count))
    }
}
