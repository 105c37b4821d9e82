//! Images (EGL 1.5 §3.9). Their texels are always preserved.

use tilegl_system::lock;

use super::enums::*;
use super::{Display, EglResult, bad_pair, debug, name_of};
use crate::gl::{ImageSource, SourceError, TextureTarget as Target};
use crate::window::refusal::refusal;
use crate::window::table::register;
use crate::window::{Attributes, attribute};

fn source(target: i32, attributes: Attributes) -> EglResult<ImageSource> {
    let known = [EGL_IMAGE_PRESERVED, EGL_GL_TEXTURE_LEVEL, EGL_GL_TEXTURE_ZOFFSET];
    if let Some(&pair) = attributes.iter().find(|pair| !known.contains(&pair.0)) {
        return Err(bad_pair(EGL_BAD_PARAMETER, pair, "a level, a slice and EGL_IMAGE_PRESERVED"));
    }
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
        _ => {
            let asked = name_of(target);
            return Err(refusal!(
                EGL_BAD_PARAMETER,
                "{asked} was asked for; on offer: GL's textures and renderbuffers"
            ));
        }
    })
}

impl Display {
    pub fn create_image(&self, context: usize, target: i32, name: usize, attributes: Attributes) -> EglResult<usize> {
        let context = (context != 0).then(|| self.context(context)).transpose()?;
        let source = source(target, attributes)?;
        let unsuitable =
            || refusal!(EGL_BAD_PARAMETER, "{name} does not name a complete object for {}", name_of(target));
        let name = u32::try_from(name).map_err(|_| unsuitable())?;
        let context = context.ok_or_else(|| refusal!(EGL_BAD_CONTEXT, "an image of a GL object needs its context"))?;
        let image =
            context.cell.with_shared(|shared| shared.lend_image(name, source)).map_err(|error| match error {
                SourceError::Unsuitable => unsuitable(),
                SourceError::NoSuchLevel => refusal!(EGL_BAD_MATCH, "texture {name} has no such level"),
                SourceError::AlreadySibling => refusal!(EGL_BAD_ACCESS, "object {name} is part of an image already"),
            })?;
        Ok(register(&mut lock(&self.images), image))
    }

    pub(super) fn has_image(&self, image: usize) -> bool {
        lock(&self.images).contains_key(&image)
    }

    pub fn destroy_image(&self, image: usize) -> EglResult {
        lock(&self.images)
            .remove(&image)
            .map(|_| debug::forget(image))
            .ok_or_else(|| refusal!(EGL_BAD_PARAMETER, "{image:#x} is not an image of the display"))
    }
}
