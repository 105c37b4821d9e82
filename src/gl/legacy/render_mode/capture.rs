//! Takes primitives out of the pipeline, as transform feedback does, for selection, feedback and `glRasterPos`.

use std::sync::Arc;

use once_cell::sync::Lazy;
use tilegl_interface::{CaptureLayout, CapturedWord, Slot, slot};
use tilegl_raster::state::Elements;

use super::RenderMode;
use super::primitives::{ALL_SLOTS, FEEDBACK_SLOTS, MARKS, SELECTION_SLOTS};
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::legacy::Reporting;
use crate::gl::legacy::immediate::blocks::Layout;
use crate::gl::objects::buffer::copy_of;
use crate::gl::state::current::padded;
use crate::gl::state::group::Changes;

/// For selection, feedback and the raster position.
static LAYOUTS: Lazy<[Arc<CaptureLayout>; 3]> = Lazy::new(|| {
    [SELECTION_SLOTS, FEEDBACK_SLOTS, ALL_SLOTS].map(|count| {
        let slot_at = |offset| if offset as usize == MARKS { slot::EDGE_FLAG } else { offset };
        let word = |offset| CapturedWord { slot: slot_at(offset), buffer: 0, offset, stream: 0 };
        let words = (0..count as Slot).map(word).collect();
        Arc::new(CaptureLayout { words, strides: [count as u32, 0, 0, 0] })
    })
});

impl RenderMode {
    pub fn layout(&self) -> Option<&'static Arc<CaptureLayout>> {
        match self.mode {
            _ if self.placing => Some(&LAYOUTS[2]),
            GL_SELECT => Some(&LAYOUTS[0]),
            GL_FEEDBACK => Some(&LAYOUTS[1]),
            _ => None,
        }
    }
}

impl Reporting<'_> {
    pub fn report_captured(&mut self, words: &[f32], corners: usize, two_sided: bool) {
        match self.legacy.render_mode.mode {
            _ if self.legacy.render_mode.placing => self.place_raster_position(words),
            GL_SELECT => self.report_primitives::<SELECTION_SLOTS>(corners, two_sided, words),
            _ => self.report_primitives::<FEEDBACK_SLOTS>(corners, two_sided, words),
        }
    }
}

impl Context {
    /// Every part of a draw depends on it.
    fn set_placing(&mut self, placing: bool) {
        self.legacy.render_mode.placing = placing;
        self.legacy.fixed.mark(Changes::all());
    }

    #[doc(alias = "glRasterPos{2,3,4}{s,i,f,d}{,v}")]
    pub fn set_raster_position<T: Number>(&mut self, values: &[T]) -> GlResult {
        let position: [f32; 4] = padded(values, T::to_f32);
        let vertex = Layout::default().describe(copy_of(bytemuck::bytes_of(&position))?, 0);
        self.set_placing(true);
        let result = self.draw().draw_gathered(&vertex, GL_POINTS, Elements::Range { first: 0, count: 1 });
        self.set_placing(false);
        result
    }
}
