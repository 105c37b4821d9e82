//! All of `legacy` that the other parts and the shims may use. Draws use it as a [`FixedPipeline`].

use std::ffi::CStr;

use tilegl_raster::format::Edit;
use tilegl_raster::{Format, Rect};

use super::accumulate::Accumulation;
use super::arrays::ClientArrays;
use super::assembly::{Assembly, AssemblyProgram};
use super::attribute_stack::AttributeStacks;
use super::evaluator::Evaluators;
use super::fixed::FixedFunction;
use super::fixed::generate::Cache;
use super::immediate::Immediate;
pub use super::immediate::Vertices;
use super::list::{Lists, SharedLists};
use super::marked::Marked;
use super::pixel::Pixels;
use super::raster_position::RasterPosition;
use super::render_mode::RenderMode;
use super::selector::UNIT_STATE;
use crate::gl::api::features::Feature;
use crate::gl::api::format::Aspect;
use crate::gl::api::format::client::Contents;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::labels::Labels;
use crate::gl::objects::names::Names;
use crate::gl::objects::pixels::Steps;
use crate::gl::state::capability::PER_UNIT;
use crate::gl::state::group::Changes;

const TOPICS: &[&[Row]] = &[
    super::arrays::QUERIES,
    super::assembly::QUERIES,
    super::accumulate::QUERIES,
    super::attribute_stack::QUERIES,
    super::evaluator::QUERIES,
    super::fixed::QUERIES,
    super::fixed::fog::QUERIES,
    super::fixed::lighting::QUERIES,
    super::fixed::transform::QUERIES,
    super::immediate::attribute::QUERIES,
    super::list::QUERIES,
    super::pixel::map::QUERIES,
    super::pixel::transfer::QUERIES,
    super::raster_position::QUERIES,
    super::render_mode::QUERIES,
];

/// How many values a vector command such as `glLightfv` reads for `pname`.
pub fn parameter_count(pname: u32) -> usize {
    match pname {
        GL_AMBIENT | GL_DIFFUSE | GL_SPECULAR | GL_EMISSION | GL_AMBIENT_AND_DIFFUSE | GL_POSITION => 4,
        GL_LIGHT_MODEL_AMBIENT | GL_FOG_COLOR | GL_TEXTURE_ENV_COLOR | GL_OBJECT_PLANE | GL_EYE_PLANE => 4,
        GL_TEXTURE_BORDER_COLOR | GL_TEXTURE_SWIZZLE_RGBA | GL_COLOR | GL_PATCH_DEFAULT_OUTER_LEVEL => 4,
        GL_SPOT_DIRECTION | GL_COLOR_INDEXES | GL_POINT_DISTANCE_ATTENUATION => 3,
        GL_PATCH_DEFAULT_INNER_LEVEL => 2,
        _ => 1,
    }
}

#[derive(Default)]
pub struct Legacy {
    pub(super) fixed: Marked<FixedFunction>,
    pub(super) stages: Cache,
    pub(super) assembly: Assembly,
    pub(super) immediate: Immediate,
    pub(super) lists: Lists,
    pub(super) evaluators: Evaluators,
    pub(super) attribute_stacks: AttributeStacks,
    pub(super) raster_position: RasterPosition,
    pub(super) render_mode: RenderMode,
    pub(super) pixels: Pixels,
    pub(super) accumulation: Accumulation,
    pub(super) client: ClientArrays,
}

#[derive(Default)]
pub struct SharedLegacy {
    pub(super) lists: SharedLists,
    pub(super) list_labels: Labels,
    pub(super) assembly: Names<AssemblyProgram>,
}

pub fn legacy_rows() -> impl Iterator<Item = Row> {
    TOPICS.iter().copied().flatten().map(|row| row.needs(Feature::FixedFunction)).chain(super::embedded::rows())
}

impl SharedLegacy {
    /// Whether `name` is a display list, and the labels of lists.
    pub fn list_labels(&self, name: u32) -> (bool, &Labels) {
        (self.lists.contains(name), &self.list_labels)
    }
}

impl Legacy {
    #[inline]
    pub fn take_changes(&mut self) -> Changes {
        self.fixed.take_changes() | self.assembly.take_changes() | std::mem::take(&mut self.immediate.changes)
    }

    /// Primitives are drawn, and not reported.
    pub fn draws(&self) -> bool {
        self.render_mode.draws()
    }

    /// What happens to pixels on their way into an image.
    pub fn transfer(&self) -> impl Fn(Contents, Aspect, Format) -> Option<Box<Edit<'static>>> {
        |contents, aspect, format| self.pixels.incoming_edit(contents, aspect, format)
    }

    /// What happens to them on their way out.
    pub fn transfer_steps(&self, aspect: Aspect, format: Format) -> Steps {
        self.pixels.steps(aspect, format)
    }

    pub fn assembly_error(&self) -> &CStr {
        &self.assembly.error_string
    }

    pub fn free_spare_memory(&mut self) {
        self.immediate.free_store();
    }
}

