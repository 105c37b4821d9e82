//! `glBegin` and `glEnd` (GL 4.6 §10.7).
//!
//! Vertices are gathered across blocks, and drawn when a command comes that could change how they look. A vertex stores
//! only the attributes that have changed since the first one.

pub mod array_element;
pub mod attribute;
pub mod blocks;
pub mod store;

use std::ops::Range;

use blocks::{Blocks, Layout};
use store::Store;
use tilegl_interface::attribute::{COLOR, POSITION};

use super::fixed::material::MATERIALS;
use super::list::{Lists, Op};
use crate::gl::api::Api;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::vertex_array::LOCATIONS;
use crate::gl::state::capability::Capabilities;
use crate::gl::state::current::CurrentValue;
use crate::gl::state::group::Changes;

/// Shared objects are counted by `Rc`, so what can go to another thread holds none.
const _: () = {
    const fn holds_nothing_shared<T: Send>() {}
    holds_nothing_shared::<Vertices>()
};
/// A batch that has grown to this size is drawn at the next `glEnd`.
const BATCH_BYTES: usize = 256 << 10;
/// Whole primitives of every mode whose primitives share no vertices.
const SPLIT_VERTICES: u32 = 12 * 1024;

/// The part of a context that the commands for each vertex get. They run without the lock on shared objects.
pub struct Vertices<'a> {
    pub(super) api: &'static Api,
    pub(super) enabled: &'a Capabilities,
    pub(super) current: &'a mut [CurrentValue; LOCATIONS],
    pub(super) immediate: &'a mut Immediate,
    pub(super) lists: &'a mut Lists,
}

#[derive(Default)]
pub struct Immediate {
    /// The mode of the block that is open, and its first vertex.
    pub open: Option<(u32, u32)>,
    /// A block is open or vertices are waiting.
    busy: bool,
    /// Attributes go to the display list that is being compiled, in place of the current values.
    pub(super) diverted: bool,
    count: u32,
    /// The count at which the open block should be drawn so far, so that workers can start on it.
    pub split_at: u32,
    layout: Layout,
    /// A bit for each location that has ever been given doubles.
    pub(super) wide_locations: u64,
    store: Store,
    blocks: Blocks,
    /// The materials from before the open block first changed them, if it has.
    pub(super) materials_at_begin: Option<Box<[CurrentValue]>>,
    /// It matters only to colour-index rendering.
    pub index: ColorIndex,
    /// What the commands for each vertex have outdated.
    pub changes: Changes,
}

#[derive(Clone, Copy)]
pub struct ColorIndex(pub f32);

impl Default for ColorIndex {
    fn default() -> ColorIndex {
        ColorIndex(1.0)
    }
}

impl Immediate {
    pub fn is_inside_begin(&self) -> bool {
        self.open.is_some()
    }

    #[inline]
    pub fn should_split(&self) -> bool {
        self.count == self.split_at && self.open.is_some()
    }

    #[inline]
    pub fn is_busy(&self) -> bool {
        self.busy
    }

    pub fn free_store(&mut self) {
        if !self.busy {
            self.store = Store::default();
        }
    }
}

impl Vertices<'_> {
    /// A copy for a slow path. Were that given `self`, the fast path would have to build it in memory too.
    #[inline(always)]
    pub(super) fn lend(&mut self) -> Vertices<'_> {
        let Vertices { api, enabled, current, immediate, lists } = self;
        Vertices { api, enabled, current, immediate, lists }
    }

    /// Sets a current value. The position, inside `glBegin`, also makes a vertex.
    #[inline(always)]
    pub fn set_attribute(&mut self, location: usize, value: CurrentValue) -> GlResult {
        let immediate = &self.immediate;
        if immediate.diverted || (immediate.count > 0 && !immediate.layout.has(location)) {
            let [low, high] = bytemuck::cast(value);
            return self.lend().set_attribute_slowly(location, low, high);
        }
        self.store_attribute(location, value)
    }

    #[inline(always)]
    fn store_attribute(&mut self, location: usize, value: CurrentValue) -> GlResult {
        self.current[location] = value;
        if location == POSITION as usize && self.immediate.open.is_some() {
            return self.emit_vertex();
        }
        if location == COLOR as usize && self.enabled.has(GL_COLOR_MATERIAL) {
            self.immediate.changes |= Changes::FIXED_VALUES;
        }
        Ok(())
    }

    /// The value comes in registers. In memory, the fast path would have to build it there too, and stall reading it back.
    #[inline(never)]
    fn set_attribute_slowly(&mut self, location: usize, low: u128, high: u128) -> GlResult {
        let value: CurrentValue = bytemuck::cast([low, high]);
        if self.immediate.diverted {
            self.lists.append(Op::Attribute(location as u8, value));
            return Ok(());
        }
        if self.current[location] != value {
            self.widen_vertices(self.immediate.layout.locations() | 1 << location)?;
        }
        self.store_attribute(location, value)
    }

    pub fn set_double_attribute(&mut self, location: usize, values: [f64; 4]) -> GlResult {
        if self.immediate.wide_locations >> location & 1 == 0 {
            self.immediate.wide_locations |= 1 << location;
            self.widen_vertices(self.immediate.layout.locations())?;
        }
        self.set_attribute(location, CurrentValue::from_doubles(values))
    }

    #[inline(always)]
    fn emit_vertex(&mut self) -> GlResult {
        let Immediate { layout, store, count, .. } = &mut self.immediate;
        store.append(layout.stride(), |vertex| layout.write(self.current, vertex))?;
        *count += 1;
        Ok(())
    }

    /// Gives the vertices so far the attributes at `locations`. Those that they lack still have their current values.
    fn widen_vertices(&mut self, locations: u64) -> GlResult {
        let Immediate { layout, store, wide_locations, .. } = &mut self.immediate;
        let (wider, mut values) = (Layout::new(locations, *wide_locations), *self.current);
        store.rewrite(layout.stride(), wider.stride(), |old, new| {
            layout.read(old, &mut values);
            wider.write(&values, new);
        })?;
        *layout = wider;
        Ok(())
    }
}

