//! Choosing the colour buffers to draw to and read from (GL 4.6 §17.4.1 and §18.2.1).

use super::attach::points;
use super::{BACK, COLORS, FRONT, Framebuffer, Side};
use crate::gl::names::Object;
use crate::gl::prelude::*;

/// The default framebuffer's first choice: the back buffer, or the front one if its surface has no other.
const NATURAL: u32 = u32::MAX;

/// The enums as they were given.
#[derive(Clone, Copy)]
pub(super) struct Selection {
    draw: [u32; COLORS],
    read: u32,
}

impl Selection {
    pub fn new(framebuffer: u32) -> Selection {
        let first = if framebuffer == 0 { NATURAL } else { GL_COLOR_ATTACHMENT0 };
        Selection { draw: only(first), read: first }
    }
}

fn only(first: u32) -> [u32; COLORS] {
    std::array::from_fn(|index| if index == 0 { first } else { GL_NONE })
}

/// Each side's framebuffer, and what it had selected.
pub struct SavedSelection([(Object<Framebuffer>, Selection); 2]);

impl Context {
    pub(super) fn is_double_buffered(&self, side: Side) -> bool {
        self.is_default(side) && self.surface(side).is_some_and(|surface| surface.buffers().back.is_some())
    }

    /// The enum that draw buffer `index`, or the read buffer, has.
    pub(super) fn selected(&self, side: Side, index: usize) -> u32 {
        let selection = &self.framebuffer(side).borrow().selection;
        match if side == Side::Draw { selection.draw[index] } else { selection.read } {
            NATURAL if self.is_double_buffered(side) => GL_BACK,
            NATURAL if self.surface(side).is_some() => GL_FRONT,
            NATURAL => GL_NONE,
            name => name,
        }
    }

    pub fn draws_to_front_and_back(&self) -> bool {
        matches!(self.selected(Side::Draw, 0), GL_FRONT_AND_BACK | GL_LEFT) && self.is_double_buffered(Side::Draw)
    }

    /// The attachment point behind each draw buffer. A choice of both front and back takes the first two.
    pub(super) fn draw_points(&self) -> [Option<usize>; COLORS] {
        let mut points = std::array::from_fn(|index| point_of(self.selected(Side::Draw, index)));
        if self.draws_to_front_and_back() {
            points[1] = Some(BACK);
        }
        points
    }

    /// The draw buffer whose mask and blending apply to an entry of `draw_points`.
    pub fn draw_buffer_of(&self, entry: usize) -> usize {
        if entry == 1 && self.draws_to_front_and_back() { 0 } else { entry }
    }

    pub fn target_masks(&self) -> [[bool; 4]; COLORS] {
        std::array::from_fn(|entry| self.color.masks[self.draw_buffer_of(entry)])
    }

    pub(super) fn read_point(&self) -> Option<usize> {
        point_of(self.selected(Side::Read, 0))
    }

    fn check_buffer(&self, side: Side, name: u32) -> GlResult {
        let is_default = self.is_default(side);
        let exists = match name {
            GL_NONE => true,
            GL_COLOR_ATTACHMENT0..=GL_COLOR_ATTACHMENT31 => points(name).map(|_| !is_default)?,
            GL_FRONT | GL_FRONT_LEFT | GL_LEFT | GL_FRONT_AND_BACK => is_default,
            GL_BACK | GL_BACK_LEFT => self.is_double_buffered(side),
            GL_RIGHT | GL_FRONT_RIGHT | GL_BACK_RIGHT => false,
            GL_AUX0..=GL_AUX3 if self.is_compatibility() => false,
            _ => return Err(GlError::bad_enum("the buffer", name)),
        };
        require!(exists, GL_INVALID_OPERATION, "the framebuffer has no {}", Named(name));
        Ok(())
    }

    #[doc(alias = "glDrawBuffer")]
    pub fn draw_buffer(&mut self, name: u32) -> GlResult {
        self.check_buffer(Side::Draw, name)?;
        self.framebuffer(Side::Draw).borrow_mut().selection.draw = only(name);
        Ok(())
    }

    #[doc(alias = "glDrawBuffers")]
    pub fn draw_buffers(&mut self, count: i32, names: In<u32>) -> GlResult {
        let names = names.get(below("n", non_negative("n", count)? as u32, COLORS + 1)?)?;
        let mut draw = only(GL_NONE);
        for (index, &name) in names.iter().enumerate() {
            let is_several =
                matches!(name, GL_FRONT | GL_LEFT | GL_RIGHT | GL_FRONT_AND_BACK) || (name == GL_BACK && count > 1);
            require!(!is_several, GL_INVALID_ENUM, "{} may name more than one buffer", Named(name));
            self.check_buffer(Side::Draw, name)?;
            require!(name == GL_NONE || !draw.contains(&name), GL_INVALID_OPERATION, "{} is named twice", Named(name));
            draw[index] = name;
        }
        self.framebuffer(Side::Draw).borrow_mut().selection.draw = draw;
        Ok(())
    }

    #[doc(alias = "glReadBuffer")]
    pub fn read_buffer(&mut self, name: u32) -> GlResult {
        self.check_buffer(Side::Read, name)?;
        self.framebuffer(Side::Read).borrow_mut().selection.read = name;
        Ok(())
    }

    pub fn save_selection(&self) -> SavedSelection {
        SavedSelection(self.framebuffers.bound.each_ref().map(|bound| (bound.clone(), bound.borrow().selection)))
    }

    /// The choices go back to the framebuffers that they came from, whichever are bound now.
    pub fn restore_selection(&mut self, SavedSelection([draw, read]): SavedSelection, groups: u32) {
        if groups & GL_COLOR_BUFFER_BIT != 0 {
            draw.0.borrow_mut().selection.draw = draw.1.draw;
        }
        if groups & GL_PIXEL_MODE_BIT != 0 {
            read.0.borrow_mut().selection.read = read.1.read;
        }
    }
}

fn point_of(name: u32) -> Option<usize> {
    match name {
        GL_NONE => None,
        GL_BACK | GL_BACK_LEFT => Some(BACK),
        GL_COLOR_ATTACHMENT0.. => Some((name - GL_COLOR_ATTACHMENT0) as usize),
        _ => Some(FRONT),
    }
}
