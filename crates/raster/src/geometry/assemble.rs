//! From a draw's elements to separate primitives (GL 4.6 §10.1).
//!
//! Corners keep their winding, and come in an order that puts the provoking vertex first or last, as the convention is.

use std::ops::Range;

use tilegl_device::Access;
use tilegl_shader::ir::MAX_LANES;

use super::capacity_of;
use crate::chunk::Source;
use crate::record::Tag;
use crate::state::{Elements, Indices, Topology};

#[derive(Default)]
pub struct Primitives {
    /// The corners in each.
    pub size: usize,
    pub corners: Vec<u32>,
    /// One for each, or none at all if nothing will read them.
    pub tags: Vec<Tag>,
}

impl Primitives {
    pub fn reset(&mut self, size: usize) {
        self.size = size;
        self.corners.clear();
        self.tags.clear();
    }

    pub fn count(&self) -> usize {
        self.corners.len() / self.size
    }

    #[inline]
    pub fn push(&mut self, corners: &[u32], tag: Tag) {
        self.corners.extend_from_slice(corners);
        self.tags.push(tag);
    }

    /// Makes so many copies in all. The vertices of each lie `step` after those of the one before.
    #[inline]
    pub fn repeat(&mut self, copies: usize, step: usize) {
        let (corners, tags) = (self.corners.len(), self.tags.len());
        for copy in 1..copies {
            self.corners.extend_from_within(..corners);
            self.corners[copy * corners..].iter_mut().for_each(|corner| *corner += (copy * step) as u32);
            self.tags.extend_from_within(..tags);
        }
    }

    pub fn bytes_held(&self) -> usize {
        capacity_of(&self.corners) + capacity_of(&self.tags)
    }

    pub fn get(&self, index: usize) -> &[u32] {
        &self.corners[index * self.size..][..self.size]
    }

    /// Lets a routine read a whole vector from any primitive. Returns the count before that.
    pub fn pad(&mut self) -> usize {
        let count = self.count();
        self.corners.resize((count + MAX_LANES) * self.size + 3, 0);
        self.tags.resize(count + MAX_LANES, Tag(0));
        count
    }
}

#[derive(Clone, Copy)]
pub struct Assembly {
    pub topology: Topology,
    pub first_provokes: bool,
    pub keeps_adjacency: bool,
    pub needs_tags: bool,
}

/// The corners of triangle `index` of a strip that starts at `first`.
#[inline]
pub fn strip_triangle(first: u32, index: u32, first_provokes: bool) -> [u32; 3] {
    let (at, odd) = (first + index, index % 2);
    if first_provokes { [at, at + 1 + odd, at + 2 - odd] } else { [at + odd, at + 1 - odd, at + 2] }
}

impl Elements {
    pub fn count(&self) -> usize {
        match self {
            Elements::Range { count, .. } => *count as usize,
            Elements::Indexed(indices) => indices.available(),
        }
    }
}

impl Topology {
    /// The primitives that some elements make. A polygon counts its triangles, so that it can be split.
    pub(crate) fn primitives(self, elements: usize) -> usize {
        use Topology::*;
        match self {
            LineLoop => elements * usize::from(elements >= 2),
            LineStrip | TriangleStrip | TriangleFan | Polygon | LineStripAdjacency => {
                elements.saturating_sub(self.vertices() - 1)
            }
            Quads => elements / 4,
            QuadStrip => elements.saturating_sub(2) / 2,
            TriangleStripAdjacency => elements.saturating_sub(4) / 2,
            Points | Lines | Triangles | LinesAdjacency | TrianglesAdjacency | Patches(_) => elements / self.vertices(),
        }
    }
}

impl Assembly {
    pub fn size(self) -> usize {
        if self.keeps_adjacency { self.topology.vertices() } else { self.topology.drawn_vertices() }
    }