impl Context {
    /// Draws the blocks that are waiting, unless one is still open.
    pub(in crate::gl::legacy) fn draw_waiting_vertices(&mut self) {
        let immediate = &mut self.legacy.immediate;
        if immediate.open.is_some() || !std::mem::take(&mut immediate.busy) {
            return;
        }
        let layout = std::mem::replace(&mut immediate.layout, Layout::new(0, immediate.wide_locations));
        let (mut blocks, taken) = (std::mem::take(&mut immediate.blocks), immediate.store.take());
        immediate.count = 0;
        if let Some((memory, start)) = taken {
            let varying = (layout.locations() >> MATERIALS.start) as u16;
            self.set_varying_materials(varying);
            let drawn = self.draw_blocks(&layout.describe(memory, start), &blocks, None);
            self.set_varying_materials(0);
            drawn.unwrap_or_else(|error| self.report("glEnd", &error));
        }
        blocks.clear();
        self.legacy.immediate.blocks = blocks;
    }

    #[doc(alias = "glBegin")]
    pub fn begin(&mut self, mode: u32) -> GlResult {
        self.require_outside_begin()?;
        if self.legacy.immediate.blocks.last_mode() != Some(mode) {
            self.draw().check_draw(mode)?;
        }
        let immediate = &mut self.legacy.immediate;
        (immediate.open, immediate.busy) = (Some((mode, immediate.count)), true);
        immediate.split_at = immediate.count.saturating_add(SPLIT_VERTICES);
        Ok(())
    }

    #[doc(alias = "glEnd")]
    pub fn end(&mut self) -> GlResult {
        let (mode, first) = self.take_open_block()?;
        let Immediate { blocks, count, store, .. } = &mut self.legacy.immediate;
        blocks.push(mode, first..*count);
        let is_full = store.pending() >= BATCH_BYTES;
        match self.legacy.immediate.materials_at_begin.take() {
            // A vertex program sees the block's materials only after it (GL 2.1 §2.14.3).
            Some(mut materials) if self.draw().programmable_stages().is_ok_and(|stages| stages[0].is_some()) => {
                self.state.current[MATERIALS].swap_with_slice(&mut materials);
                self.draw_waiting_vertices();
                self.state.current[MATERIALS].copy_from_slice(&materials);
                self.legacy.immediate.changes |= Changes::FIXED_VALUES;
            }
            _ if is_full || self.drawing.has_uniform_color() => self.draw_waiting_vertices(),
            _ => {}
        }
        Ok(())
    }

    fn take_open_block(&mut self) -> GlResult<(u32, u32)> {
        self.legacy.immediate.open.take().ok_or_else(|| error!(GL_INVALID_OPERATION, "there was no glBegin"))
    }

    #[doc(alias = "glPrimitiveRestartNV")]
    pub fn primitive_restart(&mut self) -> GlResult {
        let (mode, first) = self.take_open_block()?;
        self.legacy.immediate.blocks.push(mode, first..self.legacy.immediate.count);
        self.legacy.immediate.open = Some((mode, self.legacy.immediate.count));
        self.legacy.immediate.split_at = self.legacy.immediate.count.saturating_add(SPLIT_VERTICES);
        Ok(())
    }

    pub(in crate::gl::legacy) fn require_outside_begin(&self) -> GlResult {
        require!(
            self.legacy.immediate.open.is_none(),
            GL_INVALID_OPERATION,
            "this is not allowed between glBegin and glEnd"
        );
        Ok(())
    }

    fn set_varying_materials(&mut self, varying: u16) {
        if self.legacy.fixed.varying_materials != varying {
            self.legacy.fixed.reshape().varying_materials = varying;
        }
    }

    /// Runs `vertex` for each of `indices` inside one block.
    pub(in crate::gl::legacy) fn block_of(
        &mut self,
        mode: u32,
        indices: Range<i64>,
        mut vertex: impl FnMut(&mut Context, i64) -> GlResult,
    ) -> GlResult {
        self.begin(mode)?;
        let result = indices.into_iter().try_for_each(|index| vertex(self, index));
        self.end().and(result)
    }
}
