//! Windows, pixmaps and pbuffers (GLX 1.4 §3.3.4 to §3.3.6).

use std::sync::Arc;

use tilegl_raster::MAX_SIZE;

use super::config::FbConfig;
use super::enums::*;
use super::{Display, Error, GlxResult, require};
use crate::gl::Surface;
use crate::host::current;
use crate::window::canvas::Canvas;
use crate::window::table::Table;
use crate::window::x11::Drawable;
use crate::window::{Attributes, attribute, capture};

const MAX_SWAP_INTERVAL: u32 = 1000;

#[derive(Clone)]
pub enum Kind {
    Window(Arc<Drawable>),
    Pixmap(Arc<Drawable>),
    Pbuffer { canvas: Arc<Canvas>, largest: bool },
}

pub struct GlxDrawable {
    pub kind: Kind,
    config: FbConfig,
    pub event_mask: u32,
    /// There is no retrace to wait for, so it is only reported.
    pub swap_interval: u32,
}

impl Kind {
    fn window(&self) -> Option<&Arc<Drawable>> {
        if let Kind::Window(window) = self { Some(window) } else { None }
    }

    pub fn swap(&self) {
        match self {
            Kind::Window(window) => window.swap(),
            Kind::Pixmap(_) => drop(current::with(|context| context.flush())),
            Kind::Pbuffer { canvas, .. } => {
                current::with(|context| context.complete_drawing());
                capture::presented(&canvas.color());
                canvas.swap();
            }
        }
    }

    /// `glXWaitX`, for the drawable of the current context.
    pub fn take_in_native_drawing(&self) {
        if let Kind::Window(drawable) | Kind::Pixmap(drawable) = self {
            current::with(|context| context.flush());
            drawable.update_size();
            if drawable.canvas.existing_front().is_some() {
                drawable.load_front();
            }
        }
    }
}

fn add(drawables: &mut Table<GlxDrawable>, id: usize, kind: Kind, config: FbConfig) -> usize {
    drawables.insert(id, GlxDrawable { kind, config, event_mask: 0, swap_interval: 0 });
    id
}

impl Display {
    /// A GLX drawable, or a plain window, which becomes one when it is first used.
    pub fn drawable(&mut self, id: usize) -> GlxResult<&mut GlxDrawable> {
        self.adopt(id, None)
    }

    fn adopt(&mut self, id: usize, config: Option<FbConfig>) -> GlxResult<&mut GlxDrawable> {
        let wrapper = self.drawables.iter().find(|(_, known)| known.kind.window().is_some_and(|w| w.id as usize == id));
        let key = wrapper.map_or(id, |(&key, _)| key);
        if !self.drawables.contains_key(&key) {
            let (geometry, visual) = self.connection.describe(id as u32).ok_or(Error::Drawable(id))?;
            let own = self.config_of_visual(visual.ok_or(Error::Drawable(id))?).map_err(|_| Error::Match)?;
            let config = config.unwrap_or(own);
            require(geometry.suits(config.config), Error::Match)?;
            self.forget_destroyed_windows();
            let window = Drawable::new(&self.connection, id as u32, geometry, config.config).ok_or(Error::Alloc)?;
            add(&mut self.drawables, id, Kind::Window(Arc::new(window)), config);
        }
        self.drawables.get_mut(&key).ok_or(Error::Drawable(id))
    }

    /// Nothing tells us when a plain window goes.
    fn forget_destroyed_windows(&mut self) {
        let is_gone = |id: usize, window: &Drawable| window.id as usize == id && window.geometry().is_none();
        self.drawables.retain(|&id, known| !known.kind.window().is_some_and(|window| is_gone(id, window)));
    }

    pub(super) fn surface_for(&mut self, id: usize, config: Option<FbConfig>) -> GlxResult<Arc<dyn Surface>> {
        let drawable = self.adopt(id, config)?;
        require(config.is_none_or(|own| own.config.is_compatible(drawable.config.config)), Error::Match)?;
        Ok(match &drawable.kind {
            Kind::Window(window) => require(window.update_size(), Error::Drawable(id)).map(|()| window.clone())?,
            Kind::Pixmap(pixmap) => pixmap.clone(),
            Kind::Pbuffer { canvas, .. } => canvas.clone(),
        })
    }

    fn add_new(&mut self, kind: Kind, config: FbConfig) -> usize {
        add(&mut self.drawables, self.connection.generate_id() as usize, kind, config)
    }

