//! Windows, pixmaps and pbuffers (GLX 1.4 §3.3.4 to §3.3.6).

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use tilegl_raster::MAX_SIZE;

use super::config::FbConfig;
use super::enums::*;
use super::{DISPLAYS, Display, Error, GlxResult};
use crate::gl::Surface;
use crate::host::current;
use crate::window::canvas::{Canvas, SwapError};
use crate::window::refusal::{Refusal, refusal, require};
use crate::window::thread::{self, Door};
use crate::window::x11::{Drawable, Geometry};
use crate::window::{Attributes, attribute};

const MAX_SWAP_INTERVAL: u32 = 1000;

enum Kind {
    Window(Arc<Drawable>),
    Pixmap(Arc<Drawable>),
    Pbuffer { canvas: Arc<Canvas>, largest: bool },
}

pub struct GlxDrawable {
    id: usize,
    kind: Kind,
    config: FbConfig,
    has_been_current: AtomicBool,
    pub event_mask: AtomicU32,
    /// There is no retrace to wait for, so it is only reported.
    pub swap_interval: AtomicU32,
}

impl GlxDrawable {
    fn window(&self) -> Option<&Arc<Drawable>> {
        if let Kind::Window(window) = &self.kind { Some(window) } else { None }
    }

    fn shows_in(&self, window: usize) -> bool {
        self.window().is_some_and(|own| own.id as usize == window)
    }

    /// An X window that was used with no `glXCreateWindow`.
    fn is_plain_window(&self) -> bool {
        self.shows_in(self.id)
    }

    /// `glXWaitX`, for the drawable of the current context.
    pub fn take_in_native_drawing(&self) {
        if let Kind::Window(drawable) | Kind::Pixmap(drawable) = &self.kind {
            current::with(|context| context.flush());
            drawable.update_size();
            if drawable.canvas.existing_front().is_some() {
                drawable.load_front();
            }
        }
    }
}

fn gone(id: usize) -> Refusal<Error> {
    refusal!(Error::Drawable(id), "{id:#x} is neither a GLX drawable nor an X window that still exists")
}

fn no_room([width, height]: [u32; 2]) -> Refusal<Error> {
    refusal!(Error::Alloc, "{width} by {height} was asked for; on offer: {MAX_SIZE} a side, as far as memory lasts")
}

impl Display {
    /// A drawable is an X resource, so any connection to its server can name it.
    fn find(&self, id: usize) -> Option<(Arc<Display>, Arc<GlxDrawable>)> {
        let is_alike = |other: &&Arc<Display>| other.connection.server == self.connection.server;
        let mut displays: Vec<_> = DISPLAYS.lock().values().filter(is_alike).cloned().collect();
        displays.sort_by_key(|other| !std::ptr::eq(self, &**other));
        displays.into_iter().find_map(|owner| {
            let is_own = std::ptr::eq(self, &*owner);
            let is_named = |known: &&Arc<GlxDrawable>| {
                if is_own { known.id == id || known.shows_in(id) } else { known.id == id && !known.is_plain_window() }
            };
            let found = owner.drawables.lock().values().find(is_named).cloned()?;
            Some((owner, found))
        })
    }

    fn add(&self, id: usize, kind: Kind, config: FbConfig) -> Arc<GlxDrawable> {
        let (has_been_current, event_mask, swap_interval) = Default::default();
        let new = Arc::new(GlxDrawable { id, kind, config, has_been_current, event_mask, swap_interval });
        let _replaced = self.drawables.lock().insert(id, new.clone());
        new
    }

    fn add_new(&self, kind: Kind, config: FbConfig) -> usize {
        self.add(self.connection.generate_id() as usize, kind, config).id
    }

    /// Freeing it speaks to the server, so the table is unlocked by then.
    fn remove(&self, id: usize) {
        let _removed = self.drawables.lock().remove(&id);
    }

    fn wrap(&self, id: usize, geometry: Geometry, config: FbConfig, is_window: bool) -> GlxResult<Arc<Drawable>> {
        let (depth, bits) = (geometry.depth, config.config.color_bits());
        let suits = geometry.suits(config.config);
        require!(suits, Error::Match, "the drawable has depth {depth}, and the config {bits} bits of colour");
        self.forget_destroyed_windows();
        let drawable = Drawable::new(&self.connection, id as u32, geometry, config.config, is_window);
        drawable.map(Arc::new).ok_or_else(|| no_room(geometry.size))
    }

