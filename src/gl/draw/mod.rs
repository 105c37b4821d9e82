//! Drawing: checks a draw, takes a snapshot of the state, and hands both to the rasterizer.
//!
//! The snapshot is kept from one draw to the next, and [`Changes`] says which parts of it are stale.

mod arrays;
mod commands;
mod constants;
mod describe;
mod indirect;
mod mode;
mod rectangle;

use std::sync::Arc;

pub use arrays::{Gathered, GatheredAttribute};
pub use commands::index_width;
pub use constants::lay_out;
pub use mode::{Patches, QUERIES};
use tilegl_raster::state::{Constants, DrawCall, Elements, Topology};
use tilegl_raster::{DrawState, Inputs};

use super::prelude::*;
use super::stage::Stages;

#[derive(Default)]
pub struct Drawing {
    snapshot: Option<Snapshot>,
    constants: Constants,
    viewports: describe::ViewportCache,
    rectangles: rectangle::Rectangles,
    pub patches: Patches,
}

struct Snapshot {
    stages: Stages,
    state: Arc<DrawState>,
    /// Where the vertices of the last draw came from, if the next may use the same.
    inputs: Option<(Option<Gathered>, Arc<Inputs>)>,
    outdated_by: Changes,
    is_fixed_function: bool,
    /// A program reads materials that follow the current colour.
    reads_tracked_materials: bool,
    /// It draws pixels of this kind, and no primitives.
    rectangle: Option<super::pixel::shader::Kind>,
}

impl Drawing {
    /// Whether the draw that was last checked takes the current colour as a uniform, so that blocks cannot share it.
    #[inline]
    pub fn has_uniform_color(&self) -> bool {
        self.snapshot.as_ref().is_some_and(|snapshot| snapshot.reads_tracked_materials)
    }

    /// It may be all that keeps deleted storage alive.
    pub(super) fn forget_snapshot(&mut self) {
        self.snapshot = None;
    }
}

impl Context {
    /// Every check that does not depend on where the vertices come from.
    pub fn check_draw(&mut self, mode: u32) -> GlResult<Topology> {
        let topology = self.topology(mode)?;
        let is_usable = |snapshot: &Snapshot| {
            let known = snapshot.state.description().topology;
            snapshot.rectangle.is_none()
                && !self.changes.intersects(snapshot.outdated_by)
                && (known == topology || mode::are_interchangeable(known, topology))
        };
        if !self.drawing.snapshot.as_ref().is_some_and(is_usable) {
            let previous = self.drawing.snapshot.take();
            let mut snapshot = self.take_snapshot(topology)?;
            let keeps_inputs = |(_, inputs): &(_, Arc<Inputs>)| inputs.suits(&snapshot.state);
            snapshot.inputs = previous.and_then(|previous| previous.inputs).filter(keeps_inputs);
            self.drawing.snapshot = Some(snapshot);
            self.changes =
                (self.changes - Changes::PIPELINE - Changes::STORAGE) | Changes::UNIFORMS | Changes::STATE_VARS;
            self.lay_out_constants();
        }
        Ok(topology)
    }

    fn snapshot(&self) -> &Snapshot {
        self.drawing.snapshot.as_ref().expect("the draw was checked")
    }

    /// Draws vertices that GL itself gathered, for immediate mode and display lists.
    pub fn draw_gathered(&mut self, vertices: &Gathered, mode: u32, elements: Elements) -> GlResult {
        let topology = self.check_draw(mode)?;
        self.submit(Some(vertices), DrawCall { topology, elements, instances: 1, base_instance: 0 })
    }

    /// `check_draw` must have passed. Without `gathered`, the vertices come from the bound arrays.
    fn submit(&mut self, gathered: Option<&Gathered>, call: DrawCall) -> GlResult {
        let lacks_position =
            || self.snapshot().is_fixed_function && self.arrays.bound.borrow().enabled_locations() & 1 == 0;
        if gathered.is_none() && lacks_position() {
            return Ok(());
        }
        let inputs = self.inputs(gathered, &call)?;
        if self.queries.condition_fails() && !self.render_mode.placing {
            return Ok(());
        }
        self.update_constants(&inputs)?;
        let Drawing { snapshot: Some(snapshot), constants, .. } = &self.drawing else {
            unreachable!("the draw was checked")
        };
        self.renderer.draw(&snapshot.state, &inputs, constants, call);
        if self.reported_layout().is_some() {
            self.report_captured(
                snapshot.state.output_vertices(),
                snapshot.state.description().raster.two_sided_colors,
            )?;
        } else if let Some(layout) = snapshot.state.description().capture.clone() {
            self.store_captured(&layout, snapshot.state.output_vertices())?;
        }
        Ok(())
    }
}
