//! What `glGetProgramiv` says about a program.

use tilegl_glsl::Stage;
use tilegl_interface::{Domain, GeometryLayout, Layout, Primitive, Spacing, TessLayout};

use super::{Program, length_with_nul, listed_name, longest};
use crate::gl::api::Api;
use crate::gl::api::features::Feature;
use crate::gl::base::prelude::*;

fn tessellation_state(layout: TessLayout, pname: u32) -> u32 {
    match (pname, layout.domain, layout.spacing) {
        (GL_TESS_GEN_MODE, Domain::Isolines, _) => GL_ISOLINES,
        (GL_TESS_GEN_MODE, Domain::Triangles, _) => GL_TRIANGLES,
        (GL_TESS_GEN_MODE, Domain::Quads, _) => GL_QUADS,
        (GL_TESS_GEN_SPACING, _, Spacing::Equal) => GL_EQUAL,
        (GL_TESS_GEN_SPACING, _, Spacing::FractionalEven) => GL_FRACTIONAL_EVEN,
        (GL_TESS_GEN_SPACING, _, Spacing::FractionalOdd) => GL_FRACTIONAL_ODD,
        (GL_TESS_GEN_VERTEX_ORDER, ..) if layout.clockwise => GL_CW,
        (GL_TESS_GEN_VERTEX_ORDER, ..) => GL_CCW,
        _ => layout.point_mode.into(),
    }
}

fn geometry_state(layout: GeometryLayout, pname: u32) -> u32 {
    match (pname, layout.input_vertices, layout.output) {
        (GL_GEOMETRY_VERTICES_OUT, ..) => layout.max_vertices,
        (GL_GEOMETRY_INPUT_TYPE, 1, _) | (GL_GEOMETRY_OUTPUT_TYPE, _, Primitive::Point) => GL_POINTS,
        (GL_GEOMETRY_INPUT_TYPE, 2, _) => GL_LINES,
        (GL_GEOMETRY_INPUT_TYPE, 3, _) => GL_TRIANGLES,
        (GL_GEOMETRY_INPUT_TYPE, 4, _) => GL_LINES_ADJACENCY,
        (GL_GEOMETRY_INPUT_TYPE, ..) => GL_TRIANGLES_ADJACENCY,
        (GL_GEOMETRY_OUTPUT_TYPE, _, Primitive::Line) => GL_LINE_STRIP,
        (GL_GEOMETRY_OUTPUT_TYPE, _, Primitive::Triangle) => GL_TRIANGLE_STRIP,
        _ => layout.invocations,
    }
}

impl Program {
    fn layout(&self, stage: Stage) -> GlResult<Layout> {
        let layout = self.linked()?.linked(stage).map(|linked| linked.shader.layout.clone());
        layout.ok_or_else(|| error!(GL_INVALID_OPERATION, "program {} has no {stage} shader", self.name))
    }

    fn layout_state(&self, pname: u32) -> GlResult<u32> {
        let stage = match pname {
            GL_TESS_CONTROL_OUTPUT_VERTICES => Stage::TessControl,
            GL_TESS_GEN_MODE..=GL_TESS_GEN_POINT_MODE => Stage::TessEvaluation,
            GL_GEOMETRY_VERTICES_OUT..=GL_GEOMETRY_OUTPUT_TYPE | GL_GEOMETRY_SHADER_INVOCATIONS => Stage::Geometry,
            _ => return Err(GlError::bad_enum("pname", pname)),
        };
        Ok(match self.layout(stage)? {
            Layout::TessControl { output_vertices } => output_vertices,
            Layout::TessEvaluation(layout) => tessellation_state(layout, pname),
            Layout::Geometry(layout) => geometry_state(layout, pname),
            Layout::Vertex | Layout::Fragment(_) | Layout::Compute(_) => GL_NONE,
        })
    }

    pub fn parameter(&self, api: &Api, pname: u32) -> GlResult<Values> {
        let nothing = tilegl_glsl::Program::default();
        let linked = self.executable().map_or(&nothing, |executable| executable.program());
        let settings = self.executable().map_or(&self.settings, |executable| &executable.recipe.settings);
        Ok(match pname {
            GL_LINK_STATUS => self.is_linked.into(),
            GL_COMPLETION_STATUS_KHR => true.into(),
            GL_VALIDATE_STATUS => self.is_valid.into(),
            GL_INFO_LOG_LENGTH => length_with_nul(&self.log).into(),
            GL_ATTACHED_SHADERS => self.attached.len().into(),
            GL_ACTIVE_ATTRIBUTES => linked.attributes().len().into(),
            GL_ACTIVE_ATTRIBUTE_MAX_LENGTH => longest(linked.attributes().iter().map(|it| &it.resource.name)).into(),
            GL_ACTIVE_UNIFORMS => linked.uniforms.len().into(),
            GL_ACTIVE_UNIFORM_MAX_LENGTH => longest(linked.uniforms.iter().map(|it| listed_name(&it.resource))).into(),
            GL_ACTIVE_UNIFORM_BLOCKS => linked.blocks.len().into(),
            GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH => longest(linked.blocks.iter().map(|it| &it.name)).into(),
            GL_TRANSFORM_FEEDBACK_VARYINGS => linked.feedback_varyings.len().into(),
            GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH => {
                longest(linked.feedback_varyings.iter().map(|it| &it.resource.name)).into()
            }
            GL_ACTIVE_ATOMIC_COUNTER_BUFFERS if api.has(Feature::AtomicCounters) => linked.counter_buffers.len().into(),
            GL_COMPUTE_WORK_GROUP_SIZE if api.has(Feature::ComputeShaders) => match self.layout(Stage::Compute)? {
                Layout::Compute(layout) => layout.local_size.into(),
                other => unreachable!("a compute shader with {other:?}"),
            },
            GL_TRANSFORM_FEEDBACK_BUFFER_MODE if settings.feedback_separate => GL_SEPARATE_ATTRIBS.into(),
            GL_TRANSFORM_FEEDBACK_BUFFER_MODE => GL_INTERLEAVED_ATTRIBS.into(),
            GL_PROGRAM_SEPARABLE => (self.executable().is_some() && self.settings.separable).into(),
            GL_PROGRAM_BINARY_RETRIEVABLE_HINT => self.binary_is_wanted.into(),
            GL_PROGRAM_BINARY_LENGTH => self.executable().map_or(0, |it| it.recipe.encode().len()).into(),
            _ => self.layout_state(pname)?.into(),
        })
    }
}