    /// Fills `out` with vertex numbers.
    pub fn assemble(
        self,
        source: &Source,
        access: &Access,
        range: Range<usize>,
        window: &mut Vec<u32>,
        out: &mut Primitives,
    ) {
        let size = self.size();
        out.reset(size);
        let is_plain_list =
            !self.needs_tags && matches!(self.topology, Topology::Points | Topology::Lines | Topology::Triangles);
        let listed = range.start * size..range.end * size;
        match &source.elements {
            Elements::Range { first, .. } if is_plain_list => {
                out.corners.extend(listed.map(|position| first.wrapping_add(position as u32)))
            }
            Elements::Range { first, count } => {
                self.positions(*count, range, source.first_id, out);
                out.corners.iter_mut().for_each(|corner| *corner = corner.wrapping_add(*first));
            }
            Elements::Indexed(indices) => {
                let bytes = access.bytes(&indices.memory);
                if let Some(restart) = indices.restart {
                    window.clear();
                    indices.read(&bytes, 0..indices.available(), window);
                    self.assemble_strips(window.split(|&index| index == restart), source.first_id, out);
                } else if is_plain_list {
                    indices.read(&bytes, listed, &mut out.corners);
                } else {
                    self.positions(indices.available() as u32, range, source.first_id, out);
                    look_up(indices, &bytes, window, &mut out.corners);
                }
                add_base(indices, &mut out.corners);
            }
        }
    }

