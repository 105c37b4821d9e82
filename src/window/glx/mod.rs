//! GLX 1.4, wholly on the client's side.

mod config;
mod context;
mod drawable;
mod error;
pub mod renderer;
mod visual;

use std::ffi::CStr;
use std::sync::{Arc, OnceLock};

pub use config::FbConfig;
pub use context::release;
use enums::*;
pub use error::{Error, error_name};
use parking_lot::Mutex;

use super::refusal::{self, Refusal};
use super::table::Table;
use super::x11::Connection;

pub mod enums {
    include!(concat!(env!("OUT_DIR"), "/glx_enums.rs"));
}

pub const EXTENSIONS: &CStr = c"GLX_ARB_context_flush_control GLX_ARB_create_context GLX_ARB_create_context_no_error \
    GLX_ARB_create_context_profile GLX_ARB_create_context_robustness GLX_ARB_framebuffer_sRGB GLX_ARB_get_proc_address \
    GLX_ARB_multisample GLX_EXT_create_context_es2_profile GLX_EXT_create_context_es_profile \
    GLX_EXT_framebuffer_sRGB GLX_EXT_no_config_context GLX_EXT_swap_control GLX_EXT_visual_info \
    GLX_EXT_visual_rating GLX_MESA_query_renderer GLX_MESA_swap_control GLX_SGIX_fbconfig GLX_SGIX_pbuffer \
    GLX_SGI_make_current_read GLX_SGI_swap_control ";

pub type GlxResult<T = ()> = Result<T, Refusal<Error>>;

/// No lock is held while the server or a frame is waited for: another thread may have `XLockDisplay` and call us.
pub struct Display {
    pub connection: Arc<Connection>,
    codes: OnceLock<[u8; 3]>,
    configs: Vec<FbConfig>,
    visuals: Mutex<visual::Visuals>,
    drawables: Mutex<Table<Arc<drawable::GlxDrawable>>>,
}

static DISPLAYS: Mutex<Table<Arc<Display>>> = Mutex::new(Table::new());

pub fn name_of(value: i32) -> String {
    refusal::name(NAMES, value)
}

/// `None` for a null display, or if Xlib cannot be loaded.
pub fn find_display(display: usize) -> Option<Arc<Display>> {
    let connection = Connection::of(display)?;
    let new = || {
        let configs = config::list(&connection.screens);
        let visuals = Mutex::new(visual::Visuals::new(&connection.screens, &configs));
        Arc::new(Display { connection, codes: OnceLock::new(), configs, visuals, drawables: Mutex::default() })
    };
    Some(DISPLAYS.lock().entry(display).or_insert_with(new).clone())
}

/// The program is closing the display.
pub(super) fn forget_display(display: usize) {
    let forgotten = DISPLAYS.lock().remove(&display);
    drop(forgotten);
    if super::thread::handles(super::thread::Door::Glx).display == display {
        super::thread::release(super::thread::Door::Glx);
    }
    context::forget_all_of(display);
}

pub fn string(name: i32) -> Option<&'static CStr> {
    match name {
        GLX_VENDOR => Some(c"tilegl"),
        GLX_VERSION => Some(c"1.4"),
        GLX_EXTENSIONS => Some(EXTENSIONS),
        _ => None,
    }
}