    /// A GLX drawable, or a plain window, which becomes one when it is first used.
    pub fn drawable(&self, id: usize) -> GlxResult<Arc<GlxDrawable>> {
        self.find(id).map_or_else(|| self.adopt(id, None), |(_, found)| Ok(found))
    }

    fn adopt(&self, id: usize, config: Option<FbConfig>) -> GlxResult<Arc<GlxDrawable>> {
        let Some((geometry, Some(visual))) = self.connection.describe(id as u32) else { return Err(gone(id)) };
        let own = self.config_of_visual(visual).map_err(|refusal| refusal.with_code(Error::Match))?;
        let config = config.unwrap_or(own);
        Ok(self.add(id, Kind::Window(self.wrap(id, geometry, config, true)?), config))
    }

    /// Nothing tells us when an X window goes, and a GLX window goes with it.
    fn forget_destroyed_windows(&self) {
        let all: Vec<_> = self.drawables.lock().values().cloned().collect();
        let is_gone = |known: &&Arc<GlxDrawable>| known.window().is_some_and(|window| window.native_size().is_none());
        all.iter().filter(is_gone).for_each(|known| self.remove(known.id));
    }

    /// A plain window has no config of its own, so it gets the buffers of each context that draws to it.
    fn drawable_for(&self, id: usize, config: FbConfig) -> GlxResult<Arc<GlxDrawable>> {
        let Some((_, known)) = self.find(id) else { return self.adopt(id, Some(config)) };
        let (own, wanted) = (known.config.config, config.config);
        let is_compatible = own.is_compatible(wanted);
        require!(
            is_compatible,
            Error::Match,
            "the configs of the context and of the drawable differ in their bits of colour"
        );
        let Some(window) = known.window().filter(|_| known.is_plain_window() && own != wanted) else {
            return Ok(known);
        };
        let is_alike = (own.double_buffered, own.samples) == (wanted.double_buffered, wanted.samples);
        if is_alike && known.has_been_current.load(Ordering::Relaxed) {
            return window
                .canvas
                .provide_for(wanted)
                .then(|| known.clone())
                .ok_or_else(|| no_room(window.canvas.size()));
        }
        let new = self.adopt(id, Some(config))?;
        new.event_mask.store(known.event_mask.load(Ordering::Relaxed), Ordering::Relaxed);
        new.swap_interval.store(known.swap_interval.load(Ordering::Relaxed), Ordering::Relaxed);
        Ok(new)
    }

    pub(super) fn surface_for(&self, id: usize, config: Option<FbConfig>) -> GlxResult<Arc<dyn Surface>> {
        let drawable = config.map_or_else(|| self.drawable(id), |config| self.drawable_for(id, config))?;
        drawable.has_been_current.store(true, Ordering::Relaxed);
        Ok(match &drawable.kind {
            Kind::Window(window) => window.update_size().map(|_| window.clone()).ok_or_else(|| gone(id))?,
            Kind::Pixmap(pixmap) => pixmap.clone(),
            Kind::Pbuffer { canvas, .. } => canvas.clone(),
        })
    }

    pub fn swap(&self, id: usize) -> GlxResult {
        let drawable = self.drawable(id)?;
        match &drawable.kind {
            Kind::Window(native) | Kind::Pixmap(native) => {
                native.swap().map_err(|error| match error {
                    SwapError::WindowIsGone => {
                        self.remove(drawable.id);
                        gone(id)
                    }
                    SwapError::OutOfMemory => no_room(native.canvas.size()),
                })?;
                // Only its own connection keeps the frame in order with later requests.
                if !Arc::ptr_eq(&native.connection, &self.connection) {
                    native.finish();
                }
            }
            Kind::Pbuffer { canvas, .. } => {
                canvas.end_frame();
                canvas.swap();
            }
        }
        Ok(())
    }

    pub fn create_window(&self, config: FbConfig, id: usize) -> GlxResult<usize> {
        let Some((geometry, Some(_))) = self.connection.describe(id as u32) else {
            return Err(refusal!(Error::Window(id), "{id:#x} is not an X window"));
        };
        let window = self.wrap(id, geometry, config, true)?;
        self.remove(id);
        require!(self.find(id).is_none(), Error::Alloc, "{id:#x} has a GLX window already");
        Ok(self.add_new(Kind::Window(window), config))
    }