    pub fn create_window(&mut self, config: FbConfig, id: usize) -> GlxResult<usize> {
        let (geometry, _) =
            self.connection.describe(id as u32).filter(|found| found.1.is_some()).ok_or(Error::Window(id))?;
        require(geometry.suits(config.config), Error::Match)?;
        self.drawables.remove(&id);
        let taken =
            self.drawables.values().filter_map(|known| known.kind.window()).any(|other| other.id as usize == id);
        require(!taken, Error::Alloc)?;
        let window = Drawable::new(&self.connection, id as u32, geometry, config.config).ok_or(Error::Alloc)?;
        Ok(self.add_new(Kind::Window(Arc::new(window)), config))
    }

    pub fn create_pixmap(&mut self, config: FbConfig, id: usize) -> GlxResult<usize> {
        let (geometry, _) =
            self.connection.describe(id as u32).filter(|found| found.1.is_none()).ok_or(Error::Pixmap(id))?;
        require(geometry.suits(config.config), Error::Match)?;
        let pixmap = Drawable::new(&self.connection, id as u32, geometry, config.config).ok_or(Error::Alloc)?;
        pixmap.load_front();
        Ok(self.add_new(Kind::Pixmap(Arc::new(pixmap)), config))
    }

    pub fn create_pbuffer(&mut self, config: FbConfig, list: Attributes) -> GlxResult<usize> {
        let largest = attribute(list, GLX_LARGEST_PBUFFER).unwrap_or(0) != 0;
        let limit = if largest { MAX_SIZE } else { u32::MAX };
        let size =
            [GLX_PBUFFER_WIDTH, GLX_PBUFFER_HEIGHT].map(|name| limit.min(attribute(list, name).unwrap_or(0) as u32));
        let canvas = Arc::new(Canvas::new(config.config, size).ok_or(Error::Alloc)?);
        Ok(self.add_new(Kind::Pbuffer { canvas, largest }, config))
    }

    /// `kind` is the bit of `GLX_DRAWABLE_TYPE` that the drawable must be.
    pub fn destroy_drawable(&mut self, id: usize, kind: i32) -> GlxResult {
        match (kind, self.drawables.get(&id).map(|known| &known.kind)) {
            (GLX_WINDOW_BIT, Some(Kind::Window(window))) if window.id as usize != id => {
                // A GLX window goes with its X window.
                let existed = window.geometry().is_some();
                self.drawables.remove(&id);
                return require(existed, Error::GlxWindow(id));
            }
            (GLX_PIXMAP_BIT, Some(Kind::Pixmap(_))) | (GLX_PBUFFER_BIT, Some(Kind::Pbuffer { .. })) => {}
            (GLX_WINDOW_BIT, _) => return Err(Error::GlxWindow(id)),
            (GLX_PIXMAP_BIT, _) => return Err(Error::GlxPixmap(id)),
            _ => return Err(Error::Pbuffer(id)),
        }
        self.drawables.remove(&id);
        Ok(())
    }

    /// `None` for an unknown attribute.
    pub fn query_drawable(&mut self, id: usize, name: i32) -> GlxResult<Option<u32>> {
        let drawable = self.drawable(id)?;
        Ok(Some(match (name, &drawable.kind) {
            (GLX_WIDTH | GLX_HEIGHT, kind) => {
                let size = match kind {
                    Kind::Window(window) => window.geometry().ok_or(Error::Drawable(id))?.size,
                    Kind::Pixmap(pixmap) => pixmap.canvas.size(),
                    Kind::Pbuffer { canvas, .. } => canvas.size(),
                };
                size[usize::from(name == GLX_HEIGHT)]
            }
            (GLX_FBCONFIG_ID, _) => drawable.config.id as u32,
            (GLX_SCREEN, _) => drawable.config.screen as u32,
            (GLX_EVENT_MASK, _) => drawable.event_mask,
            (GLX_SWAP_INTERVAL_EXT, _) => drawable.swap_interval,
            (GLX_MAX_SWAP_INTERVAL_EXT, _) => MAX_SWAP_INTERVAL,
            (GLX_PRESERVED_CONTENTS, _) => 1,
            (GLX_LARGEST_PBUFFER, kind) => matches!(kind, Kind::Pbuffer { largest: true, .. }).into(),
            (GLX_DRAWABLE_TYPE, Kind::Window(_)) => GLX_WINDOW_BIT as u32,
            (GLX_DRAWABLE_TYPE, Kind::Pixmap(_)) => GLX_PIXMAP_BIT as u32,
            (GLX_DRAWABLE_TYPE, Kind::Pbuffer { .. }) => GLX_PBUFFER_BIT as u32,
            _ => return Ok(None),
        }))
    }

    pub fn set_swap_interval(&mut self, id: usize, interval: i32) -> GlxResult {
        let interval = u32::try_from(interval).map_err(|_| Error::Value(interval))?;
        self.drawable(id).map_err(|_| Error::Window(id))?.swap_interval = interval.min(MAX_SWAP_INTERVAL);
        Ok(())
    }
}
