//! Compressed images that are not in use hold only their blocks. The job that next needs the texels decodes them.
//!
//! Texels that few jobs have read are dropped again when newer ones need the room. Those that were missed after that stay
//! for good, so however many textures a program uses, none is decoded more than twice.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{Arc, Mutex, Weak};

use tilegl_system::lock;

use super::{Image, Parts};
use crate::{Access, Mode, Rect, Resource, Shares};

/// Below this many bytes of texels, there is too little to save.
const SMALLEST: usize = 64 << 10;
/// The bytes of texels that may wait to prove their use, beyond those that jobs have.
const TRIAL_BYTES: usize = 48 << 20;
/// An image that so many jobs have read keeps its texels.
const PROOF: u32 = 3;
/// The rows that a thread decodes at once. It is whole blocks of every format.
const BAND: u32 = 120;

static ON_TRIAL: Mutex<Trial> = Mutex::new(Trial { images: VecDeque::new(), total: 0 });

struct Trial {
    /// Oldest first, with the bytes of each.
    images: VecDeque<(Weak<Image>, usize)>,
    total: usize,
}

#[derive(Debug)]
pub(super) struct Dormancy {
    is_dormant: AtomicBool,
    /// It stops at `PROOF`.
    readers: AtomicU32,
    /// Held while the texels are decoded.
    recipe: Mutex<Recipe>,
}

#[derive(Debug)]
struct Recipe {
    /// The layers that were given blocks. The others are zeros.
    given: Vec<bool>,
    threads: usize,
}

impl Dormancy {
    pub fn new(texel_bytes: usize, layers: u32) -> Option<Box<Dormancy>> {
        let recipe = || Mutex::new(Recipe { given: vec![false; layers as usize], threads: 1 });
        (texel_bytes >= SMALLEST)
            .then(|| Box::new(Dormancy { is_dormant: true.into(), readers: 0.into(), recipe: recipe() }))
    }
}

impl Access<'_> {
    /// Keeps compressed blocks for `rect` of a layer, which come row by row. Returns whether the caller must decode them.
    pub fn store_blocks(&self, image: &Image, (rect, layer): (Rect, u32), bytes: &[u8], threads: usize) -> bool {
        let dormancy = image.dormancy.as_ref().filter(|_| image.is_dormant() && rect == image.rect());
        if dormancy.is_none() {
            image.keep_awake(self);
        }
        image.store_blocks(&mut self.bytes_mut(&image.memory), rect, layer, bytes);
        let Some(dormancy) = dormancy else { return true };
        let mut recipe = lock(&dormancy.recipe);
        (recipe.given[layer as usize], recipe.threads) = (true, threads);
        // SAFETY: the job writes the image, as the loan showed. A huge page under the blocks may reach into the texels.
        unsafe { image.memory.discard(image.texel_bytes()) };
        false
    }
}

impl Image {
    #[inline]
    pub(super) fn is_dormant(&self) -> bool {
        self.dormancy.as_ref().is_some_and(|dormancy| dormancy.is_dormant.load(Ordering::Acquire))
    }

    fn texel_bytes(&self) -> usize {
        self.layer_pitch * self.extent.layers as usize
    }

    pub(super) fn count_reader(&self) {
        if let Some(Dormancy { readers, .. }) = self.dormancy.as_deref() {
            _ = readers
                .fetch_update(Ordering::Relaxed, Ordering::Relaxed, |count| (count < PROOF).then_some(count + 1));
        }
    }

    /// For a job that writes it, after which the texels may no longer follow from the blocks.
    #[inline]
    pub(super) fn keep_awake(&self, access: &Access) {
        if let Some(dormancy) = &self.dormancy {
            dormancy.readers.store(PROOF, Ordering::Relaxed);
            self.decode_all(access);
        }
    }

