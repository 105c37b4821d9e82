//! Memory that shaders can write: storage buffers, atomic counters and a work group's shared memory.
//!
//! An offset is in bytes, unsigned, and a multiple of four. It may have any such value in any lane. Each word is checked
//! alone: one that is not wholly inside the memory reads as zero, and a store or an atomic leaves it alone and answers zero.
//!
//! Stores and atomics act only for lanes that are active and live. Helper invocations, discarded fragments and the lanes
//! that pad a vector are not live, and an atomic answers them zero. An invocation always sees its own earlier writes, even
//! through another buffer that is bound to the same bytes.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Memory {
    /// The bound range of one of [`crate::Shader::buffers`]. With nothing bound it is empty.
    Buffer(u32),
    /// [`crate::ComputeLayout::shared_bytes`] bytes, which are zero when the work group starts.
    Shared,
}

/// What a shader declares about one of its buffers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Buffer {
    pub kind: BufferKind,
    /// Those of any of its members.
    pub coherence: Coherence,
}

/// The table of binding points that a buffer comes from. The two kinds are read and written alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BufferKind {
    Storage,
    Counters,
}

/// How soon a load must see what other invocations wrote. Atomics always see one another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Coherence {
    /// Not before the next draw or dispatch, or a [`crate::Request::Barrier`] that both have passed.
    #[default]
    Private,
    /// Once a [`crate::Request::MemoryBarrier`] orders the write before something that the reader has seen.
    Coherent,
    /// The same, and every load reads memory again.
    Volatile,
}

#[derive(Clone, Copy, Debug)]
pub enum MemoryOp<V> {
    /// Answers this many consecutive words, from one to four.
    Load(u8),
    /// Writes the first `count` words consecutively. The others are ignored.
    Store {
        words: [V; 4],
        count: u8,
    },
    Atomic(Atomic<V>),
}

/// One indivisible change of a word, which answers the word as it was. Lanes that name the same word take turns.
#[derive(Clone, Copy, Debug)]
pub struct Atomic<V> {
    pub op: AtomicOp<V>,
    pub value: V,
}

#[derive(Clone, Copy, Debug)]
pub enum AtomicOp<V> {
    /// It wraps.
    Add,
    SignedMin,
    SignedMax,
    UnsignedMin,
    UnsignedMax,
    And,
    Or,
    Xor,
    Exchange,
    /// Exchanges only if the word equals this.
    CompareSwap(V),
    FloatAdd,
    /// This and the next take no notice of a NaN.
    FloatMin,
    FloatMax,
    /// The same as `CompareSwap`, with the equality of floats.
    FloatCompareSwap(V),
}

/// Whose view of memory a barrier orders.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    WorkGroup,
    /// Every invocation, on any thread.
    Device,
}

impl<V: Copy> Atomic<V> {
    /// It visits any comparison, and then the value.
    pub fn map<W>(self, mut map: impl FnMut(V) -> W) -> Atomic<W> {
        let op = match self.op {
            AtomicOp::Add => AtomicOp::Add,
            AtomicOp::SignedMin => AtomicOp::SignedMin,
            AtomicOp::SignedMax => AtomicOp::SignedMax,
            AtomicOp::UnsignedMin => AtomicOp::UnsignedMin,
            AtomicOp::UnsignedMax => AtomicOp::UnsignedMax,
            AtomicOp::And => AtomicOp::And,
            AtomicOp::Or => AtomicOp::Or,
            AtomicOp::Xor => AtomicOp::Xor,
            AtomicOp::Exchange => AtomicOp::Exchange,
            AtomicOp::FloatAdd => AtomicOp::FloatAdd,
            AtomicOp::FloatMin => AtomicOp::FloatMin,
            AtomicOp::FloatMax => AtomicOp::FloatMax,
            AtomicOp::FloatCompareSwap(expected) => AtomicOp::FloatCompareSwap(map(expected)),
            AtomicOp::CompareSwap(expected) => AtomicOp::CompareSwap(map(expected)),
        };
        Atomic { op, value: map(self.value) }
    }
}

impl<V: Copy> MemoryOp<V> {
    pub(crate) fn map<W>(self, map: impl FnMut(V) -> W) -> MemoryOp<W> {
        match self {
            MemoryOp::Load(count) => MemoryOp::Load(count),
            MemoryOp::Store { words, count } => MemoryOp::Store { words: words.map(map), count },
            MemoryOp::Atomic(atomic) => MemoryOp::Atomic(atomic.map(map)),
        }
    }
}
