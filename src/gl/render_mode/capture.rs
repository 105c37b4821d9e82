//! Takes primitives out of the pipeline, as transform feedback does, for selection, feedback and `glRasterPos`.

use std::sync::Arc;

use once_cell::sync::Lazy;
use tilegl_raster::state::{Elements, FRAGMENT, Topology, VERTEX};
use tilegl_shader::stage::{CaptureLayout, CapturedWord, Slot};

use super::primitives::{ALL_SLOTS, FEEDBACK_SLOTS, SELECTION_SLOTS};
use crate::gl::buffer::copy_of;
use crate::gl::immediate::blocks::Layout;
use crate::gl::immediate::padded;
use crate::gl::prelude::*;
use crate::gl::stage::Stages;

/// For selection, feedback and the raster position.
static LAYOUTS: Lazy<[Arc<CaptureLayout>; 3]> = Lazy::new(|| {
    [SELECTION_SLOTS, FEEDBACK_SLOTS, ALL_SLOTS].map(|count| {
        let words = (0..count as Slot).map(|slot| CapturedWord { slot, buffer: 0, offset: slot, stream: 0 }).collect();
        Arc::new(CaptureLayout { words, strides: [count as u32, 0, 0, 0] })
    })
});

impl Context {
    /// What a draw must capture in place of being rasterized, if anything.
    pub(in crate::gl) fn reported_layout(&self) -> Option<&'static Arc<CaptureLayout>> {
        match self.render_mode.mode {
            _ if self.render_mode.placing => Some(&LAYOUTS[2]),
            GL_SELECT => Some(&LAYOUTS[0]),
            GL_FEEDBACK => Some(&LAYOUTS[1]),
            _ => None,
        }
    }

    /// The raster position goes through the vertex stage alone.
    pub(in crate::gl) fn drop_unreported_stages(&self, stages: &mut Stages) {
        if self.render_mode.placing {
            stages[VERTEX + 1..FRAGMENT].fill(None);
        }
    }

    /// Takes what the last draw captured. It had primitives of `corners` vertices.
    pub(in crate::gl) fn report_captured(&mut self, topology: Topology, corners: usize) -> GlResult {
        let [words, ..] = self.renderer.take_captured().ok_or_else(GlError::out_of_memory)?;
        let (words, is_strip) = (bytemuck::cast_slice(&words), topology != Topology::Lines);
        match self.render_mode.mode {
            _ if self.render_mode.placing => self.place_raster_position(words),
            GL_SELECT => self.report_primitives::<SELECTION_SLOTS>(is_strip, corners, words),
            _ => self.report_primitives::<FEEDBACK_SLOTS>(is_strip, corners, words),
        }
        Ok(())
    }

    #[doc(alias = "glRasterPos{2,3,4}{s,i,f,d}{,v}")]
    pub fn set_raster_position<T: Number>(&mut self, values: &[T]) -> GlResult {
        let position: [f32; 4] = padded(values, T::to_f32);
        let vertex = Layout::default().describe(copy_of(bytemuck::bytes_of(&position))?, 0);
        self.render_mode.placing = true;
        let result = self.draw_gathered(&vertex, GL_POINTS, Elements::Range { first: 0, count: 1 });
        (self.render_mode.placing, self.changes) = (false, Changes::ALL);
        result
    }
}
