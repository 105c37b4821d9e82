//! Primitive modes, patches, and the rules for which mode goes with which shaders (GL 4.6 §10.1).

use tilegl_interface::Layout;
use tilegl_raster::state::{GEOMETRY, TESS_CONTROL, TESS_EVALUATION, Topology};

use crate::gl::prelude::*;
use crate::gl::stage::Stages;

pub struct Patches {
    pub vertices: u8,
    /// Four outer, then two inner.
    pub(super) levels: [f32; 6],
}

impl Default for Patches {
    fn default() -> Patches {
        Patches { vertices: 3, levels: [1.0; 6] }
    }
}

/// Whether the checks and the code for one hold for the other.
pub(super) fn are_interchangeable(a: Topology, b: Topology) -> bool {
    let kind = |topology| (Topology::vertices(topology), is_legacy(topology), matches!(topology, Topology::Patches(_)));
    kind(a) == kind(b)
}

fn is_legacy(topology: Topology) -> bool {
    matches!(topology, Topology::Quads | Topology::QuadStrip | Topology::Polygon)
}

/// Returns the vertices in each primitive that comes out of the stages.
pub(super) fn check_stages(topology: Topology, stages: &Stages) -> GlResult<usize> {
    let layout = |stage: usize| stages[stage].as_ref().map(|stage| &stage.shader.layout);
    let is_patches = matches!(topology, Topology::Patches(_));
    let vertices = match layout(TESS_EVALUATION) {
        Some(Layout::TessEvaluation(mode)) => {
            require!(is_patches, GL_INVALID_OPERATION, "tessellation needs GL_PATCHES");
            [mode.primitive() as usize; 2]
        }
        _ => {
            require!(
                !is_patches && layout(TESS_CONTROL).is_none(),
                GL_INVALID_OPERATION,
                "there is no tessellation evaluation shader"
            );
            [topology.vertices(), topology.drawn_vertices()]
        }
    };
    let Some(Layout::Geometry(shape)) = layout(GEOMETRY) else { return Ok(vertices[1]) };
    let fits = shape.input_vertices as usize == vertices[0] && !is_legacy(topology);
    require!(fits, GL_INVALID_OPERATION, "the primitives are not what the geometry shader takes");
    Ok(shape.output as usize)
}

impl Context {
    pub(super) fn topology(&self, mode: u32) -> GlResult<Topology> {
        Ok(match mode {
            GL_POINTS => Topology::Points,
            GL_LINES => Topology::Lines,
            GL_LINE_LOOP => Topology::LineLoop,
            GL_LINE_STRIP => Topology::LineStrip,
            GL_TRIANGLES => Topology::Triangles,
            GL_TRIANGLE_STRIP => Topology::TriangleStrip,
            GL_TRIANGLE_FAN => Topology::TriangleFan,
            GL_QUADS if self.is_compatibility() => Topology::Quads,
            GL_QUAD_STRIP if self.is_compatibility() => Topology::QuadStrip,
            GL_POLYGON if self.is_compatibility() => Topology::Polygon,
            GL_LINES_ADJACENCY => Topology::LinesAdjacency,
            GL_LINE_STRIP_ADJACENCY => Topology::LineStripAdjacency,
            GL_TRIANGLES_ADJACENCY => Topology::TrianglesAdjacency,
            GL_TRIANGLE_STRIP_ADJACENCY => Topology::TriangleStripAdjacency,
            GL_PATCHES => Topology::Patches(self.drawing.patches.vertices),
            _ => return Err(GlError::bad_enum("mode", mode)),
        })
    }

    #[doc(alias = "glPatchParameteri")]
    pub fn patch_vertices(&mut self, pname: u32, count: i32) -> GlResult {
        one_of("pname", pname, &[GL_PATCH_VERTICES])?;
        let most = tilegl_glsl::limits::PATCH_VERTICES as i32;
        require!((1..=most).contains(&count), GL_INVALID_VALUE, "value is {count}, and must be from 1 to {most}");
        self.drawing.patches.vertices = count as u8;
        Ok(())
    }

    #[doc(alias = "glPatchParameterfv")]
    pub fn patch_levels(&mut self, pname: u32, values: In<f32>) -> GlResult {
        let is_outer = one_of("pname", pname, &[GL_PATCH_DEFAULT_OUTER_LEVEL, GL_PATCH_DEFAULT_INNER_LEVEL])?
            == GL_PATCH_DEFAULT_OUTER_LEVEL;
        let levels = &mut self.drawing.patches.levels[if is_outer { 0..4 } else { 4..6 }];
        levels.copy_from_slice(&values.get(levels.len())?);
        Ok(())
    }
}

pub const QUERIES: &[Row] = &[
    Row::new(GL_PATCH_VERTICES, |c| c.drawing.patches.vertices.into()),
    Row::new(GL_PATCH_DEFAULT_OUTER_LEVEL, |c| c.drawing.patches.levels[..4].into()),
    Row::new(GL_PATCH_DEFAULT_INNER_LEVEL, |c| c.drawing.patches.levels[4..].into()),
    Row::new(GL_PRIMITIVE_RESTART_FOR_PATCHES_SUPPORTED, |_| true.into()),
];
