//! The edges and planes of the primitives in a tile, with a lane for each primitive.

use std::array::from_fn;
use std::mem::offset_of;

use tilegl_interface::Slot;
use tilegl_shader::ir::{Function, MAX_LANES};
use tilegl_shader::{Bool, Builder, Float, Handle, Int, Scalar, Width};

use super::inputs::rise;
use super::planes::{Plane, Primitive, Weight};
use super::small::{self, SmallCoverage};
use super::{Plan, Tile, smooth_polygon};
use crate::pipeline::layout::{back_color, unwritten};
use crate::record::{Note, Record};
use crate::routines::outline::{self, band_edges};
use crate::routines::setup::{doubled_area, snap};
use crate::routines::vertex_memory::read_word;
use crate::routines::{argument, own_arguments};
use crate::state::{PolygonMode, Viewports, sample_positions};

pub const MOST_SAMPLES: usize = 8;

/// An edge as a function of whole pixels, which is not negative inside the primitive. Its sign is exact within a tile.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct TileEdge<T, const SAMPLES: usize> {
    pub slopes: [T; 2],
    /// For each sample, at the first pixel of the first block of the primitive's span.
    pub starts: [T; SAMPLES],
}

impl TileEdge<i32, 1> {
    /// A tile changes the value by less than this, so one that is clamped to it keeps its sign throughout.
    pub const LIMIT: i32 = 1 << 30;
}

/// Primitives that wait to be prepared. Every lane must name a record, in use or not.
#[derive(Default)]
#[repr(C, align(64))]
pub struct Listed {
    pub records: [u32; MAX_LANES],
    pub spans: [[u8; 4]; MAX_LANES],
    /// The byte at which each one's segment starts among the vertices.
    pub vertex_starts: [u32; MAX_LANES],
    /// The result, for filled triangles and bands.
    pub edges: [TileEdge<[i32; MAX_LANES], MOST_SAMPLES>; 3],
    pub small: SmallCoverage,
}

impl Listed {
    #[inline(always)]
    pub fn edges_of<const EDGES: usize, const SAMPLES: usize>(&self, lane: usize) -> [TileEdge<i32, SAMPLES>; EDGES] {
        let mut edges = [TileEdge::default(); EDGES];
        for (edge, all) in edges.iter_mut().zip(&self.edges) {
            edge.slopes = [all.slopes[0][lane], all.slopes[1][lane]];
            edge.starts.iter_mut().zip(&all.starts).for_each(|(start, all)| *start = all[lane]);
        }
        edges
    }
}

impl<T: Default + Copy, const SAMPLES: usize> Default for TileEdge<T, SAMPLES> {
    fn default() -> Self {
        TileEdge { slopes: Default::default(), starts: [T::default(); SAMPLES] }
    }
}

