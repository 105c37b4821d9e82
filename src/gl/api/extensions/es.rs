//! The extensions of OpenGL ES, and those that it has in common with desktop OpenGL.

use super::{Offer, Rows};

const ES: &str = "GL_KHR_debug GL_OES_EGL_image GL_OES_surfaceless_context";

pub const ROWS: Rows = &[(Offer::ES, ES)];
