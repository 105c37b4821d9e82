//! Moving pixels without drawing: uploads, read-backs, blits, resolves and mipmaps. All of it happens at once.

mod blit;
mod plain;
mod resolve;
mod rows;
mod scale;
#[cfg(test)]
mod tests;

pub use blit::Blit;
pub use plain::Plain;

use crate::{Rect, Renderer, Rows, Target};

/// Below this many pixels, waking another thread costs more than it saves.
const PARALLEL_PIXELS: usize = 1 << 17;
/// The rows that one job takes.
const BAND: i32 = 32;

impl Renderer {
    fn spread(&self, pixels: usize, count: usize, job: &(dyn Fn(usize) + Sync)) {
        if pixels < PARALLEL_PIXELS { (0..count).for_each(job) } else { self.parallel(count, job) }
    }

    /// Runs `job` on bands of `rect` in each of `layers`.
    fn for_each_band(&self, rect: Rect, layers: u32, job: &(dyn Fn(Rect, u32) + Sync)) {
        let bands: Vec<Rect> = bands(rect, BAND).collect();
        self.spread(area(rect) * layers as usize, bands.len() * layers as usize, &|index| {
            job(bands[index % bands.len()], (index / bands.len()) as u32);
        });
    }
}

/// Cuts `rect` at the multiples of `height`.
fn bands(rect: Rect, height: i32) -> impl Iterator<Item = Rect> {
    let bottoms = (rect.bottom / height * height..rect.top).step_by(height as usize).filter(move |_| !rect.is_empty());
    bottoms.map(move |bottom| Rect { bottom: bottom.max(rect.bottom), top: (bottom + height).min(rect.top), ..rect })
}

fn width(rect: Rect) -> usize {
    (rect.right - rect.left).max(0) as usize
}

fn area(rect: Rect) -> usize {
    width(rect) * (rect.top - rect.bottom).max(0) as usize
}

/// Rows with no gaps between them.
fn tight_rows(target: &Target, rect: Rect, layer: u32, sample: u32) -> Rows {
    let stride = width(rect) * usize::from(target.format.bytes);
    Rows { rect, layer: target.first_layer + layer, sample, stride, flipped: false }
}

/// Sizes `buffer` for the texels of `rect`.
fn sized<'a>(buffer: &'a mut Vec<u8>, target: &Target, rect: Rect) -> &'a mut [u8] {
    buffer.resize(area(rect) * usize::from(target.format.bytes), 0);
    buffer
}