    /// Returns whether it was this call that decoded it.
    fn decode_all(&self, access: &Access) -> bool {
        let Some(dormancy) = self.dormancy.as_ref().filter(|_| self.is_dormant()) else { return false };
        access.require_listed(&self.memory);
        let recipe = lock(&dormancy.recipe);
        if !self.is_dormant() {
            return false;
        }
        let layers = (0..self.extent.layers).filter(|&layer| recipe.given[layer as usize]);
        let bands: Vec<_> =
            layers.flat_map(|layer| self.rect().bands(BAND as i32).map(move |band| (layer, band))).collect();
        // SAFETY: the access keeps other writers out, and no reader is lent a dormant image: each waits for the lock.
        let parts = unsafe { Parts::new(self, [self.extent.width.next_multiple_of(4), BAND]) };
        let threads = recipe.threads.min(bands.len()).max(1);
        let shares = Shares::new(bands.len(), threads);
        access.together(threads, &|| {
            for (layer, band) in shares.claim().map(|index| bands[index]) {
                let start = self.compressed_offset([0, band.bottom as u32, layer]).expect("the image is compressed");
                // SAFETY: as above, and the blocks come after the texels that the parts have.
                let blocks = unsafe { self.memory.tail(start) };
                parts.take([0, band.bottom as u32, layer]).expect("each band comes once").decode(band, band, blocks);
            }
        });
        dormancy.is_dormant.store(false, Ordering::Release);
        true
    }

    /// Gives it its texels, and takes those of others that have not proved their use if there are too many.
    pub(super) fn wake_for_reading(self: &Arc<Image>, access: &Access) {
        if !self.decode_all(access) || self.is_proven() {
            return;
        }
        let Trial { images, total } = &mut *lock(&ON_TRIAL);
        images.push_back((Arc::downgrade(self), self.texel_bytes()));
        *total += self.texel_bytes();
        // Those that jobs have go round again, but only a few, or a pass with many new textures would take quadratic time.
        let mut retries = 8;
        while *total > TRIAL_BYTES && retries > 0 {
            let Some((image, bytes)) = images.pop_front() else { break };
            if image.upgrade().is_none_or(|image| image.end_trial()) {
                *total -= bytes;
            } else {
                images.push_back((image, bytes));
                retries -= 1;
            }
        }
    }

    fn is_proven(&self) -> bool {
        self.dormancy.as_ref().is_none_or(|dormancy| dormancy.readers.load(Ordering::Relaxed) >= PROOF)
    }

    /// Drops its texels unless it has proved its use. Returns false if a job or a guard has it.
    fn end_trial(&self) -> bool {
        let (Some(dormancy), usage) = (self.dormancy.as_ref().filter(|_| !self.is_proven()), self.usage()) else {
            return true;
        };
        if !usage.claims.try_claim(Mode::Write) {
            return false;
        }
        let is_idle = !usage.is_busy(Mode::Write);
        if is_idle && !self.is_proven() {
            dormancy.readers.store(PROOF, Ordering::Relaxed);
            dormancy.is_dormant.store(true, Ordering::Release);
            self.derived.outdate();
            // SAFETY: it is claimed, and no job has it.
            unsafe { self.memory.discard(self.texel_bytes()) };
        }
        usage.claims.release(Mode::Write);
        is_idle
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::Compression;
    use crate::{Extent, Format, Queue, Rows, Uses};

    fn last_texel(queue: &mut Queue, image: &Arc<Image>, layer: u32) -> [u8; 4] {
        let Rect { right, top, .. } = image.rect();
        let (rect, mut texel) = (Rect { left: right - 1, bottom: top - 1, right, top }, [0; 4]);
        queue.run(Uses::default().reading(image), |access| {
            access.texels(image).read(Rows { rect, layer, sample: 0, stride: 4, flipped: false }, &mut texel);
        });
        texel
    }

    #[test]
    fn texels_that_were_dropped_come_back_and_then_stay() {
        let (mut queue, extent) = (Queue::new(2), Extent { layers: 32, ..Extent::flat(254, 250) });
        let red = [0, 0xf8, 0, 0, 0, 0, 0, 0].repeat(64 * 63);
        let mut images = Vec::new();
        for _ in 0..8 {
            let image = Arc::new(Image::with_compression(Format::RGBA8, extent, Some(Compression::Dxt1)).unwrap());
            let store = |access: &Access| access.store_blocks(&image, (image.rect(), 1), &red, 2);
            assert!(!queue.run(Uses::default().writing(&image), store) && image.is_dormant());
            assert_eq!(last_texel(&mut queue, &image, 1), [255, 0, 0, 255]);
            images.push(image);
        }
        assert!(images[0].is_dormant() && !images[7].is_dormant());
        assert_eq!([0, 1].map(|layer| last_texel(&mut queue, &images[0], layer)), [[0; 4], [255, 0, 0, 255]]);
        assert!(images[0].end_trial() && !images[0].is_dormant());
    }
}
