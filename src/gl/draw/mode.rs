//! The rules for which primitive mode goes with which shaders (GL 4.6 §10.1), and which shaders with which views.

use tilegl_interface::Layout;
use tilegl_raster::state::{GEOMETRY, TESS_CONTROL, TESS_EVALUATION, Topology, VERTEX};

use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;
use crate::gl::objects::stage::Stages;

/// Whether the checks and the code for one hold for the other.
pub fn are_interchangeable(a: Topology, b: Topology) -> bool {
    let kind = |topology| (Topology::vertices(topology), is_legacy(topology), matches!(topology, Topology::Patches(_)));
    kind(a) == kind(b)
}

fn is_legacy(topology: Topology) -> bool {
    matches!(topology, Topology::Quads | Topology::QuadStrip | Topology::Polygon)
}

/// Returns the vertices in each primitive that comes out of the stages.
pub fn check_stages(api: &Api, topology: Topology, stages: &Stages) -> GlResult<usize> {
    let layout = |stage: usize| stages[stage].as_ref().map(|stage| &stage.shader.layout);
    let is_patches = matches!(topology, Topology::Patches(_));
    let vertices = match layout(TESS_EVALUATION) {
        Some(Layout::TessEvaluation(mode)) => {
            require!(is_patches, GL_INVALID_OPERATION, "tessellation needs GL_PATCHES");
            let has_levels = layout(TESS_CONTROL).is_some() || api.has(Feature::Desktop);
            require!(has_levels, GL_INVALID_OPERATION, "there is no tessellation control shader");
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

/// `views` are the draw framebuffer's, or zero if it is not multiview (OVR_multiview).
pub fn check_views(views: u32, stages: &Stages, is_captured: bool) -> GlResult {
    let declared = stages[VERTEX].as_ref().map_or(1, |stage| stage.shader.views);
    require!(
        declared == views.max(1),
        GL_INVALID_OPERATION,
        "the program has {declared} views, and the framebuffer {views}"
    );
    let is_plain = !is_captured && stages[TESS_CONTROL..=GEOMETRY].iter().all(Option::is_none);
    require!(
        views == 0 || is_plain,
        GL_INVALID_OPERATION,
        "views go with neither tessellation, geometry shaders nor transform feedback"
    );
    Ok(())
}
