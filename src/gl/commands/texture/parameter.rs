//! `glTexParameter` (GL 4.6 §8.10).

use crate::gl::api::Api;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::objects::sampler::Border;
use crate::gl::objects::texture::Texture;
use crate::gl::objects::texture::target::Target;

fn target_with_parameters(api: &Api, name: u32) -> GlResult<Target> {
    Some(Target::from_gl(api, name)?)
        .filter(|&target| target != Target::Buffer)
        .ok_or_else(|| GlError::bad_enum("target", name))
}

impl Context {
    /// The border colour is reported as fragments would see it.
    pub(super) fn write_tex_parameter<T: Number>(
        &self,
        texture: &Texture,
        pname: u32,
        border: Border,
        out: Out<T>,
    ) -> GlResult {
        if pname != GL_TEXTURE_BORDER_COLOR || border != Border::Normalized {
            return texture.get_parameter(self.api, pname, border, out);
        }
        self.api.admit_texture_parameter(pname)?;
        self.state.queried_color(texture.border_color()).write(out);
        Ok(())
    }

    #[doc(alias = "glTexParameter{i,f}{,v}")]
    pub fn tex_parameter<T: Number>(&mut self, target: u32, pname: u32, values: In<T>) -> GlResult {
        self.state.bound_texture(target_with_parameters(self.api, target)?).borrow_mut().set_parameter(
            self.api,
            pname,
            values,
            Border::Normalized,
        )
    }

    #[doc(alias = "glTexParameterI{i,ui}v")]
    pub fn tex_parameter_integer<T: Number>(&mut self, target: u32, pname: u32, values: In<T>) -> GlResult {
        self.state.bound_texture(target_with_parameters(self.api, target)?).borrow_mut().set_parameter(
            self.api,
            pname,
            values,
            Border::Integer,
        )
    }

    #[doc(alias = "glGetTexParameter{i,f}v")]
    pub fn get_tex_parameter<T: Number>(&mut self, target: u32, pname: u32, out: Out<T>) -> GlResult {
        self.write_tex_parameter(
            &self.state.bound_texture(target_with_parameters(self.api, target)?).borrow(),
            pname,
            Border::Normalized,
            out,
        )
    }

    #[doc(alias = "glGetTexParameterI{i,ui}v")]
    pub fn get_tex_parameter_integer<T: Number>(&mut self, target: u32, pname: u32, out: Out<T>) -> GlResult {
        self.write_tex_parameter(
            &self.state.bound_texture(target_with_parameters(self.api, target)?).borrow(),
            pname,
            Border::Integer,
            out,
        )
    }
}
