//! Turns a list's `glBegin` blocks into meshes: vertices in a buffer, equal ones merged, drawn in a few calls.

use rustc_hash::FxHashMap;
use tilegl_interface::attribute::COLOR;
use tilegl_raster::state::Elements;

use super::Op;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::draw::arrays::Gathered;
use crate::gl::legacy::immediate::blocks::{Blocks, Layout};
use crate::gl::objects::buffer::copy_of;
use crate::gl::objects::vertex_array::LOCATIONS;
use crate::gl::state::current::CurrentValue;

/// With fewer vertices than this, joining the batch of immediate mode is cheaper than a draw.
const MIN_VERTICES: u32 = 12;
/// The commands that can change current values in ways that a list cannot see.
const OPAQUE: [&str; 3] = ["glCallList", "glCallLists", "glPopAttrib"];

pub struct Mesh {
    vertices: Gathered,
    draws: Vec<(u32, Elements)>,
    /// For when the blocks must be drawn one by one.
    blocks: Blocks,
    renumbered: Option<Vec<u32>>,
    any_joined: bool,
    /// The colour at the end of each block, if the vertices have their own.
    colors: Vec<CurrentValue>,
}

/// The current values, as far as the list itself has set them.
#[derive(Clone)]
struct Known {
    values: [CurrentValue; LOCATIONS],
    locations: u64,
}

/// The ops that one mesh replaces.
#[derive(Clone, Copy, Default)]
struct Span {
    len: usize,
    vertices: u32,
    /// The attributes that change after the first vertex.
    varying: u64,
}

impl Mesh {
    pub fn draw(&self, context: &mut Context) -> GlResult {
        context.require_outside_begin()?;
        context.flush_vertices();
        if !self.colors.is_empty() && context.state.enabled.has(GL_COLOR_MATERIAL) {
            context.draw().check_draw(self.draws[0].0)?;
            if context.drawing.has_uniform_color() {
                return self.draw_in_each_color(context);
            }
        }
        if self.any_joined && !context.can_join_blocks() {
            return context.draw_blocks(&self.vertices, &self.blocks, self.renumbered.as_deref());
        }
        self.draws
            .iter()
            .try_for_each(|(mode, elements)| context.draw().draw_gathered(&self.vertices, *mode, elements.clone()))
    }

    fn draw_in_each_color(&self, context: &mut Context) -> GlResult {
        for (draw, &color) in self.blocks.draws(false, self.renumbered.as_deref()).zip(&self.colors) {
            let (mode, elements) = draw?;
            context.vertices().set_attribute(COLOR as usize, color)?;
            context.draw().draw_gathered(&self.vertices, mode, elements)?;
        }
        Ok(())
    }

    fn new(layout: &Layout, all: &[u8], blocks: Blocks, colors: Vec<CurrentValue>) -> GlResult<Mesh> {
        let (mut places, mut distinct) = (FxHashMap::default(), Vec::new());
        let place = |vertex| {
            *places.entry(vertex).or_insert_with(|| {
                distinct.extend_from_slice(vertex);
                (distinct.len() / layout.stride() - 1) as u32
            })
        };
        let renumbered: Vec<u32> = all.chunks(layout.stride()).map(place).collect();
        // Indices cost something too.
        let renumbered = (distinct.len() < all.len() / 4 * 3).then_some(renumbered);
        let vertices = layout.describe(copy_of(if renumbered.is_some() { &distinct } else { all })?, 0);
        let draws = blocks.draws(true, renumbered.as_deref()).collect::<GlResult<_>>()?;
        let any_joined = blocks.has_neighbours_of_one_mode();
        let renumbered = renumbered.filter(|_| any_joined || !colors.is_empty());
        Ok(Mesh { vertices, draws, blocks, renumbered, any_joined, colors })
    }
}

impl Known {
    fn follow(&mut self, op: &Op) {
        match *op {
            Op::Attribute(location, value) => {
                self.values[usize::from(location)] = value;
                self.locations |= 1 << location;
            }
            Op::RestoreCurrent(mask) => self.locations &= !mask,
            Op::Call(command, _) if OPAQUE.contains(&command.name) => self.locations = 0,
            _ => {}
        }
    }

    /// The whole blocks from the start of `ops` whose every vertex is known. A vertex is not, if it takes an attribute
    /// from outside the list and a later vertex has its own.
    fn span(mut self, ops: &[Op]) -> Span {
        let (mut whole, mut so_far, mut inside) = (Span::default(), Span::default(), false);
        for op in ops {
            so_far.len += 1;
            match *op {
                Op::Begin(_) | Op::BeginCommand(_) if !inside => inside = true,
                Op::End if inside => (whole, inside) = (so_far, false),
                Op::Attribute(0, _) if inside => so_far.vertices += 1,
                Op::Attribute(1.., _) if so_far.vertices == 0 => {}
                Op::Attribute(location @ 1.., value) if self.locations >> location & 1 != 0 => {
                    so_far.varying |= u64::from(self.values[usize::from(location)] != value) << location;
                }
                _ => break,
            }
            self.follow(op);
        }
        whole
    }

    /// Appends the mesh for `ops`, between the ops that set what is constant in it and what it leaves current.
    fn build(&mut self, ops: impl Iterator<Item = Op>, layout: &Layout, out: &mut Vec<Op>) -> GlResult {
        let (mut bytes, mut blocks, mut count, mut open) = (Vec::new(), Blocks::default(), 0, (0, 0));
        let mut colors = Vec::new();
        for op in ops {
            self.follow(&op);
            match op {
                Op::Begin(mode) | Op::BeginCommand(mode) => open = (mode, count),
                Op::End => {
                    blocks.push(open.0, open.1..count);
                    colors.extend(layout.has(COLOR as usize).then_some(self.values[COLOR as usize]));
                }
                Op::Attribute(0, _) => {
                    let start = bytes.len();
                    bytes.try_reserve(layout.stride()).map_err(|_| GlError::out_of_memory())?;
                    bytes.resize(start + layout.stride(), 0);
                    layout.write(&self.values, &mut bytes[start..]);
                    count += 1;
                }
                _ if count == 0 => out.push(op),
                _ => {}
            }
        }
        out.push(Op::Mesh(Box::new(Mesh::new(layout, &bytes, blocks, colors)?)));
        let varying = (1..LOCATIONS).filter(|&location| layout.has(location));
        out.extend(varying.map(|location| Op::Attribute(location as u8, self.values[location])));
        Ok(())
    }
}

/// Locations in `wide` may hold doubles.
pub fn compile(ops: Vec<Op>, wide: u64) -> GlResult<Vec<Op>> {
    let (mut known, mut rest, mut out) =
        (Known { values: CurrentValue::initial(), locations: 0 }, ops.into_iter(), Vec::new());
    while let Some(first) = rest.as_slice().first() {
        let span = if matches!(first, Op::Begin(_) | Op::BeginCommand(_)) {
            known.clone().span(rest.as_slice())
        } else {
            Span::default()
        };
        if span.vertices >= MIN_VERTICES {
            known.build(rest.by_ref().take(span.len), &Layout::new(span.varying, wide), &mut out)?;
        } else {
            out.extend(rest.by_ref().take(span.len.max(1)).inspect(|op| known.follow(op)));
        }
    }
    Ok(out)
}
