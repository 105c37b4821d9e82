//! Running the two tessellation shaders.

use std::mem::offset_of;

use tilegl_interface::{Domain, Layout, Request, Shader, Slot, System, slot};
use tilegl_shader::ir::Function;
use tilegl_shader::{Builder, Handle, Int, Scalar};

use super::host::{Invocation, refuse};
use super::vertex_memory::{InputPrimitives, OutputKey, Outputs};
use super::{argument, own_arguments};
use crate::pipeline::layout::{VertexLayout, unwritten};
use crate::record::Tag;
use crate::state::{BoundShader, Parameters};

const LEVELS: u32 = 6;

/// What the control stage writes for a patch: its own words, starting with the levels, and then its vertices.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct PatchLayout {
    shared: VertexLayout,
    vertex: VertexLayout,
    input_vertices: u32,
    vertices: u32,
}

impl PatchLayout {
    /// With no control shader, the input passes through.
    pub fn new(control: Option<&Shader>, input: &VertexLayout, input_vertices: usize) -> PatchLayout {
        let written = || control.into_iter().flat_map(Shader::slots_written);
        let shared =
            VertexLayout::new((slot::PATCH..slot::PATCH + LEVELS).chain(written().filter(|&slot| slot >= slot::PATCH)));
        let input_vertices = input_vertices as u32;
        let (vertex, vertices) = match control.map(|control| &control.layout) {
            Some(&Layout::TessControl { output_vertices }) => {
                (VertexLayout::new(written().filter(|&slot| slot < slot::PATCH)), output_vertices)
            }
            _ => (input.clone(), input_vertices),
        };
        PatchLayout { shared, vertex, input_vertices, vertices }
    }

    pub fn vertices(&self) -> usize {
        self.vertices as usize
    }

    pub fn heap_bytes(&self) -> usize {
        self.shared.heap_bytes() + self.vertex.heap_bytes()
    }

    pub fn words(&self) -> usize {
        self.shared.stride() + self.vertices as usize * self.vertex.stride()
    }

    /// The byte offset of a word within the patch, if it is there.
    fn offset<'b>(&self, vertex: Int<'b>, slot: Slot) -> Option<Int<'b>> {
        if slot >= slot::PATCH {
            return self.shared.word(slot).map(|word| vertex.builder().uint(word as u32 * 4));
        }
        let word = self.vertex.word(slot)? as u32;
        Some(vertex.umin(self.vertices - 1) * self.vertex.bytes() + (self.shared.bytes() + word * 4))
    }
}

struct Control<'a, 'b> {
    inputs: InputPrimitives<'a, 'b>,
    layout: &'a PatchLayout,
    patches: Scalar<'b>,
    tags: Scalar<'b>,
}

impl<'b> Control<'_, 'b> {
    fn offsets(&self, vertex: Int<'b>, slot: Slot) -> Option<Int<'b>> {
        Some(self.layout.offset(vertex, slot)? + self.inputs.b.per_lane(|lane| (lane * self.layout.words() * 4) as u32))
    }

    fn write(&self, vertex: Int<'b>, slot: Slot, value: Int<'b>) {
        let offsets = self.offsets(vertex, slot).expect("the layout has what is written");
        self.patches.scatter(offsets, 0, self.inputs.b.active().select(value, self.patches.load_gather(offsets, 0)));
    }

    fn answer(&self, invocation: Int<'b>, request: Request<Int<'b>>) -> Option<Int<'b>> {
        match request {
            Request::VertexInput { vertex, slot } => Some(self.inputs.read(vertex, slot)),
            Request::ReadOutput { vertex, slot } => {
                // An output that the shader never writes has no place in the patch, and reads as zero.
                let offsets = self.offsets(vertex.unwrap_or(invocation), slot);
                Some(offsets.map_or(self.inputs.b.int(0), |offsets| self.patches.load_gather(offsets, 0)))
            }
            Request::System(System::InvocationId) => Some(invocation),
            Request::System(System::ViewId) => Some(self.tags.builder().int(0)),
            Request::System(System::PrimitiveId) => Some(self.tags.read_lanes(0) >> Tag::ID_SHIFT),
            Request::System(System::PatchVertices) => Some(self.inputs.b.uint(self.layout.input_vertices)),
            Request::Output { slot, value } => {
                self.write(invocation, slot, value);
                None
            }
            other => refuse(other),
        }
    }
}

/// It runs one vector of patches. If the shader has barriers, it is for a group, with a frame for each invocation.
pub fn build_control(stage: Option<&BoundShader>, input: &VertexLayout, layout: &PatchLayout) -> Function {
    let b = Builder::new();
    let [vertices, corners, tags, patches, left] = own_arguments(&b);
    let inputs = InputPrimitives { b: &b, layout: input, vertices, corners, count: layout.input_vertices };
    let control = Control { inputs, layout, patches, tags };
    let each_vertex = |body: &mut dyn FnMut(Scalar)| b.count(b.scalar(0), b.scalar(layout.vertices as i32), 1, body);
    let rewrap = |vertex: Scalar| Scalar::wrap(&b, vertex.value()).splat();
    match stage {
        None => {
            for level in 0..LEVELS {
                let default =
                    b.argument(argument::PARAMETERS).read_int(offset_of!(Parameters, tess_levels) + 4 * level as usize);
                control.write(b.int(0), slot::PATCH + level, default);
            }
            each_vertex(&mut |vertex| {
                input
                    .slots()
                    .iter()
                    .for_each(|&slot| control.write(rewrap(vertex), slot, control.inputs.read(rewrap(vertex), slot)));
            });
        }
        Some(stage) if stage.shader.effects().waits => {
            let answer = &mut |request| control.answer(b.vector_index().splat(), request);
            Invocation::of_first(&b, stage, left).run_with_barriers(answer, || b.suspend());
        }
        Some(stage) => each_vertex(&mut |vertex| {
            Invocation::of_first(&b, stage, left).run(&mut |request| control.answer(rewrap(vertex), request))
        }),
    }
    b.finish()
}

/// It runs all the points of one patch.
pub fn build_evaluation(stage: &BoundShader, layout: &PatchLayout, output: &OutputKey, lanes: usize) -> Function {
    let b = Builder::new();
    let [patch, id, points, count, vertices] = own_arguments(&b);
    let is_triangle = matches!(stage.shader.layout, Layout::TessEvaluation(mode) if mode.domain == Domain::Triangles);
    b.count(b.scalar(0), count, lanes as i32, |first| {
        let point = (points + (first << 4)).gather4(b.lane_index() << 4);
        let read = |vertex, slot| {
            layout.offset(vertex, slot).map_or(b.uint(unwritten(slot)), |offset| patch.gather(offset, 0))
        };
        let outputs = Outputs::new(&b, &stage.shader, unwritten);
        Invocation::of_first(&b, stage, count - first).run(&mut |request| match request {
            Request::VertexInput { vertex, slot } => Some(read(vertex, slot)),
            Request::Input(slot) => Some(read(b.int(0), slot)),
            Request::System(System::TessCoord(2)) if !is_triangle => Some(b.int(0)),
            Request::System(System::TessCoord(axis)) => Some(point[usize::from(axis)]),
            Request::System(System::ViewId) => Some(b.int(0)),
            Request::System(System::PrimitiveId) => Some(id.splat()),
            Request::System(System::PatchVertices) => Some(b.uint(layout.vertices)),
            Request::Output { slot, value } => outputs.set(slot, value),
            other => refuse(other),
        });
        let stride = output.layout.bytes();
        outputs.store(output, vertices + first * stride as i32, b.per_lane(|lane| lane as u32 * stride));
    });
    b.finish()
}