struct Preparation<'a, 'b> {
    /// It knows the flags alone.
    primitive: Primitive<'a, 'b>,
    tile: Scalar<'b>,
    vertices: Scalar<'b>,
    notes: Scalar<'b>,
    record: Int<'b>,
    /// In the record's order.
    grid: [[Int<'b>; 2]; 3],
    provoking: Int<'b>,
    /// Of a [`Record::SQUARE`].
    reach: Int<'b>,
    /// In the order of [`farthest_first`].
    corners: [[Float<'b>; 4]; 3],
    vertex_offsets: [Int<'b>; 3],
}

/// Swaps the farthest corner of each filled triangle with its first. A corner is its four words and its vertex's offset.
///
/// Planes are measured from the first corner. One near the eye may be thousands of pixels away with a huge 1/w, which
/// would leave few good digits in the values of distant pixels. A sliver starts from its left end instead.
fn farthest_first<'b>(corners: [[Int<'b>; 5]; 3], primitive: &Primitive<'_, 'b>) -> [[Int<'b>; 5]; 3] {
    let (is_filled, is_sliver) = (primitive.is_drawn_as(PolygonMode::Fill), primitive.is_sliver());
    let [first, second, third] = corners.map(|[x, _, _, reciprocal, _]| is_sliver.select(x, reciprocal).as_float());
    let takes_third = is_filled & third.lt(first.min(second));
    let takes_second = is_filled & second.lt(first) & !takes_third;
    let pick = |takes: Bool<'b>, yes: [Int<'b>; 5], no: [Int<'b>; 5]| from_fn(|word| takes.select(yes[word], no[word]));
    let [first, second, third] = corners;
    [
        pick(takes_third, third, pick(takes_second, second, first)),
        pick(takes_second, first, second),
        pick(takes_third, first, third),
    ]
}

pub fn build(plan: Plan, planes: &[Plane]) -> Function {
    let b = Builder::new();
    let [tile, listed, count, records, notes, vertices, out] = own_arguments(&b);
    b.count(b.scalar(0), if plan.lanes == MAX_LANES { b.scalar(1) } else { count }, plan.lanes as i32, |first| {
        let (listed, out) = (listed + (first << 2), out + (first << 2));
        let [record, span, vertex_start] =
            [offset_of!(Listed, records), offset_of!(Listed, spans), offset_of!(Listed, vertex_starts)]
                .map(|field| listed.load(Width::Word, field));
        let row = |offset: usize| (records + offset as i32).gather4(record * size_of::<Record>() as u32);
        let [first, second, third, flags] = row(offset_of!(Record, vertices));
        let primitive = Primitive { b: &b, plan, read: Box::new(move |_| flags) };
        let recorded = [(0, first), (16, second), (32, third)].map(|(corner, vertex)| {
            let [x, y, z, reciprocal] = row(corner);
            [x, y, z, reciprocal, vertex + vertex_start]
        });
        let ordered = farthest_first(recorded, &primitive);
        let preparation = Preparation {
            primitive,
            tile,
            vertices,
            notes,
            record,
            grid: recorded.map(|[x, y, ..]| [x, y].map(|value| snap(value.as_float()))),
            provoking: recorded[2][4],
            reach: second,
            corners: ordered.map(|corner| from_fn(|word| corner[word].as_float())),
            vertex_offsets: ordered.map(|corner| corner[4]),
        };
        for (index, &plane) in planes.iter().enumerate() {
            out.store(Width::Word, index * 4 * MAX_LANES, preparation.plane(plane));
        }
        preparation.cover(listed, span);
    });
    b.finish()
}

impl<'b> Preparation<'_, 'b> {
    fn tile_origin(&self, axis: usize) -> Int<'b> {
        self.tile.read_int(offset_of!(Tile, origin) + 4 * axis)
    }

    fn cover(&self, listed: Scalar<'b>, span: Int<'b>) {
        let place = |edge: usize, word: usize| {
            offset_of!(Listed, edges)
                + edge * size_of::<TileEdge<[i32; MAX_LANES], MOST_SAMPLES>>()
                + word * 4 * MAX_LANES
        };
        let Primitive { b, plan: Plan { key, .. }, .. } = self.primitive;
        let band = band_edges(self.corners.map(|[x, y, ..]| [x, y]));
        let is_band = self.primitive.has_flag(Record::BAND) & (key.corners == 2 || key.raster.shows_outline());
        let edge = |edge: usize| {
            let (own, band) = ([self.grid[edge], self.edge_slopes(edge)], band[edge % 2]);
            let [from, slopes] = match key.corners {
                2 => band,
                _ => [0, 1].map(|part| [0, 1].map(|axis| is_band.select(band[part][axis], own[part][axis]))),
            };
            let words = self.edge(from, slopes, span);
            words.iter().enumerate().for_each(|(index, &word)| listed.store(Width::Word, place(edge, index), word));
            slopes
        };
        let slopes: Vec<[Int; 2]> = (0..[0, 2, 3][key.corners - 1]).map(edge).collect();
        let has_no_other_edges = match key.corners {
            1 => b.bool(true),
            corners => is_band | (b.bool(corners == 3) & !self.primitive.has_flag(Record::OWN_EDGES)),
        };
        let start = |edge: usize, sample: Scalar<'b>| (listed + (sample << 6)).load(Width::Word, place(edge, 2));
        let out = listed + offset_of!(Listed, small) as i32;
        let allowed = |axis: usize, sample: Scalar<'b>| match key.corners == 1 && key.is_multisample() {
            true => self.in_square(axis, sample, span),
            false => b.int(-1),
        };
        small::build(out, span, has_no_other_edges, &slopes, (key.target.samples, &start, &allowed));
    }

