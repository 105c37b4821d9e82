//! The server's and the client's attribute stacks (GL 4.6 §21.6).

use std::mem::swap;
use std::ops::Range;

use super::evaluator::Grids;
use super::fixed::lighting::Lighting;
use super::fixed::material::MATERIALS;
use super::fixed::transform::Transform;
use super::fixed::{Units, fog::Fog};
use super::immediate::ColorIndex;
use super::pixel::attributes::{SavedClientPixels, SavedPixels};
use super::raster_position::RasterPosition;
use crate::gl::api::capabilities::Capability;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::buffer::Buffer;
use crate::gl::objects::cell::Object;
use crate::gl::objects::vertex_array::{LOCATIONS, VertexArray};
use crate::gl::state::buffers::BufferTarget;
use crate::gl::state::capability::Capabilities;
use crate::gl::state::color::{ClearValues, ColorState};
use crate::gl::state::current::CurrentValue;
use crate::gl::state::depth_stencil::{DepthState, StencilState};
use crate::gl::state::group::Changes;
use crate::gl::state::hints::Hints;
use crate::gl::state::raster::{LineState, MultisampleState, PointState, PolygonState, RasterState};
use crate::gl::state::scissor::Scissors;
use crate::gl::state::viewport::Viewports;

const DEPTH: usize = 32;
const CURRENT: Range<usize> = 0..MATERIALS.start;

fn copy_clip_control(from: &Viewports, to: &mut Viewports) {
    to.set_origin(from.origin());
    to.set_clip_depth(from.clip_depth());
}

#[derive(Default)]
pub struct AttributeStacks {
    server: Vec<(Box<Saved>, SavedPixels)>,
    client: Vec<(Option<SavedArrays>, Option<SavedClientPixels>)>,
}

/// The state that refers to no object. It is small, so all of it is saved, and `groups` says what to restore.
pub struct Saved {
    groups: u32,
    enabled: Capabilities,
    color: ColorState,
    depth: DepthState,
    stencil: StencilState,
    clears: ClearValues,
    point: PointState,
    line: LineState,
    polygon: PolygonState,
    raster: RasterState,
    multisample: MultisampleState,
    hints: Hints,
    viewports: Viewports,
    scissors: Scissors,
    current: [CurrentValue; LOCATIONS],
    index: ColorIndex,
    patch_vertices: u8,
    raster_position: RasterPosition,
    transform: Transform,
    lighting: Lighting,
    fog: Fog,
    units: Units,
    grids: Grids,
    list_base: u32,
}

struct SavedArrays {
    bound: Object<VertexArray>,
    contents: VertexArray,
    buffer: Option<Object<Buffer>>,
    active_texture: usize,
    restart: (bool, u32),
}

fn require_room(depth: usize) -> GlResult {
    require!(depth < DEPTH, GL_STACK_OVERFLOW, "the stack holds {DEPTH} entries");
    Ok(())
}

fn pop<T>(stack: &mut Vec<T>) -> GlResult<T> {
    stack.pop().ok_or_else(|| error!(GL_STACK_UNDERFLOW, "nothing was pushed"))
}

impl Context {
    pub(in crate::gl::legacy) fn saved_groups(&self, groups: u32) -> Saved {
        let (state, legacy) = (&self.state, &self.legacy);
        Saved {
            groups,
            enabled: state.enabled.clone(),
            color: state.color,
            depth: state.depth,
            stencil: state.stencil,
            clears: state.clears,
            point: state.point,
            line: state.line,
            polygon: state.polygon,
            raster: state.raster,
            multisample: state.multisample,
            hints: state.hints.clone(),
            viewports: state.viewports,
            scissors: state.scissors.clone(),
            current: state.current,
            index: legacy.immediate.index,
            patch_vertices: state.patches.vertices(),
            raster_position: legacy.raster_position,
            transform: legacy.fixed.transform.clone(),
            lighting: legacy.fixed.lighting.clone(),
            fog: legacy.fixed.fog.clone(),
            units: legacy.fixed.units.clone(),
            grids: legacy.evaluators.grids,
            list_base: legacy.lists.base,
        }
    }

    pub(in crate::gl::legacy) fn restore_groups(&mut self, saved: &mut Saved) {
        self.state.enabled.restore(&saved.enabled, saved.groups);
        let groups = saved.groups;
        (0..u32::BITS).map(|bit| groups & 1 << bit).for_each(|group| self.restore_one(group, saved));
    }