impl Context {
    /// Comes before a command that is illegal inside `glBegin`, and that could change how waiting vertices look.
    #[inline(always)]
    pub(in crate::gl) fn finish_vertices(&mut self) -> GlResult {
        if self.legacy.immediate.is_busy() {
            self.require_outside_begin()?;
            self.draw_waiting_vertices();
        }
        Ok(())
    }

    /// Draws the blocks that are waiting, unless one is still open.
    pub(in crate::gl) fn flush_vertices(&mut self) {
        self.draw_waiting_vertices();
    }

    /// `None` unless it is a capability of texture units or client arrays.
    pub(in crate::gl) fn legacy_capability(&self, name: u32) -> GlResult<Option<bool>> {
        if !self.api.has(Feature::FixedFunction) || !self.api.knows(name) {
            return Ok(None);
        }
        let name = if self.is_cube_texture_gen(name) { GL_TEXTURE_GEN_S } else { name };
        Ok(self
            .unit_capability(name)?
            .map(|unit| self.state.enabled.unit_has(unit, name))
            .or_else(|| self.client_state(name)))
    }

    /// Sets such a capability, and says whether it was one.
    pub(in crate::gl) fn set_legacy_capability(&mut self, name: u32, on: bool) -> GlResult<bool> {
        if !self.api.has(Feature::FixedFunction) || !self.api.knows(name) {
            return Ok(false);
        }
        if self.is_cube_texture_gen(name) {
            self.enable_cube_texture_gen(on)?;
        } else if let Some(unit) = self.unit_capability(name)? {
            self.state.enabled.set_on_unit(unit, name, on);
        } else if self.client_state(name).is_some() {
            // EXT_vertex_array has no `glEnableClientState`.
            self.set_client_state(name, on)?;
        } else {
            if name == GL_COLOR_MATERIAL {
                self.store_tracked_materials();
            }
            return Ok(false);
        }
        Ok(true)
    }

    fn is_cube_texture_gen(&self, name: u32) -> bool {
        name == GL_TEXTURE_GEN_STR_OES && self.api.has(Feature::Es1)
    }

    /// The active unit, if the capability is one of [`PER_UNIT`].
    fn unit_capability(&self, name: u32) -> GlResult<Option<usize>> {
        match name {
            GL_TEXTURE_GEN_S..=GL_TEXTURE_GEN_Q => self.state.coordinate_unit().map(Some),
            _ => Ok(PER_UNIT.contains(&name).then(|| self.state.textures.active())),
        }
    }

    /// Whether `glEnablei` takes it, with a texture unit for the index.
    pub(in crate::gl) fn is_unit_capability(&self, name: u32) -> bool {
        self.api.has(Feature::Selectors) && (PER_UNIT.contains(&name) || name == GL_TEXTURE_COORD_ARRAY)
    }

    /// Runs `body` with the unit active, for the client too if it has coordinates.
    pub(in crate::gl) fn on_unit<T>(
        &mut self,
        unit: u32,
        body: impl FnOnce(&mut Context) -> GlResult<T>,
    ) -> GlResult<T> {
        let texture = GL_TEXTURE0 + below("index", unit, limits::TEXTURE_UNITS)? as u32;
        self.with_texture_unit(texture, |context, _| match unit as usize {
            ..limits::TEXTURE_COORDS => context.with_client_unit(texture, |context, _| body(context)),
            _ => body(context),
        })
    }

    /// The answer to an indexed query that has no indexed row.
    pub(in crate::gl) fn unit_state(&mut self, name: u32, unit: u32) -> GlResult<Values> {
        let is_of_unit =
            self.api.has(Feature::Selectors) && (UNIT_STATE.contains(&name) || self.is_unit_capability(name));
        require!(is_of_unit, GL_INVALID_ENUM, "target cannot be {}", Named(name));
        self.on_unit(unit, |context| context.queried(name))
    }

    /// `glGetPointerv`'s answer, if `pname` names an array or the buffer of a render mode.
    pub(in crate::gl) fn legacy_pointer_named(&self, pname: u32) -> Option<Address> {
        let [selection, feedback] = self.legacy.render_mode.buffers();
        let pointer = match pname {
            _ if !self.api.knows(pname) => None,
            GL_SELECTION_BUFFER_POINTER => Some(selection),
            GL_FEEDBACK_BUFFER_POINTER => Some(feedback),
            _ => self.array_pointer(pname),
        };
        pointer.filter(|_| self.api.has(Feature::FixedFunction))
    }

    pub(in crate::gl) fn clear_legacy_buffers(&mut self, area: Rect) -> GlResult {
        self.clear_accumulation(area)
    }
}
