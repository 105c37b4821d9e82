//! X11: the connection, and the requests that show a surface. The server needs no extension.

mod drawable;
mod font;
#[allow(unsafe_code)]
mod library;
mod protocol;
mod setup;
#[allow(unsafe_code)]
mod shared_memory;

pub use drawable::Drawable;
pub use font::{Glyph, glyphs};
pub use library::{Connection, VisualInfo, XError};
pub use protocol::Geometry;
pub use setup::{Screen, Visual};