    /// From the span's first block, a bit for each column or row whose `sample` lies within a [`Record::SQUARE`].
    fn in_square(&self, axis: usize, sample: Scalar<'b>, span: Int<'b>) -> Int<'b> {
        let Primitive { b, plan: Plan { key, .. }, .. } = self.primitive;
        let places = Vec::from_iter(sample_positions(key.target.samples).iter().map(|at| 16 * u32::from(at[axis])));
        let first = (self.first_pixel(axis, span) << 8) + (b.table(&places) + (sample << 2)).read_int(0);
        let centre = outline::snap(self.corners[0][axis]) - first + 255;
        let [from, past] =
            [centre - self.reach, centre + self.reach].map(|side| b.int(-1) << side.shr_signed(8).max(0));
        from & !past
    }

    /// Of the span's first block.
    fn first_pixel(&self, axis: usize, span: Int<'b>) -> Int<'b> {
        self.tile_origin(axis) + ((span >> (8 * axis as u32)) & 0x3c)
    }

    fn edge_ends(&self, edge: usize) -> [[Int<'b>; 2]; 2] {
        [self.grid[edge], self.grid[(edge + 1) % 3]]
    }

    /// They point inwards.
    fn edge_slopes(&self, edge: usize) -> [Int<'b>; 2] {
        let ([from, to], clockwise) = (self.edge_ends(edge), self.primitive.has_flag(Record::CLOCKWISE));
        [from[1] - to[1], to[0] - from[0]].map(|slope| clockwise.select(-slope, slope))
    }

    /// The words of a [`TileEdge`], with the fill rule of [`crate::record::Edge::through`].
    ///
    /// The exact value needs 48 bits. Its whole pixels wrap around, and a rough product says when they have.
    fn edge(&self, from: [Int<'b>; 2], [a, b]: [Int<'b>; 2], span: Int<'b>) -> Vec<Int<'b>> {
        let key = self.primitive.plan.key;
        let [(x, x_part), (y, y_part)] = [0, 1].map(|axis| {
            let rounded_up = (self.first_pixel(axis, span) << 8) + 256 - from[axis];
            (rounded_up.shr_signed(8), (rounded_up & 0xff) - 128)
        });
        let rough = Float::dot(&[a, b].map(Int::to_float), &[x, y].map(Int::to_float));
        let limit = TileEdge::LIMIT as f32;
        let whole = rough.abs().lt(limit).select(a * x + b * y, rough.clamp(-limit, limit).to_int());
        let owns = (a + a + b.clamp(-1, 1)).gt(0);
        let sixteenths = (a * x_part + b * y_part + owns.select(a.builder().int(0), -1)).shr_signed(4);
        let positions = sample_positions(if key.is_multisample() { key.target.samples } else { 1 });
        let starts = positions.iter().cycle().take(key.target.samples as usize).map(|position| {
            let [right, up] = position.map(|sixteenths| i32::from(sixteenths) - 8);
            whole + (sixteenths + a * right + b * up).shr_signed(4)
        });
        [a, b].into_iter().chain(starts).collect()
    }

    fn side(&self, weight: usize, word: usize) -> Float<'b> {
        self.corners[weight + 1][word] - self.corners[0][word]
    }

    fn slope(&self, kind: Weight, weight: usize, axis: usize) -> Float<'b> {
        let Primitive { b, plan, .. } = self.primitive;
        let sides = [0, 1].map(|weight| [0, 1].map(|axis| self.side(weight, axis)));
        let is_sliver = self.primitive.is_sliver();
        let scale = 1.0 / is_sliver.select(sides[0][0].max(sides[1][0]), doubled_area(sides));
        let is_right_end = sides[0][0].lt(sides[1][0]) ^ (weight == 0);
        let along_sliver = if axis == 0 { is_right_end.select(scale, 0.0) } else { b.float(0.0) };
        let framed = sides[1 - weight][1 - axis] * if weight == axis { scale } else { -scale };
        let framed = is_sliver.select(along_sliver, framed);
        let linear = match weight {
            _ if weight + 1 >= plan.key.corners => b.float(0.0),
            0 => framed,
            _ => self.primitive.is_drawn_as(PolygonMode::Fill).select(framed, 0.0),
        };
        match kind {
            Weight::Framed => framed,
            Weight::Linear => linear,
        }
    }

    fn depth_slope(&self, axis: usize) -> Float<'b> {
        let slopes = [0, 1].map(|weight| self.slope(Weight::Framed, weight, axis));
        Float::dot(&[0, 1].map(|weight| self.side(weight, 2)), &slopes)
    }

    fn value(&self, slot: Slot, vertex: Int<'b>) -> Int<'b> {
        let Primitive { b, plan: Plan { key, .. }, .. } = self.primitive;
        let stored = |word| read_word(self.vertices, vertex, word);
        let read = |slot| key.layout.word(slot).map_or(b.uint(unwritten(slot)), stored);
        match back_color(slot) {
            Some(back) if key.raster.two_sided_colors => self.primitive.is_back_facing().select(read(back), read(slot)),
            _ => read(slot),
        }
    }

    fn plane(&self, plane: Plane) -> Int<'b> {
        let note = |field| self.notes.gather(self.record * size_of::<Note>() as u32, field);
        let (flags, viewports) = (self.primitive.word(Plane::Flags), self.primitive.b.argument(argument::VIEWPORTS));
        match plane {
            Plane::Origin { axis } => self.corners[0][axis] - (self.tile_origin(axis).to_float() + 0.5),
            Plane::Side { axis } => self.side(0, axis),
            Plane::Slope { kind, weight, axis } => self.slope(kind, weight, axis),
            Plane::Depth => self.corners[0][2],
            Plane::DepthSlope { axis } => self.depth_slope(axis),
            Plane::DepthRise { offset } => {
                rise([0, 1].map(|axis| self.depth_slope(axis)), offset.map(|part| self.primitive.b.float(part)))
            }
            Plane::HasPerspective => {
                let [a, b, c] = self.corners.map(|corner| corner[3].as_int() ^ 1f32.to_bits());
                return a | b | c;
            }
            Plane::ReciprocalW => self.corners[0][3],
            Plane::ReciprocalWRise { weight } => self.side(weight, 3),
            Plane::Rise { slot, weight, has_perspective } => {
                let [from, to] = [0, weight + 1].map(|corner| self.value(slot, self.vertex_offsets[corner]).as_float());
                if has_perspective { (to - from) * self.corners[weight + 1][3] } else { to - from }
            }
            Plane::Value { slot } => return self.value(slot, self.vertex_offsets[0]),
            Plane::Flat { slot } => return self.value(slot, self.provoking),
            Plane::DepthLimit { side } => {
                return viewports.read_table(flags, offset_of!(Viewports, depth_limits) + 64 * side);
            }
            Plane::SmoothEdge { edge, word } => {
                smooth_polygon::edge_words(self.edge_ends(edge), self.edge_slopes(edge))[word]
            }
            Plane::Flags => return flags,
            Plane::Id => return note(offset_of!(Note, id)),
            Plane::Stipple => return note(offset_of!(Note, stipple)),
        }
        .as_int()
    }
}
