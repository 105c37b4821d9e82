//! The colour buffers that a framebuffer draws to and reads from (GL 4.6 §17.4.1 and §18.2.1).

use super::attached::points;
use super::{BACK, COLORS, FRONT, Framebuffer, Side};
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;

/// A choice of colour buffer that was checked. It keeps the enum that it was made with, which queries return.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ColorBuffer {
    None,
    /// The default framebuffer's first choice: the back buffer, or the front one if its surface has no other.
    Natural,
    Front(u32),
    Back(u32),
    /// The front buffer, and for drawing also the back one if there is one.
    Both(u32),
    Attachment(usize),
}

impl ColorBuffer {
    pub fn point(self) -> Option<usize> {
        match self {
            ColorBuffer::None => None,
            ColorBuffer::Front(_) | ColorBuffer::Both(_) => Some(FRONT),
            ColorBuffer::Back(_) | ColorBuffer::Natural => Some(BACK),
            ColorBuffer::Attachment(point) => Some(point),
        }
    }

    pub fn name(self) -> u32 {
        match self {
            ColorBuffer::None => GL_NONE,
            ColorBuffer::Natural => GL_BACK,
            ColorBuffer::Front(name) | ColorBuffer::Back(name) | ColorBuffer::Both(name) => name,
            ColorBuffer::Attachment(point) => GL_COLOR_ATTACHMENT0 + point as u32,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Selection {
    draw: [ColorBuffer; COLORS],
    read: ColorBuffer,
}

impl Selection {
    pub fn new(framebuffer: u32) -> Selection {
        let first = if framebuffer == 0 { ColorBuffer::Natural } else { ColorBuffer::Attachment(0) };
        Selection { draw: only(first), read: first }
    }
}

fn only(first: ColorBuffer) -> [ColorBuffer; COLORS] {
    std::array::from_fn(|index| if index == 0 { first } else { ColorBuffer::None })
}

getters!(Framebuffer { selection: Selection });

impl Framebuffer {
    /// Draw buffer `index`, or the read buffer.
    pub fn selected(&self, side: Side, index: usize) -> ColorBuffer {
        if side == Side::Draw { self.selection.draw[index] } else { self.selection.read }
    }

    /// `has_back` says whether the default framebuffer's surface is double-buffered.
    fn color_buffer(&self, api: &Api, name: u32, has_back: bool) -> GlResult<ColorBuffer> {
        let is_default = self.name == 0;
        let existing = match name {
            GL_NONE => Some(ColorBuffer::None),
            GL_COLOR_ATTACHMENT0..=GL_COLOR_ATTACHMENT31 => {
                (!is_default).then_some(ColorBuffer::Attachment(points(name)?.start))
            }
            // OpenGL ES has one name for whichever buffer the surface is drawn in.
            GL_BACK if api.has(Feature::Es) => is_default.then_some(ColorBuffer::Back(name)),
            _ if api.has(Feature::Es) => return Err(GlError::bad_enum("the buffer", name)),
            GL_FRONT | GL_FRONT_LEFT => is_default.then_some(ColorBuffer::Front(name)),
            GL_LEFT | GL_FRONT_AND_BACK => is_default.then_some(ColorBuffer::Both(name)),
            GL_BACK | GL_BACK_LEFT => (is_default && has_back).then_some(ColorBuffer::Back(name)),
            GL_RIGHT | GL_FRONT_RIGHT | GL_BACK_RIGHT => None,
            GL_AUX0..=GL_AUX3 if api.has(Feature::LegacyBuffers) => None,
            _ => return Err(GlError::bad_enum("the buffer", name)),
        };
        existing.ok_or_else(|| error!(GL_INVALID_OPERATION, "the framebuffer has no {}", Named(name)))
    }

    pub fn set_draw_buffer(&mut self, api: &Api, name: u32, has_back: bool) -> GlResult {
        self.color_buffer(api, name, has_back).map(|buffer| self.selection.draw = only(buffer))
    }

    pub fn set_draw_buffers(&mut self, api: &Api, names: &[u32], has_back: bool) -> GlResult {
        let mut draw = only(ColorBuffer::None);
        for (index, &name) in names.iter().enumerate() {
            let is_several = matches!(name, GL_FRONT | GL_LEFT | GL_RIGHT | GL_FRONT_AND_BACK);
            require!(name != GL_BACK || names.len() == 1, GL_INVALID_OPERATION, "GL_BACK must stand alone");
            require!(!is_several, GL_INVALID_ENUM, "{} may name more than one buffer", Named(name));
            let buffer = self.color_buffer(api, name, has_back)?;
            require!(
                name == GL_NONE || !draw.contains(&buffer),
                GL_INVALID_OPERATION,
                "{} is named twice",
                Named(name)
            );
            draw[index] = buffer;
        }
        let is_in_place = |(index, buffer): (usize, &ColorBuffer)| buffer.point().is_none_or(|point| point == index);
        let suits_es = if self.name == 0 { names.len() == 1 } else { draw.iter().enumerate().all(is_in_place) };
        require!(
            suits_es || api.has(Feature::Desktop),
            GL_INVALID_OPERATION,
            "each draw buffer must be GL_NONE or the buffer of its own number"
        );
        self.selection.draw = draw;
        Ok(())
    }

    pub fn set_read_buffer(&mut self, api: &Api, name: u32, has_back: bool) -> GlResult {
        self.color_buffer(api, name, has_back).map(|buffer| self.selection.read = buffer)
    }

    pub fn restore_selection(&mut self, side: Side, saved: Selection) {
        match side {
            Side::Draw => self.selection.draw = saved.draw,
            Side::Read => self.selection.read = saved.read,
        }
    }
}
