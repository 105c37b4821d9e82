//! The parameters of a framebuffer (GL 4.6 §9.2.1 and §9.2.3).

use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::cell::Object;
use crate::gl::objects::framebuffer::empty::MOST;
use crate::gl::objects::framebuffer::{Framebuffer, Side};

impl Context {
    /// Most are what `glGet…` would say if the framebuffer were bound.
    fn framebuffer_parameter(&mut self, framebuffer: Object<Framebuffer>, pname: u32) -> GlResult<Values> {
        let side = match pname {
            _ if self.api.has(Feature::Es) => return framebuffer.borrow().parameter(pname).map(Values::from),
            GL_DOUBLEBUFFER | GL_STEREO | GL_SAMPLES | GL_SAMPLE_BUFFERS => Side::Draw,
            GL_IMPLEMENTATION_COLOR_READ_FORMAT | GL_IMPLEMENTATION_COLOR_READ_TYPE => Side::Read,
            _ => return framebuffer.borrow().parameter(pname).map(Values::from),
        };
        self.while_bound(side, framebuffer, |c| c.queried(pname))
    }

    #[doc(alias = "glFramebufferParameteri")]
    pub fn set_framebuffer_parameter(&mut self, target: u32, pname: u32, value: i32) -> GlResult {
        self.state.framebuffer(Side::from_gl(target)?).borrow_mut().set_parameter(pname, value)
    }

    #[doc(alias = "glNamedFramebufferParameteri")]
    pub fn set_named_framebuffer_parameter(&mut self, name: u32, pname: u32, value: i32) -> GlResult {
        self.named_framebuffer(name)?.borrow_mut().set_parameter(pname, value)
    }

    #[doc(alias = "glGetFramebufferParameteriv")]
    pub fn get_framebuffer_parameter(&mut self, target: u32, pname: u32, out: Out<i32>) -> GlResult {
        let framebuffer = self.state.framebuffer(Side::from_gl(target)?).clone();
        self.framebuffer_parameter(framebuffer, pname).map(|values| values.write(out))
    }

    #[doc(alias = "glGetNamedFramebufferParameteriv")]
    pub fn get_named_framebuffer_parameter(&mut self, name: u32, pname: u32, out: Out<i32>) -> GlResult {
        self.framebuffer_parameter(self.named_framebuffer(name)?, pname).map(|values| values.write(out))
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_MAX_FRAMEBUFFER_WIDTH, |_| MOST[0].into()).needs(Feature::Shaders),
    Row::new(GL_MAX_FRAMEBUFFER_HEIGHT, |_| MOST[1].into()).needs(Feature::Shaders),
    Row::new(GL_MAX_FRAMEBUFFER_LAYERS, |_| MOST[2].into()).needs(Feature::Shaders),
    Row::new(GL_MAX_FRAMEBUFFER_SAMPLES, |_| MOST[3].into()).needs(Feature::Shaders),
];
