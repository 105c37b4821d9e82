//! Renderbuffer objects (GL 4.6 §9.2.4).

use crate::gl::api::format::InternalFormat;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::cell::Object;
use crate::gl::objects::renderbuffer::Renderbuffer;

impl Context {
    #[doc(alias = "glRenderbufferStorageMultisample")]
    pub fn renderbuffer_storage_multisample(
        &mut self,
        target: u32,
        samples: i32,
        internal: u32,
        sides: &[i32],
    ) -> GlResult {
        self.bound_renderbuffer(target)?.borrow_mut().set_storage(self.renderbuffer_format(internal)?, samples, sides)
    }

    #[doc(alias = "glGetRenderbufferParameteriv{,OES}")]
    pub fn get_renderbuffer_parameter(&mut self, target: u32, pname: u32, out: Out<i32>) -> GlResult {
        self.bound_renderbuffer(target)?.borrow().parameter(self.api, pname).map(|value| out.set(value))
    }

    #[doc(alias = "glGenRenderbuffers{,OES}")]
    pub fn gen_renderbuffers(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.shared.renderbuffers.generate(count, names)
    }

    #[doc(alias = "glIsRenderbuffer{,OES}")]
    pub fn is_renderbuffer(&mut self, name: u32) -> bool {
        self.shared.renderbuffers.get(name).is_some()
    }

    #[doc(alias = "glDeleteRenderbuffers{,OES}")]
    pub fn delete_renderbuffers(&mut self, count: i32, names: In<u32>) -> GlResult {
        for &name in names.get(non_negative("n", count)?)?.iter() {
            if let Some(deleted) = self.shared.renderbuffers.remove(name) {
                self.state.framebuffers.release_renderbuffer(deleted);
            }
        }
        Ok(())
    }

    #[doc(alias = "glBindRenderbuffer")]
    pub fn bind_renderbuffer(&mut self, target: u32, name: u32) -> GlResult {
        one_of("target", target, &[GL_RENDERBUFFER])?;
        self.shared.renderbuffers.require_bindable(self.api, name, "renderbuffer")?;
        self.bind_any_renderbuffer(target, name)
    }

    /// The extension takes names that were never generated.
    #[doc(alias = "glBindRenderbuffer{EXT,OES}")]
    pub fn bind_any_renderbuffer(&mut self, target: u32, name: u32) -> GlResult {
        one_of("target", target, &[GL_RENDERBUFFER])?;
        let create = || Renderbuffer::new(name);
        self.state
            .framebuffers
            .bind_renderbuffer((name != 0).then(|| self.shared.renderbuffers.get_or_create(name, create)));
        Ok(())
    }

    fn bound_renderbuffer(&self, target: u32) -> GlResult<&Object<Renderbuffer>> {
        one_of("target", target, &[GL_RENDERBUFFER])?;
        self.state.framebuffers.renderbuffer().ok_or_else(|| error!(GL_INVALID_OPERATION, "no renderbuffer is bound"))
    }

    pub(in crate::gl) fn renderable_format(&self, name: u32) -> GlResult<&'static InternalFormat> {
        let format = self.renderbuffer_format(name)?;
        if format.is_renderable() { Ok(format) } else { Err(GlError::bad_enum("internalformat", name)) }
    }

    fn renderbuffer_format(&self, name: u32) -> GlResult<&'static InternalFormat> {
        let format = InternalFormat::find(self.api, name).filter(|format| format.suits_renderbuffers());
        format.ok_or_else(|| GlError::bad_enum("internalformat", name))
    }

    #[doc(alias = "glRenderbufferStorage{,OES}")]
    pub fn renderbuffer_storage(&mut self, target: u32, internal: u32, sides: &[i32]) -> GlResult {
        self.renderbuffer_storage_multisample(target, 0, internal, sides)
    }

    #[doc(alias = "glCreateRenderbuffers")]
    pub fn create_renderbuffers(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.shared.renderbuffers.create(count, names, |name| Ok(Renderbuffer::new(name)))
    }

    #[doc(alias = "glNamedRenderbufferStorage")]
    pub fn named_renderbuffer_storage(&mut self, name: u32, internal: u32, sides: &[i32]) -> GlResult {
        self.named_renderbuffer_multisample(name, 0, internal, sides)
    }

    #[doc(alias = "glNamedRenderbufferStorageMultisample")]
    pub fn named_renderbuffer_multisample(
        &mut self,
        name: u32,
        samples: i32,
        internal: u32,
        sides: &[i32],
    ) -> GlResult {
        let renderbuffer = self.shared.renderbuffers.existing(name, "renderbuffer")?;
        renderbuffer.borrow_mut().set_storage(self.renderbuffer_format(internal)?, samples, sides)
    }

    #[doc(alias = "glGetNamedRenderbufferParameteriv")]
    pub fn get_named_renderbuffer_parameter(&mut self, name: u32, pname: u32, out: Out<i32>) -> GlResult {
        self.shared
            .renderbuffers
            .existing(name, "renderbuffer")?
            .borrow()
            .parameter(self.api, pname)
            .map(|value| out.set(value))
    }

    #[doc(alias = "glEGLImageTargetRenderbufferStorageOES")]
    pub fn egl_image_renderbuffer(&mut self, target: u32, handle: Address) -> GlResult {
        self.bound_renderbuffer(target)?.borrow_mut().adopt(self.egl_image(handle)?)
    }
}
