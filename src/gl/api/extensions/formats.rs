//! The extensions that bring a way to compress textures.

use super::{Offer, Rows};

const ES: &str = "GL_EXT_texture_compression_s3tc GL_EXT_texture_compression_rgtc GL_EXT_texture_compression_bptc";

pub const ROWS: Rows = &[(Offer::ES, ES)];
