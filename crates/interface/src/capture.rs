//! What transform feedback records of each vertex.

use crate::Slot;

pub const CAPTURE_BUFFERS: usize = 4;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CaptureLayout {
    pub words: Vec<CapturedWord>,
    /// Words from one vertex to the next, or zero for a buffer that is not used. Gaps keep their contents.
    pub strides: [u32; CAPTURE_BUFFERS],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CapturedWord {
    pub slot: Slot,
    pub buffer: u32,
    /// In words, from the start of the vertex.
    pub offset: u32,
    /// All the words of one buffer come from the same stream.
    pub stream: u32,
}
