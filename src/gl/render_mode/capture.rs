//! Takes primitives out of the pipeline, as transform feedback does, for selection, feedback and `glRasterPos`.

use std::sync::Arc;

use once_cell::sync::Lazy;
use tilegl_interface::{CaptureLayout, CapturedWord, Slot, slot};
use tilegl_raster::state::{Elements, FRAGMENT, VERTEX};

use super::primitives::{ALL_SLOTS, FEEDBACK_SLOTS, MARKS, SELECTION_SLOTS};
use crate::gl::buffer::copy_of;
use crate::gl::immediate::blocks::Layout;
use crate::gl::immediate::padded;
use crate::gl::prelude::*;
use crate::gl::stage::Stages;

/// For selection, feedback and the raster position.
static LAYOUTS: Lazy<[Arc<CaptureLayout>; 3]> = Lazy::new(|| {
    [SELECTION_SLOTS, FEEDBACK_SLOTS, ALL_SLOTS].map(|count| {
        let slot_at = |offset| if offset as usize == MARKS { slot::EDGE_FLAG } else { offset };
        let word = |offset| CapturedWord { slot: slot_at(offset), buffer: 0, offset, stream: 0 };
        let words = (0..count as Slot).map(word).collect();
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
    pub(in crate::gl) fn report_captured(&mut self, corners: usize, two_sided: bool) -> GlResult {
        let [words, ..] = self.renderer.take_captured().ok_or_else(GlError::out_of_memory)?;
        let words = bytemuck::cast_slice(&words);
        match self.render_mode.mode {
            _ if self.render_mode.placing => self.place_raster_position(words),
            GL_SELECT => self.report_primitives::<SELECTION_SLOTS>(corners, two_sided, words),
            _ => self.report_primitives::<FEEDBACK_SLOTS>(corners, two_sided, words),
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
