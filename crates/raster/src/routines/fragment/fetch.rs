//! Lets a shader read the targets that it draws to.
//!
//! `admit` reads them as it queues a pixel, but the queue is written back only by `merge`. So `admit` notes which pixels are
//! in the queue, and stops before an entry that has one of them again.

use tilegl_device::TILE_SIZE;
use tilegl_interface::{Request, Shader, System};
use tilegl_shader::ir::MAX_LANES;
use tilegl_shader::{Bool, Builder, Int, Scalar, Width};

use super::blend::texel_width;
use super::block::{Block, any_covered};
use super::queue::WORD_STRIDE;
use super::{DEPTH, STENCIL};
use crate::Format;
use crate::format::TexelCode;

pub fn is_fetched(value: System) -> bool {
    matches!(value, System::LastColor(_) | System::LastDepth | System::LastStencil)
}

pub fn reads_targets(shader: &Shader) -> bool {
    shader.requests.iter().any(|request| matches!(*request, Request::System(value) if is_fetched(value)))
}

/// A word for each half of each block of a tile, with a bit for each pixel that is in the queue.
#[derive(Clone, Copy)]
pub struct Queued<'b>(Scalar<'b>);

const BLOCKS_ACROSS: i32 = TILE_SIZE as i32 / 4;
const QUEUED_WORDS: i32 = BLOCKS_ACROSS * TILE_SIZE as i32 / 2;
const _: () = assert!(QUEUED_WORDS as usize + MAX_LANES <= WORD_STRIDE);

impl<'b> Queued<'b> {
    /// Empties the array of the queue that starts at `words`.
    pub fn new(b: &'b Builder, words: Scalar<'b>, lanes: usize) -> Self {
        b.count(words, words + 4 * QUEUED_WORDS, 4 * lanes as i32, |vector| vector.store(Width::Word, 0, b.int(0)));
        Queued(words)
    }

    /// Adds an entry's pixels, and says whether any was there already.
    pub fn add(self, block: &Block<'_, 'b>, entry: Scalar<'b>) -> Bool<'b> {
        let word = self.0 + block.position(0) + (block.position(1) >> 1) * (4 * BLOCKS_ACROSS);
        let (before, own) = (word.load_u32(0), any_covered(&block.every_sample(Some(entry))));
        word.store_u32(0, before | own);
        (before & own).ne(0)
    }
}

impl<'b> Block<'_, 'b> {
    /// What one sample of these pixels holds, for a value that [`is_fetched`].
    pub fn fetch(&self, value: System, sample: Scalar<'b>) -> Int<'b> {
        let attached = &self.plan.key.target;
        let (target, format, channel) = match value {
            System::LastColor(word) => (usize::from(word / 4), attached.colors[usize::from(word / 4)], word % 4),
            System::LastDepth => (DEPTH, attached.depth, 0),
            _ => (STENCIL, attached.has_stencil.then_some(Format::STENCIL8), 0),
        };
        let Some(format) = format else { return self.b.int(0) };
        self.spread(target, format);
        let address = self.address(target, format, sample);
        let stored: Vec<_> = (0..format.words()).map(|word| address.load(texel_width(format), 64 * word)).collect();
        if target < DEPTH { format.unpack(self.b, &stored)[usize::from(channel)] } else { stored[0] }
    }
}