    pub fn create_pixmap(&self, config: FbConfig, id: usize) -> GlxResult<usize> {
        let Some((geometry, None)) = self.connection.describe(id as u32) else {
            return Err(refusal!(Error::Pixmap(id), "{id:#x} is not an X pixmap"));
        };
        let pixmap = self.wrap(id, geometry, config, false)?;
        pixmap.load_front();
        Ok(self.add_new(Kind::Pixmap(pixmap), config))
    }

    pub fn create_pbuffer(&self, config: FbConfig, list: Attributes) -> GlxResult<usize> {
        let largest = attribute(list, GLX_LARGEST_PBUFFER).unwrap_or(0) != 0;
        let limit = if largest { MAX_SIZE } else { u32::MAX };
        let size =
            [GLX_PBUFFER_WIDTH, GLX_PBUFFER_HEIGHT].map(|name| limit.min(attribute(list, name).unwrap_or(0) as u32));
        let canvas = Arc::new(Canvas::new(config.config, size).ok_or_else(|| no_room(size))?);
        Ok(self.add_new(Kind::Pbuffer { canvas, largest }, config))
    }

    /// `kind` is the bit of `GLX_DRAWABLE_TYPE` that the drawable must be.
    pub fn destroy_drawable(&self, id: usize, kind: i32) -> GlxResult {
        let is_meant = |known: &GlxDrawable| known.id == id && known.kind.bit() == kind && !known.is_plain_window();
        let existed = self.find(id).filter(|(_, known)| is_meant(known)).is_some_and(|(owner, known)| {
            owner.remove(id);
            // A GLX window goes with its X window.
            known.window().is_none_or(|window| window.native_size().is_some())
        });
        let (error, noun) = match kind {
            GLX_WINDOW_BIT => (Error::GlxWindow(id), "window"),
            GLX_PIXMAP_BIT => (Error::GlxPixmap(id), "pixmap"),
            _ => (Error::Pbuffer(id), "pbuffer"),
        };
        require!(existed, error, "{id:#x} is not a GLX {noun} that still exists");
        Ok(())
    }

    /// `None` for an unknown attribute.
    pub fn query_drawable(&self, id: usize, name: i32) -> GlxResult<Option<u32>> {
        let drawable = self.drawable(id)?;
        Ok(Some(match (name, &drawable.kind) {
            (GLX_WIDTH | GLX_HEIGHT, kind) => {
                let is_current = thread::handles(Door::Glx).draw == id;
                let size = match kind {
                    Kind::Window(window) => window.reported_size(is_current).ok_or_else(|| gone(id))?,
                    Kind::Pixmap(pixmap) => pixmap.canvas.size(),
                    Kind::Pbuffer { canvas, .. } => canvas.size(),
                };
                size[usize::from(name == GLX_HEIGHT)]
            }
            (GLX_FBCONFIG_ID, _) => drawable.config.id as u32,
            (GLX_SCREEN, _) => drawable.config.screen as u32,
            (GLX_EVENT_MASK, _) => drawable.event_mask.load(Ordering::Relaxed),
            (GLX_SWAP_INTERVAL_EXT, _) => drawable.swap_interval.load(Ordering::Relaxed),
            (GLX_MAX_SWAP_INTERVAL_EXT, _) => MAX_SWAP_INTERVAL,
            (GLX_PRESERVED_CONTENTS, _) => 1,
            (GLX_LARGEST_PBUFFER, kind) => matches!(kind, Kind::Pbuffer { largest: true, .. }).into(),
            (GLX_DRAWABLE_TYPE, kind) => kind.bit() as u32,
            _ => return Ok(None),
        }))
    }

    pub fn set_swap_interval(&self, id: usize, interval: i32) -> GlxResult {
        require!(interval >= 0, Error::Value(interval), "an interval of {interval} was asked for; on offer: from 0");
        let drawable = self.drawable(id).map_err(|refusal| refusal.with_code(Error::Window(id)))?;
        drawable.swap_interval.store((interval as u32).min(MAX_SWAP_INTERVAL), Ordering::Relaxed);
        Ok(())
    }
}

impl Kind {
    fn bit(&self) -> i32 {
        match self {
            Kind::Window(_) => GLX_WINDOW_BIT,
            Kind::Pixmap(_) => GLX_PIXMAP_BIT,
            Kind::Pbuffer { .. } => GLX_PBUFFER_BIT,
        }
    }
}
