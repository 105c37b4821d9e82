//! Windows, pixmaps and pbuffers (EGL 1.5 §3.5 and §3.10).

use std::sync::Arc;

use parking_lot::Mutex;
use tilegl_raster::MAX_SIZE;

use super::attributes::configure;
use super::config::EglConfig;
use super::display::System;
use super::enums::*;
use super::texture::Binding;
use super::{Display, EglResult, debug};
use crate::gl::Surface;
use crate::window::canvas::{Canvas, SwapError};
use crate::window::config::Config;
use crate::window::refusal::{Refusal, refusal, require};
use crate::window::table::register;
use crate::window::thread::{self, Door};
use crate::window::wayland::{self, Damage};
use crate::window::x11::{Connection, Drawable, Geometry};
use crate::window::{Attributes, attribute};

#[derive(Clone)]
enum Kind {
    Window(Arc<Drawable>),
    Pixmap(Arc<Drawable>),
    Wayland(Arc<wayland::Window>),
    Pbuffer(Arc<Canvas>),
}

#[derive(Clone)]
pub struct EglSurface {
    kind: Kind,
    pub(super) config: EglConfig,
    /// What it was made with, and what was set since.
    pub(super) attributes: Vec<(i32, i32)>,
    pub(super) binding: Arc<Mutex<Option<Binding>>>,
}

/// A native window or pixmap, as the program passed it.
pub struct Native<F> {
    pub address: usize,
    /// On X11, the platform functions take a pointer to the ID, and the older ones take the ID itself.
    pub read_id: F,
}

pub(super) fn no_surface(handle: usize) -> Refusal<i32> {
    refusal!(EGL_BAD_SURFACE, "{handle:#x} is not a surface of the display")
}

fn no_room([width, height]: [u32; 2]) -> Refusal<i32> {
    refusal!(EGL_BAD_ALLOC, "{width} by {height} was asked for; on offer: {MAX_SIZE} a side, as far as memory lasts")
}

