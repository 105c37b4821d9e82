//! Reading and writing the vertices that pass between stages.

use std::collections::BTreeMap;
use std::mem::offset_of;

use tilegl_interface::{Shader, Slot, slot};
use tilegl_shader::{Builder, Float, Int, Scalar, Var};

use super::argument;
use crate::pipeline::layout::{VertexLayout, unwritten};
use crate::state::Parameters;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct OutputKey {
    pub layout: VertexLayout,
    pub clamp_colors: bool,
    /// Each view gets vertices of its own, after those of the view before.
    pub multiview: bool,
}

impl OutputKey {
    pub fn plain(layout: VertexLayout) -> OutputKey {
        OutputKey { layout, clamp_colors: false, multiview: false }
    }
}

/// One word of the vertex at each lane's byte offset. Its three neighbours come with it for nothing.
pub fn read_word<'b>(vertices: Scalar<'b>, offsets: Int<'b>, word: usize) -> Int<'b> {
    (vertices + (word / 4 * 16) as i32).gather4(offsets)[word % 4]
}

/// Primitives whose corners are indices into an array of vertices.
pub struct InputPrimitives<'a, 'b> {
    pub b: &'b Builder,
    pub layout: &'a VertexLayout,
    pub vertices: Scalar<'b>,
    /// The first corner of the primitive in lane 0.
    pub corners: Scalar<'b>,
    pub count: u32,
}

impl<'b> InputPrimitives<'_, 'b> {
    /// The byte offset of one corner's vertex.
    pub fn offsets(&self, corner: Int<'b>) -> Int<'b> {
        let (corner, primitives) = (corner.umin(self.count - 1), self.b.per_lane(|lane| lane as u32 * self.count * 4));
        let index = match corner.constant() {
            Some(corner) => read_word(self.corners, primitives, corner as usize),
            None => self.corners.gather(primitives + (corner << 2), 0),
        };
        index * self.layout.bytes()
    }

    pub fn read(&self, corner: Int<'b>, slot: Slot) -> Int<'b> {
        self.layout
            .word(slot)
            .map_or(self.b.uint(unwritten(slot)), |word| read_word(self.vertices, self.offsets(corner), word))
    }
}

/// What a shader has written so far.
pub struct Outputs<'b> {
    b: &'b Builder,
    variables: BTreeMap<Slot, Var<'b, Int<'b>>>,
}

impl<'b> Outputs<'b> {
    pub fn new(b: &'b Builder, shader: &Shader, initial: impl Fn(Slot) -> u32) -> Self {
        let mut variables = BTreeMap::new();
        shader
            .slots_written()
            .for_each(|slot| _ = variables.entry(slot).or_insert_with(|| b.var(b.uint(initial(slot)))));
        Outputs { b, variables }
    }

    /// For a request that has no answer.
    pub fn set(&self, slot: Slot, value: Int<'b>) -> Option<Int<'b>> {
        self.variables[&slot].set(value);
        None
    }

    /// For a slot that the pipeline fills in.
    pub fn insert(&mut self, slot: Slot, value: Int<'b>) {
        self.variables.insert(slot, self.b.var(value));
    }

    pub fn get(&self, slot: Slot) -> Option<Int<'b>> {
        self.variables.get(&slot).map(|variable| variable.get())
    }

    fn has_any(&self, first: Slot, count: u32) -> bool {
        self.variables.range(first..first + count).next().is_some()
    }

    fn value(&self, slot: Slot) -> Int<'b> {
        self.get(slot).unwrap_or(self.b.uint(unwritten(slot)))
    }

    fn distance_from_plane(&self, plane: usize) -> Float<'b> {
        let first = if self.has_any(slot::CLIP_VERTEX, 4) { slot::CLIP_VERTEX } else { slot::POSITION };
        let parameters = self.b.argument(argument::PARAMETERS);
        let coefficients = [0, 4, 8, 12]
            .map(|offset| parameters.read_float(offset_of!(Parameters, clip_planes) + 16 * plane + offset));
        Float::dot(&coefficients, &[0, 1, 2, 3].map(|axis| self.value(first + axis).as_float()))
    }

    /// Writes the vertex of each lane at its byte offset.
    pub fn store(&self, key: &OutputKey, vertices: Scalar<'b>, offsets: Int<'b>) {
        let word = |&slot: &Slot| match slot {
            slot::CLIP_DISTANCE..slot::CLIP_VERTEX if !self.has_any(slot::CLIP_DISTANCE, 8) => {
                self.distance_from_plane((slot - slot::CLIP_DISTANCE) as usize).as_int()
            }
            slot::COLOR..slot::TEX_COORD if key.clamp_colors => self.value(slot).as_float().saturate().as_int(),
            _ => self.value(slot),
        };
        for (group, slots) in key.layout.slots().chunks(4).enumerate() {
            let words = std::array::from_fn(|index| slots.get(index).map_or(self.b.int(0), word));
            (vertices + group as i32 * 16).scatter4(offsets, words);
        }
    }
}
