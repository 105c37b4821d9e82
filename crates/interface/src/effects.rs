//! What a shader does besides computing its outputs.

use crate::{ImageOp, Memory, MemoryOp, Request, Shader, System};

/// It decides how freely the pipeline may skip, repeat or reorder invocations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Effects {
    /// A bit for each of [`Shader::buffers`]. An atomic both reads and writes.
    pub buffers_read: u64,
    pub buffers_written: u64,
    /// A bit for each of [`Shader::images`].
    pub images_read: u64,
    pub images_written: u64,
    pub discards: bool,
    /// It has a [`Request::Barrier`].
    pub waits: bool,
    /// Its results depend on which invocations run beside it.
    pub votes: bool,
}

impl Effects {
    /// If so, every invocation that GL calls for must run, even one whose outputs nothing uses.
    pub fn writes_memory(self) -> bool {
        self.buffers_written | self.images_written != 0
    }

    /// If so, two invocations with the same inputs may give different outputs.
    pub fn reads_memory(self) -> bool {
        self.buffers_read | self.images_read != 0
    }
}

impl Shader {
    /// It walks the requests, so keep the answer.
    pub fn effects(&self) -> Effects {
        let mut effects = Effects::default();
        for request in &self.requests {
            match *request {
                Request::Memory { memory: Memory::Buffer(buffer), op, .. } => {
                    effects.buffers_read |= u64::from(!matches!(op, MemoryOp::Store { .. })) << buffer;
                    effects.buffers_written |= u64::from(!matches!(op, MemoryOp::Load(_))) << buffer;
                }
                Request::Image(ref access) => {
                    let (image, op) = (access.image, access.op);
                    effects.images_read |= u64::from(matches!(op, ImageOp::Load | ImageOp::Atomic(_))) << image;
                    effects.images_written |= u64::from(matches!(op, ImageOp::Store(_) | ImageOp::Atomic(_))) << image;
                }
                Request::Discard => effects.discards = true,
                Request::Barrier => effects.waits = true,
                Request::AnyInvocation(_) | Request::System(System::GroupInvocation) => effects.votes = true,
                _ => {}
            }
        }
        effects
    }
}
