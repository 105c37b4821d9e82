//! Which words a vertex holds between two stages, and where.

use tilegl_interface::{Slot, slot};

/// A vertex is these words side by side, padded to a multiple of four.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct VertexLayout {
    slots: Vec<Slot>,
}

impl VertexLayout {
    /// The slots keep their first place in `slots`.
    pub fn new(slots: impl IntoIterator<Item = Slot>) -> VertexLayout {
        let mut layout = VertexLayout::default();
        for slot in slots {
            if layout.word(slot).is_none() {
                layout.slots.push(slot);
            }
        }
        layout
    }

    pub fn slots(&self) -> &[Slot] {
        &self.slots
    }

    pub fn word(&self, slot: Slot) -> Option<usize> {
        self.slots.iter().position(|&held| held == slot)
    }

    /// In words. Even an empty vertex takes room, so that each has an address of its own.
    pub fn picks_viewports(&self) -> bool {
        self.word(slot::VIEWPORT_INDEX).or(self.word(slot::VIEWPORT_MASK)).is_some()
    }

    pub fn stride(&self) -> usize {
        self.slots.len().max(1).next_multiple_of(4)
    }

    /// What the layout itself has allocated.
    pub fn heap_bytes(&self) -> usize {
        self.slots.capacity() * size_of::<Slot>()
    }

    pub fn bytes(&self) -> u32 {
        self.stride() as u32 * 4
    }
}

/// The bits that a slot reads as when nothing wrote it.
pub fn unwritten(slot: Slot) -> u32 {
    let is_one = slot % 4 == 3 && (slot == slot::POSITION + 3 || (slot::COLOR..slot::TEX_COORD + 32).contains(&slot));
    if is_one { 1f32.to_bits() } else { 0 }
}

/// The back colour that stands in for a front one.
pub fn back_color(slot: Slot) -> Option<Slot> {
    (slot::COLOR..slot::BACK_COLOR).contains(&slot).then(|| slot - slot::COLOR + slot::BACK_COLOR)
}
