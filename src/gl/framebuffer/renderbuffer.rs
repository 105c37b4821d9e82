//! Renderbuffer objects (GL 4.6 §9.2.4).

use super::attach::Attached;
use crate::gl::format::InternalFormat;
use crate::gl::names::{Object, unbind};
use crate::gl::pixel::checked_size;
use crate::gl::prelude::*;
use crate::gl::texture::{Description, Level, Target, rounded_samples};

pub struct Renderbuffer {
    pub name: u32,
    pub storage: Option<Level>,
}

impl Context {
    #[doc(alias = "glGenRenderbuffers")]
    pub fn gen_renderbuffers(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.shared.renderbuffers.generate(count, names)
    }

    #[doc(alias = "glIsRenderbuffer")]
    pub fn is_renderbuffer(&mut self, name: u32) -> bool {
        self.shared.renderbuffers.get(name).is_some()
    }

    #[doc(alias = "glDeleteRenderbuffers")]
    pub fn delete_renderbuffers(&mut self, count: i32, names: In<u32>) -> GlResult {
        for &name in names.get(non_negative("n", count)?)?.iter() {
            if let Some(deleted) = self.shared.renderbuffers.remove(name) {
                unbind(&mut self.framebuffers.renderbuffer, &deleted);
                self.detach_where(
                    |attached| matches!(attached, Attached::Renderbuffer(own) if Object::ptr_eq(own, &deleted)),
                );
            }
        }
        Ok(())
    }

    #[doc(alias = "glBindRenderbuffer")]
    pub fn bind_renderbuffer(&mut self, target: u32, name: u32) -> GlResult {
        one_of("target", target, &[GL_RENDERBUFFER])?;
        let is_known = name == 0 || self.is_compatibility() || self.shared.renderbuffers.is_reserved(name);
        require!(is_known, GL_INVALID_OPERATION, "{name} is not a renderbuffer's name");
        self.bind_any_renderbuffer(target, name)
    }

    /// The extension takes names that were never generated.
    #[doc(alias = "glBindRenderbufferEXT")]
    pub fn bind_any_renderbuffer(&mut self, target: u32, name: u32) -> GlResult {
        one_of("target", target, &[GL_RENDERBUFFER])?;
        let create = || Renderbuffer { name, storage: None };
        self.framebuffers.renderbuffer = (name != 0).then(|| self.shared.renderbuffers.get_or_create(name, create));
        Ok(())
    }

    fn bound_renderbuffer(&self, target: u32) -> GlResult<&Object<Renderbuffer>> {
        one_of("target", target, &[GL_RENDERBUFFER])?;
        self.framebuffers.renderbuffer.as_ref().ok_or_else(|| error!(GL_INVALID_OPERATION, "no renderbuffer is bound"))
    }

    pub fn renderable_format(&self, name: u32) -> GlResult<&'static InternalFormat> {
        let format = self.renderbuffer_format(name)?;
        if format.is_renderable() { Ok(format) } else { Err(GlError::bad_enum("internalformat", name)) }
    }

    fn renderbuffer_format(&self, name: u32) -> GlResult<&'static InternalFormat> {
        let format = self.internal_format(name).filter(|format| format.suits_renderbuffers());
        format.ok_or_else(|| GlError::bad_enum("internalformat", name))
    }

    #[doc(alias = "glRenderbufferStorage")]
    pub fn renderbuffer_storage(&mut self, target: u32, internal: u32, sides: &[i32]) -> GlResult {
        self.renderbuffer_storage_multisample(target, 0, internal, sides)
    }

    #[doc(alias = "glRenderbufferStorageMultisample")]
    pub fn renderbuffer_storage_multisample(
        &mut self,
        target: u32,
        samples: i32,
        internal: u32,
        sides: &[i32],
    ) -> GlResult {
        let (renderbuffer, format) = (self.bound_renderbuffer(target)?, self.renderbuffer_format(internal)?);
        let (samples, size) = (non_negative("samples", samples)?, checked_size(sides)?);
        // ARB_internalformat_query makes this the error for a count past the format's own limit.
        require!(
            samples <= limits::SAMPLES,
            GL_INVALID_OPERATION,
            "samples is {samples}, and the limit is {}",
            limits::SAMPLES
        );
        let description =
            Description { samples: rounded_samples(samples as u32), ..Description::new(Target::Two, format, size) };
        description.check_limits(0)?;
        let storage = &mut renderbuffer.borrow_mut().storage;
        if storage.as_ref().is_none_or(|known| known.description != description || known.is_shared()) {
            *storage = Some(Level::new(description)?);
        }
        Ok(())
    }

    #[doc(alias = "glEGLImageTargetRenderbufferStorageOES")]
    pub fn egl_image_renderbuffer(&mut self, target: u32, handle: Address) -> GlResult {
        let (renderbuffer, image) = (self.bound_renderbuffer(target)?, self.egl_image(handle)?);
        let format = image.description.format;
        require!(format.suits_renderbuffers(), GL_INVALID_OPERATION, "{} cannot be drawn to", Named(format.name));
        renderbuffer.borrow_mut().storage = Some(image);
        Ok(())
    }

    #[doc(alias = "glGetRenderbufferParameteriv")]
    pub fn get_renderbuffer_parameter(&mut self, target: u32, pname: u32, out: Out<i32>) -> GlResult {
        let description = self.bound_renderbuffer(target)?.borrow().storage.as_ref().map(|level| level.description);
        let bits = |component| description.map(|known| known.format.bits(component).into());
        let value = match pname {
            GL_RENDERBUFFER_WIDTH => description.map(|known| known.size[0]),
            GL_RENDERBUFFER_HEIGHT => description.map(|known| known.size[1]),
            GL_RENDERBUFFER_SAMPLES => description.map(|known| known.samples),
            GL_RENDERBUFFER_INTERNAL_FORMAT => Some(description.map_or(GL_RGBA, |known| known.format.name)),
            GL_RENDERBUFFER_RED_SIZE..=GL_RENDERBUFFER_ALPHA_SIZE => bits(GL_RED + pname - GL_RENDERBUFFER_RED_SIZE),
            GL_RENDERBUFFER_DEPTH_SIZE => bits(GL_DEPTH_COMPONENT),
            GL_RENDERBUFFER_STENCIL_SIZE => bits(GL_STENCIL_INDEX),
            _ => return Err(GlError::bad_enum("pname", pname)),
        };
        out.set(value.unwrap_or(0) as i32);
        Ok(())
    }
}
