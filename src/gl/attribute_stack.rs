//! The server's and the client's attribute stacks (GL 4.6 §21.6).

use std::mem::swap;
use std::ops::Range;

use super::blend::ColorState;
use super::buffer::Buffer;
use super::capability::Capabilities;
use super::depth_stencil::{DepthState, StencilState};
use super::evaluator::Grids;
use super::fixed::lighting::Lighting;
use super::fixed::transform::Transform;
use super::fixed::{Fog, MATERIALS, Units};
use super::hint::Hints;
use super::immediate::ColorIndex;
use super::multisample::MultisampleState;
use super::names::Object;
use super::pixel::{SavedClientPixels, SavedPixels};
use super::prelude::*;
use super::raster_position::RasterPosition;
use super::raster_state::RasterState;
use super::scissor::Scissors;
use super::vertex_array::{CurrentValue, LOCATIONS, VertexArray};
use super::viewport::Viewports;

const DEPTH: usize = 32;
const CURRENT: Range<usize> = 0..MATERIALS.start;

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
    /// Also the source's half of `glXCopyContext`.
    pub fn export_attributes(&mut self, groups: u32) -> Box<Saved> {
        self.flush_vertices();
        self.store_tracked_materials();
        Box::new(Saved {
            groups,
            enabled: self.enabled.clone(),
            color: self.color.clone(),
            depth: self.depth.clone(),
            stencil: self.stencil.clone(),
            raster: self.raster.clone(),
            multisample: self.multisample.clone(),
            hints: self.hints.clone(),
            viewports: self.viewports.clone(),
            scissors: self.scissors.clone(),
            current: self.current,
            index: self.immediate.index,
            patch_vertices: self.drawing.patches.vertices,
            raster_position: self.raster_position,
            transform: self.fixed.transform.clone(),
            lighting: self.fixed.lighting.clone(),
            fog: self.fixed.fog.clone(),
            units: self.fixed.units.clone(),
            grids: self.evaluators.grids,
            list_base: self.lists.base,
        })
    }

    pub fn import_attributes(&mut self, mut saved: Box<Saved>) {
        self.flush_vertices();
        self.store_tracked_materials();
        self.enabled.restore(&saved.enabled, saved.groups);
        let groups = saved.groups;
        (0..u32::BITS).map(|bit| groups & 1 << bit).for_each(|group| self.restore_group(group, &mut saved));
        self.changes = Changes::ALL;
    }

    fn restore_group(&mut self, group: u32, saved: &mut Saved) {
        match group {
            GL_CURRENT_BIT => {
                self.current[CURRENT].copy_from_slice(&saved.current[CURRENT]);
                (self.raster_position, self.immediate.index) = (saved.raster_position, saved.index);
                self.drawing.patches.vertices = saved.patch_vertices;
            }
            GL_POINT_BIT => {
                swap(&mut self.raster.point, &mut saved.raster.point);
                self.fixed.units.coord_replace = saved.units.coord_replace;
            }
            GL_LINE_BIT => swap(&mut self.raster.line, &mut saved.raster.line),
            GL_POLYGON_BIT => swap(&mut self.raster.polygon, &mut saved.raster.polygon),
            GL_POLYGON_STIPPLE_BIT => self.raster.polygon_stipple = saved.raster.polygon_stipple,
            GL_LIGHTING_BIT => {
                swap(&mut self.fixed.lighting, &mut saved.lighting);
                self.current[MATERIALS].copy_from_slice(&saved.current[MATERIALS]);
                self.raster.shade_model = saved.raster.shade_model;
                self.raster.provoking_vertex = saved.raster.provoking_vertex;
            }
            GL_FOG_BIT => swap(&mut self.fixed.fog, &mut saved.fog),
            GL_DEPTH_BUFFER_BIT => swap(&mut self.depth, &mut saved.depth),
            GL_STENCIL_BUFFER_BIT => swap(&mut self.stencil, &mut saved.stencil),
            GL_COLOR_BUFFER_BIT => swap(&mut self.color, &mut saved.color),
            GL_VIEWPORT_BIT => self.viewports = Viewports { clip: self.viewports.clip, ..saved.viewports },
            GL_TRANSFORM_BIT => {
                swap(&mut self.fixed.transform, &mut saved.transform);
                self.viewports.clip = saved.viewports.clip;
            }
            GL_SCISSOR_BIT => swap(&mut self.scissors, &mut saved.scissors),
            GL_MULTISAMPLE_BIT => swap(&mut self.multisample, &mut saved.multisample),
            GL_HINT_BIT => swap(&mut self.hints, &mut saved.hints),
            GL_EVAL_BIT => self.evaluators.grids = saved.grids,
            GL_LIST_BIT => self.lists.base = saved.list_base,
            GL_TEXTURE_BIT => {
                let coord_replace = self.fixed.units.coord_replace;
                self.fixed.units.clone_from(&saved.units);
                self.fixed.units.coord_replace = coord_replace;
            }
            _ => {}
        }
    }

    #[doc(alias = "glPushAttrib")]
    pub fn push_attributes(&mut self, groups: u32) -> GlResult {
        require_room(self.attribute_stacks.server.len())?;
        let saved = (self.export_attributes(groups), self.save_pixels(groups));
        self.attribute_stacks.server.push(saved);
        Ok(())
    }

    #[doc(alias = "glPopAttrib")]
    pub fn pop_attributes(&mut self) -> GlResult {
        let (plain, pixels) = pop(&mut self.attribute_stacks.server)?;
        self.import_attributes(plain);
        self.restore_pixels(pixels);
        Ok(())
    }

    #[doc(alias = "glPushClientAttrib")]
    pub fn push_client_attributes(&mut self, groups: u32) -> GlResult {
        require_room(self.attribute_stacks.client.len())?;
        let arrays = (groups & GL_CLIENT_VERTEX_ARRAY_BIT != 0).then(|| SavedArrays {
            bound: self.arrays.bound.clone(),
            contents: self.arrays.bound.borrow().clone(),
            buffer: self.buffers.array.clone(),
            active_texture: self.arrays.client_active_texture,
            restart: (self.enabled.has(GL_PRIMITIVE_RESTART), self.arrays.restart_index),
        });
        let pixels = (groups & GL_CLIENT_PIXEL_STORE_BIT != 0).then(|| self.save_client_pixels());
        self.attribute_stacks.client.push((arrays, pixels));
        Ok(())
    }

    #[doc(alias = "glPopClientAttrib")]
    pub fn pop_client_attributes(&mut self) -> GlResult {
        let (arrays, pixels) = pop(&mut self.attribute_stacks.client)?;
        arrays.into_iter().for_each(|arrays| self.restore_arrays(arrays));
        pixels.into_iter().for_each(|pixels| self.restore_client_pixels(pixels));
        Ok(())
    }

    /// Names that were deleted in the meantime are not bound again.
    fn restore_arrays(&mut self, SavedArrays { bound, mut contents, buffer, active_texture, restart }: SavedArrays) {
        let is_alive = |buffer: &Object<Buffer>| self.shared.buffers.holds(buffer.borrow().name, buffer);
        self.buffers.array = buffer.filter(is_alive);
        contents.elements = contents.elements.filter(is_alive);
        if contents.name == 0 || self.arrays.names.holds(contents.name, &bound) {
            bound.replace(contents);
            self.arrays.bound = bound;
        }
        (self.arrays.client_active_texture, self.arrays.restart_index) = (active_texture, restart.1);
        self.enabled.set(GL_PRIMITIVE_RESTART, restart.0);
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_ATTRIB_STACK_DEPTH, |c| c.attribute_stacks.server.len().into()).compatibility(),
    Row::new(GL_CLIENT_ATTRIB_STACK_DEPTH, |c| c.attribute_stacks.client.len().into()).compatibility(),
    Row::new(GL_MAX_ATTRIB_STACK_DEPTH, |_| DEPTH.into()).compatibility(),
    Row::new(GL_MAX_CLIENT_ATTRIB_STACK_DEPTH, |_| DEPTH.into()).compatibility(),
];
