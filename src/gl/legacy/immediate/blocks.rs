//! Gathered vertices and the blocks that they form, for immediate mode and display lists alike.

use std::ops::Range;
use std::sync::Arc;

use tilegl_interface::System;
use tilegl_raster::Memory;
use tilegl_raster::state::{Component, Conversion, Elements, Indices, VertexFormat};

use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::draw::arrays::{Gathered, GatheredAttribute};
use crate::gl::objects::buffer::copy_of;
use crate::gl::objects::vertex_array::LOCATIONS;
use crate::gl::state::current::CurrentValue;

/// Four words of an attribute.
const CELL: usize = 16;
const RESTART: u32 = u32::MAX;

/// Which attributes a vertex holds. It always has the position.
pub struct Layout {
    locations: u64,
    /// For each cell, twice its location, plus one for the second half of four doubles.
    cells: [u8; 2 * LOCATIONS],
    len: usize,
}

impl Default for Layout {
    fn default() -> Layout {
        Layout::new(0, 0)
    }
}

impl Layout {
    /// Locations in `wide` take eight words.
    pub fn new(locations: u64, wide: u64) -> Layout {
        let locations = locations | 1;
        let present =
            (0..(u64::BITS - locations.leading_zeros()) as u8).filter(|location| locations >> location & 1 != 0);
        let mut layout = Layout { locations, cells: [0; _], len: 0 };
        for cell in present.flat_map(|location| 2 * location..=2 * location + (wide >> location & 1) as u8) {
            layout.cells[layout.len] = cell;
            layout.len += 1;
        }
        layout
    }

    pub fn locations(&self) -> u64 {
        self.locations
    }

    #[inline]
    pub fn has(&self, location: usize) -> bool {
        self.locations >> location & 1 != 0
    }

    #[inline]
    pub fn stride(&self) -> usize {
        self.len * CELL
    }

    #[inline]
    pub fn write(&self, values: &[CurrentValue; LOCATIONS], vertex: &mut [u8]) {
        let values: &[[u8; CELL]] = bytemuck::cast_slice(values);
        for (out, &cell) in vertex.as_chunks_mut::<CELL>().0.iter_mut().zip(&self.cells) {
            *out = values[usize::from(cell)];
        }
    }

    pub fn read(&self, vertex: &[u8], values: &mut [CurrentValue; LOCATIONS]) {
        for (&stored, &cell) in vertex.as_chunks::<CELL>().0.iter().zip(&self.cells) {
            values[usize::from(cell / 2)].words.as_chunks_mut::<4>().0[usize::from(cell % 2)] = bytemuck::cast(stored);
        }
    }

    /// The vertices that start at byte `start` of `memory`.
    pub fn describe(&self, memory: Arc<Memory>, start: usize) -> Gathered {
        let doubles =
            VertexFormat { component: Component::F64, conversion: Conversion::Double, ..VertexFormat::floats(4) };
        let attribute = |(index, &cell): (usize, &u8)| GatheredAttribute {
            location: u32::from(cell / 2),
            format: if self.cells.get(index + 1) == Some(&(cell + 1)) { doubles } else { VertexFormat::floats(4) },
            offset: start + index * CELL,
        };
        let attributes =
            self.cells[..self.len].iter().enumerate().filter(|(_, cell)| *cell % 2 == 0).map(attribute).collect();
        Gathered { memory, stride: self.stride() as u32, attributes }
    }
}

/// The mode and the vertices of each `glBegin` block, in order.
#[derive(Default)]
pub struct Blocks(Vec<(u32, Range<u32>)>);

/// The vertices of one primitive, for the modes whose primitives share none.
pub fn independent_size(mode: u32) -> Option<u32> {
    match mode {
        GL_POINTS => Some(1),
        GL_LINES => Some(2),
        GL_TRIANGLES => Some(3),
        GL_QUADS | GL_LINES_ADJACENCY => Some(4),
        GL_TRIANGLES_ADJACENCY => Some(6),
        _ => None,
    }
}

fn indexed(indices: &[u32], restart: bool) -> GlResult<Elements> {
    let (memory, count) = (copy_of(bytemuck::cast_slice(indices))?, indices.len() as u32);
    Ok(Elements::Indexed(Indices {
        memory,
        offset: 0,
        count,
        width: 4,
        base_vertex: 0,
        vertex_ids: None,
        restart: restart.then_some(RESTART),
    }))
}

/// One draw for blocks of one mode. `renumbered` gives each vertex's place, where equal ones were merged.
fn join(blocks: &[(u32, Range<u32>)], renumbered: Option<&[u32]>) -> GlResult<Elements> {
    let (first, end) = (blocks[0].1.start, blocks[blocks.len() - 1].1.end);
    let are_whole = |size: u32| blocks.iter().all(|(_, vertices)| (vertices.end - vertices.start).is_multiple_of(size));
    if blocks.len() == 1 || independent_size(blocks[0].0).is_some_and(are_whole) {
        let range = Elements::Range { first, count: end - first };
        return renumbered.map_or(Ok(range), |places| indexed(&places[first as usize..end as usize], false));
    }
    let place = |vertex: u32| renumbered.map_or(vertex, |places| places[vertex as usize]);
    indexed(
        &blocks.iter().flat_map(|(_, vertices)| vertices.clone().map(place).chain([RESTART])).collect::<Vec<_>>(),
        true,
    )
}

impl Blocks {
    pub fn push(&mut self, mode: u32, vertices: Range<u32>) {
        self.0.push((mode, vertices));
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn last_mode(&self) -> Option<u32> {
        self.0.last().map(|block| block.0)
    }

    /// The mode and elements of each draw. With `joined`, neighbouring blocks of one mode share a draw.
    pub fn draws(&self, joined: bool, renumbered: Option<&[u32]>) -> impl Iterator<Item = GlResult<(u32, Elements)>> {
        self.0
            .chunk_by(move |a, b| joined && a.0 == b.0)
            .map(move |blocks| Ok((blocks[0].0, join(blocks, renumbered)?)))
    }

    pub fn has_neighbours_of_one_mode(&self) -> bool {
        self.0.windows(2).any(|pair| pair[0].0 == pair[1].0)
    }
}

impl Context {
    /// Primitives are numbered from each `glBegin`, so blocks stay apart for a shader that reads the number.
    pub(in crate::gl::legacy) fn can_join_blocks(&mut self) -> bool {
        let stages = self.draw().programmable_stages().unwrap_or_default();
        !stages.iter().flatten().any(|stage| stage.shader.reads_system(System::PrimitiveId))
    }

    pub(in crate::gl::legacy) fn draw_blocks(
        &mut self,
        vertices: &Gathered,
        blocks: &Blocks,
        renumbered: Option<&[u32]>,
    ) -> GlResult {
        let joined = blocks.has_neighbours_of_one_mode() && self.can_join_blocks();
        blocks
            .draws(joined, renumbered)
            .try_for_each(|draw| draw.and_then(|(mode, elements)| self.draw().draw_gathered(vertices, mode, elements)))
    }
}
