//! GLX 1.4, wholly on the client's side.

mod config;
mod context;
mod drawable;
pub mod renderer;

use std::collections::BTreeMap;
use std::ffi::CStr;
use std::sync::Arc;

pub use config::FbConfig;
use enums::*;
use once_cell::unsync::OnceCell;
use parking_lot::Mutex;

use super::table::Table;
use super::x11::{Connection, XError};

pub mod enums {
    include!(concat!(env!("OUT_DIR"), "/glx_enums.rs"));
}

pub const EXTENSIONS: &CStr = c"GLX_ARB_context_flush_control GLX_ARB_create_context GLX_ARB_create_context_no_error \
    GLX_ARB_create_context_profile GLX_ARB_create_context_robustness GLX_ARB_framebuffer_sRGB GLX_ARB_get_proc_address \
    GLX_ARB_multisample GLX_EXT_framebuffer_sRGB GLX_EXT_no_config_context GLX_EXT_swap_control GLX_EXT_visual_info \
    GLX_EXT_visual_rating GLX_MESA_query_renderer GLX_MESA_swap_control GLX_SGIX_fbconfig GLX_SGIX_pbuffer \
    GLX_SGI_make_current_read GLX_SGI_swap_control ";

/// The opcode, first event and first error on a server that has no GLX. Servers hand these out last.
const SPARE_CODES: [u8; 3] = [255, 110, 240];

/// An X error, with the resource or value at fault.
#[derive(Clone, Copy, Debug)]
pub enum Error {
    Value(i32),
    Window(usize),
    Pixmap(usize),
    Font(usize),
    Match,
    Access,
    Alloc,
    Context(usize),
    ContextState,
    Drawable(usize),
    GlxPixmap(usize),
    FbConfig,
    Pbuffer(usize),
    GlxWindow(usize),
    Profile,
}

pub type GlxResult<T = ()> = Result<T, Error>;

pub struct Display {
    pub connection: Arc<Connection>,
    codes: OnceCell<[u8; 3]>,
    configs: Vec<config::FbConfig>,
    /// The config that each visual stands for.
    visuals: BTreeMap<u32, config::FbConfig>,
    drawables: Table<drawable::GlxDrawable>,
}

static DISPLAYS: Mutex<Table<Arc<Mutex<Display>>>> = Mutex::new(Table::new());

fn require(holds: bool, error: Error) -> GlxResult {
    if holds { Ok(()) } else { Err(error) }
}

/// `None` for a null display, or if Xlib cannot be loaded.
pub fn with_display<T>(display: usize, body: impl FnOnce(&mut Display) -> T) -> Option<T> {
    let connection = Connection::of(display)?;
    let new = || {
        let configs = config::list(&connection.screens);
        let visuals = config::for_visuals(&connection.screens, &configs);
        Arc::new(Mutex::new(Display { connection, codes: OnceCell::new(), configs, visuals, drawables: Table::new() }))
    };
    let display = DISPLAYS.lock().entry(display).or_insert_with(new).clone();
    Some(body(&mut display.lock()))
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

impl Display {
    /// The major opcode, the first event and the first error.
    pub fn codes(&self) -> [u8; 3] {
        *self.codes.get_or_init(|| self.connection.extension("GLX").unwrap_or(SPARE_CODES))
    }

    /// `minor` is the number of the GLX request that the call stands for.
    pub fn encode(&self, error: Error, minor: u8) -> XError {
        let [major, _, first] = self.codes();
        let (code, resource) = match error {
            Error::Value(value) => (2, value as u32 as usize),
            Error::Window(id) => (3, id),
            Error::Pixmap(id) => (4, id),
            Error::Font(id) => (7, id),
            Error::Match => (8, 0),
            Error::Access => (10, 0),
            Error::Alloc => (11, 0),
            Error::Context(id) => (first, id),
            Error::ContextState => (first + 1, 0),
            Error::Drawable(id) => (first + 2, id),
            Error::GlxPixmap(id) => (first + 3, id),
            Error::FbConfig => (first + 9, 0),
            Error::Pbuffer(id) => (first + 10, id),
            Error::GlxWindow(id) => (first + 12, id),
            Error::Profile => (first + 13, 0),
        };
        XError { code, major, minor, resource }
    }
}
