//! Windows, pixmaps and pbuffers (EGL 1.5 §3.5 and §3.10).

use std::sync::Arc;

use tilegl_raster::MAX_SIZE;

use super::config::EglConfig;
use super::enums::*;
use super::{Display, EglResult, bad_pair, name_of, unknown_attribute};
use crate::gl::Surface;
use crate::window::canvas::Canvas;
use crate::window::config::Config;
use crate::window::refusal::{Refusal, refusal, require};
use crate::window::table::register;
use crate::window::thread::{self, Door};
use crate::window::x11::{Connection, Drawable, Geometry, SwapError};
use crate::window::{Attributes, attribute};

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
            | (EGL_PBUFFER_BIT, EGL_WIDTH | EGL_HEIGHT, 0..)
            | (EGL_PBUFFER_BIT, EGL_LARGEST_PBUFFER | EGL_MIPMAP_TEXTURE, _)
            | (EGL_PBUFFER_BIT, EGL_TEXTURE_FORMAT | EGL_TEXTURE_TARGET, EGL_NO_TEXTURE) => {}
            (EGL_WINDOW_BIT, EGL_RENDER_BUFFER, EGL_SINGLE_BUFFER) => config.double_buffered = false,
            (EGL_PBUFFER_BIT, EGL_WIDTH | EGL_HEIGHT, _) => return refuse(EGL_BAD_PARAMETER, "sizes from 0"),
            (_, EGL_VG_COLORSPACE, EGL_VG_COLORSPACE_LINEAR) | (_, EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_PRE) => {
                return refuse(EGL_BAD_MATCH, "OpenVG's defaults");
            }
            _ => {
                let offer =
                    "a linear or sRGB colour space, a window's render buffer, and a pbuffer's size with no texture";
                return refuse(EGL_BAD_ATTRIBUTE, offer);
            }
        }
    }
    Ok(config)
}

fn no_surface(handle: usize) -> Refusal<i32> {
    refusal!(EGL_BAD_SURFACE, "{handle:#x} is not a surface of the display")
}

fn no_room([width, height]: [u32; 2]) -> Refusal<i32> {
    refusal!(EGL_BAD_ALLOC, "{width} by {height} was asked for; on offer: {MAX_SIZE} a side, as far as memory lasts")
}

fn not_shown(error: SwapError) -> Refusal<i32> {
    match error {
        SwapError::WindowIsGone => refusal!(EGL_BAD_NATIVE_WINDOW, "the X window no longer exists"),
        SwapError::OutOfMemory => refusal!(EGL_BAD_ALLOC, "there is not enough memory for the frame"),
    }
}

fn check_depth(geometry: Geometry, config: Config) -> EglResult {
    let (depth, bits) = (geometry.depth, config.color_bits());
    require!(
        geometry.suits(config),
        EGL_BAD_MATCH,
        "the drawable has depth {depth}, and the config {bits} bits of colour"
    );
    Ok(())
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
            Kind::Window(window) => {
                window.update_size().map(|_| window.clone()).ok_or_else(|| not_shown(SwapError::WindowIsGone))?
            }
            Kind::Pixmap(pixmap) => pixmap.clone(),
            Kind::Pbuffer(canvas) => canvas.clone(),
        })
    }

    pub(super) fn take_in_native_drawing(&self) {
        self.drawable().filter(|_| self.render_buffer == EGL_SINGLE_BUFFER).into_iter().for_each(Drawable::load_front);
    }

    pub fn swap(&self) -> EglResult {
        match &self.kind {
            Kind::Window(window) => window.swap().map_err(not_shown)?,
            Kind::Pixmap(_) => {}
            Kind::Pbuffer(canvas) => canvas.end_frame(),
        }
        Ok(())
    }

    /// `None` for a pbuffer's attribute on another kind of surface, which leaves the result alone.
    fn query(&self, name: i32, is_current: bool) -> EglResult<Option<i32>> {
        let given = |default: i32| attribute(&self.attributes, name).unwrap_or(default);
        let of_pbuffer = |default: i32| Ok(self.drawable().is_none().then(|| given(default)));
        Ok(Some(match name {
            EGL_WIDTH | EGL_HEIGHT => {
                let size = if let Kind::Window(window) = &self.kind { window.reported_size(is_current) } else { None };
                size.unwrap_or_else(|| self.canvas().size())[usize::from(name == EGL_HEIGHT)] as i32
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
            _ => return Err(unknown_attribute(name, "a surface")),
        }))
    }
}

impl Display {
    pub fn surface(&self, handle: usize) -> EglResult<EglSurface> {
        self.surfaces.lock().get(&handle).cloned().ok_or_else(|| no_surface(handle))
    }

    pub fn query_surface(&self, handle: usize, name: i32) -> EglResult<Option<i32>> {
        self.surface(handle)?.query(name, thread::handles(Door::Egl).draw == handle)
    }

    fn x11(&self, code: i32) -> EglResult<&Arc<Connection>> {
        self.connection.as_ref().ok_or_else(|| refusal!(code, "the display has no window system; on offer: pbuffers"))
    }

    pub(super) fn pixmap(&self, id: usize) -> EglResult<(&Arc<Connection>, Geometry)> {
        let connection = self.x11(EGL_BAD_NATIVE_PIXMAP)?;
        let missing = || refusal!(EGL_BAD_NATIVE_PIXMAP, "{id:#x} is not an X pixmap");
        Ok((connection, connection.geometry(id as u32).ok_or_else(missing)?))
    }

