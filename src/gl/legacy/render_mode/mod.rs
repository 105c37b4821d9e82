//! Selection and feedback, which report primitives in place of drawing them (GL 4.6 §21.2 and §21.3).

pub mod capture;
pub mod primitives;

use super::raster_position::RasterPosition;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::state::group::Changes;

const NAME_STACK_DEPTH: usize = 128;

pub struct RenderMode {
    mode: u32,
    /// The draw in hand is the point of `glRasterPos`.
    pub(super) placing: bool,
    selection: Report,
    feedback: Report,
    feedback_type: u32,
    names: Vec<u32>,
    /// The least and greatest depth of what was hit since the names last changed.
    hit: Option<[f32; 2]>,
    hit_count: i32,
}

/// The caller's buffer, and how many words were meant for it.
#[derive(Default)]
struct Report {
    /// `None` until one is given.
    buffer: Option<KeptMut>,
    capacity: usize,
    len: usize,
}

impl Default for RenderMode {
    fn default() -> RenderMode {
        let (selection, feedback) = Default::default();
        RenderMode {
            mode: GL_RENDER,
            placing: false,
            selection,
            feedback,
            feedback_type: GL_2D,
            names: Vec::new(),
            hit: None,
            hit_count: 0,
        }
    }
}

impl Report {
    fn new(mut buffer: KeptMut, size: i32) -> GlResult<Report> {
        let capacity = non_negative("size", size)?;
        buffer.bytes(0, 4 * capacity)?;
        Ok(Report { buffer: Some(buffer), capacity, len: 0 })
    }

    fn write(&mut self, words: &[u32]) {
        let fitting = &words[..words.len().min(self.capacity.saturating_sub(self.len))];
        if let Some(Ok(out)) = self.buffer.as_mut().map(|buffer| buffer.bytes(4 * self.len, 4 * fitting.len())) {
            out.copy_from_slice(bytemuck::cast_slice(fitting));
        }
        self.len += words.len();
    }

    /// `count`, or -1 after an overflow.
    fn finish(&mut self, count: i32) -> i32 {
        if std::mem::take(&mut self.len) > self.capacity { -1 } else { count }
    }
}

impl RenderMode {
    /// Something at this window depth is inside the clip volume.
    pub fn note_hit(&mut self, depth: f32) {
        if self.mode == GL_SELECT {
            let [near, far] = self.hit.unwrap_or([depth; 2]);
            self.hit = Some([near.min(depth), far.max(depth)]);
        }
    }

    pub fn draws(&self) -> bool {
        self.mode == GL_RENDER
    }

    /// Where selection and feedback write.
    pub fn buffers(&self) -> [Address; 2] {
        [&self.selection, &self.feedback].map(|report| report.buffer.as_ref().map_or(Address(0), KeptMut::address))
    }

    fn write_hit(&mut self) {
        if let Some(depths) = self.hit.take() {
            let [near, far] = depths.map(|depth| u32::from_normalized(depth.into()));
            self.selection.write(&[self.names.len() as u32, near, far]);
            self.selection.write(&self.names);
            self.hit_count += 1;
        }
    }

    fn feed(&mut self, values: &[f32]) {
        self.feedback.write(bytemuck::cast_slice(values));
    }

    fn feed_vertex(&mut self, vertex: &RasterPosition) {
        let (coordinates, has_color, has_texture) = match self.feedback_type {
            GL_2D => (2, false, false),
            GL_4D_COLOR_TEXTURE => (4, true, true),
            ty => (3, ty != GL_3D, ty == GL_3D_COLOR_TEXTURE),
        };
        self.feed(&vertex.window[..coordinates]);
        self.feed(if has_color { &vertex.color } else { &[] });
        self.feed(if has_texture { &vertex.tex_coords[0] } else { &[] });
    }
}

fn require_name(depth: usize, code: u32) -> GlResult {
    require!(depth > 0, code, "the name stack is empty");
    Ok(())
}

impl Context {
    #[doc(alias = "glRenderMode")]
    pub fn set_render_mode(&mut self, mode: u32) -> GlResult<i32> {
        let state = &mut self.legacy.render_mode;
        let has_buffer = match one_of("mode", mode, &[GL_RENDER, GL_SELECT, GL_FEEDBACK])? {
            GL_SELECT => state.selection.buffer.is_some(),
            GL_FEEDBACK => state.feedback.buffer.is_some(),
            _ => true,
        };
        require!(has_buffer, GL_INVALID_OPERATION, "{} has no buffer yet", Named(mode));
        self.legacy.fixed.mark(Changes::all());
        state.write_hit();
        state.names.clear();
        Ok(match std::mem::replace(&mut state.mode, mode) {
            GL_SELECT => state.selection.finish(std::mem::take(&mut state.hit_count)),
            GL_FEEDBACK => state.feedback.finish(state.feedback.len as i32),
            _ => 0,
        })
    }

