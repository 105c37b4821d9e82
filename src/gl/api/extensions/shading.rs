//! The extensions that chiefly add to the shading language.

use super::{Offer, Rows};

const ES: &str =
    "GL_EXT_shader_integer_mix GL_OES_sample_variables GL_OES_shader_image_atomic GL_OES_standard_derivatives";

pub const ROWS: Rows = &[(Offer::ES, ES)];
