//! Sampler objects (GL 4.6 §8.2).

use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::cell::Object;
use crate::gl::objects::sampler::{Border, SamplerObject};

impl Context {
    #[doc(alias = "gl{Gen,Create}Samplers")]
    pub fn create_samplers(&mut self, count: i32, names: Out<u32>) -> GlResult {
        self.shared.samplers.create(count, names, |name| Ok(SamplerObject::new(name)))
    }

    #[doc(alias = "glIsSampler")]
    pub fn is_sampler(&mut self, name: u32) -> bool {
        self.shared.samplers.get(name).is_some()
    }

    #[doc(alias = "glDeleteSamplers")]
    pub fn delete_samplers(&mut self, count: i32, names: In<u32>) -> GlResult {
        for &name in names.get(non_negative("count", count)?)?.iter() {
            self.shared.samplers.remove(name).inspect(|sampler| self.state.textures.unbind_sampler(sampler));
        }
        Ok(())
    }

    fn named_sampler(&self, name: u32) -> GlResult<Object<SamplerObject>> {
        self.shared.samplers.existing(name, "sampler")
    }

    #[doc(alias = "glBindSampler")]
    pub fn bind_sampler(&mut self, unit: u32, name: u32) -> GlResult {
        let unit = below("unit", unit, limits::TEXTURE_UNITS)?;
        let sampler = (name != 0).then(|| self.named_sampler(name)).transpose()?;
        self.state.textures.bind_sampler(unit, sampler);
        Ok(())
    }

    #[doc(alias = "glSamplerParameter{i,f}{,v}")]
    pub fn sampler_parameter<T: Number>(&mut self, name: u32, pname: u32, values: In<T>) -> GlResult {
        self.named_sampler(name)?.borrow_mut().set_parameter(self.api, pname, values, Border::Normalized)
    }

    #[doc(alias = "glSamplerParameterI{i,ui}v")]
    pub fn sampler_parameter_integer<T: Number>(&mut self, name: u32, pname: u32, values: In<T>) -> GlResult {
        self.named_sampler(name)?.borrow_mut().set_parameter(self.api, pname, values, Border::Integer)
    }

    #[doc(alias = "glGetSamplerParameter{i,f}v")]
    pub fn get_sampler_parameter<T: Number>(&mut self, name: u32, pname: u32, out: Out<T>) -> GlResult {
        self.named_sampler(name)?.borrow().state().get(self.api, pname, Border::Normalized, out)
    }

    #[doc(alias = "glGetSamplerParameterI{i,ui}v")]
    pub fn get_sampler_parameter_integer<T: Number>(&mut self, name: u32, pname: u32, out: Out<T>) -> GlResult {
        self.named_sampler(name)?.borrow().state().get(self.api, pname, Border::Integer, out)
    }
}
