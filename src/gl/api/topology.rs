//! Primitive modes (GL 4.6 §10.1).

use tilegl_raster::state::Topology;

use super::Api;
use super::features::Feature;
use crate::gl::base::prelude::*;

impl Api {
    pub fn topology(&self, mode: u32, patch_vertices: u8) -> GlResult<Topology> {
        Ok(match mode {
            GL_LINES_ADJACENCY..=GL_PATCHES if !self.has(Feature::Shaders) => {
                return Err(GlError::bad_enum("mode", mode));
            }
            GL_POINTS => Topology::Points,
            GL_LINES => Topology::Lines,
            GL_LINE_LOOP => Topology::LineLoop,
            GL_LINE_STRIP => Topology::LineStrip,
            GL_TRIANGLES => Topology::Triangles,
            GL_TRIANGLE_STRIP => Topology::TriangleStrip,
            GL_TRIANGLE_FAN => Topology::TriangleFan,
            GL_QUADS if self.has(Feature::Quads) => Topology::Quads,
            GL_QUAD_STRIP if self.has(Feature::Quads) => Topology::QuadStrip,
            GL_POLYGON if self.has(Feature::Quads) => Topology::Polygon,
            GL_LINES_ADJACENCY => Topology::LinesAdjacency,
            GL_LINE_STRIP_ADJACENCY => Topology::LineStripAdjacency,
            GL_TRIANGLES_ADJACENCY => Topology::TrianglesAdjacency,
            GL_TRIANGLE_STRIP_ADJACENCY => Topology::TriangleStripAdjacency,
            GL_PATCHES => Topology::Patches(patch_vertices),
            _ => return Err(GlError::bad_enum("mode", mode)),
        })
    }
}

/// The bytes in an index of this type.
pub fn index_width(ty: u32) -> GlResult<usize> {
    match ty {
        GL_UNSIGNED_BYTE => Ok(1),
        GL_UNSIGNED_SHORT => Ok(2),
        GL_UNSIGNED_INT => Ok(4),
        _ => Err(GlError::bad_enum("type", ty)),
    }
}
