//! What the geometry stage leaves for the tiles.

use bytemuck::{Pod, Zeroable};

/// A primitive in window coordinates. Lines and points take the shape of a triangle, so that one routine shades all.
///
/// A line runs from corner 0 to corner 1, with corner 2 to the side of corner 0. A point is centred on corner 0, with the
/// others its size away along x and y. Unless its flags say otherwise, the record after one of those holds its [`Edge`]s.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Record {
    /// x, y, depth and 1/w. Values are interpolated between these places, and coverage goes by [`snap`] of them.
    pub corners: [[f32; 4]; 3],
    /// The byte offset of each corner's vertex. The last is the provoking vertex.
    pub vertices: [u32; 3],
    /// A [`Route`] and the bits below.
    pub flags: u32,
}

/// A sample that only snapping brought into a triangle gets a value from outside its corners' range. Set-up keeps that
/// within this share of the range for depth, and within a third for values with perspective. Rounding adds
/// less than this share again, except to a [`Record::SLIVER`].
pub const OVERSHOOT: f32 = 1.0 / 8.0;

/// Rounds to the nearest sub-pixel, as set-up does, by adding a number whose last place is one.
#[inline]
pub fn snap(value: f32) -> i32 {
    const ROUNDER: f64 = (3u64 << 51) as f64;
    (f64::from(value) * 256.0 + ROUNDER).to_bits() as i32
}

/// Clipping a huge line can leave an end anywhere. No viewport that touches the framebuffer reaches this far.
pub const REACH: [f32; 2] = [-17000.0, 33400.0];

#[inline]
pub fn snap_within_reach(value: f32) -> i32 {
    snap(if value > REACH[0] { value.min(REACH[1]) } else { REACH[0] })
}

impl Record {
    pub const BACK_FACING: u32 = 1 << 4;
    pub const CLOCKWISE: u32 = 1 << 5;
    pub const LINE: u32 = 1 << 6;
    pub const POINT: u32 = 1 << 7;
    /// A triangle with smooth edges. Like a line or a point, it has its [`Edge`]s in the next record.
    pub const SMOOTH: u32 = 1 << 8;
    /// A point that covers exactly its span, and so has no record of edges.
    pub const BOX: u32 = 1 << 9;
    /// A filled triangle so thin for its box that rounding would swamp its planes. It is interpolated as a line, along x.
    pub const SLIVER: u32 = 1 << 10;
    /// A line of whole pixels, with no record of edges. Corner 2 is its width away along the minor axis.
    pub const BAND: u32 = 1 << 11;
    /// A point that covers the samples in a square, with no record of edges. In place of its second vertex is half its side,
    /// in sub-pixels.
    pub const SQUARE: u32 = 1 << 12;
    pub const OWN_EDGES: u32 = Record::LINE | Record::POINT | Record::SMOOTH;

    /// Those of the primitive whose record is the first.
    pub fn edges(records: &[Record]) -> [Edge; 4] {
        let record = &records[0];
        if record.flags & Record::BOX != 0 {
            return Default::default();
        } else if record.flags & Record::BAND != 0 {
            return record.band_edges();
        } else if record.flags & Record::SQUARE != 0 {
            let ([x, y], reach) =
                ([0, 1].map(|axis| snap_within_reach(record.corners[0][axis])), record.vertices[1] as i32);
            return Edge::around([
                [x - reach, y - reach],
                [x + reach, y - reach],
                [x + reach, y + reach],
                [x - reach, y + reach],
            ]);
        } else if record.has_own_edges() {
            return bytemuck::cast(records[1]);
        }
        let [a, b, c] = record.corners.map(|[x, y, ..]| [snap(x), snap(y)]);
        let (b, c) = if record.flags & Record::CLOCKWISE == 0 { (b, c) } else { (c, b) };
        [Edge::through(a, b), Edge::through(b, c), Edge::through(c, a), Edge::default()]
    }

    fn band_edges(&self) -> [Edge; 4] {
        let side = [0, 1].map(|axis| (self.corners[2][axis] - self.corners[0][axis] + 0.5) as i32 * 128);
        let [from, to] = [0, 1].map(|end| [0, 1].map(|axis| snap_within_reach(self.corners[end][axis])));
        let runs_forwards = if side[0] != 0 { from[1] >= to[1] } else { from[0] < to[0] };
        let [low, high] = if runs_forwards { [from, to] } else { [to, from] };
        let moved = |[x, y]: [i32; 2], sign: i32| [x + sign * side[0], y + sign * side[1]];
        let (near, far) =
            (Edge::through(moved(low, -1), moved(high, -1)), Edge::through(moved(high, 1), moved(low, 1)));
        [near, far, Edge::default(), Edge::default()]
    }

    pub fn has_own_edges(&self) -> bool {
        self.flags & Record::OWN_EDGES != 0
    }
}

/// Where a primitive goes: its viewport in the low four bits, and its layer in the high sixteen.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(transparent)]
pub struct Route(pub u32);

impl Route {
    pub const VIEWPORT_BITS: u32 = 15;

    pub fn viewport(self) -> usize {
        (self.0 & Route::VIEWPORT_BITS) as usize
    }

    pub fn layer(self) -> u32 {
        self.0 >> 16
    }
}

/// A primitive's number, whether it starts a strip or polygon, and a bit for each edge that is on its boundary.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub struct Tag(pub u32);

impl Tag {
    pub const ID_SHIFT: u32 = 5;
    pub const ALL_EDGES: u32 = 7;
    pub const STARTS: u32 = 8;
    /// Its vertices' edge flags count (GL 4.6 §10.1.18).
    pub const HAS_EDGE_FLAGS: u32 = 16;

    pub fn new(id: u32, bits: u32) -> Tag {
        Tag(id << Tag::ID_SHIFT | bits)
    }

    pub fn id(self) -> u32 {
        self.0 >> Tag::ID_SHIFT
    }

    pub fn has(self, bit: u32) -> bool {
        self.0 & bit != 0
    }
}

/// What few draws need about a primitive, kept beside its record.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Note {
    pub id: u32,
    /// A stippled line's counter at its first corner.
    pub stipple: f32,
}

/// The half plane where `a * x + b * y + c` is not negative, in sub-pixels. The default holds everything.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Edge {
    pub a: i32,
    pub b: i32,
    pub c: i64,
}

impl Edge {
    /// What lies to the left on the way from one point to another. Of two primitives that share the edge, the one to the
    /// right of it, or else above it, owns the samples that lie exactly on it.
    #[inline]
    pub fn through(from: [i32; 2], to: [i32; 2]) -> Edge {
        let (a, b) = (from[1] - to[1], to[0] - from[0]);
        let owns = a > 0 || (a == 0 && b > 0);
        Edge { a, b, c: -(i64::from(a) * i64::from(from[0]) + i64::from(b) * i64::from(from[1])) - i64::from(!owns) }
    }

    /// `corners` go anticlockwise.
    #[inline]
    pub fn around([a, b, c, d]: [[i32; 2]; 4]) -> [Edge; 4] {
        [Edge::through(a, b), Edge::through(b, c), Edge::through(c, d), Edge::through(d, a)]
    }

    #[inline]
    pub fn at(self, x: i32, y: i32) -> i64 {
        i64::from(self.a) * i64::from(x) + i64::from(self.b) * i64::from(y) + self.c
    }
}
