//! The framebuffers that are bound, and the surfaces behind the default one.

use std::rc::Rc;
use std::sync::Arc;

use tilegl_raster::{Extent, Renderer};

use super::State;
use super::group::Changes;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::objects::cell::{Object, Tracked, unbind};
use crate::gl::objects::framebuffer::attached::Attached;
use crate::gl::objects::framebuffer::select::ColorBuffer;
use crate::gl::objects::framebuffer::{BACK, COLORS, Framebuffer, Side};
use crate::gl::objects::renderbuffer::Renderbuffer;
use crate::gl::objects::surface::Surface;

pub struct Framebuffers {
    default: Object<Framebuffer>,
    /// By [`Side`].
    bound: [Object<Framebuffer>; 2],
    renderbuffer: Option<Object<Renderbuffer>>,
    /// Handed out again while it is right, so that draws can tell by its identity that they share a pass.
    pub(super) last_targets: Tracked<Option<Arc<tilegl_raster::Framebuffer>>>,
    changes: Changes,
}

tracks_changes!(Framebuffers);

impl Framebuffers {
    pub(super) fn new() -> Framebuffers {
        let default = Tracked::object(Framebuffer::new(0));
        Framebuffers {
            bound: [default.clone(), default.clone()],
            default,
            renderbuffer: None,
            last_targets: Tracked::default(),
            changes: Changes::NONE,
        }
    }

    pub fn default_object(&self) -> &Object<Framebuffer> {
        &self.default
    }

    /// `None` stands for the default framebuffer.
    pub fn bind(&mut self, side: Side, framebuffer: Option<Object<Framebuffer>>) {
        let (bound, framebuffer) =
            (&mut self.bound[side as usize], framebuffer.unwrap_or_else(|| self.default.clone()));
        self.changes.mark_if(Changes::FRAMEBUFFER, side == Side::Draw && !Rc::ptr_eq(bound, &framebuffer));
        *bound = framebuffer;
    }

    pub fn release(&mut self, deleted: &Object<Framebuffer>) {
        for side in [Side::Draw, Side::Read] {
            if Rc::ptr_eq(&self.bound[side as usize], deleted) {
                self.bind(side, None);
            }
        }
    }

    /// A deleted image leaves the framebuffers that are bound, and stays in the others.
    pub fn detach(&self, deleted: &Attached) {
        let holds = |framebuffer: &&Object<Framebuffer>| {
            framebuffer.borrow().attachments().iter().flatten().any(|attached| attached.is_same(deleted))
        };
        self.bound.iter().filter(holds).for_each(|framebuffer| framebuffer.borrow_mut().detach(deleted));
    }

    pub fn renderbuffer(&self) -> Option<&Object<Renderbuffer>> {
        self.renderbuffer.as_ref()
    }

    pub fn bind_renderbuffer(&mut self, renderbuffer: Option<Object<Renderbuffer>>) {
        self.renderbuffer = renderbuffer;
    }

    pub fn release_renderbuffer(&mut self, deleted: Object<Renderbuffer>) {
        unbind(&mut self.renderbuffer, &deleted);
        self.detach(&Attached::Renderbuffer(deleted));
    }
}

#[derive(Default)]
pub struct Surfaces {
    /// By [`Side`].
    attached: [Option<Arc<dyn Surface>>; 2],
    ever_attached: bool,
    pub(super) are_linear: bool,
    changes: Changes,
}

tracks_changes!(Surfaces);

impl Surfaces {
    pub fn get(&self, side: Side) -> Option<&Arc<dyn Surface>> {
        self.attached[side as usize].as_ref()
    }

    pub fn set_linear(&mut self, are_linear: bool) {
        self.changes.assign(Changes::FRAMEBUFFER, &mut self.are_linear, are_linear);
    }

    pub fn has_back(&self, side: Side) -> bool {
        self.get(side).is_some_and(|surface| surface.buffers().back.is_some())
    }

    /// Says whether this is the first surface to draw to that the context has had.
    pub fn attach(&mut self, draw: Option<Arc<dyn Surface>>, read: Option<Arc<dyn Surface>>) -> bool {
        let is_first = draw.is_some() && !std::mem::replace(&mut self.ever_attached, true);
        self.attached = [draw, read];
        self.changes |= Changes::FRAMEBUFFER;
        is_first
    }

    /// A frame is over, and the window system may change their images.
    pub fn let_go(&mut self) {
        self.changes |= Changes::SURFACES;
    }

    /// `corner` is the viewport's upper right one. Unless they `are_drawn_to`, no description has their images.
    pub fn refresh(&mut self, corner: [u32; 2], are_drawn_to: bool, renderer: &mut Renderer) {
        self.get(Side::Draw).inspect(|surface| surface.refresh(corner, renderer));
        self.changes.mark_if(Changes::SURFACES, are_drawn_to);
    }
}

impl State {
    pub fn framebuffer(&self, side: Side) -> &Object<Framebuffer> {
        &self.framebuffers.bound[side as usize]
    }

    /// Draw buffer `index`, or the read buffer.
    pub fn selected(&self, side: Side, index: usize) -> ColorBuffer {
        match self.framebuffer(side).borrow().selected(side, index) {
            ColorBuffer::Natural if self.surfaces.has_back(side) => ColorBuffer::Back(GL_BACK),
            ColorBuffer::Natural if self.surface(side).is_some() => {
                ColorBuffer::Front(if self.api.has(Feature::Es) { GL_BACK } else { GL_FRONT })
            }
            ColorBuffer::Natural => ColorBuffer::None,
            buffer => buffer,
        }
    }

    pub fn draws_to_front_and_back(&self) -> bool {
        matches!(self.framebuffer(Side::Draw).borrow().selected(Side::Draw, 0), ColorBuffer::Both(_))
            && self.is_double_buffered(Side::Draw)
    }

    pub fn is_default(&self, side: Side) -> bool {
        self.framebuffer(side).borrow().name() == 0
    }

    pub fn draws_to_default_framebuffer(&self) -> bool {
        self.is_default(Side::Draw)
    }

    pub fn is_double_buffered(&self, side: Side) -> bool {
        self.is_default(side) && self.surface(side).is_some_and(|surface| surface.buffers().back.is_some())
    }

    /// The attachment point behind each draw buffer. A choice of both front and back takes the first two.
    pub fn draw_points(&self) -> [Option<usize>; COLORS] {
        let mut points = std::array::from_fn(|index| self.selected(Side::Draw, index).point());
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
        std::array::from_fn(|entry| self.color.masks()[self.draw_buffer_of(entry)])
    }

    pub fn read_point(&self) -> Option<usize> {
        self.selected(Side::Read, 0).point()
    }

    /// The size and samples of a framebuffer, or its status if it is not complete.
    pub fn framebuffer_extent(&self, side: Side) -> Result<Extent, u32> {
        if !self.is_default(side) {
            return self.framebuffer(side).borrow().extent(self.api);
        }
        let buffers = self.surface(side).ok_or(GL_FRAMEBUFFER_UNDEFINED)?.buffers();
        Ok(Extent { samples: buffers.samples, ..Extent::flat(buffers.width, buffers.height) })
    }

    pub fn complete_extent(&self, side: Side) -> GlResult<Extent> {
        self.framebuffer_extent(side).map_err(|status| {
            let which = if side == Side::Draw { "draw" } else { "read" };
            error!(GL_INVALID_FRAMEBUFFER_OPERATION, "the {which} framebuffer is {}", Named(status))
        })
    }
}
