//! The parameters of textures and samplers that not every context has.

use super::Api;
use super::features::Feature;
use crate::gl::base::prelude::*;

fn feature_of(pname: u32) -> Feature {
    match pname {
        GL_TEXTURE_MAG_FILTER..=GL_TEXTURE_WRAP_T | GL_TEXTURE_MAX_ANISOTROPY => Feature::Base,
        GL_GENERATE_MIPMAP => Feature::GeneratedMipmaps,
        GL_DEPTH_TEXTURE_MODE | GL_TEXTURE_PRIORITY | GL_TEXTURE_RESIDENT => Feature::LegacyFormats,
        GL_TEXTURE_LOD_BIAS | GL_TEXTURE_SWIZZLE_RGBA | GL_TEXTURE_TARGET | GL_TEXTURE_CUBE_MAP_SEAMLESS => {
            Feature::Desktop
        }
        GL_REQUIRED_TEXTURE_IMAGE_UNITS_OES => Feature::Es2,
        _ => Feature::Shaders,
    }
}

impl Api {
    /// Refuses the names that other kinds of context have.
    pub fn admit_texture_parameter(&self, pname: u32) -> GlResult {
        if self.has(feature_of(pname)) { Ok(()) } else { Err(GlError::bad_enum("pname", pname)) }
    }
}
