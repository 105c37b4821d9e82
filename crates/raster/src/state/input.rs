//! Where a draw's vertices come from.

use std::sync::Arc;

use crate::Memory;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Component {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    F16,
    F32,
    F64,
    /// 16.16 fixed point.
    Fixed,
    /// Three of ten bits and one of two, in one word.
    I10,
    U10,
    /// Floats of eleven, eleven and ten bits, in one word.
    F11,
}

/// What the shader sees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Conversion {
    Float,
    Normalized,
    Integer,
    Double,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct VertexFormat {
    pub component: Component,
    pub size: u8,
    pub conversion: Conversion,
    pub bgra: bool,
}

impl VertexFormat {
    pub const fn floats(size: u8) -> VertexFormat {
        VertexFormat { component: Component::F32, size, conversion: Conversion::Float, bgra: false }
    }

    pub fn bytes(self) -> usize {
        let size = usize::from(self.size);
        match self.component {
            Component::I8 | Component::U8 => size,
            Component::I16 | Component::U16 | Component::F16 => 2 * size,
            Component::I32 | Component::U32 | Component::F32 | Component::Fixed => 4 * size,
            Component::F64 => 8 * size,
            Component::I10 | Component::U10 | Component::F11 => 4,
        }
    }
}

/// An index past the last element that fits in the memory reads that last element.
#[derive(Clone, Debug)]
pub struct VertexArray {
    pub memory: Arc<Memory>,
    /// Of element `first`.
    pub offset: usize,
    /// Not zero when the memory is a copy of just the elements that a draw uses.
    pub first: u32,
    pub stride: u32,
    /// Instances to each element, or zero for an element to each vertex.
    pub divisor: u32,
}

#[derive(Clone, Debug)]
pub enum Elements {
    Range { first: u32, count: u32 },
    Indexed(Indices),
}

/// Indices past the end of the memory are left out.
#[derive(Clone, Debug)]
pub struct Indices {
    pub memory: Arc<Memory>,
    pub offset: usize,
    pub count: u32,
    /// 1, 2 or 4 bytes.
    pub width: u8,
    pub base_vertex: i32,
    pub restart: Option<u32>,
    /// What shaders see as the number of each vertex, if the vertices were renumbered.
    pub vertex_ids: Option<Arc<Vec<u32>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Topology {
    Points,
    Lines,
    LineLoop,
    LineStrip,
    Triangles,
    TriangleStrip,
    TriangleFan,
    Quads,
    QuadStrip,
    Polygon,
    LinesAdjacency,
    LineStripAdjacency,
    TrianglesAdjacency,
    TriangleStripAdjacency,
    Patches(u8),
}

impl Topology {
    /// The vertices in each primitive once it is assembled. Quads and polygons become triangles.
    pub fn vertices(self) -> usize {
        use Topology::*;
        match self {
            Points => 1,
            Lines | LineLoop | LineStrip => 2,
            Triangles | TriangleStrip | TriangleFan | Quads | QuadStrip | Polygon => 3,
            LinesAdjacency | LineStripAdjacency => 4,
            TrianglesAdjacency | TriangleStripAdjacency => 6,
            Patches(vertices) => vertices.into(),
        }
    }

    /// The same without the adjacent vertices, which only a geometry shader sees.
    pub fn drawn_vertices(self) -> usize {
        match self.vertices() {
            count @ (4 | 6) if !matches!(self, Topology::Patches(_)) => count / 2,
            count => count,
        }
    }
}

impl Indices {
    /// How many fit in the memory.
    pub fn available(&self) -> usize {
        (self.memory.len().saturating_sub(self.offset) >> self.width.trailing_zeros()).min(self.count as usize)
    }

    fn within<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        &bytes.get(self.offset..).unwrap_or_default()[..self.available() * usize::from(self.width)]
    }

    /// Appends a range of them, without the base vertex. `bytes` are those of the memory.
    pub fn read(&self, bytes: &[u8], range: std::ops::Range<usize>, out: &mut Vec<u32>) {
        let bytes = self.within(bytes);
        match self.width {
            1 => out.extend(bytes[range].iter().map(|&index| u32::from(index))),
            2 => out.extend(bytes.as_chunks().0[range].iter().map(|&index| u32::from(u16::from_le_bytes(index)))),
            _ => out.extend(bytes.as_chunks().0[range].iter().map(|&index| u32::from_le_bytes(index))),
        }
    }

    /// Visits the place of each index that has this value, and then the end.
    pub(crate) fn for_each_place_of(&self, bytes: &[u8], value: u32, mut visit: impl FnMut(usize)) {
        fn find<const WIDTH: usize>(bytes: &[u8], value: u32, mut visit: impl FnMut(usize)) {
            let value = value.to_le_bytes();
            let Some((wanted, rest)) = value.split_first_chunk::<WIDTH>() else { return };
            if rest.iter().all(|&byte| byte == 0) {
                bytes.as_chunks().0.iter().enumerate().filter(|it| it.1 == wanted).for_each(|(place, _)| visit(place));
            }
        }
        match self.width {
            1 => find::<1>(self.within(bytes), value, &mut visit),
            2 => find::<2>(self.within(bytes), value, &mut visit),
            _ => find::<4>(self.within(bytes), value, &mut visit),
        }
        visit(self.available());
    }
}
