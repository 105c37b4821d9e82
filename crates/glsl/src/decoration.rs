//! The qualifiers that stay with a variable or a member.

use tilegl_interface::{Coherence, ImageFormat, Interpolation, Sampling};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Decoration {
    pub interpolation: Option<Interpolation>,
    pub sampling: Sampling,
    pub patch: bool,
    pub invariant: bool,
    /// It starts as what the framebuffer holds.
    pub fetches: bool,
    pub row_major: bool,
    pub packing: Packing,
    pub precision: Option<Precision>,
    pub memory: MemoryQualifiers,
    pub format: Option<ImageFormat>,
    pub location: Option<u32>,
    pub component: Option<u32>,
    pub index: Option<u32>,
    pub binding: Option<u32>,
    /// In bytes: of a member in its block, or of a counter in its buffer.
    pub offset: Option<u32>,
    pub align: Option<u32>,
    pub strides: Strides,
    pub stream: u32,
    pub xfb_buffer: u32,
    /// In bytes, if it is captured. A block has none itself: its members do.
    pub xfb_offset: Option<u32>,
}

/// In bytes, where a translated shader gives them. Zero leaves one to the standard layout.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Strides {
    pub matrix: u32,
    /// For each dimension, from the innermost.
    pub arrays: [u32; 4],
}

/// The first three are all laid out as `std140`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Packing {
    #[default]
    Shared,
    Packed,
    Std140,
    Std430,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    Low,
    Medium,
    High,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MemoryQualifiers(u8);

impl MemoryQualifiers {
    const WORDS: [&str; 5] = ["coherent", "volatile", "readonly", "writeonly", "restrict"];
    pub const NONE: MemoryQualifiers = MemoryQualifiers(0);
    pub const COHERENT: MemoryQualifiers = MemoryQualifiers(1);
    pub const VOLATILE: MemoryQualifiers = MemoryQualifiers(1 << 1);
    pub const READ_ONLY: MemoryQualifiers = MemoryQualifiers(1 << 2);
    pub const WRITE_ONLY: MemoryQualifiers = MemoryQualifiers(1 << 3);
    pub const RESTRICT: MemoryQualifiers = MemoryQualifiers(1 << 4);

    pub fn named(word: &str) -> Option<MemoryQualifiers> {
        Self::WORDS.iter().position(|&known| known == word).map(|bit| MemoryQualifiers(1 << bit))
    }

    pub fn has(self, any: MemoryQualifiers) -> bool {
        self.0 & any.0 != 0
    }

    /// The first of these that `kept` lacks.
    pub fn dropped_by(self, kept: MemoryQualifiers) -> Option<&'static str> {
        Self::WORDS.get((self.0 & !kept.0).trailing_zeros() as usize).copied()
    }

    pub fn coherence(self) -> Coherence {
        match (self.has(Self::VOLATILE), self.has(Self::COHERENT)) {
            (true, _) => Coherence::Volatile,
            (false, true) => Coherence::Coherent,
            (false, false) => Coherence::Private,
        }
    }
}

impl std::ops::BitOr for MemoryQualifiers {
    type Output = MemoryQualifiers;

    fn bitor(self, other: MemoryQualifiers) -> MemoryQualifiers {
        MemoryQualifiers(self.0 | other.0)
    }
}
