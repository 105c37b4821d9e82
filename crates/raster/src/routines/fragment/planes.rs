//! The words that depend on a primitive alone, and how the routines after `prepare` reach them.

use tilegl_interface::Slot;
use tilegl_shader::{Bool, Builder, Float, Int};

use super::Plan;
use crate::record::Record;
use crate::state::PolygonMode;

/// A filled triangle's corners are not in the order of its record: `prepare` puts the farthest first.
///
/// A weight is that of corner 1 or corner 2, numbered 0 and 1. A slope is the change in one pixel along an axis.
#[derive(Clone, Copy, PartialEq)]
pub enum Plane {
    /// Corner 0, from the centre of the tile's first pixel.
    Origin {
        axis: usize,
    },
    /// From corner 0 to corner 1.
    Side {
        axis: usize,
    },
    Slope {
        kind: Weight,
        weight: usize,
        axis: usize,
    },
    Depth,
    DepthSlope {
        axis: usize,
    },
    DepthRise {
        offset: [f32; 2],
    },
    DepthLimit {
        side: usize,
    },
    ReciprocalW,
    /// Zero if every corner's w is one.
    HasPerspective,
    /// How much 1/w grows towards the corner of a weight.
    ReciprocalWRise {
        weight: usize,
    },
    /// At corner 0.
    Value {
        slot: Slot,
    },
    /// At the provoking vertex.
    Flat {
        slot: Slot,
    },
    /// How much more than corner 0 the corner of a weight has. With perspective, it is times that corner's 1/w.
    Rise {
        slot: Slot,
        weight: usize,
        has_perspective: bool,
    },
    /// One of [`super::smooth_polygon::edge_words`].
    SmoothEdge {
        edge: usize,
        word: usize,
    },
    Flags,
    Id,
    Stipple,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Weight {
    /// In the triangle of the record, which for a point or a line is a frame to measure in.
    Framed,
    /// For interpolating.
    Linear,
}

pub struct Primitive<'a, 'b> {
    pub b: &'b Builder,
    pub plan: Plan<'a>,
    pub read: Box<dyn Fn(Plane) -> Int<'b> + 'a>,
}

impl<'b> Primitive<'_, 'b> {
    pub fn word(&self, plane: Plane) -> Int<'b> {
        (self.read)(plane)
    }

    pub fn float(&self, plane: Plane) -> Float<'b> {
        self.word(plane).as_float()
    }

    pub fn has_flag(&self, flag: u32) -> Bool<'b> {
        (self.word(Plane::Flags) & flag).ne(0)
    }

    pub fn is_back_facing(&self) -> Bool<'b> {
        if self.plan.key.corners < 3 { self.b.bool(false) } else { self.has_flag(Record::BACK_FACING) }
    }

    pub fn is_sliver(&self) -> Bool<'b> {
        if self.plan.key.corners < 3 { self.b.bool(false) } else { self.has_flag(Record::SLIVER) }
    }

    /// A constant, unless the two faces of a polygon are drawn in different ways.
    pub fn is_drawn_as(&self, mode: PolygonMode) -> Bool<'b> {
        let [front, back] = self.plan.key.drawn_as(mode);
        if front == back { self.b.bool(front) } else { self.is_back_facing() ^ front }
    }
}