fn not_shown(error: SwapError) -> Refusal<i32> {
    match error {
        SwapError::WindowIsGone => refusal!(EGL_BAD_NATIVE_WINDOW, "the window or its server does not exist"),
        SwapError::OutOfMemory => refusal!(EGL_BAD_ALLOC, "memory is short, or the window has a surface already"),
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

impl EglSurface {
    fn drawable(&self) -> Option<&Drawable> {
        if let Kind::Window(drawable) | Kind::Pixmap(drawable) = &self.kind { Some(drawable) } else { None }
    }

    pub(super) fn is_pbuffer(&self) -> bool {
        matches!(self.kind, Kind::Pbuffer(_))
    }

    pub(super) fn canvas(&self) -> &Canvas {
        match &self.kind {
            Kind::Window(drawable) | Kind::Pixmap(drawable) => &drawable.canvas,
            Kind::Wayland(window) => &window.canvas,
            Kind::Pbuffer(canvas) => canvas,
        }
    }

    pub(super) fn render_buffer(&self) -> i32 {
        if self.canvas().config.double_buffered { EGL_BACK_BUFFER } else { EGL_SINGLE_BUFFER }
    }

    /// `is_current` says whether this thread draws to it.
    pub(super) fn size(&self, is_current: bool) -> [u32; 2] {
        let reported = match &self.kind {
            Kind::Window(window) => window.reported_size(is_current),
            Kind::Wayland(window) => window.size(),
            Kind::Pixmap(_) | Kind::Pbuffer(_) => None,
        };
        reported.unwrap_or_else(|| self.canvas().size())
    }

    pub(super) fn for_drawing(&self) -> EglResult<Arc<dyn Surface>> {
        let gone = || not_shown(SwapError::WindowIsGone);
        Ok(match &self.kind {
            Kind::Window(window) => window.update_size().map(|_| window.clone()).ok_or_else(gone)?,
            Kind::Wayland(window) => window.update_size().map(|_| window.clone()).ok_or_else(gone)?,
            Kind::Pixmap(pixmap) => pixmap.clone(),
            Kind::Pbuffer(canvas) => canvas.clone(),
        })
    }

    /// Settles the size of the current surface's next frame, and says whether it starts with the last one's pixels.
    pub(super) fn begin_frame(&self) -> bool {
        self.for_drawing().is_ok_and(|surface| {
            surface.will_draw();
            self.canvas().holds_last_frame()
        })
    }

    pub(super) fn take_in_native_drawing(&self) {
        self.drawable()
            .filter(|_| self.render_buffer() == EGL_SINGLE_BUFFER)
            .into_iter()
            .for_each(Drawable::load_front);
    }

    /// Only Wayland has a use for the damage.
    pub fn swap(&self, damage: Damage) -> EglResult {
        match &self.kind {
            Kind::Window(window) => window.swap().map_err(not_shown)?,
            Kind::Wayland(window) => window.swap(damage).map_err(not_shown)?,
            Kind::Pbuffer(canvas) if !self.is_bound_to_texture() => canvas.end_frame(),
            Kind::Pixmap(_) | Kind::Pbuffer(_) => {}
        }
        Ok(())
    }

    /// Its handle is being destroyed.
    pub(super) fn close(&self) {
        if let Kind::Wayland(window) = &self.kind {
            window.close();
        }
    }
}

impl Display {
    pub fn surface(&self, handle: usize) -> EglResult<EglSurface> {
        self.surfaces.lock().get(&handle).cloned().ok_or_else(|| no_surface(handle))
    }

    fn x11(&self, code: i32) -> EglResult<&Arc<Connection>> {
        self.system.x11().ok_or_else(|| refusal!(code, "the display has no such native objects; on offer: pbuffers"))
    }

    pub(super) fn pixmap(&self, id: usize) -> EglResult<(&Arc<Connection>, Geometry)> {
        let connection = self.x11(EGL_BAD_NATIVE_PIXMAP)?;
        let missing = || refusal!(EGL_BAD_NATIVE_PIXMAP, "{id:#x} is not an X pixmap");
        Ok((connection, connection.geometry(id as u32).ok_or_else(missing)?))
    }

    fn add_surface(&self, kind: Kind, config: EglConfig, list: Attributes) -> usize {
        let surface = EglSurface { kind, config, attributes: list.to_vec(), binding: Arc::default() };
        surface.take_in_native_drawing();
        register(&mut self.surfaces.lock(), surface)
    }

    /// `kind` is `EGL_WINDOW_BIT` or `EGL_PIXMAP_BIT`.
    pub fn create_native_surface(
        &self,
        kind: i32,
        config: usize,
        native: Native<impl FnOnce() -> u32>,
        list: Attributes,
    ) -> EglResult<usize> {
        let is_window = kind == EGL_WINDOW_BIT;
        let bad_native = if is_window { EGL_BAD_NATIVE_WINDOW } else { EGL_BAD_NATIVE_PIXMAP };
        let checked_config = || {
            let entry = self.config(config)?;
            require!(entry.surface_types & kind != 0, EGL_BAD_MATCH, "the config is only for pbuffers");
            Ok((entry, configure(entry, list, kind)?))
        };
        if let System::Wayland(display) = self.system {
            require!(is_window, EGL_BAD_PARAMETER, "Wayland has no pixmaps");
            let (entry, config) = checked_config()?;
            let display = display.ok_or_else(|| refusal!(bad_native, "a window needs the program's own wl_display"))?;
            let is_opaque = attribute(list, EGL_PRESENT_OPAQUE_EXT) == Some(1);
            let window = wayland::Window::new(display, native.address, config, is_opaque).map_err(not_shown)?;
            return Ok(self.add_surface(Kind::Wayland(Arc::new(window)), entry, list));
        }
        let connection = self.x11(bad_native)?;
        let ((entry, config), id) = (checked_config()?, (native.read_id)());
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
        let config = configure(entry, list, EGL_PBUFFER_BIT)?;
        let limit = if attribute(list, EGL_LARGEST_PBUFFER).unwrap_or(0) != 0 { MAX_SIZE } else { u32::MAX };
        let size = [EGL_WIDTH, EGL_HEIGHT].map(|name| limit.min(attribute(list, name).unwrap_or(0) as u32));
        let canvas = Canvas::aliased(config, size).ok_or_else(|| no_room(size))?;
        Ok(self.add_surface(Kind::Pbuffer(Arc::new(canvas)), entry, list))
    }

    pub fn destroy_surface(&self, handle: usize) -> EglResult {
        let removed = self.surfaces.lock().remove(&handle);
        removed.ok_or_else(|| no_surface(handle))?.close();
        debug::forget(handle);
        Ok(())
    }

    /// The surface, which must be the one that this thread draws to.
    pub fn current_surface(&self, handle: usize) -> EglResult<EglSurface> {
        let is_current = thread::handles(Door::Egl).draw == handle;
        require!(is_current, EGL_BAD_SURFACE, "{handle:#x} is not the surface that this thread draws to");
        self.surface(handle)
    }

    /// Only a Wayland compositor sets a pace. Elsewhere there is no retrace to wait for.
    pub fn set_swap_interval(&self, interval: i32) -> EglResult {
        let current = thread::handles(Door::Egl);
        require!(
            current.display == self.handle,
            EGL_BAD_CONTEXT,
            "no context of the display is current on this thread"
        );
        require!(current.draw != 0, EGL_BAD_SURFACE, "the current context has no surface");
        if let Ok(EglSurface { kind: Kind::Wayland(window), .. }) = self.surface(current.draw) {
            window.set_paced(interval > 0);
        }
        Ok(())
    }

    pub fn copy_buffers(&self, handle: usize, pixmap: usize) -> EglResult {
        let (surface, (connection, geometry)) = (self.surface(handle)?, self.pixmap(pixmap)?);
        let (canvas, nothing) = (surface.canvas(), Geometry { size: [0; 2], ..geometry });
        require!(surface.config.visual.is_some(), EGL_BAD_MATCH, "the surface's config has no X visual");
        check_depth(geometry, canvas.config)?;
        let target = Drawable::new(connection, pixmap as u32, nothing, canvas.config, false);
        target.ok_or_else(|| no_room(geometry.size))?.show(&canvas.color()).map_err(not_shown)
    }
}