    fn restore_one(&mut self, group: u32, saved: &mut Saved) {
        let (state, legacy) = (&mut self.state, &mut self.legacy);
        match group {
            GL_CURRENT_BIT => {
                state.current[CURRENT].copy_from_slice(&saved.current[CURRENT]);
                (legacy.raster_position, legacy.immediate.index) = (saved.raster_position, saved.index);
                state.patches.set_vertices(saved.patch_vertices);
                legacy.fixed.mark(Changes::FIXED_VALUES);
            }
            GL_POINT_BIT => {
                state.point.restore(&saved.point);
                legacy.fixed.reshape().units.coord_replace = saved.units.coord_replace;
            }
            GL_LINE_BIT => state.line.restore(&saved.line),
            GL_POLYGON_BIT => state.polygon.restore(&saved.polygon),
            GL_POLYGON_STIPPLE_BIT => state.raster.set_polygon_stipple(saved.raster.polygon_stipple()),
            GL_LIGHTING_BIT => {
                swap(&mut legacy.fixed.reshape().lighting, &mut saved.lighting);
                state.current[MATERIALS].copy_from_slice(&saved.current[MATERIALS]);
                state.raster.set_shade_model(saved.raster.shade_model());
                state.raster.set_provoking_vertex(saved.raster.provoking_vertex());
            }
            GL_FOG_BIT => swap(&mut legacy.fixed.reshape().fog, &mut saved.fog),
            GL_DEPTH_BUFFER_BIT => {
                state.depth.restore(&saved.depth);
                state.clears.set_depth(saved.clears.depth());
            }
            GL_STENCIL_BUFFER_BIT => {
                state.stencil.restore(&saved.stencil);
                state.clears.set_stencil(saved.clears.stencil());
            }
            GL_COLOR_BUFFER_BIT => {
                state.color.restore(&saved.color);
                state.clears.set_color(saved.clears.color());
                state.clears.set_index(saved.clears.index());
            }
            GL_VIEWPORT_BIT => {
                let mut viewports = saved.viewports;
                copy_clip_control(&state.viewports, &mut viewports);
                state.viewports.restore(&viewports);
            }
            GL_TRANSFORM_BIT => {
                swap(&mut legacy.fixed.reshape().transform, &mut saved.transform);
                copy_clip_control(&saved.viewports, &mut state.viewports);
            }
            GL_SCISSOR_BIT => state.scissors.restore(&saved.scissors),
            GL_MULTISAMPLE_BIT => state.multisample.restore(&saved.multisample),
            GL_HINT_BIT => swap(&mut state.hints, &mut saved.hints),
            GL_EVAL_BIT => legacy.evaluators.grids = saved.grids,
            GL_LIST_BIT => legacy.lists.base = saved.list_base,
            GL_TEXTURE_BIT => {
                let units = &mut legacy.fixed.reshape().units;
                let coord_replace = units.coord_replace;
                units.clone_from(&saved.units);
                units.coord_replace = coord_replace;
            }
            _ => {}
        }
    }

    #[doc(alias = "glPushAttrib")]
    pub fn push_attributes(&mut self, groups: u32) -> GlResult {
        require_room(self.legacy.attribute_stacks.server.len())?;
        let saved = (self.export_attributes(groups), self.save_pixels(groups));
        self.legacy.attribute_stacks.server.push(saved);
        Ok(())
    }

    #[doc(alias = "glPopAttrib")]
    pub fn pop_attributes(&mut self) -> GlResult {
        let (plain, pixels) = pop(&mut self.legacy.attribute_stacks.server)?;
        self.import_attributes(plain);
        self.restore_pixels(pixels);
        Ok(())
    }

    #[doc(alias = "glPushClientAttrib")]
    pub fn push_client_attributes(&mut self, groups: u32) -> GlResult {
        require_room(self.legacy.attribute_stacks.client.len())?;
        let arrays = (groups & GL_CLIENT_VERTEX_ARRAY_BIT != 0).then(|| SavedArrays {
            bound: self.state.arrays.bound().clone(),
            contents: self.state.arrays.bound().borrow().clone(),
            buffer: self.state.buffer(BufferTarget::Array),
            active_texture: self.legacy.client.active_texture,
            restart: (self.state.enabled.has(GL_PRIMITIVE_RESTART), self.state.restart.index()),
        });
        let pixels = (groups & GL_CLIENT_PIXEL_STORE_BIT != 0).then(|| self.save_client_pixels());
        self.legacy.attribute_stacks.client.push((arrays, pixels));
        Ok(())
    }

    #[doc(alias = "glPopClientAttrib")]
    pub fn pop_client_attributes(&mut self) -> GlResult {
        let (arrays, pixels) = pop(&mut self.legacy.attribute_stacks.client)?;
        arrays.into_iter().for_each(|arrays| self.restore_arrays(arrays));
        pixels.into_iter().for_each(|pixels| self.restore_client_pixels(pixels));
        Ok(())
    }

    /// Names that were deleted in the meantime are not bound again.
    fn restore_arrays(&mut self, SavedArrays { bound, mut contents, buffer, active_texture, restart }: SavedArrays) {
        let is_alive = |buffer: &Object<Buffer>| self.shared.buffers.holds(buffer.borrow().name(), buffer);
        self.state.bind_buffer(BufferTarget::Array, buffer.filter(is_alive));
        contents.set_elements(contents.elements().cloned().filter(is_alive));
        if contents.name() == 0 || self.own.arrays.holds(contents.name(), &bound) {
            *bound.borrow_mut() = contents;
            self.state.arrays.bind(Some(bound));
        }
        self.legacy.client.active_texture = active_texture;
        self.state.restart.set_index(restart.1);
        self.state.enabled.set(Capability::PRIMITIVE_RESTART, restart.0);
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_ATTRIB_STACK_DEPTH, |c| c.legacy.attribute_stacks.server.len().into()),
    Row::new(GL_CLIENT_ATTRIB_STACK_DEPTH, |c| c.legacy.attribute_stacks.client.len().into()),
    Row::new(GL_MAX_ATTRIB_STACK_DEPTH, |_| DEPTH.into()),
    Row::new(GL_MAX_CLIENT_ATTRIB_STACK_DEPTH, |_| DEPTH.into()),
];
