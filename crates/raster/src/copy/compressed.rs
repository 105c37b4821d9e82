//! The compressed form of an image: taking it, making it and handing it back.

use std::ops::Range;
use std::sync::Arc;

use tilegl_device::Uses;

use super::{Crew, area};
use crate::{Image, ImageView, Rect, Renderer};

impl Crew<'_> {
    fn set_blocks(self, target: &ImageView, rect: Rect, layers: u32, bytes: &[u8]) {
        let Some(compression) = target.image.compression() else { return };
        let of_layer = |layer| &bytes[compression.bytes_of([rect.width() as u32, rect.height() as u32, layer])..];
        let store = |layer| {
            self.access.store_blocks(&target.image, (rect, target.first_layer + layer), of_layer(layer), self.threads)
        };
        if (0..layers).fold(false, |must_decode, layer| store(layer) | must_decode) {
            self.write_bands(target, rect, layers, &|region, band, layer| region.decode(band, rect, of_layer(layer)));
        }
    }
}

impl Renderer {
    /// Takes new blocks for `rect` in so many layers, and has its texels follow. `rect` must be whole blocks, or reach the edge.
    pub fn upload_compressed(&mut self, target: &ImageView, rect: Rect, layers: u32, bytes: &[u8]) {
        self.run_copy(Uses::default().writing(&target.image), |crew| crew.set_blocks(target, rect, layers, bytes));
    }

    /// Copies at least the blocks of `rect` to another image of the same size, which decodes them in its own way.
    pub fn copy_blocks(&mut self, source: &Arc<Image>, target: &Arc<Image>, rect: Rect, layers: Range<u32>) {
        let Some(compression) = source.compression() else { return };
        let rows = Rect { bottom: rect.bottom, top: rect.top, ..source.rect() };
        let skipped = compression.bytes_of([source.extent().width, rows.bottom as u32, 1]);
        self.run_copy(Uses::default().reading(source).writing(target), |crew| {
            for first_layer in layers {
                let target = ImageView { first_layer, ..ImageView::whole(target.clone()) };
                crew.set_blocks(&target, rows, 1, &crew.access.texels(source).compressed(first_layer, 1)[skipped..]);
            }
        });
    }

    /// If the image is compressed, makes blocks from what was just written to such a box, and its texels match them.
    pub fn compress(&mut self, target: &ImageView, rect: Rect, layers: u32) {
        if target.image.compression().is_some() {
            let (uses, target) = (Uses::default().writing(&target.image), target.clone());
            self.start_copy(uses, [area(rect) * layers as usize, 0], move |crew| {
                crew.write_bands(&target, rect, layers, &|region, band, _| region.compress(band));
            });
        }
    }

    /// Lends the blocks of so many layers.
    pub fn with_compressed<T>(&mut self, source: &ImageView, layers: u32, read: impl FnOnce(&[u8]) -> T) -> T {
        let uses = Uses::default().reading(&source.image);
        self.run(uses, |access| read(access.texels(&source.image).compressed(source.first_layer, layers)))
    }
}
