//! Images (EGL 1.5 §3.9). Their texels are always preserved.

use tilegl_system::lock;

use super::enums::*;
use super::{Display, EglResult, require};
use crate::gl::{ImageSource, SourceError, TextureTarget as Target};
use crate::window::table::register;
use crate::window::{Attributes, attribute};

fn source(target: i32, attributes: Attributes) -> EglResult<ImageSource> {
    let known = [EGL_IMAGE_PRESERVED, EGL_GL_TEXTURE_LEVEL, EGL_GL_TEXTURE_ZOFFSET];
    require(attributes.iter().all(|pair| known.contains(&pair.0)), EGL_BAD_PARAMETER)?;
    let [level, slice] =
        [EGL_GL_TEXTURE_LEVEL, EGL_GL_TEXTURE_ZOFFSET].map(|name| attribute(attributes, name).unwrap_or(0) as u32);
    let texture = |target, face, slice| ImageSource::Texture { target, face, level: level as usize, slice };
    Ok(match target {
        EGL_GL_TEXTURE_2D => texture(Target::Two, 0, 0),
        EGL_GL_TEXTURE_3D => texture(Target::Three, 0, slice),
        EGL_GL_TEXTURE_CUBE_MAP_POSITIVE_X..=EGL_GL_TEXTURE_CUBE_MAP_NEGATIVE_Z => {
            texture(Target::Cube, (target - EGL_GL_TEXTURE_CUBE_MAP_POSITIVE_X) as usize, 0)
        }
        EGL_GL_RENDERBUFFER => ImageSource::Renderbuffer,
        _ => return Err(EGL_BAD_PARAMETER),
    })
}

impl Display {
    pub fn create_image(&self, context: usize, target: i32, name: usize, attributes: Attributes) -> EglResult<usize> {
        let context = (context != 0).then(|| self.context(context)).transpose()?;
        let (source, name) = (source(target, attributes)?, u32::try_from(name).map_err(|_| EGL_BAD_PARAMETER)?);
        let image = context.ok_or(EGL_BAD_CONTEXT)?.cell.with_shared(|shared| shared.lend_image(name, source));
        let image = image.map_err(|error| match error {
            SourceError::Unsuitable => EGL_BAD_PARAMETER,
            SourceError::NoSuchLevel => EGL_BAD_MATCH,
            SourceError::AlreadySibling => EGL_BAD_ACCESS,
        })?;
        Ok(register(&mut lock(&self.images), image))
    }

    pub fn destroy_image(&self, image: usize) -> EglResult {
        lock(&self.images).remove(&image).map(drop).ok_or(EGL_BAD_PARAMETER)
    }
}
