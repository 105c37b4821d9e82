//! Records work and carries it out.

use std::sync::Arc;

use tilegl_shader::Backend;

use crate::image::TILE_SIZE;
use crate::{Fill, Framebuffer, Memory, Rect};

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub backend: Backend,
    /// With the calling thread.
    pub threads: usize,
    /// The loop iterations that one invocation of a shader may take before its draw is abandoned.
    pub loop_budget: i32,
}

impl Options {
    pub const DEFAULT_LOOP_BUDGET: i32 = 1 << 24;
}

pub struct Renderer {
    pub options: Options,
}

impl Renderer {
    pub fn new(options: Options) -> Renderer {
        Renderer { options }
    }

    pub fn fill(&mut self, framebuffer: &Arc<Framebuffer>, fill: Fill) {
        let (Some(target), rect) = (framebuffer.target(fill.attachment), fill.rect.intersect(framebuffer.rect()))
        else {
            return;
        };
        let size = TILE_SIZE as i32;
        for layer in 0..framebuffer.extent.layers {
            for bottom in (0..rect.top).step_by(size as usize) {
                for left in (0..rect.right).step_by(size as usize) {
                    let part = rect.intersect(Rect { left, bottom, right: left + size, top: bottom + size });
                    if !part.is_empty() {
                        target.image.fill(part, target.first_layer + layer, fill.texel, fill.mask);
                    }
                }
            }
        }
    }

    /// Carries out everything that was recorded.
    pub fn finish(&mut self) {}

    /// Finishes pending work if it writes `memory`.
    pub fn before_read(&mut self, _memory: &Memory) {}

    /// Finishes pending work if it reads or writes `memory`.
    pub fn before_write(&mut self, _memory: &Memory) {}

    /// Whether `before_write` would have anything to finish.
    pub fn is_using(&self, _memory: &Memory) -> bool {
        false
    }

    /// Runs `job` for each index below `count`, on all threads.
    pub fn parallel(&self, count: usize, job: &(dyn Fn(usize) + Sync)) {
        (0..count).for_each(job);
    }
}
