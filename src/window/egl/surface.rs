//! Windows, pixmaps and pbuffers (EGL 1.5 §3.5 and §3.10).

use std::sync::Arc;

use tilegl_raster::MAX_SIZE;

use super::config::EglConfig;
use super::enums::*;
use super::{Display, EglResult, require};
use crate::gl::Surface;
use crate::host::current;
use crate::window::canvas::Canvas;
use crate::window::config::Config;
use crate::window::table::register;
use crate::window::thread::{self, Door};
use crate::window::x11::{Drawable, Geometry};
use crate::window::{Attributes, attribute, capture};

const UNKNOWN: i32 = -1;

#[derive(Clone)]
enum Kind {
    Window(Arc<Drawable>),
    Pixmap(Arc<Drawable>),
    Pbuffer(Arc<Canvas>),
}

#[derive(Clone)]
pub struct EglSurface {
    kind: Kind,
    pub(super) config: EglConfig,
    pub(super) render_buffer: i32,
    /// What it was made with, and what was set since.
    attributes: Vec<(i32, i32)>,
}

/// Checks the attributes of a kind of surface, and applies them to its config.
fn configure(mut config: Config, list: Attributes, kind: i32) -> EglResult<Config> {
    for &(name, value) in list {
        match (kind, name, value) {
            (_, EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB) => {
                require(config.has_byte_channels(), EGL_BAD_MATCH)?;
                config = config.with_srgb();
            }
            (_, EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_LINEAR)
            | (_, EGL_VG_COLORSPACE, EGL_VG_COLORSPACE_SRGB)
            | (_, EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_NONPRE)
            | (EGL_WINDOW_BIT, EGL_RENDER_BUFFER, EGL_BACK_BUFFER)
            | (EGL_PBUFFER_BIT, EGL_WIDTH | EGL_HEIGHT, 0..)
            | (EGL_PBUFFER_BIT, EGL_LARGEST_PBUFFER | EGL_MIPMAP_TEXTURE, _)
            | (EGL_PBUFFER_BIT, EGL_TEXTURE_FORMAT | EGL_TEXTURE_TARGET, EGL_NO_TEXTURE) => {}
            (EGL_WINDOW_BIT, EGL_RENDER_BUFFER, EGL_SINGLE_BUFFER) => config.double_buffered = false,
            (EGL_PBUFFER_BIT, EGL_WIDTH | EGL_HEIGHT, _) => return Err(EGL_BAD_PARAMETER),
            (_, EGL_VG_COLORSPACE, EGL_VG_COLORSPACE_LINEAR) | (_, EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_PRE) => {
                return Err(EGL_BAD_MATCH);
            }
            _ => return Err(EGL_BAD_ATTRIBUTE),
        }
    }
    Ok(config)
}

/// The registry spells it in mixed case.
const EGL_VG_COLORSPACE_SRGB: i32 = EGL_GL_COLORSPACE_SRGB;

impl EglSurface {
    fn drawable(&self) -> Option<&Drawable> {
        match &self.kind {
            Kind::Window(drawable) | Kind::Pixmap(drawable) => Some(drawable),
            Kind::Pbuffer(_) => None,
        }
    }

    fn canvas(&self) -> &Canvas {
        match &self.kind {
            Kind::Window(drawable) | Kind::Pixmap(drawable) => &drawable.canvas,
            Kind::Pbuffer(canvas) => canvas,
        }
    }

    pub(super) fn for_drawing(&self) -> EglResult<Arc<dyn Surface>> {
        Ok(match &self.kind {
            Kind::Window(window) => require(window.update_size(), EGL_BAD_NATIVE_WINDOW).map(|()| window.clone())?,
            Kind::Pixmap(pixmap) => pixmap.clone(),
            Kind::Pbuffer(canvas) => canvas.clone(),
        })
    }

    pub(super) fn take_in_native_drawing(&self) {
        self.drawable().filter(|_| self.render_buffer == EGL_SINGLE_BUFFER).into_iter().for_each(Drawable::load_front);
    }

    pub fn swap(&self) {
        match &self.kind {
            Kind::Window(window) => window.swap(),
            Kind::Pixmap(_) => {}
            Kind::Pbuffer(canvas) => {
                current::with(|context| context.complete_drawing());
                capture::presented(&canvas.color());
            }
        }
    }

    /// `None` for a pbuffer's attribute on another kind of surface, which leaves the result alone.
    pub fn query(&self, name: i32) -> EglResult<Option<i32>> {
        let given = |default: i32| attribute(&self.attributes, name).unwrap_or(default);
        let of_pbuffer = |default: i32| Ok(self.drawable().is_none().then(|| given(default)));
        Ok(Some(match name {
            EGL_WIDTH | EGL_HEIGHT => {
                let geometry = self.drawable().and_then(Drawable::geometry);
                geometry.map_or_else(|| self.canvas().size(), |geometry| geometry.size)[usize::from(name == EGL_HEIGHT)]
                    as i32
            }
            EGL_CONFIG_ID => self.config.id,
            EGL_RENDER_BUFFER => self.render_buffer,
            EGL_GL_COLORSPACE => given(EGL_GL_COLORSPACE_LINEAR),
            EGL_VG_COLORSPACE => EGL_VG_COLORSPACE_SRGB,
            EGL_VG_ALPHA_FORMAT => EGL_VG_ALPHA_FORMAT_NONPRE,
            EGL_HORIZONTAL_RESOLUTION | EGL_VERTICAL_RESOLUTION | EGL_PIXEL_ASPECT_RATIO => UNKNOWN,
            EGL_MULTISAMPLE_RESOLVE => EGL_MULTISAMPLE_RESOLVE_DEFAULT,
            EGL_SWAP_BEHAVIOR => given(EGL_BUFFER_DESTROYED),
            EGL_LARGEST_PBUFFER | EGL_MIPMAP_TEXTURE | EGL_MIPMAP_LEVEL => return of_pbuffer(0),
            EGL_TEXTURE_FORMAT | EGL_TEXTURE_TARGET => return of_pbuffer(EGL_NO_TEXTURE),
            _ => return Err(EGL_BAD_ATTRIBUTE),
        }))
    }
}

