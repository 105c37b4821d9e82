//! A range of an image's layers, read in some format.

use std::sync::Arc;

use super::Image;
use crate::Format;

/// Textures, renderbuffers, surfaces and EGL images are views, so a write through any of them is seen by all.
#[derive(Clone, Debug)]
pub struct ImageView {
    pub image: Arc<Image>,
    /// The image's layer that is the view's layer 0.
    pub first_layer: u32,
    /// How to read and write the texels. They have the size of the image's own.
    pub format: Format,
}

impl ImageView {
    /// From its first layer, in its own format.
    pub fn whole(image: Arc<Image>) -> ImageView {
        ImageView { format: image.format(), image, first_layer: 0 }
    }

    /// Without the sRGB curve.
    pub fn linear(self) -> ImageView {
        ImageView { format: self.format.linear(), ..self }
    }
}

impl PartialEq for ImageView {
    fn eq(&self, other: &ImageView) -> bool {
        Arc::ptr_eq(&self.image, &other.image) && (self.first_layer, self.format) == (other.first_layer, other.format)
    }
}
