//! Brings the next tile into the cache a little at a time, while this one is drawn.

use tilegl_device::TILE_SIZE;

use crate::{Framebuffer, ImageView};

/// No more lines are asked for at once than a processor can wait for without stalling.
const LINES_AT_ONCE: usize = 16;

pub struct Lookahead<'a> {
    /// The colour and depth targets, which are nearly all the traffic.
    targets: [Option<&'a ImageView>; 2],
    place: [u32; 3],
    /// The target, the row of blocks and the cache line in it that come next.
    next: (usize, u32, usize),
    step: usize,
}

impl<'a> Lookahead<'a> {
    /// `is_compact` is a guess that only the first sample of each block will be used.
    pub fn new(framebuffer: &'a Framebuffer, place: Option<[u32; 3]>, is_compact: bool) -> Self {
        let targets =
            [&framebuffer.colors[0], &framebuffer.depth].map(|target| target.as_ref().filter(|_| place.is_some()));
        Lookahead {
            targets,
            place: place.unwrap_or_default(),
            next: (0, 0, 0),
            step: if is_compact { framebuffer.extent.samples as usize } else { 1 },
        }
    }

    #[inline]
    pub fn advance(&mut self) {
        let ([x, y, layer], (index, row, line)) = (self.place, self.next);
        let Some(target) = self.targets.get(index) else { return };
        let Some(ImageView { image, first_layer, .. }) = target else { return self.next.0 += 1 };
        let (start, lines) = (image.block_offset(x, y + row, first_layer + layer), image.block_bytes() / 4);
        let end = line + LINES_AT_ONCE * self.step;
        for line in (line..lines.min(end)).step_by(self.step) {
            image.prefetch(start + 64 * line);
        }
        self.next = match () {
            _ if end < lines => (index, row, end),
            _ if row + 4 < TILE_SIZE => (index, row + 4, 0),
            _ => (index + 1, 0, 0),
        };
    }
}
