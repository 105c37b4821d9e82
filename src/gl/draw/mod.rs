//! From state and objects to a job for the rasterizer.
//!
//! The description of one draw is kept for the next. Each of its parts is worked out again only when a group of state that
//! it comes from has changed, or an object that it watches is in a new generation.

pub mod arrays;
pub mod client_copies;
pub mod constants;
pub mod describe;
pub mod dispatch;
pub mod fixed_function;
pub mod mode;
pub mod rectangle;
pub mod resources;
pub mod snapshot;
pub mod stages;

use arrays::Gathered;
use client_copies::FEW_ELEMENTS;
use describe::ViewportCache;
use fixed_function::FixedPipeline;
use rectangle::Rectangles;
use snapshot::{Snapshot, Watches};
use stages::supplied_stages;
use tilegl_raster::Renderer;
use tilegl_raster::state::{Constants, DrawCall, DrawParameters, Elements, Indices, Topology};

use crate::gl::api::topology::index_width;
use crate::gl::base::prelude::*;
use crate::gl::objects::buffer::copy_of;
use crate::gl::objects::cell::Watch;
use crate::gl::objects::stage::Stages;
use crate::gl::state::State;
use crate::gl::state::group::Changes;

/// What is kept between draws.
#[derive(Default)]
pub struct Drawing {
    snapshot: Option<Snapshot>,
    /// What no draw has acted on yet.
    changes: Changes,
    watches: Watches,
    constants: Constants,
    viewports: ViewportCache,
    /// Since the description's table of them was made. Only the first one's placement is up to date.
    viewports_have_moved: bool,
    rectangles: Rectangles,
}

/// All that a draw works with. It cannot change the state.
pub struct Draw<'a> {
    pub state: &'a State,
    pub legacy: &'a mut dyn FixedPipeline,
    pub renderer: &'a mut Renderer,
    pub drawing: &'a mut Drawing,
    /// Its place in a command that has several draws.
    pub id: u32,
}

/// How many instances, and the first for arrays with a divisor.
#[derive(Clone, Copy)]
pub struct Instances(pub u32, pub u32);

impl Instances {
    pub const ONE: Instances = Instances(1, 0);

    pub fn new(count: i32, base: u32) -> GlResult<Instances> {
        Ok(Instances(non_negative("instancecount", count)? as u32, base))
    }
}

impl Drawing {
    /// Whether the draw that was last checked takes the current colour as a uniform, so that blocks cannot share it.
    #[inline]
    pub fn has_uniform_color(&self) -> bool {
        self.snapshot.as_ref().is_some_and(|snapshot| snapshot.reads_tracked_materials)
    }

    /// It may be all that keeps deleted storage alive.
    pub fn forget_snapshot(&mut self) {
        self.snapshot = None;
    }

    #[inline]
    pub fn note(&mut self, changes: Changes) {
        self.changes |= changes;
    }
}

impl Draw<'_> {
    pub fn numbered(self, id: usize) -> Self {
        Draw { id: id as u32, ..self }
    }

    fn call(&self, topology: Topology, elements: Elements, Instances(instances, base_instance): Instances) -> DrawCall {
        let base_vertex = if let Elements::Indexed(indices) = &elements { indices.base_vertex } else { 0 };
        DrawCall { topology, elements, instances, base_instance, shown: DrawParameters { base_vertex, id: self.id } }
    }

    pub fn snapshot(&self) -> &Snapshot {
        self.drawing.snapshot.as_ref().expect("the draw was checked")
    }

    /// Draws vertices that GL itself gathered, for immediate mode and display lists.
    pub fn draw_gathered(&mut self, vertices: &Gathered, mode: u32, elements: Elements) -> GlResult {
        let topology = self.check_draw(mode)?;
        self.submit(Some(vertices), self.call(topology, elements, Instances::ONE))
    }

    /// `check_draw` must have passed. Without `gathered`, the vertices come from the bound arrays.
    fn submit(&mut self, gathered: Option<&Gathered>, mut call: DrawCall) -> GlResult {
        let lacks_position =
            || self.snapshot().is_fixed_function && self.state.arrays.bound().borrow().enabled_locations() & 1 == 0;
        if gathered.is_none() && lacks_position() {
            return Ok(());
        }
        let inputs = self.inputs(gathered, &mut call)?;
        if self.state.queries.condition_fails() && !self.legacy.is_placing() {
            return Ok(());
        }
        self.update_constants(&inputs)?;
        let Drawing { snapshot: Some(snapshot), constants, .. } = &self.drawing else {
            unreachable!("the draw was checked")
        };
        if snapshot.state.description().capture.is_none() || self.legacy.reported_layout().is_none() {
            self.renderer.draw(&snapshot.state, &inputs, constants, call);
            return Ok(());
        }
        let (corners, two_sided) =
            (snapshot.state.output_vertices(), snapshot.state.description().raster.two_sided_colors);
        let mut report = self.renderer.report(&snapshot.state, &inputs, constants, call);
        while let Some(words) = report.next_words(self.renderer) {
            self.legacy.report(self.state, bytemuck::cast_slice(&words), corners, two_sided);
        }
        Ok(())
    }

    pub fn draw_range(&mut self, mode: u32, first: u32, count: u32, instances: Instances) -> GlResult {
        let topology = self.check_draw(mode)?;
        self.submit(None, self.call(topology, Elements::Range { first, count }, instances))
    }

    pub fn draw_indexed(
        &mut self,
        mode: u32,
        count: u32,
        ty: u32,
        at: In<u8>,
        base_vertex: i32,
        instances: Instances,
    ) -> GlResult {
        let (width, topology) = (index_width(ty)?, self.check_draw(mode)?);
        let (memory, offset) = match self.state.arrays.bound().borrow().elements().map(|buffer| buffer.borrow()) {
            Some(buffer) => {
                buffer.require_usable()?;
                let stored =
                    (buffer.is_streamed() && count as usize <= FEW_ELEMENTS).then(|| buffer.read(self.renderer));
                match stored.as_ref().and_then(|stored| stored.get(at.address().0..)?.get(..count as usize * width)) {
                    Some(used) => (copy_of(used)?, 0),
                    None => (buffer.memory().clone(), at.address().0),
                }
            }
            None if at.is_null() => (copy_of(&[])?, 0),
            None => (copy_of(at.bytes(count as usize * width)?)?, 0),
        };
        let restart = self.state.restart_index_for(width);
        let elements = Elements::Indexed(Indices {
            memory,
            offset,
            count,
            width: width as u8,
            base_vertex,
            restart,
            vertex_ids: None,
        });
        self.submit(None, self.call(topology, elements, instances))
    }

    /// Every check that does not depend on where the vertices come from.
    pub fn check_draw(&mut self, mode: u32) -> GlResult<Topology> {
        let topology = self.state.api.topology(mode, self.state.patches.vertices())?;
        self.update_snapshot(topology).map(|()| topology)
    }

    /// The stages that programs supply, checked as a draw must check them.
    pub fn programmable_stages(&self) -> GlResult<Stages> {
        supplied_stages(self.state, self.legacy, &mut Watch::default())
    }
}
