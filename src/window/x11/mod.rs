//! X11: the connection, and the requests that show a surface. The server needs no extension.

#[allow(unsafe_code)]
mod connection;
mod drawable;
mod font;
mod frames;
mod gate;
mod image;
#[allow(unsafe_code)]
mod library;
mod protocol;
mod setup;
#[allow(unsafe_code)]
mod xlib;

pub use connection::Connection;
pub use drawable::Drawable;
pub use font::{Glyph, glyphs};
pub use protocol::Geometry;
pub use setup::{Screen, Visual};
pub use xlib::{VisualInfo, XError};