impl Display {
    pub fn surface(&self, handle: usize) -> EglResult<&EglSurface> {
        self.surfaces.get(&handle).ok_or(EGL_BAD_SURFACE)
    }

    pub(super) fn geometry(&self, drawable: usize) -> Option<Geometry> {
        self.connection.as_ref()?.geometry(drawable as u32)
    }

    fn add_surface(&mut self, kind: Kind, config: EglConfig, list: Attributes) -> usize {
        let mut surface = EglSurface { kind, config, render_buffer: EGL_BACK_BUFFER, attributes: list.to_vec() };
        if !surface.canvas().config.double_buffered {
            surface.render_buffer = EGL_SINGLE_BUFFER;
        }
        surface.take_in_native_drawing();
        register(&mut self.surfaces, surface)
    }

    /// `kind` is `EGL_WINDOW_BIT` or `EGL_PIXMAP_BIT`. `native` reads the drawable, if the platform has such things.
    pub fn create_native_surface(
        &mut self,
        kind: i32,
        config: usize,
        native: impl FnOnce() -> usize,
        list: Attributes,
    ) -> EglResult<usize> {
        let is_window = kind == EGL_WINDOW_BIT;
        let bad_native = if is_window { EGL_BAD_NATIVE_WINDOW } else { EGL_BAD_NATIVE_PIXMAP };
        let connection = self.connection.as_ref().ok_or(bad_native)?;
        let (entry, id) = (self.config(config)?, native() as u32);
        let config = configure(Config { double_buffered: is_window, ..entry.config }, list, kind)?;
        let (geometry, _) = connection.describe(id).filter(|found| found.1.is_some() == is_window).ok_or(bad_native)?;
        require(geometry.suits(config), EGL_BAD_MATCH)?;
        require(self.surfaces.values().filter_map(EglSurface::drawable).all(|other| other.id != id), EGL_BAD_ALLOC)?;
        let drawable = Arc::new(Drawable::new(connection, id, geometry, config).ok_or(EGL_BAD_ALLOC)?);
        Ok(self.add_surface(if is_window { Kind::Window(drawable) } else { Kind::Pixmap(drawable) }, entry, list))
    }

    pub fn create_pbuffer(&mut self, config: usize, list: Attributes) -> EglResult<usize> {
        let entry = self.config(config)?;
        let config = configure(entry.config, list, EGL_PBUFFER_BIT)?;
        let limit = if attribute(list, EGL_LARGEST_PBUFFER).unwrap_or(0) != 0 { MAX_SIZE } else { u32::MAX };
        let size = [EGL_WIDTH, EGL_HEIGHT].map(|name| limit.min(attribute(list, name).unwrap_or(0) as u32));
        let canvas = Canvas::aliased(config, size).ok_or(EGL_BAD_ALLOC)?;
        Ok(self.add_surface(Kind::Pbuffer(Arc::new(canvas)), entry, list))
    }

    pub fn destroy_surface(&mut self, handle: usize) -> EglResult {
        self.surfaces.remove(&handle).map(drop).ok_or(EGL_BAD_SURFACE)
    }

    pub fn set_surface_attribute(&mut self, handle: usize, name: i32, value: i32) -> EglResult {
        let surface = self.surfaces.get_mut(&handle).ok_or(EGL_BAD_SURFACE)?;
        match (name, value) {
            (EGL_SWAP_BEHAVIOR, EGL_BUFFER_PRESERVED | EGL_BUFFER_DESTROYED)
            | (EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_DEFAULT) => {}
            (EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_BOX) => return Err(EGL_BAD_MATCH),
            (EGL_SWAP_BEHAVIOR | EGL_MULTISAMPLE_RESOLVE | EGL_MIPMAP_LEVEL, _) => return Err(EGL_BAD_PARAMETER),
            _ => return Err(EGL_BAD_ATTRIBUTE),
        }
        surface.attributes.retain(|pair| pair.0 != name);
        surface.attributes.push((name, value));
        Ok(())
    }

    /// The surface, which must be the one that this thread draws to.
    pub fn current_surface(&self, handle: usize) -> EglResult<EglSurface> {
        require(thread::handles(Door::Egl).draw == handle, EGL_BAD_SURFACE)?;
        self.surface(handle).cloned()
    }

    /// There is no retrace to wait for, so the interval changes nothing.
    pub fn check_swap_interval(&self) -> EglResult {
        let current = thread::handles(Door::Egl);
        require(current.display == self.handle, EGL_BAD_CONTEXT)?;
        require(current.draw != 0, EGL_BAD_SURFACE)
    }

    pub fn copy_buffers(&self, handle: usize, pixmap: usize) -> EglResult {
        let canvas = self.surface(handle)?.canvas();
        let (connection, geometry) =
            self.connection.as_ref().zip(self.geometry(pixmap)).ok_or(EGL_BAD_NATIVE_PIXMAP)?;
        require(geometry.suits(canvas.config), EGL_BAD_MATCH)?;
        current::with(|context| context.complete_drawing());
        let nothing = Geometry { size: [0; 2], ..geometry };
        Drawable::new(connection, pixmap as u32, nothing, canvas.config)
            .ok_or(EGL_BAD_ALLOC)?
            .copy_from(&canvas.color());
        Ok(())
    }
}