    #[doc(alias = "glSelectBuffer")]
    pub fn select_buffer(&mut self, size: i32, buffer: KeptMut) -> GlResult {
        require!(self.legacy.render_mode.mode != GL_SELECT, GL_INVALID_OPERATION, "the buffer is in use");
        Report::new(buffer, size).map(|report| self.legacy.render_mode.selection = report)
    }

    #[doc(alias = "glFeedbackBuffer")]
    pub fn feedback_buffer(&mut self, size: i32, ty: u32, buffer: KeptMut) -> GlResult {
        require!(self.legacy.render_mode.mode != GL_FEEDBACK, GL_INVALID_OPERATION, "the buffer is in use");
        one_of("type", ty, &[GL_2D, GL_3D, GL_3D_COLOR, GL_3D_COLOR_TEXTURE, GL_4D_COLOR_TEXTURE])?;
        (self.legacy.render_mode.feedback, self.legacy.render_mode.feedback_type) = (Report::new(buffer, size)?, ty);
        Ok(())
    }

    /// The name stack, once what was hit under its old contents is written. It changes only in selection mode.
    fn edit_names(&mut self, allowed: impl FnOnce(usize) -> GlResult, edit: impl FnOnce(&mut Vec<u32>)) -> GlResult {
        let state = &mut self.legacy.render_mode;
        if state.mode == GL_SELECT {
            allowed(state.names.len())?;
            state.write_hit();
            edit(&mut state.names);
        }
        Ok(())
    }

    #[doc(alias = "glInitNames")]
    pub fn init_names(&mut self) -> GlResult {
        self.edit_names(|_| Ok(()), Vec::clear)
    }

    #[doc(alias = "glPushName")]
    pub fn push_name(&mut self, name: u32) -> GlResult {
        let has_room = |depth| {
            require!(depth < NAME_STACK_DEPTH, GL_STACK_OVERFLOW, "the stack holds {NAME_STACK_DEPTH} names");
            Ok(())
        };
        self.edit_names(has_room, |names| names.push(name))
    }

    #[doc(alias = "glPopName")]
    pub fn pop_name(&mut self) -> GlResult {
        self.edit_names(|depth| require_name(depth, GL_STACK_UNDERFLOW), |names| names.truncate(names.len() - 1))
    }

    #[doc(alias = "glLoadName")]
    pub fn load_name(&mut self, name: u32) -> GlResult {
        let replace_top = |names: &mut Vec<u32>| names.iter_mut().rev().take(1).for_each(|top| *top = name);
        self.edit_names(|depth| require_name(depth, GL_INVALID_OPERATION), replace_top)
    }

    #[doc(alias = "glPassThrough")]
    pub fn pass_through(&mut self, token: f32) {
        if self.legacy.render_mode.mode == GL_FEEDBACK {
            self.legacy.render_mode.feed(&[GL_PASS_THROUGH_TOKEN as f32, token]);
        }
    }

    /// Whether a bitmap or pixel rectangle, which `token` names, is reported and not drawn.
    pub(in crate::gl::legacy) fn render_mode_takes_pixels(&mut self, token: u32) -> bool {
        if self.legacy.render_mode.mode == GL_FEEDBACK && self.legacy.raster_position.valid {
            self.legacy.render_mode.feed(&[token as f32]);
            self.legacy.render_mode.feed_vertex(&self.legacy.raster_position);
        }
        !self.legacy.render_mode.draws()
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_RENDER_MODE, |c| c.legacy.render_mode.mode.into()),
    Row::new(GL_SELECTION_BUFFER_SIZE, |c| c.legacy.render_mode.selection.capacity.into()),
    Row::new(GL_FEEDBACK_BUFFER_SIZE, |c| c.legacy.render_mode.feedback.capacity.into()),
    Row::new(GL_FEEDBACK_BUFFER_TYPE, |c| c.legacy.render_mode.feedback_type.into()),
    Row::new(GL_NAME_STACK_DEPTH, |c| c.legacy.render_mode.names.len().into()),
    Row::new(GL_MAX_NAME_STACK_DEPTH, |_| NAME_STACK_DEPTH.into()),
];