    fn add_surface(&self, kind: Kind, config: EglConfig, list: Attributes) -> usize {
        let mut surface = EglSurface { kind, config, render_buffer: EGL_BACK_BUFFER, attributes: list.to_vec() };
        if !surface.canvas().config.double_buffered {
            surface.render_buffer = EGL_SINGLE_BUFFER;
        }
        surface.take_in_native_drawing();
        register(&mut self.surfaces.lock(), surface)
    }

    /// `kind` is `EGL_WINDOW_BIT` or `EGL_PIXMAP_BIT`. `native` reads the drawable, if the platform has such things.
    pub fn create_native_surface(
        &self,
        kind: i32,
        config: usize,
        native: impl FnOnce() -> usize,
        list: Attributes,
    ) -> EglResult<usize> {
        let is_window = kind == EGL_WINDOW_BIT;
        let bad_native = if is_window { EGL_BAD_NATIVE_WINDOW } else { EGL_BAD_NATIVE_PIXMAP };
        let connection = self.x11(bad_native)?;
        let (entry, id) = (self.config(config)?, native() as u32);
        let config = configure(Config { double_buffered: is_window, ..entry.config }, list, kind)?;
        let missing = || refusal!(bad_native, "{id:#x} is not an X {}", if is_window { "window" } else { "pixmap" });
        let (geometry, _) =
            connection.describe(id).filter(|found| found.1.is_some() == is_window).ok_or_else(missing)?;
        check_depth(geometry, config)?;
        let is_taken = self.surfaces.lock().values().filter_map(EglSurface::drawable).any(|other| other.id == id);
        require!(!is_taken, EGL_BAD_ALLOC, "{id:#x} has a surface already");
        let drawable = Drawable::new(connection, id, geometry, config, is_window);
        let drawable = Arc::new(drawable.ok_or_else(|| no_room(geometry.size))?);
        Ok(self.add_surface(if is_window { Kind::Window(drawable) } else { Kind::Pixmap(drawable) }, entry, list))
    }

    pub fn create_pbuffer(&self, config: usize, list: Attributes) -> EglResult<usize> {
        let entry = self.config(config)?;
        let config = configure(entry.config, list, EGL_PBUFFER_BIT)?;
        let limit = if attribute(list, EGL_LARGEST_PBUFFER).unwrap_or(0) != 0 { MAX_SIZE } else { u32::MAX };
        let size = [EGL_WIDTH, EGL_HEIGHT].map(|name| limit.min(attribute(list, name).unwrap_or(0) as u32));
        let canvas = Canvas::aliased(config, size).ok_or_else(|| no_room(size))?;
        Ok(self.add_surface(Kind::Pbuffer(Arc::new(canvas)), entry, list))
    }

    pub fn destroy_surface(&self, handle: usize) -> EglResult {
        let removed = self.surfaces.lock().remove(&handle);
        removed.map(drop).ok_or_else(|| no_surface(handle))
    }

    pub fn set_surface_attribute(&self, handle: usize, name: i32, value: i32) -> EglResult {
        let mut surfaces = self.surfaces.lock();
        let surface = surfaces.get_mut(&handle).ok_or_else(|| no_surface(handle))?;
        let refuse = |code| Err(bad_pair(code, (name, value), "either swap behaviour, and the default resolve"));
        match (name, value) {
            (EGL_SWAP_BEHAVIOR, EGL_BUFFER_PRESERVED | EGL_BUFFER_DESTROYED)
            | (EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_DEFAULT) => {}
            (EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_BOX) => return refuse(EGL_BAD_MATCH),
            (EGL_SWAP_BEHAVIOR | EGL_MULTISAMPLE_RESOLVE | EGL_MIPMAP_LEVEL, _) => return refuse(EGL_BAD_PARAMETER),
            _ => return refuse(EGL_BAD_ATTRIBUTE),
        }
        surface.attributes.retain(|pair| pair.0 != name);
        surface.attributes.push((name, value));
        Ok(())
    }

    /// The surface, which must be the one that this thread draws to.
    pub fn current_surface(&self, handle: usize) -> EglResult<EglSurface> {
        let is_current = thread::handles(Door::Egl).draw == handle;
        require!(is_current, EGL_BAD_SURFACE, "{handle:#x} is not the surface that this thread draws to");
        self.surface(handle)
    }

    /// Only OpenGL ES can bind a surface as a texture, so no surface has a texture format.
    pub fn refuse_texture(&self, handle: usize, buffer: i32) -> EglResult {
        self.surface(handle)?;
        require!(buffer == EGL_BACK_BUFFER, EGL_BAD_PARAMETER, "{} is not EGL_BACK_BUFFER", name_of(buffer));
        Err(refusal!(EGL_BAD_MATCH, "no surface can be a texture; on offer: framebuffer objects and EGL images"))
    }

    /// There is no retrace to wait for, so the interval changes nothing.
    pub fn check_swap_interval(&self) -> EglResult {
        let current = thread::handles(Door::Egl);
        require!(
            current.display == self.handle,
            EGL_BAD_CONTEXT,
            "no context of the display is current on this thread"
        );
        require!(current.draw != 0, EGL_BAD_SURFACE, "the current context has no surface");
        Ok(())
    }

    pub fn copy_buffers(&self, handle: usize, pixmap: usize) -> EglResult {
        let (surface, (connection, geometry)) = (self.surface(handle)?, self.pixmap(pixmap)?);
        let (canvas, nothing) = (surface.canvas(), Geometry { size: [0; 2], ..geometry });
        check_depth(geometry, canvas.config)?;
        let target = Drawable::new(connection, pixmap as u32, nothing, canvas.config, false);
        target.ok_or_else(|| no_room(geometry.size))?.show(&canvas.color()).map_err(not_shown)
    }
}
