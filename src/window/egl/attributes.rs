//! The attributes of a surface (EGL 1.5 §3.5).

use super::config::EglConfig;
use super::enums::*;
use super::surface::{EglSurface, no_surface};
use super::{Display, EglResult, bad_pair, unknown_attribute};
use crate::window::config::Config;
use crate::window::refusal::require;
use crate::window::thread::{self, Door};
use crate::window::{Attributes, attribute};

const UNKNOWN: i32 = -1;
/// The registry spells it in mixed case.
const EGL_VG_COLORSPACE_SRGB: i32 = EGL_GL_COLORSPACE_SRGB;

/// Checks the attributes of a kind of surface, and applies them to its config.
pub(super) fn configure(entry: EglConfig, list: Attributes, kind: i32) -> EglResult<Config> {
    let mut config = Config { double_buffered: kind != EGL_PIXMAP_BIT, ..entry.config };
    for &(name, value) in list {
        let refuse = |code, offer| Err(bad_pair(code, (name, value), offer));
        match (kind, name, value) {
            (_, EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB) => {
                require!(config.has_byte_channels(), EGL_BAD_MATCH, "sRGB was asked for, and needs 8-bit channels");
                config = config.with_srgb();
            }
            (_, EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_LINEAR)
            | (_, EGL_VG_COLORSPACE, EGL_VG_COLORSPACE_SRGB)
            | (_, EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_NONPRE)
            | (EGL_WINDOW_BIT, EGL_RENDER_BUFFER, EGL_BACK_BUFFER)
            | (EGL_WINDOW_BIT, EGL_PRESENT_OPAQUE_EXT, 0..=1)
            | (EGL_PBUFFER_BIT, EGL_WIDTH | EGL_HEIGHT, 0..)
            | (EGL_PBUFFER_BIT, EGL_LARGEST_PBUFFER | EGL_MIPMAP_TEXTURE, _)
            | (EGL_PBUFFER_BIT, EGL_TEXTURE_FORMAT, EGL_NO_TEXTURE | EGL_TEXTURE_RGB | EGL_TEXTURE_RGBA)
            | (EGL_PBUFFER_BIT, EGL_TEXTURE_TARGET, EGL_NO_TEXTURE | EGL_TEXTURE_2D) => {}
            (EGL_WINDOW_BIT, EGL_RENDER_BUFFER, EGL_SINGLE_BUFFER) => config.double_buffered = false,
            (EGL_PBUFFER_BIT, EGL_WIDTH | EGL_HEIGHT, _) => return refuse(EGL_BAD_PARAMETER, "sizes from 0"),
            (_, EGL_VG_COLORSPACE, EGL_VG_COLORSPACE_LINEAR) | (_, EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_PRE) => {
                return refuse(EGL_BAD_MATCH, "OpenVG's defaults");
            }
            _ => {
                let offer = "a linear or sRGB colour space, a window's render buffer, and a pbuffer's size and texture";
                return refuse(EGL_BAD_ATTRIBUTE, offer);
            }
        }
    }
    let [has_format, has_target] = [EGL_TEXTURE_FORMAT, EGL_TEXTURE_TARGET]
        .map(|name| attribute(list, name).is_some_and(|it| it != EGL_NO_TEXTURE));
    require!(has_format == has_target, EGL_BAD_MATCH, "a texture needs both a format and a target");
    let can_bind = !has_format || entry.can_be_texture(attribute(list, EGL_TEXTURE_FORMAT) == Some(EGL_TEXTURE_RGBA));
    require!(can_bind, EGL_BAD_ATTRIBUTE, "the config cannot be bound to a texture of that format");
    Ok(config)
}

impl EglSurface {
    pub(super) fn given(&self, name: i32, default: i32) -> i32 {
        attribute(&self.attributes, name).unwrap_or(default)
    }

    /// `None` for a pbuffer's attribute on another kind of surface, which leaves the result alone.
    fn query(&self, name: i32, is_current: bool) -> EglResult<Option<i32>> {
        let of_pbuffer = |default: i32| Ok(self.is_pbuffer().then(|| self.given(name, default)));
        Ok(Some(match name {
            EGL_WIDTH | EGL_HEIGHT => self.size(is_current)[usize::from(name == EGL_HEIGHT)] as i32,
            EGL_BUFFER_AGE_EXT => {
                require!(is_current, EGL_BAD_SURFACE, "only the surface that this thread draws to has an age");
                self.begin_frame().into()
            }
            EGL_CONFIG_ID => self.config.id,
            EGL_RENDER_BUFFER => self.render_buffer(),
            EGL_GL_COLORSPACE => self.given(name, EGL_GL_COLORSPACE_LINEAR),
            EGL_PRESENT_OPAQUE_EXT => self.given(name, 0),
            EGL_VG_COLORSPACE => EGL_VG_COLORSPACE_SRGB,
            EGL_VG_ALPHA_FORMAT => EGL_VG_ALPHA_FORMAT_NONPRE,
            EGL_HORIZONTAL_RESOLUTION | EGL_VERTICAL_RESOLUTION | EGL_PIXEL_ASPECT_RATIO => UNKNOWN,
            EGL_MULTISAMPLE_RESOLVE => EGL_MULTISAMPLE_RESOLVE_DEFAULT,
            EGL_SWAP_BEHAVIOR => self.given(name, EGL_BUFFER_DESTROYED),
            EGL_LARGEST_PBUFFER | EGL_MIPMAP_TEXTURE | EGL_MIPMAP_LEVEL => return of_pbuffer(0),
            EGL_TEXTURE_FORMAT | EGL_TEXTURE_TARGET => return of_pbuffer(EGL_NO_TEXTURE),
            _ => return Err(unknown_attribute(name, "a surface")),
        }))
    }
}

impl Display {
    pub fn query_surface(&self, handle: usize, name: i32) -> EglResult<Option<i32>> {
        self.surface(handle)?.query(name, thread::handles(Door::Egl).draw == handle)
    }

    pub fn set_surface_attribute(&self, handle: usize, name: i32, value: i32) -> EglResult {
        let mut surfaces = self.surfaces.lock();
        let surface = surfaces.get_mut(&handle).ok_or_else(|| no_surface(handle))?;
        let refuse = |code| Err(bad_pair(code, (name, value), "either swap behaviour, and the default resolve"));
        match (name, value) {
            (EGL_SWAP_BEHAVIOR, EGL_BUFFER_PRESERVED | EGL_BUFFER_DESTROYED)
            | (EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_DEFAULT)
            // Drawing goes to the nearest level that exists, and only the first does.
            | (EGL_MIPMAP_LEVEL, _) => {}
            (EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_BOX) => return refuse(EGL_BAD_MATCH),
            (EGL_SWAP_BEHAVIOR | EGL_MULTISAMPLE_RESOLVE, _) => return refuse(EGL_BAD_PARAMETER),
            _ => return refuse(EGL_BAD_ATTRIBUTE),
        }
        surface.attributes.retain(|pair| pair.0 != name);
        surface.attributes.push((name, value));
        Ok(())
    }
}