    fn assemble_strips<'a>(self, strips: impl Iterator<Item = &'a [u32]>, mut id: u32, out: &mut Primitives) {
        for strip in strips {
            let (start, count) = (out.corners.len(), self.topology.primitives(strip.len()));
            self.positions(strip.len() as u32, 0..count, id, out);
            out.corners[start..].iter_mut().for_each(|corner| *corner = strip[*corner as usize]);
            id = id.wrapping_add(if self.topology == Topology::Polygon { count.min(1) } else { count } as u32);
        }
    }

    /// Appends primitives whose corners are positions among `elements` elements.
    fn positions(self, elements: u32, range: Range<usize>, first_id: u32, out: &mut Primitives) {
        use Topology::*;
        const SEPARATE: u32 = Tag::STARTS | Tag::ALL_EDGES;
        let (first, last) = (self.first_provokes, (self.topology.primitives(elements as usize) as u32).wrapping_sub(1));
        let numbers = range.start as u32..range.end as u32;
        if !self.needs_tags && self.untagged_positions(numbers.clone(), &mut out.corners).is_some() {
            return;
        }
        for i in numbers {
            let tag = |bits| Tag::new(first_id.wrapping_add(i), bits);
            let continued = tag(if i == 0 { Tag::STARTS } else { 0 });
            match self.topology {
                Points | Lines | Triangles | Patches(_) => {
                    out.corners.extend(i * out.size as u32..(i + 1) * out.size as u32);
                    out.tags.push(tag(SEPARATE | Tag::HAS_EDGE_FLAGS));
                }
                LineStrip => out.push(&[i, i + 1], continued),
                LineLoop => out.push(&[i, if i == last { 0 } else { i + 1 }], continued),
                TriangleStrip => out.push(&strip_triangle(0, i, first), tag(SEPARATE)),
                TriangleFan => out.push(&if first { [i + 1, i + 2, 0] } else { [0, i + 1, i + 2] }, tag(SEPARATE)),
                Quads | QuadStrip => {
                    let Tag(tag) = tag(if self.topology == Quads { Tag::HAS_EDGE_FLAGS } else { 0 });
                    let edges = if first { [0b011, 0b110] } else { [0b101, 0b011] };
                    out.corners.extend(self.quad(i));
                    out.tags.extend([Tag(tag | edges[0] | Tag::STARTS), Tag(tag | edges[1])]);
                }
                Polygon => {
                    let (opens, closes) = (u32::from(i == 0), u32::from(i == last));
                    let edges = if first { opens | 2 | closes << 2 } else { 1 | closes << 1 | opens << 2 };
                    let tag = Tag::new(first_id, edges | Tag::HAS_EDGE_FLAGS | (opens * Tag::STARTS));
                    out.push(&if first { [0, i + 1, i + 2] } else { [i + 1, i + 2, 0] }, tag);
                }
                LinesAdjacency => self.adjacent(&[0, 1, 2, 3].map(|corner| 4 * i + corner), tag(SEPARATE), out),
                LineStripAdjacency => self.adjacent(&[i, i + 1, i + 2, i + 3], continued, out),
                TrianglesAdjacency => {
                    self.adjacent(&[0, 1, 2, 3, 4, 5].map(|corner| 6 * i + corner), tag(SEPARATE), out)
                }
                TriangleStripAdjacency => {
                    let (at, before, after) =
                        (2 * i, if i == 0 { 1 } else { 2 * i - 2 }, 2 * i + if i == last { 5 } else { 6 });
                    // A geometry shader gets the order of the specification's table under either convention.
                    let corners = match (i % 2, first && !self.keeps_adjacency) {
                        (0, _) => [at, before, at + 2, after, at + 4, at + 3],
                        (_, false) => [at + 2, before, at, at + 3, at + 4, after],
                        (_, true) => [at, at + 3, at + 4, after, at + 2, before],
                    };
                    self.adjacent(&corners, tag(SEPARATE), out);
                }
            }
        }
    }

    /// The same corners, in loops that do nothing else. `None` for the rarer topologies.
    fn untagged_positions(self, numbers: Range<u32>, corners: &mut Vec<u32>) -> Option<()> {
        match self.topology {
            Topology::LineStrip => corners.extend(numbers.flat_map(|i| [i, i + 1])),
            Topology::TriangleStrip => corners.extend(numbers.flat_map(|i| strip_triangle(0, i, self.first_provokes))),
            Topology::Quads | Topology::QuadStrip => corners.extend(numbers.flat_map(|i| self.quad(i))),
            _ => return None,
        }
        Some(())
    }

    /// Two triangles, which both have the provoking vertex.
    #[inline]
    fn quad(self, i: u32) -> [u32; 6] {
        let (at, [a, b, c, d]) = match (self.topology, self.first_provokes) {
            (Topology::Quads, _) => (4 * i, [0, 1, 2, 3]),
            (_, true) => (2 * i, [0, 1, 3, 2]),
            (_, false) => (2 * i, [2, 0, 1, 3]),
        };
        let [a, b, c, d] = [at + a, at + b, at + c, at + d];
        if self.first_provokes { [a, b, c, a, c, d] } else { [a, b, d, b, c, d] }
    }

    fn adjacent(self, corners: &[u32], tag: Tag, out: &mut Primitives) {
        match *corners {
            [_, a, b, _] if !self.keeps_adjacency => out.push(&[a, b], tag),
            [a, _, b, _, c, _] if !self.keeps_adjacency => out.push(&[a, b, c], tag),
            _ => out.push(corners, tag),
        }
    }
}

/// Replaces positions with the indices there. Only position 0, the hub of a fan or a loop, can be far from the rest.
fn look_up(indices: &Indices, bytes: &[u8], window: &mut Vec<u32>, positions: &mut [u32]) {
    let low = positions.iter().map(|position| position.wrapping_sub(1)).min().unwrap_or(0).wrapping_add(1);
    let high = positions.iter().copied().max().unwrap_or(0);
    window.clear();
    indices.read(bytes, 0..1, window);
    indices.read(bytes, low as usize..high as usize + 1, window);
    positions.iter_mut().for_each(|position| *position = window[(*position + 1).saturating_sub(low) as usize]);
}

fn add_base(indices: &Indices, corners: &mut [u32]) {
    if indices.base_vertex != 0 {
        corners.iter_mut().for_each(|corner| *corner = corner.wrapping_add_signed(indices.base_vertex));
    }
}
